/* The null basis of a plane or solid structure, after Kaveh and Massoudi (2014), but without their
 * global QR factorisation: cells.h has the terms, and stages.h the steps. */
#include "statics/continuum/local_basis.h"

#include "base/arrays.h"

#include <math.h>

fg_status fg_ledger_add_hold(fg_ledger *ledger, fg_index node, fg_index cell, fg_context *context) {
  if (!fg_reserve(&ledger->pool, &ledger->holds, ledger->hold_count + 1, sizeof *ledger->holds))
    return fg_no_memory(context);
  ledger->holds[ledger->hold_count++] = (fg_hold){node, cell};
  return FG_OK;
}

/* Type I: each bar of a member against the one before it. */
static fg_status write_twins(fg_stress *stress, const fg_index *element_rank, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_cells *cells = stress->cells;

  fg_index *latest = fg_take_filled(&pool, cells->member_count, FG_NONE);
  const fg_index ranked = element_rank ? cells->count : 0;
  fg_index *order = fg_take(&pool, ranked, sizeof *order);
  uint64_t *keys = fg_take(&pool, ranked, sizeof *keys);
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index c = 0; c < ranked; c++) keys[c] = (uint64_t)element_rank[cells->cell[c].element];
  FG_TRY(fg_order_by_key(keys, ranked, order, context));
  const double pair[] = {M_SQRT1_2, -M_SQRT1_2}, single = 1;
  for (fg_index k = 0; k < cells->count; k++) {
    const fg_cell *cell = &cells->cell[element_rank ? order[k] : k];
    for (fg_index bar = 0; bar < cell->bars; bar++) {
      const fg_index member = cells->member[cell->first_bar + bar], force = cell->first_force + bar;
      const fg_index twins[] = {force, latest[member]};
      latest[member] = force;
      if (member == FG_GROUND_MEMBER)
        FG_TRY(fg_stress_append(stress, FG_TYPE_I, 1, twins, &single, context));
      else if (twins[1] != FG_NONE)
        FG_TRY(fg_stress_append(stress, FG_TYPE_I, 2, twins, pair, context));
    }
  }
done:
  fg_pool_free(&pool);
  return status;
}

fg_status fg_local_basis(fg_statics *statics, const fg_index *element_rank, fg_context *context) {
  fg_status status = FG_OK;
  fg_cells cells = {0};
  fg_stress stress = {0};
  fg_ledger ledger = {0};
  fg_index free_motions = 0;
  FG_TRY(fg_cells_create(statics, &cells, context));
  FG_TRY(fg_stress_create(&cells, statics, &stress, context));
  ledger.keep_ring = fg_take_zeroed(&ledger.pool, cells.hinge_count, sizeof(bool));

  ledger.sliver = fg_take_filled(&ledger.pool, cells.hinge_count, FG_NONE);
  ledger.is_inner = fg_take_zeroed(&ledger.pool, cells.mesh->node_count, sizeof(bool));
  FG_TRY(fg_pool_check(&ledger.pool, context));

  FG_TRY((cells.dimension == 3 ? fg_expand_solid : fg_expand)(&cells, &stress, &ledger, context));
  FG_TRY(fg_write_rings(&stress, &ledger, context));
  FG_TRY(fg_join_side_nodes(&cells, &stress, &ledger, context));
  FG_TRY(fg_tie_bodies(&cells, &stress, &ledger, &free_motions, context));
  FG_TRY(write_twins(&stress, element_rank, context));

  const fg_index expected = cells.bar_count - statics->structure->equation_count + free_motions;
  if (statics->basis.columns != expected)
    status = fg_fail(context, FG_FAILED,
                     "%d self-stresses were found where there must be %d; try the method lu",
                     statics->basis.columns, expected);
done:
  fg_pool_free(&ledger.pool);
  fg_pool_free(&stress.pool);
  fg_pool_free(&cells.pool);
  return status;
}

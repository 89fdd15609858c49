/* The self-stress of a ring: a moment about the hinge passes from cell to cell round it. It is of
 * type III, or of type II if the hinge is the diagonal of a quadrangle. O(cells in the ring). */
#include "statics/continuum/local_basis.h"

#include "base/vectors.h"

/* Adds `factor` times a moment about a hinge, as forces on the hinge and on a third corner. */
static inline void twist(const fg_cells *cells, const fg_cell *cell, const int ends[2], int third,
                         double factor, fg_corner_loads *loads) {
  double axis[3] = {0, 0, 1}, arm[3], force[3];
  if (cells->dimension == 3)
    fg_node_offset(cells->mesh, 3, cell->node[ends[0]], cell->node[ends[1]], axis);
  fg_node_offset(cells->mesh, cells->dimension, cell->node[ends[0]], cell->node[third], arm);
  fg_cross(axis, arm, force);
  const double scale = factor / fg_dot(force, force), along = scale * fg_dot(arm, axis);
  const double whole = scale * fg_dot(axis, axis);
  fg_add_scaled(loads->at[third], whole, force);
  fg_add_scaled(loads->at[ends[1]], -along, force);
  fg_add_scaled(loads->at[ends[0]], along - whole, force);
}

/* The moment comes in by one triangle at the hinge and leaves by the other. Across a diagonal, it
 * enters the ring's first cell by the triangle with the lower third node. */
void fg_ring_loads(const fg_cells *cells, fg_ring_step step, double factor,
                   fg_corner_loads *loads) {
  const fg_cell *cell = &cells->cell[step.cell];
  const fg_hinge *hinge = &cells->hinge[cell->hinge[step.hinge]];
  const int *ends = cell->shape->hinge[step.hinge], *third = cell->shape->hinge_third[step.hinge];
  bool forwards = step.entry == cell->shape->hinge_facet[step.hinge][0];
  if (fg_is_diagonal(cell->shape, step.hinge))
    forwards = (cell->node[third[0]] < cell->node[third[1]]) == (step.cell == hinge->start.cell);
  const double sense = forwards == (cell->node[ends[0]] == hinge->node[0]) ? factor : -factor;
  twist(cells, cell, ends, third[0], sense, loads);
  twist(cells, cell, ends, third[1], -sense, loads);
}

static void load_ring(fg_stress *stress, fg_index hinge, double factor, bool alone) {
  fg_ring_step step = stress->cells->hinge[hinge].start;
  do {
    fg_corner_loads own = {0};
    fg_ring_loads(stress->cells, step, factor,
                  alone ? &own : fg_stress_loads_on(stress, step.cell));
    if (alone) fg_stress_carry(stress, step.cell, &own);
  } while (fg_ring_advance(stress->cells, &step));
}

/* The multiple of one ring that best cancels another's tensions in a cell that is on both. */
static double cancelling_factor(const fg_cells *cells, fg_index c, fg_index hinge, fg_index by) {
  const fg_cell *cell = &cells->cell[c];
  fg_corner_truss truss;
  fg_corner_truss_factorise(cells->mesh, cell->shape->topology, cell->node, cell->shape->diagonals,
                            &truss);
  double tension[2][FG_MOST_CORNER_BARS], product = 0, square = 0;
  for (int k = 0; k < 2; k++) {
    fg_ring_step step = cells->hinge[k ? by : hinge].start;
    while (step.cell != c) fg_ring_advance(cells, &step);
    fg_corner_loads loads = {0};
    fg_ring_loads(cells, step, 1, &loads);
    fg_corner_truss_solve(&truss, &loads, tension[k]);
  }
  for (int bar = 0; bar < truss.bars; bar++) {
    product += tension[0][bar] * tension[1][bar];
    square += tension[1][bar] * tension[1][bar];
  }
  return square > 0 ? -product / square : 0;
}

/* A sliver's tensions swamp those of every ring that it is on, which makes those rings nearly
 * equal. So only the lowest is left as it is, and the sliver's part in the others is cancelled with
 * it. */
static void load_kept_ring(fg_stress *stress, const fg_ledger *ledger, fg_index hinge) {
  const fg_index sliver = ledger->sliver[hinge];
  fg_index lowest = hinge;
  for (int local = 0; sliver != FG_NONE && local < stress->cells->cell[sliver].shape->hinges;
       local++) {
    const fg_index other = stress->cells->cell[sliver].hinge[local];
    if (ledger->keep_ring[other] && ledger->sliver[other] == sliver) lowest = FG_MIN(lowest, other);
  }
  load_ring(stress, hinge, 1, lowest == hinge);
  if (lowest != hinge)
    load_ring(stress, lowest, cancelling_factor(stress->cells, sliver, hinge, lowest), false);
}

/* The cells are dealt out to the threads in batches, and a ring goes with its first cell. */
enum { BATCH = 4096, MOST_WRITERS = 8 };

/* Holds the self-stresses of a batch until those of the earlier batches are in the basis. */
typedef struct writer {
  fg_statics draft;
  fg_stress stress;
  fg_status status;
  fg_context context;
} writer;

static fg_status write_batch(fg_stress *stress, const fg_ledger *ledger, fg_index first,
                             fg_index end, fg_context *context) {
  enum { AHEAD = 512 }; /* most of a ring's cells come soon after its first */
  fg_status status = FG_OK;
  const fg_cells *cells = stress->cells;
  for (fg_index c = first; c < end; c++) {
    const fg_cell *cell = &cells->cell[c];
    if (c + AHEAD < cells->count) fg_prefetch_cell(cell + AHEAD);
    for (int local = 0; local < cell->shape->hinges; local++) {
      const fg_index hinge = cell->hinge[local];
      if (!ledger->keep_ring[hinge] || cells->hinge[hinge].start.cell != c) continue;
      load_kept_ring(stress, ledger, hinge);
      FG_TRY(fg_stress_finish(stress, fg_is_diagonal(cell->shape, local) ? FG_TYPE_II : FG_TYPE_III,
                              context));
    }
  }
done:
  return status;
}

static fg_status hand_in(writer *from, fg_stress *stress, fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse *draft = &from->draft.basis;
  FG_TRY(fg_context_adopt(context, &from->context, from->status));
  for (fg_index j = 0; j < draft->columns; j++)
    FG_TRY(fg_stress_append(stress, from->draft.type[j], fg_sparse_length(draft, j),
                            draft->index + draft->start[j], draft->value + draft->start[j],
                            context));
  draft->columns = 0;
done:
  return status;
}

/* The first writer needs no draft, since nothing comes before its batch. */
fg_status fg_write_rings(fg_stress *stress, const fg_ledger *ledger, fg_context *context) {
  fg_status status = FG_OK;
  const fg_cells *cells = stress->cells;
  const int count = fg_cells_threads(cells, MOST_WRITERS, context);
  writer writers[MOST_WRITERS] = {0};
  for (int k = 1; k < count; k++)
    FG_TRY(fg_stress_create(cells, &writers[k].draft, &writers[k].stress, context));
  for (fg_index first = 0; first < cells->count; first += count * BATCH) {
    if (first > 0) FG_TRY(fg_progress(context, "rings", (double)first / cells->count));
    const fg_index size = FG_MIN(count * BATCH, cells->count - first);
#pragma omp parallel for num_threads(count)
    for (int k = 0; k < count; k++)
      writers[k].status =
          write_batch(k ? &writers[k].stress : stress, ledger, first + size * k / count,
                      first + size * (k + 1) / count, &writers[k].context);
    for (int k = 0; k < count; k++) FG_TRY(hand_in(&writers[k], stress, context));
  }
done:
  for (int k = 1; k < count; k++) {
    fg_pool_free(&writers[k].stress.pool);
    fg_statics_free(&writers[k].draft);
  }
  return status;
}

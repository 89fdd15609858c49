#include "statics/continuum/local_basis.h"

#include "statics/continuum/clamped_plane.h"
#include "statics/continuum/layers.h"
#include "statics/continuum/legs.h"
#include "statics/continuum/loops.h"
#include "statics/continuum/ring_choice.h"
#include "statics/continuum/rings.h"
#include "statics/continuum/ties.h"
#include "statics/continuum/twins.h"

#include <omp.h>

/* The tripods need to know which nodes are inner, on which the expansion process has the last word.
 * But it seldom differs from what can be foreseen, so the two run side by side: the process on the
 * calling thread, as it reports progress. */
static fg_status expand_solid(const fg_cells *cells, fg_expansion *expansion,
                              fg_ring_weights *weights, bool *keep_ring, bool *skip_loops,
                              fg_context *context) {
  fg_status status = FG_OK, other = FG_OK;
  fg_context worker = {0};
  fg_tripods foreseen = {0};
  status = fg_weigh_rings(cells, weights, context);
  if (status != FG_OK) return status;
#pragma omp parallel num_threads(fg_cells_threads(cells, 2, context))
  {
    if (omp_get_thread_num() == 0) status = fg_expand(cells, expansion, context);
    if (omp_get_thread_num() == omp_get_num_threads() - 1)
      other = fg_find_tripods(cells, weights, NULL, &foreseen, &worker);
  }
  if (status == FG_OK) status = fg_context_adopt(context, &worker, other);
  if (status == FG_OK)
    status = fg_choose_rings(cells, expansion, weights, &foreseen, keep_ring, skip_loops, context);
  fg_tripods_free(&foreseen);
  return status;
}

static fg_status deliver(fg_writer *writer, fg_index free_motions, fg_statics *statics,
                         fg_context *context) {
  const fg_index found = writer->basis.columns;
  const fg_index expected = writer->basis.rows - statics->structure->equation_count + free_motions;
  if (found != expected)
    return fg_fail(context, FG_FAILED,
                   "%d self-stresses were found where there must be %d; try the method lu", found,
                   expected);
  statics->type = fg_take_copy(&statics->pool, writer->type, found, sizeof *statics->type);
  statics->basis = writer->basis;
  writer->basis = (fg_sparse){0};
  return fg_pool_check(&statics->pool, context);
}

fg_status fg_local_basis(fg_statics *statics, const fg_index *element_rank, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_cells cells = {0};
  fg_expansion expansion = {0};
  fg_ring_weights weights = {0};
  fg_members members = {0};
  fg_writer writer = {0};
  fg_index free_motions = 0;
  bool skip_loops = false;

  FG_TRY(fg_cells_create(statics, &cells, context));
  const bool solid = cells.dimension == 3;
  bool *chosen = fg_take(&pool, cells.hinge_count, sizeof *chosen);
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(solid ? expand_solid(&cells, &expansion, &weights, chosen, &skip_loops, context)
               : fg_expand(&cells, &expansion, context));
  if (!solid) FG_TRY(fg_choose_plane_rings(&cells, &expansion, chosen, context));
  const fg_kept_rings rings = {chosen, weights.sliver};
  FG_TRY(fg_find_members(&cells, &expansion, &members, context));

  FG_TRY(fg_writer_create(&cells, &members, &writer, context));
  if (!skip_loops) FG_TRY(fg_write_loops(&expansion, &writer, context));
  const fg_index first_ring = writer.basis.columns;
  FG_TRY(fg_write_rings(&rings, &writer, context));
  if (solid) FG_TRY(fg_mend_layers(weights.is_thin, first_ring, &writer, context));
  FG_TRY(fg_write_legs(&expansion, &members, &writer, context));
  FG_TRY(fg_write_ties(&expansion, &members, &writer, &free_motions, context));
  FG_TRY(fg_write_twins(&members, element_rank, &writer, context));
  status = deliver(&writer, free_motions, statics, context);
done:
  fg_writer_free(&writer);
  fg_pool_free(&members.pool);
  fg_pool_free(&weights.pool);
  fg_pool_free(&expansion.pool);
  fg_pool_free(&cells.pool);
  fg_pool_free(&pool);
  return status;
}

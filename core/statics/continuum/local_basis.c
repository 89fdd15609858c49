#include "statics/continuum/local_basis.h"

#include "statics/continuum/exchanges.h"
#include "statics/continuum/layers.h"
#include "statics/continuum/legs.h"
#include "statics/continuum/loops.h"
#include "statics/continuum/regions.h"
#include "statics/continuum/ring_choice.h"
#include "statics/continuum/rings.h"
#include "statics/continuum/ties.h"
#include "statics/continuum/twins.h"

#include <omp.h>

/* What the stages hand on. */
typedef struct stages {
  fg_cells cells;
  fg_ring_weights weights;
  fg_expansion expansion;
  fg_members members;
  fg_writer writer;
} stages;

static fg_status expand(stages *s, fg_context *context) {
  fg_status status = FG_OK;
  FG_TRY(fg_expand(&s->cells, &s->expansion, context));
  FG_TRY(fg_find_members(&s->cells, &s->expansion, &s->members, context));
  status = fg_writer_create(&s->cells, &s->members, &s->writer, context);
done:
  return status;
}

/* Chooses the rings to keep, and writes the loops. */
static fg_status begin_plane(stages *s, bool *keep_ring, fg_context *context) {
  fg_status status = FG_OK;
  FG_TRY(expand(s, context));
  FG_TRY(fg_write_loops(&s->expansion, &s->writer, context));
  status = fg_cut_regions(&s->expansion, &s->weights, keep_ring, &s->writer, context);
done:
  return status;
}

/* Likewise. The tripods need to know which nodes are inner, on which the expansion process has the
 * last word. But it seldom differs from what can be foreseen, so the two run side by side: the
 * process on the calling thread, as it reports progress. It ends first, and that thread goes on to
 * the loops, though the tripods may yet show them to be needless. */
static fg_status begin_solid(stages *s, bool *keep_ring, fg_context *context) {
  enum { FEW_LOOPS = 60 }; /* those of ten handles: more could outlast the tripods */
  fg_status status = FG_OK, of_tripods = FG_OK, of_loops = FG_OK;
  fg_context for_tripods = {0}, for_loops = {0};
  fg_tripods foreseen = {0};
  bool has_loops = false, skip_loops = false;
#pragma omp parallel num_threads(fg_cells_threads(&s->cells, 2, context))
  {
    if (omp_get_thread_num() == 0) {
      status = expand(s, context);
      has_loops = status == FG_OK && s->expansion.loop_count <= FEW_LOOPS;
      if (has_loops) of_loops = fg_write_loops(&s->expansion, &s->writer, &for_loops);
    }
    if (omp_get_thread_num() == omp_get_num_threads() - 1)
      of_tripods = fg_find_tripods(&s->cells, &s->weights, NULL, &foreseen, &for_tripods);
  }
  FG_TRY(status == FG_OK ? fg_context_adopt(context, &for_tripods, of_tripods) : status);
  FG_TRY(fg_choose_rings(&s->cells, &s->expansion, &s->weights, &foreseen, keep_ring, &skip_loops,
                         context));
  if (skip_loops && of_loops != FG_NO_MEMORY)
    s->writer.basis.columns = 0;
  else
    status = has_loops ? fg_context_adopt(context, &for_loops, of_loops)
                       : fg_write_loops(&s->expansion, &s->writer, context);
done:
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
  stages s = {0};
  fg_writer *writer = &s.writer;
  fg_index free_motions = 0;

  FG_TRY(fg_cells_create(statics, &s.cells, context));
  const bool solid = s.cells.dimension == 3;
  bool *chosen = fg_take(&pool, s.cells.hinge_count, sizeof *chosen);
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(fg_weigh_rings(&s.cells, &s.weights, context));
  FG_TRY(solid ? begin_solid(&s, chosen, context) : begin_plane(&s, chosen, context));
  const fg_kept_rings rings = {chosen, solid ? s.weights.sliver : NULL};
  const fg_index first_ring = writer->basis.columns;
  FG_TRY(fg_write_rings(&rings, writer, context));
  FG_TRY(fg_mend_layers(s.weights.is_thin, first_ring, writer, context));
  FG_TRY(fg_exchange_columns(&s.expansion, &s.weights, writer, &statics->is_in_doubt, context));
  FG_TRY(fg_write_legs(&s.expansion, &s.members, writer, context));
  FG_TRY(fg_write_ties(&s.expansion, &s.members, writer, &free_motions, context));
  FG_TRY(fg_write_twins(&s.members, element_rank, writer, context));
  status = deliver(writer, free_motions, statics, context);
done:
  fg_writer_free(writer);
  fg_pool_free(&s.members.pool);
  fg_pool_free(&s.weights.pool);
  fg_pool_free(&s.expansion.pool);
  fg_pool_free(&s.cells.pool);
  fg_pool_free(&pool);
  return status;
}

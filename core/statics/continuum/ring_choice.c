#include "statics/continuum/ring_choice.h"

#include "statics/continuum/cavities.h"
#include "statics/continuum/needless_loops.h"

#include <string.h>

/* The expansion process drops rings where it happens to close a cavity, which may be a poor place.
 * Its choices can be taken back if inner nodes, cavities and needless loops account for all that it
 * dropped. Unless they do, no cavity is counted. */
static fg_status explain_dropped_rings(const fg_cells *cells, const fg_expansion *expansion,
                                       const fg_tripods *foreseen, fg_cavities *cavities,
                                       bool *explained, bool *skip_loops, fg_context *context) {
  fg_index dropped = 0, inner = 0;
  for (fg_index h = 0; h < cells->hinge_count; h++)
    dropped += cells->hinge[h].is_ring && !expansion->keep_ring[h];
  if (dropped == 0) return FG_OK;
  for (fg_index node = 0; node < cells->mesh->node_count; node++) {
    inner += foreseen->is_inner[node];
    dropped -= 3 * (foreseen->is_inner[node] && !expansion->is_inner[node]);
  }
  if (foreseen->count < inner) return FG_OK; /* some have no tripod */
  fg_status status = fg_find_cavities(cells, cavities, context);
  const fg_index spare = dropped - 6 * cavities->count;
  if (status == FG_OK && spare > 0 && spare == expansion->loop_count)
    status = fg_check_loops(cells, expansion, skip_loops, context);
  *explained = spare == 0 || *skip_loops;
  if (!*explained) cavities->count = 0;
  return status;
}

fg_status fg_choose_rings(const fg_cells *cells, const fg_expansion *expansion,
                          const fg_ring_weights *weights, const fg_tripods *foreseen,
                          bool *keep_ring, bool *skip_loops, fg_context *context) {
  fg_status status = FG_OK;
  fg_cavities cavities = {0};
  fg_tripods revised = {0};
  const fg_tripods *tripods = foreseen;
  const size_t bytes = (size_t)cells->mesh->node_count * sizeof *expansion->is_inner;
  bool explained = false;
  *skip_loops = false;
  FG_TRY(explain_dropped_rings(cells, expansion, foreseen, &cavities, &explained, skip_loops,
                               context));
  if (!explained && memcmp(foreseen->is_inner, expansion->is_inner, bytes) != 0) {
    FG_TRY(fg_find_tripods(cells, weights, expansion->is_inner, &revised, context));
    tripods = &revised;
  }
  for (fg_index h = 0; h < cells->hinge_count; h++)
    keep_ring[h] = explained ? cells->hinge[h].is_ring : expansion->keep_ring[h];
  for (fg_index k = 0; k < tripods->count; k++)
    for (int leg = 0; leg < 3; leg++) keep_ring[tripods->tripod[k].hinge[leg]] = false;
  status = fg_hold_cavities(cells, weights, tripods, &cavities, keep_ring, context);
done:
  fg_tripods_free(&revised);
  fg_pool_free(&cavities.pool);
  return status;
}

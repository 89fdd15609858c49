/* Improving an order of a connected graph whose vertices have weights. */
#ifndef FG_ORDER_REFINE_H
#define FG_ORDER_REFINE_H

#include "base/candidates.h"
#include "graph/hierarchy.h"

typedef struct fg_schedule {
  int passes;
  uint64_t seed;
  bool exact; /* the layer is the graph itself, so costs must rank orders as the objective does */
  double from, span; /* its part of the whole search, for reports of progress */
} fg_schedule;

static inline fg_status fg_schedule_progress(fg_schedule schedule, int pass, fg_context *context) {
  return fg_progress(context, "ordering", schedule.from + schedule.span * pass / schedule.passes);
}

/* Each leaves the best order that it meets, and its cost. O(edges) a pass. */
typedef fg_status fg_refinement(const fg_layer *layer, fg_schedule schedule,
                                fg_candidate *candidate, fg_context *context);
fg_refinement fg_anneal_profile;
fg_refinement fg_narrow_band;

#endif

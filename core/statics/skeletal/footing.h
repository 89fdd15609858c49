/* The supports that a truss is built up from, and the order in which it meets the others.
 *
 * Supports that are within two bars of each other form a *cluster*. The *ground* is the pins that
 * have another in theirs: a joint that was fixed to a lone pin would belong to no patch with the
 * rest. With `short_first`, each piece of the truss keeps only its largest cluster of pins as the
 * ground, since fronts from several would meet in a seam that no patch spans. The other pins are
 * then *late*, and so are rollers in small clusters: they are joined to the finished truss. */
#ifndef FG_STATICS_SKELETAL_FOOTING_H
#define FG_STATICS_SKELETAL_FOOTING_H

#include "statics/skeletal/truss.h"

typedef struct fg_footing {
  bool *is_ground, *is_late; /* for each vertex */
  /* Each is the farthest from the supports before it. It then lies between those that balance it,
   * and errors do not grow as they would from each to the next. */
  fg_index *late, late_count;
} fg_footing;

/* The arrays are the pool's. Bars that are put off join no cluster. Near linear. */
fg_status fg_find_footing(const fg_truss *truss, fg_footing *footing, fg_pool *pool,
                          fg_context *context);

#endif

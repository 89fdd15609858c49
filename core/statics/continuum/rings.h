/* The self-stresses of rings. It takes those that are kept, and writes one for each: a moment about
 * the hinge passes from cell to cell round it. It is of type III, or of type II if the hinge is the
 * diagonal of a quadrangle. */
#ifndef FG_STATICS_CONTINUUM_RINGS_H
#define FG_STATICS_CONTINUUM_RINGS_H

#include "statics/continuum/writer.h"

/* For each hinge: whether its ring is in the basis, and its sliver (ring_weights.h). In the plane
 * `sliver` is NULL. */
typedef struct fg_kept_rings {
  const bool *keep;
  const fg_index *sliver;
} fg_kept_rings;

/* O(cells in the rings), on all threads. */
fg_status fg_write_rings(const fg_kept_rings *rings, fg_writer *writer, fg_context *context);

#endif

/* The curves of a truss or frame: its members as they were drawn, before they were meshed.
 *
 * Elements are of one curve if they follow each other on one entity, and nothing else meets them.
 * A mesh from another program may have many members on one entity, so a corner ends a curve too. */
#ifndef FG_STRUCTURE_CURVES_H
#define FG_STRUCTURE_CURVES_H

#include "structure/structure.h"

/* Where an element lies on its curve. */
typedef struct fg_on_curve {
  fg_index first, next, last; /* elements of the structure; `next` is FG_NONE at the last */
  double before, length;      /* the curve's length up to this element, and in all */
  bool is_straight;
} fg_on_curve;

/* One for each element, in `pool`; NULL if out of memory. O(elements). */
fg_on_curve *fg_find_curves(const fg_structure *structure, fg_pool *pool);

/* The node at the start (0) or the end (1) of the curve. */
static inline fg_index fg_curve_end(const fg_structure *structure, const fg_on_curve *on, int end) {
  return fg_structure_nodes(structure, end ? on->last : on->first)[end];
}

#endif

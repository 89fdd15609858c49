/* The panels of a plane truss: the regions into which its bars cut the plane. */
#ifndef FG_STATICS_SKELETAL_PANELS_H
#define FG_STATICS_SKELETAL_PANELS_H

#include "structure/member_network.h"

/* Side 2m of member m runs from its first node to its second, and side 2m + 1 back. A region lies
 * to the left of its sides. */
typedef struct fg_panels {
  fg_network members; /* node i is the vertex i + 1; its pool owns the arrays below */
  fg_sparse sides;    /* a column for each region: its sides, in walking order */
  fg_index *region;   /* of each side */
  double *area;       /* of each region; not positive for the outside */
  bool has_crossings; /* then the regions mean nothing */
} fg_panels;

/* Fills in the rest, given the `members` and the positions of their nodes. The caller frees
 * `panels`, whether or not the call succeeded. O(members). */
fg_status fg_find_panels(double (*xyz)[3], fg_panels *panels, fg_context *context);
void fg_panels_free(fg_panels *panels);

/* The node at which a side starts. */
static inline fg_index fg_side_start(const fg_panels *panels, fg_index side) {
  return panels->members.ends[side / 2][side % 2] - 1;
}

#endif

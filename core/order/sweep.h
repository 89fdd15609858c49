/* The one priority sweep (Sloan, 1986), of which King's and Kaveh's numberings are cases.
 *
 * The front is the unnumbered neighbours of the numbered vertices. Of the vertices in it or beside
 * it, the one of highest priority is numbered next. Each time that a vertex enters the front, the
 * priorities of it and its neighbours rise by its weight times `gain`, for numbering them now costs
 * that much less. O(edges log front). */
#ifndef FG_ORDER_SWEEP_H
#define FG_ORDER_SWEEP_H

#include "graph/graph.h"

typedef struct fg_sweep {
  const fg_graph *graph; /* connected */
  const double *weight;  /* of each vertex, or NULL for ones */
  const double *guide;   /* the sweep runs from its low values to its high ones */
  double gain;           /* how much of the guide one unit of growth in the front is worth */
  bool front_only;       /* King's rule: a vertex beside the front must wait */
  fg_index start;        /* FG_NONE: the lowest in the guide */
} fg_sweep;

fg_status fg_sweep_run(const fg_sweep *sweep, fg_index *order, fg_context *context);

#endif

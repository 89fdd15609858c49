/* How large the tensions are in each ring. It takes the cells. */
#ifndef FG_STATICS_CONTINUUM_RING_WEIGHTS_H
#define FG_STATICS_CONTINUUM_RING_WEIGHTS_H

#include "statics/continuum/cells.h"

typedef struct fg_ring_weights {
  /* For each hinge: the inverse square of the tensions that a unit moment round it causes. In
   * tripods.h that is the variance of the hinge's length. */
  double *variance;
  double *of_cell;  /* the square of the tensions that a unit moment causes in it, roughly */
  fg_index *sliver; /* for each hinge: a cell far flatter than its others, or FG_NONE */
  bool *is_thin;    /* for each cell: it is far longer than it is high */
  fg_pool pool;
} fg_ring_weights;

/* The caller frees the pool, whether or not the call succeeded. O(cells). */
fg_status fg_weigh_rings(const fg_cells *cells, fg_ring_weights *weights, fg_context *context);

#endif

/* The self-stress of a few bars that is nearest to given tensions. It takes the cells. */
#ifndef FG_STATICS_CONTINUUM_PROJECTION_H
#define FG_STATICS_CONTINUUM_PROJECTION_H

#include "statics/continuum/cells.h"

typedef struct fg_bar_tensions {
  fg_index count;
  const fg_index *force;
  double *tension;
  bool is_grounded; /* the nodes on the ground may take loads */
} fg_bar_tensions;

/* Replaces the tensions with that self-stress, scaled to unit length. `length` receives what it
 * was. If there is none that is in equilibrium to 1e-13, that is 0 and the tensions stay. It takes
 * a sparse QR factorisation. */
fg_status fg_make_self_stress(const fg_cells *cells, fg_bar_tensions bars, double *length,
                              fg_context *context);

#endif

/* What a ring, a loop or a wrench puts on the corners of one cell. Each function adds to `loads`.
 */
#ifndef FG_STATICS_CONTINUUM_CELL_LOADS_H
#define FG_STATICS_CONTINUUM_CELL_LOADS_H

#include "statics/continuum/cells.h"

/* A force, and a moment about a node. */
typedef struct fg_wrench {
  fg_index about;
  double force[3], moment[3];
} fg_wrench;

/* `factor` times forces that amount to a wrench, on the corners of a facet or of the first half of
 * a quadrangle. */
void fg_wrench_loads(const fg_cells *cells, const fg_cell *cell, int facet, const fg_wrench *given,
                     double factor, fg_corner_loads *loads);

/* `factor` times a moment about a ring's hinge, which passes through the cell of `step`. */
void fg_ring_loads(const fg_cells *cells, fg_ring_step step, double factor, fg_corner_loads *loads);

/* A unit force along `axis` on a corner, and the opposite wrench on a facet. */
void fg_loop_loads(const fg_cells *cells, const fg_cell *cell, int facet, int corner, int axis,
                   fg_corner_loads *loads);

#endif

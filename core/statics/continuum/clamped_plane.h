/* Which rings of a plane structure go into the basis. It takes the expansion's rings.
 *
 * The moment in each ring is the value of Airy's stress function at its node. A free edge holds
 * that function at zero. A piece that is clamped all round has none, so a linear function, which
 * gives no stress, makes three of its rings depend on the others. The expansion drops three where
 * it ends, side by side. They hold the function as badly as three close props hold a plate. */
#ifndef FG_STATICS_CONTINUUM_CLAMPED_PLANE_H
#define FG_STATICS_CONTINUUM_CLAMPED_PLANE_H

#include "statics/continuum/expansion.h"

/* Drops three that are far apart in their place. `keep_ring` receives a value for each hinge.
 * O(cells). */
fg_status fg_choose_plane_rings(const fg_cells *cells, const fg_expansion *expansion,
                                bool *keep_ring, fg_context *context);

#endif

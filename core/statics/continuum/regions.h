/* Which rings of a plane structure go into the basis. It takes the expansion's rings, and writes
 * the self-stresses of cuts in place of some.
 *
 * A free edge holds the stress function at zero, and a clamped one does not. Far from free edges,
 * the rings of a *region* are nearly dependent if their tensions are large beside those of its cut:
 * where the mesh is much finer within it than round it, in a narrow arm that is clamped on both
 * sides, and in a piece that is clamped all round, or nearly. Three of them then give way to the
 * sums that follow 1, x and y. That is a triangular change, and keeps a basis. */
#ifndef FG_STATICS_CONTINUUM_REGIONS_H
#define FG_STATICS_CONTINUUM_REGIONS_H

#include "statics/continuum/ring_weights.h"
#include "statics/continuum/writer.h"

/* `keep_ring` receives a value for each hinge. O(cells). */
fg_status fg_cut_regions(const fg_expansion *expansion, const fg_ring_weights *weights,
                         bool *keep_ring, fg_writer *writer, fg_context *context);

#endif

/* Which rings of a solid go into the basis. It takes the expansion's rings, which span what they
 * must but are too many, and drops dependent ones so that those left are well conditioned. */
#ifndef FG_STATICS_CONTINUUM_RING_CHOICE_H
#define FG_STATICS_CONTINUUM_RING_CHOICE_H

#include "statics/continuum/expansion.h"
#include "statics/continuum/tripods.h"

/* `foreseen` are the tripods of the nodes at which all hinges are rings. `keep_ring` receives a
 * value for each hinge, and `skip_loops` whether those rings take the place of the loops. */
fg_status fg_choose_rings(const fg_cells *cells, const fg_expansion *expansion,
                          const fg_ring_weights *weights, const fg_tripods *foreseen,
                          bool *keep_ring, bool *skip_loops, fg_context *context);

#endif

/* Which three rings to drop at each inner node of a solid. It takes the cells, the weights of their
 * rings and the inner nodes, and gives a *tripod* of hinges for each of those nodes.
 *
 * A moment in any direction, passed round all the rings at an inner node, cancels, and so does any
 * wrench round all the rings that leave a cavity. The coefficients are the elongations of a truss:
 * its bars are the hinges, its free joints the inner nodes, and each cavity is a free rigid body. A
 * set of rings may be dropped if it holds that truss in a determinate way, and B1 is as well
 * conditioned as that set is stiff. */
#ifndef FG_STATICS_CONTINUUM_TRIPODS_H
#define FG_STATICS_CONTINUUM_TRIPODS_H

#include "statics/continuum/ring_weights.h"

typedef struct fg_tripods {
  fg_sparse hinges_at; /* for each node */
  bool *is_inner;      /* for each node */
  fg_index count;
  struct fg_tripod {
    fg_index node, hinge[3];
  } * tripod; /* in the order in which the inner nodes are fixed */
  fg_pool pool;
} fg_tripods;

/* If `is_inner` is NULL, the inner nodes are those at which all hinges are rings. The caller frees
 * `tripods`, whether or not the call succeeded. O(n log n). */
fg_status fg_find_tripods(const fg_cells *cells, const fg_ring_weights *weights,
                          const bool *is_inner, fg_tripods *tripods, fg_context *context);
void fg_tripods_free(fg_tripods *tripods);

#endif

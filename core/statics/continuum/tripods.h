/* Which rings of a solid to drop. A moment in any direction, passed round all the rings at an inner
 * node, cancels, and so does any wrench round all the rings that leave a cavity. The coefficients
 * are the elongations of a truss: its bars are the hinges, its free joints the inner nodes, and
 * each cavity is a free rigid body. A set of rings may be dropped if it holds that truss in a
 * determinate way, and B1 is as well conditioned as that set is stiff. */
#ifndef FG_STATICS_CONTINUUM_TRIPODS_H
#define FG_STATICS_CONTINUUM_TRIPODS_H

#include "statics/continuum/local_basis.h"

typedef struct fg_tripods {
  fg_sparse hinges_at; /* for each node */
  double *variance;    /* of each hinge's length: the inverse square of its ring's coefficient */
  bool *is_inner;      /* for each node: what was assumed when the tripods were chosen */
  fg_index count;
  struct fg_tripod {
    fg_index node, hinge[3];
  } * tripod; /* in the order in which the inner nodes are fixed */

  fg_index cavity_count;
  fg_index *cavity; /* for each node: the cavity on whose wall it lies, or FG_NONE */
  fg_pool pool;
} fg_tripods;

static inline fg_index fg_far_end(const fg_cells *cells, fg_index hinge, fg_index node) {
  const fg_index *ends = cells->hinge[hinge].node;
  return ends[ends[0] == node];
}

/* The expansion process drops rings where it happens to close a cavity, which may be a poor place.
 * If inner nodes and cavities account for all that it dropped, this takes those choices back. */
fg_status fg_find_cavities(const fg_cells *cells, fg_ledger *ledger, fg_tripods *tripods,
                           fg_context *context);

/* Drops six rings for each cavity, once the inner nodes are fixed. */
fg_status fg_hold_cavities(const fg_cells *cells, fg_ledger *ledger, const fg_tripods *tripods,
                           fg_context *context);

#endif

/* Self-stresses of a truss that reach too far for a patch.
 *
 * A *corridor* is the joints near a few shortest routes: from one end of a generator to the other,
 * or to the nearest supports. Its bars grow with the distance, and not with the truss. */
#ifndef FG_STATICS_SKELETAL_CORRIDORS_H
#define FG_STATICS_SKELETAL_CORRIDORS_H

#include "graph/cycles/routes.h"
#include "statics/skeletal/truss.h"

#define FG_LEAST_CORRIDOR_SHARE 0.01 /* of a unit self-stress, in its generator */

typedef struct fg_corridors {
  const fg_truss *truss;
  fg_routes routes;
  double *cost; /* of each bar: infinite from the rank `opened` on */
  fg_index opened;
  fg_offset credit; /* the bars that may yet be factorised in vain */
  fg_index joint_count, *joints, rows;
  fg_index *first_row; /* of each joint in the corridor, else FG_NONE */
  fg_index *bars;
  double *force;
} fg_corridors;

/* Takes its arrays from `pool`, which the caller checks. */
fg_corridors fg_corridors_create(const fg_truss *truss, fg_pool *pool);

/* Appends to `stresses` the self-stress of least norm among a generator and the earlier bars of its
 * corridor, if it gives the generator the `least` share or more. Generators must come in order of
 * rank. Each takes up to four sparse QR factorisations. */
fg_status fg_balance_in_corridor(fg_corridors *work, fg_index generator, double least,
                                 fg_sparse *stresses, fg_context *context);

#endif

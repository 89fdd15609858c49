/* Orders the cycles of a basis for a banded flexibility matrix (Kaveh 5.9), or its cutsets for a
 * banded stiffness matrix. */
#ifndef FG_ORDER_CYCLE_ORDER_H
#define FG_ORDER_CYCLE_ORDER_H

#include "graph/cycles/network.h"

/* In the order of FG_CYCLE_ORDERINGS and FG_CYCLE_DISTANCES. */
typedef enum fg_cycle_ordering {
  FG_ORDERING_AUTO,
  FG_ORDERING_NONE,
  FG_ORDERING_NODES,
  FG_ORDERING_ASSOCIATE
} fg_cycle_ordering;

typedef enum fg_distance_number {
  FG_DISTANCE_MEAN,
  FG_DISTANCE_NEAREST,
  FG_DISTANCE_FURTHEST,
  FG_DISTANCE_MIDDLE,
  FG_DISTANCE_HALF_LENGTH
} fg_distance_number;

/* Reorders the columns of `basis`. Distances are counted in the edges of `network`, which should
 * have no ground. Linear in the nonzeros of C Cᵀ. */
fg_status fg_order_cycles(const fg_network *network, fg_cycle_ordering ordering,
                          fg_distance_number distance, fg_sparse *basis, fg_context *context);

#endif

/* A network is a graph with numbered, weighted edges, which may be parallel or loops.
 *
 * A set of cycles or cutsets is an fg_sparse with a row for each edge and a column for each set. */
#ifndef FG_GRAPH_CYCLES_NETWORK_H
#define FG_GRAPH_CYCLES_NETWORK_H

#include "sparse/sparse.h"

/* The caller frees a network, whether or not the call that made it succeeded. */
typedef struct fg_network {
  fg_index vertices, edges;
  fg_index (*ends)[2];
  double *weight;     /* positive; 1 at first */
  fg_sparse incident; /* a column for each vertex: its edges, ascending, and a loop twice */
  fg_pool pool;
} fg_network;

enum { FG_GROUND = 0 }; /* the vertex that route trees and cutsets start from */

enum { FG_HUB = 64 }; /* a vertex of a higher degree is too dear to visit often */

/* Two sums of weights that differ by this part are equal. */
#define FG_SUM_ROUNDING 1e-12

/* Create it with room for `capacity` edges, add them, and finish it. */
fg_status fg_network_create(fg_index vertices, fg_index capacity, fg_network *network,
                            fg_context *context);
void fg_network_add(fg_network *network, fg_index from, fg_index to, double weight);
fg_status fg_network_finish(fg_network *network, fg_context *context);
void fg_network_free(fg_network *network);

static inline fg_index fg_other_end(const fg_network *network, fg_index edge, fg_index vertex) {
  return network->ends[edge][0] ^ network->ends[edge][1] ^ vertex;
}

static inline fg_index fg_network_degree(const fg_network *network, fg_index vertex) {
  return fg_sparse_length(&network->incident, vertex);
}

/* The vertices by descending degree. */
fg_status fg_order_by_degree(const fg_network *network, fg_index *order, fg_context *context);

/* Sorts `count` edges or sets by `value[item]`, ascending. Ties stay in their order. */
fg_status fg_sort_by(const double *value, fg_index count, fg_index *items, fg_context *context);

/* Drops hanging trees, and makes one edge of each run through vertices of degree 2, with the sum of
 * its weights (Kaveh 3.3.4). The vertices keep their numbers, and those marked in `stays`, which
 * may be NULL, keep their edges apart. `runs` receives a column for each new edge: the old edges
 * from its first end to its second, each with the value 1. O(edges). */
fg_status fg_network_contract(const fg_network *network, const bool *stays, fg_network *contracted,
                              fg_sparse *runs, fg_context *context);

/* Puts `edges` in walking order, and gives `signs`, which may be NULL, -1 for those walked
 * backwards and 1 for the rest. False, with nothing changed, if they are not one simple cycle.
 * `slots` holds FG_NONE twice for each vertex, and is left so. O(count). */
bool fg_walk_cycle(const fg_network *network, fg_index count, fg_index *edges, double *signs,
                   fg_index *slots);

#endif

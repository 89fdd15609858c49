/* A network is a graph with numbered, weighted edges, which may be parallel or loops.
 *
 * A set of cycles or cutsets is an fg_sparse with a row for each edge and a column for each set. */
#ifndef FG_CYCLES_NETWORK_H
#define FG_CYCLES_NETWORK_H

#include "structure/structure.h"

/* The caller frees a network, whether or not the call that made it succeeded. */
typedef struct fg_network {
  fg_index vertices, edges;
  fg_index (*ends)[2];
  double *weight;     /* positive; 1 at first */
  fg_sparse incident; /* a column for each vertex: its edges, ascending, and a loop twice */
  fg_pool pool;
} fg_network;

/* In a structure's network, node i is the vertex i + 1 unless it has become the ground. */
enum { FG_GROUND = 0, FG_NEVER_GROUNDED = FG_DIRECTIONS + 1 };

enum { FG_HUB = 64 }; /* a vertex of a higher degree is too dear to visit often */

/* An edge for each member. A node with `grounded_from` held freedoms or more is the ground. */
fg_status fg_network_of_members(const fg_structure *structure, int grounded_from,
                                fg_network *network, fg_context *context);
void fg_network_free(fg_network *network);

static inline fg_index fg_other_end(const fg_network *network, fg_index edge, fg_index vertex) {
  return network->ends[edge][0] ^ network->ends[edge][1] ^ vertex;
}

/* In the network of a structure with no ground: the node at the other end of a member. */
static inline fg_index fg_other_node(const fg_network *network, fg_index member, fg_index node) {
  return fg_other_end(network, member, node + 1) - 1;
}

static inline fg_index fg_network_degree(const fg_network *network, fg_index vertex) {
  return fg_sparse_length(&network->incident, vertex);
}

/* Points `row` at each row of a column in turn: at each edge of a vertex, or of a cycle. */
#define FG_EACH_ROW(row, matrix, column)                                            \
  for (const fg_index *(row) = (matrix)->index + (matrix)->start[column],           \
                      *row##_end = (matrix)->index + (matrix)->start[(column) + 1]; \
       (row) < row##_end; (row)++)

/* The vertices by descending degree. */
fg_status fg_order_by_degree(const fg_network *network, fg_index *order, fg_context *context);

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

/* Shortest routes in a network (Dijkstra, 1959), a vertex at a time. A search costs only as much as
 * it reaches, so that many small ones are cheap. */
#ifndef FG_GRAPH_CYCLES_ROUTES_H
#define FG_GRAPH_CYCLES_ROUTES_H

#include "base/heap.h"
#include "graph/cycles/network.h"

#include <math.h>

typedef struct fg_routes {
  const fg_network *network;
  double *distance; /* INFINITY where not reached */
  fg_index *via;    /* the last edge of the route; FG_NONE at a root */
  fg_index *rank;   /* a vertex's place in `order`; FG_NONE until its route is final */
  fg_index *order, settled;
  fg_heap reached; /* but not settled */
} fg_routes;

/* Takes its arrays from `pool`, which the caller checks. */
fg_routes fg_routes_create(const fg_network *network, fg_pool *pool);
/* Forgets the last search, and begins one from `root`. */
void fg_routes_start(fg_routes *routes, fg_index root);

/* The nearest vertex that is reached but not settled, or FG_NONE. */
static inline fg_index fg_routes_peek(const fg_routes *routes) {
  return routes->reached.count > 0 ? routes->reached.entry[0].index : FG_NONE;
}

/* Settles and returns that vertex, and reaches out from it as far as `radius` from the root. A cost
 * of INFINITY bars an edge. */
fg_index fg_routes_advance(fg_routes *routes, const double *cost, double radius);

/* Writes the edges from `vertex` back to its root, and returns their number. */
fg_index fg_routes_trace(const fg_routes *routes, fg_index vertex, fg_index *edges);

/* A shortest route tree of each component, from the ground or a vertex of the highest degree. */
fg_status fg_routes_span(fg_routes *routes, const double *cost, fg_context *context);

/* The same, where each component's root is the first of `roots` that lies in it. */
void fg_routes_span_from(fg_routes *routes, const double *cost, const fg_index *roots);
/* After either: lists for each tree the vertex at this part of the way from its root to its
 * farthest vertex, and returns the number of trees. */
fg_index fg_routes_along(const fg_routes *routes, double part, fg_index *vertices);

/* After either: the edges outside the trees, in the order in which their second ends were reached.
 */
fg_index fg_routes_chords(const fg_routes *routes, fg_index *chords);

#endif

/* The used part of a network, which grows by one cycle at a time (Kaveh 3.3.2). A cycle is
 * admissible if it raises the first Betti number of that part by exactly one, which makes it
 * independent of the earlier ones without algebra. */
#ifndef FG_GRAPH_CYCLES_SUBGRAPH_H
#define FG_GRAPH_CYCLES_SUBGRAPH_H

#include "graph/cycles/routes.h"

typedef struct fg_subgraph {
  const fg_network *network;
  double *cost;             /* of each edge in a search; its weight at first */
  double *used_cost;        /* the same, but INFINITY for an unused edge */
  fg_index *cycle, length;  /* the last that was found: its generator, then from end 0 to end 1 */
  fg_index *component;      /* disjoint sets of vertices */
  fg_index *mark, *scratch; /* `mark` is FG_NONE for each vertex between calls */
  fg_routes from[2];
} fg_subgraph;

/* No edge is used. Takes its arrays from `pool`, which the caller checks. */
fg_subgraph fg_subgraph_create(const fg_network *network, fg_pool *pool);
/* Uses an edge; or, if it is used already, takes note of its new cost. */
void fg_subgraph_add(fg_subgraph *used, fg_index edge);

static inline bool fg_subgraph_has(const fg_subgraph *used, fg_index edge) {
  return isfinite(used->used_cost[edge]);
}

/* Whether used edges join the ends of this one. Then only they make it an admissible cycle. */
bool fg_subgraph_joins(fg_subgraph *used, fg_index edge);
bool fg_subgraph_admits(fg_subgraph *used, fg_index count, const fg_index *cycle);

/* Finds the cheapest cycle on `generator`, by one of the two costs, from two trees that grow from
 * its ends until they meet. Returns its cost, or INFINITY if that is above `limit`. */
double fg_close_cycle(fg_subgraph *used, fg_index generator, double *cost, double limit);

/* Makes the last cycle admissible: between its first and last visit to each component it takes used
 * edges. The generator's ends must not be joined. Returns as fg_close_cycle does. */
double fg_reroute_cycle(fg_subgraph *used, double limit);

#endif

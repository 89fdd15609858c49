/* Ever coarser copies of a graph, for multilevel methods. */
#ifndef FG_GRAPH_HIERARCHY_H
#define FG_GRAPH_HIERARCHY_H

#include "graph/graph.h"

typedef struct fg_layer {
  fg_graph graph;       /* a coarse edge weighs as much as the edges that it stands for */
  const double *weight; /* of each vertex, likewise */
  fg_index *parent;     /* each vertex's vertex in the next layer; NULL in the last */
} fg_layer;

enum { FG_MOST_LAYERS = 80 };

/* Layer 0 borrows the caller's graph. A zeroed hierarchy may be freed. */
typedef struct fg_hierarchy {
  int count;
  fg_layer layers[FG_MOST_LAYERS];
  fg_pool pool;
} fg_hierarchy;

static inline double fg_edge_weight(const fg_graph *graph, fg_offset entry) {
  return graph->value ? graph->value[entry] : 1;
}

/* Merges each vertex into its parent, of `count`, and sums the weights of the edges. O(edges). */
fg_status fg_graph_contract(const fg_graph *graph, const fg_index *parent_of, fg_index count,
                            fg_graph *coarse, fg_context *context);

/* Contracts heavy-edge matchings (Karypis and Kumar, 1998) until `smallest` vertices or fewer are
 * left, or no edge. `weight` is positive, or NULL for ones. O(edges) on meshes.
 * The caller frees the hierarchy whether or not the call succeeded. */
fg_status fg_hierarchy_build(const fg_graph *graph, const double *weight, fg_index smallest,
                             fg_hierarchy *hierarchy, fg_context *context);
/* The same at a fraction of the time and memory, but with a long first step: that contracts whole
 * neighbourhoods (Vanek, Mandel and Brezina, 1996). */
fg_status fg_hierarchy_build_hasty(const fg_graph *graph, fg_index smallest,
                                   fg_hierarchy *hierarchy, fg_context *context);
void fg_hierarchy_free(fg_hierarchy *hierarchy);

#endif

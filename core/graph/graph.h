/* A graph is a symmetric pattern with no diagonal: column v lists the neighbours of vertex v.
 * Values, if there are any, are edge weights. Ownership is as for any fg_sparse. */
#ifndef FG_GRAPH_GRAPH_H
#define FG_GRAPH_GRAPH_H

#include "sparse/sparse.h"

typedef fg_sparse fg_graph;

static inline fg_index fg_graph_degree(const fg_graph *graph, fg_index vertex) {
  return fg_sparse_length(graph, vertex);
}

static inline fg_offset fg_graph_edges(const fg_graph *graph) { return fg_sparse_count(graph) / 2; }

/* Drops loops and repeats. Neighbours ascend. O(vertices + count). */
fg_status fg_graph_from_edges(fg_index vertices, fg_offset count, const fg_index *from,
                              const fg_index *to, fg_graph *graph, fg_context *context);

/* Joins two rows of `sets` whenever a column holds both: given the nodes of each element, this is
 * the clique graph. Neighbours come in order of discovery. O(sum of the columns' squared lengths).
 */
fg_status fg_graph_from_cliques(const fg_sparse *sets, fg_graph *graph, fg_context *context);

/* The one breadth-first search. `queue` starts with `roots` vertices and receives the rest in the
 * order reached, and `level` their distances. Only vertices whose level is FG_NONE are entered, so
 * the caller can fence the search in, and clears the levels afterwards. Returns the length of the
 * queue. O(edges reached). */
fg_index fg_graph_search(const fg_graph *graph, fg_index roots, fg_index *queue, fg_index *level);

/* Numbers the components from 0, by their lowest vertex. O(edges). */
fg_status fg_graph_components(const fg_graph *graph, fg_index *component, fg_index *count,
                              fg_context *context);

/* Valid as a matrix, symmetric, and without loops. For tests. */
bool fg_graph_is_valid(const fg_graph *graph);

#endif

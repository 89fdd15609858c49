#ifndef FG_GRAPH_API_H
#define FG_GRAPH_API_H

#include "femgraph.h"

/* ---- The graphs of a mesh ---- */

typedef struct fg_element_graph_options {
  size_t size;
  const char *graph; /* FG_GRAPHS; auto is the clique graph */
  int table;         /* adds "vertex_table" */
  int views;
} fg_element_graph_options;

/* Report: kind, vertices, edges, components, max_degree, seconds.graph.
 * Data: "graph", a symmetric pattern with no diagonal; "positions", a column x y z for each vertex;
 * "vertex_nodes" and "vertex_elements", which the vertices stand for, in that order; and
 * "vertex_table", the same by tag. */
FG_API fg_status fg_element_graph(const fg_mesh *mesh, const fg_element_graph_options *options,
                                  fg_result **result, fg_context *context);

#endif

/* Whether a graph can be drawn in the plane with no crossing (Kaveh A.7). */
#ifndef FG_GRAPH_PLANARITY_H
#define FG_GRAPH_PLANARITY_H

#include "graph/graph.h"

/* The left-right test of de Fraysseix and Rosenstiehl, as Brandes (2009) gives it. O(edges). */
fg_status fg_graph_is_planar(const fg_graph *graph, bool *is_planar, fg_context *context);

#endif

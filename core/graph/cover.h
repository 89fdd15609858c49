/* From an edge separator to a vertex separator (Kaveh, Optimal Structural Analysis, 8.2.1). */
#ifndef FG_GRAPH_COVER_H
#define FG_GRAPH_COVER_H

#include "graph/graph.h"

/* Marks the fewest vertices that touch every edge between the sides 0 and 1, from a maximum
 * matching (Koenig, 1931). O(edges) for each round of augmenting paths; a mesh takes a few. */
fg_status fg_cover_cut(const fg_graph *graph, const fg_index *side, bool *covers,
                       fg_context *context);

#endif

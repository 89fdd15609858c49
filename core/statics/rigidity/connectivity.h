/* How many vertices, or edges, must be taken out to cut a network apart (Kaveh 2.8). */
#ifndef FG_STATICS_RIGIDITY_CONNECTIVITY_H
#define FG_STATICS_RIGIDITY_CONNECTIVITY_H

#include "graph/cycles/network.h"

/* Vertices with no edge do not count, and there are no loops. A complete graph has one less than
 * its vertices. It is near linear where cycles are short, and O(vertices * edges * least degree) at
 * worst. */
fg_status fg_network_connectivity(const fg_network *network, bool of_vertices, fg_index *least,
                                  fg_context *context);

#endif

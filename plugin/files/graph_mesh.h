/* A graph as an MSH file: a node for each vertex, and a line for each edge. */
#ifndef FEMGRAPH_PLUGIN_FILES_GRAPH_MESH_H
#define FEMGRAPH_PLUGIN_FILES_GRAPH_MESH_H

#include "files/text.h"

/* `version` is 2.2, or 4.1 or 0 for that. */
bool graph_mesh_write(const fg_item *graph, const fg_item *positions, double version, FILE *out,
                      journal *log);

#endif

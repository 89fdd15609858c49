/* The one table of element topologies. Corners, edges and faces are numbered as in Gmsh. */
#ifndef FG_MESH_TOPOLOGY_H
#define FG_MESH_TOPOLOGY_H

#include "base/context.h"

enum { FG_MOST_CORNERS = 8, FG_MOST_EDGES = 12, FG_MOST_FACES = 6 };

/* An element of order p lists its corners, then p - 1 nodes along each edge from the edge's first
 * corner, then, unless it is a serendipity element, the nodes inside each face and inside itself.
 * A line is its own edge, and a triangle or quadrangle its own face. */
typedef struct fg_topology {
  const char *name;
  int dimension, corners, edges, faces;
  int edge[FG_MOST_EDGES][2];
  int face[FG_MOST_FACES][4];        /* anticlockwise from outside; a triangle ends in FG_NONE */
  double corner[FG_MOST_CORNERS][3]; /* on the reference element */
} fg_topology;

const fg_topology *fg_topology_of(fg_family family);

/* The nodes of a complete element, and of a serendipity one (corners and edges only). */
int fg_complete_nodes(fg_family family, int order);
int fg_serendipity_nodes(fg_family family, int order);

/* The facets (sides of one dimension less) of an element: faces, edges or end points. */
int fg_facet_count(const fg_topology *topology);
/* Writes the facet's corners and returns their number. */
int fg_facet_corners(const fg_topology *topology, int facet, int corners[4]);

/* The nodes of a facet of an element of order 1 or 2, as places among the element's `nodes`, in
 * Gmsh's order for an element of the facet's own family. Returns their number. */
int fg_facet_nodes(fg_family family, int nodes, int facet, fg_family *facet_family, int places[9]);

#endif

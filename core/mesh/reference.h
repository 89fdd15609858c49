/* Where the nodes of an element lie on its reference element. */
#ifndef FG_MESH_REFERENCE_H
#define FG_MESH_REFERENCE_H

#include "mesh/topology.h"

/* Writes the coordinates of the `count` nodes of a complete or serendipity element, in Gmsh's order
 * and on the reference element of fg_topology. The nodes are evenly spaced. */
void fg_reference_nodes(fg_family family, int order, int count, double (*coordinates)[3]);

#endif

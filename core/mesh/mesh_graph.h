/* The graphs of a mesh (Kaveh, Optimal Structural Analysis, 5.6, 5.7.11 and 5.10). */
#ifndef FG_MESH_MESH_GRAPH_H
#define FG_MESH_MESH_GRAPH_H

#include "graph/graph.h"
#include "mesh/mesh.h"

/* In the order of FG_GRAPHS. */
typedef enum fg_graph_kind {
  FG_GRAPH_AUTO,                    /* the clique graph */
  FG_GRAPH_CLIQUE,                  /* vertices: every node */
  FG_GRAPH_SKELETON,                /* every node */
  FG_GRAPH_STAR,                    /* every node, then the main elements */
  FG_GRAPH_WHEEL,                   /* every node, then the main elements */
  FG_GRAPH_PARTIALLY_TRIANGULATED,  /* every node */
  FG_GRAPH_TRIANGULATED,            /* every node */
  FG_GRAPH_ASSOCIATE,               /* the main elements */
  FG_GRAPH_INCIDENCE,               /* the main elements */
  FG_GRAPH_REPRESENTATIVE,          /* some nodes, among them a corner of each main element */
  FG_GRAPH_COMPLETE_REPRESENTATIVE, /* the same nodes */
  FG_GRAPH_K_TOTAL                  /* the elements of the top dimension, then their sides */
} fg_graph_kind;

typedef struct fg_mesh_graph {
  fg_graph graph;
  fg_index node_vertices, element_vertices; /* nodes come first, then elements, then sides */
  fg_index *item;              /* the node or element of each of those vertices; both ascend */
  fg_sparse sides;             /* the corners of each side */
  fg_index root_count, *roots; /* the vertices that its route tree grew from, if it has one */
  fg_pool pool;
} fg_mesh_graph;

/* The caller frees `built` whether or not the call succeeded. O(mesh + edges), for elements of
 * bounded order. */
fg_status fg_mesh_graph_build(const fg_mesh *mesh, fg_graph_kind kind, fg_mesh_graph *built,
                              fg_context *context);
void fg_mesh_graph_free(fg_mesh_graph *built);

/* Where a vertex lies: at its node, or at the centre of its element or side. */
void fg_mesh_graph_position(const fg_mesh *mesh, const fg_mesh_graph *built, fg_index vertex,
                            double xyz[3]);

/* The host of a lower element is the first element of the highest dimension that holds all of its
 * nodes, if that dimension is higher than its own: so a boundary triangle has a tetrahedron for its
 * host. `host` receives one for every element, or FG_NONE. */
fg_status fg_element_hosts(const fg_mesh *mesh, fg_index *host, fg_context *context);

/* Lists the main elements, ascending, and returns their number: those that have no host, but for
 * points in a mesh of more than points. `elements` may be `host` itself. */
fg_index fg_main_elements(const fg_mesh *mesh, const fg_index *host, fg_index *elements);

/* The associate graph of `count` elements: two are joined if they share a facet of the one of lower
 * dimension. Vertex k stands for `elements[k]`. O(mesh + edges). */
fg_status fg_associate_graph(const fg_mesh *mesh, fg_index count, const fg_index *elements,
                             fg_graph *graph, fg_context *context);

/* Fills the graph and the sides of `built`: see fg_mesh_graph_build. */
fg_status fg_k_total_graph(const fg_mesh *mesh, fg_mesh_graph *built, fg_context *context);

#endif

/* A mesh as plain arrays. Nodes and elements are indexed by ascending tag. */
#ifndef FG_MESH_MESH_H
#define FG_MESH_MESH_H

#include "base/text.h"
#include "mesh/topology.h"
#include "sparse/sparse.h"

#include <inttypes.h>

#define FG_TAG "%" PRIu64 /* the printf format of an fg_tag */

/* Elements of one kind on one geometric entity. */
typedef struct fg_mesh_block {
  fg_family family;
  int dimension, order, nodes_each, entity;
} fg_mesh_block;

typedef struct fg_group {
  int dimension, number;
  const char *name; /* empty if it has none */
  fg_index entity_count;
  const int *entities;
} fg_group;

struct fg_mesh {
  fg_index node_count, element_count, block_count, group_count, periodic_count;
  fg_tag *node_tag;
  double (*xyz)[3];
  fg_tag *element_tag;
  fg_index *element_block;
  fg_sparse element_nodes; /* a column for each element: its nodes, in Gmsh's order */
  fg_mesh_block *blocks;
  fg_group *groups;
  fg_index (*periodic)[2]; /* a copy and its master */

  int dimension;      /* the highest of any element */
  fg_index top_count; /* the elements of that dimension, ascending */
  fg_index *top;

  bool is_pattern; /* a matrix: a line for each coupling, and all coordinates zero */
  bool finished;
  fg_index *node_of_tag; /* while adding, if the tags are dense enough; from the lowest tag */
  fg_pool pool;
};

static inline const fg_mesh_block *fg_element_block(const fg_mesh *mesh, fg_index element) {
  return &mesh->blocks[mesh->element_block[element]];
}

static inline const fg_topology *fg_element_topology(const fg_mesh *mesh, fg_index element) {
  return fg_topology_of(fg_element_block(mesh, element)->family);
}

/* A collapsed element may list a node twice. */
static inline const fg_index *fg_element_nodes(const fg_mesh *mesh, fg_index element) {
  return mesh->element_nodes.index + mesh->element_nodes.start[element];
}

static inline int fg_element_size(const fg_mesh *mesh, fg_index element) {
  return fg_sparse_length(&mesh->element_nodes, element);
}

/* The mean of the element's corners. */
void fg_element_centre(const fg_mesh *mesh, fg_index element, double centre[3]);

/* The column of `nodes` for each of `count` chosen elements. */
fg_status fg_mesh_incidence(const fg_mesh *mesh, fg_index count, const fg_index *elements,
                            fg_sparse *nodes, fg_context *context);

/* Fails for a matrix. `method` names what needs a real mesh. */
fg_status fg_mesh_require_geometry(const fg_mesh *mesh, const char *method, fg_context *context);

#endif

/* A mesh as plain arrays. Nodes and elements are indexed by ascending tag. */
#ifndef FG_MESH_MESH_H
#define FG_MESH_MESH_H

#include "base/text.h"
#include "mesh/geometry.h"
#include "mesh/topology.h"
#include "sparse/sparse.h"

#include <inttypes.h>

#define FG_TAG "%" PRIu64 /* the printf format of an fg_tag */

typedef enum fg_space { FG_NODES, FG_ELEMENTS, FG_SPACES } fg_space; /* the two spaces of tags */

/* The section of implied elements: the points of a file's node sets and the faces of its surfaces,
 * which give groups their members but are no elements of the file. They have the highest tags. */
enum { FG_IMPLIED = (1 << 22) - 1 };

/* Elements of one kind on one geometric entity. */
typedef struct fg_mesh_block {
  fg_family family;
  int dimension, order, nodes_each, entity;
  int section; /* a numbering keeps sections in order, as a file that lists them apart demands */
} fg_mesh_block;

typedef struct fg_group {
  int dimension, number;
  const char *name; /* empty if it has none */
  fg_index entity_count;
  const int *entities;
} fg_group;

/* Values on some nodes or elements. The steps of one view are fields of one name, in order. */
typedef struct fg_field {
  const char *name;
  fg_space space;
  int components;
  double time;
  fg_index count;
  fg_index *index; /* the node or element of each row */
  double *values;  /* `count` rows of `components` */
  /* What only MSH says of it, if it came from there or from Gmsh. */
  int step;           /* from 1 */
  int part;           /* from 1, if a step comes in parts */
  const char *scheme; /* of its interpolation */
  fg_offset *start; /* where each row starts, if it has `components` for each node of an element */
} fg_field;

/* Where a row starts among the values. */
static inline fg_offset fg_field_row(const fg_field *field, fg_index row) {
  return field->start ? field->start[row] : (fg_offset)row * field->components;
}

struct fg_mesh {
  fg_index node_count, element_count, block_count, group_count, periodic_count;
  fg_index implied_count, field_count; /* implied elements are among `element_count` */
  fg_tag *node_tag;
  double (*xyz)[3];
  fg_tag *element_tag;
  fg_index *element_block;
  fg_sparse element_nodes; /* a column for each element: its nodes, in Gmsh's order */
  fg_mesh_block *blocks;
  fg_group *groups;
  fg_index (*periodic)[2]; /* a copy and its master */
  fg_sparse couplings;     /* a column for each constraint or spring: the nodes that it couples */
  fg_field *fields;
  fg_index *part; /* from 0, for each element; or NULL */
  fg_geometry geometry;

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

/* The node or element with this tag, or FG_NONE. Elements are found only in a finished mesh. */
fg_index fg_mesh_find(const fg_mesh *mesh, fg_space space, fg_tag tag);

static inline fg_index fg_mesh_count(const fg_mesh *mesh, fg_space space) {
  return space == FG_NODES ? mesh->node_count : mesh->element_count;
}

static inline const fg_tag *fg_mesh_tags(const fg_mesh *mesh, fg_space space) {
  return space == FG_NODES ? mesh->node_tag : mesh->element_tag;
}

/* Joins the nodes that share an element or a coupling: the pattern of a solver's matrix. */
fg_status fg_mesh_clique_graph(const fg_mesh *mesh, fg_sparse *graph, fg_context *context);

/* A copy in which node and element `order[k]` have the tag k + 1. With a NULL order they keep their
 * tags. It borrows from the mesh what holds no index, so the caller destroys it first. O(mesh). */
fg_status fg_mesh_renumbered(const fg_mesh *mesh, const fg_index *node_order,
                             const fg_index *element_order, fg_mesh **copy, fg_context *context);

/* As `fg_mesh_add_entity`, with all that an entity can say. */
fg_status fg_mesh_enter_entity(fg_mesh *mesh, fg_entity entity, size_t node_count,
                               const fg_tag *nodes, fg_context *context);
/* As `fg_mesh_add_field`, with all that a field can say. `field.count` rows go by `tags`. */
fg_status fg_mesh_enter_field(fg_mesh *mesh, fg_field field, const fg_tag *tags,
                              fg_context *context);

/* The highest tag of an entity of each dimension, or 0. */
void fg_mesh_highest_entities(const fg_mesh *mesh, int highest[4]);
/* If the mesh is one file of a split mesh, the part that it is, from 1; or else 0. */
fg_index fg_mesh_piece(const fg_mesh *mesh);

/* The last step of the field called `name`, in any case. `what` names the option in the message. */
fg_status fg_find_field(const fg_mesh *mesh, fg_span name, const char *what, const fg_field **field,
                        fg_context *context);
/* Writes a row for every node or element, with NaN where the field has none. */
void fg_spread_field(const fg_mesh *mesh, const fg_field *field, double *values);

/* The mean of the element's corners. */
void fg_element_centre(const fg_mesh *mesh, fg_index element, double centre[3]);

/* The column of `nodes` for each of `count` chosen elements. */
fg_status fg_mesh_incidence(const fg_mesh *mesh, fg_index count, const fg_index *elements,
                            fg_sparse *nodes, fg_context *context);

/* Each fails unless the mesh can still take elements, or is finished. */
fg_status fg_mesh_require_open(const fg_mesh *mesh, fg_context *context);
fg_status fg_mesh_require_finished(const fg_mesh *mesh, fg_context *context);
/* Fails for a matrix. `method` names what needs a real mesh. */
fg_status fg_mesh_require_geometry(const fg_mesh *mesh, const char *method, fg_context *context);

#endif

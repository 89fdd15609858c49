/* Makes a mesh of what a scan finds, in any order. While a file is being copied, or after a
 * failure, these calls do nothing. Tags are from 0 to FG_HIGHEST_TAG, as `fg_scan_tag` gives them.
 */
#ifndef FG_FORMATS_BUILDER_H
#define FG_FORMATS_BUILDER_H

#include "base/map.h"
#include "formats/scanner.h"

void fg_build_node(fg_scanner *in, fg_tag tag, const double xyz[3]);
/* `nodes` are in the format's order. `entity` may be any label, such as a property's number.
 * `section` is that of fg_mesh_block: 0, unless the file's layout limits the order of elements. */
void fg_build_element(fg_scanner *in, const fg_element_type *type, fg_tag tag, const fg_tag *nodes,
                      int entity, int section);
/* A node or an element that needs a number, but is no part of the mesh. It may be repeated. */
void fg_build_other(fg_scanner *in, fg_space space, fg_tag tag);
/* Nodes that a spring or a constraint couples. Of very many, the first is coupled to each other. */
void fg_build_coupling(fg_scanner *in, fg_index count, const fg_tag *nodes);
void fg_build_periodic(fg_scanner *in, fg_tag copy, fg_tag master);

/* Finds or adds the group with this number, or for 0 with this name in any case, and returns its
 * handle. A name that comes later replaces an empty one. With a `dimension` of FG_NONE the mesh
 * gets a group for each dimension that the members have. A member that is not in the mesh is passed
 * over.
 */
fg_index fg_build_group(fg_scanner *in, int dimension, int number, fg_span name);
/* All the elements with this entity, of the group's dimension. */
void fg_build_entity_member(fg_scanner *in, fg_index group, int entity);
/* One element; or one node, which becomes an implied point. */
void fg_build_member(fg_scanner *in, fg_index group, fg_space space, fg_tag tag);
/* A facet of an element of order 1 or 2, which becomes an implied element. `facet` gives its number
 * in fg_topology for each family; FG_NONE is the element itself, as for a shell. */
void fg_build_facet_member(fg_scanner *in, fg_index group, fg_tag element,
                           const signed char facet[FG_HEXAHEDRON + 1]);

/* Begins a step of a field, and gives it the next row. */
void fg_build_field(fg_scanner *in, fg_span name, fg_space space, int components, double time);
void fg_build_row(fg_scanner *in, fg_tag tag, const double *values);

/* ---- For document.c ---- */

/* What was wrong with the node or element that came at some position. */
typedef struct fg_fault {
  fg_space space;
  fg_index position;
  char cause[128]; /* empty if nothing was */
} fg_fault;

/* A growing array. */
typedef struct fg_list {
  void *items;
  fg_offset count, room;
} fg_list;

typedef struct fg_built_group {
  int dimension, number;
  const char *name;
} fg_built_group;

typedef struct fg_member {
  fg_index group, tag; /* the tag of a node, an element or an entity */
  enum { FG_OF_NODE, FG_OF_ELEMENT, FG_OF_ENTITY, FG_OF_FACET } kind;
  signed char facet[FG_HEXAHEDRON + 1];
} fg_member;

typedef struct fg_built_field {
  fg_field field; /* without its arrays */
  fg_list tags, values;
} fg_built_field;

/* Starts zeroed. Given a fault, it fails at that place. */
typedef struct fg_builder {
  fg_list node_tags, xyz;                              /* of fg_tag, and of double[3] */
  fg_list element_tags, element_blocks, element_nodes; /* of fg_tag, fg_index and fg_index */
  fg_list blocks, groups, members, fields;             /* of the types above */
  fg_list others[FG_SPACES], periodic, couplings; /* of fg_tag; a coupling starts with its count */
  fg_map block_of_key, group_of_key;
  fg_fault fault;
  fg_pool pool;
  fg_pool
      element_pools[2]; /* of the elements' lists, and of their nodes: the mesh takes them over */
} fg_builder;

/* Gives the document its mesh and its others. O(mesh + members). */
fg_status fg_builder_finish(fg_builder *builder, fg_document *document, fg_context *context);
void fg_builder_free(fg_builder *builder);

/* Room for `count` more items at the end of a list, or NULL. */
static inline void *fg_list_extend(fg_list *list, fg_pool *pool, fg_offset count, size_t size) {
  if (list->count + count >= list->room) {
    const fg_offset room = 2 * list->room + count + 1;
    if (!fg_reserve(pool, &list->items, room, size)) return NULL;
    list->room = room;
  }
  list->count += count;
  return (char *)list->items + (size_t)(list->count - count) * size;
}

/* Adds an element whose nodes, in Gmsh's order, are left to fill. NULL if out of memory. */
fg_index *fg_builder_add(fg_builder *builder, fg_mesh_block block, fg_tag tag);
/* The same for many, whose tags are left to fill too. */
fg_index *fg_builder_add_many(fg_builder *builder, fg_mesh_block block, fg_index count,
                              fg_tag **tags);
/* The position of such a block in `blocks`, where it is added if it is new. */
fg_index fg_builder_block(fg_builder *builder, fg_mesh_block block);

/* The step of finishing that gives a mesh of nodes its groups (builder_groups.c). It adds the
 * implied elements, and gives each set of elements that are in the same groups an entity of its
 * own. */
fg_status fg_builder_make_groups(fg_builder *builder, fg_mesh *mesh, fg_tag highest_element,
                                 fg_context *context);

#endif

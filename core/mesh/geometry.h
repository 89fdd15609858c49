/* What Gmsh knows of a mesh besides its nodes, elements and groups. No method reads it: it is
 * carried from a model or an MSH file to an MSH file. All of it may be missing. */
#ifndef FG_MESH_GEOMETRY_H
#define FG_MESH_GEOMETRY_H

#include "base/context.h"

enum { FG_MOST_PARTS = 1 << 20 };

typedef struct fg_labels {
  fg_index count;
  const int *items;
} fg_labels;

/* A point, curve, surface or volume. In a partitioned mesh, a piece is what some parts hold of a
 * `parent`, and an interface is a piece of a lower dimension than its parent. */
typedef struct fg_entity {
  int dimension, tag;
  bool has_box;
  double box[6];    /* the lowest corner, and the highest */
  fg_labels bounds; /* signed entities */
  fg_labels groups; /* by their numbers, which are negative where it counts as reversed */
  fg_labels parts;  /* from 1; none unless it is a piece, or holds a part's ghost cells */
  int parent_dimension, parent;
  bool is_ghost;
} fg_entity;

static inline bool fg_is_interface(const fg_entity *entity) {
  return entity->parts.count > 0 && entity->parent_dimension > entity->dimension;
}

static inline uint64_t fg_entity_key(int dimension, int tag) {
  return (uint64_t)dimension << 32 | (uint32_t)tag;
}

/* The periodic pairs from the end of the link before, up to `end`. */
typedef struct fg_link {
  int dimension, entity, master;
  fg_index end;
  bool has_transform;
  double transform[16];
} fg_link;

typedef struct fg_geometry {
  fg_index entity_count, link_count, empty_group_count, nodal_field_count;
  fg_entity *entities;
  fg_index *node_entity;   /* of each node, or FG_NONE */
  double (*parameters)[2]; /* of each node on its curve or surface, or NaN */
  fg_link *links;
  struct fg_group *empty_groups; /* which have only a name */
  struct fg_field *nodal_fields; /* with values at each node of each element */
  const char *notes;             /* whole sections of MSH that hold no tags */
  fg_index parts;
  bool has_ghosts;
} fg_geometry;

#endif

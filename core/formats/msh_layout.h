/* What a new MSH file says besides nodes and elements, worked out from what the mesh knows. */
#ifndef FG_FORMATS_MSH_LAYOUT_H
#define FG_FORMATS_MSH_LAYOUT_H

#include "formats/msh.h"

typedef struct fg_msh_layout {
  const fg_output *output;
  int version;
  fg_index entity_count, group_count, link_count;
  fg_entity *entities; /* the mesh's, and then any that are missing; each with its box and groups */
  fg_index *block_entity;
  fg_group *groups; /* under their numbers and names in the file */
  fg_link *links;
  bool has_pieces, has_part_labels; /* with neither, any parts are a view */
  fg_index *ghost_entity;           /* of each part, or FG_NONE; NULL if there are none */
  fg_sparse ghosts;  /* a column for each element: the parts, from 0, that hold it as a ghost */
  fg_sparse members; /* of a split mesh: a column for each part, with its elements */

  /* For the file that is being written. */
  fg_index part;              /* from 1, or 0 for the whole mesh */
  fg_index count[FG_SPACES];  /* what it lists, */
  fg_index *items[FG_SPACES]; /* in order */
  bool *kept[FG_SPACES];
  fg_index *node_entity;

  fg_map entity_of_key;
  fg_pool pool;
} fg_msh_layout;

/* The caller frees the layout whether or not the call succeeded. It must not move. O(mesh). */
fg_status fg_msh_layout_create(const fg_output *output, bool is_split, fg_msh_layout *layout,
                               fg_context *context);
void fg_msh_layout_free(fg_msh_layout *layout);

/* Turns to the file of a part, from 1, or with 0 to that of the whole mesh. */
fg_status fg_msh_select(fg_msh_layout *layout, fg_index part, fg_context *context);
/* Whether the present file has this entity. */
bool fg_msh_has_entity(const fg_msh_layout *layout, const fg_entity *entity);

/* The position of the entity that the present file gives an element. */
static inline fg_index fg_msh_entity_of(const fg_msh_layout *layout, fg_index element) {
  const fg_index entity = layout->block_entity[layout->output->mesh->element_block[element]];
  return layout->part && layout->ghost_entity &&
                 !fg_msh_has_entity(layout, &layout->entities[entity])
             ? layout->ghost_entity[layout->part - 1]
             : entity;
}

/* msh_write.c */
fg_status fg_msh_put_file(fg_msh_layout *layout, fg_index part, fg_sink *sink, fg_context *context);
fg_status fg_msh_write(const fg_output *output, fg_sink *out, fg_context *context);
/* msh_write_lists.c */
void fg_msh_put_nodes(const fg_msh_layout *layout, fg_msh_sink out, const fg_context *context);
void fg_msh_put_elements(fg_msh_layout *layout, fg_msh_sink out, const fg_context *context);

#endif

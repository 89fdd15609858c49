#include "formats/msh_layout.h"

#include "base/arrays.h"
#include "formats/groups.h"
#include "formats/pieces.h"

#include <math.h>
#include <stdlib.h>

/* ---- Entities ---- */

static fg_index enter_entity(fg_msh_layout *layout, fg_entity entity) {
  const fg_index count = layout->entity_count;
  if (!fg_reserve(&layout->pool, &layout->entities, count + 1, sizeof entity)) return FG_NONE;
  const fg_index found =
      fg_map_enter(&layout->entity_of_key, fg_entity_key(entity.dimension, entity.tag), count);
  if (found == count) layout->entities[layout->entity_count++] = entity;
  return found;
}

static fg_index enter_tag(fg_msh_layout *layout, int dimension, int tag) {
  return enter_entity(layout, (fg_entity){.dimension = dimension, .tag = tag});
}

static fg_entity *find_entity(const fg_msh_layout *layout, int dimension, int tag) {
  const fg_index found = fg_map_find(&layout->entity_of_key, fg_entity_key(dimension, tag));
  return found == FG_NONE ? NULL : &layout->entities[found];
}

static fg_entity *parent_of(const fg_msh_layout *layout, const fg_entity *entity) {
  return entity->parts.count > 0 && !entity->is_ghost
             ? find_entity(layout, entity->parent_dimension, entity->parent)
             : NULL;
}

/* An entity with the lowest tag that is free. */
static fg_entity unused_entity(const fg_msh_layout *layout, int dimension, int *last) {
  do ++*last;
  while (find_entity(layout, dimension, *last));
  return (fg_entity){.dimension = dimension, .tag = *last};
}

/* Pairs that no link has claimed get one, between two entities that hold nothing. */
static void list_links(fg_msh_layout *layout) {
  const fg_mesh *mesh = layout->output->mesh;
  const fg_index count = layout->link_count = mesh->geometry.link_count;
  fg_link *links = layout->links = fg_take(&layout->pool, count + 1, sizeof *links);
  for (fg_index k = 0; links && k < count; k++) {
    links[k] = mesh->geometry.links[k];
    enter_tag(layout, links[k].dimension, links[k].entity);
    enter_tag(layout, links[k].dimension, links[k].master);
  }
  if (!links || (count ? links[count - 1].end : 0) == mesh->periodic_count) return;
  fg_link *rest = &links[layout->link_count++];
  *rest = (fg_link){.dimension = FG_MAX(mesh->dimension - 1, 0), .end = mesh->periodic_count};
  enter_entity(layout, unused_entity(layout, rest->dimension, &rest->entity));
  enter_entity(layout, unused_entity(layout, rest->dimension, &rest->master));
}

static fg_status list_entities(fg_msh_layout *layout, fg_context *context) {
  const fg_mesh *mesh = layout->output->mesh;
  const fg_geometry *geometry = &mesh->geometry;
  for (fg_index k = 0; k < geometry->entity_count; k++)
    if (enter_entity(layout, geometry->entities[k]) != k && !layout->pool.failed)
      return fg_fail(context, FG_BAD_INPUT, "two entities of dimension %d have the tag %d",
                     geometry->entities[k].dimension, geometry->entities[k].tag);
  for (fg_index k = 0; k < geometry->entity_count; k++) {
    const fg_entity *entity = &geometry->entities[k];
    if (entity->parts.count > 0 && !entity->is_ghost && entity->parent_dimension >= 0 &&
        entity->parent_dimension <= 3)
      enter_tag(layout, entity->parent_dimension, entity->parent);
  }
  layout->block_entity = fg_take(&layout->pool, mesh->block_count, sizeof(fg_index));
  for (fg_index k = 0; layout->block_entity && k < mesh->block_count; k++)
    layout->block_entity[k] = enter_tag(layout, mesh->blocks[k].dimension, mesh->blocks[k].entity);
  if (layout->entity_count == 0)
    enter_tag(layout, 1, 1); /* for the nodes of a graph with no edge */
  list_links(layout);
  return fg_pool_check(&layout->pool, context);
}

/* Gmsh passes over the elements of an entity whose tag is negative. */
static void make_tags_legal(fg_msh_layout *layout) {
  int last[4] = {0};
  for (fg_entity *entity = layout->entities; entity < layout->entities + layout->entity_count;
       entity++)
    if (entity->tag < 0)
      entity->tag = unused_entity(layout, entity->dimension, &last[entity->dimension]).tag;
  for (fg_entity *entity = layout->entities; entity < layout->entities + layout->entity_count;
       entity++)
    if (entity->parent < 0 && parent_of(layout, entity))
      entity->parent = parent_of(layout, entity)->tag;
}

static void widen(double box[6], const double lowest[3], const double highest[3]) {
  for (int axis = 0; axis < 3; axis++) {
    box[axis] = FG_MIN(box[axis], lowest[axis]);
    box[3 + axis] = FG_MAX(box[3 + axis], highest[axis]);
  }
}

static void find_boxes(fg_msh_layout *layout) {
  const fg_mesh *mesh = layout->output->mesh;
  fg_entity *const first = layout->entities, *const end = first + layout->entity_count;
  for (fg_entity *entity = first; entity < end; entity++)
    for (int k = 0; !entity->has_box && k < 6; k++) entity->box[k] = k < 3 ? INFINITY : -INFINITY;
  for (fg_index element = 0; element < mesh->element_count; element++) {
    fg_entity *entity = first + layout->block_entity[mesh->element_block[element]];
    if (entity->has_box) continue;
    FG_EACH_ROW(node, &mesh->element_nodes, element) {
      widen(entity->box, mesh->xyz[*node], mesh->xyz[*node]);
      if (entity->dimension == 0) entity->has_box = true; /* a point has one place */
    }
  }
  for (fg_entity *entity = first; entity < end; entity++) {
    fg_entity *parent = parent_of(layout, entity);
    if (parent && !parent->has_box) widen(parent->box, entity->box, entity->box + 3);
  }
  for (fg_entity *entity = first; entity < end; entity++)
    if (entity->box[0] > entity->box[3]) memset(entity->box, 0, sizeof entity->box);
}

/* ---- Groups ---- */

static const fg_group *group_at(const fg_mesh *mesh, fg_index position) {
  return position < mesh->group_count ? &mesh->groups[position]
                                      : &mesh->geometry.empty_groups[position - mesh->group_count];
}

/* Some solvers know a group by its number alone, and OpenFOAM makes a word of its name. */
static void name_groups(fg_msh_layout *layout, fg_map *group_of_key) {
  const fg_output *output = layout->output;
  const fg_mesh *mesh = output->mesh;
  const bool by_number =
      output->target == FG_OPENFOAM || output->target == FG_GETFEM || output->target == FG_GETDP;
  fg_namer namer = {.longest = 127,
                    .also_legal = "-.:",
                    .starts_with_letter = true,
                    .warnings = output->warnings};
  fg_map owner = {.pool = &layout->pool};
  int unused = 0;
  layout->group_count = mesh->group_count + mesh->geometry.empty_group_count;
  fg_group *groups = layout->groups = fg_take(&layout->pool, layout->group_count, sizeof *groups);
  for (int dimension = 3; groups && dimension >= 0; dimension--)
    for (fg_index k = 0; k < layout->group_count; k++)
      if (group_at(mesh, k)->dimension == dimension)
        fg_map_enter(&owner, (uint32_t)group_at(mesh, k)->number, k);
  for (fg_index k = 0; groups && k < layout->group_count && !layout->pool.failed; k++) {
    const fg_group *old = group_at(mesh, k);
    groups[k] = *old;
    fg_map_enter(group_of_key, fg_entity_key(old->dimension, old->number), k);
    if (output->target == FG_OPENFOAM && *old->name)
      groups[k].name = fg_legal_name(&namer, old->name);
    if (old->number > 0 && (!by_number || fg_map_find(&owner, (uint32_t)old->number) == k))
      continue;
    do groups[k].number = ++unused;
    while (fg_map_find(&owner, (uint32_t)unused) != FG_NONE);
    fg_warn(output->warnings,
            "group %d \"%s\" of dimension %d is group %d in the output, where numbers must be %s",
            old->number, old->name, old->dimension, unused, by_number ? "distinct" : "positive");
  }
  fg_pool_absorb(&layout->pool, &namer.pool);
}

static void add_label(fg_labels *labels, int label, fg_pool *pool) {
  for (fg_index k = 0; k < labels->count; k++)
    if (abs(labels->items[k]) == abs(label)) return;
  if (fg_reserve(pool, (void *)&labels->items, labels->count + 1, sizeof label))
    ((int *)labels->items)[labels->count++] = label;
}

/* Where a solver would take each listing of an element for another element, the group with the
 * fewest entities says most about it. */
static void keep_one_group(fg_msh_layout *layout, fg_entity *entity) {
  const fg_target target = layout->output->target;
  if (entity->groups.count < 2 || layout->version >= 40 ||
      (target != FG_OPENFOAM && target != FG_PETSC && target != FG_FREEFEM))
    return;
  const fg_group *best = NULL;
  const int *label = entity->groups.items;
  for (const fg_group *group = layout->groups; group < layout->groups + layout->group_count;
       group++)
    for (fg_index k = 0; group->dimension == entity->dimension && k < entity->groups.count; k++)
      if (abs(entity->groups.items[k]) == group->number &&
          (!best || group->entity_count < best->entity_count)) {
        best = group;
        label = &entity->groups.items[k];
      }
  entity->groups = (fg_labels){1, label};
  if (best)
    fg_warn(
        layout->output->warnings,
        "this solver takes one group an element: some of group %d \"%s\" lose their other groups",
        best->number, best->name);
}

/* What an entity says of its own groups comes first, for the sake of the signs. */
static void list_groups(fg_msh_layout *layout) {
  fg_pool *pool = &layout->pool;
  fg_map group_of_key = {.pool = pool};
  fg_entity *const first = layout->entities, *const end = first + layout->entity_count;
  name_groups(layout, &group_of_key);
  for (fg_entity *entity = first; entity < end && !pool->failed; entity++) {
    const fg_labels own = fg_is_interface(entity) ? (fg_labels){0} : entity->groups;
    entity->groups = (fg_labels){0};
    for (fg_index k = 0; k < own.count; k++) {
      const fg_index found =
          fg_map_find(&group_of_key, fg_entity_key(entity->dimension, abs(own.items[k])));
      const int number = found == FG_NONE ? abs(own.items[k]) : layout->groups[found].number;
      if (number) add_label(&entity->groups, own.items[k] < 0 ? -number : number, pool);
    }
  }
  for (fg_index k = 0; k < layout->group_count && !pool->failed; k++)
    for (fg_index j = 0; j < layout->groups[k].entity_count; j++) {
      fg_entity *entity =
          find_entity(layout, layout->groups[k].dimension, layout->groups[k].entities[j]);
      if (entity) add_label(&entity->groups, layout->groups[k].number, pool);
    }
  for (fg_entity *entity = first; entity < end && !pool->failed; entity++) {
    const fg_entity *parent = fg_is_interface(entity) ? NULL : parent_of(layout, entity);
    if (parent && entity->groups.count == 0) entity->groups = parent->groups;
    keep_one_group(layout, entity);
  }
}

/* ---- Parts ---- */

static void add_ghost_entities(fg_msh_layout *layout) {
  const fg_output *output = layout->output;
  int *numbers = fg_take(&layout->pool, output->parts, sizeof *numbers), last = 0;
  const fg_index piece = fg_mesh_piece(output->mesh); /* which has only its own ghosts */
  bool has_any = false;
  layout->ghost_entity = fg_take_filled(&layout->pool, output->parts, FG_NONE);
  for (fg_index k = 0; k < layout->entity_count && !layout->pool.failed; k++) {
    const fg_entity *entity = &layout->entities[k];
    if (!entity->is_ghost || *entity->parts.items > output->parts) continue;
    if (!piece || *entity->parts.items == piece) layout->ghost_entity[*entity->parts.items - 1] = k;
    has_any = true;
  }
  for (fg_index part = 0; !has_any && part < output->parts && !layout->pool.failed; part++) {
    fg_entity ghost = unused_entity(layout, output->mesh->dimension, &last);
    numbers[part] = part + 1;
    ghost.parts = (fg_labels){1, &numbers[part]};
    ghost.is_ghost = true;
    layout->ghost_entity[part] = enter_entity(layout, ghost);
  }
}

/* An element of the highest dimension is a ghost of each other part that has one of its nodes. */
static fg_status find_ghosts(fg_msh_layout *layout, fg_context *context) {
  fg_status status = FG_OK;
  const fg_output *output = layout->output;
  const fg_mesh *mesh = output->mesh;
  fg_sparse in_part = {0}, part_nodes = {0}, node_parts = {0}, *ghosts = &layout->ghosts;
  FG_TRY(fg_part_members(output, &in_part, context));
  FG_TRY(fg_sparse_multiply(&mesh->element_nodes, &in_part, &part_nodes, context));
  FG_TRY(fg_sparse_transpose(&part_nodes, &node_parts, context));
  FG_TRY(fg_sparse_multiply(&node_parts, &mesh->element_nodes, ghosts, context));
  fg_offset kept = 0, at = 0;
  for (fg_index element = 0; element < mesh->element_count; element++) {
    const bool is_top = fg_element_block(mesh, element)->dimension == mesh->dimension;
    for (; at < ghosts->start[element + 1]; at++)
      if (is_top && ghosts->index[at] != output->part[element] &&
          (!layout->ghost_entity || layout->ghost_entity[ghosts->index[at]] != FG_NONE))
        ghosts->index[kept++] = ghosts->index[at];
    ghosts->start[element + 1] = kept;
    fg_sort_indices(ghosts->index + ghosts->start[element], kept - ghosts->start[element]);
  }
done:
  fg_sparse_free(&in_part);
  fg_sparse_free(&part_nodes);
  fg_sparse_free(&node_parts);
  return status;
}

static fg_status list_members(fg_msh_layout *layout, fg_context *context) {
  fg_status status = FG_OK;
  const fg_output *output = layout->output;
  const fg_mesh *mesh = output->mesh;
  fg_sparse holders = {0};
  fg_index *parts = fg_take(&layout->pool, 2 * (fg_offset)output->parts, sizeof *parts);
  FG_TRY(fg_pool_check(&layout->pool, context));
  FG_TRY(fg_sparse_create(output->parts, 0, 0, false, &holders, context));
  for (fg_index element = 0; element < mesh->element_count; element++) {
    const fg_labels own = layout->entities[fg_msh_entity_of(layout, element)].parts;
    fg_index count = 0;
    for (; count < FG_MIN(own.count, output->parts); count++) parts[count] = own.items[count] - 1;
    if (count == 0) parts[count++] = output->part[element];
    if (layout->ghost_entity) FG_EACH_ROW(part, &layout->ghosts, element) parts[count++] = *part;
    FG_TRY(fg_sparse_append(&holders, count, parts, NULL, context));
  }
  status = fg_sparse_transpose(&holders, &layout->members, context);
done:
  fg_sparse_free(&holders);
  return status;
}

fg_status fg_msh_layout_create(const fg_output *output, bool is_split, fg_msh_layout *layout,
                               fg_context *context) {
  fg_status status = FG_OK;
  const fg_mesh *mesh = output->mesh;
  *layout = (fg_msh_layout){.output = output,
                            .version = output->version ? output->version : 41,
                            .has_pieces = output->part && fg_mesh_has_pieces(mesh)};
  layout->entity_of_key.pool = &layout->pool;
  layout->has_part_labels = output->part && layout->version == 22 && output->target != FG_GETFEM;
  const bool has_ghosts =
      output->ghosts && !output->target && (layout->has_pieces || layout->has_part_labels);
  FG_TRY(list_entities(layout, context));
  if (has_ghosts && layout->has_pieces) add_ghost_entities(layout);
  layout->node_entity = fg_take(&layout->pool, mesh->node_count, sizeof(fg_index));
  for (fg_space space = FG_NODES; space < FG_SPACES; space++) {
    layout->items[space] = fg_take(&layout->pool, fg_mesh_count(mesh, space), sizeof(fg_index));
    layout->kept[space] = fg_take_zeroed(&layout->pool, fg_mesh_count(mesh, space), sizeof(bool));
  }
  if (!layout->pool.failed) list_groups(layout);
  FG_TRY(fg_pool_check(&layout->pool, context));
  if (layout->version >= 40) find_boxes(layout);
  make_tags_legal(layout);
  if (has_ghosts) FG_TRY(find_ghosts(layout, context));
  if (is_split) FG_TRY(list_members(layout, context));
done:
  return status;
}

void fg_msh_layout_free(fg_msh_layout *layout) {
  fg_sparse_free(&layout->ghosts);
  fg_sparse_free(&layout->members);
  fg_pool_free(&layout->pool);
}

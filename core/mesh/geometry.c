#include "mesh/mesh.h"

#include <string.h>

static fg_status check_dimension(int dimension, int entity, fg_context *context) {
  if (dimension >= 0 && dimension <= 3) return FG_OK;
  return fg_fail(context, FG_BAD_INPUT, "entity %d has dimension %d", entity, dimension);
}

static void keep(fg_pool *pool, fg_labels *labels) {
  if (labels->count > 0)
    labels->items = fg_take_copy(pool, labels->items, labels->count, sizeof(int));
}

fg_status fg_mesh_enter_entity(fg_mesh *mesh, fg_entity entity, size_t node_count,
                               const fg_tag *nodes, fg_context *context) {
  fg_geometry *geometry = &mesh->geometry;
  keep(&mesh->pool, &entity.bounds);
  keep(&mesh->pool, &entity.groups);
  keep(&mesh->pool, &entity.parts);
  if (node_count > 0 && !geometry->node_entity)
    geometry->node_entity = fg_take_filled(&mesh->pool, mesh->node_count, FG_NONE);
  fg_reserve(&mesh->pool, &geometry->entities, geometry->entity_count + 1, sizeof entity);
  if (mesh->pool.failed) return fg_no_memory(context);
  for (size_t k = 0; k < node_count; k++) {
    const fg_index node = fg_mesh_find(mesh, FG_NODES, nodes[k]);
    if (node != FG_NONE) geometry->node_entity[node] = geometry->entity_count;
  }
  geometry->entities[geometry->entity_count++] = entity;
  return FG_OK;
}

fg_status fg_mesh_add_entity(fg_mesh *mesh, int dimension, int entity, const double box[6],
                             size_t bound_count, const int *bounds, size_t node_count,
                             const fg_tag *nodes, fg_context *context) {
  fg_status status = FG_OK;
  FG_TRY(fg_mesh_require_open(mesh, context));
  FG_TRY(check_dimension(dimension, entity, context));
  if (bound_count >= INT32_MAX)
    FG_TRY(fg_fail(context, FG_BAD_INPUT, "entity %d has too many bounds", entity));
  fg_entity made = {.dimension = dimension,
                    .tag = entity,
                    .has_box = box != NULL,
                    .bounds = {(fg_index)bound_count, bounds}};
  if (box) memcpy(made.box, box, sizeof made.box);
  status = fg_mesh_enter_entity(mesh, made, node_count, nodes, context);
done:
  return status;
}

fg_status fg_mesh_add_link(fg_mesh *mesh, int dimension, int entity, int master,
                           const double *transform, fg_context *context) {
  fg_status status = FG_OK;
  FG_TRY(fg_mesh_require_open(mesh, context));
  FG_TRY(check_dimension(dimension, entity, context));
  fg_geometry *geometry = &mesh->geometry;
  fg_link link = {dimension, entity, master, mesh->periodic_count, transform != NULL, {0}};
  if (transform) memcpy(link.transform, transform, sizeof link.transform);
  if (fg_reserve(&mesh->pool, &geometry->links, geometry->link_count + 1, sizeof link))
    geometry->links[geometry->link_count++] = link;
  status = fg_pool_check(&mesh->pool, context);
done:
  return status;
}

/* An element that is given no part goes with its first node. */
fg_status fg_mesh_add_parts(fg_mesh *mesh, size_t count, const fg_tag *tags, const fg_index *parts,
                            fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  FG_TRY(fg_mesh_require_finished(mesh, context));
  for (size_t k = 0; k < count; k++)
    if (parts[k] < 0 || parts[k] >= FG_MOST_PARTS)
      FG_TRY(fg_fail(context, FG_BAD_INPUT,
                     "the part of element " FG_TAG " lies outside the limit of %d parts", tags[k],
                     FG_MOST_PARTS));
  if (count == 0) goto done;
  fg_index *node_part = fg_take_zeroed(&pool, mesh->node_count, sizeof *node_part);
  fg_index *part = fg_take_filled(&mesh->pool, mesh->element_count, FG_NONE);
  if (!node_part || !part) FG_TRY(fg_no_memory(context));
  for (size_t k = 0; k < count; k++) {
    const fg_index element = fg_mesh_find(mesh, FG_ELEMENTS, tags[k]);
    if (element == FG_NONE) continue;
    part[element] = parts[k];
    mesh->geometry.parts = FG_MAX(mesh->geometry.parts, parts[k] + 1);
    FG_EACH_ROW(node, &mesh->element_nodes, element) node_part[*node] = parts[k];
  }
  for (fg_index element = 0; element < mesh->element_count; element++)
    if (part[element] == FG_NONE) part[element] = node_part[*fg_element_nodes(mesh, element)];
  mesh->geometry.parts = FG_MAX(mesh->geometry.parts, 1);
  mesh->part = part;
done:
  fg_pool_free(&pool);
  return status;
}

/* Only the file of one part has elements on a ghost entity. Its entities may be those of all. */
fg_index fg_mesh_piece(const fg_mesh *mesh) {
  const fg_geometry *geometry = &mesh->geometry;
  if (!mesh->part || geometry->parts < 2) return 0;
  for (fg_index k = 0; k < geometry->entity_count; k++) {
    const fg_entity *entity = &geometry->entities[k];
    for (fg_index j = 0; entity->is_ghost && j < mesh->block_count; j++)
      if (mesh->blocks[j].entity == entity->tag && mesh->blocks[j].dimension == entity->dimension)
        return *entity->parts.items;
  }
  for (fg_index k = 0; k < mesh->top_count; k++)
    if (mesh->part[mesh->top[k]] != mesh->part[*mesh->top]) return 0;
  return mesh->part[*mesh->top] + 1;
}

void fg_mesh_highest_entities(const fg_mesh *mesh, int highest[4]) {
  const fg_geometry *geometry = &mesh->geometry;
  memset(highest, 0, 4 * sizeof *highest);
  for (fg_index k = 0; k < mesh->block_count; k++) {
    int *most = &highest[mesh->blocks[k].dimension];
    *most = FG_MAX(*most, mesh->blocks[k].entity);
  }
  for (fg_index k = 0; k < geometry->entity_count; k++) {
    int *most = &highest[geometry->entities[k].dimension];
    *most = FG_MAX(*most, geometry->entities[k].tag);
  }
  for (fg_index k = 0; k < geometry->link_count; k++) {
    const fg_link *link = &geometry->links[k];
    highest[link->dimension] = FG_MAX(highest[link->dimension], FG_MAX(link->entity, link->master));
  }
}

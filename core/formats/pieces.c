#include "formats/pieces.h"

#include "base/arrays.h"
#include "base/map.h"
#include "mesh/sides.h"

#include <string.h>

bool fg_mesh_has_pieces(const fg_mesh *mesh) {
  for (fg_index k = 0; k < mesh->geometry.entity_count; k++)
    if (mesh->geometry.entities[k].parts.count > 0) return true;
  return false;
}

/* ---- Joining ---- */

static const fg_entity *find_piece(const fg_mesh *mesh, const fg_map *pieces, int dimension,
                                   int tag) {
  const fg_index found = fg_map_find(pieces, fg_entity_key(dimension, tag));
  return found == FG_NONE ? NULL : &mesh->geometry.entities[found];
}

static void drop_rows(fg_field *fields, fg_index count, const fg_index *rank, fg_pool *pool) {
  for (fg_field *field = fields; field != fields + count; field++) {
    const fg_field old = *field;
    if (old.space != FG_ELEMENTS) continue;
    field->count = 0;
    field->values = fg_take(pool, fg_field_row(&old, old.count), sizeof(double));
    if (old.start) field->start = fg_take_zeroed(pool, old.count + 1, sizeof(fg_offset));
    for (fg_index row = 0; row < old.count && !pool->failed; row++) {
      const fg_offset from = fg_field_row(&old, row), to = fg_field_row(field, field->count);
      const fg_offset length = fg_field_row(&old, row + 1) - from;
      if (rank[old.index[row]] == FG_NONE) continue;
      memcpy(field->values + to, old.values + from, (size_t)length * sizeof(double));
      field->index[field->count++] = rank[old.index[row]];
      if (old.start) field->start[field->count] = to + length;
    }
  }
}

/* Keeps the elements whose blocks have a rank. */
static void drop_elements(fg_mesh *mesh, const fg_index *block_rank, fg_index *rank) {
  fg_sparse *nodes = &mesh->element_nodes;
  fg_index kept = 0;
  for (fg_index k = 0; k < mesh->element_count; k++) {
    const fg_index block = block_rank[mesh->element_block[k]], size = fg_element_size(mesh, k);
    rank[k] = block == FG_NONE ? FG_NONE : kept;
    if (block == FG_NONE) continue;
    memmove(nodes->index + nodes->start[kept], fg_element_nodes(mesh, k), size * sizeof(fg_index));
    nodes->start[kept + 1] = nodes->start[kept] + size;
    mesh->element_tag[kept] = mesh->element_tag[k];
    if (mesh->part) mesh->part[kept] = mesh->part[k];
    mesh->element_block[kept++] = block;
  }
  for (fg_index k = 0; k < mesh->top_count; k++) mesh->top[k] = rank[mesh->top[k]];
  mesh->element_count = nodes->columns = kept;
  drop_rows(mesh->fields, mesh->field_count, rank, &mesh->pool);
  drop_rows(mesh->geometry.nodal_fields, mesh->geometry.nodal_field_count, rank, &mesh->pool);
}

static void join_groups(fg_mesh *mesh, const fg_map *pieces, fg_pool *scratch) {
  mesh->groups = fg_take_copy(&mesh->pool, mesh->groups, mesh->group_count, sizeof(fg_group));
  for (fg_index k = 0; k < mesh->group_count && !mesh->pool.failed; k++) {
    fg_group *group = &mesh->groups[k];
    fg_map seen = {.pool = scratch};
    int *entities = fg_take(&mesh->pool, group->entity_count, sizeof *entities), count = 0;
    for (fg_index j = 0; entities && j < group->entity_count; j++) {
      const fg_entity *piece = find_piece(mesh, pieces, group->dimension, group->entities[j]);
      entities[count] = piece ? piece->parent : group->entities[j];
      count += fg_map_enter(&seen, (uint32_t)entities[count], j) == j;
    }
    group->entities = entities;
    group->entity_count = count;
  }
}

/* An interface of the highest dimension stays: then the file has nothing else. */
fg_status fg_join_pieces(fg_mesh *mesh, fg_context *context) {
  fg_pool pool = {0};
  fg_geometry *geometry = &mesh->geometry;
  fg_map pieces = {.pool = &pool};
  fg_index *block_rank = fg_take(&pool, mesh->block_count, sizeof *block_rank);
  fg_index *rank = fg_take(&pool, mesh->element_count, sizeof *rank), whole_count = 0, kept = 0;
  fg_entity *wholes = fg_take(&mesh->pool, geometry->entity_count, sizeof *wholes);
  fg_mesh_block *blocks = fg_take(&mesh->pool, mesh->block_count, sizeof *blocks);
  for (fg_index k = 0; wholes && k < geometry->entity_count; k++) {
    const fg_entity *entity = &geometry->entities[k];
    if (entity->parts.count == 0) wholes[whole_count++] = *entity;
    if (entity->parts.count > 0 && entity->parent != 0)
      fg_map_enter(&pieces, fg_entity_key(entity->dimension, entity->tag), k);
  }
  if (!pool.failed && !mesh->pool.failed) {
    for (fg_index k = 0; k < mesh->block_count; k++) {
      fg_mesh_block *block = &blocks[kept];
      *block = mesh->blocks[k];
      const fg_entity *piece = find_piece(mesh, &pieces, block->dimension, block->entity);
      if (piece) block->entity = piece->parent;
      block_rank[k] =
          piece && fg_is_interface(piece) && block->dimension < mesh->dimension ? FG_NONE : kept++;
    }
    drop_elements(mesh, block_rank, rank);
    join_groups(mesh, &pieces, &pool);
    mesh->blocks = blocks;
    mesh->block_count = kept;
    geometry->entities = wholes;
    geometry->entity_count = whole_count;
    geometry->node_entity = NULL;
    geometry->parameters = NULL;
  }
  const bool failed = pool.failed || mesh->pool.failed;
  fg_pool_free(&pool);
  return failed ? fg_no_memory(context) : FG_OK;
}

/* ---- Cutting ---- */

enum { SHARED = -2 }; /* the part of a node that lies in several */

typedef struct cutting {
  fg_mesh *mesh;
  int highest[4];        /* tag of an entity of each dimension */
  fg_index *block_piece; /* the position of each block's entity */
  fg_index *node_part;
  fg_map piece_of_key, block_of_key;
  fg_pool pool;
} cutting;

static bool are_equal(fg_labels a, fg_labels b) {
  return a.count == b.count && memcmp(a.items, b.items, (size_t)a.count * sizeof(int)) == 0;
}

/* The position of the entity that has this dimension, parent and parts. */
static fg_index enter_piece(cutting *c, fg_entity wanted, fg_context *context) {
  fg_geometry *geometry = &c->mesh->geometry;
  uint64_t key = fg_entity_key(4 * wanted.dimension + wanted.parent_dimension, wanted.parent);
  for (fg_index k = 0; k < wanted.parts.count; k++)
    key = fg_random(&key) + (uint64_t)wanted.parts.items[k];
  for (;; key++) {
    const fg_index found = fg_map_enter(&c->piece_of_key, key, geometry->entity_count);
    if (found == FG_NONE) return FG_NONE;
    if (found == geometry->entity_count) {
      int *highest = &c->highest[wanted.dimension];
      wanted.tag = *highest < INT32_MAX ? ++*highest : 0;
      return fg_mesh_enter_entity(c->mesh, wanted, 0, NULL, context) == FG_OK ? found : FG_NONE;
    }
    const fg_entity *piece = &geometry->entities[found];
    if (piece->dimension == wanted.dimension && piece->parent == wanted.parent &&
        piece->parent_dimension == wanted.parent_dimension && are_equal(piece->parts, wanted.parts))
      return found;
  }
}

/* The block of such elements on a piece, which is added if it is new. */
static fg_index enter_block(cutting *c, fg_mesh_block block, fg_entity on, fg_context *context) {
  fg_mesh *mesh = c->mesh;
  const fg_index piece = enter_piece(c, on, context);
  if (piece == FG_NONE) return FG_NONE;
  const uint64_t key = (uint64_t)piece << 32 | (unsigned)block.nodes_each << 4 | block.family;
  const fg_index found =
      fg_map_enter(&c->block_of_key, key << 1 | (block.order & 1), mesh->block_count);
  if (found != mesh->block_count) return found;
  if (!fg_reserve(&mesh->pool, &mesh->blocks, found + 1, sizeof block) ||
      !fg_reserve(&c->pool, &c->block_piece, found + 1, sizeof piece))
    return FG_NONE;
  block.entity = mesh->geometry.entities[piece].tag;
  mesh->blocks[mesh->block_count++] = block;
  c->block_piece[found] = piece;
  return found;
}

static fg_status cut_blocks(cutting *c, fg_context *context) {
  fg_mesh *mesh = c->mesh;
  const fg_mesh_block *old = mesh->blocks;
  fg_map known = {.pool = &c->pool};
  mesh->blocks = NULL;
  mesh->block_count = 0;
  for (fg_index k = 0; k < mesh->element_count; k++) {
    const fg_mesh_block *block = &old[mesh->element_block[k]];
    const int part = mesh->part[k] + 1;
    const uint64_t key = (uint64_t)mesh->element_block[k] << 32 | (uint32_t)part;
    fg_index found = fg_map_find(&known, key);
    if (found == FG_NONE) {
      const fg_entity piece = {.dimension = block->dimension,
                               .parts = {1, &part},
                               .parent_dimension = block->dimension,
                               .parent = block->entity};
      found = enter_block(c, *block, piece, context);
      if (found == FG_NONE) return fg_no_memory(context);
      fg_map_enter(&known, key, found);
    }
    mesh->element_block[k] = found;
    FG_EACH_ROW(node, &mesh->element_nodes, k)
    c->node_part[*node] =
        c->node_part[*node] == FG_NONE || c->node_part[*node] == part ? part : SHARED;
  }
  return fg_pool_check(&c->pool, context);
}

static const fg_entity *piece_of(const cutting *c, fg_index element) {
  return &c->mesh->geometry.entities[c->block_piece[c->mesh->element_block[element]]];
}

/* Above the second order an interface has only the corners. */
static fg_status add_facet(cutting *c, fg_index element, int facet, fg_entity on,
                           fg_context *context) {
  fg_mesh *mesh = c->mesh;
  fg_mesh_block block = *fg_element_block(mesh, element);
  int places[9];
  fg_index nodes[9];
  const int listed = block.order > 2 ? fg_topology_of(block.family)->corners : block.nodes_each;
  block.nodes_each = fg_facet_nodes(block.family, listed, facet, &block.family, places);
  block.dimension--;
  if (block.order > 2 || block.family == FG_POINT) block.order = 1;
  for (int k = 0; k < block.nodes_each; k++) nodes[k] = fg_element_nodes(mesh, element)[places[k]];
  const fg_index found = enter_block(c, block, on, context), last = mesh->element_count;
  fg_reserve(&mesh->pool, &mesh->element_tag, last + 1, sizeof(fg_tag));
  fg_reserve(&mesh->pool, &mesh->element_block, last + 1, sizeof(fg_index));
  fg_reserve(&mesh->pool, &mesh->part, last + 1, sizeof(fg_index));
  if (found == FG_NONE || mesh->pool.failed) return fg_no_memory(context);
  mesh->element_tag[last] = mesh->element_tag[last - 1] + 1;
  mesh->element_block[last] = found;
  mesh->part[last] = *on.parts.items - 1;
  mesh->element_count++;
  return fg_sparse_append(&mesh->element_nodes, block.nodes_each, nodes, NULL, context);
}

/* A side is an interface if its holders differ in their parts. It faces out of the lowest part, and
 * its parent is the one of the lowest dimension. */
static fg_status add_interface(cutting *c, const fg_sides *sides, fg_index side,
                               const fg_index *holders, int **parts, fg_context *context) {
  fg_index leader = sides->elements.index[sides->elements.start[side]], count = 0;
  const fg_entity *first = piece_of(c, holders[leader]), *best = first;
  bool differ = false;
  FG_EACH_ROW(holder, &sides->elements, side) {
    const fg_entity *piece = piece_of(c, holders[*holder]);
    differ |= !are_equal(piece->parts, first->parts);
    if (fg_entity_key(piece->parent_dimension, *piece->parts.items) <
        fg_entity_key(best->parent_dimension, *best->parts.items)) {
      best = piece;
      leader = *holder;
    }
    if (!fg_reserve(&c->pool, parts, count + piece->parts.count, sizeof(int)))
      return fg_no_memory(context);
    for (fg_index k = 0; k < piece->parts.count; k++) (*parts)[count++] = piece->parts.items[k];
  }
  if (!differ) return FG_OK;
  fg_entity interface = {.dimension = best->dimension - 1,
                         .parts = {fg_sort_distinct(*parts, count), *parts},
                         .parent_dimension = best->parent_dimension,
                         .parent = best->parent};
  int facet = 0;
  while (sides->side[sides->first[leader] + facet] != side) facet++;
  return add_facet(c, holders[leader], facet, interface, context);
}

/* Among the elements of one dimension, of which only those with enough shared corners matter. */
static fg_status add_interfaces(cutting *c, int dimension, fg_context *context) {
  fg_status status = FG_OK;
  const fg_mesh *mesh = c->mesh;
  fg_sides sides = {0};
  int *parts = NULL;
  fg_index *holders = fg_take(&c->pool, mesh->element_count, sizeof *holders), count = 0;
  FG_TRY(fg_pool_check(&c->pool, context));
  for (fg_index element = 0; element < mesh->element_count; element++) {
    if (fg_element_block(mesh, element)->dimension != dimension) continue;
    int shared = 0;
    for (int k = fg_element_topology(mesh, element)->corners - 1; k >= 0; k--)
      shared += c->node_part[fg_element_nodes(mesh, element)[k]] == SHARED;
    if (shared >= dimension) holders[count++] = element;
  }
  FG_TRY(fg_match_sides(mesh, count, holders, dimension - 1, &sides, context));
  for (fg_index side = 0; side < sides.elements.columns; side++)
    FG_TRY(add_interface(c, &sides, side, holders, &parts, context));
done:
  fg_sides_free(&sides);
  return status;
}

fg_status fg_cut_pieces(fg_mesh *mesh, bool interfaces, fg_context *context) {
  fg_status status = FG_OK;
  fg_geometry *geometry = &mesh->geometry;
  cutting c = {.mesh = mesh};
  c.piece_of_key.pool = c.block_of_key.pool = &c.pool;
  c.node_part = fg_take_filled(&c.pool, mesh->node_count, FG_NONE);
  fg_mesh_highest_entities(mesh, c.highest);
  geometry->entities =
      fg_take_copy(&mesh->pool, geometry->entities, geometry->entity_count, sizeof(fg_entity));
  geometry->node_entity = NULL;
  geometry->parameters = NULL;
  if (c.pool.failed || mesh->pool.failed) FG_TRY(fg_no_memory(context));
  FG_TRY(cut_blocks(&c, context));
  for (int dimension = mesh->dimension; interfaces && dimension > 0; dimension--)
    FG_TRY(add_interfaces(&c, dimension, context));
  for (int dimension = 0; dimension <= 3; dimension++)
    if (c.highest[dimension] == INT32_MAX)
      FG_TRY(fg_fail(context, FG_BAD_INPUT,
                     "the entities' tags are too high to leave room for the parts; write msh22"));
done:
  fg_pool_free(&c.pool);
  return status;
}

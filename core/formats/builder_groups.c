/* A mesh's groups are made of entities, and a file's of any elements. So the entities are refined:
 * each group in turn splits those that it meets into what it holds and the rest. O(members). */
#include "base/arrays.h"
#include "formats/builder.h"

/* An entity of the file, or a piece of one. */
typedef struct piece {
  int dimension, entity;
  fg_index whole;           /* the piece that was the whole entity */
  fg_index size;            /* in elements */
  fg_index cut_by, cut_off; /* the last group that split it, and what that took */
  fg_index next;            /* of the same whole */
} piece;

typedef struct grouping {
  fg_builder *builder;
  fg_mesh *mesh;
  fg_tag highest_element;
  fg_index *order;    /* of the members, by group */
  fg_index *element;  /* of each member that is no entity, or FG_NONE */
  fg_index *piece_of; /* each element */
  fg_list pieces;
  fg_map whole_of_entity;
  fg_pool pool;
} grouping;

static const fg_mesh_block *block_of(const fg_builder *builder, fg_index element) {
  return (const fg_mesh_block *)builder->blocks.items +
         ((const fg_index *)builder->element_blocks.items)[element];
}

static piece *piece_at(const grouping *g, fg_index position) {
  return (piece *)g->pieces.items + position;
}

static uint64_t entity_key(int dimension, int entity) {
  return (uint64_t)dimension << 32 | (uint32_t)entity;
}

/* The implied element with this key, which is added if it is new. */
static fg_index imply(grouping *g, fg_map *implied, uint64_t key, fg_mesh_block block,
                      const fg_index *nodes) {
  const fg_index next = (fg_index)g->builder->element_tags.count,
                 found = fg_map_enter(implied, key, next);
  if (found != next) return found;
  block.section = FG_IMPLIED;
  fg_index *added =
      fg_builder_add(g->builder, block, g->highest_element + (fg_tag)++g->mesh->implied_count);
  if (added) memcpy(added, nodes, (size_t)block.nodes_each * sizeof *nodes);
  return added ? found : FG_NONE;
}

static fg_index imply_facet(grouping *g, fg_map *implied, fg_index element, fg_offset first_node,
                            const fg_member *member) {
  fg_mesh_block block = *block_of(g->builder, element);
  const int facet = (int)member->facet[block.family];
  if (facet == FG_NONE) return element;
  if (block.order > 2 || facet >= fg_facet_count(fg_topology_of(block.family))) return FG_NONE;
  int places[9];
  fg_index nodes[9];
  block.nodes_each = fg_facet_nodes(block.family, block.nodes_each, facet, &block.family, places);
  if (block.family == FG_POINT) block.order = 1;
  for (int k = 0; k < block.nodes_each; k++)
    nodes[k] = ((const fg_index *)g->builder->element_nodes.items)[first_node + places[k]];
  return imply(g, implied, (uint64_t)(facet + 1) << 32 | (uint32_t)element, block, nodes);
}

static fg_status find_members(grouping *g, fg_context *context) {
  fg_builder *builder = g->builder;
  fg_pool pool = {0};
  fg_map element_of_tag = {.pool = &pool}, implied = {.pool = &pool};
  const fg_member *members = builder->members.items;
  const fg_index count = (fg_index)builder->element_tags.count;
  const fg_tag *tags = builder->element_tags.items, lowest = tags[0];
  bool by_tag = false, is_run = true;
  for (fg_offset k = 0; k < builder->members.count; k++)
    by_tag |= members[k].kind == FG_OF_ELEMENT || members[k].kind == FG_OF_FACET;
  fg_offset *start = fg_take_zeroed(&pool, by_tag ? (fg_offset)count + 1 : 0, sizeof *start);
  for (fg_index k = 0; by_tag && start && k < count; k++) {
    start[k + 1] = start[k] + block_of(builder, k)->nodes_each;
    is_run &= tags[k] == lowest + (fg_tag)k;
  }
  for (fg_index k = 0; !is_run && k < count; k++) fg_map_enter(&element_of_tag, tags[k], k);
  for (fg_offset k = 0; k < builder->members.count && !pool.failed && !builder->pool.failed; k++) {
    const fg_tag tag = (fg_tag)members[k].tag;
    fg_index found = FG_NONE;
    if (members[k].kind == FG_OF_NODE) {
      const fg_index node = fg_mesh_find(g->mesh, FG_NODES, tag);
      if (node != FG_NONE)
        found = imply(g, &implied, (uint64_t)node,
                      (fg_mesh_block){.family = FG_POINT, .order = 1, .nodes_each = 1}, &node);
    } else if (members[k].kind != FG_OF_ENTITY) {
      found = !is_run                        ? fg_map_find(&element_of_tag, tag)
              : tag - lowest < (fg_tag)count ? (fg_index)(tag - lowest)
                                             : FG_NONE;
      if (found != FG_NONE && start && members[k].kind == FG_OF_FACET)
        found = imply_facet(g, &implied, found, start[found], &members[k]);
    }
    g->element[k] = found;
  }
  const bool failed = pool.failed || builder->pool.failed;
  fg_pool_free(&pool);
  return failed ? fg_no_memory(context) : FG_OK;
}

static fg_index add_piece(grouping *g, int dimension, int entity, fg_index whole) {
  const fg_index position = (fg_index)g->pieces.count;
  piece *added = fg_list_extend(&g->pieces, &g->pool, 1, sizeof *added);
  if (!added) return FG_NONE;
  *added =
      (piece){dimension, entity, whole == FG_NONE ? position : whole, 0, FG_NONE, FG_NONE, FG_NONE};
  if (whole != FG_NONE) {
    added->next = piece_at(g, whole)->next;
    piece_at(g, whole)->next = position;
  }
  return position;
}

/* Implied elements of one dimension start as one piece, which is no entity of the file. */
static void start_pieces(grouping *g) {
  const fg_builder *builder = g->builder;
  const fg_mesh_block *last = NULL;
  fg_index whole = FG_NONE;
  for (fg_index element = 0; element < builder->element_tags.count; element++) {
    const fg_mesh_block *block = block_of(builder, element);
    if (block != last) {
      const uint64_t key = block->section == FG_IMPLIED
                               ? entity_key(4 + block->dimension, 0)
                               : entity_key(block->dimension, block->entity);
      whole = fg_map_enter(&g->whole_of_entity, key, (fg_index)g->pieces.count);
      if (whole == g->pieces.count) add_piece(g, block->dimension, block->entity, FG_NONE);
      if (g->pool.failed) return;
      last = block;
    }
    g->piece_of[element] = whole;
    piece_at(g, whole)->size++;
  }
}

static void split_pieces(grouping *g) {
  const fg_member *members = g->builder->members.items;
  for (fg_offset k = 0; k < g->builder->members.count; k++) {
    const fg_index element = g->element[g->order[k]], group = members[g->order[k]].group;
    if (element == FG_NONE) continue;
    const fg_index from = g->piece_of[element];
    const piece old = *piece_at(g, from);
    const fg_index to =
        old.cut_by == group ? old.cut_off : add_piece(g, old.dimension, old.entity, old.whole);
    if (to == FG_NONE) return;
    piece_at(g, from)->cut_by = piece_at(g, to)->cut_by = group;
    piece_at(g, from)->cut_off = piece_at(g, to)->cut_off = to;
    piece_at(g, from)->size--;
    piece_at(g, to)->size++;
    g->piece_of[element] = to;
  }
}

/* The first piece of an entity keeps its number. The rest get the lowest that are free. */
static void number_pieces(grouping *g) {
  int next[4] = {0};
  for (fg_index whole = 0; whole < g->pieces.count; whole++) {
    const piece first = *piece_at(g, whole);
    bool keeps =
        fg_map_find(&g->whole_of_entity, entity_key(first.dimension, first.entity)) == whole;
    for (fg_index k = whole; first.whole == whole && k != FG_NONE; k = piece_at(g, k)->next) {
      if (piece_at(g, k)->size == 0) continue;
      if (!keeps) {
        do next[first.dimension]++;
        while (fg_map_find(&g->whole_of_entity,
                           entity_key(first.dimension, next[first.dimension])) != FG_NONE);
        piece_at(g, k)->entity = next[first.dimension];
      }
      keeps = false;
    }
  }
}

static void remake_blocks(grouping *g) {
  fg_builder *builder = g->builder;
  const fg_mesh_block *old = builder->blocks.items;
  fg_index *blocks = builder->element_blocks.items, last = FG_NONE;
  builder->blocks = (fg_list){0};
  builder->block_of_key = (fg_map){0};
  for (fg_index k = 0; k < builder->element_blocks.count && !builder->pool.failed; k++) {
    const bool as_last = blocks[k] == last && g->piece_of[k] == g->piece_of[k - 1];
    fg_mesh_block block = old[last = blocks[k]];
    block.entity = piece_at(g, g->piece_of[k])->entity;
    blocks[k] = as_last ? blocks[k - 1] : fg_builder_block(builder, block);
  }
}

/* Lists the entities of one dimension that the members from `begin` up to `end` make up. */
static fg_index list_entities(grouping *g, int dimension, fg_offset begin, fg_offset end,
                              int *entities) {
  const fg_member *members = g->builder->members.items;
  fg_index count = 0;
  for (fg_offset k = begin; k < end; k++) {
    const fg_member *member = &members[g->order[k]];
    const fg_index element = g->element[g->order[k]], mark = FG_NONE - 1 - member->group;
    const bool is_entity = member->kind == FG_OF_ENTITY;
    fg_index at = is_entity ? fg_map_find(&g->whole_of_entity, entity_key(dimension, member->tag))
                  : element == FG_NONE ? FG_NONE
                                       : g->piece_of[element];
    for (; at != FG_NONE; at = is_entity ? piece_at(g, at)->next : FG_NONE) {
      piece *found = piece_at(g, at);
      if (found->dimension != dimension || found->size == 0 || found->cut_by == mark) continue;
      found->cut_by = mark;
      entities[count++] = found->entity;
    }
  }
  return count;
}

static fg_status add_groups(grouping *g, fg_context *context) {
  fg_status status = FG_OK;
  const fg_builder *builder = g->builder;
  const fg_built_group *groups = builder->groups.items;
  const fg_member *members = builder->members.items;
  fg_map numbers = {.pool = &g->pool};
  int *entities = fg_take(&g->pool, g->pieces.count, sizeof *entities), unused = 0;
  for (fg_index k = 0; k < builder->groups.count; k++)
    fg_map_enter(&numbers, (uint32_t)groups[k].number, k);
  FG_TRY(fg_pool_check(&g->pool, context));
  for (fg_offset k = 0, end = 0; k < builder->groups.count; k++) {
    const fg_offset begin = end;
    int number = groups[k].number;
    while (end < builder->members.count && members[g->order[end]].group == k) end++;
    while (number == 0) number = fg_map_find(&numbers, (uint32_t)++unused) == FG_NONE ? unused : 0;
    for (int dimension = 3; dimension >= 0; dimension--) {
      if (groups[k].dimension != FG_NONE && groups[k].dimension != dimension) continue;
      const fg_index count = list_entities(g, dimension, begin, end, entities);
      if (count > 0 || groups[k].dimension == dimension)
        FG_TRY(fg_mesh_add_group(g->mesh, dimension, number, groups[k].name, (size_t)count,
                                 entities, context));
    }
  }
done:
  return status;
}

fg_status fg_builder_make_groups(fg_builder *builder, fg_mesh *mesh, fg_tag highest_element,
                                 fg_context *context) {
  fg_status status = FG_OK;
  grouping g = {.builder = builder, .mesh = mesh, .highest_element = highest_element};
  const fg_offset count = builder->members.count;
  if (builder->groups.count == 0) return FG_OK;
  if (count >= FG_HIGHEST_TAG - builder->element_tags.count)
    return fg_fail(context, FG_BAD_INPUT, "too many members of groups: the limit is %d",
                   FG_HIGHEST_TAG);
  uint64_t *keys = fg_take(&g.pool, count, sizeof *keys);
  g.whole_of_entity.pool = &g.pool;
  g.order = fg_take(&g.pool, count, sizeof *g.order);
  g.element = fg_take(&g.pool, count, sizeof *g.element);
  FG_TRY(fg_pool_check(&g.pool, context));
  for (fg_offset k = 0; k < count; k++)
    keys[k] = (uint64_t)((const fg_member *)builder->members.items)[k].group;
  FG_TRY(fg_order_by_key(keys, (fg_index)count, g.order, context));
  FG_TRY(find_members(&g, context));
  g.piece_of = fg_take(&g.pool, builder->element_tags.count, sizeof *g.piece_of);
  if (!g.pool.failed) start_pieces(&g);
  if (!g.pool.failed) split_pieces(&g);
  FG_TRY(fg_pool_check(&g.pool, context));
  number_pieces(&g);
  remake_blocks(&g);
  FG_TRY(fg_pool_check(&builder->pool, context));
  status = add_groups(&g, context);
done:
  fg_pool_free(&g.pool);
  return status;
}

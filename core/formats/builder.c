#include "formats/builder.h"

#include "base/arrays.h"

#include <math.h>

/* ---- Gathering ---- */

static bool is_building(const fg_scanner *in) { return in->builder && fg_scan_ok(in); }

static void *extend(fg_scanner *in, fg_list *list, fg_offset count, size_t size) {
  void *items = fg_list_extend(list, &in->builder->pool, count, size);
  if (!items) fg_scan_check(in, &in->builder->pool);
  return items;
}

static void add_tag(fg_scanner *in, fg_list *list, fg_tag tag) {
  fg_tag *added = extend(in, list, 1, sizeof tag);
  if (added) *added = tag;
}

static const char *copy_name(fg_scanner *in, fg_span name) {
  char *copy = fg_take_zeroed(&in->builder->pool, (fg_offset)name.length + 1, 1);
  if (copy && name.length > 0) memcpy(copy, name.first, (size_t)name.length);
  return fg_scan_check(in, &in->builder->pool) ? copy : "";
}

static void check_position(fg_scanner *in, fg_space space, fg_offset position) {
  const fg_fault *fault = &in->builder->fault;
  if (position >= FG_HIGHEST_TAG)
    fg_scan_fail(in, "too many nodes or elements: the limit is %d", FG_HIGHEST_TAG);
  if (fault->cause[0] && fault->space == space && fault->position == position)
    fg_scan_fail(in, "%s", fault->cause);
}

void fg_build_node(fg_scanner *in, fg_tag tag, const double xyz[3]) {
  if (!is_building(in)) return;
  check_position(in, FG_NODES, in->builder->node_tags.count);
  if (!isfinite(xyz[0]) || !isfinite(xyz[1]) || !isfinite(xyz[2]))
    fg_scan_fail(in, "node " FG_TAG " has a coordinate that is not a finite number", tag);
  add_tag(in, &in->builder->node_tags, tag);
  double *added = extend(in, &in->builder->xyz, 1, 3 * sizeof *xyz);
  if (added) memcpy(added, xyz, 3 * sizeof *xyz);
}

static uint64_t key_of(const fg_mesh_block *block) {
  const bool is_complete = block->nodes_each == fg_complete_nodes(block->family, block->order);
  return (uint64_t)(uint32_t)block->entity << 32 | (uint64_t)block->section << 10 |
         (unsigned)block->order << 5 | (unsigned)block->family << 1 | is_complete;
}

fg_index fg_builder_block(fg_builder *builder, fg_mesh_block block) {
  builder->block_of_key.pool = &builder->pool;
  const fg_index found =
      fg_map_enter(&builder->block_of_key, key_of(&block), (fg_index)builder->blocks.count);
  if (found != builder->blocks.count) return found;
  fg_mesh_block *added = fg_list_extend(&builder->blocks, &builder->pool, 1, sizeof block);
  if (!added) return FG_NONE;
  *added = block;
  added->dimension = fg_topology_of(block.family)->dimension;
  return found;
}

fg_index *fg_builder_add_many(fg_builder *builder, fg_mesh_block block, fg_index count,
                              fg_tag **tags) {
  fg_pool *pools = builder->element_pools;
  *tags = fg_list_extend(&builder->element_tags, &pools[0], count, sizeof **tags);
  fg_index *blocks = fg_list_extend(&builder->element_blocks, &pools[0], count, sizeof *blocks);
  fg_index *nodes = fg_list_extend(&builder->element_nodes, &pools[1],
                                   (fg_offset)count * block.nodes_each, sizeof *nodes);
  builder->pool.failed |= pools[0].failed || pools[1].failed;
  if (builder->pool.failed) return NULL;
  const fg_mesh_block *last = builder->element_blocks.count > count
                                  ? (fg_mesh_block *)builder->blocks.items + blocks[-1]
                                  : NULL;
  const bool as_last = last && last->family == block.family && last->order == block.order &&
                       last->nodes_each == block.nodes_each && last->entity == block.entity &&
                       last->section == block.section;
  const fg_index position = as_last ? blocks[-1] : fg_builder_block(builder, block);
  for (fg_index k = 0; k < count; k++) blocks[k] = position;
  return builder->pool.failed ? NULL : nodes;
}

fg_index *fg_builder_add(fg_builder *builder, fg_mesh_block block, fg_tag tag) {
  fg_tag *added = NULL;
  fg_index *nodes = fg_builder_add_many(builder, block, 1, &added);
  if (nodes) *added = tag;
  return nodes;
}

void fg_build_element(fg_scanner *in, const fg_element_type *type, fg_tag tag, const fg_tag *nodes,
                      int entity, int section) {
  if (!is_building(in)) return;
  check_position(in, FG_ELEMENTS, in->builder->element_tags.count);
  if (section >= FG_IMPLIED) fg_scan_fail(in, "too many sections: the limit is %d", FG_IMPLIED);
  const fg_mesh_block block = {type->family, 0, type->order, type->nodes, entity, section};
  fg_index *added = fg_builder_add(in->builder, block, tag);
  if (!added) fg_scan_check(in, &in->builder->pool);
  for (int k = 0; added && k < type->nodes; k++)
    added[type->place ? type->place[k] : k] = (fg_index)nodes[k];
}

void fg_build_other(fg_scanner *in, fg_space space, fg_tag tag) {
  if (is_building(in)) add_tag(in, &in->builder->others[space], tag);
}

void fg_build_coupling(fg_scanner *in, fg_index count, const fg_tag *nodes) {
  if (!is_building(in)) return;
  add_tag(in, &in->builder->couplings, (fg_tag)count);
  for (fg_index k = 0; k < count; k++) add_tag(in, &in->builder->couplings, nodes[k]);
}

void fg_build_periodic(fg_scanner *in, fg_tag copy, fg_tag master) {
  if (!is_building(in)) return;
  add_tag(in, &in->builder->periodic, copy);
  add_tag(in, &in->builder->periodic, master);
}

fg_index fg_build_group(fg_scanner *in, int dimension, int number, fg_span name) {
  if (!is_building(in)) return FG_NONE;
  fg_builder *builder = in->builder;
  builder->group_of_key.pool = &builder->pool;
  if (name.length > 0) name.length = (int)strnlen(name.first, (size_t)name.length);
  const uint64_t start =
      (number ? (uint32_t)number : fg_name_key(name)) + ((uint64_t)dimension << 40);
  for (uint64_t key = start;; key++) {
    const fg_index found =
        fg_map_enter(&builder->group_of_key, key, (fg_index)builder->groups.count);
    if (found == builder->groups.count) {
      fg_built_group *added = extend(in, &builder->groups, 1, sizeof *added);
      if (added) *added = (fg_built_group){dimension, number, copy_name(in, name)};
    }
    if (!fg_scan_check(in, &builder->pool)) return FG_NONE;
    fg_built_group *group = (fg_built_group *)builder->groups.items + found;
    if (group->dimension != dimension || group->number != number ||
        (!number && !fg_span_is(name, group->name)))
      continue;
    if (!group->name[0] && name.length > 0) group->name = copy_name(in, name);
    return found;
  }
}

static fg_member *add_member(fg_scanner *in, fg_member member) {
  fg_member *added = is_building(in) ? extend(in, &in->builder->members, 1, sizeof member) : NULL;
  if (added) *added = member;
  return added;
}

void fg_build_entity_member(fg_scanner *in, fg_index group, int entity) {
  add_member(in, (fg_member){.group = group, .tag = entity, .kind = FG_OF_ENTITY});
}

void fg_build_member(fg_scanner *in, fg_index group, fg_space space, fg_tag tag) {
  add_member(in, (fg_member){.group = group,
                             .tag = (fg_index)tag,
                             .kind = space == FG_NODES ? FG_OF_NODE : FG_OF_ELEMENT});
}

void fg_build_facet_member(fg_scanner *in, fg_index group, fg_tag element,
                           const signed char facet[FG_HEXAHEDRON + 1]) {
  fg_member *added =
      add_member(in, (fg_member){.group = group, .tag = (fg_index)element, .kind = FG_OF_FACET});
  if (added) memcpy(added->facet, facet, sizeof added->facet);
}

void fg_build_field(fg_scanner *in, fg_span name, fg_space space, int components, double time) {
  fg_built_field *added =
      is_building(in) ? extend(in, &in->builder->fields, 1, sizeof *added) : NULL;
  if (added)
    *added = (fg_built_field){
        .field = {
            .name = copy_name(in, name), .space = space, .components = components, .time = time}};
}

void fg_build_row(fg_scanner *in, fg_tag tag, const double *values) {
  if (!is_building(in)) return;
  fg_built_field *last =
      (fg_built_field *)in->builder->fields.items + in->builder->fields.count - 1;
  const size_t bytes = (size_t)last->field.components * sizeof *values;
  add_tag(in, &last->tags, tag);
  double *added = extend(in, &last->values, 1, bytes);
  if (added) memcpy(added, values, bytes);
}

void fg_builder_free(fg_builder *builder) {
  fg_pool_free(&builder->pool);
  for (size_t k = 0; k < FG_COUNT(builder->element_pools); k++)
    fg_pool_free(&builder->element_pools[k]);
  *builder = (fg_builder){0};
}

/* ---- Finishing ---- */

static fg_status fail_at(fg_builder *builder, fg_space space, fg_index position,
                         fg_context *context) {
  builder->fault = (fg_fault){space, position, ""};
  fg_format(builder->fault.cause, sizeof builder->fault.cause, "%s", context->message);
  return FG_BAD_INPUT;
}

/* Checks that a space's tags are distinct, lists its others, and finds the highest of all. */
static fg_status list_tags(fg_builder *builder, fg_space space, fg_document *document,
                           fg_tag *highest, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_list *own = space == FG_NODES ? &builder->node_tags : &builder->element_tags,
                *others = &builder->others[space];
  const fg_offset count = own->count + others->count;
  if (count >= FG_HIGHEST_TAG)
    return fg_fail(context, FG_BAD_INPUT, "too many nodes or elements: the limit is %d",
                   FG_HIGHEST_TAG);
  const fg_tag *given = own->items;
  fg_offset ascending = 1;
  while (ascending < own->count && given[ascending - 1] < given[ascending]) ascending++;
  if (ascending == count && others->count == 0) {
    *highest = given[count - 1];
    return FG_OK;
  }
  fg_tag *tags = fg_take(&pool, count, sizeof *tags);
  fg_index *order = fg_take(&pool, count, sizeof *order);
  document->others[space] = fg_take(&document->pool, others->count, sizeof(fg_tag));
  if (pool.failed || document->pool.failed) FG_TRY(fg_no_memory(context));
  if (own->count > 0) memcpy(tags, own->items, (size_t)own->count * sizeof *tags);
  if (others->count > 0)
    memcpy(tags + own->count, others->items, (size_t)others->count * sizeof *tags);
  FG_TRY(fg_order_by_key(tags, (fg_index)count, order, context));
  for (fg_offset k = 0; k < count; k++) {
    const bool is_repeat = k > 0 && tags[order[k]] == tags[order[k - 1]];
    *highest = tags[order[k]];
    if (order[k] >= own->count) {
      if (!is_repeat) document->others[space][document->other_count[space]++] = *highest;
    } else if (is_repeat) {
      fg_set_message(context, "two %s have the tag " FG_TAG,
                     space == FG_NODES ? "nodes" : "elements", *highest);
      FG_TRY(fail_at(builder, space, order[k], context));
    }
  }
done:
  fg_pool_free(&pool);
  return status;
}

/* Turns the elements' node tags into indices. */
static fg_status find_nodes(fg_builder *builder, const fg_mesh *mesh, fg_context *context) {
  const fg_mesh_block *blocks = builder->blocks.items;
  const fg_index *block_of = builder->element_blocks.items;
  fg_index *node = builder->element_nodes.items;
  const fg_tag count = (fg_tag)mesh->node_count, lowest = count > 0 ? *mesh->node_tag : 0;
  const fg_tag run = count > 0 && mesh->node_tag[count - 1] - lowest == count - 1 ? count : 0;
  for (fg_index element = 0; element < builder->element_tags.count; element++)
    for (int k = blocks[block_of[element]].nodes_each; k > 0; k--, node++) {
      const fg_index tag = *node;
      *node = (fg_tag)tag - lowest < run ? tag - (fg_index)lowest
                                         : fg_mesh_find(mesh, FG_NODES, (fg_tag)tag);
      if (*node != FG_NONE) continue;
      fg_set_message(context, "element " FG_TAG " uses node %d, which does not exist",
                     ((const fg_tag *)builder->element_tags.items)[element], tag);
      return fail_at(builder, FG_ELEMENTS, element, context);
    }
  return FG_OK;
}

static fg_status add_elements(fg_builder *builder, fg_mesh *mesh, fg_context *context) {
  fg_sparse *nodes = &mesh->element_nodes;
  mesh->element_count = (fg_index)builder->element_tags.count;
  mesh->block_count = (fg_index)builder->blocks.count;
  mesh->element_tag = builder->element_tags.items;
  mesh->element_block = builder->element_blocks.items;
  mesh->blocks =
      fg_take_copy(&mesh->pool, builder->blocks.items, mesh->block_count, sizeof *mesh->blocks);
  fg_sparse_free(nodes);
  *nodes = (fg_sparse){.rows = mesh->node_count,
                       .columns = mesh->element_count,
                       .index = builder->element_nodes.items};
  fg_pool_absorb(&mesh->pool, &builder->element_pools[0]);
  fg_pool_absorb(&nodes->pool, &builder->element_pools[1]);
  builder->element_tags = builder->element_blocks = builder->element_nodes = (fg_list){0};
  nodes->start = fg_take_zeroed(&nodes->pool, (fg_offset)nodes->columns + 1, sizeof *nodes->start);
  if (mesh->pool.failed || nodes->pool.failed) return fg_no_memory(context);
  for (fg_index k = 0; k < nodes->columns; k++)
    nodes->start[k + 1] = nodes->start[k] + fg_element_block(mesh, k)->nodes_each;
  return FG_OK;
}

static fg_status add_couplings(const fg_builder *builder, fg_mesh *mesh, fg_context *context) {
  enum { LARGEST_CLIQUE = 64 }; /* nodes: a clique costs the square of its size */
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_tag *tags = builder->couplings.items;
  fg_index *nodes = fg_take(&pool, builder->couplings.count, sizeof *nodes);
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(fg_sparse_create(mesh->node_count, 0, 0, false, &mesh->couplings, context));
  for (fg_offset at = 0; at < builder->couplings.count; at += 1 + (fg_offset)tags[at]) {
    fg_index count = 0;
    for (fg_tag k = 1; k <= tags[at]; k++) {
      nodes[count] = fg_mesh_find(mesh, FG_NODES, tags[(fg_tag)at + k]);
      count += nodes[count] != FG_NONE;
    }
    if (count > 1 && count <= LARGEST_CLIQUE)
      FG_TRY(fg_sparse_append(&mesh->couplings, count, nodes, NULL, context));
    for (fg_index k = 1; k < count && count > LARGEST_CLIQUE; k++)
      FG_TRY(
          fg_sparse_append(&mesh->couplings, 2, (fg_index[]){nodes[0], nodes[k]}, NULL, context));
  }
done:
  fg_pool_free(&pool);
  return status;
}

fg_status fg_builder_finish(fg_builder *builder, fg_document *document, fg_context *context) {
  fg_status status = FG_OK;
  fg_tag highest[FG_SPACES] = {0};
  if (builder->element_tags.count == 0)
    return fg_fail(context, FG_BAD_INPUT, "it holds no elements");
  for (fg_space space = FG_NODES; space < FG_SPACES; space++)
    FG_TRY(list_tags(builder, space, document, &highest[space], context));
  FG_TRY(fg_mesh_create((size_t)builder->node_tags.count, builder->node_tags.items,
                        builder->xyz.items, &document->mesh, context));
  fg_mesh *mesh = document->mesh;
  FG_TRY(find_nodes(builder, mesh, context));
  FG_TRY(fg_builder_make_groups(builder, mesh, highest[FG_ELEMENTS], context));
  FG_TRY(add_elements(builder, mesh, context));
  FG_TRY(add_couplings(builder, mesh, context));
  for (fg_offset k = 0; k < builder->periodic.count; k += 2) {
    const fg_tag *pair = (const fg_tag *)builder->periodic.items + k;
    if (fg_mesh_find(mesh, FG_NODES, pair[0]) != FG_NONE &&
        fg_mesh_find(mesh, FG_NODES, pair[1]) != FG_NONE)
      FG_TRY(fg_mesh_add_periodic(mesh, 1, pair, pair + 1, context));
  }
  FG_TRY(fg_mesh_finish(mesh, context));
  for (fg_offset k = 0; k < builder->fields.count; k++) {
    const fg_built_field *built = (const fg_built_field *)builder->fields.items + k;
    FG_TRY(fg_mesh_add_field(mesh, built->field.name, built->field.space == FG_ELEMENTS,
                             built->field.components, built->field.time, (size_t)built->tags.count,
                             built->tags.items, built->values.items, context));
  }
done:
  if (status != FG_OK) {
    fg_mesh_destroy(document->mesh);
    document->mesh = NULL;
  }
  return status;
}

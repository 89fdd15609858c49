/* The nodes and elements of a new MSH file. They stand in the order of their tags, and where the
 * version has blocks, a new one starts wherever the kind of item changes. */
#include "formats/msh_layout.h"
#include "mesh/reference.h"

#include <math.h>
#include <stdlib.h>

typedef struct listing {
  const fg_msh_layout *layout;
  const fg_mesh *mesh;
  fg_space space;
  fg_msh_sink out;
  const fg_index *items;
  fg_index count;
  const int *codes;           /* of each block's type */
  const int *const *reversed; /* for each block that needs it, the places of a reversed element */
} listing;

static const fg_entity *entity_of(const listing *list, fg_index item) {
  const fg_msh_layout *layout = list->layout;
  return &layout->entities[list->space == FG_NODES ? layout->node_entity[item]
                                                   : fg_msh_entity_of(layout, item)];
}

static int parameter_count(const listing *list, fg_index node) {
  const fg_geometry *geometry = &list->mesh->geometry;
  return geometry->parameters && !list->layout->part && !isnan(*geometry->parameters[node])
             ? entity_of(list, node)->dimension % 3
             : 0;
}

/* Before version 4: the group, the entity, and any parts after their count. */
static int label_count(const listing *list, fg_index element) {
  const fg_msh_layout *layout = list->layout;
  if (!layout->has_part_labels) return 2;
  return 4 + (layout->ghosts.start ? fg_sparse_length(&layout->ghosts, element) : 0);
}

/* Equal for the items of one block. Its low half is the `kind` of the block's heading. */
static uint64_t kind_at(const listing *list, fg_offset position) {
  const fg_index item = list->items[position];
  const uint64_t where = list->layout->version < 40
                             ? (uint64_t)label_count(list, item)
                             : (uint64_t)(entity_of(list, item) - list->layout->entities);
  return where << 32 |
         (uint32_t)(list->space == FG_NODES ? parameter_count(list, item) > 0
                                            : list->codes[list->mesh->element_block[item]]);
}

/* The length of the block that starts at a position, or 0 if none does. */
static fg_index block_at(const listing *list, fg_offset position) {
  const uint64_t kind = kind_at(list, position);
  fg_offset end = position + 1;
  if (position > 0 && kind_at(list, position - 1) == kind) return 0;
  while (end < list->count && kind_at(list, end) == kind) end++;
  return (fg_index)(end - position);
}

/* Returns the length of the block, if one starts here. */
static fg_index put_heading(const listing *list, fg_offset position, fg_msh_sink *out) {
  const fg_index length = block_at(list, position);
  if (length == 0) return 0;
  const fg_entity *entity = entity_of(list, list->items[position]);
  fg_msh_put_heading(out, list->layout->version, entity->dimension, entity->tag,
                     (int)(uint32_t)kind_at(list, position), length);
  fg_msh_end_line(out);
  return length;
}

static void print_nodes(const void *data, fg_offset begin, fg_offset end, fg_sink *sink) {
  const listing *list = data;
  const fg_mesh *mesh = list->mesh;
  const int version = list->layout->version;
  fg_msh_sink out = list->out;
  out.sink = sink;
  for (fg_offset k = begin; k < end; k++) {
    const fg_index node = list->items[k], length = version >= 40 ? put_heading(list, k, &out) : 0;
    const int parameters = version >= 40 ? parameter_count(list, node) : 0;
    for (fg_index j = 0; version > 40 && j < length; j++) {
      fg_msh_put(&out, (int64_t)mesh->node_tag[list->items[k + j]], FG_MSH_SIZE);
      fg_msh_end_line(&out);
    }
    if (version <= 40) fg_msh_put(&out, (int64_t)mesh->node_tag[node], FG_MSH_INT);
    fg_msh_put_reals(&out, mesh->xyz[node], 3);
    if (parameters > 0) fg_msh_put_reals(&out, mesh->geometry.parameters[node], parameters);
    fg_msh_end_line(&out);
  }
}

static void put_element_nodes(const fg_mesh *mesh, fg_index element, const int *places, int width,
                              fg_msh_sink *out) {
  const fg_index *nodes = fg_element_nodes(mesh, element);
  for (int k = 0, size = fg_element_size(mesh, element); k < size; k++)
    fg_msh_put(out, (int64_t)mesh->node_tag[nodes[places ? places[k] : k]], width);
  fg_msh_end_line(out);
}

static void print_elements(const void *data, fg_offset begin, fg_offset end, fg_sink *sink) {
  const listing *list = data;
  fg_msh_sink out = list->out;
  out.sink = sink;
  for (fg_offset k = begin; k < end; k++) {
    put_heading(list, k, &out);
    fg_msh_put(&out, (int64_t)list->mesh->element_tag[list->items[k]], FG_MSH_SIZE);
    put_element_nodes(list->mesh, list->items[k], NULL, FG_MSH_SIZE, &out);
  }
}

/* ---- Before version 4, an element is listed once for each of its groups ---- */

static fg_index count_listings(const listing *list, fg_offset begin, fg_offset end) {
  fg_index count = 0;
  for (fg_offset k = begin; k < end; k++)
    count += FG_MAX(entity_of(list, list->items[k])->groups.count, 1);
  return count;
}

/* Gmsh takes the listings under one tag as one element. GetDP wants each under a tag of its own. */
static void put_listing(const listing *list, fg_index element, fg_index which, fg_msh_sink *out) {
  const fg_mesh *mesh = list->mesh;
  const fg_msh_layout *layout = list->layout;
  const fg_entity *entity = entity_of(list, element);
  const fg_index block = mesh->element_block[element];
  const int group = entity->groups.count > 0 ? entity->groups.items[which] : 0;
  const int labels = label_count(list, element);
  const fg_tag step =
      layout->output->target == FG_GETDP ? mesh->element_tag[mesh->element_count - 1] : 0;
  fg_msh_put(out, (int64_t)(mesh->element_tag[element] + (fg_tag)which * step), FG_MSH_INT);
  if (!out->binary) fg_msh_put(out, list->codes[block], FG_MSH_INT);
  if (!out->binary && layout->version > 10) fg_msh_put(out, labels, FG_MSH_INT);
  fg_msh_put(out, abs(group), FG_MSH_INT);
  fg_msh_put(out, entity->tag, FG_MSH_INT);
  if (layout->version == 10) fg_msh_put(out, fg_element_size(mesh, element), FG_MSH_INT);
  if (labels > 2) {
    fg_msh_put(out, labels - 3, FG_MSH_INT);
    fg_msh_put(out, layout->output->part[element] + 1, FG_MSH_INT);
  }
  if (labels > 4)
    FG_EACH_ROW(part, &layout->ghosts, element) fg_msh_put(out, -*part - 1, FG_MSH_INT);
  put_element_nodes(mesh, element, group < 0 ? list->reversed[block] : NULL, FG_MSH_INT, out);
}

static void print_old_elements(const void *data, fg_offset begin, fg_offset end, fg_sink *sink) {
  const listing *list = data;
  fg_msh_sink out = list->out;
  out.sink = sink;
  for (fg_offset k = begin; k < end; k++) {
    const fg_index element = list->items[k], length = out.binary ? block_at(list, k) : 0;
    if (length > 0) {
      fg_msh_put(&out, list->codes[list->mesh->element_block[element]], FG_MSH_INT);
      fg_msh_put(&out, count_listings(list, k, k + length), FG_MSH_INT);
      fg_msh_put(&out, label_count(list, element), FG_MSH_INT);
    }
    for (fg_index which = 0; which < count_listings(list, k, k + 1); which++)
      put_listing(list, element, which, &out);
  }
}

/* A group that takes a curve or a surface with a minus has its elements mirrored. */
static const int *reversal(const fg_mesh_block *block, const fg_entity *entity, fg_pool *pool) {
  bool is_needed = false;
  for (fg_index k = 0; k < entity->groups.count; k++) is_needed |= entity->groups.items[k] < 0;
  if (!is_needed || block->dimension % 3 == 0) return NULL;
  double(*at)[3] = fg_take(pool, block->nodes_each, sizeof *at);
  int *places = fg_take_zeroed(pool, block->nodes_each, sizeof *places);
  if (!at || !places) return NULL;
  fg_reference_nodes(block->family, block->order, block->nodes_each, at);
  const double near = 0.01; /* nodes are at least a tenth apart */
  for (int k = 0; k < block->nodes_each; k++)
    for (int j = 0; j < block->nodes_each; j++)
      if ((block->dimension == 1 ? fabs(at[k][0] + at[j][0])
                                 : fabs(at[k][0] - at[j][1]) + fabs(at[k][1] - at[j][0])) < near)
        places[k] = j;
  return places;
}

/* ---- Sections ---- */

static void put_section(const listing *list, fg_item_printer *print, const fg_context *context) {
  static const char *const names[][FG_SPACES] = {{"Nodes", "Elements"}, {"NOD", "ELM"}};
  const int version = list->layout->version;
  const fg_tag *tags = fg_mesh_tags(list->mesh, list->space);
  fg_msh_sink out = list->out;
  fg_put(out.sink, "$%s\n", names[version == 10][list->space]);
  if (version >= 40) {
    fg_index blocks = 0, lowest = INT32_MAX, highest = 0;
    for (fg_index k = 0; k < list->count; k++) {
      blocks += k == 0 || kind_at(list, k) != kind_at(list, k - 1);
      lowest = FG_MIN(lowest, list->items[k]);
      highest = FG_MAX(highest, list->items[k]);
    }
    fg_msh_put_totals(&out, version, blocks, list->count, blocks ? tags[lowest] : 0,
                      blocks ? tags[highest] : 0);
    fg_msh_end_line(&out);
  } else {
    fg_put(out.sink, "%d\n",
           list->space == FG_NODES ? list->count : count_listings(list, 0, list->count));
  }
  fg_put_items(out.sink, list->count, print, list, context);
  fg_put(out.sink, "%s$%s%s\n", out.binary ? "\n" : "", version == 10 ? "END" : "End",
         names[version == 10][list->space]);
}

static listing listing_of(const fg_msh_layout *layout, fg_space space, fg_msh_sink out) {
  return (listing){
      layout, layout->output->mesh, space, out, layout->items[space], layout->count[space], NULL,
      NULL};
}

void fg_msh_put_nodes(const fg_msh_layout *layout, fg_msh_sink out, const fg_context *context) {
  const listing list = listing_of(layout, FG_NODES, out);
  put_section(&list, print_nodes, context);
}

void fg_msh_put_elements(fg_msh_layout *layout, fg_msh_sink out, const fg_context *context) {
  listing list = listing_of(layout, FG_ELEMENTS, out);
  const fg_mesh *mesh = list.mesh;
  fg_pool pool = {0};
  int *codes = fg_take(&pool, mesh->block_count, sizeof *codes);
  const int **reversed = fg_take_zeroed(&pool, mesh->block_count, sizeof *reversed);
  for (fg_index k = 0; k < mesh->block_count && !pool.failed; k++) {
    const fg_mesh_block *block = &mesh->blocks[k];
    codes[k] = fg_msh_code(block->family, block->order, block->nodes_each);
    if (layout->version < 40)
      reversed[k] = reversal(block, &layout->entities[layout->block_entity[k]], &pool);
  }
  list.codes = codes;
  list.reversed = reversed;
  if (!pool.failed)
    put_section(&list, layout->version < 40 ? print_old_elements : print_elements, context);
  layout->pool.failed |= pool.failed;
  fg_pool_free(&pool);
}

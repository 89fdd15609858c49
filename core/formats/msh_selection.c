/* What one new MSH file lists: the whole mesh, or a part of it. */
#include "formats/msh_layout.h"

#include "base/arrays.h"

bool fg_msh_has_entity(const fg_msh_layout *layout, const fg_entity *entity) {
  for (fg_index k = 0; k < entity->parts.count; k++)
    if (entity->parts.items[k] == layout->part) return true;
  return !layout->part || entity->parts.count == 0;
}

static void keep(fg_msh_layout *layout, fg_space space, fg_index item) {
  layout->kept[space][item] = true;
  layout->items[space][layout->count[space]++] = item;
}

/* A node lies on the entity of the lowest dimension that holds it, and on ghost cells only if it
 * must. */
static int claim_of(const fg_entity *entity) { return entity->dimension + 4 * entity->is_ghost; }

static void keep_element(fg_msh_layout *layout, fg_index element) {
  const fg_index entity = fg_msh_entity_of(layout, element);
  const int claim = claim_of(&layout->entities[entity]);
  keep(layout, FG_ELEMENTS, element);
  FG_EACH_ROW(node, &layout->output->mesh->element_nodes, element) {
    fg_index *held = &layout->node_entity[*node];
    if (!layout->kept[FG_NODES][*node]) {
      keep(layout, FG_NODES, *node);
      *held = entity;
    } else if (*held != entity && claim < claim_of(&layout->entities[*held])) {
      *held = entity;
    }
  }
}

/* The whole mesh has those that are in no element, and so has its first part. */
static void keep_loose_nodes(fg_msh_layout *layout) {
  const fg_mesh *mesh = layout->output->mesh;
  const fg_index *elements = layout->items[FG_ELEMENTS];
  bool *is_used = fg_take_zeroed(&layout->pool, mesh->node_count, sizeof *is_used);
  fg_index home = 0;
  for (fg_index k = layout->count[FG_ELEMENTS] - 1; k >= 0; k--) {
    const fg_index entity = fg_msh_entity_of(layout, elements[k]);
    if (k + 1 == layout->count[FG_ELEMENTS] ||
        claim_of(&layout->entities[entity]) == mesh->dimension)
      home = entity;
  }
  for (fg_offset k = 0; is_used && layout->part && k < fg_sparse_count(&mesh->element_nodes); k++)
    is_used[mesh->element_nodes.index[k]] = true;
  for (fg_index node = 0; is_used && node < mesh->node_count; node++)
    if (!is_used[node] && !layout->kept[FG_NODES][node]) {
      keep(layout, FG_NODES, node);
      layout->node_entity[node] = home;
    }
}

/* With no order to keep, each piece gets one block and not one for every few elements. */
static fg_status gather_pieces(fg_msh_layout *layout, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_index count = layout->count[FG_ELEMENTS];
  fg_index *items = layout->items[FG_ELEMENTS];
  const fg_index *old = fg_take_copy(&pool, items, count, sizeof *old);
  uint64_t *keys = fg_take(&pool, count, sizeof *keys);
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index k = 0; k < count; k++)
    keys[k] = (uint64_t)layout->output->mesh->element_block[old[k]];
  FG_TRY(fg_order_by_key(keys, count, items, context));
  for (fg_index k = 0; k < count; k++) items[k] = old[items[k]];
done:
  fg_pool_free(&pool);
  return status;
}

fg_status fg_msh_select(fg_msh_layout *layout, fg_index part, fg_context *context) {
  const fg_mesh *mesh = layout->output->mesh;
  const fg_index *known = mesh->geometry.node_entity;
  fg_index *nodes = layout->items[FG_NODES];
  layout->part = part;
  for (fg_space space = FG_NODES; space < FG_SPACES; space++)
    while (layout->count[space] > 0)
      layout->kept[space][layout->items[space][--layout->count[space]]] = false;
  if (part) FG_EACH_ROW(element, &layout->members, part - 1) keep_element(layout, *element);
  for (fg_index element = 0; !part && element < mesh->element_count; element++)
    keep_element(layout, element);
  if (part <= 1) keep_loose_nodes(layout);
  if (part) fg_sort_indices(nodes, layout->count[FG_NODES]);
  for (fg_index k = 0; !part && k < layout->count[FG_NODES]; k++) {
    nodes[k] = k;
    if (known && known[k] != FG_NONE) layout->node_entity[k] = known[k];
  }
  if (layout->pool.failed) return fg_no_memory(context);
  return layout->has_pieces && !layout->output->is_ordered ? gather_pieces(layout, context) : FG_OK;
}

#include "order/periodic.h"

#include "base/arrays.h"

#include <string.h>

fg_status fg_merge_periodic(const fg_mesh *mesh, fg_merged_mesh *merged, fg_context *context) {
  *merged = (fg_merged_mesh){.mesh = *mesh};
  fg_mesh *view = &merged->mesh;
  const fg_offset entries = fg_sparse_count(&mesh->element_nodes);
  const fg_offset coupled = fg_sparse_count(&mesh->couplings);
  fg_index *parent = fg_take_identity(&merged->pool, mesh->node_count);
  fg_index *unknown = merged->unknown = fg_take(&merged->pool, mesh->node_count, sizeof *unknown);
  view->xyz = fg_take(&merged->pool, mesh->node_count, sizeof *view->xyz);
  view->node_tag = fg_take(&merged->pool, mesh->node_count, sizeof *view->node_tag);
  view->element_nodes.index = fg_take(&merged->pool, entries, sizeof(fg_index));
  view->couplings.index = fg_take(&merged->pool, coupled, sizeof(fg_index));
  if (merged->pool.failed) return fg_no_memory(context);
  for (fg_index k = 0; k < mesh->periodic_count; k++)
    fg_set_join(parent, mesh->periodic[k][0], mesh->periodic[k][1]);
  view->node_count = view->periodic_count = 0;
  for (fg_index node = 0; node < mesh->node_count; node++) {
    const fg_index lowest = fg_set_find(parent, node);
    unknown[node] = lowest < node ? unknown[lowest] : view->node_count++;
    if (lowest < node) continue;
    view->node_tag[unknown[node]] = mesh->node_tag[node];
    memcpy(view->xyz[unknown[node]], mesh->xyz[node], sizeof *view->xyz);
  }
  view->element_nodes.rows = view->couplings.rows = view->node_count;
  for (fg_offset k = 0; k < entries; k++)
    view->element_nodes.index[k] = unknown[mesh->element_nodes.index[k]];
  for (fg_offset k = 0; k < coupled; k++)
    view->couplings.index[k] = unknown[mesh->couplings.index[k]];
  return FG_OK;
}

fg_status fg_spread_order(const fg_merged_mesh *merged, fg_index count, fg_index *order,
                          fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_index *rank = fg_take(&pool, merged->mesh.node_count, sizeof *rank);
  uint64_t *keys = fg_take(&pool, count, sizeof *keys);
  FG_TRY(fg_pool_check(&pool, context));
  fg_invert(order, merged->mesh.node_count, rank);
  for (fg_index node = 0; node < count; node++) keys[node] = (uint64_t)rank[merged->unknown[node]];
  status = fg_order_by_key(keys, count, order, context);
done:
  fg_pool_free(&pool);
  return status;
}

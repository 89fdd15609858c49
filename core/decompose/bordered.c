#include "decompose/bordered.h"

#include "base/arrays.h"
#include "base/progress.h"

#include <string.h>

/* The block of a node is its part, or one past the last on the interface, or two past in no part.
 * Interface nodes sort by the parts that meet there, which keeps the border banded. */
static uint64_t node_key(const fg_split *split, fg_index node, fg_index *block) {
  const fg_sparse *stars = &split->domain->stars;
  fg_index low = split->parts, high = FG_NONE;
  for (fg_offset k = stars->start[node]; k < stars->start[node + 1]; k++) {
    low = FG_MIN(low, split->part[stars->index[k]]);
    high = FG_MAX(high, split->part[stars->index[k]]);
  }
  *block = low == high ? low : split->parts + (high == FG_NONE);
  return low == high ? (uint64_t)low : (uint64_t)(low + 1) << 32 | (uint32_t)high;
}

/* Reorders `count` nodes among themselves. `rank` is scratch, FG_NONE between uses. */
static fg_status order_block(const fg_graph *clique, const fg_order_plan *plan, fg_index count,
                             fg_index *nodes, fg_index *rank, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_graph block = {0};
  const fg_index *given = fg_take_copy(&pool, nodes, count, sizeof *nodes);
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index k = 0; k < count; k++) rank[given[k]] = k;
  FG_TRY(fg_sparse_select(clique, count, rank, count, given, &block, context));
  for (fg_index k = 0; k < count; k++) rank[given[k]] = FG_NONE;
  FG_TRY(fg_order_graph(&block, plan, nodes, context));
  for (fg_index k = 0; k < count; k++) nodes[k] = given[nodes[k]];
done:
  fg_sparse_free(&block);
  fg_pool_free(&pool);
  return status;
}

static fg_status number_nodes(const fg_split *split, const fg_graph *clique,
                              const fg_order_plan *plan, fg_index *order, double *interior,
                              fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_index count = clique->columns;
  uint64_t *key = fg_take(&pool, count, sizeof *key);
  fg_index *block = fg_take(&pool, count, sizeof *block);
  fg_index *rank = fg_take_filled(&pool, count, FG_NONE);
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index node = 0; node < count; node++)
    key[node] = node_key(split, split->domain->node_rank[node], &block[node]);
  FG_TRY(fg_order_by_key(key, count, order, context));
  memset(interior, 0, (size_t)split->parts * sizeof *interior);
  for (fg_index first = 0, end = 0; first < count && block[order[first]] <= split->parts;
       first = end) {
    FG_TRY(fg_progress(context, "numbering the parts", (double)first / count));
    while (end < count && key[order[end]] == key[order[first]]) end++;
    if (block[order[first]] < split->parts) interior[block[order[first]]] = end - first;
    fg_stretch step;
    fg_stretch_begin(&step, (double)first / count, (double)end / count, context);
    FG_TRY(fg_stretch_end(&step,
                          order_block(clique, plan, end - first, order + first, rank, context)));
  }
done:
  fg_pool_free(&pool);
  return status;
}

fg_status fg_number_bordered(const fg_split *split, const fg_index *element_part,
                             const fg_graph *clique, const fg_order_plan *plan,
                             fg_numbering numbering, double *interior, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_mesh *mesh = split->domain->mesh;
  fg_index *rank = fg_take(&pool, mesh->node_count, sizeof *rank);
  uint64_t *key = fg_take(&pool, mesh->element_count, sizeof *key);
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(number_nodes(split, clique, plan, numbering.nodes, interior, context));
  fg_invert(numbering.nodes, mesh->node_count, rank);
  for (fg_index element = 0; element < mesh->element_count; element++) {
    const uint64_t below = (uint64_t)(mesh->dimension - fg_element_block(mesh, element)->dimension);
    fg_index first = mesh->node_count;
    for (int k = 0; k < fg_element_size(mesh, element); k++)
      first = FG_MIN(first, rank[fg_element_nodes(mesh, element)[k]]);
    key[element] = below << 62 | (uint64_t)element_part[element] << 31 | (uint64_t)first;
  }
  status = fg_order_by_key(key, mesh->element_count, numbering.elements, context);
done:
  fg_pool_free(&pool);
  return status;
}

#include "order/figures.h"

#include "base/arrays.h"
#include "sparse/cholesky.h"

#include <math.h>
#include <string.h>

/* `change[k]` is what the front gains at step k, and becomes its size there. */
static fg_front sum_changes(fg_index *change, fg_index steps) {
  fg_front front = {0};
  double squares = 0;
  for (fg_index k = 0, size = 0; k < steps; k++) {
    change[k] = size += change[k];
    front.most = FG_MAX(front.most, size);
    front.sum += size;
    squares += (double)size * size;
  }
  front.rms = steps ? sqrt(squares / steps) : 0;
  return front;
}

static fg_index *take_rank(fg_pool *pool, const fg_index *order, fg_index count) {
  fg_index *rank = fg_take_identity(pool, count);
  if (rank && order) fg_invert(order, count, rank);
  return rank;
}

fg_status fg_measure_envelope(const fg_graph *graph, const fg_index *order, fg_envelope *envelope,
                              fg_index *sizes, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_index count = graph->columns, *rank = take_rank(&pool, order, count);
  fg_index *change = fg_take_zeroed(&pool, (fg_offset)count + 1, sizeof *change), bandwidth = 0;
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index vertex = 0; vertex < count; vertex++) {
    fg_index first = rank[vertex];
    for (fg_offset k = graph->start[vertex]; k < graph->start[vertex + 1]; k++)
      first = FG_MIN(first, rank[graph->index[k]]);
    bandwidth = FG_MAX(bandwidth, rank[vertex] - first);
    change[first]++;
    change[rank[vertex] + 1]--;
  }
  *envelope = (fg_envelope){bandwidth, sum_changes(change, count)};
  if (sizes) memcpy(sizes, change, (size_t)count * sizeof *sizes);
done:
  fg_pool_free(&pool);
  return status;
}

fg_status fg_measure_frontwidth(const fg_mesh *mesh, const fg_index *order, fg_front *front,
                                fg_context *context) {
  enum { AHEAD = 16 };
  fg_status status = FG_OK;
  fg_pool pool = {0};
  if (!order) order = mesh->top;
  fg_index *last = fg_take_filled(&pool, mesh->node_count, FG_NONE);
  fg_index *change = fg_take_zeroed(&pool, (fg_offset)mesh->top_count + 1, sizeof *change);
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index place = 0, step = 0; step < mesh->top_count; place++) {
    const fg_index element = order[place], *nodes = fg_element_nodes(mesh, element);
    if (place < mesh->top_count - 2 * AHEAD) {
      __builtin_prefetch(&mesh->element_nodes.start[order[place + 2 * AHEAD]]);
      __builtin_prefetch(fg_element_nodes(mesh, order[place + AHEAD]));
    }
    if (fg_element_block(mesh, element)->dimension != mesh->dimension) continue;
    for (int k = 0; k < fg_element_size(mesh, element); k++) {
      change[step] += last[nodes[k]] == FG_NONE;
      last[nodes[k]] = step;
    }
    step++;
  }
  for (fg_index node = 0; node < mesh->node_count; node++)
    if (last[node] != FG_NONE) change[last[node] + 1]--;
  *front = sum_changes(change, mesh->top_count);
done:
  fg_pool_free(&pool);
  return status;
}

/* Fills `triangle` with the reordered pattern above the diagonal if `side` is 1, or below if -1. */
static void copy_triangle(const fg_graph *graph, const fg_index *order, const fg_index *rank,
                          int side, cholmod_sparse *triangle) {
  int64_t *start = triangle->p, *index = triangle->i, count = 0;
  for (fg_index column = 0; column < graph->columns; column++) {
    const fg_index vertex = order ? order[column] : column;
    start[column] = count;
    for (fg_offset k = graph->start[vertex]; k < graph->start[vertex + 1]; k++) {
      index[count] = rank[graph->index[k]]; /* kept only if on that side */
      count += side * (column - index[count]) > 0;
    }
  }
  start[graph->columns] = count;
  triangle->stype = side;
}

/* The steps of cholmod_analyze, which itself would need twice the memory. */
fg_status fg_measure_factor(const fg_graph *graph, const fg_index *order, double *nonzeros,
                            fg_context *context) {
  *nonzeros = graph->columns;
  if (fg_graph_edges(graph) == 0) return FG_OK;
  fg_status status = FG_OK;
  fg_pool pool = {0};
  cholmod_common common;
  const size_t size = (size_t)graph->columns, room = (size_t)fg_graph_edges(graph) + 1;
  const fg_index *rank = take_rank(&pool, order, graph->columns);
  int64_t *parent = fg_take(&pool, 5 * (fg_offset)size, sizeof *parent);
  fg_cholmod_start(&common);
  cholmod_sparse *triangle =
      cholmod_l_allocate_sparse(size, size, room, false, true, 1, CHOLMOD_PATTERN, &common);
  FG_TRY(triangle ? fg_pool_check(&pool, context) : fg_no_memory(context));
  int64_t *postorder = parent + size, *counts = postorder + size, *scratch = counts + size;
  copy_triangle(graph, order, rank, 1, triangle);
  cholmod_l_etree(triangle, parent, &common);
  FG_TRY(fg_cholmod_status(&common, context));
  cholmod_l_postorder(parent, size, NULL, postorder, &common);
  FG_TRY(fg_cholmod_status(&common, context));
  copy_triangle(graph, order, rank, -1, triangle);
  cholmod_l_rowcolcounts(triangle, NULL, 0, parent, postorder, NULL, counts, scratch,
                         scratch + size, &common);
  status = fg_cholmod_status(&common, context);
  *nonzeros = common.lnz;
done:
  cholmod_l_free_sparse(&triangle, &common);
  cholmod_l_finish(&common);
  fg_pool_free(&pool);
  return status;
}

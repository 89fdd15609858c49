#include "order/figures.h"
#include "order/methods.h"

#include <string.h>

static fg_ordering *const connected_methods[FG_ORDER_METHOD_COUNT] = {
    [FG_ORDER_AUTO] = fg_order_by_search,
    [FG_ORDER_RCM] = fg_order_cuthill_mckee,
    [FG_ORDER_TRANSVERSAL_A] = fg_order_by_transversal,
    [FG_ORDER_TRANSVERSAL_B] = fg_order_by_transversal,
    [FG_ORDER_TRANSVERSAL_C] = fg_order_by_transversal,
    [FG_ORDER_EIGENVECTOR] = fg_order_by_transversal,
    [FG_ORDER_KING] = fg_order_by_priority,
    [FG_ORDER_SLOAN] = fg_order_by_priority,
    [FG_ORDER_HEELED] = fg_order_by_heeled_tree,
    [FG_ORDER_FIEDLER] = fg_order_by_fiedler_vector,
    [FG_ORDER_RITZ] = fg_order_by_fiedler_vector};

void fg_reverse(fg_index *order, fg_index count) {
  for (fg_index low = 0, high = count - 1; low < high; low++, high--) {
    const fg_index vertex = order[low];
    order[low] = order[high];
    order[high] = vertex;
  }
}

fg_status fg_orient(const fg_graph *graph, fg_index *order, fg_context *context) {
  fg_status status = FG_OK;
  fg_envelope forwards, backwards;
  FG_TRY(fg_measure_envelope(graph, order, &forwards, NULL, context));
  fg_reverse(order, graph->columns);
  FG_TRY(fg_measure_envelope(graph, order, &backwards, NULL, context));
  if (forwards.wave.sum <= backwards.wave.sum) fg_reverse(order, graph->columns);
done:
  return status;
}

/* Reorders the `size` vertices of one component. They come in breadth-first order, so that in the
 * copy that the method gets, neighbours lie close in memory. `scratch` is as long as the graph. */
static fg_status order_component(const fg_graph *graph, fg_order_plan plan, fg_index size,
                                 fg_index *vertices, fg_index *scratch, fg_context *context) {
  fg_status status = FG_OK;
  fg_graph component = {0};
  fg_context worker = *context;
  if (size <= graph->columns / 2) worker.progress = NULL; /* progress goes by whole components */
  for (fg_index k = 0; k < size; k++) scratch[vertices[k]] = k;
  FG_TRY(fg_sparse_select(graph, size, scratch, size, vertices, &component, context));
  if (fg_sparse_count(&component) == (fg_offset)size * (size - 1)) goto done; /* all are alike */
  double *hints = fg_take(&component.pool, (fg_offset)plan.hint_count * size, sizeof *hints);
  FG_TRY(fg_pool_check(&component.pool, context));
  for (fg_offset j = 0; j < plan.hint_count; j++)
    for (fg_index k = 0; k < size; k++)
      hints[j * size + k] = plan.hints[j * graph->columns + vertices[k]];
  plan.hints = hints;
  status = connected_methods[plan.method](&component, &plan, scratch, &worker);
  FG_TRY(fg_context_adopt(context, &worker, status));
  for (fg_index k = 0; k < size; k++) scratch[k] = vertices[scratch[k]];
  memcpy(vertices, scratch, (size_t)size * sizeof *vertices);
done:
  fg_sparse_free(&component);
  return status;
}

static fg_status order_components(const fg_graph *graph, const fg_order_plan *plan, fg_index *order,
                                  fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_index *level = fg_take_filled(&pool, graph->columns, FG_NONE), count = 0;
  fg_index *scratch = fg_take(&pool, graph->columns, sizeof *scratch);
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index k = -plan->root_count; k < graph->columns; k++) {
    const fg_index root = k < 0 ? plan->roots[k + plan->root_count] : k;
    if (level[root] != FG_NONE) continue;
    FG_TRY(fg_progress(context, "ordering", (double)count / graph->columns));
    order[count] = root;
    const fg_index size = fg_graph_search(graph, 1, order + count, level);
    if (size > 2) FG_TRY(order_component(graph, *plan, size, order + count, scratch, context));
    count += size;
  }
done:
  fg_pool_free(&pool);
  return status;
}

static void move_isolated_last(const fg_graph *graph, fg_index *order) {
  fg_index count = 0;
  for (fg_index k = 0; k < graph->columns; k++)
    if (fg_graph_degree(graph, order[k]) > 0) order[count++] = order[k];
  for (fg_index vertex = 0; vertex < graph->columns; vertex++)
    if (fg_graph_degree(graph, vertex) == 0) order[count++] = vertex;
}

fg_status fg_order_graph(const fg_graph *graph, const fg_order_plan *plan, fg_index *order,
                         fg_context *context) {
  fg_graph pattern = *graph;
  fg_order_plan shared = *plan;
  pattern.value = NULL;
  shared.whole_size = FG_MAX(plan->whole_size, graph->columns);
  const bool fill = plan->method == FG_ORDER_AUTO ? plan->objective == FG_OBJECTIVE_FILL
                                                  : !connected_methods[plan->method];
  fg_ordering *const run = fill && fg_sparse_count(graph) ? fg_order_for_fill : order_components;
  const fg_status status = run(&pattern, &shared, order, context);
  if (status == FG_OK) move_isolated_last(graph, order);
  return status;
}

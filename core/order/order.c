#include "base/progress.h"
#include "order/figures.h"
#include "order/methods.h"
#include "sparse/prefetch.h"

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

/* Lists the component of `vertices[0]` by levels, and copies it in that order, so that neighbours
 * lie close in memory. `place` marks each vertex with its number in the copy. One search does both,
 * since it waits for memory at every step. */
static void copy_component(const fg_graph *graph, fg_index *vertices, fg_index *place,
                           fg_graph *component) {
  fg_index size = 1;
  fg_offset count = 0;
  place[vertices[0]] = 0;
  for (fg_index head = 0; head < size; head++) {
    fg_prefetch_column(graph, vertices, head, size);
    FG_EACH_ROW(other, graph, vertices[head]) {
      if (place[*other] == FG_NONE) vertices[place[*other] = size++] = *other;
      component->index[count++] = place[*other];
    }
    component->start[head + 1] = count;
  }
  component->rows = component->columns = size;
}

/* Reorders the `vertices` of a component, in a graph of `total`. */
static fg_status order_component(const fg_graph *component, fg_order_plan plan, fg_offset total,
                                 fg_index *vertices, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_index size = component->columns;
  if (fg_sparse_count(component) == (fg_offset)size * (size - 1)) return FG_OK; /* all are alike */
  fg_index *order = fg_take(&pool, size, sizeof *order);
  double *hints = fg_take(&pool, (fg_offset)plan.hint_count * size, sizeof *hints);
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_offset j = 0; j < plan.hint_count; j++)
    for (fg_index k = 0; k < size; k++) hints[j * size + k] = plan.hints[j * total + vertices[k]];
  plan.hints = hints;
  const bool local = plan.method == FG_ORDER_AUTO && plan.objective == FG_OBJECTIVE_LOCALITY;
  fg_ordering *const run = local ? fg_order_for_locality : connected_methods[plan.method];
  FG_TRY(run(component, &plan, order, context));
  for (fg_index k = 0; k < size; k++) order[k] = vertices[order[k]];
  memcpy(vertices, order, (size_t)size * sizeof *vertices);
done:
  fg_pool_free(&pool);
  return status;
}

static fg_status order_components(const fg_graph *graph, const fg_order_plan *plan, fg_index *order,
                                  fg_context *context) {
  fg_status status = FG_OK;
  fg_graph component = {0};
  fg_stretch stretch;
  const fg_index total = graph->columns;
  FG_TRY(fg_sparse_create(total, total, fg_sparse_count(graph), false, &component, context));
  fg_index *place = fg_take_filled(&component.pool, total, FG_NONE), count = 0;
  FG_TRY(fg_pool_check(&component.pool, context));
  for (fg_index k = -plan->root_count; k < total; k++) {
    const fg_index root = k < 0 ? plan->roots[k + plan->root_count] : k;
    if (place[root] != FG_NONE) continue;
    FG_TRY(fg_progress(context, "ordering", (double)count / total));
    order[count] = root;
    copy_component(graph, order + count, place, &component);
    fg_stretch_begin(&stretch, (double)count / total, (double)(count + component.columns) / total,
                     context);
    FG_TRY(fg_stretch_end(&stretch,
                          order_component(&component, *plan, total, order + count, context)));
    count += component.columns;
  }
done:
  fg_sparse_free(&component);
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

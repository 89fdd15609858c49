/* Kaveh's numbering for a narrow band (Optimal Structural Analysis, 5.5 and 6.2): the levels from a
 * good start are numbered in turn, each outwards from where a path across all levels meets it.
 * O(edges). */
#include "order/levels.h"
#include "order/methods.h"

#include <math.h>

/* The dominant eigenvector of the adjacency matrix plus the identity, by power iteration: how
 * accessible each vertex is (6.2.2). */
static void accessibility(const fg_graph *graph, double *vector, double *product) {
  enum { MOST_STEPS = 200 };
  double value = 0, last_value = -1;
  for (fg_index vertex = 0; vertex < graph->columns; vertex++) vector[vertex] = 1;
  for (int step = 0; step < MOST_STEPS && fabs(value - last_value) > 1e-5 * value; step++) {
    double squares = 0;
    for (fg_index vertex = 0; vertex < graph->columns; vertex++) {
      product[vertex] = vector[vertex];
      for (fg_offset k = graph->start[vertex]; k < graph->start[vertex + 1]; k++)
        product[vertex] += vector[graph->index[k]];
      squares += product[vertex] * product[vertex];
    }
    last_value = value;
    value = sqrt(squares);
    for (fg_index vertex = 0; vertex < graph->columns; vertex++)
      vector[vertex] = product[vertex] / value;
  }
}

/* Grows the levels from the method's start, and weighs the vertices for the transversal. */
static void start_levels(fg_levels *levels, const fg_order_plan *plan, double *weight,
                         double *scratch) {
  const fg_graph *graph = levels->graph;
  if (plan->method == FG_ORDER_EIGENVECTOR) {
    fg_index least = 0;
    accessibility(graph, weight, scratch);
    for (fg_index vertex = 0; vertex < graph->columns; vertex++)
      if (weight[vertex] < weight[least]) least = vertex;
    fg_levels_from(levels, plan->root_count ? 0 : least);
    return;
  }
  fg_index (*const starts[])(fg_levels *) = {fg_start_a, fg_start_b, fg_start_c};
  if (plan->root_count)
    fg_levels_from(levels, 0);
  else
    starts[plan->method - FG_ORDER_TRANSVERSAL_A](levels);
  for (fg_index vertex = 0; vertex < graph->columns; vertex++)
    weight[vertex] = fg_graph_degree(graph, vertex);
}

static fg_index lightest_parent(const fg_levels *levels, const double *weight, fg_index vertex) {
  const fg_graph *graph = levels->graph;
  fg_index parent = FG_NONE;
  for (fg_offset k = graph->start[vertex]; k < graph->start[vertex + 1]; k++) {
    const fg_index other = graph->index[k];
    if (levels->level[other] >= levels->level[vertex]) continue;
    if (parent == FG_NONE || weight[other] < weight[parent]) parent = other;
  }
  return parent;
}

/* `path` receives the lightest path from the root with one vertex in each level. Each weight
 * becomes that of the lightest path to its vertex. */
static void find_transversal(const fg_levels *levels, double *weight, fg_index *path) {
  fg_index end = levels->queue[levels->last_start];
  for (fg_index k = 1; k < levels->graph->columns; k++) {
    const fg_index vertex = levels->queue[k];
    weight[vertex] += weight[lightest_parent(levels, weight, vertex)];
    if (k > levels->last_start && weight[vertex] < weight[end]) end = vertex;
  }
  for (; end != FG_NONE; end = lightest_parent(levels, weight, end)) path[levels->level[end]] = end;
}

/* Writes the vertices of the level of `root` in the order in which a search from it meets them.
 * The search keeps to that level and the two beside it, and passes over vertices that `seen` marks
 * with this level. Returns how many it wrote. */
static fg_index number_from(const fg_levels *levels, fg_index root, fg_index *seen,
                            fg_index *order) {
  const fg_graph *graph = levels->graph;
  const fg_index here = levels->level[root];
  fg_index *queue = levels->spare, length = 0, count = 0;
  if (seen[root] != here) queue[length++] = root;
  seen[root] = here;
  for (fg_index head = 0; head < length; head++) {
    const fg_index vertex = queue[head];
    if (levels->level[vertex] == here) order[count++] = vertex;
    for (fg_offset k = graph->start[vertex]; k < graph->start[vertex + 1]; k++) {
      const fg_index other = graph->index[k], apart = levels->level[other] - here;
      if (seen[other] == here || apart < -1 || apart > 1) continue;
      seen[other] = here;
      queue[length++] = other;
    }
  }
  return count;
}

fg_status fg_order_by_transversal(const fg_graph *graph, const fg_order_plan *plan, fg_index *order,
                                  fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_index size = graph->columns;
  fg_levels levels = fg_levels_take(graph, &pool);
  double *weight = fg_take(&pool, 2 * (fg_offset)size, sizeof *weight);
  fg_index *path = fg_take(&pool, size, sizeof *path), *seen = fg_take_filled(&pool, size, FG_NONE);
  FG_TRY(fg_pool_check(&pool, context));
  start_levels(&levels, plan, weight, weight + size);
  find_transversal(&levels, weight, path);
  for (fg_index k = 0, count = 0; k < size; k++) {
    const fg_index vertex = levels.queue[k];
    count += number_from(&levels, path[levels.level[vertex]], seen, order + count);
    count += number_from(&levels, vertex, seen, order + count); /* a level may be in pieces */
  }
  fg_reverse(order, size);
done:
  fg_pool_free(&pool);
  return status;
}

/* Kaveh's numbering for a narrow band (Optimal Structural Analysis, 5.5 and 6.2): the levels from a
 * good start are numbered in turn, each outwards from where a path across all levels meets it.
 * O(edges). */
#include "order/levels.h"
#include "order/methods.h"

#include <math.h>
#include <stdlib.h>

/* The dominant eigenvector of the adjacency matrix plus the identity, by power iteration: how
 * accessible each vertex is (6.2.2). */
static void accessibility(const fg_graph *graph, double *vector, double *product) {
  /* The book stops at a change of 0.001, which is this share of a mesh's eigenvalue or more. A
   * large mesh converges slowly, but its least accessible corner shows early. */
  const double settled = 1e-5;
  enum { MOST_STEPS = 200 };
  double value = 0, last_value = -1;
  for (fg_index vertex = 0; vertex < graph->columns; vertex++) vector[vertex] = 1;
  for (int step = 0; step < MOST_STEPS && fabs(value - last_value) > settled * value; step++) {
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

/* A vertex's parent in the tree. Each level is grown from the one before in ascending order of
 * weight (5.5.2, 6.2.3), so that is its lightest neighbour there. */
static fg_index parent_of(const fg_levels *levels, const double *weight, fg_index vertex) {
  fg_index parent = FG_NONE;
  FG_EACH_ROW(other, levels->graph, vertex) {
    if (levels->level[*other] >= levels->level[vertex]) continue;
    if (parent == FG_NONE || weight[*other] < weight[parent]) parent = *other;
  }
  return parent;
}

/* `path` receives a vertex of each level: the tree's branch to the lightest vertex of the last
 * (5.5.3). If `summed`, a vertex weighs as much as its whole branch (6.2.4). `sums` is scratch. */
static void find_transversal(const fg_levels *levels, const double *weight, bool summed,
                             double *sums, fg_index *path) {
  for (fg_index k = 0; summed && k < levels->graph->columns; k++) {
    const fg_index vertex = levels->queue[k];
    sums[vertex] = weight[vertex] + (k > 0 ? sums[parent_of(levels, weight, vertex)] : 0);
  }
  const double *measure = summed ? sums : weight;
  fg_index end = levels->queue[levels->last_start];
  for (fg_index k = levels->last_start; k < levels->graph->columns; k++)
    if (measure[levels->queue[k]] < measure[end]) end = levels->queue[k];
  for (; end != FG_NONE; end = parent_of(levels, weight, end)) path[levels->level[end]] = end;
}

/* Writes the vertices of the level of `root` in the order in which a search from it meets them
 * (5.5.4), but `most` at most. It takes each vertex's children by ascending degree, and passes over
 * vertices that `seen` marks with this level. Returns how many it wrote. */
static fg_index number_from(const fg_levels *levels, fg_index root, fg_index most, fg_index *seen,
                            fg_index *order) {
  /* A search of the whole graph for each level would be quadratic. So it keeps to the levels near
   * its own: all of a small graph's, and as many as some 2 * WORK visits in all allow. */
  enum { WORK = 20000000 };
  const fg_offset reach = 1 + WORK / (fg_sparse_count(levels->graph) + 1);
  const fg_index here = levels->level[root];
  fg_index *queue = levels->spare, length = 0, count = 0;
  if (seen[root] != here) queue[length++] = root;
  seen[root] = here;
  for (fg_index head = 0; head < length && count < most; head++) {
    if (levels->level[queue[head]] == here) order[count++] = queue[head];
    const fg_index first_child = length;
    FG_EACH_ROW(other, levels->graph, queue[head]) {
      if (seen[*other] == here || abs(levels->level[*other] - here) > reach) continue;
      seen[*other] = here;
      queue[length++] = *other;
    }
    fg_sort_by_degree(levels->graph, queue + first_child, length - first_child);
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
  find_transversal(&levels, weight, plan->method == FG_ORDER_EIGENVECTOR, weight + size, path);
  for (fg_index level = 0, count = 0, end = 0; level <= levels.depth; level++) {
    fg_index next = end;
    while (end < size && levels.level[levels.queue[end]] == level) end++;
    count += number_from(&levels, path[level], end - count, seen, order + count);
    while (count < end) /* the rest lies beyond the search's reach */
      count += number_from(&levels, levels.queue[next++], end - count, seen, order + count);
  }
  fg_reverse(order, size);
done:
  fg_pool_free(&pool);
  return status;
}

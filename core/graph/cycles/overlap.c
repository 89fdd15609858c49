/* Steps 3 to 8 of Kaveh and Rahami's method (Kaveh 3.3.8). The matrix A* counts the edges that two
 * candidates share. Its leading eigenvector is small at those that overlap little, and they go
 * first. A* is never formed, so a step of the power method is linear in the candidates' edges. */
#include "base/arrays.h"
#include "graph/cycles/bases.h"
#include "graph/cycles/subgraph.h"

#include <string.h>

/* Scaled so that its greatest entry is 1. `load` has room for each edge. */
static void find_eigenvector(const fg_sparse *cycles, double *load, double *vector) {
  /* The book's examples converge. On a large network the steps smooth over as many cycles, while
   * the true vector would vanish far from the densest part. */
  enum { POWER_STEPS = 100 };
  for (fg_index k = 0; k < cycles->columns; k++) vector[k] = 1;
  for (int step = 0; step < POWER_STEPS; step++) {
    double largest = 0;
    memset(load, 0, (size_t)cycles->rows * sizeof *load);
    for (fg_index k = 0; k < cycles->columns; k++) {
      FG_EACH_ROW(edge, cycles, k) { load[*edge] += vector[k]; }
    }
    for (fg_index k = 0; k < cycles->columns; k++) {
      vector[k] = 0;
      FG_EACH_ROW(edge, cycles, k) { vector[k] += load[*edge]; }
      largest = fmax(largest, vector[k]);
    }
    for (fg_index k = 0; k < cycles->columns; k++) vector[k] /= largest;
  }
}

/* Replaces each entry by its place among the distinct ones. Symmetry makes many equal. */
static void number_classes(fg_index count, const fg_index *order, double *vector) {
  const double equal = 1e-9;
  double previous = 0, class = 0;
  for (fg_index k = 0; k < count; k++) {
    class += vector[order[k]] > previous * (1 + equal);
    previous = vector[order[k]];
    vector[order[k]] = class;
  }
}

/* Among equal entries, the cycle that overlaps the chosen ones least goes first. */
static double key_of(const fg_sparse *cycles, fg_index cycle, const double *class,
                     const double *uses) {
  double overlap = 0;
  FG_EACH_ROW(edge, cycles, cycle) { overlap += uses[*edge]; }
  return class[cycle] + overlap / (overlap + 1);
}

fg_status fg_order_by_overlap(const fg_network *network, const fg_sparse *cycles, fg_index *order,
                              fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_sparse cycles_of = {0};
  const fg_index count = cycles->columns;
  fg_subgraph used = fg_subgraph_create(network, &pool);
  fg_heap waiting = fg_heap_take(&pool, count);
  double *uses = fg_take(&pool, network->edges, sizeof *uses);
  double *class = fg_take(&pool, count, sizeof *class);
  fg_index *ascending = fg_take(&pool, count, sizeof *ascending), taken = 0;
  bool *is_taken = fg_take_zeroed(&pool, count, sizeof *is_taken);
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(fg_sparse_transpose(cycles, &cycles_of, context));
  find_eigenvector(cycles, uses, class);
  FG_TRY(fg_order_by_value(class, count, ascending, context));
  number_classes(count, ascending, class);
  memset(uses, 0, (size_t)network->edges * sizeof *uses);
  for (fg_index k = 0; k < count; k++) fg_heap_put(&waiting, k, class[k]);
  while (waiting.count > 0) {
    const fg_index cycle = fg_heap_pop(&waiting);
    if (!fg_subgraph_admits(&used, fg_sparse_length(cycles, cycle),
                            cycles->index + cycles->start[cycle]))
      continue;
    is_taken[order[taken++] = cycle] = true;
    FG_EACH_ROW(edge, cycles, cycle) { fg_subgraph_add(&used, *edge), uses[*edge]++; }
    FG_EACH_ROW(edge, cycles, cycle) { /* only these can have become admissible */
      FG_EACH_ROW(other, &cycles_of, *edge) {
        if (!is_taken[*other]) fg_heap_put(&waiting, *other, key_of(cycles, *other, class, uses));
      }
    }
  }
  for (fg_index k = 0; k < count; k++)
    if (!is_taken[ascending[k]]) order[taken++] = ascending[k];
done:
  fg_sparse_free(&cycles_of);
  fg_pool_free(&pool);
  return status;
}

/* The cutset bases of Kaveh 4.7.3, and the signs of any cutsets. */
#include "base/arrays.h"
#include "graph/cycles/bases.h"
#include "graph/cycles/routes.h"

/* The edges at each vertex but the roots. */
static fg_status list_cocycles(const fg_routes *forest, fg_index *edges, fg_sparse *cutsets,
                               fg_context *context) {
  const fg_network *network = forest->network;
  fg_status status = fg_sparse_create(network->edges, 0, 0, false, cutsets, context);
  for (fg_index vertex = 0; vertex < network->vertices && status == FG_OK; vertex++) {
    if (forest->via[vertex] == FG_NONE) continue;
    fg_index count = 0;
    FG_EACH_ROW(edge, &network->incident, vertex) {
      if (fg_other_end(network, *edge, vertex) != vertex) edges[count++] = *edge;
    }
    status = fg_sparse_append(cutsets, count, edges, NULL, context);
  }
  return status;
}

/* Turns `forest` into one of the greatest weight (Kruskal, 1956). Among equal edges it keeps its
 * own, so that it stays shallow. */
static fg_status make_heaviest(fg_routes *forest, fg_pool *pool, fg_context *context) {
  fg_status status = FG_OK;
  const fg_network *network = forest->network;
  double *cost = fg_take(pool, network->edges, sizeof *cost);
  fg_index *order = fg_take(pool, network->edges, sizeof *order);
  fg_index *parent = fg_take_identity(pool, network->vertices);
  FG_TRY(fg_pool_check(pool, context));
  for (fg_index edge = 0; edge < network->edges; edge++) cost[edge] = -network->weight[edge];
  for (fg_index vertex = 0; vertex < network->vertices; vertex++)
    if (forest->via[vertex] != FG_NONE) cost[forest->via[vertex]] *= 1 + 1e-9;
  FG_TRY(fg_order_by_value(cost, network->edges, order, context));
  for (fg_index k = 0; k < network->edges; k++) {
    const fg_index *ends = network->ends[order[k]];
    cost[order[k]] = fg_set_join(parent, ends[0], ends[1]) ? 1 : INFINITY;
  }
  status = fg_routes_span(forest, cost, context);
done:
  return status;
}

/* Algorithm A, from the lightest branch on. An edge is in the cutset of each branch on the forest's
 * path between its ends. */
static fg_status list_fundamental(const fg_routes *forest, fg_index *path, fg_pool *pool,
                                  fg_sparse *cutsets, fg_context *context) {
  fg_status status = FG_OK;
  const fg_network *network = forest->network;
  fg_sparse paths = {0};
  fg_index branches = 0, *cutset_of = fg_take(pool, network->edges, sizeof *cutset_of);
  FG_TRY(fg_pool_check(pool, context));
  for (fg_index vertex = 0; vertex < network->vertices; vertex++)
    if (forest->via[vertex] != FG_NONE) path[branches++] = forest->via[vertex];
  FG_TRY(fg_sort_by(network->weight, branches, path, context));
  fg_invert(path, branches, cutset_of);
  FG_TRY(fg_sparse_create(branches, 0, 0, false, &paths, context));
  for (fg_index edge = 0; edge < network->edges; edge++) {
    fg_index at[2] = {network->ends[edge][0], network->ends[edge][1]}, count = 0;
    while (at[0] != at[1]) {
      fg_index *deeper = &at[forest->rank[at[1]] > forest->rank[at[0]]];
      path[count++] = cutset_of[forest->via[*deeper]];
      *deeper = fg_other_end(network, forest->via[*deeper], *deeper);
    }
    FG_TRY(fg_sparse_append(&paths, count, path, NULL, context));
  }
  status = fg_sparse_transpose(&paths, cutsets, context);
done:
  fg_sparse_free(&paths);
  return status;
}

/* A forest by the number of edges. */
static fg_status span_by_steps(const fg_network *network, fg_routes *forest, fg_pool *pool,
                               fg_context *context) {
  *forest = fg_routes_create(network, pool);
  double *ones = fg_take(pool, network->edges, sizeof *ones);
  if (pool->failed) return fg_no_memory(context);
  for (fg_index edge = 0; edge < network->edges; edge++) ones[edge] = 1;
  return fg_routes_span(forest, ones, context);
}

fg_status fg_first_cutsets(const fg_basis_start *start, fg_sparse *cutsets, fg_context *context) {
  const fg_network *network = start->network;
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_routes forest;
  fg_index *scratch = fg_take(&pool, network->edges, sizeof *scratch);
  *cutsets = (fg_sparse){0};
  FG_TRY(span_by_steps(network, &forest, &pool, context));
  if (start->method != FG_BASIS_TREE) {
    FG_TRY(list_cocycles(&forest, scratch, cutsets, context));
    if (start->method != FG_BASIS_COCYCLE)
      FG_TRY(fg_combine_sets(network, start->method == FG_BASIS_LIGHT_OVERLAP, cutsets, context));
  } else {
    FG_TRY(make_heaviest(&forest, &pool, context));
    FG_TRY(list_fundamental(&forest, scratch, &pool, cutsets, context));
  }
done:
  fg_pool_free(&pool);
  return status;
}

/* Numbers the vertices so that those below a vertex, itself included, run from its `first` up to
 * its `end`. `first` starts as zeros. */
static void number_subtrees(const fg_routes *forest, fg_index *first, fg_index *end) {
  const fg_network *network = forest->network;
  fg_index *size = first, roots_end = 0;
  for (fg_index k = network->vertices - 1; k >= 0; k--) {
    const fg_index vertex = forest->order[k], via = forest->via[vertex];
    size[vertex]++;
    if (via != FG_NONE) size[fg_other_end(network, via, vertex)] += size[vertex];
  }
  for (fg_index k = 0; k < network->vertices; k++) {
    const fg_index vertex = forest->order[k], via = forest->via[vertex], count = size[vertex];
    fg_index *next = via == FG_NONE ? &roots_end : &end[fg_other_end(network, via, vertex)];
    first[vertex] = *next;
    end[vertex] = *next + 1;
    *next += count;
  }
}

/* A vertex is on the far side of a cutset if an odd number of its branches lie above the vertex. */
fg_status fg_orient_cutsets(const fg_network *network, fg_sparse *cutsets, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_routes forest;
  fg_index *first = fg_take_zeroed(&pool, network->vertices, sizeof *first);
  fg_index *end = fg_take_zeroed(&pool, network->vertices, sizeof *end);
  FG_TRY(span_by_steps(network, &forest, &pool, context));
  number_subtrees(&forest, first, end);
  for (fg_offset k = 0; k < fg_sparse_count(cutsets); k++) cutsets->value[k] = 1;
  for (fg_index set = 0; set < cutsets->columns; set++) {
    FG_EACH_ROW(branch, cutsets, set) {
      const fg_index *ends = network->ends[*branch], below = ends[forest.via[ends[1]] == *branch];
      if (forest.via[below] != *branch) continue;
      for (fg_offset k = cutsets->start[set]; k < cutsets->start[set + 1]; k++) {
        const fg_index from = first[network->ends[cutsets->index[k]][0]];
        if (from >= first[below] && from < end[below]) cutsets->value[k] = -cutsets->value[k];
      }
    }
  }
done:
  fg_pool_free(&pool);
  return status;
}

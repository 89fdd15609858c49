#include "graph/graph.h"

fg_status fg_graph_from_edges(fg_index vertices, fg_offset count, const fg_index *from,
                              const fg_index *to, fg_graph *graph, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  *graph = (fg_graph){0};
  fg_index *rows = fg_take(&pool, 2 * count, sizeof *rows);
  fg_index *columns = fg_take(&pool, 2 * count, sizeof *columns);
  FG_TRY(fg_pool_check(&pool, context));
  fg_offset kept = 0;
  for (fg_offset k = 0; k < count; k++) {
    if (from[k] == to[k]) continue;
    rows[kept] = columns[kept + 1] = from[k];
    columns[kept] = rows[kept + 1] = to[k];
    kept += 2;
  }
  status = fg_sparse_from_entries(vertices, vertices, kept, rows, columns, NULL, graph, context);
done:
  fg_pool_free(&pool);
  return status;
}

fg_status fg_graph_from_cliques(const fg_sparse *sets, fg_graph *graph, fg_context *context) {
  const fg_offset ahead = 16;
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_sparse sets_of = {0};
  const fg_index vertices = sets->rows;
  fg_index *seen_from = fg_take_filled(&pool, vertices, FG_NONE);
  FG_TRY(fg_sparse_create(vertices, vertices, fg_sparse_count(sets), false, graph, context));
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(fg_sparse_transpose(sets, &sets_of, context));
  fg_offset count = 0;
  for (fg_index vertex = 0; vertex < vertices; vertex++) {
    FG_TRY(fg_sparse_reserve(graph, count + vertices, context));
    seen_from[vertex] = vertex;
    for (fg_offset s = sets_of.start[vertex]; s < sets_of.start[vertex + 1]; s++) {
      const fg_index set = sets_of.index[s];
      if (s + 2 * ahead < fg_sparse_count(sets)) { /* a mesher leaves elements in no useful order */
        __builtin_prefetch(&sets->start[sets_of.index[s + 2 * ahead]]);
        __builtin_prefetch(&sets->index[sets->start[sets_of.index[s + ahead]]]);
      }
      for (fg_offset k = sets->start[set]; k < sets->start[set + 1]; k++) {
        const fg_index other = sets->index[k];
        graph->index[count] = other; /* kept only if new, without a branch to mispredict */
        count += seen_from[other] != vertex;
        seen_from[other] = vertex;
      }
    }
    graph->start[vertex + 1] = count;
  }
done:
  fg_sparse_free(&sets_of);
  fg_pool_free(&pool);
  return status;
}

fg_index fg_graph_search(const fg_graph *graph, fg_index roots, fg_index *queue, fg_index *level) {
  fg_index length = roots;
  for (fg_index k = 0; k < roots; k++) level[queue[k]] = 0;
  for (fg_index head = 0; head < length; head++) {
    const fg_index vertex = queue[head], next_level = level[vertex] + 1;
    for (fg_offset k = graph->start[vertex]; k < graph->start[vertex + 1]; k++) {
      const fg_index other = graph->index[k];
      if (level[other] != FG_NONE) continue;
      level[other] = next_level;
      queue[length++] = other;
    }
  }
  return length;
}

fg_status fg_graph_components(const fg_graph *graph, fg_index *component, fg_index *count,
                              fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_index *queue = fg_take(&pool, graph->columns, sizeof *queue);
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index vertex = 0; vertex < graph->columns; vertex++) component[vertex] = FG_NONE;
  *count = 0;
  for (fg_index vertex = 0; vertex < graph->columns; vertex++) {
    if (component[vertex] != FG_NONE) continue;
    queue[0] = vertex;
    const fg_index size = fg_graph_search(graph, 1, queue, component);
    for (fg_index k = 0; k < size; k++) component[queue[k]] = *count;
    ++*count;
  }
done:
  fg_pool_free(&pool);
  return status;
}

bool fg_graph_is_valid(const fg_graph *graph) {
  fg_context context = {0};
  fg_sparse transpose = {0}, sorted = {0};
  bool valid = graph->rows == graph->columns && fg_sparse_is_valid(graph) &&
               fg_sparse_transpose(graph, &transpose, &context) == FG_OK &&
               fg_sparse_transpose(&transpose, &sorted, &context) == FG_OK;
  for (fg_index vertex = 0; valid && vertex < graph->columns; vertex++) {
    valid = sorted.start[vertex + 1] == transpose.start[vertex + 1];
    for (fg_offset k = sorted.start[vertex]; valid && k < sorted.start[vertex + 1]; k++)
      valid = sorted.index[k] == transpose.index[k] && sorted.index[k] != vertex;
  }
  fg_sparse_free(&transpose);
  fg_sparse_free(&sorted);
  return valid;
}

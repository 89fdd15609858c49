#include "graph/graph.h"

#include "sparse/prefetch.h"

#include <string.h>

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

/* The columns of the graph from `first` up to `end`. False if memory runs out. */
static bool gather_neighbours(const fg_sparse *sets, const fg_sparse *sets_of, fg_index first,
                              fg_index end, fg_sparse *part) {
  fg_context context = {0};
  const fg_offset entries = sets_of->start[end];
  fg_sparse_create(sets->rows, end - first, entries - sets_of->start[first], false, part, &context);
  fg_index *seen_from = fg_take_filled(&part->pool, sets->rows, FG_NONE);
  fg_offset count = 0;
  for (fg_index vertex = first; vertex < end; vertex++) {
    if (fg_sparse_reserve(part, count + sets->rows, &context) != FG_OK) return false;
    fg_index *neighbours = part->index;
    seen_from[vertex] = vertex;
    for (fg_offset s = sets_of->start[vertex]; s < sets_of->start[vertex + 1]; s++) {
      fg_prefetch_column(sets, sets_of->index, s, entries);
      FG_EACH_ROW(row, sets, sets_of->index[s]) {
        const fg_index other = neighbours[count] = *row;
        count += seen_from[other] != vertex; /* kept only if new, without a branch to mispredict */
        seen_from[other] = vertex;
      }
    }
    part->start[vertex - first + 1] = count;
  }
  fg_give_back(&part->pool, seen_from);
  return !part->pool.failed;
}

static bool append_columns(fg_sparse *graph, const fg_sparse *part) {
  const fg_offset base = fg_sparse_count(graph), count = fg_sparse_count(part);
  const fg_offset columns = (fg_offset)graph->columns + part->columns;
  if (!fg_reserve(&graph->pool, &graph->start, columns + 1, sizeof *graph->start) ||
      !fg_reserve(&graph->pool, &graph->index, base + count, sizeof *graph->index))
    return false;
  memcpy(graph->index + base, part->index, (size_t)count * sizeof *part->index);
  for (fg_index k = 1; k <= part->columns; k++)
    graph->start[++graph->columns] = base + part->start[k];
  return true;
}

fg_status fg_graph_from_cliques(const fg_sparse *sets, fg_graph *graph, fg_context *context) {
  enum {
    MOST_PARTS = 8,       /* each has an array as long as the graph */
    WORTH_A_PART = 100000 /* entries: about a millisecond */
  };
  fg_sparse sets_of = {0}, parts[MOST_PARTS] = {0};
  const int most = FG_MIN(fg_threads(context), MOST_PARTS);
  const int count = (int)FG_MIN(1 + fg_sparse_count(sets) / WORTH_A_PART, most);
  const fg_offset vertices = sets->rows;
  bool done = fg_sparse_transpose(sets, &sets_of, context) == FG_OK;
  if (done) {
#pragma omp parallel for num_threads(count) reduction(&& : done)
    for (int k = 0; k < count; k++)
      done = done && gather_neighbours(sets, &sets_of, (fg_index)(k * vertices / count),
                                       (fg_index)((k + 1) * vertices / count), &parts[k]);
  }
  fg_sparse_free(&sets_of);
  *graph = parts[0];
  for (int k = 1; k < count; k++) {
    done = done && append_columns(graph, &parts[k]);
    fg_sparse_free(&parts[k]);
  }
  return done ? FG_OK : fg_no_memory(context);
}

fg_index fg_graph_search(const fg_graph *graph, fg_index roots, fg_index *queue, fg_index *level) {
  fg_index length = roots;
  for (fg_index k = 0; k < roots; k++) level[queue[k]] = 0;
  for (fg_index head = 0; head < length; head++) {
    fg_prefetch_column(graph, queue, head, length);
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

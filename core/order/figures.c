/* The figures of a matrix. */
#include "order/figures.h"

#include "base/arrays.h"
#include "order/cache.h"
#include "sparse/prefetch.h"

#include <math.h>
#include <string.h>

fg_front fg_sum_front(fg_index *change, fg_index steps) {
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

fg_index *fg_take_rank(fg_pool *pool, const fg_index *order, fg_index count) {
  if (!order) return fg_take_identity(pool, count);
  fg_index *rank = fg_take(pool, count, sizeof *rank);
  if (rank) fg_invert(order, count, rank);
  return rank;
}

fg_status fg_measure_envelope(const fg_graph *graph, const fg_index *order, fg_envelope *envelope,
                              fg_index *sizes, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_index count = graph->columns, *rank = fg_take_rank(&pool, order, count);
  fg_index *change = fg_take_zeroed(&pool, (fg_offset)count + 1, sizeof *change), bandwidth = 0;
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index vertex = 0; vertex < count; vertex++) {
    fg_index first = rank[vertex];
    FG_EACH_ROW(other, graph, vertex) first = FG_MIN(first, rank[*other]);
    bandwidth = FG_MAX(bandwidth, rank[vertex] - first);
    change[first]++;
    change[rank[vertex] + 1]--;
  }
  *envelope = (fg_envelope){bandwidth, fg_sum_front(change, count)};
  if (sizes) memcpy(sizes, change, (size_t)count * sizeof *sizes);
done:
  fg_pool_free(&pool);
  return status;
}

/* The reordered matrix, with its diagonal and with ascending rows. */
static fg_status sort_matrix(const fg_graph *graph, const fg_index *order, fg_sparse *matrix,
                             fg_context *context) {
  fg_status status = FG_OK;
  const fg_index size = graph->columns;
  FG_TRY(fg_sparse_create(size, size, fg_sparse_count(graph) + size, false, matrix, context));
  const fg_index *rank = fg_take_rank(&matrix->pool, order, size);
  FG_TRY(fg_pool_check(&matrix->pool, context));
  fg_offset *next = matrix->start + 1; /* each ends as the start of the column after */
  for (fg_index k = 1; k < size; k++)
    next[k] = next[k - 1] + 1 + fg_graph_degree(graph, order ? order[k - 1] : k - 1);
  for (fg_index k = 0; k < size; k++) {
    if (order) fg_prefetch_column(graph, order, k, size);
    matrix->index[next[k]++] = k;
    FG_EACH_ROW(other, graph, order ? order[k] : k) matrix->index[next[rank[*other]]++] = k;
  }
done:
  return status;
}

/* Liu's elimination tree, with the vertex `columns` above its roots. `ancestor` is scratch. */
static void find_parents(const fg_sparse *matrix, fg_index *parent, fg_index *ancestor) {
  const fg_index above = matrix->columns;
  for (fg_index k = 0; k < matrix->columns; k++) {
    parent[k] = ancestor[k] = above;
    for (const fg_index *row = matrix->index + matrix->start[k]; *row < k; row++)
      for (fg_index vertex = *row, next; vertex < k; vertex = next) {
        next = ancestor[vertex];
        ancestor[vertex] = k;
        if (next == above) parent[vertex] = k;
      }
  }
}

/* A row of the factor is the union of the tree's paths from the row's entries up to its diagonal.
 * Taken in postorder, each path adds what lies below its meeting with the one before (Gilbert, Ng
 * and Peyton, 1994). The tree has a root for each component. */
static fg_status count_factor(const fg_sparse *matrix, fg_matrix_figures *figures,
                              fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_index size = matrix->columns;
  fg_index *parent = fg_take(&pool, size, sizeof *parent);
  fg_index *postorder = fg_take(&pool, size, sizeof *postorder);
  fg_index *depth = fg_take_zeroed(&pool, (fg_offset)size + 1, sizeof *depth);
  fg_index *below = fg_take_zeroed(&pool, (fg_offset)size + 1, sizeof *below);
  fg_index *next = fg_take_zeroed(&pool, (fg_offset)size + 1, sizeof *next);
  fg_index *set = fg_take_identity(&pool, (fg_offset)size + 1);
  fg_index *latest = fg_take_filled(&pool, size, FG_NONE); /* each row's, as a place in postorder */
  FG_TRY(fg_pool_check(&pool, context));
  find_parents(matrix, parent, postorder);
  for (fg_index k = 0; k < size; k++) below[parent[k]] += below[k] + 1;
  figures->components = 0;
  for (fg_index k = size - 1; k >= 0; k--) {
    depth[k] = depth[parent[k]] + 1;
    next[k] = next[parent[k]];
    next[parent[k]] += below[k] + 1;
    postorder[next[k] + below[k]] = k;
    figures->components += parent[k] == size;
  }
  fg_offset count = size;
  for (fg_index place = 0; place < size; place++) {
    const fg_index vertex = postorder[place];
    for (const fg_index *row = matrix->index + matrix->start[vertex + 1] - 1; *row > vertex;
         row--) {
      const fg_index before = latest[*row];
      latest[*row] = place;
      if (before >= place - below[vertex]) continue; /* the path before passes through here */
      count += depth[vertex] - depth[before < 0 ? *row : fg_set_find(set, postorder[before])];
    }
    set[vertex] = parent[vertex];
  }
  figures->factor_nonzeros = (double)count;
done:
  fg_pool_free(&pool);
  return status;
}

fg_status fg_measure_factor(const fg_graph *graph, const fg_index *order, double *nonzeros,
                            fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse matrix = {0};
  fg_matrix_figures figures;
  FG_TRY(sort_matrix(graph, order, &matrix, context));
  FG_TRY(count_factor(&matrix, &figures, context));
  *nonzeros = figures.factor_nonzeros;
done:
  fg_sparse_free(&matrix);
  return status;
}

fg_status fg_measure_matrix(const fg_graph *graph, const fg_index *order,
                            fg_matrix_figures *figures, fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse matrix = {0};
  FG_TRY(fg_measure_envelope(graph, order, &figures->envelope, NULL, context));
  FG_TRY(sort_matrix(graph, order, &matrix, context));
  FG_TRY(count_factor(&matrix, figures, context));
  const fg_offset entries = fg_sparse_count(&matrix);
  fg_cache cache = fg_cache_take(&matrix.pool, matrix.rows / FG_ROW_LINE, entries);
  FG_TRY(fg_pool_check(&matrix.pool, context));
  for (fg_offset k = 0; k < entries; k++) fg_cache_use(&cache, matrix.index[k] / FG_ROW_LINE);
  figures->row_misses = (double)cache.misses / FG_MAX(matrix.rows, 1);
done:
  fg_sparse_free(&matrix);
  return status;
}

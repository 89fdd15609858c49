#include "sparse/sparse.h"

#include <string.h>

fg_status fg_sparse_create(fg_index rows, fg_index columns, fg_offset capacity, bool with_values,
                           fg_sparse *matrix, fg_context *context) {
  *matrix = (fg_sparse){.rows = rows, .columns = columns};
  matrix->start = fg_take_zeroed(&matrix->pool, (fg_offset)columns + 1, sizeof *matrix->start);
  matrix->index = fg_take(&matrix->pool, capacity, sizeof *matrix->index);
  if (with_values) matrix->value = fg_take(&matrix->pool, capacity, sizeof *matrix->value);
  return fg_pool_check(&matrix->pool, context);
}

fg_status fg_sparse_reserve(fg_sparse *matrix, fg_offset capacity, fg_context *context) {
  fg_reserve(&matrix->pool, &matrix->index, capacity, sizeof *matrix->index);
  if (matrix->value) fg_reserve(&matrix->pool, &matrix->value, capacity, sizeof *matrix->value);
  return fg_pool_check(&matrix->pool, context);
}

fg_status fg_sparse_append(fg_sparse *matrix, fg_index count, const fg_index *rows,
                           const double *values, fg_context *context) {
  const fg_offset end = fg_sparse_count(matrix);
  fg_reserve(&matrix->pool, &matrix->start, (fg_offset)matrix->columns + 2, sizeof *matrix->start);
  const fg_status status = fg_sparse_reserve(matrix, end + count, context);
  if (status != FG_OK) return status;
  if (count > 0) {
    memcpy(matrix->index + end, rows, (size_t)count * sizeof *rows);
    if (matrix->value) memcpy(matrix->value + end, values, (size_t)count * sizeof *values);
  }
  matrix->start[++matrix->columns] = end + count;
  return FG_OK;
}

void fg_sparse_free(fg_sparse *matrix) {
  fg_pool_free(&matrix->pool);
  *matrix = (fg_sparse){0};
}

/* Prepares a counting sort of entries by column: `start[j + 1]` becomes the place of column j's
 * first entry, and is right once it has been stepped for each entry of that column. */
static void count_columns(const fg_index *column_of, fg_offset count, fg_sparse *matrix) {
  for (fg_offset k = 0; k < count; k++) matrix->start[column_of[k] + 1]++;
  fg_offset total = 0;
  for (fg_index j = 0; j < matrix->columns; j++) {
    const fg_offset length = matrix->start[j + 1];
    matrix->start[j + 1] = total;
    total += length;
  }
}

fg_status fg_sparse_transpose(const fg_sparse *matrix, fg_sparse *transpose, fg_context *context) {
  const fg_offset count = fg_sparse_count(matrix);
  const fg_status status =
      fg_sparse_create(matrix->columns, matrix->rows, count, matrix->value, transpose, context);
  if (status != FG_OK) return status;
  count_columns(matrix->index, count, transpose);
  for (fg_index j = 0; j < matrix->columns; j++)
    for (fg_offset k = matrix->start[j]; k < matrix->start[j + 1]; k++) {
      const fg_offset place = transpose->start[matrix->index[k] + 1]++;
      transpose->index[place] = j;
      if (matrix->value) transpose->value[place] = matrix->value[k];
    }
  return FG_OK;
}

/* Needs ascending rows in each column. */
static void sum_repeats(fg_sparse *matrix) {
  fg_offset kept = 0, k = 0;
  for (fg_index j = 0; j < matrix->columns; j++) {
    for (; k < matrix->start[j + 1]; k++) {
      if (kept > matrix->start[j] && matrix->index[kept - 1] == matrix->index[k]) {
        if (matrix->value) matrix->value[kept - 1] += matrix->value[k];
        continue;
      }
      if (matrix->value) matrix->value[kept] = matrix->value[k];
      matrix->index[kept++] = matrix->index[k];
    }
    matrix->start[j + 1] = kept;
  }
}

fg_status fg_sparse_from_entries(fg_index rows, fg_index columns, fg_offset count,
                                 const fg_index *row_of, const fg_index *column_of,
                                 const double *values, fg_sparse *matrix, fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse by_row = {0};
  *matrix = (fg_sparse){0};
  // NOLINTNEXTLINE(readability-suspicious-call-argument): it is the transpose
  FG_TRY(fg_sparse_create(columns, rows, count, values, &by_row, context));
  count_columns(row_of, count, &by_row);
  for (fg_offset k = 0; k < count; k++) {
    const fg_offset place = by_row.start[row_of[k] + 1]++;
    by_row.index[place] = column_of[k];
    if (values) by_row.value[place] = values[k];
  }
  FG_TRY(fg_sparse_transpose(&by_row, matrix, context));
  sum_repeats(matrix);
done:
  fg_sparse_free(&by_row);
  return status;
}

fg_status fg_sparse_multiply(const fg_sparse *left, const fg_sparse *right, fg_sparse *product,
                             fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const bool with_values = left->value && right->value;
  fg_offset *place = fg_take_zeroed(&pool, left->rows, sizeof *place); /* one past the entry's */
  FG_TRY(fg_sparse_create(left->rows, right->columns, fg_sparse_count(right), with_values, product,
                          context));
  FG_TRY(fg_pool_check(&pool, context));
  fg_offset count = 0;
  for (fg_index j = 0; j < right->columns; j++) {
    FG_TRY(fg_sparse_reserve(product, count + left->rows, context));
    for (fg_offset r = right->start[j]; r < right->start[j + 1]; r++)
      for (fg_offset k = left->start[right->index[r]]; k < left->start[right->index[r] + 1]; k++) {
        const fg_index i = left->index[k];
        if (place[i] <= product->start[j]) {
          if (with_values) product->value[count] = 0;
          product->index[count] = i;
          place[i] = ++count;
        }
        if (with_values) product->value[place[i] - 1] += left->value[k] * right->value[r];
      }
    product->start[j + 1] = count;
  }
done:
  fg_pool_free(&pool);
  return status;
}

fg_status fg_sparse_gram(const fg_sparse *matrix, fg_sparse *gram, fg_context *context) {
  fg_sparse transpose = {0};
  *gram = (fg_sparse){0};
  fg_status status = fg_sparse_transpose(matrix, &transpose, context);
  if (status == FG_OK) status = fg_sparse_multiply(&transpose, matrix, gram, context);
  fg_sparse_free(&transpose);
  return status;
}

static int copying_threads(fg_index columns, const fg_context *context) {
  enum { COLUMNS_FOR_A_THREAD = 65536 };
  return FG_MIN(fg_threads(context), 1 + columns / COLUMNS_FOR_A_THREAD);
}

/* With every row kept, each column's place is known beforehand, so threads can share the copying.
 */
static fg_status select_columns(const fg_sparse *matrix, fg_index rows, fg_index columns,
                                const fg_index *order, fg_sparse *part, fg_context *context) {
  enum { AHEAD = 16 };
  fg_status status = FG_OK;
  FG_TRY(fg_sparse_create(rows, columns, 0, matrix->value, part, context));
  fg_offset *start = part->start;
#pragma omp parallel for num_threads(copying_threads(columns, context))
  for (fg_index j = 0; j < columns; j++) start[j + 1] = fg_sparse_length(matrix, order[j]);
  for (fg_index j = 0; j < columns; j++) start[j + 1] += start[j];
  FG_TRY(fg_sparse_reserve(part, start[columns], context));
#pragma omp parallel for num_threads(copying_threads(columns, context))
  for (fg_index j = 0; j < columns; j++) {
    if (columns - j > 2 * AHEAD) {
      __builtin_prefetch(&matrix->start[order[j + 2 * AHEAD]]);
      __builtin_prefetch(&matrix->index[matrix->start[order[j + AHEAD]]]);
      if (matrix->value) __builtin_prefetch(&matrix->value[matrix->start[order[j + AHEAD]]]);
    }
    for (fg_offset to = start[j], from = matrix->start[order[j]]; to < start[j + 1]; to++, from++) {
      part->index[to] = matrix->index[from];
      if (matrix->value) part->value[to] = matrix->value[from];
    }
  }
done:
  return status;
}

fg_status fg_sparse_select(const fg_sparse *matrix, fg_index rows, const fg_index *row_rank,
                           fg_index columns, const fg_index *column_order, fg_sparse *part,
                           fg_context *context) {
  if (column_order && !row_rank)
    return select_columns(matrix, rows, columns, column_order, part, context);
  fg_offset count = 0;
  for (fg_index j = 0; j < columns; j++)
    count += fg_sparse_length(matrix, column_order ? column_order[j] : j);
  const fg_status status = fg_sparse_create(rows, columns, count, matrix->value, part, context);
  if (status != FG_OK) return status;
  count = 0;
  for (fg_index j = 0; j < columns; j++) {
    const fg_index old = column_order ? column_order[j] : j;
    for (fg_offset k = matrix->start[old]; k < matrix->start[old + 1]; k++) {
      const fg_index row = row_rank ? row_rank[matrix->index[k]] : matrix->index[k];
      if (row == FG_NONE) continue;
      if (matrix->value) part->value[count] = matrix->value[k];
      part->index[count++] = row;
    }
    part->start[j + 1] = count;
  }
  return FG_OK;
}

void fg_sparse_apply(const fg_sparse *matrix, double factor, const double *x, double *y) {
  for (fg_index j = 0; j < matrix->columns; j++) {
    const double scaled = factor * x[j];
    for (fg_offset k = matrix->start[j]; k < matrix->start[j + 1]; k++)
      y[matrix->index[k]] += matrix->value[k] * scaled;
  }
}

void fg_sparse_apply_transpose(const fg_sparse *matrix, double factor, const double *x, double *y) {
  for (fg_index j = 0; j < matrix->columns; j++) {
    double sum = 0;
    for (fg_offset k = matrix->start[j]; k < matrix->start[j + 1]; k++)
      sum += matrix->value[k] * x[matrix->index[k]];
    y[j] += factor * sum;
  }
}

bool fg_sparse_is_valid(const fg_sparse *matrix) {
  fg_pool pool = {0};
  fg_index *seen_in = fg_take_filled(&pool, matrix->rows, FG_NONE);
  bool valid = seen_in && matrix->start && matrix->start[0] == 0;
  for (fg_index j = 0; valid && j < matrix->columns; j++) {
    valid = matrix->start[j] <= matrix->start[j + 1];
    for (fg_offset k = matrix->start[j]; valid && k < matrix->start[j + 1]; k++) {
      const fg_index i = matrix->index[k];
      valid = i >= 0 && i < matrix->rows && seen_in[i] != j;
      if (valid) seen_in[i] = j;
    }
  }
  fg_pool_free(&pool);
  return valid;
}

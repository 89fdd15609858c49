/* The one sparse-matrix type: compressed columns. It also holds graphs and lists of lists.
 *
 * A function that makes a matrix overwrites its output, which the caller frees with
 * `fg_sparse_free` whether or not the call succeeded. A zeroed fg_sparse may be freed. */
#ifndef FG_SPARSE_SPARSE_H
#define FG_SPARSE_SPARSE_H

#include "base/pool.h"

typedef struct fg_sparse {
  fg_index rows, columns;
  fg_offset *start; /* column j holds the entries from start[j] up to start[j + 1] */
  fg_index *index;  /* the row of each entry; in any order within a column, unless stated */
  double *value;    /* NULL for a pattern */
  fg_pool pool;     /* owns the three arrays */
} fg_sparse;

static inline fg_offset fg_sparse_count(const fg_sparse *matrix) {
  return matrix->start ? matrix->start[matrix->columns] : 0;
}

static inline fg_index fg_sparse_length(const fg_sparse *matrix, fg_index column) {
  return (fg_index)(matrix->start[column + 1] - matrix->start[column]);
}

/* Points `row` at each row of a column in turn. */
#define FG_EACH_ROW(row, matrix, column)                                            \
  for (const fg_index *(row) = (matrix)->index + (matrix)->start[column],           \
                      *row##_end = (matrix)->index + (matrix)->start[(column) + 1]; \
       (row) < row##_end; (row)++)

/* An empty matrix with room for `capacity` entries. */
fg_status fg_sparse_create(fg_index rows, fg_index columns, fg_offset capacity, bool with_values,
                           fg_sparse *matrix, fg_context *context);
/* Makes room for `capacity` entries in all, keeping those that there are. */
fg_status fg_sparse_reserve(fg_sparse *matrix, fg_offset capacity, fg_context *context);
/* Adds a column of `count` entries after the last. `values` is ignored for a pattern. */
fg_status fg_sparse_append(fg_sparse *matrix, fg_index count, const fg_index *rows,
                           const double *values, fg_context *context);
void fg_sparse_free(fg_sparse *matrix);

/* Rows ascend in each column, and repeated entries are summed. `values` may be NULL. */
fg_status fg_sparse_from_entries(fg_index rows, fg_index columns, fg_offset count,
                                 const fg_index *row_of, const fg_index *column_of,
                                 const double *values, fg_sparse *matrix, fg_context *context);
/* Rows ascend in each column of the transpose. O(entries). */
fg_status fg_sparse_transpose(const fg_sparse *matrix, fg_sparse *transpose, fg_context *context);
/* Gustavson's product: a pattern unless both factors have values. O(multiplications). */
fg_status fg_sparse_multiply(const fg_sparse *left, const fg_sparse *right, fg_sparse *product,
                             fg_context *context);
/* The transpose times the matrix: the products of its columns. */
fg_status fg_sparse_gram(const fg_sparse *matrix, fg_sparse *gram, fg_context *context);

/* Column k of `part` is column `column_order[k]` of `matrix`, and row i moves to `row_rank[i]`, or
 * is dropped if that is FG_NONE. Either array may be NULL for no change. */
fg_status fg_sparse_select(const fg_sparse *matrix, fg_index rows, const fg_index *row_rank,
                           fg_index columns, const fg_index *column_order, fg_sparse *part,
                           fg_context *context);

/* y += factor * matrix * x, and the same with the transpose. */
void fg_sparse_apply(const fg_sparse *matrix, double factor, const double *x, double *y);
void fg_sparse_apply_transpose(const fg_sparse *matrix, double factor, const double *x, double *y);

/* Starts ascend from 0, rows are in range, and no column repeats a row. For tests. */
bool fg_sparse_is_valid(const fg_sparse *matrix);

#endif

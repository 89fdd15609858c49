#include "sparse/null_checks.h"

#include "sparse/cholesky.h"
#include "sparse/eigen.h"
#include "sparse/prefetch.h"

#include <math.h>
#include <omp.h>
#include <string.h>

/* The largest entry of matrix times one column. `sum` is zero before and after. */
static double column_residual(const fg_sparse *matrix, const fg_sparse *basis, fg_index j,
                              double *sum) {
  enum { AHEAD = 16 }; /* entries, which take about as long as a fetch from memory */
  const fg_offset *start = matrix->start, count = fg_sparse_count(basis);
  double largest = 0, total = 0;
  for (fg_offset b = basis->start[j]; b < basis->start[j + 1]; b++) {
    fg_prefetch_column(matrix, basis->index, b, count);
    if (b + AHEAD < count) __builtin_prefetch(&matrix->value[start[basis->index[b + AHEAD]]]);
    const double factor = basis->value[b];
    total += factor;
    for (fg_offset k = start[basis->index[b]]; k < start[basis->index[b] + 1]; k++)
      sum[matrix->index[k]] += matrix->value[k] * factor;
  }
  for (fg_offset b = basis->start[j]; b < basis->start[j + 1]; b++)
    FG_EACH_ROW(row, matrix, basis->index[b]) {
      largest = FG_MAX(fabs(sum[*row]), largest);
      sum[*row] = 0;
    }
  return isfinite(total) ? largest : INFINITY;
}

fg_status fg_null_residual(const fg_sparse *matrix, const fg_sparse *basis, double *residual,
                           fg_context *context) {
  fg_pool pool = {0};
  enum { BATCH = 65536 }; /* columns */
  const int threads = FG_MIN(fg_threads(context), 1 + basis->columns / BATCH);
  double *sums = fg_take_zeroed(&pool, (fg_offset)threads * matrix->rows, sizeof *sums);
  double scale = 0, largest = 0;
  if (!sums) return fg_no_memory(context);
#pragma omp parallel for num_threads(threads) reduction(max : scale)
  for (fg_offset k = 0; k < fg_sparse_count(matrix); k++)
    scale = FG_MAX(fabs(matrix->value[k]), scale);
#pragma omp parallel for num_threads(threads) schedule(dynamic, BATCH) reduction(max : largest)
  for (fg_index j = 0; j < basis->columns; j++) {
    double *sum = sums + (fg_offset)omp_get_thread_num() * matrix->rows;
    const double size = column_residual(matrix, basis, j, sum);
    largest = FG_MAX(size, largest);
  }
  *residual = scale > 0 ? largest / scale : largest;
  fg_pool_free(&pool);
  return FG_OK;
}

static fg_status multiply(void *data, const double *x, double *y,
                          __attribute__((unused)) fg_context *context) {
  const fg_sparse *gram = data;
  memset(y, 0, (size_t)gram->rows * sizeof *y);
  fg_sparse_apply_transpose(gram, 1, x, y);
  return FG_OK;
}

static fg_status divide(void *data, const double *x, double *y, fg_context *context) {
  fg_cholesky *factor = data;
  memcpy(y, x, (size_t)factor->size * sizeof *y);
  return fg_cholesky_solve(factor, 1, y, context);
}

fg_status fg_gram_condition(const fg_sparse *basis, double *condition, fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse gram = {0};
  fg_cholesky factor = {0};
  *condition = 1;
  if (basis->columns == 0) return FG_OK;
  FG_TRY(fg_sparse_gram(basis, &gram, context));
  double *vector = fg_take(&gram.pool, gram.columns, sizeof *vector), largest, inverse_of_least;
  FG_TRY(fg_pool_check(&gram.pool, context));
  FG_TRY(fg_progress(context, "condition", 0));
  status = fg_cholesky_create(&gram, NULL, &factor, context);
  if (status == FG_FAILED && factor.weakest != FG_NONE) {
    *condition = INFINITY;
    status = FG_OK;
    goto done;
  }
  FG_TRY(status);
  fg_eigenproblem problem = {gram.columns, multiply, .data = &gram, .tolerance = 1e-3};
  FG_TRY(fg_eigenpairs(&problem, 1, &largest, vector, context));
  problem.apply = divide, problem.data = &factor;
  FG_TRY(fg_eigenpairs(&problem, 1, &inverse_of_least, vector, context));
  *condition = largest * inverse_of_least;
done:
  fg_cholesky_free(&factor);
  fg_sparse_free(&gram);
  return status;
}

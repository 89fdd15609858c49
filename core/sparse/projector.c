#include "sparse/projector.h"

#include "base/vectors.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

fg_status fg_projector_create(const fg_sparse *matrix, double tolerance, fg_projector *projector,
                              fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse transpose = {0};
  fg_echelon *echelon = &projector->echelon;
  *projector = (fg_projector){0};
  FG_TRY(fg_sparse_transpose(matrix, &transpose, context));
  FG_TRY(fg_qr_echelon(&transpose, tolerance, false, echelon, context));
  FG_TRY(fg_sparse_select(&transpose, matrix->columns, NULL, echelon->rank, echelon->order,
                          &projector->rows, context));
  projector->change = fg_take(&echelon->pool, matrix->columns, sizeof *projector->change);
  status = fg_pool_check(&echelon->pool, context);
done:
  fg_sparse_free(&transpose);
  return status;
}

void fg_projector_free(fg_projector *projector) {
  fg_echelon_free(&projector->echelon);
  fg_sparse_free(&projector->rows);
}

double fg_project_to_null(fg_projector *projector, double *x) {
  const fg_sparse *rows = &projector->rows;
  double *multiples = projector->echelon.work, *change = projector->change, largest = 0;
  memset(multiples, 0, (size_t)rows->columns * sizeof *multiples);
  memset(change, 0, (size_t)rows->rows * sizeof *change);
  fg_sparse_apply_transpose(rows, 1, x, multiples);
  fg_upper_solve_transpose(&projector->echelon.upper, multiples);
  fg_upper_solve(&projector->echelon.upper, multiples);
  fg_sparse_apply(rows, 1, multiples, change);
  for (fg_index k = 0; k < rows->rows; k++) {
    x[k] -= change[k];
    largest = fmax(largest, fabs(change[k]));
  }
  return largest;
}

fg_status fg_nearest_null_vector(const fg_sparse *matrix, double *x, double *length,
                                 fg_context *context) {
  /* A unit null vector may leave this much in a row, which is also the tolerance of the rank. A
   * smaller entry than the second figure is rounding. */
  const double unbalanced = 1e-13, negligible = 1e-14;
  enum { REFINEMENTS = 4 };
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_projector projector = {0};
  const fg_index count = matrix->columns;
  double *found = fg_take_copy(&pool, x, count, sizeof *found);
  double *left = fg_take_zeroed(&pool, matrix->rows, sizeof *left);
  *length = 0;
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(fg_projector_create(matrix, unbalanced, &projector, context));
  for (int k = 0; k < REFINEMENTS; k++) fg_project_to_null(&projector, found);
  const double size = sqrt(fg_inner_product(found, found, count));
  for (fg_index k = 0; k < count; k++)
    found[k] = fabs(found[k]) > negligible * size ? found[k] / size : 0;
  fg_sparse_apply(matrix, 1, found, left);
  bool is_sound = size > 0;
  for (fg_index row = 0; row < matrix->rows; row++) is_sound &= fabs(left[row]) < unbalanced;
  if (!is_sound) goto done;
  memcpy(x, found, (size_t)count * sizeof *found);
  *length = size;
done:
  fg_projector_free(&projector);
  fg_pool_free(&pool);
  return status == FG_FAILED ? FG_OK : status; /* a rank that does not settle gives no vector */
}

fg_status fg_project_iteratively(const fg_sparse *matrix, int most_steps, double *x,
                                 fg_context *context) {
  const double balanced = 1e-14; /* the residual, over the length of x */
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_index rows = matrix->rows, columns = matrix->columns;
  double *diagonal = fg_take_zeroed(&pool, rows, sizeof(double));
  double *direction = fg_take_zeroed(&pool, rows, sizeof(double));
  double *residual = fg_take(&pool, rows, sizeof(double));
  double *change = fg_take(&pool, columns, sizeof(double)), before = 1;
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_offset k = 0; k < fg_sparse_count(matrix); k++)
    diagonal[matrix->index[k]] += matrix->value[k] * matrix->value[k];
  for (int step = 0; step < most_steps; step++) {
    if (step % 64 == 63) FG_TRY(fg_progress(context, "projecting", (double)step / most_steps));
    double square = 0;
    memset(residual, 0, (size_t)rows * sizeof *residual);
    fg_sparse_apply(matrix, 1, x, residual);
    for (fg_index k = 0; k < rows; k++) {
      const double scaled = diagonal[k] > 0 ? residual[k] / diagonal[k] : 0;
      square += scaled * residual[k];
      residual[k] = scaled;
    }
    if (square <= balanced * balanced * cblas_ddot(columns, x, 1, x, 1)) goto done;
    for (fg_index k = 0; k < rows; k++) direction[k] = residual[k] + square / before * direction[k];
    before = square;
    memset(change, 0, (size_t)columns * sizeof *change);
    fg_sparse_apply_transpose(matrix, 1, direction, change);
    cblas_daxpy(columns, -square / cblas_ddot(columns, change, 1, change, 1), change, 1, x, 1);
  }
  status = fg_fail(context, FG_FAILED, "a projection did not converge in %d steps", most_steps);
done:
  fg_pool_free(&pool);
  return status;
}

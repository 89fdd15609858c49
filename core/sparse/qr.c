#include "sparse/qr.h"

#include "base/arrays.h"
#include "sparse/cholesky.h"

#include <SuiteSparseQR_C.h>
#include <math.h>
#include <string.h>

enum { MOST_ROUNDS = 24, MOST_SUSPECTS = 64 };

/* ---- Echelon forms ---- */

fg_status fg_echelon_start(fg_index columns, fg_echelon *echelon, fg_context *context) {
  *echelon = (fg_echelon){0};
  echelon->order = fg_take_identity(&echelon->pool, columns);
  echelon->work = fg_take(&echelon->pool, columns, sizeof *echelon->work);
  echelon->rows = fg_take(&echelon->pool, columns, sizeof *echelon->rows);
  return fg_pool_check(&echelon->pool, context);
}

void fg_echelon_free(fg_echelon *echelon) {
  fg_sparse_free(&echelon->upper);
  fg_pool_free(&echelon->pool);
  *echelon = (fg_echelon){0};
}

/* Passes over the unknowns that are below `negligible` times the largest so far, or times 1. */
static void substitute_back(const fg_sparse *upper, double negligible, double *x) {
  double largest = 1;
  for (fg_index j = upper->rows - 1; j >= 0; j--) {
    if (x[j] == 0) continue;
    const fg_offset diagonal = upper->start[j + 1] - 1;
    if (fabs(x[j]) < negligible * largest * fabs(upper->value[diagonal])) {
      x[j] = 0;
      continue;
    }
    x[j] /= upper->value[diagonal];
    largest = fmax(largest, fabs(x[j]));
    for (fg_offset k = upper->start[j]; k < diagonal; k++)
      x[upper->index[k]] -= upper->value[k] * x[j];
  }
}

void fg_upper_solve(const fg_sparse *upper, double *x) { substitute_back(upper, 0, x); }

void fg_upper_solve_transpose(const fg_sparse *upper, double *x) {
  for (fg_index j = 0; j < upper->rows; j++) {
    const fg_offset diagonal = upper->start[j + 1] - 1;
    for (fg_offset k = upper->start[j]; k < diagonal; k++)
      x[j] -= upper->value[k] * x[upper->index[k]];
    x[j] /= upper->value[diagonal];
  }
}

fg_status fg_echelon_null_vector(fg_echelon *echelon, fg_index which, fg_sparse *basis,
                                 fg_context *context) {
  const fg_sparse *upper = &echelon->upper;
  const fg_index column = echelon->rank + which;
  double *x = echelon->work;
  memset(x, 0, (size_t)echelon->rank * sizeof *x);
  for (fg_offset k = upper->start[column]; k < upper->start[column + 1]; k++)
    x[upper->index[k]] = -upper->value[k];
  substitute_back(upper, 1e-13, x);
  fg_index count = 0;
  for (fg_index j = 0; j < echelon->rank; j++) {
    if (x[j] == 0) continue;
    echelon->rows[count] = echelon->order[j];
    x[count++] = x[j];
  }
  echelon->rows[count] = echelon->order[column];
  x[count++] = 1;
  return fg_sparse_append(basis, count, echelon->rows, x, context);
}

fg_status fg_echelon_null_basis(fg_echelon *echelon, fg_sparse *basis, fg_context *context) {
  fg_status status = FG_OK;
  const fg_index nullity = echelon->upper.columns - echelon->rank;
  FG_TRY(fg_sparse_create(echelon->upper.columns, 0, nullity, true, basis, context));
  for (fg_index which = 0; which < nullity; which++) {
    if (which % 256 == 255) FG_TRY(fg_progress(context, "null vectors", (double)which / nullity));
    FG_TRY(fg_echelon_null_vector(echelon, which, basis, context));
  }
done:
  return status;
}

/* ---- SPQR ---- */

/* A column of R is independent if it reaches a row that no earlier column did. `given` lists the
 * matrix's columns as SPQR got them, and `moved` is SPQR's permutation of those, or NULL. */
static fg_status read_factor(const cholmod_sparse *factor, const fg_index *given,
                             const int64_t *moved, fg_echelon *echelon, fg_context *context) {
  const int64_t *start = factor->p, *row = factor->i;
  const fg_index columns = (fg_index)factor->ncol;
  fg_index *source = echelon->rows, live = 0, dead = echelon->rank;
  for (fg_index j = 0; j < columns; j++) {
    const bool is_live = start[j + 1] > start[j] && row[start[j + 1] - 1] == live;
    if (!is_live && dead == columns) return fg_fail(context, FG_FAILED, "SPQR lost a pivot");
    source[is_live ? live++ : dead++] = j;
  }
  fg_sparse *upper = &echelon->upper;
  fg_sparse_free(upper);
  const fg_status status =
      fg_sparse_create(echelon->rank, columns, start[columns], true, upper, context);
  if (status != FG_OK) return status;
  fg_offset count = 0;
  for (fg_index j = 0; j < columns; j++) {
    echelon->order[j] = given[moved ? moved[source[j]] : source[j]];
    for (int64_t k = start[source[j]]; k < start[source[j] + 1]; k++, count++) {
      upper->index[count] = (fg_index)row[k];
      upper->value[count] = ((const double *)factor->x)[k];
    }
    upper->start[j + 1] = count;
  }
  return FG_OK;
}

static fg_status factorise(const fg_sparse *matrix, const fg_index *given, int ordering,
                           double tolerance, fg_echelon *echelon, fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse ordered = {0};
  cholmod_common common;
  cholmod_sparse view, *factor = NULL;
  int64_t *moved = NULL;
  fg_cholmod_start(&common);
  FG_TRY(fg_sparse_select(matrix, matrix->rows, NULL, matrix->columns, given, &ordered, context));
  FG_TRY(fg_cholmod_view(&ordered, &ordered.pool, &view, context));
  const int64_t rank = SuiteSparseQR_C(ordering, tolerance, 0, 0, &view, NULL, NULL, NULL, NULL,
                                       &factor, &moved, NULL, NULL, NULL, &common);
  FG_TRY(fg_cholmod_status(&common, context));
  if (rank < 0 || !factor) FG_TRY(fg_no_memory(context));
  echelon->rank = (fg_index)rank;
  status = read_factor(factor, given, moved, echelon, context);
done:
  cholmod_l_free((size_t)matrix->columns, sizeof *moved, moved, &common);
  cholmod_l_free_sparse(&factor, &common);
  cholmod_l_finish(&common);
  fg_sparse_free(&ordered);
  return status;
}

/* Scales x so that its largest entry, which it returns, has size 1; gives `length` its norm before.
 */
static fg_index rescale(double *x, fg_index count, double *length) {
  fg_index largest = 0;
  for (fg_index j = 0; j < count; j++)
    if (!(fabs(x[j]) <= fabs(x[largest])) && isfinite(x[largest])) largest = j;
  const double scale = fabs(x[largest]);
  double sum = 0;
  for (fg_index j = 0; j < count; j++) x[j] /= scale, sum += x[j] * x[j];
  *length = sqrt(sum);
  return largest;
}

/* The column of U1 that is within `tolerance` of the span of the others, or FG_NONE. Inverse
 * iteration gives the least right singular vector, whose largest entry points at it. */
static fg_index hidden_dependence(const fg_echelon *echelon, double tolerance, uint64_t *seed) {
  double *x = echelon->work, length;
  for (fg_index j = 0; j < echelon->rank; j++) x[j] = fg_random_unit(seed) - 0.5;
  for (int step = 0; step < 3 && echelon->rank > 0; step++) {
    fg_upper_solve_transpose(&echelon->upper, x);
    fg_index largest = rescale(x, echelon->rank, &length);
    if (!isfinite(length)) return largest;
    fg_upper_solve(&echelon->upper, x);
    double growth = 0;
    for (fg_index j = 0; j < echelon->rank; j++) growth = fmax(growth, fabs(x[j]));
    const double distance = length / growth;
    largest = rescale(x, echelon->rank, &length);
    if (!isfinite(length) || (step > 0 && distance < tolerance / 2)) return largest;
  }
  return FG_NONE;
}

/* Lists columns of the matrix that hide a dependence, the worst first. Each is struck from U1, by
 * making its pivot huge, so that one factorisation reveals several. Returns their number. */
static int list_suspects(fg_echelon *echelon, double tolerance, fg_index suspects[MOST_SUSPECTS]) {
  uint64_t seed = 0;
  int count = 0;
  while (count < MOST_SUSPECTS) {
    const fg_index j = hidden_dependence(echelon, tolerance, &seed);
    if (j == FG_NONE) break;
    suspects[count++] = echelon->order[j];
    echelon->upper.value[echelon->upper.start[j + 1] - 1] = 1e30 * tolerance;
  }
  return count;
}

static void move_to_end(fg_index *order, fg_index count, fg_index column) {
  fg_index kept = 0;
  for (fg_index k = 0; k < count; k++)
    if (order[k] != column) order[kept++] = order[k];
  order[kept] = column;
}

static double longest_column(const fg_sparse *matrix) {
  double longest = 0;
  for (fg_index j = 0; j < matrix->columns; j++) {
    double sum = 0;
    for (fg_offset k = matrix->start[j]; k < matrix->start[j + 1]; k++)
      sum += matrix->value[k] * matrix->value[k];
    longest = fmax(longest, sum);
  }
  return sqrt(longest);
}

fg_status fg_qr_echelon(const fg_sparse *matrix, double relative_tolerance, bool in_order,
                        fg_echelon *echelon, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_index columns = matrix->columns;
  const double tolerance = relative_tolerance * longest_column(matrix);
  FG_TRY(fg_echelon_start(columns, echelon, context));
  if (tolerance == 0) return fg_sparse_create(0, columns, 0, true, &echelon->upper, context);
  fg_index *given = fg_take_identity(&pool, columns);
  FG_TRY(fg_pool_check(&pool, context));
  for (int round = 0; round < MOST_ROUNDS; round++) {
    const bool reorder = round == 0 && !in_order;
    FG_TRY(factorise(matrix, given, reorder ? SPQR_ORDERING_DEFAULT : SPQR_ORDERING_FIXED,
                     tolerance, echelon, context));
    fg_index suspects[MOST_SUSPECTS];
    int count = list_suspects(echelon, tolerance, suspects);
    if (count == 0) goto done;
    FG_TRY(fg_progress(context, "checking the rank", (double)round / MOST_ROUNDS));
    if (reorder) memcpy(given, echelon->order, (size_t)columns * sizeof *given);
    while (count > 0) move_to_end(given, columns, suspects[--count]);
  }
  status = fg_fail(context, FG_FAILED,
                   "the rank of a %d by %d matrix could not be settled: the columns that QR takes "
                   "as independent are nearly dependent",
                   matrix->rows, columns);
done:
  fg_pool_free(&pool);
  return status;
}

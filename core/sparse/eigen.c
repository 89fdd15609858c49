#include "sparse/eigen.h"

#include "base/arrays.h"

#include <arpack/arpack.h>
#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

enum { DENSE_SIZE = 60, LEAST_BASIS = 20, MOST_RESTARTS = 1000, MOST_PAIRS = 10000 };

/* Looks for the largest eigenvalues of S M. The first `found` pairs are deflated: their
 * eigenvalues are moved down to `floor`. */
typedef struct search {
  const fg_eigenproblem *problem;
  double tolerance, floor;
  fg_index found;
  double *values, *vectors;
  uint64_t random;
  fg_context *context;
} search;

static fg_status no_convergence(fg_context *context) {
  return fg_fail(context, FG_FAILED, "the eigenvalue solver did not converge");
}

/* LAPACK answers a value that is not finite by printing or stopping, so none may reach it. */
static fg_status call(const search *s, fg_operator function, const double *x, double *y) {
  const fg_status status = function(s->problem->data, x, y, s->context);
  if (status != FG_OK) return status;
  for (fg_index i = 0; i < s->problem->size; i++)
    if (!isfinite(y[i]))
      return fg_fail(s->context, FG_FAILED, "the eigenvalue solver met a value that is not finite");
  return FG_OK;
}

/* `weighted` is M x. */
static fg_status apply_deflated(const search *s, const double *weighted, double *y) {
  const fg_index size = s->problem->size;
  const fg_status status = call(s, s->problem->apply, weighted, y);
  if (status != FG_OK) return status;
  for (fg_index k = 0; k < s->found; k++) {
    const double *vector = s->vectors + (fg_offset)k * size;
    const double share = cblas_ddot(size, vector, 1, weighted, 1);
    cblas_daxpy(size, (s->floor - s->values[k]) * share, vector, 1, y, 1);
  }
  return FG_OK;
}

/* Turns `count` pairs in ascending order into the search's first pairs, in descending order. */
static void keep_descending(search *s, fg_index count, const double *values,
                            const double *vectors) {
  const fg_offset size = s->problem->size;
  for (fg_index k = 0; k < count; k++) {
    s->values[s->found + k] = values[count - 1 - k];
    memcpy(s->vectors + (s->found + k) * size, vectors + (count - 1 - k) * size,
           (size_t)size * sizeof *vectors);
  }
}

static fg_status solve_dense(search *s, fg_index count) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_index size = s->problem->size;
  const fg_offset area = (fg_offset)size * size;
  double *matrix = fg_take(&pool, area, sizeof *matrix);
  double *weight = fg_take_zeroed(&pool, area, sizeof *weight);
  double *unit = fg_take_zeroed(&pool, size, sizeof *unit);
  double *values = fg_take(&pool, size, sizeof *values);
  double *work = fg_take(&pool, 3 * size, sizeof *work);
  FG_TRY(fg_pool_check(&pool, s->context));
  for (fg_offset j = 0; j < size; j++) {
    unit[j] = weight[j * size + j] = 1;
    FG_TRY(apply_deflated(s, unit, matrix + j * size));
    if (s->problem->weight) FG_TRY(call(s, s->problem->weight, unit, weight + j * size));
    unit[j] = 0;
  }
  if (LAPACKE_dsygv_work(LAPACK_COL_MAJOR, 2, 'V', 'U', size, matrix, size, weight, size, values,
                         work, 3 * size) != 0)
    FG_TRY(no_convergence(s->context));
  keep_descending(s, count, values + size - count, matrix + area - (fg_offset)count * size);
done:
  fg_pool_free(&pool);
  return status;
}

/* Serves one of ARPACK's requests. `at` locates x, y and M x in `work`, from 1. */
static fg_status serve(const search *s, a_int request, const a_int *at, double *work,
                       double *spare) {
  const double *x = work + at[0] - 1;
  double *y = work + at[1] - 1;
  if (!s->problem->weight) return apply_deflated(s, x, y);
  if (request == 1) return apply_deflated(s, work + at[2] - 1, y);
  if (request == 2) return call(s, s->problem->weight, x, y);
  const fg_status status = call(s, s->problem->weight, x, spare);
  return status == FG_OK ? apply_deflated(s, spare, y) : status;
}

static fg_index basis_size(fg_index count) { return FG_MAX(2 * count + 1, LEAST_BASIS); }

/* Puts `count` more pairs after those found. */
static fg_status run_lanczos(search *s, fg_index count) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const a_int size = s->problem->size, width = basis_size(count), small_size = width * (width + 8);
  double *residual = fg_take(&pool, size, sizeof *residual);
  double *basis = fg_take_zeroed(&pool, (fg_offset)size * width, sizeof *basis);
  double *work = fg_take_zeroed(&pool, 4 * (fg_offset)size, sizeof *work);
  double *small = fg_take_zeroed(&pool, small_size, sizeof *small);
  double *values = fg_take(&pool, width, sizeof *values);
  a_int *chosen = fg_take_zeroed(&pool, width, sizeof *chosen);
  FG_TRY(fg_pool_check(&pool, s->context));
  for (fg_index i = 0; i < size; i++) residual[i] = fg_random_unit(&s->random) - 0.5;

  const char *kind = s->problem->weight ? "G" : "I";
  a_int request = 0, info = 1, at[11] = {0};
  a_int settings[11] = {[0] = 1, [2] = MOST_RESTARTS, [3] = 1, [6] = s->problem->weight ? 3 : 1};
  for (;;) {
    dsaupd_c(&request, kind, size, "LA", count, s->tolerance, residual, width, basis, size,
             settings, at, work, small, small_size, &info);
    if (request == 99) break;
    FG_TRY(serve(s, request, at, work, work + 3 * (fg_offset)size));
  }
  if (info != 0 || settings[4] < count) FG_TRY(no_convergence(s->context));
  dseupd_c(true, "A", chosen, values, basis, size, 0, kind, size, "LA", count, s->tolerance,
           residual, width, basis, size, settings, at, work, small, small_size, &info);
  if (info != 0) FG_TRY(no_convergence(s->context));
  for (fg_index k = 0; s->problem->weight && k < count; k++) values[k] = 1 / values[k];
  keep_descending(s, count, values, basis);
done:
  fg_pool_free(&pool);
  return status;
}

static void sort_pairs(search *s, fg_index count) {
  const fg_offset size = s->problem->size;
  for (fg_index next = 1; next < count; next++)
    for (fg_index k = next; k > 0 && s->values[k] > s->values[k - 1]; k--) {
      cblas_dswap(1, s->values + k, 1, s->values + k - 1, 1);
      cblas_dswap((int)size, s->vectors + k * size, 1, s->vectors + (k - 1) * size, 1);
    }
}

/* One Lanczos run sees a repeated eigenvalue only once, but for rounding. So the pairs found are
 * deflated, and runs from new starts go on until none finds a better pair. */
static fg_status solve_sparse(search *s, fg_index count) {
  fg_status status = run_lanczos(s, count);
  s->found = count;
  for (fg_index round = 1; status == FG_OK && round < count; round++) {
    sort_pairs(s, count);
    const double last = s->values[count - 1];
    s->floor = last - fabs(last) / 2;
    status = run_lanczos(s, 1);
    if (status != FG_OK || s->values[count] <= last + 10 * s->tolerance * fabs(last)) break;
    sort_pairs(s, count + 1);
  }
  return status;
}

fg_status fg_eigenpairs(const fg_eigenproblem *problem, fg_index count, double *values,
                        double *vectors, fg_context *context) {
  const fg_index size = problem->size;
  if (count == 0) return FG_OK;
  if (count < 0 || count > size)
    return fg_fail(context, FG_FAILED, "a problem of size %d has no %d eigenvalues", size, count);
  if (count > MOST_PAIRS) /* ARPACK's workspace is counted in an int */
    return fg_fail(context, FG_BAD_OPTION, "ask for at most %d eigenvalues", MOST_PAIRS);
  fg_status status = FG_OK;
  fg_pool pool = {0};
  search s = {.problem = problem,
              .tolerance = problem->tolerance > 0 ? problem->tolerance : 1e-12,
              .values = fg_take(&pool, count + 1, sizeof *values),
              .vectors = fg_take(&pool, ((fg_offset)count + 1) * size, sizeof *vectors),
              .context = context};
  FG_TRY(fg_pool_check(&pool, context));
  if (size <= DENSE_SIZE || count >= size / 3) {
    status = solve_dense(&s, count);
  } else {
#pragma omp critical(fg_arpack)
    status = solve_sparse(&s, count);
  }
  for (fg_offset k = 0; status == FG_OK && k < count; k++) {
    const double *vector = s.vectors + k * size;
    const double sign = copysign(1, vector[cblas_idamax(size, vector, 1)]);
    values[k] = s.values[k];
    for (fg_index i = 0; i < size; i++) vectors[k * size + i] = sign * vector[i];
  }
done:
  fg_pool_free(&pool);
  return status;
}

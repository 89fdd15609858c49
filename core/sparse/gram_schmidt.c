#include "sparse/gram_schmidt.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

double fg_orthonormalise_last(double *vectors, int earlier, fg_index size, int passes) {
  double *last = vectors + (fg_offset)earlier * size;
  for (int pass = 0; pass < passes; pass++)
    for (const double *other = vectors; other < last; other += size)
      cblas_daxpy(size, -cblas_ddot(size, other, 1, last, 1), other, 1, last, 1);
  const double length = cblas_dnrm2(size, last, 1);
  cblas_dscal(size, 1 / fmax(length, 1e-300), last, 1);
  return length;
}

fg_span_solver fg_span_solver_create(int capacity, fg_pool *pool) {
  return (fg_span_solver){.capacity = capacity,
                          .q = fg_take(pool, capacity * capacity, sizeof(double)),
                          .r = fg_take(pool, capacity * capacity, sizeof(double)),
                          .length = fg_take(pool, capacity, sizeof(int)),
                          .rest = fg_take(pool, capacity, sizeof(double)),
                          .along = fg_take(pool, capacity, sizeof(double))};
}

void fg_span_solver_start(fg_span_solver *solver, int rows, const double *target) {
  memcpy(solver->rest, target, (size_t)rows * sizeof *target);
  solver->rows = rows;
  solver->rank = 0;
}

static double dot(const double *a, const double *b, int count) {
  double sum[4] = {0};
  int k = 0;
  for (; k + 4 <= count; k += 4)
    for (int lane = 0; lane < 4; lane++) sum[lane] += a[k + lane] * b[k + lane];
  for (; k < count; k++) sum[0] += a[k] * b[k];
  return (sum[0] + sum[1]) + (sum[2] + sum[3]);
}

/* Takes the part along column j of q off `vector`, and returns it. */
static double take_off(const fg_span_solver *solver, int j, double *restrict vector) {
  const double *restrict unit = solver->q + j * solver->capacity;
  const double along = dot(unit, vector, solver->length[j]);
  if (along == 0) return 0;
  for (int k = 0; k < solver->length[j]; k++) vector[k] -= along * unit[k];
  return along;
}

bool fg_span_solver_offer(fg_span_solver *solver, int rows, const double *column, double least) {
  const int rank = solver->rank;
  if (rank == rows) return false;
  double *q = solver->q + rank * solver->capacity, *r = solver->r + rank * solver->capacity;
  while (solver->rows < rows) solver->rest[solver->rows++] = 0;
  memcpy(q, column, (size_t)rows * sizeof *q);
  memset(r, 0, (size_t)rank * sizeof *r);
  double length = sqrt(dot(q, q, rows));
  for (int pass = 0; pass < 2; pass++) {
    const double before = length;
    for (int j = 0; j < rank; j++) r[j] += take_off(solver, j, q);
    length = sqrt(dot(q, q, rows));
    if (length <= least) return false;
    if (length > before / 4) break;
  }
  for (int k = 0; k < rows; k++) q[k] /= length;
  r[rank] = length;
  solver->length[rank] = rows;
  solver->along[rank] = take_off(solver, rank, solver->rest);
  solver->rank++;
  return true;
}

double fg_span_solver_distance(const fg_span_solver *solver) {
  return sqrt(dot(solver->rest, solver->rest, solver->rows));
}

void fg_span_solver_solve(const fg_span_solver *solver, double *x) {
  double largest = 0;
  for (int j = 0; j < solver->rank; j++) x[j] = -solver->along[j];
  for (int j = solver->rank - 1; j >= 0; j--) {
    const double *r = solver->r + j * solver->capacity;
    x[j] = fabs(x[j]) < 1e-13 * FG_MAX(1, largest) ? 0 : x[j] / r[j];
    largest = FG_MAX(largest, fabs(x[j]));
    for (int k = 0; k < j; k++) x[k] -= r[k] * x[j];
  }
}

/* If a column is B z and takes the place of column j, the vector B w gets the factors w - z w[j] /
 * z[j], as in the simplex method. The place is the one that leaves the weak vectors the least sum
 * of squared factors, which is their part in the trace of the inverse Gram matrix. */
#include "sparse/weakness.h"

#include "base/arrays.h"
#include "base/vectors.h"
#include "sparse/gram_schmidt.h"

#include <cblas.h>
#include <string.h>

/* On the diagonal of the Gram matrix, so that rounding does not make it indefinite. */
static const double shift = 1e-14;

/* An exchange must take this part off the squared factors of the weakest vector. */
static const double least_gain = 0.1;

/* A guess at a column's squared factors in all the vectors that are not followed. It keeps an
 * exchange from a small pivot, which would make those large. */
static const double unseen = 1e3;

/* A place displaces an earlier one only if it is better by this factor, which is more than the
 * error of the solutions. */
static const double margin = 1.001;

static fg_status factorise(fg_weakness *weakness, fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse gram = {0};
  FG_TRY(fg_sparse_gram(weakness->basis, &gram, context));
  for (fg_index j = 0; j < gram.columns; j++)
    for (fg_offset k = gram.start[j]; k < gram.start[j + 1]; k++)
      if (gram.index[k] == j) gram.value[k] += shift;
  status = fg_cholesky_create(&gram, NULL, &weakness->factor, context);
done:
  fg_sparse_free(&gram);
  return status;
}

/* Inverse iteration on a block, from a fixed random start. */
fg_status fg_find_weakness(const fg_sparse *basis, fg_weakness *weakness, fg_context *context) {
  enum { ITERATIONS = 3 };
  fg_status status = FG_OK;
  const fg_index size = basis->columns;
  const int count = FG_MIN(FG_WEAK_DIRECTIONS, size);
  const fg_offset entries = (fg_offset)count * size;
  *weakness = (fg_weakness){basis, .directions = count};
  fg_pool *pool = &weakness->pool;
  FG_TRY(factorise(weakness, context));
  double *first = weakness->first = fg_take(pool, entries, sizeof *first);
  weakness->now = fg_take(pool, entries, sizeof(double));
  weakness->entered = fg_take(pool, (fg_offset)FG_MOST_EXCHANGES * size, sizeof(double));
  weakness->scratch = fg_take(pool, 2 * (fg_offset)size, sizeof(double));
  FG_TRY(fg_pool_check(pool, context));
  uint64_t seed = 0;
  double growth[FG_WEAK_DIRECTIONS]; /* about the inverse of each one's eigenvalue */
  for (fg_offset k = 0; k < entries; k++) first[k] = fg_random_unit(&seed) - 0.5;
  for (int k = 0; k < ITERATIONS; k++) {
    FG_TRY(fg_cholesky_solve(&weakness->factor, count, first, context));
    for (int j = 0; j < count; j++) growth[j] = fg_orthonormalise_last(first, j, size, 1);
  }
  for (int k = 0; k < count; k++)
    cblas_dscal(size, sqrt(growth[k]), first + (fg_offset)k * size, 1);
  memcpy(weakness->now, first, (size_t)entries * sizeof *first);
  weakness->eigenvalue = 1 / growth[cblas_idamax(count, growth, 1)];
done:
  return status;
}

void fg_weakness_free(fg_weakness *weakness) {
  fg_cholesky_free(&weakness->factor);
  fg_pool_free(&weakness->pool);
}

/* The power method, on the products of the directions' factors. */
void fg_weakest_vector(fg_weakness *weakness, double *vector) {
  enum { ITERATIONS = 64 };
  const fg_index size = weakness->basis->columns;
  const int count = weakness->directions;
  double products[FG_WEAK_DIRECTIONS * FG_WEAK_DIRECTIONS], blend[FG_WEAK_DIRECTIONS],
      next[FG_WEAK_DIRECTIONS];
  cblas_dsyrk(CblasColMajor, CblasUpper, CblasTrans, count, size, 1, weakness->now, size, 0,
              products, count);
  for (int k = 0; k < count; k++) blend[k] = 1;
  for (int step = 0; step < ITERATIONS; step++) {
    cblas_dsymv(CblasColMajor, CblasUpper, count, 1, products, count, blend, 1, 0, next, 1);
    weakness->eigenvalue = 1 / cblas_dnrm2(count, next, 1);
    for (int k = 0; k < count; k++) blend[k] = weakness->eigenvalue * next[k];
  }
  cblas_dgemv(CblasColMajor, CblasNoTrans, size, count, 1, weakness->first, size, blend, 1, 0,
              weakness->scratch, 1);
  memset(vector, 0, (size_t)weakness->basis->rows * sizeof *vector);
  fg_sparse_apply(weakness->basis, 1, weakness->scratch, vector);
}

/* Turns factors of the columns before an exchange into those after it. */
static void follow_exchange(const fg_weakness *weakness, int which, double *factors) {
  const fg_index size = weakness->basis->columns, place = weakness->place[which];
  const double *z = weakness->entered + (fg_offset)which * size;
  const double multiple = factors[place] / z[place];
  cblas_daxpy(size, -multiple, z, 1, factors, 1);
  factors[place] = multiple;
}

static fg_index choose_place(const fg_weakness *weakness, const double *z) {
  const fg_index size = weakness->basis->columns;
  double *shared = weakness->scratch, *squares = shared + size;
  for (fg_index j = 0; j < size; j++) shared[j] = 0, squares[j] = unseen;
  for (int k = 0; k < weakness->directions; k++) {
    const double *own = weakness->now + (fg_offset)k * size, along = cblas_ddot(size, own, 1, z, 1);
    for (fg_index j = 0; j < size; j++) shared[j] += along * own[j], squares[j] += own[j] * own[j];
  }
  const double square = cblas_ddot(size, z, 1, z, 1);
  double most = least_gain / weakness->eigenvalue;
  fg_index best = FG_NONE;
  for (fg_index j = 0; j < size; j++) {
    if (fabs(z[j]) < 1) continue;
    const double gain = (2 * shared[j] - square * squares[j] / z[j]) / z[j];
    if (gain > margin * most) most = gain, best = j;
  }
  return best;
}

fg_status fg_offer_column(fg_weakness *weakness, const double *column, fg_index *place,
                          fg_context *context) {
  const fg_index size = weakness->basis->columns;
  *place = FG_NONE;
  if (weakness->exchanges == FG_MOST_EXCHANGES) return FG_OK;
  double *z = weakness->entered + (fg_offset)weakness->exchanges * size;
  memset(z, 0, (size_t)size * sizeof *z);
  fg_sparse_apply_transpose(weakness->basis, 1, column, z);
  const fg_status status = fg_cholesky_solve(&weakness->factor, 1, z, context);
  if (status != FG_OK) return status;
  for (int k = 0; k < weakness->exchanges; k++) follow_exchange(weakness, k, z);
  *place = weakness->place[weakness->exchanges] = choose_place(weakness, z);
  if (*place == FG_NONE) return FG_OK;
  for (int k = 0; k < weakness->directions; k++)
    follow_exchange(weakness, weakness->exchanges, weakness->now + (fg_offset)k * size);
  weakness->exchanges++;
  return FG_OK;
}

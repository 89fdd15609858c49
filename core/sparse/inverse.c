#include "sparse/inverse.h"

#include "sparse/cholesky.h"

/* With L D Lᵀ in `value`, and the inverse Z already in the later columns: Z(i, j) is the sum of
 * -Z(i, k) L(k, j) over the rows k of column j, all of whose pairs are on the pattern. */
static void invert_column(fg_inverse *z, fg_index j, double *factor, double *sum) {
  const fg_offset first = z->start[j] + 1, end = z->start[j + 1];
  for (fg_offset p = first; p < end; p++) factor[z->row[p]] = z->value[p], sum[z->row[p]] = 0;
  for (fg_offset p = first; p < end; p++) {
    const fg_index k = z->row[p];
    double across = z->value[z->start[k]] * z->value[p];
    for (fg_offset q = z->start[k] + 1; q < z->start[k + 1]; q++) {
      sum[z->row[q]] -= z->value[q] * z->value[p];
      across += z->value[q] * factor[z->row[q]];
    }
    sum[k] -= across;
  }
  double diagonal = 1 / z->value[first - 1];
  for (fg_offset p = first; p < end; p++) {
    diagonal -= z->value[p] * sum[z->row[p]];
    z->value[p] = sum[z->row[p]];
    factor[z->row[p]] = 0;
  }
  z->value[first - 1] = diagonal;
}

fg_status fg_invert_on_pattern(const fg_sparse *matrix, fg_inverse *inverse, fg_context *context) {
  fg_status status = FG_OK;
  fg_cholesky cholesky = {0};
  const fg_index size = matrix->columns;
  *inverse = (fg_inverse){0};
  if (size == 0) return FG_OK;
  FG_TRY(fg_cholesky_create(matrix, NULL, &cholesky, context));
  cholmod_factor *ldl = cholesky.factor; /* made simplicial, packed and in order */
  cholmod_l_change_factor(CHOLMOD_REAL, false, false, true, true, ldl, cholesky.common);
  FG_TRY(fg_cholmod_status(cholesky.common, context));
  const int64_t *order = ldl->Perm, *start = ldl->p, *row = ldl->i;
  inverse->rank = fg_take(&inverse->pool, size, sizeof *inverse->rank);
  inverse->row = fg_take(&inverse->pool, start[size], sizeof *inverse->row);
  inverse->start = fg_take_copy(&inverse->pool, start, size + 1, sizeof *start);
  inverse->value = fg_take_copy(&inverse->pool, ldl->x, start[size], sizeof(double));
  double *work = fg_take_zeroed(&inverse->pool, size, 2 * sizeof *work);
  FG_TRY(fg_pool_check(&inverse->pool, context));
  for (fg_index k = 0; k < size; k++) inverse->rank[order[k]] = k;
  for (fg_offset k = 0; k < start[size]; k++) inverse->row[k] = (fg_index)row[k];
  for (fg_index j = size - 1; j >= 0; j--) {
    if (j % 256 == 0) FG_TRY(fg_progress(context, "inverting", 1 - (double)j / size));
    invert_column(inverse, j, work, work + size);
  }
done:
  fg_cholesky_free(&cholesky);
  return status;
}

double fg_inverse_entry(const fg_inverse *inverse, fg_index row, fg_index column) {
  const fg_index a = inverse->rank[row], b = inverse->rank[column];
  fg_offset low = inverse->start[FG_MIN(a, b)], high = inverse->start[FG_MIN(a, b) + 1] - 1;
  while (low < high) {
    const fg_offset middle = low + (high - low) / 2;
    if (inverse->row[middle] < FG_MAX(a, b))
      low = middle + 1;
    else
      high = middle;
  }
  return inverse->value[low];
}

/* UMFPACK pivots within columns, so it is given the transpose: P Aᵀ Q = L U. */
#include "sparse/lu.h"

#include "sparse/cholesky.h"

#include <umfpack.h>

static fg_status umfpack_status(int64_t code, fg_context *context) {
  if (code == UMFPACK_OK) return FG_OK;
  if (code == UMFPACK_ERROR_out_of_memory) return fg_no_memory(context);
  if (code == UMFPACK_WARNING_singular_matrix)
    return fg_fail(context, FG_FAILED, "the rows of the matrix are dependent");
  return fg_fail(context, FG_FAILED, "UMFPACK failed with status %d", (int)code);
}

static void narrow(const int64_t *wide, int64_t count, fg_index *indices) {
  for (int64_t k = 0; k < count; k++) indices[k] = (fg_index)wide[k];
}

/* UMFPACK gives L by rows, which are the columns of the echelon form. */
static fg_status read_factors(void *numeric, fg_lu *lu, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_sparse *upper = &lu->echelon.upper, *lower = &lu->lower_transposed;
  int64_t upper_count, lower_count, columns, rows, pivots;
  FG_TRY(umfpack_status(
      umfpack_dl_get_lunz(&upper_count, &lower_count, &columns, &rows, &pivots, numeric), context));
  FG_TRY(fg_sparse_create((fg_index)rows, (fg_index)columns, upper_count, true, upper, context));
  FG_TRY(fg_sparse_create((fg_index)rows, (fg_index)rows, lower_count, true, lower, context));
  int64_t *upper_index = fg_take(&pool, upper_count, sizeof(int64_t));
  int64_t *lower_index = fg_take(&pool, lower_count, sizeof(int64_t));
  int64_t *column_order = fg_take(&pool, columns, sizeof(int64_t));
  int64_t *row_order = fg_take(&pool, rows, sizeof(int64_t));
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(umfpack_status(umfpack_dl_get_numeric(upper->start, upper_index, upper->value,
                                               lower->start, lower_index, lower->value,
                                               column_order, row_order, NULL, NULL, NULL, numeric),
                        context));
  narrow(upper_index, fg_sparse_count(upper), upper->index);
  narrow(lower_index, fg_sparse_count(lower), lower->index);
  narrow(column_order, columns, lu->echelon.order);
  narrow(row_order, rows, lu->row_order);
done:
  fg_pool_free(&pool);
  return status;
}

fg_status fg_lu_create(const fg_sparse *matrix, fg_lu *lu, fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse transpose = {0};
  cholmod_sparse view;
  void *symbolic = NULL, *numeric = NULL;
  double control[UMFPACK_CONTROL];
  umfpack_dl_defaults(control);
  control[UMFPACK_SCALE] = UMFPACK_SCALE_NONE;
  control[UMFPACK_STRATEGY] = UMFPACK_STRATEGY_UNSYMMETRIC;
  control[UMFPACK_SINGLETONS] = 0; /* they are taken however small they are */
  control[UMFPACK_PIVOT_TOLERANCE] = 1;

  *lu = (fg_lu){0};
  lu->row_order = fg_take(&lu->pool, matrix->rows, sizeof *lu->row_order);
  FG_TRY(fg_pool_check(&lu->pool, context));
  FG_TRY(fg_echelon_start(matrix->columns, &lu->echelon, context));
  if (matrix->rows == 0)
    return fg_sparse_create(0, matrix->columns, 0, true, &lu->echelon.upper, context);
  if (matrix->rows > matrix->columns)
    return umfpack_status(UMFPACK_WARNING_singular_matrix, context);
  lu->echelon.rank = matrix->rows;
  FG_TRY(fg_sparse_transpose(matrix, &transpose, context));
  FG_TRY(fg_cholmod_view(&transpose, &transpose.pool, &view, context));
  FG_TRY(umfpack_status(umfpack_dl_symbolic(transpose.rows, transpose.columns, view.p, view.i,
                                            view.x, &symbolic, control, NULL),
                        context));
  FG_TRY(umfpack_status(
      umfpack_dl_numeric(view.p, view.i, view.x, symbolic, &numeric, control, NULL), context));
  status = read_factors(numeric, lu, context);
done:
  umfpack_dl_free_symbolic(&symbolic);
  umfpack_dl_free_numeric(&numeric);
  fg_sparse_free(&transpose);
  return status;
}

void fg_lu_free(fg_lu *lu) {
  fg_echelon_free(&lu->echelon);
  fg_sparse_free(&lu->lower_transposed);
  fg_pool_free(&lu->pool);
  *lu = (fg_lu){0};
}

void fg_lu_solve(fg_lu *lu, const double *b, double *x) {
  const fg_echelon *echelon = &lu->echelon;
  for (fg_index k = 0; k < echelon->rank; k++) echelon->work[k] = b[lu->row_order[k]];
  fg_upper_solve_transpose(&lu->lower_transposed, echelon->work);
  fg_upper_solve(&echelon->upper, echelon->work);
  for (fg_index k = 0; k < echelon->upper.columns; k++)
    x[echelon->order[k]] = k < echelon->rank ? echelon->work[k] : 0;
}

void fg_lu_solve_transpose(fg_lu *lu, const double *c, double *y) {
  const fg_echelon *echelon = &lu->echelon;
  for (fg_index k = 0; k < echelon->rank; k++) echelon->work[k] = c[echelon->order[k]];
  fg_upper_solve_transpose(&echelon->upper, echelon->work);
  fg_upper_solve(&lu->lower_transposed, echelon->work);
  for (fg_index k = 0; k < echelon->rank; k++) y[lu->row_order[k]] = echelon->work[k];
}

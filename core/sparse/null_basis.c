#include "sparse/null_basis.h"

#include "sparse/lu.h"
#include "sparse/matching.h"

/* Keeps a largest set of independent rows. QR gives the relations among the rows, and each costs
 * the row on which it is strongest: those that QR itself leaves out may be held by little else. */
static fg_status keep_independent_rows(const fg_sparse *matrix, fg_sparse *kept,
                                       fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse transpose = {0}, relations = {0};
  fg_echelon echelon = {0};
  fg_lu lu = {0};
  *kept = (fg_sparse){0};
  FG_TRY(fg_sparse_transpose(matrix, &transpose, context));
  FG_TRY(fg_qr_echelon(&transpose, FG_RANK_TOLERANCE, false, &echelon, context));
  FG_TRY(fg_echelon_null_basis(&echelon, &relations, context));
  fg_sparse_free(&transpose);
  FG_TRY(fg_sparse_transpose(&relations, &transpose, context));
  FG_TRY(fg_lu_create(&transpose, &lu, context));
  fg_index *row_rank = echelon.rows, count = 0;
  for (fg_index k = 0; k < matrix->rows; k++)
    row_rank[lu.echelon.order[k]] = k < relations.columns ? FG_NONE : 0;
  for (fg_index row = 0; row < matrix->rows; row++)
    if (row_rank[row] != FG_NONE) row_rank[row] = count++;
  status = fg_sparse_select(matrix, count, row_rank, matrix->columns, NULL, kept, context);
done:
  fg_lu_free(&lu);
  fg_echelon_free(&echelon);
  fg_sparse_free(&relations);
  fg_sparse_free(&transpose);
  return status;
}

fg_status fg_lu_null_basis(const fg_sparse *matrix, fg_sparse *basis, fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse kept = {0};
  fg_lu lu = {0};
  *basis = (fg_sparse){0};
  FG_TRY(keep_independent_rows(matrix, &kept, context));
  FG_TRY(fg_lu_create(&kept, &lu, context));
  status = fg_echelon_null_basis(&lu.echelon, basis, context);
done:
  fg_lu_free(&lu);
  fg_sparse_free(&kept);
  return status;
}

static fg_status echelon_in_order(const fg_sparse *matrix, const fg_index *order,
                                  fg_echelon *echelon, fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse ordered = {0};
  FG_TRY(fg_sparse_select(matrix, matrix->rows, NULL, matrix->columns, order, &ordered, context));
  FG_TRY(fg_qr_echelon(&ordered, FG_RANK_TOLERANCE, order != NULL, echelon, context));
  for (fg_index k = 0; order && k < matrix->columns; k++)
    echelon->order[k] = order[echelon->order[k]];
done:
  fg_sparse_free(&ordered);
  return status;
}

fg_status fg_wide_echelon(const fg_sparse *matrix, const fg_index *order, fg_echelon *echelon,
                          fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse kept = {0};
  fg_lu lu = {0};
  *echelon = (fg_echelon){0};
  FG_TRY(keep_independent_rows(matrix, &kept, context));
  status = echelon_in_order(matrix, order, echelon, context);
  if (status == FG_OK ? echelon->rank == kept.rows : status != FG_FAILED) goto done;
  fg_echelon_free(echelon);
  FG_TRY(fg_lu_create(&kept, &lu, context));
  status = echelon_in_order(&kept, lu.echelon.order, echelon, context);
done:
  fg_lu_free(&lu);
  fg_sparse_free(&kept);
  return status;
}

fg_status fg_ordered_null_basis(const fg_sparse *matrix, const fg_index *order, fg_sparse *basis,
                                fg_context *context) {
  fg_status status = FG_OK;
  fg_echelon echelon = {0};
  *basis = (fg_sparse){0};
  FG_TRY(fg_wide_echelon(matrix, order, &echelon, context));
  status = fg_echelon_null_basis(&echelon, basis, context);
done:
  fg_echelon_free(&echelon);
  return status;
}

fg_status fg_qr_null_basis(const fg_sparse *matrix, fg_sparse *basis, fg_context *context) {
  return fg_ordered_null_basis(matrix, NULL, basis, context);
}

fg_status fg_matching_null_basis(const fg_sparse *matrix, fg_sparse *basis, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_matching matching = fg_matching_create(matrix, &pool);
  fg_index *order = fg_take(&pool, matrix->columns, sizeof *order), first = 0;
  *basis = (fg_sparse){0};
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index j = 0; j < matrix->columns; j++)
    if (fg_matching_add(&matching, j)) order[first++] = j;
  for (fg_index j = 0; j < matrix->columns; j++)
    if (matching.row_of[j] == FG_NONE) order[first++] = j;
  status = fg_ordered_null_basis(matrix, order, basis, context);
done:
  fg_pool_free(&pool);
  return status;
}

/* LU factors of a matrix whose rows are independent, by UMFPACK: a null basis and a right inverse.
 */
#ifndef FG_SPARSE_LU_H
#define FG_SPARSE_LU_H

#include "sparse/qr.h"

/* With its rows in `row_order`, the matrix is L times the echelon form. */
typedef struct fg_lu {
  fg_echelon echelon;
  fg_sparse lower_transposed;
  fg_index *row_order;
  fg_pool pool;
} fg_lu;

/* Each row's pivot is a large entry of that row. Dependent rows give FG_FAILED. The caller frees
 * `lu`, whether or not the call succeeded. A zeroed one may be freed. */
fg_status fg_lu_create(const fg_sparse *matrix, fg_lu *lu, fg_context *context);
void fg_lu_free(fg_lu *lu);

/* x = B b, where matrix * B = I, and B is zero in the rows of the dependent columns. */
void fg_lu_solve(fg_lu *lu, const double *b, double *x);
/* y = Bᵀ c. */
void fg_lu_solve_transpose(fg_lu *lu, const double *c, double *y);

#endif

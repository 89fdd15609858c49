/* The rank and the null vectors of a sparse matrix of any shape, from a QR factorisation. */
#ifndef FG_SPARSE_QR_H
#define FG_SPARSE_QR_H

#include "sparse/sparse.h"

/* The usual tolerance: a column is dependent if it is this near to the span of others, relative to
 * the longest. */
#define FG_RANK_TOLERANCE 1e-10

/* An upper trapezoid [U1 U2] with the same null space as a matrix whose columns are reordered. */
typedef struct fg_echelon {
  fg_index rank;
  fg_index *order; /* the matrix's columns: `rank` independent ones, then the dependent ones */
  fg_sparse upper; /* rows ascend, so a column of U1 ends with its diagonal */
  double *work;    /* for a null vector */
  fg_index *rows;
  fg_pool pool;
} fg_echelon;

/* SPQR's factor R. SPQR only estimates the rank, so the least singular value of U1 is checked, and
 * a column that hides a dependence is moved to the end and the matrix factorised again (after
 * Foster, 1986). With `in_order`, a column is dependent if it depends on earlier ones; otherwise
 * the order is chosen for low fill. The rank alone is found much sooner on a tall matrix than on
 * its transpose. The caller frees `echelon`, whether or not the call succeeded. */
fg_status fg_qr_echelon(const fg_sparse *matrix, double relative_tolerance, bool in_order,
                        fg_echelon *echelon, fg_context *context);

/* Appends to `basis` the null vector that is 1 at the dependent column `order[rank + which]` and 0
 * at the other dependent columns. Entries that are mere rounding are left out. */
fg_status fg_echelon_null_vector(fg_echelon *echelon, fg_index which, fg_sparse *basis,
                                 fg_context *context);
/* Makes `basis`, with all of those vectors. */
fg_status fg_echelon_null_basis(fg_echelon *echelon, fg_sparse *basis, fg_context *context);

/* Takes the arrays of an echelon form for `columns` columns, all but `upper`. */
fg_status fg_echelon_start(fg_index columns, fg_echelon *echelon, fg_context *context);
void fg_echelon_free(fg_echelon *echelon);

/* Overwrites x with U1⁻¹ x, or with its transpose's, for any matrix that is stored as `upper`. */
void fg_upper_solve(const fg_sparse *upper, double *x);
void fg_upper_solve_transpose(const fg_sparse *upper, double *x);

#endif

/* Null bases of any sparse matrix, by the algebraic methods of Kaveh's Section 3.7.2. Each makes
 * `basis`, which the caller frees whether or not the call succeeded. */
#ifndef FG_SPARSE_NULL_BASIS_H
#define FG_SPARSE_NULL_BASIS_H

#include "sparse/qr.h"

/* [-U1⁻¹ U2; I], from the factors of a set of independent rows, with partial pivoting. */
fg_status fg_lu_null_basis(const fg_sparse *matrix, fg_sparse *basis, fg_context *context);

/* [-R1⁻¹ R2; I]. */
fg_status fg_qr_null_basis(const fg_sparse *matrix, fg_sparse *basis, fg_context *context);

/* The same with R1 from the first independent columns in `order`: a fundamental basis. */
fg_status fg_ordered_null_basis(const fg_sparse *matrix, const fg_index *order, fg_sparse *basis,
                                fg_context *context);

/* The same with the columns first that a largest matching gives to the rows (Kaveh B.7). */
fg_status fg_matching_null_basis(const fg_sparse *matrix, fg_sparse *basis, fg_context *context);

/* For each column that depends on earlier ones, the null vector that turns back the least far. The
 * matrix should be banded. */
fg_status fg_turnback_null_basis(const fg_sparse *matrix, fg_sparse *basis, fg_context *context);

/* fg_qr_echelon for a wide matrix, whose rank is taken from its transpose. A NULL `order` is chosen
 * for low fill. Where it leads to columns that are too nearly dependent to be mended, the pivots of
 * LU factors are taken instead. */
fg_status fg_wide_echelon(const fg_sparse *matrix, const fg_index *order, fg_echelon *echelon,
                          fg_context *context);

#endif

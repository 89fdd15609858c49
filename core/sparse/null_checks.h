/* Measures of a null basis whose columns have unit length. */
#ifndef FG_SPARSE_NULL_CHECKS_H
#define FG_SPARSE_NULL_CHECKS_H

#include "sparse/sparse.h"

/* The largest entry of matrix * basis, over the largest of the matrix. O(multiplications). */
fg_status fg_null_residual(const fg_sparse *matrix, const fg_sparse *basis, double *residual,
                           fg_context *context);

/* The ratio of the extreme eigenvalues of basisᵀ basis, to three digits, by Lanczos on it and on
 * its inverse. It is infinite if that cannot be factorised. */
fg_status fg_gram_condition(const fg_sparse *basis, double *condition, fg_context *context);

#endif

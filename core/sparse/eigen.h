/* The few largest eigenpairs of a symmetric operator. */
#ifndef FG_SPARSE_EIGEN_H
#define FG_SPARSE_EIGEN_H

#include "base/pool.h"

/* Overwrites y with the operator times x. A failure ends the search. It must not start another. */
typedef fg_status (*fg_operator)(void *data, const double *x, double *y, fg_context *context);

/* S x = λ x; or, with a weight, S M x = λ x. The lowest modes of K x = μ M x are the largest λ for
 * S = K⁻¹, with μ = 1 / λ, which converges far faster than asking K for its smallest. */
typedef struct fg_eigenproblem {
  fg_index size;
  fg_operator apply;  /* S: symmetric. An eigenvalue of exactly 0 may be missed. */
  fg_operator weight; /* M: symmetric and positive definite, or NULL */
  void *data;
  double tolerance; /* of each residual, relative to its eigenvalue; 0 means 1e-12 */
} fg_eigenproblem;

/* `values` receives `count` eigenvalues, the largest first and each as often as it is
 * repeated, and `vectors` their vectors one after another: orthonormal under M, with the largest
 * entry positive. Implicitly restarted Lanczos (ARPACK) from a fixed start, or LAPACK if the
 * problem is small. Calls from several threads take turns. */
fg_status fg_eigenpairs(const fg_eigenproblem *problem, fg_index count, double *values,
                        double *vectors, fg_context *context);

#endif

/* Sparse Cholesky factors by CHOLMOD, and the one way to hand SuiteSparse an fg_sparse. */
#ifndef FG_SPARSE_CHOLESKY_H
#define FG_SPARSE_CHOLESKY_H

#include "sparse/sparse.h"

#include <cholmod.h>

/* Readies `common` for the `cholmod_l_` functions, silent. End with `cholmod_l_finish`. */
void fg_cholmod_start(cholmod_common *common);
/* The outcome of the last call. CHOLMOD's warnings count as success. */
fg_status fg_cholmod_status(const cholmod_common *common, fg_context *context);
/* `view` borrows the matrix's starts and values, and takes wider row indices from `pool`. It is
 * unsymmetric and unsorted, and CHOLMOD must not change or free it. */
fg_status fg_cholmod_view(const fg_sparse *matrix, fg_pool *pool, cholmod_sparse *view,
                          fg_context *context);

typedef struct fg_cholesky {
  fg_index size;
  fg_index weakest; /* the column whose pivot was not positive, or FG_NONE */
  double nonzeros;  /* of the factor */
  cholmod_factor *factor;
  cholmod_dense *solution, *work[2];
  cholmod_common *common;
  fg_pool pool;
} fg_cholesky;

/* Factorises a symmetric matrix, of which only the upper triangle is read. `order` (new to old) may
 * be NULL to let CHOLMOD choose between AMD and METIS. A matrix that is not positive definite gives
 * FG_FAILED with `weakest` set. The caller frees `cholesky`, whether or not the call succeeded. A
 * zeroed one may be freed. */
fg_status fg_cholesky_create(const fg_sparse *matrix, const fg_index *order, fg_cholesky *cholesky,
                             fg_context *context);
/* The same in two steps, which spare CHOLMOD every copy of a large matrix. The first sees only a
 * pattern with a column for each dense block that the matrix is the sum of, and adjusts `order`
 * without changing its fill. The second takes the lower triangle, in that order. */
fg_status fg_cholesky_plan(const fg_sparse *cliques, fg_index *order, fg_cholesky *cholesky,
                           fg_context *context);
fg_status fg_cholesky_finish(const fg_sparse *lower, fg_cholesky *cholesky, fg_context *context);
/* The better of AMD's and METIS's orders for a symmetric pattern, as a postorder of its elimination
 * tree. `parent[k]` receives the position of the parent of `order[k]`, or FG_NONE. */
fg_status fg_cholesky_order(const fg_sparse *pattern, fg_index *order, fg_index *parent,
                            fg_context *context);
/* Overwrites `count` right-hand sides, stored one after another, with their solutions. */
fg_status fg_cholesky_solve(fg_cholesky *cholesky, fg_index count, double *vectors,
                            fg_context *context);
void fg_cholesky_free(fg_cholesky *cholesky);

#endif

/* The entries of the inverse of a sparse positive definite matrix that lie on the pattern of its
 * Cholesky factor (Takahashi, Fagan and Chin, 1973), for about twice the factor's arithmetic. */
#ifndef FG_SPARSE_INVERSE_H
#define FG_SPARSE_INVERSE_H

#include "sparse/sparse.h"

/* The lower triangle, in the order of elimination and with ascending rows. */
typedef struct fg_inverse {
  fg_index *rank, *row;
  fg_offset *start;
  double *value;
  fg_pool pool; /* the caller frees it, whether or not the call succeeded */
} fg_inverse;

fg_status fg_invert_on_pattern(const fg_sparse *matrix, fg_inverse *inverse, fg_context *context);

/* The matrix itself must have had an entry there. */
double fg_inverse_entry(const fg_inverse *inverse, fg_index row, fg_index column);

#endif

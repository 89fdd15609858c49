/* Where a basis is nearly dependent, and which of its columns should give way to others. */
#ifndef FG_SPARSE_WEAKNESS_H
#define FG_SPARSE_WEAKNESS_H

#include "sparse/cholesky.h"

/* The directions that are followed, and the exchanges that one factorisation serves. More would
 * take longer than another. */
enum { FG_WEAK_DIRECTIONS = 32, FG_MOST_EXCHANGES = 32 };

/* Each array holds vectors with a factor for each column, one after another. */
typedef struct fg_weakness {
  const fg_sparse *basis; /* as it was before the exchanges */
  fg_cholesky factor;     /* of its Gram matrix */
  /* Orthonormal vectors that the basis makes only with large factors: as they were, and are now. */
  double *first, *now;
  double *entered; /* each column that came in, by those that were there */
  fg_index place[FG_MOST_EXCHANGES];
  int directions, exchanges;
  double eigenvalue; /* about the least of the Gram matrix, among those directions */
  double *scratch;
  fg_pool pool;
} fg_weakness;

/* The columns must be about 1 long. The caller frees `weakness`, whether or not the call succeeded.
 * A zeroed one may be freed. */
fg_status fg_find_weakness(const fg_sparse *basis, fg_weakness *weakness, fg_context *context);
void fg_weakness_free(fg_weakness *weakness);

/* Writes the unit vector that needs the largest factors, with a value for each row, and sets the
 * eigenvalue. */
void fg_weakest_vector(fg_weakness *weakness, double *vector);

/* `column` has a value for each row, is 1 long, and is within the span of the basis. `place`
 * receives the column that it should replace, which is then taken as done; or FG_NONE if it would
 * do little for the weakest vector. */
fg_status fg_offer_column(fg_weakness *weakness, const double *column, fg_index *place,
                          fg_context *context);

#endif

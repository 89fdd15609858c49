/* The relations among short dense rows that are given one at a time, by Givens rotations. They are
 * orthonormal, and exact however nearly dependent the rows are. Later rows may be longer: the
 * earlier ones go on with zeros. */
#ifndef FG_SPARSE_GIVENS_H
#define FG_SPARSE_GIVENS_H

#include "base/pool.h"

typedef struct fg_relations {
  int most_columns, most_rows, rows, count;
  double *triangle; /* for each column, the sum of rows that ends there: entries, then multiples */
  int *multiples;   /* how many each of those has; 0 if there is none */
  double *relation; /* `count` sets of multiples that sum to zero, `most_rows` apart */
  int *length;      /* of each of those */
  double *row;
} fg_relations;

/* Takes its arrays from `pool`, which the caller checks. */
fg_relations fg_relations_create(int most_columns, int most_rows, fg_pool *pool);
void fg_relations_clear(fg_relations *found);

/* Adds a row of about unit length. O(columns * (columns + rows)) at most. */
void fg_relations_add(fg_relations *found, int columns, const double *row);

/* The x that comes nearest to making the first row 1 and the others 0. Returns the squared
 * residual, which is the squared multiple of the first row in the relation that has the most of it.
 */
double fg_relations_fit(const fg_relations *found, int columns, double *x);

/* That relation, not scaled: a multiple for each row. */
void fg_relations_best(const fg_relations *found, double *multiples);

#endif

/* The relations among short dense rows that are given one at a time, by Givens rotations. They are
 * orthonormal, and exact however nearly dependent the rows are. Later rows may be longer: the
 * earlier ones go on with zeros. */
#ifndef FG_SPARSE_GIVENS_H
#define FG_SPARSE_GIVENS_H

#include "base/pool.h"

typedef struct fg_relations {
  int most_columns, rows, rotations;
  double square;    /* of the first row's multiple in the unit relation that has the most of it */
  double *triangle; /* for each column, its pivot: the sum of rows that ends there */
  fg_index *start;  /* the first column that each pivot reaches; FG_NONE if there is no pivot */
  struct fg_rotation {
    double cosine, sine;
    int column; /* of the pivot that a new row was rotated with */
  } * rotation;
  struct fg_row_fate {
    int first_rotation, column; /* whose pivot the row became; FG_NONE if it became a relation, */
    double multiple;            /* with this much of the first row */
  } * fate;
  double *row;
} fg_relations;

/* Takes its arrays from `pool`, which the caller checks. */
fg_relations fg_relations_create(int most_columns, int most_rows, fg_pool *pool);
void fg_relations_clear(fg_relations *found);

/* Adds a row of about unit length. O(columns * bandwidth). */
void fg_relations_add(fg_relations *found, int columns, const double *row);

/* The x that comes nearest to making the first row 1 and the others 0. Its squared residual is
 * `square`. */
void fg_relations_fit(const fg_relations *found, int columns, double *x);

/* The relation of `square`, not scaled: a multiple for each row. */
void fg_relations_best(fg_relations *found, double *multiples);

#endif

/* Gram-Schmidt on dense vectors. */
#ifndef FG_SPARSE_GRAM_SCHMIDT_H
#define FG_SPARSE_GRAM_SCHMIDT_H

#include "base/pool.h"

/* Makes the vector that follows `earlier` orthonormal ones orthonormal to them. A second pass takes
 * off what the first leaves by rounding. Returns the length that was left of it. */
double fg_orthonormalise_last(double *vectors, int earlier, fg_index size, int passes);

/* Writes a target vector as a sum of short columns that are offered one at a time, in two passes.
 * Later vectors may be longer: the earlier ones go on with zeros. */
typedef struct fg_span_solver {
  int capacity, rank; /* the most rows, and the columns taken */
  double *q, *r;      /* the factors of those columns, `capacity` entries apart */
  int *length;        /* of each column of q */
  double *rest;       /* what is left of the target */
  double *along;      /* what has been taken off it */
  int rows;
} fg_span_solver;

/* Takes its arrays from `pool`, which the caller checks. */
fg_span_solver fg_span_solver_create(int capacity, fg_pool *pool);
void fg_span_solver_start(fg_span_solver *solver, int rows, const double *target);

/* Takes the column if it is farther than `least` from the span of those taken. */
bool fg_span_solver_offer(fg_span_solver *solver, int rows, const double *column, double least);

/* How far the target is from that span. */
double fg_span_solver_distance(const fg_span_solver *solver);

/* The multiple of each column taken that cancels the target. Rounding errors become zero. */
void fg_span_solver_solve(const fg_span_solver *solver, double *x);

#endif

/* A symmetric system, solved directly or in two levels: by static condensation onto some of its
 * unknowns (Kaveh, Optimal Structural Analysis, 7.3.2), as in Wiberg's factorised inverse. */
#ifndef FG_ANALYSIS_SYSTEM_H
#define FG_ANALYSIS_SYSTEM_H

#include "sparse/cholesky.h"

/* A connected set of the unknowns that are not kept. */
typedef struct fg_piece {
  fg_index first, size; /* in the system's order */
  fg_cholesky factor;   /* of its own block, times the inner sign */
  fg_sparse coupling;   /* its columns, in the rows of the kept unknowns */
} fg_piece;

/* For a direct solution, zero the system and factorise the whole matrix into `interface`. */
typedef struct fg_system {
  fg_cholesky interface;       /* of the kept unknowns */
  fg_index inner, piece_count; /* how many other unknowns there are, and connected sets of them */
  fg_piece *pieces;
  fg_index *order; /* the kept unknowns, and then those of each piece */
  double inner_sign, kept_sign;
  double inner_nonzeros; /* of the pieces' factors */
  double *work;
  fg_pool pool;
} fg_system;

/* Factorises the pieces on all threads, then the Schur complement on the kept unknowns, from a
 * matrix with both of its triangles. The signs, 1 or -1, say whether those are positive or negative
 * definite; if rounding has spoilt that, the status is FG_FAILED. A piece with b kept neighbours
 * costs b solutions and b² entries. The caller frees `system`, whether or not the call succeeded.
 */
fg_status fg_system_condense(const fg_sparse *matrix, const bool *is_kept, double inner_sign,
                             double kept_sign, fg_system *system, fg_context *context);

static inline fg_index fg_system_size(const fg_system *system) {
  return system->inner + system->interface.size;
}

/* Overwrites a right-hand side with its solution. */
fg_status fg_system_solve(fg_system *system, double *vector, fg_context *context);
void fg_system_free(fg_system *system);

/* The entry must be stored, as those of an assembled matrix are. */
static inline double *fg_diagonal_of(const fg_sparse *matrix, fg_index column) {
  fg_offset k = matrix->start[column];
  while (matrix->index[k] != column) k++;
  return &matrix->value[k];
}

/* A growing list of entries for fg_sparse_from_entries. Its pool records any failure. */
typedef struct fg_entries {
  fg_offset count;
  fg_index *row, *column;
  double *value;
  fg_pool pool;
} fg_entries;

/* Adds `factor` times a matrix, or times its transpose, whose first entry goes to (row, column). */
void fg_entries_add(fg_entries *entries, const fg_sparse *matrix, bool transposed, double factor,
                    fg_index row, fg_index column);
/* Sums the entries, and frees the list. */
fg_status fg_entries_finish(fg_entries *entries, fg_index rows, fg_index columns, fg_sparse *matrix,
                            fg_context *context);

#endif

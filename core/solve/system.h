/* A symmetric system, solved directly or in two levels: by static condensation onto some of its
 * unknowns (Kaveh, Optimal Structural Analysis, 7.3.2), which is also Wiberg's factorised inverse.
 */
#ifndef FG_SOLVE_SYSTEM_H
#define FG_SOLVE_SYSTEM_H

#include "sparse/cholesky.h"

typedef struct fg_system {
  fg_index size, kept, piece_count;
  fg_index *order;         /* the kept unknowns, and then those of each piece */
  struct fg_piece *pieces; /* the connected sets of the others */
  double inner_sign, kept_sign;
  double nonzeros; /* of all the factors */
  fg_cholesky interface;
  double *work;
  fg_pool pool;
} fg_system;

/* Each factorises a matrix, and gives FG_FAILED if rounding has made
 * it indefinite. The caller frees `system`, whether or not the call succeeded. */

/* A positive definite matrix as a whole, from its upper triangle. `order` is as for
 * fg_cholesky_create. */
fg_status fg_system_direct(const fg_sparse *matrix, const fg_index *order, fg_system *system,
                           fg_context *context);
/* Each piece by itself, then the Schur complement on the kept unknowns, from both triangles. The
 * signs, 1 or -1, say whether those are positive or negative definite. A piece with b kept
 * neighbours costs b solutions and b² entries. */
fg_status fg_system_condense(const fg_sparse *matrix, const bool *is_kept, double inner_sign,
                             double kept_sign, fg_system *system, fg_context *context);

/* Overwrites a right-hand side with its solution. */
fg_status fg_system_solve(fg_system *system, double *vector, fg_context *context);
void fg_system_free(fg_system *system);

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

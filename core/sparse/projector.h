/* The orthogonal projection onto the null space of a sparse matrix. */
#ifndef FG_SPARSE_PROJECTOR_H
#define FG_SPARSE_PROJECTOR_H

#include "sparse/qr.h"

typedef struct fg_projector {
  fg_sparse rows;     /* a column for each of the matrix's independent rows */
  fg_echelon echelon; /* has their factor R */
  double *change;
} fg_projector;

/* `tolerance` is that of fg_qr_echelon. The caller frees `projector`, whether or not the call
 * succeeded. */
fg_status fg_projector_create(const fg_sparse *matrix, double tolerance, fg_projector *projector,
                              fg_context *context);
void fg_projector_free(fg_projector *projector);

/* Projects x by the seminormal equations, and returns the largest change. Each repeat refines. */
double fg_project_to_null(fg_projector *projector, double *x);

/* Replaces x with its projection, scaled to unit length, for a small matrix whose columns are about
 * 1 long. `length` receives what it was. If no null vector is found to 1e-13, that is 0 and x
 * stays. Entries that are mere rounding become 0. */
fg_status fg_nearest_null_vector(const fg_sparse *matrix, double *x, double *length,
                                 fg_context *context);

/* The projection with no factorisation, by conjugate gradients on the least-squares problem with
 * the rows scaled, for columns of about unit length. Gives FG_FAILED after `most_steps`. */
fg_status fg_project_iteratively(const fg_sparse *matrix, int most_steps, double *x,
                                 fg_context *context);

#endif

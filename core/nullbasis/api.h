#ifndef FG_NULLBASIS_API_H
#define FG_NULLBASIS_API_H

#include "femgraph.h"

/* ---- Null bases ---- */

#define FG_NULL_BASIS_METHODS "auto|lu|qr|turnback"

typedef struct fg_null_basis_options {
  size_t size;
  const char *structure; /* FG_STRUCTURES */
  const char *groups;    /* "deck; piers"; by default the elements of the top dimension */
  const char *supports;  /* "wall: x y z; roller: z" */
  const char *method;    /* FG_NULL_BASIS_METHODS; auto works from the topology */
  int condition;         /* estimates the condition of B1'B1 */
  int stress;            /* the column of B1 to view, from 1; by default the longest */
  int tables;
  int views;
} fg_null_basis_options;

/* Report: structure, method, lever, equations, forces, vectors, types.{I,II,III,ties}, loops,
 * nonzeros, bandwidth.{A,B1}, mechanisms, free_motions, residual, condition, and
 * seconds.{equilibrium,basis,order,check}.
 * Data: the equilibrium matrix "A"; its null basis "B1", with columns of unit length; and the
 * tables "equations", "forces" and "vectors", which say what each of their rows and columns is. */
FG_API fg_status fg_null_basis(const fg_mesh *mesh, const fg_null_basis_options *options,
                               fg_result **result, fg_context *context);

#endif

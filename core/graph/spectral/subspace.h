/* The Rayleigh-Ritz step that the eigenvector methods share. It calls no BLAS, whose sums depend on
 * the processor and on the thread count. */
#ifndef FG_GRAPH_SPECTRAL_SUBSPACE_H
#define FG_GRAPH_SPECTRAL_SUBSPACE_H

#include "graph/hierarchy.h"

enum { FG_MOST_BASIS = 32 };

/* Vectors on a layer that are W-orthonormal, and W-orthogonal to the constant. */
typedef struct fg_subspace {
  const fg_layer *layer;
  int count;
  double *basis; /* the caller's: room for one vector more than is added */
  /* From fg_subspace_solve: ascending Ritz values, and each Ritz vector as a mix of the basis. */
  double value[FG_MOST_BASIS], mix[FG_MOST_BASIS][FG_MOST_BASIS];
} fg_subspace;

void fg_laplacian_apply(const fg_graph *graph, const double *x, double *product);

/* Adds what is new in `vector`, if anything is. O(count * vertices). */
void fg_subspace_add(fg_subspace *subspace, const double *vector);
/* O(count * edges + count^2 * vertices). */
void fg_subspace_solve(fg_subspace *subspace);
/* The part of Ritz vector `which` that lies in the basis from `first` on. Zero if there is none. */
void fg_subspace_vector(const fg_subspace *subspace, int which, int first, double *vector);

#endif

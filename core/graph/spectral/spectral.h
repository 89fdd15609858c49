/* The lowest eigenvectors of a graph's Laplacian: L x = lambda W x, where L holds the edge weights
 * and the diagonal W the vertex weights, which are positive, or NULL for ones.
 *
 * The graph should be connected. Vectors are W-orthonormal, and W-orthogonal to the constant. They
 * are the same on every processor, and calls may run side by side. */
#ifndef FG_GRAPH_SPECTRAL_SPECTRAL_H
#define FG_GRAPH_SPECTRAL_SPECTRAL_H

#include "graph/hierarchy.h"

enum { FG_MOST_EIGENVECTORS = 8 };

/* `count` vectors, the Fiedler vector first, one after another in `vectors`; `values` may be NULL.
 * Those that a graph is too small to have are zero. `tolerance` is about the relative error of the
 * values: 1e-2 serves to guide an ordering or a cut, and 1e-12 can be reached.
 * LOBPCG (Knyazev, 2001) on each layer of a hierarchy in turn, preconditioned by a V-cycle on the
 * layers below. O(count * edges + count^2 * vertices) an iteration, and tens of iterations. */
fg_status fg_laplacian_vectors(const fg_graph *graph, const double *weight, int count,
                               double tolerance, double *values, double *vectors,
                               fg_context *context);

/* What the Fiedler vector is sought as a mix of. */
typedef enum fg_ritz_basis {
  FG_RITZ_DEGREES, /* distances from two far vertices, and degrees summed over 0 to 2 steps (6.4) */
  FG_RITZ_LAYERS   /* distances from two far vertices of each layer of a hierarchy (8.6) */
} fg_ritz_basis;

/* Kaveh's Ritz approximation to the Fiedler vector (Optimal Structural Analysis, 6.4 and 8.6).
 * O(edges) for each vector of the basis. */
fg_status fg_ritz_fiedler(const fg_graph *graph, const double *weight, fg_ritz_basis basis,
                          double *vector, fg_context *context);

#endif

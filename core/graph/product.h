/* Cartesian products of paths and cycles, such as the skeleton of a structured mesh, and their
 * Fiedler vectors in closed form (Kaveh, Optimal Structural Analysis, 9.3.2 and 9.4). */
#ifndef FG_GRAPH_PRODUCT_H
#define FG_GRAPH_PRODUCT_H

#include "graph/graph.h"

enum { FG_MOST_FACTORS = 6 }; /* three cycles of four vertices are six paths of two */

typedef struct fg_factor {
  fg_index length; /* in vertices */
  bool cyclic;
} fg_factor;

typedef struct fg_product {
  int count;                         /* 0 if the graph is no such product */
  fg_factor factor[FG_MOST_FACTORS]; /* by ascending second eigenvalue */
  fg_index *place;                   /* coordinates, `count` for each vertex */
  fg_pool pool;
} fg_product;

/* Goes by connectivity alone, and checks every edge. The caller frees `product->pool` whether or
 * not the call succeeded. O(vertices). */
fg_status fg_product_recognise(const fg_graph *graph, fg_product *product, fg_context *context);

/* The second eigenvalue of a factor's Laplacian, and its eigenvector's entry at a coordinate. Those
 * of the first factor are the product's own. */
double fg_factor_eigenvalue(fg_factor factor);
double fg_factor_eigenvector(fg_factor factor, double coordinate);

#endif

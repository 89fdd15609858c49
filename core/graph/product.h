/* Products of graphs, such as the skeleton of a structured mesh, and their Fiedler vectors from
 * those of their factors (Kaveh, Optimal Structural Analysis, 9.2 to 9.5). */
#ifndef FG_GRAPH_PRODUCT_H
#define FG_GRAPH_PRODUCT_H

#include "base/text.h"
#include "graph/graph.h"

enum { FG_MOST_FACTORS = 6 }; /* three cycles of four vertices are six paths of two */

typedef struct fg_factor {
  fg_index length; /* in vertices */
  bool cyclic;
  bool general; /* neither a path nor a cycle */
} fg_factor;

typedef enum fg_product_kind {
  FG_CARTESIAN,
  FG_STRONG,
  FG_DIRECT,     /* of paths and even cycles it has two components */
  FG_HALF_DIRECT /* one of them */
} fg_product_kind;

typedef struct fg_product {
  fg_product_kind kind;
  int count;                         /* 0 if the graph is no such product */
  fg_factor factor[FG_MOST_FACTORS]; /* by ascending second eigenvalue */
  fg_index *place;   /* coordinates, `count` for each vertex; NULL with a general factor */
  double *vector;    /* only with a general factor: the Fiedler vector, with ties broken */
  double eigenvalue; /* its Rayleigh quotient (9-34): exact for a Cartesian product */
  fg_pool pool;
} fg_product;

/* A Cartesian product of paths and cycles. Goes by connectivity alone, and checks every edge. The
 * caller frees `product->pool` whether or not the call succeeded. O(vertices). */
fg_status fg_product_recognise(const fg_graph *graph, fg_product *product, fg_context *context);

/* The same for a strong product of paths of 3 or more vertices and cycles of 4 or more; and for a
 * direct product of two paths or cycles, each of 5 or more, or half of one. */
fg_status fg_product_recognise_strong(const fg_graph *graph, fg_product *product,
                                      fg_context *context);
fg_status fg_product_recognise_direct(const fg_graph *graph, fg_product *product,
                                      fg_context *context);

/* Appends "C72 x P26", "P19 [x] C35" or "P36 * P19"; a general factor of 7 vertices is S7. */
void fg_name_product(const fg_product *product, fg_text *name);

/* The second eigenvalue of a path's or a cycle's Laplacian, and its eigenvector's entry at a
 * coordinate. Those of the first factor are the product's own. */
double fg_factor_eigenvalue(fg_factor factor);
double fg_factor_eigenvector(fg_factor factor, double coordinate);

/* For the recognisers: whether two vertices are joined, and the fourth vertex of a square through
 * `a`, `corner` and `b`, or FG_NONE. */
bool fg_adjacent(const fg_graph *graph, fg_index a, fg_index b);
fg_index fg_opposite(const fg_graph *graph, fg_index a, fg_index corner, fg_index b);

#endif

/* Products whose factors, or generators, are any graphs. */
#ifndef FG_GRAPH_SPECTRAL_GENERATORS_H
#define FG_GRAPH_SPECTRAL_GENERATORS_H

#include "graph/product.h"

/* As fg_product_recognise, for a Cartesian product of two or more connected graphs, with degrees up
 * to 32. It has a vector and no places. O(vertices), and the Fiedler vectors of the factors. */
fg_status fg_product_factorise(const fg_graph *graph, fg_product *product, fg_context *context);

#endif

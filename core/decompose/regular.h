/* Regular meshes: those whose skeleton is a product (Kaveh, Optimal Structural Analysis, 9). */
#ifndef FG_DECOMPOSE_REGULAR_H
#define FG_DECOMPOSE_REGULAR_H

#include "graph/product.h"
#include "mesh/mesh.h"

/* Recognises the skeleton of the corners; with `generators`, also if a factor is a general graph.
 * The places and the vector of `product` are those of the elements' centres, and the places are
 * doubled. The caller frees `product->pool` whether or not the call succeeded. */
fg_status fg_recognise_regular(const fg_mesh *mesh, bool generators, fg_product *product,
                               fg_context *context);

#endif

/* First orders for the search to refine. Each follows a guide: a value for each vertex, which rises
 * in the direction of the numbering. */
#ifndef FG_ORDER_GUIDES_H
#define FG_ORDER_GUIDES_H

#include "graph/hierarchy.h"

/* With `gain` 0, sorts by the guide. Otherwise sweeps along it, and a gain of 1 lets a vertex go
 * ahead by a mean step between neighbours if that saves the front one mean vertex. */
fg_status fg_follow_guide(const fg_layer *layer, const double *guide, double gain, fg_index *order,
                          fg_context *context);

enum { FG_AXES = 3 };

/* A direction among the FG_AXES lowest Laplacian eigenvectors of the layer: both senses of the
 * first for `which` 0 and 1, and then random ones. */
fg_status fg_spectral_guide(const fg_layer *layer, const double *axes, int which, double *guide,
                            fg_context *context);

/* The places in an order of layer `from`, carried to the finer layer `to` and smoothed. */
fg_status fg_inherited_guide(const fg_hierarchy *hierarchy, int from, int to, const fg_index *order,
                             double *guide, fg_context *context);

enum { FG_LEVEL_ORDERS = 8 };

/* An order by distances from the two `ends` of a pseudo-diameter: Cuthill and McKee's for a band,
 * and otherwise Sloan's. These suit lattices, whose best directions coarsening blurs. */
fg_status fg_level_order(const fg_graph *graph, const fg_index ends[2], int which, bool band,
                         fg_index *order, fg_context *context);

#endif

/* What fg_order_graph hands its work to. Each fills `order`, from new to old. */
#ifndef FG_ORDER_METHODS_H
#define FG_ORDER_METHODS_H

#include "order/order.h"

typedef fg_status fg_ordering(const fg_graph *graph, const fg_order_plan *plan, fg_index *order,
                              fg_context *context);

/* These take a connected graph without edge weights, numbered by levels from vertex 0. If the plan
 * has roots, that is one. */
fg_ordering fg_order_by_search;         /* auto */
fg_ordering fg_order_for_locality;      /* auto */
fg_ordering fg_order_cuthill_mckee;     /* rcm */
fg_ordering fg_order_by_transversal;    /* transversal-a, -b and -c, eigenvector */
fg_ordering fg_order_by_priority;       /* king, sloan */
fg_ordering fg_order_by_heeled_tree;    /* heeled */
fg_ordering fg_order_by_fiedler_vector; /* fiedler, ritz */

/* This takes any graph. */
fg_ordering fg_order_for_fill; /* metis, amd, auto */

/* Reverses the order if that makes its profile smaller. */
fg_status fg_orient(const fg_graph *graph, fg_index *order, fg_context *context);

#endif

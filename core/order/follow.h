/* Making the elements follow an order of the nodes, and the nodes an order of the elements. */
#ifndef FG_ORDER_FOLLOW_H
#define FG_ORDER_FOLLOW_H

#include "order/numbering.h"

/* Takes each element when the first of its nodes is due, as a frontal solver must. `nodes` orders
 * `count` of the nodes. */
fg_status fg_elements_after_nodes(const fg_mesh *mesh, const fg_index *nodes, fg_index count,
                                  fg_index *elements, fg_context *context);

/* Numbers the mesh after an order of the graph's vertices, which this overwrites. `to_root` says
 * that it is an order by levels, reversed. */
fg_status fg_follow_graph(const fg_mesh *mesh, const fg_mesh_graph *built, fg_index *order,
                          bool to_root, fg_numbering numbering, fg_context *context);

/* Reorders the elements of the top dimension, which come first, if that narrows the front. */
fg_status fg_tighten_front(const fg_mesh *mesh, fg_index *elements, fg_context *context);

#endif

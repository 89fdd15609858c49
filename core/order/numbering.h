/* Numbering the nodes and the elements of a mesh. */
#ifndef FG_ORDER_NUMBERING_H
#define FG_ORDER_NUMBERING_H

#include "order/order.h"

/* Both run from new to old. Elements come by section and then in descending dimension, and nodes in
 * no element last. NULL in both stands for the mesh's own numbering. */
typedef struct fg_numbering {
  fg_index *nodes, *elements;
} fg_numbering;

/* The caller checks the pool. */
fg_numbering fg_numbering_take(const fg_mesh *mesh, fg_pool *pool);

/* Sorts an order of the elements by section, and otherwise keeps it. O(elements). */
fg_status fg_sort_by_section(const fg_mesh *mesh, fg_index *elements, fg_context *context);

/* The mesh's own numbering, changed only as far as the rules above demand. */
fg_status fg_number_as_given(const fg_mesh *mesh, const fg_graph *clique, fg_numbering numbering,
                             fg_context *context);

/* Orders the graph `plan->kind` and numbers the mesh after it. A kind of auto becomes the one that
 * was chosen. */
fg_status fg_number_by_plan(const fg_mesh *mesh, const fg_graph *clique, fg_order_plan *plan,
                            fg_numbering numbering, fg_context *context);

#endif

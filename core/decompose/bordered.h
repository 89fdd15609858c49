/* The bordered block numbering (Kaveh, Optimal Structural Analysis, 7.4.3). */
#ifndef FG_DECOMPOSE_BORDERED_H
#define FG_DECOMPOSE_BORDERED_H

#include "decompose/split.h"
#include "order/numbering.h"

/* Nodes: the interior of each part in turn, ordered by `plan` on the mesh's `clique` graph; then
 * the interface, by the lowest and the highest part at each node; then the nodes in no part.
 * Elements: those of the top dimension first, by `element_part`, and within a part as their nodes
 * come. `interior` receives the interior nodes of each part. */
fg_status fg_number_bordered(const fg_split *split, const fg_index *element_part,
                             const fg_graph *clique, const fg_order_plan *plan,
                             fg_numbering numbering, double *interior, fg_context *context);

#endif

/* A mesh as a solver sees it that makes periodic nodes one unknown. */
#ifndef FG_ORDER_PERIODIC_H
#define FG_ORDER_PERIODIC_H

#include "mesh/mesh.h"

/* A zeroed one may be freed, through its pool. */
typedef struct fg_merged_mesh {
  fg_mesh mesh;      /* borrows from the original; its nodes are the unknowns, by lowest node */
  fg_index *unknown; /* of each original node */
  fg_pool pool;
} fg_merged_mesh;

/* O(mesh). */
fg_status fg_merge_periodic(const fg_mesh *mesh, fg_merged_mesh *merged, fg_context *context);

/* Turns an order of the unknowns into one of the original's `count` nodes, in place. The nodes of
 * one unknown follow each other, so it does not matter which of them a solver keeps. */
fg_status fg_spread_order(const fg_merged_mesh *merged, fg_index count, fg_index *order,
                          fg_context *context);

#endif

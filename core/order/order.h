/* Ordering the vertices of any graph. */
#ifndef FG_ORDER_ORDER_H
#define FG_ORDER_ORDER_H

#include "mesh/mesh_graph.h"

/* In the order of FG_ORDER_OBJECTIVES. A graph has no elements: its frontwidth is its profile, and
 * its cell bandwidth is its bandwidth. */
typedef enum fg_objective {
  FG_OBJECTIVE_PROFILE,
  FG_OBJECTIVE_BANDWIDTH,
  FG_OBJECTIVE_FRONTWIDTH,
  FG_OBJECTIVE_FILL,
  FG_OBJECTIVE_LOCALITY,
  FG_OBJECTIVE_CELL_BANDWIDTH
} fg_objective;

/* In the order of FG_ORDER_EFFORTS. */
typedef enum fg_effort { FG_EFFORT_NORMAL, FG_EFFORT_FAST, FG_EFFORT_BEST } fg_effort;

/* In the order of FG_ORDER_METHODS. */
typedef enum fg_order_method {
  FG_ORDER_AUTO,
  FG_ORDER_RCM,
  FG_ORDER_TRANSVERSAL_A,
  FG_ORDER_TRANSVERSAL_B,
  FG_ORDER_TRANSVERSAL_C,
  FG_ORDER_EIGENVECTOR,
  FG_ORDER_KING,
  FG_ORDER_SLOAN,
  FG_ORDER_HEELED,
  FG_ORDER_FIEDLER,
  FG_ORDER_RITZ,
  FG_ORDER_METIS,
  FG_ORDER_AMD,
  FG_ORDER_METHOD_COUNT
} fg_order_method;

/* A zeroed plan asks for a small profile at normal effort. */
typedef struct fg_order_plan {
  fg_objective objective;
  fg_effort effort;
  fg_order_method method;
  fg_graph_kind kind; /* which of a mesh's graphs this is: Sloan's priorities depend on it */
  /* A small problem is allowed more work for its size than a large one. If the graph is one of many
   * pieces, give the vertices of them all, and the pieces share that allowance. */
  fg_index whole_size;
  /* Vertices at which their components' numbering must start, for the methods that have a start. */
  fg_index root_count;
  const fg_index *roots;
  /* Each hint is a value for every vertex. For the method auto they are places in an order to try
   * and refine. For Sloan's on the representative graph, the one hint counts the elements there. */
  int hint_count;
  const double *hints;
} fg_order_plan;

/* `order[k]` receives the vertex numbered k. Edge weights are ignored. Vertices without neighbours
 * come last. The result does not depend on the thread count, and calls may run side by side. */
fg_status fg_order_graph(const fg_graph *graph, const fg_order_plan *plan, fg_index *order,
                         fg_context *context);

void fg_reverse(fg_index *order, fg_index count);

#endif

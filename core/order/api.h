#ifndef FG_ORDER_API_H
#define FG_ORDER_API_H

#include "femgraph.h"

/* ---- Measuring and improving a numbering ---- */

typedef struct fg_stats_options {
  size_t size;
  int views;
} fg_stats_options;

/* Report: nodes, elements, components, bandwidth, profile, max_wavefront, rms_wavefront,
 * max_frontwidth, rms_frontwidth, factor_nonzeros. A matrix has no elements and no frontwidth. */
FG_API fg_status fg_stats(const fg_mesh *mesh, const fg_stats_options *options, fg_result **result,
                          fg_context *context);

#define FG_ORDER_OBJECTIVES "profile|bandwidth|frontwidth|fill"
#define FG_ORDER_METHODS                                                                      \
  "auto|rcm|transversal-a|transversal-b|transversal-c|eigenvector|king|sloan|heeled|fiedler|" \
  "ritz|metis|amd"
#define FG_ORDER_EFFORTS "normal|fast|best"
#define FG_ORDER_PERIODIC "separate|merge"

typedef struct fg_renumber_options {
  size_t size;
  const char *objective; /* FG_ORDER_OBJECTIVES */
  const char *graph;     /* FG_GRAPHS */
  const char *method;    /* FG_ORDER_METHODS */
  const char *effort;    /* FG_ORDER_EFFORTS: how much work the method auto does */
  const char *periodic;  /* FG_ORDER_PERIODIC: merge takes periodic nodes as one unknown */
  int compare;           /* adds "comparison", a table of every graph and method */
  int permutation;       /* adds "permutation", a table of old and new tags */
  int views;
} fg_renumber_options;

/* Report: objective, graph, method, effort, seconds.order; before.* and after.*, each as from
 * fg_stats; and merged.before.* and merged.after.* if periodic nodes were merged.
 * Data: "node_order" and, unless for a matrix, "element_order": the index of the node, or element,
 * that gets the tag k + 1. */
FG_API fg_status fg_renumber(const fg_mesh *mesh, const fg_renumber_options *options,
                             fg_result **result, fg_context *context);

#endif

#ifndef FG_DECOMPOSE_API_H
#define FG_DECOMPOSE_API_H

#include "femgraph.h"

/* ---- Decomposition for parallel solvers ---- */

#define FG_DECOMPOSE_METHODS \
  "auto|metis|growth|genre|levels|spectral|sequential|weighted|trisection|mixed|ritz"
#define FG_DECOMPOSE_GRAPHS "auto|associate|incidence"
#define FG_DECOMPOSE_BALANCES "elements|unknowns"
#define FG_DECOMPOSE_OBJECTIVES "none|profile|bandwidth|frontwidth|fill"

typedef struct fg_decompose_options {
  size_t size;
  int parts;             /* by default 2 */
  const char *method;    /* FG_DECOMPOSE_METHODS */
  const char *graph;     /* FG_DECOMPOSE_GRAPHS */
  const char *balance;   /* FG_DECOMPOSE_BALANCES */
  const char *objective; /* FG_DECOMPOSE_OBJECTIVES: all but none ask for the bordered numbering */
  int assignment; /* adds "assignment", lines of element tag and part from 1, with no heading */
  int views;
} fg_decompose_options;

/* Report: parts, interface_nodes, imbalance (the heaviest load over the mean, less 1), balance,
 * loads, disconnected_parts, method, graph, seconds.decompose; for a structured mesh, product and
 * second_eigenvalue; with an objective, interior_nodes.
 * Data: "element_part", the part from 0 of each element of every dimension; with an objective,
 * "node_order" and "element_order" as from fg_renumber. */
FG_API fg_status fg_decompose(const fg_mesh *mesh, const fg_decompose_options *options,
                              fg_result **result, fg_context *context);

#endif

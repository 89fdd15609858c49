/* `solve` with the option "condense": a super-element in place of a solution. */
#ifndef FG_METHODS_REPORT_CONDENSED_H
#define FG_METHODS_REPORT_CONDENSED_H

#include "analysis/cases.h"
#include "methods/report/result.h"

/* Fails unless the options for parts, modes and condensing suit each other and the method. */
fg_status fg_check_reduction(const fg_solve_options *o, int method, fg_context *context);

/* For each place of a node. */
typedef struct fg_boundary {
  bool *is_kept;  /* on the boundary, and held by no support */
  double *spring; /* its stiffness there, which the clamped model lacks */
} fg_boundary;

/* Adds the boundary to the supports of `texts`. That text and the arrays are taken from `pool`. */
fg_status fg_clamp_boundary(const fg_mesh *mesh, const fg_solve_options *options, fg_texts *texts,
                            fg_pool *pool, fg_boundary *boundary, fg_context *context);

/* Adds the matrices K, M and P and the tables of their rows and columns, for a model that was made
 * from those texts. `*error` receives the estimate of their rounding. */
fg_status fg_report_condensed(const fg_model *model, const fg_cases *cases,
                              const fg_boundary *boundary, fg_index modes, double *error,
                              fg_result *out, fg_context *context);

#endif

/* What a solution shows: displacements, reactions, stresses and member forces, each as figures in
 * the report and, if the options ask, as views and tables. */
#ifndef FG_METHODS_REPORT_RESPONSE_H
#define FG_METHODS_REPORT_RESPONSE_H

#include "analysis/loads.h"
#include "analysis/solver.h"
#include "methods/report/result.h"

fg_status fg_report_response(const fg_solver *solver, const fg_loads *loads,
                             const fg_solve_options *options, fg_result *out, fg_context *context);

/* Adds a view of the translations among `moved`, which has a value for each place. */
void fg_view_motion(const fg_model *model, const char *title, const double *moved, fg_result *out);

#endif

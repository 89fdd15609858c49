/* What a solution shows: displacements, reactions, stresses and member forces, each as figures in
 * the report and, if the options ask, as views and tables. */
#ifndef FG_SOLVE_RESPONSE_H
#define FG_SOLVE_RESPONSE_H

#include "base/result.h"
#include "solve/loads.h"
#include "solve/solver.h"

fg_status fg_report_response(const fg_solver *solver, const fg_loads *loads,
                             const fg_solve_options *options, fg_result *out, fg_context *context);

/* Adds a view of the translations among `moved`, which has a value for each place. */
void fg_view_motion(const fg_model *model, const char *title, const double *moved, fg_result *out);

#endif

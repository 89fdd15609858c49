/* How much each element can be spared: its redundancy, and what its loss does. */
#ifndef FG_METHODS_REPORT_ROBUSTNESS_H
#define FG_METHODS_REPORT_ROBUSTNESS_H

#include "methods/report/response.h"

/* Adds what the options "redundancy" and "ranking" ask for. Overwrites the last solution. */
fg_status fg_report_robustness(fg_solver *solver, const fg_cases *cases,
                               const fg_solve_options *options, fg_result *out,
                               fg_context *context);

#endif

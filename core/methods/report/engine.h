/* The options of `solve` that choose its engine, and the engine's part of the report. */
#ifndef FG_METHODS_REPORT_ENGINE_H
#define FG_METHODS_REPORT_ENGINE_H

#include "analysis/solver.h"
#include "methods/report/result.h"

/* Loads the module into a zeroed `engine`, if it is asked for and suits the other options. */
fg_status fg_choose_engine(const fg_solve_options *options, int method, fg_engine *engine,
                           fg_context *context);
/* Settles what auto means, once the structure is known. */
fg_status fg_choose_solver(const fg_structure *structure, const fg_solve_options *options,
                           bool has_changes, fg_engine *engine, fg_context *context);

/* `part` is as for fg_sharing_create. */
fg_status fg_report_engine(const fg_engine *engine, const fg_index *part, fg_result *out,
                           fg_context *context);

#endif

/* The tables and views of a structure's statics. */
#ifndef FG_METHODS_REPORT_STATICS_H
#define FG_METHODS_REPORT_STATICS_H

#include "methods/report/result.h"
#include "statics/motions.h"
#include "statics/statics.h"

/* "near_mechanisms" and "tolerance", with a warning if there are any. */
void fg_report_near_mechanisms(const fg_motions *motions, fg_result *out);

/* "equations" and "forces" for the rows and columns of A, and "vectors" for the columns of B1 if it
 * has been found. */
void fg_add_statics_tables(const fg_statics *statics, fg_result *out);

/* `column` is the self-stress to show, from 0, or FG_NONE for the longest. */
fg_status fg_add_basis_views(const fg_statics *statics, fg_index column, fg_result *out,
                             fg_context *context);

#endif

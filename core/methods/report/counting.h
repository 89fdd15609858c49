/* What `rigidity` reports, when asked, from the graph of a truss or frame. */
#ifndef FG_METHODS_REPORT_COUNTING_H
#define FG_METHODS_REPORT_COUNTING_H

#include "methods/report/result.h"
#include "structure/structure.h"

/* Fails if an option that is set does not suit the structure. */
fg_status fg_report_counting(const fg_structure *structure, const fg_rigidity_options *options,
                             fg_result *out, fg_context *context);

#endif

/* Warnings of slips in a model that leave it sound, but not the one that was meant. */
#ifndef FG_METHODS_REPORT_JOINTS_H
#define FG_METHODS_REPORT_JOINTS_H

#include "methods/report/result.h"
#include "structure/structure.h"

/* Warns of nodes that coincide without being joined, and of members that end on others without a
 * joint. Near linear. */
fg_status fg_warn_of_joints(const fg_structure *structure, fg_result *out, fg_context *context);

#endif

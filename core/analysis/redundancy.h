/* The redundancy of each element: its share of the trace of B1 G⁻¹ B1ᵀ F, which does not depend on
 * the basis. It is 0 for a critical member, and the shares sum to the static indeterminacy. */
#ifndef FG_ANALYSIS_REDUNDANCY_H
#define FG_ANALYSIS_REDUNDANCY_H

#include "structure/model.h"

/* Writes a share for each element of a stable model, and the `total`, which has the springs' too.
 * It costs a few factorisations of K. */
fg_status fg_find_redundancy(const fg_model *model, double *shares, double *total,
                             fg_context *context);

#endif

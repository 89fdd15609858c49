/* Wiberg's diacoptics and codiacoptics: the equations of a dissected frame. */
#ifndef FG_ANALYSIS_MIXED_H
#define FG_ANALYSIS_MIXED_H

#include "analysis/dissection.h"
#include "analysis/force.h"

/* Gives `method` the unknowns of the dissection, and factorises their equations. Diacoptics solves
 * the pieces that go by displacements first, and joins them by cycle forces. Codiacoptics solves
 * the pieces that go by forces first, and joins them by displacements. */
fg_status fg_mixed_factorise(fg_force_method *method, const fg_dissection *dissection,
                             bool codiacoptic, fg_system *system, fg_context *context);

#endif

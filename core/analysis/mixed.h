/* Wiberg's diacoptics and codiacoptics: the equations of a dissected frame. */
#ifndef FG_ANALYSIS_MIXED_H
#define FG_ANALYSIS_MIXED_H

#include "analysis/dissection.h"
#include "analysis/force.h"

/* Gives `method` the unknowns of the dissection, and factorises their equations. Diacoptics solves
 * the pieces that go by displacements first, and joins them by cycle forces. Codiacoptics solves
 * the pieces that go by forces first, and joins them by displacements. With hinges or links,
 * the unknowns of the dissection are counted afresh. */
fg_status fg_mixed_factorise(const fg_structure *structure, fg_force_method *method,
                             fg_dissection *dissection, bool codiacoptic, fg_system *system,
                             fg_context *context);

#endif

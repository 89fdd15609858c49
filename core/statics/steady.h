/* One rank for every method. Where the count of mechanisms rests on how exact the coordinates are,
 * a method that judged ranks for itself would disagree with it. So it is given the structure with a
 * support for each free motion, whose equations are plainly independent, and whose self-stresses
 * are the structure's own to within that rounding. */
#ifndef FG_STATICS_STEADY_H
#define FG_STATICS_STEADY_H

#include "statics/motions.h"

/* `steady` borrows from the structure, and is a mere copy if the rank is beyond doubt. The caller
 * frees it, whether or not the call succeeded. Selects another mechanism. */
fg_status fg_steady_structure(fg_motions *motions, fg_structure *steady, fg_context *context);

/* Holds the rigid motions of `steady`, if it is still free. That changes no self-stress, and spares
 * a factorisation from telling them from the bending of a slender truss. */
fg_status fg_anchor_structure(fg_motions *motions, fg_structure *steady, fg_context *context);

#endif

/* The forces of plane and solid elements: the truss on the corners, then, for each other node in
 * turn, a tripod of three bars (in the plane, two) from that node to corners. */
#ifndef FG_STATICS_BARS_H
#define FG_STATICS_BARS_H

#include "statics/statics.h"

/* Fills the `ends` of the forces, given `first_force`. */
fg_status fg_choose_bars(fg_statics *statics, fg_context *context);

/* Forms A. */
fg_status fg_bar_equilibrium(fg_statics *statics, fg_context *context);

#endif

/* Mechanisms that a structure would have if its nodes were moved a little. */
#ifndef FG_STATICS_NEARNESS_H
#define FG_STATICS_NEARNESS_H

#include "statics/motions.h"

/* Given the exact mechanisms, adds those that are within the structure's rounding, and sets `near`
 * and `nearest`. Soft motions of the whole are tried only while there are fewer than `most`.
 * It costs a few dozen triangular solves, and a factorisation for each batch. */
fg_status fg_find_near_mechanisms(fg_motions *motions, fg_index most, fg_context *context);

/* Changes the independent unknowns of `amount` so that it strains the ties least. */
void fg_relax_motion(fg_motions *motions);

#endif

/* How exact the coordinates of a structure are. */
#ifndef FG_STRUCTURE_PRECISION_H
#define FG_STRUCTURE_PRECISION_H

#include "structure/structure.h"

/* How far a node may lie from where it is meant to be, if the digits show that the coordinates were
 * rounded: to some decimals, though it be moved and turned since; to some significant digits; or to
 * single precision. If they have all their digits, or so few that they must have been typed, it is
 * at most 1e-5 of the mean element. O(nodes + elements). */
double fg_coordinate_rounding(const fg_structure *structure);

/* Puts the option "tolerance" in the place of that estimate, unless it is 0. */
fg_status fg_set_rounding(fg_structure *structure, double tolerance, fg_context *context);

/* The mean length of the elements' first edges. */
double fg_typical_length(const fg_structure *structure);

#endif

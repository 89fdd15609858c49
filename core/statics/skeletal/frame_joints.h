/* What the statics of a frame with hinges needs beyond that of a rigid one. */
#ifndef FG_STATICS_SKELETAL_FRAME_JOINTS_H
#define FG_STATICS_SKELETAL_FRAME_JOINTS_H

#include "statics/bodies.h"

/* Fills `of_node`, `of_element` and `count`. A body is members and joints that no release parts; a
 * joint at which every member is released is a body by itself. */
fg_status fg_join_unreleased(fg_bodies *bodies, fg_context *context);

/* The product of two matrices whose larger entries are 1 or more, without the entries that are mere
 * rounding: such as the moment of a self-stress at a hinge, or what would pass for a pivot. */
fg_status fg_multiply_cleanly(const fg_sparse *left, const fg_sparse *right, fg_sparse *product,
                              fg_context *context);

#endif

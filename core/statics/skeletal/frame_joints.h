/* What the statics of a frame with hinges needs beyond that of a rigid one. */
#ifndef FG_STATICS_SKELETAL_FRAME_JOINTS_H
#define FG_STATICS_SKELETAL_FRAME_JOINTS_H

#include "statics/bodies.h"

/* Fills `of_node`, `of_element` and `count`. A body is members and joints that no release parts; a
 * joint at which every member is released is a body by itself. */
fg_status fg_join_unreleased(fg_bodies *bodies, fg_context *context);

#endif

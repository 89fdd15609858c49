/* The self-stresses of type I. It takes the members, and writes each bar of one against the bar
 * before it; a bar on the ground is a self-stress by itself. */
#ifndef FG_STATICS_CONTINUUM_TWINS_H
#define FG_STATICS_CONTINUUM_TWINS_H

#include "statics/continuum/writer.h"

/* The bars of a member follow the ascending `element_rank` of their elements, or if that is NULL
 * the order of the cells. O(bars). */
fg_status fg_write_twins(const fg_members *members, const fg_index *element_rank, fg_writer *writer,
                         fg_context *context);

#endif

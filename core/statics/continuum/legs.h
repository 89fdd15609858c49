/* The self-stresses of type II at side nodes. It takes the spare legs, and writes one for each: the
 * leg's cell pulls along it, and the cell before it in the fan pulls back. No earlier one has a
 * tension in that member, so all are independent. */
#ifndef FG_STATICS_CONTINUUM_LEGS_H
#define FG_STATICS_CONTINUUM_LEGS_H

#include "statics/continuum/writer.h"

/* O(spare legs). */
fg_status fg_write_legs(const fg_expansion *expansion, const fg_members *members, fg_writer *writer,
                        fg_context *context);

#endif

/* The self-stresses through supports, and through nodes that bodies share without sharing a facet.
 * It takes the bodies and the holds of all nodes, writes those, and gives the free motions. */
#ifndef FG_STATICS_CONTINUUM_TIES_H
#define FG_STATICS_CONTINUUM_TIES_H

#include "statics/continuum/writer.h"

fg_status fg_write_ties(const fg_expansion *expansion, const fg_members *members, fg_writer *writer,
                        fg_index *free_motions, fg_context *context);

#endif

/* How many free motions a truss can have at most, however its joints are rounded. */
#ifndef FG_STATICS_LOOSENESS_H
#define FG_STATICS_LOOSENESS_H

#include "statics/motions.h"

/* `most` receives that bound on the mechanisms, or the number of unknowns if the structure is no
 * large truss of many bodies. O(bars * log(joints)). */
fg_status fg_bound_mechanisms(const fg_motions *motions, fg_index *most, fg_context *context);

#endif

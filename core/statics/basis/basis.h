/* The self-stresses of a structure of any kind. */
#ifndef FG_STATICS_BASIS_BASIS_H
#define FG_STATICS_BASIS_BASIS_H

#include "statics/statics.h"

/* Finds a sparse B1 from the structure's topology, with columns of unit length and rows that are
 * not reordered. Equal bars are chained in pairs by the ascending `element_rank` of their elements,
 * if that is not NULL. */
fg_status fg_statics_find_basis(fg_statics *statics, const fg_index *element_rank,
                                fg_context *context);

/* Gives unit length, and a type, to the columns of a `basis` that was found some other way. */
fg_status fg_statics_adopt_basis(fg_statics *statics, fg_context *context);

#endif

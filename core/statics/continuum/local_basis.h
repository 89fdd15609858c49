/* The null basis of a plane or solid structure, after Kaveh and Massoudi (2014), but without their
 * global QR factorisation. docs/continuum.md derives it, and lists its stages. */
#ifndef FG_STATICS_CONTINUUM_LOCAL_BASIS_H
#define FG_STATICS_CONTINUUM_LOCAL_BASIS_H

#include "statics/statics.h"

/* Gives `statics` its basis and types. `element_rank` is as in twins.h. */
fg_status fg_local_basis(fg_statics *statics, const fg_index *element_rank, fg_context *context);

#endif

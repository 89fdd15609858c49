/* Local self-stresses of trusses and frames, with the forces of members.h. */
#ifndef FG_STATICS_SKELETAL_STRESSES_H
#define FG_STATICS_SKELETAL_STRESSES_H

#include "structure/structure.h"

/* B1 for the A of fg_skeletal_equilibrium, with any supports. Its columns are not scaled. */
fg_status fg_skeletal_null_basis(const fg_structure *structure, fg_sparse *b1, fg_context *context);

/* Its case of a truss, whose members have been checked. It fills an empty `b1`. */
fg_status fg_truss_stresses(const fg_structure *structure, fg_sparse *b1, fg_context *context);

#endif

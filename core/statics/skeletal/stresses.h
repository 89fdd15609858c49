/* Local self-stresses of trusses and frames, with the forces of members.h. */
#ifndef FG_STATICS_SKELETAL_STRESSES_H
#define FG_STATICS_SKELETAL_STRESSES_H

#include "structure/structure.h"

/* B1 for the A of fg_skeletal_equilibrium, with any supports. Its columns are not scaled. */
fg_status fg_skeletal_null_basis(const fg_structure *structure, fg_sparse *b1, fg_context *context);

/* Its case of a truss, whose members have been checked. It fills an empty `b1`. */
fg_status fg_truss_stresses(const fg_structure *structure, fg_sparse *b1, fg_context *context);

/* Kaveh's own bases for such a truss, likewise. The fundamental cycles of one determinate truss
 * (3.6.3, Method 1); the smallest cycle of each further bar among those before it (Method 2); and,
 * for a plane truss with no crossings, the cycles of the associate graph of its triangles (3.6.1).
 */
fg_status fg_fundamental_cycles(const fg_structure *structure, fg_sparse *b1, fg_context *context);
fg_status fg_generalised_cycles(const fg_structure *structure, fg_sparse *b1, fg_context *context);
fg_status fg_associate_cycles(const fg_structure *structure, fg_sparse *b1, fg_context *context);

/* Whether a truss has more bars a joint than grids and towers do. */
static inline bool fg_is_solid_lattice(const fg_structure *truss) {
  return truss->dimension == 3 && truss->element_count > 4.25 * truss->node_count;
}

/* Marks the members that local self-stresses reach. `complete` says whether those are all, out of
 * `wanted`. Near linear. */
fg_status fg_reach_by_patches(const fg_structure *structure, fg_index wanted, double *force,
                              bool *complete, fg_context *context);

/* Whether a truss is more bars long than it has bars to each bar's length, as a tower is. */
static inline bool fg_is_slender(const fg_structure *truss) {
  return truss->size * truss->size > truss->element_count * truss->lever * truss->lever;
}

#endif

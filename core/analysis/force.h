/* The force method (Kaveh, Optimal Structural Analysis, 3.2), and Wiberg's mixed methods, which are
 * the force method with more kinds of unknown. No global stiffness matrix is formed. */
#ifndef FG_ANALYSIS_FORCE_H
#define FG_ANALYSIS_FORCE_H

#include "analysis/primary.h"
#include "analysis/system.h"

typedef struct fg_force_method {
  const fg_model *model;
  fg_structure unheld;   /* the structure with an equation for each place */
  fg_statics statics;    /* of `unheld` */
  fg_sparse flexibility; /* F */
  fg_sparse basis;       /* the forces that a unit value of each unknown causes: B1, unless mixed */
  fg_sparse stiffness; /* if mixed: F⁻¹ for the members that go by displacements, 0 for the rest */
  fg_primary primary;
  fg_index *order; /* in which to eliminate the columns of B1; NULL for members */
  double *gaps;    /* by how much the forces deform the elements more than the displacements do */
  double *change, *deformation, *unknowns, *incompatible, *block; /* workspace */
  fg_pool pool;
} fg_force_method;

/* Finds F, B0 and B1 of a stable model. The caller frees `method`, whether or not the call
 * succeeded. A zeroed one may be freed. */
fg_status fg_force_create(const fg_model *model, fg_force_method *method, fg_context *context);
/* Takes the workspace again, after the basis has grown. */
fg_status fg_force_make_room(fg_force_method *method, fg_context *context);
void fg_force_free(fg_force_method *method);

/* Factorises G = B1ᵀ F B1. If each element has a `part`, every part is first solved for the
 * redundants that lie within it, and condensed onto those that couple the parts (Kaveh, 7.5). */
fg_status fg_force_factorise(fg_force_method *method, const fg_index *part, fg_system *system,
                             fg_context *context);

/* Corrects `forces` to take the `unbalanced` loads too and to be compatible, and writes the `step`
 * from `moved` to their displacements. */
fg_status fg_force_correct(fg_force_method *method, fg_system *system, const double *unbalanced,
                           const double *moved, double *forces, double *step, fg_context *context);

/* The relative error that more corrections would not show. By Prager and Synge's identity, the
 * energy of the gaps that the last one left is that of the error in the forces plus that in the
 * displacements, however poor the factor or the basis is. To its root is added what the rounding of
 * A and F can do. O(entries of F times the size of a block). */
double fg_force_error(fg_force_method *method, const double *forces, const double *moved);

#endif

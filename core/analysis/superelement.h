/* A model condensed onto some of its nodes (Kaveh, equations 7-13 and 7-14), with modes of its own
 * as in components.h. Its freedoms are the boundary's, and then the amounts of the modes. */
#ifndef FG_ANALYSIS_SUPERELEMENT_H
#define FG_ANALYSIS_SUPERELEMENT_H

#include "analysis/components.h"
#include "analysis/solver.h"

/* All matrices are full, by columns, and in the user's units. */
typedef struct fg_superelement {
  fg_solver *clamped;
  fg_index boundary, size;
  fg_index *place; /* of each freedom of the boundary */
  fg_held_modes modes;
  double *stiffness, *mass; /* the second is NULL if it was not asked for */
  double error;             /* relative, of the forces for one motion of the boundary */
  fg_sparse inner;          /* the stiffness of the interior */
  fg_pool pool;
} fg_superelement;

/* `clamped` is the direct solver, by displacements, of the model with the places of `is_boundary`
 * held too; it may have no guides. Costs a solution for each such place, and with the mass two.
 * The caller frees `element`, whether or not the call succeeded. A zeroed one may be freed. */
fg_status fg_superelement_create(fg_solver *clamped, const bool *is_boundary, bool with_mass,
                                 fg_index modes, fg_superelement *element, fg_context *context);
void fg_superelement_free(fg_superelement *element);

/* Condenses `loads`, by place, which are those of the last solution of `clamped`. */
void fg_superelement_load(const fg_superelement *element, const double *loads, double *condensed);

#endif

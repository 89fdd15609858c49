/* The elements of solids and of plane stress and strain: isoparametric, or those of
 * assumed_stress.h if the model says so. `e` is an element of the model's
 * structure, `moved` its displacements, and `heat` the change of temperature at each of its nodes,
 * or NULL. */
#ifndef FG_STRUCTURE_CONTINUUM_H
#define FG_STRUCTURE_CONTINUUM_H

#include "structure/model.h"

/* The determinant of the Jacobian, and the size up to which that is zero but for rounding. */
double fg_continuum_jacobian(const fg_model *model, fg_index e, const fg_sample *sample);
double fg_continuum_flat(const fg_model *model, fg_index e);

void fg_continuum_stiffness(const fg_model *model, fg_index e, double *matrix);
void fg_continuum_mass(const fg_model *model, fg_index e, double *matrix);

void fg_continuum_stress(const fg_model *model, fg_index e, const fg_sample *sample,
                         const double *moved, const double *heat, double stress[3][3]);
/* The loads that the element's stresses balance. Unlike the stiffness matrix times `moved`, these
 * are in equilibrium to rounding however large the element's rigid motion is. */
void fg_continuum_resist(const fg_model *model, fg_index e, const double *moved, const double *heat,
                         double *loads);

#endif

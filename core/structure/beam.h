/* Uniform bars and beams, which deform in shear if they have a shear area.
 * `e` is a member of the model's structure, and its forces
 * are those of structure/members.h. */
#ifndef FG_STRUCTURE_BEAM_H
#define FG_STRUCTURE_BEAM_H

#include "structure/members.h"
#include "structure/model.h"

/* The strain for a unit value of each of N, Vy, Vz, T, My and Mz, in the axes of the section and in
 * the user's units; 0 for those that the structure does not have. */
void fg_section_flexibility(const fg_model *model, fg_index e, double flexibility[FG_DIRECTIONS]);

/* The square matrix that takes deformations to forces; or its inverse, the flexibility. */
void fg_beam_law(const fg_model *model, fg_index e, bool inverse, double *matrix);

void fg_beam_stiffness(const fg_model *model, fg_index e, double *matrix);
void fg_beam_mass(const fg_model *model, fg_index e, double *matrix);

/* The forces that these displacements of its places cause, and the loads that forces balance. */
void fg_beam_forces(const fg_model *model, fg_index e, const double *moved, double *forces);
void fg_beam_resist(const fg_model *model, fg_index e, const double *forces, double *loads);

#endif

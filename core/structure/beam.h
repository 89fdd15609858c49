/* Uniform bars and Euler-Bernoulli beams. `e` is a member of the model's structure, and its forces
 * are those of structure/members.h. */
#ifndef FG_STRUCTURE_BEAM_H
#define FG_STRUCTURE_BEAM_H

#include "structure/members.h"
#include "structure/model.h"

/* The square matrix that takes deformations to forces; or its inverse, the flexibility. */
void fg_beam_law(const fg_model *model, fg_index e, bool inverse, double *matrix);

void fg_beam_stiffness(const fg_model *model, fg_index e, double *matrix);
void fg_beam_mass(const fg_model *model, fg_index e, double *matrix);

/* The forces that these displacements of its ends cause, and the loads that forces balance. */
void fg_beam_forces(const fg_model *model, fg_index e, const double *moved, double *forces);
void fg_beam_resist(const fg_model *model, fg_index e, const double *forces, double *loads);

/* The loads on its ends that move them as `load` does. */
void fg_beam_end_loads(const fg_model *model, fg_index e, const fg_element_load *load,
                       double *loads);

/* N, Vy, Vz, T, My and Mz at each end, in the axes of the section and in the user's units. */
void fg_beam_end_forces(const fg_model *model, fg_index e, const double *forces,
                        const fg_element_load *load, double ends[2][FG_DIRECTIONS]);

#endif

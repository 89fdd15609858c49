/* The forces and displacements all along a member, which are polynomials, found by integrating its
 * loads from the first end. */
#ifndef FG_STRUCTURE_DIAGRAMS_H
#define FG_STRUCTURE_DIAGRAMS_H

#include "structure/beam.h"

/* In the fraction of the length from the first node; a load that rises linearly needs six terms. */
enum { FG_TERMS = 6 };
typedef struct fg_polynomial {
  double term[FG_TERMS];
} fg_polynomial;

/* In the axes of the section and in the user's units. */
typedef struct fg_diagrams {
  double length, axes[3][3];
  fg_polynomial force[FG_DIRECTIONS]; /* N, Vy, Vz, T, My and Mz */
  fg_polynomial moved[FG_DIRECTIONS]; /* of these, the rotations lack that of the first end */
} fg_diagrams;

static inline double fg_value_at(const fg_polynomial *polynomial, double t) {
  double value = 0;
  for (int k = FG_TERMS - 1; k >= 0; k--) value = value * t + polynomial->term[k];
  return value;
}

/* The loads on the member's places that move them as `load` does. */
void fg_beam_end_loads(const fg_model *model, fg_index e, const fg_element_load *load,
                       double *loads);

/* `forces` are those that the displacements cause, and `moved` has a value for every place. */
void fg_find_diagrams(const fg_model *model, fg_index e, const fg_element_load *load,
                      const double *forces, const double *moved, fg_diagrams *diagrams);

/* The greatest length of the vector of `count` polynomials, and the fraction `at` which it is. */
double fg_greatest_along(const fg_polynomial *parts, int count, double *at);

#endif

/* The self-stress along a cut through a plane structure. It takes a set of rings, and writes one
 * sum of them.
 *
 * The moment in each ring is the value of Airy's stress function at its node, and a linear function
 * gives no stress. So if the moments in a set of rings follow one, their sum loads only the cells
 * that have corners both in the set and out of it. Those cells are the set's *cut*. */
#ifndef FG_STATICS_CONTINUUM_CUTS_H
#define FG_STATICS_CONTINUUM_CUTS_H

#include "statics/continuum/writer.h"

/* A linear function: its value at a point, and its gradient. */
typedef struct fg_linear {
  double at[2], value, slope[2];
} fg_linear;

static inline double fg_linear_value(const fg_linear *function, const double point[2]) {
  return function->value + function->slope[0] * (point[0] - function->at[0]) +
         function->slope[1] * (point[1] - function->at[1]);
}

/* Clears `is_plain` for each hinge at which cells lie over each other, as in a tangled mesh. The
 * rings of a set must be plain. */
void fg_find_folds(const fg_cells *cells, bool *is_plain);

/* Loads one cell of a cut, unless it is loaded already. `inside` is a mask of its corners. */
void fg_load_cut(fg_writer *writer, fg_index cell, unsigned inside, const fg_linear *function);

#endif

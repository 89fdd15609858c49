/* The rotations are recorded, and undone on one vector at the end, so that a row need carry only
 * its multiple of the first. That is its entry -1. */
#include "sparse/givens.h"

#include "base/arrays.h"

#include <math.h>
#include <string.h>

static const double negligible = 2e-13; /* above the rounding of a few hundred rotations */

fg_relations fg_relations_create(int most_columns, int most_rows, fg_pool *pool) {
  return (fg_relations){
      most_columns,
      .triangle = fg_take(pool, most_columns * (most_columns + 1), sizeof(double)),
      .start = fg_take_filled(pool, most_columns, FG_NONE),
      .rotation = fg_take(pool, most_rows * most_columns, sizeof(struct fg_rotation)),
      .fate = fg_take(pool, most_rows, sizeof(struct fg_row_fate)),
      .row = fg_take(pool, most_columns + 1, sizeof(double))};
}

void fg_relations_clear(fg_relations *found) {
  for (int k = 0; k < found->rows; k++)
    if (found->fate[k].column != FG_NONE) found->start[found->fate[k].column] = FG_NONE;
  found->rows = found->rotations = 0;
  found->square = 0;
}

static double *pivot_of(const fg_relations *found, int column) {
  return found->triangle + column * (found->most_columns + 1) + 1;
}

static void rotate(double *restrict kept, double *restrict cleared, int count, double cosine,
                   double sine) {
  for (int k = 0; k < count; k++) {
    const double first = kept[k], second = cleared[k];
    kept[k] = cosine * first + sine * second;
    cleared[k] = cosine * second - sine * first;
  }
}

void fg_relations_add(fg_relations *found, int columns, const double *row) {
  struct fg_row_fate *fate = &found->fate[found->rows];
  double *sum = found->row + 1;
  int start = 0;
  memcpy(sum, row, (size_t)columns * sizeof *sum);
  sum[-1] = found->rows++ == 0;
  while (start < columns && sum[start] == 0) start++;
  *fate = (struct fg_row_fate){found->rotations, .column = FG_NONE};
  for (int column = columns - 1; column >= start; column--) {
    double *pivot = pivot_of(found, column);
    const bool known = found->start[column] != FG_NONE;
    if (fabs(sum[column]) <= (known ? 1e-3 : 1) * negligible) continue;
    if (!known) {
      memcpy(pivot - 1, sum - 1, (size_t)(column + 2) * sizeof *pivot);
      found->start[column] = start;
      fate->column = column;
      return;
    }
    const double scale = 1 / sqrt(pivot[column] * pivot[column] + sum[column] * sum[column]);
    const double cosine = pivot[column] * scale, sine = sum[column] * scale;
    found->rotation[found->rotations++] = (struct fg_rotation){cosine, sine, column};
    found->start[column] = start = FG_MIN(start, found->start[column]);
    rotate(pivot - 1, sum - 1, 1, cosine, sine);
    rotate(pivot + start, sum + start, column + 1 - start, cosine, sine);
  }
  fate->multiple = sum[-1];
  found->square += sum[-1] * sum[-1];
}

void fg_relations_fit(const fg_relations *found, int columns, double *x) {
  for (int column = 0; column < columns; column++) {
    const double *pivot = pivot_of(found, column);
    x[column] = 0;
    if (found->start[column] == FG_NONE) continue;
    double rest = pivot[-1];
    for (int k = found->start[column]; k < column; k++) rest -= pivot[k] * x[k];
    x[column] = rest / pivot[column];
  }
}

void fg_relations_best(fg_relations *found, double *multiples) {
  double *of_pivot = found->row;
  for (int k = 0; k < found->rows; k++)
    if (found->fate[k].column != FG_NONE) of_pivot[found->fate[k].column] = 0;
  for (int k = found->rows - 1, undone = found->rotations; k >= 0; k--) {
    const struct fg_row_fate *fate = &found->fate[k];
    multiples[k] = fate->column == FG_NONE ? fate->multiple : of_pivot[fate->column];
    while (undone > fate->first_rotation) {
      const struct fg_rotation *turn = &found->rotation[--undone];
      rotate(of_pivot + turn->column, multiples + k, 1, turn->cosine, -turn->sine);
    }
  }
}

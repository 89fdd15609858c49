#include "sparse/givens.h"

#include <math.h>
#include <string.h>

static const double negligible = 2e-13; /* above the rounding of a few hundred rotations */

fg_relations fg_relations_create(int most_columns, int most_rows, fg_pool *pool) {
  const int width = most_columns + most_rows;
  return (fg_relations){most_columns,
                        most_rows,
                        .triangle = fg_take(pool, most_columns * width, sizeof(double)),
                        .multiples = fg_take_zeroed(pool, most_columns, sizeof(int)),
                        .relation = fg_take(pool, most_rows * most_rows, sizeof(double)),
                        .length = fg_take(pool, most_rows, sizeof(int)),
                        .row = fg_take(pool, width, sizeof(double))};
}

void fg_relations_clear(fg_relations *found) {
  memset(found->multiples, 0, (size_t)found->most_columns * sizeof *found->multiples);
  found->rows = found->count = 0;
}

/* Rotates two vectors, so that their entries `kept_entry` and `cleared_entry` would become their
 * length and zero. */
static void rotate(double *restrict kept, double *restrict cleared, int count, double kept_entry,
                   double cleared_entry) {
  const double scale = 1 / sqrt(kept_entry * kept_entry + cleared_entry * cleared_entry);
  const double cosine = kept_entry * scale, sine = cleared_entry * scale;
  for (int k = 0; k < count; k++) {
    const double first = kept[k], second = cleared[k];
    kept[k] = cosine * first + sine * second;
    cleared[k] = cosine * second - sine * first;
  }
}

/* The entries are stored backwards from where the multiples start, so both are one run. */
void fg_relations_add(fg_relations *found, int columns, const double *row) {
  const int rows = ++found->rows, width = found->most_columns + found->most_rows;
  double *sum = found->row + found->most_columns;
  for (int k = 0; k < columns; k++) sum[-1 - k] = row[k];
  memset(sum, 0, (size_t)rows * sizeof *sum);
  sum[rows - 1] = 1;
  for (int column = columns - 1; column >= 0; column--) {
    double *rest = sum - 1 - column;
    double *pivot = found->triangle + column * width + (rest - found->row);
    const int known = found->multiples[column];
    if (fabs(*rest) <= (known ? 1e-3 : 1) * negligible) continue;
    found->multiples[column] = rows;
    if (!known) {
      memcpy(pivot, rest, (size_t)(column + 1 + rows) * sizeof *pivot);
      return;
    }
    for (int k = known; k < rows; k++) pivot[column + 1 + k] = 0;
    rotate(pivot, rest, column + 1 + rows, *pivot, *rest);
  }
  found->length[found->count] = rows;
  memcpy(found->relation + found->count++ * found->most_rows, sum, (size_t)rows * sizeof *sum);
}

double fg_relations_fit(const fg_relations *found, int columns, double *x) {
  const int width = found->most_columns + found->most_rows;
  double square = 0;
  for (int column = 0; column < columns; column++) {
    const double *sum = found->triangle + column * width + found->most_columns;
    x[column] = 0;
    if (!found->multiples[column]) continue;
    double rest = sum[0];
    for (int k = 0; k < column; k++) rest -= sum[-1 - k] * x[k];
    x[column] = rest / sum[-1 - column];
  }
  for (int k = 0; k < found->count; k++)
    square += found->relation[k * found->most_rows] * found->relation[k * found->most_rows];
  return square;
}

void fg_relations_best(const fg_relations *found, double *multiples) {
  memset(multiples, 0, (size_t)found->rows * sizeof *multiples);
  for (int j = 0; j < found->count; j++) {
    const double *relation = found->relation + j * found->most_rows;
    for (int k = 0; k < found->length[j]; k++) multiples[k] += relation[0] * relation[k];
  }
}

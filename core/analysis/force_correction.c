/* One step of the force method, and how far its answer can be trusted. */
#include "analysis/force.h"

#include "base/vectors.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { MOST_ITERATIONS = 500 }; /* of conjugate gradients; each is one solution with the factor */

/* The factor is as good as exact if the best multiple of its answer is this near to 1. Otherwise
 * the iterations go on until the energy of what they leave has fallen to the second figure. */
static const double near_exact = 1e-7, energy_left = 1e-18;

static void multiply(const fg_sparse *matrix, const double *x, double *y) {
  memset(y, 0, (size_t)matrix->rows * sizeof *y);
  fg_sparse_apply(matrix, 1, x, y);
}

static void multiply_transpose(const fg_sparse *matrix, const double *x, double *y) {
  memset(y, 0, (size_t)matrix->columns * sizeof *y);
  fg_sparse_apply_transpose(matrix, 1, x, y);
}

/* Takes a multiple of `change` from the forces, and of its `deformation` from the gaps. */
static void relieve(fg_force_method *method, double factor, double *forces) {
  fg_add_multiple(forces, -factor, method->change, method->basis.rows);
  fg_add_multiple(method->gaps, -factor, method->deformation, method->basis.rows);
}

/* The system of a mixed method is indefinite, and is solved once. */
static fg_status close_mixed_gaps(fg_force_method *method, fg_system *system, double *forces,
                                  fg_context *context) {
  multiply_transpose(&method->basis, method->gaps, method->unknowns);
  const fg_status status = fg_system_solve(system, method->unknowns, context);
  if (status != FG_OK) return status;
  multiply(&method->basis, method->unknowns, method->change);
  fg_sparse_apply(&method->stiffness, 1, method->gaps, method->change);
  multiply_transpose(&method->flexibility, method->change, method->deformation);
  relieve(method, 1, forces);
  return FG_OK;
}

/* Conjugate gradients on G, which is applied as B1ᵀ F B1 and so keeps the digits that its entries
 * and its factor have lost. The factor is the preconditioner. */
static fg_status close_gaps(fg_force_method *method, fg_system *system, double *forces,
                            fg_context *context) {
  fg_status status = FG_OK;
  const fg_index count = method->basis.columns, rows = method->basis.rows;
  double *left = method->incompatible, first = 0, before = INFINITY;
  multiply_transpose(&method->basis, method->gaps, left);
  memset(method->change, 0, (size_t)rows * sizeof *method->change);
  for (int k = 0; k < MOST_ITERATIONS; k++) {
    if (k > 0) FG_TRY(fg_progress(context, "iterating", (double)k / MOST_ITERATIONS));
    memcpy(method->unknowns, left, (size_t)count * sizeof *left);
    FG_TRY(fg_system_solve(system, method->unknowns, context));
    const double energy = fg_inner_product(left, method->unknowns, count);
    if (k == 0) first = energy;
    if (k > 0 && !(energy > energy_left * first)) break;
    for (fg_index f = 0; k > 0 && f < rows; f++) method->change[f] *= energy / before;
    before = energy;
    fg_sparse_apply(&method->basis, 1, method->unknowns, method->change);
    multiply_transpose(&method->flexibility, method->change, method->deformation);
    const double ratio = energy / fg_inner_product(method->change, method->deformation, rows);
    if (k > 0 && !isnormal(ratio)) break;
    const double factor = isnormal(ratio) ? ratio : 1; /* no gaps, or units too large to square */
    relieve(method, factor, forces);
    if (k == 0 && fabs(factor - 1) < near_exact) break;
    fg_sparse_apply_transpose(&method->basis, -factor, method->deformation, left);
  }
done:
  return status;
}

fg_status fg_force_correct(fg_force_method *method, fg_system *system, const double *unbalanced,
                           const double *moved, double *forces, double *step, fg_context *context) {
  const fg_sparse *a = &method->statics.equilibrium;
  fg_primary_forces(&method->primary, unbalanced, method->change);
  fg_add_multiple(forces, 1, method->change, method->basis.rows);
  multiply_transpose(&method->flexibility, forces, method->gaps);
  fg_sparse_apply_transpose(a, -1, moved, method->gaps);
  const fg_status status = (method->stiffness.columns > 0 ? close_mixed_gaps : close_gaps)(
      method, system, forces, context);
  if (status != FG_OK) return status;
  fg_primary_displacements(&method->primary, method->gaps, step);
  fg_sparse_apply_transpose(a, -1, step, method->gaps);
  return FG_OK;
}

/* ---- The error ---- */

/* An entry of A or F has been rounded about this many times. */
static const double roundings = 4;

/* Sums over the blocks of F. Displacements are in units of the greatest. */
typedef struct energies {
  double stored;   /* rᵀ F r */
  double unclosed; /* gᵀ F⁻¹ g, for the gaps g */
  double doubtful; /* what is stored, times the condition of its block */
  double turned;   /* the squares of the work that each force does on the motion of its nodes */
} energies;

/* Copies the block of F that starts at `first`, and returns its size. */
static int take_block(const fg_sparse *flexibility, fg_index first, double *block) {
  int size = 1;
  for (int j = 0; j < size; j++) FG_EACH_ROW(row, flexibility, first + j) {
      size = FG_MAX(size, *row - first + 1);
    }
  memset(block, 0, (size_t)size * size * sizeof *block);
  for (int j = 0; j < size; j++)
    for (fg_offset k = flexibility->start[first + j]; k < flexibility->start[first + j + 1]; k++)
      block[j * size + flexibility->index[k] - first] = flexibility->value[k];
  return size;
}

/* By the block's Cholesky factor, which overwrites it. A pivot is no less than its own rounding. */
static void add_block(int size, double *block, const double *forces, const double *gaps,
                      double unit, energies *sum) {
  double solved[FG_MOST_FREEDOMS], stored = 0, condition = 1;
  for (int j = 0; j < size; j++) {
    double *row = block + j * size;
    stored += forces[j] * (fg_inner_product(row, forces, size) / unit);
    for (int k = 0; k < j; k++)
      row[k] = (row[k] - fg_inner_product(row, block + k * size, k)) / block[k * size + k];
    const double diagonal = FG_MAX(row[j], DBL_MIN);
    const double pivot = FG_MAX(diagonal - fg_inner_product(row, row, j), DBL_EPSILON * diagonal);
    condition = FG_MAX(condition, diagonal / pivot);
    row[j] = sqrt(pivot);
    solved[j] = (gaps[j] - fg_inner_product(row, solved, j)) / row[j];
    sum->unclosed += solved[j] * (solved[j] / unit);
  }
  sum->stored += stored;
  sum->doubtful += fabs(stored) * condition;
}

double fg_force_error(fg_force_method *method, const double *forces, const double *moved) {
  const fg_sparse *a = &method->statics.equilibrium;
  double unit = 0, softest = 0;
  for (fg_index place = 0; place < a->rows; place++) unit = FG_MAX(unit, fabs(moved[place]));
  if (unit == 0) return 0;
  for (fg_offset k = 0; k < fg_sparse_count(&method->flexibility); k++)
    softest = FG_MAX(softest, method->flexibility.value[k]);
  /* Something is stored even if the supports just move the structure as a rigid body. */
  energies sum = {.stored = DBL_EPSILON * unit / softest};
  for (fg_index first = 0, size; first < a->columns; first += size) {
    size = take_block(&method->flexibility, first, method->block);
    if (method->block[0] == 0) continue; /* an inclined support */
    add_block(size, method->block, forces + first, method->gaps + first, unit, &sum);
  }
  for (fg_index f = 0; f < a->columns; f++)
    for (fg_offset k = a->start[f]; k < a->start[f + 1]; k++) {
      const double work = forces[f] / sum.stored * a->value[k] * (moved[a->index[k]] / unit);
      sum.turned += work * work;
    }
  return sqrt(sum.unclosed / sum.stored) +
         roundings * DBL_EPSILON * (sum.doubtful / sum.stored + sqrt(sum.turned));
}

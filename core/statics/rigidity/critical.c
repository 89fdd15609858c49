/* Critical members: those that no self-stress reaches. */
#include "base/arrays.h"
#include "statics/rigidity/findings.h"
#include "statics/skeletal/stresses.h"
#include "statics/steady.h"
#include "structure/members.h"
#include "structure/precision.h"

#include <math.h>
#include <string.h>

static fg_status reach_in_frame(const fg_structure *structure, double *force, fg_context *context) {
  fg_sparse stresses = {0};
  const fg_status status = fg_skeletal_null_basis(structure, &stresses, context);
  for (fg_offset k = 0; status == FG_OK && k < fg_sparse_count(&stresses); k++)
    force[stresses.index[k] / structure->freedoms] += fabs(stresses.value[k]);
  fg_sparse_free(&stresses);
  return status;
}

/* Takes off `force` the part that is in no self-stress, by the seminormal equations, and returns
 * the largest change. `stretch` has the independent columns of Aᵀ, and `upper` their factor R. */
static double project(const fg_sparse *stretch, const fg_sparse *upper, double *motion,
                      double *change, double *force) {
  double largest = 0;
  memset(motion, 0, (size_t)stretch->columns * sizeof *motion);
  memset(change, 0, (size_t)stretch->rows * sizeof *change);
  fg_sparse_apply_transpose(stretch, 1, force, motion);
  fg_upper_solve_transpose(upper, motion);
  fg_upper_solve(upper, motion);
  fg_sparse_apply(stretch, 1, motion, change);
  for (fg_index bar = 0; bar < stretch->rows; bar++) {
    force[bar] -= change[bar];
    largest = fmax(largest, fabs(change[bar]));
  }
  return largest;
}

/* One random self-stress reaches every bar that any does. It costs a sparse QR factorisation, which
 * is surer than a null basis. What the last projection changes shows the rounding `noise`. */
static fg_status reach_in_truss(const fg_structure *structure, double *force, double *noise,
                                fg_context *context) {
  enum { PROJECTIONS = 4 };
  fg_status status = FG_OK;
  fg_sparse a = {0}, transpose = {0}, stretch = {0};
  fg_echelon echelon = {0};
  uint64_t seed = 0;
  FG_TRY(fg_skeletal_equilibrium(structure, &a, context));
  FG_TRY(fg_sparse_transpose(&a, &transpose, context));
  FG_TRY(fg_qr_echelon(&transpose, structure->tolerance, false, &echelon, context));
  FG_TRY(fg_sparse_select(&transpose, a.columns, NULL, echelon.rank, echelon.order, &stretch,
                          context));
  double *change = fg_take(&echelon.pool, a.columns, sizeof *change);
  FG_TRY(fg_pool_check(&echelon.pool, context));
  for (fg_index bar = 0; bar < a.columns; bar++) force[bar] = 2 * fg_random_unit(&seed) - 1;
  for (int step = 0; step < PROJECTIONS; step++)
    *noise = project(&stretch, &echelon.upper, echelon.work, change, force);
done:
  fg_echelon_free(&echelon);
  fg_sparse_free(&stretch);
  fg_sparse_free(&transpose);
  fg_sparse_free(&a);
  return status;
}

fg_status fg_find_critical(fg_motions *motions, fg_index *critical, fg_index *count,
                           fg_context *context) {
  fg_status status = FG_OK;
  const fg_structure *structure = motions->bodies.structure;
  fg_pool pool = {0};
  fg_structure steady = {0};
  double *force = fg_take_zeroed(&pool, structure->element_count, sizeof *force), noise = 0;
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(fg_progress(context, "finding critical members", 0));
  FG_TRY(fg_steady_structure(motions, &steady, context));
  if (fg_static_indeterminacy(motions) > 0)
    FG_TRY(structure->kind == FG_TRUSS ? reach_in_truss(&steady, force, &noise, context)
                                       : reach_in_frame(&steady, force, context));
  noise *= 30;
  if (motions->near > 0) noise += structure->rounding / fg_typical_length(structure);
  *count = 0;
  for (fg_index member = 0; member < structure->element_count; member++) {
    critical[member] = fabs(force[member]) <= structure->tolerance + noise;
    *count += critical[member];
  }
done:
  fg_structure_free(&steady);
  fg_pool_free(&pool);
  return status;
}

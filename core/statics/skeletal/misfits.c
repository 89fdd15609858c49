/* Misfits of the bars of a truss, which are dual to its self-stresses.
 *
 * How large they grow when each local self-stress does a little work on them measures the inverse
 * of the basis. Misfits on which none does any work are dislocations: every patch can be assembled,
 * but the whole cannot. The self-stresses that they cause are just those that the patches miss. */
#include "base/arrays.h"
#include "base/vectors.h"
#include "sparse/projector.h"
#include "statics/skeletal/truss.h"

#include <cblas.h>

static double stretch(const fg_truss *truss, fg_index bar, fg_index joint, const double move[3]) {
  return (truss->bars.ends[bar][1] == joint ? 1 : -1) * fg_dot(truss->direction[bar], move);
}

/* Least squares, along moves that are made conjugate one by one. */
static void move_joint(const fg_truss *truss, const fg_truss_step *step, double *misfit) {
  const fg_index *first = truss->order + step->first, *end = truss->order + step->end;
  double moves[3][3] = {{0}};
  for (int axis = 0; axis < truss->structure->dimension; axis++) {
    if (fg_joint_equation(truss, step->joint, axis) == FG_NONE) continue;
    double *move = moves[axis], square = 0, along = 0;
    move[axis] = 1;
    for (int j = 0; j < axis; j++) {
      double overlap = 0;
      for (const fg_index *bar = first; bar < end; bar++)
        overlap += truss->direction[*bar][axis] * fg_dot(truss->direction[*bar], moves[j]);
      fg_add_scaled(move, -overlap, moves[j]);
    }
    for (const fg_index *bar = first; bar < end; bar++) {
      const double change = stretch(truss, *bar, step->joint, move);
      square += change * change;
      along += change * misfit[*bar];
    }
    const double scale = square > 1e-12 ? 1 / sqrt(square) : 0;
    for (int k = 0; k < 3; k++) move[k] *= scale;
    for (const fg_index *bar = first; bar < end; bar++)
      misfit[*bar] -= along * scale * stretch(truss, *bar, step->joint, move);
  }
}

double fg_fit_joint(const fg_truss *truss, const fg_truss_step *step, const fg_sparse *stresses,
                    fg_index *column, uint64_t *seed, double *misfit) {
  for (; *column < stresses->columns && truss->rank[fg_generator_of(stresses, *column)] < step->end;
       ++*column) {
    const fg_offset last = stresses->start[*column + 1] - 1;
    double work = seed ? 4 * fg_random_unit(seed) - 2 : 0;
    for (fg_offset k = stresses->start[*column]; k < last; k++)
      work -= stresses->value[k] * misfit[stresses->index[k]];
    misfit[stresses->index[last]] = work / stresses->value[last];
  }
  if (step->joint != FG_NONE) move_joint(truss, step, misfit);
  double square = 0;
  for (fg_index rank = step->first; rank < step->end; rank++)
    square += misfit[truss->order[rank]] * misfit[truss->order[rank]];
  return square;
}

/* Makes `misfit` a dislocation by changing its generators, and leaves the self-stress that it
 * causes, less its part along the dense ones so far. Returns what share of its length is left. */
static double stress_of_dislocation(const fg_truss *truss, const fg_sparse *local,
                                    const fg_sparse *all, fg_projector *projector, double *misfit) {
  const fg_index bars = truss->bars.edges;
  for (fg_index k = 0, column = 0; k < truss->step_count; k++)
    fg_fit_joint(truss, &truss->step[k], local, &column, NULL, misfit);
  const double before = cblas_dnrm2(bars, misfit, 1);
  for (int pass = 0; pass < 2; pass++) {
    fg_project_to_null(projector, misfit);
    for (fg_index j = local->columns; j < all->columns; j++) {
      const double *dense = all->value + all->start[j];
      cblas_daxpy(bars, -cblas_ddot(bars, dense, 1, misfit, 1), dense, 1, misfit, 1);
    }
  }
  const double after = cblas_dnrm2(bars, misfit, 1);
  if (after > 0) cblas_dscal(bars, 1 / after, misfit, 1);
  return after / before;
}

/* Drops the entries that are mere rounding from the columns from `first` on. */
static void drop_rounding(fg_sparse *stresses, fg_index first) {
  fg_offset kept = stresses->start[first];
  for (fg_offset j = first, k = kept; j < stresses->columns; j++) {
    for (; k < stresses->start[j + 1]; k++) {
      stresses->index[kept] = stresses->index[k];
      stresses->value[kept] = stresses->value[k];
      kept += fabs(stresses->value[k]) > 1e-14;
    }
    stresses->start[j + 1] = kept;
  }
}

fg_status fg_complete_stresses(const fg_truss *truss, fg_index wanted, fg_sparse *stresses,
                               fg_context *context) {
  enum { MOST_PASSES = 5 };
  fg_status status = FG_OK;
  const fg_index bars = truss->bars.edges, first = stresses->columns;
  fg_sparse a = {0};
  fg_projector projector = {0};
  uint64_t seed = 0;
  FG_TRY(fg_truss_equilibrium(truss, &a, context));
  FG_TRY(fg_projector_create(&a, truss->structure->tolerance, &projector, context));
  double *misfit = fg_take(&a.pool, bars, sizeof *misfit);
  const fg_index *every_bar = fg_take_identity(&a.pool, bars);
  FG_TRY(fg_pool_check(&a.pool, context));
  while (stresses->columns < wanted) {
    FG_TRY(fg_progress(context, "dense self-stresses",
                       (double)(stresses->columns - first) / (wanted - first)));
    fg_sparse local = *stresses;
    local.columns = first;
    for (fg_index bar = 0; bar < bars; bar++) misfit[bar] = fg_random_unit(&seed) - 0.5;
    for (int pass = 0;; pass++) { /* a pass that cancels many digits is repeated on its result */
      const double left = stress_of_dislocation(truss, &local, stresses, &projector, misfit);
      if (pass > 0 && left > 1e-7) break;
      if (pass == MOST_PASSES) FG_TRY(fg_fail(context, FG_FAILED, "a self-stress is missing"));
    }
    for (int pass = 0; pass < MOST_PASSES && fg_project_to_null(&projector, misfit) > 1e-14;)
      pass++;
    FG_TRY(fg_sparse_append(stresses, bars, every_bar, misfit, context));
  }
  drop_rounding(stresses, first);
done:
  fg_projector_free(&projector);
  fg_sparse_free(&a);
  return status;
}

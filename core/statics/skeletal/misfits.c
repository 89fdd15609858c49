/* Misfits of the bars of a truss, which are dual to its self-stresses.
 *
 * How large they grow when each local self-stress does a little work on them measures the inverse
 * of the basis. Misfits on which none does any work are dislocations: every patch can be assembled,
 * but the whole cannot. The self-stresses that they cause are just those that the patches miss. */
#include "base/arrays.h"
#include "base/vectors.h"
#include "sparse/projector.h"
#include "statics/skeletal/stresses.h"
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

typedef struct completion {
  fg_sparse a;
  bool iterates;
  fg_projector factors; /* once it does not */
} completion;

static fg_status project(const fg_truss *truss, completion *work, double *x, fg_context *context) {
  enum { MOST_STEPS = 4000 }; /* a sound lattice of 300,000 bars takes a fraction of these */
  fg_status status =
      work->iterates ? fg_project_iteratively(&work->a, MOST_STEPS, x, context) : FG_FAILED;
  if (status != FG_FAILED) return status;
  work->iterates = false;
  status = FG_OK;
  if (!work->factors.change)
    FG_TRY(fg_projector_create(&work->a, truss->structure->tolerance, &work->factors, context));
  fg_project_to_null(&work->factors, x);
done:
  return status;
}

/* Makes `misfit` a dislocation by changing its generators, and leaves the self-stress that it
 * causes, less its part along the dense ones from `first` on. `left` receives what share of its
 * length that is. Moving the joints keeps the misfits of a lattice small, but bends a slender tower
 * so far from its supports that little is left; so it is done only if `fits_joints`. */
static fg_status stress_of_dislocation(const fg_truss *truss, const fg_sparse *stresses,
                                       fg_index first, completion *work, bool fits_joints,
                                       double *misfit, double *left, fg_context *context) {
  fg_status status = FG_OK;
  const fg_index bars = truss->bars.edges;
  fg_sparse local = *stresses;
  local.columns = first;
  for (fg_index k = 0, column = 0; k < truss->step_count; k++) {
    fg_truss_step step = truss->step[k];
    if (!fits_joints) step.joint = FG_NONE;
    fg_fit_joint(truss, &step, &local, &column, NULL, misfit);
  }
  const double before = cblas_dnrm2(bars, misfit, 1);
  for (int pass = 0; pass < 2; pass++) {
    FG_TRY(project(truss, work, misfit, context));
    for (fg_index j = first; j < stresses->columns; j++) {
      const double *dense = stresses->value + stresses->start[j];
      cblas_daxpy(bars, -cblas_ddot(bars, dense, 1, misfit, 1), dense, 1, misfit, 1);
    }
  }
  const double after = cblas_dnrm2(bars, misfit, 1);
  if (after > 0) cblas_dscal(bars, 1 / after, misfit, 1);
  *left = after / before;
done:
  return status;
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

/* A solid lattice is dear to factorise and quick to iterate on, if few vectors are missing. */
fg_status fg_complete_stresses(const fg_truss *truss, fg_index wanted, fg_sparse *stresses,
                               fg_context *context) {
  enum { MOST_PASSES = 5, REFINEMENTS = 2, BARS_FOR_EACH_ITERATED = 30000 };
  fg_status status = FG_OK;
  const fg_index bars = truss->bars.edges, first = stresses->columns;
  completion work = {.iterates = fg_is_solid_lattice(truss->structure) &&
                                 wanted - first <= bars / BARS_FOR_EACH_ITERATED};
  uint64_t seed = 0;
  FG_TRY(fg_truss_equilibrium(truss, &work.a, context));
  double *misfit = fg_take(&work.a.pool, bars, sizeof *misfit);
  const fg_index *every_bar = fg_take_identity(&work.a.pool, bars);
  FG_TRY(fg_pool_check(&work.a.pool, context));
  while (stresses->columns < wanted) {
    FG_TRY(fg_progress(context, "dense self-stresses",
                       (double)(stresses->columns - first) / (wanted - first)));
    double left = 0;
    /* A pass that cancels many digits is repeated on its result, unless it overflowed. */
    for (int pass = 0; !(left > 1e-7); pass++) {
      if (pass == MOST_PASSES) FG_TRY(fg_fail(context, FG_FAILED, "a self-stress is missing"));
      for (fg_index bar = 0; bar < bars && !(left > 0); bar++)
        misfit[bar] = fg_random_unit(&seed) - 0.5;
      FG_TRY(stress_of_dislocation(truss, stresses, first, &work, pass % 2 == 0, misfit, &left,
                                   context));
    }
    for (int pass = 0; pass < REFINEMENTS; pass++) FG_TRY(project(truss, &work, misfit, context));
    FG_TRY(fg_sparse_append(stresses, bars, every_bar, misfit, context));
  }
  drop_rounding(stresses, first);
done:
  fg_projector_free(&work.factors);
  fg_sparse_free(&work.a);
  return status;
}

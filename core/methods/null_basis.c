/* The `nullbasis` method: finds B1, orders it, checks it and reports. */
#include "methods/report/joints.h"
#include "methods/report/statics.h"
#include "sparse/null_checks.h"
#include "statics/basis/banding.h"
#include "statics/basis/basis.h"
#include "statics/basis/named.h"
#include "statics/steady.h"
#include "structure/member_network.h"
#include "structure/precision.h"

#include <omp.h>

typedef struct stopwatch {
  double last, equilibrium, basis, order, check;
} stopwatch;

static void lap(stopwatch *watch, double *total) {
  const double now = fg_seconds();
  *total += now - watch->last;
  watch->last = now;
}

static fg_status find_steady(const fg_structure *structure, fg_motions *motions,
                             fg_structure *steady, fg_context *context) {
  const fg_status status = fg_find_motions(structure, motions, context);
  return status == FG_OK ? fg_steady_structure(motions, steady, context) : status;
}

/* Leaves the statics of `steady`, with their forces chosen and banded. A large structure seldom
 * needs steadying, so its joints are checked and its forces prepared beside the search for its
 * motions, and the time of both counts as that of the check. */
static fg_status prepare(const fg_structure *structure, fg_motions *motions, fg_structure *steady,
                         fg_statics *statics, stopwatch *watch, fg_result *out,
                         fg_context *context) {
  enum { WORTH_A_THREAD = 100000 }; /* elements */
  fg_status status = FG_OK, other = FG_OK;
  const bool beside = structure->element_count > WORTH_A_THREAD && fg_threads(context) > 1 &&
                      !fg_structure_is_skeletal(structure);
  if (beside) {
    fg_context worker = {.threads = 1};
#pragma omp parallel num_threads(2)
    {
      if (omp_get_thread_num() == 0) status = find_steady(structure, motions, steady, context);
      if (omp_get_thread_num() == omp_get_num_threads() - 1) {
        other = fg_warn_of_joints(structure, out, &worker);
        if (other == FG_OK) other = fg_statics_choose_forces(structure, statics, &worker);
        if (other == FG_OK) other = fg_band_equilibrium(statics, &worker);
      }
    }
    FG_TRY(status == FG_OK ? fg_context_adopt(context, &worker, other) : status);
    statics->structure = steady;
  } else {
    FG_TRY(fg_warn_of_joints(structure, out, context));
    FG_TRY(find_steady(structure, motions, steady, context));
  }
  lap(watch, &watch->check);
  if (!beside) FG_TRY(fg_statics_choose_forces(steady, statics, context));
  lap(watch, &watch->equilibrium);
  FG_TRY(fg_progress(context, "ordering", 0));
  if (!beside || steady->equation_count != structure->equation_count)
    FG_TRY(fg_band_equilibrium(statics, context));
  lap(watch, &watch->order);
done:
  return status;
}

/* The named methods work on the banded A, which turning back depends on. Auto does not need
 * A, which is left until last so that its workspace is free again. */
static fg_status find_basis(fg_null_method method, fg_statics *statics, stopwatch *watch,
                            fg_context *context) {
  fg_status status = FG_OK;
  if (method) {
    FG_TRY(fg_statics_form_equilibrium(statics, context));
    lap(watch, &watch->equilibrium);
    FG_TRY(fg_statics_named_basis(statics, method, context));
  } else {
    FG_TRY(fg_statics_find_basis(statics, NULL, context));
  }
  lap(watch, &watch->basis);
  FG_TRY(fg_progress(context, "ordering", 0.5));
  FG_TRY(fg_band_basis(statics, !method, context));
  lap(watch, &watch->order);
  if (!method) FG_TRY(fg_statics_form_equilibrium(statics, context));
  lap(watch, &watch->equilibrium);
done:
  return status;
}

/* Gives A back the rows that were held to steady the structure. */
static fg_status restore_equations(const fg_structure *structure, fg_statics *statics,
                                   fg_context *context) {
  const bool same = statics->structure->equation_count == structure->equation_count;
  statics->structure = structure;
  if (same) return FG_OK;
  fg_sparse_free(&statics->equilibrium);
  const fg_status status = fg_band_equilibrium(statics, context);
  return status == FG_OK ? fg_statics_form_equilibrium(statics, context) : status;
}

/* The free motions were found apart, from the rigid bodies, and say how many vectors there are. */
static fg_status check_count(const fg_statics *statics, const fg_motions *motions, fg_result *out,
                             fg_context *context) {
  fg_status status = FG_OK;
  fg_index splits = 0;
  FG_TRY(fg_count_splits(statics->structure, &splits, context));
  const fg_index free_motions = motions->rigid + motions->mechanisms;
  const fg_index expected = statics->equilibrium.columns - statics->equilibrium.rows + free_motions;
  if (statics->basis.columns != expected)
    FG_TRY(fg_fail(context, FG_FAILED,
                   "the basis fails its check: it has %d vectors, but %d free motions call for %d; "
                   "the structure may be within rounding of a mechanism, or try another method",
                   statics->basis.columns, free_motions, expected));
  fg_result_number(out, "mechanisms", motions->mechanisms);
  fg_report_near_mechanisms(motions, out);
  fg_result_number(out, "free_motions", free_motions);
  if (splits > 0)
    fg_result_warn(
        out, "%d joints lie within straight bars, and can move sideways; " FG_SPLIT_ADVICE, splits);
done:
  return status;
}

/* The basis must suit the steadied structure. What is left at the places that were held comes from
 * the coordinates. */
static fg_status check_residual(const fg_structure *structure, fg_statics *statics,
                                double *residual, fg_context *context) {
  fg_status status = FG_OK;
  const bool steadied = statics->equilibrium.rows < structure->equation_count;
  FG_TRY(fg_null_residual(&statics->equilibrium, &statics->basis, residual, context));
  if (!(*residual < FG_MAX(1e-8, structure->tolerance)))
    return fg_fail(context, FG_FAILED,
                   "the basis fails its check: A B1 has an entry of %.1e; try another method",
                   *residual);
  FG_TRY(restore_equations(structure, statics, context));
  if (steadied) FG_TRY(fg_null_residual(&statics->equilibrium, &statics->basis, residual, context));
done:
  return status;
}

static void report_residual(double residual, bool steadied, fg_result *out) {
  fg_result_number(out, "residual", residual);
  if (residual >= 1e-11)
    fg_result_warn(out, "the residual is as large as %.1e: %s", residual,
                   steadied ? "the coordinates are no more exact than that"
                            : "the structure is close to having another mechanism, or has nearly "
                              "degenerate elements");
}

static fg_status report_condition(const fg_sparse *basis, fg_result *out, fg_context *context) {
  double condition;
  const fg_status status = fg_gram_condition(basis, &condition, context);
  if (status != FG_OK) return status;
  fg_result_number(out, "condition", FG_MIN(condition, 1e17));
  if (condition >= 1e14)
    fg_result_warn(out, "B1'B1 is singular to working precision; try another method");
  return FG_OK;
}

/* Loops are of type III, as in Kaveh and Massoudi. */
static void report_types(const fg_statics *statics, fg_result *out) {
  fg_index count[FG_STRESS_TYPES] = {0};
  for (fg_index j = 0; j < statics->basis.columns; j++) count[statics->type[j]]++;
  fg_result_number(out, "types.I", count[FG_TYPE_I]);
  fg_result_number(out, "types.II", count[FG_TYPE_II]);
  fg_result_number(out, "types.III", count[FG_TYPE_III] + count[FG_TYPE_LOOP]);
  fg_result_number(out, "types.ties", count[FG_TYPE_TIE]);
  fg_result_number(out, "loops", count[FG_TYPE_LOOP]);
}

/* Of a truss. No usual patch has as many bars as a dense vector. */
static void report_density(const fg_sparse *basis, int method, fg_result *out) {
  enum { LONGEST_LOCAL = 512, FAIR_MEAN = 120 };
  fg_index dense = 0;
  for (fg_index j = 0; j < basis->columns; j++) dense += fg_sparse_length(basis, j) > LONGEST_LOCAL;
  fg_result_number(out, "dense_vectors", dense);
  const double mean = (double)fg_sparse_count(basis) / FG_MAX(basis->columns, 1);
  if (method == FG_NULL_AUTO && mean > FAIR_MEAN)
    fg_result_warn(
        out,
        "the basis is dense, with %.0f nonzeros a vector and over %d in %d of the %d: no "
        "small patches hold those self-stresses, as when they run between distant "
        "supports or round openings",
        mean, LONGEST_LOCAL, dense, basis->columns);
}

static void report_sizes(const fg_statics *statics, int method, fg_result *out,
                         const fg_context *context) {
  fg_result_choice(out, "structure", FG_STRUCTURES, (int)statics->structure->kind);
  fg_result_choice(out, "method", FG_NULL_BASIS_METHODS, method);
  if (statics->structure->kind == FG_FRAME)
    fg_result_number(out, "lever", statics->structure->lever);
  fg_result_number(out, "equations", statics->equilibrium.rows);
  fg_result_number(out, "forces", statics->equilibrium.columns);
  fg_result_number(out, "vectors", statics->basis.columns);
  if (method == FG_NULL_AUTO && !fg_structure_is_skeletal(statics->structure))
    report_types(statics, out);
  fg_result_number(out, "nonzeros", (double)fg_sparse_count(&statics->basis));
  if (statics->structure->kind == FG_TRUSS) report_density(&statics->basis, method, out);
  fg_result_number(out, "bandwidth.A",
                   (double)fg_rectangular_bandwidth(&statics->equilibrium, context));
  fg_result_number(out, "bandwidth.B1", (double)fg_rectangular_bandwidth(&statics->basis, context));
}

fg_status fg_null_basis(const fg_mesh *mesh, const fg_null_basis_options *options,
                        fg_result **result, fg_context *context) {
  fg_status status = FG_OK;
  fg_null_basis_options chosen;
  fg_result out = {0};
  fg_structure structure = {0}, steady = {0};
  fg_motions motions = {0};
  fg_statics statics = {0};
  stopwatch watch = {.last = fg_seconds()};
  int method = 0;
  FG_TRY(fg_method_begin(mesh, options, &chosen, sizeof chosen, result, context));
  FG_TRY(fg_choose(chosen.method, FG_NULL_BASIS_METHODS, "method", &method, context));
  const fg_texts texts = {.kind = chosen.structure,
                          .groups = chosen.groups,
                          .supports = chosen.supports,
                          .releases = chosen.releases};
  FG_TRY(fg_structure_from_texts(mesh, &texts, &structure, context));
  FG_TRY(fg_set_rounding(&structure, chosen.tolerance, context));
  FG_TRY(prepare(&structure, &motions, &steady, &statics, &watch, &out, context));
  FG_TRY(find_basis((fg_null_method)method, &statics, &watch, context));
  if (chosen.stress < 0 || chosen.stress > statics.basis.columns)
    FG_TRY(fg_fail(context, FG_BAD_OPTION, "there is no self-stress %d: this structure has %d",
                   chosen.stress, statics.basis.columns));

  double residual = 0;
  FG_TRY(check_residual(&structure, &statics, &residual, context));
  report_sizes(&statics, method, &out, context);
  FG_TRY(check_count(&statics, &motions, &out, context));
  report_residual(residual, steady.equation_count < structure.equation_count, &out);
  /* These are apt to lose independence, and are sparse enough to be checked. */
  if (chosen.condition || method == FG_NULL_TURNBACK || method == FG_NULL_GENERALISED)
    FG_TRY(report_condition(&statics.basis, &out, context));
  else if (statics.is_in_doubt)
    fg_result_warn(
        &out, "B1'B1 may have a condition above 1e11, since the cells are very thin or graded, "
              "or much of the boundary is clamped; the option condition measures it");
  lap(&watch, &watch.check);
  fg_result_number(&out, "seconds.equilibrium", watch.equilibrium);
  fg_result_number(&out, "seconds.basis", watch.basis);
  fg_result_number(&out, "seconds.order", watch.order);
  fg_result_number(&out, "seconds.check", watch.check);

  if (chosen.tables) fg_add_statics_tables(&statics, &out);
  if (chosen.views) FG_TRY(fg_add_basis_views(&statics, chosen.stress - 1, &out, context));
  fg_result_matrix(&out, "A", &statics.equilibrium);
  fg_result_matrix(&out, "B1", &statics.basis);
done:
  fg_statics_free(&statics);
  fg_structure_free(&steady);
  fg_motions_free(&motions);
  fg_structure_free(&structure);
  return fg_result_deliver(&out, status, result, context);
}

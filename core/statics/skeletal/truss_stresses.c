/* The self-stresses of a truss: a generalised cycle basis by expansion (Kaveh 3.5 and 3.6).
 *
 * Most come from small patches. No earlier one holds a patch's generator, so all are independent.
 * The bars that generate none are nearly determinate, and LU factors give the few cycles that they
 * hold: round holes and between distant supports.
 *
 * In space, the smallest cycles can be dependent to working precision, since errors grow by a
 * factor with each layer of joints; and rounded coordinates destroy those that lie in a plane. Then
 * the patches are spread, corridors reach farther, and a projection gives what both miss. LU
 * factors are the last resort. */
#include "base/arrays.h"
#include "sparse/null_basis.h"
#include "sparse/null_checks.h"
#include "statics/motions.h"
#include "statics/skeletal/stresses.h"
#include "statics/skeletal/truss.h"

#include <cblas.h>
#include <math.h>

/* Each is denser than the one before. With these figures, lattices of random points have about 40
 * nonzeros a vector from the first. The estimate of the condition errs upwards. */
static const fg_patch_plan spread_plans[] = {{30, 0.2, 0.05, 1e12, INFINITY},
                                             {60, 0.35, 0.01, 1e15, INFINITY}};

/* In a rounded grid, or a tower of many legs, patches need many bays for a fair share. If the
 * vectors are longer on average than the second figure, they may make do with less, at some cost in
 * condition. */
static const fg_patch_plan lean_plan = {30, 0.02, 0.5, 2e8, INFINITY};
static const double longest_spread = 60;

/* Cycles that are longer on average are given up for spread patches, which are about as long. */
static const double longest_cycles = 50;

enum { FEW_DENSE = 6 }; /* the self-stresses between two supports, or round a hole */

/* Appends the cycles of the bars that generate none of `stresses`, with unit length and their own
 * generators last. Fails if they are not in equilibrium. */
static fg_status append_remainder(const fg_truss *truss, fg_sparse *stresses, fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse all = {0}, a = {0}, found = {0};
  fg_index count = 0;
  double residual = 0;
  FG_TRY(fg_truss_equilibrium(truss, &all, context));
  fg_index *left = fg_take_identity(&all.pool, all.columns);
  FG_TRY(fg_pool_check(&all.pool, context));
  for (fg_index j = 0; j < stresses->columns; j++) left[fg_generator_of(stresses, j)] = FG_NONE;
  for (fg_index bar = 0; bar < all.columns; bar++)
    if (left[bar] != FG_NONE) left[count++] = bar;
  FG_TRY(fg_sparse_select(&all, all.rows, NULL, count, left, &a, context));
  FG_TRY(fg_lu_null_basis(&a, &found, context));
  for (fg_index j = 0; j < found.columns; j++) {
    double *values = found.value + found.start[j];
    const fg_index length = fg_sparse_length(&found, j);
    cblas_dscal(length, 1 / cblas_dnrm2(length, values, 1), values, 1);
  }
  FG_TRY(fg_null_residual(&a, &found, &residual, context));
  if (stresses->columns > 0 && residual > 5e-12)
    FG_TRY(fg_fail(context, FG_FAILED, "the bars that are left are ill-conditioned; try auto"));
  for (fg_offset k = 0; k < fg_sparse_count(&found); k++) found.index[k] = left[found.index[k]];
  for (fg_index j = 0; j < found.columns; j++)
    FG_TRY(fg_sparse_append(stresses, fg_sparse_length(&found, j), found.index + found.start[j],
                            found.value + found.start[j], context));
done:
  fg_sparse_free(&found);
  fg_sparse_free(&a);
  fg_sparse_free(&all);
  return status;
}

/* The generators' rows of the basis are triangular, with the columns from `first` on before the
 * others. The condition of B1ᵀB1 is at most about the square of the largest entry of their
 * inverse's product with a random vector. */
static fg_status bound_condition(const fg_sparse *stresses, fg_index first, double *condition,
                                 fg_context *context) {
  fg_pool pool = {0};
  double *probe = fg_take_zeroed(&pool, stresses->rows, sizeof *probe);
  uint64_t seed = 0;
  if (!probe) return fg_no_memory(context);
  *condition = 0;
  for (fg_index step = 0; step < stresses->columns && *condition < 1e100; step++) {
    const fg_index j = (first + step) % stresses->columns;
    const fg_offset last = stresses->start[j + 1] - 1;
    double entry = 4 * fg_random_unit(&seed) - 2;
    for (fg_offset k = stresses->start[j]; k < last; k++)
      entry -= stresses->value[k] * probe[stresses->index[k]];
    probe[stresses->index[last]] = entry /= stresses->value[last];
    *condition = fmax(*condition, entry * entry);
  }
  fg_pool_free(&pool);
  return FG_OK;
}

/* Each attempt gives FG_FAILED unless it finds `wanted` self-stresses that are fit for use. */
static fg_status unless(bool is_fit, fg_context *context) {
  return is_fit ? FG_OK : fg_fail(context, FG_FAILED, "the patches are ill-conditioned");
}

/* The missing cycles come from the bars that are left, and `condition` becomes the bound for all.
 * If that is `hopeless` and they are few, they come from a projection, which leaves it as it is. */
static fg_status complete_cycles(const fg_truss *truss, fg_index wanted, double hopeless,
                                 fg_sparse *stresses, double *condition, fg_context *context) {
  const fg_index local = stresses->columns;
  double bound = INFINITY;
  fg_status status = append_remainder(truss, stresses, context);
  if (status == FG_OK) status = bound_condition(stresses, local, &bound, context);
  if ((status != FG_OK && status != FG_FAILED) || bound < hopeless || wanted - local > FEW_DENSE) {
    *condition = bound;
    return status;
  }
  stresses->columns = local;
  return fg_complete_stresses(truss, wanted, stresses, context);
}

/* It factorises B1ᵀB1 only where the estimates leave the condition in doubt. */
static fg_status try_cycles(fg_truss *truss, fg_index wanted, fg_sparse *stresses,
                            fg_context *context) {
  fg_status status = FG_OK;
  /* Even the best local basis of a plane truss has a condition near the square of its bars. */
  const double fair = fmin(1e9 + (double)wanted * wanted, 1e13), hopeless = 1e8 * fair;
  const bool plane = truss->structure->dimension == 2;
  const fg_patch_plan plan = {.worst = 1e3 * fair, .longest = plane ? INFINITY : longest_cycles};
  double condition = 0;
  FG_TRY(fg_patch_stresses(truss, &plan, stresses, &condition, context));
  FG_TRY(unless(!isinf(condition), context));
  const fg_index local = stresses->columns;
  if (local < wanted)
    FG_TRY(complete_cycles(truss, wanted, hopeless, stresses, &condition, context));
  FG_TRY(unless(stresses->columns == wanted && condition < hopeless, context));
  const double length = (double)fg_sparse_count(stresses);
  FG_TRY(
      unless(length <= plan.longest * wanted + truss->bars.edges * fmin(wanted - local, FEW_DENSE),
             context));
  if (condition > fair) FG_TRY(fg_gram_condition(stresses, &condition, context));
  status = unless(condition <= fair, context);
done:
  return status;
}

/* Any local basis of a slender tower is as ill-conditioned as fourth differences along it. Its
 * estimate can run away between plan braces, but B1ᵀB1 is cheap to factorise, and settles it. */
static fg_status find_spread(fg_truss *truss, fg_patch_plan plan, fg_sparse *stresses,
                             double *condition, fg_context *context) {
  fg_status status = FG_OK;
  const double storeys = truss->structure->size / truss->structure->lever;
  if (!fg_is_slender(truss->structure))
    return fg_patch_stresses(truss, &plan, stresses, condition, context);
  const double worst = fmax(plan.worst, pow(storeys, 4));
  plan.worst = INFINITY;
  FG_TRY(fg_patch_stresses(truss, &plan, stresses, condition, context));
  if (*condition > worst) FG_TRY(fg_gram_condition(stresses, condition, context));
  status = unless(*condition <= worst, context);
done:
  return status;
}

static fg_status try_spread(fg_truss *truss, const fg_patch_plan *plan, fg_index wanted,
                            fg_sparse *stresses, fg_context *context) {
  const double most_work = 3e10; /* of making the dense vectors orthogonal */
  fg_status status = FG_OK;
  double condition = 0;
  FG_TRY(find_spread(truss, *plan, stresses, &condition, context));
  const double missing = wanted - stresses->columns;
  FG_TRY(
      unless(!isinf(condition) && missing >= 0 && missing * missing * truss->bars.edges < most_work,
             context));
  if (missing > 0) status = fg_complete_stresses(truss, wanted, stresses, context);
done:
  return status;
}

/* Replaces the `stresses` if the lean plan gives sparser ones. */
static fg_status try_lean(const fg_structure *structure, fg_sparse *stresses, fg_context *context) {
  fg_status status = FG_OK;
  fg_truss truss = {0};
  fg_sparse lean = {0};
  double condition = 0;
  FG_TRY(fg_truss_create(structure, true, &truss, context));
  FG_TRY(find_spread(&truss, lean_plan, &lean, &condition, context));
  const fg_index missing = stresses->columns - lean.columns;
  if (condition > lean_plan.worst || missing < 0 ||
      fg_sparse_count(&lean) + (fg_offset)missing * lean.rows >= fg_sparse_count(stresses))
    goto done;
  if (missing > 0) FG_TRY(fg_complete_stresses(&truss, stresses->columns, &lean, context));
  const fg_sparse before = *stresses;
  *stresses = lean, lean = before;
done:
  fg_sparse_free(&lean);
  fg_truss_free(&truss);
  return status == FG_FAILED ? FG_OK : status;
}

static fg_status give_to_members(const fg_truss *truss, const fg_sparse *stresses, fg_sparse *b1,
                                 fg_context *context) {
  fg_sparse_free(b1);
  return fg_sparse_multiply(&truss->runs, stresses, b1, context);
}

fg_status fg_truss_stresses(const fg_structure *structure, fg_sparse *b1, fg_context *context) {
  fg_status status = FG_OK;
  fg_motions motions = {0};
  fg_truss truss = {0};
  fg_sparse stresses = {0};
  fg_structure exact = *structure;
  exact.rounding = 0; /* a caller that minds it has steadied the structure, or refused it */
  FG_TRY(fg_find_motions(&exact, &motions, context));
  const fg_index rank = structure->equation_count - motions.rigid - motions.mechanisms;
  const fg_index wanted = structure->element_count - rank;
  fg_motions_free(&motions);
  if (wanted == 0) goto done;
  FG_TRY(fg_truss_create(structure, false, &truss, context));
  status = try_cycles(&truss, wanted, &stresses, context);
  for (size_t k = 0; k < FG_COUNT(spread_plans) && status == FG_FAILED; k++) {
    fg_sparse_free(&stresses);
    fg_truss_free(&truss);
    FG_TRY(fg_truss_create(structure, true, &truss, context));
    status = try_spread(&truss, &spread_plans[k], wanted, &stresses, context);
  }
  if (status == FG_OK && truss.short_first &&
      (double)fg_sparse_count(&stresses) > longest_spread * wanted)
    FG_TRY(try_lean(structure, &stresses, context));
  if (status == FG_FAILED) {
    stresses.columns = 0;
    status = append_remainder(&truss, &stresses, context);
  }
  if (status == FG_OK) status = give_to_members(&truss, &stresses, b1, context);
done:
  fg_sparse_free(&stresses);
  fg_truss_free(&truss);
  fg_motions_free(&motions);
  return status;
}

fg_status fg_generalised_cycles(const fg_structure *structure, fg_sparse *b1, fg_context *context) {
  fg_status status = FG_OK;
  fg_truss truss = {0};
  fg_sparse stresses = {0};
  double condition = 0;
  const fg_patch_plan plan = {.worst = INFINITY, .longest = INFINITY};
  FG_TRY(fg_truss_create(structure, false, &truss, context));
  FG_TRY(fg_patch_stresses(&truss, &plan, &stresses, &condition, context));
  FG_TRY(append_remainder(&truss, &stresses, context));
  status = give_to_members(&truss, &stresses, b1, context);
done:
  fg_sparse_free(&stresses);
  fg_truss_free(&truss);
  return status;
}

fg_status fg_fundamental_cycles(const fg_structure *structure, fg_sparse *b1, fg_context *context) {
  fg_status status = FG_OK;
  fg_truss truss = {0};
  fg_sparse a = {0}, stresses = {0};
  FG_TRY(fg_truss_create(structure, false, &truss, context));
  FG_TRY(fg_truss_equilibrium(&truss, &a, context));
  FG_TRY(fg_ordered_null_basis(&a, truss.order, &stresses, context));
  status = give_to_members(&truss, &stresses, b1, context);
done:
  fg_sparse_free(&stresses);
  fg_sparse_free(&a);
  fg_truss_free(&truss);
  return status;
}

fg_status fg_reach_by_patches(const fg_structure *structure, fg_index wanted, double *force,
                              bool *complete, fg_context *context) {
  fg_status status = FG_OK;
  fg_truss truss = {0};
  fg_sparse stresses = {0}, b1 = {0};
  double condition = 0;
  const fg_patch_plan smallest = {1, 0.01, 1e9, INFINITY, INFINITY};
  FG_TRY(fg_truss_create(structure, true, &truss, context));
  FG_TRY(fg_patch_stresses(&truss, &smallest, &stresses, &condition, context));
  FG_TRY(give_to_members(&truss, &stresses, &b1, context));
  for (fg_offset k = 0; k < fg_sparse_count(&b1); k++)
    force[b1.index[k]] = fmax(force[b1.index[k]], fabs(b1.value[k]));
  *complete = stresses.columns == wanted;
  /* Where the bars that fix the joints are rigid by themselves, every other bar is redundant. */
  fg_index spare = truss.bars.edges - structure->equation_count;
  if (structure->held_count == 0) spare += fg_body_freedoms(structure);
  for (const fg_truss_step *step = truss.step; step < truss.step + truss.step_count; step++)
    spare -= step->end - step->first_generator;
  for (const fg_truss_step *step = truss.step; step < truss.step + truss.step_count; step++)
    for (fg_index rank = step->first_generator; rank < step->end && spare == 0; rank++)
      FG_EACH_ROW(member, &truss.runs, truss.order[rank]) force[*member] = 1;
done:
  fg_sparse_free(&b1);
  fg_sparse_free(&stresses);
  fg_truss_free(&truss);
  return status;
}

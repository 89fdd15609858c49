/* The self-stresses of a truss: a generalised cycle basis by expansion (Kaveh 3.5 and 3.6).
 *
 * Most come from small patches. No earlier one holds a patch's generator, so all are independent.
 * The bars that generate none are nearly determinate, and LU factors give the few self-stresses
 * that they hold: round holes and between distant supports.
 *
 * In space, the smallest cycles can be dependent to working precision, since errors grow by a
 * factor with each layer of joints. So that growth is measured. If it is too large, the patches are
 * spread, which is denser; and if that fails too, all comes from the LU factors. */
#include "base/arrays.h"
#include "sparse/null_basis.h"
#include "sparse/null_checks.h"
#include "statics/motions.h"
#include "statics/skeletal/stresses.h"
#include "statics/skeletal/truss.h"

#include <cblas.h>
#include <math.h>

static fg_index generator_of(const fg_sparse *stresses, fg_index column) {
  return stresses->index[stresses->start[column + 1] - 1];
}

/* A, for the bars that generate none of `stresses`. `left`, at first the identity, lists them. */
static fg_status form_remainder(const fg_truss *truss, const fg_sparse *stresses, fg_index *left,
                                fg_sparse *a, fg_context *context) {
  fg_status status = fg_sparse_create(truss->structure->equation_count, 0, 0, true, a, context);
  for (fg_index j = 0; j < stresses->columns; j++) left[generator_of(stresses, j)] = FG_NONE;
  for (fg_index bar = 0; bar < truss->bars.edges && status == FG_OK; bar++) {
    if (left[bar] == FG_NONE) continue;
    fg_index rows[6], count = 0;
    double values[6];
    for (int end = 0; end < 2; end++)
      for (int axis = 0; axis < truss->structure->dimension; axis++) {
        rows[count] = fg_joint_equation(truss, truss->bars.ends[bar][end], axis);
        values[count] = (2 * end - 1) * truss->direction[bar][axis];
        count += rows[count] != FG_NONE && fabs(values[count]) > 1e-14;
      }
    left[a->columns] = bar;
    status = fg_sparse_append(a, count, rows, values, context);
  }
  return status;
}

static void scale_to_unit_length(fg_sparse *stresses) {
  for (fg_index j = 0; j < stresses->columns; j++) {
    const double length =
        cblas_dnrm2(fg_sparse_length(stresses, j), stresses->value + stresses->start[j], 1);
    for (fg_offset k = stresses->start[j]; k < stresses->start[j + 1]; k++)
      stresses->value[k] /= length;
  }
}

/* Their generators come last in their columns too. Fails if they are not in equilibrium. */
static fg_status append_remainder(const fg_truss *truss, fg_sparse *stresses, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_sparse a = {0}, found = {0};
  fg_index *left = fg_take_identity(&pool, truss->bars.edges);
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(form_remainder(truss, stresses, left, &a, context));
  FG_TRY(fg_lu_null_basis(&a, &found, context));
  double residual = 0;
  scale_to_unit_length(&found);
  FG_TRY(fg_null_residual(&a, &found, &residual, context));
  if (stresses->columns > 0 && residual > 5e-12)
    FG_TRY(fg_fail(context, FG_FAILED, "the bars that are left are ill-conditioned"));
  for (fg_offset k = 0; k < fg_sparse_count(&found); k++) found.index[k] = left[found.index[k]];
  for (fg_index j = 0; j < found.columns; j++)
    FG_TRY(fg_sparse_append(stresses, fg_sparse_length(&found, j), found.index + found.start[j],
                            found.value + found.start[j], context));
done:
  fg_sparse_free(&found);
  fg_sparse_free(&a);
  fg_pool_free(&pool);
  return status;
}

/* The generators' rows of the basis are triangular, with the columns from `first` on before the
 * others. Returns the largest entry of their inverse's product with a random vector. The condition
 * of B1ᵀB1 is about its square, or less. `probe` starts as zeros. */
static double growth_of(const fg_sparse *stresses, fg_index first, double *probe) {
  uint64_t seed = 0;
  double largest = 0;
  for (fg_index step = 0; step < stresses->columns && largest < 1e100; step++) {
    const fg_index j = (first + step) % stresses->columns;
    const fg_offset last = stresses->start[j + 1] - 1;
    double entry = 4 * fg_random_unit(&seed) - 2;
    for (fg_offset k = stresses->start[j]; k < last; k++)
      entry -= stresses->value[k] * probe[stresses->index[k]];
    probe[stresses->index[last]] = entry /= stresses->value[last];
    largest = fmax(largest, fabs(entry));
  }
  return largest;
}

/* Fails if the condition is above `worst`. Factorises only where the growth leaves it in doubt. */
static fg_status check_condition(const fg_sparse *stresses, fg_index first, double worst,
                                 fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  double *probe = fg_take_zeroed(&pool, stresses->rows, sizeof *probe);
  FG_TRY(fg_pool_check(&pool, context));
  const double growth = growth_of(stresses, first, probe);
  double condition = growth * growth;
  if (condition > worst && condition < 1e8 * worst)
    FG_TRY(fg_gram_condition(stresses, &condition, context));
  if (condition > worst) status = fg_fail(context, FG_FAILED, "the patches are ill-conditioned");
done:
  fg_pool_free(&pool);
  return status;
}

/* Leaves `stresses` with no columns unless it finds `wanted`, with a condition below `worst`. */
static fg_status try_patches(const fg_truss *truss, bool spread, fg_index wanted, double worst,
                             fg_sparse *stresses, fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse_free(stresses);
  FG_TRY(fg_patch_stresses(truss, spread, stresses, context));
  scale_to_unit_length(stresses);
  const fg_index local = stresses->columns;
  if (local < wanted) FG_TRY(append_remainder(truss, stresses, context));
  if (stresses->columns == wanted) FG_TRY(check_condition(stresses, local, worst, context));
done:
  if (status == FG_FAILED || stresses->columns != wanted) stresses->columns = 0;
  return status == FG_FAILED ? FG_OK : status;
}

fg_status fg_truss_stresses(const fg_structure *structure, fg_sparse *b1, fg_context *context) {
  fg_status status = FG_OK;
  fg_motions motions = {0};
  fg_truss truss = {0};
  fg_sparse stresses = {0};
  FG_TRY(fg_find_motions(structure, &motions, context));
  const fg_index rank = structure->equation_count - motions.rigid - motions.mechanisms;
  const fg_index wanted = structure->element_count - rank;
  fg_motions_free(&motions);
  if (wanted == 0) goto done;
  FG_TRY(fg_truss_create(structure, &truss, context));
  /* Even the best local basis of a plane truss has a condition near the square of its bars. */
  const double fair = fmin(1e9 + (double)wanted * wanted, 1e13);
  FG_TRY(try_patches(&truss, false, wanted, fair, &stresses, context));
  if (stresses.columns == 0) FG_TRY(try_patches(&truss, true, wanted, 1e13, &stresses, context));
  if (stresses.columns == 0) FG_TRY(append_remainder(&truss, &stresses, context));
  fg_sparse_free(b1);
  FG_TRY(fg_sparse_multiply(&truss.runs, &stresses, b1, context));
done:
  fg_sparse_free(&stresses);
  fg_truss_free(&truss);
  fg_motions_free(&motions);
  return status;
}

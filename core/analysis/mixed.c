/* Let J be the rows of A for the unknown displacements, k the stiffness of the members that go by
 * displacements, and Z the cycle forces in the other members. With K = J k Jᵀ, G = Zᵀ F Z and
 * W = J Z, the gaps g that some forces in equilibrium leave are closed by taking away k g + U x:
 *
 *   U = [k Jᵀ  Z],   | -K   -W |
 *                    | -Wᵀ   G | x = Uᵀ g. */
#include "analysis/mixed.h"

#include "structure/beam.h"
#include "structure/supports.h"

#include <math.h>

static fg_status gather_stiffness(fg_force_method *method, const bool *by_joints,
                                  fg_context *context) {
  const int count = method->unheld.freedoms;
  fg_status status = fg_sparse_create(method->basis.rows, 0, 0, true, &method->stiffness, context);
  for (fg_index e = 0; status == FG_OK && e < method->unheld.element_count; e++) {
    double law[FG_DIRECTIONS * FG_DIRECTIONS];
    fg_index rows[FG_DIRECTIONS];
    fg_beam_law(method->model, e, false, law);
    for (int k = 0; k < count; k++) rows[k] = e * count + k;
    for (int k = 0; status == FG_OK && k < count; k++)
      status = fg_sparse_append(&method->stiffness, by_joints[e] ? count : 0, rows, law + k * count,
                                context);
  }
  while (status == FG_OK && method->stiffness.columns < method->basis.rows) /* the links */
    status = fg_sparse_append(&method->stiffness, 0, NULL, NULL, context);
  return status;
}

static bool goes_by_joints(const fg_force_method *method, const fg_dissection *dissection,
                           fg_index force) {
  const fg_index e = force / method->unheld.freedoms;
  return e < method->unheld.element_count && dissection->by_joints[e];
}

/* With hinges or links, the members that go by displacements are no longer plain bodies. The
 * unknown displacements are then a largest set of independent rows of their part of A. A guide has
 * no flexibility, so the members at one go by forces, or G would be singular. */
static fg_status choose_displacements(const fg_structure *structure, const fg_force_method *method,
                                      fg_dissection *dissection, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_sparse part = {0}, stretch = {0};
  fg_echelon echelon = {0};
  const fg_sparse *a = &method->statics.equilibrium;
  fg_index *forces = fg_take(&pool, a->columns, sizeof *forces), count = 0;
  fg_index *unknown = fg_take_filled(&pool, structure->equation_count, FG_NONE);
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index k = 0; k < 2 * structure->element_count; k++)
    FG_EACH_LINK(link, structure, fg_structure_nodes(structure, k / 2)[k % 2]) {
      dissection->by_joints[k / 2] &= link->flexibility > 0;
    }
  for (fg_index f = 0; f < a->columns; f++)
    if (goes_by_joints(method, dissection, f)) forces[count++] = f;
  FG_TRY(fg_sparse_select(a, structure->equation_count, structure->equation, count, forces, &part,
                          context));
  FG_TRY(fg_sparse_transpose(&part, &stretch, context));
  FG_TRY(fg_qr_echelon(&stretch, FG_RANK_TOLERANCE, false, &echelon, context));
  if (!dissection->is_given && 2 * echelon.rank > count) { /* the force method has fewer unknowns */
    for (fg_index e = 0; e < structure->element_count; e++) dissection->by_joints[e] = false;
    echelon.rank = count = 0;
  }
  for (fg_index k = 0; k < echelon.rank; k++) unknown[echelon.order[k]] = k;
  for (fg_index place = 0; place < structure->places; place++)
    dissection->unknown[place] =
        structure->equation[place] == FG_NONE ? FG_NONE : unknown[structure->equation[place]];
  dissection->displacements = echelon.rank;
  dissection->forces = a->columns - count - (structure->equation_count - echelon.rank);
done:
  fg_echelon_free(&echelon);
  fg_sparse_free(&part);
  fg_sparse_free(&stretch);
  fg_pool_free(&pool);
  return status;
}

/* Cut down to the members that go by forces, the frame's short cycles span those of the frame with
 * the other members contracted. An independent set of them is Z. */
static fg_status choose_cycles(const fg_force_method *method, const fg_dissection *dissection,
                               fg_sparse *cycles, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_sparse cut = {0};
  fg_echelon echelon = {0};
  const fg_sparse *basis = &method->basis;
  fg_index *row = fg_take(&pool, basis->rows, sizeof *row);
  fg_index *live = fg_take(&pool, basis->columns, sizeof *live), count = 0;
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index f = 0; f < basis->rows; f++)
    row[f] = goes_by_joints(method, dissection, f) ? FG_NONE : f;
  for (fg_index j = 0; j < basis->columns; j++) {
    double largest = 0;
    for (fg_offset k = basis->start[j]; k < basis->start[j + 1]; k++)
      if (row[basis->index[k]] != FG_NONE) largest = fmax(largest, fabs(basis->value[k]));
    if (largest > FG_RANK_TOLERANCE) live[count++] = j;
  }
  FG_TRY(fg_sparse_select(basis, basis->rows, row, count, live, &cut, context));
  if (count != dissection->forces) {
    FG_TRY(fg_qr_echelon(&cut, FG_RANK_TOLERANCE, false, &echelon, context));
    if (echelon.rank != dissection->forces)
      FG_TRY(fg_fail(context, FG_FAILED, "the dissection's cycles are nearly dependent"));
  }
  FG_TRY(
      fg_sparse_select(&cut, cut.rows, NULL, dissection->forces, echelon.order, cycles, context));
done:
  fg_echelon_free(&echelon);
  fg_sparse_free(&cut);
  fg_pool_free(&pool);
  return status;
}

/* The terms of the equations above (K_JT is k Jᵀ), and the whole of their matrix. */
enum { J, JT, Z, K_JT, K, W, G, WHOLE, MATRICES };

fg_status fg_mixed_factorise(const fg_structure *structure, fg_force_method *method,
                             fg_dissection *dissection, bool codiacoptic, fg_system *system,
                             fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse m[MATRICES] = {{0}};
  fg_entries basis = {0}, whole = {0};
  const fg_sparse *a = &method->statics.equilibrium;
  if (method->primary.unlocking)
    FG_TRY(choose_displacements(structure, method, dissection, context));
  const fg_index joints = dissection->displacements, size = joints + dissection->forces;
  FG_TRY(gather_stiffness(method, dissection->by_joints, context));
  FG_TRY(choose_cycles(method, dissection, &m[Z], context));
  FG_TRY(fg_sparse_select(a, joints, dissection->unknown, a->columns, NULL, &m[J], context));
  FG_TRY(fg_sparse_transpose(&m[J], &m[JT], context));
  FG_TRY(fg_sparse_multiply(&method->stiffness, &m[JT], &m[K_JT], context));
  FG_TRY(fg_sparse_multiply(&m[J], &m[K_JT], &m[K], context));
  FG_TRY(fg_sparse_multiply(&m[J], &m[Z], &m[W], context));
  FG_TRY(fg_project(&method->flexibility, &m[Z], false, &m[G], context));

  fg_sparse_free(&method->basis);
  fg_entries_add(&basis, &m[K_JT], false, 1, 0, 0);
  fg_entries_add(&basis, &m[Z], false, 1, 0, joints);
  FG_TRY(fg_entries_finish(&basis, a->columns, size, &method->basis, context));
  fg_entries_add(&whole, &m[K], false, -1, 0, 0);
  fg_entries_add(&whole, &m[W], false, -1, 0, joints);
  fg_entries_add(&whole, &m[W], true, -1, joints, 0);
  fg_entries_add(&whole, &m[G], false, 1, joints, joints);
  FG_TRY(fg_entries_finish(&whole, size, size, &m[WHOLE], context));

  bool *is_kept = fg_take(&method->pool, size, sizeof *is_kept);
  FG_TRY(fg_pool_check(&method->pool, context));
  for (fg_index j = 0; j < size; j++) is_kept[j] = (j < joints) == codiacoptic;
  const double sign = codiacoptic ? 1 : -1;
  FG_TRY(fg_system_condense(&m[WHOLE], is_kept, sign, -sign, system, context));
done:
  for (int k = 0; k < MATRICES; k++) fg_sparse_free(&m[k]);
  return status;
}

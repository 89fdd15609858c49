#include "analysis/changes.h"

#include "base/arrays.h"
#include "structure/beam.h"
#include "structure/releases.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

/* For a removal the singular values are shares of redundancy, from 0 to 1. A smaller one than this
 * is the rounding of a refined solution. */
static const double no_redundancy = 1e-8;

/* Lists the member if its law has changed. */
static void compare_laws(fg_update *u, fg_index e) {
  const int forces = fg_member_forces(&u->model.structure);
  double old[FG_DIRECTIONS * FG_DIRECTIONS], law[FG_DIRECTIONS * FG_DIRECTIONS];
  fg_beam_law(u->base->model, e, false, old);
  fg_beam_law(&u->model, e, false, law);
  bool differs = false;
  for (int k = 0; k < forces * forces; k++) differs |= old[k] != law[k];
  if (!differs) return;
  u->size += forces;
  if (u->size > FG_MOST_CHANGED_FORCES) return;
  double *lost = u->lost[u->count];
  for (int i = 0; i < forces; i++) u->scale[u->count * forces + i] = sqrt(old[i * forces + i]);
  fg_beam_law(u->base->model, e, true, old);
  for (int i = 0; i < forces; i++)
    for (int j = 0; j < forces; j++)
      lost[i * forces + j] = (i == j) - cblas_ddot(forces, law + i * forces, 1, old + j, forces);
  u->members[u->count++] = e;
}

/* Solves the old structure under `loads`, which may be NULL, and the scaled forces `y`. */
static fg_status solve_base(fg_update *u, const double *loads, const double *y, int steps,
                            fg_context *context) {
  const fg_model *model = u->base->model;
  const int forces = fg_member_forces(&model->structure);
  for (fg_index place = 0; place < model->places; place++)
    u->loads[place] = loads ? loads[place] : 0;
  for (fg_index k = 0; y && k < u->count; k++) {
    fg_index places[FG_MEMBER_PLACES];
    double own[FG_DIRECTIONS], on_ends[FG_MEMBER_PLACES];
    for (int i = 0; i < forces; i++) own[i] = y[k * forces + i] * u->scale[k * forces + i];
    fg_beam_resist(model, u->members[k], own, on_ends);
    for (int i = fg_model_places(model, u->members[k], places) - 1; i >= 0; i--)
      u->loads[places[i]] += on_ends[i];
  }
  return fg_solver_apply(u->base, u->loads, NULL, steps, context);
}

/* The scaled forces that the changed members no longer take, in the base's last solution. */
static void find_lost(const fg_update *u, double *y) {
  const fg_model *model = u->base->model;
  const int forces = fg_member_forces(&model->structure);
  for (fg_index k = 0; k < u->count; k++) {
    fg_index places[FG_MEMBER_PLACES];
    double moved[FG_MEMBER_PLACES], own[FG_DIRECTIONS];
    for (int i = fg_model_places(model, u->members[k], places) - 1; i >= 0; i--)
      moved[i] = u->base->moved[places[i]];
    fg_beam_forces(model, u->members[k], moved, own);
    const double *taken =
        u->base->method == FG_BY_DISPLACEMENTS ? own : u->base->forces + u->members[k] * forces;
    for (int i = 0; i < forces; i++)
      y[k * forces + i] =
          cblas_ddot(forces, u->lost[k] + i * forces, 1, taken, 1) / u->scale[k * forces + i];
  }
}

static fg_status factorise(fg_update *u, fg_context *context) {
  fg_status status = FG_OK;
  const fg_index size = u->size;
  for (fg_index j = 0; j < size; j++) {
    double *column = u->left + j * size;
    for (fg_index i = 0; i < size; i++) u->forces[i] = i == j;
    FG_TRY(solve_base(u, NULL, u->forces, 0, context));
    find_lost(u, column);
    for (fg_index i = 0; i < size; i++) column[i] = (i == j) - column[i];
  }
  if (size > 0 && (!isfinite(cblas_dnrm2(size * size, u->left, 1)) ||
                   LAPACKE_dgesvd_work(LAPACK_COL_MAJOR, 'O', 'S', size, size, u->left, size,
                                       u->singular, NULL, 1, u->right, size, u->work, 8 * size)))
    return fg_fail(context, FG_FAILED, "changes: they are too large; make them in the materials");
  while (u->rank < size && u->singular[u->rank] > no_redundancy) u->rank++;
done:
  return status;
}

/* Each null vector is a motion that strains only removed members. It is harmless if it moves none
 * of the nodes that are left, and one random blend shows whether any does. */
static fg_status require_stable(fg_update *u, fg_context *context) {
  const double noise = 1e-5;
  const fg_structure *structure = &u->model.structure;
  uint64_t seed = 0;
  if (u->rank == u->size) return FG_OK;
  memset(u->forces, 0, (size_t)u->size * sizeof *u->forces);
  for (fg_index k = u->rank; k < u->size; k++)
    cblas_daxpy(u->size, 1 + fg_random_unit(&seed), u->right + k, u->size, u->forces, 1);
  const fg_status status = solve_base(u, NULL, u->forces, 0, context);
  if (status != FG_OK) return status;
  const double *moved = u->base->moved;
  double most = noise * fabs(moved[cblas_idamax(structure->places, moved, 1)]);
  for (fg_index e = 0; e < structure->element_count; e++) {
    fg_index places[FG_MEMBER_PLACES];
    if (u->model.material[e].is_removed) continue;
    for (int i = fg_element_places(structure, e, places) - 1; i >= 0; i--)
      if (fabs(moved[places[i]]) > most) u->turning = fg_node_of_place(structure, places[i]);
  }
  fg_index peak = FG_NONE;
  for (fg_index place = 0; place < fg_node_places(structure); place++)
    if (structure->has_node[place / structure->freedoms] &&
        place % structure->freedoms < structure->dimension && fabs(moved[place]) > most)
      most = fabs(moved[peak = place]);
  if (peak == FG_NONE) return FG_OK;
  return fg_fail(context, FG_BAD_INPUT,
                 "changes: they leave a mechanism: node " FG_TAG " can move freely in %s; keep "
                 "more members",
                 structure->mesh->node_tag[peak / structure->freedoms],
                 fg_direction_name(structure->direction[peak % structure->freedoms]));
}

fg_status fg_update_create(fg_solver *base, fg_material *materials, fg_update *u,
                           fg_context *context) {
  fg_status status = FG_OK;
  *u = (fg_update){.model = *base->model,
                   .solver = {.model = &u->model, .update = u},
                   .base = base,
                   .turning = FG_NONE};
  fg_structure *structure = &u->model.structure;
  const fg_index most = FG_MIN(structure->element_count, FG_MOST_CHANGED_FORCES);
  u->model.material = materials;
  structure->has_node = fg_take_zeroed(&u->pool, structure->mesh->node_count, sizeof(bool));
  u->members = fg_take(&u->pool, most, sizeof *u->members);
  u->lost = fg_take(&u->pool, most, sizeof *u->lost);
  u->scale = fg_take(&u->pool, most, FG_DIRECTIONS * sizeof *u->scale);
  FG_TRY(fg_pool_check(&u->pool, context));
  for (fg_index e = 0; e < structure->element_count; e++) {
    compare_laws(u, e);
    for (int end = 0; end < 2 && !materials[e].is_removed; end++)
      structure->has_node[fg_structure_nodes(structure, e)[end]] = true;
  }
  if (u->size > FG_MOST_CHANGED_FORCES)
    return fg_fail(context, FG_BAD_OPTION,
                   "changes: the changed members have %d forces, and the limit is %d; a new "
                   "factorisation is quicker, so change the materials or the groups",
                   u->size, FG_MOST_CHANGED_FORCES);
  u->left = fg_take(&u->pool, u->size * u->size, sizeof *u->left);
  u->right = fg_take(&u->pool, u->size * u->size, sizeof *u->right);
  u->singular = fg_take(&u->pool, u->size, sizeof *u->singular);
  u->forces = fg_take(&u->pool, u->size, sizeof *u->forces);
  u->work = fg_take(&u->pool, 8 * u->size, sizeof *u->work);
  u->loads = fg_take(&u->pool, structure->places, sizeof *u->loads);
  FG_TRY(fg_pool_check(&u->pool, context));
  FG_TRY(factorise(u, context));
  FG_TRY(require_stable(u, context));
  status = fg_solver_start(&u->solver, context);
done:
  return status;
}

void fg_update_free(fg_update *update) {
  fg_solver_free(&update->solver);
  fg_pool_free(&update->pool);
}

fg_status fg_update_solve(fg_update *u, const double *loads, double *moved, fg_context *context) {
  fg_status status = FG_OK;
  FG_TRY(solve_base(u, loads, NULL, 1, context));
  find_lost(u, u->work);
  memset(u->forces, 0, (size_t)u->size * sizeof *u->forces);
  for (fg_index k = 0; k < u->rank; k++)
    cblas_daxpy(u->size, cblas_ddot(u->size, u->left + k * u->size, 1, u->work, 1) / u->singular[k],
                u->right + k, u->size, u->forces, 1);
  FG_TRY(solve_base(u, loads, u->forces, 1, context));
  memcpy(moved, u->base->moved, (size_t)u->model.places * sizeof *moved);
done:
  return status;
}

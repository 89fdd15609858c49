#include "analysis/solver.h"

#include "analysis/changes.h"
#include "analysis/unlock.h"
#include "structure/beam.h"
#include "structure/continuum.h"

#include <math.h>
#include <string.h>

enum { MOST_STEPS = 40 };

/* Relative corrections: the first leaves an error that is smaller still, the second no digit. */
static const double settled = 1e-9, hopeless = 1e-2;
/* An iteration that stalls has an error of some times its last correction. */
static const double converged = 1e-7;

static fg_status lost_accuracy(const fg_solver *solver, fg_context *context) {
  if (solver->update)
    return fg_fail(context, FG_FAILED,
                   "changes: they leave a joint that turns freely under a moment, or "
                   "nearly a mechanism; make them in the groups and the materials instead");
  return fg_fail(
      context, FG_FAILED,
      "the solution has lost all accuracy to rounding: the structure is nearly a "
      "mechanism, or its stiffnesses or element sizes are too far apart; try the %s method",
      solver->method == FG_BY_DISPLACEMENTS ? "force" : "displacement");
}

/* The unknowns are ordered by node, which is quicker than ordering them one by one. A hinge
 * belongs to one member, so it goes first and makes no fill. */
static fg_status order_equations(const fg_structure *structure, fg_pool *pool, fg_index *order,
                                 fg_context *context) {
  const fg_index nodes = structure->mesh->node_count;
  fg_index *node_order = fg_take(pool, nodes, sizeof *node_order);
  fg_index *parent = fg_take(pool, nodes, sizeof *parent);
  fg_status status = fg_pool_check(pool, context);
  if (status == FG_OK) status = fg_order_for_elimination(structure, node_order, parent, context);
  for (fg_index place = fg_node_places(structure); place < structure->places; place++)
    if (structure->equation[place] != FG_NONE) *order++ = structure->equation[place];
  for (fg_index k = 0; status == FG_OK && k < nodes; k++)
    for (int d = 0; d < structure->freedoms; d++) {
      const fg_index equation = structure->equation[node_order[k] * structure->freedoms + d];
      if (equation != FG_NONE) *order++ = equation;
    }
  return status;
}

void fg_mark_interface(const fg_model *model, const fg_index *part, fg_index *part_at,
                       bool *is_shared) {
  for (fg_index e = 0; e < model->structure.element_count; e++) {
    fg_index places[FG_MOST_FREEDOMS];
    for (int i = fg_model_places(model, e, places) - 1; i >= 0; i--) {
      const fg_index equation = model->structure.equation[places[i]];
      if (equation == FG_NONE) continue;
      is_shared[equation] |= part_at[equation] != FG_NONE && part_at[equation] != part[e];
      part_at[equation] = part[e];
    }
  }
}

static fg_status factorise_stiffness(fg_solver *solver, const fg_index *part, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_sparse stiffness = {0};
  const fg_structure *structure = &solver->model->structure;
  fg_index *of_equation = fg_take_filled(&pool, structure->equation_count, FG_NONE);
  bool *is_shared = fg_take_zeroed(&pool, structure->equation_count, sizeof *is_shared);
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(fg_assemble(solver->model, fg_model_stiffness, &stiffness, context));
  if (part) {
    fg_mark_interface(solver->model, part, of_equation, is_shared);
    FG_TRY(fg_system_condense(&stiffness, is_shared, 1, 1, &solver->system, context));
  } else {
    FG_TRY(order_equations(structure, &pool, of_equation, context));
    FG_TRY(fg_cholesky_create(&stiffness, of_equation, &solver->system.interface, context));
  }
done:
  fg_sparse_free(&stiffness);
  fg_pool_free(&pool);
  return status;
}

fg_status fg_solver_create(const fg_model *model, fg_solve_method method, const fg_index *part,
                           const char *dissection, fg_solver *solver, fg_context *context) {
  fg_status status = FG_OK;
  const fg_structure *structure = &model->structure;
  *solver = (fg_solver){.model = model, .method = method};
  if (method >= FG_BY_DIACOPTICS)
    FG_TRY(fg_dissect(structure, dissection, &solver->dissection, context));
  if (method != FG_BY_DISPLACEMENTS) FG_TRY(fg_force_prepare(model, &solver->force, context));
  FG_TRY(fg_progress(context, "factorising", 0));
  if (method == FG_BY_DISPLACEMENTS)
    status = factorise_stiffness(solver, part, context);
  else if (method == FG_BY_FORCES)
    status = fg_force_factorise(&solver->force, part, &solver->system, context);
  else
    status = fg_mixed_factorise(structure, &solver->force, &solver->dissection,
                                method == FG_BY_CODIACOPTICS, &solver->system, context);
  if (status == FG_NO_MEMORY) {
    const fg_context cause = *context;
    fg_set_message(context,
                   "%s; the displacement method with --engine petsc needs far less, and can "
                   "use several machines",
                   cause.message);
  }
  FG_TRY(status == FG_FAILED ? lost_accuracy(solver, context) : status);
  FG_TRY(fg_solver_start(solver, context));
done:
  return status;
}

fg_status fg_solver_start(fg_solver *solver, fg_context *context) {
  const fg_model *model = solver->model;
  const fg_structure *structure = &model->structure;
  const fg_index of_members = fg_structure_is_skeletal(structure)
                                  ? structure->element_count * fg_member_forces(structure)
                                  : 0;
  solver->force_count = FG_MAX(of_members + structure->link_count, solver->force.basis.rows);
  solver->forces = fg_take(&solver->pool, solver->force_count, sizeof *solver->forces);
  solver->moved = fg_take(&solver->pool, model->places, sizeof *solver->moved);
  solver->resisted = fg_take(&solver->pool, model->places, sizeof *solver->resisted);
  solver->unbalanced = fg_take(&solver->pool, model->places, sizeof *solver->unbalanced);
  solver->step = fg_take(&solver->pool, model->places, sizeof *solver->step);
  return fg_pool_check(&solver->pool, context);
}

void fg_solver_free(fg_solver *solver) {
  fg_system_free(&solver->system);
  fg_force_free(&solver->force);
  fg_pool_free(&solver->dissection.pool);
  fg_pool_free(&solver->pool);
}

/* Element by element, which keeps digits that the rounded entries of K have lost. */
static void resist_displacements(fg_solver *solver) {
  const fg_model *model = solver->model;
  for (fg_index e = 0; e < model->structure.element_count; e++) {
    fg_index places[FG_MOST_FREEDOMS];
    double moved[FG_MOST_FREEDOMS], loads[FG_MOST_FREEDOMS];
    const int size = fg_model_places(model, e, places);
    bool moves = false;
    for (int i = 0; i < size; i++) moves |= (moved[i] = solver->moved[places[i]]) != 0;
    if (!moves) continue;
    if (fg_structure_is_skeletal(&model->structure)) {
      double *forces = solver->forces + e * fg_member_forces(&model->structure);
      fg_beam_forces(model, e, moved, forces);
      fg_beam_resist(model, e, forces, loads);
    } else {
      fg_continuum_resist(model, e, moved, NULL, loads);
    }
    for (int i = 0; i < size; i++) solver->resisted[places[i]] += loads[i];
  }
}

/* The springs come first, since a guide takes whatever is left. */
static void resist_by_links(fg_solver *solver, const double *loads) {
  const fg_structure *structure = &solver->model->structure;
  for (fg_index k = structure->link_count - 1; k >= 0; k--) {
    const fg_restraint *link = &structure->links[k];
    const fg_index first = link->node * structure->freedoms;
    double *resisted = solver->resisted + first, force = 0;
    for (int d = 0; d < structure->freedoms; d++)
      force +=
          link->along[d] * (link->flexibility > 0 ? solver->moved[first + d] / link->flexibility
                                                  : loads[first + d] - resisted[d]);
    for (int d = 0; d < structure->freedoms; d++) resisted[d] += link->along[d] * force;
    solver->forces[solver->force_count - structure->link_count + k] = force;
  }
}

static double largest(const double *values, fg_index count) {
  double most = 0;
  for (fg_index k = 0; k < count; k++)
    most = isfinite(values[k]) ? FG_MAX(most, fabs(values[k])) : INFINITY;
  return most;
}

static void find_imbalance(fg_solver *solver, const double *loads) {
  const fg_model *model = solver->model;
  memset(solver->resisted, 0, (size_t)model->places * sizeof *solver->resisted);
  if (solver->method == FG_BY_DISPLACEMENTS) {
    resist_displacements(solver);
    resist_by_links(solver, loads);
  } else {
    fg_sparse_apply(&solver->force.statics.equilibrium, 1, solver->forces, solver->resisted);
  }
  for (fg_index place = 0; place < model->places; place++)
    solver->unbalanced[place] =
        model->structure.equation[place] == FG_NONE ? 0 : loads[place] - solver->resisted[place];
}

static fg_status correct(fg_solver *solver, fg_context *context) {
  fg_status status = FG_OK;
  if (solver->update) {
    status = fg_update_solve(solver->update, solver->unbalanced, solver->step, context);
  } else if (solver->engine) {
    status = fg_engine_solve(solver->engine, solver->unbalanced, solver->steps > 1, solver->step,
                             context);
  } else if (solver->method == FG_BY_DISPLACEMENTS) {
    fg_model_pack(solver->model, solver->unbalanced, solver->unbalanced);
    status = fg_system_solve(&solver->system, solver->unbalanced, context);
    fg_model_unpack(solver->model, solver->unbalanced, solver->step);
  } else {
    status = fg_force_correct(&solver->force, &solver->system, solver->unbalanced, solver->moved,
                              solver->forces, solver->step, context);
  }
  for (fg_index place = 0; status == FG_OK && place < solver->model->places; place++)
    solver->moved[place] += solver->step[place];
  return status;
}

fg_status fg_solver_apply(fg_solver *solver, const double *loads, const double *settlement,
                          int steps, fg_context *context) {
  const fg_index places = solver->model->places;
  for (fg_index place = 0; place < places; place++)
    solver->moved[place] = settlement ? settlement[place] : 0;
  memset(solver->forces, 0, (size_t)solver->force_count * sizeof *solver->forces);
  double change = INFINITY, load = 0, before = INFINITY;
  for (solver->steps = 1;; solver->steps++, before = change) {
    find_imbalance(solver, loads);
    if (solver->steps == 1) load = largest(solver->unbalanced, places);
    fg_status status = steps ? FG_OK : fg_progress(context, "refining", 1 - 1.0 / solver->steps);
    if (status == FG_OK) status = correct(solver, context);
    if (status != FG_OK || solver->steps == steps) return status;
    if (steps > 0 || solver->steps == 1) continue;
    change = largest(solver->step, places);
    if (!(change > settled * largest(solver->moved, places) && change < 0.8 * before)) break;
    if (solver->steps == MOST_STEPS) break;
  }
  find_imbalance(solver, loads);
  const double size = largest(solver->moved, places), left = largest(solver->unbalanced, places);
  load = fmax(
      load, fmax(largest(solver->resisted, places), largest(solver->forces, solver->force_count)));
  if (!isfinite(size) || !isfinite(load))
    return fg_fail(context, FG_FAILED, "the solution overflows; choose other units");
  solver->error = fmax(change > 0 ? change / size : 0, left > 0 ? left / load : 0);
  if (solver->method != FG_BY_DISPLACEMENTS)
    solver->error += fg_force_error(&solver->force, solver->forces, solver->moved);
  if (solver->engine && solver->engine->iterates && !(solver->error < converged))
    return fg_fail(context, FG_FAILED,
                   "no convergence: the error stays at %.1g after %d iterations; use the solver "
                   "mumps, or other PETSc options",
                   solver->error, solver->engine->iterations);
  return solver->error < hopeless ? FG_OK : lost_accuracy(solver, context);
}

/* The `solve` method: its options, and the report of all but the response itself. */
#include "decompose/partition.h"
#include "methods/report/response.h"
#include "methods/report/statics.h"
#include "statics/motions.h"
#include "structure/assumed_stress.h"

#include <math.h>

static fg_status require_mass(const fg_model *model, fg_context *context) {
  const fg_structure *structure = &model->structure;
  for (fg_index e = 0; e < structure->element_count; e++) {
    const double density = model->material[e].density;
    if (isnan(density))
      return fg_require_property(structure, e, density, "rho", "vibration", context);
    if (density == 0)
      return fg_fail(context, FG_BAD_INPUT,
                     "materials: element " FG_TAG " has rho=0, but vibration needs mass in every "
                     "element; give it a small density",
                     structure->mesh->element_tag[structure->elements[e]]);
  }
  return FG_OK;
}

static fg_status check_options(const fg_model *model, const fg_solve_options *options, int method,
                               fg_context *context) {
  const fg_structure *structure = &model->structure;
  const bool mixed = method >= FG_BY_DIACOPTICS;
  if (options->modes < 0 || options->parts < 0)
    return fg_fail(context, FG_BAD_OPTION, "modes and parts cannot be negative");
  if (mixed && options->parts > 1)
    return fg_fail(context, FG_BAD_OPTION,
                   "a mixed method has its own dissection; use parts with the force or the "
                   "displacement method");
  if (!mixed && fg_span_trim(fg_span_of(options->dissection)).length > 0)
    return fg_fail(context, FG_BAD_OPTION, "a dissection is for diacoptic or codiacoptic analysis");
  if (mixed && structure->kind != FG_FRAME)
    return fg_fail(context, FG_BAD_INPUT,
                   "diacoptic and codiacoptic analysis are for frames; use the force or the "
                   "displacement method");
  if (options->member_table && !fg_structure_is_skeletal(structure))
    return fg_fail(context, FG_BAD_INPUT,
                   "only trusses and frames have members; stresses are in the table of nodes");
  if (options->modes > structure->equation_count)
    return fg_fail(context, FG_BAD_INPUT,
                   "the structure has %d free directions, and so no more modes; ask for fewer, or "
                   "refine the mesh",
                   structure->equation_count);
  return options->modes > 0 ? require_mass(model, context) : FG_OK;
}

static fg_status choose_formulation(fg_model *model, const char *name, fg_result *out,
                                    fg_context *context) {
  fg_index left;
  const fg_status status = fg_choose_formulation(model, name, &left, context);
  if (left > 0)
    fg_result_warn(out,
                   "%d of the %d elements stay isoparametric, since a stress is assumed only in "
                   "quadrangles and hexahedra of order 1",
                   left, model->structure.element_count);
  return status;
}

/* Shows the class of each element. */
static void view_classes(const fg_structure *structure, const char *title, const fg_index *part,
                         const bool *side, fg_result *out) {
  double *view = fg_result_view(out, FG_ELEMENT_FIELD, FG_STYLE_CLASSES, title,
                                structure->mesh->element_count, 1, 1);
  for (fg_index e = 0; view && e < structure->element_count; e++)
    view[structure->elements[e]] = part ? part[e] + 1 : side[e];
}

static void report_method(const fg_solver *solver, const fg_solve_options *options,
                          fg_result *out) {
  const fg_structure *structure = &solver->model->structure;
  fg_result_choice(out, "structure", FG_STRUCTURES, (int)structure->kind);
  fg_result_choice(out, "method", FG_SOLVE_METHODS, (int)solver->method);
  if (!fg_structure_is_skeletal(structure))
    fg_result_choice(out, "formulation", FG_FORMULATIONS, solver->model->assumes_stress);
  fg_result_number(out, "unknowns", fg_system_size(&solver->system));
  fg_result_number(out, "factor_nonzeros",
                   solver->system.inner_nonzeros + solver->system.interface.nonzeros);
  if (options->parts > 1) {
    fg_result_number(out, "parts", options->parts);
    fg_result_number(out, "interface_unknowns", solver->system.interface.size);
  }
  if (structure->kind == FG_FRAME) {
    fg_result_number(out, "approaches.displacement", structure->equation_count);
    fg_result_number(out, "approaches.force", solver->force_count - structure->equation_count);
  }
  if (solver->method >= FG_BY_DIACOPTICS) {
    fg_result_number(out, "approaches.mixed", fg_system_size(&solver->system));
    fg_result_number(out, "dissection.displacements", solver->dissection.displacements);
    fg_result_number(out, "dissection.forces", solver->dissection.forces);
  }
}

static void report_doubts(const fg_solver *solver, const fg_solve_options *options,
                          fg_result *out) {
  const fg_model *model = solver->model;
  fg_result_number(out, "error_estimate", solver->error);
  if (solver->error > 1e-7)
    fg_result_warn(out,
                   "the solution has lost accuracy to rounding, and only about %d digits hold: "
                   "stiffnesses or element sizes are far apart; try another method",
                   (int)-log10(solver->error));
  if (model->folded != FG_NONE)
    fg_result_warn(out,
                   "element " FG_TAG
                   " is inverted at a node, though not at its integration points; "
                   "do not trust the stresses near it",
                   model->structure.mesh->element_tag[model->folded]);
  bool loaded = options->modes > 0 || fg_span_trim(fg_span_of(options->loads)).length > 0;
  for (fg_index place = 0; place < model->places; place++)
    loaded |= model->structure.settlement[place] != 0;
  if (!loaded) fg_result_warn(out, "nothing moves, since there is no load and no settlement");
}

static fg_status report_modes(fg_solver *solver, const fg_solve_options *options, fg_result *out,
                              fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_offset places = solver->model->places;
  double *frequencies = fg_take(&pool, options->modes, sizeof *frequencies);
  double *shapes = fg_take(&pool, options->modes * places, sizeof *shapes);
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(fg_find_modes(solver, options->modes, frequencies, shapes, context));
  fg_result_numbers(out, "frequencies", frequencies, options->modes);
  for (int k = 0; options->views && k < options->modes; k++) {
    fg_text title = {.pool = &pool};
    fg_text_append(&title, "Mode %d, frequency %.6g", k + 1, frequencies[k]);
    FG_TRY(fg_pool_check(&pool, context));
    fg_view_motion(solver->model, title.letters, shapes + k * places, out);
  }
done:
  fg_pool_free(&pool);
  return status;
}

/* The same matrices whatever the method, so they are made afresh. */
static fg_status report_matrices(const fg_model *model, bool with_mass, fg_result *out,
                                 fg_context *context) {
  fg_status status = FG_OK;
  fg_force_method force = {0};
  fg_sparse matrix = {0};
  const fg_structure *structure = &model->structure;
  FG_TRY(fg_force_create(model, &force, context));
  FG_TRY(fg_sparse_select(&force.statics.equilibrium, structure->equation_count,
                          structure->equation, force.basis.rows, NULL, &matrix, context));
  fg_result_matrix(out, "A", &matrix);
  force.statics.structure = structure; /* whose equations the rows of A now are */
  fg_add_statics_tables(&force.statics, out);
  FG_TRY(fg_project(&force.flexibility, &force.basis, false, &matrix, context));
  fg_result_matrix(out, "B1", &force.basis);
  fg_result_matrix(out, "F", &force.flexibility);
  fg_result_matrix(out, "G", &matrix);
  FG_TRY(fg_assemble(model, fg_model_stiffness, &matrix, context));
  fg_result_matrix(out, "K", &matrix);
  if (with_mass) FG_TRY(fg_assemble(model, fg_model_mass, &matrix, context));
  if (with_mass) fg_result_matrix(out, "M", &matrix);
  if (structure->kind == FG_FRAME) fg_result_number(out, "lever", structure->lever);
done:
  fg_sparse_free(&matrix);
  fg_force_free(&force);
  return status;
}

fg_status fg_solve(const fg_mesh *mesh, const fg_solve_options *given, fg_result **result,
                   fg_context *context) {
  fg_status status = FG_OK;
  fg_solve_options options;
  fg_result out = {0};
  fg_model model = {0};
  fg_solver solver = {0};
  fg_loads loads;
  fg_index *part = NULL;
  int method = 0;
  const fg_structure *structure = &model.structure;
  const double began = fg_seconds();
  FG_TRY(fg_method_begin(mesh, given, &options, sizeof options, result, context));
  FG_TRY(fg_choose(options.method, FG_SOLVE_METHODS, "method", &method, context));
  FG_TRY(fg_model_create(mesh, options.structure, options.groups, options.supports,
                         options.materials, &model, context));
  FG_TRY(choose_formulation(&model, options.formulation, &out, context));
  FG_TRY(check_options(&model, &options, method, context));
  FG_TRY(fg_read_loads(&model, options.loads, &loads, context));
  FG_TRY(fg_require_stable(structure, context));
  if (options.parts > 1) {
    part = fg_take(&model.pool, structure->element_count, sizeof *part);
    FG_TRY(fg_pool_check(&model.pool, context));
    FG_TRY(fg_partition(mesh, structure->element_count, structure->elements, options.parts, part,
                        context));
  }

  FG_TRY(fg_solver_create(&model, (fg_solve_method)method, part, options.dissection, &solver,
                          context));
  FG_TRY(fg_solver_apply(&solver, loads.nodal, structure->settlement, 0, context));
  report_method(&solver, &options, &out);
  FG_TRY(fg_report_response(&solver, &loads, &options, &out, context));
  report_doubts(&solver, &options, &out);
  const double solved = fg_seconds();
  if (options.modes > 0) FG_TRY(report_modes(&solver, &options, &out, context));
  fg_result_number(&out, "seconds.solve", solved - began);
  if (options.modes > 0) fg_result_number(&out, "seconds.modes", fg_seconds() - solved);

  if (options.views && part) view_classes(structure, "Parts", part, NULL, &out);
  if (options.views && method >= FG_BY_DIACOPTICS)
    view_classes(structure, "Dissection: 0 by forces, 1 by displacements", NULL,
                 solver.dissection.by_joints, &out);
  fg_solver_free(&solver);
  if (options.matrices) FG_TRY(report_matrices(&model, options.modes > 0, &out, context));
done:
  fg_solver_free(&solver);
  fg_model_free(&model);
  return fg_result_deliver(&out, status, result, context);
}

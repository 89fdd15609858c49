/* The `solve` method: its options, and the report of all but the response itself. */
#include "analysis/changes.h"
#include "analysis/modes.h"
#include "analysis/unlock.h"
#include "decompose/partition.h"
#include "methods/report/condensed.h"
#include "methods/report/engine.h"
#include "methods/report/joints.h"
#include "methods/report/robustness.h"
#include "methods/report/statics.h"
#include "statics/motions.h"
#include "structure/assumed_stress.h"
#include "structure/precision.h"

#include <math.h>

enum { MOST_STATIONS = 1001 };

/* With point masses, an element that has no density has no mass. */
static fg_status require_mass(const fg_model *model, fg_context *context) {
  fg_status status = FG_OK;
  for (fg_index e = 0; !model->mass && e < model->structure.element_count; e++)
    FG_TRY(fg_require_property(&model->structure, e, model->material[e].density, "rho", "vibration",
                               context));
done:
  return status;
}

static bool is_given(const char *text) { return fg_span_trim(fg_span_of(text)).length > 0; }

static fg_status check_options(const fg_model *model, const fg_solve_options *options, int method,
                               fg_context *context) {
  const fg_structure *structure = &model->structure;
  const bool mixed = method >= FG_BY_DIACOPTICS;
  if (mixed && options->parts > 1)
    return fg_fail(context, FG_BAD_OPTION,
                   "a mixed method has its own dissection; use parts with the force or the "
                   "displacement method");
  if (!mixed && is_given(options->dissection))
    return fg_fail(context, FG_BAD_OPTION, "a dissection is for diacoptic or codiacoptic analysis");
  if (mixed && structure->kind != FG_FRAME)
    return fg_fail(context, FG_BAD_INPUT,
                   "diacoptic and codiacoptic analysis are for frames; use the force or the "
                   "displacement method");
  if (options->stations < 0 || options->stations == 1 || options->stations > MOST_STATIONS)
    return fg_fail(context, FG_BAD_OPTION, "stations must be from 2 to %d", MOST_STATIONS);
  if (options->stations && !options->member_table)
    return fg_fail(context, FG_BAD_OPTION,
                   "stations are rows of the member table; ask for that too");
  if ((options->member_table || options->ranking) && !fg_structure_is_skeletal(structure))
    return fg_fail(context, FG_BAD_INPUT,
                   "only trusses and frames have members; stresses are in the table of nodes");
  if (options->modes > structure->equation_count)
    return fg_fail(context, FG_BAD_INPUT,
                   "the structure has %d free directions, and so no more modes; ask for fewer, or "
                   "refine the mesh",
                   structure->equation_count);
  return options->modes > 0 || options->part_modes > 0 ? require_mass(model, context) : FG_OK;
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
  fg_result_number(out, "unknowns",
                   solver->engine ? structure->equation_count : fg_system_size(&solver->system));
  if (!solver->engine)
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

static void report_doubts(const fg_model *model, const fg_cases *cases, double error,
                          const fg_solve_options *options, fg_result *out) {
  fg_result_number(out, "error_estimate", error);
  if (error > 1e-7)
    fg_result_warn(out,
                   "the solution has lost accuracy to rounding, and only about %d digits hold: "
                   "stiffnesses or element sizes are far apart; try another method",
                   (int)-log10(error));
  if (model->folded != FG_NONE)
    fg_result_warn(out,
                   "element " FG_TAG
                   " is inverted at a node, though not at its integration points; "
                   "do not trust the stresses near it",
                   model->structure.mesh->element_tag[model->folded]);
  if (!cases->acts && options->modes == 0 && !options->redundancy && !is_given(options->condense))
    fg_result_warn(out, "nothing moves, since there is no load and no settlement");
  for (fg_index k = 0; cases->count > cases->basic_count && k < cases->basic_count; k++) {
    bool is_used = false;
    for (fg_index j = cases->basic_count; j < cases->count; j++)
      is_used |= cases->factors[j * cases->basic_count + k] != 0;
    if (!is_used)
      fg_result_warn(out, "the case \"%.*s\" is in no combination, and so not in the envelope",
                     cases->names[k].length, cases->names[k].first);
  }
}

static fg_status report_modes(fg_solver *solver, const fg_solve_options *options, fg_result *out,
                              fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_components reduced = {0};
  const fg_offset places = solver->model->places;
  double *frequencies = fg_take(&pool, options->modes, sizeof *frequencies);
  double *shapes = fg_take(&pool, options->modes * places, sizeof *shapes);
  FG_TRY(fg_pool_check(&pool, context));
  if (options->part_modes > 0) {
    FG_TRY(fg_components_create(solver->model, &solver->system, options->part_modes, &reduced,
                                context));
    fg_result_number(out, "reduced_unknowns", reduced.size);
    if (options->modes > reduced.size)
      FG_TRY(fg_fail(context, FG_BAD_OPTION,
                     "the reduced model has only %d modes; ask for fewer, or for more part-modes",
                     reduced.size));
  }
  FG_TRY(fg_find_modes(solver, reduced.size ? &reduced : NULL, options->modes, frequencies, shapes,
                       context));
  fg_result_numbers(out, "frequencies", frequencies, options->modes);
  if (solver->model->anchor_count > 0)
    fg_result_number(out, "free_motions", solver->model->anchor_count);
  for (int k = 0; options->views && k < options->modes; k++) {
    fg_text title = {.pool = &pool};
    fg_text_append(&title, "Mode %d, frequency %.6g", k + 1, frequencies[k]);
    FG_TRY(fg_pool_check(&pool, context));
    fg_view_motion(solver->model, title.letters, shapes + k * places, out);
  }
done:
  fg_pool_free(&reduced.pool);
  fg_pool_free(&pool);
  return status;
}

static void tabulate_links(const fg_structure *structure, fg_index first, fg_result *out) {
  fg_text table = {.pool = &out->pool};
  fg_text_append(&table, "force\tnode\tkind\n");
  for (fg_index k = 0; k < structure->link_count; k++)
    fg_text_append(&table, "%d\t" FG_TAG "\t%s\n", first + k + 1,
                   structure->mesh->node_tag[structure->links[k].node],
                   structure->links[k].flexibility > 0 ? "spring" : "support");
  fg_result_table(out, FG_TABLE, "links", &table);
}

/* The same matrices whatever the method, so they are made afresh. */
static fg_status report_matrices(const fg_model *model, bool with_mass, fg_result *out,
                                 fg_context *context) {
  fg_status status = FG_OK;
  fg_force_method force = {0};
  fg_sparse matrix = {0};
  const fg_structure *structure = &model->structure;
  FG_TRY(fg_force_prepare(model, &force, context));
  FG_TRY(fg_sparse_select(&force.statics.equilibrium, structure->equation_count,
                          structure->equation, force.basis.rows, NULL, &matrix, context));
  fg_result_matrix(out, "A", &matrix);
  force.statics.structure = structure; /* whose equations the rows of A now are */
  fg_add_statics_tables(&force.statics, out);
  if (structure->link_count > 0) tabulate_links(structure, fg_force_count(&force.statics), out);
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

/* One run of the method. */
typedef struct analysis {
  fg_solve_options options;
  fg_texts texts;
  fg_model model;
  fg_cases cases;
  fg_loads loads;
  fg_material *changed; /* the materials after the changes, or NULL if there are none */
  fg_index *part;
  fg_boundary boundary; /* of a super-element; or zero */
  fg_engine engine;     /* without a module, unless it is PETSc */
  fg_solver solver;
  fg_pool pool;
  fg_update update;
  fg_response response;
  fg_result out;
} analysis;

static fg_status read_changes(analysis *a, fg_context *context) {
  const fg_structure *structure = &a->model.structure;
  fg_clauses clauses = {0};
  fg_status status = fg_read_section(NULL, &a->texts, FG_CHANGES, NULL, &clauses, context);
  fg_pool_free(&clauses.pool);
  if (status != FG_OK || clauses.count == 0) return status;
  if (!fg_structure_is_skeletal(structure))
    return fg_fail(context, FG_BAD_INPUT,
                   "changes: only members can be removed or resized; change the materials instead");
  if (a->boundary.is_kept || a->options.part_modes)
    return fg_fail(context, FG_BAD_OPTION,
                   "changes: parts are reduced as they are factorised; make the changes in the "
                   "groups and the materials instead");
  if (a->options.matrices || a->options.redundancy || a->options.ranking)
    return fg_fail(context, FG_BAD_OPTION,
                   "changes: the matrices, the redundancy and the ranking are those of a structure "
                   "as it is factorised; ask for them without the changes");
  a->changed = fg_take(&a->model.pool, structure->element_count, sizeof *a->changed);
  FG_TRY(fg_pool_check(&a->model.pool, context));
  FG_TRY(fg_read_materials(structure, &a->texts, true, a->changed, context));
  fg_index left = 0;
  for (fg_index e = 0; e < structure->element_count; e++) {
    left += !a->changed[e].is_removed;
    if (a->changed[e].lacks_torsion != a->model.material[e].lacks_torsion)
      return fg_fail(context, FG_BAD_INPUT,
                     "changes: element " FG_TAG " is a bar with no J, and cannot be given one; "
                     "change the materials instead",
                     structure->mesh->element_tag[structure->elements[e]]);
  }
  if (left == 0) status = fg_fail(context, FG_BAD_INPUT, "changes: they leave no member");
done:
  return status;
}

/* Reads and checks all that can be before the factorisation, and finds the first case's loads. */
static fg_status read_model(const fg_mesh *mesh, int method, analysis *a, fg_context *context) {
  fg_status status = FG_OK;
  const fg_solve_options *o = &a->options;
  const fg_structure *structure = &a->model.structure;
  a->texts =
      (fg_texts){o->model,    o->structure, o->groups, o->materials,    o->supports, o->springs,
                 o->releases, o->masses,    o->loads,  o->combinations, o->changes};
  if (is_given(o->condense))
    FG_TRY(fg_clamp_boundary(mesh, o, &a->texts, &a->pool, &a->boundary, context));
  FG_TRY(fg_model_create(mesh, &a->texts, &a->model, context));
  FG_TRY(fg_set_rounding(&a->model.structure, o->tolerance, context));
  FG_TRY(check_options(&a->model, o, method, context));
  FG_TRY(choose_formulation(&a->model, o->formulation, &a->out, context));
  FG_TRY(fg_read_cases(&a->model, &a->texts, &a->cases, context));
  FG_TRY(fg_find_loads(&a->model, &a->cases, 0, &a->loads, context));
  FG_TRY(read_changes(a, context));
  FG_TRY(fg_choose_solver(structure, o, a->changed != NULL, &a->engine, context));
  FG_TRY(fg_warn_of_joints(structure, &a->out, context));
  const bool may_be_free =
      o->modes > 0 && !a->cases.acts && !a->changed && !o->matrices && !o->ranking;
  FG_TRY(may_be_free ? fg_anchor_free_motions(&a->model, context)
                     : fg_require_stable(structure, context));
done:
  return status;
}

/* Into the parts that were asked for, or one for each rank that can have an element. */
static fg_status decompose(analysis *a, fg_context *context) {
  fg_status status = FG_OK;
  const fg_structure *structure = &a->model.structure;
  const fg_index count = structure->element_count;
  fg_domain domain = {0};
  int method;
  FG_TRY(fg_choose(a->options.partitioner, FG_DECOMPOSE_METHODS, "partitioner", &method, context));
  fg_partition_plan plan = {a->engine.module ? FG_MIN(a->engine.ranks, count) : a->options.parts,
                            .method = (fg_split_method)method};
  if (plan.parts <= 1) return FG_OK;
  a->part = fg_take(&a->pool, count, sizeof *a->part);
  FG_TRY(fg_pool_check(&a->pool, context));
  FG_TRY(fg_domain_build(structure->mesh, count, structure->elements,
                         &(fg_domain_plan){.local = true}, &domain, context));
  fg_index *found = fg_take(&domain.pool, count, sizeof *found);
  FG_TRY(fg_pool_check(&domain.pool, context));
  FG_TRY(fg_partition_domain(&domain, &plan, found, context));
  for (fg_index k = 0; k < count; k++) a->part[domain.given[k]] = found[k];
done:
  fg_domain_free(&domain);
  return status;
}

static fg_status create_solver(analysis *a, fg_solve_method method, fg_context *context) {
  if (!a->engine.module)
    return fg_solver_create(&a->model, method, a->part, a->options.dissection, &a->solver, context);
  a->solver = (fg_solver){&a->model, .engine = &a->engine};
  const fg_status status = fg_engine_create(&a->engine, &a->model, a->part, context);
  return status == FG_OK ? fg_solver_start(&a->solver, context) : status;
}

static fg_status condense(analysis *a, fg_context *context) {
  double error = 0;
  const fg_status status = fg_report_condensed(&a->model, &a->cases, &a->boundary,
                                               a->options.part_modes, &error, &a->out, context);
  report_doubts(&a->model, &a->cases, error, &a->options, &a->out);
  return status;
}

static fg_status solve_cases(analysis *a, fg_solver *solver, fg_context *context) {
  fg_status status = FG_OK;
  const fg_clause *lost = NULL;
  double error = 0;
  a->response = (fg_response){solver->model, &a->cases, &a->options, .out = &a->out};
  for (fg_index k = 0; k < a->cases.count; k++) {
    if (k > 0 || a->changed) FG_TRY(fg_find_loads(solver->model, &a->cases, k, &a->loads, context));
    FG_TRY(fg_solver_apply(solver, a->loads.nodal, a->loads.settlement, 0, context));
    FG_TRY(fg_response_add(&a->response, k, solver, &a->loads, context));
    error = fmax(error, solver->error);
    if (a->loads.lost) lost = a->loads.lost;
  }
  fg_response_report(&a->response);
  report_doubts(&a->model, &a->cases, error, &a->options, &a->out);
  if (lost)
    fg_result_warn(&a->out, "the loads of \"%.*s\" are gone with the members that were removed",
                   lost->group.length, lost->group.first);
done:
  return status;
}

fg_status fg_solve(const fg_mesh *mesh, const fg_solve_options *given, fg_result **result,
                   fg_context *context) {
  fg_status status = FG_OK;
  analysis a = {0};
  const fg_solve_options *options = &a.options;
  const fg_structure *structure = &a.model.structure;
  int method = 0;
  const double began = fg_seconds();
  FG_TRY(fg_method_begin(mesh, given, &a.options, sizeof a.options, result, context));
  FG_TRY(fg_choose(options->method, FG_SOLVE_METHODS, "method", &method, context));
  FG_TRY(fg_check_reduction(options, method, context));
  FG_TRY(fg_choose_engine(options, method, &a.engine, context));
  FG_TRY(read_model(mesh, method, &a, context));
  FG_TRY(decompose(&a, context));
  if (a.boundary.is_kept) {
    status = condense(&a, context);
    fg_result_number(&a.out, "seconds.solve", fg_seconds() - began);
    goto done;
  }
  FG_TRY(create_solver(&a, (fg_solve_method)method, context));
  report_method(&a.solver, options, &a.out);
  if (a.changed) FG_TRY(fg_update_create(&a.solver, a.changed, &a.update, context));
  if (a.changed && options->modes > 0 && a.update.turning != FG_NONE)
    FG_TRY(fg_fail(context, FG_BAD_INPUT,
                   "changes: they leave node " FG_TAG " free to turn, so the modes need a new "
                   "factorisation; leave the members out of the groups instead",
                   mesh->node_tag[a.update.turning]));
  if (a.changed) fg_result_number(&a.out, "changed_forces", a.update.size);
  fg_solver *solver = a.changed ? &a.update.solver : &a.solver;
  FG_TRY(solve_cases(&a, solver, context));
  const double solved = fg_seconds();
  if (options->modes > 0) FG_TRY(report_modes(solver, options, &a.out, context));
  if (a.engine.module) FG_TRY(fg_report_engine(&a.engine, a.part, &a.out, context));
  fg_result_number(&a.out, "seconds.solve", solved - began);
  if (options->modes > 0) fg_result_number(&a.out, "seconds.modes", fg_seconds() - solved);

  if (options->views && a.part) view_classes(structure, "Parts", a.part, NULL, &a.out);
  if (options->views && method >= FG_BY_DIACOPTICS)
    view_classes(structure, "Dissection: 0 by forces, 1 by displacements", NULL,
                 a.solver.dissection.by_joints, &a.out);
  if (options->redundancy || options->ranking)
    FG_TRY(fg_report_robustness(&a.solver, &a.cases, options, &a.out, context));
  fg_solver_free(&a.solver);
  if (options->matrices) FG_TRY(report_matrices(&a.model, options->modes > 0, &a.out, context));
done:
  fg_response_end(&a.response);
  fg_update_free(&a.update);
  fg_solver_free(&a.solver);
  fg_engine_free(&a.engine);
  fg_pool_free(&a.pool);
  fg_pool_free(&a.loads.pool);
  fg_cases_free(&a.cases);
  fg_model_free(&a.model);
  return fg_result_deliver(&a.out, status, result, context);
}

#include "methods/report/engine.h"

fg_status fg_choose_engine(const fg_solve_options *options, int method, fg_engine *engine,
                           fg_context *context) {
  fg_status status = FG_OK;
  int is_petsc, solver;
  const fg_span own = fg_span_trim(fg_span_of(options->petsc_options));
  FG_TRY(fg_choose(options->engine, FG_ENGINES, "engine", &is_petsc, context));
  FG_TRY(fg_choose(options->solver, FG_PETSC_SOLVERS, "solver", &solver, context));
  if (!is_petsc && (solver || own.length))
    return fg_fail(context, FG_BAD_OPTION, "solver and petsc-options need the engine petsc");
  if (!is_petsc) return FG_OK;
  if (method != FG_BY_DISPLACEMENTS)
    return fg_fail(
        context, FG_BAD_OPTION,
        "the engine petsc solves for displacements; leave out the method, or the engine");
  if (options->parts > 1 || fg_span_trim(fg_span_of(options->condense)).length)
    return fg_fail(
        context, FG_BAD_OPTION,
        "the engine petsc has a part for each rank of mpirun; parts and condense are for "
        "the engine cholmod");
  if (own.length && *own.first != '-')
    return fg_fail(context, FG_BAD_OPTION,
                   "petsc-options: each begins with a dash, as -ksp_monitor");
  FG_TRY(fg_engine_load(&engine->module, context));
  engine->ranks = engine->module->count_ranks();
  engine->solver = (fg_petsc_solver)solver;
  engine->options = own.length ? own.first : "";
done:
  return status;
}

fg_status fg_choose_solver(const fg_structure *structure, const fg_solve_options *options,
                           bool has_changes, fg_engine *engine, fg_context *context) {
  if (!engine->module) return FG_OK;
  if (!engine->solver)
    engine->solver = fg_structure_is_skeletal(structure) ? FG_MUMPS : FG_MULTIGRID;
  if (engine->solver != FG_MUMPS &&
      (structure->kind == FG_FRAME || has_changes || options->ranking))
    return fg_fail(context, FG_BAD_OPTION,
                   "frames, changes and the ranking need a factorisation; use the solver mumps");
  return FG_OK;
}

fg_status fg_report_engine(const fg_engine *engine, const fg_index *part, fg_result *out,
                           fg_context *context) {
  fg_pool pool = {0};
  const fg_model *model = engine->sharing.model;
  fg_index *part_at = fg_take_filled(&pool, model->structure.equation_count, FG_NONE), shared = 0;
  bool *is_shared = fg_take_zeroed(&pool, model->structure.equation_count, sizeof *is_shared);
  const fg_status status = fg_pool_check(&pool, context);
  if (status == FG_OK && part) {
    fg_mark_interface(model, part, part_at, is_shared);
    for (fg_index k = 0; k < model->structure.equation_count; k++) shared += is_shared[k];
  }
  fg_result_text(out, "engine", "petsc");
  fg_result_choice(out, "solver", FG_PETSC_SOLVERS, (int)engine->solver);
  fg_result_number(out, "ranks", engine->ranks);
  fg_result_number(out, "interface_unknowns", shared);
  if (engine->iterates) fg_result_number(out, "iterations", engine->most_iterations);
  if (*engine->unused)
    fg_result_warn(out,
                   "PETSc has not used the options%s; check their spelling, and put those for its "
                   "start and end in the variable PETSC_OPTIONS",
                   engine->unused);
  fg_pool_free(&pool);
  return status;
}

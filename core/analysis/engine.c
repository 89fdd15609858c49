#include "analysis/engine.h"

#include <dlfcn.h>

/* The module is never unloaded, since MPI can be started only once. Open MPI's own modules need its
 * symbols to be global. */
fg_status fg_engine_load(const fg_engine_module **module, fg_context *context) {
  void *library = dlopen("libfemgraph_petsc.so", RTLD_NOW | RTLD_GLOBAL);
  *module = library ? dlsym(library, "femgraph_engine") : NULL;
  if (*module && (*module)->build == FG_ENGINE_BUILD) return FG_OK;
  const char *cause = *module ? "it is from another build" : dlerror();
  *module = NULL;
  return fg_fail(context, FG_FAILED,
                 "the engine petsc is an optional module, which cannot be loaded (%s); build it "
                 "with ./build.sh mpi, or with CMake's -DFEMGRAPH_PETSC=ON",
                 cause);
}

fg_status fg_engine_create(fg_engine *engine, const fg_model *model, const fg_index *part,
                           fg_context *context) {
  fg_status status = FG_OK;
  fg_sharing *sharing = &engine->sharing;
  FG_TRY(fg_sharing_create(model, engine->ranks, part, sharing, context));
  engine->vector = fg_take(&sharing->pool, sharing->first_row[engine->ranks], sizeof(double));
  FG_TRY(fg_pool_check(&sharing->pool, context));
  FG_TRY(engine->module->create(engine, context));
done:
  return status;
}

fg_status fg_engine_solve(fg_engine *engine, const double *loads, bool is_correction, double *moved,
                          fg_context *context) {
  const fg_structure *structure = &engine->sharing.model->structure;
  const fg_index *row = engine->sharing.row;
  for (fg_index place = 0; place < structure->places; place++)
    if (row[place] != FG_NONE) engine->vector[row[place]] = loads[place];
  if (!is_correction) engine->iterations = 0;
  const fg_status status = engine->module->solve(engine, is_correction, context);
  engine->most_iterations = FG_MAX(engine->most_iterations, engine->iterations);
  for (fg_index place = 0; place < structure->places; place++)
    moved[place] = structure->equation[place] == FG_NONE ? 0 : engine->vector[row[place]];
  return status;
}

void fg_engine_free(fg_engine *engine) {
  if (engine->system) engine->module->destroy(engine);
  engine->system = NULL;
  fg_pool_free(&engine->sharing.pool);
}

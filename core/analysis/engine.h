/* K solved by PETSc (Kaveh, 7.3.3), through an optional module that is loaded when it is asked for.
 * The first rank has the model and makes these calls; any others wait for orders in the module. */
#ifndef FG_ANALYSIS_ENGINE_H
#define FG_ANALYSIS_ENGINE_H

#include "analysis/shares.h"

/* In the order of FG_PETSC_SOLVERS, after "auto". */
typedef enum fg_petsc_solver { FG_MULTIGRID = 1, FG_MUMPS, FG_BDDC } fg_petsc_solver;

typedef struct fg_engine {
  const struct fg_engine_module *module;
  int ranks;
  fg_petsc_solver solver;
  const char *options; /* PETSc's own */
  fg_sharing sharing;
  double *vector; /* a value for each row */
  /* Set by the module. */
  struct fg_petsc_system *system;
  bool iterates;
  int iterations, most_iterations; /* of the last loads with their corrections, and of any */
  char unused[256];                /* those options that PETSc has not read */
} fg_engine;

/* Tells a module of another build, whose shares would differ. */
#define FG_ENGINE_BUILD (sizeof(fg_share) << 16 | sizeof(fg_engine))

/* What the module exports, as `femgraph_engine`. A failure on any rank fails the call. */
typedef struct fg_engine_module {
  size_t build;
  /* For a program under mpirun. The first rank gets true at once, and must `dismiss` the others,
   * which get false when it has. `give_up` must end the process: it is called on a rank that has
   * failed while the others are waiting for it. Without this, there is one rank. */
  bool (*join)(void (*give_up)(const char *message));
  void (*dismiss)(void);
  int (*count_ranks)(void);
  fg_status (*create)(fg_engine *engine, fg_context *context);
  /* Overwrites `vector` with its solution, which for a correction may be rough. */
  fg_status (*solve)(fg_engine *engine, bool is_correction, fg_context *context);
  void (*destroy)(fg_engine *engine);
} fg_engine_module;

/* If the module is not there, the message says how to get it. */
fg_status fg_engine_load(const fg_engine_module **module, fg_context *context);

/* `engine` has its first four members set, and `part` is as for fg_sharing_create. The caller frees
 * it, whether or not the call succeeded. A zeroed one may be freed. */
fg_status fg_engine_create(fg_engine *engine, const fg_model *model, const fg_index *part,
                           fg_context *context);
/* Both vectors have a value for each place, which is 0 if that is held. */
fg_status fg_engine_solve(fg_engine *engine, const double *loads, bool is_correction, double *moved,
                          fg_context *context);
void fg_engine_free(fg_engine *engine);

#endif

/* The stiffness matrix and its solver in PETSc. Every rank of `world` makes each call. */
#ifndef FEMGRAPH_PLUGIN_PETSC_SYSTEM_H
#define FEMGRAPH_PLUGIN_PETSC_SYSTEM_H

#include "analysis/engine.h"

#include <petscksp.h>

typedef struct fg_petsc_system {
  MPI_Comm world;
  PetscOptions options; /* the caller keeps them pushed during a call */
  KSP solver;
  Vec loads, moved;
  PetscReal tolerance;
  bool iterates;
  fg_context *context; /* of the call */
  fg_status status;    /* of a failure that has left its message there */
  fg_pool pool;        /* for a share, until it is assembled */
} petsc_system;

/* The solver's defaults, then PETSC_OPTIONS, and then the user's text. */
PetscErrorCode system_read_options(petsc_system *system, fg_petsc_solver solver, const char *text);
/* Assembles this rank's share, empties the pool, and prepares the solver. */
PetscErrorCode system_create(petsc_system *system, fg_petsc_solver solver, fg_share *share);
/* From `loads` to `moved`. Adds to `iterations`. */
PetscErrorCode system_solve(petsc_system *system, bool is_correction, int *iterations);
/* Lists those options of `text` that have not been read. */
PetscErrorCode system_list_unused(petsc_system *system, const char *text, char *list, size_t size);
void system_free(petsc_system *system);

/* As PetscCall, for a call of the core. */
#define CALL_CORE(system, call)                           \
  do {                                                    \
    (system)->status = (call);                            \
    if ((system)->status != FG_OK) return PETSC_ERR_USER; \
  } while (0)

#endif

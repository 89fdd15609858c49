/* Any of the four methods, factorised once and then applied to loads with iterative refinement. */
#ifndef FG_ANALYSIS_SOLVER_H
#define FG_ANALYSIS_SOLVER_H

#include "analysis/engine.h"
#include "analysis/mixed.h"

/* In the order of FG_SOLVE_METHODS. */
typedef enum fg_solve_method {
  FG_BY_DISPLACEMENTS,
  FG_BY_FORCES,
  FG_BY_DIACOPTICS,
  FG_BY_CODIACOPTICS
} fg_solve_method;

typedef struct fg_solver {
  const fg_model *model;
  fg_solve_method method;
  fg_system system;
  fg_force_method force;    /* unless by displacements */
  fg_dissection dissection; /* if mixed */
  struct fg_update *update; /* if it has no factors of its own: see changes.h */
  fg_engine *engine;        /* if PETSc solves K, in place of `system` */
  /* The last solution. */
  double *moved, *resisted; /* for each place: its displacement, and what elements and links take */
  double *forces;           /* of the statics; by displacements, only of members. Links last. */
  double error;             /* relative: the last correction or the imbalance, whichever is more */
  int steps;
  fg_index force_count;
  double *unbalanced, *step;
  fg_pool pool;
} fg_solver;

/* The model must be stable. `part`, for each element, may be NULL, and suits the pure methods;
 * `dissection` is for fg_dissect. The caller frees `solver`, whether or not the call succeeded. */
fg_status fg_solver_create(const fg_model *model, fg_solve_method method, const fg_index *part,
                           const char *dissection, fg_solver *solver, fg_context *context);
/* The part of that which takes the arrays of a solution. */
fg_status fg_solver_start(fg_solver *solver, fg_context *context);
void fg_solver_free(fg_solver *solver);

/* Solves for a load at each place, with the supports at `settlement`, which may be NULL. Takes
 * `steps` steps, or, if that is 0, refines to the end and fails if no digit can be trusted. */
fg_status fg_solver_apply(fg_solver *solver, const double *loads, const double *settlement,
                          int steps, fg_context *context);

/* Marks the equations that elements of two parts share. `part_at`, for each, starts as FG_NONE. */
void fg_mark_interface(const fg_model *model, const fg_index *part, fg_index *part_at,
                       bool *is_shared);

/* The force that the structure exerts on link `k`, along it. */
static inline double fg_link_force(const fg_solver *solver, fg_index k) {
  return solver->forces[solver->force_count - solver->model->structure.link_count + k];
}

#endif

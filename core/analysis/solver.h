/* Any of the four methods, factorised once and then applied to loads with iterative refinement. */
#ifndef FG_ANALYSIS_SOLVER_H
#define FG_ANALYSIS_SOLVER_H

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
  /* The last solution. */
  double *moved, *resisted; /* for each place: its displacement, and the load that elements take */
  double *forces;           /* of the statics; by displacements, only those of members */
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
void fg_solver_free(fg_solver *solver);

/* Solves for a load at each place, with the supports at `settlement`, which may be NULL. Takes
 * `steps` steps, or, if that is 0, refines to the end and fails if no digit can be trusted. */
fg_status fg_solver_apply(fg_solver *solver, const double *loads, const double *settlement,
                          int steps, fg_context *context);

/* The lowest `count` natural frequencies, in cycles for each unit of time, and their shapes, each
 * with a value for each place and a unit generalised mass. Overwrites the last solution. */
fg_status fg_find_modes(fg_solver *solver, fg_index count, double *frequencies, double *shapes,
                        fg_context *context);

#endif

/* Members removed or resized, solved from the factors of the structure as it was (Wiberg, equations
 * 228 to 237; Sherman and Morrison).
 *
 * The old structure moves as the new one does if the ends of each changed member are loaded by the
 * force y that it no longer takes. With its law going from k to k', y = (I - k' k⁻¹) s, where s is
 * the old member's force under the loads and y together. That is a dense system, of the size of y,
 * which costs a solution for each of its columns. */
#ifndef FG_ANALYSIS_CHANGES_H
#define FG_ANALYSIS_CHANGES_H

#include "analysis/solver.h"

enum { FG_MOST_CHANGED_FORCES = 1200 };

typedef struct fg_update {
  fg_model model;   /* as changed; its structure lacks the nodes that no member is left at */
  fg_solver solver; /* of that model, refined as the displacement method is */
  fg_solver *base;
  fg_index count, size, rank; /* of changed members, of their forces, and of the dense system */
  fg_index *members;
  fg_index turning; /* a node that is left free to turn, which spoils the modes; or FG_NONE */
  double (*lost)[FG_DIRECTIONS * FG_DIRECTIONS]; /* I - k' k⁻¹ for each */
  double *scale;                                 /* of each force: the root of its old stiffness */
  double *left, *singular, *right; /* the dense system's singular vectors and values */
  double *forces, *work, *loads;
  fg_pool pool;
} fg_update;

/* `materials` are those of a truss or frame after the change, and must last. If that leaves a
 * mechanism, the status is FG_BAD_INPUT. Spoils the last solution of `base`. The caller frees
 * `update`, whether or not the call succeeded. A zeroed one may be freed. */
fg_status fg_update_create(fg_solver *base, fg_material *materials, fg_update *update,
                           fg_context *context);
void fg_update_free(fg_update *update);

/* One solution of the changed structure, without refinement. */
fg_status fg_update_solve(fg_update *update, const double *loads, double *moved,
                          fg_context *context);

#endif

/* B0, applied without being formed: forces that balance any load, by statics alone.
 *
 * Each element of a solid, a plane structure or a frame is rigid. It hangs from one neighbour, in a
 * breadth-first tree, by just enough links on the nodes that they share, so loads pass from the
 * leaves to the root in O(elements). The trees are rigid bodies, and the supports and the joints
 * between them come from a small LU factorisation. In a truss that factorisation does it all. */
#ifndef FG_ANALYSIS_PRIMARY_H
#define FG_ANALYSIS_PRIMARY_H

#include "analysis/assembly.h"
#include "sparse/lu.h"

/* A slot is a freedom of one element that is not tied to its parent's. An element has as many as it
 * has forces, and they share their numbers. One more slot stands for the freedoms that hold a root,
 * and after it come the rigid motions of each body. */
typedef struct fg_primary {
  const fg_statics *statics;
  fg_index first_motion, sweep_count;
  fg_index *sweep;   /* the elements, each after its parent */
  double **inverse;  /* for each element: the forces under a unit load on each of its slots */
  fg_index *slot;    /* for each entry of A */
  fg_sparse loading; /* for each place: the slot and the motions that its load acts on */
  fg_sparse links;   /* the same for each unknown force of a support or a joint */
  fg_lu lu;          /* of the motions' rows of `links` */
  double *slots, *link_values;
  struct fg_unlocking *unlocking; /* NULL unless the structure has hinges or links */
  fg_pool pool;
} fg_primary;

/* The model must be stable, and A must have a row for each place. The caller frees `primary`,
 * whether or not the call succeeded. */
fg_status fg_primary_create(const fg_model *model, const fg_statics *statics, fg_primary *primary,
                            fg_context *context);
void fg_primary_free(fg_primary *primary);

/* forces = B0 * loads. */
void fg_primary_forces(fg_primary *primary, const double *loads, double *forces);
/* By virtual work, moved = B0ᵀ * deformations. */
void fg_primary_displacements(fg_primary *primary, const double *deformations, double *moved);

/* How far freedom `d` of `node` moves in each of the three or six rigid motions about the node
 * `origin`. Returns their number. */
int fg_rigid_motions(const fg_structure *structure, fg_index origin, fg_index node, int d,
                     double motions[FG_DIRECTIONS]);

#endif

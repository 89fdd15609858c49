/* A truss as straight bars, in an order in which it can be built up (Kaveh 3.6.3, Method 2).
 *
 * The joints are fixed one by one, always one with the most bars to earlier joints. Two or three of
 * those bars fix it, and each further one is a generator: it may close a generalised cycle. */
#ifndef FG_STATICS_SKELETAL_TRUSS_H
#define FG_STATICS_SKELETAL_TRUSS_H

#include "structure/member_network.h"

typedef struct fg_truss {
  const fg_structure *structure;
  fg_network bars; /* node i is the vertex i + 1; its pool owns the arrays below */
  fg_sparse runs;  /* the members of each bar: several where it has splits */
  double (*direction)[3];
  fg_index *rank; /* of each bar */
  fg_index generator_count, *generators;
} fg_truss;

/* The caller frees `truss`, whether or not the call succeeded. O(bars * log(bars)). */
fg_status fg_truss_create(const fg_structure *structure, fg_truss *truss, fg_context *context);
void fg_truss_free(fg_truss *truss);

static inline const double *fg_joint_position(const fg_truss *truss, fg_index vertex) {
  return truss->structure->mesh->xyz[vertex - 1];
}

/* The structure's equation for a joint along an axis, or FG_NONE if it is held. */
static inline fg_index fg_joint_equation(const fg_truss *truss, fg_index vertex, int axis) {
  return truss->structure->equation[(vertex - 1) * truss->structure->freedoms + axis];
}

/* A self-stress for each generator that a small patch of earlier bars can balance, with a row for
 * each bar. The generator comes last in its column, with the value 1. It is one generalised cycle;
 * or, with `spread`, the self-stress of least norm in a somewhat larger patch. */
fg_status fg_patch_stresses(const fg_truss *truss, bool spread, fg_sparse *stresses,
                            fg_context *context);

#endif

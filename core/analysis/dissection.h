/* Wiberg's dissection of a frame (Diacoptics and Codiacoptics, 1967): some members are solved by
 * the displacements of their joints, and the rest by the forces round their cycles. */
#ifndef FG_ANALYSIS_DISSECTION_H
#define FG_ANALYSIS_DISSECTION_H

#include "structure/structure.h"

typedef struct fg_dissection {
  bool *by_joints;   /* for each member: whether it is solved by displacements */
  fg_index *unknown; /* for each place: its number among the unknown displacements, or FG_NONE */
  fg_index displacements, forces; /* how many unknowns there are of each kind */
  bool is_given;                  /* by the user, and so to be kept however many unknowns it has */
  fg_pool pool;
} fg_dissection;

/* Dissects a stable frame so that the members of `groups` go by displacements; or, if that is NULL,
 * for few unknowns: the fewest possible if every support is fixed, and never more than either pure
 * method has. The caller frees the pool, whether or not the call succeeded. */
fg_status fg_dissect(const fg_structure *structure, const char *groups, fg_dissection *dissection,
                     fg_context *context);

#endif

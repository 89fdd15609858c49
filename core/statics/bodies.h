/* Parts of a structure that are plainly rigid, and their rigid motions. */
#ifndef FG_STATICS_BODIES_H
#define FG_STATICS_BODIES_H

#include "structure/structure.h"

/* Its unknowns are the translation of its centre, then its rotation times its radius. A lone joint
 * of a truss is a body that only translates. */
typedef struct fg_body {
  fg_index node_count, first_unknown;
  int unknowns;
  double centre[3], radius;
} fg_body;

typedef struct fg_bodies {
  const fg_structure *structure;
  fg_index count, unknowns;
  fg_body *body;
  fg_index *of_node;    /* the first body that holds each node of the mesh, or FG_NONE */
  fg_index *of_element; /* for each element of the structure; FG_NONE for a bar between bodies */
  fg_pool pool;         /* the caller frees it, whether or not the call succeeded */
} fg_bodies;

/* The components of a frame; elements that are joined by facets; or, in a truss, triangles with all
 * the joints that well-spread bars fix to them one by one. With `lone_joints`, a truss has no
 * larger bodies. The time is near linear. */
fg_status fg_find_bodies(const fg_structure *structure, bool lone_joints, fg_bodies *bodies,
                         fg_context *context);

/* The well-spread directions in which a joint is held: no rounding can make them dependent. */
typedef struct fg_spread {
  int count;
  double direction[3][3]; /* orthonormal */
} fg_spread;

/* Adds the direction of a bar, if it is such a one, to fewer than three. Returns their count. */
int fg_spread_add(fg_spread *so_far, const fg_structure *structure, fg_index from, fg_index to);

/* How far a point that moves with `body` goes in one direction for a unit value of each unknown.
 * A rotation is given times the body's radius. */
void fg_body_motion(const fg_structure *structure, const fg_body *body, const double point[3],
                    fg_direction direction, double row[FG_DIRECTIONS]);

#endif

/* The statics of the members of trusses and frames. Member m is the structure's element m.
 *
 * A member's forces are the stress resultants at its middle, in its local axes: what the half at
 * its second node exerts on the half at its first. They come in the order of the structure's
 * directions, and a uniform member's flexibility is diagonal in them:
 *
 *   truss         N, positive in tension
 *   plane frame   N, Vy, Mz
 *   space frame   N, Vy, Vz, T, My, Mz
 *
 * Member m has the columns from m * fg_member_forces() on. Every moment, among the forces and among
 * the equations alike, is divided by the structure's `lever`, so that A and B1 have no units. The
 * displacement that goes with a moment is therefore the rotation times the lever. */
#ifndef FG_STRUCTURE_MEMBERS_H
#define FG_STRUCTURE_MEMBERS_H

#include "structure/structure.h"

static inline int fg_member_forces(const fg_structure *structure) {
  return structure->kind == FG_TRUSS ? 1 : structure->freedoms;
}

const char *fg_member_force_name(const fg_structure *structure, int force);

/* Fails, naming it, if a member has no length. The functions below assume that none has. */
fg_status fg_check_members(const fg_structure *structure, fg_context *context);

/* Returns the length. Local x runs from the first node to the second, y is level (global z cross
 * local x), and z, which is x cross y, points upwards. Within a degree of plumb, y is as near to
 * global y as it can be. */
double fg_member_axes(const fg_structure *structure, fg_index member, double axes[3][3]);

/* The same, turned by the roll of the section. */
double fg_section_axes(const fg_structure *structure, fg_index member, double axes[3][3]);

/* `loads[k][end * freedoms + d]` receives the load on freedom d of an end node that is in
 * equilibrium with a unit value of force k. */
void fg_member_equilibrium(const fg_structure *structure, fg_index member,
                           double loads[FG_DIRECTIONS][2 * FG_DIRECTIONS]);

/* A, with a row for each equation: A * forces = loads. Checks the members first. */
fg_status fg_skeletal_equilibrium(const fg_structure *structure, fg_sparse *a, fg_context *context);

/* The forces in a frame's member that carries `wrench` from its second node to its first: a force,
 * then a moment about `point` divided by the lever, in global axes. */
void fg_member_carry(const fg_structure *structure, fg_index member, const double point[3],
                     const double wrench[FG_DIRECTIONS], double *forces);

#endif

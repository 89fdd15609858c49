#include "structure/members.h"

#include "base/vectors.h"
#include "structure/releases.h"

#include <string.h>

/* Smaller coefficients are rounding errors: the larger ones are near 1. */
static const double negligible = 1e-14;
/* The sine of one degree: well above the sway imperfections of design codes, such as 1 in 200. */
static const double plumb = 0.017452406437;

const char *fg_member_force_name(const fg_structure *structure, int force) {
  static const char *const names[] = {"N", "Vy", "Vz", "T", "My", "Mz"};
  return names[structure->direction[force]];
}

fg_status fg_check_members(const fg_structure *structure, fg_context *context) {
  const fg_mesh *mesh = structure->mesh;
  for (fg_index member = 0; member < structure->element_count; member++) {
    const fg_index *ends = fg_structure_nodes(structure, member);
    if (fg_first_edge_length(structure, member) <= 1e-12 * structure->size)
      return fg_fail(context, FG_BAD_INPUT,
                     "element " FG_TAG " has no length: its nodes " FG_TAG " and " FG_TAG
                     " are at one place; remove it and merge them",
                     mesh->element_tag[structure->elements[member]], mesh->node_tag[ends[0]],
                     mesh->node_tag[ends[1]]);
  }
  return FG_OK;
}

double fg_member_axes(const fg_structure *structure, fg_index member, double axes[3][3]) {
  const fg_index *ends = fg_structure_nodes(structure, member);
  fg_subtract(structure->mesh->xyz[ends[1]], structure->mesh->xyz[ends[0]], axes[0]);
  if (structure->dimension == 2) axes[0][2] = 0;
  const double length = fg_normalise(axes[0]);
  if (hypot(axes[0][0], axes[0][1]) > plumb) {
    fg_cross((const double[]){0, 0, 1}, axes[0], axes[1]);
  } else {
    fg_cross(axes[0], (const double[]){0, 1, 0}, axes[2]);
    fg_cross(axes[2], axes[0], axes[1]);
  }
  fg_normalise(axes[1]);
  fg_cross(axes[0], axes[1], axes[2]);
  return length;
}

double fg_section_axes(const fg_structure *structure, fg_index member, double axes[3][3]) {
  const double length = fg_member_axes(structure, member, axes);
  if (!structure->roll || structure->roll[member] == 0) return length;
  const double cosine = cos(structure->roll[member]), sine = sin(structure->roll[member]);
  for (int k = 0; k < 3; k++) axes[1][k] = cosine * axes[1][k] + sine * axes[2][k];
  fg_cross(axes[0], axes[1], axes[2]);
  return length;
}

void fg_member_equilibrium(const fg_structure *structure, fg_index member,
                           double loads[FG_DIRECTIONS][2 * FG_DIRECTIONS]) {
  double axes[3][3];
  const double half = fg_member_axes(structure, member, axes) / 2 / structure->lever;
  for (int k = 0; k < fg_member_forces(structure); k++) {
    const int local = structure->direction[k];
    double turning[3] = {0}; /* of a shear force about either end */
    if (local < FG_RX) fg_cross(axes[0], axes[local], turning);
    for (int d = 0; d < structure->freedoms; d++) {
      const int global = structure->direction[d];
      const double direct = local / 3 == global / 3 ? axes[local % 3][global % 3] : 0;
      const double moment = global >= FG_RX ? half * turning[global % 3] : 0;
      loads[k][d] = -direct - moment;
      loads[k][structure->freedoms + d] = direct - moment;
    }
  }
}

fg_status fg_skeletal_equilibrium(const fg_structure *structure, fg_sparse *a,
                                  fg_context *context) {
  fg_status status = FG_OK;
  FG_TRY(fg_sparse_create(structure->equation_count, 0, 0, true, a, context));
  FG_TRY(fg_check_members(structure, context));
  for (fg_index member = 0; member < structure->element_count; member++) {
    fg_index places[FG_MEMBER_PLACES];
    const int size = fg_element_places(structure, member, places);
    double loads[FG_DIRECTIONS][2 * FG_DIRECTIONS] = {{0}};
    fg_member_equilibrium(structure, member, loads);
    for (int k = 0; k < fg_member_forces(structure); k++) {
      fg_index rows[FG_MEMBER_PLACES], count = 0;
      double values[FG_MEMBER_PLACES];
      memcpy(values, loads[k], sizeof loads[k]);
      fg_load_hinges(structure, member, values, 1);
      for (int at = 0; at < size; at++) {
        rows[count] = structure->equation[places[at]];
        if (rows[count] != FG_NONE && fabs(values[at]) > negligible) values[count++] = values[at];
      }
      FG_TRY(fg_sparse_append(a, count, rows, values, context));
    }
  }
done:
  return status;
}

void fg_member_carry(const fg_structure *structure, fg_index member, const double point[3],
                     const double wrench[FG_DIRECTIONS], double *forces) {
  const fg_index *ends = fg_structure_nodes(structure, member);
  const double *first = structure->mesh->xyz[ends[0]], *second = structure->mesh->xyz[ends[1]];
  double axes[3][3], arm[3], moment[3];
  fg_member_axes(structure, member, axes);
  for (int axis = 0; axis < 3; axis++)
    arm[axis] = ((point[axis] - first[axis]) + (point[axis] - second[axis])) / 2 / structure->lever;
  fg_cross(arm, wrench, moment);
  fg_add_scaled(moment, 1, wrench + FG_RX);
  for (int k = 0; k < structure->freedoms; k++) {
    const int local = structure->direction[k];
    forces[k] = fg_dot(axes[local % 3], local < FG_RX ? wrench : moment);
    if (fabs(forces[k]) <= negligible) forces[k] = 0;
  }
}

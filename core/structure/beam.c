#include "structure/beam.h"

#include "base/vectors.h"

#include <string.h>

enum { ENDS = 2 * FG_DIRECTIONS };

/* `turn[i][j]` is the part of the member's direction j along the section's direction i. */
static void turn_section(const fg_material *material, double turn[FG_DIRECTIONS][FG_DIRECTIONS]) {
  const double angle = material->roll * M_PI / 180;
  memset(turn, 0, FG_DIRECTIONS * sizeof *turn);
  for (int x = 0; x < FG_DIRECTIONS; x += 3) {
    turn[x][x] = 1;
    turn[x + 1][x + 1] = turn[x + 2][x + 2] = cos(angle);
    turn[x + 1][x + 2] = sin(angle);
    turn[x + 2][x + 1] = -sin(angle);
  }
}

void fg_beam_law(const fg_model *model, fg_index e, bool inverse, double *matrix) {
  const fg_structure *structure = &model->structure;
  const fg_material *material = &model->material[e];
  const fg_direction *direction = structure->direction;
  const int count = fg_member_forces(structure);
  double axes[3][3], turn[FG_DIRECTIONS][FG_DIRECTIONS];
  const double length = fg_member_axes(structure, e, axes), modulus = material->young / length;
  const double arm = structure->lever * structure->lever, sway = 12 / (length * length);
  const double stiffness[] = {modulus * material->area,
                              modulus * material->inertia_z * sway,
                              modulus * material->inertia_y * sway,
                              material->shear * material->torsion / length / arm,
                              modulus * material->inertia_y / arm,
                              modulus * material->inertia_z / arm};
  turn_section(material, turn);
  memset(matrix, 0, (size_t)count * count * sizeof *matrix);
  for (int k = 0; k < count; k++) {
    const double *along = turn[direction[k]];
    const double value = inverse ? 1 / stiffness[direction[k]] : stiffness[direction[k]];
    for (int i = 0; i < count; i++)
      for (int j = 0; j < count; j++)
        matrix[i * count + j] += along[direction[i]] * along[direction[j]] * value;
  }
}

static void apply_law(const fg_model *model, fg_index e, const double *deformations,
                      double *forces) {
  const int count = fg_member_forces(&model->structure);
  double law[FG_DIRECTIONS * FG_DIRECTIONS];
  fg_beam_law(model, e, false, law);
  for (int i = 0; i < count; i++) {
    forces[i] = 0;
    for (int j = 0; j < count; j++) forces[i] += law[i * count + j] * deformations[j];
  }
}

void fg_beam_forces(const fg_model *model, fg_index e, const double *moved, double *forces) {
  double balance[FG_DIRECTIONS][ENDS], deformations[FG_DIRECTIONS] = {0};
  fg_member_equilibrium(&model->structure, e, balance);
  for (int k = 0; k < fg_member_forces(&model->structure); k++)
    for (int i = 0; i < 2 * model->structure.freedoms; i++)
      deformations[k] += balance[k][i] * moved[i];
  apply_law(model, e, deformations, forces);
}

void fg_beam_resist(const fg_model *model, fg_index e, const double *forces, double *loads) {
  double balance[FG_DIRECTIONS][ENDS];
  fg_member_equilibrium(&model->structure, e, balance);
  for (int i = 0; i < 2 * model->structure.freedoms; i++) {
    loads[i] = 0;
    for (int k = 0; k < fg_member_forces(&model->structure); k++)
      loads[i] += balance[k][i] * forces[k];
  }
}

void fg_beam_stiffness(const fg_model *model, fg_index e, double *matrix) {
  const int size = 2 * model->structure.freedoms;
  double balance[FG_DIRECTIONS][ENDS], law[FG_DIRECTIONS * FG_DIRECTIONS];
  const int count = fg_member_forces(&model->structure);
  fg_member_equilibrium(&model->structure, e, balance);
  fg_beam_law(model, e, false, law);
  memset(matrix, 0, (size_t)size * size * sizeof *matrix);
  for (int k = 0; k < count * count; k++)
    for (int i = 0; law[k] != 0 && i < size; i++)
      for (int j = 0; j < size; j++)
        matrix[i * size + j] += balance[k / count][i] * balance[k % count][j] * law[k];
}

/* Component i of the unit vector j crossed with `x`. */
static double crossed(const double x[3], int i, int j) {
  return i == j ? 0 : (j - i + 3) % 3 == 1 ? x[3 - i - j] : -x[3 - i - j];
}

/* Stretching and twisting are linear along the member, and bending is cubic. The section has no
 * rotary inertia in bending. */
void fg_beam_mass(const fg_model *model, fg_index e, double *matrix) {
  static const double cubic[4][4] = {
      {156, 22, 54, -13}, {22, 4, 13, -3}, {54, 13, 156, -22}, {-13, -3, -22, 4}};
  const fg_structure *structure = &model->structure;
  const fg_material *material = &model->material[e];
  const int freedoms = structure->freedoms;
  double axes[3][3];
  const double length = fg_member_axes(structure, e, axes), *x = axes[0];
  const double polar = freedoms == FG_DIRECTIONS ? material->inertia_y + material->inertia_z : 0;
  for (int row = 0; row < 2 * freedoms; row++)
    for (int column = 0; column < 2 * freedoms; column++) {
      const int a = row / freedoms, i = structure->direction[row % freedoms];
      const int b = column / freedoms, j = structure->direction[column % freedoms];
      const double linear = (1 + (a == b)) / 6.0, bent = cubic[2 * a + i / 3][2 * b + j / 3] / 420;
      const double along = x[i % 3] * x[j % 3], across = (i == j) - along;
      double share = 0;
      if (structure->kind == FG_TRUSS)
        share = linear * (i == j);
      else if (i < FG_RX && j < FG_RX)
        share = linear * along + bent * across;
      else if (i >= FG_RX && j >= FG_RX)
        share = linear * along * polar / material->area + bent * across * length * length;
      else
        share = bent * length * crossed(x, FG_MIN(i, j), FG_MAX(i, j) - FG_RX);
      *matrix++ =
          share * material->density * material->area * length /
          (fg_model_scale(model, row % freedoms) * fg_model_scale(model, column % freedoms));
    }
}

/* The forces that would give the member the shape that it takes by itself. */
static void free_forces(const fg_model *model, fg_index e, const fg_element_load *load,
                        double length, double *forces) {
  const fg_structure *structure = &model->structure;
  const double expansion = model->material[e].expansion;
  const double growth = isnan(expansion) ? 0 : expansion * length;
  const double in_section[FG_DIRECTIONS] = {[FG_X] = growth * load->heat[0] + load->misfit,
                                            [FG_RY] = growth * load->heat[2] * structure->lever,
                                            [FG_RZ] = -growth * load->heat[1] * structure->lever};
  double turn[FG_DIRECTIONS][FG_DIRECTIONS], deformations[FG_DIRECTIONS] = {0};
  turn_section(&model->material[e], turn);
  for (int k = 0; k < fg_member_forces(structure); k++)
    for (int i = 0; i < FG_DIRECTIONS; i++)
      deformations[k] += turn[i][structure->direction[k]] * in_section[i];
  apply_law(model, e, deformations, forces);
}

void fg_beam_end_loads(const fg_model *model, fg_index e, const fg_element_load *load,
                       double *loads) {
  const fg_structure *structure = &model->structure;
  double axes[3][3], forces[FG_DIRECTIONS], fixing[3], couple[3];
  const double length = fg_member_axes(structure, e, axes);
  free_forces(model, e, load, length, forces);
  fg_beam_resist(model, e, forces, loads);
  const double torque = fg_dot(load->spread + FG_RX, axes[0]) * length;
  fg_cross(axes[0], load->spread, fixing);
  fg_cross(load->spread + FG_RX, axes[0], couple);
  for (int i = 0; i < 2 * structure->freedoms; i++) {
    const int direction = structure->direction[i % structure->freedoms], axis = direction % 3;
    const double sign = i < structure->freedoms ? -1 : 1;
    loads[i] += direction < FG_RX
                    ? load->spread[axis] * length / 2 + sign * couple[axis]
                    : (torque * axes[0][axis] / 2 - sign * fixing[axis] * length * length / 12) /
                          structure->lever;
  }
}

void fg_beam_end_forces(const fg_model *model, fg_index e, const double *forces,
                        const fg_element_load *load, double ends[2][FG_DIRECTIONS]) {
  const fg_structure *structure = &model->structure;
  double axes[3][3], turn[FG_DIRECTIONS][FG_DIRECTIONS], resisted[ENDS] = {0}, applied[ENDS] = {0};
  fg_member_axes(structure, e, axes);
  turn_section(&model->material[e], turn);
  fg_beam_resist(model, e, forces, resisted);
  fg_beam_end_loads(model, e, load, applied);
  for (int end = 0; end < 2; end++) {
    double global[FG_DIRECTIONS] = {0};
    for (int d = 0, i = end * structure->freedoms; d < structure->freedoms; d++, i++)
      global[structure->direction[d]] =
          (end ? 1 : -1) * (resisted[i] - applied[i]) * fg_model_scale(model, d);
    for (int i = 0; i < FG_DIRECTIONS; i++) {
      ends[end][i] = 0;
      for (int j = 0; j < FG_DIRECTIONS; j++)
        ends[end][i] += turn[i][j] * fg_dot(axes[j % 3], global + j / 3 * 3);
    }
  }
}

#include "structure/beam.h"

#include "base/vectors.h"
#include "structure/releases.h"

#include <string.h>

enum { ENDS = 2 * FG_DIRECTIONS };

/* `turn[i][j]` is the part of the member's direction j along the section's direction i. */
static void turn_section(double angle, double turn[FG_DIRECTIONS][FG_DIRECTIONS]) {
  memset(turn, 0, FG_DIRECTIONS * sizeof *turn);
  for (int x = 0; x < FG_DIRECTIONS; x += 3) {
    turn[x][x] = 1;
    turn[x + 1][x + 1] = turn[x + 2][x + 2] = cos(angle);
    turn[x + 1][x + 2] = sin(angle);
    turn[x + 2][x + 1] = -sin(angle);
  }
}

void fg_section_flexibility(const fg_model *model, fg_index e, double flexibility[FG_DIRECTIONS]) {
  const fg_material *material = &model->material[e];
  const double rigidity[] = {
      material->young * material->area,         material->shear * material->shear_area_y,
      material->shear * material->shear_area_z, material->shear * material->torsion,
      material->young * material->inertia_y,    material->young * material->inertia_z};
  memset(flexibility, 0, sizeof rigidity);
  for (int k = 0; k < fg_member_forces(&model->structure); k++) {
    const fg_direction direction = model->structure.direction[k];
    if (!isnan(rigidity[direction])) flexibility[direction] = 1 / rigidity[direction];
  }
}

void fg_beam_law(const fg_model *model, fg_index e, bool inverse, double *matrix) {
  const fg_structure *structure = &model->structure;
  const fg_direction *direction = structure->direction;
  const int count = fg_member_forces(structure);
  double axes[3][3], turn[FG_DIRECTIONS][FG_DIRECTIONS], flexibility[FG_DIRECTIONS];
  memset(matrix, 0, (size_t)count * count * sizeof *matrix);
  if (model->material[e].is_removed) return;
  const double length = fg_member_axes(structure, e, axes);
  fg_section_flexibility(model, e, flexibility);
  flexibility[FG_Y] += flexibility[FG_RZ] * length * length / 12;
  flexibility[FG_Z] += flexibility[FG_RY] * length * length / 12;
  for (int i = 0; i < FG_DIRECTIONS; i++)
    flexibility[i] *= i < FG_RX ? length : length * structure->lever * structure->lever;
  turn_section(structure->roll ? structure->roll[e] : 0, turn);
  for (int k = 0; k < count; k++) {
    const double *along = turn[direction[k]];
    const double value = inverse ? flexibility[direction[k]] : 1 / flexibility[direction[k]];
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
  double balance[FG_DIRECTIONS][ENDS], deformations[FG_DIRECTIONS] = {0}, ends[ENDS];
  fg_move_ends(&model->structure, e, moved, ends);
  fg_member_equilibrium(&model->structure, e, balance);
  for (int k = 0; k < fg_member_forces(&model->structure); k++)
    for (int i = 0; i < 2 * model->structure.freedoms; i++)
      deformations[k] += balance[k][i] * ends[i];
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
  fg_load_hinges(&model->structure, e, loads, 1);
}

/* Widens a matrix on the member's ends to one on its places. */
static void add_hinges(const fg_structure *structure, fg_index e, double *matrix) {
  const int ends = 2 * structure->freedoms, size = ends + fg_hinges_of(structure, e);
  if (size == ends) return;
  for (int i = ends - 1; i >= 0; i--) {
    memmove(matrix + i * size, matrix + i * ends, (size_t)ends * sizeof *matrix);
    fg_load_hinges(structure, e, matrix + i * size, 1);
  }
  for (int j = 0; j < size; j++) fg_load_hinges(structure, e, matrix + j, size);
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
  add_hinges(&model->structure, e, matrix);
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
  const double polar = freedoms == FG_DIRECTIONS && !material->is_bar
                           ? material->inertia_y + material->inertia_z
                           : 0;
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
      matrix[row * 2 * freedoms + column] =
          share * fg_density(material) * material->area * length /
          (fg_model_scale(model, row % freedoms) * fg_model_scale(model, column % freedoms));
    }
  add_hinges(structure, e, matrix);
}

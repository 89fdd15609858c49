#include "structure/assumed_stress.h"

#include "base/vectors.h"

#include <string.h>

typedef struct fg_stress_mode mode;

fg_status fg_choose_formulation(fg_model *model, const char *name, fg_index *left,
                                fg_context *context) {
  int choice = 0;
  const fg_status status = fg_choose(name, FG_FORMULATIONS, "formulation", &choice, context);
  model->assumes_stress = choice > 0;
  *left = 0;
  for (fg_index e = 0; model->assumes_stress && e < model->structure.element_count; e++)
    *left += !fg_can_assume_stress(&model->structure, e);
  if (*left < model->structure.element_count) return status;
  return fg_fail(context, FG_BAD_INPUT,
                 "a stress can be assumed only in quadrangles and hexahedra of order 1, and this "
                 "structure has none; leave the formulation out, or mesh with such elements");
}

static int freedoms_of(const fg_assumed_stress *field) {
  return field->topology->dimension * field->topology->corners;
}

static double trace(const mode *of) {
  return of->tensor[0][0] + of->tensor[1][1] + of->tensor[2][2];
}

/* The product of a sample's reference coordinates along some axes. */
static double variation(const fg_topology *topology, const fg_sample *sample, unsigned axes) {
  double product = 1;
  for (; axes; axes &= axes - 1) {
    double coordinate = 0;
    for (int k = 0; k < topology->corners; k++)
      coordinate += sample->value[k] * topology->corner[k][__builtin_ctz(axes)];
    product *= coordinate;
  }
  return product;
}

/* The directions of the reference axes at the centre. */
static void find_axes(const fg_topology *topology, const fg_mesh *mesh, const fg_index *nodes,
                      double axis[3][3]) {
  for (int a = 0; a < topology->dimension; a++) {
    for (int k = 1; k < topology->corners; k++)
      for (int i = 0; i < topology->dimension; i++)
        axis[a][i] += topology->corner[k][a] * (mesh->xyz[nodes[k]][i] - mesh->xyz[nodes[0]][i]);
    fg_normalise(axis[a]);
  }
}

static void add_mode(fg_assumed_stress *field, const double a[3], const double b[3], unsigned axes,
                     const fg_gradients *at_points) {
  const int dimension = field->topology->dimension;
  mode *added = &field->mode[field->count++];
  added->axes = axes;
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 3; j++) added->tensor[i][j] = a[i] * b[j] + b[i] * a[j];
  for (int q = 0; q < field->rule->count; q++) {
    added->weight[q] =
        at_points[q].volume * variation(field->topology, &field->rule->sample[q], axes);
    for (int k = 0; k < field->topology->corners; k++)
      for (int i = 0; i < dimension; i++)
        added->loads[k * dimension + i] +=
            added->weight[q] * fg_dot(added->tensor[i], at_points[q].of[k]);
  }
}

/* The work of one mode's stress on the strain of another. */
static double flexibility(const fg_assumed_stress *field, const mode *a, const mode *b,
                          const fg_gradients *at_points) {
  const double nu = field->material->poisson, lateral = field->is_plane_strain ? nu : nu / (1 + nu);
  double work = -lateral * trace(a) * trace(b), overlap = 0;
  for (int i = 0; i < 3; i++) work += fg_dot(a->tensor[i], b->tensor[i]);
  for (int q = 0; q < field->rule->count; q++)
    overlap += a->weight[q] * (b->weight[q] / at_points[q].volume);
  return work * overlap / (2 * field->material->shear);
}

static void factorise(fg_assumed_stress *field, const fg_gradients *at_points) {
  for (int m = 0; m < field->count; m++)
    for (int n = 0; n <= m; n++) {
      mode *row = &field->mode[m];
      const mode *column = &field->mode[n];
      double rest = flexibility(field, row, column, at_points);
      for (int k = 0; k < n; k++) rest -= row->factor[k] * column->factor[k];
      row->factor[n] = n == m ? sqrt(rest) : rest / column->factor[n];
    }
}

void fg_assume_stress(const fg_model *model, fg_index e, const fg_gradients *at_points,
                      fg_assumed_stress *field) {
  const fg_structure *structure = &model->structure;
  const fg_index element = structure->elements[e];
  *field = (fg_assumed_stress){fg_element_topology(structure->mesh, element),
                               &fg_model_shape(model, element)->for_stiffness, &model->material[e],
                               .is_plane_strain = structure->kind == FG_PLANE_STRAIN};
  double axis[3][3] = {{0}};
  find_axes(field->topology, structure->mesh, fg_structure_nodes(structure, e), axis);
  for (unsigned axes = 0; axes < 1U << structure->dimension; axes++)
    for (int a = 0; a < structure->dimension; a++)
      for (int b = a; b < structure->dimension; b++)
        if (!(axes & (1U << a | 1U << b))) add_mode(field, axis[a], axis[b], axes, at_points);
  factorise(field, at_points);
}

/* Overwrites the work that a strain does on each mode with the amounts that match that strain. */
static void solve(const fg_assumed_stress *field, double amount[FG_MOST_MODES]) {
  for (int m = 0; m < field->count; m++) {
    for (int n = 0; n < m; n++) amount[m] -= field->mode[m].factor[n] * amount[n];
    amount[m] /= field->mode[m].factor[m];
  }
  for (int m = field->count - 1; m >= 0; m--) {
    amount[m] /= field->mode[m].factor[m];
    for (int n = 0; n < m; n++) amount[n] -= field->mode[m].factor[n] * amount[m];
  }
}

/* The strain that heat would cause if nothing held the element back, within its own dimensions. */
static double swelling(const fg_assumed_stress *field, const fg_sample *sample,
                       const double *heat) {
  const double rise = heat ? fg_interpolate(sample, field->topology->corners, heat) : 0;
  if (rise == 0) return 0; /* the expansion may not be given */
  return rise * field->material->expansion *
         (field->is_plane_strain ? 1 + field->material->poisson : 1);
}

static void find_amounts(const fg_assumed_stress *field, const double *moved, const double *heat,
                         double amount[FG_MOST_MODES]) {
  const int dimension = field->topology->dimension;
  for (int m = 0; m < field->count; m++) {
    const mode *one = &field->mode[m];
    for (int i = dimension; i < freedoms_of(field); i++)
      amount[m] += one->loads[i] * (moved[i] - moved[i % dimension]);
    for (int q = 0; heat && q < field->rule->count; q++)
      amount[m] -= one->weight[q] * trace(one) * swelling(field, &field->rule->sample[q], heat);
  }
  solve(field, amount);
}

static void sum_loads(const fg_assumed_stress *field, const double *amount, double *loads) {
  memset(loads, 0, (size_t)freedoms_of(field) * sizeof *loads);
  for (int m = 0; m < field->count; m++)
    for (int i = 0; i < freedoms_of(field); i++) loads[i] += amount[m] * field->mode[m].loads[i];
}

void fg_assumed_stiffness(const fg_assumed_stress *field, double *matrix) {
  for (int j = 0; j < freedoms_of(field); j++, matrix += freedoms_of(field)) {
    double amount[FG_MOST_MODES] = {0};
    for (int m = 0; m < field->count; m++) amount[m] = field->mode[m].loads[j];
    solve(field, amount);
    sum_loads(field, amount, matrix);
  }
}

void fg_assumed_stress_at(const fg_assumed_stress *field, const fg_sample *sample,
                          const double *moved, const double *heat, double stress[3][3]) {
  double amount[FG_MOST_MODES] = {0};
  find_amounts(field, moved, heat, amount);
  memset(stress, 0, sizeof(double[3][3]));
  for (int m = 0; m < field->count; m++) {
    const double size = amount[m] * variation(field->topology, sample, field->mode[m].axes);
    for (int i = 0; i < 3; i++) fg_add_scaled(stress[i], size, field->mode[m].tensor[i]);
  }
  if (field->is_plane_strain)
    stress[2][2] = field->material->poisson * (stress[0][0] + stress[1][1]) -
                   2 * field->material->shear * swelling(field, sample, heat);
}

void fg_assumed_resist(const fg_assumed_stress *field, const double *moved, const double *heat,
                       double *loads) {
  double amount[FG_MOST_MODES] = {0};
  find_amounts(field, moved, heat, amount);
  sum_loads(field, amount, loads);
}

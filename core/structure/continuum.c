#include "structure/continuum.h"

#include "base/vectors.h"
#include "structure/assumed_stress.h"

#include <string.h>

static const fg_shape *shape_of(const fg_model *model, fg_index e) {
  return fg_model_shape(model, model->structure.elements[e]);
}

/* Returns the determinant, and the rows of the inverse times it. */
static double invert_jacobian(const fg_model *model, fg_index e, const fg_sample *sample,
                              double adjugate[3][3]) {
  double tangent[3][3];
  fg_shape_tangents(shape_of(model, e), sample, model->structure.mesh,
                    fg_structure_nodes(&model->structure, e), tangent);
  if (model->structure.dimension == 2) tangent[0][2] = tangent[1][2] = 0, tangent[2][2] = 1;
  for (int k = 0; k < 3; k++) fg_cross(tangent[(k + 1) % 3], tangent[(k + 2) % 3], adjugate[k]);
  return fg_dot(tangent[0], adjugate[0]);
}

double fg_continuum_jacobian(const fg_model *model, fg_index e, const fg_sample *sample) {
  double adjugate[3][3];
  return invert_jacobian(model, e, sample, adjugate);
}

double fg_continuum_flat(const fg_model *model, fg_index e) {
  const fg_mesh *mesh = model->structure.mesh;
  const fg_index *nodes = fg_structure_nodes(&model->structure, e);
  double size = 0;
  for (int k = 1; k < shape_of(model, e)->nodes; k++)
    size = fmax(size, fg_distance(mesh->xyz[nodes[0]], mesh->xyz[nodes[k]]));
  return 1e-14 * size * size * (model->structure.dimension == 3 ? size : 1);
}

static void take_gradients(const fg_model *model, fg_index e, const fg_sample *sample,
                           fg_gradients *g) {
  double adjugate[3][3];
  const double jacobian = invert_jacobian(model, e, sample, adjugate), inverse = 1 / jacobian;
  g->nodes = shape_of(model, e)->nodes;
  g->volume = sample->weight * fabs(jacobian) * model->material[e].thickness;
  for (int k = 0; k < g->nodes; k++) {
    const double *slope = sample->slope[k];
    for (int i = 0; i < 3; i++)
      g->of[k][i] = inverse * (slope[0] * adjugate[0][i] + slope[1] * adjugate[1][i] +
                               slope[2] * adjugate[2][i]);
  }
}

/* False, with no field, if the element is isoparametric. */
static bool assume_stress(const fg_model *model, fg_index e, fg_assumed_stress *field) {
  if (!model->assumes_stress || !fg_can_assume_stress(&model->structure, e)) return false;
  const fg_rule *rule = &shape_of(model, e)->for_stiffness;
  fg_gradients at_points[FG_MOST_CORNERS];
  for (int q = 0; q < rule->count; q++) take_gradients(model, e, &rule->sample[q], &at_points[q]);
  fg_assume_stress(model, e, at_points, field);
  return true;
}

/* Lamé's first constant, or what stands for it in plane stress. */
static double lame(const fg_model *model, fg_index e) {
  const fg_material *material = &model->material[e];
  const double squeezed = model->structure.kind == FG_PLANE_STRESS ? 1 : 2;
  return 2 * material->shear * material->poisson / (1 - squeezed * material->poisson);
}

/* Integrates the products of the gradients, and then applies Hooke's law to each pair of nodes. */
void fg_continuum_stiffness(const fg_model *model, fg_index e, double *matrix) {
  fg_assumed_stress field;
  if (assume_stress(model, e, &field)) {
    fg_assumed_stiffness(&field, matrix);
    return;
  }
  const fg_rule *rule = &shape_of(model, e)->for_stiffness;
  const int dimension = model->structure.dimension, size = shape_of(model, e)->nodes * dimension;
  memset(matrix, 0, (size_t)size * size * sizeof *matrix);
  for (int q = 0; q < rule->count; q++) {
    fg_gradients g;
    double row[FG_MOST_FREEDOMS];
    take_gradients(model, e, &rule->sample[q], &g);
    for (int i = 0; i < size; i++) row[i] = g.of[i / dimension][i % dimension];
    for (int i = 0; i < size; i++)
      for (int j = 0; j < size; j++) matrix[i * size + j] += row[i] * row[j] * g.volume;
  }
  const double lambda = lame(model, e), mu = model->material[e].shear;
  for (int a = 0; a < size; a += dimension)
    for (int b = 0; b < size; b += dimension) {
      double *block = matrix + a * size + b, product[3][3], trace = 0;
      for (int i = 0; i < dimension; i++) {
        for (int j = 0; j < dimension; j++) product[i][j] = block[i * size + j];
        trace += product[i][i];
      }
      for (int i = 0; i < dimension; i++)
        for (int j = 0; j < dimension; j++)
          block[i * size + j] = lambda * product[i][j] + mu * (product[j][i] + (i == j) * trace);
    }
}

void fg_continuum_mass(const fg_model *model, fg_index e, double *matrix) {
  const fg_shape *shape = shape_of(model, e);
  const int dimension = model->structure.dimension, size = shape->nodes * dimension;
  memset(matrix, 0, (size_t)size * size * sizeof *matrix);
  for (int q = 0; q < shape->for_mass.count; q++) {
    const fg_sample *sample = &shape->for_mass.sample[q];
    const double mass = sample->weight * fabs(fg_continuum_jacobian(model, e, sample)) *
                        model->material[e].thickness * fg_density(&model->material[e]);
    for (int a = 0; a < shape->nodes; a++)
      for (int b = 0; b < shape->nodes; b++)
        for (int i = 0; i < dimension; i++)
          matrix[(a * size + b) * dimension + i * (size + 1)] +=
              sample->value[a] * sample->value[b] * mass;
  }
}

static void hooke(const fg_model *model, fg_index e, const fg_gradients *g, const double *moved,
                  double heat, double stress[3][3]) {
  const fg_material *material = &model->material[e];
  const int dimension = model->structure.dimension;
  const int stressed = model->structure.kind == FG_PLANE_STRESS ? 2 : 3;
  double strain[3][3] = {{0}}; /* not yet symmetric */
  for (int k = 1; k < g->nodes; k++)
    for (int i = 0; i < dimension; i++)
      fg_add_scaled(strain[i], moved[k * dimension + i] - moved[i], g->of[k]);
  for (int i = 0; heat != 0 && i < stressed; i++) strain[i][i] -= material->expansion * heat;
  const double normal = lame(model, e) * (strain[0][0] + strain[1][1] + strain[2][2]);
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 3; j++)
      stress[i][j] =
          material->shear * (strain[i][j] + strain[j][i]) + (i == j && i < stressed ? normal : 0);
}

void fg_continuum_stress(const fg_model *model, fg_index e, const fg_sample *sample,
                         const double *moved, const double *heat, double stress[3][3]) {
  fg_assumed_stress field;
  if (assume_stress(model, e, &field)) {
    fg_assumed_stress_at(&field, sample, moved, heat, stress);
    return;
  }
  fg_gradients g;
  take_gradients(model, e, sample, &g);
  hooke(model, e, &g, moved, heat ? fg_interpolate(sample, g.nodes, heat) : 0, stress);
}

void fg_continuum_resist(const fg_model *model, fg_index e, const double *moved, const double *heat,
                         double *loads) {
  fg_assumed_stress field;
  if (assume_stress(model, e, &field)) {
    fg_assumed_resist(&field, moved, heat, loads);
    return;
  }
  const fg_rule *rule = &shape_of(model, e)->for_stiffness;
  const int dimension = model->structure.dimension, size = shape_of(model, e)->nodes * dimension;
  memset(loads, 0, (size_t)size * sizeof *loads);
  for (int q = 0; q < rule->count; q++) {
    fg_gradients g;
    double stress[3][3];
    take_gradients(model, e, &rule->sample[q], &g);
    hooke(model, e, &g, moved, heat ? fg_interpolate(&rule->sample[q], g.nodes, heat) : 0, stress);
    for (int k = 0; k < g.nodes; k++)
      for (int i = 0; i < dimension; i++)
        loads[k * dimension + i] += g.volume * fg_dot(stress[i], g.of[k]);
  }
}

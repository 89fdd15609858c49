/* F = Tᵀ K⁺ T, for the element's stiffness K and its columns T of A.
 *
 * A thin element twists so easily that the stiffnesses in K are apart by the fourth power of its
 * slenderness, and rounding buries the least. Those of its bars are apart by just the square. So
 * for such an element the bars' stiffness is found from the strains, without K, and inverted. */
#include "analysis/flexibility.h"

#include "analysis/assembly.h"
#include "base/vectors.h"
#include "structure/continuum.h"

#include <math.h>
#include <string.h>

/* K serves while its pivots are less far apart than this, and then loses at most that much of the
 * precision. The other way takes several times as long. */
static const double widest_spread = 1e5;

/* Elimination on the largest diagonal entry stops where only rigid motion is left, which does no
 * work with T. Both `stiffness` and `balance` are spoilt. Returns the least pivot over the first,
 * or 0 if there is another free motion. */
static double condense(int size, int forces, double *stiffness, double *balance,
                       double *flexibility) {
  double first = 0, diagonal = 0;
  memset(flexibility, 0, (size_t)forces * forces * sizeof *flexibility);
  for (int step = 0; step < forces; step++) {
    int pivot = 0;
    for (int i = 1; i < size; i++)
      if (stiffness[i * size + i] > stiffness[pivot * size + pivot]) pivot = i;
    diagonal = stiffness[pivot * size + pivot];
    if (!(diagonal > 0)) return 0;
    if (step == 0) first = diagonal;
    const double inverse = 1 / diagonal;
    double row[FG_MOST_FREEDOMS], load[FG_MOST_FREEDOMS];
    memcpy(row, stiffness + pivot * size, (size_t)size * sizeof *row);
    for (int f = 0; f < forces; f++) load[f] = balance[f * size + pivot];
    for (int i = 0; i < size; i++)
      for (int j = 0; j < size; j++) stiffness[i * size + j] -= row[i] * row[j] * inverse;
    stiffness[pivot * size + pivot] = 0;
    for (int f = 0; f < forces; f++) {
      for (int j = 0; j < size; j++) balance[f * size + j] -= load[f] * inverse * row[j];
      for (int g = 0; g < forces; g++) flexibility[f * forces + g] += load[f] * load[g] * inverse;
    }
  }
  return diagonal / first;
}

/* Turns the columns of T into the displacements that stretch each bar by 1 and no other, with no
 * rigid motion: T (Tᵀ T)⁻¹. Gram and Schmidt's process is run twice over, and then undone. `upper`
 * is workspace. */
static void find_unit_stretches(int size, int forces, double *columns, double *upper) {
  memset(upper, 0, (size_t)forces * forces * sizeof *upper);
  for (int f = 0; f < forces; f++) {
    double *column = columns + f * size;
    for (int k = 0; k < 2 * f; k++) {
      const double *earlier = columns + k % f * size,
                   along = fg_inner_product(earlier, column, size);
      upper[f * forces + k % f] += along;
      for (int i = 0; i < size; i++) column[i] -= along * earlier[i];
    }
    upper[f * forces + f] = sqrt(fg_inner_product(column, column, size));
    for (int i = 0; i < size; i++) column[i] /= upper[f * forces + f];
  }
  for (int f = forces - 1; f >= 0; f--) {
    double *column = columns + f * size;
    for (int g = f + 1; g < forces; g++)
      for (int i = 0; i < size; i++) column[i] -= upper[g * forces + f] * columns[g * size + i];
    for (int i = 0; i < size; i++) column[i] /= upper[f * forces + f];
  }
}

/* The work that the stress of each motion does on the strain of each other. */
static void integrate_energy(const fg_model *model, fg_index e, int size, int count,
                             const double *motions, double *energy) {
  const fg_rule *rule = &fg_model_shape(model, model->structure.elements[e])->for_stiffness;
  const fg_material *material = &model->material[e];
  const double lateral = material->poisson / (1 + material->poisson);
  memset(energy, 0, (size_t)count * count * sizeof *energy);
  for (const fg_sample *at = rule->sample; at < rule->sample + rule->count; at++) {
    const double volume =
        at->weight * fabs(fg_continuum_jacobian(model, e, at)) * material->thickness;
    double stress[FG_MOST_FREEDOMS][3][3];
    for (int f = 0; f < count; f++) {
      fg_continuum_stress(model, e, at, motions + f * size, NULL, stress[f]);
      const double trace = stress[f][0][0] + stress[f][1][1] + stress[f][2][2];
      double strain[3][3];
      for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
          strain[i][j] = (stress[f][i][j] - (i == j) * lateral * trace) / (2 * material->shear);
      for (int g = 0; g <= f; g++) {
        for (int i = 0; i < 3; i++)
          energy[f * count + g] += volume * fg_dot(strain[i], stress[g][i]);
        energy[g * count + f] = energy[f * count + g];
      }
    }
  }
}

bool fg_element_flexibility(const fg_model *model, const fg_statics *statics, fg_index e,
                            double *work, double *flexibility) {
  const fg_structure *structure = &model->structure;
  const int forces = statics->first_force[e + 1] - statics->first_force[e];
  const int size = fg_element_size(structure->mesh, structure->elements[e]) * structure->freedoms;
  double *stiffness = work, *columns = work + size * size, *identity = columns + size * size;
  fg_element_stiffness(model, e, stiffness);
  fg_element_balance(model, statics, e, size, columns);
  if (condense(size, forces, stiffness, columns, flexibility) * widest_spread > 1) return true;

  fg_element_balance(model, statics, e, size, columns);
  find_unit_stretches(size, forces, columns, stiffness);
  integrate_energy(model, e, size, forces, columns, stiffness);
  for (int k = 0; k < forces * forces; k++) identity[k] = k % (forces + 1) == 0;
  return condense(forces, forces, stiffness, identity, flexibility) > 0;
}

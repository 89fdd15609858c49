/* B1 G⁻¹ B1ᵀ F = I - F⁻¹ Aᵀ K⁻¹ A, so an element with n forces and the stiffness k has the share
 * n - trace(k K⁻¹). That needs K⁻¹ only where K has entries. */
#include "analysis/redundancy.h"

#include "analysis/assembly.h"
#include "sparse/inverse.h"
#include "structure/members.h"

#include <math.h>

static double inverse_at(const fg_model *model, const fg_inverse *inverse, fg_index a, fg_index b) {
  const fg_index row = model->structure.equation[a], column = model->structure.equation[b];
  return row == FG_NONE || column == FG_NONE ? 0 : fg_inverse_entry(inverse, row, column);
}

/* `stiffness` has room for the element's. A share that is lost in the sum's rounding is 0. */
static double share_of(const fg_model *model, const fg_inverse *inverse, fg_index e,
                       double *stiffness) {
  const double rounding = 1e-14, least = 1e-9;
  const fg_structure *structure = &model->structure;
  fg_index places[FG_MOST_FREEDOMS];
  const int size = fg_model_places(model, e, places);
  double share = fg_structure_is_skeletal(structure) ? fg_member_forces(structure)
                                                     : size - fg_body_freedoms(structure);
  double terms = 0;
  for (int i = 1; i < size; i++) { /* a collapsed element lists a node twice */
    int first = 0;
    while (places[first] != places[i]) first++;
    share -= first < i;
  }
  fg_element_stiffness(model, e, stiffness);
  for (int i = 0; i < size; i++) fg_project_on_guides(model, e, stiffness + i * size, 1);
  for (int i = 0; i < size; i++) fg_project_on_guides(model, e, stiffness + i, size);
  for (int i = 0; i < size; i++)
    for (int j = 0; j <= i; j++) {
      const double term = (1 + (j < i)) * stiffness[i * size + j] *
                          inverse_at(model, inverse, places[i], places[j]);
      share -= term, terms += fabs(term);
    }
  return share > fmax(least, rounding * terms) ? share : 0;
}

static double share_of_spring(const fg_model *model, const fg_inverse *inverse,
                              const fg_restraint *spring) {
  const int freedoms = model->structure.freedoms;
  const fg_index first = spring->node * freedoms;
  fg_index places[FG_MOST_FREEDOMS];
  double along[FG_MOST_FREEDOMS] = {0}, share = 1;
  int at = 0;
  fg_model_places(model, model->host[spring->node], places);
  while (places[at] != first) at += freedoms;
  for (int d = 0; d < freedoms; d++) along[at + d] = spring->along[d];
  fg_project_on_guides(model, model->host[spring->node], along, 1);
  for (int i = 0; i < freedoms; i++)
    for (int j = 0; j < freedoms; j++)
      share -= along[at + i] * along[at + j] / spring->flexibility *
               inverse_at(model, inverse, first + i, first + j);
  return share;
}

fg_status fg_find_redundancy(const fg_model *model, double *shares, double *total,
                             fg_context *context) {
  fg_status status = FG_OK;
  const fg_structure *structure = &model->structure;
  fg_sparse stiffness = {0};
  fg_inverse inverse = {0};
  FG_TRY(fg_assemble(model, fg_model_stiffness, &stiffness, context));
  FG_TRY(fg_invert_on_pattern(&stiffness, &inverse, context));
  double *local = fg_take(&inverse.pool, model->widest * model->widest, sizeof *local);
  FG_TRY(fg_pool_check(&inverse.pool, context));
  *total = 0;
  for (fg_index e = 0; e < structure->element_count; e++)
    *total += shares[e] = share_of(model, &inverse, e, local);
  for (fg_index k = 0; k < structure->link_count; k++)
    if (structure->links[k].flexibility > 0)
      *total += share_of_spring(model, &inverse, &structure->links[k]);
done:
  fg_pool_free(&inverse.pool);
  fg_sparse_free(&stiffness);
  return status;
}

#include "structure/model.h"

#include "structure/beam.h"
#include "structure/continuum.h"

#include <math.h>

fg_status fg_model_prepare(fg_model *model, fg_index element, fg_context *context) {
  const fg_mesh *mesh = model->structure.mesh;
  const fg_mesh_block *kind = fg_element_block(mesh, element);
  fg_shape *shape = &model->shape[mesh->element_block[element]];
  if (shape->nodes > 0) return FG_OK;
  for (fg_index b = 0; b < mesh->block_count; b++) {
    const fg_mesh_block *other = &mesh->blocks[b];
    if (model->shape[b].nodes == kind->nodes_each && other->family == kind->family &&
        other->order == kind->order) {
      *shape = model->shape[b];
      return FG_OK;
    }
  }
  return fg_shape_create(mesh, element, &model->pool, shape, context);
}

static double least_jacobian(const fg_model *model, fg_index e, const fg_rule *rule, double sign) {
  double least = INFINITY;
  for (int q = 0; q < rule->count; q++)
    least = fmin(least, sign * fg_continuum_jacobian(model, e, &rule->sample[q]));
  return least;
}

/* A plane surface may face either way, so its elements are held to the way of most of its area. */
static fg_status check_jacobians(fg_model *model, fg_context *context) {
  const fg_structure *structure = &model->structure;
  const fg_mesh *mesh = structure->mesh;
  double *facing = fg_take_zeroed(&model->pool, mesh->block_count, sizeof *facing);
  if (!facing) return fg_no_memory(context);
  for (fg_index e = 0; structure->dimension == 2 && e < structure->element_count; e++)
    facing[mesh->element_block[structure->elements[e]]] += fg_continuum_jacobian(
        model, e, fg_model_shape(model, structure->elements[e])->for_stiffness.sample);
  for (fg_index e = 0; e < structure->element_count; e++) {
    const fg_index element = structure->elements[e];
    const fg_shape *shape = fg_model_shape(model, element);
    const double sign = facing[mesh->element_block[element]] < 0 ? -1 : 1;
    const double least = least_jacobian(model, e, &shape->for_stiffness, sign);
    const double zero = fg_continuum_flat(model, e);
    if (!(least > zero))
      return fg_fail(context, FG_BAD_INPUT,
                     "element " FG_TAG " is %s: its Jacobian falls to %g; mend the order of its "
                     "nodes, or optimise or remake the mesh",
                     mesh->element_tag[element], least < -zero ? "inverted" : "degenerate", least);
    if (model->folded == FG_NONE && shape->for_stiffness.count > 1 &&
        least_jacobian(model, e, &shape->at_nodes, sign) < -zero)
      model->folded = element;
  }
  return FG_OK;
}

fg_status fg_model_create(const fg_mesh *mesh, const char *kind, const char *groups,
                          const char *supports, const char *materials, fg_model *model,
                          fg_context *context) {
  fg_status status = FG_OK;
  *model = (fg_model){.folded = FG_NONE};
  const fg_structure *structure = &model->structure;
  FG_TRY(fg_structure_create(mesh, kind, groups, supports, &model->structure, context));
  model->places = mesh->node_count * structure->freedoms;
  for (fg_index place = 0; place < model->places; place++)
    structure->settlement[place] *= fg_model_scale(model, place % structure->freedoms);
  model->material = fg_take(&model->pool, structure->element_count, sizeof *model->material);
  model->shape = fg_take_zeroed(&model->pool, mesh->block_count, sizeof *model->shape);
  FG_TRY(fg_pool_check(&model->pool, context));
  FG_TRY(fg_read_materials(structure, materials, model->material, context));
  for (fg_index e = 0; e < structure->element_count; e++) {
    const fg_index element = structure->elements[e];
    FG_TRY(fg_model_prepare(model, element, context));
    model->widest = FG_MAX(model->widest, fg_element_size(mesh, element) * structure->freedoms);
  }
  status = fg_structure_is_skeletal(structure) ? fg_check_members(structure, context)
                                               : check_jacobians(model, context);
done:
  return status;
}

void fg_model_free(fg_model *model) {
  fg_structure_free(&model->structure);
  fg_pool_free(&model->pool);
}

int fg_model_places(const fg_model *model, fg_index e, fg_index *places) {
  const fg_structure *structure = &model->structure;
  const fg_index *nodes = fg_structure_nodes(structure, e);
  int count = 0;
  for (int k = 0; k < fg_element_size(structure->mesh, structure->elements[e]); k++)
    for (int d = 0; d < structure->freedoms; d++)
      places[count++] = nodes[k] * structure->freedoms + d;
  return count;
}

void fg_model_pack(const fg_model *model, const double *by_place, double *by_equation) {
  const fg_index *equation = model->structure.equation;
  for (fg_index place = 0; place < model->places; place++)
    if (equation[place] != FG_NONE) by_equation[equation[place]] = by_place[place];
}

void fg_model_unpack(const fg_model *model, const double *by_equation, double *by_place) {
  const fg_index *equation = model->structure.equation;
  for (fg_index place = 0; place < model->places; place++)
    by_place[place] = equation[place] == FG_NONE ? 0 : by_equation[equation[place]];
}

void fg_model_stiffness(const fg_model *model, fg_index e, double *matrix) {
  const bool skeletal = fg_structure_is_skeletal(&model->structure);
  (skeletal ? fg_beam_stiffness : fg_continuum_stiffness)(model, e, matrix);
}

void fg_model_mass(const fg_model *model, fg_index e, double *matrix) {
  const bool skeletal = fg_structure_is_skeletal(&model->structure);
  (skeletal ? fg_beam_mass : fg_continuum_mass)(model, e, matrix);
}

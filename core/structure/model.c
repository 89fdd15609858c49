#include "structure/model.h"

#include "structure/beam.h"
#include "structure/continuum.h"
#include "structure/groups.h"
#include "structure/releases.h"
#include "structure/supports.h"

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

static fg_status read_masses(fg_model *model, const fg_texts *texts, fg_context *context) {
  enum { WORDS = 4 };
  const fg_structure *structure = &model->structure;
  double *given;
  const fg_status status = fg_read_lumped(structure, texts, FG_MASSES, "m|jx|jy|jz", WORDS,
                                          &model->pool, &given, context);
  if (status != FG_OK || !given) return status;
  model->mass = fg_take_zeroed(&model->pool, model->places, sizeof *model->mass);
  if (!model->mass) return fg_no_memory(context);
  for (fg_index place = 0; place < fg_node_places(structure); place++) {
    const int d = place % structure->freedoms,
              word = FG_MAX((int)structure->direction[d] - FG_Z, 0);
    const double *at_node = given + (fg_offset)(place / structure->freedoms) * WORDS;
    const double scale = fg_model_scale(model, d);
    if (structure->kind != FG_FRAME && at_node[1] + at_node[2] + at_node[3] > 0)
      return fg_fail(context, FG_BAD_INPUT,
                     "masses: only the joints of a frame turn; leave out jx, jy and jz");
    model->mass[place] = at_node[word] / (scale * scale);
  }
  return FG_OK;
}

/* Where flexibilities are far apart, cycles that avoid the soft members keep G well conditioned
 * (Kaveh 3.4). Below `far_apart`, the shortest cycles lose few digits and are found sooner. */
static fg_status weigh_members(fg_model *model, fg_context *context) {
  const double far_apart = 1e4, least_share = 1e-12; /* lighter weights are lost in sums */
  fg_structure *frame = &model->structure;
  double *weight = fg_take(&frame->pool, frame->element_count, sizeof *weight);
  if (!weight) return fg_no_memory(context);
  double least = INFINITY, most = 0;
  for (fg_index e = 0; e < frame->element_count; e++) {
    double law[FG_DIRECTIONS * FG_DIRECTIONS];
    fg_beam_law(model, e, true, law);
    weight[e] = 0;
    for (int k = 0; k < frame->freedoms; k++) weight[e] += law[k * frame->freedoms + k];
    least = fmin(least, weight[e]), most = fmax(most, weight[e]);
  }
  for (fg_index e = 0; e < frame->element_count; e++)
    weight[e] = fmax(weight[e] / most, least_share);
  if (most > far_apart * least) frame->flexibility = weight;
  return FG_OK;
}

fg_status fg_model_create(const fg_mesh *mesh, const fg_texts *texts, fg_model *model,
                          fg_context *context) {
  fg_status status = FG_OK;
  *model = (fg_model){.folded = FG_NONE};
  fg_structure *structure = &model->structure;
  FG_TRY(fg_structure_read(mesh, texts, structure, context));
  for (fg_index place = 0; place < structure->places; place++)
    structure->settlement[place] *= fg_model_scale(model, place % structure->freedoms);
  model->material = fg_take(&model->pool, structure->element_count, sizeof *model->material);
  model->shape = fg_take_zeroed(&model->pool, mesh->block_count, sizeof *model->shape);
  model->host = fg_take(&model->pool, mesh->node_count, sizeof *model->host);
  FG_TRY(fg_pool_check(&model->pool, context));
  if (fg_structure_is_skeletal(structure)) FG_TRY(fg_check_members(structure, context));
  FG_TRY(fg_read_materials(structure, texts, false, model->material, context));
  FG_TRY(fg_fit_sections(structure, model->material, context));
  FG_TRY(fg_structure_finish(structure, context));
  model->places = structure->places;
  for (fg_index e = 0; e < structure->element_count; e++) {
    const fg_index element = structure->elements[e];
    FG_TRY(fg_model_prepare(model, element, context));
    FG_EACH_ROW(node, &mesh->element_nodes, element) model->host[*node] = e;
    model->widest = FG_MAX(model->widest, fg_element_size(mesh, element) * structure->freedoms +
                                              fg_hinges_of(structure, e));
  }
  FG_TRY(read_masses(model, texts, context));
  if (structure->kind == FG_FRAME) FG_TRY(weigh_members(model, context));
  if (!fg_structure_is_skeletal(structure)) FG_TRY(check_jacobians(model, context));
done:
  return status;
}

void fg_model_free(fg_model *model) {
  fg_structure_free(&model->structure);
  fg_pool_free(&model->pool);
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

void fg_element_stiffness(const fg_model *model, fg_index e, double *matrix) {
  const bool skeletal = fg_structure_is_skeletal(&model->structure);
  (skeletal ? fg_beam_stiffness : fg_continuum_stiffness)(model, e, matrix);
}

static int count_nodes(const fg_model *model, fg_index e) {
  return fg_element_size(model->structure.mesh, model->structure.elements[e]);
}

void fg_project_on_guides(const fg_model *model, fg_index e, double *vector, int stride) {
  const fg_structure *structure = &model->structure;
  for (int k = 0; k < count_nodes(model, e); k++, vector += structure->freedoms * stride)
    FG_EACH_LINK(link, structure, fg_structure_nodes(structure, e)[k]) {
      double share = 0;
      if (link->flexibility > 0) continue;
      for (int d = 0; d < structure->freedoms; d++) share += link->along[d] * vector[d * stride];
      for (int d = 0; d < structure->freedoms; d++) vector[d * stride] -= share * link->along[d];
    }
}

/* Whether the element's node `k` is hosted there, and not listed before, as in a collapsed one. */
static bool hosts(const fg_model *model, fg_index e, int k) {
  const fg_index *nodes = fg_structure_nodes(&model->structure, e);
  int first = 0;
  while (nodes[first] != nodes[k]) first++;
  return first == k && model->host[nodes[k]] == e;
}

/* Adds the element's springs; or, if `for_guides` is not 0, that stiffness along each guide. */
static void add_links(const fg_model *model, fg_index e, int size, double for_guides,
                      double *matrix) {
  const fg_structure *structure = &model->structure;
  const int freedoms = structure->freedoms;
  for (int k = 0; k < count_nodes(model, e); k++)
    FG_EACH_LINK(link, structure, fg_structure_nodes(structure, e)[k]) {
      if ((link->flexibility == 0) != (for_guides > 0) || !hosts(model, e, k)) continue;
      const double stiffness = for_guides > 0 ? for_guides : 1 / link->flexibility;
      for (int i = 0; i < freedoms; i++)
        for (int j = 0; j < freedoms; j++)
          matrix[k * freedoms * (size + 1) + i * size + j] +=
              stiffness * link->along[i] * link->along[j];
    }
}

void fg_model_stiffness(const fg_model *model, fg_index e, double *matrix) {
  const fg_structure *structure = &model->structure;
  fg_element_stiffness(model, e, matrix);
  if (structure->link_count == 0) return;
  const int size = count_nodes(model, e) * structure->freedoms + fg_hinges_of(structure, e);
  double largest = 0;
  for (int i = 0; i < size; i++) largest = fmax(largest, matrix[i * size + i]);
  add_links(model, e, size, 0, matrix);
  for (int i = 0; i < size; i++) fg_project_on_guides(model, e, matrix + i * size, 1);
  for (int i = 0; i < size; i++) fg_project_on_guides(model, e, matrix + i, size);
  if (largest > 0) add_links(model, e, size, largest, matrix);
}

void fg_model_mass(const fg_model *model, fg_index e, double *matrix) {
  const fg_structure *structure = &model->structure;
  (fg_structure_is_skeletal(structure) ? fg_beam_mass : fg_continuum_mass)(model, e, matrix);
  if (!model->mass) return;
  fg_index places[FG_MOST_FREEDOMS];
  const int size = fg_model_places(model, e, places);
  for (int i = 0; i < count_nodes(model, e) * structure->freedoms; i++)
    if (hosts(model, e, i / structure->freedoms)) matrix[i * size + i] += model->mass[places[i]];
}

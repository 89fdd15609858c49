#include "analysis/tractions.h"

#include "base/vectors.h"
#include "structure/groups.h"

#include <lapacke.h>

/* An integration point of one of the mesh's elements. */
typedef struct point {
  double measure, position[3], normal[3];
} point;

static point take_point(const fg_model *model, fg_index element, int q) {
  const fg_mesh *mesh = model->structure.mesh;
  const fg_shape *shape = fg_model_shape(model, element);
  const fg_sample *sample = &shape->for_mass.sample[q];
  const fg_index *nodes = fg_element_nodes(mesh, element);
  point at = {0};
  at.measure = fg_sample_measure(shape, sample, mesh, element, at.normal);
  for (int k = 0; k < shape->nodes; k++)
    fg_add_scaled(at.position, sample->value[k], mesh->xyz[nodes[k]]);
  return at;
}

static int count_points(const fg_model *model, fg_index element) {
  return fg_model_shape(model, element)->for_mass.count;
}

void fg_apply_traction(const fg_loading *l, fg_index element, const fg_traction *t) {
  const fg_structure *structure = &l->model->structure;
  const fg_index member =
      fg_structure_is_skeletal(structure) ? fg_structure_position(structure, element) : FG_NONE;
  for (int d = 0; member != FG_NONE && d < structure->freedoms; d++)
    l->loads->within[member].spread[structure->direction[d]] += t->uniform[structure->direction[d]];
  const fg_shape *shape = fg_model_shape(l->model, element);
  const fg_index *nodes = fg_element_nodes(structure->mesh, element);
  for (int q = 0; q < shape->for_mass.count; q++) {
    const point at = take_point(l->model, element, q);
    double arm[3], varying[FG_DIRECTIONS] = {0};
    fg_subtract(at.position, t->centre, arm);
    fg_cross(t->turning, arm, varying);
    fg_add_scaled(varying, t->normal, at.normal);
    for (int d = 0; d < structure->freedoms; d++) {
      const fg_direction direction = structure->direction[d];
      const double uniform = member == FG_NONE ? t->uniform[direction] : 0;
      const double load = (uniform + varying[direction]) * at.measure / fg_model_scale(l->model, d);
      for (int k = 0; k < shape->nodes; k++)
        l->loads->nodal[nodes[k] * structure->freedoms + d] +=
            load * shape->for_mass.sample[q].value[k];
    }
  }
}

/* Nodes that cannot turn take a moment as a traction that grows with the distance from its axis. */
static fg_status find_turning(const fg_loading *l, fg_traction *t) {
  double inertia[3][3] = {{0}}, principal[3], work[9];
  for (fg_index k = 0; k < l->clause->element_count; k++)
    for (int q = 0; q < count_points(l->model, l->clause->elements[k]); q++) {
      const point at = take_point(l->model, l->clause->elements[k], q);
      double arm[3];
      fg_subtract(at.position, t->centre, arm);
      for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
          inertia[i][j] += at.measure * ((i == j) * fg_dot(arm, arm) - arm[i] * arm[j]);
    }
  LAPACKE_dsyev_work(LAPACK_COL_MAJOR, 'V', 'U', 3, inertia[0], 3, principal, work, 9);
  for (int k = 0; k < 3; k++) {
    const double moment = fg_dot(inertia[k], l->value + FG_RX);
    if (fabs(moment) <= 1e-12 * fg_norm(l->value + FG_RX)) continue;
    if (!(principal[k] > 1e-12 * principal[2]))
      return fg_refuse(l->clause, l->context, FG_BAD_INPUT,
                       "the group lies on the moment's axis, and only the joints of a frame "
                       "can turn; apply the moment to a wider group");
    fg_add_scaled(t->turning, moment / principal[k], inertia[k]);
  }
  return FG_OK;
}

fg_status fg_spread_totals(const fg_loading *l) {
  fg_traction t = {0};
  double measure = 0;
  for (fg_index k = 0; k < l->clause->element_count; k++)
    for (int q = 0; q < count_points(l->model, l->clause->elements[k]); q++) {
      const point at = take_point(l->model, l->clause->elements[k], q);
      measure += at.measure;
      for (int axis = 0; measure > 0 && axis < 3; axis++)
        t.centre[axis] += (at.position[axis] - t.centre[axis]) * (at.measure / measure);
    }
  if (!(measure > 0))
    return fg_refuse(l->clause, l->context, FG_BAD_INPUT,
                     "the group has no extent to spread a load over");
  for (int d = 0; d < FG_DIRECTIONS; d++) t.uniform[d] = l->value[d] / measure;
  if (l->model->structure.kind != FG_FRAME && fg_loading_has(l, FG_RX, FG_DIRECTIONS)) {
    const fg_status status = find_turning(l, &t);
    if (status != FG_OK) return status;
  }
  for (fg_index k = 0; k < l->clause->element_count; k++)
    fg_apply_traction(l, l->clause->elements[k], &t);
  return FG_OK;
}

/* The one element of the structure that holds every corner of `facet`, or FG_NONE. */
static fg_index find_host(const fg_mesh *mesh, const fg_sparse *elements_at, fg_index facet) {
  const fg_index *nodes = fg_element_nodes(mesh, facet);
  const int corners = fg_element_topology(mesh, facet)->corners;
  fg_index host = FG_NONE, hosts = 0;
  for (fg_offset k = elements_at->start[nodes[0]]; k < elements_at->start[nodes[0] + 1]; k++) {
    int held = 1;
    for (int c = 1; c < corners && held == c; c++)
      for (fg_offset j = elements_at->start[nodes[c]]; j < elements_at->start[nodes[c] + 1]; j++)
        if (elements_at->index[j] == elements_at->index[k]) held = c + 1;
    if (held == corners && host != elements_at->index[k]) host = elements_at->index[k], hosts++;
  }
  return hosts == 1 ? host : FG_NONE;
}

fg_status fg_apply_pressure(const fg_loading *l) {
  fg_status status = FG_OK;
  const fg_structure *structure = &l->model->structure;
  const fg_mesh *mesh = structure->mesh;
  fg_sparse nodes = {0}, elements_at = {0};
  FG_TRY(
      fg_mesh_incidence(mesh, structure->element_count, structure->elements, &nodes, l->context));
  FG_TRY(fg_sparse_transpose(&nodes, &elements_at, l->context));
  for (fg_index k = 0; k < l->clause->element_count; k++) {
    const fg_index facet = l->clause->elements[k], host = find_host(mesh, &elements_at, facet);
    if (host == FG_NONE || fg_element_block(mesh, facet)->dimension != structure->dimension - 1)
      FG_TRY(fg_refuse(l->clause, l->context, FG_BAD_INPUT,
                       "pressure acts on boundary %s, and element " FG_TAG " is not on one",
                       structure->dimension == 3 ? "surfaces" : "curves",
                       mesh->element_tag[facet]));
    double inside[3], outside[3], inwards[3], facing = 0;
    fg_element_centre(mesh, structure->elements[host], inside);
    fg_element_centre(mesh, facet, outside);
    fg_subtract(inside, outside, inwards);
    for (int q = 0; q < count_points(l->model, facet); q++) {
      const point at = take_point(l->model, facet, q);
      facing += at.measure * fg_dot(at.normal, inwards);
    }
    const double thickness = l->model->material[host].thickness;
    fg_apply_traction(
        l, facet, &(fg_traction){.normal = l->value[FG_PRESSURE] * copysign(thickness, facing)});
  }
done:
  fg_sparse_free(&nodes);
  fg_sparse_free(&elements_at);
  return status;
}

#include "analysis/loads.h"

#include "base/vectors.h"
#include "structure/beam.h"
#include "structure/continuum.h"

#include <lapacke.h>

/* The first six are the directions. */
#define LOAD_WORDS "fx|fy|fz|mx|my|mz|gx|gy|gz|dT|dTdy|dTdz|misfit|pressure"
enum { GRAVITY = FG_DIRECTIONS, HEAT = GRAVITY + 3, MISFIT = HEAT + 3, PRESSURE, WORDS };

/* One clause at work. */
typedef struct loading {
  fg_model *model;
  fg_loads *loads;
  const fg_clause *clause;
  double value[WORDS];
  fg_context *context;
} loading;

/* A load for each unit of length, area or volume: uniform + turning × (x - centre), and `normal`
 * times the element's normal. */
typedef struct traction {
  double uniform[FG_DIRECTIONS], turning[3], centre[3], normal;
} traction;

/* An integration point of one of the mesh's elements. */
typedef struct point {
  double measure, position[3], normal[3];
} point;

#define refuse(l, format, ...)                                                                 \
  fg_fail((l)->context, FG_BAD_INPUT, "loads of \"%.*s\": " format, (l)->clause->group.length, \
          (l)->clause->group.first, __VA_ARGS__)

static bool has_any(const loading *l, int first, int end) {
  while (first < end && l->value[first] == 0) first++;
  return first < end;
}

static point take_point(const fg_model *model, fg_index element, int q) {
  const fg_mesh *mesh = model->structure.mesh;
  const fg_shape *shape = fg_model_shape(model, element);
  const fg_sample *sample = &shape->for_mass.sample[q];
  const fg_index *nodes = fg_element_nodes(mesh, element);
  point at = {.measure = sample->weight};
  double tangent[3][3];
  fg_shape_tangents(shape, sample, mesh, nodes, tangent);
  fg_cross(tangent[0], shape->dimension == 1 ? (const double[]){0, 0, 1} : tangent[1], at.normal);
  const double measures[] = {1, fg_norm(tangent[0]), fg_norm(at.normal),
                             fabs(fg_dot(at.normal, tangent[2]))};
  at.measure *= measures[shape->dimension];
  fg_normalise(at.normal);
  for (int k = 0; k < shape->nodes; k++)
    fg_add_scaled(at.position, sample->value[k], mesh->xyz[nodes[k]]);
  return at;
}

static int count_points(const fg_model *model, fg_index element) {
  return fg_model_shape(model, element)->for_mass.count;
}

/* A member keeps the uniform part for itself, since that strains it between its ends. */
static void apply_traction(const loading *l, fg_index element, const traction *t) {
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
static fg_status find_turning(const loading *l, traction *t) {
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
      return refuse(l, "%s",
                    "the group lies on the moment's axis, and only the joints of a frame "
                    "can turn; apply the moment to a wider group");
    fg_add_scaled(t->turning, moment / principal[k], inertia[k]);
  }
  return FG_OK;
}

static fg_status spread_totals(const loading *l) {
  traction t = {0};
  double measure = 0;
  for (fg_index k = 0; k < l->clause->element_count; k++)
    for (int q = 0; q < count_points(l->model, l->clause->elements[k]); q++) {
      const point at = take_point(l->model, l->clause->elements[k], q);
      measure += at.measure;
      for (int axis = 0; measure > 0 && axis < 3; axis++)
        t.centre[axis] += (at.position[axis] - t.centre[axis]) * (at.measure / measure);
    }
  if (!(measure > 0)) return refuse(l, "%s", "the group has no extent to spread a load over");
  for (int d = 0; d < FG_DIRECTIONS; d++) t.uniform[d] = l->value[d] / measure;
  if (l->model->structure.kind != FG_FRAME && has_any(l, FG_RX, FG_DIRECTIONS)) {
    const fg_status status = find_turning(l, &t);
    if (status != FG_OK) return status;
  }
  for (fg_index k = 0; k < l->clause->element_count; k++)
    apply_traction(l, l->clause->elements[k], &t);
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

/* Pressure pushes into the structure, whichever way the facet faces. */
static fg_status apply_pressure(const loading *l) {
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
      FG_TRY(refuse(l, "pressure acts on boundary %s, and element " FG_TAG " is not on one",
                    structure->dimension == 3 ? "surfaces" : "curves", mesh->element_tag[facet]));
    double inside[3], outside[3], inwards[3], facing = 0;
    fg_element_centre(mesh, structure->elements[host], inside);
    fg_element_centre(mesh, facet, outside);
    fg_subtract(inside, outside, inwards);
    for (int q = 0; q < count_points(l->model, facet); q++) {
      const point at = take_point(l->model, facet, q);
      facing += at.measure * fg_dot(at.normal, inwards);
    }
    const double thickness = l->model->material[host].thickness;
    apply_traction(l, facet,
                   &(traction){.normal = l->value[PRESSURE] * copysign(thickness, facing)});
  }
done:
  fg_sparse_free(&nodes);
  fg_sparse_free(&elements_at);
  return status;
}

/* Weight, heat and misfit, which act within the structure's elements. */
static fg_status load_within(const loading *l) {
  fg_status status = FG_OK;
  const fg_structure *structure = &l->model->structure;
  for (fg_index k = 0; k < l->clause->element_count; k++) {
    const fg_index element = l->clause->elements[k], e = fg_structure_position(structure, element);
    if (e == FG_NONE)
      FG_TRY(refuse(l,
                    "weight, heat and misfit act within the structure, and element " FG_TAG
                    " is no part of it",
                    structure->mesh->element_tag[element]));
    const fg_material *material = &l->model->material[e];
    if (has_any(l, HEAT, MISFIT))
      FG_TRY(fg_require_property(structure, e, material->expansion, "alpha", "heat", l->context));
    fg_add_scaled(l->loads->within[e].heat, 1, l->value + HEAT);
    l->loads->within[e].misfit += l->value[MISFIT];
    if (!has_any(l, GRAVITY, HEAT)) continue;
    FG_TRY(fg_require_property(structure, e, material->density, "rho", "weight", l->context));
    traction weight = {0};
    const double section =
        fg_structure_is_skeletal(structure) ? material->area : material->thickness;
    fg_add_scaled(weight.uniform, material->density * section, l->value + GRAVITY);
    apply_traction(l, element, &weight);
  }
done:
  return status;
}

/* Why a load cannot act on this structure, or NULL if it can. */
static const char *objection(const fg_structure *structure, int word) {
  const bool skeletal = fg_structure_is_skeletal(structure);
  if ((word == HEAT + FG_Y || word == HEAT + FG_Z) && structure->kind != FG_FRAME)
    return "only the members of a frame take a gradient of temperature";
  if (word == MISFIT && !skeletal) return "only members can be too long";
  if (word == PRESSURE && skeletal) return "members have no surface; give the total force";
  const bool out_of_plane = word == FG_Z || word == FG_RX || word == FG_RY ||
                            word == GRAVITY + FG_Z || word == HEAT + FG_Z;
  if (out_of_plane && structure->dimension == 2)
    return "with one z throughout it is plane, and takes loads in the xy plane alone";
  return NULL;
}

/* Keeps the clause's elements of the highest dimension, and checks that they can take a load. */
static fg_status choose_elements(const loading *l, fg_clause *clause) {
  fg_status status = FG_OK;
  const fg_structure *structure = &l->model->structure;
  const fg_mesh *mesh = structure->mesh;
  if (clause->is_everything) {
    clause->element_count = structure->element_count;
    clause->elements = structure->elements;
    return FG_OK;
  }
  int top = 0;
  fg_index kept = 0;
  for (fg_index k = 0; k < clause->element_count; k++) {
    const int dimension = fg_element_block(mesh, clause->elements[k])->dimension;
    if (dimension > top) top = dimension, kept = 0;
    if (dimension == top) clause->elements[kept++] = clause->elements[k];
  }
  clause->element_count = kept;
  for (fg_index k = 0; k < kept; k++) {
    const fg_index element = clause->elements[k], *nodes = fg_element_nodes(mesh, element);
    for (int n = 0; n < fg_element_size(mesh, element); n++)
      if (!structure->has_node[nodes[n]])
        FG_TRY(refuse(l, "node " FG_TAG " is not in the structure; embed the group in its mesh",
                      mesh->node_tag[nodes[n]]));
    FG_TRY(fg_model_prepare(l->model, element, l->context));
  }
done:
  return status;
}

static fg_status apply_clause(loading *l, fg_clause *clause) {
  fg_status status = FG_OK;
  const fg_structure *structure = &l->model->structure;
  FG_TRY(fg_require_values(clause, LOAD_WORDS, "loads", l->context));
  for (const fg_term *term = clause->terms; term < clause->terms + clause->term_count; term++) {
    const fg_span word = fg_choice_name(LOAD_WORDS, term->word);
    const fg_span name = fg_structure_name(structure);
    const char *reason = term->value != 0 ? objection(structure, term->word) : NULL;
    if (reason)
      FG_TRY(refuse(l, "%.*s does not act on this %.*s structure: %s", word.length, word.first,
                    name.length, name.first, reason));
    l->value[term->word] += term->value;
  }
  FG_TRY(choose_elements(l, clause));
  if (has_any(l, 0, GRAVITY)) FG_TRY(spread_totals(l));
  if (has_any(l, GRAVITY, PRESSURE)) FG_TRY(load_within(l));
  if (has_any(l, PRESSURE, WORDS)) FG_TRY(apply_pressure(l));
done:
  return status;
}

static void carry_to_nodes(const fg_model *model, fg_loads *loads) {
  static const double still[FG_MOST_FREEDOMS];
  for (fg_index e = 0; e < model->structure.element_count; e++) {
    fg_index places[FG_MOST_FREEDOMS];
    double nodal[FG_MOST_FREEDOMS];
    if (fg_structure_is_skeletal(&model->structure))
      fg_beam_end_loads(model, e, &loads->within[e], nodal);
    else if (loads->within[e].heat[0] != 0)
      fg_continuum_resist(model, e, still, -loads->within[e].heat[0], nodal);
    else
      continue;
    const int count = fg_model_places(model, e, places);
    for (int i = 0; i < count; i++) loads->nodal[places[i]] += nodal[i];
  }
}

fg_status fg_read_loads(fg_model *model, const char *text, fg_loads *loads, fg_context *context) {
  fg_status status = FG_OK;
  fg_clauses clauses = {0};
  loads->nodal = fg_take_zeroed(&model->pool, model->places, sizeof *loads->nodal);
  loads->within =
      fg_take_zeroed(&model->pool, model->structure.element_count, sizeof *loads->within);
  FG_TRY(fg_pool_check(&model->pool, context));
  FG_TRY(fg_parse_clauses(model->structure.mesh, text, LOAD_WORDS, "loads", &clauses, context));
  for (fg_index c = 0; c < clauses.count; c++) {
    loading l = {model, loads, &clauses.clause[c], .context = context};
    FG_TRY(apply_clause(&l, &clauses.clause[c]));
  }
  carry_to_nodes(model, loads);
done:
  fg_pool_free(&clauses.pool);
  return status;
}

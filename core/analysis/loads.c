#include "analysis/tractions.h"
#include "base/vectors.h"
#include "structure/continuum.h"
#include "structure/curves.h"
#include "structure/diagrams.h"

#include <string.h>

enum { AT_START = FG_INTENSITY + 3, AT_END = FG_INTENSITY + 6 };

#define refuse(l, ...) fg_refuse((l)->clause, (l)->context, FG_BAD_INPUT, __VA_ARGS__)

/* Adds `factor` times the values of a view, which has one for each node or element; or, with no
 * view, `factor` itself. A member takes the mean of its ends, which gives its force exactly. */
static fg_status add_heat(const fg_loading *l, const fg_field *field, const double *values,
                          double factor) {
  fg_status status = FG_OK;
  const fg_structure *structure = &l->model->structure;
  const fg_mesh *mesh = structure->mesh;
  fg_loads *loads = l->loads;
  if (!loads->within && !loads->heat) {
    loads->heat =
        fg_take_zeroed(&loads->pool, fg_sparse_count(&mesh->element_nodes), sizeof(double));
    if (!loads->heat) return fg_no_memory(l->context);
  }
  for (fg_index k = 0; k < l->clause->element_count; k++) {
    const fg_index element = l->clause->elements[k], e = fg_structure_position(structure, element);
    FG_TRY(fg_require_property(structure, e, l->model->material[e].expansion, "alpha", "heat",
                               l->context));
    for (int n = 0; n < fg_element_size(mesh, element); n++) {
      const bool by_node = field && field->space == FG_NODES;
      const fg_index at = by_node ? fg_element_nodes(mesh, element)[n] : element;
      if (field && !isfinite(values[at]))
        return refuse(l,
                      "the view \"%s\" has no value at %s " FG_TAG "; give it one, or name a "
                      "group that it covers",
                      field->name, by_node ? "node" : "element",
                      fg_mesh_tags(mesh, field->space)[at]);
      const double heat = field ? factor * values[at] : factor;
      if (loads->within)
        loads->within[e].heat[0] += heat / 2;
      else
        fg_heat_of(structure, loads, e)[n] += heat;
    }
  }
done:
  return status;
}

static fg_status heat_from_view(const fg_loading *l, fg_span name, double factor) {
  const fg_mesh *mesh = l->model->structure.mesh;
  const fg_field *field;
  fg_status status = fg_find_field(mesh, name, l->clause->what, &field, l->context);
  if (status != FG_OK) return status;
  if (field->components != 1)
    return refuse(l, "the view \"%s\" has %d components; a temperature has one", field->name,
                  field->components);
  double *values = fg_take(&l->loads->pool, fg_mesh_count(mesh, field->space), sizeof *values);
  if (!values) return fg_no_memory(l->context);
  fg_spread_field(mesh, field, values);
  status = add_heat(l, field, values, factor);
  fg_give_back(&l->loads->pool, values);
  return status;
}

/* What only a member takes: misfit, gradients of heat, and a load that rises along its curve. */
static void load_member(const fg_loading *l, fg_index e) {
  const fg_on_curve *on = &l->model->structure.curves[e];
  fg_element_load *load = &l->loads->within[e];
  double rise[3];
  fg_subtract(l->value + AT_END, l->value + AT_START, rise);
  fg_add_scaled(load->spread, 1, l->value + AT_START);
  fg_add_scaled(load->spread, on->before / on->length, rise);
  fg_add_scaled(load->rise, fg_first_edge_length(&l->model->structure, e) / on->length, rise);
  load->heat[FG_Y] += l->value[FG_HEAT + FG_Y];
  load->heat[FG_Z] += l->value[FG_HEAT + FG_Z];
  load->misfit += l->value[FG_MISFIT];
}

/* Weight, heat and what else acts within the structure's elements. */
static fg_status load_within(const fg_loading *l) {
  fg_status status = FG_OK;
  const fg_structure *structure = &l->model->structure;
  for (fg_index k = 0; k < l->clause->element_count; k++) {
    const fg_index element = l->clause->elements[k], e = fg_structure_position(structure, element);
    if (e == FG_NONE)
      FG_TRY(refuse(l,
                    "weight, heat, misfit and varying loads act within the structure, and "
                    "element " FG_TAG " is no part of it",
                    structure->mesh->element_tag[element]));
    if (l->loads->within) load_member(l, e);
    if (!fg_loading_has(l, FG_GRAVITY, FG_INTENSITY)) continue;
    const fg_material *material = &l->model->material[e];
    FG_TRY(fg_require_property(structure, e, material->density, "rho", "weight", l->context));
    fg_traction weight = {0};
    const double section = l->loads->within ? material->area : material->thickness;
    fg_add_scaled(weight.uniform, material->density * section, l->value + FG_GRAVITY);
    fg_apply_traction(l, element, &weight);
    if (l->gravity) fg_add_scaled(l->gravity[e], 1, l->value + FG_GRAVITY);
  }
  if (fg_loading_has(l, FG_HEAT, FG_MISFIT)) status = add_heat(l, NULL, NULL, l->value[FG_HEAT]);
done:
  return status;
}

/* A point mass has the greatest gravity of the elements at its node, and so counts once. */
static fg_status weigh_masses(const fg_model *model, double (*gravity)[3], fg_loads *loads,
                              fg_context *context) {
  const fg_structure *structure = &model->structure;
  double(*at_node)[3] = fg_take_zeroed(&loads->pool, structure->mesh->node_count, sizeof *at_node);
  if (!at_node) return fg_no_memory(context);
  for (fg_index e = 0; e < structure->element_count; e++)
    FG_EACH_ROW(node, &structure->mesh->element_nodes, structure->elements[e]) {
      if (fg_norm(gravity[e]) > fg_norm(at_node[*node]))
        memcpy(at_node[*node], gravity[e], sizeof *at_node);
    }
  for (fg_index place = 0; place < fg_node_places(structure); place++)
    if (place % structure->freedoms < structure->dimension)
      loads->nodal[place] +=
          model->mass[place] * at_node[place / structure->freedoms][place % structure->freedoms];
  fg_give_back(&loads->pool, at_node);
  return FG_OK;
}

/* Leaves removed members out of the clause. A load on a node that they leave loose is refused. */
static fg_status keep_present(const fg_loading *l, fg_clause *clause) {
  const fg_structure *structure = &l->model->structure;
  fg_index *kept = fg_take(&l->loads->pool, clause->element_count, sizeof *kept), count = 0;
  if (!kept) return fg_no_memory(l->context);
  for (fg_index k = 0; k < clause->element_count; k++) {
    const fg_index element = clause->elements[k], e = fg_structure_position(structure, element);
    if (e != FG_NONE && l->model->material[e].is_removed) continue;
    FG_EACH_ROW(node, &structure->mesh->element_nodes, element) {
      if (!structure->has_node[*node])
        return refuse(l, "no member is left at node " FG_TAG "; keep one, or leave the load out",
                      structure->mesh->node_tag[*node]);
    }
    kept[count++] = element;
  }
  clause->elements = kept, clause->element_count = count;
  return FG_OK;
}

static fg_status apply_clause(fg_loading *l, double factor) {
  fg_status status = FG_OK;
  const fg_clause *given = l->clause;
  fg_clause clause = *given;
  bool has_view = false;
  if (l->loads->within) FG_TRY(keep_present(l, &clause));
  if (clause.element_count == 0) l->loads->lost = given;
  if (clause.element_count == 0) return FG_OK;
  l->clause = &clause;
  FG_EACH_TERM(term, &clause) {
    l->value[term->word] += factor * term->value;
    has_view |= term->view.length > 0;
  }
  if (fg_loading_has(l, 0, FG_GRAVITY)) FG_TRY(fg_spread_totals(l));
  l->loads->moment = fmax(l->loads->moment, fg_norm(l->value + FG_RX));
  fg_traction intensity = {0};
  memcpy(intensity.uniform, l->value + FG_INTENSITY, sizeof(double[3]));
  for (fg_index k = 0; k < clause.element_count && fg_loading_has(l, FG_INTENSITY, AT_START); k++)
    fg_apply_traction(l, clause.elements[k], &intensity);
  const bool has_weight = fg_loading_has(l, FG_GRAVITY, FG_INTENSITY);
  if (has_weight || has_view || fg_loading_has(l, AT_START, FG_PRESSURE)) FG_TRY(load_within(l));
  FG_EACH_TERM(term, &clause) {
    if (term->view.length > 0) FG_TRY(heat_from_view(l, term->view, factor));
  }
  if (fg_loading_has(l, FG_PRESSURE, FG_LOAD_KINDS)) FG_TRY(fg_apply_pressure(l));
done:
  l->clause = given;
  return status;
}

/* Leaves in `vector` its part along the unit `axis`, and returns the rest in `across`. */
static void split(double *vector, int dimension, const double axis[3], double across[3]) {
  double along = 0;
  for (int k = 0; k < dimension; k++) along += vector[k] * axis[k];
  for (int k = 0; k < 3; k++) across[k] = k < dimension ? vector[k] - along * axis[k] : 0;
  for (int k = 0; k < dimension; k++) vector[k] = along * axis[k];
}

/* A bar hands the loads across it to its joints, by the rule of the lever. In a truss every node is
 * a joint; in a frame, the ends of its curve are. */
static fg_status relieve_bar(const fg_model *model, fg_index e, fg_loads *loads,
                             fg_context *context) {
  const fg_structure *structure = &model->structure;
  const int dimension = structure->dimension, freedoms = structure->freedoms;
  fg_element_load *load = &loads->within[e];
  double axes[3][3], spread[3], rise[3], inner[3] = {0};
  const double length = fg_member_axes(structure, e, axes);
  const fg_on_curve on = structure->kind == FG_TRUSS
                             ? (fg_on_curve){.first = e, .last = e, .length = length}
                             : structure->curves[e];
  if (fg_norm(load->spread + FG_RX) > 0)
    return fg_fail(context, FG_BAD_INPUT,
                   "loads: element " FG_TAG " is a bar, which takes no moment; give it an I",
                   structure->mesh->element_tag[structure->elements[e]]);
  split(load->spread, dimension, axes[0], spread);
  split(load->rise, dimension, axes[0], rise);
  if (on.first != e)
    split(loads->nodal + fg_structure_nodes(structure, e)[0] * freedoms, dimension, axes[0], inner);
  for (int k = 0; k < dimension; k++) {
    const double force = inner[k] + length * (spread[k] + rise[k] / 2);
    const double moment = force * on.before + length * length * (spread[k] / 2 + rise[k] / 3);
    loads->nodal[fg_curve_end(structure, &on, 0) * freedoms + k] += force - moment / on.length;
    loads->nodal[fg_curve_end(structure, &on, 1) * freedoms + k] += moment / on.length;
  }
  return FG_OK;
}

static void carry_to_nodes(const fg_model *model, fg_loads *loads) {
  static const double still[FG_MOST_FREEDOMS];
  for (fg_index e = 0; (loads->within || loads->heat) && e < model->structure.element_count; e++) {
    fg_index places[FG_MOST_FREEDOMS];
    double nodal[FG_MOST_FREEDOMS];
    if (loads->within)
      fg_beam_end_loads(model, e, &loads->within[e], nodal);
    else
      fg_continuum_resist(model, e, still, fg_heat_of(&model->structure, loads, e), nodal);
    const int count = fg_model_places(model, e, places);
    for (int i = 0; i < count; i++) loads->nodal[places[i]] += loads->within ? nodal[i] : -nodal[i];
  }
}

fg_status fg_find_loads(const fg_model *model, const fg_cases *cases, fg_index which,
                        fg_loads *loads, fg_context *context) {
  fg_status status = FG_OK;
  const fg_structure *structure = &model->structure;
  const double *factor = cases->factors + which * cases->basic_count;
  fg_pool_free(&loads->pool);
  *loads = (fg_loads){0};
  loads->nodal = fg_take_zeroed(&loads->pool, model->places, sizeof *loads->nodal);
  loads->settlement = fg_take_zeroed(&loads->pool, model->places, sizeof *loads->settlement);
  if (fg_structure_is_skeletal(structure))
    loads->within = fg_take_zeroed(&loads->pool, structure->element_count, sizeof *loads->within);
  double(*gravity)[3] =
      model->mass ? fg_take_zeroed(&loads->pool, structure->element_count, sizeof *gravity) : NULL;
  FG_TRY(fg_pool_check(&loads->pool, context));
  for (fg_index place = 0; place < model->places; place++)
    loads->settlement[place] = factor[0] * structure->settlement[place];
  for (fg_index c = 0; c < cases->clauses.count; c++) {
    fg_loading l = {model, loads, &cases->clauses.clause[c], .gravity = gravity,
                    .context = context};
    if (factor[cases->case_of[c]] != 0) FG_TRY(apply_clause(&l, factor[cases->case_of[c]]));
  }
  if (gravity) FG_TRY(weigh_masses(model, gravity, loads, context));
  for (fg_index e = 0; loads->within && e < structure->element_count; e++)
    if (model->material[e].is_bar) FG_TRY(relieve_bar(model, e, loads, context));
  carry_to_nodes(model, loads);
done:
  return status;
}

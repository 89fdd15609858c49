#include "methods/report/response.h"

#include "base/vectors.h"
#include "structure/continuum.h"
#include "structure/members.h"

#include <string.h>

/* What is known at a node, in the user's units. */
typedef struct at_node {
  double moved[FG_DIRECTIONS], reaction[FG_DIRECTIONS], stress[3][3], von_mises;
  int elements;
} at_node;

#define AT(field) offsetof(at_node, field)

static double von_mises(double s[3][3]) {
  double sum = 0;
  for (int i = 0, j = 2; i < 3; j = i++)
    sum += (s[i][i] - s[j][j]) * (s[i][i] - s[j][j]) / 2 + 3 * s[i][j] * s[i][j];
  return sqrt(sum);
}

/* The node itself or, if the element is folded or collapsed there, the nearest Gauss point. */
static const fg_sample *sample_for(const fg_model *model, fg_index e, int node) {
  const fg_shape *shape = fg_model_shape(model, model->structure.elements[e]);
  const fg_sample *nearest = shape->for_stiffness.sample, *at = &shape->at_nodes.sample[node];
  for (int q = 1; q < shape->for_stiffness.count; q++)
    if (shape->for_stiffness.sample[q].value[node] > nearest->value[node])
      nearest = &shape->for_stiffness.sample[q];
  const double ratio =
      fg_continuum_jacobian(model, e, at) / fg_continuum_jacobian(model, e, nearest);
  return ratio > 0.01 ? at : nearest;
}

/* A node's stress is the mean of those that its elements give it. */
static void average_stresses(const fg_solver *solver, const fg_loads *loads, at_node *nodes) {
  const fg_model *model = solver->model;
  const fg_structure *structure = &model->structure;
  for (fg_index e = 0; e < structure->element_count; e++) {
    fg_index places[FG_MOST_FREEDOMS];
    double moved[FG_MOST_FREEDOMS], stress[3][3];
    const int size = fg_model_places(model, e, places);
    const bool uniform = fg_model_shape(model, structure->elements[e])->for_stiffness.count == 1;
    for (int i = 0; i < size; i++) moved[i] = solver->moved[places[i]];
    for (int k = 0; k < size / structure->freedoms; k++) {
      at_node *node = &nodes[fg_structure_nodes(structure, e)[k]];
      if (k == 0 || !uniform || loads->heat)
        fg_continuum_stress(model, e, sample_for(model, e, k), moved,
                            fg_heat_of(structure, loads, e), stress);
      const double share = 1.0 / ++node->elements;
      for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
          node->stress[i][j] += (stress[i][j] - node->stress[i][j]) * share;
    }
  }
  for (fg_index node = 0; node < structure->mesh->node_count; node++)
    nodes[node].von_mises = von_mises(nodes[node].stress);
}

static void read_nodes(const fg_solver *solver, const fg_loads *loads, at_node *nodes) {
  const fg_structure *structure = &solver->model->structure;
  for (fg_index place = 0; place < fg_node_places(structure); place++) {
    at_node *node = &nodes[place / structure->freedoms];
    const int d = place % structure->freedoms;
    const double scale = fg_model_scale(solver->model, d);
    node->moved[structure->direction[d]] = solver->moved[place] / scale;
    if (structure->held[place] && !(structure->is_idle && structure->is_idle[place]))
      node->reaction[structure->direction[d]] =
          (solver->resisted[place] - loads->nodal[place]) * scale;
  }
  for (fg_index k = 0; k < structure->link_count; k++)
    for (int d = 0; d < structure->freedoms; d++)
      nodes[structure->links[k].node].reaction[structure->direction[d]] -=
          fg_link_force(solver, k) * structure->links[k].along[d] *
          fg_model_scale(solver->model, d);
  if (!fg_structure_is_skeletal(structure)) average_stresses(solver, loads, nodes);
}

void fg_note_figure(fg_response *response, fg_figure figure, double value, const double at[3]) {
  const fg_greatest found = {value, {at[0], at[1], at[2]}, response->current};
  if (value > response->here[figure].value) response->here[figure] = found;
  if (value > response->greatest[figure].value) response->greatest[figure] = found;
}

static void note_nodes(fg_response *response, const at_node *nodes, double reaction[3]) {
  const fg_structure *structure = &response->model->structure;
  double(*xyz)[3] = structure->mesh->xyz;
  for (fg_index node = 0; node < structure->mesh->node_count; node++) {
    if (!structure->has_node[node]) continue;
    const double *moved = nodes[node].moved; /* whose square may underflow */
    const double distance = hypot(hypot(moved[0], moved[1]), moved[2]);
    if (distance > response->farthest || !structure->has_node[response->farthest_node])
      response->farthest = distance, response->farthest_node = node;
    fg_note_figure(response, FG_DISPLACEMENT, distance, xyz[node]);
    fg_note_figure(response, FG_VON_MISES, nodes[node].von_mises, xyz[node]);
    fg_add_scaled(reaction, 1, nodes[node].reaction);
  }
  for (fg_index e = 0; !fg_structure_is_skeletal(structure) && e < structure->element_count; e++) {
    const fg_index *own = fg_structure_nodes(structure, e);
    for (int k = 1; k < fg_element_topology(structure->mesh, structure->elements[e])->corners;
         k++) {
      const double distortion = fg_distance(nodes[own[0]].moved, nodes[own[k]].moved) /
                                fg_distance(xyz[own[0]], xyz[own[k]]);
      if (distortion > response->distortion && isfinite(distortion))
        response->distortion = distortion, response->distorted = e;
    }
  }
}

void fg_view_motion(const fg_model *model, const char *title, const double *moved, fg_result *out) {
  const fg_structure *structure = &model->structure;
  double *view = fg_result_view(out, FG_NODE_FIELD, FG_STYLE_DISPLACEMENT, title,
                                structure->mesh->node_count, 3, 1);
  for (fg_index node = 0; view && node < structure->mesh->node_count; node++)
    for (int axis = 0; structure->has_node[node] && axis < 3; axis++)
      view[3 * node + axis] =
          axis < structure->dimension ? moved[node * structure->freedoms + axis] : 0;
}

double *fg_response_view(fg_response *response, fg_kind kind, fg_style style, const char *title,
                         int columns) {
  if (!response->options->views) return NULL;
  const fg_offset rows = fg_mesh_count(response->model->structure.mesh,
                                       kind == FG_NODE_FIELD ? FG_NODES : FG_ELEMENTS);
  if (response->current == 0)
    return fg_result_view(response->out, kind, style, title, rows, columns, response->cases->count);
  const fg_item *view = fg_result_find(response->out, title);
  return view && view->values ? (double *)view->values + response->current * rows * columns : NULL;
}

/* Shows `columns` values from `offset` in each node. */
static void view_nodes(fg_response *response, const at_node *nodes, const char *title,
                       size_t offset, int columns) {
  const fg_structure *structure = &response->model->structure;
  const fg_style style = offset == AT(moved) ? FG_STYLE_DISPLACEMENT : FG_STYLE_COLOURS;
  double *view = fg_response_view(response, FG_NODE_FIELD, style, title, columns);
  for (fg_offset node = 0; view && node < structure->mesh->node_count; node++)
    if (structure->has_node[node])
      memcpy(view + node * columns, (const char *)&nodes[node] + offset, columns * sizeof *view);
}

void fg_begin_row(const fg_response *response, fg_text *table, fg_span name) {
  if (response->cases->count > 1) fg_text_append(table, "%.*s\t", name.length, name.first);
}

static void tabulate_nodes(fg_response *response, const at_node *nodes) {
  static const char *const names[][FG_DIRECTIONS] = {{"ux", "uy", "uz", "rx", "ry", "rz"},
                                                     {"fx", "fy", "fz", "mx", "my", "mz"}};
  const fg_structure *structure = &response->model->structure;
  const bool stressed = !fg_structure_is_skeletal(structure);
  fg_text *table = &response->nodes;
  if (response->current == 0) {
    fg_begin_row(response, table, fg_span_of("case"));
    fg_text_append(table, "node\tx\ty\tz");
    for (int k = 0; k < 2 * structure->freedoms; k++)
      fg_text_append(table, "\t%s",
                     names[k / structure->freedoms][structure->direction[k % structure->freedoms]]);
    fg_text_append(table, "%s\n", stressed ? "\tsxx\tsyy\tszz\tsxy\tsyz\tszx\tvon_mises" : "");
  }
  for (fg_index node = 0; node < structure->mesh->node_count; node++) {
    if (!structure->has_node[node]) continue;
    const at_node *at = &nodes[node];
    const double *xyz = structure->mesh->xyz[node];
    fg_begin_row(response, table, response->cases->names[response->current]);
    fg_text_append(table, FG_TAG "\t%.17g\t%.17g\t%.17g", structure->mesh->node_tag[node], xyz[0],
                   xyz[1], xyz[2]);
    for (int d = 0; d < structure->freedoms; d++)
      fg_text_append(table, "\t%.17g", at->moved[structure->direction[d]]);
    for (int d = 0; d < structure->freedoms; d++)
      fg_text_append(table, "\t%.17g", at->reaction[structure->direction[d]]);
    for (int k = 0; stressed && k < 7; k++)
      fg_text_append(table, "\t%.17g", k < 6 ? at->stress[k % 3][(k + k / 3) % 3] : at->von_mises);
    fg_text_append(table, "\n");
  }
}

/* The key of each fg_figure, or NULL if the structure has no such figure. */
static const char *figure_key(const fg_structure *structure, int figure) {
  static const char *const keys[] = {"max_displacement",   "max_von_mises",   "max_axial_force",
                                     "max_bending_moment", "max_shear_force", "max_torsion"};
  const int forces = fg_structure_is_skeletal(structure) ? fg_member_forces(structure) : 0;
  const bool has[] = {true, forces == 0, forces > 0, forces > 1, forces > 1, forces > 3};
  return has[figure] ? keys[figure] : NULL;
}

static void summarise_case(fg_response *response, const double reaction[3]) {
  const fg_structure *structure = &response->model->structure;
  const fg_span name = response->cases->names[response->current];
  fg_text *table = &response->summary;
  if (response->current == 0) {
    fg_text_append(table, "step\tcase");
    for (int figure = 0; figure < FG_FIGURES; figure++)
      if (figure_key(structure, figure))
        fg_text_append(table, "\t%s", figure_key(structure, figure));
    fg_text_append(table, "\treaction_x\treaction_y\treaction_z\n");
  }
  fg_text_append(table, "%d\t%.*s", response->current, name.length, name.first);
  for (int figure = 0; figure < FG_FIGURES; figure++)
    if (figure_key(structure, figure))
      fg_text_append(table, "\t%.12g", response->here[figure].value);
  fg_text_append(table, "\t%.12g\t%.12g\t%.12g\n", reaction[0], reaction[1], reaction[2]);
}

/* An idle place is held by nothing real, so it must take no load. Only a moment can give it one. */
static fg_status check_idle(const fg_solver *solver, const fg_loads *loads, fg_context *context) {
  const double trace = 1e-6, rounding = 1e-9;
  const fg_structure *structure = &solver->model->structure;
  double largest = 0, most = 0;
  fg_index worst = 0;
  for (fg_index f = 0; f < solver->force_count; f++)
    largest = fmax(largest, fabs(solver->forces[f]));
  for (fg_index place = 0; place < structure->places; place++) {
    const double taken = fabs(solver->resisted[place] - loads->nodal[place]);
    largest = fmax(largest, fabs(loads->nodal[place]));
    if (structure->is_idle[place] && taken > most) most = taken, worst = place;
  }
  if (most <= fmax(trace * loads->moment / structure->lever, rounding * largest)) return FG_OK;
  return fg_fail(context, FG_BAD_INPUT,
                 "loads: nothing resists the moment at node " FG_TAG ", where the releases let the "
                 "joint or a member turn freely; release less, or put the moment elsewhere",
                 structure->mesh->node_tag[fg_node_of_place(structure, worst)]);
}

fg_status fg_response_add(fg_response *response, fg_index which, const fg_solver *solver,
                          const fg_loads *loads, fg_context *context) {
  fg_status status = FG_OK;
  const fg_structure *structure = &response->model->structure;
  double reaction[3] = {0};
  at_node *nodes = fg_take_zeroed(&response->pool, structure->mesh->node_count, sizeof *nodes);
  FG_TRY(fg_pool_check(&response->pool, context));
  if (structure->is_idle && loads->moment > 0) FG_TRY(check_idle(solver, loads, context));
  response->current = which;
  memset(response->here, 0, sizeof response->here);
  if (response->out)
    response->nodes.pool = response->members.pool = response->summary.pool = &response->out->pool;
  read_nodes(solver, loads, nodes);
  note_nodes(response, nodes, reaction);
  if (which == 0) memcpy(response->reaction, reaction, sizeof reaction);
  view_nodes(response, nodes, "Displacement", AT(moved), 3);
  if (fg_structure_is_skeletal(structure)) {
    FG_TRY(fg_respond_in_members(response, solver, loads, context));
  } else {
    view_nodes(response, nodes, "Von Mises stress", AT(von_mises), 1);
    view_nodes(response, nodes, "Stress", AT(stress), 9);
  }
  view_nodes(response, nodes, "Reaction", AT(reaction), 3);
  if (structure->kind == FG_FRAME)
    view_nodes(response, nodes, "Reaction moment", AT(reaction[FG_RX]), 3);
  if (response->options->node_table) tabulate_nodes(response, nodes);
  if (response->out && response->cases->count > 1) summarise_case(response, reaction);
done:
  fg_give_back(&response->pool, nodes);
  return status;
}

void fg_response_report(fg_response *response) {
  const double large = 0.1; /* a turn that stretches a line by half a per cent, or a strain */
  const fg_structure *structure = &response->model->structure;
  fg_result *out = response->out;
  for (int figure = 0; figure < FG_FIGURES; figure++) {
    const fg_greatest *greatest = &response->greatest[figure];
    const fg_span name = response->cases->names[greatest->in_case];
    const char *key = figure_key(structure, figure);
    char detail[64];
    if (!key) continue;
    fg_result_number(out, key, greatest->value);
    if (figure == FG_DISPLACEMENT)
      fg_result_number(out, "max_displacement_node",
                       (double)structure->mesh->node_tag[response->farthest_node]);
    if (figure == FG_DISPLACEMENT) fg_result_numbers(out, "reaction", response->reaction, 3);
    fg_format(detail, sizeof detail, "%s_at", key);
    if (greatest->value > 0) fg_result_numbers(out, detail, greatest->at, 3);
    fg_format(detail, sizeof detail, "%s_case", key);
    if (response->cases->count > 1) fg_result_text(out, detail, "%.*s", name.length, name.first);
  }
  fg_tabulate_envelope(response);
  if (response->summary.letters) fg_result_table(out, FG_REPORT_TABLE, "cases", &response->summary);
  if (response->nodes.letters) fg_result_table(out, FG_TABLE, "nodes", &response->nodes);
  if (response->members.letters) fg_result_table(out, FG_TABLE, "members", &response->members);
  if (response->distortion > large)
    fg_result_warn(out,
                   "the displacements are too large for a linear analysis: element " FG_TAG
                   " turns or strains by %.3g; check the units and the loads, and whether the "
                   "structure is nearly a mechanism",
                   structure->mesh->element_tag[structure->elements[response->distorted]],
                   response->distortion);
}

void fg_response_end(fg_response *response) {
  fg_result *diagrams = &response->diagrams;
  if (response->out) {
    for (size_t k = 0; k < diagrams->count; k++) fg_result_add(response->out, diagrams->items[k]);
    response->out->pool.failed |= diagrams->pool.failed;
    fg_pool_absorb(&response->out->pool, &diagrams->pool);
  }
  fg_pool_free(&response->pool);
}

#include "methods/report/response.h"

#include "base/vectors.h"
#include "structure/beam.h"
#include "structure/continuum.h"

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
      if (k == 0 || !uniform)
        fg_continuum_stress(model, e, sample_for(model, e, k), moved, loads->within[e].heat[0],
                            stress);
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
  for (fg_index place = 0; place < solver->model->places; place++) {
    at_node *node = &nodes[place / structure->freedoms];
    const int d = place % structure->freedoms;
    const double scale = fg_model_scale(solver->model, d);
    node->moved[structure->direction[d]] = solver->moved[place] / scale;
    if (structure->held[place])
      node->reaction[structure->direction[d]] =
          (solver->resisted[place] - loads->nodal[place]) * scale;
  }
  if (!fg_structure_is_skeletal(structure)) average_stresses(solver, loads, nodes);
}

static void report_nodes(const fg_structure *structure, const at_node *nodes, fg_result *out) {
  double farthest = -1, highest = 0, reaction[3] = {0};
  fg_index where = 0;
  for (fg_index node = 0; node < structure->mesh->node_count; node++) {
    if (!structure->has_node[node]) continue;
    if (fg_norm(nodes[node].moved) > farthest) farthest = fg_norm(nodes[node].moved), where = node;
    highest = fmax(highest, nodes[node].von_mises);
    fg_add_scaled(reaction, 1, nodes[node].reaction);
  }
  fg_result_number(out, "max_displacement", farthest);
  fg_result_number(out, "max_displacement_node", (double)structure->mesh->node_tag[where]);
  fg_result_numbers(out, "reaction", reaction, 3);
  if (!fg_structure_is_skeletal(structure)) fg_result_number(out, "max_von_mises", highest);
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

/* Shows `columns` values from `offset` in each node. */
static void view_nodes(const fg_structure *structure, const at_node *nodes, const char *title,
                       size_t offset, int columns, fg_result *out) {
  double *view = fg_result_view(out, FG_NODE_FIELD, FG_STYLE_COLOURS, title,
                                structure->mesh->node_count, columns, 1);
  for (fg_offset node = 0; view && node < structure->mesh->node_count; node++)
    if (structure->has_node[node])
      memcpy(view + node * columns, (const char *)&nodes[node] + offset, columns * sizeof *view);
}

static void tabulate_nodes(const fg_structure *structure, const at_node *nodes, fg_result *out) {
  static const char *const names[][FG_DIRECTIONS] = {{"ux", "uy", "uz", "rx", "ry", "rz"},
                                                     {"fx", "fy", "fz", "mx", "my", "mz"}};
  const bool stressed = !fg_structure_is_skeletal(structure);
  fg_text table = {.pool = &out->pool};
  fg_text_append(&table, "node\tx\ty\tz");
  for (int k = 0; k < 2 * structure->freedoms; k++)
    fg_text_append(&table, "\t%s",
                   names[k / structure->freedoms][structure->direction[k % structure->freedoms]]);
  fg_text_append(&table, "%s\n", stressed ? "\tsxx\tsyy\tszz\tsxy\tsyz\tszx\tvon_mises" : "");
  for (fg_index node = 0; node < structure->mesh->node_count; node++) {
    if (!structure->has_node[node]) continue;
    const at_node *at = &nodes[node];
    const double *xyz = structure->mesh->xyz[node];
    fg_text_append(&table, FG_TAG "\t%.17g\t%.17g\t%.17g", structure->mesh->node_tag[node], xyz[0],
                   xyz[1], xyz[2]);
    for (int d = 0; d < structure->freedoms; d++)
      fg_text_append(&table, "\t%.17g", at->moved[structure->direction[d]]);
    for (int d = 0; d < structure->freedoms; d++)
      fg_text_append(&table, "\t%.17g", at->reaction[structure->direction[d]]);
    for (int k = 0; stressed && k < 7; k++)
      fg_text_append(&table, "\t%.17g", k < 6 ? at->stress[k % 3][(k + k / 3) % 3] : at->von_mises);
    fg_text_append(&table, "\n");
  }
  fg_result_table(out, FG_TABLE, "nodes", &table);
}

static void tabulate_members(const fg_structure *structure, double (*ends)[2][FG_DIRECTIONS],
                             fg_result *out) {
  const fg_mesh *mesh = structure->mesh;
  fg_text table = {.pool = &out->pool};
  fg_text_append(&table, "element\tnode");
  for (int k = 0; k < fg_member_forces(structure); k++)
    fg_text_append(&table, "\t%s", fg_member_force_name(structure, k));
  for (fg_index e = 0; e < structure->element_count; e++)
    for (int end = 0; end < 2; end++) {
      fg_text_append(&table, "\n" FG_TAG "\t" FG_TAG, mesh->element_tag[structure->elements[e]],
                     mesh->node_tag[fg_structure_nodes(structure, e)[end]]);
      for (int k = 0; k < fg_member_forces(structure); k++)
        fg_text_append(&table, "\t%.17g", ends[e][end][structure->direction[k]]);
    }
  fg_text_append(&table, "\n");
  fg_result_table(out, FG_TABLE, "members", &table);
}

/* Each is one force, with its sign, or the size of two at right angles. A member has that of the
 * end at which it is larger. */
static const struct resultant {
  const char *title, *key;
  int first, count, least_forces;
} resultants[] = {{"Axial force", "max_axial_force", FG_X, 1, 1},
                  {"Bending moment", "max_bending_moment", FG_RY, 2, 3},
                  {"Shear force", "max_shear_force", FG_Y, 2, 3},
                  {"Torsion", "max_torsion", FG_RX, 1, 6}};

static void report_members(const fg_structure *structure, double (*ends)[2][FG_DIRECTIONS],
                           bool views, fg_result *out) {
  for (const struct resultant *r = resultants; r < resultants + FG_COUNT(resultants); r++) {
    if (fg_member_forces(structure) < r->least_forces) continue;
    const fg_style style = r->count == 1 ? FG_STYLE_SIGNED : FG_STYLE_COLOURS;
    double *view = views ? fg_result_view(out, FG_ELEMENT_FIELD, style, r->title,
                                          structure->mesh->element_count, 1, 1)
                         : NULL;
    double most = 0;
    for (fg_index e = 0; e < structure->element_count; e++) {
      double value = 0;
      for (int end = 0; end < 2; end++) {
        const double *forces = ends[e][end] + r->first;
        const double here = r->count == 1 ? forces[0] : hypot(forces[0], forces[1]);
        if (fabs(here) > fabs(value)) value = here;
      }
      most = fmax(most, fabs(value));
      if (view) view[structure->elements[e]] = value;
    }
    fg_result_number(out, r->key, most);
  }
}

fg_status fg_report_response(const fg_solver *solver, const fg_loads *loads,
                             const fg_solve_options *options, fg_result *out, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_model *model = solver->model;
  const fg_structure *structure = &model->structure;
  const fg_index members = fg_structure_is_skeletal(structure) ? structure->element_count : 0;
  at_node *nodes = fg_take_zeroed(&pool, structure->mesh->node_count, sizeof *nodes);
  double(*ends)[2][FG_DIRECTIONS] = fg_take(&pool, members, sizeof *ends);
  FG_TRY(fg_pool_check(&pool, context));
  read_nodes(solver, loads, nodes);
  for (fg_index e = 0; e < members; e++)
    fg_beam_end_forces(model, e, solver->forces + e * fg_member_forces(structure),
                       &loads->within[e], ends[e]);

  report_nodes(structure, nodes, out);
  if (options->views) fg_view_motion(model, "Displacement", solver->moved, out);
  if (members > 0) {
    report_members(structure, ends, options->views, out);
  } else if (options->views) {
    view_nodes(structure, nodes, "Von Mises stress", AT(von_mises), 1, out);
    view_nodes(structure, nodes, "Stress", AT(stress), 9, out);
  }
  if (options->views) view_nodes(structure, nodes, "Reaction", AT(reaction), 3, out);
  if (options->views && structure->kind == FG_FRAME)
    view_nodes(structure, nodes, "Reaction moment", AT(reaction[FG_RX]), 3, out);
  if (options->node_table) tabulate_nodes(structure, nodes, out);
  if (options->member_table && members > 0) tabulate_members(structure, ends, out);
done:
  fg_pool_free(&pool);
  return status;
}

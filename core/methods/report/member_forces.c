/* The forces along members: their greatest values, their table, and their diagrams. */
#include "base/vectors.h"
#include "methods/report/response.h"
#include "structure/diagrams.h"

#include <string.h>

/* Each is one force, with its sign, or the size of two at right angles. */
static const struct resultant {
  const char *title;
  fg_figure figure;
  int first, count, least_forces;
} resultants[] = {{"Axial force", FG_AXIAL_FORCE, FG_X, 1, 1},
                  {"Bending moment", FG_BENDING_MOMENT, FG_RY, 2, 3},
                  {"Shear force", FG_SHEAR_FORCE, FG_Y, 2, 3},
                  {"Torsion", FG_TORSION, FG_RX, 1, 6}};

static void find_point(const fg_structure *structure, fg_index e, double t, double point[3]) {
  const fg_index *ends = fg_structure_nodes(structure, e);
  for (int axis = 0; axis < 3; axis++)
    point[axis] =
        (1 - t) * structure->mesh->xyz[ends[0]][axis] + t * structure->mesh->xyz[ends[1]][axis];
}

/* Returns the greatest along the member, with its sign if it is one number. */
static double note_greatest(fg_response *response, fg_index e, fg_figure figure,
                            const fg_polynomial *parts, int count) {
  double t, point[3];
  const double most = fg_greatest_along(parts, count, &t);
  find_point(&response->model->structure, e, t, point);
  fg_note_figure(response, figure, most, point);
  return count == 1 ? fg_value_at(parts, t) : most;
}

static int count_stations(const fg_response *response) {
  return FG_MAX(response->options->stations, 2);
}

/* Only the ends have nodes. */
static void write_station(fg_response *response, fg_span name, fg_index e, int station,
                          const double forces[FG_DIRECTIONS]) {
  const fg_structure *structure = &response->model->structure;
  const fg_mesh *mesh = structure->mesh;
  const int last = count_stations(response) - 1;
  fg_text *table = &response->members;
  if (!table->letters) {
    fg_begin_row(response, table, fg_span_of("case"));
    fg_text_append(table, "element\tnode%s", response->options->stations ? "\tdistance" : "");
    for (int k = 0; k < fg_member_forces(structure); k++)
      fg_text_append(table, "\t%s", fg_member_force_name(structure, k));
    fg_text_append(table, "\n");
  }
  fg_begin_row(response, table, name);
  fg_text_append(table, FG_TAG "\t" FG_TAG, mesh->element_tag[structure->elements[e]],
                 station % last ? 0
                                : mesh->node_tag[fg_structure_nodes(structure, e)[station > 0]]);
  if (response->options->stations)
    fg_text_append(table, "\t%.17g", fg_first_edge_length(structure, e) * station / last);
  for (int k = 0; k < fg_member_forces(structure); k++)
    fg_text_append(table, "\t%.17g", forces[structure->direction[k]]);
  fg_text_append(table, "\n");
}

static void tabulate_member(fg_response *response, fg_index e, const fg_diagrams *diagrams) {
  const int stations = count_stations(response);
  const bool starts = response->current <= fg_first_design_case(response->cases);
  for (int station = 0; station < stations; station++) {
    double forces[FG_DIRECTIONS];
    for (int i = 0; i < FG_DIRECTIONS; i++)
      forces[i] = fg_value_at(&diagrams->force[i], station / (stations - 1.0));
    write_station(response, response->cases->names[response->current], e, station, forces);
    for (int i = 0; response->envelope && i < FG_DIRECTIONS; i++) {
      double(*range)[FG_DIRECTIONS] = response->envelope[(fg_offset)e * stations + station];
      range[0][i] = starts ? forces[i] : fmin(range[0][i], forces[i]);
      range[1][i] = starts ? forces[i] : fmax(range[1][i], forces[i]);
    }
  }
}

void fg_tabulate_envelope(fg_response *response) {
  const int stations = count_stations(response);
  for (int side = 0; response->envelope && side < 2; side++)
    for (fg_index e = 0; e < response->model->structure.element_count; e++)
      for (int k = 0; k < stations && !response->model->material[e].is_removed; k++)
        write_station(response, fg_span_of(side ? "max" : "min"), e, k,
                      response->envelope[(fg_offset)e * stations + k][side]);
}

/* A curve that is drawn beside each member. A moment goes on the side that it stretches. */
static const struct drawing {
  const char *title;
  fg_figure figure;
  int part[3];    /* the polynomial along each axis of the section */
  double sign[3]; /* 0 where there is none */
} drawings[] = {{"Bent shape", FG_DISPLACEMENT, {FG_X, FG_Y, FG_Z}, {1, 1, 1}},
                {"Moment diagram", FG_BENDING_MOMENT, {0, FG_RZ, FG_RY}, {0, -1, 1}},
                {"Shear diagram", FG_SHEAR_FORCE, {0, FG_Y, FG_Z}, {0, -1, -1}}};

/* Returns the size of what is drawn there. */
static double draw_point(const fg_structure *structure, const struct drawing *drawing, fg_index e,
                         const fg_diagrams *diagrams, double t, double scale, double point[3]) {
  const fg_polynomial *parts = drawing == drawings ? diagrams->moved : diagrams->force;
  double size = 0;
  find_point(structure, e, t, point);
  for (int i = 0; i < 3; i++) {
    const double value = drawing->sign[i] * fg_value_at(&parts[drawing->part[i]], t);
    fg_add_scaled(point, scale * value, diagrams->axes[i]);
    size = hypot(size, value);
  }
  return size;
}

/* Each piece is a segment of the curve. A diagram has an ordinate at each end of each piece too. */
static void draw(fg_response *response, const struct drawing *drawing, const fg_diagrams *all) {
  enum { PIECES_A_RUN = 12, MOST_PIECES = 200000 }; /* the last bounds the views of all cases */
  const fg_structure *structure = &response->model->structure;
  const double most = response->here[drawing->figure].value;
  const double height = drawing == drawings ? structure->size / 10 : structure->lever / 5;
  const double forces = fmax(response->here[FG_AXIAL_FORCE].value,
                             response->here[FG_BENDING_MOMENT].value / structure->lever);
  const double noise =
      drawing == drawings
          ? 0
          : 1e-9 * forces * (drawing->figure == FG_BENDING_MOMENT ? structure->lever : 1);
  const fg_offset members = (fg_offset)structure->element_count * response->cases->count;
  const int pieces = (int)FG_MIN(PIECES_A_RUN, FG_MAX(MOST_PIECES / members, 2));
  const int rows = drawing == drawings ? pieces : 2 * pieces + 1;
  const fg_span name = response->cases->names[response->current];
  char title[128];
  if (!(most > noise) || (members > MOST_PIECES && response->current > 0)) return;
  fg_format(title, sizeof title, response->cases->count > 1 ? "%s, %.*s" : "%s", drawing->title,
            name.length, name.first);
  double *row = fg_result_view(&response->diagrams, FG_SEGMENTS, FG_STYLE_COLOURS, title,
                               (fg_offset)structure->element_count * rows, 7, 1);
  for (fg_index e = 0; row && e < structure->element_count; e++)
    for (int k = 0; k < rows; k++, row += 7) {
      const bool is_ordinate = k >= pieces;
      const double t = (double)(is_ordinate ? k - pieces : k) / pieces;
      if (response->model->material[e].is_removed) continue;
      row[6] =
          (draw_point(structure, drawing, e, &all[e], t, is_ordinate ? 0 : height / most, row) +
           draw_point(structure, drawing, e, &all[e], is_ordinate ? t : t + 1.0 / pieces,
                      height / most, row + 3)) /
          2;
    }
}

/* The greatest slope of the member's axis, roughly. */
static void note_distortion(fg_response *response, fg_index e, const fg_diagrams *diagrams) {
  fg_polynomial slope[3] = {{{0}}};
  for (int i = 0; i < 3; i++)
    for (int k = 1; k < FG_TERMS; k++)
      slope[i].term[k - 1] = k * diagrams->moved[i].term[k] / diagrams->length;
  for (int k = 0; k <= 2; k++) {
    const double at[] = {fg_value_at(slope, k / 2.0), fg_value_at(slope + 1, k / 2.0),
                         fg_value_at(slope + 2, k / 2.0)};
    if (fg_norm(at) > response->distortion)
      response->distortion = fg_norm(at), response->distorted = e;
  }
}

fg_status fg_respond_in_members(fg_response *response, const fg_solver *solver,
                                const fg_loads *loads, fg_context *context) {
  const fg_model *model = response->model;
  const fg_structure *structure = &model->structure;
  const int forces = fg_member_forces(structure);
  const bool draws = response->options->views && structure->kind == FG_FRAME;
  fg_diagrams *all = fg_take(&response->pool, draws ? structure->element_count : 1, sizeof *all);
  if (response->options->member_table && response->cases->count > 1 && !response->envelope)
    response->envelope =
        fg_take(&response->pool, (fg_offset)structure->element_count * count_stations(response),
                sizeof *response->envelope);
  if (response->pool.failed) return fg_no_memory(context);
  double *views[FG_COUNT(resultants)] = {0};
  for (size_t r = 0; r < FG_COUNT(resultants) && forces >= resultants[r].least_forces; r++)
    views[r] = fg_response_view(response, FG_ELEMENT_FIELD,
                                resultants[r].count == 1 ? FG_STYLE_SIGNED : FG_STYLE_COLOURS,
                                resultants[r].title, 1);
  for (fg_index e = 0; e < structure->element_count; e++) {
    fg_diagrams *diagrams = &all[draws ? e : 0];
    if (model->material[e].is_removed) continue;
    fg_find_diagrams(model, e, &loads->within[e], solver->forces + e * forces, solver->moved,
                     diagrams);
    note_greatest(response, e, FG_DISPLACEMENT, diagrams->moved, 3);
    note_distortion(response, e, diagrams);
    for (size_t r = 0; r < FG_COUNT(resultants) && forces >= resultants[r].least_forces; r++) {
      const double most = note_greatest(response, e, resultants[r].figure,
                                        diagrams->force + resultants[r].first, resultants[r].count);
      if (views[r]) views[r][structure->elements[e]] = most;
    }
    if (response->options->member_table) tabulate_member(response, e, diagrams);
  }
  for (size_t k = 0; draws && k < FG_COUNT(drawings); k++) draw(response, &drawings[k], all);
  fg_give_back(&response->pool, all);
  return FG_OK;
}

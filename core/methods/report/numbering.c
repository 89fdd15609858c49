#include "methods/report/numbering.h"

#include "base/arrays.h"
#include "base/candidates.h"

#include <stdio.h>

enum { LONGEST_KEY = 64 };

typedef struct measurement {
  const fg_mesh *mesh;
  const fg_graph *clique;
  const fg_numbering *numberings;
  fg_figures *figures;
} measurement;

/* Each numbering is two tasks. */
static fg_status measure(const void *data, int task,
                         __attribute__((unused)) fg_candidate *candidate, fg_context *context) {
  const measurement *m = data;
  const fg_numbering numbering = m->numberings[task / 2];
  fg_figures *figures = &m->figures[task / 2];
  if (task % 2) return fg_measure_matrix(m->clique, numbering.nodes, &figures->matrix, context);
  figures->cells = (fg_element_figures){0};
  if (m->mesh->is_pattern) return FG_OK;
  return fg_measure_elements(m->mesh, numbering.nodes, numbering.elements, &figures->cells,
                             context);
}

fg_status fg_measure_numberings(const fg_mesh *mesh, const fg_graph *clique, int count,
                                const fg_numbering *numberings, fg_figures *figures,
                                fg_context *context) {
  const measurement m = {mesh, clique, numberings, figures};
  fg_candidate tasks[4] = {0};
  return fg_rank_candidates(measure, &m, mesh->node_count, tasks, 2 * count, context);
}

void fg_report_figures(const fg_mesh *mesh, const fg_figures *figures, const char *prefix,
                       fg_result *out) {
  const fg_matrix_figures *matrix = &figures->matrix;
  const struct {
    const char *name;
    double value;
    bool of_elements;
  } rows[] = {{"nodes", mesh->node_count, false},
              {"elements", mesh->element_count - mesh->implied_count, true},
              {"components", matrix->components, false},
              {"bandwidth", matrix->envelope.bandwidth, false},
              {"profile", (double)matrix->envelope.wave.sum, false},
              {"max_wavefront", matrix->envelope.wave.most, false},
              {"rms_wavefront", matrix->envelope.wave.rms, false},
              {"max_frontwidth", figures->cells.front.most, true},
              {"rms_frontwidth", figures->cells.front.rms, true},
              {"factor_nonzeros", matrix->factor_nonzeros, false},
              {"row_misses", matrix->row_misses, false},
              {"element_misses", figures->cells.element_misses, true},
              {"cell_bandwidth", figures->cells.cell_bandwidth, true}};
  for (size_t k = 0; k < FG_COUNT(rows); k++) {
    char key[LONGEST_KEY];
    snprintf(key, sizeof key, "%s%s", prefix, rows[k].name);
    if (!rows[k].of_elements || !mesh->is_pattern) fg_result_number(out, key, rows[k].value);
  }
}

void fg_view_numbers(const fg_mesh *mesh, fg_numbering numbering, fg_result *out) {
  if (mesh->is_pattern) return;
  double *values =
      fg_result_view(out, FG_NODE_FIELD, FG_STYLE_COLOURS, "Node numbers", mesh->node_count, 1, 1);
  for (fg_index k = 0; values && k < mesh->node_count; k++)
    values[numbering.nodes ? numbering.nodes[k] : k] = k + 1;
  values = fg_result_view(out, FG_ELEMENT_FIELD, FG_STYLE_COLOURS, "Element numbers",
                          mesh->element_count, 1, 1);
  for (fg_index k = 0; values && k < (numbering.elements ? mesh->element_count : mesh->top_count);
       k++) {
    const fg_index element = (numbering.elements ? numbering.elements : mesh->top)[k];
    if (fg_element_block(mesh, element)->dimension == mesh->dimension) values[element] = k + 1;
  }
}

/* A long curve is drawn through the highest point of each of its stretches. */
static void plot(const fg_index *sizes, fg_offset count, const char *title, fg_result *out) {
  enum { MOST_POINTS = 1000 };
  const fg_offset points = FG_MIN(count, MOST_POINTS);
  double *values = fg_result_view(out, FG_PLOT, FG_STYLE_PLAIN, title, points, 2, 1);
  for (fg_offset point = 0; values && point < points; point++) {
    fg_offset highest = point * count / points;
    for (fg_offset k = highest; k < (point + 1) * count / points; k++)
      if (sizes[k] > sizes[highest]) highest = k;
    values[2 * point] = (double)highest + 1;
    values[2 * point + 1] = sizes[highest];
  }
}

fg_status fg_view_matrix(const fg_graph *clique, const fg_index *order, const char *suffix,
                         fg_result *out, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_envelope envelope;
  char title[LONGEST_KEY];
  fg_index *sizes = fg_take(&pool, clique->columns, sizeof *sizes);
  fg_index *rank = fg_take_identity(&pool, clique->columns);
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(fg_measure_envelope(clique, order, &envelope, sizes, context));
  snprintf(title, sizeof title, "Wavefront%s", suffix);
  plot(sizes, clique->columns, title, out);
  if (order) fg_invert(order, clique->columns, rank);
  snprintf(title, sizeof title, "Pattern%s", suffix);
  fg_result_pattern(out, title, clique, rank, rank, true);
done:
  fg_pool_free(&pool);
  return status;
}

#include "methods/report/numbering.h"

#include "base/arrays.h"

#include <stdio.h>

enum { LONGEST_KEY = 64 };

fg_status fg_measure_numbering(const fg_mesh *mesh, const fg_graph *clique, fg_numbering numbering,
                               fg_figures *figures, fg_context *context) {
  fg_status status = FG_OK;
  FG_TRY(fg_measure_envelope(clique, numbering.nodes, &figures->envelope, NULL, context));
  FG_TRY(fg_measure_frontwidth(mesh, numbering.elements, &figures->front, context));
  status = fg_measure_factor(clique, numbering.nodes, &figures->factor_nonzeros, context);
done:
  return status;
}

static void add_figure(fg_result *out, const char *prefix, const char *name, double value) {
  char key[LONGEST_KEY];
  snprintf(key, sizeof key, "%s%s", prefix, name);
  fg_result_number(out, key, value);
}

fg_status fg_report_numbering(const fg_mesh *mesh, const fg_graph *clique, fg_numbering numbering,
                              const char *prefix, fg_result *out, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_figures figures;
  fg_index *component = fg_take(&pool, mesh->node_count, sizeof *component), components;
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(fg_graph_components(clique, component, &components, context));
  FG_TRY(fg_measure_numbering(mesh, clique, numbering, &figures, context));
  add_figure(out, prefix, "nodes", mesh->node_count);
  if (!mesh->is_pattern)
    add_figure(out, prefix, "elements", mesh->element_count - mesh->implied_count);
  add_figure(out, prefix, "components", components);
  add_figure(out, prefix, "bandwidth", figures.envelope.bandwidth);
  add_figure(out, prefix, "profile", (double)figures.envelope.wave.sum);
  add_figure(out, prefix, "max_wavefront", figures.envelope.wave.most);
  add_figure(out, prefix, "rms_wavefront", figures.envelope.wave.rms);
  if (!mesh->is_pattern) {
    add_figure(out, prefix, "max_frontwidth", figures.front.most);
    add_figure(out, prefix, "rms_frontwidth", figures.front.rms);
  }
  add_figure(out, prefix, "factor_nonzeros", figures.factor_nonzeros);
done:
  fg_pool_free(&pool);
  return status;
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

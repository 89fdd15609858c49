#include "base/progress.h"
#include "methods/report/numbering.h"

typedef struct comparison {
  const fg_mesh *mesh;
  const fg_graph *clique;
  fg_objective objective;
  double clique_seconds; /* the rows on other graphs build theirs, so these must count it too */
  fg_numbering numbering;
  fg_text table;
} comparison;

static fg_status add_row(comparison *c, fg_span graph, fg_span method, fg_numbering numbering,
                         double seconds, fg_context *context) {
  fg_figures figures;
  const fg_status status =
      fg_measure_numberings(c->mesh, c->clique, 1, &numbering, &figures, context);
  if (status != FG_OK) return status;
  const fg_envelope *envelope = &figures.matrix.envelope;
  fg_text_append(&c->table, "%.*s\t%.*s\t%d\t%" PRId64 "\t%.1f", graph.length, graph.first,
                 method.length, method.first, envelope->bandwidth, envelope->wave.sum,
                 envelope->wave.rms);
  if (!c->mesh->is_pattern) fg_text_append(&c->table, "\t%.1f", figures.cells.front.rms);
  fg_text_append(&c->table, "\t%.0f\t%.3f", figures.matrix.factor_nonzeros, seconds);
  if (c->objective == FG_OBJECTIVE_LOCALITY)
    fg_text_append(&c->table, "\t%.4f", figures.matrix.row_misses);
  if (c->objective == FG_OBJECTIVE_LOCALITY && !c->mesh->is_pattern)
    fg_text_append(&c->table, "\t%.4f", figures.cells.element_misses);
  if (c->objective == FG_OBJECTIVE_CELL_BANDWIDTH)
    fg_text_append(&c->table, "\t%d", figures.cells.cell_bandwidth);
  fg_text_append(&c->table, "\n");
  return FG_OK;
}

/* The figures of the objectives that are not a direct solver's come last, and only when asked. */
static void add_header(comparison *c) {
  const bool elements = !c->mesh->is_pattern;
  fg_text_append(&c->table, "graph\tmethod\tbandwidth\tprofile\trms_wavefront%s\t%s",
                 elements ? "\trms_frontwidth" : "", "factor_nonzeros\tseconds");
  if (c->objective == FG_OBJECTIVE_LOCALITY)
    fg_text_append(&c->table, "\trow_misses%s", elements ? "\telement_misses" : "");
  fg_text_append(&c->table, "%s\n",
                 c->objective == FG_OBJECTIVE_CELL_BANDWIDTH ? "\tcell_bandwidth" : "");
}

static fg_status try_plan(comparison *c, fg_order_plan row, fg_context *context) {
  const double began = fg_seconds() - (row.kind == FG_GRAPH_CLIQUE ? c->clique_seconds : 0);
  if (row.method == FG_ORDER_AUTO) row.kind = FG_GRAPH_AUTO;
  const fg_status status = fg_number_by_plan(c->mesh, c->clique, &row, c->numbering, context);
  if (status != FG_OK) return status;
  return add_row(c, fg_choice_name(FG_GRAPHS, (int)row.kind),
                 fg_choice_name(FG_ORDER_METHODS, (int)row.method), c->numbering,
                 fg_seconds() - began, context);
}

static fg_status time_clique(comparison *c, fg_context *context) {
  fg_graph clique = {0};
  const double began = fg_seconds();
  const fg_status status = fg_mesh_clique_graph(c->mesh, &clique, context);
  c->clique_seconds = fg_seconds() - began;
  fg_sparse_free(&clique);
  return status;
}

/* The search and the fill methods are tried on the clique graph alone, and so is a matrix. */
fg_status fg_report_comparison(const fg_mesh *mesh, const fg_graph *clique,
                               const fg_order_plan *plan, fg_result *out, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  comparison c = {
      mesh, clique, plan->objective, 0, fg_numbering_take(mesh, &pool), {.pool = &out->pool}};
  const fg_graph_kind last = mesh->is_pattern ? FG_GRAPH_CLIQUE : FG_GRAPH_COMPLETE_REPRESENTATIVE;
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(time_clique(&c, context));
  add_header(&c);
  FG_TRY(add_row(&c, fg_span_of("-"), fg_span_of("input"), (fg_numbering){0}, 0, context));
  fg_order_plan row = *plan;
  for (row.kind = FG_GRAPH_CLIQUE; row.kind <= last; row.kind++)
    for (row.method = FG_ORDER_AUTO; row.method < FG_ORDER_METHOD_COUNT; row.method++) {
      const bool clique_only = row.method == FG_ORDER_AUTO || row.method >= FG_ORDER_METIS;
      if (clique_only && row.kind != FG_GRAPH_CLIQUE) continue;
      const double done = (row.kind - 1 + (double)row.method / FG_ORDER_METHOD_COUNT) / last;
      FG_TRY(fg_progress(context, "comparing", done));
      fg_stretch stretch;
      FG_TRY(fg_stretch_end(&stretch,
                            try_plan(&c, row, fg_stretch_begin(&stretch, done, done, context))));
    }
  fg_result_table(out, FG_REPORT_TABLE, "comparison", &c.table);
done:
  fg_pool_free(&pool);
  return status;
}

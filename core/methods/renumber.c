#include "base/arrays.h"
#include "base/progress.h"
#include "methods/report/numbering.h"
#include "order/periodic.h"

#include <math.h>

typedef struct job {
  fg_renumber_options options;
  fg_order_plan plan;
  bool merge, kept_input;
  const fg_mesh *mesh; /* what is ordered: the caller's mesh, or the merged one */
  fg_graph clique;     /* of that mesh */
  fg_numbering numbering;
  fg_figures figures[2]; /* before and after */
  fg_result out;
} job;

static fg_status read_options(const fg_mesh *mesh, job *j, fg_context *context) {
  fg_status status = FG_OK;
  int objective, kind, method, effort, merge;
  FG_TRY(fg_choose(j->options.objective, FG_ORDER_OBJECTIVES, "objective", &objective, context));
  FG_TRY(fg_choose(j->options.graph, FG_GRAPHS, "graph", &kind, context));
  FG_TRY(fg_choose(j->options.method, FG_ORDER_METHODS, "method", &method, context));
  FG_TRY(fg_choose(j->options.effort, FG_ORDER_EFFORTS, "effort", &effort, context));
  FG_TRY(fg_choose(j->options.periodic, FG_ORDER_PERIODIC, "periodic", &merge, context));
  if (mesh->is_pattern && objective == FG_OBJECTIVE_FRONTWIDTH)
    return fg_fail(context, FG_BAD_INPUT,
                   "a matrix has no elements, and so no frontwidth: use the objective profile");
  if (mesh->is_pattern && objective == FG_OBJECTIVE_CELL_BANDWIDTH)
    return fg_fail(
        context, FG_BAD_INPUT,
        "a matrix has no elements, and so no cell bandwidth: use the objective bandwidth");
  j->plan =
      (fg_order_plan){.objective = objective, .effort = effort, .method = method, .kind = kind};
  j->merge = merge && mesh->periodic_count > 0;
  if (merge && !j->merge) fg_result_warn(&j->out, "the mesh has no periodic nodes to merge");
done:
  return status;
}

/* The objective's figure, and one that breaks ties. */
typedef struct score {
  double first, second;
} score;

static score find_score(const job *j, const fg_figures *figures) {
  const fg_matrix_figures *matrix = &figures->matrix;
  const fg_element_figures *cells = &figures->cells;
  const double band = matrix->envelope.bandwidth, profile = (double)matrix->envelope.wave.sum;
  const double misses =
      j->mesh->is_pattern ? matrix->row_misses : sqrt(matrix->row_misses * cells->element_misses);
  const score scores[] = {[FG_OBJECTIVE_PROFILE] = {profile, band},
                          [FG_OBJECTIVE_BANDWIDTH] = {band, profile},
                          [FG_OBJECTIVE_FRONTWIDTH] = {cells->front.rms, cells->front.most},
                          [FG_OBJECTIVE_FILL] = {matrix->factor_nonzeros, 0},
                          [FG_OBJECTIVE_LOCALITY] = {misses, profile},
                          [FG_OBJECTIVE_CELL_BANDWIDTH] = {cells->cell_bandwidth, profile}};
  return scores[j->plan.objective];
}

static fg_status measure(job *j, fg_context *context) {
  const fg_numbering both[] = {{0}, j->numbering};
  return fg_measure_numberings(j->mesh, &j->clique, 2, both, j->figures, context);
}

/* The method auto falls back on the input if that is better. A named method only says so. */
static fg_status weigh_against_input(job *j, fg_context *context) {
  static const char *const figures[] = {"profile",       "bandwidth",    "rms frontwidth",
                                        "factor's size", "cache misses", "cell bandwidth"};
  fg_status status = FG_OK;
  FG_TRY(measure(j, context));
  const score before = find_score(j, &j->figures[0]), after = find_score(j, &j->figures[1]);
  if (j->plan.method == FG_ORDER_AUTO) {
    j->kept_input = before.first < after.first ||
                    (before.first == after.first && before.second <= after.second);
    if (!j->kept_input) return FG_OK;
    FG_TRY(fg_number_as_given(j->mesh, &j->clique, j->numbering, context));
    status = fg_measure_numberings(j->mesh, &j->clique, 1, &j->numbering, &j->figures[1], context);
  } else if (after.first > before.first) {
    fg_result_warn(&j->out,
                   "this method made the %s worse than the input's (%.10g against %.10g); "
                   "the method auto never does",
                   figures[j->plan.objective], after.first, before.first);
  }
done:
  return status;
}

static void add_settings(job *j) {
  fg_result_choice(&j->out, "objective", FG_ORDER_OBJECTIVES, (int)j->plan.objective);
  fg_result_choice(&j->out, "graph", FG_GRAPHS, (int)j->plan.kind);
  if (j->kept_input)
    fg_result_text(&j->out, "method", "input");
  else
    fg_result_choice(&j->out, "method", FG_ORDER_METHODS, (int)j->plan.method);
  if (j->plan.method == FG_ORDER_AUTO)
    fg_result_choice(&j->out, "effort", FG_ORDER_EFFORTS, (int)j->plan.effort);
}

static void add_figures(job *j, const char *before, const char *after) {
  fg_report_figures(j->mesh, &j->figures[0], before, &j->out);
  fg_report_figures(j->mesh, &j->figures[1], after, &j->out);
}

/* Reports on the merged mesh, and turns the job to the caller's. */
static fg_status unmerge(job *j, const fg_merged_mesh *merged, const fg_mesh *mesh,
                         fg_context *context) {
  fg_status status = FG_OK;
  add_figures(j, "merged.before.", "merged.after.");
  FG_TRY(fg_spread_order(merged, mesh->node_count, j->numbering.nodes, context));
  j->mesh = mesh;
  fg_sparse_free(&j->clique);
  FG_TRY(fg_mesh_clique_graph(mesh, &j->clique, context));
  status = measure(j, context);
done:
  return status;
}

static void add_orders(job *j) {
  const fg_mesh *mesh = j->mesh;
  const fg_index elements = mesh->is_pattern ? 0 : mesh->element_count;
  fg_result_indices(&j->out, "node_order", j->numbering.nodes, mesh->node_count);
  if (!mesh->is_pattern)
    fg_result_indices(&j->out, "element_order", j->numbering.elements, elements);
  if (!j->options.permutation) return;
  fg_text table = {.pool = &j->out.pool};
  fg_text_append(&table, "kind\told\tnew\n");
  for (fg_index k = 0; k < mesh->node_count; k++)
    fg_text_append(&table, "node\t" FG_TAG "\t%d\n", mesh->node_tag[j->numbering.nodes[k]], k + 1);
  for (fg_index k = 0; k < elements - mesh->implied_count; k++)
    fg_text_append(&table, "element\t" FG_TAG "\t%d\n", mesh->element_tag[j->numbering.elements[k]],
                   k + 1);
  fg_result_table(&j->out, FG_TABLE, "permutation", &table);
}

static fg_status add_views(job *j, fg_context *context) {
  fg_view_numbers(j->mesh, j->numbering, &j->out);
  const fg_status status = fg_view_matrix(&j->clique, NULL, " before", &j->out, context);
  if (status != FG_OK) return status;
  return fg_view_matrix(&j->clique, j->numbering.nodes, " after", &j->out, context);
}

fg_status fg_renumber(const fg_mesh *mesh, const fg_renumber_options *options, fg_result **result,
                      fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_merged_mesh merged = {0};
  fg_stretch stretch;
  job j = {0};
  FG_TRY(fg_method_begin(mesh, options, &j.options, sizeof j.options, result, context));
  FG_TRY(read_options(mesh, &j, context));
  j.numbering = fg_numbering_take(mesh, &pool);
  FG_TRY(fg_pool_check(&pool, context));

  const double began = fg_seconds();
  if (j.merge) FG_TRY(fg_merge_periodic(mesh, &merged, context));
  j.mesh = j.merge ? &merged.mesh : mesh;
  FG_TRY(fg_mesh_clique_graph(j.mesh, &j.clique, context));
  const double share = j.options.compare ? 0.1 : 1; /* of the progress */
  fg_stretch_begin(&stretch, 0, share, context);
  FG_TRY(fg_stretch_end(&stretch,
                        fg_number_by_plan(j.mesh, &j.clique, &j.plan, j.numbering, context)));
  const double seconds = fg_seconds() - began;
  FG_TRY(weigh_against_input(&j, context));

  add_settings(&j);
  if (j.options.compare) {
    fg_stretch_begin(&stretch, share, 1, context);
    FG_TRY(fg_stretch_end(&stretch,
                          fg_report_comparison(j.mesh, &j.clique, &j.plan, &j.out, context)));
  }
  if (j.merge) FG_TRY(unmerge(&j, &merged, mesh, context));
  add_figures(&j, "before.", "after.");
  fg_result_number(&j.out, "seconds.order", seconds);
  add_orders(&j);
  if (j.options.views) FG_TRY(add_views(&j, context));
done:
  fg_sparse_free(&j.clique);
  fg_pool_free(&merged.pool);
  fg_pool_free(&pool);
  return fg_result_deliver(&j.out, status, result, context);
}

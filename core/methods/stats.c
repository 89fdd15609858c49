/* The `stats` method. */
#include "methods/report/numbering.h"

fg_status fg_stats(const fg_mesh *mesh, const fg_stats_options *options, fg_result **result,
                   fg_context *context) {
  fg_status status = FG_OK;
  fg_result out = {0};
  fg_graph clique = {0};
  fg_stats_options given;
  fg_figures figures;
  const fg_numbering own = {0};
  FG_TRY(fg_method_begin(mesh, options, &given, sizeof given, result, context));
  FG_TRY(fg_mesh_clique_graph(mesh, &clique, context));
  FG_TRY(fg_measure_numberings(mesh, &clique, 1, &own, &figures, context));
  fg_report_figures(mesh, &figures, "", &out);
  if (given.views) {
    fg_view_numbers(mesh, own, &out);
    FG_TRY(fg_view_matrix(&clique, NULL, "", &out, context));
  }
done:
  fg_sparse_free(&clique);
  return fg_result_deliver(&out, status, result, context);
}

/* Numbers the vertices by their entries in the Fiedler vector (Kaveh, Optimal Structural Analysis,
 * 6.3), or in its Ritz approximation (6.4), in the direction with the smaller profile. */
#include "base/arrays.h"
#include "order/figures.h"
#include "order/methods.h"
#include "spectral/spectral.h"

static fg_status find_vector(const fg_graph *graph, fg_order_method method, double *vector,
                             fg_context *context) {
  if (method == FG_ORDER_RITZ)
    return fg_ritz_fiedler(graph, NULL, FG_RITZ_DEGREES, vector, context);
  return fg_laplacian_vectors(graph, NULL, 1, 1e-5, NULL, vector, context);
}

fg_status fg_order_by_fiedler_vector(const fg_graph *graph, const fg_order_plan *plan,
                                     fg_index *order, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_envelope forwards, backwards;
  double *vector = fg_take(&pool, graph->columns, sizeof *vector);
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(find_vector(graph, plan->method, vector, context));
  FG_TRY(fg_order_by_value(vector, graph->columns, order, context));
  FG_TRY(fg_measure_envelope(graph, order, &forwards, NULL, context));
  fg_reverse(order, graph->columns);
  FG_TRY(fg_measure_envelope(graph, order, &backwards, NULL, context));
  if (forwards.wave.sum <= backwards.wave.sum) fg_reverse(order, graph->columns);
done:
  fg_pool_free(&pool);
  return status;
}

/* Numbers the vertices by their entries in the Fiedler vector (Kaveh, Optimal Structural Analysis,
 * 6.3), or in its Ritz approximation (6.4), in the direction with the smaller profile. */
#include "base/arrays.h"
#include "graph/product.h"
#include "graph/spectral/spectral.h"
#include "order/methods.h"

/* The closed form falls along the first factor and ties across the others, so its order is that of
 * the coordinates, taken one after another. */
static void rank_in_product(const fg_product *product, fg_index size, double *vector) {
  for (fg_index vertex = 0; vertex < size; vertex++) {
    vector[vertex] = 0;
    for (int k = 0; k < product->count; k++) {
      const fg_factor factor = product->factor[k];
      const fg_index place = product->place[(fg_offset)vertex * product->count + k];
      const fg_index folded = FG_MIN(2 * place, 2 * (factor.length - place) - 1);
      vector[vertex] = vector[vertex] * factor.length + (factor.cyclic ? folded : place);
    }
  }
}

static fg_status find_vector(const fg_graph *graph, fg_order_method method, double *vector,
                             fg_context *context) {
  if (method == FG_ORDER_RITZ)
    return fg_ritz_fiedler(graph, NULL, FG_RITZ_DEGREES, vector, context);
  const double tolerance = 1e-5; /* enough to sort by */
  fg_status status = FG_OK;
  fg_product product = {0};
  FG_TRY(fg_product_recognise(graph, &product, context));
  if (product.count > 0)
    rank_in_product(&product, graph->columns, vector);
  else
    status = fg_laplacian_vectors(graph, NULL, 1, tolerance, NULL, vector, context);
done:
  fg_pool_free(&product.pool);
  return status;
}

fg_status fg_order_by_fiedler_vector(const fg_graph *graph, const fg_order_plan *plan,
                                     fg_index *order, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  double *vector = fg_take(&pool, graph->columns, sizeof *vector);
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(find_vector(graph, plan->method, vector, context));
  FG_TRY(fg_order_by_value(vector, graph->columns, order, context));
  status = fg_orient(graph, order, context);
done:
  fg_pool_free(&pool);
  return status;
}

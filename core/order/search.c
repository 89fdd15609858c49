#include "order/methods.h"

fg_status fg_order_by_search(const fg_graph *graph, const fg_order_plan *plan, fg_index *order,
                             fg_context *context) {
  if (plan->objective == FG_OBJECTIVE_BANDWIDTH)
    return fg_order_cuthill_mckee(graph, plan, order, context);
  return fg_order_by_priority(graph, plan, order, context);
}

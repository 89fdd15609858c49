#include "order/follow.h"

#include "base/arrays.h"
#include "order/figures.h"

#include <string.h>

/* The least and the greatest of some ranks. */
typedef struct span {
  fg_index low, high;
} span;

static void widen(span *range, fg_index rank) {
  range->low = FG_MIN(range->low, rank);
  range->high = FG_MAX(range->high, rank);
}

/* Orders `count` items by their low ends, which lie in 0..`limit`, then by their high ends, which
 * lie in -1..`limit`. Two counting sorts: O(count + limit). */
static fg_status order_by_span(const span *spans, fg_index count, fg_index limit, fg_index *order,
                               fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_index *by_high = fg_take(&pool, count, sizeof *by_high);
  span *next = fg_take_zeroed(&pool, (fg_offset)limit + 3, sizeof *next);
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index k = 0; k < count; k++) {
    next[spans[k].low + 1].low++;
    next[spans[k].high + 2].high++;
  }
  for (fg_offset k = 0; k <= limit; k++) {
    next[k + 1].low += next[k].low;
    next[k + 1].high += next[k].high;
  }
  for (fg_index k = 0; k < count; k++) by_high[next[spans[k].high + 1].high++] = k;
  for (fg_index k = 0; k < count; k++) order[next[spans[by_high[k]].low].low++] = by_high[k];
done:
  fg_pool_free(&pool);
  return status;
}

fg_status fg_elements_after_nodes(const fg_mesh *mesh, const fg_index *nodes, fg_index count,
                                  fg_index *elements, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_index *rank = fg_take_filled(&pool, mesh->node_count, FG_NONE);
  span *spans = fg_take(&pool, mesh->element_count, sizeof *spans);
  FG_TRY(fg_pool_check(&pool, context));
  fg_invert(nodes, count, rank);
  for (fg_index element = 0; element < mesh->element_count; element++) {
    const fg_index *held = fg_element_nodes(mesh, element);
    span range = {count, FG_NONE};
    for (int k = 0; k < fg_element_size(mesh, element); k++)
      if (rank[held[k]] != FG_NONE) widen(&range, rank[held[k]]);
    spans[element] = range;
  }
  status = order_by_span(spans, mesh->element_count, count, elements, context);
done:
  fg_pool_free(&pool);
  return status;
}

/* Takes each node when its last element has been, as a frontal solver does. Read backwards, this is
 * Kaveh's rule (Optimal Structural Analysis, 5.6.7): element by element, passive nodes first. */
static fg_status nodes_after_elements(const fg_mesh *mesh, const fg_index *elements, fg_index count,
                                      fg_index *nodes, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  span *spans = fg_take(&pool, mesh->node_count, sizeof *spans);
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index node = 0; node < mesh->node_count; node++) spans[node] = (span){count, FG_NONE};
  for (fg_index step = 0; step < count; step++) {
    const fg_index *held = fg_element_nodes(mesh, elements[step]);
    for (int k = 0; k < fg_element_size(mesh, elements[step]); k++)
      widen(&spans[held[k]], count - 1 - step);
  }
  FG_TRY(order_by_span(spans, mesh->node_count, count, nodes, context));
  fg_reverse(nodes, mesh->node_count);
done:
  fg_pool_free(&pool);
  return status;
}

/* Numbers the nodes after the elements that `leading` names. Those come first, in its order, and
 * the rest follow the nodes. */
static fg_status follow_elements(const fg_mesh *mesh, const fg_index *leading, fg_index count,
                                 fg_numbering numbering, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_index *elements = numbering.elements;
  bool *leads = fg_take_zeroed(&pool, mesh->element_count, sizeof *leads);
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(nodes_after_elements(mesh, leading, count, numbering.nodes, context));
  FG_TRY(fg_elements_after_nodes(mesh, numbering.nodes, mesh->node_count, elements, context));
  for (fg_index k = 0; k < count; k++) leads[leading[k]] = true;
  for (fg_index k = mesh->element_count - 1, place = mesh->element_count; k >= 0; k--)
    if (!leads[elements[k]]) elements[--place] = elements[k];
  memcpy(elements, leading, (size_t)count * sizeof *elements);
done:
  fg_pool_free(&pool);
  return status;
}

/* Takes each main element at the first of its nodes in an order that runs from the root, which is
 * its representative (5.6.9, 5.7.11). */
static fg_status follow_representatives(const fg_mesh *mesh, fg_index *nodes, fg_index count,
                                        bool to_root, fg_numbering numbering, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_index *host = fg_take(&pool, mesh->element_count, sizeof *host), kept = 0;
  fg_index *leading = fg_take(&pool, mesh->element_count, sizeof *leading);
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(fg_element_hosts(mesh, host, context));
  if (to_root) fg_reverse(nodes, count);
  FG_TRY(fg_elements_after_nodes(mesh, nodes, count, leading, context));
  for (fg_index k = 0; k < mesh->element_count; k++)
    if (host[leading[k]] == FG_NONE) leading[kept++] = leading[k];
  if (to_root) fg_reverse(leading, kept);
  status = follow_elements(mesh, leading, kept, numbering, context);
done:
  fg_pool_free(&pool);
  return status;
}

fg_status fg_follow_graph(const fg_mesh *mesh, const fg_mesh_graph *built, fg_index *order,
                          bool to_root, fg_numbering numbering, fg_context *context) {
  const bool of_elements = built->node_vertices == 0;
  fg_index count = 0;
  for (fg_index k = 0; k < built->graph.columns; k++)
    if (order[k] < (of_elements ? built->element_vertices : built->node_vertices))
      order[count++] = built->item[order[k]];
  if (of_elements) return follow_elements(mesh, order, count, numbering, context);
  if (count < mesh->node_count)
    return follow_representatives(mesh, order, count, to_root, numbering, context);
  memcpy(numbering.nodes, order, (size_t)count * sizeof *order);
  return fg_elements_after_nodes(mesh, order, count, numbering.elements, context);
}

/* Frontwidth is the same both ways round. Reading the elements backwards, taking each node when it
 * is finished and each element when its first node is due, moves elements to where they open no
 * node early; doing so again, to where they close none late. */
fg_status fg_tighten_front(const fg_mesh *mesh, fg_index *elements, fg_context *context) {
  enum { TURNS = 4 }; /* twice each way; more find next to nothing */
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_front least, front;
  const fg_index count = mesh->top_count;
  const fg_numbering trial = fg_numbering_take(mesh, &pool);
  fg_index *top = fg_take_copy(&pool, elements, count, sizeof *top);
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(fg_measure_frontwidth(mesh, top, &least, context));
  for (int turn = 1; turn <= TURNS; turn++) {
    fg_reverse(top, count);
    FG_TRY(nodes_after_elements(mesh, top, count, trial.nodes, context));
    FG_TRY(fg_elements_after_nodes(mesh, trial.nodes, mesh->node_count, trial.elements, context));
    for (fg_index k = 0, kept = 0; kept < count; k++)
      if (fg_element_block(mesh, trial.elements[k])->dimension == mesh->dimension)
        top[kept++] = trial.elements[k];
    FG_TRY(fg_measure_frontwidth(mesh, top, &front, context));
    if (front.rms >= least.rms) continue;
    least = front;
    for (fg_index k = 0; k < count; k++) elements[k] = top[turn % 2 ? count - 1 - k : k];
  }
done:
  fg_pool_free(&pool);
  return status;
}

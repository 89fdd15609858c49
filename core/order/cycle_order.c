#include "order/cycle_order.h"

#include "base/arrays.h"
#include "order/order.h"

#include <math.h>

enum {
  FEW_CYCLES = 20000,     /* up to here the search for a narrow band is worth its time */
  MOST_OVERLAPS = 1 << 27 /* beyond this, auto forms no associate graph: it would take gigabytes */
};

/* For each cycle, by the numbering of the nodes from O. */
typedef struct numbers {
  double *distance; /* its distance number, counted on from one component to the next */
  double *nearest;  /* the number of its nearest node */
} numbers;

static double distance_number(fg_distance_number kind, fg_index nearest, fg_index furthest,
                              fg_index length, double mean) {
  switch (kind) {
  case FG_DISTANCE_NEAREST: return nearest;
  case FG_DISTANCE_FURTHEST: return furthest;
  case FG_DISTANCE_MIDDLE: return floor(((double)nearest + furthest) / 2);
  case FG_DISTANCE_HALF_LENGTH: return nearest + floor(length / 2.0);
  default: return floor(mean);
  }
}

/* Cuthill and McKee's order, from one of `roots` if there are any. */
static fg_status order_by_levels(const fg_graph *graph, fg_index root_count, const fg_index *roots,
                                 fg_index *order, fg_context *context) {
  const fg_order_plan plan = {FG_OBJECTIVE_BANDWIDTH, FG_EFFORT_FAST, FG_ORDER_RCM,
                              .root_count = root_count, .roots = roots};
  const fg_status status = fg_order_graph(graph, &plan, order, context);
  if (status == FG_OK) fg_reverse(order, graph->columns);
  return status;
}

/* Steps 1 and 2 of Algorithm A, and 5.9.2. */
static fg_status find_numbers(const fg_network *network, fg_distance_number kind,
                              const fg_sparse *basis, numbers *found, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_graph graph = {0};
  const fg_index vertices = network->vertices, edges = network->edges;
  fg_index *ends = fg_take(&pool, 2 * (fg_offset)edges, sizeof *ends);
  fg_index *order = fg_take(&pool, vertices, sizeof *order);
  fg_index *rank = fg_take(&pool, vertices, sizeof *rank);
  fg_index *queue = fg_take(&pool, vertices, sizeof *queue);
  fg_index *level = fg_take_filled(&pool, vertices, FG_NONE);
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index edge = 0; edge < edges; edge++)
    ends[edge] = network->ends[edge][0], ends[edges + edge] = network->ends[edge][1];
  FG_TRY(fg_graph_from_edges(vertices, edges, ends, ends + edges, &graph, context));
  FG_TRY(order_by_levels(&graph, 0, NULL, order, context));
  fg_invert(order, vertices, rank);
  for (fg_index k = 0; k < vertices; k++) {
    if (level[queue[0] = order[k]] != FG_NONE) continue;
    const fg_index count = fg_graph_search(&graph, 1, queue, level);
    for (fg_index j = 0; j < count; j++) level[queue[j]] += k;
  }
  for (fg_index cycle = 0; cycle < basis->columns; cycle++) {
    const fg_index length = fg_sparse_length(basis, cycle);
    fg_index nearest = INT32_MAX, furthest = 0, first = INT32_MAX;
    double sum = 0;
    for (fg_offset k = 2 * basis->start[cycle]; k < 2 * basis->start[cycle + 1]; k++) {
      const fg_index vertex = network->ends[basis->index[k / 2]][k % 2];
      nearest = FG_MIN(nearest, level[vertex]);
      furthest = FG_MAX(furthest, level[vertex]);
      first = FG_MIN(first, rank[vertex]);
      sum += level[vertex];
    }
    found->distance[cycle] = distance_number(kind, nearest, furthest, length, sum / (2.0 * length));
    found->nearest[cycle] = first;
  }
done:
  fg_sparse_free(&graph);
  fg_pool_free(&pool);
  return status;
}

static fg_index bandwidth(const fg_sparse *cycles_of, const fg_index *order, fg_index *rank) {
  fg_index widest = 0;
  fg_invert(order, cycles_of->rows, rank);
  for (fg_index edge = 0; edge < cycles_of->columns; edge++) {
    fg_index first = INT32_MAX, last = 0;
    FG_EACH_ROW(cycle, cycles_of, edge) {
      first = FG_MIN(first, rank[*cycle]), last = FG_MAX(last, rank[*cycle]);
    }
    widest = FG_MAX(widest, last - first);
  }
  return widest;
}

/* Step 3 of Algorithm B; or, for auto, the narrowest band that the associate graph's search finds.
 * `order` comes as Algorithm A's, whose first cycle holds O. */
static fg_status order_associate(const fg_sparse *cycles_of, bool searches, fg_index *order,
                                 fg_context *context) {
  fg_graph graph = {0};
  const fg_order_plan plan = {FG_OBJECTIVE_BANDWIDTH, .effort = cycles_of->rows <= FEW_CYCLES
                                                                    ? FG_EFFORT_NORMAL
                                                                    : FG_EFFORT_FAST};
  fg_status status = fg_graph_from_cliques(cycles_of, &graph, context);
  if (status == FG_OK)
    status = searches ? fg_order_graph(&graph, &plan, order, context)
                      : order_by_levels(&graph, 1, (fg_index[]){order[0]}, order, context);
  fg_sparse_free(&graph);
  return status;
}

static double count_overlaps(const fg_sparse *cycles_of) {
  double overlaps = 0;
  for (fg_index edge = 0; edge < cycles_of->columns; edge++)
    overlaps += pow(fg_sparse_length(cycles_of, edge), 2);
  return overlaps;
}

fg_status fg_order_cycles(const fg_network *network, fg_cycle_ordering ordering,
                          fg_distance_number distance, fg_sparse *basis, fg_context *context) {
  if (ordering == FG_ORDERING_NONE || basis->columns < 2) return FG_OK;
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_sparse pattern = *basis, cycles_of = {0}, ordered = {0};
  const fg_index count = basis->columns;
  numbers found = {fg_take(&pool, count, sizeof(double)), fg_take(&pool, count, sizeof(double))};
  fg_index *order = fg_take(&pool, count, sizeof *order);
  fg_index *rival = fg_take(&pool, count, sizeof *rival),
           *rank = fg_take(&pool, count, sizeof *rank);
  const fg_index *as_given = fg_take_identity(&pool, count);
  pattern.value = NULL;
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(fg_sparse_transpose(&pattern, &cycles_of, context));
  FG_TRY(find_numbers(network, distance, basis, &found, context));
  FG_TRY(fg_order_by_value(found.nearest, count, order, context));
  if (ordering == FG_ORDERING_ASSOCIATE) FG_TRY(order_associate(&cycles_of, false, order, context));
  FG_TRY(fg_sort_by(found.distance, count, order, context));
  if (ordering == FG_ORDERING_AUTO && count_overlaps(&cycles_of) <= MOST_OVERLAPS) {
    FG_TRY(order_associate(&cycles_of, true, rival, context));
    if (bandwidth(&cycles_of, rival, rank) < bandwidth(&cycles_of, order, rank)) order = rival;
  }
  if (ordering == FG_ORDERING_AUTO &&
      bandwidth(&cycles_of, as_given, rank) <= bandwidth(&cycles_of, order, rank))
    goto done;
  FG_TRY(fg_sparse_select(basis, basis->rows, NULL, count, order, &ordered, context));
  fg_sparse_free(basis);
  *basis = ordered;
  ordered = (fg_sparse){0};
done:
  fg_sparse_free(&ordered);
  fg_sparse_free(&cycles_of);
  fg_pool_free(&pool);
  return status;
}

/* Cycle bases on the chords of a shortest route tree. Each chord is closed through the tree and the
 * chords that have joined it. A search stays near its chord, so the time is O(edges * log(edges))
 * where cycles are short.
 *
 * turnback (Kaveh 3.3.2, Algorithm 1): the chords in their order from the root.
 * improved turnback (3.3.6): the chord with the shortest cycle goes first, and see `peeling.h`.
 * stiff turnback (3.4.5, Algorithm A): the tree grows from the centre through the stiffest edges,
 *   the stiffest chords of a level go first, and weak chords do not join the tree. */
#include "base/arrays.h"
#include "graph/cycles/bases.h"
#include "graph/cycles/peeling.h"

typedef struct turnback {
  fg_subgraph used;
  fg_index count, *chords, *rank; /* the chords in their order, and the inverse */
  double *key;                    /* for each edge: what its cycle may cost when its turn comes */
  fg_heap waiting;                /* ranks of chords */
  double patience;                /* a chord whose key has passed this waits to the end */
  fg_peeling peeling;
  fg_pool pool;
} turnback;

static void postpone(turnback *work, fg_index edge, double key) {
  work->key[edge] = key;
  fg_heap_put(&work->waiting, work->rank[edge], key);
}

static void wake(turnback *work, fg_index edge, double key) {
  key = fmin(key, FG_LEAST_CYCLE * work->used.cost[edge]);
  if (!fg_subgraph_has(&work->used, edge) && work->key[edge] > key) postpone(work, edge, key);
}

/* The chords that touch the new cycle, or share a listed one with its chord, may have short cycles
 * at last. */
static void wake_neighbours(turnback *work, double key) {
  const fg_subgraph *used = &work->used;
  const fg_peeling *peeling = &work->peeling;
  for (fg_index k = 0; k < 2 * used->length; k++) {
    const fg_index vertex = used->network->ends[used->cycle[k / 2]][k % 2];
    if (fg_network_degree(used->network, vertex) > FG_HUB) continue;
    FG_EACH_ROW(edge, &used->network->incident, vertex) { wake(work, *edge, key); }
  }
  if (!peeling->cycles_of.start) return;
  FG_EACH_ROW(cycle, &peeling->cycles_of, used->cycle[0]) {
    FG_EACH_ROW(edge, &peeling->chords_of, *cycle) { wake(work, *edge, key); }
  }
}

static fg_status close_shortest_first(turnback *work, fg_sparse *cycles, fg_context *context) {
  enum { PATIENCE = 12 }; /* in mean edges: the searches for longer cycles are not repeated */
  fg_status status = FG_OK;
  fg_subgraph *used = &work->used;
  const fg_network *network = used->network;
  double longest = 0;
  work->key = fg_take(&work->pool, network->edges, sizeof(double));
  work->waiting = fg_heap_take(&work->pool, work->count);
  fg_peeling_begin(&work->peeling, used);
  FG_TRY(fg_pool_check(&work->pool, context));
  FG_TRY(fg_pool_check(&work->peeling.pool, context));
  for (fg_index edge = 0; edge < network->edges; edge++)
    work->patience += PATIENCE * network->weight[edge] / network->edges;
  for (const fg_index *edge = work->chords; edge < work->chords + work->count; edge++)
    postpone(work, *edge, FG_LEAST_CYCLE * network->weight[*edge]);
  for (fg_offset step = 0; work->waiting.count > 0; step++) {
    if (step % FG_STEPS_A_REPORT == 0)
      FG_TRY(fg_progress(context, "choosing cycles", (double)cycles->columns / work->count));
    const fg_index edge = work->chords[fg_heap_pop(&work->waiting)];
    const double key = work->key[edge], limit = FG_SEARCH_MARGIN * key;
    const double cost = fg_close_cycle(used, edge, used->used_cost, limit);
    if (cost > key) {
      postpone(work, edge, isinf(cost) && key >= work->patience ? INFINITY : fmin(cost, limit));
      continue;
    }
    FG_TRY(fg_peel(&work->peeling, longest, cost, context));
    if (isfinite(key) && cost > work->peeling.promise[edge]) {
      postpone(work, edge, INFINITY);
      continue;
    }
    longest = fmax(longest, cost);
    fg_subgraph_add(used, edge);
    fg_peeling_note(&work->peeling, edge);
    wake_neighbours(work, key);
    FG_TRY(fg_sparse_append(cycles, used->length, used->cycle, NULL, context));
  }
done:
  return status;
}

static double mean_stiffness(const fg_network *network, const double *stiffness, fg_index vertex) {
  double sum = 0;
  FG_EACH_ROW(edge, &network->incident, vertex) { sum += stiffness[*edge]; }
  return sum / fg_network_degree(network, vertex);
}

/* Steps 1 to 3 of Algorithm A, given any tree. The centre is the middle of a longest route that two
 * searches find. As the book advises, a neighbour of it with stiffer edges takes its place. */
static void span_stiffly(fg_routes *tree, const double *stiffness, fg_index *roots) {
  const fg_network *network = tree->network;
  fg_routes_along(tree, 1, roots);
  fg_routes_span_from(tree, network->weight, roots);
  for (fg_index k = fg_routes_along(tree, 0.5, roots) - 1; k >= 0; k--) {
    const fg_index centre = roots[k];
    FG_EACH_ROW(edge, &network->incident, centre) {
      const fg_index other = fg_other_end(network, *edge, centre);
      if (mean_stiffness(network, stiffness, other) > mean_stiffness(network, stiffness, roots[k]))
        roots[k] = other;
    }
  }
  fg_routes_span_from(tree, network->weight, roots);
  for (fg_index vertex = 0; vertex < network->vertices; vertex++) {
    FG_EACH_ROW(edge, &network->incident, vertex) {
      const double before = tree->distance[fg_other_end(network, *edge, vertex)];
      if (before + network->weight[*edge] == tree->distance[vertex] &&
          stiffness[*edge] > stiffness[tree->via[vertex]])
        tree->via[vertex] = *edge;
    }
  }
}

/* Steps 4 to 6: by the level of the nearer end, and then by falling stiffness. */
static fg_status order_stiffly(turnback *work, const double *stiffness, fg_context *context) {
  const fg_network *network = work->used.network;
  const double *distance = work->used.from[0].distance;
  double *key = fg_take(&work->pool, network->edges, sizeof *key);
  if (!key) return fg_no_memory(context);
  for (fg_index edge = 0; edge < network->edges; edge++) key[edge] = -stiffness[edge];
  const fg_status status = fg_sort_by(key, work->count, work->chords, context);
  for (fg_index edge = 0; edge < network->edges; edge++)
    key[edge] = fmin(distance[network->ends[edge][0]], distance[network->ends[edge][1]]);
  return status == FG_OK ? fg_sort_by(key, work->count, work->chords, context) : status;
}

fg_status fg_chord_cycles(const fg_basis_start *start, fg_sparse *cycles, fg_context *context) {
  fg_status status = FG_OK;
  const fg_network *network = start->network;
  const double *stiffness = start->stiffness;
  turnback work = {0};
  fg_subgraph *used = &work.used;
  fg_routes *tree = &used->from[0];
  *used = fg_subgraph_create(network, &work.pool);
  work.chords = fg_take(&work.pool, network->edges, sizeof(fg_index));
  work.rank = fg_take(&work.pool, network->edges, sizeof(fg_index));
  FG_TRY(fg_sparse_create(network->edges, 0, 0, false, cycles, context));
  FG_TRY(fg_pool_check(&work.pool, context));
  FG_TRY(fg_routes_span(tree, network->weight, context));
  if (stiffness) span_stiffly(tree, stiffness, used->scratch);
  work.count = fg_routes_chords(tree, work.chords);
  if (stiffness) FG_TRY(order_stiffly(&work, stiffness, context));
  fg_invert(work.chords, work.count, work.rank);
  for (fg_index vertex = 0; vertex < network->vertices; vertex++)
    if (tree->via[vertex] != FG_NONE) fg_subgraph_add(used, tree->via[vertex]);
  if (start->method == FG_BASIS_IMPROVED_TURNBACK)
    FG_TRY(close_shortest_first(&work, cycles, context));
  for (fg_index k = cycles->columns; k < work.count; k++) {
    if (k % FG_STEPS_A_REPORT == 0)
      FG_TRY(fg_progress(context, "choosing cycles", (double)k / work.count));
    fg_close_cycle(used, work.chords[k], used->used_cost, INFINITY);
    if (!stiffness || stiffness[work.chords[k]] >= 1) fg_subgraph_add(used, work.chords[k]);
    FG_TRY(fg_sparse_append(cycles, used->length, used->cycle, NULL, context));
  }
done:
  fg_peeling_free(&work.peeling);
  fg_pool_free(&work.pool);
  return status;
}

/* Cycle bases by expansion. A used subgraph grows by one cycle at a time, and its first Betti
 * number by exactly one, which keeps the cycles independent without algebra. Each search stays near
 * its generator, so the time is O(edges * log(edges)) where cycles are short.
 *
 * turnback (Kaveh 3.3.2, Algorithm 1): starts from a shortest route tree, and closes each chord in
 *   turn through the used edges.
 * improved turnback (3.3.6): the same, but the chord with the lightest cycle goes first.
 * admissible (3.3.2, Algorithm 3): starts from nothing, and a cycle may bring several new edges.
 * incidence (3.3.4): the same, but an edge grows dearer each time that it is used. */
#include "base/arrays.h"
#include "graph/cycles/bases.h"
#include "graph/cycles/routes.h"

static const double search_margin = 1.5; /* how far past its key a generator is searched */
static const double novelty = 1.001;     /* an unused edge is this much dearer than a used one */

typedef struct expansion {
  const fg_network *network;
  fg_basis_method method;
  fg_routes from[2];
  double *used_cost, *any_cost; /* the first bars the unused edges */
  double wear;                  /* what each use adds to a cost, as a part of the weight */
  double patience;     /* past this key, a generator waits to the end or joins the forest */
  fg_index *component; /* disjoint sets of the used subgraph */
  fg_index *seen_by;   /* for each component: the last test that met it */
  fg_index tests;
  fg_index *generators, *rank; /* the edges that start unused, in order, and the inverse */
  double *key;                 /* for each edge: what its cycle may cost when its turn comes */
  fg_heap waiting;             /* ranks of generators */
  fg_index *cycle, length;
  fg_pool pool;
} expansion;

/* The vertex where the cheapest route between the two roots is found, or FG_NONE if it would cost
 * more than `limit`. The side that has done less goes on, so that a hub such as the ground is met
 * and not crossed. */
static fg_index meet(fg_routes from[2], const double *cost, double limit) {
  const fg_network *network = from[0].network;
  double best = INFINITY, effort[2] = {0, 0};
  fg_index meeting = FG_NONE;
  for (;;) {
    const fg_index next[2] = {fg_routes_peek(&from[0]), fg_routes_peek(&from[1])};
    if (next[0] == FG_NONE || next[1] == FG_NONE) return meeting;
    const double reach = from[0].distance[next[0]] + from[1].distance[next[1]];
    if (reach >= best || reach > limit) return meeting;
    if (next[0] == next[1]) return next[0];
    const int side = effort[1] + fg_network_degree(network, next[1]) <
                     effort[0] + fg_network_degree(network, next[0]);
    effort[side] += fg_network_degree(network, next[side]);
    fg_routes_advance(&from[side], cost, limit);
    FG_EACH_ROW(edge, &network->incident, next[side]) {
      const fg_index other = fg_other_end(network, *edge, next[side]);
      const double through = from[0].distance[other] + from[1].distance[other];
      if (through >= best || through > limit) continue;
      best = through;
      meeting = other;
    }
  }
}

/* Leaves the cheapest cycle on `generator` in `work->cycle` and returns its cost; or INFINITY if
 * there is none within `limit`. */
static double close_cycle(expansion *work, fg_index generator, double *cost, double limit) {
  const double saved = cost[generator];
  double total = work->any_cost[generator];
  cost[generator] = INFINITY;
  for (int side = 0; side < 2; side++)
    fg_routes_start(&work->from[side], work->network->ends[generator][side]);
  const fg_index meeting = meet(work->from, cost, limit - total);
  cost[generator] = saved;
  work->cycle[0] = generator;
  work->length = 1;
  if (meeting == FG_NONE) return INFINITY;
  for (int side = 0; side < 2; side++) {
    work->length += fg_routes_trace(&work->from[side], meeting, work->cycle + work->length);
    total += work->from[side].distance[meeting];
  }
  return total;
}

static bool is_used(const expansion *work, fg_index edge) {
  return isfinite(work->used_cost[edge]);
}

static void use(expansion *work, fg_index edge) {
  const double weight = work->network->weight[edge];
  if (!is_used(work, edge)) work->used_cost[edge] = weight;
  work->any_cost[edge] = work->used_cost[edge] += work->wear * weight;
  fg_set_join(work->component, work->network->ends[edge][0], work->network->ends[edge][1]);
}

/* The cycle closes just one loop if it meets as many components as it has unused edges. */
static bool is_admissible(expansion *work) {
  fg_index balance = 0;
  work->tests++;
  for (fg_index k = 0; k < work->length; k++) {
    balance += !is_used(work, work->cycle[k]);
    for (int end = 0; end < 2; end++) {
      const fg_index root = fg_set_find(work->component, work->network->ends[work->cycle[k]][end]);
      balance -= work->seen_by[root] != work->tests;
      work->seen_by[root] = work->tests;
    }
  }
  return balance == 0;
}

static void postpone(expansion *work, fg_index edge, double key) {
  work->key[edge] = key;
  fg_heap_put(&work->waiting, work->rank[edge], key);
}

/* Uses the edges in `work->cycle`. The generators that touch them may now have light cycles. */
static void grow(expansion *work, double key) {
  const fg_network *network = work->network;
  for (fg_index k = 0; k < work->length; k++) use(work, work->cycle[k]);
  for (fg_index k = 0; k < 2 * work->length && work->method != FG_BASIS_TURNBACK; k++) {
    const fg_index vertex = network->ends[work->cycle[k / 2]][k % 2];
    if (fg_network_degree(network, vertex) > FG_HUB) continue;
    FG_EACH_ROW(edge, &network->incident, vertex) {
      const double early = fmin(key, 3 * work->any_cost[*edge]);
      if (!is_used(work, *edge) && work->key[*edge] > early) postpone(work, *edge, early);
    }
  }
}

static fg_status try_generator(expansion *work, fg_index edge, fg_sparse *cycles,
                               fg_context *context) {
  const fg_index *ends = work->network->ends[edge];
  const bool closes =
      fg_set_find(work->component, ends[0]) == fg_set_find(work->component, ends[1]);
  const double key = work->key[edge];
  const double limit = search_margin * key;
  const double cost = close_cycle(work, edge, closes ? work->used_cost : work->any_cost, limit);
  if (cost > key && (closes || key < work->patience)) {
    postpone(work, edge, isinf(cost) && key >= work->patience ? INFINITY : fmin(cost, limit));
    return FG_OK;
  }
  const bool found = closes || (isfinite(cost) && is_admissible(work));
  if (!found) work->length = 1; /* the generator alone joins the forest */
  grow(work, key);
  return found ? fg_sparse_append(cycles, work->length, work->cycle, NULL, context) : FG_OK;
}

/* Queues the generators, from the root of the forest outwards, and returns their number. */
static fg_index begin(expansion *work) {
  const fg_network *network = work->network;
  const fg_routes *forest = &work->from[0];
  const bool from_forest = work->method <= FG_BASIS_IMPROVED_TURNBACK;
  fg_index count = fg_routes_chords(forest, work->generators);
  for (fg_index edge = 0; edge < network->edges; edge++) {
    work->used_cost[edge] = INFINITY;
    work->any_cost[edge] = network->weight[edge] * (from_forest ? 1 : novelty);
    work->patience += 12 * network->weight[edge] / network->edges;
  }
  for (fg_index k = 0; k < forest->settled; k++) {
    const fg_index branch = forest->via[forest->order[k]];
    if (branch != FG_NONE && from_forest) use(work, branch);
    if (branch != FG_NONE && !from_forest) work->generators[count++] = branch;
  }
  fg_invert(work->generators, count, work->rank);
  for (const fg_index *edge = work->generators; edge < work->generators + count; edge++)
    postpone(work, *edge, work->method == FG_BASIS_TURNBACK ? INFINITY : 3 * work->any_cost[*edge]);
  return count;
}

fg_status fg_expansion_cycles(const fg_network *network, fg_basis_method method, fg_sparse *cycles,
                              fg_context *context) {
  fg_status status = FG_OK;
  const fg_index vertices = network->vertices, edges = network->edges;
  expansion work = {
      .network = network, .method = method, .wear = method == FG_BASIS_INCIDENCE ? 0.1 : 0};
  for (int side = 0; side < 2; side++) work.from[side] = fg_routes_create(network, &work.pool);
  work.used_cost = fg_take(&work.pool, edges, sizeof(double));
  work.any_cost = fg_take(&work.pool, edges, sizeof(double));
  work.key = fg_take(&work.pool, edges, sizeof(double));
  work.component = fg_take_identity(&work.pool, vertices);
  work.seen_by = fg_take_zeroed(&work.pool, vertices, sizeof(fg_index));
  work.generators = fg_take(&work.pool, edges, sizeof(fg_index));
  work.rank = fg_take(&work.pool, edges, sizeof(fg_index));
  work.waiting = fg_heap_take(&work.pool, edges);
  work.cycle = fg_take(&work.pool, 2 * (fg_offset)vertices, sizeof(fg_index));
  FG_TRY(fg_sparse_create(edges, 0, 0, false, cycles, context));
  FG_TRY(fg_pool_check(&work.pool, context));
  FG_TRY(fg_routes_span(&work.from[0], network->weight, context));
  const fg_index count = begin(&work);
  for (fg_offset step = 0; work.waiting.count > 0; step++) {
    if (step % 4096 == 0)
      FG_TRY(fg_progress(context, "choosing cycles", (double)cycles->columns / count));
    const fg_index edge = work.generators[fg_heap_pop(&work.waiting)];
    if (!is_used(&work, edge)) FG_TRY(try_generator(&work, edge, cycles, context));
  }
done:
  fg_pool_free(&work.pool);
  return status;
}

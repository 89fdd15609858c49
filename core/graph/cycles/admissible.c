/* Cycle bases by expansion from nothing: each step takes an admissible cycle on an unused edge, its
 * generator. A generator that has no good one waits, until a new cycle touches it or none has a
 * better one. The time is O(edges * log(edges)) where cycles are short.
 *
 * admissible (Kaveh 3.3.2, Algorithm 3): the shortest cycle goes first.
 * degree (3.3.4, Algorithm B): the same, with ties broken by the degrees at the edges' ends.
 * incidence (3.3.4, Algorithm A): an edge costs its incidence number, which is how many shortest
 *   cycles it has, and generators go by the length of those. The cheapest cycle on a generator is
 *   taken if it is admissible; dearer ones only when no generator has such a cycle.
 * stiff incidence (3.4.5, Algorithm B): the same, but a cycle that shares a weak edge gives way to
 *   its sum with the other, if that shares none. */
#include "base/arrays.h"
#include "graph/cycles/bases.h"
#include "graph/cycles/listing.h"
#include "graph/cycles/subgraph.h"

#include <string.h>

enum { MINIMAL, SUBMINIMAL }; /* the keys of the incidence methods; the others' are lengths */

static const double tie_breaker = 1e-9; /* a second cost counts for this much, so never wins */

typedef struct expansion {
  const fg_basis_start *start;
  bool by_incidence;
  fg_subgraph used;
  fg_index count, *generators, *rank; /* the edges that lie on cycles, in order, and the inverse */
  double *key;                        /* for each edge; 0 for one that is no generator */
  fg_heap waiting;                    /* ranks of generators */
  fg_index *uses, *last_cycle;        /* for each edge */
  fg_index *slots;                    /* for fg_walk_cycle */
  double found;                       /* the cost of the cycle in `used` */
  fg_pool pool;
} expansion;

/* ---- The order of the generators ---- */

/* The edges that lie on some cycle, from the root of a forest outwards. */
static fg_status list_generators(expansion *work, fg_context *context) {
  fg_status status = FG_OK;
  const fg_network *network = work->used.network;
  fg_routes *forest = &work->used.from[0];
  fg_index *top = fg_take_identity(&work->pool, network->vertices); /* of the branches listed */
  FG_TRY(fg_pool_check(&work->pool, context));
  FG_TRY(fg_routes_span(forest, network->weight, context));
  const fg_index chords = work->count = fg_routes_chords(forest, work->generators);
  for (fg_index k = 0; k < chords; k++) {
    const fg_index *ends = network->ends[work->generators[k]];
    for (fg_index a = ends[0], b = ends[1];
         (a = fg_set_find(top, a)) != (b = fg_set_find(top, b));) {
      const fg_index deeper = forest->rank[a] > forest->rank[b] ? a : b;
      work->generators[work->count++] = forest->via[deeper];
      top[deeper] = fg_other_end(network, forest->via[deeper], deeper);
    }
  }
  for (fg_index edge = 0; edge < network->edges; edge++)
    work->key[edge] =
        FG_MAX(forest->rank[network->ends[edge][0]], forest->rank[network->ends[edge][1]]);
  status = fg_sort_by(work->key, work->count, work->generators, context);
done:
  return status;
}

static fg_status order_by_degrees(expansion *work, fg_context *context) {
  const fg_network *network = work->used.network;
  for (fg_index edge = 0; edge < network->edges; edge++) {
    work->key[edge] = (double)fg_network_degree(network, network->ends[edge][0]) +
                      fg_network_degree(network, network->ends[edge][1]);
    work->used.cost[edge] *= 1 + tie_breaker * work->key[edge];
  }
  return fg_sort_by(work->key, work->count, work->generators, context);
}

static void count_cycle(fg_listing *listing) { ++*(double *)listing->data; }

/* Definition 2. In space, an edge with one shortest cycle also counts the next shortest (3-56). */
static void find_numbers(expansion *work, fg_index edge, double *incidence, double *length) {
  fg_subgraph *used = &work->used;
  double count = 0;
  fg_listing listing = {used->network, used->cost, count_cycle, .data = &count};
  const double least = *length = fg_close_cycle(used, edge, used->cost, INFINITY);
  fg_list_cycles(&listing, edge, least);
  for (int next = (int)least + 1; work->start->in_space && count == 1 &&
                                  listing.steps < FG_LISTING_STEPS && next <= FG_LONGEST_LISTED;
       next++) {
    count = 0;
    fg_list_cycles(&listing, edge, next);
    if (count > 1) *length = (least + (count - 1) * next) / count;
  }
  *incidence = fmax(count, 1) + tie_breaker; /* of two equal cycles, the shorter */
}

static fg_status order_by_incidence(expansion *work, fg_context *context) {
  fg_status status = FG_OK;
  const fg_index edges = work->used.network->edges;
  double *incidence = fg_take(&work->pool, edges, sizeof *incidence);
  FG_TRY(fg_pool_check(&work->pool, context));
  for (fg_index edge = 0; edge < edges; edge++) incidence[edge] = work->used.cost[edge] = 1;
  for (fg_index k = 0; k < work->count; k++) {
    const fg_index edge = work->generators[k];
    if (k % FG_STEPS_A_REPORT == 0)
      FG_TRY(fg_progress(context, "counting cycles", (double)k / work->count));
    find_numbers(work, edge, &incidence[edge], &work->key[edge]);
  }
  work->used.cost = incidence;
  FG_TRY(fg_sort_by(incidence, work->count, work->generators, context));
  status = fg_sort_by(work->key, work->count, work->generators, context);
done:
  return status;
}

/* ---- A cycle on a generator ---- */

static void keep_if_admissible(fg_listing *listing) {
  expansion *work = listing->data;
  if (listing->total >= work->found ||
      !fg_subgraph_admits(&work->used, listing->length, listing->cycle))
    return;
  work->found = listing->bound = listing->total;
  work->used.length = listing->length;
  memcpy(work->used.cycle, listing->cycle, (size_t)listing->length * sizeof(fg_index));
}

/* Leaves the cheapest admissible cycle in `used`. False if it finds none within `limit`. */
static bool find_admissible(expansion *work, fg_index edge, double limit) {
  fg_subgraph *used = &work->used;
  const bool joins = fg_subgraph_joins(used, edge);
  work->found = fg_close_cycle(used, edge, joins ? used->used_cost : used->cost, limit);
  if (isfinite(work->found) && !fg_subgraph_admits(used, used->length, used->cycle)) {
    fg_listing listing = {used->network, used->cost, keep_if_admissible, .data = work};
    work->found = fg_reroute_cycle(used, limit);
    fg_list_cycles(&listing, edge, fmin(work->found, limit));
  }
  return isfinite(work->found);
}

/* The key under which the generator has a cycle; if that is no later than its own, it is in `used`.
 */
static double due_key(expansion *work, fg_index edge) {
  fg_subgraph *used = &work->used;
  const double key = work->key[edge];
  if (work->by_incidence) {
    const double limit =
        key == MINIMAL ? fg_close_cycle(used, edge, used->cost, INFINITY) : INFINITY;
    return find_admissible(work, edge, limit) ? key : SUBMINIMAL;
  }
  if (!find_admissible(work, edge, FG_SEARCH_MARGIN * key)) return FG_SEARCH_MARGIN * key;
  double length = 0;
  for (fg_index k = 0; k < used->length; k++) length += used->network->weight[used->cycle[k]];
  return length > key * (1 + FG_SUM_ROUNDING) ? length : key;
}

/* ---- Weak edges ---- */

static bool is_weak_overlap(const expansion *work, fg_index edge) {
  return work->uses[edge] > 0 && work->start->stiffness[edge] < 1;
}

/* Step 5 of Algorithm B. The sum has the same new edges, and so is admissible too. */
static void avoid_weak_overlap(expansion *work, const fg_sparse *cycles) {
  fg_subgraph *used = &work->used;
  fg_index k = 0, count = 0, *sum = used->scratch;
  while (k < used->length && !is_weak_overlap(work, used->cycle[k])) k++;
  if (k == used->length) return;
  const fg_index other = work->last_cycle[used->cycle[k]], both = fg_sparse_length(cycles, other);
  memcpy(sum, used->cycle, (size_t)used->length * sizeof *sum);
  memcpy(sum + used->length, cycles->index + cycles->start[other], (size_t)both * sizeof *sum);
  fg_sort_indices(sum, used->length + both);
  for (k = 0; k < used->length + both; k++) {
    if (k + 1 < used->length + both && sum[k] == sum[k + 1])
      k++;
    else if (is_weak_overlap(work, sum[k]))
      return;
    else
      sum[count++] = sum[k];
  }
  if (!fg_walk_cycle(used->network, count, sum, NULL, work->slots)) return;
  used->length = count;
  memcpy(used->cycle, sum, (size_t)count * sizeof *sum);
}

/* ---- The expansion ---- */

static void postpone(expansion *work, fg_index edge, double key) {
  work->key[edge] = key;
  fg_heap_put(&work->waiting, work->rank[edge], key);
}

static double first_key(const expansion *work, fg_index edge) {
  return work->by_incidence ? MINIMAL : FG_LEAST_CYCLE * work->used.network->weight[edge];
}

/* Uses the cycle's edges. One that has been used as often as its incidence number grows dearer. */
static void grow(expansion *work, fg_index cycle, double key) {
  fg_subgraph *used = &work->used;
  for (const fg_index *edge = used->cycle; edge < used->cycle + used->length; edge++) {
    work->last_cycle[*edge] = cycle;
    work->uses[*edge]++;
    if (work->by_incidence)
      used->cost[*edge] = fmax(used->cost[*edge], work->uses[*edge] + 1 + tie_breaker);
    fg_subgraph_add(used, *edge);
  }
  for (fg_index k = 0; k < 2 * used->length; k++) {
    const fg_index vertex = used->network->ends[used->cycle[k / 2]][k % 2];
    if (fg_network_degree(used->network, vertex) > FG_HUB) continue;
    FG_EACH_ROW(edge, &used->network->incident, vertex) {
      const double early = fmin(key, first_key(work, *edge));
      if (!fg_subgraph_has(used, *edge) && work->key[*edge] > early) postpone(work, *edge, early);
    }
  }
}

fg_status fg_admissible_cycles(const fg_basis_start *start, fg_sparse *cycles,
                               fg_context *context) {
  fg_status status = FG_OK;
  const fg_network *network = start->network;
  const fg_index edges = network->edges;
  expansion work = {start, .by_incidence = start->method == FG_BASIS_INCIDENCE || start->stiffness};
  work.used = fg_subgraph_create(network, &work.pool);
  work.generators = fg_take(&work.pool, edges, sizeof(fg_index));
  work.rank = fg_take(&work.pool, edges, sizeof(fg_index));
  work.key = fg_take(&work.pool, edges, sizeof(double));
  work.waiting = fg_heap_take(&work.pool, edges);
  work.uses = fg_take_zeroed(&work.pool, edges, sizeof(fg_index));
  work.last_cycle = fg_take(&work.pool, edges, sizeof(fg_index));
  work.slots = fg_take_filled(&work.pool, 2 * (fg_offset)network->vertices, FG_NONE);
  FG_TRY(fg_sparse_create(edges, 0, 0, false, cycles, context));
  FG_TRY(list_generators(&work, context));
  if (start->method == FG_BASIS_DEGREE) FG_TRY(order_by_degrees(&work, context));
  if (work.by_incidence) FG_TRY(order_by_incidence(&work, context));
  fg_invert(work.generators, work.count, work.rank);
  memset(work.key, 0, (size_t)edges * sizeof *work.key);
  for (const fg_index *edge = work.generators; edge < work.generators + work.count; edge++)
    postpone(&work, *edge, first_key(&work, *edge));
  for (fg_offset step = 0; work.waiting.count > 0; step++) {
    if (step % FG_STEPS_A_REPORT == 0)
      FG_TRY(fg_progress(context, "choosing cycles", (double)cycles->columns / work.count));
    const fg_index edge = work.generators[fg_heap_pop(&work.waiting)];
    if (fg_subgraph_has(&work.used, edge)) continue;
    const double key = due_key(&work, edge);
    if (key > work.key[edge]) {
      postpone(&work, edge, key);
      continue;
    }
    if (start->stiffness) avoid_weak_overlap(&work, cycles);
    grow(&work, cycles->columns, key);
    FG_TRY(fg_sparse_append(cycles, work.used.length, work.used.cycle, NULL, context));
  }
done:
  fg_pool_free(&work.pool);
  return status;
}

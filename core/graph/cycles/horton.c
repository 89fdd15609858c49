/* An exactly minimal cycle basis: the greedy algorithm on Horton's candidates (Horton, 1987; Kaveh
 * 3.3.2, Algorithm 4). A candidate is an edge with the shortest routes to its ends from a root.
 *
 * Horton forms all vertices * edges of them. Three things leave nearly all unformed here:
 * - They come in rounds of growing weight, from searches that stop at half that weight.
 * - Each edge has a 64-bit label, such that the labels round a cycle cancel just when it is a sum
 *   of cycles already chosen (but for a chance of 2^-64). Only the lightest candidate of each
 *   nonzero label is kept, and the roots need only touch every labelled edge.
 * - A root is deleted once it is searched, since every cycle through it has had its turn.
 * The time is near linear where cycles are short, and that of Horton's algorithm at worst.
 *
 * The spectral method (3.3.8) takes the same candidates in another order. It leaves out those that
 * are longer than any in a minimal basis, as the book's Example 4 does, and deletes no root. */
#include "base/arrays.h"
#include "graph/cycles/bases.h"
#include "graph/cycles/routes.h"

#include <string.h>

/* Gaussian elimination modulo 2 on the chords of a spanning forest, the farthest chord first. */
typedef struct echelon {
  fg_index chord_count, *chords, *rank; /* `rank` is FG_NONE for an edge of the forest */
  fg_index *pivot;                      /* for each chord: the column of `reduced` that it leads */
  fg_sparse reduced;                    /* chords, descending */
  uint64_t *bits;                       /* the cycle being reduced */
} echelon;

/* The candidates of one round. */
typedef struct candidates {
  fg_sparse cycles;
  double *weight; /* INFINITY once a lighter one has its label */
  uint64_t *label;
  fg_index *table, slots; /* an open hash table by label */
  fg_pool pool;
} candidates;

typedef struct greedy {
  const fg_network *network;
  fg_routes routes;
  echelon span;
  uint64_t *label, *route_label, seed;
  fg_index *branch; /* the first vertex after the root on the route to each */
  fg_index *by_degree, *scratch;
  double *cost, steps_left;
  bool spectral; /* in this round: all candidates are wanted, and go by their overlaps */
} greedy;

/* Returns the change in the number of set bits. */
static int flip(uint64_t *bits, fg_index chord) {
  const uint64_t bit = (uint64_t)1 << (chord & 63);
  return (bits[chord >> 6] ^= bit) & bit ? 1 : -1;
}

/* The highest set bit, given that there is one and that it is at or below `from`. */
static fg_index highest_bit(const uint64_t *bits, fg_index from) {
  fg_index word = from >> 6;
  while (!bits[word]) word--;
  return word * 64 + 63 - __builtin_clzll(bits[word]);
}

/* Adds a candidate to the basis if it is independent. */
static fg_status offer(greedy *work, const fg_sparse *from, fg_index candidate, fg_sparse *basis,
                       fg_context *context) {
  echelon *span = &work->span;
  fg_index count = 0, top = 0;
  FG_EACH_ROW(edge, from, candidate) {
    if (span->rank[*edge] != FG_NONE) count += flip(span->bits, span->rank[*edge]);
    top = FG_MAX(top, span->rank[*edge]);
  }
  while (count > 0) {
    top = highest_bit(span->bits, top);
    if (span->pivot[top] == FG_NONE) break;
    FG_EACH_ROW(chord, &span->reduced, span->pivot[top]) { count += flip(span->bits, *chord); }
    work->steps_left -= fg_sparse_length(&span->reduced, span->pivot[top]) / 4.0;
  }
  if (count == 0) return FG_OK;
  span->pivot[top] = span->reduced.columns;
  for (fg_index k = 0; k < count; k++) {
    work->scratch[k] = top = highest_bit(span->bits, top);
    flip(span->bits, top);
  }
  const fg_status status = fg_sparse_append(&span->reduced, count, work->scratch, NULL, context);
  if (status != FG_OK) return status;
  return fg_sparse_append(basis, fg_sparse_length(from, candidate),
                          from->index + from->start[candidate], NULL, context);
}

/* Returns the weight of the lightest labelled edge: no new cycle is lighter. */
static double label_edges(greedy *work) {
  const echelon *span = &work->span;
  double lightest = INFINITY;
  for (fg_index chord = 0; chord < span->chord_count; chord++) {
    const fg_index edge = span->chords[chord];
    uint64_t label = work->label[edge] = 0;
    if (span->pivot[chord] == FG_NONE) {
      label = fg_random(&work->seed);
    } else {
      FG_EACH_ROW(other, &span->reduced, span->pivot[chord]) {
        label ^= work->label[span->chords[*other]];
      }
    }
    work->label[edge] = label;
    if (label) lightest = fmin(lightest, work->network->weight[edge]);
  }
  return lightest;
}

static fg_index *slot_of(const candidates *found, uint64_t label) {
  fg_index slot = (fg_index)(label & (uint64_t)(found->slots - 1));
  while (found->table[slot] != FG_NONE && found->label[found->table[slot]] != label)
    slot = (slot + 1) & (found->slots - 1);
  return &found->table[slot];
}

static fg_status resize_table(candidates *found, fg_offset slots, fg_context *context) {
  if (slots > INT32_MAX) return fg_no_memory(context);
  found->slots = (fg_index)slots;
  fg_give_back(&found->pool, found->table);
  found->table = fg_take_filled(&found->pool, slots, FG_NONE);
  fg_reserve(&found->pool, &found->weight, slots / 2, sizeof *found->weight);
  fg_reserve(&found->pool, &found->label, slots / 2, sizeof *found->label);
  if (found->pool.failed) return fg_no_memory(context);
  for (fg_index k = 0; k < found->cycles.columns; k++) *slot_of(found, found->label[k]) = k;
  return FG_OK;
}

static fg_status add_candidate(greedy *work, fg_index edge, uint64_t label, double weight,
                               candidates *found, fg_context *context) {
  fg_index *slot = slot_of(found, label), count = 0;
  if (*slot != FG_NONE && (work->spectral || found->weight[*slot] <= weight)) return FG_OK;
  if (*slot != FG_NONE) found->weight[*slot] = INFINITY;
  *slot = found->cycles.columns;
  found->weight[*slot] = weight;
  found->label[*slot] = label;
  work->scratch[count++] = edge;
  for (int end = 0; end < 2; end++)
    count += fg_routes_trace(&work->routes, work->network->ends[edge][end], work->scratch + count);
  work->steps_left -= count;
  const fg_status status = fg_sparse_append(&found->cycles, count, work->scratch, NULL, context);
  if (status != FG_OK || found->cycles.columns < found->slots / 2) return status;
  return resize_table(found, 4 * (fg_offset)found->slots, context);
}

static fg_status search_from(greedy *work, fg_index root, double bound, candidates *found,
                             fg_context *context) {
  fg_status status = FG_OK;
  const fg_network *network = work->network;
  fg_routes *routes = &work->routes;
  uint64_t *route_label = work->route_label;
  fg_routes_start(routes, root);
  for (fg_index vertex; (vertex = fg_routes_advance(routes, work->cost, bound / 2)) != FG_NONE;) {
    const fg_index via = routes->via[vertex];
    const fg_index parent = vertex == root ? root : fg_other_end(network, via, vertex);
    work->branch[vertex] = parent == root ? vertex : work->branch[parent];
    route_label[vertex] = vertex == root ? 0 : route_label[parent] ^ work->label[via];
    work->steps_left -= fg_network_degree(network, vertex);
    FG_EACH_ROW(edge, &network->incident, vertex) {
      const fg_index other = fg_other_end(network, *edge, vertex);
      if (routes->rank[other] == FG_NONE) continue;
      const double weight = routes->distance[vertex] + work->cost[*edge] + routes->distance[other];
      const uint64_t label = route_label[vertex] ^ route_label[other] ^ work->label[*edge];
      const bool simple = vertex == root || work->branch[vertex] != work->branch[other];
      if (label && simple && weight <= bound)
        FG_TRY(add_candidate(work, *edge, label, weight, found, context));
    }
  }
done:
  return status;
}

static fg_status find_candidates(greedy *work, double bound, candidates *found, double done,
                                 fg_context *context) {
  fg_status status = FG_OK;
  const fg_network *network = work->network;
  memcpy(work->cost, network->weight, (size_t)network->edges * sizeof *work->cost);
  FG_TRY(fg_sparse_create(network->edges, 0, 0, false, &found->cycles, context));
  FG_TRY(resize_table(found, 256, context));
  for (fg_index k = 0, searches = 0; k < network->vertices && work->steps_left > 0; k++) {
    const fg_index root = work->by_degree[k];
    const bool is_hub = fg_network_degree(network, root) > FG_HUB;
    bool needed = is_hub; /* to be rid of it */
    FG_EACH_ROW(edge, &network->incident, root) {
      needed |= work->label[*edge] && work->cost[*edge] <= bound;
    }
    if (!needed) continue;
    if (searches++ % 64 == 0) FG_TRY(fg_progress(context, "choosing cycles", done));
    FG_TRY(search_from(work, root, bound, found, context));
    if (work->spectral && !is_hub) continue;
    FG_EACH_ROW(edge, &network->incident, root) { work->cost[*edge] = INFINITY; }
  }
done:
  return status;
}

static fg_status run_round(greedy *work, double bound, fg_sparse *basis, fg_context *context) {
  fg_status status = FG_OK;
  const double wanted = work->span.chord_count;
  candidates found = {0};
  FG_TRY(find_candidates(work, bound, &found, basis->columns / wanted, context));
  const fg_index count = found.cycles.columns;
  fg_index *order = fg_take(&found.pool, count, sizeof *order);
  FG_TRY(fg_pool_check(&found.pool, context));
  FG_TRY(work->spectral ? fg_order_by_overlap(work->network, &found.cycles, order, context)
                        : fg_order_by_value(found.weight, count, order, context));
  for (fg_index k = 0; k < count && basis->columns < wanted && work->steps_left > 0; k++) {
    if (k % 1024 == 0) FG_TRY(fg_progress(context, "choosing cycles", basis->columns / wanted));
    if (isfinite(found.weight[order[k]]))
      FG_TRY(offer(work, &found.cycles, order[k], basis, context));
  }
done:
  fg_sparse_free(&found.cycles);
  fg_pool_free(&found.pool);
  return status;
}

/* With a `spectral_bound` above 0, the first round is spectral, and takes candidates up to it. */
static fg_status take_greedily(const fg_network *network, double spectral_bound, double most_steps,
                               fg_sparse *cycles, fg_context *context) {
  const double growth = 4.0 / 3; /* of the bound: more makes fewer rounds, with more to waste */
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_index vertices = network->vertices, edges = network->edges;
  greedy work = {.network = network, .steps_left = most_steps};
  echelon *span = &work.span;
  span->chords = fg_take(&pool, edges, sizeof(fg_index));
  span->rank = fg_take_filled(&pool, edges, FG_NONE);
  span->pivot = fg_take_filled(&pool, edges, FG_NONE);
  span->bits = fg_take_zeroed(&pool, edges / 64 + 1, sizeof(uint64_t));
  work.routes = fg_routes_create(network, &pool);
  work.label = fg_take_zeroed(&pool, edges, sizeof(uint64_t));
  work.route_label = fg_take(&pool, vertices, sizeof(uint64_t));
  work.branch = fg_take(&pool, vertices, sizeof(fg_index));
  work.by_degree = fg_take(&pool, vertices, sizeof(fg_index));
  work.scratch = fg_take(&pool, edges, sizeof(fg_index));
  work.cost = fg_take(&pool, edges, sizeof(double));
  FG_TRY(fg_sparse_create(edges, 0, 0, false, cycles, context));
  FG_TRY(fg_sparse_create(edges, 0, 0, false, &span->reduced, context));
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(fg_order_by_degree(network, work.by_degree, context));
  FG_TRY(fg_routes_span(&work.routes, network->weight, context));
  span->chord_count = fg_routes_chords(&work.routes, span->chords);
  fg_invert(span->chords, span->chord_count, span->rank);
  for (double bound = 0; cycles->columns < span->chord_count && work.steps_left > 0;) {
    const double lightest = label_edges(&work);
    work.spectral = bound == 0 && spectral_bound > 0;
    if (bound > 0)
      bound = fmax(bound * growth, lightest);
    else
      bound = (work.spectral ? spectral_bound : FG_LEAST_CYCLE * lightest) * (1 + FG_SUM_ROUNDING);
    FG_TRY(run_round(&work, bound, cycles, context));
  }
  if (cycles->columns < span->chord_count) fg_sparse_free(cycles);
done:
  fg_sparse_free(&span->reduced);
  fg_pool_free(&pool);
  return status;
}

static double weight_of(const fg_network *network, const fg_sparse *cycles, fg_index cycle) {
  double weight = 0;
  FG_EACH_ROW(edge, cycles, cycle) { weight += network->weight[*edge]; }
  return weight;
}

fg_status fg_greedy_cycles(const fg_basis_start *start, fg_sparse *cycles, fg_context *context) {
  enum { MOST_MEDIANS = 2 }; /* one long cycle must not make the candidates quadratic in number */
  const fg_network *network = start->network;
  const fg_status status = take_greedily(network, 0, start->most_steps, cycles, context);
  if (status != FG_OK || start->method != FG_BASIS_SPECTRAL || cycles->columns == 0) return status;
  const double median = weight_of(network, cycles, cycles->columns / 2);
  fg_index last = cycles->columns - 1; /* their weights ascend */
  while (weight_of(network, cycles, last) > MOST_MEDIANS * median) last--;
  const double bound = weight_of(network, cycles, last);
  fg_sparse_free(cycles);
  return take_greedily(network, bound, start->most_steps, cycles, context);
}

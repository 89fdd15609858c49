/* Improves a basis of cycles or cutsets by exchanges (Kaveh 3.3.4, 3.4.5 and 4.7.3): a set may give
 * way to its ring sum with any others.
 *
 * Sums of two are not enough: the sixth face of a cube is the sum of the other five, and every
 * partial sum is worse. So a move adds neighbours one after another, each time one that is nearly
 * swallowed, and proposes the best sum on the way. Annealing accepts or rejects it. The work is
 * bounded by a count of steps, so the result does not depend on the clock. */
#include "base/arrays.h"
#include "graph/cycles/bases.h"

#include <math.h>
#include <string.h>

enum { DEEPEST_SUM = 9, STEPS_A_MOVE = 400 };

typedef struct list {
  fg_index *item, count;
} list;

typedef struct exchange {
  const fg_network *network;
  const fg_basis_plan *plan;
  list *edges_of, *sets_of; /* for each set, and for each edge */
  double *weight;           /* of each set */
  double *shared;           /* for each set: the weight that it shares with the sum; else 0 */
  list sum, best, added;
  fg_index *place; /* of each edge in the sum, or FG_NONE */
  fg_index *scratch, *slots;
  uint64_t seed;
  double steps;
  fg_pool pool;
} exchange;

/* The lesser terms break ties, and keep a well-conditioned basis from filling in. */
double fg_basis_excess(fg_basis_objective objective, const fg_basis_figures *one,
                       const fg_basis_figures *other) {
  const double pairs = (one->nonzeros - other->nonzeros) / 2, weight = one->weight - other->weight;
  switch (objective) {
  case FG_LENGTH: return fabs(weight) > 1e-14 * other->weight ? weight * INFINITY : pairs;
  case FG_OVERLAP: return pairs + (one->length - other->length) / 64;
  default: return 16 * (one->coupling - other->coupling) + pairs / 8;
  }
}

static bool holds(const list *items, fg_index item) {
  for (fg_index k = 0; k < items->count; k++)
    if (items->item[k] == item) return true;
  return false;
}

static void add_to_sum(exchange *work, fg_index set) {
  const list *edges = &work->edges_of[set];
  list *sum = &work->sum;
  for (const fg_index *edge = edges->item; edge < edges->item + edges->count; edge++) {
    const fg_index place = work->place[*edge];
    if (place == FG_NONE) {
      work->place[*edge] = sum->count;
      sum->item[sum->count++] = *edge;
    } else {
      sum->item[place] = sum->item[--sum->count];
      work->place[sum->item[place]] = place;
      work->place[*edge] = FG_NONE;
    }
  }
}

static void clear_sum(exchange *work) {
  while (work->sum.count > 0) work->place[work->sum.item[--work->sum.count]] = FG_NONE;
}

/* What the sum would add to the figures in the place of `set`. `*next` receives the set to add to
 * it. */
static fg_basis_figures appraise(exchange *work, fg_index set, fg_index *next) {
  fg_basis_figures figures = {.length = work->sum.count};
  fg_index *touched = work->scratch, count = 0;
  for (fg_index k = 0; k < work->sum.count; k++) {
    const list *others = &work->sets_of[work->sum.item[k]];
    const double weight = work->network->weight[work->sum.item[k]];
    figures.weight += weight;
    work->steps += 1 + others->count;
    for (fg_index j = 0; j < others->count; j++) {
      const fg_index other = others->item[j];
      if (other == set) continue;
      if (work->shared[other] == 0) touched[count++] = other;
      work->shared[other] += weight;
    }
  }
  figures.nonzeros = 2.0 * count;
  *next = FG_NONE;
  for (double best = 0; count > 0;) {
    const fg_index other = touched[--count];
    const double part = work->shared[other] / work->weight[other];
    const double appeal = part * (1 + 0.6 * fg_random_unit(&work->seed));
    figures.coupling += part * work->shared[other] / figures.weight;
    work->shared[other] = 0;
    if (appeal <= best || holds(&work->added, other)) continue;
    best = appeal;
    *next = other;
  }
  return figures;
}

/* Gives `set` new edges. False if out of memory. */
static bool assign(exchange *work, fg_index set, const list *edges) {
  list *own = &work->edges_of[set];
  for (fg_index k = 0; k < own->count; k++) {
    list *sets = &work->sets_of[own->item[k]];
    fg_index *item = sets->item;
    while (*item != set) item++;
    *item = sets->item[--sets->count];
  }
  if (!fg_reserve(&work->pool, &own->item, edges->count, sizeof *own->item)) return false;
  work->weight[set] = 0;
  for (own->count = 0; own->count < edges->count; own->count++) {
    const fg_index edge = own->item[own->count] = edges->item[own->count];
    list *sets = &work->sets_of[edge];
    if (!fg_reserve(&work->pool, &sets->item, FG_MAX(sets->count + 1, 4), sizeof set)) return false;
    sets->item[sets->count++] = set;
    work->weight[set] += work->network->weight[edge];
  }
  return true;
}

/* Makes the sum the best so far, unless it should be a simple cycle and is not. */
static bool keep_sum(exchange *work) {
  const size_t bytes = (size_t)work->sum.count * sizeof(fg_index);
  memcpy(work->scratch, work->sum.item, bytes);
  if (!work->plan->cutsets &&
      !fg_walk_cycle(work->network, work->sum.count, work->scratch, NULL, work->slots))
    return false;
  memcpy(work->best.item, work->scratch, bytes);
  work->best.count = work->sum.count;
  return true;
}

static bool try_move(exchange *work, fg_index set, double temperature) {
  fg_index next = FG_NONE;
  work->added.count = work->best.count = 0;
  add_to_sum(work, set);
  fg_basis_figures best = appraise(work, set, &next);
  /* A fourth power stands for the usual logarithm, whose last bit differs between libraries. */
  const double luck = fg_random_unit(&work->seed);
  double allowed = 1e-9 + temperature * luck * luck * luck * luck;
  while (next != FG_NONE && work->added.count < DEEPEST_SUM) {
    work->added.item[work->added.count++] = next;
    add_to_sum(work, next);
    const fg_basis_figures figures = appraise(work, set, &next);
    if (fg_basis_excess(work->plan->objective, &figures, &best) > allowed || !keep_sum(work))
      continue;
    best = figures;
    allowed = 0;
  }
  clear_sum(work);
  return work->best.count == 0 || assign(work, set, &work->best);
}

static fg_status anneal(exchange *work, fg_index sets, fg_context *context) {
  fg_status status = FG_OK;
  const double most = work->plan->sweeps;
  const double sweeps = fmin(most, fmax(most / 100, most * 1000 / sets));
  const double budget = sweeps * sets * STEPS_A_MOVE;
  const double hottest = 3 * fmin(1, sweeps / 100);
  for (fg_offset move = 0; work->steps < budget; move++) {
    const double done = work->steps / budget;
    if (move % FG_STEPS_A_REPORT == 0) FG_TRY(fg_progress(context, "exchanging", done));
    if (!try_move(work, (fg_index)(move % sets), hottest * fmax(0, 0.9 - done)))
      FG_TRY(fg_no_memory(context));
    work->steps += STEPS_A_MOVE / 4.0;
  }
done:
  return status;
}

static fg_status begin(const fg_sparse *basis, exchange *work, fg_context *context) {
  const fg_index sets = basis->columns, edges = work->network->edges;
  work->edges_of = fg_take_zeroed(&work->pool, sets, sizeof(list));
  work->sets_of = fg_take_zeroed(&work->pool, edges, sizeof(list));
  work->weight = fg_take(&work->pool, sets, sizeof(double));
  work->shared = fg_take_zeroed(&work->pool, sets, sizeof(double));
  work->sum.item = fg_take(&work->pool, edges, sizeof(fg_index));
  work->best.item = fg_take(&work->pool, edges, sizeof(fg_index));
  work->added.item = fg_take(&work->pool, DEEPEST_SUM, sizeof(fg_index));
  work->scratch = fg_take(&work->pool, edges, sizeof(fg_index));
  work->place = fg_take_filled(&work->pool, edges, FG_NONE);
  work->slots = fg_take_filled(&work->pool, 2 * (fg_offset)work->network->vertices, FG_NONE);
  for (fg_index set = 0; set < sets && !work->pool.failed; set++)
    assign(work, set, &(list){basis->index + basis->start[set], fg_sparse_length(basis, set)});
  return fg_pool_check(&work->pool, context);
}

static fg_status collect(const exchange *work, fg_index sets, fg_sparse *basis,
                         fg_context *context) {
  fg_status status = fg_sparse_create(work->network->edges, 0, 0, false, basis, context);
  for (const list *set = work->edges_of; set < work->edges_of + sets && status == FG_OK; set++)
    status = fg_sparse_append(basis, set->count, set->item, NULL, context);
  return status;
}

fg_status fg_exchange_sets(const fg_network *network, const fg_basis_plan *plan,
                           const fg_sparse *basis, fg_sparse *better, fg_context *context) {
  exchange work = {.network = network, .plan = plan};
  fg_status status = begin(basis, &work, context);
  if (status == FG_OK && basis->columns > 1) status = anneal(&work, basis->columns, context);
  if (status == FG_OK) status = collect(&work, basis->columns, better, context);
  fg_pool_free(&work.pool);
  return status;
}

/* The overlaps Ls and Ws of equation 4-105 change as the length and the weight of the set do. */
static bool combine(exchange *work, fg_index set, fg_index other, bool by_weight) {
  double gain = work->weight[other];
  add_to_sum(work, set);
  add_to_sum(work, other);
  for (fg_index k = 0; k < work->sum.count; k++) gain -= work->network->weight[work->sum.item[k]];
  if (fabs(gain) <= FG_SUM_ROUNDING * work->weight[other]) gain = 0;
  const double saved = work->edges_of[other].count - work->sum.count;
  const double first = by_weight ? gain : saved, second = by_weight ? saved : gain;
  const bool done =
      first > 0 || (first == 0 && second > 0) ? assign(work, other, &work->sum) : true;
  clear_sum(work);
  return done;
}

fg_status fg_combine_sets(const fg_network *network, bool by_weight, fg_sparse *basis,
                          fg_context *context) {
  fg_status status = FG_OK;
  const fg_index sets = basis->columns;
  exchange work = {.network = network};
  FG_TRY(begin(basis, &work, context));
  for (fg_index set = 0; set < sets; set++) {
    fg_index count = 0; /* a set that shares no edge with this one would only grow */
    for (fg_index k = 0; k < work.edges_of[set].count; k++) {
      const list *others = &work.sets_of[work.edges_of[set].item[k]];
      for (const fg_index *other = others->item; other < others->item + others->count; other++)
        if (*other != set && work.shared[*other]++ == 0) work.scratch[count++] = *other;
    }
    while (count > 0) {
      work.shared[work.scratch[--count]] = 0;
      if (!combine(&work, set, work.scratch[count], by_weight)) FG_TRY(fg_no_memory(context));
    }
  }
  fg_sparse_free(basis);
  status = collect(&work, sets, basis, context);
done:
  fg_pool_free(&work.pool);
  return status;
}

/* Simulated annealing on the interface nodes themselves.
 *
 * Moving one element seldom frees a node: most of a node's elements must move first. So a move
 * here gives all the elements around an interface node to one part. That frees the node, and puts
 * on the interface those of its neighbours that were inside other parts, which takes one look at
 * each neighbour to count. */
#include "base/arrays.h"
#include "decompose/split.h"

#include <math.h>

enum {
  STAGES = 32,       /* of falling temperature */
  LUCK_LEVELS = 512, /* of the exponential distribution */
  MOST_STAR = 160,   /* a node with more elements is left where it is */
  REACH = 24         /* of the search that keeps parts in one piece */
};

/* Temperatures count interface nodes. Elements with more corners need more heat to move at all. */
static const double HOT = 0.55, HEAT_A_CORNER = 0.22, COLD = 0.07;
/* A load may stray beyond its bounds at first, at a cost in interface nodes for each node's worth
 * of load, squared. The lower bound is there to keep a part from dwindling. */
static const double SOFT = 0.02, STIFF = 2, FLOOR = 0.9;

typedef struct annealer {
  fg_split *split;
  const fg_graph *coupled;
  fg_index *inside; /* the part that holds each corner, or FG_NONE if it is listed */
  fg_index *listed; /* the interface corners, and some that a later move will find free */
  fg_index count;   /* of those */
  double floor;     /* the lightest load that costs nothing */
  double stiffness; /* what a load beyond the floor or the limit costs, per unit squared */
  fg_index moved[MOST_STAR], from[MOST_STAR]; /* the elements of the move being tried */
} annealer;

static inline double strain(const annealer *a, double load) {
  const double beyond = FG_MAX(load - a->split->limit, a->floor - load);
  return beyond > 0 ? beyond * beyond : 0;
}

/* Returns the change in the two parts' strain. */
static inline double shift(annealer *a, fg_index element, fg_index to) {
  fg_split *split = a->split;
  const fg_index from = split->part[element];
  const double before = strain(a, split->load[from]) + strain(a, split->load[to]);
  split->part[element] = to;
  split->size[from]--, split->load[from] -= split->domain->weight[element];
  split->size[to]++, split->load[to] += split->domain->weight[element];
  return strain(a, split->load[from]) + strain(a, split->load[to]) - before;
}

/* Whether the moved elements hang on to their new part, through each other if need be. */
static bool hang_on(annealer *a, fg_index count, fg_index to) {
  fg_split *split = a->split;
  const fg_graph *graph = &split->domain->associate;
  fg_index loose = count, before = 0;
  for (fg_index j = 0; j < count; j++) split->mark[a->moved[j]] = j;
  while (loose > 0 && loose != before) {
    before = loose;
    for (fg_index j = 0; j < count; j++) {
      const fg_index element = a->moved[j];
      for (fg_offset k = graph->start[element];
           split->mark[element] != FG_NONE && k < graph->start[element + 1]; k++)
        if (split->part[graph->index[k]] == to && split->mark[graph->index[k]] == FG_NONE)
          split->mark[element] = FG_NONE, loose--;
    }
  }
  for (fg_index j = 0; j < count; j++) split->mark[a->moved[j]] = FG_NONE;
  return loose == 0;
}

static bool breaks_nothing(annealer *a, fg_index count, fg_index to) {
  if (!hang_on(a, count, to)) return false;
  for (fg_index j = 0; j < count; j++) {
    fg_index first = 0;
    while (a->from[first] != a->from[j]) first++;
    if (first == j && !fg_split_holds(a->split, a->from[j], count, a->moved, REACH)) return false;
  }
  return true;
}

/* Gives the elements around a node to one part, unless the strain costs more than `allowance`. */
static bool move_star(annealer *a, fg_index node, fg_index to, double allowance) {
  const fg_sparse *stars = &a->split->domain->stars;
  fg_index count = 0;
  double change = 0;
  for (fg_offset k = stars->start[node]; k < stars->start[node + 1]; k++) {
    a->moved[count] = stars->index[k];
    a->from[count] = a->split->part[stars->index[k]];
    count += a->from[count] != to;
  }
  for (fg_index j = 0; j < count; j++) change += shift(a, a->moved[j], to);
  if (a->stiffness * change <= allowance && breaks_nothing(a, count, to)) return true;
  for (fg_index j = 0; j < count; j++) shift(a, a->moved[j], a->from[j]);
  return false;
}

/* Tries a listed node and the part of one of its elements, both chosen by the bits of `chance`. The
 * interface may grow by `allowance`. */
static inline void try_move(annealer *a, uint64_t chance, double allowance) {
  const fg_sparse *stars = &a->split->domain->stars;
  const fg_index place = (fg_index)(((chance >> 32) * (uint64_t)a->count) >> 32);
  const fg_index node = a->listed[place], star = fg_sparse_length(stars, node);
  if (star > MOST_STAR) return;
  const fg_offset chosen = stars->start[node] + (fg_offset)((chance >> 16 & 0xffff) * star >> 16);
  const fg_index to = a->split->part[stars->index[chosen]];
  const fg_index *first = a->coupled->index + a->coupled->start[node];
  const fg_index *end = first + fg_graph_degree(a->coupled, node);
  int growth = -1;
  for (const fg_index *other = first; other < end; other++)
    growth += (a->inside[*other] != to) & (a->inside[*other] != FG_NONE);
  if (growth > allowance || !move_star(a, node, to, allowance - growth)) return;
  a->inside[node] = to;
  a->listed[place] = a->listed[--a->count];
  for (const fg_index *other = first; other < end; other++) {
    if (a->inside[*other] == to || a->inside[*other] == FG_NONE) continue;
    a->inside[*other] = FG_NONE;
    a->listed[a->count++] = *other;
  }
}

fg_status fg_split_anneal(fg_split *split, const fg_graph *coupled, int64_t steps, uint64_t seed,
                          fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_domain *domain = split->domain;
  annealer a = {.split = split, .coupled = coupled};
  a.inside = fg_take(&pool, coupled->columns, sizeof *a.inside);
  a.listed = fg_take(&pool, coupled->columns, sizeof *a.listed);
  FG_TRY(fg_pool_check(&pool, context));
  fg_index corners = 0;
  for (fg_index node = 0; node < coupled->columns; node++) {
    if (fg_graph_degree(coupled, node) == 0) continue;
    corners++;
    a.inside[node] = fg_node_part(domain, split->part, node);
    if (a.inside[node] == FG_NONE) a.listed[a.count++] = node;
  }
  double luck[LUCK_LEVELS];
  for (int k = 0; k < LUCK_LEVELS; k++) luck[k] = -log((k + 0.5) / LUCK_LEVELS);
  const double node_load = domain->total / FG_MAX(corners, 1);
  const double hot =
      HOT + HEAT_A_CORNER * fmax(0, (double)fg_sparse_count(&domain->corners) / domain->count - 4);
  for (int stage = 0; stage < STAGES; stage++) {
    const double late = (double)stage / (STAGES - 1);
    const double temperature = hot + (COLD - hot) * late;
    FG_TRY(fg_progress(context, "refining the interface", late));
    if (stage == 0 || domain->by_unknowns) fg_split_recount(split);
    a.floor = FLOOR * split->limit;
    a.stiffness = SOFT * pow(STIFF / SOFT, late) / (node_load * node_load);
    for (int64_t step = 0; step < steps / STAGES && a.count > 0; step++) {
      const uint64_t chance = fg_random(&seed);
      try_move(&a, chance, temperature * luck[chance % LUCK_LEVELS]);
    }
  }
done:
  fg_pool_free(&pool);
  return status;
}

/* Simulated annealing on the interface nodes themselves.
 *
 * Moving one element seldom frees a node: most of a node's elements must move first. So a move
 * here gives all the elements around an interface node to one part. That frees the node, and puts
 * on the interface those of its neighbours that were inside other parts, which takes one look at
 * each neighbour to count. Each temperature goes over the interface a patch at a time. */
#include "base/arrays.h"
#include "decompose/split.h"

#include <math.h>

enum {
  STAGES = 32,       /* of falling temperature; each costs a pass over the nodes */
  LUCK_LEVELS = 512, /* of the exponential distribution: a table spares the logarithms */
  MOST_STAR = 160,   /* a node with more elements is too dear to move, and is left */
  REACH = 24,        /* of the search that keeps parts in one piece: about one star more */
  PATCH = 256        /* interface nodes whose surroundings fit in the cache */
};

/* Temperatures count interface nodes. Elements with more corners need more heat to move at all. */
static const double HOT = 0.55, HEAT_A_CORNER = 0.22, COLD = 0.07;
/* A load may stray beyond its bounds at first, at a cost in interface nodes for each node's worth
 * of load, squared. The lower bound is there to keep a part from dwindling. */
static const double SOFT = 0.02, STIFF = 2, FLOOR = 0.9;

typedef struct annealer {
  fg_split *split;
  const fg_graph *coupled;
  bool guarded;
  fg_index *inside; /* the part that holds each corner, or FG_NONE on the interface */
  fg_index *listed; /* the patch: interface corners, and some that a later move will find free */
  fg_index count;   /* of those */
  double floor;     /* the lightest load that costs nothing */
  double stiffness; /* what a load beyond the floor or the limit costs, per unit squared */
  fg_index moved[MOST_STAR], from[MOST_STAR]; /* the elements of the move being tried */
} annealer;

static inline double strain(const annealer *a, double load) {
  const double beyond = FG_MAX(load - a->split->limit, a->floor - load);
  return beyond > 0 ? beyond * beyond : 0;
}

/* Takes `size` elements of this weight from a part, or adds them if both are negative. Returns the
 * change in its strain. */
static inline double unload(annealer *a, fg_index part, fg_index size, double weight) {
  fg_split *split = a->split;
  const double before = strain(a, split->load[part]);
  split->size[part] -= size;
  split->load[part] -= weight;
  return split->size[part] > 0 ? strain(a, split->load[part]) - before : INFINITY;
}

/* Shifts the load of the moved elements to a part, or with a `sign` of -1 back again. Returns the
 * change in strain. They mostly come from one part, so a run of them is shifted at once. */
static inline double shift_load(annealer *a, fg_index count, fg_index to, int sign) {
  const fg_domain *domain = a->split->domain;
  double change = 0, all = 0;
  for (fg_index first = 0, end = 0; first < count; first = end) {
    while (end < count && a->from[end] == a->from[first]) end++;
    double weight = domain->load == FG_LOAD_ELEMENTS ? end - first : 0;
    for (fg_index j = first; domain->load != FG_LOAD_ELEMENTS && j < end; j++)
      weight += domain->weight[a->moved[j]];
    change += unload(a, a->from[first], sign * (end - first), sign * weight);
    all += weight;
  }
  return change + unload(a, to, -sign * count, -sign * all);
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
  fg_index count = 0, *part = a->split->part;
  FG_EACH_ROW(element, stars, node) {
    const fg_index from = a->from[count] = part[*element];
    a->moved[count] = *element;
    count += from != to;
  }
  if (a->stiffness * shift_load(a, count, to, 1) <= allowance) {
    for (fg_index j = 0; j < count; j++) part[a->moved[j]] = to;
    if (!a->guarded || breaks_nothing(a, count, to)) return true;
    for (fg_index j = 0; j < count; j++) part[a->moved[j]] = a->from[j];
  }
  shift_load(a, count, to, -1);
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
  fg_index count = a->count, *inside = a->inside;
  for (const fg_index *other = first; other < end; other++) { /* without a branch to mispredict */
    const fg_index held = inside[*other];
    a->listed[count] = *other;
    count += (held != to) & (held != FG_NONE);
    inside[*other] = held == to ? to : FG_NONE;
  }
  a->count = count;
}

/* Lists the next patch, from `*node` on. */
static void list_patch(annealer *a, fg_index *node) {
  for (a->count = 0; *node < a->coupled->columns && a->count < PATCH; ++*node)
    if (a->inside[*node] == FG_NONE) a->listed[a->count++] = *node;
}

fg_status fg_split_anneal(fg_split *split, const fg_annealing *plan, fg_context *context) {
  enum { NO_CORNER = -2, SIMPLEX_CORNERS = 4 };
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_domain *domain = split->domain;
  const fg_graph *coupled = plan->coupled;
  uint64_t seed = plan->seed;
  annealer a = {.split = split, .coupled = coupled, .guarded = plan->guarded};
  a.inside = fg_take(&pool, coupled->columns, sizeof *a.inside);
  a.listed = fg_take(&pool, coupled->columns + 1, sizeof *a.listed);
  FG_TRY(fg_pool_check(&pool, context));
  fg_index corners = 0;
  for (fg_index node = 0; node < coupled->columns; node++) {
    const bool is_corner = fg_graph_degree(coupled, node) > 0;
    a.inside[node] = is_corner ? fg_node_part(domain, split->part, node) : NO_CORNER;
    corners += is_corner;
  }
  double luck[LUCK_LEVELS];
  for (int k = 0; k < LUCK_LEVELS; k++) luck[k] = -log((k + 0.5) / LUCK_LEVELS);
  const double node_load = domain->total / FG_MAX(corners, 1);
  const double hot =
      HOT + HEAT_A_CORNER * fmax(0, (double)fg_sparse_count(&domain->corners) / domain->count -
                                        SIMPLEX_CORNERS);
  for (int stage = 0; stage < STAGES; stage++) {
    const double late = (double)stage / (STAGES - 1);
    const double temperature = hot + (COLD - hot) * late;
    FG_TRY(fg_progress(context, "refining the interface", late));
    if (stage == 0 || domain->load == FG_LOAD_UNKNOWNS) fg_split_recount(split);
    a.floor = FLOOR * split->limit;
    a.stiffness = SOFT * pow(STIFF / SOFT, late) / (node_load * node_load);
    fg_index listed = 0;
    for (fg_index node = 0; node < coupled->columns; node++) listed += a.inside[node] == FG_NONE;
    for (fg_index node = 0; node < coupled->columns && listed > 0;) {
      list_patch(&a, &node);
      for (int64_t left = plan->steps / STAGES * a.count / listed; left > 0 && a.count > 0;
           left--) {
        const uint64_t chance = fg_random(&seed);
        try_move(&a, chance, temperature * luck[chance % LUCK_LEVELS]);
      }
    }
  }
  fg_split_count_interface(split);
done:
  fg_pool_free(&pool);
  return status;
}

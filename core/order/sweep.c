#include "order/sweep.h"

#include "base/arrays.h"
#include "base/heap.h"
#include "order/levels.h"
#include "order/methods.h"

#include <math.h>

enum { CANDIDATE = 1, IN_FRONT = 2, NUMBERED = 4 }; /* what a vertex is or has been */

/* Most changes of priority are to vertices that are far from due. So the heap holds only those
 * candidates that cost no more than a bar, and the rest wait in a list until it is empty. */
typedef struct sweeper {
  const fg_sweep *sweep;
  double *cost;    /* the priority, negated */
  uint16_t *state; /* not bytes, a store to which might change anything for all C knows */
  fg_heap heap;
  double bar;
  fg_index *waiting; /* some may have gone on to the heap since */
  fg_offset waiting_count;
  fg_index *due;
} sweeper;

/* Returns whether the vertex is due in the heap. */
static inline bool cheapen(sweeper *s, fg_index vertex, double saving, bool front_only) {
  const double cost = s->cost[vertex] -= saving;
  const uint16_t state = s->state[vertex];
  if (front_only && !(state & IN_FRONT)) return false;
  s->waiting[s->waiting_count] = vertex; /* kept only if new, without a branch to mispredict */
  s->waiting_count += !(state & CANDIDATE);
  s->state[vertex] = state | CANDIDATE;
  return (cost <= s->bar) & !(state & NUMBERED);
}

/* Those that are due are listed first, since which they are cannot be predicted. */
static void enter(sweeper *s, fg_index vertex) {
  const fg_sweep *sweep = s->sweep;
  const double saving = sweep->gain * (sweep->weight ? sweep->weight[vertex] : 1);
  const bool front_only = sweep->front_only;
  s->state[vertex] |= IN_FRONT;
  s->due[0] = vertex;
  fg_index count = cheapen(s, vertex, saving, front_only);
  FG_EACH_ROW(other, sweep->graph, vertex) {
    s->due[count] = *other;
    count += cheapen(s, *other, saving, front_only);
  }
  for (fg_index k = 0; k < count; k++) fg_heap_put(&s->heap, s->due[k], s->cost[s->due[k]]);
}

/* Raises the bar to the least of a few samples, which lets a fair share of the list through.
 * Returns whether there is any candidate left. */
static bool refill(sweeper *s, uint64_t *seed) {
  enum { SAMPLES = 8 }; /* more make the heap smaller, and refills more frequent */
  fg_index count = 0;
  for (fg_index k = 0; k < s->waiting_count; k++) {
    s->waiting[count] = s->waiting[k];
    count += !(s->state[s->waiting[k]] & NUMBERED);
  }
  s->waiting_count = count;
  s->bar = INFINITY;
  for (int k = 0; k < SAMPLES && count > 0; k++) {
    const double sample = s->cost[s->waiting[fg_random_below(seed, count)]];
    s->bar = FG_MIN(s->bar, sample);
  }
  for (fg_index k = 0; k < count; k++)
    if (s->cost[s->waiting[k]] <= s->bar)
      fg_heap_put(&s->heap, s->waiting[k], s->cost[s->waiting[k]]);
  return count > 0;
}

/* What numbering the vertex first would add to the front. */
static double first_growth(const fg_sweep *sweep, fg_index vertex) {
  const fg_graph *graph = sweep->graph;
  if (!sweep->weight) return fg_graph_degree(graph, vertex);
  double growth = 0;
  for (fg_offset k = graph->start[vertex]; k < graph->start[vertex + 1]; k++)
    growth += sweep->weight[graph->index[k]];
  return growth;
}

fg_status fg_sweep_run(const fg_sweep *sweep, fg_index *order, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_graph *graph = sweep->graph;
  sweeper s = {.sweep = sweep, .bar = -INFINITY, .heap = fg_heap_take(&pool, graph->columns)};
  s.cost = fg_take(&pool, graph->columns, sizeof *s.cost);
  s.state = fg_take_zeroed(&pool, graph->columns, sizeof *s.state);
  s.waiting = fg_take(&pool, (fg_offset)graph->columns + 1, sizeof *s.waiting);
  s.due = fg_take(&pool, graph->columns, sizeof *s.due);
  FG_TRY(fg_pool_check(&pool, context));
  fg_index lowest = 0;
  for (fg_index vertex = 0; vertex < graph->columns; vertex++) {
    s.cost[vertex] = sweep->guide[vertex] + sweep->gain * first_growth(sweep, vertex);
    if (sweep->guide[vertex] < sweep->guide[lowest]) lowest = vertex;
  }
  fg_heap_put(&s.heap, sweep->start == FG_NONE ? lowest : sweep->start, 0);
  for (uint64_t seed = 0; s.heap.count > 0 || refill(&s, &seed);) {
    const fg_index vertex = *order++ = fg_heap_pop(&s.heap);
    s.state[vertex] |= NUMBERED;
    if (!(s.state[vertex] & IN_FRONT)) enter(&s, vertex);
    for (fg_offset k = graph->start[vertex]; k < graph->start[vertex + 1]; k++)
      if (!(s.state[graph->index[k]] & IN_FRONT)) enter(&s, graph->index[k]);
  }
done:
  fg_pool_free(&pool);
  return status;
}

/* Kaveh's priorities for each graph (Optimal Structural Analysis, 5.7.3 to 5.7.12). */
typedef struct variant {
  bool from_start;               /* distances are from the start, not to the end */
  double distance, degree, gain; /* `distance` and `degree` weigh the initial priority */
} variant;

static variant variant_for(fg_graph_kind kind) {
  switch (kind) {
  case FG_GRAPH_SKELETON:
  case FG_GRAPH_TRIANGULATED: return (variant){true, 1, 3, 2};           /* equation 5-18 */
  case FG_GRAPH_PARTIALLY_TRIANGULATED: return (variant){true, 1, 2, 2}; /* 5-19 */
  case FG_GRAPH_REPRESENTATIVE: return (variant){true, 3, 1, 1};         /* 5-20 */
  default: return (variant){false, 1, 2, 2};                             /* 5-17 */
  }
}

fg_status fg_order_by_priority(const fg_graph *graph, const fg_order_plan *plan, fg_index *order,
                               fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const bool king = plan->method == FG_ORDER_KING; /* distances only break King's ties */
  const variant chosen =
      king ? (variant){true, 1, graph->columns, graph->columns} : variant_for(plan->kind);
  fg_levels levels = fg_levels_take(graph, &pool);
  double *guide = fg_take(&pool, graph->columns, sizeof *guide);
  FG_TRY(fg_pool_check(&pool, context));
  fg_sweep sweep = {.graph = graph, .guide = guide, .gain = chosen.gain, .front_only = king};
  if (king && !plan->root_count)
    sweep.start = fg_least_degree(graph);
  else if (!chosen.from_start || !plan->root_count)
    fg_diameter_ends(&levels, &sweep.start);
  if (chosen.from_start) fg_levels_from(&levels, sweep.start);
  for (fg_index vertex = 0; vertex < graph->columns; vertex++) {
    const double degree = fg_graph_degree(graph, vertex); /* the sweep charges a gain for each */
    guide[vertex] = (chosen.from_start ? 1 : -1) * chosen.distance * levels.level[vertex] +
                    chosen.degree * (plan->hint_count ? plan->hints[vertex] : degree) -
                    chosen.gain * degree;
  }
  status = fg_sweep_run(&sweep, order, context);
done:
  fg_pool_free(&pool);
  return status;
}

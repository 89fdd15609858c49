#include "order/sweep.h"

#include "order/levels.h"
#include "order/methods.h"

enum { OUTSIDE = -1, NUMBERED = -2 }; /* in place of a position in the heap */

typedef struct vertex_state {
  double cost; /* the priority, negated */
  fg_index place;
  bool entered; /* it is in the front, or has been */
} vertex_state;

typedef struct entry {
  double cost;
  fg_index vertex;
} entry;

typedef struct sweeper {
  const fg_sweep *sweep;
  vertex_state *state;
  entry *heap;
  fg_index length;
} sweeper;

static bool precedes(entry a, entry b) {
  return (a.cost < b.cost) | ((a.cost == b.cost) & (a.vertex < b.vertex));
}

static void put(sweeper *s, fg_index place, entry item) {
  s->heap[place] = item;
  s->state[item.vertex].place = place;
}

static void sift_up(sweeper *s, fg_index place, entry item) {
  for (; place > 0 && precedes(item, s->heap[(place - 1) / 2]); place = (place - 1) / 2)
    put(s, place, s->heap[(place - 1) / 2]);
  put(s, place, item);
}

static fg_index pop(sweeper *s) {
  const fg_index top = s->heap[0].vertex;
  fg_index hole = 0;
  s->length--;
  for (fg_index child = 1; child < s->length; hole = child, child = 2 * hole + 1) {
    child += (child + 1 < s->length) & precedes(s->heap[child + 1], s->heap[child]);
    put(s, hole, s->heap[child]);
  }
  sift_up(s, hole, s->heap[s->length]);
  s->state[top].place = NUMBERED;
  return top;
}

static inline void cheapen(sweeper *s, fg_index vertex, double saving) {
  vertex_state *state = &s->state[vertex];
  state->cost -= saving;
  if (state->place == NUMBERED || (s->sweep->front_only && !state->entered)) return;
  sift_up(s, state->place == OUTSIDE ? s->length++ : state->place, (entry){state->cost, vertex});
}

static void enter(sweeper *s, fg_index vertex) {
  const fg_graph *graph = s->sweep->graph;
  const double saving = s->sweep->gain * (s->sweep->weight ? s->sweep->weight[vertex] : 1);
  s->state[vertex].entered = true;
  cheapen(s, vertex, saving);
  for (fg_offset k = graph->start[vertex]; k < graph->start[vertex + 1]; k++)
    cheapen(s, graph->index[k], saving);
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
  sweeper s = {.sweep = sweep};
  s.state = fg_take(&pool, graph->columns, sizeof *s.state);
  s.heap = fg_take(&pool, graph->columns, sizeof *s.heap);
  FG_TRY(fg_pool_check(&pool, context));
  fg_index lowest = 0;
  for (fg_index vertex = 0; vertex < graph->columns; vertex++) {
    const double cost = sweep->guide[vertex] + sweep->gain * first_growth(sweep, vertex);
    s.state[vertex] = (vertex_state){.cost = cost, .place = OUTSIDE};
    if (sweep->guide[vertex] < sweep->guide[lowest]) lowest = vertex;
  }
  put(&s, s.length++, (entry){0, sweep->start == FG_NONE ? lowest : sweep->start});
  while (s.length > 0) {
    const fg_index vertex = *order++ = pop(&s);
    if (!s.state[vertex].entered) enter(&s, vertex);
    for (fg_offset k = graph->start[vertex]; k < graph->start[vertex + 1]; k++)
      if (!s.state[graph->index[k]].entered) enter(&s, graph->index[k]);
  }
done:
  fg_pool_free(&pool);
  return status;
}

/* Kaveh's priorities for each graph (Optimal Structural Analysis, 5.7.3 to 5.7.12). */
typedef struct variant {
  bool from_start;               /* distances are from the start, not to the end */
  double distance, degree, gain; /* `degree` is charged at first, beyond the gain's share */
} variant;

static variant variant_for(fg_graph_kind kind) {
  switch (kind) {
  case FG_GRAPH_SKELETON: return (variant){true, 1, 1, 2};
  case FG_GRAPH_PARTIALLY_TRIANGULATED:
  case FG_GRAPH_TRIANGULATED: return (variant){true, 1, 0, 2};
  case FG_GRAPH_REPRESENTATIVE: return (variant){true, 3, 0, 1};
  default: return (variant){false, 1, 0, 2};
  }
}

fg_status fg_order_by_priority(const fg_graph *graph, const fg_order_plan *plan, fg_index *order,
                               fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const bool king = plan->method == FG_ORDER_KING; /* distances only break King's ties */
  const variant chosen = king ? (variant){true, 1, 0, graph->columns} : variant_for(plan->kind);
  fg_levels levels = fg_levels_take(graph, &pool);
  double *guide = fg_take(&pool, graph->columns, sizeof *guide);
  FG_TRY(fg_pool_check(&pool, context));
  fg_sweep sweep = {.graph = graph, .guide = guide, .gain = chosen.gain, .front_only = king};
  fg_diameter_ends(&levels, &sweep.start);
  if (chosen.from_start) fg_levels_from(&levels, sweep.start);
  for (fg_index vertex = 0; vertex < graph->columns; vertex++)
    guide[vertex] = (chosen.from_start ? 1 : -1) * chosen.distance * levels.level[vertex] +
                    chosen.degree * fg_graph_degree(graph, vertex);
  status = fg_sweep_run(&sweep, order, context);
done:
  fg_pool_free(&pool);
  return status;
}

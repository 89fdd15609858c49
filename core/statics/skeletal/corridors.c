#include "statics/skeletal/corridors.h"

#include "sparse/projector.h"

/* Each is tried if the one before leaves the generator less than its `share` of a unit self-stress.
 * Three supports would do, but errors grow from pin to pin unless there are some to spare. The last
 * is for trusses that are braced so lightly that only a large part is rigid. */
static const struct plan {
  int supports, width; /* the width is in bars to either side, */
  fg_index joints;     /* and grows no further once there are so many joints */
  double share;
} plans[] = {{4, 1, INT32_MAX, 0.1},
             {6, 2, INT32_MAX, 0.03},
             {12, 3, INT32_MAX, FG_LEAST_CORRIDOR_SHARE},
             {12, 12, 300, FG_LEAST_CORRIDOR_SHARE}};

/* A generator that stops a mechanism has no self-stress, and costs all the attempts. They end when
 * their corridors have had so many bars, a second or two's worth, and twice those of the truss. */
enum { CREDIT = 300000 };

fg_corridors fg_corridors_create(const fg_truss *truss, fg_pool *pool) {
  const fg_network *bars = &truss->bars;
  fg_corridors corridors = {truss,
                            fg_routes_create(bars, pool),
                            fg_take(pool, bars->edges, sizeof(double)),
                            .credit = CREDIT + 2 * (fg_offset)bars->edges,
                            .joints = fg_take(pool, bars->vertices, sizeof(fg_index)),
                            .first_row = fg_take_filled(pool, bars->vertices, FG_NONE),
                            .bars = fg_take(pool, bars->edges, sizeof(fg_index)),
                            .force = fg_take(pool, bars->edges, sizeof(double))};
  for (fg_index bar = 0; corridors.cost && bar < bars->edges; bar++) corridors.cost[bar] = INFINITY;
  return corridors;
}

/* By squared lengths, since the joints round a long bar are seldom braced to each other. */
static void open_bars_before(fg_corridors *work, fg_index generator) {
  const fg_truss *truss = work->truss;
  for (; work->opened < truss->rank[generator]; work->opened++) {
    const fg_index bar = truss->order[work->opened];
    if (truss->rank[bar] == work->opened)
      work->cost[bar] = pow(fg_bar_length(truss, bar) / truss->structure->lever, 2);
  }
}

static void add_joint(fg_corridors *work, fg_index vertex) {
  if (work->first_row[vertex] != FG_NONE) return;
  work->joints[work->joint_count++] = vertex;
  work->first_row[vertex] = work->rows;
  work->rows += work->truss->structure->dimension - fg_joint_holds(work->truss, vertex);
}

static void add_route(fg_corridors *work, fg_index vertex) {
  const fg_index count = fg_routes_trace(&work->routes, vertex, work->bars);
  for (fg_index k = 0; k < 2 * count; k++)
    add_joint(work, work->truss->bars.ends[work->bars[k / 2]][k % 2]);
}

/* Whether a joint is a support, in every direction in which another is. */
static bool holds_as_much(const fg_truss *truss, fg_index vertex, fg_index other) {
  for (int axis = 0; axis < truss->structure->dimension; axis++)
    if (fg_joint_equation(truss, other, axis) == FG_NONE &&
        fg_joint_equation(truss, vertex, axis) != FG_NONE)
      return false;
  return fg_joint_holds(truss, vertex) > 0;
}

/* Adds the routes from one end of the generator to the nearest supports. Returns whether the search
 * came to the other end first, whose route then completes the corridor unless it is a support. */
static bool add_routes(fg_corridors *work, fg_index from, fg_index to, int supports) {
  const fg_truss *truss = work->truss;
  fg_routes_start(&work->routes, from);
  while (supports > 0 && fg_routes_peek(&work->routes) != FG_NONE) {
    const fg_index vertex = fg_routes_advance(&work->routes, work->cost, INFINITY);
    if (vertex != to && !holds_as_much(truss, vertex, to)) continue;
    add_route(work, vertex);
    if (vertex == to && fg_joint_holds(truss, to) == 0) return true;
    supports -= vertex != to;
  }
  return false;
}

static void widen(fg_corridors *work) {
  const fg_network *bars = &work->truss->bars;
  for (fg_index k = work->joint_count - 1; k >= 0; k--)
    FG_EACH_ROW(bar, &bars->incident, work->joints[k]) {
      if (!isinf(work->cost[*bar])) add_joint(work, fg_other_end(bars, *bar, work->joints[k]));
    }
}

/* Lists the corridor's bars, with the generator last, and returns their number. */
static fg_index gather(fg_corridors *work, fg_index generator, const struct plan *plan) {
  const fg_network *bars = &work->truss->bars;
  const fg_index *ends = bars->ends[generator];
  while (work->joint_count > 0) work->first_row[work->joints[--work->joint_count]] = FG_NONE;
  work->rows = 0;
  for (int end = 0; end < 2; end++) add_joint(work, ends[end]);
  const int held = fg_joint_holds(work->truss, ends[1]) > fg_joint_holds(work->truss, ends[0]);
  if (!add_routes(work, ends[!held], ends[held], plan->supports) &&
      fg_joint_holds(work->truss, ends[held]) == 0)
    add_routes(work, ends[held], ends[!held], plan->supports);
  for (int k = 0; k < plan->width && work->joint_count < plan->joints; k++) widen(work);
  fg_index count = 0;
  for (const fg_index *joint = work->joints; joint < work->joints + work->joint_count; joint++)
    FG_EACH_ROW(bar, &bars->incident, *joint) {
      const fg_index other = fg_other_end(bars, *bar, *joint);
      if (other > *joint && work->first_row[other] != FG_NONE && !isinf(work->cost[*bar]))
        work->bars[count++] = *bar;
    }
  work->bars[count] = generator;
  return count + 1;
}

/* Leaves a unit self-stress of the listed bars in `force`, unless its `share` is 0. */
static fg_status balance(fg_corridors *work, fg_index count, double *share, fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse a = {0};
  FG_TRY(fg_sparse_create(work->rows, 0, 0, true, &a, context));
  for (fg_index k = 0; k < count; k++) {
    fg_index rows[FG_BAR_ENTRIES];
    double values[FG_BAR_ENTRIES];
    const int entries = fg_bar_column(work->truss, work->bars[k], work->first_row, rows, values);
    FG_TRY(fg_sparse_append(&a, entries, rows, values, context));
    work->force[k] = k == count - 1;
  }
  FG_TRY(fg_nearest_null_vector(&a, work->force, share, context));
  if (*share > 0) *share = work->force[count - 1];
done:
  fg_sparse_free(&a);
  return status;
}

fg_status fg_balance_in_corridor(fg_corridors *work, fg_index generator, double least,
                                 fg_sparse *stresses, fg_context *context) {
  fg_offset spent = 0;
  fg_index joints = 0;
  open_bars_before(work, generator);
  for (const struct plan *plan = plans; plan < plans + FG_COUNT(plans); plan++) {
    double share = 0;
    const fg_index count = gather(work, generator, plan);
    if (work->joint_count < joints) break;
    joints = work->joint_count, spent += count;
    const fg_status status = balance(work, count, &share, context);
    if (status != FG_OK) return status;
    if (share < fmax(plan->share, least)) continue;
    fg_index kept = 0;
    for (fg_index k = 0; k < count; k++)
      if (work->force[k] != 0)
        work->bars[kept] = work->bars[k], work->force[kept++] = work->force[k];
    return fg_sparse_append(stresses, kept, work->bars, work->force, context);
  }
  work->credit -= spent;
  return FG_OK;
}

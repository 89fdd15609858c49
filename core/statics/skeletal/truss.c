#include "statics/skeletal/truss.h"

#include "base/arrays.h"
#include "base/heap.h"
#include "statics/skeletal/footing.h"

#include <string.h>

static fg_status find_bars(fg_truss *truss, fg_context *context) {
  fg_status status = FG_OK;
  const fg_structure *structure = truss->structure;
  fg_network members = {0}, *bars = &truss->bars;
  FG_TRY(fg_network_of_members(structure, FG_NEVER_GROUNDED, &members, context));
  bool *stays = fg_take(&members.pool, members.vertices, sizeof *stays);
  FG_TRY(fg_pool_check(&members.pool, context));
  for (fg_index vertex = 0; vertex < members.vertices; vertex++)
    stays[vertex] = !fg_is_split(structure, &members, vertex, structure->tolerance);
  FG_TRY(fg_network_contract(&members, stays, bars, &truss->runs, context));
  truss->direction = fg_take(&bars->pool, bars->edges, sizeof *truss->direction);
  FG_TRY(fg_pool_check(&bars->pool, context));
  for (fg_index bar = 0; bar < bars->edges; bar++) {
    fg_subtract(fg_joint_position(truss, bars->ends[bar][1]),
                fg_joint_position(truss, bars->ends[bar][0]), truss->direction[bar]);
    if (structure->dimension == 2) truss->direction[bar][2] = 0;
    fg_normalise(truss->direction[bar]);
  }
done:
  fg_network_free(&members);
  return status;
}

/* A bar that reaches far past the neighbours of both its ends, as on the hull of a lattice, has no
 * small patch until the joints between are there. */
static fg_status put_off_long_bars(fg_truss *truss, const double *length, fg_context *context) {
  const double far = 2; /* times the longest of a joint's `neighbours` shortest bars */
  const int neighbours = 6;
  fg_status status = FG_OK;
  fg_pool pool = {0};
  double *reach = fg_take(&pool, truss->bars.vertices, sizeof *reach);
  fg_index *by_length = fg_take(&pool, truss->bars.edges, sizeof *by_length);
  fg_index *seen = fg_take_filled(&pool, truss->bars.vertices, 0);
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(fg_order_by_value(length, truss->bars.edges, by_length, context));
  for (fg_index k = 0; k < truss->bars.edges; k++) {
    const fg_index bar = by_length[k], *ends = truss->bars.ends[bar];
    int past = 0;
    for (int end = 0; end < 2; end++)
      if (seen[ends[end]]++ < neighbours)
        reach[ends[end]] = length[bar];
      else
        past += length[bar] > far * reach[ends[end]];
    if (past == 2) truss->rank[bar] = FG_PUT_OFF;
  }
done:
  fg_pool_free(&pool);
  return status;
}

typedef struct fixing {
  int count, lacking; /* the bars, and the directions that they and the supports leave free */
  fg_index bar[3];
  double error; /* how loosely they hold the joint */
} fixing;

/* Chooses bars to fixed joints, which have a finite `error`: each time the most telling. */
static fixing choose_fixing(const fg_truss *truss, const double *error, fg_index vertex) {
  fixing chosen = {0};
  double unit[3][3] = {{0}};
  int rank = 0;
  for (int axis = 0; axis < truss->structure->dimension; axis++)
    if (fg_joint_equation(truss, vertex, axis) == FG_NONE) unit[rank++][axis] = 1;
  for (; rank < truss->structure->dimension; rank++) {
    double best = INFINITY;
    FG_EACH_ROW(bar, &truss->bars.incident, vertex) {
      if (truss->rank[*bar] == FG_PUT_OFF) continue;
      double rest[3];
      memcpy(rest, truss->direction[*bar], sizeof rest);
      for (int j = 0; j < rank; j++) fg_add_scaled(rest, -fg_dot(rest, unit[j]), unit[j]);
      const double sine = fg_normalise(rest);
      const double span =
          truss->short_first ? fg_bar_length(truss, *bar) / truss->structure->lever : 1;
      const double loose =
          error[fg_other_end(&truss->bars, *bar, vertex)] + span * span / (sine * sine);
      if (sine < 1e-3 || loose >= best) continue;
      best = loose;
      chosen.bar[chosen.count] = *bar;
      memcpy(unit[rank], rest, sizeof rest);
    }
    if (isinf(best)) break;
    chosen.count++;
    chosen.error = fmax(chosen.error, best);
  }
  chosen.lacking = truss->structure->dimension - rank;
  return chosen;
}

static void rank_bar(fg_truss *truss, fg_index bar, fg_index *ranked) {
  truss->order[*ranked] = bar;
  truss->rank[bar] = (*ranked)++;
}

/* Ranks the bars from a joint to the fixed ones. */
static void fix_joint(fg_truss *truss, fg_index vertex, double *error, fg_index *ranked) {
  const fixing chosen = choose_fixing(truss, error, vertex);
  fg_truss_step *step = &truss->step[truss->step_count++];
  *step = (fg_truss_step){vertex, *ranked, .first_generator = *ranked + chosen.count};
  for (int k = 0; k < chosen.count; k++) rank_bar(truss, chosen.bar[k], ranked);
  FG_EACH_ROW(bar, &truss->bars.incident, vertex) {
    if (truss->rank[*bar] == FG_NONE && !isinf(error[fg_other_end(&truss->bars, *bar, vertex)]))
      rank_bar(truss, *bar, ranked);
  }
  step->end = *ranked;
  error[vertex] = chosen.error;
}

/* Joints that can be fixed come first; of those, the ones with the most `links`, which fills the
 * notches in the front; and of those, the ones that are held best. */
static double priority(const fg_truss *truss, const double *error, fg_index vertex,
                       fg_index links) {
  if (fg_network_degree(&truss->bars, vertex) > FG_HUB) return -1e9 * links;
  const fixing next = choose_fixing(truss, error, vertex);
  return 1e12 * next.lacking - 1e9 * links + next.error;
}

/* Fixes all the joints that are not late. Leaves their `error`, and that of the others infinite. */
static fg_status build_up(fg_truss *truss, const fg_footing *footing, double *error,
                          fg_index *ranked, fg_context *context) {
  fg_status status = FG_OK;
  const fg_network *bars = &truss->bars;
  fg_pool pool = {0};
  fg_heap front = fg_heap_take(&pool, bars->vertices);
  fg_index *links = fg_take_filled(&pool, bars->vertices, 0);
  fg_index *roots = fg_take(&pool, bars->vertices, sizeof *roots);
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(fg_order_by_degree(bars, roots, context));
  for (fg_index vertex = 0; vertex < bars->vertices; vertex++) {
    error[vertex] = INFINITY;
    if (footing->is_ground[vertex]) fg_heap_put(&front, vertex, -INFINITY);
  }
  for (fg_index k = 0; k < bars->vertices && fg_network_degree(bars, roots[k]) > 0; k++) {
    while (front.count > 0 || (isinf(error[roots[k]]) && !footing->is_late[roots[k]])) {
      const fg_index vertex = front.count > 0 ? fg_heap_pop(&front) : roots[k];
      fix_joint(truss, vertex, error, ranked);
      truss->is_free &= fg_joint_holds(truss, vertex) == 0;
      FG_EACH_ROW(bar, &bars->incident, vertex) {
        const fg_index other = fg_other_end(bars, *bar, vertex);
        if (isinf(error[other]) && truss->rank[*bar] != FG_PUT_OFF && !footing->is_late[other] &&
            !footing->is_ground[other])
          fg_heap_put(&front, other, priority(truss, error, other, ++links[other]));
      }
    }
  }
done:
  fg_pool_free(&pool);
  return status;
}

/* Ranks the generators of the newest step by their lengths. */
static fg_status sort_generators(fg_truss *truss, const double *length, fg_context *context) {
  const fg_truss_step *step = &truss->step[truss->step_count - 1];
  const fg_status status = fg_sort_by(length, step->end - step->first_generator,
                                      truss->order + step->first_generator, context);
  for (fg_index rank = step->first_generator; rank < step->end && status == FG_OK; rank++)
    truss->rank[truss->order[rank]] = rank;
  return status;
}

/* Adds the steps from `closing` on. That one has room for all the bars before it. */
static fg_status finish(fg_truss *truss, const fg_footing *footing, const double *length,
                        double *error, fg_index ranked, fg_context *context) {
  fg_status status = FG_OK;
  const fg_network *bars = &truss->bars;
  truss->step[truss->closing = truss->step_count++] =
      (fg_truss_step){FG_NONE, ranked, ranked, ranked};
  const fg_index first = ranked *= 2;
  for (fg_index bar = 0; bar < bars->edges; bar++) {
    if (truss->rank[bar] != FG_PUT_OFF) continue;
    if (footing->is_late[bars->ends[bar][0]] || footing->is_late[bars->ends[bar][1]])
      truss->rank[bar] = FG_NONE;
    else
      rank_bar(truss, bar, &ranked);
  }
  truss->step[truss->step_count++] = (fg_truss_step){FG_NONE, first, first, ranked};
  FG_TRY(sort_generators(truss, length, context));
  truss->first_late = truss->step_count;
  for (fg_index k = 0; k < footing->late_count; k++) {
    fix_joint(truss, footing->late[k], error, &ranked);
    FG_TRY(sort_generators(truss, length, context));
  }
done:
  return status;
}

static fg_status order_bars(fg_truss *truss, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_footing footing;
  fg_index ranked = 0;
  double *error = fg_take(&pool, truss->bars.vertices, sizeof *error);
  double *length = fg_take(&pool, truss->bars.edges, sizeof *length);
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index bar = 0; bar < truss->bars.edges; bar++) length[bar] = fg_bar_length(truss, bar);
  if (truss->short_first) FG_TRY(put_off_long_bars(truss, length, context));
  FG_TRY(fg_find_footing(truss, &footing, &pool, context));
  FG_TRY(build_up(truss, &footing, error, &ranked, context));
  status = finish(truss, &footing, length, error, ranked, context);
done:
  fg_pool_free(&pool);
  return status;
}

fg_status fg_truss_create(const fg_structure *structure, bool short_first, fg_truss *truss,
                          fg_context *context) {
  fg_status status = FG_OK;
  *truss = (fg_truss){.structure = structure, .short_first = short_first, .is_free = true};
  FG_TRY(find_bars(truss, context));
  truss->rank = fg_take_filled(&truss->bars.pool, truss->bars.edges, FG_NONE);
  truss->order = fg_take_filled(&truss->bars.pool, 2 * (fg_offset)truss->bars.edges, 0);
  truss->step = fg_take(&truss->bars.pool, truss->bars.vertices + 2, sizeof *truss->step);
  FG_TRY(fg_pool_check(&truss->bars.pool, context));
  status = order_bars(truss, context);
done:
  return status;
}

void fg_truss_put_off(fg_truss *truss, fg_truss_step *step, fg_index rank) {
  const fg_index bar = truss->order[rank];
  for (step->end--; rank < step->end;) rank_bar(truss, truss->order[rank + 1], &rank);
  rank_bar(truss, bar, &truss->step[truss->closing].end);
}

int fg_bar_column(const fg_truss *truss, fg_index bar, const fg_index *first_row, fg_index *rows,
                  double *values) {
  int count = 0;
  for (int end = 0; end < 2; end++) {
    const fg_index vertex = truss->bars.ends[bar][end];
    for (int axis = 0, row = first_row[vertex]; axis < truss->structure->dimension; axis++) {
      if (fg_joint_equation(truss, vertex, axis) == FG_NONE) continue;
      rows[count] = row++;
      values[count++] = (2 * end - 1) * truss->direction[bar][axis];
    }
  }
  return count;
}

fg_status fg_truss_equilibrium(const fg_truss *truss, fg_sparse *a, fg_context *context) {
  fg_status status = fg_sparse_create(truss->structure->equation_count, 0, 0, true, a, context);
  for (fg_index bar = 0; bar < truss->bars.edges && status == FG_OK; bar++) {
    fg_index rows[6], count = 0;
    double values[6];
    for (int end = 0; end < 2; end++)
      for (int axis = 0; axis < truss->structure->dimension; axis++) {
        rows[count] = fg_joint_equation(truss, truss->bars.ends[bar][end], axis);
        values[count] = (2 * end - 1) * truss->direction[bar][axis];
        count += rows[count] != FG_NONE && fabs(values[count]) > 1e-14;
      }
    status = fg_sparse_append(a, count, rows, values, context);
  }
  return status;
}

void fg_truss_free(fg_truss *truss) {
  fg_sparse_free(&truss->runs);
  fg_network_free(&truss->bars);
}

/* Local self-stresses of a truss. A patch of joints grows round a generator until its earlier bars
 * can balance it. That finds a braced panel, a wheel or whatever is smallest, by rank, since in
 * space no count can tell. A patch of j joints costs O(j^3).
 *
 * With unit columns, the determinant of B1ᵀB1 is a constant times the product of the squared forces
 * in the generators. So a spread patch takes the self-stress of least norm, and goes on to add the
 * joints that raise that force most for their bars, as an adaptive approximate inverse does. */
#include "base/vectors.h"
#include "sparse/givens.h"
#include "sparse/gram_schmidt.h"
#include "statics/skeletal/corridors.h"

#include <cblas.h>
#include <string.h>

/* Only a slender patch may take the most joints, which are dear. */
enum { USUAL_JOINTS = 64, MOST_JOINTS = 192, MOST_ROWS = 3 * MOST_JOINTS, BARS_A_JOINT = 8 };
enum { MOST_BARS = BARS_A_JOINT * MOST_JOINTS, MOST_IN_VAIN = 16 };

/* Of a unit self-stress, in its generator: less is no use. */
static const double least_share = 1e-3;

typedef struct patch {
  fg_truss *truss;
  const fg_patch_plan *plan;
  int room, joint_count, bar_count, rows;
  fg_index joints[MOST_JOINTS], bars[MOST_BARS]; /* the generator and its ends come first */
  fg_index *first_row;                           /* of each joint in the patch, else FG_NONE */
  fg_index *links, *fringe, fringe_count; /* the joints next to it, and their bars that lead in */
  fg_span_solver by_bars;                 /* balances the generator of a cycle */
  int taken[MOST_ROWS];                   /* which of `bars` its columns are */
  fg_relations relations;                 /* all the self-stresses of a spread patch */
  double force[MOST_BARS];
  fg_corridors corridors;
  fg_index *waiting; /* for each joint: its generators that are put off */
  fg_index loose;    /* at most how many mechanisms the truss has so far */
  fg_index missed;   /* the generators that must have a self-stress, but have no patch */
  int in_vain;       /* how many of the largest patches were no use */
} patch;

static bool is_balanced(const patch *work) {
  return fg_span_solver_distance(&work->by_bars) < 1e-13;
}

static bool is_earlier(const patch *work, fg_index bar) {
  return work->truss->rank[bar] < work->truss->rank[work->bars[0]];
}

static void add_bar(patch *work, fg_index bar) {
  double column[MOST_ROWS], values[FG_BAR_ENTRIES];
  fg_index rows[FG_BAR_ENTRIES];
  memset(column, 0, (size_t)work->rows * sizeof *column);
  const int entries = fg_bar_column(work->truss, bar, work->first_row, rows, values);
  for (int k = 0; k < entries; k++) column[rows[k]] = values[k];
  if (work->plan->spread)
    fg_relations_add(&work->relations, work->rows, column);
  else if (work->bar_count == 0)
    fg_span_solver_start(&work->by_bars, work->rows, column);
  else if (!is_balanced(work) && fg_span_solver_offer(&work->by_bars, work->rows, column, 1e-3))
    work->taken[work->by_bars.rank - 1] = work->bar_count;
  work->bars[work->bar_count++] = bar;
}

static void add_rows(patch *work, fg_index vertex) {
  work->joints[work->joint_count++] = vertex;
  work->first_row[vertex] = work->rows;
  work->rows += work->truss->structure->dimension - fg_joint_holds(work->truss, vertex);
}

/* Takes in the bars before the generator that lead from a joint to earlier joints of the patch. */
static void add_bars(patch *work, fg_index vertex) {
  const fg_truss *truss = work->truss;
  FG_EACH_ROW(bar, &truss->bars.incident, vertex) {
    if (!is_earlier(work, *bar)) continue;
    const fg_index other = fg_other_end(&truss->bars, *bar, vertex);
    if (work->first_row[other] == FG_NONE) {
      if (work->links[other]++ == 0) work->fringe[work->fringe_count++] = other;
    } else if (vertex != work->joints[0] && work->bar_count < BARS_A_JOINT * work->room) {
      add_bar(work, *bar);
    }
  }
}

static bool add_joint(patch *work, fg_index vertex) {
  if (vertex == FG_NONE || work->joint_count == work->room) return false;
  add_rows(work, vertex);
  add_bars(work, vertex);
  return true;
}

/* The bars and supports that would hold a joint of the fringe; 0 once it is in the patch. */
static int count_ties(const patch *work, fg_index vertex) {
  if (work->first_row[vertex] != FG_NONE) return 0;
  return work->links[vertex] + fg_joint_holds(work->truss, vertex);
}

/* The joint that is nearest to the generator for how well it is tied in, or FG_NONE. A larger patch
 * minds the ties less, and so reaches further along the generator. */
static fg_index nearest_joint(const patch *work) {
  const fg_truss *truss = work->truss;
  fg_index chosen = FG_NONE;
  double best = INFINITY;
  for (fg_index k = 0; k < work->fringe_count; k++) {
    const fg_index vertex = work->fringe[k];
    double ties = count_ties(work, vertex);
    if (ties == 0) continue;
    if (work->plan->spread) ties = work->room > USUAL_JOINTS ? pow(ties, 0.1) : sqrt(ties);
    const double *point = fg_joint_position(truss, vertex);
    const double distance = fg_distance(point, fg_joint_position(truss, work->joints[0])) +
                            fg_distance(point, fg_joint_position(truss, work->joints[1]));
    if (distance / ties >= best * (1 - 1e-9)) continue;
    best = distance / ties;
    chosen = vertex;
  }
  return chosen;
}

static void begin(patch *work, fg_index generator) {
  while (work->joint_count > 0) work->first_row[work->joints[--work->joint_count]] = FG_NONE;
  while (work->fringe_count > 0) work->links[work->fringe[--work->fringe_count]] = 0;
  if (work->plan->spread) fg_relations_clear(&work->relations);
  work->room = USUAL_JOINTS;
  work->bar_count = work->rows = 0;
  for (int end = 0; end < 2; end++) add_rows(work, work->truss->bars.ends[generator][end]);
  add_bar(work, generator);
  for (int end = 0; end < 2; end++) add_bars(work, work->joints[end]);
}

static void find_cycle(patch *work) {
  double amount[MOST_ROWS];
  while (!is_balanced(work) && add_joint(work, nearest_joint(work))) continue;
  memset(work->force, 0, (size_t)work->bar_count * sizeof *work->force);
  if (!is_balanced(work)) return;
  fg_span_solver_solve(&work->by_bars, amount);
  work->force[0] = 1;
  for (int j = 0; j < work->by_bars.rank; j++) work->force[work->taken[j]] = amount[j];
}

/* The patch has `moved` so as to stretch the generator alone, as nearly as it can. A joint of the
 * fringe would resist that by the squared misfit of its bars that no move of its own takes up. */
static double gain_of(const patch *work, fg_index vertex, const double *moved) {
  const fg_truss *truss = work->truss;
  double normal[4][4] = {{0}};
  FG_EACH_ROW(bar, &truss->bars.incident, vertex) {
    const fg_index other = fg_other_end(&truss->bars, *bar, vertex);
    if (work->first_row[other] == FG_NONE || !is_earlier(work, *bar)) continue;
    const double *direction = truss->direction[*bar];
    double row[4] = {0};
    for (int axis = 0, at = work->first_row[other]; axis < truss->structure->dimension; axis++) {
      if (fg_joint_equation(truss, vertex, axis) != FG_NONE) row[axis] = direction[axis];
      if (fg_joint_equation(truss, other, axis) != FG_NONE) row[3] += direction[axis] * moved[at++];
    }
    for (int k = 0; k < 16; k++) normal[k / 4][k % 4] += row[k / 4] * row[k % 4];
  }
  for (int k = 0; k < 3; k++)
    for (int i = k + 1; i < 4 && normal[k][k] > 1e-12; i++)
      for (int j = i; j < 4; j++) normal[i][j] -= normal[k][i] * normal[k][j] / normal[k][k];
  return normal[3][3];
}

/* A patch that runs along a tower has few joints next to it, and is cheap for its size. It may have
 * far to go: a panel that rounding has warped among flat ones is balanced only by others like it.
 */
static bool is_slender(const patch *work) {
  enum { FEWEST_JOINTS = 24, JOINTS_FOR_EACH_NEXT = 3 };
  const fg_index next = work->fringe_count - (work->joint_count - 2);
  return work->joint_count >= FEWEST_JOINTS && JOINTS_FOR_EACH_NEXT * next <= work->joint_count;
}

static void find_least_norm(patch *work) {
  const fg_patch_plan *plan = work->plan;
  double before = 0;
  for (fg_index chosen = 0; chosen != FG_NONE && work->joint_count < work->room;) {
    double moved[MOST_ROWS];
    const double square = work->relations.square;
    const bool is_fair = square > plan->fair_share * plan->fair_share;
    /* Near a mechanism, joints promise far more than they give. */
    if (is_fair && work->bar_count >= plan->spread && square < before * (1 + plan->least_gain))
      break;
    before = square;
    if (!is_fair && is_slender(work) && work->in_vain < MOST_IN_VAIN) {
      if (sqrt(square) < plan->fair_share / 10)
        work->room = MOST_JOINTS;
      else if (work->joint_count >= USUAL_JOINTS)
        break; /* a plan brace gets no more by going on */
      add_joint(work, chosen = nearest_joint(work));
      continue;
    }
    fg_relations_fit(&work->relations, work->rows, moved);
    double best = fmax(plan->least_gain * square, 1e-9);
    chosen = FG_NONE;
    for (fg_index k = 0; k < work->fringe_count; k++) {
      const fg_index vertex = work->fringe[k];
      if (count_ties(work, vertex) <= work->truss->structure->dimension) continue;
      const double gain = gain_of(work, vertex, moved) / work->links[vertex];
      if (gain > best) best = gain, chosen = vertex;
    }
    if (chosen == FG_NONE && (work->bar_count < plan->spread || !is_fair))
      chosen = nearest_joint(work);
    add_joint(work, chosen);
  }
  fg_relations_best(&work->relations, work->force);
}

/* Leaves a self-stress of unit length in `force`, and returns the force in the generator. */
static double balance(patch *work, fg_index generator) {
  begin(work, generator);
  (work->plan->spread ? find_least_norm : find_cycle)(work);
  const double length = cblas_dnrm2(work->bar_count, work->force, 1);
  if (length < 1e-9) return 0;
  for (int k = 0; k < work->bar_count; k++) work->force[k] /= length;
  return work->force[0];
}

static fg_status append_forces(patch *work, fg_sparse *stresses, fg_context *context) {
  const fg_index generator = work->bars[0];
  const double share = work->force[0];
  fg_index count = 0;
  for (int k = 1; k < work->bar_count; k++) {
    work->bars[count] = work->bars[k];
    work->force[count] = work->force[k];
    count += fabs(work->force[k]) > 1e-14;
  }
  work->bars[count] = generator;
  work->force[count++] = share;
  return fg_sparse_append(stresses, count, work->bars, work->force, context);
}

/* Until the closing step, a generator with no good patch closes a gap that later joints may fill.
 * But several at the same joints show a crack, which would run on with the front. */
static bool put_off(patch *work, fg_truss_step *step, fg_index rank) {
  enum { CRACK = 3 };
  const fg_index *ends = work->truss->bars.ends[work->truss->order[rank]];
  if (work->waiting[ends[0]] + work->waiting[ends[1]] >= CRACK) return false;
  for (int end = 0; end < 2; end++) work->waiting[ends[end]]++;
  fg_truss_put_off(work->truss, step, rank);
  return true;
}

/* Takes the patch's self-stress, or with `seeks` a corridor's if that is better. A generator that
 * has a poor one in its corridor too stops a near mechanism, and is better left with none. */
static fg_status settle(patch *work, double share, bool seeks, fg_sparse *stresses,
                        fg_context *context) {
  const fg_index before = stresses->columns;
  const double better = fmin(2 * share, work->plan->fair_share);
  const fg_status status =
      seeks ? fg_balance_in_corridor(&work->corridors, work->bars[0], better, stresses, context)
            : FG_OK;
  if (status != FG_OK || stresses->columns > before) return status;
  if (share >= (seeks ? FG_LEAST_CORRIDOR_SHARE : least_share))
    return append_forces(work, stresses, context);
  if (work->loose > 0)
    work->loose--;
  else
    work->missed++;
  return FG_OK;
}

/* A generator with no patch may be what stops a mechanism, and then later patches need it. Along a
 * slender truss, a patch is a corridor already. */
static fg_status take_step(patch *work, fg_truss_step *step, fg_sparse *stresses,
                           fg_context *context) {
  fg_status status = FG_OK;
  const fg_truss *truss = work->truss;
  const bool is_early = step < truss->step + truss->closing;
  if (step->joint != FG_NONE)
    work->loose += truss->structure->dimension - fg_joint_holds(truss, step->joint) -
                   (step->first_generator - step->first);
  for (fg_index rank = step->first_generator; rank < step->end && status == FG_OK; rank++) {
    const double share = balance(work, truss->order[rank]);
    const bool may_be_needed = share < least_share && work->loose > 0;
    const bool is_poor = is_early ? share < work->plan->fair_share / 2 && !is_slender(work)
                                  : share < work->plan->fair_share;
    work->in_vain += share < least_share && work->room == MOST_JOINTS;
    if (is_poor && is_early && !may_be_needed && put_off(work, step, rank))
      rank--;
    else
      status = settle(work, share, is_poor && work->corridors.credit > 0, stresses, context);
  }
  return status;
}

/* A missing cycle counts as long as the largest patch. The first few are let off. */
static bool is_too_long(const patch *work, const fg_sparse *stresses) {
  enum { LET_OFF = 128 };
  const double length = (double)fg_sparse_count(stresses) + (double)work->missed * MOST_ROWS;
  return length > work->plan->longest * (stresses->columns + work->missed + LET_OFF);
}

fg_status fg_patch_stresses(fg_truss *truss, const fg_patch_plan *plan, fg_sparse *stresses,
                            double *condition, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_structure *structure = truss->structure;
  patch work = {truss, plan, .loose = truss->is_free ? -fg_body_freedoms(structure) : 0};
  if (plan->spread)
    work.relations = fg_relations_create(MOST_ROWS, MOST_BARS, &pool);
  else
    work.by_bars = fg_span_solver_create(3 * USUAL_JOINTS, &pool);
  if (plan->spread) work.corridors = fg_corridors_create(truss, &pool);
  work.first_row = fg_take_filled(&pool, truss->bars.vertices, FG_NONE);
  work.links = fg_take_filled(&pool, truss->bars.vertices, 0);
  work.waiting = fg_take_filled(&pool, truss->bars.vertices, 0);
  work.fringe = fg_take(&pool, truss->bars.vertices, sizeof *work.fringe);
  double *misfit = fg_take_zeroed(&pool, truss->bars.edges, sizeof *misfit);
  uint64_t seed = 0;
  *condition = 0;
  FG_TRY(fg_sparse_create(truss->bars.edges, 0, 0, true, stresses, context));
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index k = 0, column = 0; k < truss->step_count; k++) {
    if (k % 64 == 0) FG_TRY(fg_progress(context, "self-stresses", (double)k / truss->step_count));
    if (k == truss->first_late && truss->is_free) work.loose += fg_body_freedoms(structure);
    FG_TRY(take_step(&work, &truss->step[k], stresses, context));
    *condition += fg_fit_joint(truss, &truss->step[k], stresses, &column, &seed, misfit);
    if (*condition <= plan->worst && !is_too_long(&work, stresses)) continue;
    *condition = INFINITY;
    if (!isinf(plan->worst) || !isinf(plan->longest)) break;
  }
done:
  fg_pool_free(&pool);
  return status;
}

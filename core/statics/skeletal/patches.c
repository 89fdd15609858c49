/* Local self-stresses of a truss. A patch of joints grows round a generator until its earlier bars
 * can balance it. That finds a braced panel, a wheel or whatever is smallest, by rank, since in
 * space no count can tell. A patch of j joints costs O(j^3). */
#include "base/vectors.h"
#include "sparse/gram_schmidt.h"
#include "statics/skeletal/truss.h"

#include <string.h>

enum { MOST_JOINTS = 64, MOST_ROWS = 3 * MOST_JOINTS, MOST_BARS = 8 * MOST_JOINTS };

/* Of a self-stress with 1 in its generator. */
static const double fair_norm = 8, greatest_norm = 1e3;

typedef struct patch {
  const fg_truss *truss;
  fg_index generator;
  int joint_count, bar_count, rows;
  fg_index joints[MOST_JOINTS], bars[MOST_BARS]; /* the generator and its ends come first */
  fg_index *first_row;                           /* of each joint in the patch, else FG_NONE */
  fg_index *links, *fringe, fringe_count; /* the joints next to it, and their bars that lead in */
  fg_span_solver by_bars;                 /* balances the generator */
  int taken[MOST_ROWS];                   /* which of `bars` its columns are */
  fg_span_solver by_rows;                 /* projects onto the self-stresses */
  double force[MOST_BARS];
} patch;

static bool is_balanced(const patch *work) {
  return fg_span_solver_distance(&work->by_bars) < 1e-13;
}

/* The load on one end that a unit tension balances. */
static double pull(const fg_truss *truss, fg_index bar, fg_index vertex, int axis) {
  const fg_index *ends = truss->bars.ends[bar];
  return ((ends[1] == vertex) - (ends[0] == vertex)) * truss->direction[bar][axis];
}

static void fill_column(const patch *work, fg_index bar, double *column) {
  const fg_truss *truss = work->truss;
  memset(column, 0, (size_t)work->rows * sizeof *column);
  for (int end = 0; end < 2; end++) {
    const fg_index vertex = truss->bars.ends[bar][end];
    for (int axis = 0, row = work->first_row[vertex]; axis < truss->structure->dimension; axis++)
      if (fg_joint_equation(truss, vertex, axis) != FG_NONE)
        column[row++] = pull(truss, bar, vertex, axis);
  }
}

static void add_rows(patch *work, fg_index vertex) {
  const fg_structure *structure = work->truss->structure;
  work->joints[work->joint_count++] = vertex;
  work->first_row[vertex] = work->rows;
  work->rows += structure->dimension - fg_held_freedoms(structure, vertex - 1);
}

/* Takes in the bars before the generator that lead from a joint to earlier joints of the patch. */
static void add_bars(patch *work, fg_index vertex) {
  const fg_truss *truss = work->truss;
  FG_EACH_ROW(bar, &truss->bars.incident, vertex) {
    if (truss->rank[*bar] >= truss->rank[work->generator]) continue;
    const fg_index other = fg_other_end(&truss->bars, *bar, vertex);
    if (work->first_row[other] == FG_NONE) {
      if (work->links[other]++ == 0) work->fringe[work->fringe_count++] = other;
    } else if (vertex != work->joints[0] && work->bar_count < MOST_BARS) {
      double column[MOST_ROWS];
      fill_column(work, *bar, column);
      if (!is_balanced(work) && fg_span_solver_offer(&work->by_bars, work->rows, column, 1e-3))
        work->taken[work->by_bars.rank - 1] = work->bar_count;
      work->bars[work->bar_count++] = *bar;
    }
  }
}

/* Adds the joint that is nearest to the generator for how well it is tied in, if there is room. */
static bool grow(patch *work) {
  const fg_truss *truss = work->truss;
  fg_index chosen = FG_NONE;
  double best = INFINITY;
  for (fg_index k = 0; k < work->fringe_count && work->joint_count < MOST_JOINTS; k++) {
    const fg_index vertex = work->fringe[k];
    if (work->first_row[vertex] != FG_NONE) continue;
    const double *point = fg_joint_position(truss, vertex);
    const double distance = fg_distance(point, fg_joint_position(truss, work->joints[0])) +
                            fg_distance(point, fg_joint_position(truss, work->joints[1]));
    const double ties = work->links[vertex] + fg_held_freedoms(truss->structure, vertex - 1);
    const double score = distance / ties;
    if (score >= best * (1 - 1e-9)) continue;
    best = score;
    chosen = vertex;
  }
  if (chosen == FG_NONE) return false;
  add_rows(work, chosen);
  add_bars(work, chosen);
  return true;
}

static void begin(patch *work, fg_index generator) {
  double column[MOST_ROWS];
  while (work->joint_count > 0) work->first_row[work->joints[--work->joint_count]] = FG_NONE;
  while (work->fringe_count > 0) work->links[work->fringe[--work->fringe_count]] = 0;
  work->bars[0] = work->generator = generator;
  work->bar_count = 1;
  work->rows = 0;
  for (int end = 0; end < 2; end++) add_rows(work, work->truss->bars.ends[generator][end]);
  fill_column(work, generator, column);
  fg_span_solver_start(&work->by_bars, work->rows, column);
  for (int end = 0; end < 2; end++) add_bars(work, work->joints[end]);
}

/* These two fill `force`, and return its norm. */
static double solve_for_cycle(patch *work) {
  double amount[MOST_ROWS], square = 1;
  fg_span_solver_solve(&work->by_bars, amount);
  memset(work->force, 0, (size_t)work->bar_count * sizeof *work->force);
  for (int j = 0; j < work->by_bars.rank; j++) {
    work->force[work->taken[j]] = amount[j];
    square += amount[j] * amount[j];
  }
  return sqrt(square);
}

static double solve_for_least_norm(patch *work) {
  const fg_truss *truss = work->truss;
  double row[MOST_BARS] = {1};
  fg_span_solver_start(&work->by_rows, work->bar_count, row);
  for (int j = work->joint_count - 1; j >= 0; j--)
    for (int axis = 0; axis < truss->structure->dimension; axis++) {
      if (fg_joint_equation(truss, work->joints[j], axis) == FG_NONE) continue;
      for (int k = 0; k < work->bar_count; k++)
        row[k] = pull(truss, work->bars[k], work->joints[j], axis);
      fg_span_solver_offer(&work->by_rows, work->bar_count, row, 1e-12);
    }
  const double *rest = work->by_rows.rest, length = fg_span_solver_distance(&work->by_rows);
  if (length < 1e-6) return INFINITY;
  for (int k = 1; k < work->bar_count; k++)
    work->force[k] = fabs(rest[k]) < 1e-13 * length ? 0 : rest[k] / rest[0];
  return 1 / length;
}

/* The nearer a self-stress is to the least norm, the nearer it is to being orthogonal to all
 * earlier ones. A large norm shows that the patch is too small for that. */
static double spread_out(patch *work) {
  enum { STEP = 6 }; /* joints */
  double norm = INFINITY;
  for (bool grew = true; grew && norm > fair_norm;) {
    for (int k = 0; k < STEP && grew; k++) grew = grow(work);
    norm = solve_for_least_norm(work);
  }
  return norm;
}

static fg_status append_forces(patch *work, fg_sparse *stresses, fg_context *context) {
  fg_index count = 0;
  for (int k = 1; k < work->bar_count; k++) {
    work->bars[count] = work->bars[k];
    work->force[count] = work->force[k];
    count += work->force[k] != 0;
  }
  work->bars[count] = work->generator;
  work->force[count++] = 1;
  return fg_sparse_append(stresses, count, work->bars, work->force, context);
}

fg_status fg_patch_stresses(const fg_truss *truss, bool spread, fg_sparse *stresses,
                            fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  patch work = {.truss = truss};
  work.by_bars = fg_span_solver_create(MOST_ROWS, &pool);
  work.by_rows = fg_span_solver_create(spread ? MOST_BARS : 0, &pool);
  work.first_row = fg_take_filled(&pool, truss->bars.vertices, FG_NONE);
  work.links = fg_take_filled(&pool, truss->bars.vertices, 0);
  work.fringe = fg_take(&pool, truss->bars.vertices, sizeof *work.fringe);
  FG_TRY(fg_sparse_create(truss->bars.edges, 0, 0, true, stresses, context));
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index k = 0; k < truss->generator_count; k++) {
    if (k % 256 == 0)
      FG_TRY(fg_progress(context, "self-stresses", (double)k / truss->generator_count));
    begin(&work, truss->generators[k]);
    while (!is_balanced(&work) && grow(&work)) continue;
    if (is_balanced(&work) && (spread ? spread_out(&work) : solve_for_cycle(&work)) < greatest_norm)
      FG_TRY(append_forces(&work, stresses, context));
  }
done:
  fg_pool_free(&pool);
  return status;
}

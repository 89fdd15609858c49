/* The self-stresses of a truss: a generalised cycle basis by expansion (Kaveh 3.6.3, Method 2).
 *
 * The joints are fixed one by one, always the one that its bars to earlier joints hold best. Each
 * further bar of a joint is a generator. A patch of earlier bars grows round it until they can
 * balance it, which gives a braced panel, a wheel or whatever is smallest; a count alone cannot
 * tell in space. No earlier self-stress holds the generator, so all are independent. The bars that
 * are left are nearly determinate, and a sparse QR factorisation finds the few self-stresses that
 * they hold: round holes and between distant supports. */
#include "base/heap.h"
#include "base/vectors.h"
#include "cycles/network.h"
#include "skeletal/members.h"
#include "skeletal/span.h"
#include "skeletal/stresses.h"
#include "sparse/qr.h"

#include <string.h>

enum { MOST_JOINTS = 64, MOST_ROWS = 3 * MOST_JOINTS };

typedef struct truss {
  const fg_structure *structure;
  fg_network bars; /* each a straight run of members */
  double (*direction)[3];
  fg_index *rank; /* of each bar, in the order of expansion */
  /* The patch. */
  fg_span_solver solver;
  fg_index *first_row; /* of each joint in it, else FG_NONE */
  fg_index *links;     /* of each joint next to it: the bars that lead in */
  fg_index joints[MOST_JOINTS], joint_count, *fringe, fringe_count;
  fg_index taken[MOST_ROWS + 1];
  int rows;
} truss;

static const double *position(const fg_structure *structure, fg_index vertex) {
  return structure->mesh->xyz[vertex - 1];
}

static bool is_split(const fg_structure *structure, const fg_network *members, fg_index vertex) {
  if (fg_network_degree(members, vertex) != 2 || fg_held_freedoms(structure, vertex - 1) > 0)
    return false;
  double away[2][3], bend[3];
  for (int k = 0; k < 2; k++) {
    const fg_index member = members->incident.index[members->incident.start[vertex] + k];
    fg_subtract(position(structure, fg_other_end(members, member, vertex)),
                position(structure, vertex), away[k]);
    fg_normalise(away[k]);
  }
  for (int axis = 0; axis < 3; axis++) bend[axis] = away[0][axis] + away[1][axis];
  return fg_norm(bend) < FG_RANK_TOLERANCE;
}

fg_status fg_count_splits(const fg_structure *structure, fg_index *count, fg_context *context) {
  fg_network members = {0};
  *count = 0;
  if (structure->kind != FG_TRUSS) return FG_OK;
  const fg_status status = fg_network_of_members(structure, FG_NEVER_GROUNDED, &members, context);
  for (fg_index vertex = 1; status == FG_OK && vertex < members.vertices; vertex++)
    *count += is_split(structure, &members, vertex);
  fg_network_free(&members);
  return status;
}

static fg_status find_bars(truss *work, fg_sparse *runs, fg_context *context) {
  fg_status status = FG_OK;
  const fg_structure *structure = work->structure;
  fg_network members = {0}, *bars = &work->bars;
  FG_TRY(fg_network_of_members(structure, FG_NEVER_GROUNDED, &members, context));
  bool *stays = fg_take(&members.pool, members.vertices, sizeof *stays);
  FG_TRY(fg_pool_check(&members.pool, context));
  for (fg_index vertex = 0; vertex < members.vertices; vertex++)
    stays[vertex] = !is_split(structure, &members, vertex);
  FG_TRY(fg_network_contract(&members, stays, bars, runs, context));
  work->direction = fg_take(&bars->pool, bars->edges, sizeof *work->direction);
  FG_TRY(fg_pool_check(&bars->pool, context));
  for (fg_index bar = 0; bar < bars->edges; bar++) {
    fg_subtract(position(structure, bars->ends[bar][1]), position(structure, bars->ends[bar][0]),
                work->direction[bar]);
    if (structure->dimension == 2) work->direction[bar][2] = 0;
    fg_normalise(work->direction[bar]);
  }
done:
  fg_network_free(&members);
  return status;
}

static bool is_held(const truss *work, fg_index vertex, int axis) {
  return work->structure->held[(vertex - 1) * work->structure->freedoms + axis];
}

/* ---- The order of expansion ---- */

typedef struct fixing {
  int count, lacking; /* the bars, and the directions that they and the supports leave free */
  fg_index bar[3];
  double error; /* how loosely they hold the joint */
} fixing;

/* Chooses bars to fixed joints, which have a finite `error`: each time the most telling. */
static fixing choose_fixing(const truss *work, const double *error, fg_index vertex) {
  fixing chosen = {0};
  double unit[3][3] = {{0}};
  int rank = 0;
  for (int axis = 0; axis < work->structure->dimension; axis++)
    if (is_held(work, vertex, axis)) unit[rank++][axis] = 1;
  for (; rank < work->structure->dimension; rank++) {
    double best = INFINITY;
    FG_EACH_ROW(bar, &work->bars.incident, vertex) {
      double rest[3];
      memcpy(rest, work->direction[*bar], sizeof rest);
      for (int j = 0; j < rank; j++) {
        const double along = fg_dot(rest, unit[j]);
        for (int axis = 0; axis < 3; axis++) rest[axis] -= along * unit[j][axis];
      }
      const double sine = fg_normalise(rest);
      const double loose = error[fg_other_end(&work->bars, *bar, vertex)] + 1 / (sine * sine);
      if (sine < 1e-3 || loose >= best) continue;
      best = loose;
      chosen.bar[chosen.count] = *bar;
      memcpy(unit[rank], rest, sizeof rest);
    }
    if (isinf(best)) break;
    chosen.count++;
    chosen.error = fmax(chosen.error, best);
  }
  chosen.lacking = work->structure->dimension - rank;
  return chosen;
}

/* Ranks the bars from a joint to the fixed ones, and lists those that are generators. */
static void fix_joint(truss *work, fg_index vertex, double *error, fg_index *ranked,
                      fg_index *generators, fg_index *count) {
  const fixing chosen = choose_fixing(work, error, vertex);
  for (int k = 0; k < chosen.count; k++) work->rank[chosen.bar[k]] = (*ranked)++;
  FG_EACH_ROW(bar, &work->bars.incident, vertex) {
    if (work->rank[*bar] != FG_NONE || isinf(error[fg_other_end(&work->bars, *bar, vertex)]))
      continue;
    work->rank[*bar] = (*ranked)++;
    generators[(*count)++] = *bar;
  }
  error[vertex] = chosen.error;
}

static fg_status order_bars(truss *work, fg_index *generators, fg_index *count,
                            fg_context *context) {
  enum { HUB = 64 };
  fg_status status = FG_OK;
  const fg_network *bars = &work->bars;
  fg_pool pool = {0};
  fg_heap queue = fg_heap_take(&pool, bars->vertices);
  double *error = fg_take(&pool, bars->vertices, sizeof *error);
  fg_index *roots = fg_take(&pool, bars->vertices, sizeof *roots), ranked = 0;
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(fg_order_by_degree(bars, roots, context));
  for (fg_index vertex = 0; vertex < bars->vertices; vertex++) error[vertex] = INFINITY;
  for (fg_index k = 0; k < bars->vertices && fg_network_degree(bars, roots[k]) > 0; k++)
    for (fg_heap_put(&queue, roots[k], 0); queue.count > 0;) {
      const fg_index vertex = fg_heap_pop(&queue);
      if (isfinite(error[vertex])) continue;
      fix_joint(work, vertex, error, &ranked, generators, count);
      FG_EACH_ROW(bar, &bars->incident, vertex) {
        const fg_index other = fg_other_end(bars, *bar, vertex);
        if (isfinite(error[other])) continue;
        const fixing next = fg_network_degree(bars, other) > HUB
                                ? (fixing){.lacking = 1}
                                : choose_fixing(work, error, other);
        fg_heap_put(&queue, other, next.error + 1e12 * next.lacking);
      }
    }
done:
  fg_pool_free(&pool);
  return status;
}

/* ---- Patches ---- */

static void fill_column(const truss *work, fg_index bar, double *column) {
  memset(column, 0, (size_t)work->rows * sizeof *column);
  for (int end = 0; end < 2; end++) {
    const fg_index vertex = work->bars.ends[bar][end];
    for (int axis = 0, row = work->first_row[vertex]; axis < work->structure->dimension; axis++)
      if (!is_held(work, vertex, axis))
        column[row++] = end ? work->direction[bar][axis] : -work->direction[bar][axis];
  }
}

static void add_rows(truss *work, fg_index vertex) {
  work->joints[work->joint_count++] = vertex;
  work->first_row[vertex] = work->rows;
  work->rows += work->structure->dimension - fg_held_freedoms(work->structure, vertex - 1);
}

static bool is_balanced(const truss *work) {
  return fg_span_solver_distance(&work->solver) < 1e-13;
}

/* Offers the bars before `generator` that lead from a joint to earlier joints of the patch. */
static void add_bars(truss *work, fg_index vertex, fg_index generator) {
  FG_EACH_ROW(bar, &work->bars.incident, vertex) {
    if (work->rank[*bar] >= work->rank[generator]) continue;
    const fg_index other = fg_other_end(&work->bars, *bar, vertex);
    if (work->first_row[other] == FG_NONE) {
      if (work->links[other]++ == 0) work->fringe[work->fringe_count++] = other;
    } else if (vertex != work->joints[0] && !is_balanced(work)) {
      double column[MOST_ROWS];
      fill_column(work, *bar, column);
      if (fg_span_solver_offer(&work->solver, work->rows, column, 1e-3))
        work->taken[work->solver.rank - 1] = *bar;
    }
  }
}

/* The joint next to the patch that is near the generator and well tied in, or FG_NONE. */
static fg_index next_joint(const truss *work) {
  fg_index chosen = FG_NONE;
  double best = INFINITY;
  for (const fg_index *vertex = work->fringe; vertex < work->fringe + work->fringe_count;
       vertex++) {
    if (work->first_row[*vertex] != FG_NONE) continue;
    const double *point = position(work->structure, *vertex);
    const double distance = fg_distance(point, position(work->structure, work->joints[0])) +
                            fg_distance(point, position(work->structure, work->joints[1]));
    const double score =
        distance / (work->links[*vertex] + fg_held_freedoms(work->structure, *vertex - 1));
    if (score >= best * (1 - 1e-9)) continue;
    best = score;
    chosen = *vertex;
  }
  return chosen;
}

/* Appends the self-stress of a generator, if a patch holds one. */
static fg_status close_patch(truss *work, fg_index generator, fg_sparse *stresses,
                             fg_context *context) {
  double column[MOST_ROWS + 1];
  for (int end = 0; end < 2; end++) add_rows(work, work->bars.ends[generator][end]);
  fill_column(work, generator, column);
  fg_span_solver_start(&work->solver, work->rows, column);
  for (int end = 0; end < 2; end++) add_bars(work, work->joints[end], generator);
  while (!is_balanced(work) && work->joint_count < MOST_JOINTS) {
    const fg_index vertex = next_joint(work);
    if (vertex == FG_NONE) break;
    add_rows(work, vertex);
    add_bars(work, vertex, generator);
  }
  while (work->joint_count > 0) work->first_row[work->joints[--work->joint_count]] = FG_NONE;
  while (work->fringe_count > 0) work->links[work->fringe[--work->fringe_count]] = 0;
  work->rows = 0;
  if (!is_balanced(work) || fg_span_solver_solve(&work->solver, column) > 1e3) return FG_OK;
  fg_index count = 0;
  for (int j = 0; j < work->solver.rank; j++) {
    work->taken[count] = work->taken[j];
    column[count] = column[j];
    count += column[j] != 0;
  }
  work->taken[count] = generator;
  column[count++] = 1;
  return fg_sparse_append(stresses, count, work->taken, column, context);
}

/* ---- The bars that are left ---- */

/* A, for the bars that generate none of `stresses`, which are listed in `left`. */
static fg_status form_remainder(const truss *work, const fg_sparse *stresses, fg_index *left,
                                fg_sparse *a, fg_context *context) {
  const fg_structure *structure = work->structure;
  fg_status status = fg_sparse_create(structure->equation_count, 0, 0, true, a, context);
  for (fg_index k = 1; k <= stresses->columns; k++)
    left[stresses->index[stresses->start[k] - 1]] = FG_NONE;
  for (fg_index bar = 0; bar < work->bars.edges && status == FG_OK; bar++) {
    if (left[bar] == FG_NONE) continue;
    fg_index rows[6], count = 0;
    double values[6];
    for (int end = 0; end < 2; end++)
      for (int axis = 0; axis < structure->dimension; axis++) {
        rows[count] =
            structure->equation[(work->bars.ends[bar][end] - 1) * structure->freedoms + axis];
        values[count] = (2 * end - 1) * work->direction[bar][axis];
        count += rows[count] != FG_NONE && fabs(values[count]) > 1e-14;
      }
    left[a->columns] = bar;
    status = fg_sparse_append(a, count, rows, values, context);
  }
  return status;
}

static fg_status close_remainder(const truss *work, fg_sparse *stresses, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_sparse a = {0};
  fg_echelon echelon = {0};
  fg_index *left = fg_take_identity(&pool, work->bars.edges);
  const fg_offset first = fg_sparse_count(stresses);
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(form_remainder(work, stresses, left, &a, context));
  FG_TRY(fg_qr_echelon(&a, false, &echelon, context));
  for (fg_index which = 0; which < a.columns - echelon.rank; which++)
    FG_TRY(fg_echelon_null_vector(&echelon, which, stresses, context));
  for (fg_offset k = first; k < fg_sparse_count(stresses); k++)
    stresses->index[k] = left[stresses->index[k]];
done:
  fg_echelon_free(&echelon);
  fg_sparse_free(&a);
  fg_pool_free(&pool);
  return status;
}

fg_status fg_truss_stresses(const fg_structure *structure, fg_sparse *b1, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_sparse runs = {0}, stresses = {0};
  truss work = {.structure = structure};
  FG_TRY(find_bars(&work, &runs, context));
  fg_index count = 0, *generators = fg_take(&pool, work.bars.edges, sizeof *generators);
  work.rank = fg_take_filled(&pool, work.bars.edges, FG_NONE);
  work.solver = fg_span_solver_create(MOST_ROWS, &pool);
  work.first_row = fg_take_filled(&pool, work.bars.vertices, FG_NONE);
  work.links = fg_take_filled(&pool, work.bars.vertices, 0);
  work.fringe = fg_take(&pool, work.bars.vertices, sizeof(fg_index));
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(fg_sparse_create(work.bars.edges, 0, 0, true, &stresses, context));
  FG_TRY(order_bars(&work, generators, &count, context));
  for (fg_index k = 0; k < count; k++) {
    if (k % 256 == 0) FG_TRY(fg_progress(context, "self-stresses", (double)k / count));
    FG_TRY(close_patch(&work, generators[k], &stresses, context));
  }
  FG_TRY(close_remainder(&work, &stresses, context));
  fg_sparse_free(b1);
  FG_TRY(fg_sparse_multiply(&runs, &stresses, b1, context));
done:
  fg_sparse_free(&stresses);
  fg_sparse_free(&runs);
  fg_network_free(&work.bars);
  fg_pool_free(&pool);
  return status;
}

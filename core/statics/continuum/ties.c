/* A *tie* is a force along one axis at such a node, between two cells or between a cell and the
 * ground. Of the ties between one pair of bodies, at most six are independent: these *primary* ones
 * are chosen far apart. Each of the rest is balanced by ties near it, taken from a coarser level of
 * a hierarchy, so that errors cannot build up along the supports. The primary ties then form a
 * small equilibrium matrix of rigid bodies, whose rank gives the free motions, and whose null
 * vectors are the last self-stresses. */
#include "statics/continuum/ties.h"

#include "base/arrays.h"
#include "sparse/null_basis.h"
#include "sparse/qr.h"
#include "statics/continuum/paths.h"

#include <stdlib.h>
#include <string.h>

/* A tie looks among so many sites for those that balance it. With fewer, more ties would fall back
 * on the primary ones, which are far away. */
enum { NEIGHBOURS = 16 };
enum { WRENCH = 6, MOST_TERMS = 3 * NEIGHBOURS + WRENCH, SITES_BETWEEN_REPORTS = 1024 };

/* A tie's wrench is about 1 long. What is left of one is rounding up to the first of these squared
 * lengths, and may be let stand up to the second. A smaller factor than the third is rounding too.
 */
static const double cancelled = 1e-28, tolerable = 1e-26, negligible = 1e-14;

/* Near ties that must pull harder than this (as a sum of squares) give way to more of them, which
 * costs entries and keeps the condition. */
static const double hardest_pull = 9;

/* The ties at one node between two holds. */
typedef struct site {
  fg_index body[2], cell[2], node; /* the second body is FG_NONE for a support */
  unsigned char axes, primary;     /* bit masks */
} site;

typedef struct tie {
  const site *at;
  int axis;
} tie;

typedef struct tie_work {
  const fg_cells *cells;
  const fg_expansion *expansion;
  fg_writer *writer;
  fg_paths paths;
  site *sites;
  tie *primary;
  fg_index site_count, primary_count;
  fg_pool pool;
} tie_work;

/* ---- Sites ---- */

static int compare_sites(const void *left, const void *right) {
  const site *a = left, *b = right;
  const fg_index keys[][2] = {{a->body[0], b->body[0]},
                              {a->body[1], b->body[1]},
                              {a->cell[0], b->cell[0]},
                              {a->node, b->node},
                              {a->cell[1], b->cell[1]}};
  for (size_t k = 0; k < FG_COUNT(keys); k++)
    if (keys[k][0] != keys[k][1]) return keys[k][0] < keys[k][1] ? -1 : 1;
  return 0;
}

static void add_site(tie_work *work, fg_index node, fg_index cell, fg_index other, unsigned axes) {
  if (!axes || !fg_reserve(&work->pool, &work->sites, work->site_count + 1, sizeof(site))) return;
  const fg_index own = work->expansion->body[cell];
  const fg_index body = other == FG_GROUND ? FG_NONE : work->expansion->body[other];
  work->sites[work->site_count++] =
      body > own ? (site){{body, own}, {other, cell}, node, (unsigned char)axes, 0}
                 : (site){{own, body}, {cell, other}, node, (unsigned char)axes, 0};
}

/* Each hold of a node is tied to the ground where the node is held, and elsewhere to the `last`. */
static void add_sites(tie_work *work, const fg_holds *holds, fg_index *last) {
  const fg_structure *structure = work->cells->statics->structure;
  for (fg_index k = 0; k < holds->count; k++) {
    const struct fg_hold hold = holds->hold[k];
    unsigned axes[2] = {0, 0}; /* free, held */
    for (int axis = 0; axis < structure->dimension; axis++)
      axes[structure->held[hold.node * structure->dimension + axis]] |= 1U << axis;
    add_site(work, hold.node, hold.cell, FG_GROUND, axes[1]);
    if (last[hold.node] != FG_NONE) add_site(work, hold.node, hold.cell, last[hold.node], axes[0]);
    last[hold.node] = hold.cell;
  }
}

static fg_status list_sites(tie_work *work, const fg_members *members, fg_context *context) {
  fg_index *last = fg_take_filled(&work->pool, work->cells->mesh->node_count, FG_NONE);
  if (!last) return fg_no_memory(context);
  add_sites(work, &work->expansion->holds, last);
  add_sites(work, &members->holds, last);
  if (work->site_count > 0)
    qsort(work->sites, (size_t)work->site_count, sizeof(site), compare_sites);
  return fg_pool_check(&work->pool, context);
}

/* ---- Wrenches ---- */

/* Where moments are taken, and the length by which they are divided. */
typedef struct frame {
  fg_index node;
  double reach;
} frame;

static void widen_frame(const fg_mesh *mesh, frame *about, fg_index node) {
  if (about->node == FG_NONE) about->node = node;
  about->reach = fmax(about->reach, fg_distance(mesh->xyz[about->node], mesh->xyz[node]));
}

static void tie_wrench(const fg_cells *cells, tie which, frame about, double wrench[WRENCH]) {
  double arm[3];
  fg_node_offset(cells->mesh, cells->dimension, about.node, which.at->node, arm);
  for (int axis = 0; axis < 3; axis++) {
    wrench[axis] = axis == which.axis;
    if (about.reach > 0) arm[axis] /= about.reach;
  }
  fg_cross(arm, wrench, wrench + 3);
}

static double wrench_dot(const double a[WRENCH], const double b[WRENCH]) {
  return fg_dot(a, b) + fg_dot(a + 3, b + 3);
}

/* Takes from `wrench` its part along `other`, and returns the multiple taken. */
static double project_out(double wrench[WRENCH], const double other[WRENCH]) {
  const double factor = wrench_dot(wrench, other) / wrench_dot(other, other);
  for (int k = 0; k < WRENCH; k++) wrench[k] -= factor * other[k];
  return factor;
}

static void load_tie(tie_work *work, tie which, double factor) {
  double force[3] = {0};
  force[which.axis] = factor;
  for (int end = 0; end < 2; end++)
    if (which.at->cell[end] != FG_GROUND)
      fg_writer_load(work->writer, which.at->cell[end], which.at->node, end ? -1 : 1, force);
}

static fg_status finish_ties(tie_work *work, bool to_ground, fg_context *context) {
  fg_balance(&work->paths, to_ground);
  return fg_writer_finish(work->writer, FG_TYPE_TIE, context);
}

/* ---- The ties between one pair of bodies ---- */

typedef struct pair {
  site *sites;
  fg_index count;
  int rank;
  tie primary[WRENCH];
} pair;

/* Gram-Schmidt with pivoting. */
static void choose_primaries(const fg_cells *cells, pair *ties) {
  frame about = {FG_NONE, 0};
  double chosen[WRENCH][WRENCH];
  for (fg_index k = 0; k < ties->count; k++) widen_frame(cells->mesh, &about, ties->sites[k].node);
  for (; ties->rank < WRENCH; ties->rank++) {
    double most = FG_RANK_TOLERANCE * FG_RANK_TOLERANCE;
    site *best = NULL;
    for (site *at = ties->sites; at < ties->sites + ties->count; at++)
      for (int axis = 0; axis < 3; axis++) {
        if (!(at->axes >> axis & 1)) continue;
        double rest[WRENCH];
        tie_wrench(cells, (tie){at, axis}, about, rest);
        for (int k = 0; k < 2 * ties->rank; k++) project_out(rest, chosen[k % ties->rank]);
        if (wrench_dot(rest, rest) <= most * (1 + FG_MARGIN)) continue;
        most = wrench_dot(rest, rest), best = at;
        ties->primary[ties->rank] = (tie){at, axis};
        memcpy(chosen[ties->rank], rest, sizeof rest);
      }
    if (!best) return;
    best->primary |= 1U << ties->primary[ties->rank].axis;
  }
}

/* A combination of ties, and the wrench that it comes to. */
typedef struct blend {
  double wrench[WRENCH], factor[WRENCH]; /* of the ties that were taken */
} blend;

static void reduce(blend *changed, const blend *by) {
  const double factor = project_out(changed->wrench, by->wrench);
  for (int k = 0; k < WRENCH; k++) changed->factor[k] -= factor * by->factor[k];
}

/* Cancels a tie with a few of `terms`, by orthogonal matching pursuit, and loads them all. Unless
 * `must` is set, does nothing and returns false if they fall short or would be large. */
static bool cancel_tie(tie_work *work, tie target, const tie *terms, int count, bool must) {
  frame about = {target.at->node, 0};
  blend rest[MOST_TERMS] = {0}, sum = {0};
  int taken[WRENCH], used = 0;
  for (int k = 0; k < count; k++) widen_frame(work->cells->mesh, &about, terms[k].at->node);
  for (int k = 0; k < count; k++) tie_wrench(work->cells, terms[k], about, rest[k].wrench);
  tie_wrench(work->cells, target, about, sum.wrench);
  for (; used < WRENCH && wrench_dot(sum.wrench, sum.wrench) > cancelled; used++) {
    double most = 0;
    taken[used] = FG_NONE;
    for (int k = 0; k < count; k++) {
      const double merit = fabs(wrench_dot(rest[k].wrench, sum.wrench));
      if (merit > most * (1 + FG_MARGIN) && wrench_dot(rest[k].wrench, rest[k].wrench) > tolerable)
        most = merit, taken[used] = k;
    }
    if (taken[used] == FG_NONE) break;
    blend pivot = rest[taken[used]];
    pivot.factor[used] = 1;
    reduce(&sum, &pivot);
    for (int k = 0; k < count; k++) reduce(&rest[k], &pivot);
  }
  if (!must && (wrench_dot(sum.wrench, sum.wrench) > tolerable ||
                wrench_dot(sum.factor, sum.factor) > hardest_pull))
    return false;
  load_tie(work, target, 1);
  for (int k = 0; k < used; k++)
    if (fabs(sum.factor[k]) > negligible) load_tie(work, terms[taken[k]], sum.factor[k]);
  return true;
}

/* The sites of coarser levels that come next to site `k`, nearest first. The sites follow a curve
 * that fills space, and each level takes every second one of the level below. */
static int find_neighbours(const fg_mesh *mesh, const pair *ties, fg_index k, const site **near) {
  double distance[NEIGHBOURS];
  int count = 0;
  for (int step = 1 - NEIGHBOURS; step < NEIGHBOURS && k > 0; step += 2) {
    const fg_offset other = k + (fg_offset)step * (k & -k);
    if (other < 0 || other >= ties->count) continue;
    const double apart =
        fg_distance(mesh->xyz[ties->sites[k].node], mesh->xyz[ties->sites[other].node]);
    int place = count++;
    for (; place > 0 && distance[place - 1] > apart * (1 + FG_MARGIN); place--)
      distance[place] = distance[place - 1], near[place] = near[place - 1];
    distance[place] = apart, near[place] = &ties->sites[other];
  }
  return count;
}

static void balance_tie(tie_work *work, const pair *ties, tie target, const site **near,
                        int count) {
  tie terms[MOST_TERMS];
  int length = 0;
  for (int k = 0; k < count; k++) {
    for (int axis = 0; axis < 3; axis++)
      if (near[k]->axes >> axis & 1) terms[length++] = (tie){near[k], axis};
    if (cancel_tie(work, target, terms, length, false)) return;
  }
  cancel_tie(work, target, ties->primary, ties->rank, true);
}

static fg_status tie_pair(tie_work *work, pair *ties, fg_context *context) {
  fg_status status = FG_OK;
  const bool within_body = ties->sites->body[0] == ties->sites->body[1];
  if (!within_body) choose_primaries(work->cells, ties);
  if (!fg_reserve(&work->pool, &work->primary, work->primary_count + WRENCH, sizeof(tie)))
    return fg_no_memory(context);
  for (int k = 0; k < ties->rank; k++) work->primary[work->primary_count++] = ties->primary[k];
  for (fg_index k = 0; k < ties->count; k++) {
    const site *at = &ties->sites[k], *near[NEIGHBOURS];
    const int count = within_body ? 0 : find_neighbours(work->cells->mesh, ties, k, near);
    if ((k + 1) % SITES_BETWEEN_REPORTS == 0)
      FG_TRY(fg_progress(context, "supports", (double)k / ties->count));
    for (int axis = 0; axis < 3; axis++) {
      if (!((at->axes & ~at->primary) >> axis & 1)) continue;
      balance_tie(work, ties, (tie){at, axis}, near, count);
      FG_TRY(finish_ties(work, false, context));
    }
  }
done:
  return status;
}

/* ---- The bodies ---- */

/* Six rows for each body but the ground's (in the plane, three of them are empty), and a column for
 * each primary tie. */
static fg_status form_body_equilibrium(tie_work *work, fg_sparse *matrix, fg_context *context) {
  fg_status status = FG_OK;
  const fg_cells *cells = work->cells;
  const fg_index bodies = work->expansion->body_count;
  frame *about = fg_take(&work->pool, bodies, sizeof *about);
  FG_TRY(fg_pool_check(&work->pool, context));
  FG_TRY(fg_sparse_create(WRENCH * bodies, 0, 0, true, matrix, context));
  for (fg_index body = 0; body < bodies; body++) about[body] = (frame){FG_NONE, 0};
  for (fg_index k = 0; k < work->primary_count; k++)
    for (int end = 0; end < 2; end++) {
      const site *at = work->primary[k].at;
      if (at->body[end] > FG_GROUND_BODY) widen_frame(cells->mesh, &about[at->body[end]], at->node);
    }
  for (fg_index k = 0; k < work->primary_count; k++) {
    double wrench[WRENCH], values[2 * WRENCH];
    fg_index rows[2 * WRENCH], count = 0;
    for (int end = 0; end < 2; end++) {
      const fg_index body = work->primary[k].at->body[end];
      if (body <= FG_GROUND_BODY) continue;
      tie_wrench(cells, work->primary[k], about[body], wrench);
      for (int row = 0; row < WRENCH; row++)
        if (wrench[row] != 0)
          rows[count] = WRENCH * body + row, values[count++] = end ? -wrench[row] : wrench[row];
    }
    FG_TRY(fg_sparse_append(matrix, count, rows, values, context));
  }
done:
  return status;
}

fg_status fg_write_ties(const fg_expansion *expansion, const fg_members *members, fg_writer *writer,
                        fg_index *free_motions, fg_context *context) {
  fg_status status = FG_OK;
  tie_work work = {writer->cells, expansion, .writer = writer};
  fg_sparse matrix = {0}, basis = {0};
  FG_TRY(fg_paths_create(expansion, writer, &work.paths, context));
  FG_TRY(list_sites(&work, members, context));
  for (fg_index first = 0, end = 0; first < work.site_count; first = end) {
    while (end < work.site_count &&
           memcmp(work.sites[end].body, work.sites[first].body, sizeof work.sites->body) == 0)
      end++;
    FG_TRY(tie_pair(&work, &(pair){work.sites + first, .count = end - first}, context));
  }
  FG_TRY(form_body_equilibrium(&work, &matrix, context));
  FG_TRY(fg_lu_null_basis(&matrix, &basis, context));
  for (fg_index j = 0; j < basis.columns; j++) {
    for (fg_offset k = basis.start[j]; k < basis.start[j + 1]; k++)
      load_tie(&work, work.primary[basis.index[k]], basis.value[k]);
    FG_TRY(finish_ties(&work, true, context));
  }
  *free_motions =
      fg_body_freedoms(writer->cells->statics->structure) * (expansion->body_count - 1) -
      (matrix.columns - basis.columns);
done:
  fg_sparse_free(&matrix);
  fg_sparse_free(&basis);
  fg_pool_free(&work.paths.pool);
  fg_pool_free(&work.pool);
  return status;
}

/* Each ring starts as a region. They are joined level by level, across the smallest cells first,
 * as long as they fit into a circle whose radius doubles with each level. A region that has been
 * cut out takes part in larger ones by its three sums alone. */
#include "statics/continuum/regions.h"

#include "base/arrays.h"
#include "statics/continuum/cuts.h"

#include <string.h>

/* A region's *gain* is the squared tensions of its columns over those of its cut. No cut is made
 * for less than this. Above 4, a region holds a whole cell, and so three rings that are off a line.
 */
static const double least_gain = 30;

/* A long cut widens the band of B1, so its gain for each of its cells counts. Where the mesh is
 * even, that is at most a quarter, and a cut is of no use. Between the first two figures, it is
 * made only if the region would give a condition of about the third. */
static const double least_cell_gain = 0.5, ample_cell_gain = 10, tolerable_condition = 1e10;

/* The first level's radius over the least height of a cell. It is askew of round numbers, where
 * rounding would decide. */
static const double first_radius = 0.7319;

/* A column of the basis, which stands in the place of a ring. In the sum that follows a function f,
 * its factor is `share.value` times f at `share.at`, plus `share.slope` times the gradient of f. */
typedef struct place {
  fg_linear share;
  fg_index column; /* of a cut, or FG_NONE for the ring itself */
  fg_index next;   /* the places of a region form a circle */
} place;

typedef struct region {
  double centre[2], radius;
  double inner, outer; /* the squared tensions of its columns, and of its cut */
  fg_index place;
  int level;                 /* at which its exits were last listed */
  fg_index exits, last_exit; /* how many, and the head of their list */
} region;

/* A facet that leads out of a region, going round its cell. Each cell of the cut has one. */
typedef struct exit_facet {
  fg_index cell, from, to; /* the last two are hinges */
  fg_index earlier;        /* in the region's list */
} exit_facet;

typedef struct hierarchy {
  const fg_cells *cells;
  fg_writer *writer;
  bool *keep_ring;
  const double *weight; /* of each cell */
  bool *takes_part;     /* for each hinge, as are the next three */
  fg_index *parent;
  region *regions;
  place *places;
  exit_facet *exits;
  fg_index exit_count, *listed; /* the regions that have exits at this level */
  bool *is_replaced;            /* for each column */
  fg_pool pool;
} hierarchy;

static const double *point_of(const hierarchy *work, fg_index hinge) {
  return work->cells->mesh->xyz[work->cells->hinge[hinge].node[0]];
}

/* ---- Cutting a region out ---- */

/* Three functions whose sums are about orthonormal, and the shares of those sums: the cut's mean,
 * and the Cholesky factor of its second moments. A function that vanishes along the cut still has a
 * kink there, which adds one to those for each cell. */
static void fit_functions(const hierarchy *work, const region *cut, fg_linear function[3],
                          fg_linear share[3]) {
  const double *origin = point_of(work, work->exits[cut->last_exit].from);
  double mean[2] = {origin[0], origin[1]}, xx = cut->exits, xy = 0, yy = cut->exits;
  for (fg_index k = cut->last_exit; k != FG_NONE; k = work->exits[k].earlier)
    for (int axis = 0; axis < 2; axis++)
      mean[axis] += work->weight[work->exits[k].cell] / cut->outer *
                    (point_of(work, work->exits[k].from)[axis] - origin[axis]);
  for (fg_index k = cut->last_exit; k != FG_NONE; k = work->exits[k].earlier) {
    const double *point = point_of(work, work->exits[k].from);
    const double weight = work->weight[work->exits[k].cell];
    const double x = point[0] - mean[0], y = point[1] - mean[1];
    xx += weight * x * x, xy += weight * x * y, yy += weight * y * y;
  }
  const double first = sqrt(xx), cross = xy / first;
  const double second = sqrt(fmax(yy - cross * cross, cut->exits));
  const double x = mean[0], y = mean[1];
  share[0] = (fg_linear){{x, y}, sqrt(cut->outer), {0, 0}};
  share[1] = (fg_linear){{x, y}, 0, {first, cross}};
  share[2] = (fg_linear){{x, y}, 0, {0, second}};
  function[0] = (fg_linear){{x, y}, 1 / share[0].value, {0, 0}};
  function[1] = (fg_linear){{x, y}, 0, {1 / first, 0}};
  function[2] = (fg_linear){{x, y}, 0, {-cross / (first * second), 1 / second}};
}

/* The three places whose factors in the sums have the largest determinant, by Gram-Schmidt with
 * pivoting. */
static void choose_places(const hierarchy *work, fg_index start, const fg_linear function[3],
                          fg_index chosen[3]) {
  double taken[3][3] = {{0}};
  for (int count = 0; count < 3; count++) {
    double most = 0;
    fg_index at = chosen[count] = start;
    do {
      const fg_linear *share = &work->places[at].share;
      double rest[3];
      for (int k = 0; k < 3; k++)
        rest[k] = share->value * fg_linear_value(&function[k], share->at) +
                  share->slope[0] * function[k].slope[0] + share->slope[1] * function[k].slope[1];
      for (int k = 0; k < 2 * count; k++)
        fg_add_scaled(rest, -fg_dot(rest, taken[k % count]), taken[k % count]);
      if (fg_dot(rest, rest) > most * (1 + FG_MARGIN)) {
        most = fg_dot(rest, rest), chosen[count] = at;
        memcpy(taken[count], rest, sizeof rest);
      }
    } while ((at = work->places[at].next) != start);
    fg_normalise(taken[count]);
  }
}

static fg_status write_sum(hierarchy *work, fg_index root, const fg_linear *function,
                           fg_context *context) {
  for (fg_index k = work->regions[root].last_exit; k != FG_NONE; k = work->exits[k].earlier) {
    const fg_cell *cell = &work->cells->cell[work->exits[k].cell];
    unsigned inside = 0;
    for (int corner = 0; corner < cell->shape->hinges; corner++)
      inside |= (unsigned)(fg_set_find(work->parent, cell->hinge[corner]) == root) << corner;
    fg_load_cut(work->writer, work->exits[k].cell, inside, function);
  }
  return fg_writer_finish(work->writer, FG_TYPE_III, context);
}

static fg_status cut_out(hierarchy *work, fg_index root, fg_context *context) {
  fg_status status = FG_OK;
  region *cut = &work->regions[root];
  fg_linear function[3], share[3];
  fg_index chosen[3];
  fit_functions(work, cut, function, share);
  choose_places(work, cut->place, function, chosen);
  for (int k = 0; k < 3; k++) {
    place *at = &work->places[chosen[k]];
    if (at->column != FG_NONE) work->is_replaced[at->column] = true;
    work->keep_ring[chosen[k]] = false;
    *at = (place){share[k], work->writer->basis.columns, chosen[(k + 1) % 3]};
    FG_TRY(write_sum(work, root, &function[k], context));
  }
  cut->place = chosen[0];
  cut->inner = cut->outer;
done:
  return status;
}

/* A smooth function over a region that is n cells across has n cubed times less energy than one
 * that jumps at the cut. */
static bool is_worth_cutting(const region *cut) {
  const double gain = cut->inner / cut->outer;
  if (gain < least_gain || gain < least_cell_gain * cut->exits) return false;
  const double across = cut->radius * sqrt(cut->outer / cut->exits);
  return gain > ample_cell_gain * cut->exits ||
         gain * across * across * across > tolerable_condition;
}

/* ---- Growing the regions ---- */

/* Joins two regions if the least circle round theirs is no larger than `most`. */
static void try_joining(hierarchy *work, fg_index low, fg_index high, double most) {
  region *kept = &work->regions[low];
  const region *other = &work->regions[high];
  const double x = other->centre[0] - kept->centre[0], y = other->centre[1] - kept->centre[1];
  const double apart = sqrt(x * x + y * y), larger = FG_MAX(kept->radius, other->radius);
  const double radius = FG_MAX((apart + kept->radius + other->radius) / 2, larger);
  if (radius > most) return;
  const double part = apart > 0 ? FG_MIN((radius - kept->radius) / apart, 1) : 0;
  kept->centre[0] += part * x, kept->centre[1] += part * y;
  kept->radius = radius;
  kept->inner += other->inner;
  const fg_index next = work->places[kept->place].next;
  work->places[kept->place].next = work->places[other->place].next;
  work->places[other->place].next = next;
  work->parent[high] = low;
}

/* Drops the facets that now lie within a region, and lists the others. Returns how many regions
 * have any. */
static fg_index list_exits(hierarchy *work, int level) {
  fg_index count = 0, listed = 0;
  for (fg_index k = 0; k < work->exit_count; k++) {
    exit_facet facet = work->exits[k];
    const fg_index root = fg_set_find(work->parent, facet.from);
    if (root == fg_set_find(work->parent, facet.to)) continue;
    region *own = &work->regions[root];
    if (own->level != level) {
      own->level = level, own->outer = 0, own->exits = 0, own->last_exit = FG_NONE;
      work->listed[listed++] = root;
    }
    own->outer += work->weight[facet.cell];
    own->exits++;
    facet.earlier = own->last_exit;
    work->exits[own->last_exit = count++] = facet;
  }
  work->exit_count = count;
  return listed;
}

/* `is_last` receives whether no two regions touch any more. */
static fg_status grow_level(hierarchy *work, int level, double radius, bool *is_last,
                            fg_context *context) {
  fg_status status = FG_OK;
  *is_last = true;
  for (const exit_facet *facet = work->exits; facet < work->exits + work->exit_count; facet++) {
    const fg_index a = fg_set_find(work->parent, facet->from);
    const fg_index b = fg_set_find(work->parent, facet->to);
    if (a == b || !work->takes_part[b]) continue;
    try_joining(work, FG_MIN(a, b), FG_MAX(a, b), radius);
    *is_last = false;
  }
  const fg_index listed = list_exits(work, level);
  for (fg_index k = 0; k < listed; k++) {
    const region *own = &work->regions[work->listed[k]];
    if (own->radius <= radius && is_worth_cutting(own))
      FG_TRY(cut_out(work, work->listed[k], context));
  }
done:
  return status;
}

static void add_exits(hierarchy *work, fg_index c) {
  const fg_cell *cell = &work->cells->cell[c];
  for (int facet = 0; facet < cell->shape->facets; facet++) {
    const int *ends = cell->shape->facet[facet];
    if (work->takes_part[cell->hinge[ends[0]]])
      work->exits[work->exit_count++] =
          (exit_facet){c, cell->hinge[ends[0]], cell->hinge[ends[1]], FG_NONE};
  }
}

/* A cell takes part from the level that its height reaches. A ring's radius is no less, so a region
 * that fits a level's circle has all its exits. */
static fg_status grow_regions(hierarchy *work, fg_context *context) {
  fg_status status = FG_OK;
  const fg_index count = work->cells->count;
  uint64_t *first_level = fg_take(&work->pool, count, sizeof *first_level);
  fg_index *order = fg_take(&work->pool, count, sizeof *order), added = 0;
  FG_TRY(fg_pool_check(&work->pool, context));
  double heaviest = 0;
  for (fg_index c = 0; c < count; c++) heaviest = FG_MAX(heaviest, work->weight[c]);
  for (fg_index c = 0; c < count; c++)
    first_level[c] = (uint64_t)ilogb(sqrt(heaviest / work->weight[c]) / first_radius);
  FG_TRY(fg_order_by_key(first_level, count, order, context));
  bool is_last = true;
  for (int level = 0; added < count || !is_last; level++) {
    while (added < count && first_level[order[added]] <= (uint64_t)level)
      add_exits(work, order[added++]);
    FG_TRY(grow_level(work, level, ldexp(first_radius / sqrt(heaviest), level), &is_last, context));
  }
done:
  return status;
}

static void start_regions(hierarchy *work) {
  const fg_cells *cells = work->cells;
  fg_find_folds(cells, work->takes_part);
  for (fg_index c = 0; c < cells->count; c++) {
    const fg_cell *cell = &cells->cell[c];
    for (int corner = 0; corner < cell->shape->hinges; corner++) {
      region *own = &work->regions[cell->hinge[corner]];
      own->inner += work->weight[c];
      own->radius = FG_MAX(own->radius, 1 / sqrt(work->weight[c]));
    }
  }
  for (fg_index h = 0; h < cells->hinge_count; h++) {
    const double x = point_of(work, h)[0], y = point_of(work, h)[1];
    region *own = &work->regions[h];
    *own = (region){{x, y}, own->radius, own->inner, .place = h, .level = FG_NONE};
    work->places[h] = (place){{{x, y}, sqrt(own->inner), {0, 0}}, FG_NONE, h};
  }
}

fg_status fg_cut_regions(const fg_expansion *expansion, const fg_ring_weights *weights,
                         bool *keep_ring, fg_writer *writer, fg_context *context) {
  fg_status status = FG_OK;
  const fg_cells *cells = writer->cells;
  const fg_index hinges = cells->hinge_count;
  hierarchy work = {cells, writer, keep_ring, .weight = weights->of_cell};
  fg_pool *pool = &work.pool;
  memcpy(keep_ring, expansion->keep_ring, (size_t)hinges * sizeof *keep_ring);
  work.takes_part = fg_take_copy(pool, keep_ring, hinges, sizeof *keep_ring);
  work.parent = fg_take_identity(pool, hinges);
  work.regions = fg_take_zeroed(pool, hinges, sizeof *work.regions);
  work.places = fg_take(pool, hinges, sizeof *work.places);
  work.exits = fg_take(pool, 4 * (fg_offset)cells->count, sizeof *work.exits);
  work.listed = fg_take(pool, hinges, sizeof *work.listed);
  work.is_replaced = fg_take_zeroed(pool, writer->basis.rows, sizeof *work.is_replaced);
  FG_TRY(fg_pool_check(pool, context));
  start_regions(&work);
  FG_TRY(grow_regions(&work, context));
  fg_writer_remove(writer, work.is_replaced);
done:
  fg_pool_free(pool);
  return status;
}

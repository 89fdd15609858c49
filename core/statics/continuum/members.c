#include "statics/continuum/members.h"

#include "base/arrays.h"

#include <limits.h>
#include <string.h>

/* ---- Between corners ---- */

/* In the plane only the two cells of a facet share a bar, which has the facet's number. */
static void join_plane_bars(const fg_cells *cells, fg_members *members) {
  for (fg_index c = 0; c < cells->count; c++) {
    const fg_cell *cell = &cells->cell[c];
    for (int bar = 0; bar < cell->shape->bars; bar++) {
      const fg_index other = bar < cell->shape->facets ? cell->across[bar] : FG_NONE;
      fg_index *member = &members->of_bar[cell->first_bar + bar];
      if (other == FG_GROUND)
        *member = FG_GROUND_MEMBER;
      else if (other == FG_NONE || other > c)
        *member = members->count++;
      else
        *member = members->of_bar[cells->cell[other].first_bar + cell->back[bar]];
    }
  }
}

/* In a solid a bar is known by its hinge. The bodies are taken in turn, the ground's first. */
static fg_status join_solid_bars(const fg_cells *cells, const fg_expansion *expansion,
                                 fg_members *members, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  uint64_t *keys = fg_take(&pool, cells->count, sizeof *keys);
  fg_index *order = fg_take(&pool, cells->count, sizeof *order);
  fg_index *latest = fg_take(&pool, cells->hinge_count, sizeof *latest);
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index c = 0; c < cells->count; c++) keys[c] = (uint64_t)expansion->body[c];
  FG_TRY(fg_order_by_key(keys, cells->count, order, context));
  for (fg_index h = 0; h < cells->hinge_count; h++)
    latest[h] = cells->hinge[h].on_ground ? FG_GROUND_MEMBER : FG_NONE;
  for (fg_index k = 0, body = FG_GROUND_BODY, first = FG_GROUND_MEMBER; k < cells->count; k++) {
    const fg_cell *cell = &cells->cell[order[k]];
    if (expansion->body[order[k]] != body) body = expansion->body[order[k]], first = members->count;
    for (int bar = 0; bar < cell->shape->bars; bar++) {
      fg_index *member = &latest[cell->hinge[bar]];
      if (*member < first) *member = members->count++;
      members->of_bar[cell->first_bar + bar] = *member;
    }
  }
done:
  fg_pool_free(&pool);
  return status;
}

/* ---- At side nodes ---- */

typedef struct fan_cell {
  fg_index cell, before;
  int first_leg;
} fan_cell;

typedef struct fan_walk {
  const fg_cells *cells;
  fg_members *members;
  fg_index *member_to; /* for each node: the latest member from a side node to it */
  fan_cell *queue;
} fan_walk;

/* The first of a cell's bars in the tripod of a node, if it has one with no members yet. */
static int untouched_tripod(const fan_walk *walk, fg_index c, fg_index node) {
  const fg_cells *cells = walk->cells;
  const fg_cell *cell = &cells->cell[c];
  const fg_index *nodes;
  const int size = fg_cell_nodes(cells, c, &nodes), corners = cell->shape->topology->corners;
  for (int k = corners; k < size; k++) {
    const int first = cell->shape->bars + (k - corners) * cells->dimension;
    if (nodes[k] == node)
      return walk->members->of_bar[cell->first_bar + first] == FG_NONE ? first : FG_NONE;
  }
  return FG_NONE;
}

/* Gives the legs of a tripod their members, and notes those that are redundant. */
static fg_status join_tripod(fan_walk *walk, fan_cell at, fg_index first_member, bool grounded,
                             fg_context *context) {
  const fg_cells *cells = walk->cells;
  const fg_cell *cell = &cells->cell[at.cell];
  fg_members *members = walk->members;
  for (int bar = at.first_leg; bar < at.first_leg + cells->dimension; bar++) {
    const fg_index foot = cells->statics->ends[cell->first_force + bar][1];
    const bool on_ground = grounded && cells->on_ground[foot];
    const bool is_new = !on_ground && walk->member_to[foot] < first_member;
    if (is_new) walk->member_to[foot] = members->count++;
    members->of_bar[cell->first_bar + bar] = on_ground ? FG_GROUND_MEMBER : walk->member_to[foot];
    if (!is_new || at.before == FG_NONE) continue;
    if (!fg_reserve(&members->pool, &members->spare, members->spare_count + 1,
                    sizeof(fg_spare_leg)))
      return fg_no_memory(context);
    members->spare[members->spare_count++] = (fg_spare_leg){at.cell, at.before, bar};
  }
  return FG_OK;
}

static fg_status walk_fan(fan_walk *walk, fg_index node, fan_cell first, fg_context *context) {
  fg_status status = FG_OK;
  const fg_cells *cells = walk->cells;
  const fg_index first_member = walk->members->count;
  const bool grounded = first.before == FG_GROUND;
  fg_index length = 0;
  if (!grounded)
    FG_TRY(fg_add_hold(&walk->members->pool, &walk->members->holds, node, first.cell, context));
  FG_TRY(join_tripod(walk, walk->queue[length++] = first, first_member, grounded, context));
  for (fg_index k = 0; k < length; k++) {
    const fg_cell *cell = &cells->cell[walk->queue[k].cell];
    for (int facet = 0; facet < cell->shape->facets; facet++) {
      const fg_index next = cell->across[facet];
      const int leg = next < 0 ? FG_NONE : untouched_tripod(walk, next, node);
      if (leg == FG_NONE) continue;
      walk->queue[length] = (fan_cell){next, walk->queue[k].cell, leg};
      FG_TRY(join_tripod(walk, walk->queue[length++], first_member, grounded, context));
    }
  }
done:
  return status;
}

/* Walks the fans that start in a cell. With `grounded`, only those of fixed nodes, if the cell is
 * glued to the ground: then the ground comes before it. */
static fg_status walk_fans_of(fan_walk *walk, fg_index c, bool grounded, fg_context *context) {
  fg_status status = FG_OK;
  const fg_cells *cells = walk->cells;
  const fg_cell *cell = &cells->cell[c];
  if (cell->bars == cell->shape->bars) return FG_OK; /* it has only corners */
  bool on_ground = false;
  for (int facet = 0; facet < cell->shape->facets; facet++)
    on_ground |= cell->across[facet] == FG_GROUND;
  if (grounded && !on_ground) return FG_OK;
  const fg_index *nodes;
  const int size = fg_cell_nodes(cells, c, &nodes);
  for (int k = cell->shape->topology->corners, leg = cell->shape->bars; k < size;
       k++, leg += cells->dimension) {
    if (walk->members->of_bar[cell->first_bar + leg] != FG_NONE) continue;
    if (grounded && !fg_node_is_fixed(cells->statics->structure, nodes[k])) continue;
    FG_TRY(walk_fan(walk, nodes[k], (fan_cell){c, grounded ? FG_GROUND : FG_NONE, leg}, context));
  }
done:
  return status;
}

static fg_status join_legs(const fg_cells *cells, fg_members *members, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fan_walk walk = {cells, members, fg_take_filled(&pool, cells->mesh->node_count, FG_NONE),
                   fg_take(&pool, cells->count, sizeof *walk.queue)};
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index c = 0; c < cells->count; c++) FG_TRY(walk_fans_of(&walk, c, true, context));
  for (fg_index c = 0; c < cells->count; c++) FG_TRY(walk_fans_of(&walk, c, false, context));
done:
  fg_pool_free(&pool);
  return status;
}

fg_status fg_find_members(const fg_cells *cells, const fg_expansion *expansion, fg_members *members,
                          fg_context *context) {
  fg_status status = FG_OK;
  *members = (fg_members){.count = FG_GROUND_MEMBER + 1};
  members->of_bar = fg_take_filled(&members->pool, cells->bar_count, FG_NONE);
  FG_TRY(fg_pool_check(&members->pool, context));
  if (cells->dimension == 2)
    join_plane_bars(cells, members);
  else
    FG_TRY(join_solid_bars(cells, expansion, members, context));
  status = join_legs(cells, members, context);
done:
  return status;
}

void fg_members_of_forces(const fg_cells *cells, const fg_members *members, fg_index *member_of,
                          const fg_context *context) {
#pragma omp parallel for num_threads(fg_cells_threads(cells, INT_MAX, context))
  for (fg_index c = 0; c < cells->count; c++)
    memcpy(member_of + cells->cell[c].first_force, members->of_bar + cells->cell[c].first_bar,
           (size_t)cells->cell[c].bars * sizeof *member_of);
}

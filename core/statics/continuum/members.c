/* Nodes that are not corners. The cells that have such a node and are glued together form a *fan*.
 * The first cell's tripod holds the node. Each further member at the node is redundant: its cell
 * pulls along it, and the cell before it in the fan pulls back. That is a self-stress of type II
 * which no earlier one has in that member, so all are independent. O(bars). */
#include "statics/continuum/local_basis.h"

#include "base/vectors.h"

typedef struct fan_cell {
  fg_index cell, before;
  int first_leg;
} fan_cell;

typedef struct fan_walk {
  fg_cells *cells;
  fg_stress *stress;
  fg_ledger *ledger;
  fg_index *member_to; /* for each node: the latest member from a side node to it */
  fan_cell *queue;
} fan_walk;

/* The first of a cell's bars in the tripod of a node, if it has one with no members yet. */
static int untouched_tripod(const fg_cells *cells, fg_index c, fg_index node) {
  const fg_cell *cell = &cells->cell[c];
  const fg_index *nodes;
  const int size = fg_cell_nodes(cells, c, &nodes), corners = cell->shape->topology->corners;
  for (int k = corners; k < size; k++) {
    const int first = cell->shape->bars + (k - corners) * cells->dimension;
    if (nodes[k] == node)
      return cells->member[cell->first_bar + first] == FG_NONE ? first : FG_NONE;
  }
  return FG_NONE;
}

/* Gives the legs of a tripod their members, and writes the self-stress of each new one. */
static fg_status join_tripod(fan_walk *walk, fan_cell at, fg_index first_member, bool grounded,
                             fg_context *context) {
  fg_status status = FG_OK;
  fg_cells *cells = walk->cells;
  const fg_cell *cell = &cells->cell[at.cell];
  fg_index(*ends)[2] = cells->statics->ends + cell->first_force + at.first_leg;
  fg_index *member = cells->member + cell->first_bar + at.first_leg;
  bool is_new[3] = {false};
  for (int leg = 0; leg < cells->dimension; leg++) {
    fg_index *latest = &walk->member_to[ends[leg][1]];
    const bool on_ground = grounded && cells->on_ground[ends[leg][1]];
    is_new[leg] = !on_ground && *latest < first_member;
    if (is_new[leg]) *latest = cells->member_count++;
    member[leg] = on_ground ? FG_GROUND_MEMBER : *latest;
  }
  for (int leg = 0; leg < cells->dimension && at.before != FG_NONE; leg++) {
    if (!is_new[leg]) continue;
    double along[3];
    fg_node_offset(cells->mesh, cells->dimension, ends[leg][1], ends[leg][0], along);
    fg_stress_load(walk->stress, at.cell, ends[leg][0], 1, along);
    if (at.before != FG_GROUND) fg_stress_load(walk->stress, at.before, ends[leg][0], -1, along);
    fg_stress_balance(walk->stress, at.before == FG_GROUND);
    FG_TRY(fg_stress_finish(walk->stress, FG_TYPE_II, context));
  }
done:
  return status;
}

static fg_status walk_fan(fan_walk *walk, fg_index node, fan_cell first, fg_context *context) {
  fg_status status = FG_OK;
  const fg_cells *cells = walk->cells;
  const fg_index first_member = cells->member_count;
  const bool grounded = first.before == FG_GROUND;
  fg_index length = 0;
  FG_TRY(fg_ledger_add_hold(walk->ledger, node, grounded ? FG_GROUND : first.cell, context));
  FG_TRY(join_tripod(walk, walk->queue[length++] = first, first_member, grounded, context));
  for (fg_index k = 0; k < length; k++) {
    const fg_cell *cell = &cells->cell[walk->queue[k].cell];
    for (int facet = 0; facet < cell->shape->facets; facet++) {
      const fg_index next = cell->across[facet];
      const int leg = next < 0 ? FG_NONE : untouched_tripod(cells, next, node);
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
  bool on_ground = false;
  for (int facet = 0; facet < cell->shape->facets; facet++)
    on_ground |= cell->across[facet] == FG_GROUND;
  if (grounded && !on_ground) return FG_OK;
  const fg_index *nodes;
  const int size = fg_cell_nodes(cells, c, &nodes);
  for (int k = cell->shape->topology->corners, leg = cell->shape->bars; k < size;
       k++, leg += cells->dimension) {
    if (cells->member[cell->first_bar + leg] != FG_NONE) continue;
    if (grounded && !fg_node_is_fixed(cells->statics->structure, nodes[k])) continue;
    FG_TRY(walk_fan(walk, nodes[k], (fan_cell){c, grounded ? FG_GROUND : FG_NONE, leg}, context));
  }
done:
  return status;
}

fg_status fg_join_side_nodes(fg_cells *cells, fg_stress *stress, fg_ledger *ledger,
                             fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_index corner_holds = ledger->hold_count;
  fan_walk walk = {cells, stress, ledger, fg_take_filled(&pool, cells->mesh->node_count, FG_NONE),
                   fg_take(&pool, cells->count, sizeof *walk.queue)};
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index c = 0; c < cells->count; c++) FG_TRY(walk_fans_of(&walk, c, true, context));
  for (fg_index c = 0; c < cells->count; c++) {
    if (ledger->hold_count > corner_holds && c % 16384 == 16383)
      FG_TRY(fg_progress(context, "side nodes", (double)c / cells->count));
    FG_TRY(walk_fans_of(&walk, c, false, context));
  }
done:
  fg_pool_free(&pool);
  return status;
}

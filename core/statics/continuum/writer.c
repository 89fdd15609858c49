#include "statics/continuum/writer.h"

#include "base/vectors.h"

enum { UNSEEN = 0, ROOT = -1, MOST_CACHED = 512 }; /* otherwise way_back is 1 + a facet */

/* An entry this far below the length of its self-stress is rounding. */
static const double negligible = 1e-13;

struct fg_loaded_cell {
  fg_index cell;
  bool waiting; /* to be balanced */
  fg_corner_loads loads;
};

struct fg_cached_truss {
  const fg_cell *cell;
  fg_corner_truss truss;
};

/* A force, and a moment about a node. */
typedef struct wrench {
  fg_index about;
  double force[3], moment[3];
} wrench;

fg_status fg_stress_create(const fg_cells *cells, fg_statics *statics, fg_stress *stress,
                           fg_context *context) {
  *stress = (fg_stress){cells, statics, .cache_size = FG_MIN(cells->count, MOST_CACHED)};
  fg_pool *pool = &stress->pool;
  stress->force = fg_take(pool, cells->bar_count, sizeof *stress->force);
  stress->member = fg_take(pool, cells->bar_count, sizeof *stress->member);
  stress->tension = fg_take(pool, cells->bar_count, sizeof *stress->tension);
  stress->entry_of_member = fg_take_zeroed(pool, cells->bar_count + 1, sizeof(fg_index));
  stress->loaded = fg_take(pool, cells->count, sizeof *stress->loaded);
  stress->load_of_cell = fg_take_zeroed(pool, cells->count, sizeof *stress->load_of_cell);
  stress->waiting_in_body = fg_take_zeroed(pool, cells->count + 1, sizeof(fg_index));
  stress->queue = fg_take(pool, cells->count + 1, sizeof *stress->queue);
  stress->way_back = fg_take_zeroed(pool, cells->count, sizeof *stress->way_back);
  stress->cache = fg_take_zeroed(pool, stress->cache_size, sizeof *stress->cache);
  statics->type = fg_take(&statics->pool, cells->bar_count, sizeof *statics->type);
  if (pool->failed || !statics->type) return fg_no_memory(context);
  stress->capacity = 4 * (fg_offset)cells->bar_count;
  const fg_status status = fg_sparse_create(cells->bar_count, cells->bar_count, stress->capacity,
                                            true, &statics->basis, context);
  statics->basis.columns = 0; /* there is room for as many as there are forces */
  return status;
}

/* ---- From loads to tensions ---- */

static void add_tension(fg_stress *stress, const fg_cell *cell, int bar, double tension) {
  const fg_index member = stress->cells->member[cell->first_bar + bar];
  if (member == FG_GROUND_MEMBER || tension == 0) return;
  fg_index *entry = &stress->entry_of_member[member];
  if (*entry == 0) {
    stress->member[stress->count] = member;
    stress->force[stress->count] = cell->first_force + bar;
    stress->tension[stress->count] = 0;
    *entry = ++stress->count;
  }
  stress->tension[*entry - 1] += tension;
}

/* Factors are worth keeping, but a simplex is measured again sooner than it is fetched. */
void fg_stress_carry(fg_stress *stress, fg_index c, const fg_corner_loads *loads) {
  const fg_cell *cell = &stress->cells->cell[c];
  const fg_topology *topology = cell->shape->topology;
  struct fg_cached_truss *cached =
      &stress->cache[topology->corners == topology->dimension + 1 ? 0 : c % MOST_CACHED];
  if (cached->cell != cell)
    fg_corner_truss_factorise(stress->cells->mesh, topology, cell->node, cell->shape->diagonals,
                              &cached->truss);
  cached->cell = cell;
  double tension[FG_MOST_CORNER_BARS];
  fg_corner_truss_solve(&cached->truss, loads, tension);
  for (int bar = 0; bar < cell->shape->bars; bar++) add_tension(stress, cell, bar, tension[bar]);
}

fg_status fg_stress_append(fg_stress *stress, fg_stress_type type, fg_index count,
                           const fg_index *forces, const double *tensions, fg_context *context) {
  fg_sparse *basis = &stress->statics->basis;
  const fg_offset first = fg_sparse_count(basis);
  if (basis->columns == basis->rows)
    return fg_fail(context, FG_FAILED, "more self-stresses were found than there are forces");
  if (first + count > stress->capacity) {
    stress->capacity += stress->capacity / 2 + count;
    if (fg_sparse_reserve(basis, stress->capacity, context) != FG_OK) return FG_NO_MEMORY;
  }
  for (fg_index k = 0; k < count; k++)
    basis->index[first + k] = forces[k], basis->value[first + k] = tensions[k];
  stress->statics->type[basis->columns++] = (unsigned char)type;
  basis->start[basis->columns] = first + count;
  return FG_OK;
}

fg_status fg_stress_finish(fg_stress *stress, fg_stress_type type, fg_context *context) {
  for (fg_index k = 0; k < stress->loaded_count; k++) {
    fg_stress_carry(stress, stress->loaded[k].cell, &stress->loaded[k].loads);
    stress->load_of_cell[stress->loaded[k].cell] = 0;
  }
  double sum = 0;
  for (fg_index k = 0; k < stress->count; k++) sum += stress->tension[k] * stress->tension[k];
  const double scale = 1 / sqrt(sum);
  fg_index kept = 0;
  for (fg_index k = 0; k < stress->count; k++) {
    stress->entry_of_member[stress->member[k]] = 0;
    stress->force[kept] = stress->force[k];
    stress->tension[kept] = stress->tension[k] * scale;
    kept += fabs(stress->tension[kept]) > negligible;
  }
  stress->count = stress->loaded_count = 0;
  if (kept == 0) return fg_fail(context, FG_FAILED, "a self-stress vanished; try the method lu");
  return fg_stress_append(stress, type, kept, stress->force, stress->tension, context);
}

fg_corner_loads *fg_stress_loads_on(fg_stress *stress, fg_index cell) {
  if (stress->load_of_cell[cell] == 0) {
    stress->loaded[stress->loaded_count] = (struct fg_loaded_cell){.cell = cell};
    stress->load_of_cell[cell] = ++stress->loaded_count;
  }
  return &stress->loaded[stress->load_of_cell[cell] - 1].loads;
}

void fg_stress_load(fg_stress *stress, fg_index c, fg_index node, double factor,
                    const double force[3]) {
  const fg_cells *cells = stress->cells;
  const fg_cell *cell = &cells->cell[c];
  fg_corner_loads *loads = fg_stress_loads_on(stress, c);
  const int corner = fg_corner_of(cell, node);
  if (corner != FG_NONE) {
    fg_add_scaled(loads->at[corner], factor, force);
    return;
  }
  fg_index(*ends)[2] = cells->statics->ends + cell->first_force;
  int first = cell->shape->bars;
  while (ends[first][0] != node) first += cells->dimension;
  double legs[3][3] = {[2] = {0, 0, 1}}, inverse[3][3], rest[3] = {0};
  for (int leg = 0; leg < cells->dimension; leg++) {
    fg_node_offset(cells->mesh, cells->dimension, ends[first + leg][1], node, legs[leg]);
    fg_normalise(legs[leg]);
  }
  fg_invert_columns(legs, inverse);
  fg_add_scaled(rest, factor, force);
  for (int pass = 0; pass < 2; pass++) /* the second mends the rounding in a flat tripod */
    for (int leg = 0; leg < cells->dimension; leg++) {
      const double tension = fg_dot(inverse[leg], rest);
      add_tension(stress, cell, first + leg, tension);
      fg_add_scaled(loads->at[fg_corner_of(cell, ends[first + leg][1])], tension, legs[leg]);
      fg_add_scaled(rest, -tension, legs[leg]);
    }
}

/* ---- Wrenches through facets ---- */

/* Adds `factor` times forces that amount to a wrench, on the corners of a facet or of the first
 * half of a quadrangle. */
static void spread(const fg_cells *cells, const fg_cell *cell, int facet, const wrench *given,
                   double factor, fg_corner_loads *loads) {
  const int *corners = cell->shape->facet[facet];
  const fg_index first = cell->node[corners[0]];
  double moment[3], u[3], v[3] = {0}, normal[3] = {0, 0, 1}, sideways[3], force[3][3] = {{0}};
  fg_node_offset(cells->mesh, cells->dimension, first, given->about, u);
  fg_cross(u, given->force, moment);
  fg_add_scaled(moment, 1, given->moment);
  fg_node_offset(cells->mesh, cells->dimension, first, cell->node[corners[1]], u);
  if (cells->dimension == 3) {
    fg_node_offset(cells->mesh, 3, first, cell->node[corners[2]], v);
    fg_cross(u, v, normal);
  }
  const double scale = 1 / fg_dot(normal, normal);
  fg_cross(normal, u, sideways);
  fg_add_scaled(force[1], scale * fg_dot(moment, normal) / fg_dot(u, u), sideways);
  fg_add_scaled(force[1], -scale * fg_dot(moment, v), normal);
  fg_add_scaled(force[2], scale * fg_dot(moment, u), normal);
  for (int axis = 0; axis < 3; axis++)
    force[0][axis] = given->force[axis] - force[1][axis] - force[2][axis];
  for (int k = 0; k < cells->dimension; k++) fg_add_scaled(loads->at[corners[k]], factor, force[k]);
}

/* Gives the cell across a facet the opposite of what `loads` has at their common corners. */
static void react(fg_stress *stress, const fg_cell *cell, int facet, const fg_corner_loads *loads) {
  for (int k = 0; k < cell->shape->facet_size[facet] && cell->across[facet] != FG_GROUND; k++) {
    const int corner = cell->shape->facet[facet][k];
    fg_stress_load(stress, cell->across[facet], cell->node[corner], -1, loads->at[corner]);
  }
}

/* Moves `factor` times a wrench from a cell to whatever is across a facet. */
static void pass(fg_stress *stress, fg_index c, int facet, const wrench *moved, double factor) {
  const fg_cell *cell = &stress->cells->cell[c];
  fg_corner_loads shift = {0}, *loads = fg_stress_loads_on(stress, c);
  spread(stress->cells, cell, facet, moved, -factor, &shift);
  for (int k = 0; k < stress->cells->dimension; k++) {
    const int corner = cell->shape->facet[facet][k];
    fg_add_scaled(loads->at[corner], 1, shift.at[corner]);
  }
  react(stress, cell, facet, &shift);
}

static wrench resultant(fg_stress *stress, fg_index c) {
  const fg_cell *cell = &stress->cells->cell[c];
  const fg_corner_loads *loads = fg_stress_loads_on(stress, c);
  wrench sum = {.about = cell->node[0]};
  for (int corner = 0; corner < cell->shape->topology->corners; corner++) {
    double arm[3], moment[3];
    fg_node_offset(stress->cells->mesh, stress->cells->dimension, sum.about, cell->node[corner],
                   arm);
    fg_cross(arm, loads->at[corner], moment);
    fg_add_scaled(sum.force, 1, loads->at[corner]);
    fg_add_scaled(sum.moment, 1, moment);
  }
  return sum;
}

static void pass_to_root(fg_stress *stress, fg_index cell, const wrench *moved, double factor) {
  while (stress->way_back[cell] != ROOT) {
    const int facet = stress->way_back[cell] - 1;
    pass(stress, cell, facet, moved, factor);
    cell = stress->cells->cell[cell].across[facet];
  }
}

/* A search has come to a cell: if it waits to be balanced, the root takes its loads over. */
static void collect(fg_stress *stress, fg_index cell, int way_back) {
  stress->way_back[cell] = (signed char)way_back;
  const fg_index load = stress->load_of_cell[cell];
  if (load == 0 || !stress->loaded[load - 1].waiting) return;
  stress->loaded[load - 1].waiting = false;
  stress->waiting_in_body[stress->cells->cell[cell].body]--;
  const wrench moved = resultant(stress, cell);
  pass_to_root(stress, cell, &moved, 1);
}

static void forget_search(fg_stress *stress) {
  while (stress->reached > 0) stress->way_back[stress->queue[--stress->reached]] = UNSEEN;
}

/* Queues the unseen neighbours of a cell. Which they are is a toss-up, so no branch depends on it.
 * Returns the last facet that is glued to the ground, or FG_NONE. */
static int search_from(fg_stress *stress, fg_index c) {
  const fg_cell *cells = stress->cells->cell, *from = &cells[c];
  signed char *way_back = stress->way_back;
  fg_index *queue = stress->queue, reached = stress->reached;
  int to_ground = FG_NONE;
  for (int facet = 0, facets = from->body == FG_NONE ? 0 : from->shape->facets; facet < facets;
       facet++) {
    if (from->across[facet] == FG_GROUND) to_ground = facet;
    const fg_index next = from->across[facet] < 0 ? c : from->across[facet];
    const int unseen = way_back[next] == UNSEEN;
    __builtin_prefetch(&cells[next]);
    way_back[next] = (signed char)(way_back[next] + unseen * (1 + from->back[facet]));
    queue[reached] = next;
    reached += unseen;
    if (stress->load_of_cell[next] != 0 && unseen) collect(stress, next, way_back[next]);
  }
  stress->reached = reached;
  return to_ground;
}

/* Searches outwards from `root` until all its body's loads are collected, or it finds the ground.
 * Returns whether it gave them to the ground. */
static bool gather(fg_stress *stress, fg_index root, bool to_ground) {
  const fg_cell *cell = stress->cells->cell;
  const fg_index *waiting = &stress->waiting_in_body[cell[root].body];
  /* The loops of one step share their two ends, and so their path. */
  if (stress->is_loop && !to_ground && stress->loaded_count == 2 && *waiting == 2 &&
      stress->way_back[root] == ROOT && stress->way_back[stress->loaded[1].cell] > UNSEEN) {
    collect(stress, root, ROOT);
    collect(stress, stress->loaded[1].cell, stress->way_back[stress->loaded[1].cell]);
    return false;
  }
  fg_index exit_cell = FG_NONE;
  int exit_facet = 0;
  forget_search(stress);
  stress->queue[stress->reached++] = root;
  collect(stress, root, ROOT);
  for (fg_index k = 0; k < stress->reached && exit_cell == FG_NONE && (*waiting > 0 || to_ground);
       k++) {
    exit_facet = search_from(stress, stress->queue[k]);
    if (exit_facet != FG_NONE) exit_cell = stress->queue[k];
  }
  if (exit_cell == FG_NONE || (*waiting == 0 && !to_ground)) return false;
  const wrench moved = resultant(stress, root);
  pass_to_root(stress, exit_cell, &moved, -1);
  pass(stress, exit_cell, exit_facet, &moved, 1);
  return true;
}

void fg_stress_balance(fg_stress *stress, bool to_ground) {
  const fg_cell *cell = stress->cells->cell;
  const fg_index count = stress->loaded_count;
  for (fg_index k = 0; k < count; k++) {
    stress->loaded[k].waiting = true;
    stress->waiting_in_body[cell[stress->loaded[k].cell].body]++;
  }
  for (fg_index k = 0; k < count; k++) {
    const fg_index root = stress->loaded[k].cell;
    if (stress->loaded[k].waiting)
      to_ground |= gather(stress, root, to_ground && cell[root].body == FG_GROUND_BODY);
  }
}

/* ---- Loops ---- */

void fg_loop_loads(const fg_cells *cells, const fg_cell *cell, int facet, int corner, int axis,
                   fg_corner_loads *loads) {
  wrench pull = {.about = cell->node[corner]};
  pull.force[axis] = 1;
  loads->at[corner][axis] += 1;
  spread(cells, cell, facet, &pull, -1, loads);
}

void fg_stress_loop(fg_stress *stress, fg_index c, int facet, int corner, int axis,
                    fg_index holder) {
  const fg_cell *cell = &stress->cells->cell[c];
  fg_corner_loads loads = {0};
  fg_loop_loads(stress->cells, cell, facet, corner, axis, &loads);
  fg_stress_carry(stress, c, &loads);
  react(stress, cell, facet, &loads);
  if (holder != FG_GROUND) fg_stress_load(stress, holder, cell->node[corner], -1, loads.at[corner]);
  stress->is_loop = true;
  fg_stress_balance(stress, holder == FG_GROUND || cell->across[facet] == FG_GROUND);
  stress->is_loop = false;
}

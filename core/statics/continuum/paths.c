#include "statics/continuum/paths.h"

#include "statics/continuum/cell_loads.h"

enum { UNSEEN = 0, ROOT = -1 }; /* otherwise way_back is 1 + a facet */

fg_status fg_paths_create(const fg_expansion *expansion, fg_writer *writer, fg_paths *paths,
                          fg_context *context) {
  const fg_index count = writer->cells->count;
  *paths = (fg_paths){expansion, writer, .steps = count};
  paths->is_waiting = fg_take_zeroed(&paths->pool, count, sizeof *paths->is_waiting);
  paths->waiting_in_body = fg_take_zeroed(&paths->pool, expansion->body_count, sizeof(fg_index));
  paths->queue = fg_take(&paths->pool, count + 1, sizeof *paths->queue);
  paths->way_back = fg_take_zeroed(&paths->pool, count, sizeof *paths->way_back);
  return fg_pool_check(&paths->pool, context);
}

void fg_react(fg_writer *writer, const fg_cell *cell, int facet, const fg_corner_loads *loads) {
  for (int k = 0; k < cell->shape->facet_size[facet] && cell->across[facet] != FG_GROUND; k++) {
    const int corner = cell->shape->facet[facet][k];
    fg_writer_load(writer, cell->across[facet], cell->node[corner], -1, loads->at[corner]);
  }
}

/* Moves `factor` times a wrench from a cell to whatever is across a facet. */
static void pass(fg_writer *writer, fg_index c, int facet, const fg_wrench *moved, double factor) {
  const fg_cell *cell = &writer->cells->cell[c];
  fg_corner_loads shift = {0}, *loads = fg_writer_loads_on(writer, c);
  fg_wrench_loads(writer->cells, cell, facet, moved, -factor, &shift);
  for (int k = 0; k < writer->cells->dimension; k++) {
    const int corner = cell->shape->facet[facet][k];
    fg_add_scaled(loads->at[corner], 1, shift.at[corner]);
  }
  fg_react(writer, cell, facet, &shift);
}

static fg_wrench resultant(fg_writer *writer, fg_index c) {
  const fg_cell *cell = &writer->cells->cell[c];
  const fg_corner_loads *loads = fg_writer_loads_on(writer, c);
  fg_wrench sum = {.about = cell->node[0]};
  for (int corner = 0; corner < cell->shape->topology->corners; corner++) {
    double arm[3], moment[3];
    fg_node_offset(writer->cells->mesh, writer->cells->dimension, sum.about, cell->node[corner],
                   arm);
    fg_cross(arm, loads->at[corner], moment);
    fg_add_scaled(sum.force, 1, loads->at[corner]);
    fg_add_scaled(sum.moment, 1, moment);
  }
  return sum;
}

static void pass_to_root(fg_paths *paths, fg_index cell, const fg_wrench *moved, double factor) {
  while (paths->way_back[cell] != ROOT) {
    const int facet = paths->way_back[cell] - 1;
    pass(paths->writer, cell, facet, moved, factor);
    cell = paths->writer->cells->cell[cell].across[facet];
  }
}

/* A search has come to a cell that waits to be balanced, and the root takes its loads over. */
static void collect(fg_paths *paths, fg_index cell) {
  paths->is_waiting[cell] = false;
  paths->waiting_in_body[paths->expansion->body[cell]]--;
  const fg_wrench moved = resultant(paths->writer, cell);
  pass_to_root(paths, cell, &moved, 1);
}

/* Queues the unseen neighbours of a cell. Which they are is a toss-up, so no branch depends on it.
 * Returns the last facet that is glued to the ground, or FG_NONE. */
static int search_from(fg_paths *paths, fg_index c) {
  if (paths->expansion->step[c] >= paths->steps) return FG_NONE;
  const fg_cell *cells = paths->writer->cells->cell, *from = &cells[c];
  signed char *way_back = paths->way_back;
  fg_index *queue = paths->queue, reached = paths->reached;
  int to_ground = FG_NONE;
  for (int facet = 0, facets = from->shape->facets; facet < facets; facet++) {
    if (from->across[facet] == FG_GROUND) to_ground = facet;
    const fg_index next = from->across[facet] < 0 ? c : from->across[facet];
    const int unseen = way_back[next] == UNSEEN;
    __builtin_prefetch(&cells[next]);
    way_back[next] = (signed char)(way_back[next] + unseen * (1 + from->back[facet]));
    queue[reached] = next;
    reached += unseen;
    if (paths->is_waiting[next]) collect(paths, next);
  }
  paths->reached = reached;
  return to_ground;
}

/* Searches outwards from `root` until all its body's loads are collected, or it finds the ground.
 * Returns whether it gave them to the ground. */
static bool gather(fg_paths *paths, fg_index root, bool to_ground) {
  const fg_index *waiting = &paths->waiting_in_body[paths->expansion->body[root]];
  fg_index exit_cell = FG_NONE;
  int exit_facet = 0;
  while (paths->reached > 0) paths->way_back[paths->queue[--paths->reached]] = UNSEEN;
  paths->way_back[paths->queue[paths->reached++] = root] = ROOT;
  collect(paths, root);
  for (fg_index k = 0; k < paths->reached && exit_cell == FG_NONE && (*waiting > 0 || to_ground);
       k++) {
    exit_facet = search_from(paths, paths->queue[k]);
    if (exit_facet != FG_NONE) exit_cell = paths->queue[k];
  }
  if (exit_cell == FG_NONE || (*waiting == 0 && !to_ground)) return false;
  const fg_wrench moved = resultant(paths->writer, root);
  pass_to_root(paths, exit_cell, &moved, -1);
  pass(paths->writer, exit_cell, exit_facet, &moved, 1);
  return true;
}

void fg_balance(fg_paths *paths, bool to_ground) {
  const struct fg_loaded_cell *loaded = paths->writer->loaded;
  const fg_index count = paths->writer->loaded_count, *body = paths->expansion->body;
  for (fg_index k = 0; k < count; k++) {
    paths->is_waiting[loaded[k].cell] = true;
    paths->waiting_in_body[body[loaded[k].cell]]++;
  }
  for (fg_index k = 0; k < count; k++) {
    const fg_index root = loaded[k].cell;
    if (paths->is_waiting[root])
      to_ground |= gather(paths, root, to_ground && body[root] == FG_GROUND_BODY);
  }
}

/* The loops of one step share their two ends, and so the last search serves again. */
void fg_balance_loop(fg_paths *paths, fg_index closing, bool to_ground) {
  fg_writer *writer = paths->writer;
  if (!to_ground && writer->loaded_count == 2 && paths->way_back[writer->loaded[0].cell] == ROOT &&
      paths->way_back[writer->loaded[1].cell] > UNSEEN) {
    const fg_wrench moved = resultant(writer, writer->loaded[1].cell);
    pass_to_root(paths, writer->loaded[1].cell, &moved, 1);
    return;
  }
  paths->steps = paths->expansion->step[closing];
  fg_balance(paths, to_ground);
  paths->steps = writer->cells->count;
}

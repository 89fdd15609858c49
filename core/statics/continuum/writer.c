#include "statics/continuum/writer.h"

#include <string.h>

/* The factorised trusses that are kept: enough for the cells round one place, within the cache. */
enum { MOST_CACHED = 512 };

/* The basis starts with room for this many entries for each force, which serves most meshes. */
enum { ENTRIES_FOR_A_FORCE = 4 };

/* An entry this far below the length of its self-stress is rounding. */
static const double negligible = 1e-13;

struct fg_cached_truss {
  const fg_cell *cell;
  fg_corner_truss truss;
};

fg_status fg_writer_create(const fg_cells *cells, const fg_members *members, fg_writer *writer,
                           fg_context *context) {
  const fg_index bars = fg_force_count(cells->statics);
  *writer = (fg_writer){cells, members, .capacity = ENTRIES_FOR_A_FORCE * (fg_offset)bars};
  fg_pool *pool = &writer->pool;
  writer->type = fg_take(pool, bars, sizeof *writer->type);
  writer->force = fg_take(pool, members->count, sizeof *writer->force);
  writer->member = fg_take(pool, members->count, sizeof *writer->member);
  writer->tension = fg_take(pool, members->count, sizeof *writer->tension);
  writer->entry_of_member = fg_take_zeroed(pool, members->count, sizeof(fg_index));
  writer->loaded = fg_take(pool, cells->count, sizeof *writer->loaded);
  writer->load_of_cell = fg_take_zeroed(pool, cells->count, sizeof *writer->load_of_cell);
  writer->cache = fg_take_zeroed(pool, FG_MIN(cells->count, MOST_CACHED), sizeof *writer->cache);
  if (pool->failed) return fg_no_memory(context);
  const fg_status status =
      fg_sparse_create(bars, bars, writer->capacity, true, &writer->basis, context);
  writer->basis.columns = 0; /* there is room for as many as there are forces */
  return status;
}

void fg_writer_free(fg_writer *writer) {
  fg_sparse_free(&writer->basis);
  fg_pool_free(&writer->pool);
}

void fg_writer_add(fg_writer *writer, fg_index member, fg_index force, double tension) {
  if (member == FG_GROUND_MEMBER || tension == 0) return;
  fg_index *entry = &writer->entry_of_member[member];
  if (*entry == 0) {
    writer->member[writer->count] = member;
    writer->force[writer->count] = force;
    writer->tension[writer->count] = 0;
    *entry = ++writer->count;
  }
  writer->tension[*entry - 1] += tension;
}

static void add_tension(fg_writer *writer, const fg_cell *cell, int bar, double tension) {
  fg_writer_add(writer, writer->members->of_bar[cell->first_bar + bar], cell->first_force + bar,
                tension);
}

/* Factors are worth keeping, but a simplex is measured again sooner than it is fetched. */
void fg_writer_carry(fg_writer *writer, fg_index c, const fg_corner_loads *loads) {
  const fg_cell *cell = &writer->cells->cell[c];
  const fg_topology *topology = cell->shape->topology;
  struct fg_cached_truss *cached =
      &writer->cache[topology->corners == topology->dimension + 1 ? 0 : c % MOST_CACHED];
  if (cached->cell != cell)
    fg_corner_truss_factorise(writer->cells->mesh, topology, cell->node, cell->shape->diagonals,
                              &cached->truss);
  cached->cell = cell;
  double tension[FG_MOST_CORNER_BARS];
  fg_corner_truss_solve(&cached->truss, loads, tension);
  for (int bar = 0; bar < cell->shape->bars; bar++) add_tension(writer, cell, bar, tension[bar]);
}

fg_status fg_writer_append(fg_writer *writer, fg_stress_type type, fg_index count,
                           const fg_index *forces, const double *tensions, fg_context *context) {
  fg_sparse *basis = &writer->basis;
  const fg_offset first = fg_sparse_count(basis);
  if (basis->columns == basis->rows)
    return fg_fail(context, FG_FAILED, "more self-stresses were found than there are forces");
  if (first + count > writer->capacity) {
    writer->capacity += writer->capacity / 2 + count;
    if (fg_sparse_reserve(basis, writer->capacity, context) != FG_OK) return FG_NO_MEMORY;
  }
  for (fg_index k = 0; k < count; k++)
    basis->index[first + k] = forces[k], basis->value[first + k] = tensions[k];
  writer->type[basis->columns++] = (unsigned char)type;
  basis->start[basis->columns] = first + count;
  return FG_OK;
}

void fg_writer_remove(fg_writer *writer, const bool *is_removed) {
  fg_sparse *basis = &writer->basis;
  fg_index kept = 0;
  while (kept < basis->columns && !is_removed[kept]) kept++;
  for (fg_index j = kept; j < basis->columns; j++) {
    if (is_removed[j]) continue;
    const size_t length = (size_t)fg_sparse_length(basis, j);
    memmove(basis->index + basis->start[kept], basis->index + basis->start[j],
            length * sizeof(fg_index));
    memmove(basis->value + basis->start[kept], basis->value + basis->start[j],
            length * sizeof(double));
    basis->start[kept + 1] = basis->start[kept] + (fg_offset)length;
    writer->type[kept++] = writer->type[j];
  }
  basis->columns = kept;
}

fg_status fg_writer_finish(fg_writer *writer, fg_stress_type type, fg_context *context) {
  for (fg_index k = 0; k < writer->loaded_count; k++) {
    fg_writer_carry(writer, writer->loaded[k].cell, &writer->loaded[k].loads);
    writer->load_of_cell[writer->loaded[k].cell] = 0;
  }
  double sum = 0;
  for (fg_index k = 0; k < writer->count; k++) sum += writer->tension[k] * writer->tension[k];
  const double scale = 1 / sqrt(sum);
  fg_index kept = 0;
  for (fg_index k = 0; k < writer->count; k++) {
    writer->entry_of_member[writer->member[k]] = 0;
    writer->force[kept] = writer->force[k];
    writer->tension[kept] = writer->tension[k] * scale;
    kept += fabs(writer->tension[kept]) > negligible;
  }
  writer->count = writer->loaded_count = 0;
  if (kept == 0) return fg_fail(context, FG_FAILED, "a self-stress vanished; try the method lu");
  return fg_writer_append(writer, type, kept, writer->force, writer->tension, context);
}

fg_corner_loads *fg_writer_loads_on(fg_writer *writer, fg_index cell) {
  if (writer->load_of_cell[cell] == 0) {
    writer->loaded[writer->loaded_count] = (struct fg_loaded_cell){.cell = cell};
    writer->load_of_cell[cell] = ++writer->loaded_count;
  }
  return &writer->loaded[writer->load_of_cell[cell] - 1].loads;
}

void fg_writer_load(fg_writer *writer, fg_index c, fg_index node, double factor,
                    const double force[3]) {
  const fg_cells *cells = writer->cells;
  const fg_cell *cell = &cells->cell[c];
  fg_corner_loads *loads = fg_writer_loads_on(writer, c);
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
      add_tension(writer, cell, first + leg, tension);
      fg_add_scaled(loads->at[fg_corner_of(cell, ends[first + leg][1])], tension, legs[leg]);
      fg_add_scaled(rest, -tension, legs[leg]);
    }
}

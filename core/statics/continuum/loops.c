#include "statics/continuum/loops.h"

#include "base/arrays.h"
#include "sparse/gram_schmidt.h"
#include "statics/continuum/cell_loads.h"
#include "statics/continuum/paths.h"
#include "statics/continuum/projection.h"

/* A loop is replaced if less than the first figure is left of it. Below the second, what is left
 * has too much rounding, and is brought into equilibrium again. */
static const double worth_replacing = 0.05, worth_balancing = 1e-3;

static const double negligible = 1e-14; /* an entry of a unit vector that is mere rounding */

static void load_loop(const fg_loop *loop, fg_paths *paths) {
  fg_writer *writer = paths->writer;
  const fg_cell *cell = &writer->cells->cell[loop->cell];
  fg_corner_loads loads = {0};
  fg_loop_loads(writer->cells, cell, loop->facet, loop->corner, loop->axis, &loads);
  fg_writer_carry(writer, loop->cell, &loads);
  fg_react(writer, cell, loop->facet, &loads);
  if (loop->holder != FG_GROUND)
    fg_writer_load(writer, loop->holder, cell->node[loop->corner], -1, loads.at[loop->corner]);
  fg_balance_loop(paths, loop->cell,
                  loop->holder == FG_GROUND || cell->across[loop->facet] == FG_GROUND);
}

/* The loops round one opening are forces on nodes of one cell. If that is small or thin, they are
 * nearly the same force. So the newest gives way to what the others leave of it. */
static fg_status part_from_earlier(fg_writer *writer, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_sparse *basis = &writer->basis;
  const int count = FG_MIN(basis->columns, fg_body_freedoms(writer->cells->statics->structure));
  const fg_offset *start = basis->start + basis->columns - count;
  fg_index *force =
      fg_take_copy(&pool, basis->index + *start, start[count] - *start, sizeof *force);
  FG_TRY(fg_pool_check(&pool, context));
  const fg_index size = fg_sort_distinct(force, (fg_index)(start[count] - *start));
  double *loops = fg_take_zeroed(&pool, (fg_offset)count * size, sizeof *loops), left = 1;
  FG_TRY(fg_pool_check(&pool, context));
  double *last = loops;
  for (int j = 0; j < count; j++) {
    last = loops + (fg_offset)j * size;
    for (fg_offset k = start[j]; k < start[j + 1]; k++)
      last[fg_find_index(force, size, basis->index[k])] = basis->value[k];
    left = fg_orthonormalise_last(loops, j, size, 2);
  }
  if (left >= worth_replacing) goto done;
  fg_bar_tensions rest = {0, force, last, true};
  for (fg_index k = 0; k < size; k++)
    if (fabs(last[k]) > negligible) force[rest.count] = force[k], last[rest.count++] = last[k];
  if (left < worth_balancing) FG_TRY(fg_make_self_stress(writer->cells, rest, &left, context));
  if (left == 0) goto done;
  basis->columns--;
  status = fg_writer_append(writer, FG_TYPE_LOOP, rest.count, force, last, context);
done:
  fg_pool_free(&pool);
  return status;
}

fg_status fg_write_loops(const fg_expansion *expansion, fg_writer *writer, fg_context *context) {
  fg_status status = FG_OK;
  fg_paths paths;
  FG_TRY(fg_paths_create(expansion, writer, &paths, context));
  for (fg_index k = 0; k < expansion->loop_count; k++) {
    load_loop(&expansion->loops[k], &paths);
    FG_TRY(fg_writer_finish(writer, FG_TYPE_LOOP, context));
    FG_TRY(part_from_earlier(writer, context));
  }
done:
  fg_pool_free(&paths.pool);
  return status;
}

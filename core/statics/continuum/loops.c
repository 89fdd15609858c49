#include "statics/continuum/loops.h"

#include "statics/continuum/cell_loads.h"
#include "statics/continuum/paths.h"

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

fg_status fg_write_loops(const fg_expansion *expansion, fg_writer *writer, fg_context *context) {
  fg_status status = FG_OK;
  fg_paths paths;
  FG_TRY(fg_paths_create(expansion, writer, &paths, context));
  for (fg_index k = 0; k < expansion->loop_count; k++) {
    load_loop(&expansion->loops[k], &paths);
    FG_TRY(fg_writer_finish(writer, FG_TYPE_LOOP, context));
  }
done:
  fg_pool_free(&paths.pool);
  return status;
}

#include "statics/continuum/legs.h"

#include "statics/continuum/paths.h"

enum { LEGS_BETWEEN_REPORTS = 65536 };

fg_status fg_write_legs(const fg_expansion *expansion, const fg_members *members, fg_writer *writer,
                        fg_context *context) {
  fg_status status = FG_OK;
  const fg_cells *cells = writer->cells;
  fg_paths paths;
  FG_TRY(fg_paths_create(expansion, writer, &paths, context));
  for (fg_index k = 0; k < members->spare_count; k++) {
    if ((k + 1) % LEGS_BETWEEN_REPORTS == 0)
      FG_TRY(fg_progress(context, "side nodes", (double)k / members->spare_count));
    const fg_spare_leg leg = members->spare[k];
    const fg_index *ends = cells->statics->ends[cells->cell[leg.cell].first_force + leg.bar];
    double along[3];
    fg_node_offset(cells->mesh, cells->dimension, ends[1], ends[0], along);
    fg_writer_load(writer, leg.cell, ends[0], 1, along);
    if (leg.before != FG_GROUND) fg_writer_load(writer, leg.before, ends[0], -1, along);
    fg_balance(&paths, leg.before == FG_GROUND);
    FG_TRY(fg_writer_finish(writer, FG_TYPE_II, context));
  }
done:
  fg_pool_free(&paths.pool);
  return status;
}

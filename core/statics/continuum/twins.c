#include "statics/continuum/twins.h"

#include "base/arrays.h"

#include <limits.h>

/* Most of the basis is twins, and its fresh pages take longer to get than to fill. So all threads
 * first touch those that `columns` more pairs will need. */
static void touch_pages(fg_writer *writer, fg_index columns, const fg_context *context) {
  enum { STRIDE = 256 }; /* pairs: their values fill a page */
  const fg_sparse *basis = &writer->basis;
  const fg_offset first = fg_sparse_count(basis);
  const fg_offset count =
      FG_MIN(FG_MIN(columns, basis->rows - basis->columns), (writer->capacity - first) / 2);
#pragma omp parallel for num_threads(fg_cells_threads(writer->cells, INT_MAX, context))
  for (fg_offset k = 0; k < count; k += STRIDE) {
    basis->start[basis->columns + 1 + k] = 0;
    basis->index[first + 2 * k] = 0;
    basis->value[first + 2 * k] = 0;
  }
}

fg_status fg_write_twins(const fg_members *members, const fg_index *element_rank, fg_writer *writer,
                         fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_cells *cells = writer->cells;
  fg_index *latest = fg_take_filled(&pool, members->count, FG_NONE);
  const fg_index ranked = element_rank ? cells->count : 0;
  fg_index *order = fg_take(&pool, ranked, sizeof *order);
  uint64_t *keys = fg_take(&pool, ranked, sizeof *keys);
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index c = 0; c < ranked; c++) keys[c] = (uint64_t)element_rank[cells->cell[c].element];
  FG_TRY(fg_order_by_key(keys, ranked, order, context));
  touch_pages(writer, cells->bar_count - members->count, context);
  const double pair[] = {M_SQRT1_2, -M_SQRT1_2}, single = 1;
  for (fg_index k = 0; k < cells->count; k++) {
    const fg_cell *cell = &cells->cell[element_rank ? order[k] : k];
    for (fg_index bar = 0; bar < cell->bars; bar++) {
      const fg_index member = members->of_bar[cell->first_bar + bar],
                     force = cell->first_force + bar;
      const fg_index twins[] = {force, latest[member]};
      latest[member] = force;
      if (member == FG_GROUND_MEMBER)
        FG_TRY(fg_writer_append(writer, FG_TYPE_I, 1, twins, &single, context));
      else if (twins[1] != FG_NONE)
        FG_TRY(fg_writer_append(writer, FG_TYPE_I, 2, twins, pair, context));
    }
  }
  const fg_statics *statics = cells->statics;
  for (fg_index e = 0; e < statics->structure->element_count; e++) {
    if (!fg_element_is_fixed(statics->structure, e)) continue;
    for (fg_index force = statics->first_force[e]; force < statics->first_force[e + 1]; force++)
      FG_TRY(fg_writer_append(writer, FG_TYPE_I, 1, &force, &single, context));
  }
done:
  fg_pool_free(&pool);
  return status;
}

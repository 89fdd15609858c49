#include "statics/continuum/rings.h"

#include "statics/continuum/cell_loads.h"

#include <omp.h>

static void load_ring(fg_writer *writer, fg_index hinge, double factor, bool alone) {
  fg_ring_step step = writer->cells->hinge[hinge].start;
  do {
    fg_corner_loads own = {0};
    fg_ring_loads(writer->cells, step, factor,
                  alone ? &own : fg_writer_loads_on(writer, step.cell));
    if (alone) fg_writer_carry(writer, step.cell, &own);
  } while (fg_ring_advance(writer->cells, &step));
}

/* The multiple of one ring that best cancels another's tensions in a cell that is on both. */
static double cancelling_factor(const fg_cells *cells, fg_index c, fg_index hinge, fg_index by) {
  const fg_cell *cell = &cells->cell[c];
  fg_corner_truss truss;
  fg_corner_truss_factorise(cells->mesh, cell->shape->topology, cell->node, cell->shape->diagonals,
                            &truss);
  double tension[2][FG_MOST_CORNER_BARS], product = 0, square = 0;
  for (int k = 0; k < 2; k++) {
    fg_ring_step step = cells->hinge[k ? by : hinge].start;
    while (step.cell != c) fg_ring_advance(cells, &step);
    fg_corner_loads loads = {0};
    fg_ring_loads(cells, step, 1, &loads);
    fg_corner_truss_solve(&truss, &loads, tension[k]);
  }
  for (int bar = 0; bar < truss.bars; bar++) {
    product += tension[0][bar] * tension[1][bar];
    square += tension[1][bar] * tension[1][bar];
  }
  return square > 0 ? -product / square : 0;
}

/* A sliver's tensions swamp those of every ring that it is on, which makes those rings nearly
 * equal. So only the lowest is left as it is, and the sliver's part in the others is cancelled with
 * it. */
static void load_kept_ring(fg_writer *writer, const fg_kept_rings *rings, fg_index hinge) {
  const fg_index sliver = rings->sliver ? rings->sliver[hinge] : FG_NONE;
  fg_index lowest = hinge;
  for (int local = 0; sliver != FG_NONE && local < writer->cells->cell[sliver].shape->hinges;
       local++) {
    const fg_index other = writer->cells->cell[sliver].hinge[local];
    if (rings->keep[other] && rings->sliver[other] == sliver) lowest = FG_MIN(lowest, other);
  }
  load_ring(writer, hinge, 1, lowest == hinge);
  if (lowest != hinge)
    load_ring(writer, lowest, cancelling_factor(writer->cells, sliver, hinge, lowest), false);
}

/* The cells are dealt out to the threads in batches, and a ring goes with its first cell. A batch's
 * columns fit in the cache. With more threads, handing them in would take longer than finding them.
 */
enum { BATCH = 4096, MOST_THREADS = 8 };

static fg_status write_batch(fg_writer *writer, const fg_kept_rings *rings, fg_index first,
                             fg_index end, fg_context *context) {
  enum { AHEAD = 512 }; /* most of a ring's cells come soon after its first */
  fg_status status = FG_OK;
  const fg_cells *cells = writer->cells;
  for (fg_index c = first; c < end; c++) {
    const fg_cell *cell = &cells->cell[c];
    if (c + AHEAD < cells->count) fg_prefetch_cell(cell + AHEAD);
    for (int local = 0; local < cell->shape->hinges; local++) {
      const fg_index hinge = cell->hinge[local];
      if (!rings->keep[hinge] || cells->hinge[hinge].start.cell != c) continue;
      load_kept_ring(writer, rings, hinge);
      FG_TRY(fg_writer_finish(writer, fg_is_diagonal(cell->shape, local) ? FG_TYPE_II : FG_TYPE_III,
                              context));
    }
  }
done:
  return status;
}

static fg_status hand_in(fg_writer *draft, fg_writer *writer, fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse *batch = &draft->basis;
  for (fg_index j = 0; j < batch->columns; j++)
    FG_TRY(fg_writer_append(writer, draft->type[j], fg_sparse_length(batch, j),
                            batch->index + batch->start[j], batch->value + batch->start[j],
                            context));
  batch->columns = 0;
done:
  return status;
}

/* Each thread holds a batch in a draft until the earlier ones are in the basis, and hands it in
 * while the others go on. A lone thread needs no draft. */
fg_status fg_write_rings(const fg_kept_rings *rings, fg_writer *writer, fg_context *context) {
  fg_status status = FG_OK;
  const fg_cells *cells = writer->cells;
  const fg_members *members = writer->members;
  const int threads = fg_cells_threads(cells, MOST_THREADS, context);
  const fg_index size = FG_MIN(BATCH, cells->count / threads + 1); /* each thread gets a batch */
#pragma omp parallel num_threads(threads)
  {
    fg_context worker = {0};
    if (omp_get_thread_num() == 0) { /* the caller's thread, which alone may report progress */
      worker.progress = context->progress;
      worker.progress_data = context->progress_data;
    }
    fg_writer draft = {0};
    const bool alone = omp_get_num_threads() == 1;
    fg_status own = alone ? FG_OK : fg_writer_create(cells, members, &draft, &worker);
#pragma omp for ordered schedule(static, 1)
    for (fg_index first = 0; first < cells->count; first += size) {
      if (own == FG_OK && first > 0)
        own = fg_progress(&worker, "rings", (double)first / cells->count);
      if (own == FG_OK)
        own = write_batch(alone ? writer : &draft, rings, first, FG_MIN(first + size, cells->count),
                          &worker);
#pragma omp ordered
      {
        if (status == FG_OK && own == FG_OK) own = hand_in(&draft, writer, &worker);
        if (status == FG_OK) status = fg_context_adopt(context, &worker, own);
        own = status;
      }
    }
    fg_writer_free(&draft);
  }
  return status;
}

#include "statics/continuum/needless_loops.h"

/* A search among the cells at a loop's node. `seen_by` holds the last loop to reach each cell. */
static bool ends_are_joined(const fg_cells *cells, const fg_loop *loops, fg_index which,
                            fg_index *queue, fg_index *seen_by) {
  const fg_loop *loop = &loops[which];
  const fg_index node = cells->cell[loop->cell].node[loop->corner];
  fg_index length = 0;
  seen_by[queue[length++] = loop->cell] = which;
  for (fg_index head = 0; head < length; head++) {
    const fg_cell *cell = &cells->cell[queue[head]];
    for (unsigned set = cell->shape->facets_at_corner[fg_corner_of(cell, node)]; set;
         set &= set - 1) {
      const fg_index next = cell->across[__builtin_ctz(set)];
      if (next == loop->holder) return true;
      if (next >= 0 && seen_by[next] != which) seen_by[queue[length++] = next] = which;
    }
  }
  return false;
}

/* A glued facet is *spanned* if it is in a spanning tree of the cells, or if the cycle that it
 * closes in the tree is a sum of rings. So is the last facet of a ring whose others are. */
typedef struct peeling {
  const fg_cells *cells;
  unsigned char *spanned;  /* for each cell: a mask of its facets */
  fg_index *queue, length; /* the hinges that have lost an unspanned facet */
  bool *is_queued;
} peeling;

static void span_facet(peeling *work, fg_index c, int facet) {
  const fg_cell *cell = &work->cells->cell[c];
  work->spanned[c] |= 1U << facet;
  if (cell->across[facet] >= 0) work->spanned[cell->across[facet]] |= 1U << cell->back[facet];
  for (int local = 0; local < cell->shape->hinges; local++) {
    const fg_index hinge = cell->hinge[local];
    const int *facets = cell->shape->hinge_facet[local];
    if ((facets[0] == facet) == (facets[1] == facet) || work->is_queued[hinge]) continue;
    if (work->cells->hinge[hinge].is_ring)
      work->is_queued[work->queue[work->length++] = hinge] = true;
  }
}

static void try_ring(peeling *work, const fg_hinge *hinge) {
  fg_ring_step step = hinge->start, last = step;
  int open = hinge->on_ground && !(work->spanned[step.cell] >> step.entry & 1), facet = step.entry;
  do {
    const int exit = fg_ring_exit(work->cells, step);
    if (!(work->spanned[step.cell] >> exit & 1)) open++, last = step, facet = exit;
  } while (fg_ring_advance(work->cells, &step));
  if (open == 1) span_facet(work, last.cell, facet);
}

/* The tree is that of the expansion: each cell hangs from an earlier one, or from the ground. */
static bool rings_span_cycles(peeling *work, const fg_expansion *expansion) {
  const fg_cells *cells = work->cells;
  for (fg_index c = 0; c < cells->count; c++) {
    int parent = FG_NONE;
    for (fg_index facet = 0, first = expansion->step[c]; facet < cells->cell[c].shape->facets;
         facet++) {
      const fg_index other = cells->cell[c].across[facet];
      if (other == FG_NONE) continue;
      const fg_index step = other == FG_GROUND ? -1 : expansion->step[other];
      if (step < first) first = step, parent = facet;
    }
    if (parent != FG_NONE) span_facet(work, c, parent);
  }
  while (work->length > 0) {
    const fg_index hinge = work->queue[--work->length];
    work->is_queued[hinge] = false;
    try_ring(work, &cells->hinge[hinge]);
  }
  for (fg_index c = 0; c < cells->count; c++)
    for (int facet = 0; facet < cells->cell[c].shape->facets; facet++)
      if (cells->cell[c].across[facet] != FG_NONE && !(work->spanned[c] >> facet & 1)) return false;
  return true;
}

fg_status fg_check_loops(const fg_cells *cells, const fg_expansion *expansion, bool *needless,
                         fg_context *context) {
  fg_pool pool = {0};
  fg_index *seen_by = fg_take_filled(&pool, cells->count, FG_NONE);
  peeling work = {cells, fg_take_zeroed(&pool, cells->count, sizeof *work.spanned),
                  fg_take(&pool, FG_MAX(cells->count, cells->hinge_count), sizeof *work.queue),
                  .is_queued = fg_take_zeroed(&pool, cells->hinge_count, sizeof *work.is_queued)};
  const fg_status status = fg_pool_check(&pool, context);
  *needless = status == FG_OK && rings_span_cycles(&work, expansion);
  for (fg_index k = 0; *needless && k < expansion->loop_count; k++)
    *needless = ends_are_joined(cells, expansion->loops, k, work.queue, seen_by);
  fg_pool_free(&pool);
  return status;
}

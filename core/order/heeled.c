/* Kaveh's ordering by a heeled tree (Optimal Structural Analysis, 5.8), meant for the elements of a
 * mesh with openings. Levels from one root go round an opening on both sides at once. A heeled tree
 * starts from a cut through one side and goes round one way, which narrows its levels. O(edges). */
#include "order/levels.h"
#include "order/methods.h"
#include "order/sweep.h"

#include <string.h>

/* A connected piece of one level. */
typedef struct subcontour {
  fg_index first, size;   /* its place in the list of all pieces' vertices */
  fg_index before, after; /* its neighbours in the level before and in the level after */
} subcontour;

/* Lists the piece that holds `root` from `pieces[first]` on. `seen_by` marks a vertex with the last
 * piece that it lay in or beside, and `listed` with whether it lies in one. */
static subcontour gather(const fg_levels *levels, fg_index root, fg_index first, fg_index *pieces,
                         fg_index *seen_by, bool *listed) {
  const fg_graph *graph = levels->graph;
  subcontour piece = {.first = first, .size = 1};
  pieces[first] = seen_by[root] = root;
  for (fg_index head = first; head < first + piece.size; head++) {
    listed[pieces[head]] = true;
    for (fg_offset k = graph->start[pieces[head]]; k < graph->start[pieces[head] + 1]; k++) {
      const fg_index other = graph->index[k], apart = levels->level[other] - levels->level[root];
      if (seen_by[other] == root) continue;
      seen_by[other] = root;
      piece.before += apart < 0;
      piece.after += apart > 0;
      if (apart == 0) pieces[first + piece.size++] = other;
    }
  }
  return piece;
}

/* Among the pieces of levels that have several, the one with the fewest neighbours that is not the
 * dead end of a branch. Its size is 0 if there is none. */
static subcontour find_heel(const fg_levels *levels, fg_index *pieces, fg_index *seen_by,
                            bool *listed) {
  const fg_index size = levels->graph->columns, *level = levels->level, *queue = levels->queue;
  subcontour heel = {0};
  for (fg_index k = 0, count = 0; k < size; k++) {
    if (listed[queue[k]]) continue;
    const subcontour piece = gather(levels, queue[k], count, pieces, seen_by, listed);
    const bool split =
        (count > 0 && level[queue[count - 1]] == level[queue[k]]) ||
        (count + piece.size < size && level[queue[count + piece.size]] == level[queue[k]]);
    count += piece.size;
    if (split && piece.after > 0 &&
        (heel.size == 0 || piece.before + piece.after < heel.before + heel.after))
      heel = piece;
  }
  return heel;
}

/* Searches on from the first `roots` vertices of `queue`, as levels from `base` up. */
static fg_index grow_on(const fg_graph *graph, fg_index roots, fg_index base, fg_index *queue,
                        fg_index *level) {
  const fg_index length = fg_graph_search(graph, roots, queue, level);
  for (fg_index k = 0; k < length; k++) level[queue[k]] += base;
  return length;
}

/* Grows `heeled` from the heel's vertices: first on the side of the root of `levels`, and then on
 * the other side, if that has not been reached from behind. */
static void grow_heeled(const fg_levels *levels, const fg_index *heel, fg_index heel_size,
                        fg_levels *heeled) {
  const fg_graph *graph = levels->graph;
  fg_index count = heel_size, *queue = heeled->queue, *level = heeled->level;
  for (fg_index vertex = 0; vertex < graph->columns; vertex++) level[vertex] = FG_NONE;
  memcpy(queue, heel, (size_t)heel_size * sizeof *queue);
  for (fg_index k = 0; k < heel_size; k++) level[heel[k]] = 0;
  for (int side = -1; side <= 1; side += 2) {
    fg_index roots = 0;
    for (fg_index j = 0; j < heel_size; j++)
      for (fg_offset k = graph->start[heel[j]]; k < graph->start[heel[j] + 1]; k++) {
        const fg_index other = graph->index[k];
        if (level[other] != FG_NONE || levels->level[other] != levels->level[heel[j]] + side)
          continue;
        level[other] = 0;
        queue[count + roots++] = other;
      }
    count += grow_on(graph, roots, level[queue[count - 1]] + 1, queue + count, level);
  }
  heeled->width = 0;
  for (fg_index k = 0, level_start = 0; k < count; k++) {
    if (level[queue[k]] != level[queue[level_start]]) level_start = k;
    heeled->width = FG_MAX(heeled->width, k + 1 - level_start);
  }
}

fg_status fg_order_by_heeled_tree(const fg_graph *graph,
                                  __attribute__((unused)) const fg_order_plan *plan,
                                  fg_index *order, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_levels levels = fg_levels_take(graph, &pool), heeled = fg_levels_take(graph, &pool);
  fg_index *seen_by = fg_take_filled(&pool, graph->columns, FG_NONE), start;
  bool *listed = fg_take_zeroed(&pool, graph->columns, sizeof *listed);
  double *guide = fg_take(&pool, graph->columns, sizeof *guide);
  FG_TRY(fg_pool_check(&pool, context));
  fg_diameter_ends(&levels, &start);
  const subcontour heel = find_heel(&levels, levels.spare, seen_by, listed);
  if (heel.size > 0) grow_heeled(&levels, levels.spare + heel.first, heel.size, &heeled);
  const fg_levels *narrower = heel.size > 0 && heeled.width < levels.width ? &heeled : &levels;
  for (fg_index vertex = 0; vertex < graph->columns; vertex++)
    guide[vertex] = narrower->level[vertex];
  const fg_sweep sweep = {.graph = graph, .guide = guide, .gain = 2, .start = FG_NONE};
  status = fg_sweep_run(&sweep, order, context);
done:
  fg_pool_free(&pool);
  return status;
}

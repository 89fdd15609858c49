#include "order/levels.h"

#include "order/methods.h"

#include <string.h>

fg_levels fg_levels_take(const fg_graph *graph, fg_pool *pool) {
  fg_levels levels = {.graph = graph};
  levels.queue = fg_take(pool, graph->columns, sizeof(fg_index));
  levels.level = fg_take(pool, graph->columns, sizeof(fg_index));
  levels.spare = fg_take(pool, graph->columns, sizeof(fg_index));
  return levels;
}

static void clear(fg_levels *levels) {
  for (fg_index vertex = 0; vertex < levels->graph->columns; vertex++)
    levels->level[vertex] = FG_NONE;
}

void fg_levels_measure(fg_levels *levels) {
  levels->depth = levels->width = levels->last_start = 0;
  for (fg_index k = 0; k < levels->graph->columns; k++) {
    if (levels->level[levels->queue[k]] > levels->depth) {
      levels->depth++;
      levels->last_start = k;
    }
    levels->width = FG_MAX(levels->width, k + 1 - levels->last_start);
  }
}

void fg_levels_grow(fg_levels *levels, fg_index roots) {
  clear(levels);
  fg_graph_search(levels->graph, roots, levels->queue, levels->level);
  fg_levels_measure(levels);
}

fg_index fg_least_degree(const fg_graph *graph) {
  fg_index least = 0;
  for (fg_index vertex = 1; vertex < graph->columns; vertex++)
    if (fg_graph_degree(graph, vertex) < fg_graph_degree(graph, least)) least = vertex;
  return least;
}

void fg_levels_from(fg_levels *levels, fg_index root) {
  levels->queue[0] = root;
  fg_levels_grow(levels, 1);
}

fg_index fg_levels_far_vertex(const fg_levels *levels) {
  const fg_graph *graph = levels->graph;
  fg_index far = levels->queue[levels->last_start];
  for (fg_index k = levels->last_start; k < graph->columns; k++)
    if (fg_graph_degree(graph, levels->queue[k]) < fg_graph_degree(graph, far))
      far = levels->queue[k];
  return far;
}

fg_index fg_levels_take_face(fg_levels *levels) {
  const fg_index size = levels->graph->columns - levels->last_start;
  fg_index *face = levels->spare;
  face[0] = fg_levels_far_vertex(levels);
  const fg_index *last = levels->queue + levels->last_start;
  for (fg_index k = 0; k < size; k++) levels->level[last[k]] = FG_NONE;
  const fg_index count = fg_graph_search(levels->graph, 1, face, levels->level);
  memcpy(levels->queue, face, (size_t)count * sizeof *face);
  return count;
}

typedef struct narrowest {
  fg_index root, width;
} narrowest;

static bool try_root(fg_levels *levels, fg_index root, narrowest *best) {
  fg_levels_from(levels, root);
  if (levels->width >= best->width) return false;
  *best = (narrowest){root, levels->width};
  return true;
}

static void try_roots(fg_levels *levels, const fg_index *roots, fg_index count, narrowest *best) {
  /* Each trial is a search. WORK is the visits to a neighbour that the trials beyond the least may
   * cost: some hundredths of a second, in which a book's example has every root tried. */
  enum { LEAST_TRIALS = 8, MOST_TRIALS = 256, WORK = 10000000 };
  const fg_offset affordable = WORK / (fg_sparse_count(levels->graph) + 1);
  const fg_offset trials = FG_MIN(count, FG_MIN(LEAST_TRIALS + affordable, MOST_TRIALS));
  for (fg_offset k = 0; k < trials; k++) try_root(levels, roots[k * count / trials], best);
}

static fg_index settle(fg_levels *levels, narrowest best) {
  fg_levels_from(levels, best.root);
  return best.root;
}

/* Grows the levels from a vertex far from an arbitrary one. */
static narrowest first_far_root(fg_levels *levels) {
  narrowest best = {FG_NONE, INT32_MAX};
  fg_levels_from(levels, 0);
  try_root(levels, fg_levels_far_vertex(levels), &best);
  return best;
}

fg_index fg_start_a(fg_levels *levels) {
  narrowest best = first_far_root(levels);
  const fg_index count = levels->graph->columns - levels->last_start;
  memcpy(levels->spare, levels->queue + levels->last_start, (size_t)count * sizeof(fg_index));
  try_roots(levels, levels->spare, count, &best);
  return settle(levels, best);
}

fg_index fg_start_b(fg_levels *levels) {
  const fg_graph *graph = levels->graph;
  narrowest best = first_far_root(levels);
  fg_index count = 0;
  for (fg_index k = graph->columns - 1; k > 0; k--)
    if (k >= levels->last_start || levels->level[levels->queue[k]] % 2 == 0)
      levels->spare[count++] = levels->queue[k];
  try_roots(levels, levels->spare, count, &best);
  try_roots(levels, graph->index + graph->start[best.root], fg_graph_degree(graph, best.root),
            &best);
  return settle(levels, best);
}

fg_index fg_start_c(fg_levels *levels) {
  enum { MOST_PAIRS = 31 }; /* five generations, at two searches a pair */
  fg_index pairs[MOST_PAIRS][2];
  narrowest best = first_far_root(levels);
  pairs[0][0] = best.root;
  pairs[0][1] = fg_levels_far_vertex(levels);
  try_root(levels, pairs[0][1], &best);
  for (int next = 0, count = 1; next < count; next++) {
    memcpy(levels->queue, pairs[next], sizeof pairs[next]);
    fg_levels_grow(levels, 2);
    if (levels->depth == 0) break;
    const fg_index root = fg_levels_far_vertex(levels);
    if (!try_root(levels, root, &best) && next > 0) continue;
    for (int side = 0; side < 2 && count < MOST_PAIRS; side++, count++) {
      pairs[count][0] = pairs[next][side];
      pairs[count][1] = root;
    }
  }
  return settle(levels, best);
}

/* Lists one vertex of the last level for each of its lowest degrees. */
static int shortlist(const fg_levels *levels, int most, fg_index *list) {
  const fg_graph *graph = levels->graph;
  int count = 0;
  for (fg_index above = -1; count < most; above = fg_graph_degree(graph, list[count++])) {
    fg_index least = INT32_MAX;
    for (fg_index k = levels->last_start; k < graph->columns; k++) {
      const fg_index degree = fg_graph_degree(graph, levels->queue[k]);
      if (degree <= above || degree >= least) continue;
      least = degree;
      list[count] = levels->queue[k];
    }
    if (least == INT32_MAX) break;
  }
  return count;
}

fg_index fg_diameter_ends(fg_levels *levels, fg_index *start) {
  /* Five ends are enough (Reid and Scott, 1999). A mesh needs a round or two, and the limit keeps
   * any graph linear. */
  enum { MOST_ENDS = 5, MOST_ROUNDS = 8 };
  narrowest end = first_far_root(levels);
  for (int round = 0; round < MOST_ROUNDS; round++) {
    fg_index ends[MOST_ENDS];
    const fg_index depth = levels->depth;
    const int count = shortlist(levels, MOST_ENDS, ends);
    *start = levels->queue[0];
    end.width = INT32_MAX;
    for (int k = 0; k < count && levels->depth <= depth; k++) try_root(levels, ends[k], &end);
    if (levels->depth <= depth) break;
  }
  return settle(levels, end);
}

/* Shell's sort, which is quick for the few children of a mesh's vertex and bearable for a hub's. */
void fg_sort_by_degree(const fg_graph *graph, fg_index *vertices, fg_index count) {
  enum { SHORT = 9 }; /* fewer are sorted by insertion alone; gaps shrink threefold (Knuth) */
  for (fg_index gap = count / SHORT + 1;; gap = gap / 3 + (gap % 3 > 0)) {
    for (fg_index k = gap; k < count; k++) {
      const fg_index vertex = vertices[k], degree = fg_graph_degree(graph, vertex);
      fg_index place = k;
      for (; place >= gap && fg_graph_degree(graph, vertices[place - gap]) > degree; place -= gap)
        vertices[place] = vertices[place - gap];
      vertices[place] = vertex;
    }
    if (gap == 1) return;
  }
}

void fg_levels_cuthill_mckee(fg_levels *levels, fg_index roots) {
  const fg_graph *graph = levels->graph;
  fg_index *queue = levels->queue, *level = levels->level, length = roots;
  clear(levels);
  for (fg_index k = 0; k < roots; k++) level[queue[k]] = 0;
  for (fg_index head = 0; head < length; head++) {
    const fg_index vertex = queue[head], first_child = length;
    for (fg_offset k = graph->start[vertex]; k < graph->start[vertex + 1]; k++) {
      if (level[graph->index[k]] != FG_NONE) continue;
      level[graph->index[k]] = level[vertex] + 1;
      queue[length++] = graph->index[k];
    }
    fg_sort_by_degree(graph, queue + first_child, length - first_child);
  }
}

fg_status fg_order_cuthill_mckee(const fg_graph *graph, const fg_order_plan *plan, fg_index *order,
                                 fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_levels levels = fg_levels_take(graph, &pool);
  FG_TRY(fg_pool_check(&pool, context));
  fg_index start;
  levels.queue[0] = plan->root_count ? 0 : fg_diameter_ends(&levels, &start);
  fg_levels_cuthill_mckee(&levels, 1);
  for (fg_index k = 0; k < graph->columns; k++) order[k] = levels.queue[graph->columns - 1 - k];
done:
  fg_pool_free(&pool);
  return status;
}

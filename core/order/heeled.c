/* Kaveh's ordering by a heeled tree (Optimal Structural Analysis, 5.8), meant for the elements of a
 * mesh with openings. Levels from one root go round an opening on both sides at once. A heeled tree
 * starts from a cut through one side and goes round one way, which narrows its levels.
 * O(edges). */
#include "order/levels.h"
#include "order/methods.h"

#include <string.h>

/* A connected piece of one level. */
typedef struct subcontour {
  fg_index first, size; /* its place in the list of all pieces' vertices */
  fg_index neighbours;  /* in the levels before and after */
} subcontour;

/* Lists the piece that holds `root` from `pieces[first]` on. `seen_by` marks a vertex with the last
 * piece that it lay in or beside, and `listed` with whether it lies in one. */
static subcontour gather(const fg_levels *levels, fg_index root, fg_index first, fg_index *pieces,
                         fg_index *seen_by, bool *listed) {
  subcontour piece = {.first = first, .size = 1};
  pieces[first] = seen_by[root] = root;
  for (fg_index head = first; head < first + piece.size; head++) {
    listed[pieces[head]] = true;
    FG_EACH_ROW(other, levels->graph, pieces[head]) {
      if (seen_by[*other] == root) continue;
      seen_by[*other] = root;
      if (levels->level[*other] == levels->level[root])
        pieces[first + piece.size++] = *other;
      else
        piece.neighbours++;
    }
  }
  return piece;
}

/* Among the pieces of levels that have several, the one with the fewest neighbours. Its size is 0
 * if there is none. */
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
    if (split && (heel.size == 0 || piece.neighbours < heel.neighbours)) heel = piece;
  }
  return heel;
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
    for (fg_index k = 0; k < heel_size; k++) FG_EACH_ROW(other, graph, heel[k]) {
        if (level[*other] != FG_NONE || levels->level[*other] != levels->level[heel[k]] + side)
          continue;
        level[*other] = 0;
        queue[count + roots++] = *other;
      }
    const fg_index base = level[queue[count - 1]] + 1;
    const fg_index end = count + fg_graph_search(graph, roots, queue + count, level);
    while (count < end) level[queue[count++]] += base;
  }
  fg_levels_measure(heeled);
}

/* Leaves in `tree` the narrowest of three: from a vertex of least degree, from the far end of that,
 * and from a heel (5.8.3). `heeled` receives whether it is the last. */
static fg_status choose_root(fg_levels *tree, bool *heeled, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_graph *graph = tree->graph;
  fg_levels far = fg_levels_take(graph, &pool);
  fg_index *seen_by = fg_take_filled(&pool, graph->columns, FG_NONE);
  bool *listed = fg_take_zeroed(&pool, graph->columns, sizeof *listed);
  FG_TRY(fg_pool_check(&pool, context));
  const fg_index near = fg_least_degree(graph);
  fg_levels_from(tree, near);
  fg_levels_from(&far, fg_levels_far_vertex(tree));
  const fg_index root = far.width < tree->width ? far.queue[0] : near;
  const fg_index width = FG_MIN(far.width, tree->width);
  const subcontour heel = find_heel(&far, far.spare, seen_by, listed);
  if (heel.size > 0) grow_heeled(&far, far.spare + heel.first, heel.size, tree);
  *heeled = heel.size > 0 && tree->width < width;
  if (!*heeled) fg_levels_from(tree, root);
done:
  fg_pool_free(&pool);
  return status;
}

/* The priority of equation 5-32 is `base` less `penalty` for each neighbour not yet numbered. */
typedef struct labeller {
  const fg_graph *graph;
  double *base, penalty;
  fg_index *unnumbered; /* each vertex's neighbours */
  fg_offset *next;      /* its first entry that may be one of those */
  bool *numbered;
} labeller;

/* `tree` ends as the distances from its last level. */
static void set_priorities(fg_levels *tree, bool heeled, labeller *l) {
  static const struct {
    double distance, current_degree, numbered_degree; /* the book's c1, c2 and c3 */
  } weights[] = {{0.9, 0.04, 0.06}, {0.05, 0.05, 0.9}};
  const fg_graph *graph = l->graph;
  const fg_index depth = tree->depth, last_size = graph->columns - tree->last_start;
  memmove(tree->queue, tree->queue + tree->last_start, (size_t)last_size * sizeof *tree->queue);
  fg_levels_grow(tree, last_size);
  fg_index most = 0;
  for (fg_index vertex = 0; vertex < graph->columns; vertex++) {
    l->unnumbered[vertex] = fg_graph_degree(graph, vertex);
    l->next[vertex] = graph->start[vertex];
    most = FG_MAX(most, l->unnumbered[vertex]);
  }
  l->penalty = (weights[heeled].current_degree + weights[heeled].numbered_degree) / most;
  for (fg_index vertex = 0; vertex < graph->columns; vertex++)
    l->base[vertex] = weights[heeled].distance * tree->level[vertex] / depth +
                      weights[heeled].numbered_degree * l->unnumbered[vertex] / most;
}

/* The unnumbered neighbour of highest priority. There must be one. */
static fg_index best_neighbour(labeller *l, fg_index vertex) {
  enum { MOST_WEIGHED = 2000 }; /* or a hub would cost its degree squared */
  const fg_index *index = l->graph->index;
  while (l->numbered[index[l->next[vertex]]]) l->next[vertex]++;
  const fg_offset end = FG_MIN(l->graph->start[vertex + 1], l->next[vertex] + MOST_WEIGHED);
  fg_index best = FG_NONE;
  double highest = 0;
  for (fg_offset k = l->next[vertex]; k < end; k++) {
    const double priority = l->base[index[k]] - l->penalty * l->unnumbered[index[k]];
    if (!l->numbered[index[k]] && (best == FG_NONE || priority > highest))
      best = index[k], highest = priority;
  }
  return best;
}

/* After the root, each vertex is a neighbour of the latest one that has any left (5.8.4). */
fg_status fg_order_by_heeled_tree(const fg_graph *graph,
                                  __attribute__((unused)) const fg_order_plan *plan,
                                  fg_index *order, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_index size = graph->columns;
  fg_levels tree = fg_levels_take(graph, &pool);
  labeller l = {.graph = graph, .base = fg_take(&pool, size, sizeof *l.base)};
  l.unnumbered = fg_take(&pool, size, sizeof *l.unnumbered);
  l.next = fg_take(&pool, size, sizeof *l.next);
  l.numbered = fg_take_zeroed(&pool, size, sizeof *l.numbered);
  FG_TRY(fg_pool_check(&pool, context));
  bool heeled;
  FG_TRY(choose_root(&tree, &heeled, context));
  fg_index roots = 0, *stack = tree.spare;
  for (; tree.level[tree.queue[roots]] == 0; roots++) order[roots] = tree.queue[roots];
  set_priorities(&tree, heeled, &l);
  for (fg_index k = 0, height = 0; k < size; k++) {
    while (k >= roots && l.unnumbered[stack[height - 1]] == 0) height--;
    if (k >= roots) order[k] = best_neighbour(&l, stack[height - 1]);
    l.numbered[stack[height++] = order[k]] = true;
    FG_EACH_ROW(other, graph, order[k]) l.unnumbered[*other]--;
  }
done:
  fg_pool_free(&pool);
  return status;
}

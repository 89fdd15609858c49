#include "graph/spectral/spectral.h"
#include "graph/spectral/subspace.h"

typedef struct workspace {
  fg_subspace subspace;
  fg_index *queue, *level;
  double *vector, *spare;
} workspace;

/* Leaves the distances from `root` in `level`, and returns a farthest vertex. */
static fg_index search_from(const fg_graph *graph, fg_index root, workspace *work) {
  for (fg_index vertex = 0; vertex < graph->columns; vertex++) work->level[vertex] = FG_NONE;
  work->queue[0] = root;
  return work->queue[fg_graph_search(graph, 1, work->queue, work->level) - 1];
}

/* Adds the distances from two far vertices of a layer, carried to layer 0. */
static void add_distances(const fg_hierarchy *hierarchy, int depth, workspace *work) {
  const fg_graph *graph = &hierarchy->layers[depth].graph;
  fg_index root = search_from(graph, search_from(graph, 0, work), work);
  for (int end = 0; end < 2; end++) {
    root = search_from(graph, root, work);
    for (fg_index vertex = 0; vertex < hierarchy->layers[0].graph.columns; vertex++) {
      fg_index ancestor = vertex;
      for (int k = 0; k < depth; k++) ancestor = hierarchy->layers[k].parent[ancestor];
      work->vector[vertex] = work->level[ancestor];
    }
    fg_subspace_add(&work->subspace, work->vector);
  }
}

/* Adds the degrees, their sums over each vertex's neighbours, and the sums of those. */
static void add_degrees(const fg_graph *graph, workspace *work) {
  double *last = work->vector, *next = work->spare;
  for (fg_index vertex = 0; vertex < graph->columns; vertex++) last[vertex] = 1;
  for (int steps = 0; steps < 3; steps++) {
    for (fg_index vertex = 0; vertex < graph->columns; vertex++) {
      next[vertex] = 0;
      for (fg_offset k = graph->start[vertex]; k < graph->start[vertex + 1]; k++)
        next[vertex] += last[graph->index[k]];
    }
    fg_subspace_add(&work->subspace, next);
    double *const filled = next;
    next = last;
    last = filled;
  }
}

fg_status fg_ritz_fiedler(const fg_graph *graph, const double *weight, fg_ritz_basis basis,
                          double *vector, fg_context *context) {
  enum { SMALLEST_LAYER = 32, MOST_LAYERS = 8, DEGREE_VECTORS = 3 };
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_hierarchy hierarchy = {0};
  const fg_offset size = graph->columns;
  if (size == 0) return FG_OK;
  const fg_index smallest = basis == FG_RITZ_LAYERS ? SMALLEST_LAYER : graph->columns;
  FG_TRY(fg_hierarchy_build(graph, weight, smallest, &hierarchy, context));
  const int layers = FG_MIN(hierarchy.count, MOST_LAYERS);
  workspace work = {.subspace.layer = &hierarchy.layers[0], .vector = vector};
  work.subspace.basis = fg_take(&pool, (2 * layers + DEGREE_VECTORS + 1) * size, sizeof(double));
  work.queue = fg_take(&pool, size, sizeof *work.queue);
  work.level = fg_take(&pool, size, sizeof *work.level);
  work.spare = fg_take(&pool, size, sizeof *work.spare);
  FG_TRY(fg_pool_check(&pool, context));
  for (int depth = 0; depth < layers; depth++) add_distances(&hierarchy, depth, &work);
  if (basis == FG_RITZ_DEGREES) add_degrees(graph, &work);
  fg_subspace_solve(&work.subspace);
  fg_subspace_vector(&work.subspace, 0, 0, vector);
done:
  fg_hierarchy_free(&hierarchy);
  fg_pool_free(&pool);
  return status;
}

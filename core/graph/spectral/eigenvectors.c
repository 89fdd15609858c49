#include "base/arrays.h"
#include "graph/spectral/spectral.h"
#include "graph/spectral/subspace.h"

#include <string.h>

typedef struct solver {
  fg_hierarchy hierarchy;
  fg_subspace subspace;
  int wanted, block;            /* the block holds a spare vector, so that none is passed over */
  double *vectors, *directions; /* a block each */
  double *right[FG_MOST_LAYERS], *solution[FG_MOST_LAYERS]; /* of the V-cycle */
} solver;

/* One Gauss-Seidel sweep, forwards or backwards. */
static void smooth(const fg_graph *graph, const double *right, double *x, bool forwards) {
  for (fg_index step = 0; step < graph->columns; step++) {
    const fg_index vertex = forwards ? step : graph->columns - 1 - step;
    double sum = right[vertex], degree = 0;
    for (fg_offset k = graph->start[vertex]; k < graph->start[vertex + 1]; k++) {
      sum += fg_edge_weight(graph, k) * x[graph->index[k]];
      degree += fg_edge_weight(graph, k);
    }
    if (degree > 0) x[vertex] = sum / degree;
  }
}

static void restrict_residual(const fg_layer *layer, const double *right, const double *x,
                              double *coarse) {
  const fg_graph *graph = &layer->graph;
  memset(coarse, 0, (size_t)layer[1].graph.columns * sizeof *coarse);
  for (fg_index vertex = 0; vertex < graph->columns; vertex++) {
    double residual = right[vertex];
    for (fg_offset k = graph->start[vertex]; k < graph->start[vertex + 1]; k++)
      residual -= fg_edge_weight(graph, k) * (x[vertex] - x[graph->index[k]]);
    coarse[layer->parent[vertex]] += residual;
  }
}

/* Roughly solves L solution = right on layer `top`. */
static void v_cycle(solver *s, int top) {
  const double boost = 1.3; /* a stepped correction has too much energy, and so falls short */
  const int last = s->hierarchy.count - 1;
  for (int depth = top; depth <= last; depth++) {
    const fg_layer *layer = &s->hierarchy.layers[depth];
    memset(s->solution[depth], 0, (size_t)layer->graph.columns * sizeof(double));
    smooth(&layer->graph, s->right[depth], s->solution[depth], true);
    if (depth < last)
      restrict_residual(layer, s->right[depth], s->solution[depth], s->right[depth + 1]);
  }
  for (int depth = last; depth >= top; depth--) {
    const fg_layer *layer = &s->hierarchy.layers[depth];
    for (fg_index vertex = 0; depth < last && vertex < layer->graph.columns; vertex++)
      s->solution[depth][vertex] += boost * s->solution[depth + 1][layer->parent[vertex]];
    smooth(&layer->graph, s->right[depth], s->solution[depth], false);
  }
}

/* Leaves the preconditioned residual of `x` in the layer's solution. Returns its product with the
 * residual, which estimates the error of `value`. */
static double correct(solver *s, int depth, const double *x, double value) {
  const fg_layer *layer = &s->hierarchy.layers[depth];
  double *residual = s->right[depth], error = 0;
  fg_laplacian_apply(&layer->graph, x, residual);
  for (fg_index k = 0; k < layer->graph.columns; k++)
    residual[k] -= value * layer->weight[k] * x[k];
  v_cycle(s, depth);
  for (fg_index k = 0; k < layer->graph.columns; k++) error += residual[k] * s->solution[depth][k];
  return error;
}

/* Makes the block orthonormal, and fills it with random vectors where it is short. */
static void start_block(solver *s, int depth) {
  fg_subspace *subspace = &s->subspace;
  subspace->layer = &s->hierarchy.layers[depth];
  subspace->count = 0;
  const fg_offset size = subspace->layer->graph.columns;
  uint64_t seed = (uint64_t)depth;
  for (int j = 0; j < s->block; j++) fg_subspace_add(subspace, s->vectors + j * size);
  for (int j = subspace->count; j < s->block; j++) {
    for (fg_offset k = 0; k < size; k++) s->vectors[k] = fg_random_unit(&seed);
    fg_subspace_add(subspace, s->vectors);
  }
  fg_subspace_solve(subspace);
  for (int j = 0; j < s->block; j++) fg_subspace_vector(subspace, j, 0, s->vectors + j * size);
}

/* One step of LOBPCG. Returns whether the vectors were within the tolerance before it. */
static bool improve_block(solver *s, int depth, double tolerance, bool first_step) {
  fg_subspace *subspace = &s->subspace;
  const fg_offset size = subspace->layer->graph.columns;
  const int live = FG_MIN(s->block, subspace->count);
  bool converged = true;
  memcpy(subspace->basis, s->vectors, (size_t)(live * size) * sizeof(double));
  subspace->count = live;
  for (int j = 0; j < live; j++) {
    const double error = correct(s, depth, s->vectors + j * size, subspace->value[j]);
    converged &= j >= s->wanted || error <= tolerance * subspace->value[j];
    fg_subspace_add(subspace, s->solution[depth]);
  }
  for (int j = 0; j < live && !first_step; j++) fg_subspace_add(subspace, s->directions + j * size);
  fg_subspace_solve(subspace);
  for (int j = 0; j < live; j++) {
    fg_subspace_vector(subspace, j, 0, s->vectors + j * size);
    fg_subspace_vector(subspace, j, live, s->directions + j * size);
  }
  return converged;
}

/* Carries the block from the layer below to this one. */
static void interpolate_block(solver *s, int depth) {
  const fg_layer *layer = &s->hierarchy.layers[depth];
  const fg_offset size = layer->graph.columns, coarse_size = layer[1].graph.columns;
  double *fine = s->directions;
  memset(s->right[depth], 0, (size_t)size * sizeof(double));
  for (int j = 0; j < s->block; j++) {
    for (fg_offset k = 0; k < size; k++)
      fine[j * size + k] = s->vectors[j * coarse_size + layer->parent[k]];
    smooth(&layer->graph, s->right[depth], fine + j * size, true);
  }
  s->directions = s->vectors;
  s->vectors = fine;
}

static fg_status solve_layers(solver *s, double tolerance, fg_context *context) {
  enum { MOST_STEPS = 500, MOST_COARSE_STEPS = 10 };
  const int last = s->hierarchy.count - 1;
  for (int depth = last; depth >= 0; depth--) {
    if (depth < last) interpolate_block(s, depth);
    start_block(s, depth);
    for (int step = 0; step < (depth == 0 ? MOST_STEPS : MOST_COARSE_STEPS); step++) {
      const fg_status status = fg_progress(context, "eigenvectors", 1.0 / (depth + 2));
      if (status != FG_OK) return status;
      if (improve_block(s, depth, depth == 0 ? tolerance : FG_MAX(tolerance, 0.03), step == 0))
        break;
    }
  }
  return FG_OK;
}

fg_status fg_laplacian_vectors(const fg_graph *graph, const double *weight, int count,
                               double tolerance, double *values, double *vectors,
                               fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_offset size = graph->columns;
  solver s = {.wanted = count, .block = count + 1};
  FG_TRY(fg_hierarchy_build(graph, weight, 4, &s.hierarchy, context));
  s.vectors = fg_take_zeroed(&pool, s.block * size, sizeof(double));
  s.directions = fg_take(&pool, s.block * size, sizeof(double));
  s.subspace.basis = fg_take(&pool, (3 * s.block + 1) * size, sizeof(double));
  for (int depth = 0; depth < s.hierarchy.count; depth++) {
    s.right[depth] = fg_take(&pool, s.hierarchy.layers[depth].graph.columns, sizeof(double));
    s.solution[depth] = fg_take(&pool, s.hierarchy.layers[depth].graph.columns, sizeof(double));
  }
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(solve_layers(&s, tolerance, context));
  memcpy(vectors, s.vectors, (size_t)(count * size) * sizeof *vectors);
  for (int j = 0; values && j < count; j++)
    values[j] = j < s.subspace.count ? s.subspace.value[j] : 0;
done:
  fg_hierarchy_free(&s.hierarchy);
  fg_pool_free(&pool);
  return status;
}

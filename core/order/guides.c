#include "order/guides.h"

#include "base/arrays.h"
#include "order/levels.h"
#include "order/sweep.h"

#include <string.h>

fg_status fg_follow_guide(const fg_layer *layer, const double *guide, double gain, fg_index *order,
                          fg_context *context) {
  const fg_graph *graph = &layer->graph;
  if (gain == 0) return fg_order_by_value(guide, graph->columns, order, context);
  double steps = 0, weight = 0;
  for (fg_index vertex = 0; vertex < graph->columns; vertex++) {
    double least = guide[vertex];
    for (fg_offset k = graph->start[vertex]; k < graph->start[vertex + 1]; k++)
      least = FG_MIN(least, guide[graph->index[k]]);
    steps += guide[vertex] - least;
    weight += layer->weight[vertex];
  }
  const fg_sweep sweep = {.graph = graph,
                          .weight = weight > graph->columns ? layer->weight : NULL,
                          .guide = guide,
                          .gain = gain * steps / weight,
                          .start = FG_NONE};
  return fg_sweep_run(&sweep, order, context);
}

/* Each vertex's place in the order, by weight. */
static void find_places(const fg_layer *layer, const fg_index *order, double *place) {
  double end = 0;
  for (fg_index k = 0; k < layer->graph.columns; k++) {
    place[order[k]] = end + layer->weight[order[k]] / 2;
    end += layer->weight[order[k]];
  }
}

fg_status fg_spectral_guide(const fg_layer *layer, const double *axes, int which, double *guide,
                            fg_context *context) {
  const double fading = 0.7; /* each axis counts less than the one before, being shorter */
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_index size = layer->graph.columns;
  fg_index *order = fg_take(&pool, size, sizeof *order);
  FG_TRY(fg_pool_check(&pool, context));
  uint64_t seed = (uint64_t)which / 2;
  double scale = which % 2 ? -1 : 1;
  memset(guide, 0, (size_t)size * sizeof *guide);
  for (fg_offset axis = 0; axis < FG_AXES; axis++) {
    const double share = scale * (which < 2 ? axis == 0 : fg_random_unit(&seed) - 0.5);
    for (fg_index k = 0; k < size; k++) guide[k] += share * axes[axis * size + k];
    scale *= fading;
  }
  /* An eigenvector flattens towards its extremes, where places keep an even slope. */
  FG_TRY(fg_order_by_value(guide, size, order, context));
  find_places(layer, order, guide);
done:
  fg_pool_free(&pool);
  return status;
}

/* Gives each vertex its parent's value, then the mean of its neighbours': twice after a long step.
 */
static void interpolate(const fg_layer *layer, const double *coarse, double *fine) {
  enum { LONG_STEP = 4 }; /* children a parent, at which one sweep leaves plateaus */
  const fg_graph *graph = &layer->graph;
  for (fg_index vertex = 0; vertex < graph->columns; vertex++)
    fine[vertex] = coarse[layer->parent[vertex]];
  for (int sweep = graph->columns > LONG_STEP * layer[1].graph.columns ? 2 : 1; sweep > 0; sweep--)
    for (fg_index vertex = 0; vertex < graph->columns; vertex++) {
      double sum = 0, degree = 0;
      for (fg_offset k = graph->start[vertex]; k < graph->start[vertex + 1]; k++) {
        sum += fg_edge_weight(graph, k) * fine[graph->index[k]];
        degree += fg_edge_weight(graph, k);
      }
      fine[vertex] = sum / degree;
    }
}

fg_status fg_inherited_guide(const fg_hierarchy *hierarchy, int from, int to, const fg_index *order,
                             double *guide, fg_context *context) {
  fg_pool pool = {0};
  double *values[2] = {guide, fg_take(&pool, hierarchy->layers[to].graph.columns, sizeof *guide)};
  if (pool.failed) return fg_no_memory(context);
  find_places(&hierarchy->layers[from], order, values[(from - to) % 2]);
  for (int above = from - to - 1; above >= 0; above--)
    interpolate(&hierarchy->layers[to + above], values[(above + 1) % 2], values[above % 2]);
  fg_pool_free(&pool);
  return FG_OK;
}

/* Adds `factor` times the levels to the guide. Within a level, it rises along the queue. */
static void add_levels(const fg_levels *levels, double factor, double *guide) {
  const double rise = 0.5; /* under one level in all, so that it only breaks ties */
  const fg_index size = levels->graph->columns;
  for (fg_index k = 0; k < size; k++)
    guide[levels->queue[k]] += factor * (levels->level[levels->queue[k]] + rise * k / size);
}

static const double sloans_gain = 2; /* his W2 over W1 */

typedef enum level_source {
  FROM_END,  /* of the pseudo-diameter */
  FROM_FACE, /* the whole last level of the other end, which on a lattice is a flat face */
  FROM_BOTH  /* the difference of the distances from both (Gibbs, Poole and Stockmeyer, 1976) */
} level_source;

/* Each serves for both ends in turn. A band is never swept. */
static const struct {
  level_source for_band, for_profile;
  bool swept;
} level_orders[FG_LEVEL_ORDERS / 2] = {{FROM_END, FROM_END, true},
                                       {FROM_FACE, FROM_FACE, true},
                                       {FROM_BOTH, FROM_END, false},
                                       {FROM_END, FROM_BOTH, true}};

fg_status fg_level_order(const fg_graph *graph, const fg_index ends[2], int which, bool band,
                         fg_index *order, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const level_source source =
      band ? level_orders[which / 2].for_band : level_orders[which / 2].for_profile;
  fg_levels levels = fg_levels_take(graph, &pool);
  double *guide = fg_take_zeroed(&pool, graph->columns, sizeof *guide);
  FG_TRY(fg_pool_check(&pool, context));
  if (source != FROM_END) fg_levels_from(&levels, ends[which % 2]);
  if (source == FROM_BOTH) add_levels(&levels, 0.5, guide);
  const fg_index roots = source == FROM_FACE ? fg_levels_take_face(&levels) : 1;
  if (source != FROM_FACE) levels.queue[0] = ends[1 - which % 2];
  fg_levels_cuthill_mckee(&levels, roots);
  add_levels(&levels, source == FROM_BOTH ? -0.5 : -1, guide); /* so it runs towards the roots */
  const fg_sweep sweep = {.graph = graph, .guide = guide, .gain = sloans_gain, .start = FG_NONE};
  status = level_orders[which / 2].swept && !band
               ? fg_sweep_run(&sweep, order, context)
               : fg_order_by_value(guide, graph->columns, order, context);
done:
  fg_pool_free(&pool);
  return status;
}

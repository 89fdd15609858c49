#include "graph/hierarchy.h"

/* The neighbour with the heaviest edge for its own weight, which keeps coarse vertices alike in
 * size. With `parent`, only neighbours that have none yet. */
static fg_index closest_neighbour(const fg_layer *layer, fg_index vertex, const fg_index *parent) {
  const fg_graph *graph = &layer->graph;
  fg_index closest = FG_NONE;
  double edge = -1, weight = 1;
  for (fg_offset k = graph->start[vertex]; k < graph->start[vertex + 1]; k++) {
    const fg_index other = graph->index[k];
    if (parent && parent[other] != FG_NONE) continue;
    if (fg_edge_weight(graph, k) * weight <= edge * layer->weight[other]) continue;
    closest = other;
    edge = fg_edge_weight(graph, k);
    weight = layer->weight[other];
  }
  return closest;
}

/* Fills `layer->parent` and returns the number of parents. With `absorb`, a vertex that finds no
 * free neighbour joins a pair: matching alone would take one leaf at a time from a star. */
static fg_index match(fg_layer *layer, bool absorb) {
  fg_index *parent = layer->parent, count = 0;
  for (fg_index vertex = 0; vertex < layer->graph.columns; vertex++) parent[vertex] = FG_NONE;
  for (fg_index vertex = 0; vertex < layer->graph.columns; vertex++) {
    if (parent[vertex] != FG_NONE) continue;
    const fg_index mate = closest_neighbour(layer, vertex, parent);
    const fg_index host =
        absorb && mate == FG_NONE ? closest_neighbour(layer, vertex, NULL) : FG_NONE;
    parent[vertex] = host != FG_NONE ? parent[host] : count++;
    if (mate != FG_NONE) parent[mate] = parent[vertex];
  }
  return count;
}

/* As `match`. A vertex whose neighbours are all free takes them, and the rest join a neighbour. */
static fg_index gather(fg_layer *layer) {
  const fg_graph *graph = &layer->graph;
  fg_index *parent = layer->parent, count = 0;
  for (fg_index vertex = 0; vertex < graph->columns; vertex++) parent[vertex] = FG_NONE;
  for (fg_index vertex = 0; vertex < graph->columns; vertex++) {
    fg_offset k = graph->start[vertex];
    if (parent[vertex] != FG_NONE) continue;
    while (k < graph->start[vertex + 1] && parent[graph->index[k]] < 0) k++;
    if (k < graph->start[vertex + 1]) {
      parent[vertex] = FG_NONE - 1 - parent[graph->index[k]]; /* unless a later one takes it */
      continue;
    }
    for (k = graph->start[vertex]; k < graph->start[vertex + 1]; k++)
      parent[graph->index[k]] = count;
    parent[vertex] = count++;
  }
  for (fg_index vertex = 0; vertex < graph->columns; vertex++)
    if (parent[vertex] < 0) parent[vertex] = FG_NONE - 1 - parent[vertex];
  return count;
}

fg_status fg_graph_contract(const fg_graph *graph, const fg_index *parent_of, fg_index count,
                            fg_graph *coarse, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_index *first_child = fg_take_filled(&pool, count, FG_NONE);
  fg_index *sibling = fg_take(&pool, graph->columns, sizeof *sibling);
  double *sum = fg_take_zeroed(&pool, count, sizeof *sum);
  fg_index *seen_from = fg_take_filled(&pool, count, FG_NONE);
  FG_TRY(fg_sparse_create(count, count, fg_sparse_count(graph) + 1, true, coarse, context));
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index vertex = graph->columns - 1; vertex >= 0; vertex--) {
    sibling[vertex] = first_child[parent_of[vertex]];
    first_child[parent_of[vertex]] = vertex;
  }
  fg_offset entries = 0;
  for (fg_index parent = 0; parent < count; parent++) {
    seen_from[parent] = parent;
    for (fg_index child = first_child[parent]; child != FG_NONE; child = sibling[child])
      for (fg_offset k = graph->start[child]; k < graph->start[child + 1]; k++) {
        const fg_index other = parent_of[graph->index[k]];
        coarse->index[entries] = other; /* kept only if new, without a branch to mispredict */
        entries += seen_from[other] != parent;
        seen_from[other] = parent;
        sum[other] += fg_edge_weight(graph, k);
      }
    for (fg_offset k = coarse->start[parent]; k < entries; k++) {
      coarse->value[k] = sum[coarse->index[k]];
      sum[coarse->index[k]] = 0;
    }
    sum[parent] = 0;
    coarse->start[parent + 1] = entries;
  }
done:
  fg_pool_free(&pool);
  return status;
}

static fg_status add_layer(fg_hierarchy *hierarchy, bool hasty, fg_context *context) {
  fg_layer *fine = &hierarchy->layers[hierarchy->count - 1], *coarse = fine + 1;
  const fg_index size = fine->graph.columns;
  fine->parent = fg_take(&hierarchy->pool, size, sizeof *fine->parent);
  if (!fine->parent) return fg_no_memory(context);
  fg_index count = hasty ? gather(fine) : match(fine, false);
  if (count > 0.75 * size) count = match(fine, true);
  double *weight = fg_take_zeroed(&hierarchy->pool, count, sizeof *weight);
  if (!weight) return fg_no_memory(context);
  for (fg_index vertex = 0; vertex < size; vertex++)
    weight[fine->parent[vertex]] += fine->weight[vertex];
  coarse->weight = weight;
  hierarchy->count++;
  return fg_graph_contract(&fine->graph, fine->parent, count, &coarse->graph, context);
}

static fg_status build(const fg_graph *graph, const double *weight, fg_index smallest, bool hasty,
                       fg_hierarchy *hierarchy, fg_context *context) {
  *hierarchy = (fg_hierarchy){.count = 1, .layers = {{.graph = *graph, .weight = weight}}};
  if (!weight) {
    double *ones = fg_take(&hierarchy->pool, graph->columns, sizeof *ones);
    if (!ones) return fg_no_memory(context);
    for (fg_index vertex = 0; vertex < graph->columns; vertex++) ones[vertex] = 1;
    hierarchy->layers[0].weight = ones;
  }
  fg_status status = FG_OK;
  while (status == FG_OK && hierarchy->count < FG_MOST_LAYERS) {
    const fg_graph *last = &hierarchy->layers[hierarchy->count - 1].graph;
    if (last->columns <= smallest || fg_sparse_count(last) == 0) break;
    status = add_layer(hierarchy, hasty && hierarchy->count == 1, context);
  }
  return status;
}

fg_status fg_hierarchy_build(const fg_graph *graph, const double *weight, fg_index smallest,
                             fg_hierarchy *hierarchy, fg_context *context) {
  return build(graph, weight, smallest, false, hierarchy, context);
}

fg_status fg_hierarchy_build_hasty(const fg_graph *graph, fg_index smallest,
                                   fg_hierarchy *hierarchy, fg_context *context) {
  return build(graph, NULL, smallest, true, hierarchy, context);
}

void fg_hierarchy_free(fg_hierarchy *hierarchy) {
  for (int k = 1; k < hierarchy->count; k++) fg_sparse_free(&hierarchy->layers[k].graph);
  fg_pool_free(&hierarchy->pool);
  hierarchy->count = 0;
}

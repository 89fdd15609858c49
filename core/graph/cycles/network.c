#include "graph/cycles/network.h"

#include "base/arrays.h"

fg_status fg_network_create(fg_index vertices, fg_index capacity, fg_network *network,
                            fg_context *context) {
  *network = (fg_network){.vertices = vertices};
  network->ends = fg_take(&network->pool, capacity, sizeof *network->ends);
  network->weight = fg_take(&network->pool, capacity, sizeof *network->weight);
  return fg_pool_check(&network->pool, context);
}

void fg_network_add(fg_network *network, fg_index from, fg_index to, double weight) {
  network->ends[network->edges][0] = from;
  network->ends[network->edges][1] = to;
  network->weight[network->edges++] = weight;
}

fg_status fg_network_finish(fg_network *network, fg_context *context) {
  fg_sparse ends = {.rows = network->vertices, .columns = network->edges};
  ends.index = (fg_index *)network->ends;
  ends.start = fg_take(&ends.pool, (fg_offset)ends.columns + 1, sizeof *ends.start);
  if (!ends.start) return fg_no_memory(context);
  for (fg_offset edge = 0; edge <= ends.columns; edge++) ends.start[edge] = 2 * edge;
  const fg_status status = fg_sparse_transpose(&ends, &network->incident, context);
  fg_sparse_free(&ends);
  return status;
}

void fg_network_free(fg_network *network) {
  fg_sparse_free(&network->incident);
  fg_pool_free(&network->pool);
  *network = (fg_network){0};
}

fg_status fg_order_by_degree(const fg_network *network, fg_index *order, fg_context *context) {
  fg_pool pool = {0};
  uint64_t *keys = fg_take(&pool, network->vertices, sizeof *keys);
  if (!keys) return fg_no_memory(context);
  for (fg_index vertex = 0; vertex < network->vertices; vertex++)
    keys[vertex] = (uint64_t)(INT32_MAX - fg_network_degree(network, vertex));
  const fg_status status = fg_order_by_key(keys, network->vertices, order, context);
  fg_pool_free(&pool);
  return status;
}

fg_status fg_sort_by(const double *value, fg_index count, fg_index *items, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  double *keys = fg_take(&pool, count, sizeof *keys);
  const fg_index *given = fg_take_copy(&pool, items, count, sizeof *items);
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index k = 0; k < count; k++) keys[k] = value[given[k]];
  FG_TRY(fg_order_by_value(keys, count, items, context));
  for (fg_index k = 0; k < count; k++) items[k] = given[items[k]];
done:
  fg_pool_free(&pool);
  return status;
}

typedef struct contraction {
  const fg_network *network;
  fg_index *degree; /* without the hanging trees; above 2 at a vertex that stays */
  bool *taken;      /* for each edge: dropped, or in a run */
} contraction;

static fg_index take_edge_at(contraction *work, fg_index vertex) {
  FG_EACH_ROW(edge, &work->network->incident, vertex) {
    if (work->taken[*edge]) continue;
    work->taken[*edge] = true;
    return *edge;
  }
  return FG_NONE;
}

static void drop_hanging_trees(contraction *work) {
  for (fg_index leaf = 0; leaf < work->network->vertices; leaf++)
    for (fg_index vertex = leaf; work->degree[vertex] == 1; work->degree[vertex]--) {
      work->degree[vertex] = 0;
      vertex = fg_other_end(work->network, take_edge_at(work, vertex), vertex);
    }
}

static void follow_run(contraction *work, fg_index from, fg_index edge, fg_network *contracted,
                       fg_sparse *runs) {
  fg_offset end = runs->start[contracted->edges];
  fg_index vertex = from;
  double weight = 0;
  work->taken[edge] = true;
  while (edge != FG_NONE) {
    runs->index[end++] = edge;
    weight += work->network->weight[edge];
    vertex = fg_other_end(work->network, edge, vertex);
    edge = work->degree[vertex] == 2 ? take_edge_at(work, vertex) : FG_NONE;
  }
  fg_network_add(contracted, from, vertex, weight);
  runs->start[contracted->edges] = end;
}

fg_status fg_network_contract(const fg_network *network, const bool *stays, fg_network *contracted,
                              fg_sparse *runs, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  contraction work = {.network = network,
                      .degree = fg_take(&pool, network->vertices, sizeof(fg_index)),
                      .taken = fg_take_zeroed(&pool, network->edges, sizeof(bool))};
  *runs = (fg_sparse){0};
  FG_TRY(fg_network_create(network->vertices, network->edges, contracted, context));
  FG_TRY(fg_sparse_create(network->edges, network->edges, network->edges, true, runs, context));
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index vertex = 0; vertex < network->vertices; vertex++)
    work.degree[vertex] = fg_network_degree(network, vertex) + (stays && stays[vertex] ? 3 : 0);
  drop_hanging_trees(&work);
  for (int rings = 0; rings <= 1; rings++) /* a ring has no junction to start from */
    for (fg_index edge = 0; edge < network->edges; edge++)
      for (int end = 0; end < 2 && !work.taken[edge]; end++)
        if (rings || work.degree[network->ends[edge][end]] > 2)
          follow_run(&work, network->ends[edge][end], edge, contracted, runs);
  runs->columns = contracted->edges;
  for (fg_index k = 0; k < network->edges; k++) runs->value[k] = 1;
  status = fg_network_finish(contracted, context);
done:
  fg_pool_free(&pool);
  return status;
}

/* Notes the two edges at each vertex. False if some vertex has another number of them. */
static bool fill_slots(const fg_network *network, fg_index count, const fg_index *edges,
                       fg_index *slots) {
  fg_index vertices = 0;
  for (fg_index k = 0; k < 2 * count; k++) {
    fg_index *slot = slots + 2 * network->ends[edges[k / 2]][k % 2];
    if (slot[1] != FG_NONE) return false;
    vertices += slot[0] == FG_NONE;
    slot[slot[0] != FG_NONE] = edges[k / 2];
  }
  return vertices == count;
}

/* Walks from the first end of `first` until it is back, and returns the number of steps. Writes
 * them to whichever of `edges` and `signs` is not NULL. */
static fg_index walk(const fg_network *network, fg_index first, const fg_index *slots,
                     fg_index *edges, double *signs) {
  fg_index steps = 0, edge = first, vertex = network->ends[first][0];
  do {
    if (edges) edges[steps] = edge;
    if (signs) signs[steps] = network->ends[edge][0] == vertex ? 1 : -1;
    steps++;
    vertex = fg_other_end(network, edge, vertex);
    edge = slots[2 * vertex + (slots[2 * vertex] == edge)];
  } while (edge != first);
  return steps;
}

bool fg_walk_cycle(const fg_network *network, fg_index count, fg_index *edges, double *signs,
                   fg_index *slots) {
  fg_index first = INT32_MAX;
  for (fg_index k = 0; k < count; k++) first = FG_MIN(first, edges[k]);
  const bool simple = count > 0 && fill_slots(network, count, edges, slots) &&
                      walk(network, first, slots, NULL, NULL) == count;
  if (simple) walk(network, first, slots, edges, signs);
  for (fg_index k = 0; k < 2 * count; k++) {
    fg_index *slot = slots + 2 * network->ends[edges[k / 2]][k % 2];
    slot[0] = slot[1] = FG_NONE;
  }
  return simple;
}

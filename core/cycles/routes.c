#include "cycles/routes.h"

static bool precedes(fg_queued a, fg_queued b) {
  return a.key < b.key || (a.key == b.key && a.item < b.item);
}

void fg_queue_push(fg_queue *queue, double key, fg_index item) {
  const fg_queued added = {key, item};
  fg_offset place = queue->count++;
  for (; place > 0 && precedes(added, queue->entry[(place - 1) / 2]); place = (place - 1) / 2)
    queue->entry[place] = queue->entry[(place - 1) / 2];
  queue->entry[place] = added;
}

fg_queued fg_queue_pop(fg_queue *queue) {
  fg_queued *entry = queue->entry;
  const fg_queued first = entry[0], last = entry[--queue->count];
  fg_offset place = 0;
  for (fg_offset child = 1; child < queue->count; child = 2 * place + 1) {
    child += child + 1 < queue->count && precedes(entry[child + 1], entry[child]);
    if (!precedes(entry[child], last)) break;
    entry[place] = entry[child];
    place = child;
  }
  entry[place] = last;
  return first;
}

fg_routes fg_routes_create(const fg_network *network, fg_pool *pool) {
  fg_routes routes = {.network = network,
                      .distance = fg_take(pool, network->vertices, sizeof(double)),
                      .via = fg_take(pool, network->vertices, sizeof(fg_index)),
                      .rank = fg_take_filled(pool, network->vertices, FG_NONE),
                      .order = fg_take(pool, network->vertices, sizeof(fg_index)),
                      .queue.entry =
                          fg_take(pool, (fg_offset)network->edges + 1, sizeof(fg_queued))};
  for (fg_index vertex = 0; routes.distance && vertex < network->vertices; vertex++)
    routes.distance[vertex] = INFINITY;
  return routes;
}

static void reach(fg_routes *routes, fg_index vertex, double distance, fg_index via) {
  routes->distance[vertex] = distance;
  routes->via[vertex] = via;
  fg_queue_push(&routes->queue, distance, vertex);
}

void fg_routes_start(fg_routes *routes, fg_index root) {
  while (routes->queue.count > 0)
    routes->distance[routes->queue.entry[--routes->queue.count].item] = INFINITY;
  while (routes->settled > 0) {
    const fg_index vertex = routes->order[--routes->settled];
    routes->distance[vertex] = INFINITY;
    routes->rank[vertex] = FG_NONE;
  }
  reach(routes, root, 0, FG_NONE);
}

fg_index fg_routes_peek(fg_routes *routes) {
  fg_queue *queue = &routes->queue;
  while (queue->count > 0 && routes->rank[queue->entry[0].item] != FG_NONE) fg_queue_pop(queue);
  return queue->count > 0 ? queue->entry[0].item : FG_NONE;
}

fg_index fg_routes_advance(fg_routes *routes, const double *cost, double radius) {
  if (fg_routes_peek(routes) == FG_NONE) return FG_NONE;
  const fg_index vertex = fg_queue_pop(&routes->queue).item;
  routes->rank[vertex] = routes->settled;
  routes->order[routes->settled++] = vertex;
  FG_EACH_ROW(edge, &routes->network->incident, vertex) {
    const double distance = routes->distance[vertex] + cost[*edge];
    if (distance > radius) continue;
    const fg_index other = fg_other_end(routes->network, *edge, vertex);
    if (distance < routes->distance[other]) reach(routes, other, distance, *edge);
  }
  return vertex;
}

fg_index fg_routes_trace(const fg_routes *routes, fg_index vertex, fg_index *edges) {
  fg_index count = 0;
  for (; routes->via[vertex] != FG_NONE; count++) {
    edges[count] = routes->via[vertex];
    vertex = fg_other_end(routes->network, edges[count], vertex);
  }
  return count;
}

fg_status fg_routes_span(fg_routes *routes, const double *cost, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_index vertices = routes->network->vertices;
  fg_index *roots = fg_take(&pool, vertices, sizeof *roots);
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(fg_order_by_degree(routes->network, roots, context));
  fg_routes_start(routes, FG_GROUND);
  for (fg_index k = 0; routes->settled < vertices;) {
    if (fg_routes_advance(routes, cost, INFINITY) != FG_NONE) continue;
    while (routes->rank[roots[k]] != FG_NONE) k++;
    reach(routes, roots[k], 0, FG_NONE);
  }
done:
  fg_pool_free(&pool);
  return status;
}

fg_index fg_routes_chords(const fg_routes *routes, fg_index *chords) {
  fg_index count = 0;
  for (fg_index k = 0; k < routes->settled; k++) {
    const fg_index vertex = routes->order[k];
    FG_EACH_ROW(edge, &routes->network->incident, vertex) {
      const bool loop_again = count > 0 && chords[count - 1] == *edge;
      if (routes->rank[fg_other_end(routes->network, *edge, vertex)] <= k &&
          *edge != routes->via[vertex] && !loop_again)
        chords[count++] = *edge;
    }
  }
  return count;
}

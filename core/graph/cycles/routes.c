#include "graph/cycles/routes.h"

fg_routes fg_routes_create(const fg_network *network, fg_pool *pool) {
  fg_routes routes = {.network = network,
                      .distance = fg_take(pool, network->vertices, sizeof(double)),
                      .via = fg_take(pool, network->vertices, sizeof(fg_index)),
                      .rank = fg_take_filled(pool, network->vertices, FG_NONE),
                      .order = fg_take(pool, network->vertices, sizeof(fg_index)),
                      .reached = fg_heap_take(pool, network->vertices)};
  for (fg_index vertex = 0; routes.distance && vertex < network->vertices; vertex++)
    routes.distance[vertex] = INFINITY;
  return routes;
}

static void reach(fg_routes *routes, fg_index vertex, double distance, fg_index via) {
  routes->distance[vertex] = distance;
  routes->via[vertex] = via;
  fg_heap_put(&routes->reached, vertex, distance);
}

void fg_routes_start(fg_routes *routes, fg_index root) {
  for (fg_index k = 0; k < routes->reached.count; k++)
    routes->distance[routes->reached.entry[k].index] = INFINITY;
  fg_heap_clear(&routes->reached);
  while (routes->settled > 0) {
    const fg_index vertex = routes->order[--routes->settled];
    routes->distance[vertex] = INFINITY;
    routes->rank[vertex] = FG_NONE;
  }
  reach(routes, root, 0, FG_NONE);
}

fg_index fg_routes_advance(fg_routes *routes, const double *cost, double radius) {
  if (routes->reached.count == 0) return FG_NONE;
  const fg_index vertex = fg_heap_pop(&routes->reached);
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

void fg_routes_span_from(fg_routes *routes, const double *cost, const fg_index *roots) {
  fg_routes_start(routes, FG_GROUND);
  routes->distance[fg_heap_pop(&routes->reached)] = INFINITY;
  while (routes->settled < routes->network->vertices) {
    if (fg_routes_advance(routes, cost, INFINITY) != FG_NONE) continue;
    while (routes->rank[*roots] != FG_NONE) roots++;
    reach(routes, *roots, 0, FG_NONE);
  }
}

fg_index fg_routes_along(const fg_routes *routes, double part, fg_index *vertices) {
  fg_index count = 0;
  for (fg_index k = 0; k < routes->settled; k++) {
    if (k + 1 < routes->settled && routes->via[routes->order[k + 1]] != FG_NONE) continue;
    fg_index vertex = routes->order[k];
    for (const double goal = part * routes->distance[vertex]; routes->distance[vertex] > goal;)
      vertex = fg_other_end(routes->network, routes->via[vertex], vertex);
    vertices[count++] = vertex;
  }
  return count;
}

fg_status fg_routes_span(fg_routes *routes, const double *cost, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_index *roots = fg_take(&pool, routes->network->vertices + 1, sizeof *roots);
  FG_TRY(fg_pool_check(&pool, context));
  roots[0] = FG_GROUND;
  FG_TRY(fg_order_by_degree(routes->network, roots + 1, context));
  fg_routes_span_from(routes, cost, roots);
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

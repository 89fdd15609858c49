#include "graph/cycles/subgraph.h"

#include "base/arrays.h"

#include <string.h>

fg_subgraph fg_subgraph_create(const fg_network *network, fg_pool *pool) {
  const fg_index vertices = network->vertices;
  fg_subgraph used = {.network = network,
                      .cost = fg_take_copy(pool, network->weight, network->edges, sizeof(double)),
                      .used_cost = fg_take(pool, network->edges, sizeof(double)),
                      .cycle = fg_take(pool, 2 * (fg_offset)vertices, sizeof(fg_index)),
                      .component = fg_take_identity(pool, vertices),
                      .mark = fg_take_filled(pool, vertices, FG_NONE),
                      .scratch = fg_take(pool, 2 * (fg_offset)vertices, sizeof(fg_index))};
  for (int side = 0; side < 2; side++) used.from[side] = fg_routes_create(network, pool);
  for (fg_index edge = 0; used.used_cost && edge < network->edges; edge++)
    used.used_cost[edge] = INFINITY;
  return used;
}

void fg_subgraph_add(fg_subgraph *used, fg_index edge) {
  used->used_cost[edge] = used->cost[edge];
  fg_set_join(used->component, used->network->ends[edge][0], used->network->ends[edge][1]);
}

/* Of the component at one end of an edge. */
static fg_index *mark_at(fg_subgraph *used, fg_index edge, int end) {
  return &used->mark[fg_set_find(used->component, used->network->ends[edge][end])];
}

bool fg_subgraph_joins(fg_subgraph *used, fg_index edge) {
  return mark_at(used, edge, 0) == mark_at(used, edge, 1);
}

static void clear_marks(fg_subgraph *used, fg_index count, const fg_index *edges) {
  for (fg_index k = 0; k < 2 * count; k++) *mark_at(used, edges[k / 2], k % 2) = FG_NONE;
}

/* The cycle closes just one loop if it meets as many components as it has unused edges. */
bool fg_subgraph_admits(fg_subgraph *used, fg_index count, const fg_index *cycle) {
  fg_index balance = 0;
  for (fg_index k = 0; k < count; k++) {
    balance += !fg_subgraph_has(used, cycle[k]);
    for (int end = 0; end < 2; end++) {
      fg_index *mark = mark_at(used, cycle[k], end);
      balance -= *mark == FG_NONE;
      *mark = k;
    }
  }
  clear_marks(used, count, cycle);
  return balance == 0;
}

/* The vertex where the cheapest route between the two roots is found, or FG_NONE if it would cost
 * more than `limit`. The side that has done less goes on, so that a hub such as the ground is met
 * and not crossed. */
static fg_index meet(fg_routes from[2], const double *cost, double limit) {
  const fg_network *network = from[0].network;
  double best = INFINITY, effort[2] = {0, 0};
  fg_index meeting = FG_NONE;
  for (;;) {
    const fg_index next[2] = {fg_routes_peek(&from[0]), fg_routes_peek(&from[1])};
    if (next[0] == FG_NONE || next[1] == FG_NONE) return meeting;
    const double reach = from[0].distance[next[0]] + from[1].distance[next[1]];
    if (reach >= best || reach > limit) return meeting;
    if (next[0] == next[1]) return next[0];
    const int side = effort[1] + fg_network_degree(network, next[1]) <
                     effort[0] + fg_network_degree(network, next[0]);
    effort[side] += fg_network_degree(network, next[side]);
    fg_routes_advance(&from[side], cost, limit);
    FG_EACH_ROW(edge, &network->incident, next[side]) {
      const fg_index other = fg_other_end(network, *edge, next[side]);
      const double through = from[0].distance[other] + from[1].distance[other];
      if (through >= best || through > limit) continue;
      best = through;
      meeting = other;
    }
  }
}

/* Adds the cheapest route between two vertices to the cycle, and returns its cost or INFINITY. */
static double add_route(fg_subgraph *used, const fg_index ends[2], const double *cost,
                        double limit) {
  for (int side = 0; side < 2; side++) fg_routes_start(&used->from[side], ends[side]);
  const fg_index meeting = meet(used->from, cost, limit);
  if (meeting == FG_NONE) return INFINITY;
  fg_index *back = used->cycle + used->length;
  const fg_index count = fg_routes_trace(&used->from[0], meeting, back);
  for (fg_index k = 0; k < count / 2; k++) {
    const fg_index edge = back[k];
    back[k] = back[count - 1 - k];
    back[count - 1 - k] = edge;
  }
  used->length += count + fg_routes_trace(&used->from[1], meeting, back + count);
  return used->from[0].distance[meeting] + used->from[1].distance[meeting];
}

double fg_close_cycle(fg_subgraph *used, fg_index generator, double *cost, double limit) {
  const double own = used->cost[generator], saved = cost[generator];
  used->cycle[0] = generator;
  used->length = 1;
  cost[generator] = INFINITY;
  const double rest = add_route(used, used->network->ends[generator], cost, limit - own);
  cost[generator] = saved;
  return own + rest;
}

double fg_reroute_cycle(fg_subgraph *used, double limit) {
  const fg_network *network = used->network;
  const fg_index count = used->length, generator = used->cycle[0];
  fg_index *path = used->scratch, *vertex = used->scratch + count; /* path[k] leaves vertex[k] */
  memcpy(path, used->cycle + 1, (size_t)(count - 1) * sizeof *path);
  path[count - 1] = generator;
  for (fg_index k = 0; k < count; k++) {
    vertex[k] = k ? fg_other_end(network, path[k - 1], vertex[k - 1]) : network->ends[generator][0];
    used->mark[fg_set_find(used->component, vertex[k])] = k;
  }
  double total = 0;
  used->length = 1;
  for (fg_index k = 0; k < count && isfinite(total); k++) {
    const fg_index last = used->mark[fg_set_find(used->component, vertex[k])];
    total += used->cost[path[last]];
    total += add_route(used, (fg_index[]){vertex[k], vertex[last]}, used->used_cost, limit - total);
    if (last < count - 1) used->cycle[used->length++] = path[last];
    k = last;
  }
  clear_marks(used, count, path);
  return total;
}

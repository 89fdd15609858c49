#include "statics/skeletal/footing.h"

#include "base/arrays.h"
#include "base/heap.h"
#include "statics/skeletal/stresses.h"

/* Rollers in a smaller cluster are late. In a larger one, patches soon find each other's; and a
 * slender truss would fall apart without their joints. */
enum { FEWEST_ROLLERS = 12 };

typedef struct clusters {
  fg_index *parent, *size;
} clusters;

/* Of the joints with at least `held` freedoms held. Any other is alone. */
static clusters find_clusters(const fg_truss *truss, int held, fg_pool *pool) {
  const fg_network *bars = &truss->bars;
  const clusters found = {fg_take_identity(pool, bars->vertices),
                          fg_take_filled(pool, bars->vertices, 0)};
  if (pool->failed) return found;
  for (fg_index vertex = 1; vertex < bars->vertices; vertex++) {
    fg_index last = fg_joint_holds(truss, vertex) >= held ? vertex : FG_NONE;
    FG_EACH_ROW(bar, &bars->incident, vertex) {
      const fg_index other = fg_other_end(bars, *bar, vertex);
      if (truss->rank[*bar] == FG_PUT_OFF || fg_joint_holds(truss, other) < held) continue;
      if (last != FG_NONE) fg_set_join(found.parent, last, other);
      last = other;
    }
  }
  for (fg_index vertex = 1; vertex < bars->vertices; vertex++)
    found.size[found.parent[vertex] = fg_set_find(found.parent, vertex)]++;
  return found;
}

static fg_status find_ground(const fg_truss *truss, bool *is_ground, fg_pool *pool,
                             fg_context *context) {
  const fg_network *bars = &truss->bars;
  const clusters pins = find_clusters(truss, truss->structure->dimension, pool);
  fg_index *piece = fg_take_identity(pool, bars->vertices);
  fg_index *largest = fg_take_filled(pool, bars->vertices, 0); /* cluster of each piece */
  if (pool->failed) return fg_no_memory(context);
  for (fg_index bar = 0; bar < bars->edges; bar++)
    fg_set_join(piece, bars->ends[bar][0], bars->ends[bar][1]);
  for (fg_index vertex = 1; vertex < bars->vertices; vertex++) {
    fg_index *best = &largest[fg_set_find(piece, vertex)];
    if (pins.size[vertex] > pins.size[*best]) *best = vertex;
  }
  for (fg_index vertex = 1; vertex < bars->vertices; vertex++) {
    const fg_index own = pins.parent[vertex];
    is_ground[vertex] =
        pins.size[own] > 1 && (!truss->short_first || own == largest[fg_set_find(piece, vertex)]);
  }
  return FG_OK;
}

static fg_status find_late(const fg_truss *truss, fg_footing *footing, fg_pool *pool,
                           fg_context *context) {
  const fg_index vertices = truss->bars.vertices;
  const fg_index fewest = fg_is_slender(truss->structure) ? 0 : FEWEST_ROLLERS;
  const clusters supports = find_clusters(truss, 1, pool);
  if (pool->failed) return fg_no_memory(context);
  for (fg_index vertex = 1; vertex < vertices; vertex++)
    footing->is_late[vertex] =
        fg_is_pin(truss, vertex)
            ? !footing->is_ground[vertex]
            : fg_joint_holds(truss, vertex) > 0 && supports.size[supports.parent[vertex]] < fewest;
  return FG_OK;
}

/* Lowers the distances along the bars to those from the `front`, as Dijkstra's method does. */
static void spread_from(const fg_truss *truss, fg_heap *front, double *distance, fg_heap *waiting) {
  while (front->count > 0) {
    const fg_index vertex = fg_heap_pop(front);
    if (waiting->place[vertex] != FG_NONE) fg_heap_put(waiting, vertex, -distance[vertex]);
    FG_EACH_ROW(bar, &truss->bars.incident, vertex) {
      const fg_index other = fg_other_end(&truss->bars, *bar, vertex);
      const double through = distance[vertex] + fg_bar_length(truss, *bar);
      if (through < distance[other]) fg_heap_put(front, other, distance[other] = through);
    }
  }
}

static fg_status order_late(const fg_truss *truss, fg_footing *footing, fg_pool *pool,
                            fg_context *context) {
  const fg_index vertices = truss->bars.vertices;
  fg_heap front = fg_heap_take(pool, vertices), waiting = fg_heap_take(pool, vertices);
  double *distance = fg_take(pool, vertices, sizeof *distance);
  if (pool->failed) return fg_no_memory(context);
  for (fg_index vertex = 1; vertex < vertices; vertex++) {
    distance[vertex] = footing->is_ground[vertex] ? 0 : INFINITY;
    if (footing->is_ground[vertex]) fg_heap_put(&front, vertex, 0);
    if (footing->is_late[vertex]) fg_heap_put(&waiting, vertex, -INFINITY);
  }
  while (waiting.count > 0) {
    spread_from(truss, &front, distance, &waiting);
    const fg_index next = footing->late[footing->late_count++] = fg_heap_pop(&waiting);
    fg_heap_put(&front, next, distance[next] = 0);
  }
  return FG_OK;
}

fg_status fg_find_footing(const fg_truss *truss, fg_footing *footing, fg_pool *pool,
                          fg_context *context) {
  fg_status status = FG_OK;
  fg_pool own = {0};
  const fg_index vertices = truss->bars.vertices;
  *footing = (fg_footing){fg_take_zeroed(pool, vertices, sizeof(bool)),
                          fg_take_zeroed(pool, vertices, sizeof(bool)),
                          .late = fg_take(pool, vertices, sizeof(fg_index))};
  FG_TRY(fg_pool_check(pool, context));
  FG_TRY(find_ground(truss, footing->is_ground, &own, context));
  if (!truss->short_first) goto done;
  FG_TRY(find_late(truss, footing, &own, context));
  status = order_late(truss, footing, &own, context);
done:
  fg_pool_free(&own);
  return status;
}

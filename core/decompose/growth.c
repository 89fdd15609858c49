/* Parts that grow from seeds, an element at a time. */
#include "base/arrays.h"
#include "base/heap.h"
#include "decompose/methods.h"
#include "order/levels.h"

/* ---- One part after another (7.4.2). O(parts * edges). ---- */

/* Near the root, with few neighbours left and many taken. */
static void offer_neighbours(const fg_levels *levels, const fg_index *part, fg_index *taken_around,
                             fg_index vertex, fg_heap *frontier) {
  const fg_graph *graph = levels->graph;
  for (fg_offset k = graph->start[vertex]; k < graph->start[vertex + 1]; k++) {
    const fg_index other = graph->index[k];
    if (part[other] != FG_NONE) continue;
    const fg_index key =
        levels->level[other] + fg_graph_degree(graph, other) - 2 * ++taken_around[other];
    fg_heap_put(frontier, other, key);
  }
}

fg_status fg_split_by_growth(const fg_task *task, fg_index *part, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_index count = task->graph.columns;
  fg_heap frontier = fg_heap_take(&pool, count);
  fg_levels levels = fg_levels_take(&task->graph, &pool);
  fg_index *taken_around = fg_take_filled(&pool, count, 0), left = count;
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index vertex = 0; vertex < count; vertex++) part[vertex] = FG_NONE;
  fg_levels_from(&levels, 0);
  double weight = 0;
  for (fg_index growing = 0; growing < task->parts && left > 0; growing++) {
    FG_TRY(fg_progress(context, "growing parts", (double)growing / task->parts));
    fg_index farthest = count - 1, nearest = 0;
    while (part[levels.queue[farthest]] != FG_NONE) farthest--;
    fg_levels_from(&levels, levels.queue[farthest]);
    const double due = fg_task_due(task, growing + 1);
    for (fg_heap_clear(&frontier); left > 0 && (weight < due || growing == task->parts - 1);) {
      const fg_index vertex = frontier.count > 0 ? fg_heap_pop(&frontier) : levels.queue[nearest++];
      if (part[vertex] != FG_NONE) continue;
      part[vertex] = growing;
      weight += task->weight[vertex];
      left--;
      offer_neighbours(&levels, part, taken_around, vertex, &frontier);
    }
  }
done:
  fg_pool_free(&pool);
  return status;
}

/* ---- Farhat's greedy method (7.3.7). O(edges log edges). ---- */

typedef struct greedy {
  fg_joints joints;
  fg_sparse stars;   /* a column for each corner: its elements */
  fg_index *left;    /* the current weight of each corner: its elements that no part has */
  fg_index *arrival; /* when each was first in a part */
  fg_index arrivals;
} greedy;

/* The corners of the growing part wait by their current weight, and then by their arrival. */
static void touch_corners(greedy *g, fg_index vertex, fg_heap *frontier) {
  FG_EACH_ROW(node, &g->joints.corners, vertex) {
    if (g->arrival[*node] == FG_NONE) g->arrival[*node] = g->arrivals++;
    fg_heap_put(frontier, *node, --g->left[*node] + (double)g->arrival[*node] / g->stars.columns);
  }
}

/* The first corner in a heap that still has elements to give, or FG_NONE. */
static fg_index lightest_corner(const greedy *g, fg_heap *heap) {
  while (heap->count > 0 && g->left[heap->entry[0].index] == 0) fg_heap_pop(heap);
  return heap->count > 0 ? heap->entry[0].index : FG_NONE;
}

fg_status fg_split_greedily(const fg_task *task, fg_index *part, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  greedy g = {0};
  FG_TRY(fg_task_joints(task, &g.joints, context));
  FG_TRY(fg_sparse_transpose(&g.joints.corners, &g.stars, context));
  fg_heap frontier = fg_heap_take(&pool, g.stars.columns),
          all = fg_heap_take(&pool, g.stars.columns);
  g.left = fg_take(&pool, g.stars.columns, sizeof *g.left);
  g.arrival = fg_take_filled(&pool, g.stars.columns, FG_NONE);
  fg_offset *next = fg_take_copy(&pool, g.stars.start, g.stars.columns, sizeof *next);
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index node = 0; node < g.stars.columns; node++)
    fg_heap_put(&all, node, g.left[node] = fg_sparse_length(&g.stars, node));
  for (fg_index vertex = 0; vertex < task->graph.columns; vertex++) part[vertex] = FG_NONE;
  double weight = 0, due = fg_task_due(task, 1);
  for (fg_index taken = 0, growing = 0; taken < task->graph.columns; taken++) {
    fg_index node = lightest_corner(&g, &frontier);
    if (node == FG_NONE) node = lightest_corner(&g, &all);
    if (weight >= due &&
        growing < task->parts - 1) { /* the next part starts on this one's border */
      FG_TRY(fg_progress(context, "growing parts", (double)++growing / task->parts));
      due = fg_task_due(task, growing + 1);
      fg_heap_clear(&frontier);
    }
    while (part[g.stars.index[next[node]]] != FG_NONE) next[node]++;
    const fg_index vertex = g.stars.index[next[node]];
    part[vertex] = growing;
    weight += task->weight[vertex];
    touch_corners(&g, vertex, &frontier);
  }
done:
  fg_joints_free(&g.joints);
  fg_sparse_free(&g.stars);
  fg_pool_free(&pool);
  return status;
}

/* ---- All parts at once, by genre structures (7.4.7 and 7.4.8). O(parts * edges). ---- */

/* Of the pseudo-distances from an element to the seeds, the book keeps all. The two least are
 * enough to tell which seed is nearest, and by how much. */
typedef struct nearness {
  fg_index seed, least, second;
  fg_index seclusion; /* the least, over the seeds, of the elements nearer to it than this one */
} nearness;

typedef struct genres {
  const fg_task *task; /* on the incidence graph */
  fg_index *queue;     /* the elements, genre by genre */
  fg_index *genre;     /* of each element: its pseudo-distance */
  fg_index *order, *found;
  uint64_t *key;
  nearness *near;
  /* For each part, the entries of the graph that lead out of it. No entry is in two of these heaps,
   * so they share one array of places, and each grows in the pool as it needs. */
  fg_heap *frontiers;
  fg_pool pool;
} genres;

/* The corners, up to three, that a vertex shares with the neighbours that bear `wanted`. */
static int common_corners(const fg_task *task, fg_index vertex, const fg_index *label,
                          fg_index wanted) {
  const fg_sparse *corners = &task->domain->corners;
  const fg_index *own = corners->index + corners->start[task->elements[vertex]];
  const int own_count = fg_sparse_length(corners, task->elements[vertex]);
  unsigned seen = 0;
  int count = 0;
  for (fg_offset k = task->graph.start[vertex]; count < 3 && k < task->graph.start[vertex + 1];
       k++) {
    if (label[task->graph.index[k]] != wanted) continue;
    const fg_index other = task->elements[task->graph.index[k]];
    for (fg_offset c = corners->start[other]; c < corners->start[other + 1]; c++)
      for (int j = 0; j < own_count; j++)
        if (own[j] == corners->index[c] && !(seen >> j & 1)) seen |= 1U << j, count++;
  }
  return FG_MIN(count, 3);
}

/* Sorts an element of a new level: most corners in common with one genre of the last level first,
 * up to the dimension, and then by that genre. */
static uint64_t genre_key(const genres *g, fg_index vertex) {
  const fg_graph *graph = &g->task->graph;
  uint64_t key = UINT64_MAX;
  for (fg_offset k = graph->start[vertex]; k < graph->start[vertex + 1]; k++) {
    const fg_index genre = g->genre[graph->index[k]];
    if (genre < 0) continue;
    const int common = common_corners(g->task, vertex, g->genre, genre);
    const uint64_t missing = (uint64_t)FG_MAX(g->task->domain->mesh->dimension - common, 0);
    key = FG_MIN(key, missing << 32 | (uint64_t)genre);
  }
  return key;
}

static fg_status grow_genres(genres *g, fg_index root, fg_context *context) {
  enum { FOUND = -2 };
  fg_status status = FG_OK;
  const fg_graph *graph = &g->task->graph;
  for (fg_index vertex = 0; vertex < graph->columns; vertex++) g->genre[vertex] = FG_NONE;
  fg_index last = g->genre[g->queue[0] = root] = 0;
  for (fg_index head = 0, length = 1; head < length;) {
    fg_index count = 0;
    for (; head < length; head++)
      for (fg_offset k = graph->start[g->queue[head]]; k < graph->start[g->queue[head] + 1]; k++)
        if (g->genre[graph->index[k]] == FG_NONE)
          g->genre[g->found[count++] = graph->index[k]] = FOUND;
    for (fg_index k = 0; k < count; k++) g->key[k] = genre_key(g, g->found[k]);
    FG_TRY(fg_order_by_key(g->key, count, g->order, context));
    for (fg_index k = 0; k < count; k++) {
      last += k == 0 || g->key[g->order[k]] != g->key[g->order[k - 1]];
      g->genre[g->queue[length++] = g->found[g->order[k]]] = last;
    }
  }
done:
  return status;
}

/* Takes in the genres of a new seed, and returns the element that is now most secluded. */
static fg_index note_seed(genres *g, fg_index seed) {
  fg_index best = g->queue[0];
  for (fg_index k = 0, nearer = 0; k < g->task->graph.columns; k++) {
    const fg_index vertex = g->queue[k], distance = g->genre[vertex];
    nearness *near = &g->near[vertex];
    if (seed == 0) *near = (nearness){seed, INT32_MAX, INT32_MAX, INT32_MAX};
    if (distance != g->genre[g->queue[nearer]]) nearer = k;
    near->seclusion = FG_MIN(near->seclusion, nearer);
    near->second = FG_MIN(near->second, FG_MAX(distance, near->least));
    if (distance < near->least) near->seed = seed, near->least = distance;
    if (near->seclusion > g->near[best].seclusion) best = vertex;
  }
  return best;
}

static int dimension_of(const fg_task *task, fg_index vertex) {
  const fg_domain *domain = task->domain;
  return fg_element_block(domain->mesh, domain->elements[task->elements[vertex]])->dimension;
}

/* Gives a vertex to a part, and offers the part its associates with the book's priority. */
static void take(genres *g, fg_index vertex, fg_index taker, fg_index *part) {
  const fg_graph *graph = &g->task->graph;
  fg_heap *frontier = &g->frontiers[taker];
  part[vertex] = taker;
  if (!fg_reserve(&g->pool, &frontier->entry,
                  (fg_offset)frontier->count + fg_graph_degree(graph, vertex),
                  sizeof *frontier->entry))
    return;
  for (fg_offset k = graph->start[vertex]; k < graph->start[vertex + 1]; k++) {
    const fg_index other = graph->index[k];
    if (part[other] != FG_NONE ||
        graph->value[k] < FG_MIN(dimension_of(g->task, vertex), dimension_of(g->task, other)))
      continue;
    const nearness *near = &g->near[other];
    const double lead = (near->seed == taker ? 1.0 : -1.0) * (near->second - near->least);
    const int common = common_corners(g->task, other, part, taker);
    fg_heap_put(frontier, (fg_index)k, -common * (graph->columns + lead));
  }
}

/* The part that is furthest from its share takes the next element, while it can. */
static void expand(genres *g, const fg_index *seeds, fg_heap *turns, fg_index *part) {
  const fg_task *task = g->task;
  for (fg_index vertex = 0; vertex < task->graph.columns; vertex++) part[vertex] = FG_NONE;
  for (fg_index taker = 0; taker < task->parts; taker++) {
    if (part[seeds[taker]] == FG_NONE) take(g, seeds[taker], taker, part);
    fg_heap_put(turns, taker, 0);
  }
  while (turns->count > 0) {
    const struct fg_heap_entry turn = turns->entry[0];
    if (g->frontiers[turn.index].count == 0) {
      fg_heap_pop(turns);
      continue;
    }
    const fg_index vertex = task->graph.index[fg_heap_pop(&g->frontiers[turn.index])];
    if (part[vertex] != FG_NONE) continue;
    take(g, vertex, turn.index, part);
    fg_heap_put(turns, turn.index, turn.key + task->weight[vertex] / task->share[turn.index]);
  }
}

fg_status fg_split_by_genres(const fg_task *task, fg_index *part, fg_context *context) {
  fg_status status = FG_OK;
  const fg_index count = task->graph.columns;
  genres g = {.task = task};
  if (fg_sparse_count(&task->graph) > INT32_MAX)
    return fg_fail(context, FG_BAD_INPUT, "the mesh is too large for the method genre; use auto");
  g.queue = fg_take(&g.pool, count, sizeof *g.queue);
  g.genre = fg_take(&g.pool, count, sizeof *g.genre);
  g.order = fg_take(&g.pool, count, sizeof *g.order);
  g.found = fg_take(&g.pool, count, sizeof *g.found);
  g.key = fg_take(&g.pool, count, sizeof *g.key);
  g.near = fg_take(&g.pool, count, sizeof *g.near);
  g.frontiers = fg_take(&g.pool, task->parts, sizeof *g.frontiers);
  fg_index *places = fg_take_filled(&g.pool, fg_sparse_count(&task->graph), FG_NONE);
  fg_index *seeds = fg_take(&g.pool, task->parts + 1, sizeof *seeds);
  fg_heap turns = fg_heap_take(&g.pool, task->parts);
  FG_TRY(fg_pool_check(&g.pool, context));
  FG_TRY(grow_genres(&g, 0, context));
  seeds[0] = g.queue[count - 1];
  for (fg_index seed = 0; seed < task->parts; seed++) {
    FG_TRY(fg_progress(context, "choosing seeds", (double)seed / task->parts));
    FG_TRY(grow_genres(&g, seeds[seed], context));
    seeds[seed + 1] = note_seed(&g, seed);
    g.frontiers[seed] = (fg_heap){.place = places};
  }
  expand(&g, seeds, &turns, part);
  status = fg_pool_check(&g.pool, context);
done:
  fg_pool_free(&g.pool);
  return status;
}

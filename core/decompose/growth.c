/* Parts that grow from seeds, an element at a time. */
#include "base/arrays.h"
#include "decompose/frontier.h"
#include "decompose/methods.h"
#include "order/levels.h"

/* ---- One part after another (7.4.2). O(parts * edges). ---- */

/* Near the root, with few neighbours left and many taken. */
static void offer_neighbours(const fg_levels *levels, const fg_index *part, fg_index *taken_around,
                             fg_index vertex, fg_frontier *frontier) {
  const fg_graph *graph = levels->graph;
  for (fg_offset k = graph->start[vertex]; k < graph->start[vertex + 1]; k++) {
    const fg_index other = graph->index[k];
    if (part[other] != FG_NONE) continue;
    const fg_index key =
        levels->level[other] + fg_graph_degree(graph, other) - 2 * ++taken_around[other];
    fg_frontier_push(frontier, key, other);
  }
}

fg_status fg_split_by_growth(const fg_task *task, fg_index *part, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_index count = task->graph.columns;
  fg_frontier frontier = {.pool = &pool};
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
    for (frontier.count = 0; left > 0 && (weight < due || growing == task->parts - 1);) {
      const fg_index vertex =
          frontier.count > 0 ? fg_frontier_pop(&frontier).element : levels.queue[nearest++];
      if (part[vertex] != FG_NONE) continue;
      part[vertex] = growing;
      weight += task->weight[vertex];
      left--;
      offer_neighbours(&levels, part, taken_around, vertex, &frontier);
    }
    FG_TRY(fg_pool_check(&pool, context));
  }
done:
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

/* Offers the neighbours across facets of a vertex to its part, with the priority of 7.4.8. */
static void offer_by_genre(const genres *g, const fg_index *part, fg_index vertex,
                           fg_frontier *frontier) {
  const fg_graph *graph = &g->task->graph;
  for (fg_offset k = graph->start[vertex]; k < graph->start[vertex + 1]; k++) {
    const fg_index other = graph->index[k];
    if (part[other] != FG_NONE ||
        graph->value[k] < FG_MIN(dimension_of(g->task, vertex), dimension_of(g->task, other)))
      continue;
    const nearness *near = &g->near[other];
    const double lead = (near->seed == part[vertex] ? 1.0 : -1.0) * (near->second - near->least);
    const int common = common_corners(g->task, other, part, part[vertex]);
    fg_frontier_push(frontier, -common * (graph->columns + lead), other);
  }
}

/* The part that is furthest from its share takes the next element, while it can. */
static void expand(const genres *g, fg_frontier *frontiers, fg_frontier *turns, fg_index *part) {
  while (turns->count > 0) {
    const fg_bid turn = fg_frontier_pop(turns);
    fg_frontier *frontier = &frontiers[turn.element];
    while (frontier->count > 0) {
      const fg_index vertex = fg_frontier_pop(frontier).element;
      if (part[vertex] != FG_NONE) continue;
      part[vertex] = turn.element;
      offer_by_genre(g, part, vertex, frontier);
      fg_frontier_push(turns, turn.key + g->task->weight[vertex] / g->task->share[turn.element],
                       turn.element);
      break;
    }
  }
}

fg_status fg_split_by_genres(const fg_task *task, fg_index *part, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_index count = task->graph.columns;
  genres g = {.task = task};
  fg_frontier turns = {.pool = &pool};
  g.queue = fg_take(&pool, count, sizeof *g.queue);
  g.genre = fg_take(&pool, count, sizeof *g.genre);
  g.order = fg_take(&pool, count, sizeof *g.order);
  g.found = fg_take(&pool, count, sizeof *g.found);
  g.key = fg_take(&pool, count, sizeof *g.key);
  g.near = fg_take(&pool, count, sizeof *g.near);
  fg_frontier *frontiers = fg_take(&pool, task->parts, sizeof *frontiers);
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(grow_genres(&g, 0, context));
  for (fg_index seed = 0, root = g.queue[count - 1]; seed < task->parts; seed++) {
    FG_TRY(fg_progress(context, "choosing seeds", (double)seed / task->parts));
    frontiers[seed] = (fg_frontier){.pool = &pool};
    fg_frontier_push(&frontiers[seed], 0, root);
    fg_frontier_push(&turns, 0, seed);
    FG_TRY(grow_genres(&g, root, context));
    root = note_seed(&g, seed);
  }
  for (fg_index vertex = 0; vertex < count; vertex++) part[vertex] = FG_NONE;
  expand(&g, frontiers, &turns, part);
  status = fg_pool_check(&pool, context);
done:
  fg_pool_free(&pool);
  return status;
}

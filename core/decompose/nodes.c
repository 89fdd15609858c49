/* Substructuring by nodes (Kaveh, Optimal Structural Analysis, 7.3.4 and 7.3.6). Subgraphs grow in
 * turn from representative nodes, each by nodes that touch no other, and those that are left over
 * are the interface. O((parts + REACH) * edges). */
#include "base/heap.h"
#include "decompose/methods.h"
#include "order/levels.h"

enum {
  REACH = 64,      /* a node that joins a subgraph is felt this far; without end, it is quadratic */
  MOST_ROUNDS = 32 /* of the search for a centre; a mesh needs a few */
};

/* The two subgraphs that are nearest to a node, nearest first. */
typedef struct nearest {
  fg_index part[2], distance[2];
} nearest;

typedef struct growth {
  const fg_graph *graph;
  bool simplified; /* distances are from the representatives alone */
  nearest *near;
  fg_index *part;    /* of each node, or FG_NONE */
  fg_index *touched; /* the one subgraph that a node is beside; FG_NONE, or SEVERAL */
  double *weight;
  fg_levels levels;
  fg_heap *frontiers; /* a node enters only one, so they share one array of places */
  fg_pool pool;
} growth;

enum { SEVERAL = -2 };

/* Steps 2 to 4 of 7.3.4: a node of least eccentricity. Every search bounds all eccentricities from
 * below (Takes and Kosters, 2013), which spares the book's search from each node. */
static fg_index find_centre(fg_levels *levels, fg_index *bound) {
  fg_index centre = 0, radius = INT32_MAX, trial = 0;
  for (int round = 0; round < 2 * MOST_ROUNDS && (round % 2 || bound[trial] < radius); round++) {
    fg_levels_from(levels, round % 2 ? fg_levels_far_vertex(levels) : trial);
    if (levels->depth < radius) radius = levels->depth, centre = levels->queue[0];
    trial = 0;
    for (fg_index node = 0; node < levels->graph->columns; node++) {
      const fg_index level = levels->level[node];
      bound[node] = FG_MAX(bound[node], FG_MAX(level, levels->depth - level));
      if (bound[node] < bound[trial]) trial = node;
    }
  }
  return centre;
}

/* True if the distance is news. */
static bool note_distance(nearest *near, fg_index part, fg_index distance) {
  const int place = near->part[0] != part;
  if (distance >= near->distance[place]) return false;
  near->part[place] = part, near->distance[place] = distance;
  if (near->distance[1] < near->distance[0])
    *near = (nearest){{part, near->part[0]}, {distance, near->distance[0]}};
  return true;
}

/* Tells the nodes within `reach` that `root` is in `part`. */
static void spread(growth *g, fg_index root, fg_index part, fg_index reach) {
  fg_index *queue = g->levels.queue, *level = g->levels.level;
  fg_index length = note_distance(&g->near[root], part, level[queue[0] = root] = 0);
  for (fg_index head = 0; head < length && level[queue[head]] < reach; head++) {
    const fg_index next = level[queue[head]] + 1;
    FG_EACH_ROW(other, g->graph, queue[head]) {
      if (note_distance(&g->near[*other], part, next)) level[queue[length++] = *other] = next;
    }
  }
}

/* The key of a node: farthest from the other subgraphs first. It can only rise. */
static double key_of(const growth *g, fg_index node, fg_index part) {
  return -(double)g->near[node].distance[g->near[node].part[0] == part];
}

static void take(growth *g, fg_index node, fg_index part) {
  fg_heap *frontier = &g->frontiers[part];
  g->part[node] = part;
  if (!g->simplified) spread(g, node, part, REACH);
  if (!fg_reserve(&g->pool, &frontier->entry,
                  (fg_offset)frontier->count + fg_graph_degree(g->graph, node),
                  sizeof *frontier->entry))
    return;
  FG_EACH_ROW(other, g->graph, node) {
    if (g->touched[*other] == FG_NONE) fg_heap_put(frontier, *other, key_of(g, *other, part));
    g->touched[*other] =
        g->touched[*other] == FG_NONE || g->touched[*other] == part ? part : SEVERAL;
  }
}

/* Steps 7 and 8: the subgraph that is furthest from its share takes the next node, while it can. */
static void expand(growth *g, const double *share, fg_heap *turns) {
  while (turns->count > 0) {
    const struct fg_heap_entry turn = turns->entry[0];
    fg_heap *frontier = &g->frontiers[turn.index];
    if (frontier->count == 0) {
      fg_heap_pop(turns);
      continue;
    }
    const struct fg_heap_entry first = frontier->entry[0];
    const fg_index node = fg_heap_pop(frontier);
    if (g->part[node] != FG_NONE || g->touched[node] == SEVERAL) continue;
    if (key_of(g, node, turn.index) > first.key) {
      fg_heap_put(frontier, node, key_of(g, node, turn.index));
      continue;
    }
    take(g, node, turn.index);
    fg_heap_put(turns, turn.index, turn.key + g->weight[node] / share[turn.index]);
  }
}

/* Each after the first is as far as can be from those before. Returns how many there are. */
static fg_index choose_representatives(growth *g, fg_index first, fg_index parts,
                                       fg_index *chosen) {
  const fg_index count = g->graph->columns;
  for (fg_index node = 0; node < count; node++)
    g->near[node] = (nearest){{FG_NONE, FG_NONE}, {INT32_MAX, INT32_MAX}};
  fg_index part = 0;
  for (; part < parts && g->near[first].distance[0] > 0; part++) {
    spread(g, chosen[part] = first, part, count);
    first = 0;
    for (fg_index node = 0; node < count; node++)
      if (g->near[node].distance[0] > g->near[first].distance[0]) first = node;
  }
  return part;
}

/* A node weighs the mean of its elements, so that unweighted subgraphs have equal numbers. */
static void weigh_nodes(const fg_task *task, const fg_sparse *corners, fg_index *holders,
                        double *weight) {
  for (fg_index k = 0; k < corners->columns; k++) FG_EACH_ROW(node, corners, k) {
      const double own = task->domain->load == FG_LOAD_WEIGHTS ? task->weight[k] : 1;
      weight[*node] += (own - weight[*node]) / ++holders[*node];
    }
}

fg_status fg_split_by_nodes(const fg_task *task, fg_index *part, fg_context *context) {
  fg_status status = FG_OK;
  fg_joints joints;
  growth g = {.graph = &joints.graph, .simplified = task->method == FG_SPLIT_NODES_SIMPLIFIED};
  FG_TRY(fg_task_joints(task, &joints, context));
  const fg_index count = joints.graph.columns;
  g.levels = fg_levels_take(g.graph, &g.pool);
  g.near = fg_take(&g.pool, count, sizeof *g.near);
  g.part = fg_take_filled(&g.pool, count, FG_NONE);
  g.touched = fg_take_filled(&g.pool, count, FG_NONE);
  g.weight = fg_take_zeroed(&g.pool, count, sizeof *g.weight);
  g.frontiers = fg_take(&g.pool, task->parts, sizeof *g.frontiers);
  fg_index *places = fg_take_filled(&g.pool, count, FG_NONE);
  fg_index *bound = fg_take_filled(&g.pool, count, 0), *holders = fg_take_filled(&g.pool, count, 0);
  fg_index *chosen = fg_take(&g.pool, task->parts, sizeof *chosen);
  fg_heap turns = fg_heap_take(&g.pool, task->parts);
  FG_TRY(fg_pool_check(&g.pool, context));
  FG_TRY(fg_progress(context, "growing parts", 0));
  weigh_nodes(task, &joints.corners, holders, g.weight);
  fg_levels_from(&g.levels, 0);
  const fg_index first =
      g.simplified ? fg_levels_far_vertex(&g.levels) : find_centre(&g.levels, bound);
  const fg_index subgraphs = choose_representatives(&g, first, task->parts, chosen);
  for (fg_index k = 0; k < subgraphs; k++) {
    g.frontiers[k] = (fg_heap){.place = places};
    take(&g, chosen[k], k);
    fg_heap_put(&turns, k, g.weight[chosen[k]] / task->share[k]);
  }
  expand(&g, task->share, &turns);
  FG_TRY(fg_pool_check(&g.pool, context));
  /* An element goes with its inner nodes, or if it has none to the nearest subgraph. */
  for (fg_index k = 0; k < task->graph.columns; k++) {
    part[k] = g.near[joints.corners.index[joints.corners.start[k]]].part[0];
    FG_EACH_ROW(node, &joints.corners, k) {
      if (g.part[*node] != FG_NONE) part[k] = g.part[*node];
    }
  }
done:
  fg_joints_free(&joints);
  fg_pool_free(&g.pool);
  return status;
}

/* By Menger's theorem, from disjoint paths. As in Even (1975), each vertex needs only its paths to
 * the set of earlier ones, which are near; but for the first few, which are tried in pairs. */
#include "statics/rigidity/connectivity.h"

/* Vertex v has a way in, 2v, and a way out, 2v + 1. Passage v leads from the one to the other; and
 * passage vertices + 2e + k from the way out of end k of edge e to the way into its other end. */
typedef struct flows {
  const fg_network *network;
  fg_index capacity;    /* of the passage through a vertex */
  fg_index *flow;       /* through each passage */
  fg_index *used, uses; /* the passages that have had any */
  bool *is_used, *is_goal;
  fg_index *came_by, *queue; /* for each way: a passage, or FG_NONE */
} flows;

static fg_index way_at(const fg_network *network, fg_index passage, int is_head) {
  const fg_index side = passage - network->vertices;
  if (side < 0) return 2 * passage + is_head;
  return 2 * network->ends[side / 2][(side + is_head) % 2] + !is_head;
}

static void try_passage(flows *work, fg_index way, fg_index passage, fg_index *length) {
  const bool forwards = way_at(work->network, passage, 0) == way;
  const fg_index capacity = passage < work->network->vertices ? work->capacity : 1;
  const fg_index next = way_at(work->network, passage, forwards);
  if (work->came_by[next] != FG_NONE || work->flow[passage] == (forwards ? capacity : 0)) return;
  work->came_by[work->queue[(*length)++] = next] = passage;
}

static bool add_path(flows *work, fg_index source) {
  const fg_network *network = work->network;
  fg_index length = 1, head = 0;
  work->came_by[work->queue[0] = 2 * source + 1] = source;
  for (; head < length && !work->is_goal[work->queue[head]]; head++) {
    const fg_index way = work->queue[head], vertex = way / 2;
    try_passage(work, way, vertex, &length);
    FG_EACH_ROW(edge, &network->incident, vertex) {
      const int own_end = network->ends[*edge][1] == vertex;
      try_passage(work, way, network->vertices + 2 * *edge + (way % 2 ? own_end : !own_end),
                  &length);
    }
  }
  for (fg_index way = work->queue[head < length ? head : 0]; way != work->queue[0];) {
    const fg_index passage = work->came_by[way];
    const bool forwards = way_at(network, passage, 1) == way;
    work->flow[passage] += forwards ? 1 : -1;
    if (!work->is_used[passage]) work->is_used[work->used[work->uses++] = passage] = true;
    way = way_at(network, passage, !forwards);
  }
  for (fg_index k = 0; k < length; k++) work->came_by[work->queue[k]] = FG_NONE;
  return head < length;
}

static fg_index count_paths(flows *work, fg_index source, fg_index most) {
  fg_index count = 0;
  while (count < most && add_path(work, source)) count++;
  while (work->uses > 0) {
    const fg_index passage = work->used[--work->uses];
    work->flow[passage] = work->is_used[passage] = 0;
  }
  return count;
}

/* Lists the vertices that are joined to the first with an edge, by levels, and returns their
 * number. `least` receives their least number of neighbours, or of edges. */
static fg_index list_vertices(const fg_network *network, bool of_vertices, fg_index *order,
                              fg_index *seen_from, fg_index *least) {
  fg_index length = 1;
  order[0] = seen_from[network->ends[0][0]] = network->ends[0][0];
  *least = INT32_MAX;
  for (fg_index head = 0; head < length; head++) {
    fg_index degree = 0;
    FG_EACH_ROW(edge, &network->incident, order[head]) {
      const fg_index other = fg_other_end(network, *edge, order[head]);
      if (seen_from[other] == FG_NONE) order[length++] = other;
      degree += !of_vertices || seen_from[other] != order[head];
      seen_from[other] = order[head];
    }
    *least = FG_MIN(*least, degree);
  }
  for (fg_index edge = 0; edge < network->edges; edge++)
    if (seen_from[network->ends[edge][0]] == FG_NONE) *least = 0;
  return length;
}

static bool are_joined(const fg_network *network, fg_index a, fg_index b) {
  FG_EACH_ROW(edge, &network->incident, a) {
    if (fg_other_end(network, *edge, a) == b) return true;
  }
  return false;
}

fg_status fg_network_connectivity(const fg_network *network, bool of_vertices, fg_index *least,
                                  fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_offset ways = 2 * (fg_offset)network->vertices;
  const fg_offset passages = network->vertices + 2 * (fg_offset)network->edges;
  *least = 0;
  if (network->edges == 0) return FG_OK;
  flows work = {network,
                of_vertices ? 1 : INT32_MAX,
                .flow = fg_take_filled(&pool, passages, 0),
                .used = fg_take(&pool, passages, sizeof(fg_index)),
                .is_used = fg_take_zeroed(&pool, passages, sizeof(bool)),
                .is_goal = fg_take_zeroed(&pool, ways, sizeof(bool)),
                .came_by = fg_take_filled(&pool, ways, FG_NONE),
                .queue = fg_take(&pool, ways, sizeof(fg_index))};
  fg_index *order = fg_take(&pool, network->vertices, sizeof *order);
  fg_index *seen_from = fg_take_filled(&pool, network->vertices, FG_NONE);
  FG_TRY(fg_pool_check(&pool, context));
  const fg_index count = list_vertices(network, of_vertices, order, seen_from, least);
  const fg_index paired = of_vertices ? *least : 1;
  for (fg_index goal = 0; goal < paired; goal++) {
    work.is_goal[2 * order[goal]] = true;
    for (fg_index k = 0; k < goal; k++)
      if (!are_joined(network, order[k], order[goal]))
        *least = count_paths(&work, order[k], *least);
    work.is_goal[2 * order[goal]] = false;
  }
  for (fg_index k = 0; k < count; k++) {
    if (k % 1024 == 0) FG_TRY(fg_progress(context, "connectivity", (double)k / count));
    if (k >= paired) *least = count_paths(&work, order[k], *least);
    work.is_goal[2 * order[k] + 1] = true;
  }
done:
  fg_pool_free(&pool);
  return status;
}

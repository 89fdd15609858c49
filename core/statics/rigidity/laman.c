/* Two tests of Laman's condition, as checks on the pebble game. The book tests a whole graph. Here
 * the bars are added one by one, and only the new one is tested, which also gives the rank. */
#include "sparse/matching.h"
#include "statics/rigidity/counting.h"
#include "structure/member_network.h"

/* Each bar is matched to one of the two symbols of either end. It is independent if three more
 * columns at its ends can be matched too. */
fg_status fg_rank_by_matching(const fg_structure *truss, fg_index *rank, fg_context *context) {
  enum { SYMBOLS = 4, SPARE = 3 };
  fg_status status = FG_OK;
  const fg_index bars = truss->element_count;
  fg_sparse symbols = {0};
  FG_TRY(fg_sparse_create(2 * truss->mesh->node_count, bars + SPARE,
                          SYMBOLS * (fg_offset)(bars + SPARE), false, &symbols, context));
  for (fg_index j = 0; j <= symbols.columns; j++) symbols.start[j] = SYMBOLS * (fg_offset)j;
  fg_matching matching = fg_matching_create(&symbols, &symbols.pool);
  FG_TRY(fg_pool_check(&symbols.pool, context));
  *rank = 0;
  for (fg_index bar = 0; bar < bars; bar++) {
    if (bar % 256 == 0) FG_TRY(fg_progress(context, "matching", (double)bar / bars));
    bool fits = true;
    for (int copy = 0; copy <= SPARE && fits; copy++) {
      const fg_index column = copy < SPARE ? bars + copy : bar;
      for (int k = 0; k < SYMBOLS; k++)
        symbols.index[symbols.start[column] + k] =
            2 * fg_structure_nodes(truss, bar)[k / 2] + k % 2;
      fits = fg_matching_add(&matching, column);
    }
    for (int copy = 0; copy < SPARE; copy++) fg_matching_remove(&matching, bars + copy);
    *rank += fits;
  }
done:
  fg_sparse_free(&symbols);
  return status;
}

/* Edge 2b is bar b, and edge 2b + 1 its double. */
typedef struct forests {
  fg_network bars;
  fg_index *forest; /* of each edge: 0, 1 or FG_NONE */
  fg_index *up[2];  /* for each vertex: its edge towards the root in each forest, or FG_NONE */
  fg_index *displaced_by; /* for each edge that the search has reached, else FG_NONE */
  fg_index *queue;
} forests;

static void hang_from(forests *work, int forest, fg_index root) {
  fg_index *up = work->up[forest], length = 1;
  for (fg_index vertex = 0; vertex < work->bars.vertices; vertex++) up[vertex] = FG_NONE;
  work->queue[0] = root;
  for (fg_index head = 0; head < length; head++) {
    const fg_index vertex = work->queue[head];
    FG_EACH_ROW(bar, &work->bars.incident, vertex) {
      for (fg_index edge = 2 * *bar; edge <= 2 * *bar + 1; edge++)
        if (work->forest[edge] == forest && edge != up[vertex])
          up[work->queue[length++] = fg_other_end(&work->bars, *bar, vertex)] = edge;
    }
  }
}

/* Queues the edges from a vertex up to those already reached, the highest first. False if the
 * vertex is not in the root's tree. */
static bool reach_cycle(forests *work, int forest, fg_index root, fg_index vertex, fg_index by,
                        fg_index *length) {
  const fg_index *up = work->up[forest];
  fg_index first = *length;
  if (vertex != root && up[vertex] == FG_NONE) return false;
  while (vertex != root && work->displaced_by[up[vertex]] == FG_NONE) {
    work->displaced_by[work->queue[(*length)++] = up[vertex]] = by;
    vertex = fg_other_end(&work->bars, up[vertex] / 2, vertex);
  }
  for (fg_index last = *length - 1; first < last; first++, last--) {
    const fg_index edge = work->queue[first];
    work->queue[first] = work->queue[last];
    work->queue[last] = edge;
  }
  return true;
}

/* Roskind and Tarjan (1985): an edge that closes a cycle in one forest may displace an edge of that
 * cycle into the other, and so on until one closes none. */
static bool add_edge(forests *work, fg_index added) {
  const fg_index root = work->bars.ends[added / 2][0];
  fg_index length = 1, edge = FG_NONE;
  int target = 0;
  for (int forest = 0; forest < 2; forest++) hang_from(work, forest, root);
  work->queue[0] = added;
  for (fg_index head = -1; head < length && edge == FG_NONE; head++) {
    const fg_index next = work->queue[FG_MAX(head, 0)];
    target = head <= 0 ? head + 1 : !work->forest[next];
    for (int end = 0; end < 2; end++)
      if (!reach_cycle(work, target, root, work->bars.ends[next / 2][end], next, &length))
        edge = next;
  }
  for (; edge != FG_NONE; edge = work->displaced_by[edge]) {
    const int left = work->forest[edge];
    work->forest[edge] = target;
    target = left;
  }
  while (length > 0) work->displaced_by[work->queue[--length]] = FG_NONE;
  return work->forest[added] != FG_NONE;
}

/* A bar is independent if the graph, with that bar doubled, falls into two forests. */
fg_status fg_rank_by_forests(const fg_structure *truss, fg_index *rank, fg_context *context) {
  fg_status status = FG_OK;
  const fg_index bars = truss->element_count;
  forests work = {0};
  fg_pool *pool = &work.bars.pool;
  FG_TRY(fg_network_of_members(truss, FG_NEVER_GROUNDED, &work.bars, context));
  work.forest = fg_take_filled(pool, 2 * bars, FG_NONE);
  work.displaced_by = fg_take_filled(pool, 2 * bars, FG_NONE);
  work.queue = fg_take(pool, 2 * bars + 1, sizeof(fg_index));
  for (int k = 0; k < 2; k++) work.up[k] = fg_take(pool, work.bars.vertices, sizeof(fg_index));
  FG_TRY(fg_pool_check(pool, context));
  *rank = 0;
  for (fg_index bar = 0; bar < bars; bar++) {
    if (bar % 256 == 0) FG_TRY(fg_progress(context, "two forests", (double)bar / bars));
    if (add_edge(&work, 2 * bar) && add_edge(&work, 2 * bar + 1))
      ++*rank;
    else
      work.forest[2 * bar] = FG_NONE;
    work.forest[2 * bar + 1] = FG_NONE;
  }
done:
  fg_network_free(&work.bars);
  return status;
}

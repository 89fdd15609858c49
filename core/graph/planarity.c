/* A depth-first search directs the edges. The graph is planar if each back edge can be put on the
 * left or the right of the tree so that no two on one side interlace. */
#include "graph/planarity.h"

#include "base/arrays.h"

typedef struct arc {
  fg_index from, to;
  fg_index low, second_low; /* the two lowest heights that it or its subtree returns to */
  fg_index below;           /* the next lower back edge of its interval */
  fg_index bottom;          /* the size of the stack when it was entered */
} arc;

/* Back edges that must be on one side, from the lowest to the highest; FG_NONE if there are none.
 */
typedef struct interval {
  fg_index low, high;
} interval;

/* Two intervals that must be on opposite sides. */
typedef struct conflict {
  interval left, right;
} conflict;

typedef struct test {
  arc *arcs;
  conflict *stack;
  fg_index arc_count, size;
  fg_index *height, *parent; /* of each vertex; the parent is an arc */
  fg_offset *next;           /* where each vertex goes on in its list */
} test;

static const interval no_edges = {FG_NONE, FG_NONE};

static void pass_up(const arc *child, arc *parent) {
  const fg_index second = child->low == parent->low ? INT32_MAX : FG_MAX(child->low, parent->low);
  parent->second_low = FG_MIN(second, FG_MIN(child->second_low, parent->second_low));
  parent->low = FG_MIN(child->low, parent->low);
}

static void direct_edges(test *work, const fg_graph *graph, fg_index vertex) {
  work->height[vertex] = 0;
  for (;;) {
    const fg_index up = work->parent[vertex], height = work->height[vertex];
    arc *ended = up == FG_NONE ? NULL : &work->arcs[up];
    if (work->next[vertex] < graph->start[vertex + 1]) {
      const fg_index to = graph->index[work->next[vertex]++];
      if (work->height[to] >= height - 1 && work->height[to] != FG_NONE) continue;
      ended = &work->arcs[work->arc_count++];
      *ended = (arc){vertex, to, height, height, FG_NONE, 0};
      if (work->height[to] == FG_NONE) {
        work->parent[to] = work->arc_count - 1;
        work->height[vertex = to] = height + 1;
        continue;
      }
      ended->low = work->height[to];
    }
    if (!ended) return;
    vertex = ended->from;
    if (work->parent[vertex] != FG_NONE) pass_up(ended, &work->arcs[work->parent[vertex]]);
  }
}

static bool interlaces(const test *work, interval edges, const arc *other) {
  return edges.high != FG_NONE && work->arcs[edges.high].low > other->low;
}

static void put_below(test *work, interval *upper, interval lower) {
  if (lower.high == FG_NONE) return;
  if (upper->high == FG_NONE)
    upper->high = lower.high;
  else
    work->arcs[upper->low].below = lower.high;
  upper->low = lower.low;
}

/* Merges the back edges of a later arc out of a vertex with those of the earlier ones. */
static bool add_constraints(test *work, const arc *later, const arc *parent) {
  conflict merged = {no_edges, no_edges};
  while (work->size > later->bottom) {
    conflict top = work->stack[--work->size];
    if (top.left.high != FG_NONE) top = (conflict){top.right, top.left};
    if (top.left.high != FG_NONE) return false;
    if (work->arcs[top.right.low].low > parent->low) put_below(work, &merged.right, top.right);
  }
  for (; work->size > 0; work->size--) {
    conflict top = work->stack[work->size - 1];
    if (interlaces(work, top.right, later)) top = (conflict){top.right, top.left};
    if (interlaces(work, top.right, later)) return false;
    if (!interlaces(work, top.left, later)) break;
    put_below(work, &merged.right, top.right);
    put_below(work, &merged.left, top.left);
  }
  if (merged.left.high != FG_NONE || merged.right.high != FG_NONE)
    work->stack[work->size++] = merged;
  return true;
}

static void trim(const test *work, interval *edges, fg_index vertex) {
  while (edges->high != FG_NONE && work->arcs[edges->high].to == vertex)
    edges->high = work->arcs[edges->high].below;
}

static void drop_edges_into(test *work, fg_index vertex) {
  for (; work->size > 0; work->size--) {
    conflict *top = &work->stack[work->size - 1];
    trim(work, &top->left, vertex);
    trim(work, &top->right, vertex);
    if (top->left.high != FG_NONE || top->right.high != FG_NONE) return;
  }
}

/* `order` has the arcs by their first vertex, from `first[vertex]` on, and the outermost first. */
static bool can_take_sides(test *work, const fg_index *order, const fg_index *first,
                           fg_index vertex) {
  for (;;) {
    fg_index ended = work->parent[vertex];
    if (work->next[vertex] < first[vertex + 1]) {
      ended = order[work->next[vertex]++];
      work->arcs[ended].bottom = work->size;
      if (work->parent[work->arcs[ended].to] == ended) {
        vertex = work->arcs[ended].to;
        continue;
      }
      work->stack[work->size++] = (conflict){no_edges, {ended, ended}};
    } else {
      if (ended == FG_NONE) return true;
      drop_edges_into(work, vertex = work->arcs[ended].from);
    }
    if (work->arcs[ended].low < work->height[vertex] && ended != order[first[vertex]] &&
        !add_constraints(work, &work->arcs[ended], &work->arcs[work->parent[vertex]]))
      return false;
  }
}

fg_status fg_graph_is_planar(const fg_graph *graph, bool *is_planar, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_index vertices = graph->columns;
  const fg_offset edges = fg_graph_edges(graph);
  *is_planar = edges <= 3 * (fg_offset)vertices && edges < INT32_MAX; /* by Euler's formula */
  if (!*is_planar) return FG_OK;
  test work = {.arcs = fg_take(&pool, edges, sizeof(arc)),
               .stack = fg_take(&pool, edges, sizeof(conflict)),
               .height = fg_take_filled(&pool, vertices, FG_NONE),
               .parent = fg_take_filled(&pool, vertices, FG_NONE),
               .next = fg_take_copy(&pool, graph->start, vertices, sizeof(fg_offset))};
  uint64_t *keys = fg_take(&pool, edges, sizeof *keys);
  fg_index *order = fg_take(&pool, edges, sizeof *order);
  fg_index *first = fg_take_filled(&pool, (fg_offset)vertices + 1, 0);
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index root = 0; root < vertices; root++)
    if (work.height[root] == FG_NONE) direct_edges(&work, graph, root);
  for (fg_index k = 0; k < work.arc_count; k++) {
    const arc *next = &work.arcs[k];
    keys[k] = (uint64_t)next->from << 32 |
              (2 * (uint64_t)next->low + (next->second_low < work.height[next->from]));
    first[next->from + 1]++;
  }
  FG_TRY(fg_order_by_key(keys, work.arc_count, order, context));
  for (fg_index vertex = 0; vertex < vertices; vertex++) {
    work.next[vertex] = first[vertex];
    first[vertex + 1] += first[vertex];
  }
  for (fg_index root = 0; root < vertices && *is_planar; root++)
    if (work.parent[root] == FG_NONE) *is_planar = can_take_sides(&work, order, first, root);
done:
  fg_pool_free(&pool);
  return status;
}

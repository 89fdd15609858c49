/* What each method is set to do: the parts due to each body, and its graph. */
#include "base/arrays.h"
#include "base/heap.h"
#include "decompose/methods.h"
#include "decompose/split.h"

#include <math.h>

fg_status fg_task_select(fg_task *task, const fg_task *whole, fg_index count,
                         const fg_index *vertices, fg_index *rank, fg_context *context) {
  task->pool = (fg_pool){0};
  task->graph = (fg_graph){0};
  task->total = 0;
  task->elements = whole->elements ? fg_take(&task->pool, count, sizeof *task->elements) : NULL;
  task->weight = fg_take(&task->pool, count, sizeof *task->weight);
  if (task->pool.failed) return fg_no_memory(context);
  for (fg_index k = 0; k < count; k++) {
    rank[vertices[k]] = k;
    if (whole->elements && task->elements) task->elements[k] = whole->elements[vertices[k]];
    task->total += task->weight[k] = whole->weight[vertices[k]];
  }
  const fg_status status =
      fg_sparse_select(&whole->graph, count, rank, count, vertices, &task->graph, context);
  for (fg_index k = 0; k < count; k++) rank[vertices[k]] = FG_NONE;
  return status;
}

void fg_task_free(fg_task *task) {
  fg_sparse_free(&task->graph);
  fg_pool_free(&task->pool);
}

fg_status fg_task_joints(const fg_task *task, fg_joints *joints, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_sparse *corners = &task->domain->corners;
  fg_index *rank = fg_take_filled(&pool, corners->rows, FG_NONE), count = 0;
  *joints = (fg_joints){0};
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index k = 0; k < task->graph.columns; k++) FG_EACH_ROW(node, corners, task->elements[k]) {
      rank[*node] = 0;
    }
  for (fg_index node = 0; node < corners->rows; node++)
    if (rank[node] != FG_NONE) rank[node] = count++;
  FG_TRY(fg_sparse_select(corners, count, rank, task->graph.columns, task->elements,
                          &joints->corners, context));
  status = fg_graph_from_cliques(&joints->corners, &joints->graph, context);
done:
  fg_pool_free(&pool);
  return status;
}

void fg_joints_free(fg_joints *joints) {
  fg_sparse_free(&joints->corners);
  fg_sparse_free(&joints->graph);
}

double fg_task_due(const fg_task *task, fg_index parts) {
  double due = 0, all = 0;
  for (fg_index part = 0; part < task->parts; part++) {
    all += task->share[part];
    if (part < parts) due = all;
  }
  return task->total * (due / all);
}

/* The shares as they are dealt: a body, a part and a weight each. */
typedef struct dealer {
  const fg_sparse *bodies;
  fg_index parts, count, *body, *part;
  double *share, *weight; /* the second, of each body */
  double mean, limit;
  bool scraps;   /* some body is not to have a part of its own */
  fg_heap queue; /* of bodies or of parts */
} dealer;

static void deal(dealer *d, fg_index body, fg_index part, double share) {
  d->body[d->count] = body;
  d->part[d->count] = part;
  d->share[d->count++] = share;
}

/* Body b has `owned[b]` parts of its own. Each of the `spare` goes where the parts are heaviest. */
static void deal_whole_parts(dealer *d, fg_index *owned, fg_index spare) {
  for (fg_index body = 0; body < d->bodies->columns; body++)
    fg_heap_put(&d->queue, body, -d->weight[body] / owned[body]);
  while (spare > 0 && d->queue.count > 0) {
    const fg_index body = fg_heap_pop(&d->queue);
    if (owned[body] >= fg_sparse_length(d->bodies, body)) continue;
    spare--;
    fg_heap_put(&d->queue, body, -d->weight[body] / ++owned[body]);
  }
  for (fg_index body = 0; body < d->bodies->columns; body++)
    for (fg_index k = 0; k < owned[body]; k++)
      deal(d, body, d->count, d->weight[body] / owned[body]);
}

/* Pours the bodies, heaviest first, into the lightest part, and goes on to the next part if what
 * is left does not fit. */
static void pour_bodies(dealer *d, const fg_index *by_weight) {
  const double rounding = 1e-9 * d->mean;
  for (fg_index part = 0; part < d->parts; part++) fg_heap_put(&d->queue, part, 0);
  for (fg_index k = d->bodies->columns - 1; k >= 0; k--) {
    const fg_index body = by_weight[k];
    const double even = d->weight[body] / fmax(floor(d->weight[body] / d->mean), 1);
    const double full = even <= d->limit && !d->scraps ? fmax(even, d->mean) : d->mean;
    for (double left = d->weight[body]; left > 0;) {
      const struct fg_heap_entry lightest = d->queue.entry[0];
      const bool fits = lightest.key + left <= d->limit + rounding || lightest.key >= d->mean;
      const double share = fits ? left : full - lightest.key;
      deal(d, body, lightest.index, share);
      fg_heap_put(&d->queue, lightest.index, fits ? lightest.key + share : full);
      left -= share;
    }
  }
}

/* A few loose elements of a lower dimension would make a part that is as good as empty. */
static bool is_scrap(const fg_domain *domain, const dealer *d, fg_index body) {
  const fg_index element = domain->elements[d->bodies->index[d->bodies->start[body]]];
  return 2 * d->weight[body] < d->mean &&
         fg_element_block(domain->mesh, element)->dimension < domain->mesh->dimension;
}

fg_status fg_share_bodies(const fg_domain *domain, fg_index parts, fg_sparse *shares,
                          fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_sparse *bodies = &domain->bodies;
  const fg_offset most = (fg_offset)parts + bodies->columns;
  dealer d = {.bodies = bodies,
              .parts = parts,
              .mean = domain->total / parts,
              .limit = fg_load_limit(domain, domain->total, parts),
              .queue = fg_heap_take(&pool, FG_MAX(parts, bodies->columns))};
  *shares = (fg_sparse){0};
  d.body = fg_take(&pool, most, sizeof *d.body);
  d.part = fg_take(&pool, most, sizeof *d.part);
  d.share = fg_take(&pool, most, sizeof *d.share);
  d.weight = fg_take_zeroed(&pool, bodies->columns, sizeof *d.weight);
  fg_index *of_body = fg_take(&pool, bodies->columns, sizeof *of_body), needed = 0;
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index body = 0; body < bodies->columns; body++) {
    for (fg_offset k = bodies->start[body]; k < bodies->start[body + 1]; k++)
      d.weight[body] += domain->weight[bodies->index[k]];
    needed += of_body[body] =
        (fg_index)fmin(ceil(d.weight[body] / d.limit), fg_sparse_length(bodies, body));
    d.scraps |= is_scrap(domain, &d, body);
  }
  if (needed <= parts && !d.scraps) {
    deal_whole_parts(&d, of_body, parts - needed);
  } else {
    FG_TRY(fg_order_by_value(d.weight, bodies->columns, of_body, context));
    pour_bodies(&d, of_body);
  }
  status = fg_sparse_from_entries(parts, bodies->columns, d.count, d.part, d.body, d.share, shares,
                                  context);
done:
  fg_pool_free(&pool);
  return status;
}

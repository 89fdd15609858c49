/* The joints are fixed one by one from the boundary, each by a tripod of hinges to joints that are
 * fixed already. Each carries the covariance of its position under errors in the hinges' lengths,
 * and the joint and tripod with the least variance go next, as in Dijkstra's method. */
#include "statics/continuum/tripods.h"

#include "base/heap.h"

#include <string.h>

/* Three unit vectors that span less than this volume lie in a plane but for rounding. */
static const double flat_tripod = 1e-12;

typedef struct joint {
  bool is_loose;
  fg_index legs; /* the hinges so far that lead to fixed joints: the first of its list */
  fg_index tripod[3];
  fg_offset first_leg;
  double variance; /* the trace of the covariance, for the best tripod so far */
  double covariance[3][3];
} joint;

typedef struct leg {
  fg_index hinge;
  double along[3], variance;
} leg;

typedef struct survey {
  const fg_cells *cells;
  const double *variance; /* of each hinge */
  joint *joints;
  fg_tripods *tripods;
  leg *legs; /* each inner node has room for all its hinges */
  fg_heap heap;
} survey;

/* Tries the newest leg of a joint with each pair of earlier ones. A tripod's variance is at least
 * the sum of its legs'. */
static bool improve_tripod(joint *node, const leg *legs) {
  const leg *last = &legs[node->legs - 1];
  bool improved = false;
  for (const leg *second = legs + 1; second < last; second++) {
    if (second->variance + last->variance >= node->variance) continue;
    double second_last[3];
    fg_cross(second->along, last->along, second_last);
    const double base = fg_dot(second_last, second_last);
    for (const leg *first = legs; first < second; first++) {
      const double volume = fg_dot(first->along, second_last);
      double last_first[3], first_second[3];
      fg_cross(last->along, first->along, last_first);
      fg_cross(first->along, second->along, first_second);
      const double spread = first->variance * base +
                            second->variance * fg_dot(last_first, last_first) +
                            last->variance * fg_dot(first_second, first_second);
      if (!(spread < (1 - FG_MARGIN) * node->variance * volume * volume) ||
          fabs(volume) < flat_tripod)
        continue;
      node->variance = spread / (volume * volume);
      node->tripod[0] = (fg_index)(first - legs);
      node->tripod[1] = (fg_index)(second - legs);
      node->tripod[2] = node->legs - 1;
      improved = true;
    }
  }
  return improved;
}

/* A hinge now leads from a fixed joint to a loose one. */
static void offer_leg(survey *work, fg_index hinge, fg_index fixed, fg_index loose) {
  joint *node = &work->joints[loose];
  leg *legs = work->legs + node->first_leg, *added = &legs[node->legs++];
  *added = (leg){hinge, .variance = work->variance[hinge]};
  fg_node_offset(work->cells->mesh, 3, fixed, loose, added->along);
  fg_normalise(added->along);
  for (int axis = 0; axis < 3; axis++)
    added->variance +=
        added->along[axis] * fg_dot(work->joints[fixed].covariance[axis], added->along);
  if (improve_tripod(node, legs)) fg_heap_put(&work->heap, loose, node->variance);
}

/* The joints come in an order that is random to the cache, so all that a fixed joint's hinges lead
 * to is fetched at once. So are the hinges of the joint that is likely to be next. */
static inline __attribute__((always_inline)) void prefetch_neighbours(const survey *work,
                                                                      fg_index fixed) {
  const fg_sparse *hinges_at = &work->tripods->hinges_at;
  FG_EACH_ROW(hinge, hinges_at, fixed) {
    const fg_index other = fg_far_end(work->cells, *hinge, fixed);
    __builtin_prefetch(&work->joints[other]);
    __builtin_prefetch(work->cells->mesh->xyz[other]);
    __builtin_prefetch(&work->heap.place[other]);
    __builtin_prefetch(&hinges_at->start[other]);
    __builtin_prefetch(&work->variance[*hinge]);
  }
  const fg_index next = work->heap.count > 0 ? work->heap.entry[0].index : fixed;
  FG_EACH_ROW(hinge, hinges_at, next) __builtin_prefetch(&work->cells->hinge[*hinge]);
  FG_EACH_ROW(hinge, hinges_at, fixed) {
    const fg_index other = fg_far_end(work->cells, *hinge, fixed);
    const joint *node = &work->joints[other];
    if (!node->is_loose) continue;
    __builtin_prefetch(&hinges_at->index[hinges_at->start[other]]);
    for (fg_index k = 0; k <= node->legs; k++) __builtin_prefetch(&work->legs[node->first_leg + k]);
  }
}

static void fix_joint(survey *work, fg_index fixed) {
  joint *node = &work->joints[fixed];
  const leg *legs = work->legs + node->first_leg;
  double along[3][3], inverse[3][3];
  for (int k = 0; k < 3; k++)
    for (int axis = 0; axis < 3; axis++) along[k][axis] = legs[node->tripod[k]].along[axis];
  fg_invert_columns(along, inverse);
  struct fg_tripod *tripod = &work->tripods->tripod[work->tripods->count++];
  tripod->node = fixed;
  for (int k = 0; k < 3; k++) {
    const leg *used = &legs[node->tripod[k]];
    tripod->hinge[k] = used->hinge;
    for (int axis = 0; axis < 3; axis++)
      fg_add_scaled(node->covariance[axis], used->variance * inverse[k][axis], inverse[k]);
  }
  node->is_loose = false;
  prefetch_neighbours(work, fixed);
  for (fg_offset k = work->tripods->hinges_at.start[fixed];
       k < work->tripods->hinges_at.start[fixed + 1]; k++) {
    const fg_index hinge = work->tripods->hinges_at.index[k],
                   other = fg_far_end(work->cells, hinge, fixed);
    if (work->joints[other].is_loose) offer_leg(work, hinge, fixed, other);
  }
}

static fg_status fix_joints(const fg_cells *cells, const double *variance, fg_tripods *tripods,
                            fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_index nodes = cells->mesh->node_count;
  const bool *is_inner = tripods->is_inner;
  survey work = {cells,
                 variance,
                 fg_take_zeroed(&pool, nodes, sizeof(joint)),
                 tripods,
                 fg_take(&pool, fg_sparse_count(&tripods->hinges_at), sizeof(leg)),
                 fg_heap_take(&pool, nodes)};
  FG_TRY(fg_pool_check(&pool, context));
  fg_offset room = 0;
  for (fg_index node = 0; node < nodes; node++) {
    if (!is_inner[node]) continue;
    work.joints[node] = (joint){true, .first_leg = room, .variance = INFINITY};
    room += fg_sparse_length(&tripods->hinges_at, node);
  }
  for (fg_index h = 0; h < cells->hinge_count; h++) {
    const fg_index *ends = cells->hinge[h].node;
    if (is_inner[ends[0]] != is_inner[ends[1]])
      offer_leg(&work, h, ends[is_inner[ends[0]]], ends[is_inner[ends[1]]]);
  }
  while (work.heap.count > 0) fix_joint(&work, fg_heap_pop(&work.heap));
done:
  fg_pool_free(&pool);
  return status;
}

static fg_status list_hinges(const fg_cells *cells, fg_sparse *hinges_at, fg_context *context) {
  const fg_index nodes = cells->mesh->node_count, hinges = cells->hinge_count;
  const fg_status status =
      fg_sparse_create(hinges, nodes, 2 * (fg_offset)hinges, false, hinges_at, context);
  if (status != FG_OK) return status;
  fg_offset *start = hinges_at->start;
  for (fg_index h = 0; h < hinges; h++)
    for (int end = 0; end < 2; end++) start[cells->hinge[h].node[end]]++;
  for (fg_index node = 0; node < nodes; node++) start[node + 1] += start[node];
  for (fg_index h = hinges - 1; h >= 0; h--)
    for (int end = 0; end < 2; end++) hinges_at->index[--start[cells->hinge[h].node[end]]] = h;
  return FG_OK;
}

static void mark_nodes_within_rings(const fg_cells *cells, fg_tripods *tripods) {
  bool *is_inner = tripods->is_inner;
  for (fg_index node = 0; node < cells->mesh->node_count; node++)
    is_inner[node] = fg_sparse_length(&tripods->hinges_at, node) > 0;
  for (const fg_hinge *hinge = cells->hinge; hinge < cells->hinge + cells->hinge_count; hinge++)
    if (!hinge->is_ring) is_inner[hinge->node[0]] = is_inner[hinge->node[1]] = false;
}

fg_status fg_find_tripods(const fg_cells *cells, const fg_ring_weights *weights,
                          const bool *is_inner, fg_tripods *tripods, fg_context *context) {
  fg_status status = FG_OK;
  const fg_index nodes = cells->mesh->node_count;
  *tripods = (fg_tripods){0};
  tripods->tripod = fg_take(&tripods->pool, nodes, sizeof *tripods->tripod);
  tripods->is_inner = fg_take(&tripods->pool, nodes, sizeof *tripods->is_inner);
  FG_TRY(fg_pool_check(&tripods->pool, context));
  FG_TRY(list_hinges(cells, &tripods->hinges_at, context));
  if (is_inner)
    memcpy(tripods->is_inner, is_inner, (size_t)nodes * sizeof *is_inner);
  else
    mark_nodes_within_rings(cells, tripods);
  status = fix_joints(cells, weights->variance, tripods, context);
done:
  return status;
}

void fg_tripods_free(fg_tripods *tripods) {
  fg_sparse_free(&tripods->hinges_at);
  fg_pool_free(&tripods->pool);
}

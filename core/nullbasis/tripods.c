/* The joints are fixed one by one from the boundary, each by a tripod of hinges to joints that are
 * fixed already. Each carries the covariance of its position under errors in the hinges' lengths,
 * and the joint and tripod with the least variance go next, as in Dijkstra's method. O(n log n). */
#include "nullbasis/tripods.h"

#include "base/heap.h"
#include "base/vectors.h"

typedef struct joint {
  bool is_loose;
  fg_index legs; /* the hinges so far that lead to fixed joints: the first of its list */
  fg_index tripod[3];
  double variance; /* the trace of the covariance, for the best tripod so far */
  double covariance[3][3];
} joint;

typedef struct leg {
  fg_index hinge;
  double along[3], variance;
} leg;

typedef struct survey {
  const fg_cells *cells;
  joint *joints;
  fg_tripods *tripods;
  leg *legs; /* in step with the hinges at each node */
  fg_heap heap;
} survey;

/* The square of the tensions that a unit moment causes in a cell, roughly: the inverse square of
 * its least height. */
static double flatness(const fg_cells *cells, const fg_cell *cell) {
  const fg_shape *shape = cell->shape;
  const int corners = shape->topology->corners == 4 ? 1 : shape->topology->corners;
  double total = 0;
  for (int corner = 0; corner < corners; corner++) {
    double edges[3][3], inverse[3][3], opposite[3] = {0};
    unsigned hinges = shape->hinges_at_corner[corner];
    for (int k = 0; k < 3; k++, hinges &= hinges - 1) {
      const int *ends = shape->hinge[__builtin_ctz(hinges)];
      fg_node_offset(cells->mesh, 3, cell->node[corner], cell->node[ends[ends[0] == corner]],
                     edges[k]);
    }
    const double box = fg_norm(edges[0]) * fg_norm(edges[1]) * fg_norm(edges[2]);
    if (fabs(fg_invert_columns(edges, inverse)) <= (corners == 1 ? 0 : 1e-3 * box)) continue;
    for (int k = 0; k < 3; k++) {
      total += fg_dot(inverse[k], inverse[k]);
      fg_add_scaled(opposite, 1, inverse[k]);
    }
    total += fg_dot(opposite, opposite);
  }
  return total > 0 ? total / corners : pow(cells->statics->structure->size, -2);
}

/* A ring of flat cells has large tensions, so that at unit length its coefficient is large, and its
 * error counts for little. */
static fg_status weigh_hinges(const fg_cells *cells, double *variance, fg_index *sliver,
                              fg_context *context) {
  fg_pool pool = {0};
  double *weight = fg_take(&pool, cells->count, sizeof *weight);
  if (!weight) return fg_no_memory(context);
  for (fg_index c = 0; c < cells->count; c++) {
    weight[c] = flatness(cells, &cells->cell[c]);
    for (int local = 0; local < cells->cell[c].shape->hinges; local++)
      variance[cells->cell[c].hinge[local]] += weight[c];
  }
  for (fg_index h = 0; h < cells->hinge_count; h++) variance[h] = 1 / variance[h];
  for (fg_index c = 0; c < cells->count; c++)
    for (int local = 0; local < cells->cell[c].shape->hinges; local++) {
      const fg_index hinge = cells->cell[c].hinge[local];
      if (weight[c] * variance[hinge] > 0.99 && !cells->hinge[hinge].on_ground) sliver[hinge] = c;
    }
  fg_pool_free(&pool);
  return FG_OK;
}

/* Tries the newest leg of a joint with each pair of earlier ones. */
static bool improve_tripod(joint *node, const leg *legs) {
  const leg *last = &legs[node->legs - 1];
  bool improved = false;
  for (const leg *second = legs + 1; second < last; second++) {
    double second_last[3];
    fg_cross(second->along, last->along, second_last);
    const double base = fg_dot(second_last, second_last);
    for (const leg *first = legs; first < second; first++) {
      const double volume = fg_dot(first->along, second_last);
      if (first->variance * base >= node->variance * volume * volume) continue;
      double last_first[3], first_second[3];
      fg_cross(last->along, first->along, last_first);
      fg_cross(first->along, second->along, first_second);
      const double spread = first->variance * base +
                            second->variance * fg_dot(last_first, last_first) +
                            last->variance * fg_dot(first_second, first_second);
      if (fabs(volume) < 1e-12 || !(spread < (1 - 1e-6) * node->variance * volume * volume))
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
  leg *legs = work->legs + work->tripods->hinges_at.start[loose], *added = &legs[node->legs++];
  *added = (leg){hinge, .variance = work->tripods->variance[hinge]};
  fg_node_offset(work->cells->mesh, 3, fixed, loose, added->along);
  fg_normalise(added->along);
  for (int axis = 0; axis < 3; axis++)
    added->variance +=
        added->along[axis] * fg_dot(work->joints[fixed].covariance[axis], added->along);
  if (improve_tripod(node, legs)) fg_heap_put(&work->heap, loose, node->variance);
}

static void fix_joint(survey *work, fg_index fixed, bool *keep_ring) {
  joint *node = &work->joints[fixed];
  const leg *legs = work->legs + work->tripods->hinges_at.start[fixed];
  double along[3][3], inverse[3][3];
  for (int k = 0; k < 3; k++)
    for (int axis = 0; axis < 3; axis++) along[k][axis] = legs[node->tripod[k]].along[axis];
  fg_invert_columns(along, inverse);
  struct fg_tripod *tripod = &work->tripods->tripod[work->tripods->count++];
  tripod->node = fixed;
  for (int k = 0; k < 3; k++) {
    const leg *used = &legs[node->tripod[k]];
    keep_ring[tripod->hinge[k] = used->hinge] = false;
    for (int axis = 0; axis < 3; axis++)
      fg_add_scaled(node->covariance[axis], used->variance * inverse[k][axis], inverse[k]);
  }
  node->is_loose = false;
  for (fg_offset k = work->tripods->hinges_at.start[fixed];
       k < work->tripods->hinges_at.start[fixed + 1]; k++) {
    const fg_index hinge = work->tripods->hinges_at.index[k],
                   other = fg_far_end(work->cells, hinge, fixed);
    if (work->joints[other].is_loose) offer_leg(work, hinge, fixed, other);
  }
}

static fg_status fix_joints(const fg_cells *cells, fg_ledger *ledger, fg_tripods *tripods,
                            fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_index nodes = cells->mesh->node_count;
  const bool *is_inner = ledger->is_inner;
  survey work = {cells, fg_take_zeroed(&pool, nodes, sizeof(joint)), tripods,
                 fg_take(&pool, fg_sparse_count(&tripods->hinges_at), sizeof(leg)),
                 fg_heap_take(&pool, nodes)};
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index node = 0; node < nodes; node++)
    if (is_inner[node]) work.joints[node] = (joint){true, .variance = INFINITY};
  for (fg_index h = 0; h < cells->hinge_count; h++) {
    const fg_index *ends = cells->hinge[h].node;
    if (is_inner[ends[0]] != is_inner[ends[1]])
      offer_leg(&work, h, ends[is_inner[ends[0]]], ends[is_inner[ends[1]]]);
  }
  while (work.heap.count > 0) fix_joint(&work, fg_heap_pop(&work.heap), ledger->keep_ring);
done:
  fg_pool_free(&pool);
  return status;
}

static fg_status list_hinges(const fg_cells *cells, fg_sparse *hinges_at, fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse ends = {0};
  FG_TRY(fg_sparse_create(cells->mesh->node_count, cells->hinge_count,
                          2 * (fg_offset)cells->hinge_count, false, &ends, context));
  for (fg_index h = 0; h < cells->hinge_count; h++) {
    for (int end = 0; end < 2; end++) ends.index[ends.start[h] + end] = cells->hinge[h].node[end];
    ends.start[h + 1] = ends.start[h] + 2;
  }
  status = fg_sparse_transpose(&ends, hinges_at, context);
done:
  fg_sparse_free(&ends);
  return status;
}

fg_status fg_drop_rings(const fg_cells *cells, fg_ledger *ledger, fg_context *context) {
  fg_status status = FG_OK;
  fg_tripods tripods = {0};
  tripods.variance = fg_take_zeroed(&tripods.pool, cells->hinge_count, sizeof(double));
  tripods.tripod = fg_take(&tripods.pool, cells->mesh->node_count, sizeof *tripods.tripod);
  FG_TRY(fg_pool_check(&tripods.pool, context));
  FG_TRY(list_hinges(cells, &tripods.hinges_at, context));
  FG_TRY(weigh_hinges(cells, tripods.variance, ledger->sliver, context));
  FG_TRY(fg_find_cavities(cells, ledger, &tripods, context));
  FG_TRY(fix_joints(cells, ledger, &tripods, context));
  status = fg_hold_cavities(cells, ledger, &tripods, context);
done:
  fg_sparse_free(&tripods.hinges_at);
  fg_pool_free(&tripods.pool);
  return status;
}

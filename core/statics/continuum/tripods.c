/* The joints are fixed one by one from the boundary, each by a tripod of hinges to joints that are
 * fixed already. Each carries the covariance of its position under errors in the hinges' lengths,
 * and the joint and tripod with the least variance go next, as in Dijkstra's method. O(n log n). */
#include "statics/continuum/tripods.h"

#include "base/heap.h"
#include "base/vectors.h"

#include <omp.h>
#include <string.h>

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
  joint *joints;
  fg_tripods *tripods;
  leg *legs; /* each inner node has room for all its hinges */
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
      if (!(spread < (1 - 1e-6) * node->variance * volume * volume) || fabs(volume) < 1e-12)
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
  *added = (leg){hinge, .variance = work->tripods->variance[hinge]};
  fg_node_offset(work->cells->mesh, 3, fixed, loose, added->along);
  fg_normalise(added->along);
  for (int axis = 0; axis < 3; axis++)
    added->variance +=
        added->along[axis] * fg_dot(work->joints[fixed].covariance[axis], added->along);
  if (improve_tripod(node, legs)) fg_heap_put(&work->heap, loose, node->variance);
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
  for (fg_offset k = work->tripods->hinges_at.start[fixed];
       k < work->tripods->hinges_at.start[fixed + 1]; k++) {
    const fg_index hinge = work->tripods->hinges_at.index[k],
                   other = fg_far_end(work->cells, hinge, fixed);
    if (work->joints[other].is_loose) offer_leg(work, hinge, fixed, other);
  }
}

static fg_status fix_joints(const fg_cells *cells, fg_tripods *tripods, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_index nodes = cells->mesh->node_count;
  const bool *is_inner = tripods->is_inner;
  survey work = {cells, fg_take_zeroed(&pool, nodes, sizeof(joint)), tripods,
                 fg_take(&pool, fg_sparse_count(&tripods->hinges_at), sizeof(leg)),
                 fg_heap_take(&pool, nodes)};
  FG_TRY(fg_pool_check(&pool, context));
  tripods->count = 0;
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

/* Chooses the tripods as if every node were inner at which all hinges are rings. */
static fg_status foresee_tripods(const fg_cells *cells, fg_index *sliver, fg_tripods *tripods,
                                 fg_context *context) {
  fg_status status = FG_OK;
  const fg_index nodes = cells->mesh->node_count;
  tripods->variance = fg_take_zeroed(&tripods->pool, cells->hinge_count, sizeof(double));
  tripods->tripod = fg_take(&tripods->pool, nodes, sizeof *tripods->tripod);
  bool *is_inner = tripods->is_inner = fg_take(&tripods->pool, nodes, sizeof *is_inner);
  FG_TRY(fg_pool_check(&tripods->pool, context));
  FG_TRY(list_hinges(cells, &tripods->hinges_at, context));
  FG_TRY(weigh_hinges(cells, tripods->variance, sliver, context));
  for (fg_index node = 0; node < nodes; node++)
    is_inner[node] = fg_sparse_length(&tripods->hinges_at, node) > 0;
  for (const fg_hinge *hinge = cells->hinge; hinge < cells->hinge + cells->hinge_count; hinge++)
    if (!hinge->is_ring) is_inner[hinge->node[0]] = is_inner[hinge->node[1]] = false;
  status = fix_joints(cells, tripods, context);
done:
  return status;
}

/* The expansion process has the last word on which nodes are inner. It seldom differs from what is
 * foreseen, so the two run side by side; the process on the calling thread, as it reports progress.
 */
fg_status fg_expand_solid(fg_cells *cells, fg_stress *stress, fg_ledger *ledger,
                          fg_context *context) {
  fg_status status = FG_OK, foreseen = FG_OK;
  fg_context aside = {0};
  fg_tripods tripods = {0};
  const size_t bytes = (size_t)cells->mesh->node_count * sizeof *ledger->is_inner;
#pragma omp parallel num_threads(fg_cells_threads(cells, 2, context))
  {
    const int thread = omp_get_thread_num();
    if (thread == 0) status = fg_expand(cells, stress, ledger, context);
    if (thread == omp_get_num_threads() - 1)
      foreseen = foresee_tripods(cells, ledger->sliver, &tripods, &aside);
  }
  if (status != FG_OK) goto done;
  FG_TRY(fg_context_adopt(context, &aside, foreseen));
  FG_TRY(fg_find_cavities(cells, ledger, &tripods, context));
  if (memcmp(tripods.is_inner, ledger->is_inner, bytes) != 0) {
    memcpy(tripods.is_inner, ledger->is_inner, bytes);
    FG_TRY(fix_joints(cells, &tripods, context));
  }
  for (fg_index k = 0; k < tripods.count; k++)
    for (int side = 0; side < 3; side++) ledger->keep_ring[tripods.tripod[k].hinge[side]] = false;
  status = fg_hold_cavities(cells, ledger, &tripods, context);
done:
  fg_sparse_free(&tripods.hinges_at);
  fg_pool_free(&tripods.pool);
  return status;
}

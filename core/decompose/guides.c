/* The vectors that guide a cut. */
#include "base/arrays.h"
#include "decompose/methods.h"
#include "graph/cover.h"
#include "graph/spectral/spectral.h"
#include "order/levels.h"

#include <math.h>

static const double TOLERANCE = 1e-3; /* of an eigenvalue; a finer one moves the cut no further */

/* The order in which a search reaches the vertices, from the far end of another search. */
fg_status fg_guide_distance(const fg_task *task, __attribute__((unused)) int count, double *vectors,
                            fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  uint64_t seed = (uint64_t)task->attempt;
  fg_levels levels = fg_levels_take(&task->graph, &pool);
  FG_TRY(fg_pool_check(&pool, context));
  fg_levels_from(&levels, fg_random_below(&seed, task->graph.columns));
  fg_levels_from(&levels, fg_levels_far_vertex(&levels));
  for (fg_index k = 0; k < task->graph.columns; k++) vectors[levels.queue[k]] = k;
done:
  fg_pool_free(&pool);
  return status;
}

/* ---- The closed form ---- */

/* What a task's elements cover of one factor: all of a cycle, or a path that starts at `first`. */
typedef struct extent {
  int index;
  fg_factor factor;
  fg_index first, period; /* doubled, like the places */
} extent;

static fg_index place_of(const fg_task *task, fg_index vertex, int index) {
  const fg_product *product = &task->domain->product;
  return product->place[(fg_offset)product->count * task->elements[vertex] + index];
}

/* The path lies between the ends of the widest gap. `covered` is scratch. */
static extent find_extent(const fg_task *task, int index, bool *covered) {
  const fg_factor whole = task->domain->product.factor[index];
  extent found = {index, whole, 0, 2 * whole.length};
  for (fg_index place = 0; place < found.period; place++) covered[place] = false;
  for (fg_index vertex = 0; vertex < task->graph.columns; vertex++)
    covered[place_of(task, vertex, index)] = true;
  fg_offset widest = 0, gap = 0;
  for (fg_offset step = 0; step < 2 * (fg_offset)found.period; step++) {
    const fg_index place = (fg_index)(step % found.period);
    const bool open = !whole.cyclic && step == found.period; /* a path's own ends */
    gap = open ? gap + found.period : gap;
    if (covered[place] && gap > widest) widest = gap, found.first = place;
    gap = covered[place] ? 0 : gap + 1;
  }
  found.factor.cyclic = widest <= 1;
  if (!found.factor.cyclic)
    found.factor.length = (fg_index)((found.period - widest % found.period + 3) / 2);
  return found;
}

/* The Fiedler vector of the least product that holds the task's elements (9.4). Its entries tie
 * across the other factors, so a trace of their own vectors is added to order them. */
static fg_status closed_form(const fg_task *task, double *vector, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_product *product = &task->domain->product;
  extent extents[FG_MOST_FACTORS];
  const double trace = 1.0 / 64; /* times the eigenvalue: less than any step of the vector before */
  fg_index longest = 0;
  for (int k = 0; k < product->count; k++) longest = FG_MAX(longest, product->factor[k].length);
  bool *covered = fg_take(&pool, 2 * (fg_offset)longest, sizeof *covered);
  FG_TRY(fg_pool_check(&pool, context));
  for (int k = 0; k < product->count; k++) {
    const extent found = find_extent(task, k, covered);
    int place = k;
    for (; place > 0 &&
           fg_factor_eigenvalue(extents[place - 1].factor) > fg_factor_eigenvalue(found.factor);
         place--)
      extents[place] = extents[place - 1];
    extents[place] = found;
  }
  for (fg_index vertex = 0; vertex < task->graph.columns; vertex++) {
    double scale = 1;
    vector[vertex] = 0;
    for (const extent *r = extents; r < extents + product->count; r++) {
      const fg_offset from_first =
          (fg_offset)place_of(task, vertex, r->index) - r->first + r->period;
      vector[vertex] +=
          scale * fg_factor_eigenvector(r->factor, (double)(from_first % r->period) / 2);
      scale *= fg_factor_eigenvalue(r->factor) * trace;
    }
  }
done:
  fg_pool_free(&pool);
  return status;
}

/* ---- Eigenvectors ---- */

fg_status fg_guide_fiedler(const fg_task *task, int count, double *vectors, fg_context *context) {
  const fg_product *product = &task->domain->product;
  if (product->place) return closed_form(task, vectors, context);
  if (product->vector && task->graph.columns == task->domain->count) {
    for (fg_index k = 0; k < task->graph.columns; k++)
      vectors[k] = product->vector[task->elements[k]];
    return FG_OK;
  }
  return fg_laplacian_vectors(&task->graph, NULL, count, TOLERANCE, NULL, vectors, context);
}

/* The book adds a penalty on the vertex weights to the Laplacian (8.4.1). Making the vectors
 * orthogonal to the weights is the limit of a strong one, and has no parameter. */
fg_status fg_guide_weighted(const fg_task *task, int count, double *vectors, fg_context *context) {
  return fg_laplacian_vectors(&task->graph, task->weight, count, TOLERANCE, NULL, vectors, context);
}

fg_status fg_guide_ritz(const fg_task *task, __attribute__((unused)) int count, double *vectors,
                        fg_context *context) {
  return fg_ritz_fiedler(&task->graph, task->weight, FG_RITZ_LAYERS, vectors, context);
}

/* ---- The mixed method (8.3) ---- */

/* The vertices in the first `contours` levels, or in as many whole levels as `most` can hold. */
static fg_index subtree_size(const fg_levels *levels, fg_index contours, fg_index most) {
  fg_index size = 1;
  for (fg_index k = 1; k <= most && levels->level[levels->queue[k - 1]] < contours; k++)
    if (levels->level[levels->queue[k]] > levels->level[levels->queue[k - 1]]) size = k;
  return size;
}

/* Gives equal numbers of vertices near the two ends of a pseudo-diameter the numbers 0 and 1, and
 * the rest their own. The ends leave a middle as long as the graph is wide (8-35). Returns how many
 * numbers there are. */
static fg_index merge_ends(const fg_task *task, fg_levels *levels, fg_index *merged) {
  const double most_share = 0.25; /* of each end; a larger one slants the cut along its contour */
  const fg_index count = task->graph.columns;
  fg_index ends[2], vertices = 2, size = count;
  ends[1] = fg_diameter_ends(levels, &ends[0]);
  const double across = task->domain->mesh->dimension == 3 ? sqrt(levels->width) : levels->width;
  const fg_index contours = (fg_index)((levels->depth + 1 - across) / 2);
  for (int end = 0; end < 2; end++) {
    fg_levels_from(levels, ends[end]);
    const fg_index own = subtree_size(levels, contours, (fg_index)(most_share * count));
    size = FG_MIN(size, own);
  }
  for (fg_index vertex = 0; vertex < count; vertex++) merged[vertex] = FG_NONE;
  for (int end = 0; end < 2; end++) {
    fg_levels_from(levels, ends[end]);
    for (fg_index k = 0; k < size; k++) merged[levels->queue[k]] = end;
  }
  for (fg_index vertex = 0; vertex < count; vertex++)
    if (merged[vertex] == FG_NONE) merged[vertex] = vertices++;
  return vertices;
}

fg_status fg_guide_mixed(const fg_task *task, __attribute__((unused)) int count, double *vectors,
                         fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_graph reduced = {0};
  const fg_index all = task->graph.columns;
  fg_levels levels = fg_levels_take(&task->graph, &pool);
  fg_index *merged = fg_take(&pool, all, sizeof *merged);
  double *fiedler = fg_take(&pool, all, sizeof *fiedler);
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(fg_graph_contract(&task->graph, merged, merge_ends(task, &levels, merged), &reduced,
                           context));
  FG_TRY(fg_laplacian_vectors(&reduced, NULL, 1, TOLERANCE, NULL, fiedler, context));
  for (fg_index vertex = 0; vertex < all; vertex++) vectors[vertex] = fiedler[merged[vertex]];
done:
  fg_sparse_free(&reduced);
  fg_pool_free(&pool);
  return status;
}

/* ---- The node separator (8.2.1) ---- */

/* Gives the corners that are lowest in `fiedler` the side 0, up to the weight due to half of the
 * parts, and the rest the side 1. A corner has its share of each of its elements. */
static fg_status halve_corners(const fg_task *task, const fg_sparse *corners, const double *fiedler,
                               fg_index *side, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  double *weight = fg_take_zeroed(&pool, corners->rows, sizeof *weight);
  fg_index *order = fg_take(&pool, corners->rows, sizeof *order);
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index k = 0; k < corners->columns; k++) FG_EACH_ROW(node, corners, k) {
      weight[*node] += task->weight[k] / fg_sparse_length(corners, k);
    }
  FG_TRY(fg_order_by_value(fiedler, corners->rows, order, context));
  double due = fg_task_due(task, task->parts / 2);
  for (fg_index k = 0; k < corners->rows; due -= weight[order[k++]])
    side[order[k]] = weight[order[k]] / 2 > due;
done:
  fg_pool_free(&pool);
  return status;
}

/* Bisects the corners by their Fiedler vector, and takes the fewest that cover the cut edges for
 * the interface. An element goes with its other corners, or if it has none with most of these. */
fg_status fg_guide_cover(const fg_task *task, __attribute__((unused)) int count, double *vectors,
                         fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_joints joints;
  FG_TRY(fg_task_joints(task, &joints, context));
  double *fiedler = fg_take(&pool, joints.graph.columns, sizeof *fiedler);
  fg_index *side = fg_take(&pool, joints.graph.columns, sizeof *side);
  bool *covers = fg_take(&pool, joints.graph.columns, sizeof *covers);
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(fg_laplacian_vectors(&joints.graph, NULL, 1, TOLERANCE, NULL, fiedler, context));
  FG_TRY(halve_corners(task, &joints.corners, fiedler, side, context));
  FG_TRY(fg_cover_cut(&joints.graph, side, covers, context));
  for (fg_index k = 0; k < task->graph.columns; k++) {
    const double decisive = fg_sparse_length(&joints.corners, k);
    vectors[k] = 0;
    FG_EACH_ROW(node, &joints.corners, k) {
      vectors[k] += (2 * side[*node] - 1) * (covers[*node] ? 1 : decisive);
    }
  }
done:
  fg_joints_free(&joints);
  fg_pool_free(&pool);
  return status;
}

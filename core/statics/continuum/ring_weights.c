#include "statics/continuum/ring_weights.h"

#include "sparse/qr.h"

#include <limits.h>

/* Three edges at a corner that span less than this part of their box say nothing of the cell's
 * height: a corner of a hexahedron may be flat while the cell is not. */
static const double flat_corner = 1e-3;

/* A cell with more than this share of a ring's squared tensions is its sliver. A lower share would
 * mend more rings, and make each of them longer. */
static const double sliver_share = 0.99;

/* A cell is thin if its length over its height is above about this. */
static const double thin_aspect = 10;

/* A thin cell costs as much as fifty others. So the aspect is doubled until no more are thin than
 * this many, and one in this many. */
enum { THIN_CELLS = 10000, CELLS_FOR_A_THIN_ONE = 100 };

static double square_of_length(const fg_cells *cells, const fg_cell *cell) {
  double most = 0, span[3];
  for (int corner = 1; corner < cell->shape->topology->corners; corner++) {
    fg_node_offset(cells->mesh, cells->dimension, cell->node[0], cell->node[corner], span);
    most = FG_MAX(most, fg_dot(span, span));
  }
  return most;
}

/* The square of the tensions that a unit moment causes in a cell, roughly: the inverse square of
 * its least height. */
static double flatness(const fg_cells *cells, const fg_cell *cell) {
  const fg_cell_shape *shape = cell->shape;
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
    if (fabs(fg_invert_columns(edges, inverse)) <= (corners == 1 ? 0 : flat_corner * box)) continue;
    for (int k = 0; k < 3; k++) {
      total += fg_dot(inverse[k], inverse[k]);
      fg_add_scaled(opposite, 1, inverse[k]);
    }
    total += fg_dot(opposite, opposite);
  }
  return total > 0 ? total / corners : pow(cells->statics->structure->size, -2);
}

/* The same in the plane. A quadrangle that crosses itself may have no area. */
static double plane_flatness(const fg_cells *cells, const fg_cell *cell) {
  double squares = 0, side[3];
  for (int facet = 0; facet < cell->shape->facets; facet++) {
    const int *ends = cell->shape->facet[facet];
    fg_node_offset(cells->mesh, 2, cell->node[ends[0]], cell->node[ends[1]], side);
    squares += fg_dot(side, side);
  }
  const double area = fmax(fabs(fg_twice_area(cells, cell)), FG_RANK_TOLERANCE * squares);
  return squares / area / area;
}

static void mark_thin_cells(const fg_cells *cells, const float *aspect, bool *is_thin) {
  double least = thin_aspect;
  for (fg_index count = INT32_MAX; count > THIN_CELLS + cells->count / CELLS_FOR_A_THIN_ONE;
       least *= 2) {
    count = 0;
    for (fg_index c = 0; c < cells->count; c++) count += is_thin[c] = aspect[c] > least;
  }
}

fg_status fg_weigh_rings(const fg_cells *cells, fg_ring_weights *weights, fg_context *context) {
  fg_pool *pool = &weights->pool;
  *weights = (fg_ring_weights){0};
  double *variance = weights->variance = fg_take_zeroed(pool, cells->hinge_count, sizeof *variance);
  fg_index *sliver = weights->sliver = fg_take_filled(pool, cells->hinge_count, FG_NONE);
  double *weight = weights->of_cell = fg_take(pool, cells->count, sizeof *weight);
  float *aspect = fg_take(pool, cells->count, sizeof *aspect);
  weights->is_thin = fg_take(pool, cells->count, sizeof *weights->is_thin);
  if (pool->failed) return fg_no_memory(context);
#pragma omp parallel for num_threads(fg_cells_threads(cells, INT_MAX, context))
  for (fg_index c = 0; c < cells->count; c++) {
    weight[c] = (cells->dimension == 2 ? plane_flatness : flatness)(cells, &cells->cell[c]);
    aspect[c] = (float)sqrt(weight[c] * square_of_length(cells, &cells->cell[c]));
  }
  for (fg_index c = 0; c < cells->count; c++)
    for (int local = 0; local < cells->cell[c].shape->hinges; local++)
      variance[cells->cell[c].hinge[local]] += weight[c];
  for (fg_index h = 0; h < cells->hinge_count; h++) variance[h] = 1 / variance[h];
  for (fg_index c = 0; c < cells->count; c++)
    for (int local = 0; local < cells->cell[c].shape->hinges; local++) {
      const fg_index hinge = cells->cell[c].hinge[local];
      if (weight[c] * variance[hinge] > sliver_share && !cells->hinge[hinge].on_ground)
        sliver[hinge] = c;
    }
  mark_thin_cells(cells, aspect, weights->is_thin);
  fg_give_back(pool, aspect);
  return FG_OK;
}

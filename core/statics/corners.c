#include "statics/corners.h"

#include "base/vectors.h"
#include "sparse/qr.h"

#include <string.h>

/* Whether the diagonal from q[0] to q[2] is nearly as good as the other: each is judged by the
 * smaller of its two triangles, whose area counts as negative if the quadrangle is not convex. */
static bool diagonal_will_do(const fg_mesh *mesh, const fg_index q[4]) {
  double across[2][3], normal[3], area[4];
  for (int k = 0; k < 2; k++) fg_node_offset(mesh, 3, q[k], q[k + 2], across[k]);
  fg_cross(across[0], across[1], normal);
  for (int k = 0; k < 4; k++) {
    double next[3], previous[3], product[3];
    fg_node_offset(mesh, 3, q[k], q[(k + 1) % 4], next);
    fg_node_offset(mesh, 3, q[k], q[(k + 3) % 4], previous);
    fg_cross(next, previous, product);
    area[k] = fg_dot(product, normal);
  }
  return fmin(area[1], area[3]) >= 0.61 * fmin(area[0], area[2]);
}

/* The diagonal from the lowest node is preferred: then those of a prism never run round it, which
 * is the pattern that a twist of 30 degrees leaves loose. */
unsigned fg_choose_diagonals(const fg_mesh *mesh, const fg_topology *topology,
                             const fg_index *nodes) {
  unsigned diagonals = 0;
  for (int f = 0; f < topology->faces; f++) {
    const int *face = topology->face[f];
    if (face[3] == FG_NONE) continue;
    int lowest = 0;
    for (int k = 1; k < 4; k++)
      if (nodes[face[k]] < nodes[face[lowest]]) lowest = k;
    const int step = nodes[face[(lowest + 1) % 4]] < nodes[face[(lowest + 3) % 4]] ? 1 : 3;
    fg_index quadrangle[4]; /* the same from either side, down to the rounding */
    for (int k = 0; k < 4; k++) quadrangle[k] = nodes[face[(lowest + k * step) % 4]];
    diagonals |= (unsigned)((lowest + !diagonal_will_do(mesh, quadrangle)) % 2) << f;
  }
  return diagonals;
}

int fg_corner_bars(const fg_topology *topology, unsigned diagonals,
                   int bar[FG_MOST_CORNER_BARS][2]) {
  int count = topology->edges;
  memcpy(bar, topology->edge, sizeof topology->edge);
  for (int f = 0; f < topology->faces; f++) {
    if (topology->face[f][3] == FG_NONE) continue;
    const unsigned start = diagonals >> f & 1;
    bar[count][0] = topology->face[f][start];
    bar[count++][1] = topology->face[f][start + 2];
  }
  return count;
}

/* False if the simplex is too flat for Cramer's rule to keep the residual small. */
static inline bool measure_simplex(const fg_mesh *mesh, const fg_index *nodes, int dimension,
                                   fg_corner_truss *truss) {
  double edges[3][3] = {[2] = {0, 0, 1}}, gradient[4][3] = {{0}}, longest = 0;
  for (int k = 0; k < dimension; k++)
    fg_node_offset(mesh, dimension, nodes[0], nodes[k + 1], edges[k]);
  const double volume = fabs(fg_invert_columns(edges, gradient + 1));
  for (int k = 1; k <= dimension; k++) fg_add_scaled(gradient[0], -1, gradient[k]);
  memcpy(truss->gradient, gradient, sizeof gradient);
  for (int k = 0; k < fg_bar_count(dimension, dimension + 1); k++) {
    const int *edge = truss->topology->edge[k];
    truss->length[k] = fg_distance(mesh->xyz[nodes[edge[0]]], mesh->xyz[nodes[edge[1]]]);
    longest = FG_MAX(longest, truss->length[k]);
  }
  return volume > 1e-3 * longest * longest * (dimension == 3 ? longest : 1);
}

/* Applies the first `steps` of the elimination to a column. */
static void eliminate(const fg_corner_truss *truss, int steps, double *column) {
  const int rows = truss->dimension * truss->corners;
  for (int k = 0; k < steps; k++) {
    const double value = column[truss->pivot_row[k]];
    column[truss->pivot_row[k]] = column[k];
    column[k] = value;
    if (value == 0) continue;
    for (int row = k + 1; row < rows; row++) column[row] -= truss->factors[k][row] * value;
  }
}

/* Gaussian elimination with partial pivoting, a column at a time. */
static bool factorise(const fg_mesh *mesh, const fg_index *nodes, unsigned diagonals,
                      fg_corner_truss *truss) {
  int bar[FG_MOST_CORNER_BARS][2] = {{0}};
  fg_corner_bars(truss->topology, diagonals, bar);
  const int dimension = truss->dimension == 2 ? 2 : 3, rows = dimension * truss->corners;
  double shortest = INFINITY, longest = 0;
  for (int k = 0; k < truss->bars; k++) {
    double *column = memset(truss->factors[k], 0, sizeof truss->factors[k]), along[3];
    fg_node_offset(mesh, dimension, nodes[bar[k][0]], nodes[bar[k][1]], along);
    const double length = fg_normalise(along);
    shortest = FG_MIN(shortest, length), longest = FG_MAX(longest, length);
    for (int axis = 0; axis < dimension; axis++) {
      column[bar[k][0] * dimension + axis] = -along[axis];
      column[bar[k][1] * dimension + axis] = along[axis];
    }
    eliminate(truss, k, column);
    int best = k;
    for (int row = k + 1; row < rows; row++)
      if (fabs(column[row]) > fabs(column[best])) best = row;
    const double pivot = column[best];
    if (!(fabs(pivot) > FG_RANK_TOLERANCE)) return false;
    truss->pivot_row[k] = best;
    column[best] = column[k];
    column[k] = pivot;
    for (int row = k + 1; row < rows; row++) column[row] /= pivot;
  }
  return shortest > FG_RANK_TOLERANCE * longest;
}

bool fg_corner_truss_factorise(const fg_mesh *mesh, const fg_topology *topology,
                               const fg_index *nodes, unsigned diagonals, fg_corner_truss *truss) {
  truss->topology = topology;
  truss->dimension = topology->dimension;
  truss->corners = topology->corners;
  truss->bars = fg_bar_count(topology->dimension, topology->corners);
  /* A constant dimension lets the loops be unrolled. */
  truss->is_simplex = topology->corners == topology->dimension + 1 &&
                      (topology->dimension == 3 ? measure_simplex(mesh, nodes, 3, truss)
                                                : measure_simplex(mesh, nodes, 2, truss));
  return truss->is_simplex || factorise(mesh, nodes, diagonals, truss);
}

void fg_corner_truss_solve(const fg_corner_truss *truss, const fg_corner_loads *loads,
                           double tension[FG_MOST_CORNER_BARS]) {
  if (truss->is_simplex) {
    for (int k = 0; k < truss->bars; k++) {
      const int *edge = truss->topology->edge[k];
      tension[k] = -truss->length[k] * fg_dot(loads->at[edge[0]], truss->gradient[edge[1]]);
    }
    return;
  }
  double column[3 * FG_MOST_CORNERS] = {0};
  for (int corner = 0; corner < truss->corners; corner++)
    for (int axis = 0; axis < truss->dimension; axis++)
      column[corner * truss->dimension + axis] = loads->at[corner][axis];
  eliminate(truss, truss->bars, column);
  for (int k = truss->bars - 1; k >= 0; k--) {
    tension[k] = column[k] / truss->factors[k][k];
    for (int row = 0; row < k; row++) column[row] -= truss->factors[k][row] * tension[k];
  }
}

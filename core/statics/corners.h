/* The statically determinate truss on the corners of a plane or solid element: its edges, in the
 * order of fg_topology, then a diagonal of each quadrangular face. A solid is thus a closed surface
 * of triangles, which is rigid if it is convex (Dehn, 1916). */
#ifndef FG_STATICS_CORNERS_H
#define FG_STATICS_CORNERS_H

#include "base/vectors.h"
#include "mesh/mesh.h"

enum { FG_MOST_CORNER_BARS = 18 };

/* The forces of a plane or solid element with this many nodes. */
static inline int fg_bar_count(int dimension, int nodes) {
  return dimension * nodes - dimension * (dimension + 1) / 2;
}

/* A force on each corner. */
typedef struct fg_corner_loads {
  double at[FG_MOST_CORNERS][3];
} fg_corner_loads;

typedef struct fg_corner_truss {
  int dimension, corners, bars;
  double length[FG_MOST_EDGES], gradient[4][3]; /* of a simplex and its barycentric coordinates */
  bool is_simplex;                              /* and so well shaped that those two serve */
  const fg_topology *topology;
  int pivot_row[FG_MOST_CORNER_BARS];
  double factors[FG_MOST_CORNER_BARS][3 * FG_MOST_CORNERS]; /* L and U, by columns */
} fg_corner_truss;

/* Bit f is the corner of face f, 0 or 1, at which its diagonal starts. That depends on the face
 * alone, so the two elements that share it agree. `nodes` are the element's. */
unsigned fg_choose_diagonals(const fg_mesh *mesh, const fg_topology *topology,
                             const fg_index *nodes);

/* Writes the two corners of each bar, and returns the number of bars. */
int fg_corner_bars(const fg_topology *topology, unsigned diagonals,
                   int bar[FG_MOST_CORNER_BARS][2]);

/* False if the truss is not rigid. */
bool fg_corner_truss_factorise(const fg_mesh *mesh, const fg_topology *topology,
                               const fg_index *nodes, unsigned diagonals, fg_corner_truss *truss);

/* The tensions that carry loads which are in equilibrium. */
void fg_corner_truss_solve(const fg_corner_truss *truss, const fg_corner_loads *loads,
                           double tension[FG_MOST_CORNER_BARS]);

/* The vector from one node to another. In the plane its z is 0. */
static inline void fg_node_offset(const fg_mesh *mesh, int dimension, fg_index from, fg_index to,
                                  double offset[3]) {
  for (int axis = 0; axis < 3; axis++) offset[axis] = mesh->xyz[to][axis] - mesh->xyz[from][axis];
  if (dimension == 2) offset[2] = 0;
}

/* Writes the rows of the inverse of the matrix with these columns, and returns its determinant. In
 * the plane, pass z as the third column. If the determinant is 0, the inverse is not finite. */
static inline double fg_invert_columns(double columns[3][3], double inverse[3][3]) {
  for (int k = 0; k < 3; k++) fg_cross(columns[(k + 1) % 3], columns[(k + 2) % 3], inverse[k]);
  const double determinant = fg_dot(columns[0], inverse[0]), scale = 1 / determinant;
  for (int k = 0; k < 3; k++)
    for (int axis = 0; axis < 3; axis++) inverse[k][axis] *= scale;
  return determinant;
}

#endif

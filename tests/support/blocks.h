/* Plane and solid meshes of any family and order, cut from a block of unit cells. */
#ifndef TESTS_SUPPORT_BLOCKS_H
#define TESTS_SUPPORT_BLOCKS_H

#include "support/testing.h"

typedef struct block_plan {
  /* Layers of rows of cells: rows end at '/' and layers at '|'. A cell is empty (.), a quadrangle
   * (q), 2 triangles (t), a hexahedron (H), 2 prisms (W), 6 pyramids (P), 6 tetrahedra (T) or 24
   * tetrahedra (X). */
  const char *cells;
  int order; /* 0 is 1 */
  bool serendipity;
  double bend;    /* how far a smooth map moves the nodes: 0.1 curves every element */
  double scale;   /* of the coordinates; 0 is 1 */
  double removed; /* the chance that each element is left out; one always stays */
  uint64_t seed;
} block_plan;

/* A finished mesh. Its point groups are "left" (x = 0), "right" (the greatest x), "first" (its
 * first node) and "some" (each node by chance, and the last). */
fg_mesh *block_mesh(block_plan plan);

#endif

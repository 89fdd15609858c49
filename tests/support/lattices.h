/* Space trusses, as drawings that can be moved, turned and rounded before they become meshes. */
#ifndef TESTS_SUPPORT_LATTICES_H
#define TESTS_SUPPORT_LATTICES_H

#include "support/testing.h"

enum { SKETCH_NODES = 900, SKETCH_ELEMENTS = 7000 };

/* Start from a zeroed one, in static storage. */
typedef struct sketch {
  fg_family family; /* lines, unless it is FG_TETRAHEDRON */
  fg_index nodes, elements, held;
  double xyz[SKETCH_NODES][3];
  fg_index corners[2 * SKETCH_ELEMENTS], supports[SKETCH_NODES];
} sketch;

void sketch_node(sketch *drawn, double x, double y, double z);
void sketch_bar(sketch *drawn, fg_index from, fg_index to);

/* Each starts afresh. A double-layer grid of n by n bays on its corners, which can twist if it is
 * free; a tower with both diagonals in each face, on its feet; and n by n by n shaken cubes of six
 * tetrahedra, on their floor. */
void sketch_grid(sketch *drawn, int n);
void sketch_tower(sketch *drawn, int storeys);
void sketch_lattice(sketch *drawn, int n, uint64_t seed);

/* Turns it at random, scales it and then moves it. */
void turn_sketch(sketch *drawn, uint64_t seed, double scale, double shift);
/* As printing with a format such as "%.3f" does. */
void round_sketch(sketch *drawn, const char *format);

/* Finished, with the supports as the group "s", and the last node as "tip". */
fg_mesh *mesh_of_sketch(const sketch *drawn);

#endif

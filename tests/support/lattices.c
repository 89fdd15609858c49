#include "support/lattices.h"

#include "base/vectors.h"

#include <stdio.h>

void sketch_node(sketch *drawn, double x, double y, double z) {
  assert_true(drawn->nodes < SKETCH_NODES);
  memcpy(drawn->xyz[drawn->nodes++], (double[]){x, y, z}, sizeof *drawn->xyz);
}

void sketch_bar(sketch *drawn, fg_index from, fg_index to) {
  assert_true(drawn->elements < SKETCH_ELEMENTS);
  drawn->corners[2 * drawn->elements] = from;
  drawn->corners[2 * drawn->elements++ + 1] = to;
}

void sketch_grid(sketch *drawn, int n) {
  memset(drawn, 0, sizeof *drawn);
  for (int layer = 0; layer < 2; layer++)
    for (int side = n + 1 - layer, i = 0; i < side; i++)
      for (int j = 0; j < side; j++) {
        const fg_index node = drawn->nodes;
        sketch_node(drawn, 2 * i + layer, 2 * j + layer, -1.5 * layer);
        if (i > 0) sketch_bar(drawn, node - side, node);
        if (j > 0) sketch_bar(drawn, node - 1, node);
        for (int k = 0; k < 4 * layer; k++)
          sketch_bar(drawn, (i + k / 2) * (n + 1) + j + k % 2, node);
        if (layer == 0 && i % n == 0 && j % n == 0) drawn->supports[drawn->held++] = node;
      }
}

void sketch_tower(sketch *drawn, int storeys) {
  memset(drawn, 0, sizeof *drawn);
  for (int level = 0; level <= storeys; level++)
    for (int leg = 0; leg < 4; leg++) {
      const double radius = 3 - 1.5 * level / storeys;
      sketch_node(drawn, radius * cos(leg * M_PI / 2), radius * sin(leg * M_PI / 2), 3 * level);
      if (level == 0) drawn->supports[drawn->held++] = leg;
      for (int k = 0; k < 4 && level > 0; k++)
        sketch_bar(drawn, k == 2 ? 4 * level + (leg + 1) % 4 : 4 * level - 4 + (leg + k) % 4,
                   4 * level + leg);
    }
}

void sketch_lattice(sketch *drawn, int n, uint64_t seed) {
  const int step[] = {1, n + 1, (n + 1) * (n + 1)};
  memset(drawn, 0, sizeof *drawn);
  for (int node = 0; node < step[2] * (n + 1); node++) {
    double point[3];
    int can_go_back = 0;
    for (int axis = 0; axis < 3; axis++) {
      const int at = node / step[axis] % (n + 1);
      point[axis] = 2 * at + 1.2 * fg_random_unit(&seed);
      can_go_back |= (at > 0) << axis;
    }
    sketch_node(drawn, point[0], point[1], point[2]);
    for (int way = 1; way < 8; way++)
      if ((way & can_go_back) == way)
        sketch_bar(drawn, node - way % 2 - way / 2 % 2 * step[1] - way / 4 * step[2], node);
    if (node < step[2]) drawn->supports[drawn->held++] = node;
  }
}

void turn_sketch(sketch *drawn, uint64_t seed, double scale, double shift) {
  for (int axis = 0; axis < 3; axis++) {
    const double angle = 2 * M_PI * fg_random_unit(&seed);
    for (fg_index node = 0; node < drawn->nodes; node++) {
      double *first = &drawn->xyz[node][axis], *second = &drawn->xyz[node][(axis + 1) % 3];
      const double turned = cos(angle) * *first - sin(angle) * *second;
      *second = sin(angle) * *first + cos(angle) * *second;
      *first = turned;
    }
  }
  for (fg_index node = 0; node < drawn->nodes; node++)
    for (int axis = 0; axis < 3; axis++)
      drawn->xyz[node][axis] = scale * drawn->xyz[node][axis] + shift / (axis + M_SQRT2);
}

void round_sketch(sketch *drawn, const char *format) {
  for (int k = 0; k < 3 * drawn->nodes; k++) {
    char digits[64];
    snprintf(digits, sizeof digits, format, drawn->xyz[k / 3][k % 3]);
    drawn->xyz[k / 3][k % 3] = strtod(digits, NULL);
  }
}

fg_mesh *mesh_of_sketch(const sketch *drawn) {
  fg_mesh *mesh =
      open_mesh(drawn->nodes, (const double *)drawn->xyz, drawn->family ? drawn->family : FG_LINE,
                drawn->elements, drawn->corners);
  if (drawn->held > 0) add_point_group(mesh, "s", drawn->held, drawn->supports);
  add_point_group(mesh, "tip", 1, (fg_index[]){drawn->nodes - 1});
  return finished(mesh);
}

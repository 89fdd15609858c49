#include "support/skeletons.h"

#include <lapacke.h>

typedef struct drawing {
  fg_index nodes, lines;
  double (*xyz)[3];
  fg_index (*ends)[2];
} drawing;

static drawing begin_drawing(size_t nodes, size_t lines) {
  drawing begun = {.xyz = calloc(nodes, sizeof *begun.xyz),
                   .ends = calloc(lines, sizeof *begun.ends)};
  if (!begun.xyz || !begun.ends) fail_now("out of memory");
  return begun;
}

static void draw_line(drawing *sketch, fg_index from, fg_index to) {
  sketch->ends[sketch->lines][0] = from;
  sketch->ends[sketch->lines++][1] = to;
}

static fg_mesh *end_drawing(drawing *sketch) {
  fg_mesh *mesh = open_mesh(sketch->nodes, *sketch->xyz, FG_LINE, sketch->lines, *sketch->ends);
  free(sketch->xyz);
  free(sketch->ends);
  return mesh;
}

fg_mesh *open_lattice(int nx, int ny, int nz, bool centred) {
  const int cells[] = {nx, ny, nz}, step[] = {1, nx + 1, (nx + 1) * (ny + 1)};
  const int corners = step[2] * (nz + 1);
  drawing sketch = begin_drawing(2 * (size_t)corners, 11 * (size_t)corners);
  sketch.nodes = corners;
  for (int node = 0; node < corners; node++) {
    bool starts_cell = centred;
    for (int axis = 0; axis < 3; axis++) {
      const int at = node / step[axis] % (cells[axis] + 1);
      sketch.xyz[node][axis] = at;
      if (at < cells[axis]) draw_line(&sketch, node, node + step[axis]);
      starts_cell &= at < cells[axis];
    }
    if (!starts_cell) continue;
    for (int axis = 0; axis < 3; axis++)
      sketch.xyz[sketch.nodes][axis] = sketch.xyz[node][axis] + 0.5;
    for (int k = 0; k < 8; k++)
      draw_line(&sketch, node + k % 2 + k / 2 % 2 * step[1] + k / 4 * step[2], sketch.nodes);
    sketch.nodes++;
  }
  return end_drawing(&sketch);
}

void random_skeleton(uint64_t seed, const char *kind, int dimension, int most_nodes, double scale,
                     fg_structure *structure, const char **supports) {
  static const char *const choices[] = {NULL, "a: pinned", "a: fixed; b: y", "a: x rz; b: y z",
                                        "a: y; b: pinned"};
  const bool on_grid = seed % 2;
  const int nodes = 2 + fg_random_below(&seed, most_nodes - 1);
  const int lines = 1 + fg_random_below(&seed, (dimension + 1) * nodes),
            side = dimension == 2 ? 6 : 3;
  drawing sketch = begin_drawing((size_t)nodes, (size_t)lines);
  for (int cell = 0; sketch.nodes < nodes; sketch.nodes++) {
    cell += 1 + fg_random_below(&seed, 2);
    const int at[] = {cell % side, dimension == 2 ? cell / side : cell / side % side,
                      cell / side / side};
    for (int axis = 0; axis < FG_MIN(dimension, 3); axis++)
      sketch.xyz[sketch.nodes][axis] = scale * (on_grid ? 0.1 * at[axis] : fg_random_unit(&seed));
  }
  while (sketch.lines < lines) {
    const fg_index from = fg_random_below(&seed, nodes);
    draw_line(&sketch, from, (from + 1 + fg_random_below(&seed, FG_MIN(nodes - 1, 9))) % nodes);
  }
  fg_index held[2][3];
  for (int k = 0; k < 6; k++)
    held[k / 3][k % 3] = sketch.ends[fg_random_below(&seed, lines)][k % 2];
  fg_mesh *mesh = end_drawing(&sketch);
  add_point_group(mesh, "a", 1 + fg_random_below(&seed, 3), held[0]);
  add_point_group(mesh, "b", 1 + fg_random_below(&seed, 3), held[1]);
  *supports = choices[fg_random_below(&seed, FG_COUNT(choices))];
  assert_ok(fg_structure_create(finished(mesh), kind, NULL, *supports, structure, &test_context));
}

void free_skeleton(fg_structure *structure) {
  fg_mesh_destroy((fg_mesh *)structure->mesh);
  fg_structure_free(structure);
}

int rank_by_svd(const fg_sparse *matrix, fg_index first, fg_index end) {
  const int rows = matrix->rows, columns = matrix->columns, count = FG_MIN(rows, columns);
  if (count == 0) return 0;
  double *dense = calloc((size_t)rows * columns + count, sizeof *dense);
  if (!dense) fail_now("out of memory");
  double *values = dense + rows * columns;
  for (fg_index j = 0; j < columns; j++)
    for (fg_offset k = matrix->start[j]; k < matrix->start[j + 1] && (j < first || j >= end); k++)
      dense[j * rows + matrix->index[k]] = matrix->value[k];
  assert_int_equal(
      LAPACKE_dgesdd(LAPACK_COL_MAJOR, 'N', rows, columns, dense, rows, values, NULL, 1, NULL, 1),
      0);
  int rank = 0;
  while (rank < count && values[rank] > 1e-11 * values[0]) rank++;
  free(dense);
  return rank;
}

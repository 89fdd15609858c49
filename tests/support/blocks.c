#include "support/blocks.h"

#include "base/vectors.h"
#include "mesh/reference.h"

enum { MOST_NODES = 8192, MOST_ELEMENTS = 4096, MOST_EACH = 125 };

typedef struct builder {
  block_plan plan;
  int origin[3]; /* of the cell in hand */
  fg_index node_count, element_count;
  int lattice[MOST_NODES][3]; /* in steps of 1 / (2 order) */
  fg_family family[MOST_ELEMENTS];
  fg_tag nodes[MOST_ELEMENTS][MOST_EACH];
} builder;

static int nodes_each(const block_plan *plan, fg_family family) {
  return (plan->serendipity ? fg_serendipity_nodes : fg_complete_nodes)(family, plan->order);
}

static fg_tag node_at(builder *work, const int place[3]) {
  fg_index node = work->node_count - 1;
  while (node >= 0 && memcmp(work->lattice[node], place, sizeof *work->lattice) != 0) node--;
  if (node < 0) {
    assert_true(work->node_count < MOST_NODES);
    memcpy(work->lattice[node = work->node_count++], place, sizeof *work->lattice);
  }
  return (fg_tag)node + 1;
}

static void make_right_handed(int corners[4]) {
  double edges[3][3], normal[3];
  for (int k = 0; k < 3; k++)
    for (int axis = 0, digit = 1; axis < 3; axis++, digit *= 10)
      edges[k][axis] = corners[k + 1] / digit % 10 - corners[0] / digit % 10;
  fg_cross(edges[0], edges[1], normal);
  if (fg_dot(normal, edges[2]) > 0) return;
  const int second = corners[1];
  corners[1] = corners[2], corners[2] = second;
}

/* The element is an affine image of its reference element. `corners` are its first corner and the
 * far ends of that corner's edges, as decimal digits zyx in half cells. */
static void add_element(builder *work, fg_family family, int corners[4]) {
  static const int far_end[][3] = {
      [FG_TRIANGLE] = {1, 2},   [FG_QUADRANGLE] = {1, 3}, [FG_TETRAHEDRON] = {1, 2, 3},
      [FG_PYRAMID] = {1, 3, 4}, [FG_PRISM] = {1, 2, 3},   [FG_HEXAHEDRON] = {1, 3, 4}};
  if (work->element_count > 0 && fg_random_unit(&work->plan.seed) < work->plan.removed) return;
  assert_true(work->element_count < MOST_ELEMENTS);
  make_right_handed(corners);
  const int count = nodes_each(&work->plan, family), order = work->plan.order;
  double at[MOST_EACH][3];
  fg_reference_nodes(family, order, count, at);
  for (int node = 0; node < count; node++) {
    double part[3];
    int place[3];
    fg_subtract(at[node], at[0], part);
    for (int k = 0; k < 2 && family == FG_PYRAMID; k++) part[k] -= part[2];
    for (int axis = 0, digit = 1; axis < 3; axis++, digit *= 10) {
      const int first = corners[0] / digit % 10;
      double sum = 2 * work->origin[axis] + first;
      for (int k = 0; k < (family < FG_TETRAHEDRON ? 2 : 3); k++)
        sum += part[k] / (at[far_end[family][k]][k] - at[0][k]) *
               (corners[k + 1] / digit % 10 - first);
      place[axis] = (int)lround(sum * order);
    }
    work->nodes[work->element_count][node] = node_at(work, place);
  }
  work->family[work->element_count++] = family;
}

/* Three of the cell's axes in one of their six orders. */
static void add_sixth(builder *work, char kind, int u, int v, int w, bool first_of_two) {
  if (kind == 'T') add_element(work, FG_TETRAHEDRON, (int[]){0, 2 * u, 2 * u + 2 * v, 222});
  const int face = first_of_two ? 0 : 2 * u;
  if (kind == 'P') add_element(work, FG_PYRAMID, (int[]){face, face + 2 * v, face + 2 * w, 111});
  for (int k = 0; k < 4 && kind == 'X'; k++) {
    const int start = 2 * u * (k / 2) + 2 * v * (k % 2);
    add_element(work, FG_TETRAHEDRON, (int[]){start, start + 2 * w, 2 * u * (k / 2) + v + w, 111});
  }
}

static void add_cell(builder *work, char kind) {
  static const int digit[] = {1, 10, 100};
  if (kind == 'q' || kind == 'H')
    add_element(work, kind == 'q' ? FG_QUADRANGLE : FG_HEXAHEDRON, (int[]){0, 2, 20, 200});
  if (kind == 't' || kind == 'W') {
    add_element(work, kind == 't' ? FG_TRIANGLE : FG_PRISM, (int[]){0, 2, 22, 200});
    add_element(work, kind == 't' ? FG_TRIANGLE : FG_PRISM, (int[]){0, 22, 20, 200});
  }
  for (int k = 0; k < 6; k++)
    add_sixth(work, kind, digit[k / 2], digit[(k / 2 + 1 + k % 2) % 3],
              digit[(k / 2 + 2 - k % 2) % 3], k % 2);
}

static void add_groups(builder *work, fg_mesh *mesh) {
  static const char *const names[] = {"left", "right", "first", "some"};
  int most = 0;
  for (fg_index node = 0; node < work->node_count; node++)
    most = FG_MAX(most, work->lattice[node][0]);
  for (int group = 0; group < 4; group++) {
    fg_index members[MOST_NODES], count = 0;
    for (fg_index node = 0; node < work->node_count; node++) {
      const int x = work->lattice[node][0];
      const bool by_chance =
          fg_random_unit(&work->plan.seed) < 0.15 || node == work->node_count - 1;
      if ((bool[]){x == 0, x == most, node == 0, by_chance}[group]) members[count++] = node;
    }
    if (count > 0) add_point_group(mesh, names[group], count, members);
  }
}

static fg_mesh *make_mesh(builder *work) {
  static double xyz[MOST_NODES][3];
  static fg_tag tags[MOST_NODES];
  const block_plan *plan = &work->plan;
  const int dimension = fg_topology_of(work->family[0])->dimension;
  for (fg_index node = 0; node < work->node_count; node++) {
    const int *place = work->lattice[node];
    const double step = 0.5 / plan->order, x = place[0] * step, y = place[1] * step,
                 z = place[2] * step;
    const double shift[] = {sin(1.3 * y + 0.9 * z + x), sin(1.1 * x - 1.7 * z),
                            dimension == 3 ? cos(1.5 * x + y) : 0};
    for (int axis = 0; axis < 3; axis++)
      xyz[node][axis] = plan->scale * (place[axis] * step + plan->bend * shift[axis]);
    tags[node] = (fg_tag)node + 1;
  }
  fg_mesh *mesh;
  assert_ok(fg_mesh_create((size_t)work->node_count, tags, *xyz, &mesh, &test_context));
  for (fg_index e = 0; e < work->element_count; e++)
    assert_ok(fg_mesh_add_elements(mesh, 1, work->family[e], plan->order,
                                   nodes_each(plan, work->family[e]), 1, (fg_tag[]){(fg_tag)e + 1},
                                   work->nodes[e], &test_context));
  add_groups(work, mesh);
  return finished(mesh);
}

fg_mesh *block_mesh(block_plan plan) {
  static builder work;
  work.plan = plan;
  work.plan.order = FG_MAX(plan.order, 1);
  work.plan.scale = plan.scale > 0 ? plan.scale : 1;
  work.node_count = work.element_count = 0;
  memset(work.origin, 0, sizeof work.origin);
  for (const char *cell = plan.cells; *cell; cell++) {
    const int axis = *cell == '|' ? 2 : *cell == '/';
    if (axis == 0) add_cell(&work, *cell);
    work.origin[axis]++;
    memset(work.origin, 0, (size_t)axis * sizeof *work.origin);
  }
  return make_mesh(&work);
}

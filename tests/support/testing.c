#include "support/testing.h"

fg_context test_context;

const fg_item *result_item(const fg_result *result, const char *key) {
  const fg_item *item = fg_result_find(result, key);
  if (!item) fail_now("the result has no \"%s\"", key);
  return item;
}

double result_number(const fg_result *result, const char *key) {
  return result_item(result, key)->number;
}

static fg_tag *take_tags(fg_pool *pool, fg_offset count, const fg_index *indices, fg_tag first) {
  fg_tag *tags = fg_take(pool, count, sizeof *tags);
  assert_ok(fg_pool_check(pool, &test_context));
  for (fg_offset k = 0; k < count; k++) tags[k] = first + (fg_tag)(indices ? indices[k] : k);
  return tags;
}

static void add_linear(fg_mesh *mesh, int entity, fg_family family, fg_index count,
                       const fg_index *nodes) {
  fg_pool pool = {0};
  const int corners = fg_topology_of(family)->corners;
  const fg_tag *tags = take_tags(&pool, count, NULL, (fg_tag)mesh->element_count + 1);
  const fg_tag *node_tags = take_tags(&pool, (fg_offset)count * corners, nodes, 1);
  assert_ok(fg_mesh_add_elements(mesh, entity, family, 1, corners, (size_t)count, tags, node_tags,
                                 &test_context));
  fg_pool_free(&pool);
}

fg_mesh *open_mesh(fg_index node_count, const double *xyz, fg_family family, fg_index element_count,
                   const fg_index *nodes) {
  fg_pool pool = {0};
  fg_mesh *mesh = NULL;
  const fg_tag *tags = take_tags(&pool, node_count, NULL, 1);
  assert_ok(fg_mesh_create((size_t)node_count, tags, xyz, &mesh, &test_context));
  add_linear(mesh, 1, family, element_count, nodes);
  fg_pool_free(&pool);
  return mesh;
}

void add_point_group(fg_mesh *mesh, const char *name, fg_index count, const fg_index *nodes) {
  const int number = mesh->group_count + 1;
  add_linear(mesh, number, FG_POINT, count, nodes);
  assert_ok(fg_mesh_add_group(mesh, 0, number, name, 1, &number, &test_context));
}

fg_mesh *finished(fg_mesh *mesh) {
  assert_ok(fg_mesh_finish(mesh, &test_context));
  return mesh;
}

fg_mesh *open_grid(fg_family family, int nx, int ny, int nz) {
  /* The corners of a cell's elements: the bits of each digit are its steps along x, y and z. */
  static const char *const cells[] = {[FG_LINE] = "01",
                                      [FG_TRIANGLE] = "013032",
                                      [FG_QUADRANGLE] = "0132",
                                      [FG_TETRAHEDRON] = "013703270267064704570517",
                                      [FG_PRISM] = "013457032476",
                                      [FG_HEXAHEDRON] = "01324576"};
  fg_pool pool = {0};
  const fg_index node_count = (nx + 1) * (ny + 1) * (nz + 1);
  double(*xyz)[3] = fg_take(&pool, node_count, sizeof *xyz);
  fg_index *nodes = fg_take(&pool, node_count, strlen(cells[family]) * sizeof *nodes), count = 0;
  assert_ok(fg_pool_check(&pool, &test_context));
  for (fg_index node = 0; node < node_count; node++) {
    const int i = node % (nx + 1), j = node / (nx + 1) % (ny + 1), k = node / (nx + 1) / (ny + 1);
    xyz[node][0] = i, xyz[node][1] = j, xyz[node][2] = k;
    if (i == nx || (ny > 0 && j == ny) || (nz > 0 && k == nz)) continue;
    for (const char *digit = cells[family]; *digit; digit++) {
      const int steps = *digit - '0';
      nodes[count++] = node + (steps & 1) + (nx + 1) * ((steps >> 1 & 1) + (ny + 1) * (steps >> 2));
    }
  }
  fg_mesh *mesh =
      open_mesh(node_count, xyz[0], family, count / fg_topology_of(family)->corners, nodes);
  fg_pool_free(&pool);
  return mesh;
}

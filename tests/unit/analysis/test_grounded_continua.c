/* Sliding faces, springs, temperature fields and free modes of solids and planes. */
#include "support/drawings.h"

#define MATERIAL "*: E=1000 nu=0.25 rho=2 alpha=1e-3"

static fg_result *result;

/* A square of side 2 in quadrangles, turned by `angle`, with its sides as groups. */
static fg_mesh *turned_square(double angle) {
  static const char *const names[] = {"bottom", "left", "top"};
  static const fg_tag sides[3][4] = {{1, 2, 2, 3}, {1, 4, 4, 7}, {7, 8, 8, 9}};
  fg_mesh *mesh = open_grid(FG_QUADRANGLE, 2, 2, 0);
  for (fg_index node = 0; node < mesh->node_count; node++) {
    const double x = mesh->xyz[node][0], y = mesh->xyz[node][1];
    mesh->xyz[node][0] = x * cos(angle) - y * sin(angle);
    mesh->xyz[node][1] = x * sin(angle) + y * cos(angle);
  }
  for (int k = 1; k <= 3; k++) {
    const fg_tag tags[] = {10 * (fg_tag)k, 10 * (fg_tag)k + 1};
    assert_ok(fg_mesh_add_elements(mesh, k, FG_LINE, 1, 2, 2, tags, sides[k - 1], &test_context));
    assert_ok(fg_mesh_add_group(mesh, 1, k, names[k - 1], 1, &k, &test_context));
  }
  return finished(mesh);
}

TEST(a_block_slides_on_inclined_faces) {
  fg_mesh *mesh = turned_square(0.4);
  BY_METHODS(PURE_METHODS, mesh, .materials = MATERIAL,
             .supports = "bottom: sliding; left: sliding", .loads = "top: pressure=3",
             .redundancy = 1) {
    assert_close(FIGURE("max_displacement"), hypot(1, 0.25) * 2 * 3 / 1000);
    assert_close(AT_NODE(4, "von_mises"), 3);
    assert_close(result_item(result, "reaction")->values[0], -6 * sin(0.4));
    assert_close(FIGURE("redundancy"), 4 * 5 - (18 - 6));
  }
  REFUSED(mesh, FG_BAD_INPUT, "1 mechanism", .materials = MATERIAL, .supports = "bottom: sliding");
  REFUSED(mesh, FG_BAD_INPUT, "needs a group of curves", .supports = "*: sliding");
  fg_mesh_destroy(mesh);
}

TEST(a_block_sinks_into_springs) {
  fg_mesh *mesh = turned_square(0);
  BY_METHODS(PURE_METHODS, mesh, .materials = MATERIAL, .supports = "left: sliding",
             .springs = "bottom: ky=100", .loads = "top: qy=-3")
  assert_close(AT_NODE(8, "uy"), -0.03 - 0.006);
  fg_mesh_destroy(mesh);
}

/* Held throughout, each point has the stress of its own temperature. */
TEST(a_view_heats_a_solid) {
  fg_mesh *mesh = finished(open_grid(FG_TETRAHEDRON, 1, 1, 1));
  const double heat[] = {0, 1, 2, 3, 4, 5, 6, 7};
  assert_ok(fg_mesh_add_field(mesh, "T", 0, 1, 0, 8, mesh->node_tag, heat, &test_context));
  BY_METHODS(PURE_METHODS, mesh, .materials = MATERIAL, .supports = "*: fixed", .loads = "*: dT=@T")
  assert_close(AT_NODE(0, "sxx") + AT_NODE(7, "sxx"), -7 / (1 - 2 * 0.25));
  fg_mesh_destroy(mesh);
}

/* With nu = 0 the lowest axial mode is that of a chain of linear bars. */
TEST(a_free_solid_has_six_modes_at_zero) {
  const double turn = M_PI / 4,
               axial = sqrt(6 * 500 * (1 - cos(turn)) / (2 + cos(turn))) / (2 * M_PI);
  fg_mesh *mesh = finished(open_grid(FG_HEXAHEDRON, 4, 1, 1));
  BY_METHODS(PURE_METHODS, mesh, .materials = MATERIAL " nu=0", .modes = 14) {
    double nearest = INFINITY;
    for (int k = 0; k < 14; k++) {
      assert_int_equal(FREQUENCY(k) == 0, k < 6);
      nearest = fmin(nearest, fabs(FREQUENCY(k) / axial - 1));
    }
    assert_true(nearest < 1e-8);
  }
  fg_mesh_destroy(mesh);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(a_block_slides_on_inclined_faces),
                                     cmocka_unit_test(a_block_sinks_into_springs),
                                     cmocka_unit_test(a_view_heats_a_solid),
                                     cmocka_unit_test(a_free_solid_has_six_modes_at_zero)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "statics/motions.h"
#include "structure/members.h"
#include "support/skeletons.h"

static fg_result *examine(const fg_mesh *mesh, const char *kind, const char *supports) {
  fg_rigidity_options options = {
      .size = sizeof options, .structure = kind, .supports = supports, .views = 1};
  fg_result *result = NULL;
  assert_ok(fg_rigidity(mesh, &options, &result, &test_context));
  return result;
}

/* Destroys the mesh, and returns the result. */
static fg_result *with_counts(fg_mesh *mesh, const char *kind, const char *supports, int stresses,
                              int mechanisms) {
  fg_result *result = examine(finished(mesh), kind, supports);
  assert_near(result_number(result, "static_indeterminacy"), stresses, 0);
  assert_near(result_number(result, "mechanisms"), mechanisms, 0);
  fg_mesh_destroy(mesh);
  return result;
}

/* Destroys the result. */
static void expect(fg_result *result, const char *key, double number) {
  assert_near(result_number(result, key), number, 0);
  fg_result_destroy(result);
}

#define MESH(xyz, family, nodes, each) \
  open_mesh(FG_COUNT(xyz) / 3, xyz, family, FG_COUNT(nodes) / (each), nodes)

static const double square[] = {0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0};

TEST(one_member_is_rigid) {
  const double upright[] = {0, 0, 0, 0, 0, 2};
  const fg_index line[] = {0, 1};
  expect(with_counts(MESH(square, FG_LINE, line, 2), "truss", NULL, 0, 0), "rigid_body_motions", 3);
  expect(with_counts(MESH(upright, FG_LINE, line, 2), "truss", NULL, 0, 0), "rigid_body_motions",
         5);
  expect(with_counts(MESH(upright, FG_LINE, line, 2), "frame", NULL, 0, 0), "rigid_body_motions",
         6);
}

TEST(separate_parts_can_move_apart) {
  const fg_index lines[] = {0, 1, 2, 3};
  expect(with_counts(MESH(square, FG_LINE, lines, 2), "frame", NULL, 0, 3), "rigid_clusters", 2);
  expect(with_counts(MESH(square, FG_LINE, lines, 2), "truss", NULL, 0, 3), "rigid_clusters", 2);
}

TEST(every_bar_of_a_king_post_truss_is_critical) {
  const double xyz[] = {0, 0, 0, 2, 0, 0, 4, 0, 0, 2, 1, 0};
  const fg_index bars[] = {0, 1, 1, 2, 0, 3, 1, 3, 2, 3};
  expect(with_counts(MESH(xyz, FG_LINE, bars, 2), "truss", NULL, 0, 0), "critical_members", 5);
}

TEST(a_square_has_a_faulty_graph) {
  const fg_index bars[] = {0, 1, 1, 2, 2, 3, 3, 0};
  fg_result *result = with_counts(MESH(square, FG_LINE, bars, 2), "truss", NULL, 0, 1);
  assert_near(result_number(result, "counted_indeterminacy"), -1, 0);
  assert_near(result_number(result, "kinematic_indeterminacy"), 5, 0);
  assert_near(result_number(result, "rigid_clusters"), 4, 0);
  expect(result, "graph_mechanisms", 1);
}

TEST(a_flat_triangle_has_unlucky_geometry) {
  const double xyz[] = {0, 0, 0, 0.1, 0.3, 0, 0.3, 0.9, 0};
  const fg_index bars[] = {0, 1, 1, 2, 0, 2};
  fg_result *result = with_counts(MESH(xyz, FG_LINE, bars, 2), "truss", NULL, 1, 1);
  assert_near(result_number(result, "counted_indeterminacy"), 0, 0);
  assert_near(result_number(result, "split_joints"), 1, 0);
  expect(result, "geometric_mechanisms", 1);
}

TEST(a_split_bar_is_straight_despite_rounded_coordinates) {
  const double xyz[] = {0, 0, 0, 1, 0.333333333, 0, 3, 1, 0};
  const fg_index bars[] = {0, 1, 1, 2, 0, 2};
  expect(with_counts(MESH(xyz, FG_LINE, bars, 2), "truss", NULL, 1, 1), "critical_members", 0);
}

TEST(the_double_banana_defeats_counting) {
  const double xyz[] = {0, 0,  3,   0,  0, -3, 1,  1, 0.2, 3,  0,  0,
                        1, -1, 0.1, -1, 1, 0,  -3, 0, 0.3, -1, -2, 0};
  const fg_index bars[] = {2, 3, 3, 4, 4, 2, 0, 2, 0, 3, 0, 4, 1, 2, 1, 3, 1, 4,
                           5, 6, 6, 7, 7, 5, 0, 5, 0, 6, 0, 7, 1, 5, 1, 6, 1, 7};
  fg_result *result = with_counts(MESH(xyz, FG_LINE, bars, 2), "truss", NULL, 1, 1);
  assert_near(result_number(result, "counted_indeterminacy"), 0, 0);
  assert_near(result_number(result, "critical_members"), 0, 0);
  expect(result, "rigid_clusters", 2);
}

TEST(solids_hang_on_an_edge_or_a_node) {
  const double xyz[] = {0, 0, 0, 0, 0, 1, 1, 0, 0, 0, 1, 0, -1, 0, 0, 0, -1, 0, 0, 0, -1};
  const fg_index hinged[] = {0, 1, 2, 3, 0, 1, 4, 5}, pinned[] = {0, 1, 2, 3, 0, 6, 5, 4};
  const fg_index triangles[] = {0, 2, 3, 0, 4, 5};
  expect(with_counts(MESH(xyz, FG_TETRAHEDRON, hinged, 4), NULL, NULL, 1, 1), "rigid_clusters", 2);
  expect(with_counts(MESH(xyz, FG_TETRAHEDRON, pinned, 4), NULL, NULL, 0, 3), "rigid_clusters", 2);
  expect(with_counts(MESH(xyz, FG_TRIANGLE, triangles, 3), NULL, NULL, 0, 1), "rigid_clusters", 2);
  expect(with_counts(open_grid(FG_HEXAHEDRON, 2, 1, 1), NULL, NULL, 36 - 30, 0), "rigid_clusters",
         1);
}

TEST(three_hinged_triangles_are_one_cluster) {
  const double xyz[] = {0, 0, 0, 2, 0, 0, 1, 2, 0, 1, -1, 0, 3, 2, 0, -1, 2, 0, 4, 2, 0, 4, 3, 0};
  const fg_index triangles[] = {0, 3, 1, 1, 4, 2, 2, 5, 0, 4, 6, 7};
  expect(with_counts(MESH(xyz, FG_TRIANGLE, triangles, 3), NULL, NULL, 0, 1), "rigid_clusters", 2);
}

TEST(a_lattice_is_a_rigid_frame_and_a_loose_truss) {
  expect(with_counts(open_lattice(3, 3, 3, false), "frame", NULL, 486, 0), "critical_members", 0);
  expect(with_counts(open_lattice(3, 3, 3, false), "truss", NULL, 0, 42), "rigid_clusters", 144);
}

TEST(a_pinned_beam_swings_at_its_tip) {
  fg_mesh *mesh = open_grid(FG_LINE, 10, 0, 0);
  add_point_group(mesh, "pin", 1, (fg_index[]){0});
  fg_result *result = examine(finished(mesh), NULL, "pin: x y");
  assert_string_equal(result_item(result, "motions")->text,
                      "mechanism\tnode\tdirection\n1\t11\ty\n");
  const double *swing = result_item(result, "Mechanism 1: node 11 in y")->values;
  for (int node = 0; node <= 10; node++) assert_near(swing[3 * node + 1], node / 10.0, 1e-12);
  expect(result, "mechanisms", 1);

  fg_structure structure;
  assert_ok(fg_structure_create(mesh, NULL, NULL, "pin: x y", &structure, &test_context));
  assert_fails(fg_require_stable(&structure, &test_context), FG_BAD_INPUT,
               "node 11 can move freely in y");
  free_skeleton(&structure);
}

TEST(a_shaft_between_pins_spins) {
  const double xyz[] = {0, 0, 0, 0, 0, 2};
  const fg_index line[] = {0, 1};
  fg_result *result = with_counts(MESH(xyz, FG_LINE, line, 2), NULL, "*: pinned", 1, 1);
  assert_non_null(strstr(result_item(result, "motions")->text, "\trz\n"));
  fg_result_destroy(result);
}

TEST(a_truss_in_the_xz_plane_is_told_how_to_stay_there) {
  const double xyz[] = {0, 0, 0, 2, 0, 0, 1, 0, 1};
  const fg_index bars[] = {0, 1, 1, 2, 2, 0};
  fg_mesh *mesh = MESH(xyz, FG_LINE, bars, 2);
  add_point_group(mesh, "feet", 2, (fg_index[]){0, 1});
  expect(examine(finished(mesh), "truss", "feet: pinned; *: y"), "mechanisms", 0);
  fg_structure structure;
  assert_ok(fg_structure_create(mesh, "truss", NULL, "feet: pinned", &structure, &test_context));
  assert_fails(fg_require_stable(&structure, &test_context), FG_BAD_INPUT, "\"*: y\"");
  free_skeleton(&structure);
}

static void compare_with_dense_rank(const fg_structure *structure, const fg_result *result) {
  const int forces = fg_member_forces(structure);
  fg_sparse a;
  assert_ok(fg_skeletal_equilibrium(structure, &a, &test_context));
  const int rank = rank_by_svd(&a, 0, 0);
  assert_near(result_number(result, "static_indeterminacy"), a.columns - rank, 0);
  assert_near(result_number(result, "mechanisms") + result_number(result, "rigid_body_motions"),
              a.rows - rank, 0);
  const double *critical = result_item(result, "Critical members (1)")->values;
  for (fg_index member = 0; member < structure->element_count; member += 7) {
    const int without = rank_by_svd(&a, member * forces, (member + 1) * forces);
    assert_near(critical[member], without == rank - forces, 0);
  }
  fg_sparse_free(&a);
}

TEST(random_structures_agree_with_a_dense_rank_in_any_units) {
  for (uint64_t seed = 0; seed < 600; seed++) {
    const char *kind = seed % 7 == 0 ? "frame" : "truss", *supports;
    fg_structure structure;
    random_skeleton(seed, kind, 2 + seed / 2 % 2, seed % 7 == 0 ? 6 : 20,
                    pow(1e3, (double)(seed % 5) - 2), &structure, &supports);
    fg_result *result = examine(structure.mesh, kind, supports);
    compare_with_dense_rank(&structure, result);
    if (fg_result_find(result, "geometric_mechanisms")) {
      const double geometric = result_number(result, "geometric_mechanisms");
      assert_true(seed % 2 ? geometric >= 0 : geometric == 0);
    }
    fg_result_destroy(result);
    free_skeleton(&structure);
  }
}

static fg_status attempt(void *data) {
  fg_status status = FG_OK;
  for (int truss = 0; truss < 2 && status == FG_OK; truss++) {
    const fg_rigidity_options options = {.size = sizeof options,
                                         .structure = truss ? "truss" : "frame",
                                         .supports = "ends: y",
                                         .expansion = "group",
                                         .table = 1,
                                         .views = 1};
    fg_result *result = NULL;
    status = fg_rigidity(data, &options, &result, &test_context);
    fg_result_destroy(result);
  }
  return status;
}

TEST(any_allocation_may_fail) {
  const fg_index bars[] = {0, 1, 1, 2, 2, 3, 3, 0, 0, 2, 1, 3};
  fg_mesh *mesh = MESH(square, FG_LINE, bars, 2);
  add_point_group(mesh, "ends", 3, (fg_index[]){0, 1, 2});
  fail_each_allocation(attempt, finished(mesh));
  fg_mesh_destroy(mesh);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(one_member_is_rigid),
      cmocka_unit_test(separate_parts_can_move_apart),
      cmocka_unit_test(every_bar_of_a_king_post_truss_is_critical),
      cmocka_unit_test(a_square_has_a_faulty_graph),
      cmocka_unit_test(a_flat_triangle_has_unlucky_geometry),
      cmocka_unit_test(a_split_bar_is_straight_despite_rounded_coordinates),
      cmocka_unit_test(the_double_banana_defeats_counting),
      cmocka_unit_test(solids_hang_on_an_edge_or_a_node),
      cmocka_unit_test(three_hinged_triangles_are_one_cluster),
      cmocka_unit_test(a_lattice_is_a_rigid_frame_and_a_loose_truss),
      cmocka_unit_test(a_pinned_beam_swings_at_its_tip),
      cmocka_unit_test(a_shaft_between_pins_spins),
      cmocka_unit_test(a_truss_in_the_xz_plane_is_told_how_to_stay_there),
      cmocka_unit_test(random_structures_agree_with_a_dense_rank_in_any_units),
      cmocka_unit_test(any_allocation_may_fail),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

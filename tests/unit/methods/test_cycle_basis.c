#include "support/skeletons.h"

#define OPTIONS(...) \
  (&(fg_cycle_basis_options){.size = sizeof(fg_cycle_basis_options), __VA_ARGS__})

static double figure(const fg_mesh *mesh, const fg_cycle_basis_options *options, const char *key) {
  fg_result *result = NULL;
  assert_ok(fg_cycle_basis(mesh, options, &result, &test_context));
  const double number = result_number(result, key);
  fg_result_destroy(result);
  return number;
}

/* Its nodes are all at the origin. */
static fg_mesh *graph_of(fg_index edges, const fg_index *ends) {
  static const double xyz[3 * 16] = {0};
  return finished(open_mesh(16, xyz, FG_LINE, edges, ends));
}

TEST(a_tree_has_no_cycles) {
  fg_mesh *mesh = graph_of(3, (fg_index[]){0, 1, 0, 2, 0, 3});
  assert_near(figure(mesh, NULL, "cycles"), 0, 0);
  assert_near(figure(mesh, OPTIONS(.objective = "overlap", .views = 1, .matrices = 1),
                     "adjacency_nonzeros"),
              0, 0);
  assert_near(figure(mesh, OPTIONS(.cutsets = 1, .weights = "*: 2"), "condition"), 1, 1e-2);
  fg_mesh_destroy(mesh);
}

TEST(cycles_of_several_components_are_listed_in_walking_order) {
  fg_mesh *mesh = graph_of(6, (fg_index[]){0, 1, 0, 1, 2, 3, 4, 5, 4, 3, 5, 2});
  fg_result *result = NULL;
  assert_ok(fg_cycle_basis(mesh, OPTIONS(.list = 1), &result, &test_context));
  assert_string_equal(result_item(result, "list")->text, "cycle\tmembers\tnodes\n"
                                                         "1\t1 -2\t1 2 1\n"
                                                         "2\t3 -5 4 6\t3 4 5 6 3\n");
  fg_result_destroy(result);
  fg_mesh_destroy(mesh);
}

TEST(supports_close_a_cycle_through_the_ground) {
  fg_mesh *mesh = open_grid(FG_LINE, 2, 0, 0);
  add_point_group(mesh, "ends", 2, (fg_index[]){0, 2});
  assert_near(figure(finished(mesh), OPTIONS(.supports = "ends: y"), "total_length"), 2, 0);
  assert_near(figure(mesh, OPTIONS(.supports = "ends: y", .cutsets = 1), "cutsets"), 1, 0);
  fg_mesh_destroy(mesh);
}

TEST(the_lattices_of_the_book_are_as_short_and_no_denser) {
  static const struct {
    int storeys, centred, cycles, length, nonzeros;
  } lattices[] = {{1, false, 33, 132, 187}, {3, true, 270, 810, 1504}, {3, false, 81, 324, 0}};
  static const char *const methods[] = {"auto", "horton", "improved-turnback", "admissible"};
  for (size_t k = 0; k < FG_COUNT(lattices); k++) {
    fg_mesh *mesh = finished(open_lattice(3, 3, lattices[k].storeys, lattices[k].centred));
    assert_near(figure(mesh, NULL, "cycles"), lattices[k].cycles, 0);
    for (size_t m = 0; m < FG_COUNT(methods); m++)
      assert_near(figure(mesh, OPTIONS(.method = methods[m]), "total_length"), lattices[k].length,
                  0);
    for (int overlap = 0; overlap < 2 && lattices[k].nonzeros; overlap++)
      assert_true(figure(mesh, OPTIONS(.objective = overlap ? "overlap" : "length"),
                         "adjacency_nonzeros") <= lattices[k].nonzeros);
    fg_mesh_destroy(mesh);
  }
}

/* Kaveh 3.3.5, Example 3: a tower of three triangular storeys, where he reaches 42. */
TEST(the_sparsest_basis_need_not_be_the_shortest) {
  fg_index ends[21][2];
  for (int k = 0; k < 21; k++) {
    ends[k][0] = k % 12;
    ends[k][1] = k < 12 ? k - k % 3 + (k + 1) % 3 : k % 12 + 3;
  }
  fg_mesh *mesh = graph_of(21, *ends);
  assert_near(figure(mesh, NULL, "total_length"), 36, 0);
  assert_true(figure(mesh, OPTIONS(.objective = "overlap"), "adjacency_nonzeros") <= 42);
  fg_mesh_destroy(mesh);
}

/* Kaveh 3.3.5, Example 4: six triangles on one member. A loop hangs from each tip, or
 * contraction would take the tips away. The loops overlap nothing, and add 6 nonzeros. */
TEST(incidence_numbers_keep_cycles_off_a_common_member) {
  fg_index ends[19][2] = {{0, 1}};
  for (int k = 1; k < 19; k++) {
    ends[k][1] = 2 + (k - 1) % 6;
    ends[k][0] = k <= 12 ? (k - 1) / 6 : ends[k][1];
  }
  fg_mesh *mesh = graph_of(19, *ends);
  assert_near(figure(mesh, OPTIONS(.method = "admissible"), "adjacency_nonzeros"), 36 + 6, 0);
  assert_near(figure(mesh, OPTIONS(.method = "incidence"), "adjacency_nonzeros"), 16 + 6, 0);
  fg_mesh_destroy(mesh);
}

/* `sides` columns and `rings` rings of beams. With `rooted`, the first ring stands on one node. */
static fg_mesh *tower_of(int sides, int rings, bool rooted) {
  fg_index ends[64][2], count = 0;
  double xyz[32][3] = {{0, 0, -1}};
  for (int k = 0; k < sides * rings; k++) {
    const int storey = k / sides;
    memcpy(xyz[k + 1], (double[]){cos(k % sides), sin(k % sides), storey}, sizeof *xyz);
    ends[count][0] = k + 1, ends[count++][1] = k - k % sides + (k + 1) % sides + 1;
    if (k >= sides || rooted) ends[count][0] = FG_MAX(k + 1 - sides, 0), ends[count++][1] = k + 1;
  }
  return finished(open_mesh(sides * rings + 1, *xyz, FG_LINE, count, *ends));
}

/* Kaveh 3.3.5, Example 1; and 3.3.9, Examples 2 and 4. */
TEST(the_methods_for_overlap_match_the_book) {
  const struct {
    fg_mesh *mesh;
    const char *method;
    int length, nonzeros;
  } examples[] = {{tower_of(4, 3, true), "incidence", 44, 52},
                  {tower_of(4, 3, true), "degree", 44, 58},
                  {tower_of(3, 4, false), "spectral", 38, 44},
                  {finished(open_lattice(3, 3, 3, true)), "spectral", 810, 1504}};
  for (size_t k = 0; k < FG_COUNT(examples); k++) {
    const fg_cycle_basis_options *options = OPTIONS(.method = examples[k].method);
    assert_near(figure(examples[k].mesh, options, "total_length"), examples[k].length, 0);
    assert_true(figure(examples[k].mesh, options, "adjacency_nonzeros") <= examples[k].nonzeros);
    fg_mesh_destroy(examples[k].mesh);
  }
}

/* Kaveh 3.3.7: a torus of 32 triangles, less one, and two cycles of four; and a tube of five sides
 * whose last ring is joined to the first by one member. */
TEST(the_improved_turnback_is_minimal_on_the_examples_of_the_book) {
  fg_index ends[48][2];
  for (int k = 0; k < 48; k++) {
    const int row = k / 3 / 4, column = k / 3 % 4;
    ends[k][0] = k / 3;
    ends[k][1] = (row + (k % 3 > 0)) % 4 * 4 + (column + (k % 3 < 2)) % 4;
  }
  fg_mesh *mesh = graph_of(48, *ends);
  assert_near(figure(mesh, OPTIONS(.method = "improved-turnback"), "total_length"), 31 * 3 + 8, 0);
  fg_mesh_destroy(mesh);
  mesh = tower_of(5, 6, false);
  assert_near(figure(mesh, OPTIONS(.method = "improved-turnback"), "total_length"), 25 * 4 + 5, 0);
  fg_mesh_destroy(mesh);
}

/* Kaveh 5.9.3: the six bays give C Cᵀ a band of 13, which is 6 on each side of the diagonal. */
TEST(ordered_cycles_give_a_narrow_band) {
  fg_mesh *mesh = finished(open_lattice(6, 30, 0, false));
  assert_near(figure(mesh, NULL, "adjacency_bandwidth"), 6, 0);
  assert_true(figure(mesh, OPTIONS(.ordering = "none"), "adjacency_bandwidth") > 7);
  static const char *const distances[] = {"mean", "nearest", "furthest", "middle", "half-length"};
  for (size_t k = 0; k < 2 * FG_COUNT(distances); k++) {
    const char *ordering = k % 2 ? "nodes" : "associate";
    assert_true(figure(mesh, OPTIONS(.ordering = ordering, .distance = distances[k / 2]),
                       "adjacency_bandwidth") <= 7);
  }
  fg_mesh_destroy(mesh);
}

TEST(a_torus_needs_two_long_cycles) {
  enum { SIDE = 40, JOINTS = SIDE * SIDE };
  static const double xyz[3 * JOINTS];
  static fg_index ends[JOINTS][4];
  for (int k = 0; k < JOINTS; k++)
    memcpy(ends[k], (fg_index[]){k, k - k % SIDE + (k + 1) % SIDE, k, (k + SIDE) % JOINTS},
           sizeof *ends);
  fg_mesh *mesh = finished(open_mesh(JOINTS, xyz, FG_LINE, 2 * JOINTS, *ends));
  const double least = 4 * (JOINTS - 1) + 2 * SIDE;
  assert_near(figure(mesh, NULL, "total_length"), least, 0);
  assert_near(figure(mesh, OPTIONS(.method = "improved-turnback"), "total_length"), least, SIDE);
  fg_mesh_destroy(mesh);
}

TEST(bad_options_are_named) {
  fg_mesh *mesh = finished(open_lattice(1, 1, 0, false)),
          *plate = finished(open_grid(FG_TRIANGLE, 1, 1, 0));
  const struct {
    const fg_cycle_basis_options *options;
    const char *words;
  } faults[] = {{OPTIONS(.method = "tree"), "for cutsets"},
                {OPTIONS(.method = "horton", .cutsets = 1), "for cycles"},
                {OPTIONS(.weights = "*: -1"), "must be positive"},
                {OPTIONS(.weights = "*: 2", .objective = "overlap"), "no weights"},
                {OPTIONS(.materials = "*: E=1"), "conditioning"},
                {OPTIONS(.structure = "solid"), "truss"}};
  fg_result *result = NULL;
  for (size_t k = 0; k < FG_COUNT(faults); k++)
    assert_fails(fg_cycle_basis(mesh, faults[k].options, &result, &test_context), FG_BAD_OPTION,
                 faults[k].words);
  assert_fails(fg_cycle_basis(mesh, OPTIONS(.weights = "*: 1e300"), &result, &test_context),
               FG_BAD_INPUT, "1e100");
  assert_fails(fg_cycle_basis(mesh, OPTIONS(.weights = "ring: 2"), &result, &test_context),
               FG_BAD_INPUT, "no physical group");
  assert_fails(fg_cycle_basis(plate, NULL, &result, &test_context), FG_BAD_INPUT, "made of lines");
  fg_mesh_destroy(mesh);
  fg_mesh_destroy(plate);
}

static fg_mesh *small_mesh;

static fg_status attempt(void *options) {
  fg_result *result = NULL;
  const fg_status status = fg_cycle_basis(small_mesh, options, &result, &test_context);
  fg_result_destroy(result);
  return status;
}

TEST(any_allocation_may_fail) {
  small_mesh = finished(open_lattice(2, 1, 0, false));
  fail_each_allocation(
      attempt, OPTIONS(.objective = "overlap", .ordering = "none", .matrices = 1, .views = 1));
  static const char *const methods[] = {"improved-turnback", "degree", "stiff-turnback",
                                        "stiff-incidence", "spectral"};
  for (size_t k = 0; k < FG_COUNT(methods); k++)
    fail_each_allocation(attempt, OPTIONS(.method = methods[k], .ordering = "associate"));
  fail_each_allocation(attempt, OPTIONS(.method = "short-overlap", .cutsets = 1));
  fail_each_allocation(attempt, OPTIONS(.cutsets = 1, .ordering = "nodes", .structure = "truss",
                                        .materials = "*: E=1 A=1"));
  fg_mesh_destroy(small_mesh);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_tree_has_no_cycles),
      cmocka_unit_test(cycles_of_several_components_are_listed_in_walking_order),
      cmocka_unit_test(supports_close_a_cycle_through_the_ground),
      cmocka_unit_test(the_lattices_of_the_book_are_as_short_and_no_denser),
      cmocka_unit_test(the_sparsest_basis_need_not_be_the_shortest),
      cmocka_unit_test(incidence_numbers_keep_cycles_off_a_common_member),
      cmocka_unit_test(the_methods_for_overlap_match_the_book),
      cmocka_unit_test(the_improved_turnback_is_minimal_on_the_examples_of_the_book),
      cmocka_unit_test(ordered_cycles_give_a_narrow_band),
      cmocka_unit_test(a_torus_needs_two_long_cycles),
      cmocka_unit_test(bad_options_are_named),
      cmocka_unit_test(any_allocation_may_fail),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

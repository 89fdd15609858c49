/* Graded and clamped continua. A condition below 1e12 also shows that the vectors are independent,
 * and their number is Maxwell's. */
#include "support/drawings.h"
#include "support/testing.h"

typedef enum clamping { FREE, ALL_ROUND, BUT_A_GAP, LOWER_HALF, CLAMPINGS } clamping;

typedef struct model {
  fg_family family;
  int cells[3];
  clamping clamp;
  double grading; /* the size of the centre's cells, over that of the outermost, is about its
                     inverse */
  double jitter;  /* of the nodes, in cells: from about 0.5 on, some cells fold over others */
  uint64_t seed;
} model;

static bool is_clamped(const model *plan, const double point[3]) {
  bool is_outer = false;
  for (int axis = 0; axis < 3; axis++)
    is_outer |= plan->cells[axis] > 0 && (point[axis] == 0 || point[axis] == plan->cells[axis]);
  const bool is_in_gap = point[0] == 0 && fabs(2 * point[1] - plan->cells[1]) < 2;
  return is_outer && !(plan->clamp == BUT_A_GAP && is_in_gap) &&
         !(plan->clamp == LOWER_HALF && 2 * point[0] > plan->cells[0]);
}

static void place_node(const model *plan, uint64_t *seed, double point[3]) {
  double out = 0; /* 0 at the centre, and 1 at the boundary */
  for (int axis = 0; axis < 3 && plan->cells[axis] > 0; axis++) {
    point[axis] += plan->jitter * (2 * fg_random_unit(seed) - 1) - plan->cells[axis] / 2.0;
    out = fmax(out, 2 * fabs(point[axis]) / plan->cells[axis]);
  }
  for (int axis = 0; axis < 3; axis++) point[axis] *= pow(fmax(plan->grading, 1), out - 1);
}

static fg_mesh *mesh_of(model plan) {
  fg_mesh *mesh = open_grid(plan.family, plan.cells[0], plan.cells[1], plan.cells[2]);
  fg_index *held = calloc((size_t)mesh->node_count, sizeof *held), count = 0;
  assert_non_null(held);
  for (fg_index node = 0; node < mesh->node_count; node++) {
    if (is_clamped(&plan, mesh->xyz[node])) held[count++] = node;
    place_node(&plan, &plan.seed, mesh->xyz[node]);
  }
  add_point_group(mesh, "held", count, held);
  free(held);
  return finished(mesh);
}

static fg_status run(const fg_mesh *mesh, clamping clamp, bool condition, fg_result **result) {
  const fg_null_basis_options options = {.size = sizeof options,
                                         .supports = clamp == FREE ? NULL : "held: fixed",
                                         .condition = condition};
  return fg_null_basis(mesh, &options, result, &test_context);
}

static void assert_sound(model plan, double most_condition) {
  fg_mesh *mesh = mesh_of(plan);
  fg_result *result;
  assert_ok(run(mesh, plan.clamp, true, &result));
  const int rigid_motions = plan.clamp != FREE ? 0 : plan.cells[2] > 0 ? 6 : 3;
  const double vectors = result_number(result, "vectors");
  const double condition = result_number(result, "condition");
  const double length = result_number(result, "nonzeros") / vectors;
  if (!(condition < most_condition && length < 8))
    fail_now("%d by %d by %d, clamp %d, seed %d: a condition of %g, and %g nonzeros a vector",
             plan.cells[0], plan.cells[1], plan.cells[2], plan.clamp, (int)plan.seed, condition,
             length);
  assert_int_equal(vectors, result_number(result, "forces") - result_number(result, "equations") +
                                rigid_motions);
  assert_true(result_number(result, "residual") < 1e-11);
  fg_result_destroy(result);
  fg_mesh_destroy(mesh);
}

/* As for a plate on three props, the condition goes with the fourth power of the side. */
TEST(a_plate_that_is_clamped_all_round) {
  assert_sound((model){FG_TRIANGLE, {30, 30}, .clamp = ALL_ROUND}, 10 * pow(30, 4));
}

TEST(a_plate_with_one_short_free_edge) {
  assert_sound((model){FG_TRIANGLE, {100, 100}, .clamp = BUT_A_GAP}, 10 * pow(100, 4));
}

TEST(a_plate_that_is_graded_towards_a_point) {
  for (clamping clamp = FREE; clamp < CLAMPINGS; clamp++) {
    assert_sound((model){FG_TRIANGLE, {40, 40}, clamp, .grading = 1e5}, 1e10);
    assert_sound((model){FG_QUADRANGLE, {40, 40}, clamp, .grading = 1e5}, 1e10);
  }
}

TEST(a_strip_that_is_clamped_on_both_sides) {
  assert_sound((model){FG_TRIANGLE, {1000, 3}, ALL_ROUND, .jitter = 0.2}, 1e10);
  assert_sound((model){FG_QUADRANGLE, {1000, 3}, LOWER_HALF, .jitter = 0.2}, 1e10);
}

/* Each row of cells is a quarter lower than the one above it. */
TEST(a_boundary_layer_that_is_clamped) {
  enum { ROWS = 30 };
  const model plan = {FG_TRIANGLE, {40, ROWS}, .clamp = LOWER_HALF};
  fg_mesh *mesh = mesh_of(plan);
  for (fg_index node = 0; node < mesh->node_count; node++)
    mesh->xyz[node][1] = ROWS * pow(3.0 / 4, ROWS / 2.0 - mesh->xyz[node][1]);
  fg_result *result;
  assert_ok(run(mesh, plan.clamp, true, &result));
  assert_true(result_number(result, "condition") < 1e10);
  assert_true(result_number(result, "residual") < 1e-11);
  fg_result_destroy(result);
  fg_mesh_destroy(mesh);
}

/* An annulus whose rows of cells grow threefold outwards. Half of the inner rim is clamped, so the
 * loops round the hole close in a thin cell. */
static fg_mesh *mesh_of_annulus(int round, int rows, double thinnest) {
  enum { MOST_NODES = 900 };
  static double xyz[MOST_NODES][3];
  static fg_index corners[MOST_NODES][4], held[MOST_NODES];
  const fg_index nodes = round * (rows + 1);
  assert_true(nodes <= MOST_NODES);
  for (fg_index node = 0; node < nodes; node++) {
    const fg_index row = node / round, next = row * round + (node + 1) % round;
    const double radius = 1 + thinnest * (pow(3, row) - 1) / 2, angle = 2 * M_PI * node / round;
    xyz[node][0] = radius * cos(angle), xyz[node][1] = radius * sin(angle);
    memcpy(corners[node], (fg_index[]){node, node + round, next + round, next}, sizeof *corners);
    held[node] = node;
  }
  fg_mesh *mesh = open_mesh(nodes, *xyz, FG_QUADRANGLE, round * rows, *corners);
  add_point_group(mesh, "held", round / 2 + 1, held);
  return finished(mesh);
}

/* The cells at the wall are 300 and 13,000 times as long as they are thick. */
TEST(loops_through_thin_cells_stay_independent_or_are_warned_of) {
  for (int is_extreme = 0; is_extreme < 2; is_extreme++) {
    fg_mesh *mesh = is_extreme ? mesh_of_annulus(24, 12, 2e-5) : mesh_of_annulus(100, 8, 2e-4);
    fg_result *measured, *unmeasured;
    assert_ok(run(mesh, LOWER_HALF, true, &measured));
    assert_ok(run(mesh, LOWER_HALF, false, &unmeasured));
    const double condition = result_number(measured, "condition");
    assert_near(condition, 0, is_extreme ? 1e14 : 1e10);
    assert_int_equal(warns(unmeasured, "may have a condition above 1e11"), condition > 1e11);
    assert_true(result_number(measured, "residual") < 1e-11);
    fg_result_destroy(measured);
    fg_result_destroy(unmeasured);
    fg_mesh_destroy(mesh);
  }
}

TEST(random_planes_that_are_graded_and_tangled) {
  for (int trial = 0; trial < 96; trial++)
    assert_sound((model){trial % 3 ? FG_TRIANGLE : FG_QUADRANGLE,
                         {10 + trial % 7, 8 + trial % 11},
                         trial % CLAMPINGS,
                         pow(10, trial % 5),
                         trial % 3 == 1 ? 0.7 : 0.2,
                         (uint64_t)trial},
                 trial % 3 == 1 ? 1e12 : 1e10);
}

static const model graded_block = {FG_TETRAHEDRON, {10, 10, 10}, LOWER_HALF, 2500, 0.15, 1};

TEST(a_block_that_is_graded_towards_a_point) { assert_sound(graded_block, 1e10); }

TEST(a_bar_that_is_clamped_all_along) {
  assert_sound((model){FG_TETRAHEDRON, {400, 2, 2}, ALL_ROUND, .jitter = 0.15}, 1e10);
}

TEST(threads_change_no_exchange) {
  fg_mesh *mesh = mesh_of(graded_block);
  fg_result *results[2];
  for (int k = 0; k < 2; k++) {
    test_context.threads = 1 + 2 * k;
    assert_ok(run(mesh, graded_block.clamp, false, &results[k]));
  }
  test_context.threads = 0;
  const fg_item *one = result_item(results[0], "B1"), *three = result_item(results[1], "B1");
  assert_int_equal(three->starts[three->columns], one->starts[one->columns]);
  assert_memory_equal(one->values, three->values,
                      (size_t)one->starts[one->columns] * sizeof *one->values);
  for (int k = 0; k < 2; k++) fg_result_destroy(results[k]);
  fg_mesh_destroy(mesh);
}

static fg_status try_once(void *mesh) {
  fg_result *result;
  const fg_status status = run(mesh, ALL_ROUND, false, &result);
  fg_result_destroy(result);
  return status;
}

/* The first is cut, and the second has exchanges. */
TEST(any_allocation_may_fail) {
  const model plans[] = {{FG_TRIANGLE, {10, 10}, BUT_A_GAP, .grading = 1e3},
                         {FG_TRIANGLE, {400, 2}, ALL_ROUND, .jitter = 0.2}};
  for (size_t k = 0; k < FG_COUNT(plans); k++) {
    assert_sound(plans[k], 1e10);
    fg_mesh *mesh = mesh_of(plans[k]);
    fail_each_allocation(try_once, mesh);
    fg_mesh_destroy(mesh);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_plate_that_is_clamped_all_round),
      cmocka_unit_test(a_plate_with_one_short_free_edge),
      cmocka_unit_test(a_plate_that_is_graded_towards_a_point),
      cmocka_unit_test(a_strip_that_is_clamped_on_both_sides),
      cmocka_unit_test(a_boundary_layer_that_is_clamped),
      cmocka_unit_test(loops_through_thin_cells_stay_independent_or_are_warned_of),
      cmocka_unit_test(random_planes_that_are_graded_and_tangled),
      cmocka_unit_test(a_block_that_is_graded_towards_a_point),
      cmocka_unit_test(a_bar_that_is_clamped_all_along),
      cmocka_unit_test(threads_change_no_exchange),
      cmocka_unit_test(any_allocation_may_fail),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "base/arrays.h"
#include "sparse/projector.h"
#include "statics/skeletal/truss.h"
#include "structure/members.h"
#include "support/lattices.h"
#include "support/skeletons.h"

static sketch drawn;

/* `nonzeros` and `condition` are limits. Returns the number of dense vectors. */
static double assert_basis(const char *supports, const char *method, int vectors, double nonzeros,
                           double condition) {
  const fg_null_basis_options options = {sizeof options, "truss", .supports = supports,
                                         .method = method, .condition = 1};
  fg_mesh *mesh = mesh_of_sketch(&drawn);
  fg_result *result = NULL;
  assert_ok(fg_null_basis(mesh, &options, &result, &test_context));
  assert_near(result_number(result, "vectors"), vectors, 0);
  assert_near(result_number(result, "nonzeros"), 0, nonzeros);
  assert_near(result_number(result, "condition"), 0, condition);
  assert_near(result_number(result, "residual"), 0, 1e-11);
  const double dense = result_number(result, "dense_vectors");
  fg_result_destroy(result);
  fg_mesh_destroy(mesh);
  return dense;
}

/* Of a truss that has no mechanism. */
static int indeterminacy(bool held) {
  return drawn.elements - 3 * drawn.nodes + (held ? 3 * drawn.held : 6);
}

TEST(a_rounded_tower_stays_local) {
  sketch_tower(&drawn, 40);
  turn_sketch(&drawn, 1, 1, 0);
  assert_basis("s: pinned", NULL, 160, 6 * 160, 10);
  round_sketch(&drawn, "%.3f");
  assert_basis("s: pinned", NULL, 160, 60 * 160, 1e10);
}

/* With no bracing in plan, each storey adds 24 bars and 18 equations. */
TEST(so_does_a_rounded_tower_of_six_legs) {
  enum { LEGS = 6, STOREYS = 40 };
  memset(&drawn, 0, sizeof drawn);
  for (int level = 0; level <= STOREYS; level++)
    for (int leg = 0; leg < LEGS; leg++) {
      const double radius = 2 - (double)level / STOREYS, angle = 0.3 + 2 * M_PI * leg / LEGS;
      const fg_index own = LEGS * level + leg, next = LEGS * level + (leg + 1) % LEGS;
      const fg_index bars[][2] = {
          {own, next}, {own - LEGS, own}, {own - LEGS, next}, {next - LEGS, own}};
      sketch_node(&drawn, radius * cos(angle), radius * sin(angle), 2.5 * level);
      if (level == 0) drawn.supports[drawn.held++] = own;
      for (int k = 0; k < 4 && level > 0; k++) sketch_bar(&drawn, bars[k][0], bars[k][1]);
    }
  round_sketch(&drawn, "%.3f");
  assert_basis("s: pinned", NULL, 6 * STOREYS, 60 * 6 * STOREYS, 1e10);
}

/* Four pins have twelve reactions, of which six are redundant. */
TEST(a_rounded_grid_is_dense_only_between_its_supports) {
  sketch_grid(&drawn, 12);
  turn_sketch(&drawn, 1, 1, 0);
  round_sketch(&drawn, "%.3f");
  assert_true(
      assert_basis("s: pinned", NULL, indeterminacy(true), 120 * indeterminacy(true), 1e10) <= 6);
}

/* Its 69 redundant reactions would add 290 nonzeros a vector if they were dense. */
TEST(a_roof_on_many_columns_is_balanced_from_each_to_the_next) {
  enum { BAYS = 20, APART = 5 };
  sketch_grid(&drawn, BAYS);
  drawn.held = 0;
  for (int i = 0; i <= BAYS; i += APART)
    for (int j = 0; j <= BAYS; j += APART) drawn.supports[drawn.held++] = i * (BAYS + 1) + j;
  turn_sketch(&drawn, 1, 1, 0);
  assert_basis("s: pinned", NULL, indeterminacy(true), 120 * indeterminacy(true), 1e10);
  round_sketch(&drawn, "%.3f");
  assert_basis("s: pinned", NULL, indeterminacy(true), 180 * indeterminacy(true), 1e10);
}

TEST(an_irregular_lattice_stays_local_with_or_without_supports) {
  sketch_lattice(&drawn, 7, 1);
  round_sketch(&drawn, "%.3f");
  for (int held = 0; held < 2; held++)
    assert_basis(held ? "s: pinned" : NULL, NULL, indeterminacy(held), 60 * indeterminacy(held),
                 1e10);
}

/* Each joint has bars to its nearest, which like a Delaunay lattice's are of any length. */
static void sketch_beam_of_random_points(uint64_t seed) {
  enum { JOINTS = 880, NEAREST = 12 };
  static bool is_joined[JOINTS][JOINTS];
  memset(&drawn, 0, sizeof drawn);
  memset(is_joined, 0, sizeof is_joined);
  for (int node = 0; node < JOINTS; node++) {
    const double y = 9 * fg_random_unit(&seed);
    sketch_node(&drawn, 0.1 * node, y, 9 * fg_random_unit(&seed));
  }
  for (int node = 0; node < JOINTS; node++) {
    double apart[JOINTS];
    fg_index by_distance[JOINTS];
    for (int k = 0; k < JOINTS; k++) apart[k] = fg_distance(drawn.xyz[node], drawn.xyz[k]);
    assert_ok(fg_order_by_value(apart, JOINTS, by_distance, &test_context));
    for (const fg_index *other = by_distance + 1; other <= by_distance + NEAREST; other++) {
      if (!is_joined[*other][node]) sketch_bar(&drawn, node, *other);
      is_joined[node][*other] = true;
    }
  }
  round_sketch(&drawn, "%.3f");
}

/* At both ends, and at a dozen joints far apart, whose redundant reactions would add 50
 * nonzeros a vector if they were dense. Rollers leave three free motions. */
TEST(a_lattice_stays_local_wherever_it_is_held) {
  static const int strides[] = {0, 73};
  for (size_t k = 0; k < FG_COUNT(strides); k++) {
    sketch_beam_of_random_points(k);
    for (fg_index node = 0; node < drawn.nodes; node++)
      if (strides[k] ? node % strides[k] == 0 : node < 15 || node >= drawn.nodes - 15)
        drawn.supports[drawn.held++] = node;
    assert_basis("s: pinned", NULL, indeterminacy(true), 75 * indeterminacy(true), 1e10);
    const int on_rollers = indeterminacy(false) + drawn.held - 3;
    assert_basis("s: z", NULL, on_rollers, 75 * on_rollers, 1e10);
  }
}

TEST(patches_find_the_critical_bars_of_a_large_lattice) {
  sketch_lattice(&drawn, 8, 2);
  sketch_node(&drawn, -3, 1, 1);
  for (int k = 0; k < 3; k++) sketch_bar(&drawn, (fg_index[]){0, 9, 81}[k], drawn.nodes - 1);
  const fg_rigidity_options options = {sizeof options, .structure = "truss"};
  fg_mesh *mesh = mesh_of_sketch(&drawn);
  fg_result *result = NULL;
  assert_ok(fg_rigidity(mesh, &options, &result, &test_context));
  assert_near(result_number(result, "critical_members"), 3, 0);
  fg_result_destroy(result);
  fg_mesh_destroy(mesh);
}

/* Six by six joints in triangles, less the diagonal of the middle panel if there is a `cut_out`. */
static void sketch_triangles(bool cut_out) {
  drawn = (sketch){.held = 2, .supports = {0, 5}};
  for (int node = 0; node < 36; node++) {
    const int i = node % 6, j = node / 6;
    sketch_node(&drawn, i + 0.1 * sin(node), j + 0.1 * cos(3 * node), 0);
    if (i > 0) sketch_bar(&drawn, node - 1, node);
    if (j > 0) sketch_bar(&drawn, node - 6, node);
    if (i > 0 && j > 0 && !(cut_out && node == 21)) sketch_bar(&drawn, node - 7, node);
  }
}

/* Theorem A of 3.6.1: a wheel of 12 bars for each inner joint. The cut-out takes four of them, and
 * gives three self-stresses on its ring of 14 triangles, which has 28 bars. */
TEST(the_associate_graph_gives_wheels_and_rings) {
  sketch_triangles(false);
  assert_basis(NULL, "associate", 16, 16 * 12, 1e4);
  assert_basis(NULL, "generalised", 16, 16 * 12, 1e4);
  assert_basis(NULL, "fundamental", 16, 16 * 70, 1e8);
  sketch_triangles(true);
  assert_basis(NULL, "associate", 15, 12 * 12 + 3 * 28, 1e4);
  assert_basis("s: pinned", "associate", 16, 12 * 12 + 3 * 28 + drawn.elements, 1e4);
  sketch_bar(&drawn, 1, 6);
  const fg_null_basis_options options = {sizeof options, "truss", .method = "associate"};
  fg_mesh *mesh = mesh_of_sketch(&drawn);
  fg_result *result = NULL;
  assert_fails(fg_null_basis(mesh, &options, &result, &test_context), FG_BAD_INPUT, "do not cross");
  fg_mesh_destroy(mesh);
}

/* Example 1 of 3.7.2: four storeys of four bays. */
TEST(turning_back_gives_the_books_nonzeros) {
  drawn = (sketch){.held = 5, .supports = {0, 1, 2, 3, 4}};
  for (int node = 0; node < 25; node++) {
    const int storey = node / 5;
    sketch_node(&drawn, node % 5, storey, 0);
    if (storey > 0) sketch_bar(&drawn, node - 5, node);
    if (storey > 0 && node % 5 > 0) sketch_bar(&drawn, node - 1, node);
  }
  const fg_null_basis_options options = {sizeof options, .supports = "s: fixed",
                                         .method = "turnback"};
  fg_mesh *mesh = mesh_of_sketch(&drawn);
  fg_result *result = NULL;
  assert_ok(fg_null_basis(mesh, &options, &result, &test_context));
  assert_near(result_number(result, "nonzeros"), 240, 0);
  fg_result_destroy(result);
  fg_mesh_destroy(mesh);
}

TEST(iteration_and_factors_give_one_projection) {
  static double by_factors[SKETCH_ELEMENTS], by_steps[SKETCH_ELEMENTS];
  fg_structure structure;
  fg_sparse a;
  fg_projector projector;
  sketch_lattice(&drawn, 4, 3);
  assert_ok(
      fg_structure_create(mesh_of_sketch(&drawn), "truss", NULL, NULL, &structure, &test_context));
  assert_ok(fg_skeletal_equilibrium(&structure, &a, &test_context));
  assert_ok(fg_projector_create(&a, FG_RANK_TOLERANCE, &projector, &test_context));
  for (fg_index bar = 0; bar < a.columns; bar++) by_factors[bar] = by_steps[bar] = sin(bar);
  fg_project_to_null(&projector, by_factors);
  assert_fails(fg_project_iteratively(&a, 3, by_steps, &test_context), FG_FAILED, "converge");
  assert_ok(fg_project_iteratively(&a, 1000, by_steps, &test_context));
  for (fg_index bar = 0; bar < a.columns; bar++) assert_near(by_steps[bar], by_factors[bar], 1e-10);
  fg_projector_free(&projector);
  fg_sparse_free(&a);
  free_skeleton(&structure);
}

static fg_status spread_and_complete(void *structure) {
  fg_status status = FG_OK;
  fg_truss truss = {0};
  fg_sparse stresses = {0};
  double condition = 0;
  const fg_patch_plan plan = {10, 0.2, 0.05, INFINITY, INFINITY};
  FG_TRY(fg_truss_create(structure, true, &truss, &test_context));
  FG_TRY(fg_patch_stresses(&truss, &plan, &stresses, &condition, &test_context));
  stresses.columns -= 2;
  const int wanted = indeterminacy(true) + 1; /* it can turn about its pins */
  FG_TRY(fg_complete_stresses(&truss, wanted, &stresses, &test_context));
  assert_int_equal(stresses.columns, wanted);
done:
  fg_sparse_free(&stresses);
  fg_truss_free(&truss);
  return status;
}

static fg_status find_by_name(void *mesh) {
  static const char *const methods[] = {"matching", "fundamental", "generalised", "associate"};
  fg_status status = FG_OK;
  for (size_t k = 0; k < FG_COUNT(methods) && status == FG_OK; k++) {
    const fg_null_basis_options options = {sizeof options, "truss", .method = methods[k]};
    fg_result *result = NULL;
    status = fg_null_basis(mesh, &options, &result, &test_context);
    fg_result_destroy(result);
  }
  return status;
}

TEST(any_allocation_may_fail) {
  fg_structure structure;
  sketch_lattice(&drawn, 2, 1);
  drawn.held = 2; /* far apart, so that corridors are tried */
  drawn.supports[0] = 2, drawn.supports[1] = 24;
  assert_ok(fg_structure_create(mesh_of_sketch(&drawn), "truss", NULL, "s: pinned", &structure,
                                &test_context));
  fail_each_allocation(spread_and_complete, &structure);
  free_skeleton(&structure);
  fg_mesh *wheel = finished(open_mesh(4, (double[]){0, 0, 0, 3, 0, 0, 0, 3, 0, 1, 1, 0}, FG_LINE, 6,
                                      (fg_index[]){0, 1, 1, 2, 2, 0, 0, 3, 1, 3, 2, 3}));
  fail_each_allocation(find_by_name, wheel);
  fg_mesh_destroy(wheel);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_rounded_tower_stays_local),
      cmocka_unit_test(so_does_a_rounded_tower_of_six_legs),
      cmocka_unit_test(a_rounded_grid_is_dense_only_between_its_supports),
      cmocka_unit_test(an_irregular_lattice_stays_local_with_or_without_supports),
      cmocka_unit_test(a_roof_on_many_columns_is_balanced_from_each_to_the_next),
      cmocka_unit_test(a_lattice_stays_local_wherever_it_is_held),
      cmocka_unit_test(patches_find_the_critical_bars_of_a_large_lattice),
      cmocka_unit_test(the_associate_graph_gives_wheels_and_rings),
      cmocka_unit_test(turning_back_gives_the_books_nonzeros),
      cmocka_unit_test(iteration_and_factors_give_one_projection),
      cmocka_unit_test(any_allocation_may_fail),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

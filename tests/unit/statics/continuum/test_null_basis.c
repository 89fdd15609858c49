#include "base/vectors.h"
#include "support/blocks.h"

#include <lapacke.h>
#include <stdio.h>

#define BEAM "XXXXXXXXXX"
#define WALL "XXXXX/X.X.X/XXXXX/X.X.X/XXXXX"

static fg_status run(const fg_mesh *mesh, fg_null_basis_options options, fg_result **result) {
  options.size = sizeof options;
  return fg_null_basis(mesh, &options, result, &test_context);
}

static fg_result *basis_of(block_plan plan, fg_null_basis_options options) {
  fg_mesh *mesh = block_mesh(plan);
  fg_result *result;
  if (run(mesh, options, &result) != FG_OK)
    fail_now("%s, seed %d: %s", plan.cells, (int)plan.seed, test_context.message);
  fg_mesh_destroy(mesh);
  assert_true(result_number(result, "residual") < 1e-11);
  return result;
}

/* By LAPACK's singular values. */
static int dense_rank(const fg_item *matrix) {
  const int rows = (int)matrix->rows, columns = (int)matrix->columns, least = FG_MIN(rows, columns);
  double *dense = calloc((size_t)rows * columns + least + 1, sizeof *dense);
  assert_non_null(dense);
  double *singular = dense + (size_t)rows * columns;
  for (int j = 0; j < columns; j++)
    for (fg_offset k = matrix->starts[j]; k < matrix->starts[j + 1]; k++)
      dense[matrix->indices[k] * columns + j] = matrix->values[k];
  if (least > 0)
    assert_int_equal(LAPACKE_dgesdd(LAPACK_COL_MAJOR, 'N', columns, rows, dense, columns, singular,
                                    NULL, 1, NULL, 1),
                     0);
  int rank = 0;
  while (rank < least && singular[rank] > 1e-10) rank++;
  free(dense);
  return rank;
}

/* The vectors are as many as a dense rank says, and independent. Returns the mechanisms. */
static int assert_complete(block_plan plan, fg_null_basis_options options) {
  options.condition = 1;
  fg_result *result = basis_of(plan, options);
  const int nullity = (int)result_number(result, "forces") - dense_rank(result_item(result, "A"));
  if (result_number(result, "vectors") != nullity || result_number(result, "condition") > 1e12)
    fail_now("%s, seed %d: %g vectors of condition %g, for a nullity of %d", plan.cells,
             (int)plan.seed, result_number(result, "vectors"), result_number(result, "condition"),
             nullity);
  const int mechanisms = (int)result_number(result, "mechanisms");
  fg_result_destroy(result);
  return mechanisms;
}

static const fg_null_basis_options plain = {0};

TEST(one_element_of_any_kind_is_rigid_and_determinate) {
  for (const char *kind = "tqTWPH"; *kind; kind++)
    for (int order = 1; order <= 4; order++)
      for (int variant = 0; variant < 4; variant++) {
        const block_plan plan = {(char[]){*kind, 0}, order, variant % 2, variant < 2 ? 0 : 0.1,
                                 .removed = 1};
        fg_result *result = basis_of(plan, plain);
        const int rigid_motions = *kind >= 'a' ? 3 : 6;
        assert_int_equal(result_number(result, "forces"),
                         result_number(result, "equations") - rigid_motions);
        assert_int_equal(dense_rank(result_item(result, "A")), result_number(result, "forces"));
        assert_int_equal(result_number(result, "vectors"), 0);
        assert_int_equal(result_number(result, "mechanisms"), 0);
        fg_result_destroy(result);
      }
}

/* A facet of n nodes that is rigid in its own plane has 2n - 3 bars; an edge has n - 1, and one
 * more between its ends if it has side nodes. */
TEST(neighbours_have_the_same_bars_on_their_facet) {
  for (int order = 1; order <= 3; order++) {
    const int square = (order + 1) * (order + 1), triangle = (order + 1) * (order + 2) / 2;
    const struct {
      const char *cells;
      int twins;
    } cases[] = {{"qq", order},
                 {"HH", 2 * square - 3},
                 {"W", 2 * square - 3},
                 {"W|W", 2 * (2 * square - 3) + 2 * (2 * triangle - 3) - order}};
    for (size_t k = 0; k < FG_COUNT(cases); k++) {
      fg_result *result = basis_of((block_plan){cases[k].cells, .order = order}, plain);
      assert_int_equal(result_number(result, "types.I"), cases[k].twins);
      fg_result_destroy(result);
    }
  }
}

TEST(loose_bodies_count_as_mechanisms) {
  const struct {
    const char *cells;
    int order, mechanisms;
  } cases[] = {{"H.H", 1, 6}, {"H./.H", 1, 1}, {"H./.H", 2, 1},       {"T./..|../.T", 1, 3},
               {"q.q", 1, 3}, {"q./.q", 2, 1}, {".q./q.q/.q.", 1, 1}, {"H./.H|.H/..", 1, 0}};
  for (size_t k = 0; k < FG_COUNT(cases); k++)
    assert_int_equal(assert_complete((block_plan){cases[k].cells, .order = cases[k].order}, plain),
                     cases[k].mechanisms);
}

TEST(two_tetrahedra_on_one_edge) {
  const double xyz[] = {0, 0, 0, 0, 0, 1, 1, 0, 0, 1, 1, 0, -1, 0, 0, -1, -1, 0};
  fg_mesh *mesh =
      finished(open_mesh(6, xyz, FG_TETRAHEDRON, 2, (fg_index[]){0, 1, 2, 3, 0, 1, 4, 5}));
  fg_result *result;
  assert_ok(run(mesh, plain, &result));
  assert_int_equal(result_number(result, "vectors"), 1);
  assert_int_equal(result_number(result, "nonzeros"), 2);
  assert_int_equal(result_number(result, "mechanisms"), 1);
  fg_result_destroy(result);
  fg_mesh_destroy(mesh);
}

/* Examples 1 and 2 of Kaveh and Massoudi: their counts, and their conditions as bounds.
 * Above order 2 our faces have 2n - 3 bars, which is more than theirs. The beam has 396 inner faces
 * and 176 inner edges. */
TEST(the_beam_and_the_wall) {
  const struct {
    const char *cells;
    int order, vectors, first, third;
    double condition;
  } cases[] = {{BEAM, 1, 1131, 1012, 119, 4.61e4},
               {BEAM, 2, 4167, 3212, 119, 2.23e5},
               {BEAM, 3, 8391, 17 * 396 - 3 * 176, 119, 4.96e5},
               {BEAM, 4, 13803, 27 * 396 - 4 * 176, 119, 4.53e4},
               {WALL, 1, 2445, 2166, 279, 5.50e5},
               {WALL, 2, 8943, 6888, 279, 2.15e6}};
  for (size_t k = 0; k < FG_COUNT(cases); k++) {
    fg_result *result = basis_of((block_plan){cases[k].cells, .order = cases[k].order},
                                 (fg_null_basis_options){.condition = 1});
    assert_int_equal(result_number(result, "vectors"), cases[k].vectors);
    assert_int_equal(result_number(result, "types.III"), cases[k].third);
    assert_int_equal(result_number(result, "types.I"), cases[k].first);
    assert_true(result_number(result, "condition") <= cases[k].condition);
    fg_result_destroy(result);
  }
}

TEST(the_beam_is_as_sparse_against_lu_as_in_the_paper) {
  const double ratio[] = {0.161, 0.074, 0.028};
  for (int order = 1; order <= 3; order++) {
    const block_plan plan = {BEAM, .order = order};
    fg_result *ours = basis_of(plan, plain),
              *lu = basis_of(plan, (fg_null_basis_options){.method = "lu"});
    assert_true(result_number(ours, "nonzeros") <=
                ratio[order - 1] * result_number(lu, "nonzeros"));
    fg_result_destroy(ours);
    fg_result_destroy(lu);
  }
}

/* An inner node is moved to within 1e-8 of the plane of the far face of one of its tetrahedra. */
TEST(a_sliver_does_not_spoil_the_condition) {
  fg_mesh *mesh = finished(open_grid(FG_TETRAHEDRON, 3, 3, 3));
  uint64_t seed = 1;
  for (fg_index node = 0; node < mesh->node_count; node++)
    for (int axis = 0; axis < 3; axis++) mesh->xyz[node][axis] += 0.3 * fg_random_unit(&seed);
  const fg_index *nodes = fg_element_nodes(mesh, mesh->element_count / 2);
  double edges[3][3], normal[3];
  for (int k = 0; k < 3; k++) fg_subtract(mesh->xyz[nodes[k + 1]], mesh->xyz[nodes[0]], edges[k]);
  fg_cross(edges[0], edges[1], normal);
  fg_normalise(normal);
  fg_add_scaled(mesh->xyz[nodes[3]], 1e-8 - fg_dot(edges[2], normal), normal);
  fg_result *result;
  assert_ok(run(mesh, (fg_null_basis_options){.condition = 1}, &result));
  assert_true(result_number(result, "residual") < 1e-12);
  assert_true(result_number(result, "condition") < 1e7);
  fg_result_destroy(result);
  fg_mesh_destroy(mesh);
}

typedef struct attempt {
  fg_mesh *mesh;
  fg_null_basis_options options;
} attempt;

static fg_status try_once(void *data) {
  const attempt *what = data;
  fg_result *result;
  const fg_status status = run(what->mesh, what->options, &result);
  fg_result_destroy(result);
  return status;
}

/* The middle layer is made 100 times thinner. Left as they come, its rings would raise the
 * condition some thousandfold. */
TEST(a_thin_layer_does_little_to_the_condition) {
  double condition[2], nonzeros[2];
  for (int thin = 0; thin < 2; thin++) {
    fg_mesh *mesh = finished(open_grid(FG_TETRAHEDRON, 12, 1, 3));
    for (fg_index node = 0; node < mesh->node_count; node++)
      if (mesh->xyz[node][2] > 1.5) mesh->xyz[node][2] -= 0.99 * thin;
    fg_result *result;
    assert_ok(run(mesh, (fg_null_basis_options){.condition = 1}, &result));
    condition[thin] = result_number(result, "condition");
    nonzeros[thin] = result_number(result, "nonzeros");
    assert_true(result_number(result, "residual") < 1e-12);
    fg_result_destroy(result);
    if (thin) fail_each_allocation(try_once, &(attempt){.mesh = mesh});
    fg_mesh_destroy(mesh);
  }
  assert_true(condition[1] < 10 * condition[0]);
  assert_true(nonzeros[1] < 1.25 * nonzeros[0]);
}

TEST(an_element_that_is_held_throughout_has_a_vector_for_each_bar) {
  const block_plan plans[] = {{.cells = "tq/qt", .order = 2}, {.cells = "TT|TT"}, {.cells = "HH"}};
  for (size_t k = 0; k < FG_COUNT(plans); k++) {
    fg_result *result = basis_of(plans[k], (fg_null_basis_options){.supports = "*: fixed"});
    assert_int_equal(result_number(result, "types.I"), result_number(result, "forces"));
    assert_int_equal(result_number(result, "nonzeros"), result_number(result, "forces"));
    fg_result_destroy(result);
  }
}

TEST(each_handle_has_six_loops_each_hole_three_and_a_cavity_none) {
  const struct {
    const char *cells;
    int loops;
  } cases[] = {{WALL, 24},
               {"HHH/H.H/HHH", 6},
               {"qqqqq/q.q.q/qqqqq", 6},
               {"ttt/t.t/ttt", 3},
               {"TTT/TTT/TTT|TTT/T.T/TTT|TTT/TTT/TTT", 0},
               {"HHH/HHH/HHH|HHH/H.H/HHH|HHH/HHH/HHH", 0},
               {"XXXXX/XXXXX/XXXXX|XXXXX/X.X.X/XXXXX|XXXXX/XXXXX/XXXXX", 0}};
  for (size_t k = 0; k < FG_COUNT(cases); k++) {
    fg_result *result =
        basis_of((block_plan){.cells = cases[k].cells}, (fg_null_basis_options){.condition = 1});
    assert_int_equal(result_number(result, "loops"), cases[k].loops);
    assert_int_equal(result_number(result, "mechanisms"), 0);
    assert_true(result_number(result, "condition") < 1e6);
    fg_result_destroy(result);
  }
}

static const char *const supports[] = {NULL,
                                       NULL,
                                       "left: fixed",
                                       "first: fixed",
                                       "some: y",
                                       "left: fixed; right: fixed",
                                       "left: x; some: fixed",
                                       "left: fixed; some: x y",
                                       "left: x; right: y"};

/* Cells of different kinds need not meet face to face, which leaves slits. */
static void try_random_blocks(const char *shape, const char *kinds, int order, int trials) {
  for (int trial = 0; trial < trials; trial++) {
    uint64_t seed = (uint64_t)trial;
    char cells[128];
    (void)snprintf(cells, sizeof cells, "%s", shape);
    for (char *cell = strchr(cells, '#'); cell; cell = strchr(cell, '#'))
      *cell = kinds[fg_random_below(&seed, (fg_index)strlen(kinds))];
    const block_plan plan = {cells,
                             order,
                             trial % 4 == 3,
                             trial % 2 ? 0.1 : 0,
                             .removed = 0.12 * (trial % 5),
                             .seed = (uint64_t)trial};
    assert_complete(plan,
                    (fg_null_basis_options){.supports = supports[trial % FG_COUNT(supports)]});
  }
}

TEST(random_solids_agree_with_a_dense_rank) {
  try_random_blocks("###/###/###|###/###/###|###/###/###", "T", 1, 45);
  try_random_blocks("###/###/###|###/###/###|###/###/###", "H", 1, 45);
  try_random_blocks("###/###|###/###", "HWPTX", 1, 45);
  try_random_blocks("##/##|##/##", "T", 2, 18);
  try_random_blocks("##/##", "HWPT", 2, 18);
  try_random_blocks("##", "WPT", 3, 9);
}

/* Blocks with many small cavities, some of which touch each other or the outside. */
TEST(porous_solids_have_independent_vectors) {
  for (uint64_t seed = 0; seed < 18; seed++) {
    const block_plan plan = {
        "TTTT/TTTT/TTTT/TTTT|TTTT/TTTT/TTTT/TTTT|TTTT/TTTT/TTTT/TTTT|TTTT/TTTT/TTTT/TTTT",
        .bend = 0.1, .removed = 0.01 * (double)(1 + seed % 7), .seed = seed};
    fg_result *result =
        basis_of(plan, (fg_null_basis_options){.supports = supports[seed % FG_COUNT(supports)],
                                               .condition = 1});
    assert_true(result_number(result, "condition") < 1e10);
    fg_result_destroy(result);
  }
}

TEST(random_planes_agree_with_a_dense_rank) {
  try_random_blocks("######/######/######/######/######", "tq", 1, 90);
  try_random_blocks("####/####/####", "tq", 2, 45);
  try_random_blocks("###/###/###", "tq", 3, 18);
}

TEST(the_algebraic_methods_agree_with_a_dense_rank) {
  static const char *const methods[] = {"lu", "qr", "turnback"};
  for (size_t m = 0; m < FG_COUNT(methods); m++)
    for (size_t s = 0; s < FG_COUNT(supports); s++) {
      const fg_null_basis_options options = {.method = methods[m], .supports = supports[s]};
      assert_complete((block_plan){"TT/TT|TT/TT", .bend = 0.1, .removed = 0.3, .seed = s}, options);
      assert_complete((block_plan){"qtq/t.t/qqq", .order = 2, .removed = 0.2, .seed = s}, options);
    }
}

TEST(units_change_no_count) {
  static const char *const keys[] = {"vectors",   "nonzeros",   "types.I",   "types.II",
                                     "types.III", "types.ties", "mechanisms"};
  const fg_null_basis_options options = {.supports = "left: x; first: y"};
  block_plan plan = {"TTTT/T.TT/TTTT|TTTT/T.TT/TTTT|TTTT/T.TT/TTTT", 2, .bend = 0.1,
                     .removed = 0.1};
  fg_result *expected = basis_of(plan, options);
  for (int k = 0; k < 2; k++) {
    plan.scale = k ? 1e6 : 1e-6;
    fg_result *result = basis_of(plan, options);
    for (size_t key = 0; key < FG_COUNT(keys); key++)
      assert_int_equal(result_number(result, keys[key]), result_number(expected, keys[key]));
    fg_result_destroy(result);
  }
  fg_result_destroy(expected);
}

static void assert_refused(fg_mesh *mesh, fg_null_basis_options options, fg_status code,
                           const char *words) {
  fg_result *result;
  assert_fails(run(mesh, options, &result), code, words);
  assert_null(result);
  fg_mesh_destroy(mesh);
}

TEST(faults_are_named) {
  const double xyz[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 1, 0};
  assert_refused(
      finished(open_mesh(5, xyz, FG_TETRAHEDRON, 2, (fg_index[]){0, 1, 2, 3, 0, 1, 2, 4})), plain,
      FG_BAD_INPUT, "element 2 is degenerate: this tetrahedron is flat");
  assert_refused(finished(open_mesh(5, xyz, FG_QUADRANGLE, 1, (fg_index[]){0, 1, 2, 2})), plain,
                 FG_BAD_INPUT, "lists node 3 twice");
  assert_refused(finished(open_mesh(5, xyz, FG_TRIANGLE, 2, (fg_index[]){0, 1, 2, 0, 1, 3})), plain,
                 FG_BAD_INPUT, "shell");
  assert_refused(block_mesh((block_plan){.cells = "qq"}), (fg_null_basis_options){.stress = 2},
                 FG_BAD_OPTION, "no self-stress 2: this structure has 1");
  assert_refused(block_mesh((block_plan){.cells = "q"}), (fg_null_basis_options){.method = "svd"},
                 FG_BAD_OPTION, "turnback");
}

TEST(any_allocation_may_fail) {
  const struct {
    const char *cells, *method;
    int order;
  } cases[] = {{"P../.H.", "auto", 2},
               {"qqq/q.q/qqq", "auto", 1},
               {"HHH/HHH/HHH|HHH/H.H/HHH|HHH/HHH/HHH", "auto", 1},
               {"tq", "lu", 1},
               {"tq", "qr", 1},
               {"tq", "turnback", 1}};
  for (size_t k = 0; k < FG_COUNT(cases); k++) {
    attempt what = {block_mesh((block_plan){cases[k].cells, .order = cases[k].order}),
                    {.method = cases[k].method,
                     .supports = "left: x; right: y",
                     .condition = k > 2,
                     .tables = 1,
                     .views = 1}};
    fail_each_allocation(try_once, &what);
    fg_mesh_destroy(what.mesh);
  }
}

TEST(any_allocation_of_a_second_thread_may_fail) {
  attempt what = {.mesh = finished(open_grid(FG_TETRAHEDRON, 7, 7, 7))};
  test_context.threads = 2;
  fail_each_allocation(try_once, &what);
  test_context.threads = 0;
  fg_mesh_destroy(what.mesh);
}

TEST(threads_change_no_entry) {
  fg_mesh *mesh = finished(open_grid(FG_TETRAHEDRON, 14, 14, 14));
  fg_result *results[2];
  for (int k = 0; k < 2; k++) {
    test_context.threads = 1 + 2 * k;
    assert_ok(run(mesh, plain, &results[k]));
  }
  test_context.threads = 0;
  const fg_item *one = result_item(results[0], "B1"), *three = result_item(results[1], "B1");
  const size_t columns = (size_t)one->columns, entries = (size_t)one->starts[columns];
  assert_int_equal(three->columns, columns);
  assert_memory_equal(one->starts, three->starts, (columns + 1) * sizeof *one->starts);
  assert_memory_equal(one->indices, three->indices, entries * sizeof *one->indices);
  assert_memory_equal(one->values, three->values, entries * sizeof *one->values);
  for (int k = 0; k < 2; k++) fg_result_destroy(results[k]);
  fg_mesh_destroy(mesh);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(one_element_of_any_kind_is_rigid_and_determinate),
      cmocka_unit_test(neighbours_have_the_same_bars_on_their_facet),
      cmocka_unit_test(loose_bodies_count_as_mechanisms),
      cmocka_unit_test(two_tetrahedra_on_one_edge),
      cmocka_unit_test(the_beam_and_the_wall),
      cmocka_unit_test(the_beam_is_as_sparse_against_lu_as_in_the_paper),
      cmocka_unit_test(a_sliver_does_not_spoil_the_condition),
      cmocka_unit_test(a_thin_layer_does_little_to_the_condition),
      cmocka_unit_test(an_element_that_is_held_throughout_has_a_vector_for_each_bar),
      cmocka_unit_test(porous_solids_have_independent_vectors),
      cmocka_unit_test(each_handle_has_six_loops_each_hole_three_and_a_cavity_none),
      cmocka_unit_test(random_solids_agree_with_a_dense_rank),
      cmocka_unit_test(random_planes_agree_with_a_dense_rank),
      cmocka_unit_test(the_algebraic_methods_agree_with_a_dense_rank),
      cmocka_unit_test(units_change_no_count),
      cmocka_unit_test(faults_are_named),
      cmocka_unit_test(any_allocation_may_fail),
      cmocka_unit_test(any_allocation_of_a_second_thread_may_fail),
      cmocka_unit_test(threads_change_no_entry),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

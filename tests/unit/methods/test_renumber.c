/* fg_stats and fg_renumber. */
#include "order/order.h"
#include "support/testing.h"

#include <stdio.h>

static void check_permutation(const fg_item *order, fg_index count) {
  fg_pool pool = {0};
  bool *seen = fg_take_zeroed(&pool, count, sizeof *seen);
  assert_int_equal(order->rows, count);
  for (fg_index k = 0; k < count; k++) {
    assert_true(order->indices[k] >= 0 && order->indices[k] < count && !seen[order->indices[k]]);
    seen[order->indices[k]] = true;
  }
  fg_pool_free(&pool);
}

/* Also checks the orders. */
static fg_result *renumbered(const fg_mesh *mesh, fg_renumber_options options) {
  fg_result *result;
  options.size = sizeof options;
  assert_ok(fg_renumber(mesh, &options, &result, &test_context));
  check_permutation(result_item(result, "node_order"), mesh->node_count);
  if (mesh->is_pattern) return result;
  const fg_item *elements = result_item(result, "element_order");
  check_permutation(elements, mesh->element_count);
  for (fg_index k = 0; k < mesh->top_count; k++)
    assert_int_equal(fg_element_block(mesh, elements->indices[k])->dimension, mesh->dimension);
  return result;
}

static double figure(const fg_mesh *mesh, fg_renumber_options options, const char *key) {
  fg_result *result = renumbered(mesh, options);
  const double value = result_number(result, key);
  fg_result_destroy(result);
  return value;
}

typedef struct word {
  char letters[32];
} word;

static word choice(const char *choices, int which) {
  word chosen;
  const fg_span name = fg_choice_name(choices, which);
  snprintf(chosen.letters, sizeof chosen.letters, "%.*s", name.length, name.first);
  return chosen;
}

/* Node 0 is in no element and node 1 is only a point; then two separate pairs of triangles, the
 * second with a line hanging from it. */
static fg_mesh *odd_mesh(void) {
  const double xyz[11 * 3] = {0};
  fg_mesh *mesh =
      open_mesh(11, xyz, FG_TRIANGLE, 4, (fg_index[]){2, 4, 6, 3, 5, 7, 4, 6, 8, 5, 7, 9});
  assert_ok(fg_mesh_add_elements(mesh, 1, FG_LINE, 1, 2, 1, (fg_tag[]){90}, (fg_tag[]){10, 11},
                                 &test_context));
  add_point_group(mesh, "centre", 1, (fg_index[]){1});
  return finished(mesh);
}

TEST(a_single_element_of_each_family) {
  for (fg_family family = FG_POINT; family <= FG_HEXAHEDRON; family++) {
    const int nodes = fg_topology_of(family)->corners;
    fg_mesh *mesh = finished(
        open_mesh(nodes, (double[24]){0}, family, 1, (fg_index[]){0, 1, 2, 3, 4, 5, 6, 7}));
    const fg_renumber_options options = {.compare = 1, .permutation = 1, .views = 1};
    assert_near(figure(mesh, options, "after.profile"), nodes * (nodes + 1) / 2.0, 0);
    assert_near(
        figure(mesh, (fg_renumber_options){.objective = "cell-bandwidth"}, "after.cell_bandwidth"),
        0, 0);
    fg_mesh_destroy(mesh);
  }
}

TEST(every_graph_with_every_method_puts_loose_nodes_last) {
  fg_mesh *mesh = odd_mesh();
  for (int graph = 0; graph <= FG_GRAPH_K_TOTAL; graph++)
    for (int method = 0; method < FG_ORDER_METHOD_COUNT; method++) {
      const word kind = choice(FG_GRAPHS, graph), name = choice(FG_ORDER_METHODS, method);
      fg_result *result =
          renumbered(mesh, (fg_renumber_options){.graph = kind.letters, .method = name.letters});
      assert_int_equal(result_item(result, "node_order")->indices[9], 1);
      assert_int_equal(result_item(result, "node_order")->indices[10], 0);
      assert_near(result_number(result, "after.components"), 4, 0);
      fg_result_destroy(result);
    }
  fg_mesh_destroy(mesh);
}

/* The grid comes numbered along its length, with a bandwidth of 42. */
TEST(every_graph_with_every_band_method_numbers_a_strip_across) {
  fg_mesh *mesh = finished(open_grid(FG_QUADRANGLE, 40, 3, 0));
  for (int graph = 0; graph <= FG_GRAPH_K_TOTAL; graph++)
    for (int method = FG_ORDER_RCM; method <= FG_ORDER_EIGENVECTOR; method++) {
      const word kind = choice(FG_GRAPHS, graph), name = choice(FG_ORDER_METHODS, method);
      const fg_renumber_options options = {.graph = kind.letters, .method = name.letters};
      assert_true(figure(mesh, options, "after.bandwidth") <= 3 * 4);
    }
  fg_mesh_destroy(mesh);
}

TEST(the_figures_of_a_grid_numbered_row_by_row) {
  fg_mesh *mesh = finished(open_grid(FG_QUADRANGLE, 4, 3, 0));
  fg_result *result;
  assert_ok(
      fg_stats(mesh, &(fg_stats_options){sizeof(fg_stats_options), 1}, &result, &test_context));
  assert_near(result_number(result, "elements"), 12, 0);
  assert_near(result_number(result, "bandwidth"), 6, 0);
  assert_near(result_number(result, "profile"), 1 + 4 * 2 + 3 * (6 + 4 * 7), 0);
  assert_near(result_number(result, "factor_nonzeros"), result_number(result, "profile"), 0);
  assert_near(result_number(result, "max_wavefront"), 7, 0);
  assert_near(result_number(result, "max_frontwidth"), 7, 0);
  assert_near(result_number(result, "cell_bandwidth"), 4, 0);
  assert_near(result_number(result, "row_misses"), 3.0 / 20, 0); /* each line once */
  assert_near(result_number(result, "element_misses"), 10.0 / 20, 0);
  assert_near(result_item(result, "Node numbers")->values[19], 20, 0);
  assert_int_equal(result_item(result, "Wavefront")->rows, 20);
  fg_result_destroy(result);
  fg_mesh_destroy(mesh);
}

TEST(auto_keeps_a_best_input_and_a_named_method_says_that_it_is_worse) {
  fg_mesh *mesh = finished(open_grid(FG_QUADRANGLE, 6, 30, 0));
  fg_renumber_options options = {.objective = "bandwidth", .graph = "representative"};
  fg_result *result = renumbered(mesh, options);
  assert_string_equal(result_item(result, "method")->text, "input");
  assert_near(result_number(result, "after.bandwidth"), 8, 0);
  assert_null(fg_result_find(result, "warning"));
  fg_result_destroy(result);
  result = renumbered(mesh, (fg_renumber_options){.objective = "bandwidth", .method = "amd"});
  assert_non_null(strstr(result_item(result, "warning")->text, "bandwidth worse"));
  fg_result_destroy(result);
  fg_mesh_destroy(mesh);
}

TEST(a_structured_mesh_gets_its_fiedler_order_in_closed_form) {
  fg_mesh *mesh = finished(open_grid(FG_HEXAHEDRON, 12, 5, 3));
  fg_result *result = renumbered(mesh, (fg_renumber_options){.method = "fiedler"});
  assert_string_equal(result_item(result, "graph")->text, "skeleton");
  assert_near(result_number(result, "after.bandwidth"), 6 * 4 + 4 + 1, 0);
  fg_result_destroy(result);
  fg_mesh_destroy(mesh);
}

TEST(frontwidth_methods_cross_a_strip) {
  fg_mesh *mesh = finished(open_grid(FG_TRIANGLE, 40, 4, 0));
  const char *const methods[] = {"auto", "sloan"};
  for (size_t k = 0; k < FG_COUNT(methods); k++) {
    const fg_renumber_options options = {.objective = "frontwidth", .method = methods[k]};
    assert_true(figure(mesh, options, "after.max_frontwidth") <= 5 + 2);
  }
  fg_mesh_destroy(mesh);
}

/* The cells of a grid are a grid, whose bandwidth is its shorter side (Chvatalova, 1975). */
TEST(the_cell_bandwidth_of_a_grid_is_its_shorter_side) {
  fg_mesh *mesh = finished(open_grid(FG_QUADRANGLE, 30, 7, 0));
  const fg_renumber_options options = {.objective = "cell-bandwidth"};
  assert_near(figure(mesh, options, "before.cell_bandwidth"), 30, 0);
  assert_near(figure(mesh, options, "after.cell_bandwidth"), 7, 0);
  fg_mesh_destroy(mesh);
  mesh = finished(open_grid(FG_HEXAHEDRON, 9, 5, 3));
  assert_near(figure(mesh, options, "before.cell_bandwidth"), 9 * 5, 0);
  fg_mesh_destroy(mesh);
  mesh = finished(open_mesh(5, (double[15]){0}, FG_TRIANGLE, 2,
                            (fg_index[]){0, 1, 2, 2, 3, 4})); /* no facet shared */
  assert_near(figure(mesh, options, "before.cell_bandwidth"), 0, 0);
  fg_mesh_destroy(mesh);
}

/* Rows of 1501 nodes: an element loop reads all but the outer two twice, and a product reads most
 * three times, or twice where the cache nearly holds three rows. Once is the least. */
TEST(locality_reads_a_wide_plate_about_once) {
  fg_mesh *mesh = finished(open_grid(FG_QUADRANGLE, 1500, 30, 0));
  fg_result *result = renumbered(mesh, (fg_renumber_options){.objective = "locality"});
  assert_near(result_number(result, "before.element_misses"), 0.5 * 60 / 31, 0.002);
  assert_near(result_number(result, "after.element_misses"), 0.5, 0.005);
  assert_near(result_number(result, "after.row_misses"), 0.125, 0.002);
  fg_result_destroy(result);
  fg_mesh_destroy(mesh);
}

/* The clique graph of this mesh is gathered in several parts. */
TEST(a_large_mesh_is_numbered_alike_on_any_threads) {
  fg_mesh *mesh = finished(open_grid(FG_HEXAHEDRON, 30, 30, 30));
  fg_result *results[2];
  for (int k = 0; k < 2; k++) {
    test_context.threads = 1 + 2 * k;
    results[k] = renumbered(mesh, (fg_renumber_options){.objective = "locality"});
  }
  test_context.threads = 0;
  assert_string_equal(result_item(results[0], "method")->text, "auto");
  assert_memory_equal(result_item(results[0], "element_order")->indices,
                      result_item(results[1], "element_order")->indices, 27000 * sizeof(fg_index));
  for (int k = 0; k < 2; k++) fg_result_destroy(results[k]);
  fg_mesh_destroy(mesh);
}

/* A strip whose two ends are periodic. */
static fg_mesh *periodic_strip(int length) {
  fg_mesh *mesh = open_grid(FG_QUADRANGLE, length, 1, 0);
  const fg_tag row = (fg_tag)length + 1;
  assert_ok(fg_mesh_add_periodic(mesh, 2, (fg_tag[]){row, 2 * row}, (fg_tag[]){1, row + 1},
                                 &test_context));
  return finished(mesh);
}

TEST(merged_periodic_nodes_make_a_ring) {
  fg_mesh *mesh = periodic_strip(30);
  fg_renumber_options options = {.objective = "bandwidth"};
  assert_near(figure(mesh, options, "after.bandwidth"), 3, 0);
  options.periodic = "merge";
  fg_result *result = renumbered(mesh, options);
  assert_near(result_number(result, "merged.after.nodes"), 60, 0);
  assert_near(result_number(result, "merged.after.bandwidth"), 5, 0);
  assert_near(result_number(result, "after.nodes"), 62, 0);
  fg_index rank[62];
  fg_invert(result_item(result, "node_order")->indices, 62, rank);
  assert_int_equal(rank[30], rank[0] + 1);
  assert_int_equal(rank[61], rank[31] + 1);
  fg_result_destroy(result);
  fg_mesh_destroy(mesh);
}

/* As a file that lists its lines before its triangles, and has a node set. */
TEST(sections_stay_in_order_and_implied_elements_are_not_reported) {
  fg_mesh *mesh = odd_mesh();
  for (fg_index k = 0; k < mesh->block_count; k++) {
    const int sections[] = {FG_IMPLIED, 0, 1};
    mesh->blocks[k].section = sections[mesh->blocks[k].dimension];
  }
  mesh->implied_count = 1;
  const char *const methods[] = {"auto", "rcm", "heeled"};
  for (size_t k = 0; k < FG_COUNT(methods); k++) {
    fg_result *result;
    const fg_renumber_options options = {sizeof options, "frontwidth", .method = methods[k],
                                         .permutation = 1};
    assert_ok(fg_renumber(mesh, &options, &result, &test_context));
    const fg_index *elements = result_item(result, "element_order")->indices;
    assert_int_equal(fg_element_block(mesh, elements[0])->family, FG_LINE);
    assert_int_equal(fg_element_block(mesh, elements[5])->section, FG_IMPLIED);
    assert_near(result_number(result, "after.elements"), 5, 0);
    assert_near(result_number(result, "after.max_frontwidth"), 3, 0);
    assert_null(strstr(strstr(result_item(result, "permutation")->text, "element"), "\t6\n"));
    fg_result_destroy(result);
  }
  fg_mesh_destroy(mesh);
}

/* A constraint between a strip's ends makes it a ring, which must be folded. */
TEST(a_coupling_counts_in_every_graph_and_among_merged_nodes) {
  fg_mesh *mesh = periodic_strip(30);
  assert_ok(fg_sparse_create(62, 0, 0, false, &mesh->couplings, &test_context));
  assert_ok(fg_sparse_append(&mesh->couplings, 2, (fg_index[]){0, 61}, NULL, &test_context));
  for (int graph = 0; graph <= FG_GRAPH_K_TOTAL; graph++) {
    const word kind = choice(FG_GRAPHS, graph);
    const fg_renumber_options options = {.graph = kind.letters, .method = "rcm"};
    assert_in_range(figure(mesh, options, "after.bandwidth"), 4, 12);
  }
  const fg_renumber_options merged = {.objective = "bandwidth", .periodic = "merge"};
  assert_near(figure(mesh, merged, "merged.after.bandwidth"), 5, 0);
  fg_mesh_destroy(mesh);
}

TEST(a_matrix_with_empty_rows_has_no_frontwidth) {
  fg_mesh *matrix;
  fg_result *result;
  assert_ok(fg_mesh_create_from_pattern(6, 3, (fg_index[]){0, 5, 2}, (fg_index[]){5, 3, 2}, &matrix,
                                        &test_context));
  result = renumbered(matrix, (fg_renumber_options){.compare = 1, .views = 1});
  assert_near(result_number(result, "after.bandwidth"), 1, 0);
  assert_near(result_number(result, "after.components"), 4, 0);
  assert_null(fg_result_find(result, "after.max_frontwidth"));
  assert_null(fg_result_find(result, "element_order"));
  fg_result_destroy(result);
  fg_renumber_options options = {.size = sizeof options, .objective = "frontwidth"};
  assert_fails(fg_renumber(matrix, &options, &result, &test_context), FG_BAD_INPUT, "no elements");
  options.objective = "cell-bandwidth";
  assert_fails(fg_renumber(matrix, &options, &result, &test_context), FG_BAD_INPUT, "no elements");
  options.effort = "quick";
  assert_fails(fg_renumber(matrix, &options, &result, &test_context), FG_BAD_OPTION, "fast");
  fg_mesh_destroy(matrix);
}

static int cancel_later(const char *stage, double done, void *calls_left) {
  assert_true(stage && done >= 0 && done <= 1);
  return --*(int *)calls_left < 0;
}

TEST(the_search_can_be_cancelled) {
  fg_mesh *mesh = finished(open_grid(FG_TRIANGLE, 30, 30, 0));
  fg_result *result;
  for (int calls = 0; calls < 200; calls += 66) {
    int calls_left = calls;
    fg_context context = {.threads = 1, .progress = cancel_later, .progress_data = &calls_left};
    assert_int_equal(fg_renumber(mesh, NULL, &result, &context), FG_CANCELLED);
    assert_null(result);
  }
  fg_mesh_destroy(mesh);
}

static int check_forwards(__attribute__((unused)) const char *stage, double done, void *reached) {
  assert_true(done >= *(double *)reached - 1e-12 && done <= 1);
  *(double *)reached = done;
  return 0;
}

TEST(progress_never_runs_backwards) {
  fg_mesh *meshes[] = {odd_mesh(), finished(open_grid(FG_TRIANGLE, 7, 5, 0))};
  for (int k = 0; k < 2 * (FG_OBJECTIVE_CELL_BANDWIDTH + 1); k++) {
    const word objective = choice(FG_ORDER_OBJECTIVES, k / 2);
    const fg_renumber_options options = {sizeof options, objective.letters,
                                         .effort = k < 4 ? "best" : "normal", .compare = k > 2};
    double reached = 0;
    fg_context context = {.threads = 1, .progress = check_forwards, .progress_data = &reached};
    fg_result *result;
    assert_int_equal(fg_renumber(meshes[k % 2], &options, &result, &context), FG_OK);
    assert_true(reached > 0.5 && context.progress == check_forwards);
    fg_result_destroy(result);
  }
  for (int k = 0; k < 2; k++) fg_mesh_destroy(meshes[k]);
}

typedef struct attempt {
  const fg_mesh *mesh;
  fg_renumber_options options;
} attempt;

static fg_status try_renumber(void *data) {
  attempt *given = data;
  fg_result *result;
  given->options.size = sizeof given->options;
  const fg_status status = fg_renumber(given->mesh, &given->options, &result, &test_context);
  fg_result_destroy(result);
  return status;
}

static fg_status try_stats(void *mesh) {
  fg_result *result;
  const fg_status status =
      fg_stats(mesh, &(fg_stats_options){sizeof(fg_stats_options), 1}, &result, &test_context);
  fg_result_destroy(result);
  return status;
}

TEST(every_allocation_may_fail) {
  fg_mesh *strip = periodic_strip(4), *grid = finished(open_grid(FG_QUADRANGLE, 20, 10, 0));
  fg_mesh *matrix;
  assert_ok(fg_mesh_create_from_pattern(3, 2, (fg_index[]){0, 0}, (fg_index[]){1, 2}, &matrix,
                                        &test_context));
  attempt attempts[] = {{strip, {.objective = "frontwidth", .periodic = "merge"}},
                        {strip, {.objective = "bandwidth", .permutation = 1, .views = 1}},
                        {strip, {.objective = "fill"}},
                        {strip, {.objective = "locality"}},
                        {strip, {.objective = "cell-bandwidth", .effort = "fast"}},
                        {strip, {.method = "sloan", .graph = "representative"}},
                        {strip, {.method = "heeled"}},
                        {strip, {.method = "fiedler"}},
                        {strip, {.method = "rcm", .graph = "representative"}},
                        {matrix, {.compare = 1}},
                        {grid, {.effort = "fast"}}}; /* large enough for a hierarchy */
  test_context.threads = 1;
  fail_each_allocation(try_stats, strip);
  for (size_t k = 0; k < FG_COUNT(attempts); k++) fail_each_allocation(try_renumber, &attempts[k]);
  fg_mesh_destroy(strip);
  fg_mesh_destroy(grid);
  fg_mesh_destroy(matrix);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_single_element_of_each_family),
      cmocka_unit_test(every_graph_with_every_method_puts_loose_nodes_last),
      cmocka_unit_test(every_graph_with_every_band_method_numbers_a_strip_across),
      cmocka_unit_test(the_figures_of_a_grid_numbered_row_by_row),
      cmocka_unit_test(auto_keeps_a_best_input_and_a_named_method_says_that_it_is_worse),
      cmocka_unit_test(a_structured_mesh_gets_its_fiedler_order_in_closed_form),
      cmocka_unit_test(frontwidth_methods_cross_a_strip),
      cmocka_unit_test(the_cell_bandwidth_of_a_grid_is_its_shorter_side),
      cmocka_unit_test(locality_reads_a_wide_plate_about_once),
      cmocka_unit_test(a_large_mesh_is_numbered_alike_on_any_threads),
      cmocka_unit_test(merged_periodic_nodes_make_a_ring),
      cmocka_unit_test(sections_stay_in_order_and_implied_elements_are_not_reported),
      cmocka_unit_test(a_coupling_counts_in_every_graph_and_among_merged_nodes),
      cmocka_unit_test(a_matrix_with_empty_rows_has_no_frontwidth),
      cmocka_unit_test(the_search_can_be_cancelled),
      cmocka_unit_test(progress_never_runs_backwards),
      cmocka_unit_test(every_allocation_may_fail),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

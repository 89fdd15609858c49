#include "graph/spectral/spectral.h"
#include "graph/spectral/subspace.h"
#include "support/testing.h"

/* The product of a path of `length` vertices and a path or cycle of `width`. */
static fg_graph product_graph(fg_index length, fg_index width, bool cycle) {
  fg_pool pool = {0};
  fg_index *from = fg_take(&pool, 2 * length * width, sizeof *from), count = 0;
  fg_index *to = fg_take(&pool, 2 * length * width, sizeof *to);
  for (fg_index vertex = 0; vertex < length * width; vertex++) {
    from[count] = vertex;
    to[count++] = vertex + width < length * width ? vertex + width : vertex;
    from[count] = vertex;
    to[count++] = (vertex + 1) % width ? vertex + 1 : cycle ? vertex + 1 - width : vertex;
  }
  fg_graph graph;
  assert_ok(fg_graph_from_edges(length * width, count, from, to, &graph, &test_context));
  fg_pool_free(&pool);
  return graph;
}

static double path_value(int mode, int length) { return 2 - 2 * cos(mode * M_PI / length); }

static double rayleigh_quotient(const fg_graph *graph, const double *x) {
  double product[1000], sum = 0;
  fg_laplacian_apply(graph, x, product);
  for (fg_index k = 0; k < graph->columns; k++) sum += x[k] * product[k];
  return sum;
}

TEST(small_graphs_give_the_vectors_that_they_have) {
  for (int size = 0; size <= 5; size++) {
    fg_graph graph = product_graph(size, 1, false);
    double values[3], vectors[15];
    assert_ok(fg_laplacian_vectors(&graph, NULL, 3, 1e-12, values, vectors, &test_context));
    for (int j = 0; j < 3; j++)
      assert_near(values[j], j + 1 < size ? path_value(j + 1, size) : 0, 1e-10);
    assert_ok(fg_ritz_fiedler(&graph, NULL, FG_RITZ_LAYERS, vectors, &test_context));
    fg_sparse_free(&graph);
  }
}

TEST(a_disconnected_graph_has_a_zero_value) {
  fg_graph graph;
  double value, vector[6];
  assert_ok(fg_graph_from_edges(6, 4, (fg_index[]){0, 1, 3, 4}, (fg_index[]){1, 2, 4, 5}, &graph,
                                &test_context));
  assert_ok(fg_laplacian_vectors(&graph, NULL, 1, 1e-6, &value, vector, &test_context));
  assert_near(value, 0, 1e-12);
  assert_near(vector[0] * vector[5], -1.0 / 6, 1e-9);
  fg_sparse_free(&graph);
}

TEST(a_cylinder_has_the_closed_form_values_with_their_repeats) {
  static double vectors[3 * 26 * 72];
  fg_graph graph = product_graph(26, 72, true);
  double values[3];
  assert_ok(fg_laplacian_vectors(&graph, NULL, 3, 1e-12, values, vectors, &test_context));
  assert_near(values[0], path_value(2, 72), 1e-12);
  assert_near(values[1], path_value(2, 72), 1e-12);
  assert_near(values[2], path_value(1, 26), 1e-12);
  assert_ok(fg_laplacian_vectors(&graph, NULL, 1, 1e-2, values, vectors, &test_context));
  assert_near(values[0] / path_value(2, 72), 1, 1e-2);
  fg_sparse_free(&graph);
}

TEST(weights_scale_the_values) {
  fg_graph graph = product_graph(50, 1, false);
  double weight[50], edges[98], value, vector[50];
  for (int k = 0; k < 50; k++) weight[k] = 4e6;
  for (int k = 0; k < 98; k++) edges[k] = 3e-6;
  graph.value = edges;
  assert_ok(fg_laplacian_vectors(&graph, weight, 1, 1e-10, &value, vector, &test_context));
  assert_near(value / path_value(1, 50), 0.75e-12, 1e-20);
  fg_sparse_free(&graph);
}

TEST(a_star_coarsens_at_once) {
  enum { LEAVES = 500 };
  fg_index hub[LEAVES] = {0}, leaf[LEAVES];
  for (int k = 0; k < LEAVES; k++) leaf[k] = k + 1;
  fg_graph graph;
  fg_hierarchy hierarchy;
  double value, vector[LEAVES + 1];
  assert_ok(fg_graph_from_edges(LEAVES + 1, LEAVES, hub, leaf, &graph, &test_context));
  assert_ok(fg_hierarchy_build(&graph, NULL, 4, &hierarchy, &test_context));
  assert_int_equal(hierarchy.count, 2);
  assert_near(hierarchy.layers[1].weight[0], LEAVES + 1, 0);
  assert_ok(fg_laplacian_vectors(&graph, NULL, 1, 1e-10, &value, vector, &test_context));
  assert_near(value, 1, 1e-9);
  fg_hierarchy_free(&hierarchy);
  fg_sparse_free(&graph);
}

TEST(ritz_vectors_come_near_the_fiedler_value) {
  fg_graph graph = product_graph(100, 5, false);
  double vector[500];
  for (fg_ritz_basis basis = FG_RITZ_DEGREES; basis <= FG_RITZ_LAYERS; basis++) {
    assert_ok(fg_ritz_fiedler(&graph, NULL, basis, vector, &test_context));
    const double ratio = rayleigh_quotient(&graph, vector) / path_value(1, 100);
    assert_true(ratio >= 1 && ratio < 2.5);
  }
  fg_sparse_free(&graph);
}

static fg_status both_methods(void *graph) {
  double vectors[2 * 40];
  const fg_status status = fg_laplacian_vectors(graph, NULL, 2, 0.1, NULL, vectors, &test_context);
  if (status != FG_OK) return status;
  return fg_ritz_fiedler(graph, NULL, FG_RITZ_LAYERS, vectors, &test_context);
}

TEST(every_allocation_may_fail) {
  fg_graph graph = product_graph(8, 5, false);
  fail_each_allocation(both_methods, &graph);
  fg_sparse_free(&graph);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(small_graphs_give_the_vectors_that_they_have),
      cmocka_unit_test(a_disconnected_graph_has_a_zero_value),
      cmocka_unit_test(a_cylinder_has_the_closed_form_values_with_their_repeats),
      cmocka_unit_test(weights_scale_the_values),
      cmocka_unit_test(a_star_coarsens_at_once),
      cmocka_unit_test(ritz_vectors_come_near_the_fiedler_value),
      cmocka_unit_test(every_allocation_may_fail),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

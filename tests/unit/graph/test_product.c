#include "graph/product.h"
#include "support/testing.h"

/* The product of factors given by their lengths, negative for a cycle, with its vertices shuffled.
 * With `twist`, its last edge is led to another vertex. */
/* Writes the Fiedler vector, of unit length, and returns its eigenvalue. */
static double product_fiedler(const fg_product *product, fg_index vertices, double *vector) {
  const double scale = sqrt(2.0 / vertices);
  for (fg_index vertex = 0; vertex < vertices; vertex++)
    vector[vertex] =
        scale * fg_factor_eigenvector(product->factor[0],
                                      product->place[(fg_offset)product->count * vertex]);
  return fg_factor_eigenvalue(product->factor[0]);
}

static fg_graph make_product(const int lengths[3], bool twist) {
  fg_pool pool = {0};
  const fg_index vertices = abs(lengths[0] * lengths[1] * lengths[2]);
  fg_index *name = fg_take_identity(&pool, vertices), count = 0;
  fg_index *from = fg_take(&pool, 3 * vertices, sizeof *from);
  fg_index *to = fg_take(&pool, 3 * vertices, sizeof *to);
  assert_ok(fg_pool_check(&pool, &test_context));
  uint64_t seed = 1;
  for (fg_index k = 0; k < vertices; k++) {
    const fg_index other = fg_random_below(&seed, k + 1);
    name[k] = name[other];
    name[other] = k;
  }
  for (fg_index cell = 0; cell < vertices; cell++)
    for (int a = 0, stride = 1; a < 3; stride *= abs(lengths[a++])) {
      const int at = cell / stride % abs(lengths[a]);
      if (at == 0 && lengths[a] > 0) continue;
      from[count] = name[cell];
      to[count++] = name[cell + (at == 0 ? -lengths[a] - 1 : -1) * stride];
    }
  if (twist) to[count - 1] = name[vertices / 2];
  fg_graph graph;
  assert_ok(fg_graph_from_edges(vertices, count, from, to, &graph, &test_context));
  fg_pool_free(&pool);
  return graph;
}

/* The closed form's eigenvalue, once its vector is seen to satisfy the Laplacian; -1 if the graph
 * is not recognised. Frees the graph. */
static double closed_form(fg_graph graph) {
  fg_product product;
  assert_ok(fg_product_recognise(&graph, &product, &test_context));
  double *vector = fg_take(&product.pool, graph.columns, sizeof *vector), value = -1, norm = 0;
  assert_ok(fg_pool_check(&product.pool, &test_context));
  if (product.count > 0) {
    value = product_fiedler(&product, graph.columns, vector);
    for (fg_index vertex = 0; vertex < graph.columns; vertex++) {
      double image = 0;
      for (fg_offset k = graph.start[vertex]; k < graph.start[vertex + 1]; k++)
        image += vector[vertex] - vector[graph.index[k]];
      assert_near(image, value * vector[vertex], 1e-13);
      norm += vector[vertex] * vector[vertex];
    }
    assert_near(norm, 1, 1e-12);
  }
  fg_pool_free(&product.pool);
  fg_sparse_free(&graph);
  return value;
}

TEST(empty_single_and_disconnected_graphs_are_no_products) {
  for (fg_index vertices = 0; vertices <= 4; vertices++) {
    fg_graph graph;
    assert_ok(fg_graph_from_edges(vertices, vertices < 4 ? 0 : 2, (fg_index[]){0, 2},
                                  (fg_index[]){1, 3}, &graph, &test_context));
    assert_near(closed_form(graph), -1, 0);
  }
}

TEST(the_eigenvalues_are_the_books) {
  assert_near(closed_form(make_product((int[]){26, -72, 1}, false)), 0.007611, 5e-7);
  assert_near(closed_form(make_product((int[]){100, -40, 1}, false)), 0.000987, 5e-7);
  assert_near(closed_form(make_product((int[]){5, 8, 4}, false)), 0.1522, 5e-5);
}

TEST(every_small_product_is_recognised) {
  const int lengths[] = {1, 2, 3, 6, -3, -4, -5, -8};
  for (int k = 1; k < 8 * 8 * 8; k++) {
    const int chosen[] = {lengths[k % 8], lengths[k / 8 % 8], lengths[k / 64]};
    assert_true(closed_form(make_product(chosen, false)) > 0);
  }
}

TEST(one_wrong_edge_is_noticed) {
  assert_near(closed_form(make_product((int[]){7, 6, 1}, true)), -1, 0);
  assert_near(closed_form(make_product((int[]){-7, -6, 5}, true)), -1, 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(empty_single_and_disconnected_graphs_are_no_products),
      cmocka_unit_test(the_eigenvalues_are_the_books),
      cmocka_unit_test(every_small_product_is_recognised),
      cmocka_unit_test(one_wrong_edge_is_noticed),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

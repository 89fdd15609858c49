#include "graph/spectral/generators.h"
#include "support/testing.h"

/* Writes the Fiedler vector, of unit length, and returns its eigenvalue. */
static double product_fiedler(const fg_product *product, fg_index vertices, double *vector) {
  const double scale = sqrt(2.0 / vertices);
  for (fg_index vertex = 0; vertex < vertices; vertex++)
    vector[vertex] =
        scale * fg_factor_eigenvector(product->factor[0],
                                      product->place[(fg_offset)product->count * vertex]);
  return fg_factor_eigenvalue(product->factor[0]);
}

/* The product of factors given by their lengths, negative for a cycle, with its vertices shuffled.
 * Bit b of `basis` allows a step along just the factors in the bits of b (9.7). With `twist`, its
 * last edge is led to another vertex. */
static fg_graph make_sum(const int lengths[3], unsigned basis, bool twist) {
  fg_pool pool = {0};
  const fg_index vertices = abs(lengths[0] * lengths[1] * lengths[2]);
  fg_index *name = fg_take_identity(&pool, vertices), count = 0;
  fg_index *from = fg_take(&pool, 27 * vertices, sizeof *from);
  fg_index *to = fg_take(&pool, 27 * vertices, sizeof *to);
  assert_ok(fg_pool_check(&pool, &test_context));
  uint64_t seed = 1;
  for (fg_index k = 0; k < vertices; k++) {
    const fg_index other = fg_random_below(&seed, k + 1);
    name[k] = name[other];
    name[other] = k;
  }
  for (fg_index cell = 0; cell < vertices; cell++)
    for (int way = 0; way < 27; way++) {
      fg_index other = 0;
      unsigned along = 0;
      for (int a = 0, stride = 1, rest = way; a < 3; stride *= abs(lengths[a++]), rest /= 3) {
        const int length = abs(lengths[a]), at = cell / stride % length + rest % 3 - 1;
        other += lengths[a] > 0 && (at < 0 || at == length) ? -3 * vertices
                                                            : (at + length) % length * stride;
        along |= (unsigned)(rest % 3 != 1) << a;
      }
      if (other < 0 || other > cell || !(basis >> along & 1)) continue;
      from[count] = name[cell];
      to[count++] = name[other];
    }
  if (twist) to[count - 1] = name[vertices / 2];
  fg_graph graph;
  assert_ok(fg_graph_from_edges(vertices, count, from, to, &graph, &test_context));
  fg_pool_free(&pool);
  return graph;
}

enum { CARTESIAN = 1 << 1 | 1 << 2 | 1 << 4, STRONG = 0xfe, DIRECT = 1 << 3 };

static fg_graph make_product(const int lengths[3], bool twist) {
  return make_sum(lengths, CARTESIAN, twist);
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

typedef fg_status recogniser(const fg_graph *graph, fg_product *product, fg_context *context);

/* Checks the name, which is empty if there is no product, and returns the eigenvalue. Frees the
 * graph. */
static double recognised(recogniser *recognise, fg_graph graph, const char *name) {
  fg_product product;
  assert_ok(recognise(&graph, &product, &test_context));
  fg_text text = {.pool = &product.pool};
  fg_name_product(&product, &text);
  assert_string_equal(text.letters ? text.letters : "", name);
  fg_pool_free(&product.pool);
  fg_sparse_free(&graph);
  return product.eigenvalue;
}

static double strong(int a, int b, int c, bool twist, const char *name) {
  return recognised(fg_product_recognise_strong, make_sum((int[]){a, b, c}, STRONG, twist), name);
}

static double direct(int a, int b, bool twist, const char *name) {
  return recognised(fg_product_recognise_direct, make_sum((int[]){a, b, 1}, DIRECT, twist), name);
}

/* The improved values of Tables 9.1 and 9.2, which have each other's first two rows, and 9.5. */
TEST(strong_and_direct_products_have_the_books_eigenvalues) {
  assert_near(strong(7, 10, 1, false, "P10 [x] P7"), 0.2657, 5e-5);
  assert_near(strong(36, 19, 1, false, "P36 [x] P19"), 0.0220, 5e-5);
  assert_near(strong(-35, 19, 1, false, "P19 [x] C35"), 0.0818, 5e-5);
  assert_near(direct(7, 10, false, "P10 * P7"), 0.1678, 1e-4);
  assert_near(direct(19, 36, false, "P36 * P19"), 0.0144, 5e-5);
  assert_near(direct(20, -30, false, "P20 * C30"), 4 - 4 * cos(M_PI / 20), 1e-12);
  assert_near(strong(-12, -8, 1, false, "C12 [x] C8"), 6 - 6 * cos(M_PI / 6), 1e-12);
  strong(3, 5, 4, false, "P5 [x] P4 [x] P3");
  for (int length = 5; length <= 9; length++) {
    char name[16];
    fg_format(name, sizeof name, "P%d * P5", length);
    direct(5, length, false, name);
  }
  direct(-12, -8, false, "C12 * C8");
  direct(-7, 5, false, "half of C14 * P5"); /* which is the same graph */
  strong(9, 7, 1, true, "");
  direct(9, 7, true, "");
  recognised(fg_product_recognise_direct, make_product((int[]){-8, -8, 1}, false), "");
}

/* A wheel of five spokes times a path. */
static fg_graph stack_of_wheels(int floors, bool twist) {
  fg_index from[200], to[200], count = 0;
  for (int k = 0; k < 6 * floors; k++) {
    const int hub = k - k % 6;
    if (k > hub) from[count] = k, to[count++] = hub;
    if (k > hub) from[count] = k, to[count++] = hub + 1 + k % 6 % 5;
    if (k >= 6) from[count] = k, to[count++] = k - 6;
  }
  fg_graph graph;
  assert_ok(fg_graph_from_edges(6 * floors, count - twist, from, to, &graph, &test_context));
  return graph;
}

static fg_status try_each_kind(void *graph) {
  recogniser *const kinds[] = {fg_product_recognise_strong, fg_product_recognise_direct,
                               fg_product_factorise};
  fg_status status = FG_OK;
  for (int k = 0; k < 3 && status == FG_OK; k++) {
    fg_product product;
    status = kinds[k](graph, &product, &test_context);
    fg_pool_free(&product.pool);
  }
  return status;
}

TEST(any_allocation_may_fail) {
  const int lengths[] = {5, 5, 1};
  fg_graph graphs[] = {stack_of_wheels(2, false), make_sum(lengths, STRONG, false),
                       make_sum(lengths, DIRECT, false)};
  for (size_t k = 0; k < FG_COUNT(graphs); k++) {
    fail_each_allocation(try_each_kind, &graphs[k]);
    fg_sparse_free(&graphs[k]);
  }
}

TEST(a_generator_may_be_any_graph) {
  assert_near(recognised(fg_product_factorise, stack_of_wheels(10, false), "P10 x S6"), 0.0979,
              5e-5);
  recognised(fg_product_factorise, stack_of_wheels(10, true), "");
  recognised(fg_product_factorise, stack_of_wheels(1, false), "");
  assert_near(recognised(fg_product_factorise, stack_of_wheels(2, false), "P2 x S6"), 2, 1e-8);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(empty_single_and_disconnected_graphs_are_no_products),
      cmocka_unit_test(the_eigenvalues_are_the_books),
      cmocka_unit_test(every_small_product_is_recognised),
      cmocka_unit_test(one_wrong_edge_is_noticed),
      cmocka_unit_test(strong_and_direct_products_have_the_books_eigenvalues),
      cmocka_unit_test(a_generator_may_be_any_graph),
      cmocka_unit_test(any_allocation_may_fail),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

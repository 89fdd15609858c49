/* Ordering and measuring plain graphs. */
#include "order/figures.h"
#include "order/levels.h"
#include "order/order.h"
#include "support/testing.h"

enum { MOST_EDGES = 70000 };

/* Edges are gathered here, and `take_graph` scatters their vertices' numbers. */
static fg_index from[MOST_EDGES], to[MOST_EDGES], edge_count;

static void join(fg_index a, fg_index b) {
  from[edge_count] = a;
  to[edge_count++] = b;
}

static void add_grid(fg_index first, fg_index length, fg_index width) {
  for (fg_index k = 0; k < length * width; k++) {
    if (k % width > 0) join(first + k, first + k - 1);
    if (k >= width) join(first + k, first + k - width);
  }
}

static fg_graph take_graph(fg_index size) {
  const fg_offset prime = 1000003;
  for (fg_index k = 0; k < edge_count; k++) {
    from[k] = (fg_index)(from[k] * prime % size);
    to[k] = (fg_index)(to[k] * prime % size);
  }
  fg_graph graph;
  assert_ok(fg_graph_from_edges(size, edge_count, from, to, &graph, &test_context));
  edge_count = 0;
  return graph;
}

typedef struct outcome {
  fg_index bandwidth, last;
  fg_offset profile;
  double factor;
  uint64_t digest;
} outcome;

/* Also checks that the order is a permutation. */
static outcome ordered(const fg_graph *graph, fg_order_plan plan) {
  fg_pool pool = {0};
  fg_index *order = fg_take(&pool, graph->columns, sizeof *order);
  bool *seen = fg_take_zeroed(&pool, graph->columns, sizeof *seen);
  fg_envelope envelope;
  outcome found = {0};
  assert_ok(fg_order_graph(graph, &plan, order, &test_context));
  for (fg_index k = 0; k < graph->columns; k++) {
    assert_true(order[k] >= 0 && order[k] < graph->columns && !seen[order[k]]);
    seen[order[k]] = true;
    found.digest = 31 * found.digest + (uint64_t)order[k];
    found.last = order[k];
  }
  assert_ok(fg_measure_envelope(graph, order, &envelope, NULL, &test_context));
  assert_ok(fg_measure_factor(graph, order, &found.factor, &test_context));
  found.bandwidth = envelope.bandwidth;
  found.profile = envelope.wave.sum;
  fg_pool_free(&pool);
  return found;
}

TEST(every_method_takes_empty_tiny_and_edgeless_graphs) {
  for (fg_index size = 0; size <= 5; size++)
    for (fg_index path = 0; path <= size; path++) {
      add_grid(0, path, 1);
      fg_graph graph = take_graph(size);
      for (fg_order_method method = 0; method < FG_ORDER_METHOD_COUNT; method++) {
        const outcome found = ordered(&graph, (fg_order_plan){.method = method});
        if (path < size) assert_int_equal(fg_graph_degree(&graph, found.last), 0);
      }
      fg_sparse_free(&graph);
    }
}

TEST(every_band_and_profile_method_straightens_separate_paths) {
  add_grid(0, 40, 1);
  add_grid(41, 19, 1);
  fg_graph graph = take_graph(60);
  for (fg_order_method method = 0; method < FG_ORDER_METIS; method++)
    assert_int_equal(ordered(&graph, (fg_order_plan){.method = method}).profile, 60 + 39 + 18);
  fg_sparse_free(&graph);
}

/* An arrow matrix with its hub first is full; with its hub last it has no fill. */
TEST(the_figures_of_an_arrow) {
  for (fg_index leaf = 1; leaf < 5; leaf++) join(0, leaf);
  fg_graph graph = take_graph(5);
  fg_envelope envelope;
  fg_index sizes[5];
  const fg_index hub_last[] = {1, 2, 3, 4, 0};
  double factor;
  assert_ok(fg_measure_envelope(&graph, NULL, &envelope, sizes, &test_context));
  assert_memory_equal(sizes, ((fg_index[]){5, 4, 3, 2, 1}), sizeof sizes);
  assert_int_equal(envelope.bandwidth, 4);
  assert_near(envelope.wave.rms, sqrt(55.0 / 5), 1e-14);
  assert_ok(fg_measure_factor(&graph, NULL, &factor, &test_context));
  assert_near(factor, 15, 0);
  assert_ok(fg_measure_envelope(&graph, hub_last, &envelope, NULL, &test_context));
  assert_int_equal(envelope.wave.sum, 9);
  assert_ok(fg_measure_factor(&graph, hub_last, &factor, &test_context));
  assert_near(factor, 9, 0);
  fg_sparse_free(&graph);
}

TEST(good_starts_are_corners_of_a_grid) {
  add_grid(0, 15, 6);
  fg_graph graph = take_graph(90);
  fg_pool pool = {0};
  fg_levels levels = fg_levels_take(&graph, &pool);
  fg_index (*const starts[])(fg_levels *) = {fg_start_a, fg_start_b, fg_start_c}, start;
  for (size_t k = 0; k < FG_COUNT(starts); k++) {
    assert_int_equal(fg_graph_degree(&graph, starts[k](&levels)), 2);
    assert_int_equal(levels.width, 6);
  }
  fg_diameter_ends(&levels, &start);
  assert_int_equal(levels.level[start], 14 + 5);
  fg_pool_free(&pool);
  fg_sparse_free(&graph);
}

/* A grid's bandwidth is its shorter side (Chvatalova, 1975). */
TEST(the_search_finds_the_bandwidth_of_a_grid) {
  add_grid(0, 40, 17);
  fg_graph graph = take_graph(40 * 17);
  assert_int_equal(ordered(&graph, (fg_order_plan){.objective = FG_OBJECTIVE_BANDWIDTH}).bandwidth,
                   17);
  fg_sparse_free(&graph);
}

/* Levels run down all the teeth at once, where a good front takes them one at a time. */
TEST(the_search_takes_a_comb_tooth_by_tooth) {
  enum { TEETH = 8, LENGTH = 50, WIDTH = 4, BACK = 2 * TEETH * WIDTH * WIDTH };
  add_grid(0, 2 * TEETH * WIDTH, WIDTH);
  for (fg_index tooth = 0; tooth < TEETH; tooth++) {
    const fg_index first = BACK + tooth * LENGTH * WIDTH;
    add_grid(first, LENGTH, WIDTH);
    for (fg_index k = 0; k < WIDTH; k++) join(first + k, (2 * tooth * WIDTH + k) * WIDTH);
  }
  fg_graph graph = take_graph(BACK + TEETH * LENGTH * WIDTH);
  assert_true(ordered(&graph, (fg_order_plan){0}).profile < (2 * WIDTH + 2) * graph.columns);
  assert_true(ordered(&graph, (fg_order_plan){.method = FG_ORDER_RCM}).profile >
              3 * WIDTH * graph.columns);
  fg_sparse_free(&graph);
}

TEST(the_thread_count_changes_nothing) {
  add_grid(0, 25, 20);
  for (fg_index k = 0; k < 12; k++) join(k * k, 499 - 7 * k);
  fg_graph graph = take_graph(500);
  for (fg_objective objective = 0; objective <= FG_OBJECTIVE_CELL_BANDWIDTH; objective++) {
    test_context.threads = 1;
    const outcome alone = ordered(&graph, (fg_order_plan){.objective = objective});
    test_context.threads = 3;
    assert_true(ordered(&graph, (fg_order_plan){.objective = objective}).digest == alone.digest);
  }
  test_context.threads = 0;
  fg_sparse_free(&graph);
}

TEST(fill_is_no_worse_than_either_library) {
  add_grid(0, 40, 40);
  fg_graph graph = take_graph(1600);
  const fg_order_plan plan = {.objective = FG_OBJECTIVE_FILL, .effort = FG_EFFORT_FAST};
  const double least = ordered(&graph, plan).factor;
  assert_true(least <= ordered(&graph, (fg_order_plan){.method = FG_ORDER_METIS}).factor);
  assert_true(least <= ordered(&graph, (fg_order_plan){.method = FG_ORDER_AMD}).factor);
  assert_true(least < 0.5 * ordered(&graph, (fg_order_plan){.method = FG_ORDER_RCM}).factor);
  fg_sparse_free(&graph);
}

/* Quadratic work would take minutes on these. */
TEST(a_large_star_and_thousands_of_components) {
  enum { SIZE = 60000 };
  for (fg_index leaf = 1; leaf < SIZE; leaf++) join(0, leaf);
  fg_graph graph = take_graph(SIZE);
  assert_int_equal(ordered(&graph, (fg_order_plan){0}).profile, 2 * SIZE - 1);
  const fg_order_plan band = {.objective = FG_OBJECTIVE_BANDWIDTH};
  assert_int_equal(ordered(&graph, band).bandwidth, SIZE / 2);
  ordered(&graph, (fg_order_plan){.objective = FG_OBJECTIVE_LOCALITY});
  fg_sparse_free(&graph);
  for (fg_index first = 0; first < SIZE / 3; first += 8) add_grid(first, 4, 2);
  graph = take_graph(SIZE / 3);
  assert_int_equal(ordered(&graph, band).bandwidth, 2);
  fg_sparse_free(&graph);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_method_takes_empty_tiny_and_edgeless_graphs),
      cmocka_unit_test(every_band_and_profile_method_straightens_separate_paths),
      cmocka_unit_test(the_figures_of_an_arrow),
      cmocka_unit_test(good_starts_are_corners_of_a_grid),
      cmocka_unit_test(the_search_finds_the_bandwidth_of_a_grid),
      cmocka_unit_test(the_search_takes_a_comb_tooth_by_tooth),
      cmocka_unit_test(the_thread_count_changes_nothing),
      cmocka_unit_test(fill_is_no_worse_than_either_library),
      cmocka_unit_test(a_large_star_and_thousands_of_components),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

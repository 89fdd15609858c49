/* The named methods against Kaveh's Optimal Structural Analysis: its examples, and its rules
 * applied step by step. Where a rule leaves a tie, either choice passes. */
#include "order/order.h"
#include "support/testing.h"

enum { MOST = 100 }; /* vertices */

typedef struct problem {
  fg_graph graph;
  fg_index size, order[MOST];
} problem;

static void run(problem *p, fg_order_plan plan) {
  p->size = p->graph.columns;
  assert_ok(fg_order_graph(&p->graph, &plan, p->order, &test_context));
}

/* A grid with a diagonal in every `period`-th cell, if that is not 0. */
static fg_graph braced_grid(int length, int width, int period) {
  fg_index from[3 * MOST], to[3 * MOST], count = 0;
  for (fg_index k = 0; k < length * width; k++) {
    if (k % length > 0) from[count] = k, to[count++] = k - 1;
    if (k >= length) from[count] = k, to[count++] = k - length;
    if (period && k % length > 0 && k >= length && k * k / 3 % period == 0)
      from[count] = k, to[count++] = k - length - 1;
  }
  fg_graph graph;
  assert_ok(fg_graph_from_edges(length * width, count, from, to, &graph, &test_context));
  return graph;
}

static void find_distances(const fg_graph *graph, fg_index count, const fg_index *roots,
                           fg_index *distance) {
  fg_index queue[MOST];
  memcpy(queue, roots, (size_t)count * sizeof *roots);
  for (int k = 0; k < MOST; k++) distance[k] = FG_NONE;
  fg_graph_search(graph, count, queue, distance);
}

/* 5.5.3 and 5.5.4, whose numbering is reversed at the end. */
TEST(the_transversal_runs_back_from_a_vertex_of_least_degree) {
  for (int period = 2; period <= 5; period++) {
    problem p = {.graph = braced_grid(11, 7, period)};
    run(&p, (fg_order_plan){.method = FG_ORDER_TRANSVERSAL_A});
    fg_reverse(p.order, p.size);
    fg_index level[MOST], apart[MOST], path[MOST], last = 0;
    find_distances(&p.graph, 1, p.order, level);
    for (fg_index k = 0; k < p.size; k++) {
      const fg_index vertex = p.order[k];
      if (k == 0 || level[vertex] > last) {
        path[last = level[vertex]] = vertex;
        find_distances(&p.graph, 1, &vertex, apart);
        if (k > 0) assert_int_equal(apart[path[last - 1]], 1);
      } else {
        assert_true(level[vertex] == last && apart[vertex] >= apart[p.order[k - 1]]);
      }
    }
    for (fg_index vertex = 0; vertex < p.size; vertex++) {
      bool rival = level[vertex] == last;
      FG_EACH_ROW(other, &p.graph, vertex)
      rival |= level[*other] == level[vertex] + 1 && path[level[*other]] == *other;
      if (rival)
        assert_true(fg_graph_degree(&p.graph, vertex) >=
                    fg_graph_degree(&p.graph, path[level[vertex]]));
    }
    fg_sparse_free(&p.graph);
  }
}

/* Follows the order through the steps of 5.7.4. King's queue holds only active vertices. */
static void check_priorities(const problem *p, double *priority, double gain, bool king) {
  enum { INACTIVE, PRE_ACTIVE, ACTIVE, POST_ACTIVE } status[MOST] = {0};
  for (fg_index k = 0; k < p->size; k++) {
    const fg_index u = p->order[k];
    const unsigned lowest = king ? ACTIVE : PRE_ACTIVE;
    assert_true(k == 0 || status[u] >= lowest);
    for (fg_index v = 0; v < p->size; v++)
      if (status[v] >= lowest && status[v] != POST_ACTIVE) assert_true(priority[v] <= priority[u]);
    if (status[u] != ACTIVE) FG_EACH_ROW(w, &p->graph, u) {
        priority[*w] += gain;
        if (status[*w] == INACTIVE) status[*w] = PRE_ACTIVE;
      }
    status[u] = POST_ACTIVE;
    FG_EACH_ROW(w, &p->graph, u) {
      if (status[*w] != PRE_ACTIVE) continue;
      status[*w] = ACTIVE;
      priority[*w] += gain;
      FG_EACH_ROW(x, &p->graph, *w) {
        priority[*x] += gain;
        if (status[*x] == INACTIVE) status[*x] = PRE_ACTIVE;
      }
    }
  }
}

/* The only vertex with one neighbour hangs from the middle of the graph, far from its ends. */
TEST(king_starts_at_the_least_degree_and_adds_least_to_the_front) {
  problem p = {.graph = braced_grid(11, 7, 2)};
  fg_index from[4 * MOST] = {77}, to[4 * MOST] = {38}, count = 1;
  for (fg_index v = 0; v < 77; v++) FG_EACH_ROW(w, &p.graph, v)
  if (*w < v) from[count] = v, to[count++] = *w;
  fg_sparse_free(&p.graph);
  assert_ok(fg_graph_from_edges(78, count, from, to, &p.graph, &test_context));
  run(&p, (fg_order_plan){.method = FG_ORDER_KING});
  assert_int_equal(p.order[0], 77);
  double priority[MOST];
  for (fg_index v = 0; v < p.size; v++) priority[v] = -fg_graph_degree(&p.graph, v);
  check_priorities(&p, priority, 1, true);
  fg_sparse_free(&p.graph);
}

TEST(each_graph_has_the_priority_of_its_equation) {
  const struct {
    fg_graph_kind kind;
    double distance, degree, elements, gain;
  } equations[] = {{FG_GRAPH_SKELETON, 1, 3, 0, 2},               /* 5-18 */
                   {FG_GRAPH_TRIANGULATED, 1, 3, 0, 2},           /* 5-18, by 5.7.8 */
                   {FG_GRAPH_PARTIALLY_TRIANGULATED, 1, 2, 0, 2}, /* 5-19 */
                   {FG_GRAPH_REPRESENTATIVE, 3, 0, 1, 1}};        /* 5-20 */
  problem p = {.graph = braced_grid(11, 7, 2)};
  const fg_index root = 10;
  fg_index distance[MOST];
  double elements[MOST], priority[MOST];
  find_distances(&p.graph, 1, &root, distance);
  for (fg_index v = 0; v < MOST; v++) elements[v] = 1 + v * v % 7;
  for (size_t k = 0; k < FG_COUNT(equations); k++) {
    run(&p, (fg_order_plan){.method = FG_ORDER_SLOAN,
                            .kind = equations[k].kind,
                            .root_count = 1,
                            .roots = &root,
                            .hint_count = equations[k].elements > 0,
                            .hints = elements});
    assert_int_equal(p.order[0], root);
    for (fg_index v = 0; v < p.size; v++)
      priority[v] = -equations[k].distance * distance[v] - equations[k].elements * elements[v] -
                    equations[k].degree * fg_graph_degree(&p.graph, v);
    check_priorities(&p, priority, equations[k].gain, false);
  }
  fg_sparse_free(&p.graph);
}

/* Figure 5.26: eight by eight quadrangles with an opening of two rows of three. */
static fg_graph incidence_graph_of_figure_5_26(void) {
  fg_index corners[58][4], count = 0;
  for (int row = 0; row < 8; row++)
    for (int column = 0, node = 9 * row; column < 8; column++, node++)
      if (row < 2 || row > 3 || column < 2 || column > 4)
        memcpy(corners[count++], (fg_index[]){node, node + 1, node + 10, node + 9},
               sizeof *corners);
  fg_mesh *mesh = finished(open_mesh(81, (double[81 * 3]){0}, FG_QUADRANGLE, 58, *corners));
  fg_mesh_graph built;
  assert_ok(fg_mesh_graph_build(mesh, FG_GRAPH_INCIDENCE, &built, &test_context));
  const fg_graph graph = built.graph;
  built.graph = (fg_graph){0};
  fg_mesh_graph_free(&built);
  fg_mesh_destroy(mesh);
  return graph;
}

/* The book's root is elements 4 to 8 and 12, and its tree ends, ten levels on, at 1, 2 and 3. */
TEST(the_heeled_tree_has_the_books_root_and_follows_equation_5_32) {
  problem p = {.graph = incidence_graph_of_figure_5_26()};
  run(&p, (fg_order_plan){.method = FG_ORDER_HEELED});
  fg_index root[6], distance[MOST], rank[MOST];
  memcpy(root, p.order, sizeof root);
  fg_sort_indices(root, 6);
  assert_memory_equal(root, ((fg_index[]){3, 4, 5, 6, 7, 11}), sizeof root);
  find_distances(&p.graph, 3, (fg_index[]){0, 1, 2}, distance);
  fg_invert(p.order, p.size, rank);
  for (fg_index k = 6; k < p.size; k++) {
    double highest = -INFINITY, chosen = -INFINITY;
    for (fg_index back = k - 1; highest == -INFINITY; back--)
      FG_EACH_ROW(v, &p.graph, p.order[back]) {
        if (rank[*v] < k) continue;
        int left = 0;
        FG_EACH_ROW(w, &p.graph, *v) left += rank[*w] >= k;
        const double priority =
            0.05 * distance[*v] / 10 - 0.95 * left / 8 + 0.9 * fg_graph_degree(&p.graph, *v) / 8;
        highest = fmax(highest, priority);
        if (rank[*v] == k) chosen = priority;
      }
    assert_near(chosen, highest, 1e-12);
  }
  fg_sparse_free(&p.graph);
}

/* A boundary element may hold no representative, and must not hold its nodes back. */
TEST(the_representative_graph_numbers_a_strip_across_despite_its_boundary) {
  fg_mesh *mesh = open_grid(FG_QUADRANGLE, 30, 2, 0);
  for (fg_tag k = 1; k <= 30; k++)
    assert_ok(fg_mesh_add_elements(mesh, 1, FG_LINE, 1, 2, 2, (fg_tag[]){100 + k, 200 + k},
                                   (fg_tag[]){k, k + 1, k + 62, k + 63}, &test_context));
  finished(mesh);
  const char *const methods[] = {"transversal-a", "sloan"};
  for (size_t k = 0; k < FG_COUNT(methods); k++) {
    const fg_renumber_options options = {sizeof options, .graph = "representative",
                                         .method = methods[k]};
    fg_result *result;
    assert_ok(fg_renumber(mesh, &options, &result, &test_context));
    assert_in_range(result_number(result, "after.bandwidth"), 4, 3 * 3);
    fg_result_destroy(result);
  }
  fg_mesh_destroy(mesh);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_transversal_runs_back_from_a_vertex_of_least_degree),
      cmocka_unit_test(king_starts_at_the_least_degree_and_adds_least_to_the_front),
      cmocka_unit_test(each_graph_has_the_priority_of_its_equation),
      cmocka_unit_test(the_heeled_tree_has_the_books_root_and_follows_equation_5_32),
      cmocka_unit_test(the_representative_graph_numbers_a_strip_across_despite_its_boundary),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Bases of random networks, with loops and parallel edges, against igraph and dense ranks. */
#include "graph/cycles/bases.h"
#include "structure/member_network.h"
#include "support/skeletons.h"

#include <igraph.h>

static void random_network(uint64_t seed, fg_network *network) {
  enum { MOST = 40 };
  const double xyz[3 * MOST] = {0};
  const int heaviest = seed % 2 ? 6 : 1, nodes = 1 + fg_random_below(&seed, MOST);
  const int edges = 1 + fg_random_below(&seed, 3 * nodes);
  const int reach = 1 + fg_random_below(&seed, nodes);
  fg_index ends[3 * MOST][2];
  for (int edge = 0; edge < edges; edge++) {
    ends[edge][0] = fg_random_below(&seed, nodes);
    ends[edge][1] = (ends[edge][0] + fg_random_below(&seed, reach + 2)) % nodes;
  }
  fg_structure structure;
  assert_ok(fg_structure_create(finished(open_mesh(nodes, xyz, FG_LINE, edges, *ends)), NULL, NULL,
                                NULL, &structure, &test_context));
  assert_ok(fg_network_of_members(&structure, 1, network, &test_context));
  for (int edge = 0; edge < edges; edge++)
    network->weight[edge] = 1 + fg_random_below(&seed, heaviest);
  free_skeleton(&structure);
}

/* igraph takes no weights, so an edge of weight w becomes a path of w edges. */
static double least_weight(const fg_network *network, fg_index *cycles) {
  igraph_t graph;
  igraph_vector_int_list_t basis;
  igraph_empty(&graph, network->vertices, IGRAPH_UNDIRECTED);
  for (fg_index edge = 0; edge < network->edges; edge++) {
    igraph_integer_t from = network->ends[edge][0];
    for (int k = 1; k < network->weight[edge]; k++) {
      igraph_add_vertices(&graph, 1, NULL);
      igraph_add_edge(&graph, from, igraph_vcount(&graph) - 1);
      from = igraph_vcount(&graph) - 1;
    }
    igraph_add_edge(&graph, from, network->ends[edge][1]);
  }
  igraph_vector_int_list_init(&basis, 0);
  igraph_minimum_cycle_basis(&graph, &basis, -1, true, false, NULL);
  double total = 0;
  *cycles = (fg_index)igraph_vector_int_list_size(&basis);
  for (fg_index k = 0; k < *cycles; k++)
    total += (double)igraph_vector_int_size(igraph_vector_int_list_get_ptr(&basis, k));
  igraph_vector_int_list_destroy(&basis);
  igraph_destroy(&graph);
  return total;
}

static void assert_walks(const fg_network *network, const fg_sparse *cycles) {
  for (fg_index cycle = 0; cycle < cycles->columns; cycle++)
    for (fg_offset k = cycles->start[cycle]; k < cycles->start[cycle + 1]; k++) {
      const fg_offset next = k + 1 < cycles->start[cycle + 1] ? k + 1 : cycles->start[cycle];
      assert_int_equal(network->ends[cycles->index[k]][cycles->value[k] > 0],
                       network->ends[cycles->index[next]][cycles->value[next] < 0]);
    }
}

/* Checks independence, and the figures against a product of matrices. Returns the weight. */
static double find_basis(const fg_network *network, fg_basis_plan plan, fg_sparse *basis) {
  fg_sparse by_edge, adjacency;
  fg_basis_figures figures;
  assert_ok(fg_network_basis(network, &plan, basis, &test_context));
  assert_true(fg_sparse_is_valid(basis));
  assert_int_equal(rank_by_svd(basis, 0, 0), basis->columns);
  assert_ok(fg_measure_basis(network, FG_LENGTH, basis, &figures, &test_context));
  assert_ok(fg_sparse_transpose(basis, &by_edge, &test_context));
  assert_ok(fg_sparse_multiply(&by_edge, basis, &adjacency, &test_context));
  assert_near(figures.nonzeros, (double)fg_sparse_count(&adjacency), 0);
  fg_sparse_free(&adjacency);
  fg_sparse_free(&by_edge);
  return figures.weight;
}

TEST(minimal_weights_equal_those_of_igraph) {
  for (uint64_t seed = 0; seed < 400; seed++) {
    fg_network network;
    fg_sparse basis;
    fg_index cycles;
    random_network(seed, &network);
    assert_near(find_basis(&network, (fg_basis_plan){.objective = FG_LENGTH}, &basis),
                least_weight(&network, &cycles), 0);
    assert_int_equal(basis.columns, cycles);
    assert_walks(&network, &basis);
    fg_sparse_free(&basis);
    fg_network_free(&network);
  }
}

static void assert_orthogonal(const fg_sparse *cutsets, const fg_sparse *cycles) {
  fg_sparse by_edge, product;
  assert_ok(fg_sparse_transpose(cutsets, &by_edge, &test_context));
  assert_ok(fg_sparse_multiply(&by_edge, cycles, &product, &test_context));
  for (fg_offset k = 0; k < fg_sparse_count(&product); k++) assert_near(product.value[k], 0, 0);
  fg_sparse_free(&product);
  fg_sparse_free(&by_edge);
}

TEST(every_method_gives_a_basis_for_every_objective) {
  for (uint64_t seed = 0; seed < 90; seed++) {
    fg_network network;
    fg_sparse shortest, basis;
    random_network(seed, &network);
    const double least = find_basis(&network, (fg_basis_plan){.objective = FG_LENGTH}, &shortest);
    for (fg_basis_method method = FG_BASIS_HORTON; method < FG_BASIS_METHODS; method++) {
      const fg_basis_plan plan = {method >= FG_BASIS_COCYCLE, FG_LENGTH + seed % 3, method,
                                  seed % 5 * 2};
      const double weight = find_basis(&network, plan, &basis);
      assert_int_equal(basis.columns,
                       plan.cutsets ? network.edges - shortest.columns : shortest.columns);
      if (plan.cutsets) {
        assert_orthogonal(&basis, &shortest);
      } else {
        assert_walks(&network, &basis);
        assert_true(weight >= least);
      }
      fg_sparse_free(&basis);
    }
    fg_sparse_free(&shortest);
    fg_network_free(&network);
  }
}

TEST(the_exact_method_gives_up_when_told) {
  fg_network network;
  fg_sparse basis;
  random_network(1, &network);
  assert_ok(fg_greedy_cycles(&network, false, 1, &basis, &test_context));
  assert_null(basis.start);
  fg_network_free(&network);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(minimal_weights_equal_those_of_igraph),
      cmocka_unit_test(every_method_gives_a_basis_for_every_objective),
      cmocka_unit_test(the_exact_method_gives_up_when_told),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

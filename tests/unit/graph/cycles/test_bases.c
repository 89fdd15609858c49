/* Bases of random networks, with loops and parallel edges, against igraph and dense ranks. */
#include "graph/cycles/bases.h"
#include "graph/cycles/peeling.h"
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
      const fg_basis_plan plan = {fg_finds_cutsets(method), FG_LENGTH + seed % 3, method,
                                  seed % 5 * 2, seed % 4 < 2};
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

/* `weights` may be NULL. */
static fg_network network_of(fg_index edges, const fg_index *ends, const double *weights) {
  fg_network network;
  assert_ok(fg_network_create(16, edges, &network, &test_context));
  for (fg_index k = 0; k < edges; k++)
    fg_network_add(&network, ends[2 * k], ends[2 * k + 1], weights ? weights[k] : 1);
  assert_ok(fg_network_finish(&network, &test_context));
  return network;
}

static int uses_of(const fg_sparse *basis, fg_index edge) {
  int uses = 0;
  for (fg_offset k = 0; k < fg_sparse_count(basis); k++) uses += basis->index[k] == edge;
  return uses;
}

/* Kaveh 3.4.6, Example 1: three storeys. With the first floor's beam weak, the middle cycle goes
 * round it through the ground. */
TEST(a_weak_member_lies_in_one_cycle) {
  static const fg_index ends[] = {1, 2, 3, 4, 5, 6, 0, 1, 0, 2, 1, 3, 2, 4, 3, 5, 4, 6};
  for (int k = 0; k < 3; k++) {
    const bool is_weak = k > 0; /* at a stiffness below half the mean, which is 8 / 17 */
    const double flexibility[] = {is_weak ? 1 / 0.47 : 1 / 0.48, 1, 1, 1, 1, 1, 1, 1, 1};
    const fg_basis_method method = k / 2 ? FG_BASIS_STIFF_TURNBACK : FG_BASIS_STIFF_INCIDENCE;
    fg_network network = network_of(9, ends, flexibility);
    fg_sparse basis;
    find_basis(&network, (fg_basis_plan){.objective = FG_CONDITIONING, .method = method}, &basis);
    assert_int_equal(uses_of(&basis, 0), is_weak ? 1 : 2);
    assert_int_equal(fg_sparse_count(&basis), is_weak ? 3 + 4 + 5 : 3 + 4 + 4);
    fg_sparse_free(&basis);
    fg_network_free(&network);
  }
}

/* A ladder of three squares whose four rungs are unused has a leaf at each end. With other routes
 * between the first two rungs, it has only the far one, and two rungs are peeled. */
TEST(a_cluster_is_peeled_only_from_its_one_leaf) {
  static const fg_index ends[] = {0, 1, 2, 3, 4, 5, 6, 7, 0, 2, 2, 4, 4, 6,
                                  1, 3, 3, 5, 5, 7, 0, 8, 8, 2, 1, 9, 9, 3};
  for (int closed = 0; closed < 2; closed++) {
    fg_pool pool = {0};
    fg_peeling peeling;
    fg_network network =
        network_of(10 + 4 * closed, ends, (double[]){1, 1, 1, 1, 1, 1, 1, 1, 1, 1, .5, .5, .5, .5});
    fg_subgraph used = fg_subgraph_create(&network, &pool);
    for (fg_index edge = 4; edge < network.edges; edge++) fg_subgraph_add(&used, edge);
    fg_peeling_begin(&peeling, &used);
    assert_ok(fg_peel(&peeling, 4, 5, &test_context));
    for (fg_index rung = 0; rung < 4; rung++)
      assert_int_equal(isfinite(peeling.promise[rung]), closed && rung >= 2);
    fg_peeling_free(&peeling);
    fg_pool_free(&pool);
    fg_network_free(&network);
  }
}

/* Algorithms B and C of Kaveh 4.7.3 as he words them, on sets that are rows of bits. */
static void combine_plainly(const fg_network *network, bool by_weight, int count, uint64_t *sets) {
  for (int k = 0; k < count * count; k++) {
    double overlap[2][2] = {{0}}; /* before and after: Ls and Ws */
    const uint64_t given = sets[k % count];
    for (int after = 0; after < 2; after++) {
      if (after && k / count != k % count) sets[k % count] ^= sets[k / count];
      uint64_t earlier = 0;
      for (int set = 0; set < count; earlier |= sets[set++])
        for (fg_index edge = 0; edge < network->edges; edge++)
          if ((earlier & sets[set]) >> edge & 1)
            overlap[after][by_weight]++, overlap[after][!by_weight] += network->weight[edge];
    }
    if (overlap[1][0] > overlap[0][0] ||
        (overlap[1][0] == overlap[0][0] && overlap[1][1] >= overlap[0][1]))
      sets[k % count] = given;
  }
}

static uint64_t bits_of(const fg_sparse *basis, fg_index set) {
  uint64_t bits = 0;
  FG_EACH_ROW(edge, basis, set) { bits |= (uint64_t)1 << *edge; }
  return bits;
}

TEST(cutsets_are_combined_as_the_book_says) {
  for (uint64_t seed = 1; seed < 80; seed++) {
    fg_network network;
    fg_sparse cocycles, basis;
    uint64_t sets[64] = {0};
    const bool by_weight = seed % 4 == 1;
    random_network(seed, &network);
    if (network.edges <= 64) {
      find_basis(&network, (fg_basis_plan){true, FG_LENGTH, .method = FG_BASIS_COCYCLE}, &cocycles);
      for (fg_index set = 0; set < cocycles.columns; set++) sets[set] = bits_of(&cocycles, set);
      combine_plainly(&network, by_weight, cocycles.columns, sets);
      const fg_basis_method method = by_weight ? FG_BASIS_LIGHT_OVERLAP : FG_BASIS_SHORT_OVERLAP;
      find_basis(&network, (fg_basis_plan){true, FG_LENGTH, .method = method}, &basis);
      for (fg_index set = 0; set < basis.columns; set++)
        assert_int_equal(bits_of(&basis, set), sets[set]);
      fg_sparse_free(&basis);
      fg_sparse_free(&cocycles);
    }
    fg_network_free(&network);
  }
}

TEST(the_exact_method_gives_up_when_told) {
  fg_network network;
  fg_sparse basis;
  random_network(1, &network);
  assert_ok(fg_greedy_cycles(&(fg_basis_start){.network = &network, .most_steps = 1}, &basis,
                             &test_context));
  assert_null(basis.start);
  fg_network_free(&network);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(minimal_weights_equal_those_of_igraph),
      cmocka_unit_test(every_method_gives_a_basis_for_every_objective),
      cmocka_unit_test(a_weak_member_lies_in_one_cycle),
      cmocka_unit_test(a_cluster_is_peeled_only_from_its_one_leaf),
      cmocka_unit_test(cutsets_are_combined_as_the_book_says),
      cmocka_unit_test(the_exact_method_gives_up_when_told),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

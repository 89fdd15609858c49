/* The named methods on the examples of Kaveh's Optimal Structural Analysis, before any repair. */
#include "decompose/methods.h"
#include "graph/cover.h"
#include "graph/spectral/spectral.h"
#include "mesh/mesh_graph.h"
#include "support/testing.h"

enum { MOST = 1000 }; /* elements */

/* Frees the mesh. `part` receives the first split of its associate graph into equal parts. */
static void split(fg_mesh *mesh, fg_splitter *run, fg_split_method method, int parts,
                  fg_index *part) {
  fg_domain domain;
  double share[MOST];
  assert_ok(fg_domain_build(mesh, mesh->top_count, mesh->top, &(fg_domain_plan){0}, &domain,
                            &test_context));
  for (int k = 0; k < parts; k++) share[k] = domain.total / parts;
  const fg_task task = {&domain,
                        method,
                        .parts = parts,
                        .share = share,
                        .graph = domain.associate,
                        .elements = domain.given,
                        .weight = domain.weight,
                        .total = domain.total};
  assert_ok(run(&task, part, &test_context));
  fg_domain_free(&domain);
  fg_mesh_destroy(mesh);
}

/* Table 8.2: the 300 quadrangles of Figure 8.9 are halved across 10 edges. */
TEST(the_mixed_method_cuts_the_rectangle_straight) {
  fg_index part[MOST];
  split(finished(open_grid(FG_QUADRANGLE, 30, 10, 0)), fg_split_by_cuts, FG_SPLIT_MIXED, 2, part);
  for (int k = 0; k < 300; k++) assert_int_equal(part[k] != part[0], k % 30 >= 15);
}

/* Figure 8.19: a ring of six elements that meet in three nodes or in two. Each is a line of the
 * fifth order, which serves to list its nodes. */
TEST(trisection_weighs_edges_by_communication_numbers) {
  static const double laplacian[6][6] = {{12, -6, -6},         {-6, 12, 0, -6},
                                         {-6, 0, 9, 0, -3},    {0, -6, 0, 9, 0, -3},
                                         {0, 0, -3, 0, 6, -3}, {0, 0, 0, -3, -3, 6}};
  static const fg_tag nodes[6][6] = {{1, 4, 2, 3, 5, 6},       {1, 7, 2, 3, 8, 9},
                                     {4, 10, 5, 6, 11, 16},    {7, 12, 8, 9, 13, 17},
                                     {10, 14, 11, 15, 18, 19}, {12, 14, 13, 15, 20, 21}};
  static const double origin[3 * 21];
  fg_mesh *mesh = open_mesh(21, origin, FG_LINE, 0, NULL);
  assert_ok(fg_mesh_add_elements(mesh, 1, FG_LINE, 5, 6, 6, (fg_tag[]){1, 2, 3, 4, 5, 6}, nodes[0],
                                 &test_context));
  fg_domain domain;
  fg_graph graph;
  finished(mesh);
  assert_ok(fg_domain_build(mesh, 6, mesh->top, &(fg_domain_plan){0}, &domain, &test_context));
  assert_ok(fg_domain_incidence(&domain, false, &graph, &test_context));
  assert_int_equal(fg_graph_edges(&graph), 6);
  for (fg_index j = 0; j < 6; j++)
    for (fg_offset k = graph.start[j]; k < graph.start[j + 1]; k++)
      assert_near(graph.value[k], -laplacian[j][graph.index[k]], 0);
  fg_result *result = NULL;
  const fg_decompose_options options = {sizeof options, 3, .method = "trisection"};
  assert_ok(fg_decompose(mesh, &options, &result, &test_context));
  const fg_index *part = result_item(result, "element_part")->indices;
  assert_true(part[0] == part[2] && part[1] == part[3] && part[4] == part[5]);
  fg_result_destroy(result);
  fg_sparse_free(&graph);
  fg_domain_free(&domain);
  fg_mesh_destroy(mesh);
}

/* On a path of 21 nodes. The simplified algorithm grows from both ends, which meet at the middle.
 * The main one grows from the middle and from an end: the first has ten nodes to take on its far
 * side, which it prefers, while the second takes the nine that do not touch it. */
TEST(subgraphs_grow_from_their_representative_nodes) {
  for (fg_split_method method = FG_SPLIT_NODES; method <= FG_SPLIT_NODES_SIMPLIFIED; method++) {
    const bool central = method == FG_SPLIT_NODES;
    fg_index part[MOST];
    split(finished(open_grid(FG_LINE, 20, 0, 0)), fg_split_by_nodes, method, 2, part);
    for (int k = 0; k < 20; k++) assert_int_equal(part[k], k < (central ? 9 : 10));
  }
}

/* A corner of a grid has the least weight, and so have the corners that each step leaves. */
TEST(the_greedy_method_takes_the_elements_of_the_lightest_node) {
  fg_index part[MOST];
  split(finished(open_grid(FG_QUADRANGLE, 4, 3, 0)), fg_split_greedily, FG_SPLIT_GREEDY, 4, part);
  for (int k = 0; k < 12; k++) assert_int_equal(part[k] == 0, k == 0 || k == 1 || k == 4);
  split(finished(open_grid(FG_LINE, 12, 0, 0)), fg_split_greedily, FG_SPLIT_GREEDY, 4, part);
  for (int k = 0; k < 12; k++) assert_int_equal(part[k], k / 3);
}

static bool is_cover(unsigned set, int edges, const fg_index *from, const fg_index *to,
                     const fg_index *side) {
  for (int k = 0; k < edges; k++)
    if (side[from[k]] != side[to[k]] && !(set >> from[k] & 1) && !(set >> to[k] & 1)) return false;
  return true;
}

TEST(no_smaller_set_covers_the_cut) {
  enum { VERTICES = 11, EDGES = 22 };
  for (uint64_t trial = 0; trial < 100; trial++) {
    uint64_t seed = trial;
    fg_index from[EDGES], to[EDGES], side[VERTICES];
    for (int k = 0; k < VERTICES; k++) side[k] = fg_random_below(&seed, 2);
    for (int k = 0; k < EDGES; k++) from[k] = k / 2, to[k] = fg_random_below(&seed, VERTICES);
    fg_graph graph;
    bool covers[VERTICES];
    unsigned found = 0;
    assert_ok(fg_graph_from_edges(VERTICES, EDGES, from, to, &graph, &test_context));
    assert_ok(fg_cover_cut(&graph, side, covers, &test_context));
    for (int k = 0; k < VERTICES; k++) found |= (unsigned)covers[k] << k;
    assert_true(is_cover(found, EDGES, from, to, side));
    for (unsigned set = 0; set < 1 << VERTICES; set++)
      if (__builtin_popcount(set) < __builtin_popcount(found))
        assert_false(is_cover(set, EDGES, from, to, side));
    fg_sparse_free(&graph);
  }
}

/* Example 5 of 9.5.1 in kind: the prisms' skeleton is a triangulated square times a path. */
TEST(a_swept_mesh_is_cut_by_the_vector_of_its_generator) {
  for (int layers = 2; layers <= 10; layers += 8) {
    fg_mesh *mesh = finished(open_grid(FG_PRISM, 8, 2, layers));
    fg_result *result = NULL;
    const fg_decompose_options options = {sizeof options, .method = "spectral"};
    assert_ok(fg_decompose(mesh, &options, &result, &test_context));
    assert_string_equal(result_item(result, "product")->text,
                        layers == 2 ? "S27 x P3" : "P11 x S27");
    const int plane = layers == 2 ? 3 * 3 : 27; /* the diagonals slant the first by one step */
    assert_in_range(result_number(result, "interface_nodes"), plane, plane + 3 * (layers == 2));
    fg_mesh_graph skeleton;
    double value = 0, vector[MOST];
    assert_ok(fg_mesh_graph_build(mesh, FG_GRAPH_SKELETON, &skeleton, &test_context));
    assert_ok(fg_laplacian_vectors(&skeleton.graph, NULL, 1, 1e-10, &value, vector, &test_context));
    assert_near(result_number(result, "second_eigenvalue"), value, 1e-7 * value);
    fg_mesh_graph_free(&skeleton);
    fg_result_destroy(result);
    fg_mesh_destroy(mesh);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_mixed_method_cuts_the_rectangle_straight),
      cmocka_unit_test(trisection_weighs_edges_by_communication_numbers),
      cmocka_unit_test(subgraphs_grow_from_their_representative_nodes),
      cmocka_unit_test(the_greedy_method_takes_the_elements_of_the_lightest_node),
      cmocka_unit_test(no_smaller_set_covers_the_cut),
      cmocka_unit_test(a_swept_mesh_is_cut_by_the_vector_of_its_generator),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

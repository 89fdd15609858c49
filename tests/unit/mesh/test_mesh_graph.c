#include "mesh/mesh_graph.h"
#include "mesh/sides.h"
#include "support/testing.h"

static void assert_size(const fg_mesh *mesh, fg_graph_kind kind, int vertices, int edges) {
  fg_mesh_graph built;
  assert_ok(fg_mesh_graph_build(mesh, kind, &built, &test_context));
  assert_true(fg_graph_is_valid(&built.graph));
  assert_int_equal(built.graph.columns, vertices);
  assert_int_equal(fg_graph_edges(&built.graph), edges);
  fg_mesh_graph_free(&built);
}

static int components(const fg_mesh *mesh, int kind) {
  fg_mesh_graph built;
  fg_pool pool = {0};
  fg_index count = 0;
  assert_ok(fg_mesh_graph_build(mesh, (fg_graph_kind)kind, &built, &test_context));
  fg_index *component = fg_take(&pool, built.graph.columns, sizeof *component);
  assert_ok(fg_graph_components(&built.graph, component, &count, &test_context));
  fg_mesh_graph_free(&built);
  fg_pool_free(&pool);
  return count;
}

/* Only connectivity counts here, so every node is at the origin. */
static fg_mesh *open_cells(int nodes, fg_family family, int count, const fg_index *cells) {
  static const double origin[3 * 16];
  return open_mesh(nodes, origin, family, count, cells);
}

static void add_element(fg_mesh *mesh, fg_family family, const fg_tag *nodes) {
  const fg_tag tag = (fg_tag)mesh->element_count + 1;
  assert_ok(fg_mesh_add_elements(mesh, 2, family, 1, fg_topology_of(family)->corners, 1, &tag,
                                 nodes, &test_context));
}

TEST(a_matrix_without_couplings_has_no_edges) {
  fg_mesh *mesh = NULL;
  assert_ok(fg_mesh_create_from_pattern(3, 0, NULL, NULL, &mesh, &test_context));
  for (fg_graph_kind kind = 0; kind <= FG_GRAPH_K_TOTAL; kind++)
    assert_size(mesh, kind, kind < FG_GRAPH_ASSOCIATE ? 3 : 0, 0);
  fg_mesh_destroy(mesh);
}

TEST(one_element_of_any_family_and_order_holds_together) {
  enum { MOST_NODES = 125 };
  static const double origin[3 * MOST_NODES];
  fg_tag tags[MOST_NODES];
  for (int k = 0; k < MOST_NODES; k++) tags[k] = (fg_tag)k + 1;
  for (fg_family family = FG_POINT; family <= FG_HEXAHEDRON; family++)
    for (int variant = 0; variant < 8; variant++) {
      const int order = 1 + variant / 2, complete = variant % 2;
      const int nodes = (complete ? fg_complete_nodes : fg_serendipity_nodes)(family, order);
      fg_mesh *mesh = NULL;
      assert_ok(fg_mesh_create((size_t)nodes, tags, origin, &mesh, &test_context));
      assert_ok(fg_mesh_add_elements(mesh, 1, family, order, nodes, 1, tags, tags, &test_context));
      assert_size(finished(mesh), FG_GRAPH_CLIQUE, nodes, nodes * (nodes - 1) / 2);
      assert_size(mesh, FG_GRAPH_STAR, nodes + 1, nodes);
      if (!complete)
        assert_size(mesh, FG_GRAPH_SKELETON, nodes, fg_topology_of(family)->edges * order);
      for (int kind = 0; kind <= FG_GRAPH_K_TOTAL; kind++)
        assert_int_equal(components(mesh, kind), 1);
      fg_mesh_destroy(mesh);
    }
}

TEST(separate_bodies_stay_separate) {
  fg_mesh *mesh = finished(open_cells(7, FG_TRIANGLE, 2, (fg_index[]){0, 1, 2, 4, 5, 6}));
  for (int kind = 0; kind <= FG_GRAPH_K_TOTAL; kind++) /* node 3 is in neither */
    assert_int_equal(components(mesh, kind), kind < FG_GRAPH_ASSOCIATE ? 3 : 2);
  fg_mesh_destroy(mesh);
}

/* Kaveh gives the lengths of the adjacency lists, which are twice the edges. */
TEST(a_grid_has_the_sizes_in_the_book) {
  for (int m = 1; m <= 7; m++)
    for (int n = 1; n <= 7; n++) {
      fg_mesh *mesh = open_grid(FG_QUADRANGLE, m, n, 0);
      add_element(mesh, FG_LINE, (fg_tag[]){1, 2}); /* boundary elements change nothing */
      add_point_group(mesh, "corner", 1, (fg_index[]){0});
      const int nodes = (m + 1) * (n + 1), cells = m * n, touching = 4 * cells - 3 * (m + n) + 2;
      assert_size(finished(mesh), FG_GRAPH_CLIQUE, nodes, 4 * cells + m + n);
      assert_size(mesh, FG_GRAPH_SKELETON, nodes, 2 * cells + m + n);
      assert_size(mesh, FG_GRAPH_STAR, nodes + cells, 4 * cells);
      assert_size(mesh, FG_GRAPH_WHEEL, nodes + cells, 6 * cells + m + n);
      assert_size(mesh, FG_GRAPH_PARTIALLY_TRIANGULATED, nodes, 3 * cells);
      assert_size(mesh, FG_GRAPH_TRIANGULATED, nodes, 3 * cells + m + n);
      assert_size(mesh, FG_GRAPH_ASSOCIATE, cells, 2 * cells - m - n);
      assert_size(mesh, FG_GRAPH_INCIDENCE, cells, touching);
      assert_size(mesh, FG_GRAPH_REPRESENTATIVE, cells, cells - 1);
      assert_size(mesh, FG_GRAPH_COMPLETE_REPRESENTATIVE, cells, touching);
      assert_size(mesh, FG_GRAPH_K_TOTAL, 3 * cells + m + n, 12 * cells - m - n - 2);
      fg_mesh_destroy(mesh);
    }
}

/* The total graph of a triangle is an octahedron (Behzad). So are the faces of a cube, apart from
 * the vertex at their centre. */
TEST(the_k_total_graph_of_members_and_of_a_solid) {
  fg_mesh *mesh = finished(open_cells(3, FG_LINE, 3, (fg_index[]){0, 1, 1, 2, 2, 0}));
  assert_size(mesh, FG_GRAPH_K_TOTAL, 6, 12);
  fg_mesh_destroy(mesh);
  mesh = finished(open_grid(FG_HEXAHEDRON, 1, 1, 1));
  assert_size(mesh, FG_GRAPH_K_TOTAL, 7, 12 + 6);
  const fg_element_graph_options options = {sizeof options, "k-total", .table = 1};
  fg_result *result = NULL;
  assert_ok(fg_element_graph(mesh, &options, &result, &test_context));
  assert_int_equal(result_item(result, "vertex_sides")->columns, 6);
  assert_non_null(strstr(result_item(result, "vertex_table")->text, "\n2\tside\t1,3,4,2\n"));
  assert_memory_equal(result_item(result, "positions")->values + 3, ((double[]){0.5, 0.5, 0}), 24);
  fg_result_destroy(result);
  fg_mesh_destroy(mesh);
}

TEST(the_sides_of_a_solid_obey_eulers_formula) {
  const fg_family families[] = {FG_TETRAHEDRON, FG_PRISM, FG_HEXAHEDRON};
  for (size_t k = 0; k < FG_COUNT(families); k++) {
    fg_mesh *mesh = finished(open_grid(families[k], 3, 4, 5));
    int sum = -mesh->element_count;
    for (int dimension = 0; dimension < 3; dimension++) {
      fg_sides sides;
      assert_ok(fg_match_sides(mesh, mesh->element_count, NULL, dimension, &sides, &test_context));
      assert_true(fg_sparse_is_valid(&sides.elements));
      sum += (dimension == 1 ? -1 : 1) * sides.elements.columns;
      fg_sides_free(&sides);
    }
    assert_int_equal(sum, 1);
    fg_mesh_destroy(mesh);
  }
}

TEST(all_sheets_on_one_edge_are_associates) {
  fg_mesh *mesh =
      finished(open_cells(6, FG_TRIANGLE, 4, (fg_index[]){0, 1, 2, 1, 0, 3, 4, 0, 1, 0, 5, 1}));
  assert_size(mesh, FG_GRAPH_ASSOCIATE, 4, 6);
  fg_mesh_destroy(mesh);
}

TEST(a_collapsed_element_has_the_facets_that_are_left) {
  /* Three hexahedra collapsed to wedges around the edge 0-1, of which two share a face. */
  const fg_index wedges[] = {0, 2, 3, 0, 1, 4, 5, 1, 0, 3,  6,  0,
                             1, 5, 7, 1, 0, 8, 9, 0, 1, 10, 11, 1};
  fg_mesh *mesh = open_cells(13, FG_HEXAHEDRON, 3, wedges);
  add_element(mesh, FG_TETRAHEDRON, (fg_tag[]){2, 11, 12, 13});
  assert_size(finished(mesh), FG_GRAPH_ASSOCIATE, 4, 2);
  assert_size(mesh, FG_GRAPH_INCIDENCE, 4, 6);
  assert_size(mesh, FG_GRAPH_STAR, 17, 3 * 6 + 4);
  assert_size(mesh, FG_GRAPH_SKELETON, 13, 3 * 9 - 2 - 3 + 3);
  fg_mesh_destroy(mesh);
}

TEST(elements_of_different_dimensions_meet_at_a_facet_of_the_lower) {
  /* Two tetrahedra hinged on the edge 1-2; a fin on the hinge; a rod from the fin's tip. */
  fg_mesh *mesh = open_cells(8, FG_TETRAHEDRON, 2, (fg_index[]){0, 1, 2, 3, 0, 1, 4, 5});
  add_element(mesh, FG_TRIANGLE, (fg_tag[]){1, 2, 7});
  add_element(mesh, FG_LINE, (fg_tag[]){7, 8});
  add_element(mesh, FG_TRIANGLE, (fg_tag[]){6, 2, 1}); /* a face */
  add_element(mesh, FG_LINE, (fg_tag[]){2, 7});        /* an edge of the fin */
  fg_index host[6];
  assert_ok(fg_element_hosts(finished(mesh), host, &test_context));
  assert_memory_equal(host, ((fg_index[]){FG_NONE, FG_NONE, FG_NONE, FG_NONE, 1, 2}), sizeof host);
  assert_size(mesh, FG_GRAPH_ASSOCIATE, 4, 3);
  assert_size(mesh, FG_GRAPH_INCIDENCE, 4, 4);
  fg_mesh_destroy(mesh);
}

TEST(the_result_says_what_each_vertex_is_and_where) {
  fg_mesh *mesh = finished(open_grid(FG_QUADRANGLE, 2, 1, 0));
  fg_element_graph_options options = {sizeof options, "star", .table = 1, .views = 1};
  fg_result *result = NULL;
  assert_ok(fg_element_graph(mesh, &options, &result, &test_context));
  assert_int_equal(result_item(result, "vertex_nodes")->rows, 6);
  assert_int_equal(result_item(result, "vertex_elements")->indices[1], 1);
  assert_near(result_item(result, "positions")->values[3 * 7], 1.5, 0);
  assert_non_null(strstr(result_item(result, "vertex_table")->text, "6\tnode\t6\n7\telement\t1\n"));
  assert_int_equal(result_item(result, "Graph: star")->rows, 8);
  fg_result_destroy(result);
  options.graph = "dual";
  assert_fails(fg_element_graph(mesh, &options, &result, &test_context), FG_BAD_OPTION,
               "associate");
  fg_mesh_destroy(mesh);
}

static fg_status build_all(void *mesh) {
  fg_status status = FG_OK;
  for (int kind = 0; kind <= FG_GRAPH_K_TOTAL && status == FG_OK; kind++) {
    const fg_span name = fg_choice_name(FG_GRAPHS, kind);
    char word[32] = {0};
    memcpy(word, name.first, (size_t)name.length);
    const fg_element_graph_options options = {sizeof options, word, .table = 1, .views = 1};
    fg_result *result = NULL;
    status = fg_element_graph(mesh, &options, &result, &test_context);
    fg_result_destroy(result);
  }
  return status;
}

TEST(any_allocation_may_fail) {
  fg_mesh *mesh = open_grid(FG_QUADRANGLE, 2, 1, 0);
  add_element(mesh, FG_LINE, (fg_tag[]){1, 6});
  fail_each_allocation(build_all, finished(mesh));
  fg_mesh_destroy(mesh);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_matrix_without_couplings_has_no_edges),
      cmocka_unit_test(one_element_of_any_family_and_order_holds_together),
      cmocka_unit_test(separate_bodies_stay_separate),
      cmocka_unit_test(a_grid_has_the_sizes_in_the_book),
      cmocka_unit_test(the_k_total_graph_of_members_and_of_a_solid),
      cmocka_unit_test(the_sides_of_a_solid_obey_eulers_formula),
      cmocka_unit_test(all_sheets_on_one_edge_are_associates),
      cmocka_unit_test(a_collapsed_element_has_the_facets_that_are_left),
      cmocka_unit_test(elements_of_different_dimensions_meet_at_a_facet_of_the_lower),
      cmocka_unit_test(the_result_says_what_each_vertex_is_and_where),
      cmocka_unit_test(any_allocation_may_fail),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

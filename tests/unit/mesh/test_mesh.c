#include "graph/graph.h"
#include "support/testing.h"

static const fg_tag node_tags[] = {900, 7, 31, 2};
static const double xyz[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0};

static fg_status build_square(fg_mesh **mesh) {
  const fg_tag triangles[] = {900, 7, 31, 7, 2, 31}, tags[] = {9, 4}, line_tag = 6;
  const int entity = 1;
  fg_status status = FG_OK;
  FG_TRY(fg_mesh_create(4, node_tags, xyz, mesh, &test_context));
  FG_TRY(fg_mesh_add_elements(*mesh, 1, FG_TRIANGLE, 1, 3, 2, tags, triangles, &test_context));
  FG_TRY(fg_mesh_add_elements(*mesh, 1, FG_LINE, 1, 2, 1, &line_tag, triangles, &test_context));
  FG_TRY(fg_mesh_add_group(*mesh, 2, 5, "sheet", 1, &entity, &test_context));
  FG_TRY(fg_mesh_add_periodic(*mesh, 1, node_tags, node_tags + 1, &test_context));
  FG_TRY(fg_mesh_finish(*mesh, &test_context));
done:
  return status;
}

TEST(an_empty_mesh_is_refused) {
  fg_mesh *mesh = NULL;
  assert_ok(fg_mesh_create(0, NULL, NULL, &mesh, &test_context));
  assert_fails(fg_mesh_finish(mesh, &test_context), FG_BAD_INPUT, "no elements");
  fg_mesh_destroy(mesh);
}

TEST(nodes_and_elements_go_by_ascending_tag) {
  fg_mesh *mesh = NULL;
  assert_ok(build_square(&mesh));
  assert_memory_equal(mesh->node_tag, ((fg_tag[]){2, 7, 31, 900}), 4 * sizeof(fg_tag));
  assert_memory_equal(mesh->element_tag, ((fg_tag[]){4, 6, 9}), 3 * sizeof(fg_tag));
  assert_memory_equal(fg_element_nodes(mesh, 0), ((fg_index[]){1, 0, 2}), 3 * sizeof(fg_index));
  assert_memory_equal(mesh->top, ((fg_index[]){0, 2}), 2 * sizeof(fg_index));
  assert_int_equal(mesh->periodic[0][0], 3);
  assert_near(mesh->xyz[0][1], 1, 0);
  fg_mesh_destroy(mesh);
}

TEST(faults_are_named) {
  fg_mesh *mesh = NULL;
  const fg_tag twice[] = {3, 3}, missing[] = {7, 8};
  assert_fails(fg_mesh_create(2, twice, xyz, &mesh, &test_context), FG_BAD_INPUT, "tag 3");
  assert_fails(fg_mesh_create(1, twice, (double[]){0, NAN, 0}, &mesh, &test_context), FG_BAD_INPUT,
               "node 3");
  assert_ok(fg_mesh_create(4, node_tags, xyz, &mesh, &test_context));
  assert_fails(fg_mesh_add_elements(mesh, 1, FG_LINE, 1, 2, 1, twice, missing, &test_context),
               FG_BAD_INPUT, "node 8");
  assert_fails(fg_mesh_add_elements(mesh, 1, FG_TRIANGLE, 2, 4, 1, twice, node_tags, &test_context),
               FG_BAD_INPUT, "no triangle of order 2 with 4 nodes");
  assert_ok(fg_mesh_add_elements(mesh, 1, FG_LINE, 1, 2, 2, twice, node_tags, &test_context));
  assert_fails(fg_mesh_finish(mesh, &test_context), FG_BAD_INPUT, "two elements");
  fg_mesh_destroy(mesh);
}

TEST(a_pattern_is_symmetrised) {
  fg_mesh *mesh = NULL;
  const fg_index rows[] = {0, 2, 1, 4}, columns[] = {2, 0, 1, 0};
  assert_ok(fg_mesh_create_from_pattern(5, 4, rows, columns, &mesh, &test_context));
  assert_int_equal(mesh->element_count, 2);
  fg_graph graph = {0};
  fg_index component[5], count = 0;
  assert_ok(fg_graph_from_cliques(&mesh->element_nodes, &graph, &test_context));
  assert_true(fg_graph_is_valid(&graph));
  assert_ok(fg_graph_components(&graph, component, &count, &test_context));
  assert_int_equal(count, 3);
  fg_sparse_free(&graph);
  fg_mesh_destroy(mesh);
  assert_fails(fg_mesh_create_from_pattern(4, 4, rows, columns, &mesh, &test_context), FG_BAD_INPUT,
               "entry 4");
}

static fg_status build_and_destroy(__attribute__((unused)) void *data) {
  fg_mesh *mesh = NULL, *pattern = NULL;
  fg_status status = FG_OK;
  FG_TRY(build_square(&mesh));
  FG_TRY(
      fg_mesh_create_from_pattern(3, 1, (fg_index[]){0}, (fg_index[]){2}, &pattern, &test_context));
done:
  fg_mesh_destroy(mesh);
  fg_mesh_destroy(pattern);
  return status;
}

TEST(any_allocation_may_fail) { fail_each_allocation(build_and_destroy, NULL); }

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(an_empty_mesh_is_refused),
      cmocka_unit_test(nodes_and_elements_go_by_ascending_tag),
      cmocka_unit_test(faults_are_named),
      cmocka_unit_test(a_pattern_is_symmetrised),
      cmocka_unit_test(any_allocation_may_fail),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

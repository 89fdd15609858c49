#include "support/testing.h"

enum { NAME = 32 };

/* False past the last method. */
static bool name_method(int which, char name[NAME]) {
  const fg_span span = fg_choice_name(FG_DECOMPOSE_METHODS, which);
  return span.length > 0 && fg_format(name, NAME, "%.*s", span.length, span.first) > 0;
}

static fg_result *decomposed(const fg_mesh *mesh, fg_decompose_options options) {
  fg_result *result = NULL;
  options.size = sizeof options;
  assert_ok(fg_decompose(mesh, &options, &result, &test_context));
  return result;
}

static fg_status weigh_both_ways(void *mesh) {
  fg_status status = FG_OK;
  for (int k = 0; k < 2 && status == FG_OK; k++) {
    fg_result *result = NULL;
    const fg_decompose_options options = {sizeof options, 3, "levels",
                                          .weights = k ? "good" : "*: 2"};
    status = fg_decompose(mesh, &options, &result, &test_context);
    fg_result_destroy(result);
  }
  return status;
}

/* The first quarter of the elements is eight times as much work, and the last ten are none. */
TEST(every_method_balances_weights) {
  enum { COUNT = 24 * 20, PARTS = 5 };
  fg_mesh *mesh = finished(open_grid(FG_QUADRANGLE, 24, 20, 0));
  double work[COUNT], total = 0;
  for (int k = 0; k < COUNT; k++)
    total += work[k] = k < COUNT / 4 ? 8e-7 : k < COUNT - 10 ? 1e-7 : 0;
  assert_ok(fg_mesh_add_field(mesh, "work: step 1", true, 1, 0, COUNT, mesh->element_tag, work,
                              &test_context));
  char method[NAME];
  for (int m = 0; name_method(m, method); m++) {
    fg_result *result = decomposed(
        mesh, (fg_decompose_options){.parts = PARTS, .method = method, .weights = "Work: step 1"});
    double load[PARTS] = {0};
    for (int k = 0; k < COUNT; k++)
      load[result_item(result, "element_part")->indices[k]] += work[k];
    for (int k = 0; k < PARTS; k++) {
      assert_near(result_item(result, "loads")->values[k], load[k], 1e-12 * total);
      if (load[k] > 1.03 * total / PARTS) fail_now("%s is out of balance", method);
    }
    if (result_number(result, "disconnected_parts") > 0) fail_now("%s breaks a part", method);
    fg_result_destroy(result);
  }
  fg_mesh_destroy(mesh);
}

TEST(coarse_weights_are_balanced_to_within_the_heaviest) {
  enum { COUNT = 20 * 20, PARTS = 9 };
  fg_mesh *mesh = finished(open_grid(FG_QUADRANGLE, 20, 20, 0));
  double work[COUNT];
  for (int k = 0; k < COUNT; k++) work[k] = k % 20 < 7 && k / 20 < 7 ? 100 : 1;
  assert_ok(
      fg_mesh_add_field(mesh, "work", true, 1, 0, COUNT, mesh->element_tag, work, &test_context));
  char method[NAME];
  for (int m = 0; name_method(m, method); m++) {
    fg_result *result = decomposed(
        mesh, (fg_decompose_options){.parts = PARTS, .method = method, .weights = "work"});
    for (int k = 0; k < PARTS; k++)
      assert_true(result_item(result, "loads")->values[k] <= (COUNT + 49 * 99.0) / PARTS + 100);
    fg_result_destroy(result);
  }
  fg_mesh_destroy(mesh);
}

TEST(weights_come_from_nodes_too_and_faulty_ones_are_named) {
  fg_mesh *mesh = open_grid(FG_LINE, 3, 0, 0);
  add_point_group(mesh, "end", 1, (fg_index[]){0});
  const fg_tag *tags = finished(mesh)->node_tag;
  assert_ok(
      fg_mesh_add_field(mesh, "good", false, 1, 0, 4, tags, (double[]){7, 1, 3, 1}, &test_context));
  assert_ok(
      fg_mesh_add_field(mesh, "short", false, 1, 0, 3, tags, (double[]){1, 1, 1}, &test_context));
  assert_ok(fg_mesh_add_field(mesh, "signed", false, 1, 0, 1, tags, (double[]){-1}, &test_context));
  assert_ok(
      fg_mesh_add_field(mesh, "vector", false, 3, 0, 1, tags, (double[]){1, 1, 1}, &test_context));
  fg_result *result = decomposed(mesh, (fg_decompose_options){.weights = "good"});
  assert_memory_equal(result_item(result, "loads")->values, ((double[]){4, 4}), 2 * sizeof(double));
  fg_result_destroy(result);
  fail_each_allocation(weigh_both_ways, mesh);
  static const char *const faults[][2] = {
      {"short", "no value on node 4"}, {"signed", "negative value on node 1"},
      {"vector", "3 components"},      {"none", "good, short"},
      {"end: 2", "no load"},           {"*: 0", "add up to 0"},
      {"*: 1e308", "finite"},          {"*: -1", "0 or more"},
      {"*: 1 2", "one number"}};
  for (size_t k = 0; k < FG_COUNT(faults); k++) {
    const fg_decompose_options options = {sizeof options, .weights = faults[k][0]};
    assert_int_not_equal(fg_decompose(mesh, &options, &result, &test_context), FG_OK);
    assert_non_null(strstr(test_context.message, faults[k][1]));
  }
  const fg_decompose_options both = {sizeof both, .balance = "unknowns", .weights = "good"};
  assert_fails(fg_decompose(mesh, &both, &result, &test_context), FG_BAD_OPTION, "unknowns");
  fg_mesh_destroy(mesh);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_method_balances_weights),
      cmocka_unit_test(coarse_weights_are_balanced_to_within_the_heaviest),
      cmocka_unit_test(weights_come_from_nodes_too_and_faulty_ones_are_named),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

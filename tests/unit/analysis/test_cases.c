/* Model files, load cases and their envelope. */
#include "support/drawings.h"

static fg_result *result;

static const char model[] = "\xEF\xBB\xBF# Two spans of 4.\r\n"
                            "[materials]\n"
                            "*: E=2e8 A=1e-2 I=1e-4 rho=8 # steel\n"
                            "[supports]\r"
                            "p0: pinned; p1: y\n"
                            "p2: y\n"
                            "[case left]\n"
                            "c0: qy=-1\n"
                            "[case right]\n"
                            "c1: qy=-1\n"
                            "[combinations]\n"
                            "both: left=2 right=2\n"
                            "lift: left=-1\n";

TEST(cases_are_steps_and_rows) {
  fg_mesh *mesh = two_spans(4, 8, 1);
  const double over_prop[] = {-1, -1, -4, 1, -4, 1}; /* the last two are the envelope */
  EACH_METHOD(mesh, .model = model) {
    for (int k = 0; k < 6; k++) assert_close(AT_END(2 * k, 1, "Mz"), over_prop[k]);
    const fg_item *view = result_item(result, "Reaction");
    assert_int_equal(view->steps, 4);
    assert_close(view->values[3 * (2 * view->rows + 1) + 1], 10);
    assert_close(table_cell(result, "cases", 2, "reaction_y"), 16);
    assert_close(FIGURE("max_bending_moment"), 4);
    assert_string_equal(result_item(result, "max_bending_moment_case")->text, "both");
    assert_non_null(fg_result_find(result, "Moment diagram, lift"));
    assert_false(warns(result, ""));
  }
  fg_mesh_destroy(mesh);
}

TEST(options_add_to_the_file_and_settlements_are_a_case) {
  fg_mesh *mesh = two_spans(4, 8, 1);
  EACH_METHOD(mesh, .model = model, .supports = "p1: y=-0.001", .loads = "[case left] c0: qy=-2",
              .combinations = "sunk: default=0.5") {
    assert_close(AT_END(0, 1, "Mz"), 3 * 2e4 * 0.001 / 16);
    assert_close(AT_END(2, 1, "Mz"), -3);
    assert_close(AT_END(10, 1, "Mz"), 1.5 * 2e4 * 0.001 / 16);
  }
  BY_METHODS(1, mesh, .model = model, .loads = "p1: fx=1")
  assert_true(warns(result, "\"default\" is in no combination"));
  fg_mesh_destroy(mesh);
}

#define SOUND "[materials]\n*: E=1 A=1 I=1\n"

TEST(errors_name_their_line) {
  const char *const cases[][2] = {
      {"*: E=1", "line 1 of the model file stands under no heading"},
      {"\n\n[material]", "line 3 of the model file: there is no section [material]"},
      {"[loads", "line 1 of the model file: a heading lacks"},
      {"[structure]\nshell", "line 2 of the model file"},
      {"[materials]\r\n\r\n*: E=1,5", "line 3 of the model file: materials"},
      {SOUND "[supports]\nwall: fixed", "line 4 of the model file: supports: no physical group"},
      {SOUND "[case a b]", "line 3 of the model file: \"a b\" cannot name a case"},
      {SOUND "[case a]\np0: fx", "line 4 of the model file: loads of \"p0\": write fx=NUMBER"},
      {SOUND "[case a]\np0: fx=1\n[combinations]\nc: b=1", "line 6 of the model file"},
      {SOUND "[case a]\np0: fx=1\n[combinations]\nA: a=1", "that name is taken"},
      {SOUND "[changes]\nc0: remove A=1", "line 4 of the model file: changes"}};
  fg_mesh *mesh = two_spans(4, 8, 1);
  for (size_t k = 0; k < FG_COUNT(cases); k++) {
    assert_int_not_equal(try_solve(mesh, (fg_solve_options){.model = cases[k][0]}), FG_OK);
    if (!strstr(test_context.message, cases[k][1])) fail_now("%s", test_context.message);
  }
  fg_mesh_destroy(mesh);
}

TEST(every_allocation_may_fail) {
  fg_mesh *mesh = two_spans(4, 8, 1);
  assert_survives_no_memory(
      mesh,
      (fg_solve_options){.model = model, .springs = "p2: krz=1", .redundancy = 1, .ranking = 1}, 1);
  assert_survives_no_memory(mesh,
                            (fg_solve_options){.materials = "*: E=1 A=1 I=1",
                                               .supports = "p0: fixed; p1: nx=1 ny=1",
                                               .masses = "*: m=1",
                                               .releases = "p0: rz"},
                            3);
  fg_mesh_destroy(mesh);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(cases_are_steps_and_rows),
      cmocka_unit_test(options_add_to_the_file_and_settlements_are_a_case),
      cmocka_unit_test(errors_name_their_line), cmocka_unit_test(every_allocation_may_fail)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Wiberg's examples (Diacoptics and Codiacoptics, 1967), and dissections of random frames. */
#include "support/analysis.h"

#define SECTION "*: E=3 G=1 rho=1 alpha=0.01 A=50 Iy=0.7 Iz=0.2 J=0.4"
enum { MOST_JOINTS = 24, MOST_MEMBERS = 48 };

/* A beam of four members of length L, fixed at both ends, with a load P at its middle. The inner
 * two members go by displacements. */
TEST(example_1_is_reproduced) {
  const double P = 7, L = 1, EI = 3 * 0.2;
  fg_mesh *mesh = open_mesh(5, (const double[]){0, 0, 0, 1, 0, 0, 2, 0, 0, 3, 0, 0, 4, 0, 0},
                            FG_LINE, 2, (const fg_index[]){0, 1, 3, 4});
  assert_ok(fg_mesh_add_elements(mesh, 2, FG_LINE, 1, 2, 2, (const fg_tag[]){3, 4},
                                 (const fg_tag[]){2, 3, 3, 4}, &test_context));
  assert_ok(fg_mesh_add_group(mesh, 1, 9, "inner", 1, &(int){2}, &test_context));
  add_point_group(mesh, "ends", 2, (const fg_index[]){0, 4});
  add_point_group(mesh, "A", 1, &(fg_index){2});
  const fg_solve_options options = {
      .materials = SECTION, .supports = "ends: fixed", .loads = "A: fy=7", .dissection = "inner"};
  finished(mesh);
  for (int m = PURE_METHODS; m < ALL_METHODS; m++) {
    fg_result *result = solved(mesh, options, solve_methods[m]);
    assert_int_equal(result_number(result, "dissection.displacements"), 6);
    assert_int_equal(result_number(result, "dissection.forces"), 3);
    assert_near(table_cell(result, "nodes", 2, "uy"), P * L * L * L / (3 * EI), 1e-12);
    assert_near(table_cell(result, "nodes", 1, "uy"), P * L * L * L / (6 * EI), 1e-12);
    assert_near(table_cell(result, "nodes", 1, "rz"), P * L * L / (4 * EI), 1e-12);
    assert_near(table_cell(result, "members", 0, "Vy"), P / 2, 1e-12);
    assert_near(table_cell(result, "members", 0, "Mz"), P * L / 2, 1e-12);
    assert_near(table_cell(result, "members", 1, "Mz"), 0, 1e-12);
    assert_near(table_cell(result, "members", 5, "Mz"), -P * L / 2, 1e-12);
    fg_result_destroy(result);
  }
  fg_mesh_destroy(mesh);
}

/* Joint A has three members to the ground, and a fourth way there through B and C. */
TEST(example_3_needs_6_unknowns_against_9) {
  const double xyz[] = {0, 0, 0, 2, 2, 0, 7, 2, 0, -3, -3, 0, 0, -3, 0, 3, -3, 0, 10, -1, 0};
  fg_mesh *mesh =
      open_mesh(7, xyz, FG_LINE, 6, (const fg_index[]){0, 3, 0, 4, 0, 5, 0, 1, 1, 2, 2, 6});
  add_point_group(mesh, "ground", 4, (const fg_index[]){3, 4, 5, 6});
  add_point_group(mesh, "B", 1, &(fg_index){1});
  fg_solve_options options = {
      .materials = SECTION, .supports = "ground: fixed", .loads = "B: fy=-10 mz=-10"};
  fg_result *result = solved(finished(mesh), options, "diacoptic");
  assert_int_equal(result_number(result, "unknowns"), 6);
  assert_int_equal(result_number(result, "approaches.force"), 9);
  assert_int_equal(result_number(result, "approaches.displacement"), 9);
  const fg_item *view = result_item(result, "Dissection: 0 by forces, 1 by displacements");
  for (int member = 0; member < 6; member++) assert_int_equal(view->values[member], member < 3);
  assert_methods_agree(mesh, options, ALL_METHODS);
  assert_survives_no_memory(mesh, options, ALL_METHODS);
  options.parts = 2;
  assert_survives_no_memory(mesh, options, PURE_METHODS);
  fg_result_destroy(result);
  fg_mesh_destroy(mesh);
}

/* A random tree, with more members among a few of its joints, some of them parallel. The first two
 * joints are "feet", and the next two are "pins". */
static fg_mesh *random_frame(uint64_t *seed, int joints, int members, int dimension,
                             fg_index ends[][2]) {
  double xyz[MOST_JOINTS][3] = {{0}};
  for (int k = 0; k < joints * dimension; k++)
    xyz[k / dimension][k % dimension] = 9 * fg_random_unit(seed);
  const fg_index crowd = 2 + fg_random_below(seed, joints - 1);
  const fg_index first = fg_random_below(seed, joints - crowd + 1);
  for (int k = 0; k < members; k++) {
    const bool anywhere = fg_random_below(seed, 4) == 0;
    ends[k][0] = k < joints - 1 ? k + 1 : first + 1 + fg_random_below(seed, crowd - 1);
    const fg_index low = k < joints - 1 || anywhere ? 0 : first;
    ends[k][1] = low + fg_random_below(seed, ends[k][0] - low);
  }
  fg_mesh *mesh = open_mesh(joints, xyz[0], FG_LINE, members, ends[0]);
  add_point_group(mesh, "feet", 2, (const fg_index[]){0, 1});
  add_point_group(mesh, "pins", 2, (const fg_index[]){2, 3});
  return finished(mesh);
}

static int fewest_by_brute_force(int joints, int members, fg_index ends[][2]) {
  int fewest = members;
  for (unsigned chosen = 0; chosen < 1U << members; chosen++) {
    fg_index set[MOST_JOINTS] = {0};
    for (int k = 2; k < joints; k++) set[k] = k;
    int displacements = 0, cycles = 0;
    for (int k = 0; k < members; k++)
      if (chosen >> k & 1) displacements += fg_set_join(set, ends[k][0], ends[k][1]);
    for (int k = 0; k < members; k++)
      if (!(chosen >> k & 1)) cycles += !fg_set_join(set, ends[k][0], ends[k][1]);
    fewest = FG_MIN(fewest, displacements + cycles);
  }
  return fewest;
}

TEST(the_dissection_equals_brute_force) {
  uint64_t seed = 1;
  int better_than_both = 0;
  for (int trial = 0; trial < 200; trial++) {
    fg_index ends[MOST_MEMBERS][2];
    const int joints = 4 + trial % 5, members = joints - 1 + fg_random_below(&seed, 15 - joints);
    fg_mesh *mesh = random_frame(&seed, joints, members, 2, ends);
    fg_result *result = solved(
        mesh, (fg_solve_options){.materials = SECTION, .supports = "feet: fixed"}, "diacoptic");
    const double unknowns = result_number(result, "unknowns");
    assert_int_equal(unknowns, 3 * fewest_by_brute_force(joints, members, ends));
    better_than_both += unknowns < result_number(result, "approaches.force") &&
                        unknowns < result_number(result, "approaches.displacement");
    fg_result_destroy(result);
    fg_mesh_destroy(mesh);
  }
  assert_true(better_than_both > 20);
}

TEST(all_methods_agree_on_any_supports) {
  static const char *const supports[] = {"feet: fixed", "feet: fixed y=0.1; pins: pinned",
                                         "feet: pinned; pins: pinned x=0.2",
                                         "feet: x rz; pins: y z rx"};
  uint64_t seed = 2;
  for (int trial = 0; trial < 80; trial++) {
    fg_index ends[MOST_MEMBERS][2];
    const int joints = 5 + trial % 19, members = joints + fg_random_below(&seed, joints);
    fg_mesh *mesh = random_frame(&seed, joints, members, 2 + trial / 4 % 2, ends);
    fg_solve_options options = {.materials = SECTION " roll=20",
                                .supports = supports[trial % 4],
                                .loads = "*: gx=0.1 fy=2 mz=1 dT=1; pins: mz=3"};
    assert_methods_agree(mesh, options, ALL_METHODS);
    fg_result *result = solved(mesh, options, "codiacoptic");
    assert_true(result_number(result, "unknowns") <= result_number(result, "approaches.force"));
    assert_true(result_number(result, "unknowns") <=
                result_number(result, "approaches.displacement"));
    options.parts = 2 + trial % 3;
    assert_methods_agree(mesh, options, PURE_METHODS);
    fg_result_destroy(result);
    fg_mesh_destroy(mesh);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(example_1_is_reproduced),
                                     cmocka_unit_test(example_3_needs_6_unknowns_against_9),
                                     cmocka_unit_test(the_dissection_equals_brute_force),
                                     cmocka_unit_test(all_methods_agree_on_any_supports)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

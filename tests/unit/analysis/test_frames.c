/* Bars, beams and frames against closed forms, by every method. */
#include "support/drawings.h"

#define SECTION "*: E=200 G=80 rho=3 alpha=0.01 A=5 Iy=0.7 Iz=0.2 J=0.4"

static const double E = 200, G = 80, RHO = 3, ALPHA = 0.01, A = 5, IY = 0.7, IZ = 0.2, J = 0.4;
static fg_result *result;

/* A line of `count` members along x, of length `span`, with the groups first, middle and last. In
 * space it lies along x still, beside a stub that makes the structure a space frame. */
static fg_mesh *beam(fg_index count, double span, bool in_space) {
  fg_pool pool = {0};
  double(*xyz)[3] = fg_take_zeroed(&pool, count + 2, sizeof *xyz);
  fg_index(*ends)[2] = fg_take_zeroed(&pool, count + 1, sizeof *ends);
  assert_ok(fg_pool_check(&pool, &test_context));
  for (fg_index k = 0; k < count; k++) {
    xyz[k + 1][0] = span * (k + 1) / count;
    ends[k][0] = k, ends[k][1] = k + 1;
  }
  xyz[count + 1][2] = -span / 1000, ends[count][1] = count + 1;
  fg_mesh *mesh = open_mesh(count + 1 + in_space, xyz[0], FG_LINE, count + in_space, ends[0]);
  add_point_group(mesh, "first", 1, &(fg_index){0});
  add_point_group(mesh, "middle", 1, &(fg_index){count / 2});
  add_point_group(mesh, "last", 1, &count);
  fg_pool_free(&pool);
  return finished(mesh);
}

TEST(a_cantilever_takes_every_end_load) {
  const double L = 4;
  fg_mesh *mesh = beam(1, L, true);
  EACH_METHOD(mesh, .materials = SECTION, .supports = "first: fixed",
              .loads = "last: fx=1 fy=2 fz=3 mx=4 my=5 mz=6") {
    assert_close(AT_NODE(1, "ux"), L / (E * A));
    assert_close(AT_NODE(1, "uy"), (2 * L * L * L / 3 + 6 * L * L / 2) / (E * IZ));
    assert_close(AT_NODE(1, "uz"), (3 * L * L * L / 3 - 5 * L * L / 2) / (E * IY));
    assert_close(AT_NODE(1, "rx"), 4 * L / (G * J));
    assert_close(AT_NODE(0, "mz"), -6 - 2 * L);
    assert_close(AT_END(0, 0, "My"), 5 - 3 * L);
    assert_close(AT_END(0, 1, "T"), 4);
  }
  EACH_METHOD(mesh, .materials = SECTION " roll=30", .supports = "first: fixed",
              .loads = "last: fy=1") {
    assert_close(AT_NODE(1, "uy"), L * L * L / (3 * E) * (0.75 / IZ + 0.25 / IY));
    assert_close(AT_NODE(1, "uz"), L * L * L / (3 * E) * sqrt(3) / 4 * (1 / IZ - 1 / IY));
    assert_close(AT_END(0, 1, "Vz"), -0.5);
  }
  fg_mesh_destroy(mesh);
}

TEST(spread_loads_bend_members_between_their_ends) {
  const double L = 6, q = RHO * A * 2;
  fg_mesh *mesh = beam(2, L, false);
  EACH_METHOD(mesh, .materials = SECTION, .supports = "first: pinned; last: y",
              .loads = "*: gy=-2") {
    assert_close(AT_NODE(1, "uy"), -5 * q * pow(L, 4) / (384 * E * IZ));
    assert_close(AT_END(0, 1, "Mz"), q * L * L / 8);
    assert_close(AT_END(0, 0, "Vy"), -q * L / 2);
  }
  EACH_METHOD(mesh, .materials = SECTION, .supports = "first: fixed; last: y",
              .loads = "*: fy=-8") {
    assert_close(AT_NODE(2, "fy"), 3);
    assert_close(AT_NODE(0, "mz"), L);
  }
  EACH_METHOD(mesh, .materials = SECTION, .supports = "first: fixed", .loads = "*: mz=3")
  assert_close(AT_NODE(2, "uy"), 3 * L * L / (3 * E * IZ));
  fg_mesh_destroy(mesh);
}

TEST(heat_misfit_and_settlement_strain_a_held_beam) {
  const double L = 6;
  fg_mesh *mesh = beam(3, L, false), *space = beam(3, L, true);
  EACH_METHOD(mesh, .materials = SECTION, .supports = "first: fixed; last: fixed",
              .loads = "*: dT=7 dTdy=2 misfit=0.1") {
    assert_close(AT_END(1, 0, "N"), -E * A * (ALPHA * 7 + 0.3 / L));
    assert_close(AT_END(1, 1, "Mz"), E * IZ * ALPHA * 2);
  }
  EACH_METHOD(space, .materials = SECTION, .supports = "first: fixed",
              .loads = "*: dT=7 dTdy=2 dTdz=3") {
    assert_close(AT_NODE(3, "ux"), ALPHA * 7 * L);
    assert_close(AT_NODE(3, "uy"), -ALPHA * 2 * L * L / 2);
    assert_close(AT_NODE(3, "uz"), -ALPHA * 3 * L * L / 2);
  }
  EACH_METHOD(mesh, .materials = SECTION, .supports = "first: fixed; last: fixed y=0.5")
  assert_close(AT_NODE(3, "fy"), 12 * E * IZ * 0.5 / pow(L, 3));
  EACH_METHOD(mesh, .materials = SECTION, .supports = "first: fixed; last: fixed rz=0.5")
  assert_close(AT_NODE(3, "mz"), 4 * E * IZ * 0.5 / L);
  fg_mesh_destroy(mesh);
  fg_mesh_destroy(space);
}

TEST(a_cantilever_has_its_natural_frequencies) {
  const double L = 15, bending = 1 / (2 * M_PI * L * L) * sqrt(E / (RHO * A));
  const double first = pow(1.8751040687, 2), second = pow(4.6940911330, 2);
  const double expected[] = {first * bending * sqrt(IZ), first * bending * sqrt(IY),
                             second * bending * sqrt(IZ), second * bending * sqrt(IY),
                             sqrt(G * J / (RHO * (IY + IZ))) / (4 * L)};
  fg_mesh *mesh = beam(40, L, true);
  EACH_METHOD(mesh, .materials = SECTION, .supports = "first: fixed", .modes = 5)
  for (int k = 0; k < 5; k++)
    assert_near(result_item(result, "frequencies")->values[k] / expected[k], 1,
                k < 4 ? 1e-6 : 1e-4);
  fg_mesh_destroy(mesh);
}

TEST(a_bar_stretches_and_vibrates) {
  fg_mesh *mesh = beam(100, 5, false);
  const fg_solve_options options = {.structure = "truss",
                                    .materials = SECTION,
                                    .modes = 1,
                                    .supports = "first: x; *: y",
                                    .loads = "*: gx=2"};
  for (int m = 0; m < PURE_METHODS; m++, fg_result_destroy(result)) {
    result = solved(mesh, options, solve_methods[m]);
    assert_close(AT_NODE(100, "ux"), RHO * 2 * 25 / (2 * E));
    assert_close(AT_END(0, 0, "N"), RHO * A * 2 * 5);
    assert_near(result_item(result, "frequencies")->values[0], sqrt(E / RHO) / 20, 1e-5);
  }
  fg_mesh_destroy(mesh);
}

TEST(three_bars_share_a_load_by_their_stiffness) {
  const double xyz[] = {0, 0, 0, -3, 4, 0, 0, 4, 0, 3, 4, 0};
  fg_mesh *mesh = open_mesh(4, xyz, FG_LINE, 3, (const fg_index[]){0, 1, 0, 2, 0, 3});
  add_point_group(mesh, "hook", 1, &(fg_index){0});
  add_point_group(mesh, "roof", 3, (const fg_index[]){1, 2, 3});
  const fg_solve_options options = {.structure = "truss",
                                    .materials = SECTION,
                                    .supports = "roof: pinned",
                                    .loads = "hook: fy=-1"};
  finished(mesh);
  for (int m = 0; m < PURE_METHODS; m++, fg_result_destroy(result)) {
    result = solved(mesh, options, solve_methods[m]);
    assert_close(AT_END(1, 0, "N"), 1 / (1 + 2 * pow(0.8, 3)));
    assert_int_equal(result_number(result, "unknowns"), m == 0 ? 2 : 1);
  }
  assert_survives_no_memory(mesh, options, PURE_METHODS);
  fg_mesh_destroy(mesh);
}

/* K has a condition near 1e13 here, and refinement recovers the deflection but not the shear. */
TEST(a_loss_of_accuracy_is_reported) {
  fg_mesh *mesh = beam(2000, 1, false);
  const fg_solve_options options = {
      .materials = SECTION, .supports = "first: fixed", .loads = "last: fy=1"};
  for (int m = 0; m < PURE_METHODS; m++, fg_result_destroy(result)) {
    result = solved(mesh, options, solve_methods[m]);
    assert_near(result_number(result, "max_displacement") * 3 * E * IZ, 1, 1e-9);
    const double error = result_number(result, "max_shear_force") - 1;
    assert_true(fabs(error) < 10 * result_number(result, "error_estimate") + 1e-12);
    assert_int_equal(warns(result, "lost accuracy"), m == 0);
  }
  fg_mesh_destroy(mesh);
}

TEST(bad_input_is_named) {
  fg_mesh *mesh = beam(2, 1, false);
  const struct {
    fg_solve_options options;
    fg_status status;
    const char *words;
  } cases[] = {
      {{.materials = NULL}, FG_BAD_INPUT, "this mesh has: first, middle, last"},
      {{.materials = "*: E=1 A=1"}, FG_BAD_INPUT, "element 1 (curve 1) has no I,"},
      {{.materials = "*: E=-1"}, FG_BAD_OPTION, "E=-1 must be positive"},
      {{.materials = "*: E"}, FG_BAD_OPTION, "write E=NUMBER"},
      {{.materials = "last: E=1"}, FG_BAD_INPUT, "holds no element of the structure"},
      {{.materials = SECTION, .loads = "tip: fx=1"}, FG_BAD_INPUT, "no physical group \"tip\""},
      {{.structure = "truss", .materials = SECTION, .loads = "last: fz=1"},
       FG_BAD_INPUT,
       "fz does not act"},
      {{.materials = "*: E=1 A=1 I=1", .loads = "last: my=1"}, FG_BAD_INPUT, "a space frame needs"},
      {{.materials = SECTION, .loads = "*: pressure=1"}, FG_BAD_INPUT, "give the total force"},
      {{.materials = SECTION, .loads = "last: dT=1"}, FG_BAD_INPUT, "within the structure"},
      {{.materials = "*: E=1 A=1 I=1", .loads = "*: dT=1"}, FG_BAD_INPUT, "has no alpha"},
      {{.materials = "*: E=1 A=1 I=1", .modes = 1}, FG_BAD_INPUT, "has no rho"},
      {{.materials = "*: E=1 A=1 I=1 rho=0", .supports = "first: fixed", .modes = 1},
       FG_BAD_INPUT,
       "small density"},
      {{.materials = SECTION, .modes = 10}, FG_BAD_INPUT, "9 free directions"},
      {{.materials = SECTION, .supports = "first: pinned"}, FG_BAD_INPUT, "node 3"},
      {{.materials = SECTION, .supports = "first: fixed", .parts = 3},
       FG_BAD_INPUT,
       "more parts (3)"},
      {{.materials = SECTION,
        .supports = "first: fixed",
        .method = "diacoptic",
        .dissection = "last"},
       FG_BAD_INPUT,
       "only members"},
      {{.materials = SECTION, .method = "diacoptic", .parts = 2}, FG_BAD_OPTION, "its own"},
      {{.materials = SECTION, .method = "diacoptic", .structure = "truss"}, FG_BAD_INPUT, "frames"},
      {{.materials = "*: E=1e-300 A=1 I=1", .supports = "first: fixed", .loads = "last: fx=1e300"},
       FG_FAILED,
       "overflows"}};
  for (size_t k = 0; k < FG_COUNT(cases); k++)
    assert_fails(try_solve(mesh, cases[k].options), cases[k].status, cases[k].words);
  fg_mesh_destroy(mesh);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_cantilever_takes_every_end_load),
      cmocka_unit_test(spread_loads_bend_members_between_their_ends),
      cmocka_unit_test(heat_misfit_and_settlement_strain_a_held_beam),
      cmocka_unit_test(a_cantilever_has_its_natural_frequencies),
      cmocka_unit_test(a_bar_stretches_and_vibrates),
      cmocka_unit_test(three_bars_share_a_load_by_their_stiffness),
      cmocka_unit_test(a_loss_of_accuracy_is_reported),
      cmocka_unit_test(bad_input_is_named)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

/* What acts along members and at their ends, against closed forms, by every method. */
#include "support/drawings.h"

#define SECTION "*: E=2e8 G=8e7 rho=8 alpha=1e-5 A=1e-2 Iy=3e-4 Iz=1e-4 J=1e-6"
#define SIMPLE "p0: x y; p1: y"

static const double EI = 2e4, EIY = 6e4, EA = 2e6, MASS = 0.08;
static fg_result *result;

TEST(the_greatest_values_lie_between_the_nodes) {
  const double L = 6, q = 10;
  fg_mesh *mesh = one_span(L, 1);
  EACH_METHOD(mesh, .materials = SECTION, .supports = SIMPLE, .loads = "c0: qy=-10",
              .stations = 5) {
    assert_close(FIGURE("max_bending_moment"), q * L * L / 8);
    assert_close(FIGURE("max_displacement"), 5 * q * pow(L, 4) / (384 * EI));
    assert_near(result_item(result, "max_bending_moment_at")->values[0], L / 2, 1e-8);
    assert_close(table_cell(result, "members", 1, "distance"), L / 4);
    assert_close(table_cell(result, "members", 1, "Mz"), 3 * q * L * L / 32);
    const double *middle = result_item(result, "Moment diagram")->values + 6 * 7;
    assert_close(middle[1], -L / 5); /* on the side that is stretched */
    assert_close(result_item(result, "Bent shape")->values[6 * 7 + 1], -L / 10);
    assert_false(warns(result, ""));
  }
  EACH_METHOD(mesh, .materials = SECTION, .supports = SIMPLE, .loads = "c0: qy=-1e4")
  assert_true(warns(result, "too large for a linear analysis"));
  fg_mesh_destroy(mesh);
}

TEST(a_load_rises_along_a_curve_however_it_is_cut) {
  const double L = 6, q = 10, t = sqrt(1 - sqrt(8.0 / 15));
  for (int pieces = 1; pieces <= 3; pieces += 2) {
    fg_mesh *mesh = one_span(L, pieces);
    EACH_METHOD(mesh, .materials = SECTION, .supports = SIMPLE, .loads = "c0: qy2=-10") {
      assert_close(FIGURE("max_bending_moment"), q * L * L / (9 * sqrt(3)));
      assert_close(FIGURE("max_displacement"),
                   q * pow(L, 4) * t * (7 - 10 * t * t + 3 * pow(t, 4)) / (360 * EI));
    }
    EACH_METHOD(mesh, .materials = SECTION, .supports = "p0: fixed; p1: fixed",
                .loads = "c0: qy1=-10 qx2=3") {
      assert_close(AT_NODE(0, "mz"), q * L * L / 20);
      assert_close(AT_NODE(1, "fy"), 3 * q * L / 20);
      assert_close(AT_NODE(1, "fx"), -L);
    }
    fg_mesh_destroy(mesh);
  }
}

TEST(shear_deforms_a_beam_that_has_a_shear_area) {
  const double L = 2, GA = 8e7 * 1e-3, phi = 3 * EI / (GA * L * L);
  fg_mesh *mesh = one_span(L, 1);
  EACH_METHOD(mesh, .materials = SECTION " Ay=1e-3 Az=2e-3", .supports = "p0: fixed",
              .loads = "p1: fy=1 fz=1") {
    assert_close(AT_NODE(1, "uy"), L * L * L / (3 * EI) + L / GA);
    assert_close(AT_NODE(1, "uz"), L * L * L / (3 * EIY) + L / (2 * GA));
  }
  EACH_METHOD(mesh, .materials = SECTION " As=1e-3", .supports = SIMPLE, .loads = "*: qy=1")
  assert_close(FIGURE("max_displacement"), 5 * pow(L, 4) / (384 * EI) + L * L / (8 * GA));
  EACH_METHOD(mesh, .materials = SECTION " As=1e-3", .supports = "p0: fixed; p1: y",
              .loads = "*: qy=-1")
  assert_close(AT_NODE(1, "fy"), L * (3 + 4 * phi) / (8 + 8 * phi));
  fg_mesh_destroy(mesh);
}

TEST(sections_face_as_they_are_meant_to) {
  const double L = 4, cube = L * L * L / 3;
  fg_mesh *leaning =
      drawn(2, (const double[]){0, 0, 0, 0, 0.02, L}, 1, (const fg_index[]){0, 1}, 2);
  fg_mesh *flat = one_span(L, 1);
  BY_METHODS(1, leaning, .materials = SECTION, .supports = "p0: fixed", .loads = "p1: fx=1")
  assert_near(AT_NODE(1, "ux") * EIY / cube, 1, 1e-4);
  BY_METHODS(1, leaning, .materials = SECTION " refy=1", .supports = "p0: fixed",
             .loads = "p1: fx=1")
  assert_near(AT_NODE(1, "ux") * EI / cube, 1, 1e-4);
  BY_METHODS(1, flat, .materials = SECTION " refy=1", .supports = "p0: fixed", .loads = "p1: fy=1")
  assert_close(AT_NODE(1, "uy"), cube / EIY);
  BY_METHODS(1, flat, .materials = SECTION " refy=-1 refz=1", .supports = "p0: fixed",
             .structure = "space-frame", .loads = "p1: fy=1") {
    assert_close(AT_NODE(1, "uz"), cube / 2 * (1 / EI - 1 / EIY));
    assert_close(AT_END(0, 0, "Vz"), -sqrt(0.5));
  }
  REFUSED(flat, FG_BAD_INPUT, "runs along it", .materials = SECTION " refx=1");
  BY_METHODS(1, flat, .materials = SECTION, .supports = "p0: fixed; p1: z=0.01")
  assert_close(AT_NODE(1, "fz"), 0.01 * EIY / cube);
  fg_mesh_destroy(leaning);
  fg_mesh_destroy(flat);
}

TEST(a_hinge_passes_no_moment) {
  const double left = 1 / 64.0, right = 1 / 216.0, share = left / (left + right);
  fg_mesh *mesh = two_spans(4, 10, 2);
  EACH_METHOD(mesh, .materials = SECTION, .supports = "p0: fixed; p2: fixed",
              .releases = "p1: pinned", .loads = "p1: fy=-10") {
    assert_close(FIGURE("max_bending_moment"), 40 * share);
    assert_close(AT_NODE(1, "uy"), -10 * share * 64 / (3 * EI));
    assert_near(AT_END(1, 1, "Mz"), 0, 1e-11);
  }
  EACH_METHOD(mesh, .materials = SECTION, .supports = "p0: fixed; p2: fixed", .releases = "c1: rz",
              .loads = "c1: qy=-1") {
    assert_close(AT_NODE(0, "mz"), 12);
    assert_close(AT_END(2, 1, "Mz"), 4.5);
  }
  REFUSED(mesh, FG_BAD_INPUT, "nothing resists the moment at node 2", .materials = SECTION,
          .supports = "p0: fixed; p2: fixed", .releases = "p1: pinned", .loads = "p1: fy=1e5 mz=1");
  REFUSED(mesh, FG_BAD_INPUT, "node 2 can move freely in y", .materials = SECTION,
          .supports = "p0: pinned; p2: y", .releases = "p1: pinned");
  REFUSED(mesh, FG_BAD_INPUT, "free to turn", .materials = SECTION, .modes = 1,
          .releases = "c1: rz", .supports = "p0: fixed; p1: y; p2: pinned",
          .changes = "c0: remove");
  REFUSED(mesh, FG_BAD_INPUT, "free nothing", .materials = SECTION, .releases = "p1: rx");
  REFUSED(mesh, FG_BAD_INPUT, "only the members of a frame", .structure = "truss",
          .releases = "*: rz");
  fg_mesh_destroy(mesh);
}

TEST(a_tie_needs_no_inertia_and_hands_its_weight_to_its_ends) {
  const double xyz[] = {0, 0, 0, 4, 0, 0, 4, 3, 0}, stiffness = 3 * EI / 64 + 2e3 / 3;
  fg_mesh *mesh = drawn(3, xyz, 2, (const fg_index[]){0, 1, 1, 2}, 4);
  const char *materials = "*: E=2e8; c0: G=8e7 A=1e-2 I=1e-4 J=1e-6; c1: A=1e-5";
  const char *loads[] = {"p1: fy=-10; c1: qx2=2", "p1: fy=-10 fz=1; c1: qx2=2"};
  for (int in_space = 0; in_space < 2; in_space++)
    EACH_METHOD(mesh, .materials = materials, .supports = "p0: fixed; p2: pinned",
                .releases = "c1: pinned", .loads = loads[in_space]) {
      assert_close(AT_NODE(1, "uy"), -10 / stiffness);
      assert_close(AT_NODE(2, "fx"), -2);
      assert_close(AT_END(5, 1, "Mz"), 0);
      if (in_space) assert_near(AT_NODE(1, "uz") * 3 * EI / 64, 1, 1e-9);
    }
  REFUSED(mesh, FG_BAD_INPUT, "has no I", .materials = materials, .releases = "p1: pinned");
  fg_mesh_destroy(mesh);
}

/* Its members could spin, each turning its joints; but no node moves. */
TEST(a_space_frame_that_is_pinned_throughout_is_a_truss) {
  const double xyz[] = {0, 0, 0, 4, 0, 0, 1, 3, 0, 2, 1, 3, 3, 4, 2};
  fg_mesh *mesh = drawn(5, xyz, 7, (const fg_index[]){0, 3, 1, 3, 2, 3, 0, 4, 1, 4, 2, 4, 3, 4}, 1);
  fg_solve_options options = {.structure = "truss",
                              .materials = SECTION,
                              .loads = "p4: fx=1 fz=2",
                              .supports = "p0: pinned; p1: pinned; p2: pinned"};
  fg_result *truss = solved(mesh, options, NULL);
  const char *sections[] = {SECTION, "*: E=2e8 A=1e-2", SECTION};
  for (int k = 0; k < 3; k++)
    EACH_METHOD(mesh, .materials = sections[k], .loads = options.loads,
                .supports = options.supports, .releases = k < 2 ? "*: pinned" : "*: rx ry rz") {
      assert_true(view_difference(truss, result, "Displacement") < 1e-10);
      assert_true(view_difference(truss, result, "Axial force") < 1e-10);
    }
  fg_result_destroy(truss);
  fg_mesh_destroy(mesh);
}

TEST(springs_and_inclined_supports_take_their_share) {
  const double L = 6;
  fg_mesh *mesh = one_span(L, 2), *long_beam = one_span(60, 240);
  EACH_METHOD(mesh, .materials = SECTION, .supports = "p0: fixed", .springs = "p1: ky=500",
              .loads = "p1: fy=-1") {
    assert_close(AT_NODE(1, "uy"), -1 / (500 + 3 * EI / 216));
    assert_close(AT_NODE(1, "fy"), 500 / (500 + 3 * EI / 216));
    assert_close(result_item(result, "reaction")->values[1], 1);
  }
  EACH_METHOD(mesh, .materials = SECTION, .springs = "p0: kx=1 ky=1e3 krz=1e4", .loads = "p1: fy=1")
  assert_close(AT_NODE(1, "uy"), 1e-3 + L * L / 1e4 + 72 / EI);
  EACH_METHOD(mesh, .materials = SECTION, .supports = "p0: pinned; p1: nx=-3 ny=4",
              .loads = "*: fy=-8") {
    assert_close(AT_NODE(1, "fx"), -3);
    assert_close(AT_NODE(1, "uy"), -0.75 * 3 * L / EA);
  }
  /* A long beam on an elastic foundation, loaded at its end (Hetényi). */
  BY_METHODS(1, long_beam, .materials = SECTION, .supports = "p0: x", .springs = "*: ky=5000",
             .loads = "p0: fy=1")
  assert_near(AT_NODE(0, "uy") / (2 * pow(5000 / (4 * EI), 0.25) / 5000), 1, 0.01);
  REFUSED(mesh, FG_BAD_INPUT, "1 mechanism", .materials = SECTION,
          .supports = "p0: nx=1 ny=1; p1: y");
  REFUSED(mesh, FG_BAD_OPTION, "must be positive", .materials = SECTION, .springs = "p0: kx=-1");
  fg_mesh_destroy(mesh);
  fg_mesh_destroy(long_beam);
}

TEST(free_and_partly_held_beams_vibrate) {
  const double L = 6, unit = sqrt(EI / MASS) / (2 * M_PI * L * L);
  fg_mesh *mesh = one_span(L, 24), *halves = two_spans(L, 2 * L, 16);
  EACH_METHOD(mesh, .materials = SECTION, .modes = 4) {
    assert_true(FREQUENCY(2) == 0 && FIGURE("free_motions") == 3);
    assert_near(FREQUENCY(3) / unit, pow(4.7300407449, 2), 1e-4);
  }
  EACH_METHOD(mesh, .materials = SECTION, .supports = "p0: pinned", .modes = 2) {
    assert_true(FREQUENCY(0) == 0);
    assert_near(FREQUENCY(1) / unit, pow(3.9266023120, 2), 1e-4);
  }
  EACH_METHOD(halves, .materials = SECTION, .supports = "p0: fixed; p2: fixed",
              .releases = "p1: pinned", .modes = 2) {
    assert_near(FREQUENCY(0) / unit, pow(1.8751040687, 2), 1e-5);
    assert_near(FREQUENCY(1) / unit, pow(3.9266023120, 2), 1e-4);
  }
  REFUSED(mesh, FG_BAD_INPUT, "no supports", .materials = SECTION, .modes = 1, .loads = "p0: fx=1");
  fg_mesh_destroy(mesh);
  fg_mesh_destroy(halves);
}

TEST(a_point_mass_weighs_and_vibrates) {
  const double L = 6, k = 3 * EI / (L * L * L);
  fg_mesh *mesh = one_span(L, 3);
  EACH_METHOD(mesh, .materials = SECTION " rho=0", .supports = "p0: fixed", .masses = "p1: m=2",
              .modes = 2, .loads = "*: gy=-4; c0: gy=-6") {
    assert_close(AT_NODE(1, "uy"), -20 / k);
    assert_close(FREQUENCY(0), sqrt(k / 2) / (2 * M_PI));
    assert_close(FREQUENCY(1), sqrt(EA / L / 2) / (2 * M_PI));
  }
  EACH_METHOD(mesh, .materials = "*: E=2e8 A=1 I=1e-4", .supports = "p0: fixed",
              .masses = "p1: jz=5", .modes = 1)
  assert_close(FREQUENCY(0), sqrt(EI / L / 5) / (2 * M_PI));
  fg_mesh_destroy(mesh);
  mesh = two_spans(3, 6, 1);
  BY_METHODS(1, mesh, .materials = SECTION " rho=0", .supports = "p0: fixed", .masses = "p1: m=2",
             .loads = "c0: gy=-1; c1: gy=-1")
  assert_close(AT_NODE(0, "fy"), 2);
  fg_mesh_destroy(mesh);
}

TEST(a_view_heats_members) {
  fg_mesh *mesh = one_span(6, 2);
  assert_ok(fg_mesh_add_field(mesh, "sun side", 0, 1, 0, 3, (const fg_tag[]){1, 2, 3},
                              (const double[]){0, 40, 10}, &test_context));
  assert_ok(fg_mesh_add_field(mesh, "half", 1, 1, 0, 1, &(fg_tag){1}, &(double){1}, &test_context));
  EACH_METHOD(mesh, .materials = SECTION, .supports = "p0: fixed; p1: fixed",
              .loads = "*: dT=@\"sun side\" dT=-5")
  assert_close(AT_END(0, 0, "N"), -EA * 1e-5 * 10);
  REFUSED(mesh, FG_BAD_INPUT, "no value at element 2", .materials = SECTION,
          .loads = "*: dT=@half");
  REFUSED(mesh, FG_BAD_INPUT, "has: sun side, half", .materials = SECTION, .loads = "*: dT=@T");
  REFUSED(mesh, FG_BAD_INPUT, "only dT", .materials = SECTION, .loads = "*: fx=@half");
  fg_mesh_destroy(mesh);
}

TEST(slips_in_the_drawing_are_named) {
  const double xyz[] = {0, 0, 0, 6, 0, 0, 3, 1e-4, 0, 3, -3, 0, 1, 0, 0};
  for (int pieces = 2; pieces <= 3; pieces++) {
    fg_mesh *mesh = drawn(5, xyz, 2, (const fg_index[]){0, 1, 2, 3}, pieces);
    const char *words =
        pieces == 2 ? "nodes 3 and 6 at (3, 0, 0)" : "node 3 at (3, 0.0001, 0) on element 2";
    for (int command = 0; command < 4; command++, fg_result_destroy(result)) {
      if (command == 0) assert_ok(fg_rigidity(mesh, NULL, &result, &test_context));
      if (command == 1) assert_ok(fg_null_basis(mesh, NULL, &result, &test_context));
      if (command == 2) assert_ok(fg_cycle_basis(mesh, NULL, &result, &test_context));
      if (command == 3)
        result = solved(
            mesh, (fg_solve_options){.materials = SECTION, .supports = "p0: fixed; p3: fixed"},
            NULL);
      assert_true(warns(result, words));
    }
    REFUSED(mesh, FG_BAD_INPUT, "node 5 is not in the structure", .supports = "p4: y");
    REFUSED(mesh, FG_BAD_INPUT, "node 5 is not in the structure", .springs = "p4: ky=1");
    fg_mesh_destroy(mesh);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_greatest_values_lie_between_the_nodes),
      cmocka_unit_test(a_load_rises_along_a_curve_however_it_is_cut),
      cmocka_unit_test(shear_deforms_a_beam_that_has_a_shear_area),
      cmocka_unit_test(sections_face_as_they_are_meant_to),
      cmocka_unit_test(a_hinge_passes_no_moment),
      cmocka_unit_test(a_tie_needs_no_inertia_and_hands_its_weight_to_its_ends),
      cmocka_unit_test(a_space_frame_that_is_pinned_throughout_is_a_truss),
      cmocka_unit_test(springs_and_inclined_supports_take_their_share),
      cmocka_unit_test(free_and_partly_held_beams_vibrate),
      cmocka_unit_test(a_point_mass_weighs_and_vibrates),
      cmocka_unit_test(a_view_heats_members),
      cmocka_unit_test(slips_in_the_drawing_are_named)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

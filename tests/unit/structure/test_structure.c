#include "mesh/clauses.h"
#include "support/skeletons.h"

/* Two lines in the group 5, "a; b: c". The point groups are "Left" and "right". */
static fg_mesh *named_beam(void) {
  fg_mesh *mesh = open_grid(FG_LINE, 2, 0, 0);
  assert_ok(fg_mesh_add_group(mesh, 1, 5, "a; b: c", 1, (int[]){1}, &test_context));
  assert_ok(fg_mesh_add_group(mesh, 0, 5, NULL, 1, (int[]){77}, &test_context));
  add_point_group(mesh, "Left", 1, (fg_index[]){0});
  add_point_group(mesh, "right", 1, (fg_index[]){2});
  return finished(mesh);
}

/* Makes and frees a structure, and leaves its counts in `*made`. */
static fg_status create(const fg_mesh *mesh, const char *kind, const char *supports,
                        fg_structure *made) {
  fg_structure structure;
  const fg_status status =
      fg_structure_create(mesh, kind, NULL, supports, &structure, &test_context);
  *made = structure;
  fg_structure_free(&structure);
  return status;
}

TEST(no_text_gives_no_clauses) {
  fg_mesh *mesh = named_beam();
  for (int k = 0; k < 3; k++) {
    fg_clauses clauses;
    assert_ok(fg_parse_clauses(mesh, ((const char *[]){NULL, "", " ; ;"})[k], "x", "loads",
                               &clauses, &test_context));
    assert_int_equal(clauses.count, 0);
    fg_pool_free(&clauses.pool);
  }
  fg_mesh_destroy(mesh);
}

TEST(clauses_allow_quotes_commas_spaces_and_any_case) {
  fg_mesh *mesh = named_beam();
  fg_clauses clauses;
  assert_ok(fg_parse_clauses(mesh, " \"a; b: c\" : E = 2e3,NU=-.5 ;left:e; curve 5: nu=1;", "E|nu",
                             "materials", &clauses, &test_context));
  assert_int_equal(clauses.count, 3);
  assert_int_equal(clauses.clause[0].element_count, 2);
  assert_near(clauses.clause[0].terms[0].value, 2000, 0);
  assert_int_equal(clauses.clause[0].terms[1].word, 1);
  assert_near(clauses.clause[0].terms[1].value, -0.5, 0);
  assert_false(clauses.clause[1].terms[0].has_value);
  assert_int_equal(clauses.clause[2].element_count, 2);
  fg_pool_free(&clauses.pool);
  for (int k = 0; k < 2; k++) {
    assert_ok(
        fg_parse_clauses(mesh, k ? "*: 3" : "*: w=3", "w", "weights", &clauses, &test_context));
    assert_near(clauses.clause[0].terms[0].value, 3, 0);
    fg_pool_free(&clauses.pool);
  }
  fg_mesh_destroy(mesh);
}

TEST(faults_in_supports_are_named) {
  static const struct {
    const char *text;
    fg_status status;
    const char *words;
  } faults[] = {{"lft: x", FG_BAD_INPUT, "\"lft\"; this mesh has: a; b: c, point 5, Left, right"},
                {"5: x", FG_BAD_INPUT, "write \"curve 5\" or \"point 5\""},
                {"point 5: x", FG_BAD_INPUT, "holds no elements"},
                {"Left x", FG_BAD_OPTION, "no colon"},
                {"Left:", FG_BAD_OPTION, "nothing follows"},
                {": x", FG_BAD_OPTION, "name is missing"},
                {"Left: w", FG_BAD_OPTION, "\"w\" is not one of"},
                {"Left: x=", FG_BAD_OPTION, "supports"},
                {"Left: x=1,5", FG_BAD_OPTION, "1,5"},
                {"Left: x=nan", FG_BAD_OPTION, "nan"},
                {"Left: fixed=1", FG_BAD_INPUT, "fixed cannot settle"},
                {"Left: nx", FG_BAD_OPTION, "write nx=NUMBER"},
                {"Left: nx=0", FG_BAD_INPUT, "must give a direction"},
                {"Left: nx=1 ny=1", FG_BAD_INPUT, "which only solve takes"}};
  fg_mesh *mesh = named_beam();
  fg_structure made;
  for (size_t k = 0; k < FG_COUNT(faults); k++)
    assert_fails(create(mesh, NULL, faults[k].text, &made), faults[k].status, faults[k].words);
  assert_fails(create(mesh, "truss", "Left: z=1", &made), FG_BAD_INPUT, "z cannot settle");
  assert_fails(create(mesh, "truss", "Left: z", &made), FG_BAD_INPUT, "hold nothing");
  fg_mesh_destroy(mesh);
}

TEST(supports_take_away_equations) {
  fg_mesh *mesh = named_beam();
  fg_structure structure;
  assert_ok(fg_structure_create(mesh, NULL, NULL, "Left: pinned; right: y=-0.5 z rz", &structure,
                                &test_context));
  assert_int_equal(structure.held_count, 4);
  assert_memory_equal(structure.equation, ((fg_index[]){-1, -1, 0, 1, 2, 3, 4, -1, -1}),
                      9 * sizeof(fg_index));
  assert_near(structure.settlement[7], -0.5, 0);
  assert_near(structure.lever, 2, 0);
  free_skeleton(&structure);
}

TEST(the_kind_follows_the_elements) {
  const struct {
    fg_mesh *mesh;
    const char *kind;
    fg_structure_kind found;
    int freedoms;
  } cases[] = {{open_lattice(1, 1, 0, false), NULL, FG_FRAME, 3},
               {open_lattice(1, 0, 1, false), NULL, FG_FRAME, 6},
               {open_lattice(1, 1, 0, false), "truss", FG_TRUSS, 2},
               {open_grid(FG_TRIANGLE, 1, 1, 0), NULL, FG_PLANE_STRESS, 2},
               {open_grid(FG_PRISM, 1, 1, 1), "auto", FG_SOLID, 3}};
  for (size_t k = 0; k < FG_COUNT(cases); k++) {
    fg_structure made;
    assert_ok(create(finished(cases[k].mesh), cases[k].kind, NULL, &made));
    assert_int_equal(made.kind, cases[k].found);
    assert_int_equal(made.freedoms, cases[k].freedoms);
    fg_mesh_destroy(cases[k].mesh);
  }
}

TEST(what_is_not_covered_is_refused_by_name) {
  const double xyz[] = {0, 0, 0, 1, 0, 0, 0, 1, 1};
  fg_mesh *shell = finished(open_mesh(3, xyz, FG_TRIANGLE, 1, (fg_index[]){0, 1, 2}));
  fg_mesh *points = finished(open_mesh(3, xyz, FG_POINT, 1, (fg_index[]){0}));
  fg_structure made;
  assert_fails(create(shell, NULL, NULL, &made), FG_BAD_INPUT, "shell");
  assert_fails(create(shell, "truss", NULL, &made), FG_BAD_INPUT, "made of lines");
  assert_fails(create(points, NULL, NULL, &made), FG_BAD_INPUT, "points alone");
  fg_mesh_destroy(shell);
  fg_mesh_destroy(points);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(no_text_gives_no_clauses),
      cmocka_unit_test(clauses_allow_quotes_commas_spaces_and_any_case),
      cmocka_unit_test(faults_in_supports_are_named),
      cmocka_unit_test(supports_take_away_equations),
      cmocka_unit_test(the_kind_follows_the_elements),
      cmocka_unit_test(what_is_not_covered_is_refused_by_name),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

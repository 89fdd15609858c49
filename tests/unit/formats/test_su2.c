#include "support/round_trip.h"

static const fg_file_format *const su2 = &fg_su2_format;

#define SQUARE                                              \
  "% a square\nNDIME= 2\nNELEM= 2\n5 0 1 2 0\n5\t0 2 3 1\n" \
  "NPOIN= 4 4\n0 0 0\n1.0 0 1\n1 1 2\n0 1 3\n"

TEST(lines_move_and_their_indices_stay) {
  static const char text[] =
      SQUARE "NMARK= 2\nMARKER_TAG= wall\nMARKER_ELEMS= 2\n3 0 1\n3 1 2\n"
             "MARKER_TAG= Wall\r\nMARKER_ELEMS= 2\n3 0 1\n3 2 3\nAOA_OFFSET= 2\n"
             "FFD_TAG= 1\nFFD_CORNER_POINTS= 1\n0 1\nFFD_SURFACE_POINTS= 1\nwall 1 0 1 1";
  fg_document document;
  assert_ok(read_text_as(su2, text, &document));
  assert_int_equal(document.mesh->element_count, 5);
  assert_string_equal(document.left_behind.letters, "AOA_OFFSET, FFD boxes");
  check_groups(document.mesh, "1 1 wall: 1 2 3;1 2 Wall: 1 2 3 4;");
  fg_document_free(&document);
  check_reversal_without_memory(
      su2, text,
      "% a square\nNDIME= 2\nNELEM= 2\n5\t3 1 0 0\n5 3 2 1 1\nNPOIN= 4 4\n0 1 0\n1 1 1\n1.0 0 2\n0 "
      "0 3\n"
      "NMARK= 2\nMARKER_TAG= wall\nMARKER_ELEMS= 2\n3 2 1\n3 3 2\n"
      "MARKER_TAG= Wall\r\nMARKER_ELEMS= 2\n3 3 2\n3 1 0\nAOA_OFFSET= 2\n"
      "FFD_TAG= 1\nFFD_CORNER_POINTS= 1\n0 1\nFFD_SURFACE_POINTS= 1\nwall 2 0 1 1");
}

TEST(a_fault_is_named_with_its_line) {
  static const char *const cases[][2] = {
      {SQUARE "NMARK= 1\n", "truncated"},
      {SQUARE "2 2 4\n", "line 11: this line is one more"},
      {SQUARE "NSPECIAL= 1\n", "line 11: \"NSPECIAL\" is not a keyword"},
      {SQUARE "MARKER_TAG= a\nMARKER_ELEMS= 2\n3 0\n3 1 2\n", "line 13: the line has too few"},
      {SQUARE "MARKER_TAG= a\nMARKER_ELEMS= 1\n3 0 4\n", "line 13: the element uses point 4"},
      {SQUARE "MARKER_TAG= a\nMARKER_ELEMS= 1\n5 0 1 2\n", "line 13: the type 5"},
      {SQUARE "MARKER_TAG= SEND_RECEIVE\n", "partitioned"},
      {SQUARE SQUARE, "several zones"},
      {"NDIME= 2\nNPOIN= 2 1\n0 0\n1 1\n", "line 2: it has halo points"},
      {"NELEM= 0\n", "NDIME= must come first"}};
  for (size_t k = 0; k < FG_COUNT(cases); k++) check_reversal_fails(su2, cases[k][0], cases[k][1]);
}

TEST(groups_of_facets_are_markers) {
  fg_mesh *mesh = grouped_square();
  check_round_trip(su2, (fg_output){.mesh = mesh, .target = FG_SU2},
                   "NMARK= 2\nMARKER_TAG= base\nMARKER_ELEMS= 1\n3 0 1\n",
                   "1 1 base: 1 2;1 2 rim__all: 1 2 4;");
  check_writing_says(su2, (fg_output){.mesh = mesh}, FG_OK, "leaves behind: tip, 1");
  check_writing_says(su2, (fg_output){.mesh = mesh, .target = FG_SU2}, FG_OK,
                     "2 facets of the boundary are in no group");
  mesh->xyz[3][2] = 0.5;
  check_writing_says(su2, (fg_output){.mesh = mesh}, FG_BAD_INPUT, "not in the plane z = 0");
  fg_mesh_destroy(mesh);
}

TEST(the_solver_gets_no_point_outside_the_cells) {
  const double xyz[] = {0, 0, 0, 9, 9, 0, 1, 0, 0, 0, 1, 0};
  fg_mesh *mesh = finished(open_mesh(4, xyz, FG_TRIANGLE, 1, (fg_index[]){0, 2, 3}));
  check_round_trip(su2, (fg_output){.mesh = mesh}, "5 0 2 3 0\nNPOIN= 4\n", "");
  check_round_trip(su2, (fg_output){.mesh = mesh, .target = FG_SU2},
                   "5 0 1 2 0\nNPOIN= 3\n0 0 0\n1 0 1\n0 1 2\nNMARK= 0\n", "");
  fg_mesh_destroy(mesh);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(lines_move_and_their_indices_stay),
                                     cmocka_unit_test(a_fault_is_named_with_its_line),
                                     cmocka_unit_test(groups_of_facets_are_markers),
                                     cmocka_unit_test(the_solver_gets_no_point_outside_the_cells)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "support/round_trip.h"

static const fg_file_format *const medit = &fg_medit_format;

TEST(a_plane_file_keeps_its_labels_and_needs_no_end) {
  static const char text[] =
      "MeshVersionFormatted 2\r\nDimension\r\n2\r\n# a square\r\nVertices 4\r\n"
      "0 0 7\r\n1. 0 8\r\n1 1 8\r\n0 1 0\r\nTRIANGLES\r\n2\r\n1 2 3 1\r\n1 3 4 7";
  fg_document document;
  assert_ok(read_text_as(medit, text, &document));
  assert_true(document.mesh->xyz[1][2] == 0);
  check_groups(document.mesh, "0 7 : 1;0 8 : 2 3;2 1 : 1 2 3;2 7 : 1 3 4;");
  fg_document_free(&document);
  check_reversal_without_memory(
      medit, text,
      "MeshVersionFormatted 2\r\nDimension\r\n2\r\n# a square\r\nVertices 4\r\n"
      "0 1 0\r\n1 1 8\r\n1. 0 8\r\n0 0 7\r\nTRIANGLES\r\n2\r\n4 2 1 7\r\n4 3 2 1");
}

#define TRIANGLE "Dimension 2 Vertices 3\n0 0 0\n1 0 0\n0 1 0\nTriangles 1\n1 2 3 0\n"
#define REVERSED "Dimension 2 Vertices 3\n0 1 0\n1 0 0\n0 0 0\nTriangles 1\n3 2 1 0\n"

TEST(other_lists_follow_their_vertices_and_elements) {
  check_reversal(medit,
                 TRIANGLE "Ridges 1 1 Edges 3\n1 2 4\n2 3 5\n3 1 6\nCorners 1 1 Normals 1 1 1\n"
                          "NormalAtVertices 1 1 1 SolAtVertices 3 2 1 2\n1 1 1\n2 2 2\n3 3 3\n"
                          "Geometry\n\"a 1.geo\"\nRequiredTriangles 1 1\nEnd\nthanks 1",
                 REVERSED "Ridges 1 3 Edges 3\n1 3 6\n2 1 5\n3 2 4\nCorners 1 3 Normals 1 1 1\n"
                          "NormalAtVertices 1 3 1 SolAtVertices 3 2 1 2\n3 3 3\n2 2 2\n1 1 1\n"
                          "Geometry\n\"a 1.geo\"\nRequiredTriangles 1 1\nEnd\nthanks 1",
                 NULL);
  check_reversal(medit, TRIANGLE "# femgraph group 0 1 pin\n# femgraph points 1 2\n",
                 REVERSED "# femgraph group 0 1 pin\n# femgraph points 3 2\n", NULL);
}

TEST(a_fault_is_named_with_its_line) {
  static const char *const cases[][2] = {
      {TRIANGLE "Edges 1\n1 4 0", "line 8, in Edges: element 2 uses node 4"},
      {TRIANGLE "Edges 2\n1 2 0\n2", "truncated"},
      {TRIANGLE "Edges 99999999999\n", "more than the file can hold"},
      {TRIANGLE "Faults 1 2", "line 7: \"Faults\" is not a keyword"},
      {TRIANGLE "Ridges 1 1", "number 1 in a list of 0"},
      {TRIANGLE "1 2 3 0", "one value more"},
      {TRIANGLE "SolAtVertices 2 1 1 5 5", "not those of one list"},
      {"Dimension 2 Vertices 1\n0 0 0.5 1", "is the Dimension right?"},
      {"MFEM mesh v1.0", "MFEM's"}};
  for (size_t k = 0; k < FG_COUNT(cases); k++)
    check_reversal_fails(medit, cases[k][0], cases[k][1]);
}

TEST(groups_come_back_under_either_kind_of_label) {
  fg_mesh *mesh = grouped_square();
  check_round_trip(medit, (fg_output){.mesh = mesh}, "Dimension\n3\n", SQUARE_GROUPS);
  check_round_trip(medit, (fg_output){.mesh = mesh}, "Edges\n2\n1 2 11\n2 4 12\n", SQUARE_GROUPS);
  check_round_trip(
      medit, (fg_output){.mesh = mesh, .target = FG_FREEFEM},
      "Dimension\n2\nVertices\n4\n0 0 0\n1 0 0\n0 1 0\n1 1 1\nEdges\n2\n1 2 3\n2 4 2\n",
      SQUARE_GROUPS);
  fg_mesh_destroy(mesh);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_plane_file_keeps_its_labels_and_needs_no_end),
      cmocka_unit_test(other_lists_follow_their_vertices_and_elements),
      cmocka_unit_test(a_fault_is_named_with_its_line),
      cmocka_unit_test(groups_come_back_under_either_kind_of_label)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "formats/vtk_cells.h"
#include "support/round_trip.h"

static const fg_file_format *const vtk = &fg_vtk_format, *const vtu = &fg_vtu_format;

#define HEADING(version, kind) \
  "# vtk DataFile Version " version "\ntitle\nASCII\nDATASET " kind "\n"
#define GRID(version) HEADING(version, "UNSTRUCTURED_GRID")
#define POINTS "POINTS 4 float\n0 0 0 1.0 0 0\n1 1 0 0 1 0\n"
#define REVERSED_POINTS "POINTS 4 float\n0 1 0 1 1 0\n1.0 0 0 0 0 0\n"
#define SQUARE GRID("3.0") POINTS "CELLS 2 8\n3 0 1 2\n3 0 2 3\nCELL_TYPES 2\n5\n5\n"

TEST(data_move_with_their_points_and_cells) {
  static const char text[] =
      SQUARE "CELL_DATA 2\nSCALARS material int\nLOOKUP_TABLE default\n11 22\n"
             "POINT_DATA 4\nFIELD f 2\nheat%20flux 2 4 double\n1 1 2 2 3 3 4 4\n"
             "METADATA\nINFORMATION 0\n\nnames 1 4 string\na\n\nc\nd\n";
  fg_document document;
  assert_ok(read_text_as(vtk, text, &document));
  check_groups(document.mesh, "2 11 : 1 2 3;2 22 : 1 3 4;");
  assert_string_equal(document.mesh->fields[1].name, "heat flux");
  assert_string_equal(document.left_behind.letters, "the array \"names\"");
  fg_document_free(&document);
  check_reversal_without_memory(vtk, text,
                                GRID("3.0") REVERSED_POINTS
                                "CELLS 2 8\n3 3 1 0\n3 3 2 1\nCELL_TYPES 2\n5\n5\n"
                                "CELL_DATA 2\nSCALARS material int\nLOOKUP_TABLE default\n22 11\n"
                                "POINT_DATA 4\nFIELD f 2\nheat%20flux 2 4 double\n4 4 3 3 2 2 1 1\n"
                                "METADATA\nINFORMATION 0\n\nnames 1 4 string\nd\nc\n\na\n");
}

TEST(offsets_are_summed_again) {
  check_reversal(vtk,
                 GRID("5.1") POINTS "CELLS 3 7\nOFFSETS vtktypeint64\n0 3 7\nCONNECTIVITY "
                                    "vtktypeint64\n0 1 2 0 1 2 3\nCELL_TYPES 2\n5 9",
                 GRID("5.1") REVERSED_POINTS "CELLS 3 7\nOFFSETS vtktypeint64\n0 4 7\nCONNECTIVITY "
                                             "vtktypeint64\n3 2 1 0 3 2 1\nCELL_TYPES 2\n9 5",
                 NULL);
}

TEST(polygonal_data_keep_their_lists) {
  check_reversal(vtk,
                 HEADING("2.0", "POLYDATA") POINTS
                 "POLYGONS 2 8\n3 0 1 2\n3 0 2 3\nTRIANGLE_STRIPS 1 4\n3 0 1 3\n"
                 "CELL_DATA 3\nSCALARS a int 1\n1 2 3",
                 HEADING("2.0", "POLYDATA") REVERSED_POINTS
                 "POLYGONS 2 8\n3 3 1 0\n3 3 2 1\nTRIANGLE_STRIPS 1 4\n3 3 2 0\n"
                 "CELL_DATA 3\nSCALARS a int 1\n2 1 3",
                 NULL);
}

#define XML(attributes, points, connectivity, data, end)                                      \
  "<VTKFile type='UnstructuredGrid' " attributes "><UnstructuredGrid>\n"                      \
  "<Piece NumberOfPoints='3' NumberOfCells='1'><!-- 1 2 3 --><Points>\n"                      \
  "<DataArray type='Float32' NumberOfComponents='3'>" points "</DataArray></Points><Cells>\n" \
  "<DataArray type='Int8' Name='connectivity'>" connectivity "</DataArray>\n"                 \
  "<DataArray type='Int8' Name='offsets'>3</DataArray>\n"                                     \
  "<DataArray type='UInt8' Name='types'>5</DataArray></Cells>\n"                              \
  "<PointData>" data "</PointData></Piece></UnstructuredGrid>" end "</VTKFile>"
#define TRIANGLE(attributes, data, end) XML(attributes, "0 0 0 1 0 0 0 1 0", "0 1 2", data, end)
#define REVERSED(attributes, data, end) XML(attributes, "0 1 0 1 0 0 0 0 0", "2 1 0", data, end)
#define BINARY(text) "<DataArray type='UInt8' Name='a' format='binary'>" text "</DataArray>"
#define APPENDED "<DataArray type='UInt8' Name='a' format='appended' offset='0'/>"
#define ZLIB "compressor='vtkZLibDataCompressor'"

/* The base64 is of the size 3, and the bytes 1 2 3 or 3 2 1. */
TEST(each_array_keeps_its_coding) {
  check_reversal_without_memory(vtu, TRIANGLE("", BINARY("AwAAAA==AQID"), ""),
                                REVERSED("", BINARY("AwAAAAMCAQ=="), ""));
  check_reversal(vtu,
                 TRIANGLE("byte_order='BigEndian'", APPENDED,
                          "<AppendedData encoding='base64'> _AAAAAwECAw== </AppendedData>"),
                 REVERSED("byte_order='BigEndian'", APPENDED,
                          "<AppendedData encoding='base64'> _AAAAAwMCAQ== </AppendedData>"),
                 NULL);
}

TEST(a_fault_is_named_with_its_line) {
  static const char *const legacy[][2] = {
      {GRID("2.0") POINTS "CELLS 1 4\n3 0 1 4\nCELL_TYPES 1\n5",
       "line 9, in CELLS: cell 0 uses point 4"},
      {GRID("2.0") POINTS "CELLS 1 4\n3 0 1 2\n", "truncated"},
      {GRID("2.0") POINTS "CELLS 1 4\n3 0 1 2\nCELL_TYPES 1\n4", "a poly line"},
      {GRID("2.0") "POINTS 99999999999 float\n", "more than the file can hold"},
      {SQUARE "POINT_DATA 3\n", "line 14: the data are for 3 points"},
      {HEADING("2.0", "STRUCTURED_GRID"), "lists no cells"}};
  static const char *const xml[][2] = {
      {TRIANGLE("", BINARY("AwAAAA==AQ"), ""), "line 7, in a: the base64 text is broken"},
      {TRIANGLE("", APPENDED, ""), "is it truncated?"},
      {TRIANGLE("", "<DataArray type='Int8'>1 2 3 4</DataArray>", ""), "more values"},
      {TRIANGLE("", "<", ""), "line 7: the XML is broken"},
      {"<!DOCTYPE a>" TRIANGLE("", "", ""), "no DOCTYPE"},
      {TRIANGLE("compressor='vtkLZ4DataCompressor'", BINARY("AAAA"), ""), "cannot unpack vtkLZ4"},
      {TRIANGLE(ZLIB, BINARY("AQAAAAMAAAAAAAAAAwAAAA==AQID"), ""), "compressed data are damaged"},
      {TRIANGLE(ZLIB, BINARY("AQAAAAAAAEAAAAAAAwAAAA==AQID"), ""), "unpack"}}; /* to 1 GB */
  for (size_t k = 0; k < FG_COUNT(legacy); k++)
    check_reversal_fails(vtk, legacy[k][0], legacy[k][1]);
  for (size_t k = 0; k < FG_COUNT(xml); k++) check_reversal_fails(vtu, xml[k][0], xml[k][1]);
}

TEST(groups_come_back_and_parts_are_cell_data) {
  fg_mesh *mesh = grouped_square();
  const fg_output text = {.mesh = mesh, .part = (fg_index[]){0, 1, 0, 0, 1}, .parts = 2};
  check_round_trip(vtk, text, "Parts 1 5 int\n1\n2\n1\n1\n2\n", SQUARE_GROUPS);
  check_round_trip(vtu, text, "Name=\"rim, all\" format=\"ascii\">\n0\n0\n1\n1\n0\n",
                   SQUARE_GROUPS);
  check_round_trip(vtk, (fg_output){.mesh = mesh, .binary = true}, "BINARY", SQUARE_GROUPS);
  check_round_trip(vtu, (fg_output){.mesh = mesh, .binary = true}, "vtkZLib", SQUARE_GROUPS);
  fg_mesh_destroy(mesh);
}

/* At order 2 a Lagrange cell is the quadratic one. */
TEST(lagrange_cells_have_vtks_order) {
  static const int pairs[][3] = {
      {69, 22, 6}, {70, 28, 9}, {71, 24, 10}, {72, 29, 27}, {73, 32, 18}};
  fg_pool pool = {0};
  fg_vtk_types types = fg_vtk_all_types(false, &pool), old = fg_vtk_all_types(true, &pool);
  for (size_t k = 0; k < FG_COUNT(pairs); k++) {
    const fg_element_type *lagrange = fg_vtk_find_type(&types, pairs[k][0], pairs[k][2]),
                          *fixed = fg_vtk_find_type(&types, pairs[k][1], pairs[k][2]);
    for (int node = 0; node < fixed->nodes; node++)
      assert_int_equal(lagrange->place[node], fixed->place ? fixed->place[node] : node);
  }
  assert_int_equal(fg_vtk_find_type(&old, 72, 27)->place[18], 15);
  fg_pool_free(&pool);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(data_move_with_their_points_and_cells),
                                     cmocka_unit_test(offsets_are_summed_again),
                                     cmocka_unit_test(polygonal_data_keep_their_lists),
                                     cmocka_unit_test(each_array_keeps_its_coding),
                                     cmocka_unit_test(a_fault_is_named_with_its_line),
                                     cmocka_unit_test(groups_come_back_and_parts_are_cell_data),
                                     cmocka_unit_test(lagrange_cells_have_vtks_order)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

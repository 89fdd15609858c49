#include "support/reversal.h"

#define SET(number, records) "    -1\n  " number "\n" records "    -1\n"
#define UNITS SET("164", "5 mm 2\n 1.0D+3 1.0D+3 1.0\n 273.15\n")
#define NODE(tag, x) tag " 1 1 11\n " x " 0.0 0.0\n"
#define GROUP(members) SET("2467", "1 0 0 0 0 0 0 2\nboth kinds\n" members "\n")
#define RESULT(rows) \
  SET("2414", "1\nheat\n1\na\nb\nc\nd\ne\n2 1 1 5 2 1\n0 0 0 0 0 0 0 0\n0 0\n0.0\n0.0\n" rows)
#define NODES SET("2411", NODE("        10", "0.0") NODE("20", "1.0D0") NODE("30", "2.0"))
#define ELEMENTS \
  SET("2412", "4 136 1 1 7 2\n10 30\n5 21 1 1 7 2\n30 1 1\n10 20\n6 11 2 1 7 2\n0 1 1\n20 30\n")

TEST(groups_and_results_move_with_their_owners) {
  check_reversal_without_memory(
      &fg_unv_format, UNITS NODES ELEMENTS GROUP("7 10 0 0 8 6 0 0") RESULT("10\n1.5\n30\n3.5\n"),
      UNITS SET("2411", NODE("1", "2.0") NODE("2", "1.0D0") NODE("         3", "0.0"))
          SET("2412", "1 11 2 1 7 2\n0 1 1\n2 1\n2 21 1 1 7 2\n1 1 1\n3 2\n3 136 1 1 7 2\n3 1\n")
              GROUP("7 3 0 0 8 1 0 0") RESULT("1\n3.5\n3\n1.5\n"));
}

TEST(properties_are_groups_and_springs_couplings) {
  fg_document document;
  assert_ok(read_text_as(&fg_unv_format, NODES ELEMENTS SET("2470", ""), &document));
  assert_int_equal(document.mesh->group_count, 2);
  assert_string_equal(document.mesh->groups[1].name, "property_2");
  assert_int_equal(document.mesh->couplings.columns, 1);
  fg_document_free(&document);
}

TEST(a_fault_is_named_with_its_place) {
  check_reversal_fails(&fg_unv_format, NODES ELEMENTS SET("9999", "10\n"), "dataset 9999");
  check_reversal_fails(&fg_unv_format, NODES "    -1\n  2412\n5 21", "truncated");
  check_reversal_fails(&fg_unv_format, NODES SET("2412", "1 91 1 1 7 3\n10 20 40\n"), "node 40");
}

TEST(a_field_is_written_as_a_result) {
  fg_mesh *mesh = finished(open_grid(FG_LINE, 2, 0, 0));
  fg_warnings warnings = {0};
  fg_sink out = {0};
  fg_document document;
  assert_ok(fg_mesh_add_field(mesh, "heat", true, 1, 0, 1, (fg_tag[]){2}, (double[]){-2.5},
                              &test_context));
  assert_ok(
      fg_unv_format.write(&(fg_output){.mesh = mesh, .warnings = &warnings}, &out, &test_context));
  fg_put_letter(&out, '\0');
  assert_non_null(strstr(out.bytes, "  2414\n         1\nheat\n         2\n"));
  assert_non_null(strstr(out.bytes, "\n         2         1\n -2.50000E+00\n    -1\n"));
  assert_ok(read_text_as(&fg_unv_format, out.bytes, &document));
  fg_sink_free(&out);
  assert_ok(fg_document_copy(&document, NULL, (fg_index[]){1, 0}, NULL, &out, &test_context));
  fg_put_letter(&out, '\0');
  assert_non_null(strstr(out.bytes, "\n         1         1\n -2.50000E+00\n    -1\n"));
  fg_sink_free(&out);
  fg_document_free(&document);
  fg_pool_free(&warnings.pool);
  fg_mesh_destroy(mesh);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(groups_and_results_move_with_their_owners),
                                     cmocka_unit_test(properties_are_groups_and_springs_couplings),
                                     cmocka_unit_test(a_field_is_written_as_a_result),
                                     cmocka_unit_test(a_fault_is_named_with_its_place)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

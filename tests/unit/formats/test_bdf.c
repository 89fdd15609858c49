#include "formats/bdf.h"
#include "support/reversal.h"

/* Reversed, the grids 10, 20 and 30 become 3, 2 and 1, and the rods 5 and 6 become 2 and 1. */
#define RODS "GRID,10\nGRID,20,,1.\nGRID,30,,2.\nCROD,5,1,10,20\nCROD,6,1,20,30\n"
#define NEW_RODS "GRID,1,,2.\nGRID,2,,1.\nGRID,3\nCROD,1,1,2,1\nCROD,2,1,3,2\n"
#define SEQUENCE "SEQGP   30      1       20      2       10      3\n"

TEST(each_card_keeps_its_points_and_elements) {
  check_reversal_without_memory(
      &fg_bdf_format,
      "SOL 101\nCEND\nSET 1 = 10, 30\nDISP = 1\nSET 2 = 5\nSTRESS(PLOT) = 2\nSPC = 10\nBEGIN BULK\n"
      "$ 10 stays\n" RODS "SPOINT,7\nCELAS2,1,5.,10,1,7\nRBE2,9,10,123,20,30\n"
      "RBE3,8,,10,123,1.,123,20,30\nMPC,10,10,1,1.,30,2,-1.\nforce,10,30,,1.,1.\n"
      "SPC1,10,123,10,THRU,25\nPLOAD1,5,5,FX\nPARAM,GRDPNT,30\nMAT1,10,20.\nENDDATA\nGRID,10\n",
      "SOL 101\nCEND\nSET 1 = 3, 1\nDISP = 1\nSET 2 = 2\nSTRESS(PLOT) = 2\nSPC = 10\nBEGIN BULK\n"
      "$ 10 stays\n" NEW_RODS "SPOINT,4\nCELAS2,3,5.,3,1,4\nRBE2,5,3,123,2,1\n"
      "RBE3,4,,3,123,1.,123,2,1\nMPC,10,3,1,1.,1,2,-1.\nforce,10,1,,1.,1.\n"
      "SPC1    10      123     2       THRU    3\nPLOAD1,5,2,FX\nPARAM,GRDPNT,1\nMAT1,10,20.\n"
      "ENDDATA\nGRID,10\n");
}

TEST(fixed_fields_keep_their_columns) {
  check_reversal(
      &fg_bdf_format,
      "GRID*                 10                              0.              0.*A\r\n"
      "*A                    0.\r\nGRID\t20\t\t1.\r\nCROD    5       1             10      20",
      "GRID\t1\t\t1.\r\n"
      "GRID*                  2                              0.              0.*A\r\n"
      "*A                    0.\r\nCROD    1       1              2       1",
      NULL);
}

TEST(a_blank_property_stays_the_same_property) {
  check_reversal(&fg_bdf_format, "GRID,1\nGRID,2\nCROD,5,,1,2\nPROD,5,1,1.\n",
                 "GRID,1\nGRID,2\nCROD,1,5,2,1\nPROD,5,1,1.\n", NULL);
}

TEST(what_is_not_understood_keeps_all_numbers) {
  check_reversal(&fg_bdf_format, RODS "NOVEL,10\nENDDATA\n", RODS "NOVEL,10\n" SEQUENCE "ENDDATA\n",
                 "line 6: this NOVEL card");
  check_reversal(&fg_bdf_format, "CEND\nSET 4 = 10\nBEGIN BULK\n" RODS,
                 "CEND\nSET 4 = 10\nBEGIN BULK\n" RODS SEQUENCE, "SET 4 has no request");
  check_reversal(&fg_bdf_format, RODS "SEQGP,10,1\nPARAM,NOVEL,10",
                 RODS "PARAM,NOVEL,10\n" SEQUENCE, "replaces");
#define REPLICATED "GRID,10,,0.\n=,*10,,*1.\n=1\nCROD,5,1,10,20\n=,*1,=,*10,*10\n"
  check_reversal(&fg_bdf_format, REPLICATED, REPLICATED SEQUENCE, "replication");
}

TEST(grids_are_placed_and_cards_make_groups_and_couplings) {
  const double places[4][3] = {{1.5, 0, -2e-3}, {50, 2, 3}, {50, 0, 5}, {0, 1, 0}};
  fg_document document;
  assert_ok(
      read_text_as(&fg_bdf_format,
                   "GRID,1,,+1.5,,-2.-3\ngrid,2,7,2.,90.,3.\nGRID,3,8,4.,0.,0.\nGRID,4,,,1.D0\n"
                   "CORD2C,7,,50.,0.,0.,50.,0.,1.\n,51.\nCORD2S,8,7,0.,0.,1.,0.,0.,2.\n,1.,0.,1.\n"
                   "ctria3,1,4,1,2,3\nCTRIAR,2,,1,3,4\nRBAR,3,2,4\nSET3,1,GRID,1,THRU,2\n",
                   &document));
  const fg_mesh *mesh = document.mesh;
  for (int k = 0; k < 12; k++) assert_near(mesh->xyz[k / 3][k % 3], places[k / 3][k % 3], 1e-13);
  assert_int_equal(mesh->top_count, 2);
  assert_int_equal(mesh->group_count, 2);
  assert_int_equal(mesh->couplings.columns, 1);
  fg_document_free(&document);
}

TEST(a_fault_is_named_with_its_line) {
  static const char *const cases[][2] = {
      {RODS "CROD,7,1,10,40\n", "line 6, in CROD: element 7 uses node 40"},
      {RODS "GRID,40,,1.x\n", "line 6, in GRID: \"1.x\""},
      {RODS "GRID,40,3\n", "coordinate system 3"},
      {RODS "GRID,40,3\nCORD2R,3,3\n", "rests on itself"},
      {RODS "BEGIN SUPER=1\n", "superelement"},
      {RODS "SPOINT,100,THRU,2000000000\n", "too many numbers"},
      {"GRID,1\nCCONEAX,1\n", "such as CCONEAX"}};
  for (size_t k = 0; k < FG_COUNT(cases); k++)
    check_reversal_fails(&fg_bdf_format, cases[k][0], cases[k][1]);
}

TEST(a_large_field_holds_what_digits_fit) {
  static const double exact[] = {0, 1, -0.1, 1e-300, 123456789012345, -1000000.0078125};
  static const double rounded[] = {M_PI, -M_PI * 1e-7, M_PI * 1e120, 0.9999999999999999, 1.0 / 3};
  for (size_t k = 0; k < FG_COUNT(exact) + FG_COUNT(rounded); k++) {
    const bool is_exact = k < FG_COUNT(exact) - 1;
    const double value = k < FG_COUNT(exact) ? exact[k] : rounded[k - FG_COUNT(exact)];
    char field[FG_BDF_LARGE];
    double back = 0;
    const double bound = fg_bdf_print_real(field, value);
    assert_non_null(memchr(field, '.', sizeof field));
    assert_true(fg_bdf_real(fg_span_trim((fg_span){field, sizeof field}), &back));
    assert_true(bound <= (is_exact ? 0 : 1e-10 * fabs(value)));
    assert_near(back, value, 1.5 * bound);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(each_card_keeps_its_points_and_elements),
      cmocka_unit_test(fixed_fields_keep_their_columns),
      cmocka_unit_test(a_blank_property_stays_the_same_property),
      cmocka_unit_test(what_is_not_understood_keeps_all_numbers),
      cmocka_unit_test(grids_are_placed_and_cards_make_groups_and_couplings),
      cmocka_unit_test(a_fault_is_named_with_its_line),
      cmocka_unit_test(a_large_field_holds_what_digits_fit)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

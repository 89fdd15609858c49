#include "support/reversal.h"

#define HEADER(kind) "title\n4 1 1 1 1\n" kind " 3 3 3 0\n(4I2) (4I2) (4F5.1) (4F5.1)\nF   1 0\n"
#define ENTRIES " 1 3 4 4\n 1 2 3\n  1.0  2.0 -3.0\n  7.0  8.0  9.0\n"

TEST(entries_and_right_sides_follow_their_rows) {
  check_reversal_without_memory(
      &fg_harwell_boeing_format, HEADER("RUA") ENTRIES,
      HEADER("RUA") " 1 1 2 4\n 1 2 3\n -3.0  2.0  1.0\n  9.0  8.0  7.0\n");
}

TEST(a_stored_half_stays_that_half) {
  check_reversal(&fg_harwell_boeing_format, HEADER("RSA") ENTRIES,
                 HEADER("RSA") " 1 2 3 4\n 2 3 3\n -3.0  2.0  1.0\n  9.0  8.0  7.0\n", NULL);
  check_reversal(&fg_harwell_boeing_format, HEADER("RZA") ENTRIES,
                 HEADER("RZA") " 1 2 3 4\n 2 3 3\n  3.0 -2.0  1.0\n  9.0  8.0  7.0\n", NULL);
}

TEST(an_elemental_matrix_changes_only_its_variables) {
#define ELEMENTAL "title\n2 1 1 0\npse 3 2 4 0\n(4I2) (4I2)\n 1 3 5\n"
  check_reversal(&fg_harwell_boeing_format, ELEMENTAL " 1 2 2 3\n", ELEMENTAL " 3 2 2 1\n", NULL);
}

TEST(a_fault_is_named_with_its_line) {
  check_reversal_fails(&fg_harwell_boeing_format, HEADER("RUA") " 1 3 4 4\n 1 2 3\n  1.0\n",
                       "line 8: the values end too early");
  check_reversal_fails(&fg_harwell_boeing_format, HEADER("RUA") " 1 3 4 4\n 1 2 4\n 1. 2. 3.\n",
                       "line 7: \"4\"");
  check_reversal_fails(&fg_harwell_boeing_format, "t\n3 1 1 1\nRRA 3 2 1 0\n(4I2)\n",
                       "rectangular");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(entries_and_right_sides_follow_their_rows),
      cmocka_unit_test(a_stored_half_stays_that_half),
      cmocka_unit_test(an_elemental_matrix_changes_only_its_variables),
      cmocka_unit_test(a_fault_is_named_with_its_line)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

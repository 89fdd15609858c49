/* Printing and reading numbers, against the C library. */
#include "base/numbers.h"
#include "support/testing.h"

#include <float.h>
#include <stdio.h>

static const char *printed(double value) {
  static char text[FG_NUMBER_SIZE];
  *fg_print_real(text, value) = '\0';
  return text;
}

static void check_reading(const char *text) {
  double value = 0;
  const double expected = strtod(text, NULL);
  assert_ptr_equal(fg_read_real(text, &value), text + strlen(text));
  if (value != expected || signbit(value) != signbit(expected))
    fail_now("%s is read as %.17g", text, value);
}

static void check_both_ways(double value) {
  char text[64];
  int digits = 0;
  do snprintf(text, sizeof text, "%.*e", digits++, value);
  while (strtod(text, NULL) != value);
  const char *ours = printed(value), *first = ours + strspn(ours, "-0."),
             *end = ours + strcspn(ours, "e");
  while (end > first && end[-1] == '0') end--;
  if (strtod(ours, NULL) != value) fail_now("%.17g is printed as %s", value, ours);
  if (isnormal(value))
    assert_true(end - first - (memchr(first, '.', (size_t)(end - first)) != NULL) <= digits);
  check_reading(ours);
  snprintf(text, sizeof text, "%.18e", value);
  check_reading(text);
}

TEST(plain_numbers_look_plain) {
  static const char *const texts[] = {"0",
                                      "-0",
                                      "1",
                                      "-2.5",
                                      "100",
                                      "0.1",
                                      "0.0001",
                                      "1e-05",
                                      "1.25e-10",
                                      "4500000.123",
                                      "0.30000000000000004",
                                      "1e+100",
                                      "inf"};
  for (size_t k = 0; k < FG_COUNT(texts); k++)
    assert_string_equal(printed(strtod(texts[k], NULL)), texts[k]);
  const int64_t integers[] = {0, 9, 10, -99, 100, 123456789, INT64_MAX, INT64_MIN};
  for (size_t k = 0; k < FG_COUNT(integers); k++) {
    char ours[FG_NUMBER_SIZE], expected[FG_NUMBER_SIZE];
    *fg_print_integer(ours, integers[k]) = '\0';
    snprintf(expected, sizeof expected, "%" PRId64, integers[k]);
    assert_string_equal(ours, expected);
  }
}

TEST(every_number_comes_back_with_the_fewest_digits) {
  uint64_t seed = 1;
  for (int power = -70; power < 70; power++)
    for (int side = -1; side <= 1; side++) check_both_ways(ldexp(1 + side * DBL_EPSILON, power));
  for (int k = 0; k < 20000; k++) {
    const double value = (fg_random_unit(&seed) - 0.5) * pow(10, fg_random_below(&seed, 40) - 18);
    check_both_ways(k % 2 ? value : round(1000 * value) / 1000);
  }
  check_both_ways(DBL_MAX);
  check_both_ways(DBL_TRUE_MIN);
}

TEST(reading_takes_fortran_and_halfway_cases) {
  double value = 0;
  assert_string_equal(fg_read_real("+1.5D+02,", &value), ",");
  assert_true(value == 150);
  assert_string_equal(fg_read_real("2.e", &value), "e");
  assert_null(fg_read_real(".e5", &value));
  assert_non_null(fg_read_real("-NaN ", &value));
  assert_true(isnan(value));
  check_reading("9007199254740993");
  check_reading("9007199254740993.001");
  check_reading("0.500000000000000166533453693773481063544750213623046875");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(plain_numbers_look_plain),
      cmocka_unit_test(every_number_comes_back_with_the_fewest_digits),
      cmocka_unit_test(reading_takes_fortran_and_halfway_cases)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

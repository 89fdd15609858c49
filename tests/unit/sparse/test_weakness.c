#include "sparse/weakness.h"
#include "support/testing.h"

enum { SIZE = 20000 };

/* The differences of neighbours along a chain, which span the vectors that sum to zero. */
static fg_sparse differences(void) {
  fg_sparse basis;
  assert_ok(fg_sparse_create(SIZE + 1, 0, 0, true, &basis, &test_context));
  for (fg_index j = 0; j < SIZE; j++)
    assert_ok(fg_sparse_append(&basis, 2, (fg_index[]){j, j + 1}, (double[]){sqrt(0.5), -sqrt(0.5)},
                               &test_context));
  return basis;
}

/* Their Gram matrix is half the second difference, whose eigenvectors are waves. */
static double eigenvalue(int waves) { return 1 - cos(waves * M_PI / (SIZE + 1)); }

static double longest_wave(int row) {
  return sqrt(2.0 / (SIZE + 1)) * cos(M_PI * (row + 0.5) / (SIZE + 1));
}

TEST(the_weakest_vector_of_a_chain_is_its_longest_wave) {
  fg_sparse basis = differences();
  fg_weakness weakness;
  double weakest[SIZE + 1];
  assert_ok(fg_find_weakness(&basis, &weakness, &test_context));
  assert_near(weakness.eigenvalue / eigenvalue(1), 1, 1e-2);
  fg_weakest_vector(&weakness, weakest);
  for (int row = 0; row <= SIZE; row++)
    assert_near(weakest[0] > 0 ? weakest[row] : -weakest[row], longest_wave(row), 1e-3);
  fg_weakness_free(&weakness);
  fg_sparse_free(&basis);
}

/* Without its middle link, the chain is two of half the length. */
TEST(the_longest_wave_replaces_a_link_near_the_middle) {
  fg_sparse basis = differences();
  fg_weakness weakness;
  double column[SIZE + 1] = {sqrt(0.5), -sqrt(0.5)};
  fg_index place;
  assert_ok(fg_find_weakness(&basis, &weakness, &test_context));
  assert_ok(fg_offer_column(&weakness, column, &place, &test_context));
  assert_int_equal(place, FG_NONE);
  for (int row = 0; row <= SIZE; row++) column[row] = longest_wave(row);
  assert_ok(fg_offer_column(&weakness, column, &place, &test_context));
  assert_in_range(place, 2 * SIZE / 5, 3 * SIZE / 5);
  fg_weakest_vector(&weakness, column);
  assert_near(weakness.eigenvalue / eigenvalue(2), 1, 0.1);
  fg_weakness_free(&weakness);
  fg_sparse_free(&basis);
}

TEST(one_column_is_its_own_weakest) {
  fg_sparse basis = differences();
  fg_weakness weakness;
  basis.columns = 1;
  assert_ok(fg_find_weakness(&basis, &weakness, &test_context));
  assert_near(weakness.eigenvalue, 1, 1e-12);
  fg_weakness_free(&weakness);
  fg_sparse_free(&basis);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(one_column_is_its_own_weakest),
      cmocka_unit_test(the_weakest_vector_of_a_chain_is_its_longest_wave),
      cmocka_unit_test(the_longest_wave_replaces_a_link_near_the_middle),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

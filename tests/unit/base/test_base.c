#include "support/testing.h"

TEST(a_pool_keeps_contents_as_arrays_grow_and_go) {
  fg_pool pool = {0}, other = {0};
  fg_index *first = fg_take_identity(&pool, 3), *middle = fg_take_filled(&pool, 2, 7),
           *grown = NULL;
  for (fg_index k = 0; k < 1000; k++) {
    if (!fg_reserve(&other, &grown, k + 1, sizeof *grown)) fail_now("no memory");
    grown[k] = k;
  }
  fg_pool_absorb(&pool, &other);
  fg_give_back(&pool, middle);
  assert_true(first[2] == 2 && grown[999] == 999 && !other.blocks);
  assert_null(fg_take(&pool, INT64_MAX, 8));
  assert_fails(fg_pool_check(&pool, &test_context), FG_NO_MEMORY, "memory");
  fg_pool_free(&pool);
}

TEST(values_are_ordered_with_ties_by_position) {
  enum { COUNT = 5000 };
  static double values[COUNT];
  static fg_index order[COUNT];
  uint64_t seed = 1;
  for (int k = 0; k < COUNT; k++)
    values[k] = (fg_random_below(&seed, 201) - 100) * (k % 2 ? -.1 : .1);
  const fg_index counts[] = {0, 1, 50, COUNT};
  for (size_t c = 0; c < FG_COUNT(counts); c++) {
    assert_ok(fg_order_by_value(values, counts[c], order, &test_context));
    for (int k = 1; k < counts[c]; k++) {
      const double step = values[order[k]] - values[order[k - 1]];
      assert_true(step > 0 || (step == 0 && order[k] > order[k - 1]));
    }
  }
}

TEST(choices_and_numbers_are_read_kindly) {
  int choice = -1;
  double value = 0;
  assert_ok(fg_choose(" TWO ", "one|two", "number", &choice, &test_context));
  assert_int_equal(choice, 1);
  assert_fails(fg_choose("tw", "one|two", "number", &choice, &test_context), FG_BAD_OPTION,
               "one|two");
  assert_ok(fg_parse_number(fg_span_of(" -2.5e3 "), "E", &value, &test_context));
  assert_near(value, -2500, 0);
  assert_fails(fg_parse_number(fg_span_of("2,5"), "E", &value, &test_context), FG_BAD_OPTION,
               "decimal point");
  assert_fails(fg_parse_number(fg_span_of("nan"), "E", &value, &test_context), FG_BAD_OPTION,
               "not a number");
}

TEST(options_may_be_older_or_newer_than_the_library) {
  struct {
    size_t size;
    int first, second;
  } old = {sizeof old, 1, 2};
  struct {
    size_t size;
    int first, second, third, fourth;
  } new = {.fourth = 9};
  fg_mesh *mesh = finished(open_grid(FG_LINE, 1, 0, 0));
  fg_result *result = NULL;
  assert_ok(fg_method_begin(mesh, &old, &new, sizeof new, &result, &test_context));
  assert_true(new.second == 2 && new.fourth == 0);
  new.size = sizeof new;
  assert_ok(fg_method_begin(mesh, &new, &old, sizeof old, &result, &test_context));
  new.third = 3;
  assert_fails(fg_method_begin(mesh, &new, &old, sizeof old, &result, &test_context), FG_BAD_OPTION,
               "newer");
  fg_mesh_destroy(mesh);
}

/* M = [1 0 2; 0 3 0], given with one entry in two halves. M M' = [5 0; 0 9]. */
TEST(sparse_products) {
  fg_sparse matrix = {0}, transpose = {0}, product = {0};
  assert_ok(fg_sparse_from_entries(2, 3, 4, (fg_index[]){0, 1, 0, 0}, (fg_index[]){2, 1, 0, 2},
                                   (double[]){0.5, 3, 1, 1.5}, &matrix, &test_context));
  assert_ok(fg_sparse_transpose(&matrix, &transpose, &test_context));
  assert_ok(fg_sparse_multiply(&matrix, &transpose, &product, &test_context));
  assert_true(fg_sparse_is_valid(&matrix) && fg_sparse_count(&product) == 2);
  double y[2] = {0, 0};
  fg_sparse_apply(&product, 2, (double[]){1, 10}, y);
  assert_true(y[0] == 10 && y[1] == 180);
  fg_sparse_free(&matrix);
  fg_sparse_free(&transpose);
  fg_sparse_free(&product);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_pool_keeps_contents_as_arrays_grow_and_go),
      cmocka_unit_test(values_are_ordered_with_ties_by_position),
      cmocka_unit_test(choices_and_numbers_are_read_kindly),
      cmocka_unit_test(options_may_be_older_or_newer_than_the_library),
      cmocka_unit_test(sparse_products),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "sparse/lu.h"
#include "support/testing.h"

static fg_sparse from_rows(fg_index rows, fg_index columns, const double *values) {
  fg_sparse matrix;
  assert_ok(fg_sparse_create(rows, 0, 0, true, &matrix, &test_context));
  for (fg_index j = 0; j < columns; j++) {
    fg_index index[128], count = 0;
    double value[128];
    for (fg_index i = 0; i < rows; i++)
      if (values[i * columns + j] != 0) index[count] = i, value[count++] = values[i * columns + j];
    assert_ok(fg_sparse_append(&matrix, count, index, value, &test_context));
  }
  return matrix;
}

static void assert_null_basis(const fg_sparse *matrix, fg_echelon *echelon, fg_index rank) {
  fg_sparse basis, product;
  assert_int_equal(echelon->rank, rank);
  assert_ok(fg_echelon_null_basis(echelon, &basis, &test_context));
  assert_true(fg_sparse_is_valid(&basis));
  assert_int_equal(basis.columns, matrix->columns - rank);
  assert_ok(fg_sparse_multiply(matrix, &basis, &product, &test_context));
  for (fg_offset k = 0; k < fg_sparse_count(&product); k++) assert_near(product.value[k], 0, 1e-10);
  fg_sparse_free(&basis);
  fg_sparse_free(&product);
}

static void assert_rank(fg_index rows, fg_index columns, const double *values, fg_index rank) {
  fg_sparse matrix = from_rows(rows, columns, values);
  for (int in_order = 0; in_order < 2; in_order++) {
    fg_echelon echelon;
    assert_ok(fg_qr_echelon(&matrix, FG_RANK_TOLERANCE, in_order, &echelon, &test_context));
    assert_null_basis(&matrix, &echelon, rank);
    fg_echelon_free(&echelon);
  }
  fg_sparse_free(&matrix);
}

static const double wide[] = {1, 2, 0, 0, 3, /**/ 0, 0, 0, 4, 1, /**/ 2, 4, 0, 1, 0};

TEST(empty_and_zero_matrices_have_rank_zero) {
  assert_rank(0, 0, NULL, 0);
  assert_rank(0, 3, NULL, 0);
  assert_rank(3, 0, NULL, 0);
  assert_rank(2, 2, (double[]){0, 0, 0, 0}, 0);
}

TEST(ranks_of_wide_and_tall_matrices) {
  assert_rank(3, 5, wide, 3);
  assert_rank(4, 3, (double[]){1, 1, 2, /**/ 0, 0, 0, /**/ 1, 2, 3, /**/ 2, 1, 3}, 2);
  assert_rank(2, 2, (double[]){1e-20, 2e-20, 3e-20, 4e-20}, 2);
}

TEST(columns_in_order_depend_on_earlier_ones) {
  fg_sparse matrix = from_rows(3, 5, wide);
  fg_echelon echelon;
  assert_ok(fg_qr_echelon(&matrix, FG_RANK_TOLERANCE, true, &echelon, &test_context));
  assert_memory_equal(echelon.order, ((fg_index[]){0, 3, 4, 1, 2}), 5 * sizeof(fg_index));
  fg_echelon_free(&echelon);
  fg_sparse_free(&matrix);
}

/* Each block has ones on its diagonal and -2 above it: no small pivot, but a singular value of
 * about 2^-size. */
TEST(a_dependence_that_no_pivot_shows_is_found) {
  enum { BLOCK = 60, SIZE = 2 * BLOCK };
  static double values[SIZE * SIZE];
  for (int k = 0; k < SIZE; k++) {
    values[k * SIZE + k] = 1;
    if ((k + 1) % BLOCK) values[k * SIZE + k + 1] = -2;
  }
  assert_rank(SIZE, SIZE, values, SIZE - 2);
}

TEST(lu_gives_a_null_basis_and_a_right_inverse) {
  fg_sparse matrix = from_rows(3, 5, wide);
  fg_lu lu;
  assert_ok(fg_lu_create(&matrix, &lu, &test_context));
  assert_null_basis(&matrix, &lu.echelon, 3);
  const double b[] = {1, -2, 5}, c[] = {3, 1, 4, 1, 5};
  double x[5], y[3], product[3] = {0}, work = 0;
  fg_lu_solve(&lu, b, x);
  fg_lu_solve_transpose(&lu, c, y);
  fg_sparse_apply(&matrix, 1, x, product);
  for (int k = 0; k < 3; k++) assert_near(product[k], b[k], 1e-13);
  for (int k = 0; k < 5; k++) work += c[k] * x[k] - (k < 3 ? y[k] * b[k] : 0);
  assert_near(work, 0, 1e-13);
  fg_lu_free(&lu);
  fg_sparse_free(&matrix);
}

TEST(lu_refuses_dependent_rows) {
  fg_sparse matrix = from_rows(2, 3, (double[]){1, 2, 4, 1, 2, 4});
  fg_lu lu;
  assert_fails(fg_lu_create(&matrix, &lu, &test_context), FG_FAILED, "dependent");
  fg_lu_free(&lu);
  fg_sparse_free(&matrix);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(empty_and_zero_matrices_have_rank_zero),
      cmocka_unit_test(ranks_of_wide_and_tall_matrices),
      cmocka_unit_test(columns_in_order_depend_on_earlier_ones),
      cmocka_unit_test(a_dependence_that_no_pivot_shows_is_found),
      cmocka_unit_test(lu_gives_a_null_basis_and_a_right_inverse),
      cmocka_unit_test(lu_refuses_dependent_rows),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

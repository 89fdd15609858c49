/* Cholesky factors and eigenpairs, on chains of unit springs that are held at both ends. */
#include "sparse/cholesky.h"
#include "sparse/eigen.h"
#include "support/testing.h"

enum { MOST_SIZE = 600, MOST_PAIRS = 7 };

/* Several equal chains, so that every eigenvalue is repeated. */
static fg_sparse chains(fg_index copies, fg_index length) {
  fg_sparse matrix;
  assert_ok(fg_sparse_create(copies * length, 0, 0, true, &matrix, &test_context));
  for (fg_index j = 0; j < copies * length; j++) {
    const int first = j % length == 0, last = j % length == length - 1;
    const fg_index rows[] = {j - 1, j, j + 1};
    const double values[] = {-1, 2, -1};
    assert_ok(
        fg_sparse_append(&matrix, 3 - first - last, rows + first, values + first, &test_context));
  }
  return matrix;
}

static double chain_eigenvalue(fg_index length, int k) {
  return 2 - 2 * cos(M_PI * (k + 1) / (length + 1));
}

static fg_status solve_chain(void *data) {
  const fg_sparse *matrix = data;
  double x[MOST_SIZE];
  for (fg_index i = 0; i < matrix->rows; i++) x[i] = 2;
  fg_cholesky cholesky;
  fg_status status = fg_cholesky_create(matrix, NULL, &cholesky, &test_context);
  if (status == FG_OK) status = fg_cholesky_solve(&cholesky, 1, x, &test_context);
  for (fg_index i = 0; status == FG_OK && i < matrix->rows; i++)
    assert_near(x[i], (i + 1) * (matrix->rows - i), 1e-9);
  fg_cholesky_free(&cholesky);
  return status;
}

TEST(a_uniform_load_gives_a_parabola) {
  for (fg_index length = 0; length < 30; length = 3 * length + 1) {
    fg_sparse matrix = chains(1, length);
    if (length == 0) assert_ok(solve_chain(&matrix));
    if (length > 0) fail_each_allocation(solve_chain, &matrix);
    fg_sparse_free(&matrix);
  }
}

TEST(the_failing_pivot_is_named) {
  fg_sparse matrix = chains(1, 9);
  matrix.value[matrix.start[4] + 1] = -2;
  fg_cholesky cholesky;
  assert_fails(fg_cholesky_create(&matrix, NULL, &cholesky, &test_context), FG_FAILED, "column 5");
  assert_int_equal(cholesky.weakest, 4);
  fg_cholesky_free(&cholesky);
  fg_sparse_free(&matrix);
}

static fg_status multiply(void *data, const double *x, double *y, fg_context *context) {
  (void)context;
  const fg_sparse *matrix = data;
  memset(y, 0, (size_t)matrix->rows * sizeof *y);
  fg_sparse_apply(matrix, 1, x, y);
  return FG_OK;
}

static fg_status divide(void *data, const double *x, double *y, fg_context *context) {
  memcpy(y, x, (size_t)((fg_cholesky *)data)->size * sizeof *y);
  return fg_cholesky_solve(data, 1, y, context);
}

static fg_status quadruple(void *data, const double *x, double *y, fg_context *context) {
  (void)context;
  for (fg_index i = 0; i < ((fg_cholesky *)data)->size; i++) y[i] = 4 * x[i];
  return FG_OK;
}

TEST(repeated_eigenvalues_are_all_found) {
  static double values[MOST_PAIRS], vectors[MOST_PAIRS * MOST_SIZE];
  for (fg_index length = 4; length <= 100; length *= 5) {
    fg_sparse matrix = chains(5, length);
    fg_cholesky cholesky;
    assert_ok(fg_cholesky_create(&matrix, NULL, &cholesky, &test_context));
    fg_eigenproblem problem = {matrix.rows, multiply, .data = &matrix};
    assert_ok(fg_eigenpairs(&problem, MOST_PAIRS, values, vectors, &test_context));
    for (int k = 0; k < MOST_PAIRS; k++)
      assert_near(values[k], chain_eigenvalue(length, length - 1 - k / 5), 1e-11);

    problem = (fg_eigenproblem){matrix.rows, divide, quadruple, .data = &cholesky};
    assert_ok(fg_eigenpairs(&problem, MOST_PAIRS, values, vectors, &test_context));
    for (int k = 0; k < MOST_PAIRS; k++) {
      assert_near(4 / values[k], chain_eigenvalue(length, k / 5), 1e-11);
      double product = 0;
      for (fg_index i = 0; i < matrix.rows; i++)
        product += 4 * vectors[i] * vectors[k * matrix.rows + i];
      assert_near(product, k == 0, 1e-9);
    }
    fg_cholesky_free(&cholesky);
    fg_sparse_free(&matrix);
  }
}

TEST(bad_eigenproblems_are_refused) {
  fg_sparse matrix = chains(1, 100);
  double value = 0, vector[100];
  const fg_eigenproblem problem = {matrix.rows, multiply, .data = &matrix};
  assert_fails(fg_eigenpairs(&problem, 101, &value, vector, &test_context), FG_FAILED, "no 101");
  matrix.value[0] = NAN;
  assert_fails(fg_eigenpairs(&problem, 1, &value, vector, &test_context), FG_FAILED, "not finite");
  fg_sparse_free(&matrix);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(a_uniform_load_gives_a_parabola),
                                     cmocka_unit_test(the_failing_pivot_is_named),
                                     cmocka_unit_test(repeated_eigenvalues_are_all_found),
                                     cmocka_unit_test(bad_eigenproblems_are_refused)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

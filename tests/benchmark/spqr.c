/* bench_spqr A.mtx [transpose]: prints the rank and the seconds of SPQR's factorisation, with its
 * default ordering and without keeping Q. */
#include <SuiteSparseQR_C.h>
#include <omp.h>
#include <stdint.h>
#include <stdio.h>

int main(int count, char **arguments) {
  FILE *file = count > 1 ? fopen(arguments[1], "r") : NULL;
  if (!file) return 2;
  cholmod_common common;
  cholmod_l_start(&common);
  cholmod_sparse *matrix = cholmod_l_read_sparse(file, &common), *factor = NULL;
  (void)fclose(file);
  if (matrix && count > 2) matrix = cholmod_l_transpose(matrix, 1, &common);
  if (!matrix) return 1;
  int64_t *order = NULL;
  const double began = omp_get_wtime();
  const int64_t rank =
      SuiteSparseQR_C(SPQR_ORDERING_DEFAULT, SPQR_DEFAULT_TOL, 0, 0, matrix, NULL, NULL, NULL, NULL,
                      &factor, &order, NULL, NULL, NULL, &common);
  printf("%lld %g\n", (long long)rank, omp_get_wtime() - began);
  return rank < 0;
}

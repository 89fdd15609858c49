#include "sparse/projector.h"

#include <math.h>
#include <string.h>

fg_status fg_projector_create(const fg_sparse *matrix, double tolerance, fg_projector *projector,
                              fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse transpose = {0};
  fg_echelon *echelon = &projector->echelon;
  *projector = (fg_projector){0};
  FG_TRY(fg_sparse_transpose(matrix, &transpose, context));
  FG_TRY(fg_qr_echelon(&transpose, tolerance, false, echelon, context));
  FG_TRY(fg_sparse_select(&transpose, matrix->columns, NULL, echelon->rank, echelon->order,
                          &projector->rows, context));
  projector->change = fg_take(&echelon->pool, matrix->columns, sizeof *projector->change);
  status = fg_pool_check(&echelon->pool, context);
done:
  fg_sparse_free(&transpose);
  return status;
}

void fg_projector_free(fg_projector *projector) {
  fg_echelon_free(&projector->echelon);
  fg_sparse_free(&projector->rows);
}

double fg_project_to_null(fg_projector *projector, double *x) {
  const fg_sparse *rows = &projector->rows;
  double *multiples = projector->echelon.work, *change = projector->change, largest = 0;
  memset(multiples, 0, (size_t)rows->columns * sizeof *multiples);
  memset(change, 0, (size_t)rows->rows * sizeof *change);
  fg_sparse_apply_transpose(rows, 1, x, multiples);
  fg_upper_solve_transpose(&projector->echelon.upper, multiples);
  fg_upper_solve(&projector->echelon.upper, multiples);
  fg_sparse_apply(rows, 1, multiples, change);
  for (fg_index k = 0; k < rows->rows; k++) {
    x[k] -= change[k];
    largest = fmax(largest, fabs(change[k]));
  }
  return largest;
}

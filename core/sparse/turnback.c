/* The turn-back method (Topçu, 1979; Kaneko, Lawo and Thierauf, 1982). QR finds the start columns,
 * which depend on earlier ones. From each, earlier columns are taken, the latest first, and
 * eliminated, until they span it. As in Gilbert and Heath (1987), a column is taken only if it
 * meets a row that is already active. Each vector is the last to hold its start column, so all are
 * independent. The cost of a vector grows as the cube of the bandwidth.
 *
 * The book forbids the leftmost column of each vector to all later ones. Taking the latest first
 * passes over the same columns, since each depends on later ones. */
#include "sparse/null_basis.h"

#include "base/arrays.h"
#include "base/heap.h"
#include "sparse/qr.h"

#include <math.h>

typedef struct turnback {
  const fg_sparse *matrix;
  fg_sparse by_rows;
  fg_index *position; /* of each column in QR's order: independent ones, then start columns */
  fg_index start;
  fg_heap waiting;
  fg_index *offered_for, *active_for; /* the latest start for each column, and each row */
  fg_index *active, active_count, *pivot;
  double *column, *rest; /* by row: the column in hand, and what is left of the start column */
  double *multiple, *start_multiple, *values;
  fg_sparse lower;
  fg_echelon taken; /* U, for the columns taken and then the start column */
  fg_index *steps;  /* 0, 1, 2, ... */
} turnback;

/* Scatters a column, and offers every column that meets one of its rows. */
static void activate(turnback *work, fg_index j, double *dense) {
  const fg_sparse *matrix = work->matrix, *by_rows = &work->by_rows;
  for (fg_offset k = matrix->start[j]; k < matrix->start[j + 1]; k++) {
    const fg_index row = matrix->index[k];
    if (work->active_for[row] != work->start) {
      work->active_for[row] = work->start;
      work->active[work->active_count++] = row;
      work->column[row] = work->rest[row] = 0;
      for (fg_offset r = by_rows->start[row]; r < by_rows->start[row + 1]; r++) {
        const fg_index other = by_rows->index[r];
        if (work->offered_for[other] == work->start ||
            work->position[other] >= work->position[work->start])
          continue;
        work->offered_for[other] = work->start;
        fg_heap_put(&work->waiting, other, other < work->start ? work->start - other : other);
      }
    }
    dense[row] = matrix->value[k];
  }
}

static fg_index largest_row(const turnback *work, const double *dense) {
  fg_index best = work->active[0];
  for (fg_index k = 1; k < work->active_count; k++)
    if (fabs(dense[work->active[k]]) > fabs(dense[best])) best = work->active[k];
  return best;
}

/* Takes from `dense` the multiple of a column of L that clears its pivot, and returns it. */
static double eliminate(const turnback *work, fg_index step, double *dense) {
  const fg_sparse *lower = &work->lower;
  const double multiple = dense[work->pivot[step]];
  for (fg_offset k = lower->start[step]; multiple != 0 && k < lower->start[step + 1]; k++)
    dense[lower->index[k]] -= multiple * lower->value[k];
  return multiple;
}

/* Adds a column to the factors, unless its pivot would be below `weakest`. */
static fg_status take_column(turnback *work, fg_index j, double weakest, fg_context *context) {
  fg_status status = FG_OK;
  const fg_index step = work->lower.columns;
  activate(work, j, work->column);
  for (fg_index k = 0; k < step; k++) work->multiple[k] = eliminate(work, k, work->column);
  const fg_index pivot = largest_row(work, work->column);
  const double size = work->column[pivot];
  const bool strong = fabs(size) > weakest;
  fg_index count = 0;
  for (fg_index k = 0; k < work->active_count; k++) {
    double *value = &work->column[work->active[k]];
    if (strong && *value != 0)
      work->taken.rows[count] = work->active[k], work->values[count++] = *value / size;
    *value = 0;
  }
  if (!strong) return FG_OK;
  FG_TRY(fg_sparse_append(&work->lower, count, work->taken.rows, work->values, context));
  work->pivot[step] = pivot;
  work->multiple[step] = size;
  work->taken.order[step] = j;
  FG_TRY(fg_sparse_append(&work->taken.upper, step + 1, work->steps, work->multiple, context));
  work->start_multiple[step] = eliminate(work, step, work->rest);
done:
  return status;
}

static double remainder_size(const turnback *work) {
  return work->active_count > 0 ? fabs(work->rest[largest_row(work, work->rest)]) : 0;
}

/* Where only pivots that are too weak would span the start column, QR's own vector is taken. */
static fg_status turn_back(turnback *work, fg_echelon *starts, fg_index which, fg_sparse *basis,
                           fg_context *context) {
  fg_status status = FG_OK;
  const fg_index start = starts->order[starts->rank + which];
  fg_echelon *taken = &work->taken;
  work->start = start;
  work->active_count = work->lower.columns = taken->upper.columns = 0;
  fg_heap_clear(&work->waiting);
  activate(work, start, work->rest);
  const double size = remainder_size(work);
  while (work->waiting.count > 0 && remainder_size(work) > 1e-12 * size)
    FG_TRY(take_column(work, fg_heap_pop(&work->waiting), 1e-8 * size, context));
  if (remainder_size(work) > 1e-10 * size)
    return fg_echelon_null_vector(starts, which, basis, context);
  taken->rank = taken->upper.rows = work->lower.columns;
  taken->order[taken->rank] = start;
  FG_TRY(fg_sparse_append(&taken->upper, taken->rank, work->steps, work->start_multiple, context));
  status = fg_echelon_null_vector(taken, 0, basis, context);
done:
  return status;
}

/* The multiple of column `other` that cancels most entries of the `dense` column, if that is more
 * than it adds; else 0. */
static double best_multiple(const fg_sparse *basis, fg_index other, const double *dense) {
  const fg_offset first = basis->start[other], end = basis->start[other + 1];
  double best = 0;
  int most = 0;
  for (fg_offset k = first; k < end; k++) most += dense[basis->index[k]] == 0;
  for (fg_offset k = first; k < end && most < end - first; k++) {
    const double multiple = dense[basis->index[k]] / basis->value[k];
    int cancelled = 0;
    for (fg_offset j = first; j < end && multiple != 0 && fabs(multiple) < 10; j++)
      cancelled += fabs(dense[basis->index[j]] / (multiple * basis->value[j]) - 1) < 1e-13;
    if (cancelled > most) most = cancelled, best = multiple;
  }
  return best;
}

/* The vectors of one cycle of a frame come one after another, and which sums of them have fewest
 * entries depends on how a member's forces are defined. So each vector is thinned by a shorter
 * neighbour, which keeps them independent. `dense` is zero before and after. */
static fg_status thin(const fg_sparse *basis, double *dense, fg_sparse *thinned, turnback *work,
                      fg_context *context) {
  enum { NEIGHBOURS = 5, LONGEST = 40 };
  fg_status status = FG_OK;
  for (fg_index j = 0; j < basis->columns && status == FG_OK; j++) {
    const fg_index length = fg_sparse_length(basis, j),
                   end = FG_MIN(j + NEIGHBOURS + 1, basis->columns);
    fg_index used[2] = {j, j}, count = 0;
    double multiple = 0;
    for (fg_offset k = basis->start[j]; k < basis->start[j + 1]; k++)
      dense[basis->index[k]] = basis->value[k];
    for (fg_index other = FG_MAX(j - NEIGHBOURS, 0); other < end && multiple == 0; other++)
      if (fg_sparse_length(basis, used[1] = other) < FG_MIN(length, LONGEST))
        multiple = best_multiple(basis, other, dense);
    for (fg_offset k = basis->start[used[1]]; multiple != 0 && k < basis->start[used[1] + 1]; k++) {
      double *value = &dense[basis->index[k]];
      const double change = multiple * basis->value[k];
      *value = fabs(*value - change) < 1e-13 * fabs(change) ? 0 : *value - change;
    }
    for (int k = 0; k < 2; k++) FG_EACH_ROW(row, basis, used[k]) {
        if (dense[*row] == 0) continue;
        work->taken.rows[count] = *row;
        work->taken.work[count++] = dense[*row];
        dense[*row] = 0;
      }
    status = fg_sparse_append(thinned, count, work->taken.rows, work->taken.work, context);
  }
  return status;
}

fg_status fg_turnback_null_basis(const fg_sparse *matrix, fg_sparse *basis, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_echelon starts = {0};
  fg_sparse found = {0};
  const fg_index rows = matrix->rows, columns = matrix->columns;
  turnback work = {.matrix = matrix,
                   .position = fg_take_identity(&pool, columns),
                   .waiting = fg_heap_take(&pool, columns),
                   .offered_for = fg_take_filled(&pool, columns, FG_NONE),
                   .active_for = fg_take_filled(&pool, rows, FG_NONE),
                   .active = fg_take(&pool, rows, sizeof(fg_index)),
                   .pivot = fg_take(&pool, rows, sizeof(fg_index)),
                   .column = fg_take(&pool, rows, sizeof(double)),
                   .rest = fg_take(&pool, rows, sizeof(double)),
                   .multiple = fg_take(&pool, rows, sizeof(double)),
                   .start_multiple = fg_take(&pool, rows, sizeof(double)),
                   .values = fg_take(&pool, rows, sizeof(double)),
                   .steps = fg_take_identity(&pool, rows)};
  FG_TRY(fg_sparse_create(columns, 0, 0, true, basis, context));
  FG_TRY(fg_sparse_create(columns, 0, 0, true, &found, context));
  double *dense = fg_take_zeroed(&pool, columns, sizeof *dense);
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(fg_echelon_start(FG_MAX(rows, columns), &work.taken, context));
  FG_TRY(fg_sparse_create(0, 0, 0, true, &work.taken.upper, context));
  FG_TRY(fg_sparse_create(rows, 0, 0, true, &work.lower, context));
  FG_TRY(fg_sparse_transpose(matrix, &work.by_rows, context));
  FG_TRY(fg_wide_echelon(matrix, work.position, &starts, context));
  fg_invert(starts.order, columns, work.position);
  for (fg_index k = starts.rank; k < columns; k++) {
    if (k % 64 == 63) FG_TRY(fg_progress(context, "turning back", (double)k / columns));
    FG_TRY(turn_back(&work, &starts, k - starts.rank, &found, context));
  }
  status = thin(&found, dense, basis, &work, context);
done:
  fg_sparse_free(&found);
  fg_echelon_free(&starts);
  fg_echelon_free(&work.taken);
  fg_sparse_free(&work.lower);
  fg_sparse_free(&work.by_rows);
  fg_pool_free(&pool);
  return status;
}

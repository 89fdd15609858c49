#include "analysis/system.h"

#include "base/arrays.h"
#include "base/blas.h"
#include "base/candidates.h"
#include "base/memory.h"

#include <omp.h>
#include <string.h>

enum { BATCH = 64 }; /* right-hand sides solved at once */

static bool make_room(fg_entries *entries, fg_offset more) {
  const fg_offset count = entries->count + more;
  return fg_reserve(&entries->pool, &entries->row, count, sizeof *entries->row) &&
         fg_reserve(&entries->pool, &entries->column, count, sizeof *entries->column) &&
         fg_reserve(&entries->pool, &entries->value, count, sizeof *entries->value);
}

static void put(fg_entries *entries, fg_index row, fg_index column, double value) {
  entries->row[entries->count] = row;
  entries->column[entries->count] = column;
  entries->value[entries->count++] = value;
}

void fg_entries_add(fg_entries *entries, const fg_sparse *matrix, bool transposed, double factor,
                    fg_index row, fg_index column) {
  if (!make_room(entries, fg_sparse_count(matrix) + 1)) return;
  for (fg_index j = 0; j < matrix->columns; j++)
    for (fg_offset k = matrix->start[j]; k < matrix->start[j + 1]; k++)
      put(entries, row + (transposed ? j : matrix->index[k]),
          column + (transposed ? matrix->index[k] : j), factor * matrix->value[k]);
}

fg_status fg_entries_finish(fg_entries *entries, fg_index rows, fg_index columns, fg_sparse *matrix,
                            fg_context *context) {
  fg_status status = fg_pool_check(&entries->pool, context);
  if (status == FG_OK)
    status = fg_sparse_from_entries(rows, columns, entries->count, entries->row, entries->column,
                                    entries->value, matrix, context);
  fg_pool_free(&entries->pool);
  return status;
}

/* Orders the unknowns, and gives each its rank among the kept ones or within its piece. */
static fg_status find_pieces(const fg_sparse *matrix, const bool *is_kept, fg_system *system,
                             fg_index *kept_rank, fg_index *inner_rank, fg_context *context) {
  fg_index *order = system->order, count = 0;
  for (fg_index j = 0; j < matrix->columns; j++)
    if (is_kept[j]) order[kept_rank[j] = count++] = j;
  system->inner = matrix->columns - count;
  for (fg_index root = 0; root < matrix->columns; root++) {
    if (is_kept[root] || inner_rank[root] != FG_NONE) continue;
    const fg_index first = count;
    order[count++] = root;
    inner_rank[root] = 0;
    for (fg_index next = first; next < count; next++)
      for (fg_offset k = matrix->start[order[next]]; k < matrix->start[order[next] + 1]; k++) {
        const fg_index i = matrix->index[k];
        if (is_kept[i] || inner_rank[i] != FG_NONE) continue;
        inner_rank[i] = count - first;
        order[count++] = i;
      }
    if (!fg_reserve(&system->pool, &system->pieces, system->piece_count + 1, sizeof(fg_piece)))
      return fg_no_memory(context);
    system->pieces[system->piece_count++] = (fg_piece){.first = first, .size = count - first};
  }
  return FG_OK;
}

/* Adds the upper triangle of what eliminating the piece leaves on the kept unknowns, for which
 * `schur` has room. */
static fg_status condense_piece(const fg_system *system, fg_piece *p, fg_entries *schur,
                                fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_sparse across = {0};
  fg_index *border = fg_take(&pool, p->coupling.rows, sizeof *border), count = 0;
  double *sides = fg_take(&pool, p->size, BATCH * sizeof *sides);
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(fg_sparse_transpose(&p->coupling, &across, context));
  for (fg_index j = 0; j < across.columns; j++)
    if (fg_sparse_length(&across, j) > 0) border[count++] = j;
  for (fg_index first = 0; first < count; first += BATCH) {
    const fg_index width = FG_MIN(BATCH, count - first);
    FG_TRY(fg_progress(context, "condensing", (double)(p->first - across.columns) / system->inner));
    memset(sides, 0, (size_t)p->size * width * sizeof *sides);
    for (fg_offset b = 0; b < width; b++)
      for (fg_offset k = across.start[border[first + b]]; k < across.start[border[first + b] + 1];
           k++)
        sides[b * p->size + across.index[k]] = across.value[k];
    FG_TRY(fg_cholesky_solve(&p->factor, width, sides, context));
    for (fg_offset b = 0; b < width; b++)
      for (fg_index a = 0; a <= first + b; a++) {
        double sum = 0;
        for (fg_offset k = across.start[border[a]]; k < across.start[border[a] + 1]; k++)
          sum += across.value[k] * sides[b * p->size + across.index[k]];
        put(schur, border[a], border[first + b], -system->inner_sign * system->kept_sign * sum);
      }
  }
done:
  fg_sparse_free(&across);
  fg_pool_free(&pool);
  return status;
}

static fg_status factorise_piece(const fg_system *system, const fg_sparse *matrix,
                                 const fg_index *inner_rank, fg_piece *p, fg_context *context) {
  fg_sparse block;
  fg_status status = fg_sparse_select(matrix, p->size, inner_rank, p->size,
                                      system->order + p->first, &block, context);
  for (fg_offset k = 0; status == FG_OK && k < fg_sparse_count(&block); k++)
    block.value[k] *= system->inner_sign;
  if (status == FG_OK) status = fg_cholesky_create(&block, NULL, &p->factor, context);
  fg_sparse_free(&block);
  return status;
}

/* Each piece has its own range of the entries, so their sum is the same on any number of threads.
 */
static fg_status condense_pieces(fg_system *system, const fg_sparse *matrix,
                                 const fg_index *kept_rank, const fg_index *inner_rank,
                                 fg_entries *schur, fg_context *context) {
  const double for_an_entry =
      48; /* bytes in the list, and in the matrices that it is sorted into */
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_index kept = matrix->columns - system->inner, count = system->piece_count;
  fg_offset *first = fg_take(&pool, count, sizeof *first), end = schur->count;
  fg_index *seen_by = fg_take_filled(&pool, kept, FG_NONE);
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index n = 0; n < count; n++) {
    fg_piece *p = &system->pieces[n];
    FG_TRY(fg_sparse_select(matrix, kept, kept_rank, p->size, system->order + p->first,
                            &p->coupling, context));
    first[n] = end;
    for (fg_offset k = 0, border = 0; k < fg_sparse_count(&p->coupling); k++)
      if (seen_by[p->coupling.index[k]] != n) seen_by[p->coupling.index[k]] = n, end += ++border;
  }
  FG_TRY(
      fg_require_memory(for_an_entry * (double)end, "the interface", "use fewer parts", context));
  if (!make_room(schur, end - schur->count)) FG_TRY(fg_no_memory(context));
  const int threads = fg_threads_for(system->inner, count, context);
  const int blas_threads = fg_set_blas_threads(threads > 1); /* or they would fight with ours */
#pragma omp parallel for schedule(dynamic) num_threads(threads)
  for (fg_index n = 0; n < count; n++) {
    fg_context own = {.threads = 1};
    fg_entries range = {first[n], schur->row, schur->column, schur->value, {0}};
    if (omp_get_thread_num() == 0)
      own.progress = context->progress, own.progress_data = context->progress_data;
    fg_status outcome;
#pragma omp critical(fg_pieces)
    outcome = status;
    if (outcome != FG_OK) continue;
    outcome = factorise_piece(system, matrix, inner_rank, &system->pieces[n], &own);
    if (outcome == FG_OK) outcome = condense_piece(system, &system->pieces[n], &range, &own);
#pragma omp critical(fg_pieces)
    if (status == FG_OK) status = fg_context_adopt(context, &own, outcome);
  }
  fg_set_blas_threads(blas_threads);
  schur->count = end;
  for (fg_index n = 0; n < count; n++) system->inner_nonzeros += system->pieces[n].factor.nonzeros;
done:
  fg_pool_free(&pool);
  return status;
}

fg_status fg_system_condense(const fg_sparse *matrix, const bool *is_kept, double inner_sign,
                             double kept_sign, fg_system *system, fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse block = {0};
  fg_entries schur = {0};
  fg_pool pool = {0};
  const fg_index size = matrix->columns;
  *system = (fg_system){.inner_sign = inner_sign, .kept_sign = kept_sign};
  system->order = fg_take(&system->pool, size, sizeof *system->order);
  system->work = fg_take(&system->pool, size, sizeof *system->work);
  fg_index *kept_rank = fg_take_filled(&pool, size, FG_NONE);
  fg_index *inner_rank = fg_take_filled(&pool, size, FG_NONE);
  FG_TRY(fg_pool_check(&system->pool, context));
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(find_pieces(matrix, is_kept, system, kept_rank, inner_rank, context));
  const fg_index kept = size - system->inner;
  FG_TRY(fg_sparse_select(matrix, kept, kept_rank, kept, system->order, &block, context));
  fg_entries_add(&schur, &block, false, kept_sign, 0, 0);
  FG_TRY(condense_pieces(system, matrix, kept_rank, inner_rank, &schur, context));
  fg_sparse_free(&block);
  FG_TRY(fg_entries_finish(&schur, kept, kept, &block, context));
  FG_TRY(fg_cholesky_create(&block, NULL, &system->interface, context));
done:
  fg_sparse_free(&block);
  fg_pool_free(&schur.pool);
  fg_pool_free(&pool);
  return status;
}

/* Solves for the piece's unknowns in `work`, with the kept ones as they are there, or as zero. */
static fg_status solve_piece(fg_system *system, fg_piece *p, const double *vector, bool coupled,
                             fg_context *context) {
  double *own = system->work + p->first;
  for (fg_index k = 0; k < p->size; k++)
    own[k] = system->inner_sign * vector[system->order[p->first + k]];
  if (coupled) fg_sparse_apply_transpose(&p->coupling, -system->inner_sign, system->work, own);
  return fg_cholesky_solve(&p->factor, 1, own, context);
}

fg_status fg_system_solve(fg_system *system, double *vector, fg_context *context) {
  if (!system->order) return fg_cholesky_solve(&system->interface, 1, vector, context);
  fg_status status = FG_OK;
  double *work = system->work;
  for (fg_index k = 0; k < system->interface.size; k++)
    work[k] = system->kept_sign * vector[system->order[k]];
  for (fg_index k = 0; k < system->piece_count; k++) {
    fg_piece *p = &system->pieces[k];
    FG_TRY(solve_piece(system, p, vector, false, context));
    fg_sparse_apply(&p->coupling, -system->kept_sign, work + p->first, work);
  }
  FG_TRY(fg_cholesky_solve(&system->interface, 1, work, context));
  for (fg_index k = 0; k < system->piece_count; k++)
    FG_TRY(solve_piece(system, &system->pieces[k], vector, true, context));
  for (fg_index k = 0; k < fg_system_size(system); k++) vector[system->order[k]] = work[k];
done:
  return status;
}

void fg_system_free(fg_system *system) {
  for (fg_index k = 0; k < system->piece_count; k++) {
    fg_cholesky_free(&system->pieces[k].factor);
    fg_sparse_free(&system->pieces[k].coupling);
  }
  fg_cholesky_free(&system->interface);
  fg_pool_free(&system->pool);
  *system = (fg_system){0};
}

#include "sparse/cholesky.h"

#include "base/memory.h"

#include <omp.h>
#include <string.h>

void fg_cholmod_start(cholmod_common *common) {
  cholmod_l_start(common);
  common->print = 0;
}

fg_status fg_cholmod_status(const cholmod_common *common, fg_context *context) {
  if (common->status >= CHOLMOD_OK) return FG_OK;
  if (common->status == CHOLMOD_OUT_OF_MEMORY || common->status == CHOLMOD_TOO_LARGE)
    return fg_no_memory(context);
  return fg_fail(context, FG_FAILED, "SuiteSparse failed with status %d", common->status);
}

static int64_t *widen(const fg_index *indices, fg_offset count, fg_pool *pool) {
  int64_t *wide = fg_take(pool, count, sizeof *wide);
  for (fg_offset k = 0; wide && k < count; k++) wide[k] = indices[k];
  return wide;
}

fg_status fg_cholmod_view(const fg_sparse *matrix, fg_pool *pool, cholmod_sparse *view,
                          fg_context *context) {
  *view = (cholmod_sparse){.nrow = (size_t)matrix->rows,
                           .ncol = (size_t)matrix->columns,
                           .nzmax = (size_t)fg_sparse_count(matrix),
                           .p = matrix->start,
                           .i = widen(matrix->index, fg_sparse_count(matrix), pool),
                           .x = matrix->value,
                           .itype = CHOLMOD_LONG,
                           .xtype = matrix->value ? CHOLMOD_REAL : CHOLMOD_PATTERN,
                           .dtype = CHOLMOD_DOUBLE,
                           .packed = true};
  return fg_pool_check(pool, context);
}

/* `stype` is CHOLMOD's: 1 for an upper triangle, and 0 for the matrix times its transpose. */
static fg_status analyse(const fg_sparse *matrix, int stype, const fg_index *order,
                         fg_cholesky *cholesky, fg_context *context) {
  *cholesky = (fg_cholesky){.size = matrix->rows, .weakest = FG_NONE};
  if (cholesky->size == 0) return FG_OK;
  cholmod_common *common = cholesky->common = fg_take(&cholesky->pool, 1, sizeof *common);
  if (!common) return fg_no_memory(context);
  fg_cholmod_start(common);
  common->final_ll = true; /* LDL' would accept negative pivots */
  common->quick_return_if_not_posdef = true;
  if (order) {
    common->nmethods = 1;
    common->method[0].ordering = CHOLMOD_GIVEN;
  }

  fg_status status = FG_OK;
  fg_pool pool = {0};
  cholmod_sparse view;
  int64_t *given = order ? widen(order, cholesky->size, &pool) : NULL;
  FG_TRY(fg_cholmod_view(matrix, &pool, &view, context));
  view.stype = stype;
#pragma omp critical(fg_metis)
  cholesky->factor = cholmod_l_analyze_p(&view, given, NULL, 0, common);
  FG_TRY(fg_cholmod_status(common, context));
  cholesky->nonzeros = common->lnz;
done:
  fg_pool_free(&pool);
  return status;
}

/* CHOLMOD starts four OpenMP threads for each short copying loop, whatever the cores, and they
 * fight with the threads of the BLAS, which do the real work. The settings are the calling
 * thread's. */
static void factorise_alone(cholmod_sparse *matrix, fg_cholesky *cholesky) {
  const int levels = omp_get_max_active_levels(), threads = omp_get_max_threads();
  omp_set_max_active_levels(0);
  omp_set_num_threads(1);
  cholmod_l_factorize(matrix, cholesky->factor, cholesky->common);
  omp_set_num_threads(threads);
  omp_set_max_active_levels(levels);
}

static fg_status factorise(const fg_sparse *matrix, int stype, fg_cholesky *cholesky,
                           fg_context *context) {
  if (cholesky->size == 0) return FG_OK;
  fg_status status = FG_OK;
  fg_pool pool = {0};
  cholmod_sparse view;
  cholmod_factor *factor = cholesky->factor;
  FG_TRY(fg_cholmod_view(matrix, &pool, &view, context));
  view.stype = stype;
  const double bytes = factor->is_super
                           ? (double)(factor->xsize + factor->maxcsize) * sizeof(double)
                           : cholesky->nonzeros * (sizeof(double) + sizeof(int64_t));
  const double for_a_copy = sizeof(double) + sizeof(int64_t); /* of an upper triangle, permuted */
  FG_TRY(fg_require_memory(bytes + (stype > 0) * for_a_copy * (double)view.nzmax / 2, "the factor",
                           "use a coarser mesh", context));
  if (factor->is_super &&
      cholmod_l_change_factor(CHOLMOD_REAL, true, true, true, true, factor, cholesky->common))
    fg_prefer_large_pages(factor->x, factor->xsize * sizeof(double));
  factorise_alone(&view, cholesky);
  FG_TRY(fg_cholmod_status(cholesky->common, context));
  if (factor->minor < factor->n) {
    cholesky->weakest = (fg_index)((const int64_t *)factor->Perm)[factor->minor];
    status = fg_fail(context, FG_FAILED, "the matrix is not positive definite at column %d",
                     cholesky->weakest + 1);
  }
done:
  fg_pool_free(&pool);
  return status;
}

fg_status fg_cholesky_create(const fg_sparse *matrix, const fg_index *order, fg_cholesky *cholesky,
                             fg_context *context) {
  const fg_status status = analyse(matrix, 1, order, cholesky, context);
  return status == FG_OK ? factorise(matrix, 1, cholesky, context) : status;
}

fg_status fg_cholesky_plan(const fg_sparse *cliques, fg_index *order, fg_cholesky *cholesky,
                           fg_context *context) {
  const fg_status status = analyse(cliques, 0, order, cholesky, context);
  if (status != FG_OK || cholesky->size == 0) return status;
  int64_t *permutation = cholesky->factor->Perm;
  for (fg_index k = 0; k < cholesky->size; k++) {
    order[k] = (fg_index)permutation[k];
    permutation[k] = k;
  }
  cholesky->factor->ordering = CHOLMOD_NATURAL;
  return FG_OK;
}

fg_status fg_cholesky_finish(const fg_sparse *lower, fg_cholesky *cholesky, fg_context *context) {
  return factorise(lower, -1, cholesky, context);
}

fg_status fg_cholesky_order(const fg_sparse *pattern, fg_index *order, fg_index *parent,
                            fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  cholmod_common common;
  cholmod_sparse view;
  cholmod_factor *factor = NULL;
  fg_cholmod_start(&common);
  common.supernodal = CHOLMOD_SIMPLICIAL;
  common.nmethods = 3; /* a given order, which there is not; AMD; METIS */
  const fg_index size = pattern->columns;
  int64_t *wide = fg_take(&pool, 2 * (fg_offset)size, sizeof *wide); /* the tree, and workspace */
  FG_TRY(fg_cholmod_view(pattern, &pool, &view, context));
  view.stype = 1;
#pragma omp critical(fg_metis)
  factor = cholmod_l_analyze(&view, &common);
  FG_TRY(fg_cholmod_status(&common, context));
  cholmod_l_analyze_ordering(&view, CHOLMOD_GIVEN, factor->Perm, NULL, 0, wide, wide + size, NULL,
                             NULL, NULL, &common);
  FG_TRY(fg_cholmod_status(&common, context));
  for (fg_index k = 0; k < size; k++) {
    order[k] = (fg_index)((const int64_t *)factor->Perm)[k];
    parent[k] = (fg_index)wide[k];
  }
done:
  cholmod_l_free_factor(&factor, &common);
  cholmod_l_finish(&common);
  fg_pool_free(&pool);
  return status;
}

fg_status fg_cholesky_solve(fg_cholesky *cholesky, fg_index count, double *vectors,
                            fg_context *context) {
  const size_t size = (size_t)cholesky->size, entries = size * (size_t)count;
  if (entries == 0) return FG_OK;
  cholmod_dense sides = {.nrow = size,
                         .ncol = (size_t)count,
                         .nzmax = entries,
                         .d = size,
                         .x = vectors,
                         .xtype = CHOLMOD_REAL,
                         .dtype = CHOLMOD_DOUBLE};
  if (!cholmod_l_solve2(CHOLMOD_A, cholesky->factor, &sides, NULL, &cholesky->solution, NULL,
                        &cholesky->work[0], &cholesky->work[1], cholesky->common))
    return fg_no_memory(context);
  memcpy(vectors, cholesky->solution->x, entries * sizeof *vectors);
  return FG_OK;
}

void fg_cholesky_free(fg_cholesky *cholesky) {
  if (cholesky->common) {
    cholmod_l_free_factor(&cholesky->factor, cholesky->common);
    cholmod_l_free_dense(&cholesky->solution, cholesky->common);
    for (int k = 0; k < 2; k++) cholmod_l_free_dense(&cholesky->work[k], cholesky->common);
    cholmod_l_finish(cholesky->common);
  }
  fg_pool_free(&cholesky->pool);
  *cholesky = (fg_cholesky){0};
}

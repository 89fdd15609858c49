#include "analysis/superelement.h"

#include "analysis/assembly.h"
#include "base/arrays.h"
#include "base/memory.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

enum { BATCH = 64 }; /* freedoms of the boundary that are moved at once */

/* A matrix in blocks: the interior, the interior's rows of the boundary's columns, the boundary. */
typedef struct blocks {
  fg_sparse inner, across, outer;
} blocks;

static void free_blocks(blocks *b) {
  fg_sparse_free(&b->inner);
  fg_sparse_free(&b->across);
  fg_sparse_free(&b->outer);
}

static fg_status assemble_blocks(const fg_superelement *element, const bool *is_boundary,
                                 void (*element_matrix)(const fg_model *, fg_index, double *),
                                 blocks *b, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_sparse whole = {0};
  fg_model freed = *element->clamped->model;
  const fg_index *clamped = freed.structure.equation, inner = freed.structure.equation_count;
  const fg_index outer = element->boundary, size = freed.structure.equation_count = inner + outer;
  fg_index *equation = freed.structure.equation = fg_take_filled(&pool, freed.places, FG_NONE);
  fg_index *rank[2], *order[2], count[2] = {0, 0};
  for (int side = 0; side < 2; side++) {
    rank[side] = fg_take_filled(&pool, size, FG_NONE);
    order[side] = fg_take(&pool, size, sizeof(fg_index));
  }
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index place = 0; place < freed.places; place++) {
    const int side = is_boundary[place];
    if (!side && clamped[place] == FG_NONE) continue;
    order[side][count[side]] = equation[place] = count[0] + count[1];
    rank[side][equation[place]] = count[side]++;
  }
  FG_TRY(fg_assemble(&freed, element_matrix, &whole, context));
  FG_TRY(fg_sparse_select(&whole, inner, rank[0], inner, order[0], &b->inner, context));
  FG_TRY(fg_sparse_select(&whole, inner, rank[0], outer, order[1], &b->across, context));
  FG_TRY(fg_sparse_select(&whole, outer, rank[1], outer, order[1], &b->outer, context));
done:
  fg_sparse_free(&whole);
  fg_pool_free(&pool);
  return status;
}

static void add_column(const fg_sparse *matrix, fg_index j, double factor, double *sum) {
  for (fg_offset k = matrix->start[j]; k < matrix->start[j + 1]; k++)
    sum[matrix->index[k]] += factor * matrix->value[k];
}

/* The columns from `first` on of Tᵀ K T and Tᵀ M T, where T has the constraint modes -Kii⁻¹ Kib.
 * Those are never stored together: Tᵀ y is the condensed load of y. `m` may be NULL, and `work`
 * holds two batches. */
static fg_status condense_batch(fg_superelement *element, const blocks *k, const blocks *m,
                                fg_index first, double *work, fg_context *context) {
  fg_status status = FG_OK;
  fg_cholesky *factor = &element->clamped->system.interface;
  const fg_offset inner = factor->size, size = element->size;
  const fg_index width = FG_MIN(BATCH, element->boundary - first);
  double *moved = work, *inertia = work + BATCH * inner;
  memset(work, 0, (size_t)(2 * inner * BATCH) * sizeof *work);
  for (fg_index j = 0; j < width; j++) add_column(&k->across, first + j, -1, moved + j * inner);
  FG_TRY(fg_cholesky_solve(factor, width, moved, context));
#pragma omp parallel for num_threads(fg_threads(context))
  for (fg_index j = 0; j < width; j++) {
    double *column = element->stiffness + (first + j) * size;
    add_column(&k->outer, first + j, 1, column);
    fg_sparse_apply_transpose(&k->across, 1, moved + j * inner, column);
    if (!m) continue;
    column = element->mass + (first + j) * size;
    add_column(&m->outer, first + j, 1, column);
    fg_sparse_apply_transpose(&m->across, 1, moved + j * inner, column);
    add_column(&m->across, first + j, 1, inertia + j * inner);
    fg_sparse_apply_transpose(&m->inner, 1, moved + j * inner, inertia + j * inner);
  }
  if (!m) return FG_OK;
  if (element->modes.count > 0)
    cblas_dgemm(CblasColMajor, CblasTrans, CblasNoTrans, element->modes.count, width, factor->size,
                1, element->modes.shapes, factor->size, inertia, factor->size, 0,
                element->mass + first * size + element->boundary, element->size);
  FG_TRY(fg_cholesky_solve(factor, width, inertia, context));
  for (fg_index j = 0; j < width; j++)
    fg_sparse_apply_transpose(&k->across, -1, inertia + j * inner,
                              element->mass + (first + j) * size);
done:
  return status;
}

/* The columns have had no refinement, so one sum of them is held against a solution that has. */
static fg_status estimate_error(fg_superelement *element, const blocks *k, fg_context *context) {
  const double least = 1e-8; /* of a freedom's own stiffness: a part that is rigid has no other */
  fg_status status = FG_OK;
  fg_solver *solver = element->clamped;
  const fg_offset places = solver->model->places;
  double *loads = fg_take_zeroed(&element->pool, 2 * places, sizeof *loads);
  FG_TRY(fg_pool_check(&element->pool, context));
  double *moved = loads + places;
  uint64_t seed = 0;
  double stiffest = 0;
  for (fg_index j = 0; j < element->boundary; j++) {
    moved[element->place[j]] = fg_random_unit(&seed) - 0.5;
    stiffest = fmax(stiffest, *fg_diagonal_of(&k->outer, j));
  }
  FG_TRY(fg_solver_apply(solver, loads, moved, 0, context));
  for (fg_index j = 0; j < element->boundary; j++) {
    double off = solver->resisted[element->place[j]], sum = least * *fg_diagonal_of(&k->outer, j);
    for (fg_offset i = 0; i < element->boundary; i++) {
      const double force = element->stiffness[i * element->size + j] * moved[element->place[i]];
      off -= force, sum += fabs(force);
    }
    if (*fg_diagonal_of(&k->outer, j) > least * least * stiffest)
      element->error = fmax(element->error, fabs(off) / sum);
  }
done:
  fg_give_back(&element->pool, loads);
  return status;
}

static double scale_of(const fg_superelement *element, fg_index j) {
  const fg_model *model = element->clamped->model;
  return j < element->boundary
             ? fg_model_scale(model, element->place[j] % model->structure.freedoms)
             : 1;
}

/* Mirrors the lower triangle, and takes out the lever. */
static void finish_matrix(const fg_superelement *element, double *matrix) {
  const fg_offset size = element->size;
  for (fg_index j = 0; matrix && j < size; j++)
    for (fg_index i = j; i < size; i++)
      matrix[i * size + j] = matrix[j * size + i] *= scale_of(element, i) * scale_of(element, j);
}

fg_status fg_superelement_create(fg_solver *clamped, const bool *is_boundary, bool with_mass,
                                 fg_index modes, fg_superelement *element, fg_context *context) {
  fg_status status = FG_OK;
  blocks k = {0}, m = {0};
  fg_cholesky *factor = &clamped->system.interface;
  fg_pool *pool = &element->pool;
  *element = (fg_superelement){.clamped = clamped};
  element->place = fg_take(pool, clamped->model->places, sizeof *element->place);
  FG_TRY(fg_pool_check(pool, context));
  for (fg_index place = 0; place < clamped->model->places; place++)
    if (is_boundary[place]) element->place[element->boundary++] = place;
  FG_TRY(assemble_blocks(element, is_boundary, fg_model_stiffness, &k, context));
  if (with_mass) FG_TRY(assemble_blocks(element, is_boundary, fg_model_mass, &m, context));
  if (modes > 0)
    FG_TRY(fg_find_held_modes(factor, &m.inner, modes, pool, &element->modes, context));
  const fg_offset size = element->size = element->boundary + element->modes.count;
  const double for_an_entry = 2 * sizeof(double) + sizeof(fg_index); /* here, and in a result */
  FG_TRY(fg_require_memory(for_an_entry * (1 + with_mass) * (double)(size * size),
                           "the super-element", "condense onto fewer nodes", context));
  element->stiffness = fg_take_zeroed(pool, size * size, sizeof(double));
  if (with_mass) element->mass = fg_take_zeroed(pool, size * size, sizeof(double));
  double *work = fg_take(pool, factor->size, sizeof(double[2 * BATCH]));
  FG_TRY(fg_pool_check(pool, context));
  for (fg_index first = 0; first < element->boundary; first += BATCH) {
    FG_TRY(fg_progress(context, "condensing", (double)first / element->boundary));
    FG_TRY(condense_batch(element, &k, with_mass ? &m : NULL, first, work, context));
  }
  fg_give_back(pool, work);
  FG_TRY(estimate_error(element, &k, context));
  for (fg_offset j = element->boundary; element->mass && j < size; j++) {
    element->stiffness[j * size + j] = 1 / element->modes.flexibility[j - element->boundary];
    element->mass[j * size + j] = 1;
  }
  finish_matrix(element, element->stiffness);
  finish_matrix(element, element->mass);
  element->inner = k.inner;
  k.inner = (fg_sparse){0};
done:
  free_blocks(&k);
  free_blocks(&m);
  return status;
}

void fg_superelement_free(fg_superelement *element) {
  fg_sparse_free(&element->inner);
  fg_pool_free(&element->pool);
}

/* The interior's load is taken as Kii times its displacement, which has the settlements in it. */
void fg_superelement_load(const fg_superelement *element, const double *loads, double *condensed) {
  fg_solver *solver = element->clamped;
  const fg_index inner = element->inner.rows;
  for (fg_index j = 0; j < element->boundary; j++)
    condensed[j] =
        (loads[element->place[j]] - solver->resisted[element->place[j]]) * scale_of(element, j);
  fg_model_pack(solver->model, solver->moved, solver->step);
  memset(solver->unbalanced, 0, (size_t)inner * sizeof *solver->unbalanced);
  fg_sparse_apply(&element->inner, 1, solver->step, solver->unbalanced);
  for (fg_offset k = 0; k < element->modes.count; k++)
    condensed[element->boundary + k] =
        cblas_ddot(inner, element->modes.shapes + k * inner, 1, solver->unbalanced, 1);
}

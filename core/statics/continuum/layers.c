#include "statics/continuum/layers.h"

#include "base/arrays.h"
#include "statics/continuum/projection.h"

#include <limits.h>
#include <string.h>

/* A ring and its neighbours. The cost goes with the cube, and fewer would miss some of a cell's. */
enum { MOST_IN_PATCH = 48 };

/* A ring takes part if this much of its squared length is in thin cells. */
static const double least_share = 0.1;

/* Rings are neighbours if the cosine between them is above this. */
static const double least_cosine = 0.1;

/* A ring is replaced if no more than this is left of its squared length. Neighbours are then spared
 * while that grows by less than the second figure. */
static const double worth_replacing = 0.25, most_regrowth = 2;

/* A neighbour with less than this left of its square adds nothing but rounding. */
static const double dependent = 1e-8;

/* A blend whose squared factors are this many times its squared length has as much more rounding
 * than a ring, and is brought into equilibrium again. */
static const double worth_balancing = 1e3;

/* The entries that may be added, for each force, in the plane and in a solid: about a seventh of
 * those in the basis. */
static const double most_growth[2] = {0.35, 0.5};

typedef struct layers {
  fg_writer *writer;
  fg_index *member_of; /* each force */
  fg_index *column;    /* of each ring that takes part */
  fg_sparse gram;      /* of those rings, with the equal bars of a member as one */
  fg_index *place;     /* of each ring in the patch, from 1; 0 if it has none */
  fg_sparse blends; /* for each ring that is worth replacing: itself, and its neighbours' factors */
  double *left;     /* of each of those: its squared length */
  fg_pool pool;
} layers;

/* A ring, which comes first, with earlier ones near it. */
typedef struct patch {
  int count;
  fg_index ring[MOST_IN_PATCH];
  bool is_used[MOST_IN_PATCH];
  double gram[MOST_IN_PATCH][MOST_IN_PATCH];
} patch;

static fg_status find_thin_rings(layers *work, const bool *is_thin, fg_index first,
                                 fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse rings = {0};
  const fg_cells *cells = work->writer->cells;
  const fg_members *members = work->writer->members;
  const fg_sparse *basis = &work->writer->basis;
  bool *in_thin = fg_take_zeroed(&work->pool, members->count, sizeof *in_thin);
  work->member_of = fg_take(&work->pool, basis->rows, sizeof *work->member_of);
  work->column = fg_take(&work->pool, basis->columns - first, sizeof *work->column);
  FG_TRY(fg_pool_check(&work->pool, context));
  for (fg_index c = 0; c < cells->count; c++)
    for (fg_index bar = 0; is_thin[c] && bar < cells->cell[c].bars; bar++)
      in_thin[members->of_bar[cells->cell[c].first_bar + bar]] = true;
  fg_members_of_forces(cells, members, work->member_of, context);
#pragma omp parallel for num_threads(fg_cells_threads(cells, INT_MAX, context))
  for (fg_index j = first; j < basis->columns; j++) {
    double share = 0;
    for (fg_offset k = basis->start[j]; k < basis->start[j + 1]; k++)
      share += in_thin[work->member_of[basis->index[k]]] * basis->value[k] * basis->value[k];
    work->column[j - first] = share > least_share ? j : FG_NONE;
  }
  fg_index count = 0;
  for (fg_index k = 0; k < basis->columns - first; k++)
    if (work->column[k] != FG_NONE) work->column[count++] = work->column[k];
  FG_TRY(fg_sparse_select(basis, members->count, work->member_of, count, work->column, &rings,
                          context));
  status = fg_sparse_gram(&rings, &work->gram, context);
done:
  fg_sparse_free(&rings);
  return status;
}

/* A search by levels among the earlier rings. */
static void gather_patch(layers *work, fg_index ring, patch *near) {
  const fg_sparse *gram = &work->gram;
  near->count = 0;
  near->ring[near->count++] = ring;
  work->place[ring] = 1;
  for (int head = 0; head < near->count && near->count < MOST_IN_PATCH; head++)
    for (fg_offset k = gram->start[near->ring[head]];
         k < gram->start[near->ring[head] + 1] && near->count < MOST_IN_PATCH; k++) {
      const fg_index other = gram->index[k];
      if (other > ring || work->place[other] || fabs(gram->value[k]) < least_cosine) continue;
      near->ring[near->count++] = other;
      work->place[other] = near->count;
    }
  for (int j = 0; j < near->count; j++) {
    memset(near->gram[j], 0, (size_t)near->count * sizeof(double));
    for (fg_offset k = gram->start[near->ring[j]]; k < gram->start[near->ring[j] + 1]; k++)
      if (work->place[gram->index[k]])
        near->gram[j][work->place[gram->index[k]] - 1] = gram->value[k];
  }
  for (int j = 0; j < near->count; j++) work->place[near->ring[j]] = 0, near->is_used[j] = false;
}

/* Takes a neighbour into the least-squares fit, or out of it again: the sweep operator of
 * regression. The first column then holds what is left of the ring, and minus the factors. */
static void sweep(patch *near, int pivot) {
  double *row = near->gram[pivot];
  const double inverse = 1 / row[pivot];
  for (int i = 0; i < near->count; i++) {
    if (i == pivot) continue;
    const double share = near->gram[i][pivot] * inverse;
    for (int j = 0; j < near->count; j++) near->gram[i][j] -= share * row[j];
    near->gram[i][pivot] = -share;
  }
  for (int j = 0; j < near->count; j++) row[j] *= inverse;
  row[pivot] = inverse;
  near->is_used[pivot] ^= true;
}

static void spare_neighbours(patch *near) {
  const double allowed = most_regrowth * near->gram[0][0];
  for (;;) {
    int spared = 0;
    double least = allowed - near->gram[0][0];
    for (int j = 1; j < near->count; j++) {
      const double loss = near->gram[0][j] * near->gram[0][j] / near->gram[j][j];
      if (near->is_used[j] && loss < least) least = loss * (1 - FG_MARGIN), spared = j;
    }
    if (spared == 0) return;
    sweep(near, spared);
  }
}

static fg_status find_blend(layers *work, fg_index ring, fg_context *context) {
  patch near;
  gather_patch(work, ring, &near);
  for (int j = 1; j < near.count; j++)
    if (near.gram[j][j] > dependent) sweep(&near, j);
  if (!(near.gram[0][0] < worth_replacing && near.gram[0][0] > dependent)) return FG_OK;
  spare_neighbours(&near);
  double factor[MOST_IN_PATCH] = {1};
  int count = 1;
  for (int j = 1; j < near.count; j++)
    if (near.is_used[j]) near.ring[count] = near.ring[j], factor[count++] = near.gram[0][j];
  work->left[work->blends.columns] = near.gram[0][0];
  return fg_sparse_append(&work->blends, count, near.ring, factor, context);
}

static fg_status balance_last(fg_writer *writer, fg_context *context) {
  const fg_sparse *basis = &writer->basis;
  const fg_offset start = basis->start[basis->columns - 1];
  const fg_bar_tensions bars = {fg_sparse_length(basis, basis->columns - 1), basis->index + start,
                                basis->value + start, true};
  double length;
  return fg_make_self_stress(writer->cells, bars, &length, context);
}

/* Appends the blends, those that leave least first, and then removes what they replace. */
static fg_status replace_rings(layers *work, fg_context *context) {
  fg_status status = FG_OK;
  fg_writer *writer = work->writer;
  fg_sparse *basis = &writer->basis;
  const fg_sparse *blends = &work->blends;
  fg_index *order = fg_take(&work->pool, blends->columns, sizeof *order);
  bool *is_replaced = fg_take_zeroed(&work->pool, basis->columns + blends->columns, sizeof(bool));
  FG_TRY(fg_pool_check(&work->pool, context));
  FG_TRY(fg_order_by_value(work->left, blends->columns, order, context));
  double room = most_growth[writer->cells->dimension - 2] * basis->rows;
  for (fg_index b = 0; b < blends->columns && room > 0 && basis->columns < basis->rows; b++) {
    const fg_offset start = blends->start[order[b]];
    for (fg_offset k = start; k < blends->start[order[b] + 1]; k++) {
      const fg_index j = work->column[blends->index[k]];
      for (fg_offset i = basis->start[j]; i < basis->start[j + 1]; i++)
        fg_writer_add(writer, work->member_of[basis->index[i]], basis->index[i],
                      blends->value[k] * basis->value[i]);
    }
    const fg_index old = work->column[blends->index[start]];
    FG_TRY(fg_writer_finish(writer, writer->type[old], context));
    const double *factors = blends->value + start;
    if (fg_inner_product(factors, factors, fg_sparse_length(blends, order[b])) >
        worth_balancing * work->left[order[b]])
      FG_TRY(balance_last(writer, context));
    room -= fg_sparse_length(basis, basis->columns - 1) - fg_sparse_length(basis, old);
    is_replaced[old] = true;
  }
  fg_writer_remove(writer, is_replaced);
done:
  return status;
}

fg_status fg_mend_layers(const bool *is_thin, fg_index first, fg_writer *writer,
                         fg_context *context) {
  if (!memchr(is_thin, true, (size_t)writer->cells->count)) return FG_OK;
  fg_status status = FG_OK;
  layers work = {.writer = writer};
  FG_TRY(find_thin_rings(&work, is_thin, first, context));
  work.place = fg_take_zeroed(&work.pool, work.gram.columns, sizeof *work.place);
  work.left = fg_take(&work.pool, work.gram.columns, sizeof *work.left);
  FG_TRY(fg_pool_check(&work.pool, context));
  FG_TRY(fg_sparse_create(work.gram.columns, 0, 0, true, &work.blends, context));
  for (fg_index ring = 0; ring < work.gram.columns; ring++)
    FG_TRY(find_blend(&work, ring, context));
  status = replace_rings(&work, context);
done:
  fg_sparse_free(&work.gram);
  fg_sparse_free(&work.blends);
  fg_pool_free(&work.pool);
  return status;
}

#include "analysis/components.h"

#include "analysis/assembly.h"
#include "base/arrays.h"
#include "sparse/eigen.h"

#include <cblas.h>
#include <string.h>

fg_status fg_refuse_guides(const fg_structure *structure, const char *option, fg_context *context) {
  for (fg_index k = 0; k < structure->link_count; k++)
    if (structure->links[k].flexibility == 0)
      return fg_fail(context, FG_BAD_INPUT,
                     "%s: a reduced part cannot have the inclined support of node " FG_TAG
                     "; turn the model so that it acts along an axis",
                     option, structure->mesh->node_tag[structure->links[k].node]);
  return FG_OK;
}

/* A part on the unknowns that have mass. */
typedef struct held_part {
  fg_cholesky *stiffness;
  fg_sparse mass;
  fg_index *heavy;
  double *moved; /* for every unknown */
} held_part;

static fg_status deflect(void *data, const double *x, double *y, fg_context *context) {
  held_part *part = data;
  memset(part->moved, 0, (size_t)part->stiffness->size * sizeof *part->moved);
  for (fg_index i = 0; i < part->mass.rows; i++) part->moved[part->heavy[i]] = x[i];
  const fg_status status = fg_cholesky_solve(part->stiffness, 1, part->moved, context);
  for (fg_index i = 0; i < part->mass.rows; i++) y[i] = part->moved[part->heavy[i]];
  return status;
}

static fg_status weigh(void *data, const double *x, double *y, fg_context *context) {
  (void)context;
  const held_part *part = data;
  memset(y, 0, (size_t)part->mass.rows * sizeof *y);
  fg_sparse_apply_transpose(&part->mass, 1, x, y);
  return FG_OK;
}

/* Hinges can turn against their joint without moving any mass, so each unknown gets a trace more.
 */
static fg_status select_heavy(const fg_sparse *mass, fg_pool *pool, held_part *part,
                              fg_context *context) {
  const double trace = 1e-13;
  fg_status status = FG_OK;
  fg_index *rank = fg_take_filled(pool, mass->columns, FG_NONE), count = 0;
  part->heavy = fg_take(pool, mass->columns, sizeof *part->heavy);
  FG_TRY(fg_pool_check(pool, context));
  for (fg_index j = 0; j < mass->columns; j++)
    if (*fg_diagonal_of(mass, j) > 0) part->heavy[rank[j] = count++] = j;
  FG_TRY(fg_sparse_select(mass, count, rank, count, part->heavy, &part->mass, context));
  for (fg_index j = 0; j < count; j++) *fg_diagonal_of(&part->mass, j) *= 1 + trace;
done:
  return status;
}

fg_status fg_find_held_modes(fg_cholesky *stiffness, const fg_sparse *mass, fg_index most,
                             fg_pool *pool, fg_held_modes *modes, fg_context *context) {
  const double lost = 1e-12; /* a flexibility below this share of the first is rounding */
  fg_status status = FG_OK;
  fg_pool scratch = {0};
  held_part part = {.stiffness = stiffness};
  const fg_offset size = stiffness->size;
  FG_TRY(select_heavy(mass, &scratch, &part, context));
  const fg_offset heavy = part.mass.rows;
  const fg_index count = FG_MIN(most, part.mass.rows);
  *modes = (fg_held_modes){0, fg_take(pool, count, sizeof(double)),
                           fg_take(pool, count * size, sizeof(double))};
  double *vectors = fg_take(&scratch, count * heavy, sizeof *vectors);
  double *inertia = fg_take(&scratch, heavy, sizeof *inertia);
  part.moved = fg_take(&scratch, size, sizeof *part.moved);
  FG_TRY(fg_pool_check(&scratch, context));
  FG_TRY(fg_pool_check(pool, context));
  const fg_eigenproblem problem = {part.mass.rows, deflect, weigh, &part, .tolerance = 0};
  if (count > 0) FG_TRY(fg_eigenpairs(&problem, count, modes->flexibility, vectors, context));
  for (fg_index k = 0; k < count && modes->flexibility[k] > lost * modes->flexibility[0]; k++) {
    FG_TRY(weigh(&part, vectors + k * heavy, inertia, context));
    FG_TRY(deflect(&part, inertia, inertia, context)); /* statics moves what has no mass */
    for (fg_index i = 0; i < size; i++)
      modes->shapes[k * size + i] = part.moved[i] / modes->flexibility[k];
    modes->count++;
  }
done:
  fg_sparse_free(&part.mass);
  fg_pool_free(&scratch);
  return status;
}

fg_status fg_components_create(const fg_model *model, fg_system *system, fg_index most,
                               fg_components *c, fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse mass = {0}, block = {0};
  const fg_index size = fg_system_size(system);
  *c = (fg_components){model, system, .size = system->interface.size};
  c->modes = fg_take(&c->pool, system->piece_count, sizeof *c->modes);
  c->place_of = fg_take(&c->pool, size, sizeof *c->place_of);
  c->own = fg_take(&c->pool, size, sizeof *c->own);
  fg_index *rank = fg_take_filled(&c->pool, size, FG_NONE);
  FG_TRY(fg_pool_check(&c->pool, context));
  FG_TRY(fg_refuse_guides(&model->structure, "part-modes", context));
  FG_TRY(fg_assemble(model, fg_model_mass, &mass, context));
  for (fg_index n = 0; n < system->piece_count; n++) {
    fg_piece *piece = &system->pieces[n];
    const fg_index *own = system->order + piece->first;
    FG_TRY(fg_progress(context, "modes of the parts", (double)n / system->piece_count));
    for (fg_index k = 0; k < piece->size; k++) rank[own[k]] = k;
    fg_sparse_free(&block);
    FG_TRY(fg_sparse_select(&mass, piece->size, rank, piece->size, own, &block, context));
    FG_TRY(fg_find_held_modes(&piece->factor, &block, most, &c->pool, &c->modes[n], context));
    for (fg_index k = 0; k < piece->size; k++) rank[own[k]] = FG_NONE;
    c->size += c->modes[n].count;
  }
  fg_invert(system->order, size, rank);
  for (fg_index place = 0; place < model->places; place++)
    if (model->structure.equation[place] != FG_NONE)
      c->place_of[rank[model->structure.equation[place]]] = place;
done:
  fg_sparse_free(&mass);
  fg_sparse_free(&block);
  return status;
}

fg_status fg_components_reduce(fg_components *c, const double *loads, double *moved,
                               fg_context *context) {
  fg_status status = FG_OK;
  for (fg_index n = 0; n < c->system->piece_count; n++) {
    fg_piece *piece = &c->system->pieces[n];
    const fg_index *place = c->place_of + piece->first;
    for (fg_index i = 0; i < piece->size; i++) c->own[i] = loads[place[i]];
    for (fg_offset k = 0; k < c->modes[n].count; k++) {
      const double *shape = c->modes[n].shapes + k * piece->size;
      const double amount =
          c->modes[n].flexibility[k] * cblas_ddot(piece->size, shape, 1, c->own, 1);
      for (fg_index i = 0; i < piece->size; i++) moved[place[i]] += amount * shape[i];
    }
    FG_TRY(fg_cholesky_solve(&piece->factor, 1, c->own, context));
    for (fg_index i = 0; i < piece->size; i++) moved[place[i]] -= c->own[i];
  }
done:
  return status;
}

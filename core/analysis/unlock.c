#include "analysis/unlock.h"

#include "sparse/clean_product.h"
#include "structure/members.h"
#include "structure/supports.h"

#include <string.h>

struct fg_unlocking {
  fg_model locked;
  fg_statics statics; /* of the locked model, for its B0; only A is its own */
  fg_index places, link_count;
  fg_index *place_of;       /* for each row of C */
  fg_sparse rows, stresses; /* C and E */
  fg_lu lu;
  double *on_rows, *amounts, *deformations;
  fg_pool pool;
};

void fg_unlocking_free(fg_unlocking *unlocking) {
  if (!unlocking) return;
  fg_pool pool = unlocking->pool; /* which holds the struct too */
  fg_sparse_free(&unlocking->statics.equilibrium);
  fg_sparse_free(&unlocking->rows);
  fg_sparse_free(&unlocking->stresses);
  fg_lu_free(&unlocking->lu);
  fg_pool_free(&pool);
}

/* Gives A its rows for hinges, and gives A, F and E their columns for links. */
static fg_status widen(const fg_model *model, fg_force_method *method, fg_unlocking *u,
                       fg_context *context) {
  fg_status status = FG_OK;
  fg_structure unheld = model->structure;
  fg_sparse *a = &method->statics.equilibrium;
  const fg_sparse *locked = &u->statics.equilibrium;
  unheld.equation_count = model->places;
  unheld.equation = fg_take_identity(&u->pool, model->places);
  FG_TRY(fg_pool_check(&u->pool, context));
  FG_TRY(unheld.hinge_count > 0
             ? fg_skeletal_equilibrium(&unheld, a, context)
             : fg_sparse_select(locked, locked->rows, NULL, locked->columns, NULL, a, context));
  method->flexibility.rows = u->stresses.rows = a->columns + unheld.link_count;
  for (fg_index k = 0; k < unheld.link_count; k++) {
    const fg_restraint *link = &unheld.links[k];
    fg_index rows[FG_DIRECTIONS], count = 0, force = a->columns;
    double values[FG_DIRECTIONS];
    for (int d = 0; d < unheld.freedoms; d++) {
      rows[count] = link->node * unheld.freedoms + d;
      count += (values[count] = link->along[d]) != 0;
    }
    FG_TRY(fg_sparse_append(a, count, rows, values, context));
    FG_TRY(fg_sparse_append(&method->flexibility, 1, &force, &link->flexibility, context));
    FG_TRY(fg_sparse_append(&u->stresses, 1, &force, &(double){1}, context));
  }
done:
  return status;
}

static fg_status find_self_stresses(const fg_model *model, fg_force_method *method, fg_unlocking *u,
                                    fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse passed = {0}, amounts = {0};
  const fg_structure *locked = &u->locked.structure;
  const fg_sparse *a = &method->statics.equilibrium;
  fg_index *row = fg_take_filled(&u->pool, model->places, FG_NONE), count = 0;
  u->place_of = fg_take(&u->pool, model->places, sizeof *u->place_of);
  u->on_rows = fg_take(&u->pool, model->places, sizeof *u->on_rows);
  u->amounts = fg_take(&u->pool, u->stresses.columns, sizeof *u->amounts);
  u->deformations = fg_take(&u->pool, a->columns, sizeof *u->deformations);
  FG_TRY(fg_pool_check(&u->pool, context));
  for (fg_index place = 0; place < model->places; place++)
    if (model->structure.equation[place] != FG_NONE &&
        (place >= locked->places || locked->equation[place] == FG_NONE))
      u->place_of[row[place] = count++] = place;
  FG_TRY(fg_sparse_select(a, count, row, a->columns, NULL, &u->rows, context));
  FG_TRY(fg_multiply_cleanly(&u->rows, &u->stresses, &passed, context));
  FG_TRY(fg_lu_create(&passed, &u->lu, context));
  FG_TRY(fg_echelon_null_basis(&u->lu.echelon, &amounts, context));
  FG_TRY(fg_multiply_cleanly(&u->stresses, &amounts, &method->basis, context));
done:
  fg_sparse_free(&passed);
  fg_sparse_free(&amounts);
  return status;
}

fg_status fg_force_prepare(const fg_model *model, fg_force_method *method, fg_context *context) {
  const fg_structure *structure = &model->structure;
  if (structure->hinge_count + structure->link_count == 0)
    return fg_force_create(model, method, context);
  fg_status status = FG_OK;
  fg_pool pool = {0};
  *method = (fg_force_method){0};
  fg_unlocking *u = fg_take(&pool, 1, sizeof *u);
  if (!u) return fg_no_memory(context);
  *u = (fg_unlocking){*model, .places = model->places, .link_count = structure->link_count,
                      .pool = pool};
  status = fg_lock_structure(structure, &u->pool, &u->locked.structure, context);
  u->locked.places = u->locked.structure.places;
  if (status == FG_OK) status = fg_force_create(&u->locked, method, context);
  method->primary.unlocking = u;
  if (status != FG_OK) return status;

  u->statics = method->statics, u->stresses = method->basis;
  method->statics.equilibrium = method->basis = (fg_sparse){0};
  method->primary.statics = &u->statics;
  method->order = NULL;
  FG_TRY(widen(model, method, u, context));
  FG_TRY(find_self_stresses(model, method, u, context));
  status = fg_force_make_room(method, context);
done:
  return status;
}

void fg_unlock_forces(fg_unlocking *u, const double *loads, double *forces) {
  for (fg_index f = u->rows.columns - u->link_count; f < u->rows.columns; f++) forces[f] = 0;
  for (fg_index i = 0; i < u->rows.rows; i++) u->on_rows[i] = loads[u->place_of[i]];
  fg_sparse_apply(&u->rows, -1, forces, u->on_rows);
  fg_lu_solve(&u->lu, u->on_rows, u->amounts);
  fg_sparse_apply(&u->stresses, 1, u->amounts, forces);
}

const double *fg_unlock_deformations(fg_unlocking *u, const double *deformations) {
  memset(u->amounts, 0, (size_t)u->stresses.columns * sizeof *u->amounts);
  fg_sparse_apply_transpose(&u->stresses, 1, deformations, u->amounts);
  fg_lu_solve_transpose(&u->lu, u->amounts, u->on_rows);
  memcpy(u->deformations, deformations, (size_t)u->rows.columns * sizeof *deformations);
  fg_sparse_apply_transpose(&u->rows, -1, u->on_rows, u->deformations);
  return u->deformations;
}

void fg_unlock_displacements(const fg_unlocking *u, double *moved) {
  for (fg_index place = u->locked.places; place < u->places; place++) moved[place] = 0;
  for (fg_index i = 0; i < u->rows.rows; i++) moved[u->place_of[i]] = u->on_rows[i];
}

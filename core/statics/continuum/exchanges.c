#include "statics/continuum/exchanges.h"

#include "base/blas.h"
#include "sparse/weakness.h"
#include "statics/continuum/shortcuts.h"

/* The condition is guessed from the rings' squared tensions under a moment of the structure's size:
 * their sum times the first figure (in the plane, and in a solid), or the second if all the
 * boundary is clamped. Both are at the high end of what graded and thin meshes give. */
static const double risk_if_free[2] = {0.03, 0.3}, risk_if_clamped = 50;

/* Exchanges are tried from this guess on. Past so many columns they take far longer than all the
 * rest, and the guess must be higher by the square of that excess. */
static const double least_risk = 1e10;
enum { CHEAP_COLUMNS = 30000 };

/* They end when the least eigenvalue of the Gram matrix is above this: twins make the condition of
 * B1 about thirty over that. They also end with a round that raises it by less than the second. */
static const double enough = 3e-8, least_rise = 1.2;

/* The basis is in doubt if that eigenvalue stays below the first figure. If it is not measured, the
 * guess, which errs upwards, must pass the second. */
static const double doubtful_eigenvalue = 1e-10, doubtful_guess = 1e14;

/* The entries that may be added, for each force: about a twentieth of those in the basis. */
static const double most_growth = 0.15;

/* A round is one factorisation, which takes some seconds at this many columns. It ends after so
 * many shortcuts in a row that were of no use. */
enum { MOST_COLUMNS = 100000, MOST_ROUNDS = 8, MOST_MISSES = 8 };

typedef struct exchanges {
  fg_writer *writer;
  fg_index count, *column; /* the basis, among the writer's columns */
  fg_index *member_of;     /* each force */
  fg_sparse basis;         /* with a row for each member */
  fg_weakness weakness;
  fg_shortcuts shortcuts;
  double *weakest, *shortcut; /* a tension for each member */
  double best;                /* the least eigenvalue of the best basis so far */
  double room;                /* for more entries */
  bool *is_left_out;          /* for each of the writer's columns: of the best basis so far */
  fg_pool pool;
} exchanges;

static double guess_condition(const fg_cells *cells, const fg_ring_weights *weights) {
  double squares = 0, clamped = 0, outer = 0;
  for (fg_index h = 0; h < cells->hinge_count; h++) {
    const fg_hinge *hinge = &cells->hinge[h];
    if (hinge->is_ring) squares += 1 / weights->variance[h];
    clamped += hinge->is_ring && hinge->on_ground;
    outer += !hinge->is_ring || hinge->on_ground;
  }
  const double size = cells->statics->structure->size, share = clamped / FG_MAX(outer, 1);
  const double factor = risk_if_free[cells->dimension - 2] + risk_if_clamped * pow(share, 3);
  return squares * size * size * factor;
}

static fg_status measure(exchanges *work, fg_context *context) {
  fg_weakness_free(&work->weakness);
  fg_sparse_free(&work->basis);
  const fg_status status =
      fg_sparse_select(&work->writer->basis, work->writer->members->count, work->member_of,
                       work->count, work->column, &work->basis, context);
  return status == FG_OK ? fg_find_weakness(&work->basis, &work->weakness, context) : status;
}

static void keep_as_best(exchanges *work) {
  for (fg_index j = 0; j < work->writer->basis.rows; j++) work->is_left_out[j] = true;
  for (fg_index k = 0; k < work->count; k++) work->is_left_out[work->column[k]] = false;
}

static fg_status take_shortcut(exchanges *work, fg_index place, fg_context *context) {
  fg_writer *writer = work->writer;
  const fg_index old = work->column[place];
  for (fg_index member = 0; member < writer->members->count; member++)
    fg_writer_add(writer, member, work->shortcuts.force[member], work->shortcut[member]);
  work->room -= writer->count - fg_sparse_length(&writer->basis, old);
  work->column[place] = writer->basis.columns;
  return fg_writer_finish(writer, writer->type[old], context);
}

static bool can_exchange(const exchanges *work) {
  return work->weakness.exchanges < FG_MOST_EXCHANGES &&
         work->writer->basis.columns < work->writer->basis.rows;
}

static bool shortcut_fits(const exchanges *work) {
  fg_index entries = 0;
  for (fg_index member = 0; member < work->basis.rows; member++)
    entries += work->shortcut[member] != 0;
  return entries <= work->room;
}

static fg_status exchange_weakest(exchanges *work, fg_context *context) {
  fg_status status = FG_OK;
  for (int misses = 0; misses < MOST_MISSES && can_exchange(work);) {
    bool is_found;
    fg_index place = FG_NONE;
    fg_weakest_vector(&work->weakness, work->weakest);
    if (work->weakness.eigenvalue > enough) break;
    FG_TRY(fg_find_shortcut(&work->shortcuts, work->weakest, work->shortcut, &is_found, context));
    if (is_found && shortcut_fits(work))
      FG_TRY(fg_offer_column(&work->weakness, work->shortcut, &place, context));
    if (place != FG_NONE) FG_TRY(take_shortcut(work, place, context));
    misses = place == FG_NONE ? misses + 1 : 0;
  }
done:
  return status;
}

/* Exchanges are chosen on a few directions, so only the next factorisation shows that they helped.
 * One that breaks down shows that they did not, or that nothing can be learnt here. */
static fg_status make_rounds(exchanges *work, fg_context *context) {
  fg_status status = FG_OK;
  for (int round = 1;; round++) {
    FG_TRY(fg_progress(context, "exchanges", (round - 1.0) / MOST_ROUNDS));
    status = measure(work, context);
    if (status == FG_FAILED && work->weakness.factor.weakest != FG_NONE) return FG_OK;
    FG_TRY(status);
    const double least = work->weakness.eigenvalue;
    if (!(least > least_rise * work->best)) break;
    work->best = least;
    keep_as_best(work);
    if (least > enough || round == MOST_ROUNDS) break;
    FG_TRY(exchange_weakest(work, context));
    if (work->weakness.exchanges == 0) break;
  }
done:
  return status;
}

fg_status fg_exchange_columns(const fg_expansion *expansion, const fg_ring_weights *weights,
                              fg_writer *writer, bool *is_in_doubt, fg_context *context) {
  const fg_sparse *basis = &writer->basis;
  const double guess = basis->columns > 0 ? guess_condition(writer->cells, weights) : 0;
  const double excess = FG_MAX(1, (double)basis->columns / CHEAP_COLUMNS);
  *is_in_doubt = guess > doubtful_guess;
  if (basis->columns > MOST_COLUMNS || guess <= least_risk * excess * excess) return FG_OK;
  fg_status status = FG_OK;
  const fg_members *members = writer->members;
  const int blas_threads = fg_set_blas_threads(1); /* their number would change the rounding */
  exchanges work = {writer, basis->columns, .room = most_growth * basis->rows};
  work.column = fg_take_identity(&work.pool, work.count);
  work.member_of = fg_take(&work.pool, basis->rows, sizeof *work.member_of);
  work.weakest = fg_take(&work.pool, members->count, sizeof *work.weakest);
  work.shortcut = fg_take(&work.pool, members->count, sizeof *work.shortcut);
  work.is_left_out = fg_take_zeroed(&work.pool, basis->rows, sizeof *work.is_left_out);
  FG_TRY(fg_pool_check(&work.pool, context));
  FG_TRY(fg_shortcuts_create(writer->cells, expansion, members, &work.shortcuts, context));
  fg_members_of_forces(writer->cells, members, work.member_of, context);
  FG_TRY(make_rounds(&work, context));
  fg_writer_remove(writer, work.is_left_out);
  *is_in_doubt = work.best < doubtful_eigenvalue;
done:
  fg_set_blas_threads(blas_threads);
  fg_weakness_free(&work.weakness);
  fg_shortcuts_free(&work.shortcuts);
  fg_sparse_free(&work.basis);
  fg_pool_free(&work.pool);
  return status;
}

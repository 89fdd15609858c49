/* A motion u strains the ties by s = T u. Moving the nodes by d changes s·s, with s held, by g·d,
 * where g is the geometric stiffness of the stress s times u. So to first order, u cannot become a
 * mechanism unless some node moves by s·s / sum |g|: that is its distance. A small singular value
 * alone says nothing, since a slender truss has one too, and is far from any mechanism.
 *
 * The motions that are tried are those of each body by itself, and then the softest of the whole.
 * One unknown of each near mechanism is struck out, and the rest are factorised again. */
#include "statics/nearness.h"

#include "base/arrays.h"
#include "base/vectors.h"
#include "sparse/gram_schmidt.h"

#include <cblas.h>
#include <lapacke.h>
#include <string.h>

enum { FEWEST_TRIED = 6, MOST_TRIED = 192, MOST_ROUNDS = 24, INVERSE_STEPS = 3 };

typedef struct trial {
  fg_motions *motions;
  fg_echelon echelon; /* of the unknowns that are not struck out, once there are any */
  bool *struck;       /* for each unknown */
  bool *is_kinked;    /* for each node: see mark_kinks */
  double (*gradient)[3];
  fg_index *all_ties;
  fg_index most; /* the mechanisms that there can be */
} trial;

static void add_gradient(trial *work, const fg_tie *tie, double strain) {
  const fg_structure *structure = work->motions->bodies.structure;
  double motion[2][FG_DIRECTIONS] = {{0}}, turned[3], across[3];
  for (int end = 0; end < 2 && tie->body[end] != FG_NONE; end++) {
    fg_motion_at(work->motions, tie->body[end], structure->mesh->xyz[tie->node[end]], motion[end]);
    fg_cross(tie->pull, motion[end] + FG_RX, turned);
    fg_add_scaled(work->gradient[tie->node[end]], (1 - 2 * end) * strain / structure->size, turned);
  }
  if (tie->node[0] == tie->node[1]) return;
  double along[3];
  fg_subtract(structure->mesh->xyz[tie->node[0]], structure->mesh->xyz[tie->node[1]], along);
  const double length = fg_normalise(along), sign = fg_dot(along, tie->pull);
  fg_subtract(motion[0], motion[1], across);
  fg_add_scaled(across, -fg_dot(across, along), along);
  for (int end = 0; end < 2; end++)
    fg_add_scaled(work->gradient[tie->node[end]], (1 - 2 * end) * sign * strain / length, across);
}

static double strain_of(const fg_sparse *ties, fg_index tie, const double *amount) {
  double strain = 0;
  for (fg_offset k = ties->start[tie]; k < ties->start[tie + 1]; k++)
    strain += ties->value[k] * amount[ties->index[k]];
  return strain;
}

/* Of the motion in `amount`, which has unit length and strains only the listed ties. It is 0 for a
 * mechanism. */
static double distance_of(trial *work, fg_index count, const fg_index *listed, bool is_local) {
  const fg_motions *motions = work->motions;
  double square = 0, sensitivity = 0;
  for (fg_index k = 0; k < count; k++) {
    const double strain = strain_of(&motions->ties, listed[k], motions->amount);
    square += strain * strain;
    add_gradient(work, &motions->tie[listed[k]], strain);
  }
  for (fg_index k = 0; k < 2 * count; k++) {
    const fg_index node = motions->tie[listed[k / 2]].node[k % 2];
    if (is_local || !work->is_kinked[node]) sensitivity += fg_norm(work->gradient[node]);
    memset(work->gradient[node], 0, sizeof *work->gradient);
  }
  if (sqrt(square) <= motions->bodies.structure->tolerance) return 0;
  return sensitivity > 0 ? square / sensitivity : INFINITY;
}

static bool is_near(fg_motions *motions, double distance) {
  motions->nearest = fmin(motions->nearest, distance);
  return distance < motions->bodies.structure->rounding;
}

/* Strikes out an unknown of each of `count` vectors, by elimination with pivoting. */
static void strike(double *vectors, int count, fg_index size, const fg_index *unknown,
                   bool *struck) {
  for (int j = 0; j < count; j++, vectors += size) {
    const size_t pivot = cblas_idamax(size, vectors, 1);
    struck[unknown[pivot]] = true;
    for (double *later = vectors + size; later < vectors + (fg_offset)(count - j) * size;
         later += size)
      cblas_daxpy(size, -later[pivot] / vectors[pivot], vectors, 1, later, 1);
  }
}

/* Tries the principal motions of one body while all others stand still. `listed` has its ties.
 * Returns whether one of them is near but not exact. */
static bool try_body(trial *work, const fg_body *body, fg_index count, const fg_index *listed) {
  const fg_sparse *ties = &work->motions->ties;
  const int size = body->unknowns;
  double gram[FG_DIRECTIONS * FG_DIRECTIONS] = {0}, values[FG_DIRECTIONS], spare[64];
  double *amount = work->motions->amount + body->first_unknown;
  for (fg_index t = 0; t < count; t++) {
    double row[FG_DIRECTIONS] = {0};
    for (fg_offset k = ties->start[listed[t]]; k < ties->start[listed[t] + 1]; k++) {
      const fg_index own = ties->index[k] - body->first_unknown;
      if (own >= 0 && own < size) row[own] += ties->value[k];
    }
    for (int k = 0; k < size * size; k++) gram[k] += row[k / size] * row[k % size];
  }
  if (LAPACKE_dsyev_work(LAPACK_COL_MAJOR, 'V', 'U', size, gram, size, values, spare, 64) != 0)
    return false;
  int near = 0;
  bool is_inexact = false;
  for (; near < size; near++) {
    memcpy(amount, gram + near * size, (size_t)size * sizeof *amount);
    const double distance = distance_of(work, count, listed, true);
    if (!is_near(work->motions, distance)) break;
    is_inexact |= distance > 0;
  }
  memset(amount, 0, (size_t)size * sizeof *amount);
  strike(gram, near, size, (fg_index[]){0, 1, 2, 3, 4, 5}, work->struck + body->first_unknown);
  return is_inexact;
}

static fg_status try_bodies(trial *work, bool *found, fg_context *context) {
  fg_status status = FG_OK;
  const fg_motions *motions = work->motions;
  fg_sparse bodies_of = {0}, ties_of = {0};
  FG_TRY(fg_sparse_create(motions->bodies.count, 0, 0, false, &bodies_of, context));
  for (const fg_tie *tie = motions->tie; tie < motions->tie + motions->ties.columns; tie++) {
    const bool two = tie->body[1] != FG_NONE && tie->body[1] != tie->body[0];
    FG_TRY(fg_sparse_append(&bodies_of, 1 + two, tie->body, NULL, context));
  }
  FG_TRY(fg_sparse_transpose(&bodies_of, &ties_of, context));
  for (fg_index body = 0; body < motions->bodies.count; body++)
    *found |= try_body(work, &motions->bodies.body[body], fg_sparse_length(&ties_of, body),
                       ties_of.index + ties_of.start[body]);
  if (!*found) memset(work->struck, 0, (size_t)motions->bodies.unknowns * sizeof *work->struck);
done:
  fg_sparse_free(&bodies_of);
  fg_sparse_free(&ties_of);
  return status;
}

/* A dependent unknown stands still while a long motion carries its neighbours along. That kink is
 * not the structure's, so the nodes round it do not count in the distance of such a motion. */
static void mark_kinks(trial *work, const fg_echelon *echelon) {
  const fg_motions *motions = work->motions;
  for (fg_index k = echelon->rank; k < motions->bodies.unknowns; k++)
    work->struck[echelon->order[k]] = true;
  for (const fg_tie *tie = motions->tie; tie < motions->tie + motions->ties.columns; tie++)
    for (int end = 0; end < 2 && tie->body[end] != FG_NONE; end++) {
      const fg_body *body = &motions->bodies.body[tie->body[end]];
      if (memchr(work->struck + body->first_unknown, true, (size_t)body->unknowns))
        work->is_kinked[tie->node[0]] = work->is_kinked[tie->node[1]] = true;
    }
}

static void select_vector(fg_motions *motions, const fg_echelon *echelon, const double *vector) {
  for (fg_index k = 0; k < motions->bodies.unknowns; k++)
    motions->amount[echelon->order[k]] = k < echelon->rank ? vector[k] : 0;
}

/* The `count` softest motions of the independent unknowns, by inverse subspace iteration and a step
 * of Rayleigh and Ritz. They are in `pool`; NULL if it has failed. */
static double *find_softest(fg_motions *motions, const fg_echelon *echelon, int count,
                            fg_pool *pool) {
  const fg_index size = echelon->rank, ties = motions->ties.columns;
  const int spare = 4 * count;
  double *basis = fg_take(pool, (fg_offset)count * size, sizeof *basis);
  double *softest = fg_take(pool, (fg_offset)count * size, sizeof *softest);
  double *strains = fg_take_zeroed(pool, (fg_offset)count * ties, sizeof *strains);
  double *gram = fg_take(pool, count * count + count + spare, sizeof *gram);
  uint64_t seed = 0;
  if (pool->failed) return NULL;
  for (fg_offset k = 0; k < (fg_offset)count * size; k++) basis[k] = fg_random_unit(&seed) - 0.5;
  for (int half = 0; half < 2 * INVERSE_STEPS; half++)
    for (int j = 0; j < count; j++) {
      (half % 2 ? fg_upper_solve : fg_upper_solve_transpose)(&echelon->upper,
                                                             basis + (fg_offset)j * size);
      fg_orthonormalise_last(basis, j, size, 2);
    }
  for (int j = 0; j < count; j++) {
    select_vector(motions, echelon, basis + (fg_offset)j * size);
    fg_sparse_apply_transpose(&motions->ties, 1, motions->amount, strains + (fg_offset)j * ties);
  }
  cblas_dsyrk(CblasColMajor, CblasUpper, CblasTrans, count, ties, 1, strains, ties, 0, gram, count);
  double *values = gram + count * count;
  if (LAPACKE_dsyev_work(LAPACK_COL_MAJOR, 'V', 'U', count, gram, count, values, values + count,
                         spare) != 0)
    return basis;
  cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, size, count, count, 1, basis, size, gram,
              count, 0, softest, size);
  return softest;
}

/* `near` receives how many of the `tried` softest motions were struck out. */
static fg_status try_softest(trial *work, const fg_echelon *echelon, int tried, int *near,
                             fg_context *context) {
  const double least_local = 0.25; /* the largest entry of a unit motion of a few joints */
  fg_pool pool = {0};
  const fg_index size = echelon->rank, room = work->most - (work->motions->bodies.unknowns - size);
  tried = FG_MIN(tried, size);
  *near = 0;
  if (tried == 0 || room <= 0) return FG_OK;
  mark_kinks(work, echelon);
  double *softest = find_softest(work->motions, echelon, tried, &pool);
  for (int j = 0; softest && j < tried && *near < room; j++) {
    const double *vector = softest + (fg_offset)j * size;
    const bool is_local = fabs(vector[cblas_idamax(size, vector, 1)]) >= least_local;
    select_vector(work->motions, echelon, vector);
    if (is_near(work->motions,
                distance_of(work, work->motions->ties.columns, work->all_ties, is_local)))
      memmove(softest + (fg_offset)(*near)++ * size, vector, (size_t)size * sizeof *vector);
  }
  strike(softest, *near, size, echelon->order, work->struck);
  const fg_status status = fg_pool_check(&pool, context);
  fg_pool_free(&pool);
  return status;
}

static fg_status factorise_the_rest(trial *work, fg_context *context) {
  fg_status status = FG_OK;
  const fg_sparse *ties = &work->motions->ties;
  fg_sparse kept = {0}, by_unknown = {0};
  fg_index *row_rank = work->motions->echelon.rows;
  for (fg_index k = 0; k < ties->rows; k++) row_rank[k] = work->struck[k] ? FG_NONE : k;
  FG_TRY(fg_sparse_select(ties, ties->rows, row_rank, ties->columns, NULL, &kept, context));
  FG_TRY(fg_sparse_transpose(&kept, &by_unknown, context));
  fg_echelon_free(&work->echelon);
  status = fg_qr_echelon(&by_unknown, work->motions->bodies.structure->tolerance, false,
                         &work->echelon, context);
done:
  fg_sparse_free(&kept);
  fg_sparse_free(&by_unknown);
  return status;
}

fg_status fg_find_near_mechanisms(fg_motions *motions, fg_index most, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_index nodes = motions->bodies.structure->mesh->node_count;
  trial work = {.motions = motions,
                .most = most,
                .struck = fg_take_zeroed(&pool, motions->bodies.unknowns, sizeof(bool)),
                .is_kinked = fg_take_zeroed(&pool, nodes, sizeof(bool)),
                .gradient = fg_take_zeroed(&pool, nodes, sizeof *work.gradient),
                .all_ties = fg_take_identity(&pool, motions->ties.columns)};
  bool found = false;
  FG_TRY(fg_pool_check(&pool, context));
  memset(motions->amount, 0, (size_t)motions->bodies.unknowns * sizeof *motions->amount);
  FG_TRY(try_bodies(&work, &found, context));
  for (int round = 0, tried = FEWEST_TRIED, near = 0; round == 0 || found; round++) {
    if (round == MOST_ROUNDS)
      FG_TRY(fg_fail(context, FG_FAILED,
                     "the structure has too many mechanisms within the rounding of its "
                     "coordinates to count them; give more digits, or a smaller tolerance"));
    FG_TRY(fg_progress(context, "finding near mechanisms", (double)round / MOST_ROUNDS));
    if (found) FG_TRY(factorise_the_rest(&work, context));
    FG_TRY(try_softest(&work, found ? &work.echelon : &motions->echelon, tried, &near, context));
    if (2 * near >= tried) tried = FG_MIN(2 * tried, MOST_TRIED);
    found = near > 0;
  }
  if (!work.echelon.order || work.echelon.rank >= motions->echelon.rank) goto done;
  const fg_echelon exact = motions->echelon;
  motions->near = exact.rank - work.echelon.rank;
  motions->mechanisms += motions->near;
  motions->echelon = work.echelon;
  work.echelon = exact;
done:
  fg_echelon_free(&work.echelon);
  fg_pool_free(&pool);
  return status;
}

/* By the seminormal equations, with a step of refinement. */
void fg_relax_motion(fg_motions *motions) {
  const fg_echelon *echelon = &motions->echelon;
  const fg_sparse *ties = &motions->ties;
  fg_invert(echelon->order, ties->rows, echelon->rows);
  for (int step = 0; step < 2; step++) {
    memset(echelon->work, 0, (size_t)ties->rows * sizeof *echelon->work);
    for (fg_index tie = 0; tie < ties->columns; tie++) {
      const double strain = strain_of(ties, tie, motions->amount);
      for (fg_offset k = ties->start[tie]; k < ties->start[tie + 1]; k++)
        echelon->work[echelon->rows[ties->index[k]]] += ties->value[k] * strain;
    }
    fg_upper_solve_transpose(&echelon->upper, echelon->work);
    fg_upper_solve(&echelon->upper, echelon->work);
    for (fg_index k = 0; k < echelon->rank; k++)
      motions->amount[echelon->order[k]] -= echelon->work[k];
  }
}

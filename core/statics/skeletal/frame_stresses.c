/* The self-stresses of a frame (Kaveh 3.4.7): three or six on each cycle of a short basis, with the
 * fixed supports joined as the ground.
 *
 * Pins and rollers are taken in turn from the ground outwards. A reaction that the nearest earlier
 * ones can balance gives one more self-stress, along the shortest routes to them. No cycle has such
 * a reaction, and each of these has one that no earlier has, so all are independent.
 *
 * With hinges, these are found for the locked frame, and then combined so that no force passes a
 * hinge (Wiberg, equations 212 to 218). */
#include "base/vectors.h"
#include "graph/cycles/bases.h"
#include "graph/cycles/routes.h"
#include "sparse/clean_product.h"
#include "sparse/gram_schmidt.h"
#include "sparse/null_basis.h"
#include "statics/skeletal/stresses.h"
#include "structure/member_network.h"
#include "structure/members.h"
#include "structure/supports.h"

#include <string.h>

enum { MOST_REACTIONS = 64 };

typedef struct reaction {
  fg_index vertex;
  double wrench[FG_DIRECTIONS]; /* about the origin */
} reaction;

typedef struct balance {
  const fg_structure *structure;
  fg_routes forest, routes;
  const double *origin; /* the support whose reaction, the first of these, is to be balanced */
  reaction reactions[MOST_REACTIONS];
  int count;
  fg_span_solver by_reactions;      /* tells when the others can balance it */
  fg_span_solver by_rows;           /* its `rest` says how much of each is taken */
  double (*carried)[FG_DIRECTIONS]; /* from each vertex towards the origin */
  fg_index *rows;
  double *values;
} balance;

/* Adds the reactions of the first `freedoms` of a vertex; when room is short, only those that give
 * something new. The ground can give any wrench. */
static void add_reactions(balance *work, fg_index vertex, int freedoms) {
  const fg_structure *structure = work->structure;
  double arm[3] = {0};
  for (int axis = 0; axis < structure->dimension && vertex != FG_GROUND; axis++)
    arm[axis] = (structure->mesh->xyz[vertex - 1][axis] - work->origin[axis]) / structure->lever;
  for (int d = 0; d < freedoms; d++) {
    if (vertex != FG_GROUND && !structure->held[(vertex - 1) * structure->freedoms + d]) continue;
    reaction added = {.vertex = vertex};
    added.wrench[structure->direction[d]] = 1;
    if (structure->direction[d] < FG_RX) fg_cross(arm, added.wrench, added.wrench + FG_RX);
    const double least = structure->tolerance * fmax(1, fg_norm(arm));
    if (fg_span_solver_offer(&work->by_reactions, FG_DIRECTIONS, added.wrench, least) ||
        work->count < MOST_REACTIONS - FG_DIRECTIONS)
      work->reactions[work->count++] = added;
  }
}

/* Finds the balanced set of reactions that has the least norm for a unit value of the first, and
 * returns that norm. */
static double share_out(balance *work) {
  double row[MOST_REACTIONS] = {1};
  fg_span_solver_start(&work->by_rows, work->count, row);
  for (int d = 0; d < FG_DIRECTIONS; d++) {
    for (int k = 0; k < work->count; k++) row[k] = work->reactions[k].wrench[d];
    fg_span_solver_offer(&work->by_rows, work->count, row, work->structure->tolerance);
  }
  return 1 / fg_span_solver_distance(&work->by_rows);
}

/* Searches outwards for earlier supports that balance freedom `d` of `vertex`. If they are badly
 * placed for that, it goes on to a few more. The last vertex that it needs is left unsettled. */
static bool find_balance(balance *work, fg_index vertex, int d) {
  const fg_structure *structure = work->structure;
  const double fair_norm = 8;
  int spare_supports = 8;
  bool balanced = false;
  work->origin = structure->mesh->xyz[vertex - 1];
  work->reactions[0] = (reaction){.vertex = vertex};
  work->reactions[0].wrench[structure->direction[d]] = 1;
  work->count = 1;
  fg_span_solver_start(&work->by_reactions, FG_DIRECTIONS, work->reactions[0].wrench);
  add_reactions(work, vertex, d);
  fg_routes_start(&work->routes, vertex);
  for (fg_index next; (next = fg_routes_peek(&work->routes)) != FG_NONE;) {
    if (work->forest.rank[next] < work->forest.rank[vertex] &&
        (next == FG_GROUND || fg_held_freedoms(structure, next - 1) > 0)) {
      add_reactions(work, next, structure->freedoms);
      balanced = fg_span_solver_distance(&work->by_reactions) < structure->tolerance;
      if (balanced && (share_out(work) < fair_norm || next == FG_GROUND || spare_supports-- == 0))
        break;
    }
    fg_routes_advance(&work->routes, work->routes.network->weight, INFINITY);
  }
  return balanced;
}

/* Appends the forces that carry the reactions to the origin. */
static fg_status append_balance(balance *work, fg_sparse *b1, fg_context *context) {
  const fg_network *network = work->routes.network;
  const fg_routes *routes = &work->routes;
  const int freedoms = work->structure->freedoms;
  const double length = fg_span_solver_distance(&work->by_rows);
  fg_index count = 0;
  for (int j = 1; j < work->count; j++)
    for (int k = 0; k < FG_DIRECTIONS; k++)
      work->carried[work->reactions[j].vertex][k] +=
          work->by_rows.rest[j] / length * work->reactions[j].wrench[k];
  for (fg_index k = routes->settled; k > 0; k--) {
    const fg_index vertex = k < routes->settled ? routes->order[k] : fg_routes_peek(&work->routes);
    if (vertex == FG_NONE) continue;
    const fg_index member = routes->via[vertex], parent = fg_other_end(network, member, vertex);
    double forces[FG_DIRECTIONS];
    fg_member_carry(work->structure, member, work->origin, work->carried[vertex], forces);
    for (int force = 0; force < freedoms; force++) {
      work->rows[count] = member * freedoms + force;
      work->values[count] = network->ends[member][1] == vertex ? forces[force] : -forces[force];
      count += forces[force] != 0;
    }
    for (int j = 0; j < FG_DIRECTIONS; j++) work->carried[parent][j] += work->carried[vertex][j];
    memset(work->carried[vertex], 0, sizeof *work->carried);
  }
  memset(work->carried[routes->order[0]], 0, sizeof *work->carried);
  return fg_sparse_append(b1, count, work->rows, work->values, context);
}

static fg_status balance_reactions(const fg_structure *structure, const fg_network *network,
                                   fg_sparse *b1, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  balance work = {.structure = structure};
  work.forest = fg_routes_create(network, &pool);
  work.routes = fg_routes_create(network, &pool);
  work.by_reactions = fg_span_solver_create(FG_DIRECTIONS, &pool);
  work.by_rows = fg_span_solver_create(MOST_REACTIONS, &pool);
  work.carried = fg_take_zeroed(&pool, network->vertices, sizeof *work.carried);
  work.rows = fg_take(&pool, (fg_offset)b1->rows + 1, sizeof *work.rows);
  work.values = fg_take(&pool, (fg_offset)b1->rows + 1, sizeof *work.values);
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(fg_routes_span(&work.forest, network->weight, context));
  for (fg_index k = 1; k < network->vertices; k++) {
    const fg_index vertex = work.forest.order[k];
    if (k % 4096 == 0) FG_TRY(fg_progress(context, "self-stresses", (double)k / network->vertices));
    for (int d = 0; d < structure->freedoms && fg_network_degree(network, vertex) > 0; d++)
      if (structure->held[(vertex - 1) * structure->freedoms + d] && find_balance(&work, vertex, d))
        FG_TRY(append_balance(&work, b1, context));
  }
done:
  fg_pool_free(&pool);
  return status;
}

/* Unit forces through the cycle's centre and unit moments, in global axes. */
static fg_status append_cycle(const fg_structure *structure, const fg_sparse *cycles,
                              fg_index cycle, fg_sparse *b1, fg_context *context) {
  fg_status status = FG_OK;
  const int freedoms = structure->freedoms;
  const fg_index count = fg_sparse_length(cycles, cycle);
  const fg_index *members = cycles->index + cycles->start[cycle];
  const double *signs = cycles->value + cycles->start[cycle];
  double centre[3] = {0};
  for (fg_index k = 0; k < count; k++) {
    double middle[3];
    fg_element_centre(structure->mesh, structure->elements[members[k]], middle);
    for (int axis = 0; axis < 3; axis++) centre[axis] += (middle[axis] - centre[axis]) / (k + 1);
  }
  for (int d = 0; d < freedoms; d++) {
    FG_TRY(fg_sparse_append(b1, 0, NULL, NULL, context));
    fg_offset *end = &b1->start[b1->columns];
    FG_TRY(fg_sparse_reserve(b1, *end + (fg_offset)count * freedoms, context));
    for (fg_index k = 0; k < count; k++) {
      double wrench[FG_DIRECTIONS] = {0}, forces[FG_DIRECTIONS];
      wrench[structure->direction[d]] = signs[k];
      fg_member_carry(structure, members[k], centre, wrench, forces);
      for (int force = 0; force < freedoms; force++) {
        b1->index[*end] = members[k] * freedoms + force;
        b1->value[*end] = forces[force];
        *end += forces[force] != 0;
      }
    }
  }
done:
  return status;
}

static fg_status frame_stresses(const fg_structure *structure, fg_sparse *b1, fg_context *context) {
  fg_status status = FG_OK;
  fg_network network = {0};
  fg_sparse cycles = {0};
  FG_TRY(fg_network_of_members(structure, structure->freedoms, &network, context));
  fg_basis_plan plan = {.objective = structure->flexibility ? FG_CONDITIONING : FG_LENGTH,
                        .in_space = structure->dimension == 3};
  if (structure->flexibility)
    memcpy(network.weight, structure->flexibility, (size_t)network.edges * sizeof *network.weight);
  FG_TRY(fg_network_basis(&network, &plan, &cycles, context));
  for (fg_index cycle = 0; cycle < cycles.columns; cycle++)
    FG_TRY(append_cycle(structure, &cycles, cycle, b1, context));
  if (structure->held_count > 0) FG_TRY(balance_reactions(structure, &network, b1, context));
done:
  fg_sparse_free(&cycles);
  fg_network_free(&network);
  return status;
}

static fg_status hinged_stresses(const fg_structure *structure, fg_sparse *b1,
                                 fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_structure locked;
  fg_sparse of_locked = *b1, a = {0}, at_hinges = {0}, passed = {0}, amounts = {0};
  *b1 = (fg_sparse){0};
  FG_TRY(fg_lock_structure(structure, &pool, &locked, context));
  FG_TRY(frame_stresses(&locked, &of_locked, context));
  FG_TRY(fg_skeletal_equilibrium(structure, &a, context));
  fg_index *row = fg_take(&pool, a.rows, sizeof *row);
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index i = 0; i < a.rows; i++) row[i] = FG_MAX(i - locked.equation_count, FG_NONE);
  FG_TRY(fg_sparse_select(&a, a.rows - locked.equation_count, row, a.columns, NULL, &at_hinges,
                          context));
  FG_TRY(fg_multiply_cleanly(&at_hinges, &of_locked, &passed, context));
  FG_TRY(fg_lu_null_basis(&passed, &amounts, context));
  FG_TRY(fg_multiply_cleanly(&of_locked, &amounts, b1, context));
done:
  fg_sparse_free(&of_locked);
  fg_sparse_free(&a);
  fg_sparse_free(&at_hinges);
  fg_sparse_free(&passed);
  fg_sparse_free(&amounts);
  fg_pool_free(&pool);
  return status;
}

fg_status fg_skeletal_null_basis(const fg_structure *structure, fg_sparse *b1,
                                 fg_context *context) {
  fg_status status = FG_OK;
  FG_TRY(fg_sparse_create(structure->element_count * fg_member_forces(structure), 0, 0, true, b1,
                          context));
  FG_TRY(fg_check_members(structure, context));
  status = structure->kind == FG_TRUSS  ? fg_truss_stresses(structure, b1, context)
           : structure->hinge_count > 0 ? hinged_stresses(structure, b1, context)
                                        : frame_stresses(structure, b1, context);
done:
  return status;
}

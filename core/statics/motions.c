#include "statics/motions.h"

#include "base/arrays.h"
#include "base/vectors.h"
#include "statics/looseness.h"
#include "statics/nearness.h"
#include "structure/member_network.h"
#include "structure/members.h"
#include "structure/releases.h"

#include <stdio.h>
#include <string.h>

/* One linear condition on the unknowns of at most two bodies. */
typedef struct condition {
  fg_index count, unknown[2 * FG_DIRECTIONS];
  double value[2 * FG_DIRECTIONS];
  int terms;
  fg_tie site;
} condition;

/* Adds the motion of a node, as part of one body, weighted by direction. */
static void add_term(const fg_bodies *bodies, fg_index which, fg_index node,
                     const double weight[FG_DIRECTIONS], condition *tie) {
  const fg_body *body = &bodies->body[which];
  if (tie->terms++ == 0)
    tie->site = (fg_tie){{node, node},
                         {which, FG_NONE},
                         {weight[0], weight[1], bodies->structure->dimension == 3 ? weight[2] : 0}};
  else
    tie->site.node[1] = node, tie->site.body[1] = which;
  double sum[FG_DIRECTIONS] = {0}, row[FG_DIRECTIONS];
  for (int d = 0; d < bodies->structure->freedoms; d++) {
    const fg_direction direction = bodies->structure->direction[d];
    fg_body_motion(bodies->structure, body, bodies->structure->mesh->xyz[node], direction, row);
    for (int k = 0; k < FG_DIRECTIONS; k++) sum[k] += weight[direction] * row[k];
  }
  for (int k = 0; k < body->unknowns; k++) {
    tie->unknown[tie->count] = body->first_unknown + k;
    tie->value[tie->count] = sum[k];
    tie->count += sum[k] != 0;
  }
}

static fg_status append_tie(fg_motions *motions, const condition *tie, fg_context *context) {
  fg_sparse *ties = &motions->ties;
  if (!fg_reserve(&motions->bodies.pool, &motions->tie, ties->columns + 1, sizeof *motions->tie))
    return fg_no_memory(context);
  motions->tie[ties->columns] = tie->site;
  return fg_sparse_append(ties, tie->count, tie->unknown, tie->value, context);
}

/* Holds one freedom of a node; or, given a second body, makes both move alike there. */
static fg_status tie_freedom(fg_motions *motions, fg_index place, fg_index second,
                             fg_context *context) {
  const fg_bodies *bodies = &motions->bodies;
  const fg_structure *structure = bodies->structure;
  const fg_index node = place / structure->freedoms;
  const fg_direction direction = structure->direction[place % structure->freedoms];
  condition tie = {0};
  double weight[FG_DIRECTIONS] = {0};
  weight[direction] = 1;
  add_term(bodies, bodies->of_node[node], node, weight, &tie);
  weight[direction] = -1;
  if (second != FG_NONE) add_term(bodies, second, node, weight, &tie);
  return append_tie(motions, &tie, context);
}

static fg_status tie_by_bar(fg_motions *motions, fg_index bar, fg_context *context) {
  const fg_bodies *bodies = &motions->bodies;
  const fg_index *ends = fg_structure_nodes(bodies->structure, bar);
  double loads[FG_DIRECTIONS][2 * FG_DIRECTIONS];
  condition tie = {0};
  fg_member_equilibrium(bodies->structure, bar, loads);
  for (int end = 0; end < 2; end++)
    add_term(bodies, bodies->of_node[ends[end]], ends[end],
             loads[0] + end * bodies->structure->freedoms, &tie);
  return append_tie(motions, &tie, context);
}

/* Makes a node move along `along`, which goes by freedom, as the body `second` does there; or, if
 * that is FG_NONE, not at all. */
static fg_status tie_along(fg_motions *motions, fg_index node, const double *along, fg_index second,
                           fg_context *context) {
  const fg_bodies *bodies = &motions->bodies;
  const fg_structure *structure = bodies->structure;
  const fg_index both[] = {bodies->of_node[node], second};
  condition tie = {0};
  for (int side = 0; side < 2 && both[side] != FG_NONE; side++) {
    double weight[FG_DIRECTIONS] = {0};
    for (int d = 0; d < structure->freedoms; d++) {
      weight[structure->direction[d]] = side ? -along[d] : along[d];
      if (structure->direction[d] >= FG_RX)
        weight[structure->direction[d]] *=
            fmin(bodies->body[both[0]].radius, bodies->body[both[second != FG_NONE]].radius) /
            bodies->body[both[side]].radius;
    }
    add_term(bodies, both[side], node, weight, &tie);
  }
  return append_tie(motions, &tie, context);
}

/* Ties the ends of a frame's member to their joints, in all that is not released. */
static fg_status tie_at_hinges(fg_motions *motions, fg_index e, fg_context *context) {
  const fg_bodies *bodies = &motions->bodies;
  const fg_structure *structure = bodies->structure;
  fg_status status = FG_OK;
  for (int k = 0; k < 2 * structure->freedoms; k++) {
    const fg_release hinge = {e, k / structure->freedoms,
                              structure->direction[k % structure->freedoms]};
    const fg_index node = fg_structure_nodes(structure, e)[hinge.end];
    double along[FG_DIRECTIONS];
    if (bodies->of_node[node] == bodies->of_element[e] || fg_hinge_moves(structure, &hinge))
      continue;
    fg_hinge_vector(structure, &hinge, along);
    FG_TRY(tie_along(motions, node, along, bodies->of_element[e], context));
  }
done:
  return status;
}

/* A column for each bar between bodies, each freedom of a shared node, and each support. */
static fg_status tie_bodies(fg_motions *motions, fg_context *context) {
  fg_status status = FG_OK;
  const fg_bodies *bodies = &motions->bodies;
  fg_sparse *ties = &motions->ties;
  const fg_structure *structure = bodies->structure;
  const fg_mesh *mesh = structure->mesh;
  const int freedoms = structure->freedoms;
  FG_TRY(fg_sparse_create(bodies->unknowns, 0, 0, true, ties, context));
  fg_index *last_tied = fg_take_filled(&ties->pool, mesh->node_count, FG_NONE);
  FG_TRY(fg_pool_check(&ties->pool, context));
  for (fg_index e = 0; e < structure->element_count; e++) {
    const fg_index body = bodies->of_element[e], *nodes = fg_structure_nodes(structure, e);
    if (structure->hinge_count > 0) {
      FG_TRY(tie_at_hinges(motions, e, context));
      continue;
    }
    if (body == FG_NONE) FG_TRY(tie_by_bar(motions, e, context));
    for (int k = 0; body != FG_NONE && k < fg_element_size(mesh, structure->elements[e]); k++) {
      if (bodies->of_node[nodes[k]] == body || last_tied[nodes[k]] == body) continue;
      last_tied[nodes[k]] = body;
      for (int d = 0; d < freedoms; d++)
        FG_TRY(tie_freedom(motions, nodes[k] * freedoms + d, body, context));
    }
  }
  for (fg_index k = 0; k < structure->link_count; k++)
    FG_TRY(
        tie_along(motions, structure->links[k].node, structure->links[k].along, FG_NONE, context));
  for (fg_index place = 0; place < mesh->node_count * freedoms; place++)
    if (structure->held[place]) FG_TRY(tie_freedom(motions, place, FG_NONE, context));
done:
  return status;
}

/* Orthonormal combinations of the whole structure's rigid motions that are held so far. */
typedef struct anchor {
  fg_body whole;
  int count;
  double held[FG_DIRECTIONS][FG_DIRECTIONS];
} anchor;

/* The place, in one body or with FG_NONE in any, that best holds a further rigid motion; or FG_NONE
 * if none does. That motion is added to the anchor. */
static fg_index extend_anchor(const fg_bodies *bodies, fg_index body, anchor *so_far) {
  const fg_structure *structure = bodies->structure;
  const int unknowns = so_far->whole.unknowns, freedoms = structure->freedoms;
  double best = fmax(body == FG_NONE ? structure->tolerance : 1e-3,
                     2 * structure->rounding / structure->size);
  fg_index chosen = FG_NONE;
  for (fg_index place = 0; place < structure->mesh->node_count * freedoms; place++) {
    const fg_index owner = bodies->of_node[place / freedoms];
    if (owner == FG_NONE || (body != FG_NONE && owner != body)) continue;
    if (structure->hinge_count > 0 && place % freedoms >= structure->dimension)
      continue; /* idle? */
    double motion[FG_DIRECTIONS], row[FG_DIRECTIONS], square = 0;
    fg_body_motion(structure, &so_far->whole, structure->mesh->xyz[place / freedoms],
                   structure->direction[place % freedoms], motion);
    /* Padded with zeros, so that the loops have a fixed length and the row stays in registers. */
    for (int k = 0; k < FG_DIRECTIONS; k++) row[k] = k < unknowns ? motion[k] : 0;
    for (int j = 0; j < so_far->count; j++) {
      double along = 0;
      for (int k = 0; k < FG_DIRECTIONS; k++) along += row[k] * so_far->held[j][k];
      for (int k = 0; k < FG_DIRECTIONS; k++) row[k] -= along * so_far->held[j][k];
    }
    for (int k = 0; k < FG_DIRECTIONS; k++) square += row[k] * row[k];
    if (square <= 1.01 * best * best) continue;
    best = sqrt(square);
    chosen = place;
    for (int k = 0; k < FG_DIRECTIONS; k++) so_far->held[so_far->count][k] = row[k] / best;
  }
  so_far->count += chosen != FG_NONE;
  return chosen;
}

/* Gives a structure with no supports a determinate set of them, on its largest body where it can.
 * That takes five for a straight space truss, whose spin moves nothing. */
static fg_status hold_rigid_motions(fg_motions *motions, fg_context *context) {
  const fg_bodies *bodies = &motions->bodies;
  const fg_structure *structure = bodies->structure;
  fg_status status = FG_OK;
  fg_index body = 0;
  for (fg_index other = 1; other < bodies->count; other++)
    if (bodies->body[other].node_count > bodies->body[body].node_count) body = other;
  anchor so_far = {.whole = {.unknowns = fg_body_freedoms(structure), .radius = structure->size}};
  fg_element_centre(structure->mesh, structure->elements[0], so_far.whole.centre);
  while (so_far.count < so_far.whole.unknowns && status == FG_OK) {
    const fg_index place = extend_anchor(bodies, body, &so_far);
    if (place == FG_NONE && body == FG_NONE) break;
    if (place == FG_NONE)
      body = FG_NONE;
    else
      status = tie_freedom(motions, motions->anchor[so_far.count - 1] = place, FG_NONE, context);
  }
  motions->rigid = so_far.count;
  return status;
}

static fg_status find_exact_motions(const fg_structure *structure, bool lone_joints,
                                    fg_motions *motions, fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse by_unknown = {0};
  *motions = (fg_motions){0};
  FG_TRY(fg_progress(context, "finding mechanisms", 0));
  FG_TRY(fg_find_bodies(structure, lone_joints, &motions->bodies, context));
  FG_TRY(tie_bodies(motions, context));
  if (structure->held_count == 0) FG_TRY(hold_rigid_motions(motions, context));
  FG_TRY(fg_sparse_transpose(&motions->ties, &by_unknown, context));
  FG_TRY(fg_qr_echelon(&by_unknown, structure->tolerance, false, &motions->echelon, context));
  motions->mechanisms = motions->bodies.unknowns - motions->echelon.rank;
  motions->nearest = motions->mechanisms > 0 ? 0 : INFINITY;
  motions->amount = fg_take_zeroed(&motions->bodies.pool, motions->bodies.unknowns, sizeof(double));
  status = fg_pool_check(&motions->bodies.pool, context);
done:
  fg_sparse_free(&by_unknown);
  return status;
}

static fg_status add_near_mechanisms(fg_motions *motions, fg_context *context) {
  fg_index most = 0;
  const fg_status status = fg_bound_mechanisms(motions, &most, context);
  return status == FG_OK ? fg_find_near_mechanisms(motions, most, context) : status;
}

fg_status fg_find_motions(const fg_structure *structure, fg_motions *motions, fg_context *context) {
  const fg_status status = find_exact_motions(structure, false, motions, context);
  return status == FG_OK && structure->rounding > 0 ? add_near_mechanisms(motions, context)
                                                    : status;
}

/* A body of a truss hides how firm it is itself, so a small truss is taken joint by joint. */
fg_status fg_find_nearest_mechanism(fg_motions *motions, fg_context *context) {
  enum { MOST_LONE_JOINTS = 1000 }; /* a solid lattice of these takes a tenth of a second */
  fg_status status = FG_OK;
  fg_structure exact = *motions->bodies.structure;
  fg_motions joints = {0};
  if (motions->mechanisms > 0) return FG_OK;
  if (exact.rounding == 0) FG_TRY(add_near_mechanisms(motions, context));
  if (exact.kind != FG_TRUSS || exact.node_count > MOST_LONE_JOINTS) goto done;
  exact.rounding = 0;
  FG_TRY(find_exact_motions(&exact, true, &joints, context));
  FG_TRY(fg_find_near_mechanisms(&joints, joints.bodies.unknowns, context));
  motions->nearest = fmin(motions->nearest, joints.nearest);
done:
  fg_motions_free(&joints);
  return status;
}

void fg_motions_free(fg_motions *motions) {
  fg_echelon_free(&motions->echelon);
  fg_sparse_free(&motions->ties);
  fg_pool_free(&motions->bodies.pool);
  *motions = (fg_motions){0};
}

void fg_select_mechanism(fg_motions *motions, fg_index which) {
  const fg_echelon *echelon = &motions->echelon;
  double *x = echelon->work;
  uint64_t seed = 0;
  memset(x, 0, (size_t)echelon->rank * sizeof *x);
  for (fg_index k = 0; k < motions->mechanisms; k++) {
    const fg_index column = echelon->rank + k;
    x[column] = which == FG_NONE ? 1 + fg_random_unit(&seed) : k == which;
    for (fg_offset j = echelon->upper.start[column]; j < echelon->upper.start[column + 1]; j++)
      x[echelon->upper.index[j]] -= echelon->upper.value[j] * x[column];
  }
  fg_upper_solve(&echelon->upper, x);
  for (fg_index k = 0; k < motions->bodies.unknowns; k++) motions->amount[echelon->order[k]] = x[k];
  if (motions->near > 0) fg_relax_motion(motions);
}

void fg_motion_at(const fg_motions *motions, fg_index body, const double point[3],
                  double motion[FG_DIRECTIONS]) {
  const fg_structure *structure = motions->bodies.structure;
  const fg_body *moved = &motions->bodies.body[body];
  for (fg_direction direction = FG_X; direction < FG_DIRECTIONS; direction++) {
    double row[FG_DIRECTIONS];
    motion[direction] = 0;
    if (structure->dimension == 2 && direction >= FG_Z && direction < FG_RZ) continue;
    fg_body_motion(structure, moved, point, direction, row);
    for (int k = 0; k < moved->unknowns; k++)
      motion[direction] += row[k] * motions->amount[moved->first_unknown + k];
    if (direction >= FG_RX && moved->radius > 0)
      motion[direction] *= structure->size / moved->radius;
  }
}

fg_peak fg_mechanism_peak(const fg_motions *motions) {
  const fg_mesh *mesh = motions->bodies.structure->mesh;
  const double noise = 10 * motions->bodies.structure->tolerance;
  fg_peak peak[2] = {{0}}; /* of the translations, and of the rotations */
  for (fg_index node = 0; node < mesh->node_count; node++) {
    if (motions->bodies.of_node[node] == FG_NONE) continue;
    double motion[FG_DIRECTIONS];
    fg_motion_of_node(motions, node, motion);
    for (fg_direction direction = FG_X; direction < FG_DIRECTIONS; direction++)
      if (fabs(motion[direction]) > fabs(peak[direction >= FG_RX].amount) * (1 + noise))
        peak[direction >= FG_RX] = (fg_peak){node, direction, motion[direction]};
  }
  return peak[fabs(peak[0].amount) < noise * fabs(peak[1].amount)];
}

fg_status fg_require_stable(const fg_structure *structure, fg_context *context) {
  fg_status status = FG_OK;
  const fg_tag *tags = structure->mesh->node_tag;
  fg_motions motions = {0};
  fg_index splits = 0;
  if (structure->held_count == 0)
    return fg_fail(context, FG_BAD_INPUT,
                   "the structure is a mechanism, for it has no supports: node " FG_TAG
                   " can move freely in x; hold it, as in \"base: fixed\"",
                   tags[fg_structure_nodes(structure, 0)[0]]);
  FG_TRY(fg_find_motions(structure, &motions, context));
  if (motions.mechanisms == 0) goto done;
  FG_TRY(fg_count_splits(structure, &splits, context));
  fg_select_mechanism(&motions, 0);
  const fg_peak peak = fg_mechanism_peak(&motions);
  const char *direction = fg_direction_name(peak.direction);
  char advice[160] = "add supports or connections (the rigidity command shows where)";
  if (splits > 0)
    snprintf(advice, sizeof advice,
             "some bars are split into several elements, so " FG_SPLIT_ADVICE);
  else if (structure->kind == FG_TRUSS && (int)peak.direction == structure->flat_axis)
    snprintf(advice, sizeof advice, FG_FLAT_ADVICE, direction);
  if (motions.near == motions.mechanisms)
    FG_TRY(fg_fail(context, FG_BAD_INPUT,
                   "the structure is a mechanism to within the rounding of its coordinates "
                   "(%.2g): node " FG_TAG " can move almost freely in %s; %s, or give a tolerance "
                   "below %.1g if the coordinates are exact",
                   structure->rounding, tags[peak.node], direction, advice, motions.nearest / 2));
  status = fg_fail(context, FG_BAD_INPUT,
                   "the structure has %d mechanism%s: node " FG_TAG " can move freely in %s; %s",
                   motions.mechanisms, motions.mechanisms > 1 ? "s" : "", tags[peak.node],
                   direction, advice);
done:
  fg_motions_free(&motions);
  return status;
}

/* With the members X solved by displacements, a frame has 2 rank(X) + |not X| - rank(all) unknown
 * sets of three or six. By the matroid union theorem the least of that is the size of the largest
 * union of two forests, less the rank, and it is reached by the subgraphs in which two spanning
 * trees leave members over. The (2, 2) pebble game (Lee and Streinu, 2008) finds them. O(joints *
 * members) at worst, and nearly linear on most frames. */
#include "analysis/dissection.h"

#include "analysis/primary.h"
#include "base/arrays.h"

#include <math.h>
#include <string.h>

/* Each vertex has two pebbles, each free or covering an edge that leads away from it. A subgraph
 * with a member over is contracted to one vertex. */
typedef struct game {
  fg_index (*head)[2]; /* where each pebble's edge leads, or FG_NONE if it is free */
  fg_index *set;       /* the contractions */
  fg_index *queue, *reached_by, reached; /* by the pebble 2 * vertex + which */
} game;

static int count_free(const game *g, fg_index vertex) {
  return (g->head[vertex][0] == FG_NONE) + (g->head[vertex][1] == FG_NONE);
}

/* Brings a free pebble to `a` or `b` by reversing a path. Leaves what it reached in the queue. */
static bool fetch_pebble(game *g, fg_index a, fg_index b) {
  for (fg_index k = 0; k < g->reached; k++) g->reached_by[g->queue[k]] = FG_NONE;
  g->queue[0] = a, g->queue[1] = b, g->reached = 2;
  g->reached_by[a] = g->reached_by[b] = 0;
  for (fg_index k = 0; k < g->reached; k++) {
    fg_index vertex = g->queue[k];
    if (k >= 2 && count_free(g, vertex) > 0) {
      while (vertex != a && vertex != b) {
        const fg_index tail = g->reached_by[vertex] / 2;
        g->head[vertex][g->head[vertex][0] != FG_NONE] = tail;
        g->head[tail][g->reached_by[vertex] % 2] = FG_NONE;
        vertex = tail;
      }
      return true;
    }
    for (int which = 0; which < 2; which++) {
      if (g->head[vertex][which] == FG_NONE) continue;
      const fg_index next = fg_set_find(g->set, g->head[vertex][which]);
      if (g->reached_by[next] != FG_NONE) continue;
      g->reached_by[next] = 2 * vertex + which;
      g->queue[g->reached++] = next;
    }
  }
  return false;
}

static void play_edge(game *g, fg_index a, fg_index b) {
  a = fg_set_find(g->set, a);
  b = fg_set_find(g->set, b);
  if (a == b) return;
  while (count_free(g, a) + count_free(g, b) < 3) {
    if (fetch_pebble(g, a, b)) continue;
    for (fg_index k = 0; k < g->reached; k++) {
      fg_set_join(g->set, a, g->queue[k]);
      g->head[g->queue[k]][0] = g->head[g->queue[k]][1] = FG_NONE;
    }
    return;
  }
  g->head[b][g->head[b][0] != FG_NONE] = a;
}

/* The joints with at least `least_held` held freedoms are one vertex, the ground. */
static fg_status find_dense_members(const fg_structure *structure, int least_held, bool *is_dense,
                                    fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_index ground = structure->mesh->node_count;
  game g = {.head = (fg_index(*)[2])fg_take_filled(&pool, 2 * ((fg_offset)ground + 1), FG_NONE),
            .set = fg_take_identity(&pool, ground + 1),
            .queue = fg_take(&pool, ground + 1, sizeof(fg_index)),
            .reached_by = fg_take_filled(&pool, ground + 1, FG_NONE)};
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index node = 0; node < ground; node++)
    if (fg_held_freedoms(structure, node) >= least_held) fg_set_join(g.set, node, ground);
  for (fg_index e = 0; e < structure->element_count; e++) {
    if (e % 4096 == 0)
      FG_TRY(fg_progress(context, "dissecting", (double)e / structure->element_count));
    play_edge(&g, fg_structure_nodes(structure, e)[0], fg_structure_nodes(structure, e)[1]);
  }
  for (fg_index e = 0; e < structure->element_count; e++) {
    const fg_index *ends = fg_structure_nodes(structure, e);
    is_dense[e] = fg_set_find(g.set, ends[0]) == fg_set_find(g.set, ends[1]);
  }
done:
  fg_pool_free(&pool);
  return status;
}

/* An orthonormal basis of the rigid motions that are stopped in one body. */
typedef struct restraint {
  int rank;
  double motion[FG_DIRECTIONS][FG_DIRECTIONS];
} restraint;

/* Holds a freedom of the body whose lowest node is `root`, if that stops a motion by more than
 * `least` of its own movement. */
static bool restrain(const fg_structure *structure, fg_index root, fg_index node, int d,
                     double least, restraint *r) {
  if (r->rank == structure->freedoms) return false;
  double *motion = r->motion[r->rank], length = 0;
  const int count = fg_rigid_motions(structure, root, node, d, motion);
  for (int k = 0; k < 2 * r->rank; k++) { /* twice, for rounding */
    double share = 0;
    for (int m = 0; m < count; m++) share += motion[m] * r->motion[k % r->rank][m];
    for (int m = 0; m < count; m++) motion[m] -= share * r->motion[k % r->rank][m];
  }
  for (int m = 0; m < count; m++) length = hypot(length, motion[m]);
  if (length <= least) return false;
  for (int m = 0; m < count; m++) motion[m] /= length;
  r->rank++;
  return true;
}

/* The members that go by displacements form bodies. Where a body's supports let it move, freedoms
 * of its lowest node are the reference, and the others are measured from those. Some freedom of
 * that node has at least 1 / sqrt(6) of any motion that is left. */
static fg_status count_unknowns(const fg_structure *structure, fg_dissection *dissection,
                                fg_context *context) {
  fg_pool pool = {0};
  const fg_index nodes = structure->mesh->node_count, freedoms = structure->freedoms;
  fg_index *body = fg_take_identity(&pool, nodes);
  restraint *restraints = fg_take_zeroed(&pool, nodes, sizeof *restraints);
  const fg_status status = fg_pool_check(&pool, context);
  dissection->displacements = dissection->forces = 0;
  for (fg_index e = 0; status == FG_OK && e < structure->element_count; e++) {
    const fg_index *ends = fg_structure_nodes(structure, e);
    if (dissection->by_joints[e]) fg_set_join(body, ends[0], ends[1]);
    if (!dissection->by_joints[e]) dissection->forces += freedoms;
  }
  for (fg_index place = 0; status == FG_OK && place < nodes * freedoms; place++) {
    const fg_index node = place / freedoms, root = fg_set_find(body, node);
    if (structure->held[place])
      restrain(structure, root, node, place % freedoms, 1e-9, &restraints[root]);
  }
  for (fg_index place = 0; status == FG_OK && place < nodes * freedoms; place++) {
    const fg_index node = place / freedoms;
    dissection->unknown[place] = FG_NONE;
    if (structure->equation[place] == FG_NONE) continue;
    if (body[node] == node &&
        restrain(structure, node, node, place % freedoms, 0.4, &restraints[node]))
      dissection->forces--;
    else
      dissection->unknown[place] = dissection->displacements++;
  }
  fg_pool_free(&pool);
  return status;
}

/* A partial support is neither ground nor a free joint, so it is tried as both. Every joint is
 * ground in the last trial, which is the displacement method. */
static fg_status choose_best(const fg_structure *structure, fg_dissection *dissection,
                             fg_context *context) {
  fg_status status = FG_OK;
  const int trials[] = {structure->freedoms, 1, 0};
  int best = FG_NONE;
  fg_index fewest = structure->element_count * structure->freedoms - structure->equation_count +
                    structure->hinge_count;
  for (size_t k = 0; k < FG_COUNT(trials); k++) {
    FG_TRY(find_dense_members(structure, trials[k], dissection->by_joints, context));
    FG_TRY(count_unknowns(structure, dissection, context));
    if (dissection->displacements + dissection->forces >= fewest) continue;
    fewest = dissection->displacements + dissection->forces;
    best = trials[k];
  }
  memset(dissection->by_joints, 0, (size_t)structure->element_count * sizeof(bool));
  if (best != FG_NONE) status = find_dense_members(structure, best, dissection->by_joints, context);
done:
  return status;
}

fg_status fg_dissect(const fg_structure *structure, const char *groups, fg_dissection *dissection,
                     fg_context *context) {
  fg_status status = FG_OK;
  fg_clauses named = {0};
  *dissection = (fg_dissection){0};
  dissection->by_joints = fg_take_zeroed(&dissection->pool, structure->element_count, sizeof(bool));
  dissection->unknown = fg_take(&dissection->pool, structure->places, sizeof(fg_index));
  FG_TRY(fg_pool_check(&dissection->pool, context));
  FG_TRY(fg_parse_groups(structure->mesh, groups, "dissection", &named, context));
  for (fg_index c = 0; c < named.count; c++)
    for (fg_index k = 0; k < named.clause[c].element_count; k++) {
      const fg_index e = fg_structure_position(structure, named.clause[c].elements[k]);
      if (e == FG_NONE)
        FG_TRY(fg_fail(context, FG_BAD_INPUT,
                       "dissection: the group \"%.*s\" must hold only members",
                       named.clause[c].group.length, named.clause[c].group.first));
      dissection->by_joints[e] = true;
    }
  dissection->is_given = named.count > 0;
  if (named.count == 0) FG_TRY(choose_best(structure, dissection, context));
  FG_TRY(count_unknowns(structure, dissection, context));
done:
  fg_pool_free(&named.pool);
  return status;
}

/* Rigid clusters. Two elements that have the same twist (translation and rotation) in a random
 * blend of the mechanisms have it in all, so sorting the twists finds the clusters. O(elements). */
#include "base/arrays.h"
#include "base/vectors.h"
#include "statics/rigidity/findings.h"
#include "structure/member_network.h"
#include "structure/precision.h"

typedef struct blend {
  const fg_motions *motions;
  const fg_structure *structure;
  fg_network bars; /* of a truss; node i is the vertex i + 1 */
  double origin[3];
  double tolerance, negligible; /* relative, and times the largest motion */
} blend;

/* Where `to` is, and how it moves, as seen from `from`. */
static void relative_motion(const blend *work, fg_index from, fg_index to, double arm[3],
                            double motion[3]) {
  double first[FG_DIRECTIONS], second[FG_DIRECTIONS];
  fg_motion_of_node(work->motions, from, first);
  fg_motion_of_node(work->motions, to, second);
  fg_subtract(second, first, motion);
  fg_subtract(work->structure->mesh->xyz[to], work->structure->mesh->xyz[from], arm);
}

enum { MOST_TRIED = 32 }; /* of the bars at a joint */

/* Lists the spins about the unit `axis` that, added to `rotation`, other bars at `node` follow. */
static int list_spins(const blend *work, fg_index node, const double axis[3],
                      const double rotation[3], double *spins) {
  int tried = 0, count = 0;
  FG_EACH_ROW(bar, &work->bars.incident, node + 1) {
    if (tried++ == MOST_TRIED) break;
    double arm[3], motion[3], turned[3], sideways[3];
    relative_motion(work, node, fg_other_node(&work->bars, *bar, node), arm, motion);
    fg_cross(rotation, arm, turned);
    fg_subtract(motion, turned, motion);
    fg_cross(axis, arm, sideways);
    if (fg_norm(sideways) < 1e-3 * fg_norm(arm)) continue;
    spins[count] = fg_dot(motion, sideways) / fg_dot(sideways, sideways);
    fg_add_scaled(motion, -spins[count], sideways);
    count += fg_norm(motion) <= work->negligible;
  }
  return count;
}

/* A bar in space does not show its own spin, so it takes the one that most neighbours follow. */
static double likeliest_spin(const blend *work, const fg_index ends[2], const double axis[3],
                             const double rotation[3]) {
  double spins[2 * MOST_TRIED] = {0}, chosen = 0;
  int count = 0, most = 0;
  for (int end = 0; end < 2; end++)
    count += list_spins(work, ends[end], axis, rotation, spins + count);
  for (int k = 0; k < count; k++) {
    int votes = 0;
    for (int j = k; j < count; j++)
      votes += fabs(spins[j] - spins[k]) * work->structure->lever <= work->negligible;
    if (votes > most) chosen = spins[k];
    most = FG_MAX(most, votes);
  }
  return chosen;
}

static void twist_of_bar(const blend *work, const fg_index ends[2], double twist[FG_DIRECTIONS]) {
  double axis[3], motion[3], rotation[3], arm[3], turned[3];
  fg_motion_of_node(work->motions, ends[0], twist);
  relative_motion(work, ends[0], ends[1], axis, motion);
  const double length = fg_normalise(axis);
  fg_cross(axis, motion, rotation);
  for (int k = 0; k < 3; k++) rotation[k] /= length;
  const bool moves = fg_norm(twist) + fg_norm(motion) > work->negligible;
  if (moves && work->structure->dimension == 3)
    fg_add_scaled(rotation, likeliest_spin(work, ends, axis, rotation), axis);
  fg_subtract(work->origin, work->structure->mesh->xyz[ends[0]], arm);
  fg_cross(rotation, arm, turned);
  for (int k = 0; k < 3; k++) {
    twist[k] += turned[k];
    twist[FG_RX + k] = rotation[k] * work->structure->size;
  }
}

static void twist_of(const blend *work, fg_index e, double twist[FG_DIRECTIONS]) {
  const fg_index body = work->motions->bodies.of_element[e];
  if (body == FG_NONE)
    twist_of_bar(work, fg_structure_nodes(work->structure, e), twist);
  else
    fg_motion_at(work->motions, body, work->origin, twist);
}

static bool are_alike(const blend *work, const double *twist, const double *other) {
  const double rotation = fg_norm(twist + FG_RX);
  return fg_distance(twist, other) + fg_distance(twist + FG_RX, other + FG_RX) <=
         work->negligible + work->tolerance * rotation;
}

fg_status fg_find_clusters(fg_motions *motions, fg_index *cluster, fg_index *count,
                           fg_context *context) {
  fg_status status = FG_OK;
  const fg_structure *structure = motions->bodies.structure;
  const fg_index elements = structure->element_count;
  fg_pool pool = {0};
  blend work = {
      .motions = motions, .structure = structure, .tolerance = 100 * structure->tolerance};
  if (motions->near > 0) /* then the mechanisms are only as exact as the coordinates */
    work.tolerance = fmax(work.tolerance, 8 * structure->rounding / fg_typical_length(structure));
  *count = 1;
  for (fg_index e = 0; e < elements; e++) cluster[e] = 0;
  if (motions->mechanisms == 0) return FG_OK;
  double(*twist)[FG_DIRECTIONS] = fg_take(&pool, elements, sizeof *twist);
  double *key = fg_take_zeroed(&pool, elements, sizeof *key);
  fg_index *order = fg_take(&pool, elements, sizeof *order);
  fg_index *parent = fg_take_identity(&pool, elements);
  FG_TRY(fg_pool_check(&pool, context));
  if (structure->kind == FG_TRUSS)
    FG_TRY(fg_network_of_members(structure, FG_NEVER_GROUNDED, &work.bars, context));
  fg_select_mechanism(motions, FG_NONE);
  work.negligible = work.tolerance * fabs(fg_mechanism_peak(motions).amount);
  fg_element_centre(structure->mesh, structure->elements[0], work.origin);
  for (fg_index e = 0; e < elements; e++) {
    uint64_t seed = 0;
    twist_of(&work, e, twist[e]);
    for (int k = 0; k < FG_DIRECTIONS; k++) key[e] += twist[e][k] * (1 + fg_random_unit(&seed));
  }
  FG_TRY(fg_order_by_value(key, elements, order, context));
  for (fg_index k = 1; k < elements; k++)
    if (are_alike(&work, twist[order[k - 1]], twist[order[k]]))
      fg_set_join(parent, order[k - 1], order[k]);
  for (fg_index e = 1; e < elements; e++) {
    const fg_index root = fg_set_find(parent, e);
    cluster[e] = root == e ? (*count)++ : cluster[root];
  }
done:
  fg_network_free(&work.bars);
  fg_pool_free(&pool);
  return status;
}

/* The truss is built up a joint at a time. A joint that well-spread bars and supports fix to
 * earlier ones adds no free motion, and no rounding can change that. Any other adds at most the
 * directions that they leave free. Most of those come at the start, where later bars stop some of
 * them. So the first joints, the *seed*, have their motions counted as a truss of their own.
 *
 * A distance to first order cannot tell this: it falls with the length of a slender tower, though
 * moving the joints by so much only makes the tower some times softer. */
#include "statics/looseness.h"

#include "base/arrays.h"
#include "base/heap.h"
#include "structure/member_network.h"
#include "structure/precision.h"

#include <math.h>

enum { SEED_JOINTS = 128 }; /* enough to close round a section, and too few to be slender */

/* Takes a joint that lacks the fewest directions each time; of those, the one that has waited
 * longest, so that the front stays short. Leaves the directions that hold each one in `spread`. */
static fg_status build_up(const fg_structure *structure, fg_spread *spread, bool *in_seed,
                          fg_context *context) {
  const double lack = 1e12, untouched = lack / 2;
  fg_status status = FG_OK;
  const fg_index nodes = structure->mesh->node_count;
  fg_network bars = {0};
  FG_TRY(fg_network_of_members(structure, FG_NEVER_GROUNDED, &bars, context));
  fg_heap waiting = fg_heap_take(&bars.pool, nodes);
  FG_TRY(fg_pool_check(&bars.pool, context));
  for (fg_index node = 0; node < nodes; node++) {
    if (!structure->has_node[node]) continue;
    for (int axis = 0; axis < structure->dimension; axis++)
      if (structure->held[node * structure->freedoms + axis])
        spread[node].direction[spread[node].count++][axis] = 1;
    fg_heap_put(&waiting, node, untouched - lack * spread[node].count);
  }
  for (fg_index step = 0; waiting.count > 0; step++) {
    const fg_index node = fg_heap_pop(&waiting);
    in_seed[node] = step < SEED_JOINTS;
    FG_EACH_ROW(bar, &bars.incident, node + 1) {
      const fg_index other = fg_other_node(&bars, *bar, node);
      const int before = spread[other].count;
      if (waiting.place[other] != FG_NONE && before < structure->dimension &&
          fg_spread_add(&spread[other], structure, node, other) > before)
        fg_heap_put(&waiting, other, step - lack * spread[other].count);
    }
  }
done:
  fg_network_free(&bars);
  return status;
}

/* The bars between the joints of the seed, with their supports; none if there are no such bars. It
 * is taken to be as inexact as anything that is worth a warning. */
static fg_status cut_seed(const fg_structure *whole, const bool *in_seed, fg_index *elements,
                          fg_structure *seed, fg_context *context) {
  fg_status status = FG_OK;
  fg_index count = 0;
  for (fg_index bar = 0; bar < whole->element_count; bar++) {
    const fg_index *ends = fg_structure_nodes(whole, bar);
    if (in_seed[ends[0]] && in_seed[ends[1]]) elements[count++] = whole->elements[bar];
  }
  if (count == 0) return FG_OK;
  FG_TRY(fg_structure_part(whole, count, elements, seed, context));
  seed->rounding = fmax(whole->rounding, FG_NEAR_ENOUGH_TO_WARN * fg_typical_length(whole));
  for (fg_index place = 0; place < fg_node_places(whole); place++) {
    seed->held[place] = whole->held[place] && seed->has_node[place / whole->freedoms];
    seed->held_count += seed->held[place];
  }
done:
  return status;
}

fg_status fg_bound_mechanisms(const fg_motions *motions, fg_index *most, fg_context *context) {
  fg_status status = FG_OK;
  const fg_structure *whole = motions->bodies.structure;
  const fg_index nodes = whole->mesh->node_count;
  *most = motions->bodies.unknowns;
  if (whole->kind != FG_TRUSS || motions->bodies.count <= SEED_JOINTS) return FG_OK;
  fg_pool pool = {0};
  fg_structure seed = {0};
  fg_motions of_seed = {0};
  fg_context quiet = {.threads = context->threads};
  fg_spread *spread = fg_take_zeroed(&pool, nodes, sizeof *spread);
  bool *in_seed = fg_take_zeroed(&pool, nodes, sizeof *in_seed);
  fg_index *elements = fg_take(&pool, whole->element_count, sizeof *elements);
  FG_TRY(fg_pool_check(&pool, &quiet));
  FG_TRY(build_up(whole, spread, in_seed, &quiet));
  FG_TRY(cut_seed(whole, in_seed, elements, &seed, &quiet));
  if (seed.element_count > 0) FG_TRY(fg_find_motions(&seed, &of_seed, &quiet));
  *most = of_seed.rigid + of_seed.mechanisms - motions->rigid;
  for (fg_index node = 0; node < nodes; node++)
    if (whole->has_node[node] && !(seed.element_count > 0 && seed.has_node[node]))
      *most += whole->dimension - spread[node].count;
done:
  fg_motions_free(&of_seed);
  fg_structure_free(&seed);
  fg_pool_free(&pool);
  return fg_context_adopt(context, &quiet, status);
}

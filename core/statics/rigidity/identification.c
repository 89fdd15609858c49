/* The identification method (Section 5 of Kaveh's paper on the expansion process): a developed
 * model is closed into a cylinder or a torus by taking its periodic edges as one. */
#include "base/arrays.h"
#include "statics/rigidity/counting.h"
#include "structure/member_network.h"

#include <math.h>

/* Joins a member to those of its length that run between masters of its two ends. */
static void join_to_images(const fg_structure *structure, const fg_network *members,
                           const fg_sparse *images, fg_index member, fg_index *same_member) {
  const fg_index *ends = fg_structure_nodes(structure, member);
  const double length = fg_first_edge_length(structure, member);
  FG_EACH_ROW(first, images, ends[0]) FG_EACH_ROW(other, &members->incident, *first + 1) {
    const double misfit = fabs(fg_first_edge_length(structure, *other) - length);
    FG_EACH_ROW(second, images, ends[1]) {
      if (*second == fg_other_node(members, *other, *first) &&
          misfit <= 1e-6 * length + 4 * structure->rounding)
        fg_set_join(same_member, member, *other);
    }
  }
}

fg_status fg_identify(const fg_structure *structure, fg_identified *left, fg_context *context) {
  fg_status status = FG_OK;
  const fg_mesh *mesh = structure->mesh;
  fg_pool pool = {0};
  fg_network members = {0};
  fg_sparse images = {0};
  fg_index *same_node = fg_take_identity(&pool, mesh->node_count), pairs = 0;
  fg_index *same_member = fg_take_identity(&pool, structure->element_count);
  fg_index *copy = fg_take(&pool, mesh->periodic_count, sizeof *copy);
  fg_index *master = fg_take(&pool, mesh->periodic_count, sizeof *master);
  FG_TRY(fg_pool_check(&pool, context));
  *left = (fg_identified){.nodes = structure->node_count};
  for (fg_index k = 0; k < mesh->periodic_count; k++) {
    copy[pairs] = mesh->periodic[k][0];
    master[pairs] = mesh->periodic[k][1];
    if (!structure->has_node[copy[pairs]] || !structure->has_node[master[pairs]]) continue;
    left->nodes -= fg_set_join(same_node, copy[pairs], master[pairs]);
    pairs++;
  }
  if (pairs == 0)
    FG_TRY(fg_fail(context, FG_BAD_INPUT,
                   "identify: no two nodes of the structure are periodic; pair the edges that are "
                   "to be one, as in \"Periodic Curve{3} = {1};\""));
  FG_TRY(fg_sparse_from_entries(mesh->node_count, mesh->node_count, pairs, master, copy, NULL,
                                &images, context));
  FG_TRY(fg_network_of_members(structure, FG_NEVER_GROUNDED, &members, context));
  left->components = left->nodes;
  for (fg_index e = 0; e < structure->element_count; e++) {
    join_to_images(structure, &members, &images, e, same_member);
    left->components -= fg_set_join(same_node, fg_structure_nodes(structure, e)[0],
                                    fg_structure_nodes(structure, e)[1]);
  }
  for (fg_index e = 0; e < structure->element_count; e++) left->members += same_member[e] == e;
done:
  fg_sparse_free(&images);
  fg_network_free(&members);
  fg_pool_free(&pool);
  return status;
}

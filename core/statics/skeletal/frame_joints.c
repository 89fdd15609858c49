#include "statics/skeletal/frame_joints.h"

#include "base/arrays.h"
#include "structure/releases.h"

fg_status fg_join_unreleased(fg_bodies *bodies, fg_context *context) {
  const fg_structure *structure = bodies->structure;
  const fg_index members = structure->element_count, all = members + structure->mesh->node_count;
  fg_index *parent = fg_take_identity(&bodies->pool, all); /* the members, and then the nodes */
  if (!parent) return fg_no_memory(context);
  for (fg_index e = 0; e < members; e++)
    for (int end = 0; end < 2; end++)
      if (!fg_is_released(structure, e, end))
        fg_set_join(parent, e, members + fg_structure_nodes(structure, e)[end]);
  for (fg_index k = 0; k < all; k++) {
    if (k >= members && !structure->has_node[k - members]) continue;
    const fg_index root = fg_set_find(parent, k);
    *(k < members ? &bodies->of_element[k] : &bodies->of_node[k - members]) =
        root == k ? bodies->count++ : bodies->of_element[root];
  }
  fg_give_back(&bodies->pool, parent);
  return FG_OK;
}

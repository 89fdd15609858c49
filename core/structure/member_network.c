#include "structure/member_network.h"

#include "base/vectors.h"

static fg_index vertex_of(const fg_structure *structure, int grounded_from, fg_index node) {
  return fg_held_freedoms(structure, node) >= grounded_from ? FG_GROUND : node + 1;
}

fg_status fg_network_of_members(const fg_structure *structure, int grounded_from,
                                fg_network *network, fg_context *context) {
  const fg_status status = fg_network_create(structure->mesh->node_count + 1,
                                             structure->element_count, network, context);
  if (status != FG_OK) return status;
  for (fg_index member = 0; member < structure->element_count; member++) {
    const fg_index *nodes = fg_structure_nodes(structure, member);
    fg_network_add(network, vertex_of(structure, grounded_from, nodes[0]),
                   vertex_of(structure, grounded_from, nodes[1]), 1);
  }
  return fg_network_finish(network, context);
}

bool fg_is_split(const fg_structure *structure, const fg_network *members, fg_index vertex,
                 double greatest_bend) {
  if (fg_network_degree(members, vertex) != 2 || fg_held_freedoms(structure, vertex - 1) > 0)
    return false;
  double(*xyz)[3] = structure->mesh->xyz;
  double away[2][3];
  for (int k = 0; k < 2; k++) {
    const fg_index member = members->incident.index[members->incident.start[vertex] + k];
    fg_subtract(xyz[fg_other_end(members, member, vertex) - 1], xyz[vertex - 1], away[k]);
    fg_normalise(away[k]);
  }
  fg_add_scaled(away[0], 1, away[1]);
  return fg_norm(away[0]) < greatest_bend;
}

fg_status fg_count_splits(const fg_structure *structure, fg_index *count, fg_context *context) {
  fg_network members = {0};
  *count = 0;
  if (structure->kind != FG_TRUSS) return FG_OK;
  const fg_status status = fg_network_of_members(structure, FG_NEVER_GROUNDED, &members, context);
  for (fg_index vertex = 1; status == FG_OK && vertex < members.vertices; vertex++)
    *count += fg_is_split(structure, &members, vertex, FG_SPLIT_BEND);
  fg_network_free(&members);
  return status;
}

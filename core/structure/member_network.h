/* The members of a truss or frame as a network. Node i is the vertex i + 1, unless it has become
 * the ground. */
#ifndef FG_STRUCTURE_MEMBER_NETWORK_H
#define FG_STRUCTURE_MEMBER_NETWORK_H

#include "graph/cycles/network.h"
#include "structure/structure.h"

enum { FG_NEVER_GROUNDED = FG_DIRECTIONS + 1 };

/* An edge for each member. A node with `grounded_from` held freedoms or more is the ground. */
fg_status fg_network_of_members(const fg_structure *structure, int grounded_from,
                                fg_network *network, fg_context *context);

/* In the network of a structure with no ground: the node at the other end of a member. */
static inline fg_index fg_other_node(const fg_network *network, fg_index member, fg_index node) {
  return fg_other_end(network, member, node + 1) - 1;
}

/* A split is an unsupported joint of a truss that has just two bars, in one straight line. Gmsh
 * makes them when it meshes a curve, and each can move sideways. Other structures have none. The
 * count includes those that are straight but for rounded coordinates. */
fg_status fg_count_splits(const fg_structure *structure, fg_index *count, fg_context *context);
#define FG_SPLIT_ADVICE "mesh each curve as one element, with \"Transfinite Curve{:} = 2;\""

/* Whether a vertex of the ungrounded network is a split that bends by less than `greatest_bend`. */
bool fg_is_split(const fg_structure *structure, const fg_network *members, fg_index vertex,
                 double greatest_bend);

#endif

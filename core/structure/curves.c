#include "structure/curves.h"

#include "base/vectors.h"

/* In radians: just above the 60 degrees by which Gmsh's coarsest circle turns at a node. */
static const double corner = 1.1;

static void find_direction(const fg_structure *structure, fg_index from, fg_index to,
                           double direction[3]) {
  fg_subtract(structure->mesh->xyz[to], structure->mesh->xyz[from], direction);
  fg_normalise(direction);
}

/* The angle between an element and the line from one node to another. */
static double angle_to(const fg_structure *structure, fg_index e, fg_index from, fg_index to) {
  const fg_index *ends = fg_structure_nodes(structure, e);
  double one[3], other[3], normal[3];
  find_direction(structure, ends[0], ends[1], one);
  find_direction(structure, from, to, other);
  fg_cross(one, other, normal);
  return from == to ? M_PI : atan2(fg_norm(normal), fg_dot(one, other));
}

static bool continues(const fg_structure *structure, fg_index e, fg_index next) {
  const fg_mesh *mesh = structure->mesh;
  const fg_index *ends = fg_structure_nodes(structure, next);
  return fg_element_block(mesh, structure->elements[e])->entity ==
             fg_element_block(mesh, structure->elements[next])->entity &&
         angle_to(structure, e, ends[0], ends[1]) <
             (structure->kind == FG_TRUSS ? FG_SPLIT_BEND : corner);
}

/* Walks from `first`, and opens the curve there if it is closed. */
static void trace_curve(const fg_structure *structure, fg_index first, fg_on_curve *curves) {
  fg_index last = first;
  double length = 0;
  for (fg_index e = first; e != FG_NONE; e = curves[e].next) {
    curves[e].first = first;
    curves[e].before = length;
    length += fg_first_edge_length(structure, e);
    if (curves[e].next == first) curves[e].next = FG_NONE;
    last = e;
  }
  const fg_index from = fg_structure_nodes(structure, first)[0];
  const fg_index to = fg_structure_nodes(structure, last)[1];
  bool is_straight = true;
  for (fg_index e = first; e != FG_NONE && first != last; e = curves[e].next)
    is_straight &= angle_to(structure, e, from, to) < 2 * FG_SPLIT_BEND;
  for (fg_index e = first; e != FG_NONE; e = curves[e].next)
    curves[e].last = last, curves[e].length = length, curves[e].is_straight = is_straight;
}

fg_on_curve *fg_find_curves(const fg_structure *structure, fg_pool *pool) {
  const fg_index count = structure->element_count, nodes = structure->mesh->node_count;
  fg_on_curve *curves = fg_take(pool, count, sizeof *curves);
  fg_index *degree = fg_take_filled(pool, nodes, 0);
  fg_index *leaving = fg_take_filled(pool, nodes, FG_NONE);
  bool *follows = fg_take_zeroed(pool, count, sizeof *follows);
  if (pool->failed) return NULL;
  for (fg_index e = 0; e < count; e++) {
    const fg_index *ends = fg_structure_nodes(structure, e);
    degree[ends[0]]++, degree[ends[1]]++;
    leaving[ends[0]] = e;
  }
  for (fg_index e = 0; e < count; e++) {
    const fg_index node = fg_structure_nodes(structure, e)[1], next = leaving[node];
    const bool goes_on = degree[node] == 2 && next != FG_NONE && continues(structure, e, next);
    curves[e] = (fg_on_curve){.first = FG_NONE, .next = goes_on ? next : FG_NONE};
    if (goes_on) follows[next] = true;
  }
  for (int closed = 0; closed < 2; closed++)
    for (fg_index e = 0; e < count; e++)
      if (curves[e].first == FG_NONE && (closed || !follows[e])) trace_curve(structure, e, curves);
  fg_give_back(pool, degree);
  fg_give_back(pool, leaving);
  fg_give_back(pool, follows);
  return curves;
}

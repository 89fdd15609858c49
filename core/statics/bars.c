#include "statics/bars.h"

#include "base/vectors.h"
#include "mesh/reference.h"
#include "sparse/qr.h"
#include "statics/corners.h"

/* For each node of one kind of element: a bit for each facet on which it lies. */
static unsigned *find_facets_of_nodes(const fg_mesh_block *block, fg_pool *pool) {
  const fg_topology *topology = fg_topology_of(block->family);
  unsigned *facets = fg_take_zeroed(pool, block->nodes_each, sizeof *facets);
  double(*at)[3] = fg_take(pool, block->nodes_each, sizeof *at);
  if (!facets || !at) return NULL;
  fg_reference_nodes(block->family, block->order, block->nodes_each, at);
  for (int facet = 0; facet < fg_facet_count(topology); facet++) {
    int corners[4];
    double along[3], across[3] = {0, 0, 1}, normal[3], offset[3];
    if (fg_facet_corners(topology, facet, corners) > 2)
      fg_subtract(at[corners[2]], at[corners[0]], across);
    fg_subtract(at[corners[1]], at[corners[0]], along);
    fg_cross(along, across, normal);
    for (int node = 0; node < block->nodes_each; node++) {
      fg_subtract(at[node], at[corners[0]], offset);
      if (fabs(fg_dot(offset, normal)) < 1e-9) facets[node] |= 1U << facet;
    }
  }
  fg_give_back(pool, at);
  return facets;
}

/* The legs of a node's tripod go first to an end of its own edge, then to corners of its own faces,
 * always to the lowest node, so that the elements which share a node also share its bars. A leg is
 * passed over if it adds a far less independent direction than another would. */
static bool choose_tripod(const fg_mesh *mesh, const fg_topology *topology, const fg_index *nodes,
                          const unsigned *facets, int node, fg_index (*ends)[2]) {
  double rest[FG_MOST_CORNERS][3];
  int shared[FG_MOST_CORNERS];
  for (int corner = 0; corner < topology->corners; corner++) {
    fg_node_offset(mesh, topology->dimension, nodes[node], nodes[corner], rest[corner]);
    if (fg_normalise(rest[corner]) == 0) return false;
    shared[corner] = __builtin_popcount(facets[node] & facets[corner]);
  }
  for (int leg = 0; leg < topology->dimension; leg++) {
    double size[FG_MOST_CORNERS], largest = 0, direction[3];
    for (int corner = 0; corner < topology->corners; corner++)
      largest = fmax(largest, size[corner] = fg_norm(rest[corner]));
    int best = FG_NONE;
    for (int corner = 0; corner < topology->corners; corner++)
      if (size[corner] > fmax(0.23 * largest, FG_RANK_TOLERANCE) &&
          (best == FG_NONE || shared[corner] > shared[best] ||
           (shared[corner] == shared[best] && nodes[corner] < nodes[best])))
        best = corner;
    if (best == FG_NONE) return false;
    ends[leg][0] = nodes[node];
    ends[leg][1] = nodes[best];
    for (int axis = 0; axis < 3; axis++) direction[axis] = rest[best][axis] / size[best];
    for (int corner = 0; corner < topology->corners; corner++)
      fg_add_scaled(rest[corner], -fg_dot(rest[corner], direction), direction);
  }
  return true;
}

/* `last_in` holds the last element in which each node was seen. */
static fg_status choose_element_bars(const fg_mesh *mesh, fg_index element, const unsigned *facets,
                                     fg_index *last_in, fg_index (*ends)[2], fg_context *context) {
  const fg_topology *topology = fg_element_topology(mesh, element);
  const fg_index *nodes = fg_element_nodes(mesh, element);
  const int size = fg_element_size(mesh, element);
  for (int k = 0; k < size; k++) {
    if (last_in[nodes[k]] == element)
      return fg_fail(context, FG_BAD_INPUT,
                     "element " FG_TAG " is degenerate: this %s lists node " FG_TAG
                     " twice; mesh that part again",
                     mesh->element_tag[element], topology->name, mesh->node_tag[nodes[k]]);
    last_in[nodes[k]] = element;
  }
  const unsigned diagonals = fg_choose_diagonals(mesh, topology, nodes);
  fg_corner_truss truss;
  bool rigid = fg_corner_truss_factorise(mesh, topology, nodes, diagonals, &truss);
  int bar[FG_MOST_CORNER_BARS][2];
  const int bars = fg_corner_bars(topology, diagonals, bar);
  for (int k = 0; k < bars; k++, ends++)
    for (int end = 0; end < 2; end++) (*ends)[end] = nodes[bar[k][end]];
  for (int node = topology->corners; rigid && node < size; node++, ends += topology->dimension)
    rigid = choose_tripod(mesh, topology, nodes, facets, node, ends);
  if (rigid) return FG_OK;
  return fg_fail(context, FG_BAD_INPUT,
                 "element " FG_TAG
                 " is degenerate: this %s is flat, or has two nodes at one point, "
                 "so its bars are not rigid; mesh that part again",
                 mesh->element_tag[element], topology->name);
}

fg_status fg_bar_equilibrium(fg_statics *statics, fg_context *context) {
  const fg_structure *structure = statics->structure;
  const int dimension = structure->dimension == 2 ? 2 : 3;
  const fg_index forces = fg_force_count(statics);
  fg_sparse *a = &statics->equilibrium;
  const fg_status status = fg_sparse_create(structure->equation_count, forces,
                                            (fg_offset)forces * 2 * dimension, true, a, context);
  if (status != FG_OK) return status;
  fg_offset count = 0;
  for (fg_index column = 0; column < forces; column++) {
    const fg_index *ends = statics->ends[fg_force_of_column(statics, column)];
    double along[3];
    fg_node_offset(structure->mesh, dimension, ends[0], ends[1], along);
    fg_normalise(along);
    for (int end = 0; end < 2; end++)
      for (int axis = 0; axis < dimension; axis++) {
        const fg_index row = fg_row_of_place(statics, ends[end] * dimension + axis);
        if (row == FG_NONE || along[axis] == 0) continue;
        a->index[count] = row;
        a->value[count++] = end ? along[axis] : -along[axis];
      }
    a->start[column + 1] = count;
  }
  return FG_OK;
}

fg_status fg_choose_bars(fg_statics *statics, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_structure *structure = statics->structure;
  const fg_mesh *mesh = structure->mesh;
  unsigned **facets_in_block = fg_take_zeroed(&pool, mesh->block_count, sizeof *facets_in_block);
  fg_index *last_in = fg_take_filled(&pool, mesh->node_count, FG_NONE);
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index e = 0; e < structure->element_count; e++) {
    const fg_index element = structure->elements[e];
    unsigned **facets = &facets_in_block[mesh->element_block[element]];
    if (!*facets) *facets = find_facets_of_nodes(fg_element_block(mesh, element), &pool);
    if (!*facets) FG_TRY(fg_no_memory(context));
    FG_TRY(choose_element_bars(mesh, element, *facets, last_in,
                               statics->ends + statics->first_force[e], context));
  }

done:
  fg_pool_free(&pool);
  return status;
}

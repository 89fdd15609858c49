#include "statics/bars.h"

#include "base/vectors.h"
#include "mesh/reference.h"
#include "sparse/qr.h"
#include "statics/corners.h"

#include <string.h>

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

static fg_status choose_element_bars(const fg_mesh *mesh, fg_index element, const unsigned *facets,
                                     fg_index (*ends)[2], fg_context *context) {
  const fg_topology *topology = fg_element_topology(mesh, element);
  const fg_index *nodes = fg_element_nodes(mesh, element);
  const int size = fg_element_size(mesh, element);
  for (int k = 1; k < size; k++)
    for (int earlier = 0; earlier < k; earlier++)
      if (nodes[earlier] == nodes[k])
        return fg_fail(context, FG_BAD_INPUT,
                       "element " FG_TAG " is degenerate: this %s lists node " FG_TAG
                       " twice; mesh that part again",
                       mesh->element_tag[element], topology->name, mesh->node_tag[nodes[k]]);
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

static int threads_for(const fg_statics *statics, const fg_context *context) {
  enum { FORCES_FOR_A_THREAD = 16384 };
  return FG_MIN(fg_threads(context), 1 + fg_force_count(statics) / FORCES_FOR_A_THREAD);
}

static int count_entries(const fg_structure *structure, const fg_index ends[2]) {
  const int dimension = structure->dimension;
  const bool all_free = structure->equation_count == structure->places;
  int count = 0;
  for (int axis = 0; axis < dimension; axis++) {
    const int rows = all_free ? 2
                              : (structure->equation[ends[0] * dimension + axis] != FG_NONE) +
                                    (structure->equation[ends[1] * dimension + axis] != FG_NONE);
    count += rows * (structure->mesh->xyz[ends[0]][axis] != structure->mesh->xyz[ends[1]][axis]);
  }
  return count;
}

static void fill_column(fg_statics *statics, fg_index column) {
  const fg_structure *structure = statics->structure;
  const fg_index *ends = statics->ends[fg_force_of_column(statics, column)];
  const int dimension = structure->dimension == 2 ? 2 : 3;
  fg_sparse *a = &statics->equilibrium;
  double span[3], along[3];
  fg_node_offset(structure->mesh, dimension, ends[0], ends[1], span);
  memcpy(along, span, sizeof along);
  fg_normalise(along);
  fg_offset at = a->start[column];
  for (int end = 0; end < 2; end++)
    for (int axis = 0; axis < dimension; axis++) {
      const fg_index row = fg_row_of_place(statics, ends[end] * dimension + axis);
      if (row == FG_NONE || span[axis] == 0) continue;
      a->index[at] = row;
      a->value[at++] = end ? along[axis] : -along[axis];
    }
}

/* The entries are counted first, so that threads can share the columns. */
fg_status fg_bar_equilibrium(fg_statics *statics, fg_context *context) {
  enum { AHEAD = 16 };      /* columns, which take about as long as a fetch from memory */
  enum { BATCH = 1 << 17 }; /* columns: enough that threads seldom wait for one large page */
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_index forces = fg_force_count(statics);
  fg_sparse *a = &statics->equilibrium;
  unsigned char *length = fg_take(&pool, forces, sizeof *length);
  FG_TRY(fg_sparse_create(statics->structure->equation_count, forces, 0, true, a, context));
  FG_TRY(fg_pool_check(&pool, context));
#pragma omp parallel for num_threads(threads_for(statics, context))
  for (fg_index force = 0; force < forces; force++)
    length[force] = (unsigned char)count_entries(statics->structure, statics->ends[force]);
  for (fg_index column = 0; column < forces; column++)
    a->start[column + 1] = a->start[column] + length[fg_force_of_column(statics, column)];
  FG_TRY(fg_sparse_reserve(a, a->start[forces], context));
#pragma omp parallel for num_threads(threads_for(statics, context)) schedule(dynamic, BATCH)
  for (fg_index column = 0; column < forces; column++) {
    if (forces - column > AHEAD)
      __builtin_prefetch(statics->ends[fg_force_of_column(statics, column + AHEAD)]);
    fill_column(statics, column);
  }
done:
  fg_pool_free(&pool);
  return status;
}

static fg_status choose_bars_of(fg_statics *statics, unsigned **facets_in_block, fg_index e,
                                fg_context *context) {
  const fg_mesh *mesh = statics->structure->mesh;
  const fg_index element = statics->structure->elements[e];
  return choose_element_bars(mesh, element, facets_in_block[mesh->element_block[element]],
                             statics->ends + statics->first_force[e], context);
}

fg_status fg_choose_bars(fg_statics *statics, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_structure *structure = statics->structure;
  const fg_mesh *mesh = structure->mesh;
  unsigned **facets_in_block = fg_take_zeroed(&pool, mesh->block_count, sizeof *facets_in_block);
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index e = 0; e < structure->element_count; e++) {
    const fg_index element = structure->elements[e];
    unsigned **facets = &facets_in_block[mesh->element_block[element]];
    if (!*facets) *facets = find_facets_of_nodes(fg_element_block(mesh, element), &pool);
    if (!*facets) FG_TRY(fg_no_memory(context));
  }
  fg_index faulty = INT32_MAX; /* the first, which is tried again for its message */
#pragma omp parallel num_threads(threads_for(statics, context)) reduction(min : faulty)
  {
    fg_context worker = {0};
#pragma omp for
    for (fg_index e = 0; e < structure->element_count; e++)
      if (e < faulty && choose_bars_of(statics, facets_in_block, e, &worker) != FG_OK) faulty = e;
  }
  if (faulty < INT32_MAX) status = choose_bars_of(statics, facets_in_block, faulty, context);
done:
  fg_pool_free(&pool);
  return status;
}

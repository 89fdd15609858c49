#include "statics/continuum/cells.h"

#include "base/arrays.h"

#include <limits.h>
#include <math.h>
#include <omp.h>

static void describe_facet(fg_cell_shape *shape, int facet) {
  int listed[4];
  const int size = shape->facet_size[facet] = fg_facet_corners(shape->topology, facet, listed);
  const int start = size == 4 ? shape->diagonals >> facet & 1 : 0;
  for (int k = 0; k < size; k++) {
    shape->facet[facet][k] = listed[(start + k) % size];
    shape->facets_at_corner[listed[k]] |= 1U << facet;
  }
}

/* The corner off a hinge in one of its facets: in a quadrangle, in the half that holds the hinge.
 */
static int third_corner(const fg_cell_shape *shape, int hinge, int side) {
  const int facet = shape->hinge_facet[hinge][side], *ends = shape->hinge[hinge];
  const int *corner = shape->facet[facet];
  if (fg_is_diagonal(shape, hinge)) return corner[1 + 2 * side];
  int k = 0;
  while (corner[k] == ends[0] || corner[k] == ends[1]) k += shape->facet_size[facet] == 4 ? 2 : 1;
  return corner[k];
}

static void describe_shape(const fg_topology *topology, unsigned diagonals, fg_cell_shape *shape) {
  const bool plane = topology->dimension == 2;
  int bar[FG_MOST_CORNER_BARS][2];
  *shape = (fg_cell_shape){topology, diagonals, fg_facet_count(topology),
                           .bars = fg_corner_bars(topology, diagonals, bar)};
  shape->hinges = plane ? topology->corners : shape->bars;
  for (int facet = 0; facet < shape->facets; facet++) describe_facet(shape, facet);
  for (int k = 0; k < shape->bars; k++)
    shape->facets_at_bar[k] =
        shape->facets_at_corner[bar[k][0]] & shape->facets_at_corner[bar[k][1]];
  for (int hinge = 0; hinge < shape->hinges; hinge++) {
    const unsigned facets = plane ? shape->facets_at_corner[hinge] : shape->facets_at_bar[hinge];
    shape->hinge_facet[hinge][0] = __builtin_ctz(facets);
    shape->hinge_facet[hinge][1] = 31 - __builtin_clz(facets);
    for (int end = 0; end < 2; end++) {
      shape->hinge[hinge][end] = plane ? hinge : bar[hinge][end];
      shape->hinges_at_corner[shape->hinge[hinge][end]] |= 1U << hinge;
    }
    for (int side = 0; side < 2; side++)
      shape->hinge_third[hinge][side] = third_corner(shape, hinge, side);
  }
}

/* Puts two zero bits after each of 16. */
static uint64_t spread_bits(uint64_t bits) {
  bits = (bits | bits << 16) & 0x0000ff0000ffU;
  bits = (bits | bits << 8) & 0x00f00f00f00fU;
  bits = (bits | bits << 4) & 0x0c30c30c30c3U;
  return (bits | bits << 2) & 0x249249249249U;
}

/* Coordinates over the structure's size lie within 1 of its first node's. This shift and scale fit
 * them into 16 bits, on a grid that is askew of round fractions, where rounding would decide the
 * order. */
static const double grid_shift = 1.0137, grid_scale = 31013.7;

/* Sorts the structure's elements along Morton's Z curve. */
static fg_status order_in_space(const fg_structure *structure, int threads, fg_index *order,
                                fg_context *context) {
  fg_pool pool = {0};
  const fg_mesh *mesh = structure->mesh;
  uint64_t *keys = fg_take_zeroed(&pool, structure->element_count, sizeof *keys);
  if (!keys) return fg_no_memory(context);
  const double *origin = mesh->xyz[fg_element_nodes(mesh, structure->elements[0])[0]];
#pragma omp parallel for num_threads(threads)
  for (fg_index e = 0; e < structure->element_count; e++) {
    double centre[3];
    fg_element_centre(mesh, structure->elements[e], centre);
    for (int axis = 0; axis < structure->dimension; axis++) {
      const double place = grid_shift + (centre[axis] - origin[axis]) / structure->size;
      keys[e] |= spread_bits((uint64_t)(place * grid_scale) & 0xffff) << axis;
    }
  }
  const fg_status status = fg_order_by_key(keys, structure->element_count, order, context);
  fg_pool_free(&pool);
  return status;
}

bool fg_node_is_fixed(const fg_structure *structure, fg_index node) {
  for (int d = 0; d < structure->freedoms; d++)
    if (!structure->held[node * structure->freedoms + d]) return false;
  return true;
}

int fg_cell_nodes(const fg_cells *cells, fg_index cell, const fg_index **nodes) {
  const fg_index element = cells->statics->structure->elements[cells->cell[cell].element];
  *nodes = fg_element_nodes(cells->mesh, element);
  return fg_element_size(cells->mesh, element);
}

double fg_twice_area(const fg_cells *cells, const fg_cell *cell) {
  const int last = cell->shape->topology->corners - 1;
  double u[3], v[3]; /* two sides of a triangle, or the diagonals of a quadrangle */
  fg_node_offset(cells->mesh, 2, cell->node[0], cell->node[2], u);
  fg_node_offset(cells->mesh, 2, cell->node[1], cell->node[last], v);
  return u[0] * v[1] - u[1] * v[0];
}

bool fg_element_is_fixed(const fg_structure *structure, fg_index e) {
  if (structure->held_count == 0) return false;
  for (int k = 0; k < fg_element_size(structure->mesh, structure->elements[e]); k++)
    if (!fg_node_is_fixed(structure, fg_structure_nodes(structure, e)[k])) return false;
  return true;
}

/* Describes each shape that occurs, and notes the diagonals of each element. */
static fg_status find_shapes(fg_cells *cells, unsigned char *diagonals, fg_context *context) {
  for (fg_index e = 0; e < cells->statics->structure->element_count; e++) {
    const fg_index element = cells->statics->structure->elements[e];
    const fg_family family = fg_element_block(cells->mesh, element)->family;
    const fg_topology *topology = fg_topology_of(family);
    diagonals[e] = (unsigned char)fg_choose_diagonals(cells->mesh, topology,
                                                      fg_element_nodes(cells->mesh, element));
    fg_cell_shape **shape = &cells->shapes[family][diagonals[e]];
    if (*shape) continue;
    *shape = fg_take(&cells->pool, 1, sizeof **shape);
    if (!*shape) return fg_no_memory(context);
    describe_shape(topology, diagonals[e], *shape);
  }
  return FG_OK;
}

/* Sets what a cell knows without its neighbours. */
static void start_cell(const fg_cells *cells, fg_index e, unsigned diagonals, fg_cell *cell) {
  const fg_index element = cells->statics->structure->elements[e];
  const fg_index *first_force = cells->statics->first_force + e;
  const fg_index *nodes = fg_element_nodes(cells->mesh, element);
  cell->shape = cells->shapes[fg_element_block(cells->mesh, element)->family][diagonals];
  cell->element = e;
  cell->first_force = first_force[0];
  cell->bars = first_force[1] - first_force[0];
  for (int corner = 0; corner < cell->shape->topology->corners; corner++)
    cell->node[corner] = nodes[corner];
  for (int facet = 0; facet < FG_MOST_FACES; facet++)
    cell->across[facet] = FG_NONE, cell->back[facet] = 0;
}

static void glue_to_ground(fg_cells *cells, fg_cell *cell, int facet) {
  const int size = cell->shape->facet_size[facet], *corners = cell->shape->facet[facet];
  for (int k = 0; k < size; k++)
    if (!fg_node_is_fixed(cells->statics->structure, cell->node[corners[k]])) return;
  cell->across[facet] = FG_GROUND;
  for (int k = 0; k < size; k++) cells->on_ground[cell->node[corners[k]]] = true;
}

/* Hinges and facets are matched in one pass, through short lists that stay in the cache since the
 * cells come in order of place. That takes a third of the time of mesh/sides.h. */
typedef struct matcher {
  fg_index *hinge_at; /* for each node: the latest hinge of which it is the lower end */
  struct hinge_links {
    fg_index high, earlier; /* its higher end, and the hinge before it at the lower */
  } * hinge;
  /* For each hinge: the latest unglued facet whose lowest hinge it is. Until a facet is glued, its
   * `across` and `back` name the one before it. */
  struct waiting_facet {
    fg_index cell;
    unsigned char facet;
  } * waiting;
} matcher;

/* A new hinge's ring starts at this cell. */
static fg_index find_hinge(fg_cells *cells, matcher *lists, fg_index c, int local) {
  const fg_cell *cell = &cells->cell[c];
  const int *ends = cell->shape->hinge[local];
  const fg_index a = cell->node[ends[0]], b = cell->node[ends[1]];
  const fg_index low = FG_MIN(a, b), high = FG_MAX(a, b);
  fg_index hinge = lists->hinge_at[low];
  while (hinge != FG_NONE && lists->hinge[hinge].high != high) hinge = lists->hinge[hinge].earlier;
  if (hinge != FG_NONE) return hinge;
  hinge = cells->hinge_count++;
  const fg_ring_step start = {c, (unsigned char)local,
                              (unsigned char)cell->shape->hinge_facet[local][0]};
  cells->hinge[hinge] = (fg_hinge){.node = {low, high}, .start = start};
  lists->hinge[hinge] = (struct hinge_links){high, lists->hinge_at[low]};
  lists->waiting[hinge] = (struct waiting_facet){FG_NONE, 0};
  return lists->hinge_at[low] = hinge;
}

static void find_hinges(fg_cells *cells, matcher *lists, fg_index c) {
  fg_cell *cell = &cells->cell[c];
  cell->first_bar = cells->bar_count;
  cells->bar_count += cell->bars;
  for (int local = 0; local < cell->shape->hinges; local++) {
    cell->hinge[local] = find_hinge(cells, lists, c, local);
    cells->hinge[cell->hinge[local]].cells++;
  }
}

/* Whether two facets have the same corners, and, if they are quadrangles, the same diagonal. */
static bool facets_agree(const fg_cell *cell, int facet, const fg_cell *other, int other_facet) {
  const int size = cell->shape->facet_size[facet];
  const int *mine = cell->shape->facet[facet], *theirs = other->shape->facet[other_facet];
  int shared = 0;
  if (other->shape->facet_size[other_facet] != size) return false;
  for (int k = 0; k < size; k++)
    for (int j = 0; j < size; j++)
      shared += cell->node[mine[k]] == other->node[theirs[j]] && (size < 4 || (k + j) % 2 == 0);
  return shared == size;
}

/* Glues a facet to an earlier one that waits in the list of its lowest hinge, or adds it there. */
static void glue_facet(fg_cell *all, fg_index c, int facet, struct waiting_facet *list) {
  fg_cell *cell = &all[c];
  fg_index *other = &list->cell;
  unsigned char *back = &list->facet;
  while (*other != FG_NONE) {
    fg_index *across = &all[*other].across[*back];
    unsigned char *across_back = &all[*other].back[*back];
    if (facets_agree(cell, facet, &all[*other], *back)) {
      cell->across[facet] = *other, cell->back[facet] = *back;
      *other = *across, *back = *across_back;
      *across = c, *across_back = (unsigned char)facet;
      return;
    }
    other = across, back = across_back;
  }
  *other = c, *back = (unsigned char)facet;
}

static void glue_facets(fg_cell *all, fg_index c, struct waiting_facet *waiting) {
  const fg_cell_shape *shape = all[c].shape;
  fg_index lowest[FG_MOST_FACES];
  for (int facet = 0; facet < FG_MOST_FACES; facet++) lowest[facet] = INT32_MAX;
  for (int local = 0; local < shape->hinges; local++)
    for (int side = 0; side < 2; side++) {
      fg_index *of_facet = &lowest[shape->hinge_facet[local][side]];
      *of_facet = FG_MIN(*of_facet, all[c].hinge[local]);
    }
  for (int facet = 0; facet < shape->facets; facet++)
    glue_facet(all, c, facet, &waiting[lowest[facet]]);
}

/* The facets that still wait are on the boundary. */
static void close_list(fg_cells *cells, struct waiting_facet list) {
  while (list.cell != FG_NONE) {
    fg_cell *cell = &cells->cell[list.cell];
    const int facet = list.facet;
    list.cell = cell->across[facet], list.facet = cell->back[facet];
    cell->across[facet] = FG_NONE;
  }
}

/* One thread finds the hinges of a batch while another glues the facets of the batch before. */
static void match_cells(fg_cells *cells, matcher *lists, const fg_context *context) {
  enum { BATCH = 8192 }; /* cells: some milliseconds between waits */
  const fg_index count = cells->count;
#pragma omp parallel num_threads(fg_cells_threads(cells, 2, context))
  for (fg_offset first = 0; first - BATCH < count; first += BATCH) {
    fg_cell *all = cells->cell; /* read once, since the counts beside it keep changing */
    if (omp_get_thread_num() == 0)
      for (fg_offset c = first; c < FG_MIN(first + BATCH, count); c++)
        find_hinges(cells, lists, (fg_index)c);
    if (omp_get_thread_num() == omp_get_num_threads() - 1)
      for (fg_offset c = FG_MAX(first - BATCH, 0); c < FG_MIN(first, count); c++)
        glue_facets(all, (fg_index)c, lists->waiting);
#pragma omp barrier
  }
  for (fg_index h = 0; h < cells->hinge_count; h++) close_list(cells, lists->waiting[h]);
}

/* Glues a cell to the ground where it can, and starts the rings there that pass through it. */
static void ground_cell(fg_cells *cells, fg_index c) {
  fg_cell *cell = &cells->cell[c];
  for (int facet = 0; facet < cell->shape->facets; facet++)
    if (cell->across[facet] == FG_NONE) glue_to_ground(cells, cell, facet);
  for (int local = 0; local < cell->shape->hinges; local++) {
    const int *facets = cell->shape->hinge_facet[local];
    const int entry = facets[cell->across[facets[1]] == FG_GROUND];
    if (cell->across[entry] != FG_GROUND) continue;
    fg_hinge *hinge = &cells->hinge[cell->hinge[local]];
    hinge->start = (fg_ring_step){c, (unsigned char)local, (unsigned char)entry};
    hinge->on_ground = true;
  }
}

/* A ring takes in every cell that holds its hinge. */
static bool closes_ring(const fg_cells *cells, const fg_hinge *hinge) {
  fg_ring_step step = hinge->start;
  fg_index count = 1;
  while (fg_ring_advance(cells, &step)) count++;
  return count == hinge->cells && cells->cell[step.cell].across[fg_ring_exit(cells, step)] ==
                                      (hinge->on_ground ? FG_GROUND : hinge->start.cell);
}

static void find_rings(fg_cells *cells, const fg_context *context) {
  enum { AHEAD = 512 }; /* most of a ring's cells come soon after its first */
  if (cells->statics->structure->held_count > 0)
    for (fg_index c = 0; c < cells->count; c++) ground_cell(cells, c);
#pragma omp parallel for num_threads(fg_cells_threads(cells, INT_MAX, context))
  for (fg_index h = 0; h < cells->hinge_count; h++) {
    fg_hinge *hinge = &cells->hinge[h];
    if (cells->count - hinge->start.cell > AHEAD)
      fg_prefetch_cell(&cells->cell[hinge->start.cell + AHEAD]);
    hinge->is_ring = closes_ring(cells, hinge);
  }
}

fg_status fg_cells_create(const fg_statics *statics, fg_cells *cells, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_structure *structure = statics->structure;
  const fg_index count = structure->element_count, nodes = structure->mesh->node_count;
  const fg_index bars = fg_force_count(statics); /* a cell has no more hinges than bars */
  *cells = (fg_cells){statics, structure->mesh, structure->dimension, .count = count};
  cells->cell = fg_take(&cells->pool, count, sizeof *cells->cell);
  cells->hinge = fg_take(&cells->pool, bars, sizeof *cells->hinge);
  cells->on_ground = fg_take_zeroed(&cells->pool, nodes, sizeof *cells->on_ground);
  fg_index *order = fg_take(&pool, count, sizeof *order);
  unsigned char *diagonals = fg_take(&pool, count, sizeof *diagonals);
  matcher lists = {fg_take_filled(&pool, nodes, FG_NONE), fg_take(&pool, bars, sizeof *lists.hinge),
                   fg_take(&pool, bars, sizeof *lists.waiting)};
  FG_TRY(fg_pool_check(&cells->pool, context));
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(order_in_space(structure, fg_cells_threads(cells, INT_MAX, context), order, context));
  FG_TRY(find_shapes(cells, diagonals, context));
  cells->count = 0;
  for (fg_index k = 0; k < count; k++)
    if (!fg_element_is_fixed(structure, order[k])) order[cells->count++] = order[k];
#pragma omp parallel for num_threads(fg_cells_threads(cells, INT_MAX, context))
  for (fg_index c = 0; c < cells->count; c++)
    start_cell(cells, order[c], diagonals[order[c]], &cells->cell[c]);
  match_cells(cells, &lists, context);
  find_rings(cells, context);
done:
  fg_pool_free(&pool);
  return status;
}

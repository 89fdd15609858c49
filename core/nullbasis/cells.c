#include "nullbasis/cells.h"

#include "base/arrays.h"
#include "graph/sides.h"

#include <math.h>

static void describe_facet(fg_shape *shape, int facet) {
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
static int third_corner(const fg_shape *shape, int hinge, int side) {
  const int facet = shape->hinge_facet[hinge][side], *ends = shape->hinge[hinge];
  const int *corner = shape->facet[facet];
  if (fg_is_diagonal(shape, hinge)) return corner[1 + 2 * side];
  int k = 0;
  while (corner[k] == ends[0] || corner[k] == ends[1]) k += shape->facet_size[facet] == 4 ? 2 : 1;
  return corner[k];
}

static void describe_shape(const fg_topology *topology, unsigned diagonals, fg_shape *shape) {
  const bool plane = topology->dimension == 2;
  int bar[FG_MOST_CORNER_BARS][2];
  *shape = (fg_shape){topology, diagonals, fg_facet_count(topology),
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

/* Sorts the structure's elements along Morton's Z curve. Its grid is set askew of round fractions
 * of the size, where rounding would decide the order. */
static fg_status order_in_space(const fg_structure *structure, fg_index *order,
                                fg_context *context) {
  fg_pool pool = {0};
  const fg_mesh *mesh = structure->mesh;
  uint64_t *keys = fg_take_zeroed(&pool, structure->element_count, sizeof *keys);
  if (!keys) return fg_no_memory(context);
  const double *origin = mesh->xyz[fg_element_nodes(mesh, structure->elements[0])[0]];
  for (fg_index e = 0; e < structure->element_count; e++) {
    double centre[3];
    fg_element_centre(mesh, structure->elements[e], centre);
    for (int axis = 0; axis < structure->dimension; axis++) {
      const double place = 1.0137 + (centre[axis] - origin[axis]) / structure->size;
      keys[e] |= spread_bits((uint64_t)(place * 31013.7) & 0xffff) << axis;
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

static fg_status start_cell(fg_cells *cells, fg_index e, fg_cell *cell, fg_context *context) {
  const fg_index element = cells->statics->structure->elements[e];
  const fg_index *first_force = cells->statics->first_force + e;
  const fg_index *nodes = fg_element_nodes(cells->mesh, element);
  const fg_family family = fg_element_block(cells->mesh, element)->family;
  const fg_topology *topology = fg_topology_of(family);
  const unsigned diagonals = fg_choose_diagonals(cells->mesh, topology, nodes);
  fg_shape **shape = &cells->shapes[family][diagonals];
  if (!*shape) {
    *shape = fg_take(&cells->pool, 1, sizeof **shape);
    if (!*shape) return fg_no_memory(context);
    describe_shape(topology, diagonals, *shape);
  }
  *cell = (fg_cell){*shape, e, *first_force, cells->bar_count, .body = FG_NONE};
  cells->bar_count += first_force[1] - first_force[0];
  for (int corner = 0; corner < topology->corners; corner++) cell->node[corner] = nodes[corner];
  for (int facet = 0; facet < FG_MOST_FACES; facet++) cell->across[facet] = FG_NONE;
  return FG_OK;
}

static void glue_to_ground(fg_cells *cells, fg_cell *cell, int facet) {
  const int size = cell->shape->facet_size[facet], *corners = cell->shape->facet[facet];
  for (int k = 0; k < size; k++)
    if (!fg_node_is_fixed(cells->statics->structure, cell->node[corners[k]])) return;
  cell->across[facet] = FG_GROUND;
  for (int k = 0; k < size; k++) cells->on_ground[cell->node[corners[k]]] = true;
}

/* Two quadrangles with the same corners may still join them by other edges, if one is tangled. */
static bool facets_agree(const fg_cell *cell, int facet, const fg_cell *other, int other_facet) {
  if (cell->shape->facet_size[facet] < 4) return true;
  const int *mine = cell->shape->facet[facet], *theirs = other->shape->facet[other_facet];
  for (int k = 0; k < 4; k++)
    if (other->node[theirs[k]] == cell->node[mine[0]])
      return other->node[theirs[(k + 2) % 4]] == cell->node[mine[2]];
  return false;
}

/* If elements overlap, and more than two share a facet, only the first two are glued. */
static void glue_facets(fg_cells *cells, const fg_sides *facets) {
  for (fg_index c = 0; c < cells->count; c++) {
    fg_cell *cell = &cells->cell[c];
    for (int facet = 0; facet < cell->shape->facets; facet++) {
      const fg_index side = facets->side[facets->first[c] + facet];
      const fg_index *sharing = facets->elements.index + facets->elements.start[side];
      if (fg_sparse_length(&facets->elements, side) == 1)
        glue_to_ground(cells, cell, facet);
      else if (sharing[1] == c) {
        fg_cell *other = &cells->cell[sharing[0]];
        int back = 0;
        while (facets->side[facets->first[sharing[0]] + back] != side) back++;
        if (!facets_agree(cell, facet, other, back)) continue;
        cell->across[facet] = sharing[0], cell->back[facet] = (unsigned char)back;
        other->across[back] = c, other->back[back] = (unsigned char)facet;
      }
    }
  }
}

bool fg_ring_advance(const fg_cells *cells, fg_ring_step *step) {
  const fg_cell *cell = &cells->cell[step->cell];
  const fg_index hinge = cell->hinge[step->hinge];
  const int exit = fg_ring_exit(cells, *step);
  const fg_index next = cell->across[exit];
  if (next < 0 || next == cells->hinge[hinge].start.cell) return false;
  *step = (fg_ring_step){next, 0, cell->back[exit]};
  while (cells->cell[next].hinge[step->hinge] != hinge) step->hinge++;
  return true;
}

static void note_hinge(fg_cells *cells, fg_index c, int local) {
  const fg_cell *cell = &cells->cell[c];
  fg_hinge *hinge = &cells->hinge[cell->hinge[local]];
  const int *facets = cell->shape->hinge_facet[local];
  const int entry = facets[cell->across[facets[1]] == FG_GROUND];
  const bool on_ground = cell->across[entry] == FG_GROUND;
  if (hinge->cells++ > 0 && !on_ground) return;
  for (int end = 0; end < 2; end++) hinge->node[end] = cell->node[cell->shape->hinge[local][end]];
  hinge->start = (fg_ring_step){c, (unsigned char)local, (unsigned char)entry};
  hinge->on_ground = on_ground;
}

/* A ring takes in every cell that holds its hinge. */
static bool closes_ring(const fg_cells *cells, const fg_hinge *hinge) {
  fg_ring_step step = hinge->start;
  fg_index count = 1;
  while (fg_ring_advance(cells, &step)) count++;
  return count == hinge->cells && cells->cell[step.cell].across[fg_ring_exit(cells, step)] ==
                                      (hinge->on_ground ? FG_GROUND : hinge->start.cell);
}

/* The hinge on the diagonal of a facet, as the cell across it has numbered that. */
static fg_index diagonal_across(const fg_cells *cells, const fg_cell *cell, int facet) {
  const fg_cell *other = &cells->cell[cell->across[facet]];
  int bar = 0;
  while (other->shape->facets_at_bar[bar] != 1U << cell->back[facet]) bar++;
  return other->hinge[bar];
}

/* Of a cell's hinges, those that are not its sides are diagonals, shared only across their facet.
 */
static void number_hinges(fg_cells *cells, const fg_sides *sides) {
  cells->hinge_count = sides->elements.columns;
  for (fg_index c = 0; c < cells->count; c++) {
    fg_cell *cell = &cells->cell[c];
    for (int local = 0; local < cell->shape->hinges; local++) {
      const int facet = cell->shape->hinge_facet[local][0];
      const fg_index other = cell->across[facet];
      if (!fg_is_diagonal(cell->shape, local))
        cell->hinge[local] = sides->side[sides->first[c] + local];
      else if (other >= 0 && other < c)
        cell->hinge[local] = diagonal_across(cells, cell, facet);
      else
        cell->hinge[local] = cells->hinge_count++;
    }
  }
}

static fg_status find_rings(fg_cells *cells, fg_context *context) {
  cells->hinge = fg_take_zeroed(&cells->pool, cells->hinge_count, sizeof *cells->hinge);
  if (!cells->hinge) return fg_no_memory(context);
  for (fg_index c = 0; c < cells->count; c++)
    for (int local = 0; local < cells->cell[c].shape->hinges; local++) note_hinge(cells, c, local);
  for (fg_index h = 0; h < cells->hinge_count; h++)
    cells->hinge[h].is_ring = closes_ring(cells, &cells->hinge[h]);
  return FG_OK;
}

fg_status fg_cells_create(const fg_statics *statics, fg_cells *cells, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_sides sides = {0};
  const fg_structure *structure = statics->structure;
  const fg_index count = structure->element_count;
  *cells = (fg_cells){statics,
                      structure->mesh,
                      structure->dimension,
                      count,
                      .body_count = FG_GROUND_BODY + 1,
                      .member_count = FG_GROUND_MEMBER + 1};
  cells->cell = fg_take(&cells->pool, count, sizeof *cells->cell);
  cells->on_ground = fg_take_zeroed(&cells->pool, cells->mesh->node_count, sizeof(bool));

  cells->member = fg_take_filled(&cells->pool, statics->first_force[count], FG_NONE);
  fg_index *elements = fg_take(&pool, count, sizeof *elements);
  FG_TRY(fg_pool_check(&cells->pool, context));
  FG_TRY(fg_pool_check(&pool, context));

  FG_TRY(order_in_space(structure, elements, context));
  for (fg_index c = 0; c < count; c++) {
    FG_TRY(start_cell(cells, elements[c], &cells->cell[c], context));
    elements[c] = structure->elements[elements[c]];
  }
  FG_TRY(fg_match_sides(cells->mesh, count, elements, cells->dimension - 1, &sides, context));
  glue_facets(cells, &sides);
  fg_sides_free(&sides);
  FG_TRY(fg_match_sides(cells->mesh, count, elements, cells->dimension - 2, &sides, context));
  number_hinges(cells, &sides);
  status = find_rings(cells, context);
done:
  fg_sides_free(&sides);
  fg_pool_free(&pool);
  return status;
}

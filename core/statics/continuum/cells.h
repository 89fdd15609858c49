/* A plane or solid structure as rigid cells that are glued at their facets. The first stage: it
 * takes the forces, and gives the cells, which no later stage changes.
 *
 * Each quadrangle of a solid counts as two triangles. A *hinge* is where two such pieces of a
 * cell's surface meet: a bar between corners of a solid, or a corner in the plane. The cells round
 * a hinge may close into a *ring*. The *ground* is one more rigid body, glued to every boundary
 * facet whose corners are held in all directions. An element that is held at every node is part of
 * the ground, and no cell. */
#ifndef FG_STATICS_CONTINUUM_CELLS_H
#define FG_STATICS_CONTINUUM_CELLS_H

#include "statics/corners.h"
#include "statics/statics.h"

enum { FG_GROUND = -2 }; /* in place of a cell */

/* A choice displaces an earlier one only if it is better by this fraction, so that rounding does
 * not decide between equals. */
#define FG_MARGIN 1e-6

/* How the sides of an element meet, given its family and its diagonals. Sets are bit masks. */
typedef struct fg_cell_shape {
  const fg_topology *topology;
  unsigned diagonals;
  int facets, hinges, bars;
  int facet_size[FG_MOST_FACES], facet[FG_MOST_FACES][4]; /* a quadrangle starts at its diagonal */
  int hinge[FG_MOST_CORNER_BARS][2];       /* its corners; in the plane, one corner twice */
  int hinge_facet[FG_MOST_CORNER_BARS][2]; /* for a diagonal, one facet twice */
  int hinge_third[FG_MOST_CORNER_BARS][2]; /* the corner off it in each of its two pieces */
  unsigned facets_at_corner[FG_MOST_CORNERS], facets_at_bar[FG_MOST_CORNER_BARS];
  unsigned hinges_at_corner[FG_MOST_CORNERS];
} fg_cell_shape;

typedef struct fg_cell {
  const fg_cell_shape *shape;
  fg_index across[FG_MOST_FACES];    /* a cell, FG_GROUND or FG_NONE */
  unsigned char back[FG_MOST_FACES]; /* which facet that is of the cell across */
  fg_index element;                  /* its position in the structure */
  fg_index first_force;              /* of its element */
  fg_index first_bar, bars;          /* its bars, counted through the cells in their order */
  fg_index node[FG_MOST_CORNERS], hinge[FG_MOST_CORNER_BARS];
} fg_cell;

/* A place in a walk round a hinge: a cell, its hinge, and the facet by which the walk came in. */
typedef struct fg_ring_step {
  fg_index cell;
  unsigned char hinge, entry;
} fg_ring_step;

typedef struct fg_hinge {
  fg_index node[2], cells;
  fg_ring_step start; /* next to the ground, if the ring passes through it */
  bool is_ring, on_ground;
} fg_hinge;

/* Cells are in an order that keeps neighbours close in memory. */
typedef struct fg_cells {
  const fg_statics *statics;
  const fg_mesh *mesh;
  int dimension;
  fg_index count, hinge_count, bar_count;
  fg_cell *cell;
  fg_hinge *hinge;
  bool *on_ground; /* for each node: it is a corner of a facet that is glued to the ground */
  fg_cell_shape *shapes[FG_HEXAHEDRON + 1][1 << FG_MOST_FACES]; /* by family and diagonals */
  fg_pool pool;
} fg_cells;

/* The caller frees the pool, whether or not the call succeeded. O(elements). */
fg_status fg_cells_create(const fg_statics *statics, fg_cells *cells, fg_context *context);

/* How many threads, up to `most`, are worth starting for work on all the cells. */
static inline int fg_cells_threads(const fg_cells *cells, int most, const fg_context *context) {
  enum { CELLS_FOR_A_THREAD = 2048 };
  return FG_MIN(FG_MIN(fg_threads(context), most), 1 + cells->count / CELLS_FOR_A_THREAD);
}

static inline void fg_prefetch_cell(const fg_cell *cell) {
  for (size_t byte = 0; byte < sizeof *cell; byte += 64)
    __builtin_prefetch((const char *)cell + byte);
}

/* The facet by which a walk leaves. */
static inline int fg_ring_exit(const fg_cells *cells, fg_ring_step step) {
  const int *facets = cells->cell[step.cell].shape->hinge_facet[step.hinge];
  return facets[facets[0] == step.entry];
}

/* Goes to the next cell round the hinge. False at the boundary, the ground or the hinge's start. */
static inline bool fg_ring_advance(const fg_cells *cells, fg_ring_step *step) {
  const fg_cell *cell = &cells->cell[step->cell];
  const fg_index hinge = cell->hinge[step->hinge];
  const int exit = fg_ring_exit(cells, *step);
  const fg_index next = cell->across[exit];
  if (next < 0 || next == cells->hinge[hinge].start.cell) return false;
  const fg_cell *entered = &cells->cell[next];
  int local = 0; /* a sum, since the end of a search could not be predicted */
  for (int k = 1; k < entered->shape->hinges; k++) local += k * (entered->hinge[k] == hinge);
  *step = (fg_ring_step){next, (unsigned char)local, cell->back[exit]};
  return true;
}

static inline bool fg_is_diagonal(const fg_cell_shape *shape, int hinge) {
  return shape->hinge_facet[hinge][0] == shape->hinge_facet[hinge][1];
}

static inline fg_index fg_far_end(const fg_cells *cells, fg_index hinge, fg_index node) {
  const fg_index *ends = cells->hinge[hinge].node;
  return ends[ends[0] == node];
}

bool fg_node_is_fixed(const fg_structure *structure, fg_index node);
bool fg_element_is_fixed(const fg_structure *structure, fg_index e); /* all its nodes are */

/* Which corner of the cell a node is, or FG_NONE. */
static inline int fg_corner_of(const fg_cell *cell, fg_index node) {
  for (int corner = 0; corner < cell->shape->topology->corners; corner++)
    if (cell->node[corner] == node) return corner;
  return FG_NONE;
}

/* Of a plane cell: negative if its corners go clockwise. */
double fg_twice_area(const fg_cells *cells, const fg_cell *cell);

/* All the nodes of a cell, corners first. Returns their number. */
int fg_cell_nodes(const fg_cells *cells, fg_index cell, const fg_index **nodes);

#endif

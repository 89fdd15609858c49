#include "statics/continuum/clamped_plane.h"

#include "base/arrays.h"

#include <string.h>

enum { PROPS = 3 };

/* A set of hinges that cells connect. */
typedef struct piece {
  bool has_free_edge;
  fg_index dropped, prop[PROPS];
  double merit; /* of the best prop so far */
} piece;

/* Elimination with pivoting on the rows (1, x, y): what is left of a hinge's after `count` props.
 */
static double reach(const fg_cells *cells, const piece *held, int count, fg_index hinge) {
  if (count == 0) return 1;
  double arm[3], base[3], normal[3];
  const fg_index origin = cells->hinge[held->prop[0]].node[0];
  fg_node_offset(cells->mesh, 2, origin, cells->hinge[hinge].node[0], arm);
  if (count == 1) return fg_norm(arm);
  fg_node_offset(cells->mesh, 2, origin, cells->hinge[held->prop[1]].node[0], base);
  fg_cross(base, arm, normal);
  return fg_norm(normal);
}

/* The tensions of a ring go with the inverse of this. */
static double ring_size(const fg_cells *cells, fg_index hinge) {
  const fg_cell *cell = &cells->cell[cells->hinge[hinge].start.cell];
  return fg_distance(cells->mesh->xyz[cell->node[0]], cells->mesh->xyz[cell->node[1]]) +
         fg_distance(cells->mesh->xyz[cell->node[1]], cells->mesh->xyz[cell->node[2]]);
}

fg_status fg_choose_plane_rings(const fg_cells *cells, const fg_expansion *expansion,
                                bool *keep_ring, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_index hinges = cells->hinge_count;
  memcpy(keep_ring, expansion->keep_ring, (size_t)hinges * sizeof *keep_ring);
  if (cells->statics->structure->held_count == 0) return FG_OK;
  fg_index *parent = fg_take_identity(&pool, hinges);
  piece *pieces = fg_take_zeroed(&pool, hinges, sizeof *pieces);
  FG_TRY(fg_pool_check(&pool, context));
  for (const fg_cell *cell = cells->cell; cell < cells->cell + cells->count; cell++)
    for (int local = 1; local < cell->shape->hinges; local++)
      fg_set_join(parent, cell->hinge[0], cell->hinge[local]);
  for (fg_index h = 0; h < hinges; h++) {
    piece *own = &pieces[fg_set_find(parent, h)];
    own->has_free_edge |= !cells->hinge[h].is_ring;
    own->dropped += !keep_ring[h];
  }
  for (int count = 0; count <= PROPS; count++) {
    for (fg_index h = 0; h < hinges; h++) pieces[h].merit = 0;
    for (fg_index h = 0; h < hinges; h++) {
      piece *own = &pieces[fg_set_find(parent, h)];
      if (own->has_free_edge || own->dropped != PROPS) continue;
      if (count == PROPS) {
        keep_ring[h] = h != own->prop[0] && h != own->prop[1] && h != own->prop[2];
        continue;
      }
      const double merit = reach(cells, own, count, h) / ring_size(cells, h);
      if (merit > own->merit * (1 + FG_MARGIN)) own->merit = merit, own->prop[count] = h;
    }
  }
done:
  fg_pool_free(&pool);
  return status;
}

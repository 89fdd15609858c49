/* The inner nodes are fixed as if the walls of cavities could not move. Each rigid motion of a
 * cavity then drags along the nodes that stand on it, and stretches other hinges. Elimination with
 * pivoting on those stretches picks the rings that hold the cavities best. */
#include "statics/continuum/cavities.h"

#include "base/arrays.h"
#include "sparse/lu.h"

#include <string.h>

/* A stretch this far below the largest move is rounding. */
static const double unstretched = 1e-11;

fg_status fg_find_cavities(const fg_cells *cells, fg_cavities *cavities, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_index nodes = cells->mesh->node_count;
  *cavities = (fg_cavities){0};
  fg_index *wall = fg_take_identity(&pool, nodes), *piece = fg_take_identity(&pool, nodes);
  bool *on_wall = fg_take_zeroed(&pool, nodes, sizeof *on_wall);
  bool *has_outside = fg_take_zeroed(&pool, nodes, sizeof *has_outside);
  fg_index *cavity = cavities->of_node = fg_take_filled(&cavities->pool, nodes, FG_NONE);
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(fg_pool_check(&cavities->pool, context));
  for (const fg_hinge *hinge = cells->hinge; hinge < cells->hinge + cells->hinge_count; hinge++) {
    fg_set_join(piece, hinge->node[0], hinge->node[1]);
    if (hinge->is_ring) continue;
    fg_set_join(wall, hinge->node[0], hinge->node[1]);
    on_wall[hinge->node[0]] = on_wall[hinge->node[1]] = true;
  }
  /* It does not matter which wall of a piece is taken for its outside. */
  for (fg_index node = 0; node < nodes; node++) {
    if (!on_wall[node]) continue;
    const fg_index first = fg_set_find(wall, node), root = fg_set_find(piece, node);
    cavity[node] = first < node ? cavity[first] : has_outside[root] ? cavities->count++ : FG_NONE;
    has_outside[root] = true;
  }
done:
  fg_pool_free(&pool);
  return status;
}

/* The nodes that move with one cavity: those on its wall, then those that stand on them. */
typedef struct wake {
  const fg_cells *cells;
  const fg_ring_weights *weights;
  const fg_tripods *tripods;
  fg_index wall_count, count;
  fg_index *node, *tripod; /* in step; a tripod is its position in fg_tripods */
  bool *moves;
  double (*motion)[3];
  fg_index *hinge; /* a column of the matrix of stretches */
  double *stretch;
} wake;

static void find_wake(wake *moving, const fg_cavities *cavities, fg_index cavity) {
  const fg_tripods *tripods = moving->tripods;
  for (fg_index k = 0; k < moving->count; k++) {
    moving->moves[moving->node[k]] = false;
    memset(moving->motion[moving->node[k]], 0, sizeof *moving->motion);
  }
  moving->count = 0;
  for (fg_index node = 0; node < moving->cells->mesh->node_count; node++)
    if (cavities->of_node[node] == cavity)
      moving->moves[moving->node[moving->count++] = node] = true;
  moving->wall_count = moving->count;
  for (fg_index k = 0; k < tripods->count; k++) {
    const fg_index node = tripods->tripod[k].node;
    for (int leg = 0; leg < 3; leg++)
      moving->moves[node] |=
          moving->moves[fg_far_end(moving->cells, tripods->tripod[k].hinge[leg], node)];
    if (!moving->moves[node]) continue;
    moving->tripod[moving->count] = k;
    moving->node[moving->count++] = node;
  }
}

/* The first three motions are shifts, and the others turns. Returns the size of the largest move.
 */
static double move_wake(wake *moving, int which) {
  const fg_mesh *mesh = moving->cells->mesh;
  double axis[3] = {0}, largest = 0;
  axis[which % 3] = 1;
  for (fg_index k = 0; k < moving->count; k++) {
    const fg_index node = moving->node[k];
    double *motion = memset(moving->motion[node], 0, sizeof *moving->motion);
    double legs[3][3], inverse[3][3];
    if (k < moving->wall_count) {
      fg_node_offset(mesh, 3, moving->node[0], node, legs[0]);
      if (which < 3)
        motion[which] = 1;
      else
        fg_cross(axis, legs[0], motion);
      largest = fmax(largest, fg_norm(motion));
      continue;
    }
    fg_index foot[3];
    for (int leg = 0; leg < 3; leg++) {
      foot[leg] =
          fg_far_end(moving->cells, moving->tripods->tripod[moving->tripod[k]].hinge[leg], node);
      fg_node_offset(mesh, 3, foot[leg], node, legs[leg]);
    }
    fg_invert_columns(legs, inverse);
    for (int leg = 0; leg < 3; leg++)
      fg_add_scaled(motion, fg_dot(legs[leg], moving->motion[foot[leg]]), inverse[leg]);
  }
  return largest;
}

static fg_status append_stretches(wake *moving, double size, const bool *keep_ring,
                                  fg_sparse *stretches, fg_context *context) {
  const fg_sparse *hinges_at = &moving->tripods->hinges_at;
  fg_index count = 0;
  for (fg_index k = 0; k < moving->count; k++) {
    const fg_index node = moving->node[k];
    for (fg_offset j = hinges_at->start[node]; j < hinges_at->start[node + 1]; j++) {
      const fg_index hinge = hinges_at->index[j], other = fg_far_end(moving->cells, hinge, node);
      if (!keep_ring[hinge] || (moving->moves[other] && other < node)) continue;
      double along[3], apart[3];
      fg_node_offset(moving->cells->mesh, 3, other, node, along);
      fg_normalise(along);
      fg_subtract(moving->motion[node], moving->motion[other], apart);
      const double stretch = fg_dot(along, apart) / size;
      if (fabs(stretch) < unstretched) continue;
      moving->hinge[count] = hinge;
      moving->stretch[count++] = stretch / sqrt(moving->weights->variance[hinge]);
    }
  }
  return fg_sparse_append(stretches, count, moving->hinge, moving->stretch, context);
}

fg_status fg_hold_cavities(const fg_cells *cells, const fg_ring_weights *weights,
                           const fg_tripods *tripods, const fg_cavities *cavities, bool *keep_ring,
                           fg_context *context) {
  if (cavities->count == 0) return FG_OK;
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_sparse stretches = {0}, by_motion = {0};
  fg_lu lu = {0};
  const fg_index nodes = cells->mesh->node_count;
  wake moving = {cells,
                 weights,
                 tripods,
                 .node = fg_take(&pool, nodes, sizeof(fg_index)),
                 .tripod = fg_take(&pool, nodes, sizeof(fg_index)),
                 .moves = fg_take_zeroed(&pool, nodes, sizeof(bool)),
                 .motion = fg_take_zeroed(&pool, nodes, sizeof(double[3])),
                 .hinge = fg_take(&pool, cells->hinge_count, sizeof(fg_index)),
                 .stretch = fg_take(&pool, cells->hinge_count, sizeof(double))};
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(fg_sparse_create(cells->hinge_count, 0, 0, true, &stretches, context));
  for (fg_index cavity = 0; cavity < cavities->count; cavity++) {
    FG_TRY(fg_progress(context, "cavities", (double)cavity / cavities->count));
    find_wake(&moving, cavities, cavity);
    for (int which = 0; which < 6; which++)
      FG_TRY(append_stretches(&moving, move_wake(&moving, which), keep_ring, &stretches, context));
  }
  FG_TRY(fg_sparse_transpose(&stretches, &by_motion, context));
  FG_TRY(fg_lu_create(&by_motion, &lu, context));
  for (fg_index k = 0; k < lu.echelon.rank; k++) keep_ring[lu.echelon.order[k]] = false;
done:
  fg_lu_free(&lu);
  fg_sparse_free(&by_motion);
  fg_sparse_free(&stretches);
  fg_pool_free(&pool);
  return status;
}

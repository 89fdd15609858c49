/* Writes self-stresses into B1, one at a time. Put loads on cells that sum to zero at each node, or
 * that supports can take; have them balanced, so that each cell is in equilibrium; and finish.
 *
 * The tensions in the bars of a member are gathered into one of them. That only adds self-stresses
 * of type I, which are all in the basis. */
#ifndef FG_STATICS_CONTINUUM_STRESS_H
#define FG_STATICS_CONTINUUM_STRESS_H

#include "statics/continuum/cells.h"

typedef struct fg_stress {
  const fg_cells *cells;
  fg_statics *statics;
  fg_offset capacity; /* of its basis */

  fg_index count; /* the entries of the self-stress in hand */
  fg_index *force, *member;
  double *tension;
  fg_index *entry_of_member; /* from 1; 0 if it has none */

  fg_index loaded_count;
  struct fg_loaded_cell *loaded;
  fg_index *load_of_cell; /* from 1; 0 if it has none */
  fg_index *waiting_in_body;
  fg_index *queue, reached; /* the cells of the last search */
  bool is_loop;
  signed char *way_back; /* for each cell in a search: the facet that leads to the root */

  struct fg_cached_truss *cache;
  fg_index cache_size;
  fg_pool pool;
} fg_stress;

/* Starts an empty basis in `statics`. The caller frees the pool, whether or not this succeeded. */
fg_status fg_stress_create(const fg_cells *cells, fg_statics *statics, fg_stress *stress,
                           fg_context *context);

/* Puts `factor` times a force on any node of a cell. */
void fg_stress_load(fg_stress *stress, fg_index cell, fg_index node, double factor,
                    const double force[3]);

/* The loads on a cell's corners, to add to. */
fg_corner_loads *fg_stress_loads_on(fg_stress *stress, fg_index cell);

/* A quicker way with a cell's loads, if they are in equilibrium and are all that it will get. */
void fg_stress_carry(fg_stress *stress, fg_index cell, const fg_corner_loads *loads);

/* Carries the loads through facets by shortest paths, among the cells that have a body. Those on
 * each body must be in equilibrium, except on the ground's if `to_ground` is set. */
void fg_stress_balance(fg_stress *stress, bool to_ground);

/* Appends the self-stress in hand, scaled to unit length, and starts another. */
fg_status fg_stress_finish(fg_stress *stress, fg_stress_type type, fg_context *context);

/* Appends a column as it is. */
fg_status fg_stress_append(fg_stress *stress, fg_stress_type type, fg_index count,
                           const fg_index *forces, const double *tensions, fg_context *context);

/* A loop round an opening: a cell that has no body yet pulls along `axis` on one of its corners,
 * which the cell `holder` (or the ground) also has, and pushes on the body through `facet`. The
 * first function adds up the loads on that cell, and the second makes all but the finish. */
void fg_loop_loads(const fg_cells *cells, const fg_cell *cell, int facet, int corner, int axis,
                   fg_corner_loads *loads);
void fg_stress_loop(fg_stress *stress, fg_index cell, int facet, int corner, int axis,
                    fg_index holder);

#endif

/* Brings the cells that a writer has loaded into equilibrium, by passing wrenches through facets
 * along shortest paths. */
#ifndef FG_STATICS_CONTINUUM_PATHS_H
#define FG_STATICS_CONTINUUM_PATHS_H

#include "statics/continuum/writer.h"

typedef struct fg_paths {
  const fg_expansion *expansion;
  fg_writer *writer;
  fg_index steps;            /* a path keeps to the cells that the expansion added in so many */
  bool *is_waiting;          /* for each cell: it has loads that are yet to be balanced */
  fg_index *waiting_in_body; /* how many cells do */
  fg_index *queue, reached;  /* the cells of the last search */
  signed char *way_back;     /* for each cell in a search: the facet that leads to the root */
  fg_pool pool;
} fg_paths;

/* The caller frees the pool, whether or not the call succeeded. */
fg_status fg_paths_create(const fg_expansion *expansion, fg_writer *writer, fg_paths *paths,
                          fg_context *context);

/* The loads on each body must be in equilibrium, except on the ground's if `to_ground` is set. */
void fg_balance(fg_paths *paths, bool to_ground);

/* The same for the two ends of a loop, within the body as it was before the cell `closing`. */
void fg_balance_loop(fg_paths *paths, fg_index closing, bool to_ground);

/* Gives the cell across a facet the opposite of what `loads` has at their common corners. */
void fg_react(fg_writer *writer, const fg_cell *cell, int facet, const fg_corner_loads *loads);

#endif

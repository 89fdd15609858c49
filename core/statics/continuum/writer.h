/* Collects the columns of B1, one at a time. Put loads on cells, which sum to zero at each node or
 * go into supports, and leave each cell in equilibrium (paths.h sees to that); then finish.
 *
 * The tensions in the bars of a member are gathered into one of them. That only adds self-stresses
 * of type I, which are all in the basis. */
#ifndef FG_STATICS_CONTINUUM_WRITER_H
#define FG_STATICS_CONTINUUM_WRITER_H

#include "statics/continuum/members.h"

typedef struct fg_writer {
  const fg_cells *cells;
  const fg_members *members;
  fg_sparse basis;     /* the columns so far */
  unsigned char *type; /* of each */
  fg_offset capacity;  /* of the basis */

  fg_index count; /* the entries of the self-stress in hand */
  fg_index *force, *member;
  double *tension;
  fg_index *entry_of_member; /* from 1; 0 if it has none */

  fg_index loaded_count; /* the cells whose loads are not yet tensions */
  struct fg_loaded_cell {
    fg_index cell;
    fg_corner_loads loads;
  } * loaded;
  fg_index *load_of_cell; /* from 1; 0 if it has none */

  struct fg_cached_truss *cache;
  fg_pool pool;
} fg_writer;

/* Starts an empty basis. The caller frees `writer`, whether or not the call succeeded. */
fg_status fg_writer_create(const fg_cells *cells, const fg_members *members, fg_writer *writer,
                           fg_context *context);
void fg_writer_free(fg_writer *writer);

/* Puts `factor` times a force on any node of a cell. */
void fg_writer_load(fg_writer *writer, fg_index cell, fg_index node, double factor,
                    const double force[3]);

/* The loads on a cell's corners, to add to. */
fg_corner_loads *fg_writer_loads_on(fg_writer *writer, fg_index cell);

/* A quicker way with a cell's loads, if they are in equilibrium and are all that it will get. */
void fg_writer_carry(fg_writer *writer, fg_index cell, const fg_corner_loads *loads);

/* Adds a tension in one of a member's bars. */
void fg_writer_add(fg_writer *writer, fg_index member, fg_index force, double tension);

/* Appends the self-stress in hand, scaled to unit length, and starts another. */
fg_status fg_writer_finish(fg_writer *writer, fg_stress_type type, fg_context *context);

/* Appends a column as it is. */
fg_status fg_writer_append(fg_writer *writer, fg_stress_type type, fg_index count,
                           const fg_index *forces, const double *tensions, fg_context *context);

/* Takes out the columns that are marked. The others keep their order. */
void fg_writer_remove(fg_writer *writer, const bool *is_removed);

#endif

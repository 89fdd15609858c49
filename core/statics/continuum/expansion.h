/* Kaveh's expansion process. It takes the cells, and gives the *bodies*, which are the sets of
 * cells that are glued together, with rings and loops that span each body's self-stresses. */
#ifndef FG_STATICS_CONTINUUM_EXPANSION_H
#define FG_STATICS_CONTINUUM_EXPANSION_H

#include "statics/continuum/cells.h"

enum { FG_GROUND_BODY = 0 }; /* the body that is glued to the ground, which may have no cells */

/* A *loop* runs round an opening. The cell that closes it pulls along `axis` on a corner, which the
 * earlier cell `holder` (or the ground) also has, and pushes on the body through `facet`. */
typedef struct fg_loop {
  fg_index cell, holder;
  int facet, corner, axis;
} fg_loop;

/* A *hold* is one body's, or one fan's, share in a node, with the first of its cells to have the
 * node. What the ground holds is not listed. */
typedef struct fg_holds {
  fg_index count;
  struct fg_hold {
    fg_index node, cell;
  } * hold;
} fg_holds;

typedef struct fg_expansion {
  fg_index body_count, loop_count;
  fg_index *body, *step; /* for each cell: its body, and how many cells were added before it */
  fg_loop *loops;
  fg_holds holds;  /* of the corners */
  bool *keep_ring; /* for each hinge */
  bool *is_inner;  /* for each node: three of the kept rings at it depend on the others */
  fg_pool pool;
} fg_expansion;

/* The caller frees the pool, whether or not the call succeeded. O(cells). */
fg_status fg_expand(const fg_cells *cells, fg_expansion *expansion, fg_context *context);

fg_status fg_add_hold(fg_pool *pool, fg_holds *holds, fg_index node, fg_index cell,
                      fg_context *context);

#endif

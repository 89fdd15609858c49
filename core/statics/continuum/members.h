/* Kaveh and Massoudi's interface graph. It takes the cells and their bodies, and gives the
 * *members*: each is the set of a body's bars between the same two nodes.
 *
 * A *side node* is one that is no corner, and its bars are *legs*. The cells that have such a node
 * and are glued together form a *fan*. The legs of the first cell hold the node, and each further
 * member at it is redundant. */
#ifndef FG_STATICS_CONTINUUM_MEMBERS_H
#define FG_STATICS_CONTINUUM_MEMBERS_H

#include "statics/continuum/expansion.h"

enum { FG_GROUND_MEMBER = 0 }; /* the bars that lie on the ground, each a self-stress by itself */

/* The first bar of a redundant member, and the cell (or the ground) before its own in the fan. */
typedef struct fg_spare_leg {
  fg_index cell, before;
  int bar;
} fg_spare_leg;

typedef struct fg_members {
  fg_index count, spare_count;
  fg_index *of_bar;
  fg_spare_leg *spare;
  fg_holds holds; /* of the side nodes */
  fg_pool pool;
} fg_members;

/* The caller frees the pool, whether or not the call succeeded. O(bars). */
fg_status fg_find_members(const fg_cells *cells, const fg_expansion *expansion, fg_members *members,
                          fg_context *context);

/* `member_of` receives a value for each force of a cell. */
void fg_members_of_forces(const fg_cells *cells, const fg_members *members, fg_index *member_of,
                          const fg_context *context);

#endif

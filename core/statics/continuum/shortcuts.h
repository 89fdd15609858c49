/* The self-stress of a small patch that is nearest to given tensions. It takes the members.
 *
 * A *shortcut* is a short self-stress that the columns make only with large factors. A path round a
 * long, thin cavity is one, since the rings that sum to it reach to the cavity's end. So is a bar
 * between two clamps that run side by side, and a ring that should not have been dropped. */
#ifndef FG_STATICS_CONTINUUM_SHORTCUTS_H
#define FG_STATICS_CONTINUUM_SHORTCUTS_H

#include "statics/continuum/expansion.h"
#include "statics/continuum/members.h"

typedef struct fg_shortcuts {
  const fg_cells *cells;
  fg_index members;
  fg_index *force, *body;  /* of each member between corners; otherwise FG_NONE */
  fg_sparse members_at;    /* each node */
  bool *is_reached;        /* for each node: it is in the patch */
  fg_index *node, *member; /* those of the patch */
  fg_index *patch_force;   /* in step with its members, as is the next */
  double *tension;
  uint64_t seed;
  fg_pool pool;
} fg_shortcuts;

/* The caller frees `shortcuts`, whether or not the call succeeded. O(bars). */
fg_status fg_shortcuts_create(const fg_cells *cells, const fg_expansion *expansion,
                              const fg_members *members, fg_shortcuts *shortcuts,
                              fg_context *context);
void fg_shortcuts_free(fg_shortcuts *shortcuts);

/* Both arrays have a tension for each member. A few patches are tried where `given` is large.
 * `found` receives a self-stress of unit length, within one body and the ground that it is glued
 * to, if `is_found` is set. */
fg_status fg_find_shortcut(fg_shortcuts *shortcuts, const double *given, double *found,
                           bool *is_found, fg_context *context);

#endif

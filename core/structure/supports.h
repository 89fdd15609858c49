/* What ties a structure to the ground: held freedoms, inclined supports and springs. */
#ifndef FG_STRUCTURE_SUPPORTS_H
#define FG_STRUCTURE_SUPPORTS_H

#include "structure/structure.h"

/* Whether a load, a spring or a support makes a frame in the xy plane a space frame. Merely to hold
 * z, rx or ry does not, unless it settles, or nothing else is held. */
fg_status fg_acts_out_of_plane(const fg_texts *texts, bool *acts, fg_context *context);

fg_status fg_read_supports(fg_structure *structure, const fg_texts *texts, fg_context *context);
fg_status fg_read_springs(fg_structure *structure, const fg_texts *texts, fg_context *context);
fg_status fg_add_link(fg_structure *structure, fg_restraint link, fg_context *context);

static inline const fg_restraint *fg_link_at(const fg_structure *structure, fg_index link) {
  return link == FG_NONE ? NULL : &structure->links[link];
}

#define FG_EACH_LINK(link, structure, node)                                                       \
  for (const fg_restraint *(link) =                                                               \
           (structure)->first_link ? fg_link_at(structure, (structure)->first_link[node]) : NULL; \
       (link); (link) = fg_link_at(structure, (link)->next))

/* Fills `equation` and its count from `held`. */
void fg_number_equations(fg_structure *structure);

/* The structure *locked*: with no hinges, and held wherever a link acts. It borrows the arrays of
 * `structure`, takes others from `pool`, and is not to be freed. */
fg_status fg_lock_structure(const fg_structure *structure, fg_pool *pool, fg_structure *locked,
                            fg_context *context);

#endif

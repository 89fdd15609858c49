/* Releases at the ends of a frame's members: "crown: pinned; purlins: rz".
 *
 * A member keeps all its forces. Each release is a hinge: one more displacement, that of the end
 * apart from its joint, and so one more equation, which says that no force passes (Kaveh 2.2). */
#ifndef FG_STRUCTURE_RELEASES_H
#define FG_STRUCTURE_RELEASES_H

#include "structure/structure.h"

enum { FG_MEMBER_PLACES = 4 * FG_DIRECTIONS }; /* at most: two ends, and their hinges */

static inline unsigned fg_release_bit(int end, int direction) {
  return 1U << (end * FG_DIRECTIONS + direction);
}

static inline bool fg_is_released(const fg_structure *structure, fg_index e, int end) {
  return structure->released &&
         structure->released[e] / fg_release_bit(end, 0) % fg_release_bit(1, 0);
}

static inline int fg_hinges_of(const fg_structure *structure, fg_index e) {
  return structure->first_hinge ? structure->first_hinge[e + 1] - structure->first_hinge[e] : 0;
}

/* Whether there is such a hinge, and it is not idle, as one is that would only let its member spin.
 */
static inline bool fg_hinge_moves(const fg_structure *structure, const fg_release *hinge) {
  const unsigned bits = structure->released[hinge->member];
  const bool spins =
      hinge->direction == FG_RX && hinge->end == 0 && bits & fg_release_bit(1, FG_RX);
  return bits & fg_release_bit(hinge->end, (int)hinge->direction) && !spins;
}

/* Fills `released`. */
fg_status fg_read_releases(fg_structure *structure, const fg_texts *texts, fg_context *context);

/* Gives the releases their places. Where joints or members can then turn with no node moving, as a
 * joint does at which every member is hinged, just enough places are held as idle. */
fg_status fg_make_hinges(fg_structure *structure, fg_context *context);

/* The unit vector, by freedom, along or about which a hinge moves. */
void fg_hinge_vector(const fg_structure *structure, const fg_release *hinge,
                     double along[FG_DIRECTIONS]);
/* `loads`, with its entries `stride` apart, acts on the member's ends. Appends what that does on
 * its hinges. */
void fg_load_hinges(const fg_structure *structure, fg_index e, double *loads, int stride);
/* From the displacements of the member's places to those of its ends. */
void fg_move_ends(const fg_structure *structure, fg_index e, const double *moved, double *ends);

#endif

/* What the writers of INP, KEY and BDF share. A solver takes every element that it is given as
 * stiffness, so those that only mark a side of another element must become sets. */
#ifndef FG_FORMATS_INP_KEY_SETS_H
#define FG_FORMATS_INP_KEY_SETS_H

#include "formats/groups.h"

/* Where an element lies. Points, and the faces and edges of other elements, are marks. */
typedef struct fg_seat {
  fg_index owner; /* an element of which it is a facet, or FG_NONE */
  short facet;    /* in fg_topology */
  bool is_mark;
} fg_seat;

/* Starts zeroed. */
typedef struct fg_deck_sets {
  fg_seat *seats;               /* of each element */
  fg_sparse members[FG_SPACES]; /* a column for each group */
  fg_sparse parts;              /* a column for each part: its elements */
  fg_pool pool;
} fg_deck_sets;

/* Elements are never marks in those dimensions from 1 up whose bits are set in `kept`. A facet
 * between two elements belongs to the one that it faces away from. */
fg_status fg_deck_sets_create(const fg_output *output, unsigned kept, fg_deck_sets *sets,
                              fg_context *context);
void fg_deck_sets_free(fg_deck_sets *sets);

/* Puts those of a column's nodes or elements that are no marks, so many to a line, and `heading`
 * before the first. */
void fg_put_deck_set(const fg_mesh *mesh, const fg_deck_sets *sets, fg_space space,
                     const fg_sparse *columns, fg_index column, int per_line, const char *heading,
                     fg_sink *out);

/* Puts a line "tag, x, y, z" for each node, with every digit that a field of 20 letters can hold.
 * Warns if that is less than the mesh's own precision. */
void fg_put_deck_nodes(const fg_output *output, const char *comma, fg_sink *out,
                       const fg_context *context);

#endif

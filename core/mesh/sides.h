/* Which elements share each corner, edge or face. A facet is a side of one dimension less than its
 * element. Two sides are the same if they have the same set of corner nodes. */
#ifndef FG_MESH_SIDES_H
#define FG_MESH_SIDES_H

#include "mesh/mesh.h"

/* Elements are named by their position in the list that was matched. Sides are numbered from 0 in
 * order of first appearance. */
typedef struct fg_sides {
  fg_sparse elements; /* a column for each side: the elements that hold it, ascending, once each */
  fg_index *first;    /* element k has the entries of `side` from first[k] up to first[k + 1] */
  fg_index *side;     /* in the order of fg_topology; FG_NONE if collapsed to a lower dimension */
  fg_pool pool;
} fg_sides;

/* Matches the sides of one `dimension` (0, 1 or 2) of `count` elements; NULL stands for the first
 * `count` of the mesh. An element of that very dimension is its own side, and a lower one has none.
 * The caller frees `sides` whether or not the call succeeded. O(nodes + sides). */
fg_status fg_match_sides(const fg_mesh *mesh, fg_index count, const fg_index *elements,
                         int dimension, fg_sides *sides, fg_context *context);
void fg_sides_free(fg_sides *sides);

#endif

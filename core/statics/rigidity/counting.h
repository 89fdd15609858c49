/* Kaveh's ways to judge a truss or frame by its graph alone (Chapter 2, and the expansion paper).
 * None looks at the supports. */
#ifndef FG_STATICS_RIGIDITY_COUNTING_H
#define FG_STATICS_RIGIDITY_COUNTING_H

#include "base/text.h"
#include "structure/structure.h"

/* An admissible drawing, with each crossing taken as a node. */
typedef struct fg_drawing {
  fg_index crossings, regions; /* the regions are the bounded ones */
  fg_index inner_nodes;
  fg_index
      completion; /* the members that would triangulate those; for a space truss, all regions */
  fg_offset indeterminacy;
} fg_drawing;

/* Draws a connected structure with straight lines, and counts by equations 2-8 to 2-12. */
fg_status fg_draw_structure(const fg_structure *structure, fg_drawing *drawing,
                            fg_context *context);

/* The most bars of a plane truss that are independent with the joints in general position, by
 * Sugihara's matchings (2.7.1) and by Lovász and Yemini's two forests (2.7.2). O(joints * bars). */
fg_status fg_rank_by_matching(const fg_structure *truss, fg_index *rank, fg_context *context);
fg_status fg_rank_by_forests(const fg_structure *truss, fg_index *rank, fg_context *context);

typedef struct fg_grid {
  fg_index rows, columns, diagonals;
  fg_index needed; /* further diagonals: one less than the components of the bipartite graph */
} fg_grid;

/* Takes a plane truss as a grid of parallelograms (2.7.3), or fails. Appends a table of the fewest
 * panels whose bracing would make it rigid. */
fg_status fg_brace_grid(const fg_structure *truss, fg_grid *grid, fg_text *table,
                        fg_context *context);

/* The nodes, members and components that are left when periodic copies are one with their masters.
 */
typedef struct fg_identified {
  fg_index nodes, members, components;
} fg_identified;

fg_status fg_identify(const fg_structure *structure, fg_identified *left, fg_context *context);

#endif

/* Level structures of a connected graph, which Kaveh calls shortest route trees and their levels
 * contours, and good vertices to root them at. Sections are those of Optimal Structural Analysis.
 */
#ifndef FG_ORDER_LEVELS_H
#define FG_ORDER_LEVELS_H

#include "graph/graph.h"

typedef struct fg_levels {
  const fg_graph *graph;
  fg_index *queue;       /* the vertices, level by level */
  fg_index *level;       /* of each vertex */
  fg_index depth, width; /* the last level, and the size of the largest */
  fg_index last_start;   /* where the last level starts in the queue */
  fg_index *spare;       /* scratch: an index for each vertex */
} fg_levels;

/* Takes the arrays from `pool`, which the caller checks. */
fg_levels fg_levels_take(const fg_graph *graph, fg_pool *pool);

/* Grows the levels from one root. O(edges). */
void fg_levels_from(fg_levels *levels, fg_index root);
/* The same from the first `roots` vertices of the queue. */
void fg_levels_grow(fg_levels *levels, fg_index roots);
/* Sets the depth, the width and the last level's start from the queue and the levels. */
void fg_levels_measure(fg_levels *levels);

/* The first vertex of least degree. */
fg_index fg_least_degree(const fg_graph *graph);

/* A vertex of least degree in the last level. */
fg_index fg_levels_far_vertex(const fg_levels *levels);

/* Puts the last level at the head of the queue, in order of distance from a vertex at its rim, and
 * returns its size. The levels must then be grown again. */
fg_index fg_levels_take_face(fg_levels *levels);

/* Each of these leaves the levels grown from its answer. Where the book tries every vertex of some
 * set as a root, a large graph has an even sample tried, which keeps the cost at O(edges). */
fg_index fg_start_a(fg_levels *levels); /* 5.5.1: the narrowest root in a last level */
fg_index fg_start_b(fg_levels *levels); /* 5.5.1: the narrowest in the even levels, or beside it */
fg_index fg_start_c(fg_levels *levels); /* 5.5.1: the narrowest of mutually distant roots */
/* The ends of a pseudo-diameter (Sloan, 1986; 5.7.2). Returns the end. */
fg_index fg_diameter_ends(fg_levels *levels, fg_index *start);

/* Ascending, in place. */
void fg_sort_by_degree(const fg_graph *graph, fg_index *vertices, fg_index count);

/* Numbers level by level from the first `roots` vertices of the queue, each vertex's children by
 * ascending degree (Cuthill and McKee, 1969), into the queue. O(edges). */
void fg_levels_cuthill_mckee(fg_levels *levels, fg_index roots);

#endif

/* A matching of the columns of a pattern to its rows, grown by augmenting paths (Kaveh A.8). */
#ifndef FG_SPARSE_MATCHING_H
#define FG_SPARSE_MATCHING_H

#include "sparse/sparse.h"

typedef struct fg_matching {
  const fg_sparse *pattern;
  fg_index *row_of, *column_of; /* FG_NONE where exposed */
  fg_index *came_from, *queue;  /* the alternating tree: for each row, a column; and its rows */
} fg_matching;

/* An empty matching, whose arrays are the pool's: check the pool before use. */
fg_matching fg_matching_create(const fg_sparse *pattern, fg_pool *pool);

/* Matches an exposed column, if that can be done with all that are matched. O(entries). The rows of
 * an exposed column may be changed between calls. */
bool fg_matching_add(fg_matching *matching, fg_index column);

/* Exposes a column. */
void fg_matching_remove(fg_matching *matching, fg_index column);

#endif

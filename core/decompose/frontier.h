/* A priority queue of elements, lowest key first, ties by index. An element may be in it many
 * times, so the caller skips entries that are out of date. */
#ifndef FG_DECOMPOSE_FRONTIER_H
#define FG_DECOMPOSE_FRONTIER_H

#include "base/pool.h"

typedef struct fg_bid {
  double key;
  fg_index element;
} fg_bid;

/* It grows in a pool, which records any failure. */
typedef struct fg_frontier {
  fg_pool *pool;
  fg_bid *bids;
  fg_offset count;
} fg_frontier;

void fg_frontier_push(fg_frontier *frontier, double key, fg_index element);
fg_bid fg_frontier_pop(fg_frontier *frontier); /* which is not empty */

#endif

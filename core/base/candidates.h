/* Makes several candidates for one order or partition on all threads, and sorts them by cost. */
#ifndef FG_BASE_CANDIDATES_H
#define FG_BASE_CANDIDATES_H

#include "base/pool.h"

typedef struct fg_candidate {
  fg_index *order;
  double cost;
} fg_candidate;

/* Fills or improves `candidate`, which is number `which`. It runs on any thread. */
typedef fg_status fg_trial(const void *data, int which, fg_candidate *candidate,
                           fg_context *context);

/* `count` candidates with room for `size` vertices each. The caller checks the pool. */
fg_candidate *fg_candidates_take(fg_pool *pool, int count, fg_index size);

/* The threads worth waking for some tasks on a graph of `size` vertices. */
int fg_threads_for(fg_index size, int tasks, const fg_context *context);

/* Runs `trial` for each candidate, then sorts them by cost; ties keep their order. `size` is the
 * graph's. */
fg_status fg_rank_candidates(fg_trial *trial, const void *data, fg_index size,
                             fg_candidate *candidates, int count, fg_context *context);

#endif

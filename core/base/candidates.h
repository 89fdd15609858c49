/* Runs rival ways to order one graph on all threads, and keeps the best. */
#ifndef FG_BASE_CANDIDATES_H
#define FG_BASE_CANDIDATES_H

#include "base/pool.h"

typedef struct fg_entrant {
  fg_index *order;
  double cost;
} fg_entrant;

/* Fills or improves `entrant`, which is number `which`. It runs on any thread. */
typedef fg_status fg_heat(const void *data, int which, fg_entrant *entrant, fg_context *context);

/* `count` entrants with room for `size` vertices each. The caller checks the pool. */
fg_entrant *fg_entrants_take(fg_pool *pool, int count, fg_index size);

/* The threads worth waking for some tasks on a graph of `size` vertices. */
int fg_threads_for(fg_index size, int tasks, const fg_context *context);

/* Runs `heat` for each entrant, then sorts them by cost; ties keep their order. `size` is the
 * graph's. */
fg_status fg_contest(fg_heat *heat, const void *data, fg_index size, fg_entrant *entrants,
                     int count, fg_context *context);

#endif

/* A pool owns arrays, so that a function checks once and frees once:
 *
 *   fg_pool pool = {0};
 *   fg_index *rank = fg_take(&pool, n, sizeof *rank);
 *   double *weight = fg_take_zeroed(&pool, n, sizeof *weight);
 *   FG_TRY(fg_pool_check(&pool, context));
 *   ...
 * done:
 *   fg_pool_free(&pool);
 *
 * A pool serves one thread at a time, and may be moved by assignment. */
#ifndef FG_BASE_POOL_H
#define FG_BASE_POOL_H

#include "base/context.h"

typedef struct fg_pool {
  struct fg_block *blocks;
  bool failed; /* some request was refused */
} fg_pool;

/* Each gives `count` items, which may be 0, or NULL after marking the pool as failed. */
void *fg_take(fg_pool *pool, fg_offset count, size_t size);
void *fg_take_zeroed(fg_pool *pool, fg_offset count, size_t size);
void *fg_take_copy(fg_pool *pool, const void *source, fg_offset count, size_t size);
fg_index *fg_take_filled(fg_pool *pool, fg_offset count, fg_index value);
fg_index *fg_take_identity(fg_pool *pool, fg_offset count); /* 0, 1, 2, ... */

/* Makes room for `count` items in the array whose pointer is at `array_address`, keeping its
 * contents and growing geometrically. The array is NULL or the pool's. On failure it is unchanged,
 * the pool is marked, and the answer is false. */
bool fg_reserve(fg_pool *pool, void *array_address, fg_offset count, size_t size);

/* Frees one of the pool's arrays early. Accepts NULL. */
void fg_give_back(fg_pool *pool, void *array);

/* Moves every array of `from` into `pool`, and empties `from`. */
void fg_pool_absorb(fg_pool *pool, fg_pool *from);

/* Frees every array, and leaves the pool empty and ready for use. */
void fg_pool_free(fg_pool *pool);

/* Asks the system to back a large array with large pages, which spares most page faults. A pool
 * does this for its own. */
void fg_prefer_large_pages(void *array, size_t bytes);

static inline fg_status fg_pool_check(const fg_pool *pool, fg_context *context) {
  return pool->failed ? fg_no_memory(context) : FG_OK;
}

#endif

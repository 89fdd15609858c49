/* A binary heap of the indices below a limit, each with a key that may be changed. The least key
 * comes first, and ties go by index. */
#ifndef FG_BASE_HEAP_H
#define FG_BASE_HEAP_H

#include "base/pool.h"

typedef struct fg_heap {
  fg_index count;
  fg_index *place; /* of each index in `entry`, or FG_NONE */
  struct fg_heap_entry {
    double key;
    fg_index index;
  } * entry;
} fg_heap;

/* An empty heap, whose arrays are the pool's: check the pool before use. */
fg_heap fg_heap_take(fg_pool *pool, fg_index limit);

/* Adds an index, or gives it a new key. O(log count). */
void fg_heap_put(fg_heap *heap, fg_index index, double key);

/* Removes and returns the first index. The heap must not be empty. O(log count). */
fg_index fg_heap_pop(fg_heap *heap);

void fg_heap_clear(fg_heap *heap);

#endif

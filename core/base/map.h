/* A hash table from 64-bit keys to indices. */
#ifndef FG_BASE_MAP_H
#define FG_BASE_MAP_H

#include "base/text.h"

/* Starts zeroed, but for the pool, which records any failure. */
typedef struct fg_map {
  fg_pool *pool;
  fg_offset count, room;
  struct fg_map_entry *entries;
} fg_map;

/* The key's index, or FG_NONE. */
fg_index fg_map_find(const fg_map *map, uint64_t key);
/* The key's index. A new key gets `index`, which is not negative. FG_NONE if out of memory. */
fg_index fg_map_enter(fg_map *map, uint64_t key, fg_index index);

/* A key for a name, which ignores ASCII case. Names may collide: go on to the next key. */
uint64_t fg_name_key(fg_span name);

#endif

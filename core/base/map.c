/* Open addressing with linear probing, at most half full. */
#include "base/map.h"

#include "base/arrays.h"

typedef struct fg_map_entry {
  uint64_t key;
  fg_index index_plus_one; /* 0 in an empty entry */
} entry;

static entry *entry_for(const fg_map *map, uint64_t key) {
  uint64_t state = key, place = fg_random(&state);
  for (;; place++) {
    entry *found = &map->entries[place & (uint64_t)(map->room - 1)];
    if (found->index_plus_one == 0 || found->key == key) return found;
  }
}

fg_index fg_map_find(const fg_map *map, uint64_t key) {
  return map->room > 0 ? entry_for(map, key)->index_plus_one - 1 : FG_NONE;
}

static bool grow(fg_map *map) {
  fg_map larger = {map->pool, map->count, FG_MAX(2 * map->room, 16), NULL};
  larger.entries = fg_take_zeroed(map->pool, larger.room, sizeof(entry));
  if (!larger.entries) return false;
  for (fg_offset k = 0; k < map->room; k++)
    if (map->entries[k].index_plus_one) *entry_for(&larger, map->entries[k].key) = map->entries[k];
  fg_give_back(map->pool, map->entries);
  *map = larger;
  return true;
}

fg_index fg_map_enter(fg_map *map, uint64_t key, fg_index index) {
  if (2 * map->count >= map->room && !grow(map)) return FG_NONE;
  entry *found = entry_for(map, key);
  if (found->index_plus_one == 0) {
    *found = (entry){key, index + 1};
    map->count++;
  }
  return found->index_plus_one - 1;
}

/* FNV-1a. */
uint64_t fg_name_key(fg_span name) {
  uint64_t key = 0xcbf29ce484222325U;
  for (int k = 0; k < name.length; k++)
    key = (key ^ (unsigned char)fg_lower(name.first[k])) * 0x100000001b3U;
  return key;
}

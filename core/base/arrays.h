/* Small tools for index arrays: sorting, permutations, disjoint sets and seeded random numbers. */
#ifndef FG_BASE_ARRAYS_H
#define FG_BASE_ARRAYS_H

#include "base/pool.h"

/* Ascending, in place. Quick on short arrays. */
void fg_sort_indices(fg_index *values, fg_offset count);
/* The same, keeping each value once. Returns how many there are. */
fg_index fg_sort_distinct(fg_index *values, fg_index count);
/* The position of a value among ascending ones, or FG_NONE. */
fg_index fg_find_index(const fg_index *values, fg_index count, fg_index value);

/* `order[k]` receives the position of the k-th smallest key; ties go by position. O(count). */
fg_status fg_order_by_key(const uint64_t *keys, fg_index count, fg_index *order,
                          fg_context *context);
fg_status fg_order_by_value(const double *values, fg_index count, fg_index *order,
                            fg_context *context);

/* Turns an order (new to old) into a rank (old to new), or the other way round. */
void fg_invert(const fg_index *permutation, fg_index count, fg_index *inverse);

/* Disjoint sets: `parent` starts as the identity, and a set's root is its lowest member. */
static inline fg_index fg_set_find(fg_index *parent, fg_index member) {
  while (parent[member] != member) member = parent[member] = parent[parent[member]];
  return member;
}

/* False if the two were in one set already. */
static inline bool fg_set_join(fg_index *parent, fg_index a, fg_index b) {
  a = fg_set_find(parent, a);
  b = fg_set_find(parent, b);
  parent[FG_MAX(a, b)] = FG_MIN(a, b);
  return a != b;
}

/* SplitMix64 (Steele, Lea and Flood, 2014). Any `state` is a good seed. */
static inline uint64_t fg_random(uint64_t *state) {
  uint64_t mixed = *state += 0x9e3779b97f4a7c15U;
  mixed = (mixed ^ (mixed >> 30)) * 0xbf58476d1ce4e5b9U;
  mixed = (mixed ^ (mixed >> 27)) * 0x94d049bb133111ebU;
  return mixed ^ (mixed >> 31);
}

static inline fg_index fg_random_below(uint64_t *state, fg_index limit) {
  return (fg_index)(((fg_random(state) >> 32) * (uint64_t)limit) >> 32);
}

/* In [0, 1). */
static inline double fg_random_unit(uint64_t *state) {
  return (double)(fg_random(state) >> 11) * 0x1p-53;
}

#endif

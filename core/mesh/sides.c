/* Sides are sorted by their lowest corner, by counting, and those with one lowest corner are
 * matched in a hash table that stays in the cache. */
#include "mesh/sides.h"

/* One side of one element. */
typedef struct side_record {
  fg_index higher[3]; /* its corners after the lowest, ascending, then NO_CORNER */
  fg_index slot;      /* its place in fg_sides.side */
} side_record;

enum { NO_CORNER = INT32_MAX };

static int side_count(const fg_topology *topology, int dimension) {
  return dimension == 0 ? topology->corners : dimension == 1 ? topology->edges : topology->faces;
}

static void sort_two(fg_index *low, fg_index *high) {
  const fg_index least = FG_MIN(*low, *high);
  *high = FG_MAX(*low, *high);
  *low = least;
}

/* Writes the side's distinct corners, ascending, then NO_CORNER. False if they are too few. */
static inline bool side_key(const fg_topology *topology, const fg_index *nodes, int dimension,
                            int side, fg_index key[4]) {
  const int *local = dimension == 0   ? &side
                     : dimension == 1 ? topology->edge[side]
                                      : topology->face[side];
  key[0] = nodes[local[0]];
  key[1] = dimension > 0 ? nodes[local[1]] : NO_CORNER;
  key[2] = dimension > 1 ? nodes[local[2]] : NO_CORNER;
  key[3] = dimension > 1 && local[3] != FG_NONE ? nodes[local[3]] : NO_CORNER;
  sort_two(&key[0], &key[1]), sort_two(&key[2], &key[3]);
  sort_two(&key[0], &key[2]), sort_two(&key[1], &key[3]);
  sort_two(&key[1], &key[2]);
  for (int k = 2; k >= 0; k--) {
    if (key[k] != key[k + 1] || key[k] == NO_CORNER) continue;
    for (int later = k + 1; later < 3; later++) key[later] = key[later + 1];
    key[3] = NO_CORNER;
  }
  return key[dimension] != NO_CORNER;
}

/* Steps `next[lowest corner]` for each side. With `records`, files the side there first. */
static void file_sides(const fg_mesh *mesh, fg_index count, const fg_index *elements, int dimension,
                       fg_index *next, side_record *records) {
  for (fg_index k = 0, slot = 0; k < count; k++) {
    const fg_index element = elements ? elements[k] : k, *nodes = fg_element_nodes(mesh, element);
    const fg_topology *topology = fg_element_topology(mesh, element);
    for (int side = 0; side < side_count(topology, dimension); side++, slot++) {
      fg_index key[4];
      if (!side_key(topology, nodes, dimension, side, key)) continue;
      if (records) records[next[key[0]]] = (side_record){{key[1], key[2], key[3]}, slot};
      next[key[0]]++;
    }
  }
}

static fg_offset table_size(fg_index records) {
  fg_offset size = 2;
  while (size < 2 * (fg_offset)records) size *= 2;
  return size;
}

/* Gives each of the records from `begin` up to `end` the slot of the first that equals it. Entries
 * of `table` below `begin` are left from earlier calls, and count as empty. */
static void match_records(const side_record *records, fg_index begin, fg_index end, fg_index *table,
                          fg_index *first_slot) {
  const uint64_t mask = (uint64_t)table_size(end - begin) - 1;
  for (fg_index k = begin; k < end; k++) {
    const fg_index *key = records[k].higher;
    uint64_t place =
        ((uint64_t)key[0] * 0x9e3779b97f4a7c15U + (uint64_t)key[1] * 0xbf58476d1ce4e5b9U +
         (uint64_t)key[2] * 0x94d049bb133111ebU) >>
        32;
    for (place &= mask; table[place] >= begin; place = (place + 1) & mask) {
      const fg_index *other = records[table[place]].higher;
      if (other[0] == key[0] && other[1] == key[1] && other[2] == key[2]) break;
    }
    if (table[place] < begin) table[place] = k;
    first_slot[records[k].slot] = records[table[place]].slot;
  }
}

/* Turns first slots into side numbers, and lists the elements of each side. */
static fg_status number_sides(fg_index count, fg_sides *sides, fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse held = {0};
  FG_TRY(fg_sparse_create(0, count, sides->first[count], false, &held, context));
  fg_offset kept = 0;
  for (fg_index k = 0; k < count; k++) {
    for (fg_index slot = sides->first[k]; slot < sides->first[k + 1]; slot++) {
      const fg_index first_slot = sides->side[slot];
      if (first_slot == FG_NONE) continue;
      sides->side[slot] = first_slot == slot ? held.rows++ : sides->side[first_slot];
      bool repeated = false;
      for (fg_offset j = held.start[k]; j < kept; j++)
        repeated |= held.index[j] == sides->side[slot];
      if (!repeated) held.index[kept++] = sides->side[slot];
    }
    held.start[k + 1] = kept;
  }
  status = fg_sparse_transpose(&held, &sides->elements, context);
done:
  fg_sparse_free(&held);
  return status;
}

static fg_status count_slots(const fg_mesh *mesh, fg_index count, const fg_index *elements,
                             int dimension, fg_index *first, fg_context *context) {
  first[0] = 0;
  for (fg_index k = 0; k < count; k++) {
    if (first[k] > INT32_MAX - FG_MOST_EDGES)
      return fg_fail(context, FG_BAD_INPUT, "the elements have over %d sides in all", INT32_MAX);
    first[k + 1] =
        first[k] + side_count(fg_element_topology(mesh, elements ? elements[k] : k), dimension);
  }
  return FG_OK;
}

fg_status fg_match_sides(const fg_mesh *mesh, fg_index count, const fg_index *elements,
                         int dimension, fg_sides *sides, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  *sides = (fg_sides){0};
  sides->first = fg_take(&sides->pool, count + 1, sizeof *sides->first);
  FG_TRY(fg_pool_check(&sides->pool, context));
  FG_TRY(count_slots(mesh, count, elements, dimension, sides->first, context));
  sides->side = fg_take_filled(&sides->pool, sides->first[count], FG_NONE);
  side_record *records = fg_take(&pool, sides->first[count], sizeof *records);
  fg_index *next = fg_take_zeroed(&pool, mesh->node_count + 1, sizeof *next), most = 0;
  FG_TRY(fg_pool_check(&sides->pool, context));
  FG_TRY(fg_pool_check(&pool, context));

  file_sides(mesh, count, elements, dimension, next + 1, NULL);
  for (fg_index node = 0; node < mesh->node_count; node++) {
    most = FG_MAX(most, next[node + 1]);
    next[node + 1] += next[node];
  }
  file_sides(mesh, count, elements, dimension, next, records);
  fg_index *table = fg_take_filled(&pool, table_size(most), FG_NONE);
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index node = 0; node < mesh->node_count; node++)
    match_records(records, node > 0 ? next[node - 1] : 0, next[node], table, sides->side);
  fg_pool_free(&pool);
  status = number_sides(count, sides, context);
done:
  fg_pool_free(&pool);
  return status;
}

void fg_sides_free(fg_sides *sides) {
  fg_sparse_free(&sides->elements);
  fg_pool_free(&sides->pool);
  *sides = (fg_sides){0};
}

#include "base/heap.h"

typedef struct fg_heap_entry entry;

fg_heap fg_heap_take(fg_pool *pool, fg_index limit) {
  return (fg_heap){0, fg_take_filled(pool, limit, FG_NONE), fg_take(pool, limit, sizeof(entry))};
}

static bool precedes(entry a, entry b) {
  return (a.key < b.key) | ((a.key == b.key) & (a.index < b.index));
}

static void store(fg_heap *heap, fg_offset place, entry stored) {
  heap->entry[place] = stored;
  heap->place[stored.index] = (fg_index)place;
}

/* Moves an entry up from a vacant place to where it belongs. */
static void rise(fg_heap *heap, fg_offset place, entry moved) {
  for (; place > 0 && precedes(moved, heap->entry[(place - 1) / 2]); place = (place - 1) / 2)
    store(heap, place, heap->entry[(place - 1) / 2]);
  store(heap, place, moved);
}

/* Takes the vacancy down to a leaf, near which most entries belong, with no branch to mispredict.
 * The entry rises from there (Floyd). */
static void sink(fg_heap *heap, fg_offset place, entry moved) {
  for (fg_offset child; (child = 2 * place + 1) < heap->count; place = child) {
    if (child + 1 < heap->count) child += precedes(heap->entry[child + 1], heap->entry[child]);
    store(heap, place, heap->entry[child]);
  }
  rise(heap, place, moved);
}

void fg_heap_put(fg_heap *heap, fg_index index, double key) {
  const fg_index place = heap->place[index];
  if (place != FG_NONE && key > heap->entry[place].key)
    sink(heap, place, (entry){key, index});
  else
    rise(heap, place == FG_NONE ? heap->count++ : place, (entry){key, index});
}

fg_index fg_heap_pop(fg_heap *heap) {
  const fg_index first = heap->entry[0].index;
  if (--heap->count > 0) sink(heap, 0, heap->entry[heap->count]);
  heap->place[first] = FG_NONE;
  return first;
}

void fg_heap_clear(fg_heap *heap) {
  while (heap->count > 0) heap->place[heap->entry[--heap->count].index] = FG_NONE;
}

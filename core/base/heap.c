#include "base/heap.h"

typedef struct fg_heap_entry entry;

fg_heap fg_heap_take(fg_pool *pool, fg_index limit) {
  return (fg_heap){0, fg_take_filled(pool, limit, FG_NONE), fg_take(pool, limit, sizeof(entry))};
}

static bool precedes(entry a, entry b) {
  return a.key < b.key || (a.key == b.key && a.index < b.index);
}

static void store(fg_heap *heap, fg_offset place, entry stored) {
  heap->entry[place] = stored;
  heap->place[stored.index] = (fg_index)place;
}

/* Moves an entry up or down from a vacant place to where it belongs. */
static void settle(fg_heap *heap, fg_offset place, entry moved) {
  for (; place > 0 && precedes(moved, heap->entry[(place - 1) / 2]); place = (place - 1) / 2)
    store(heap, place, heap->entry[(place - 1) / 2]);
  for (fg_offset child; (child = 2 * place + 1) < heap->count; place = child) {
    if (child + 1 < heap->count && precedes(heap->entry[child + 1], heap->entry[child])) child++;
    if (!precedes(heap->entry[child], moved)) break;
    store(heap, place, heap->entry[child]);
  }
  store(heap, place, moved);
}

void fg_heap_put(fg_heap *heap, fg_index index, double key) {
  const fg_index place = heap->place[index] == FG_NONE ? heap->count++ : heap->place[index];
  settle(heap, place, (entry){key, index});
}

fg_index fg_heap_pop(fg_heap *heap) {
  const fg_index first = heap->entry[0].index;
  if (--heap->count > 0) settle(heap, 0, heap->entry[heap->count]);
  heap->place[first] = FG_NONE;
  return first;
}

void fg_heap_clear(fg_heap *heap) {
  while (heap->count > 0) heap->place[heap->entry[--heap->count].index] = FG_NONE;
}

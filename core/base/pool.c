#define _DEFAULT_SOURCE // NOLINT(bugprone-reserved-identifier): for madvise
#include "base/pool.h"

#include <stdalign.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* Stands before each array. */
struct fg_block {
  alignas(max_align_t) struct fg_block *next;
  struct fg_block *previous;
  size_t bytes;
};

static struct fg_block *block_of(void *array) { return (struct fg_block *)array - 1; }

static bool too_large(fg_offset count, size_t size) {
  return count < 0 || (uint64_t)count > (SIZE_MAX / 4) / FG_MAX(size, 1);
}

void fg_prefer_large_pages(void *array, size_t bytes) {
#ifdef MADV_HUGEPAGE
  enum { LARGE = 4 << 20 };
  if (bytes < LARGE) return;
  const size_t before = (uintptr_t)array % (size_t)sysconf(_SC_PAGESIZE);
  madvise((char *)array - before, before + bytes, MADV_HUGEPAGE);
#endif
}

/* Makes the neighbours of `block` point at it. */
static void link_block(fg_pool *pool, struct fg_block *block) {
  *(block->previous ? &block->previous->next : &pool->blocks) = block;
  if (block->next) block->next->previous = block;
}

static void *take(fg_pool *pool, fg_offset count, size_t size, bool zeroed) {
  struct fg_block *block = NULL;
  const size_t bytes = (size_t)count * size;
  if (!too_large(count, size))
    block = zeroed ? calloc(1, sizeof *block + bytes) : malloc(sizeof *block + bytes);
  if (!block) {
    pool->failed = true;
    return NULL;
  }
  fg_prefer_large_pages(block, sizeof *block + bytes);
  *block = (struct fg_block){.next = pool->blocks, .bytes = bytes};
  link_block(pool, block);
  return block + 1;
}

void *fg_take(fg_pool *pool, fg_offset count, size_t size) {
  return take(pool, count, size, false);
}

void *fg_take_zeroed(fg_pool *pool, fg_offset count, size_t size) {
  return take(pool, count, size, true);
}

void *fg_take_copy(fg_pool *pool, const void *source, fg_offset count, size_t size) {
  void *array = fg_take(pool, count, size);
  if (array && count > 0) memcpy(array, source, (size_t)count * size);
  return array;
}

fg_index *fg_take_filled(fg_pool *pool, fg_offset count, fg_index value) {
  fg_index *array = fg_take(pool, count, sizeof *array);
  if (!array) return NULL;
  for (fg_offset k = 0; k < count; k++) array[k] = value;
  return array;
}

fg_index *fg_take_identity(fg_pool *pool, fg_offset count) {
  fg_index *array = fg_take(pool, count, sizeof *array);
  if (!array) return NULL;
  for (fg_offset k = 0; k < count; k++) array[k] = (fg_index)k;
  return array;
}

bool fg_reserve(fg_pool *pool, void *array_address, fg_offset count, size_t size) {
  void *array;
  memcpy(&array, array_address, sizeof array);
  if (!array) {
    array = fg_take(pool, count, size);
  } else if (too_large(count, size)) {
    array = NULL;
  } else if ((size_t)count * size > block_of(array)->bytes) {
    const size_t bytes = FG_MAX((size_t)count * size, block_of(array)->bytes / 2 * 3);
    struct fg_block *block = realloc(block_of(array), sizeof *block + bytes);
    array = block ? block + 1 : NULL;
    if (block) {
      fg_prefer_large_pages(block, sizeof *block + bytes);
      block->bytes = bytes;
      link_block(pool, block);
    }
  }
  if (!array) {
    pool->failed = true;
    return false;
  }
  memcpy(array_address, &array, sizeof array);
  return true;
}

void fg_give_back(fg_pool *pool, void *array) {
  if (!array) return;
  struct fg_block *block = block_of(array);
  *(block->previous ? &block->previous->next : &pool->blocks) = block->next;
  if (block->next) block->next->previous = block->previous;
  free(block);
}

void fg_pool_absorb(fg_pool *pool, fg_pool *from) {
  while (from->blocks) {
    struct fg_block *block = from->blocks;
    from->blocks = block->next;
    block->next = pool->blocks;
    block->previous = NULL;
    link_block(pool, block);
  }
  pool->failed |= from->failed;
  from->failed = false;
}

void fg_pool_free(fg_pool *pool) {
  while (pool->blocks) {
    struct fg_block *block = pool->blocks;
    pool->blocks = block->next;
    free(block);
  }
  pool->failed = false;
}

#include "base/arrays.h"

#include <stdlib.h>
#include <string.h>

static int compare_indices(const void *a, const void *b) {
  const fg_index left = *(const fg_index *)a, right = *(const fg_index *)b;
  return (left > right) - (left < right);
}

void fg_sort_indices(fg_index *values, fg_offset count) {
  enum { SHORT = 64 };
  if (count > SHORT) {
    qsort(values, (size_t)count, sizeof *values, compare_indices);
    return;
  }
  for (fg_offset k = 1; k < count; k++) {
    const fg_index value = values[k];
    fg_offset place = k;
    for (; place > 0 && values[place - 1] > value; place--) values[place] = values[place - 1];
    values[place] = value;
  }
}

fg_index fg_sort_distinct(fg_index *values, fg_index count) {
  fg_index kept = 0;
  fg_sort_indices(values, count);
  for (fg_index k = 0; k < count; k++)
    if (kept == 0 || values[k] != values[kept - 1]) values[kept++] = values[k];
  return kept;
}

fg_index fg_find_index(const fg_index *values, fg_index count, fg_index value) {
  const fg_index *found = bsearch(&value, values, (size_t)count, sizeof *values, compare_indices);
  return found ? (fg_index)(found - values) : FG_NONE;
}

/* Radix sort from the lowest digit, passing over digits in which all keys agree. */
fg_status fg_order_by_key(const uint64_t *keys, fg_index count, fg_index *order,
                          fg_context *context) {
  const int bits = count < 2048 ? 6 : 11;
  const uint64_t mask = (1U << bits) - 1;
  uint64_t varying = 0;
  bool sorted = true;
  for (fg_index k = 0; k < count; k++) {
    order[k] = k;
    varying |= keys[k] ^ keys[0];
    sorted &= k == 0 || keys[k - 1] <= keys[k];
  }
  if (sorted) return FG_OK;

  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_index *from = order, *to = fg_take(&pool, count, sizeof *to);
  fg_index *next = fg_take(&pool, (fg_offset)mask + 2, sizeof *next);
  FG_TRY(fg_pool_check(&pool, context));
  for (int shift = 0; shift < 64; shift += bits) {
    if (!((varying >> shift) & mask)) continue;
    memset(next, 0, (mask + 2) * sizeof *next);
    for (fg_index k = 0; k < count; k++) next[((keys[k] >> shift) & mask) + 1]++;
    for (uint64_t digit = 0; digit < mask; digit++) next[digit + 1] += next[digit];
    for (fg_index k = 0; k < count; k++) to[next[(keys[from[k]] >> shift) & mask]++] = from[k];
    fg_index *const filled = to;
    to = from;
    from = filled;
  }
  if (from != order) memcpy(order, from, (size_t)count * sizeof *order);
done:
  fg_pool_free(&pool);
  return status;
}

fg_status fg_order_by_value(const double *values, fg_index count, fg_index *order,
                            fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  uint64_t *keys = fg_take(&pool, count, sizeof *keys);
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index k = 0; k < count; k++) {
    const double value = values[k] + 0.0; /* -0 ties with 0 */
    memcpy(&keys[k], &value, sizeof value);
    keys[k] = keys[k] >> 63 ? ~keys[k] : keys[k] | (uint64_t)1 << 63;
  }
  status = fg_order_by_key(keys, count, order, context);
done:
  fg_pool_free(&pool);
  return status;
}

void fg_invert(const fg_index *permutation, fg_index count, fg_index *inverse) {
  for (fg_index k = 0; k < count; k++) inverse[permutation[k]] = k;
}

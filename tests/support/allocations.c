/* Allocation failures on demand. The linker sends the core's calls to these wrappers. */
#include "support/testing.h"

#include <stdatomic.h>

static atomic_long until_failure; /* the allocation that takes it from 1 to 0 is refused */

static bool refuse(void) { return atomic_fetch_sub(&until_failure, 1) == 1; }

// NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *old, size_t size);
void *__wrap_malloc(size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *old, size_t size);

void *__wrap_malloc(size_t size) { return refuse() ? NULL : __real_malloc(size); }

void *__wrap_calloc(size_t count, size_t size) {
  return refuse() ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *old, size_t size) { return refuse() ? NULL : __real_realloc(old, size); }
// NOLINTEND(bugprone-reserved-identifier)

void fail_each_allocation(fg_status (*attempt)(void *data), void *data) {
  for (long refused = 1;; refused++) {
    atomic_store(&until_failure, refused);
    const fg_status status = attempt(data);
    if (atomic_exchange(&until_failure, 0) > 0) {
      assert_ok(status);
      assert_true(refused > 1);
      return;
    }
    if (status != FG_NO_MEMORY)
      fail_now("allocation %ld was refused, but the status is %d", refused, (int)status);
  }
}

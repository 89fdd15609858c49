#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier): for RTLD_DEFAULT
#include "base/blas.h"

#include <dlfcn.h>
#include <stddef.h>

int fg_set_blas_threads(int threads) {
  int (*get)(void) = NULL;
  void (*set)(int) = NULL;
  *(void **)&get = dlsym(RTLD_DEFAULT, "openblas_get_num_threads");
  *(void **)&set = dlsym(RTLD_DEFAULT, "openblas_set_num_threads");
  const int before = get && set && threads > 0 ? get() : 0;
  if (before > 0) set(threads);
  return before;
}

/* What the fuzzers share. */
#ifndef TESTS_FUZZ_FUZZ_H
#define TESTS_FUZZ_FUZZ_H

#include "journal.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void require(bool condition) {
  if (!condition) abort();
}

/* A copy that a zero ends. The caller frees its bytes. */
typedef struct contents {
  char *bytes;
  size_t size;
} contents;

static inline contents contents_of(const uint8_t *data, size_t size) {
  const contents file = {calloc(size + 2, 1), size};
  require(file.bytes);
  memcpy(file.bytes, data, size);
  return file;
}

static inline journal *fresh_journal(void) {
  static journal log;
  log.error[0] = '\0';
  log.warning_count = 0;
  return &log;
}

#endif

/* Buffered output, to a file or to memory. No call reports a failure: `fg_sink_finish` does, once.
 */
#ifndef FG_FORMATS_SINK_H
#define FG_FORMATS_SINK_H

#include "base/numbers.h"

#include <stdio.h>
#include <string.h>

/* Starts zeroed, but for `file`. Without one, all that is put stays in `bytes`. */
typedef struct fg_sink {
  FILE *file;
  char *bytes;
  size_t size, room;
  int error; /* the errno of the first write that failed */
  fg_pool pool;
} fg_sink;

bool fg_sink_make_room(fg_sink *sink, size_t bytes);

/* Where up to so many bytes may be written, or NULL. Add those that were written to `size`. */
static inline char *fg_sink_claim(fg_sink *sink, size_t bytes) {
  return sink->room - sink->size > bytes || fg_sink_make_room(sink, bytes)
             ? sink->bytes + sink->size
             : NULL;
}

void fg_put_many_bytes(fg_sink *sink, const void *bytes, size_t count);

static inline void fg_put_bytes(fg_sink *sink, const void *bytes, size_t count) {
  if (sink->room - sink->size > count) {
    memcpy(sink->bytes + sink->size, bytes, count);
    sink->size += count;
  } else {
    fg_put_many_bytes(sink, bytes, count);
  }
}

static inline void fg_put_letter(fg_sink *sink, char letter) { fg_put_bytes(sink, &letter, 1); }
static inline void fg_put_text(fg_sink *sink, const char *text) {
  fg_put_bytes(sink, text, strlen(text));
}

static inline void fg_put_integer(fg_sink *sink, int64_t value) {
  char *at = fg_sink_claim(sink, FG_NUMBER_SIZE);
  if (at) sink->size += (size_t)(fg_print_integer(at, value) - at);
}

/* With every digit that it needs. */
static inline void fg_put_real(fg_sink *sink, double value) {
  char *at = fg_sink_claim(sink, FG_NUMBER_SIZE);
  if (at) sink->size += (size_t)(fg_print_real(at, value) - at);
}

/* Padded with spaces to `width`: on the left, or if that is negative on the right. False if the
 * number is wider, and then it is put whole. */
bool fg_put_in_field(fg_sink *sink, int64_t value, int width);

/* The lowest 1, 2, 4 or 8 bytes of `value`, in this machine's order unless `swapped`. */
static inline void fg_put_binary(fg_sink *sink, uint64_t value, int bytes, bool swapped) {
  const bool lowest_first = (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__) != swapped;
  char *at = fg_sink_claim(sink, sizeof value);
  if (!at) return;
  if (!lowest_first) value <<= 64 - 8 * bytes;
  if (swapped) value = __builtin_bswap64(value);
  memcpy(at, &value, sizeof value);
  sink->size += (size_t)bytes;
}

/* As printf, and as slow: for headings. */
void fg_put(fg_sink *sink, const char *format, ...) FG_PRINTF(2);

/* Puts items `begin` up to `end`. It may run on any thread. */
typedef void fg_item_printer(const void *data, fg_offset begin, fg_offset end, fg_sink *sink);
/* Puts `count` items in order, printing them on all threads. */
void fg_put_items(fg_sink *sink, fg_offset count, fg_item_printer *print, const void *data,
                  const fg_context *context);

/* Writes what is left to the file, if there is one, and tells of any failure. */
fg_status fg_sink_finish(fg_sink *sink, fg_context *context);
/* Leaves it as it started. The file stays open. */
void fg_sink_free(fg_sink *sink);

#endif

#include "formats/sink.h"

#include <errno.h>
#include <stdlib.h>

enum { BUFFER = 1 << 18 }; /* bytes: enough to make a system call cheap, and it stays in cache */

static void write_out(fg_sink *sink, const void *bytes, size_t count) {
  if (count > 0 && !sink->error && fwrite(bytes, 1, count, sink->file) != count)
    sink->error = errno ? errno : EIO;
}

static void flush(fg_sink *sink) {
  if (!sink->file) return;
  write_out(sink, sink->bytes, sink->size);
  sink->size = 0;
}

bool fg_sink_make_room(fg_sink *sink, size_t bytes) {
  if (!sink->file && sink->room - sink->size > bytes) return !sink->pool.failed;
  flush(sink);
  const size_t room = FG_MAX(sink->size + bytes + 1, sink->file ? BUFFER : 2 * sink->room);
  if (room > sink->room && !sink->pool.failed &&
      fg_reserve(&sink->pool, &sink->bytes, (fg_offset)room, 1))
    sink->room = room;
  return !sink->pool.failed;
}

void fg_put_many_bytes(fg_sink *sink, const void *bytes, size_t count) {
  if (sink->file && count >= BUFFER / 2) {
    flush(sink);
    write_out(sink, bytes, count);
  } else if (count > 0 && fg_sink_make_room(sink, count)) {
    memcpy(sink->bytes + sink->size, bytes, count);
    sink->size += count;
  }
}

bool fg_put_in_field(fg_sink *sink, int64_t value, int width) {
  char digits[FG_NUMBER_SIZE];
  const int length = (int)(fg_print_integer(digits, value) - digits),
            size = FG_MAX(abs(width), length);
  char *at = fg_sink_claim(sink, (size_t)size);
  if (at) {
    memset(at, ' ', (size_t)size);
    memcpy(width < 0 ? at : at + size - length, digits, (size_t)length);
    sink->size += (size_t)size;
  }
  return length <= abs(width);
}

void fg_put(fg_sink *sink, const char *format, ...) {
  va_list arguments, again;
  va_start(arguments, format);
  va_copy(again, arguments);
  const int length = fg_format_list(NULL, 0, format, arguments);
  char *at = length > 0 ? fg_sink_claim(sink, (size_t)length) : NULL;
  if (at) sink->size += (size_t)fg_format_list(at, (size_t)length + 1, format, again);
  va_end(again);
  va_end(arguments);
}

void fg_put_items(fg_sink *sink, fg_offset count, fg_item_printer *print, const void *data,
                  const fg_context *context) {
  enum { BATCH = 8192 }; /* items: their text stays in cache until its turn comes */
  const fg_offset batches = (count + BATCH - 1) / BATCH;
  const int threads = (int)FG_MIN(fg_threads(context), batches);
  if (threads <= 1) {
    print(data, 0, count, sink);
    return;
  }
#pragma omp parallel num_threads(threads)
  {
    fg_sink own = {0};
#pragma omp for ordered schedule(dynamic)
    for (fg_offset batch = 0; batch < batches; batch++) {
      own.size = 0;
      print(data, batch * BATCH, FG_MIN((batch + 1) * BATCH, count), &own);
#pragma omp ordered
      {
        sink->pool.failed |= own.pool.failed;
        fg_put_many_bytes(sink, own.bytes, own.size);
      }
    }
    fg_sink_free(&own);
  }
}

fg_status fg_sink_finish(fg_sink *sink, fg_context *context) {
  flush(sink);
  if (sink->error) return fg_fail(context, FG_FAILED, "%s", strerror(sink->error));
  return fg_pool_check(&sink->pool, context);
}

void fg_sink_free(fg_sink *sink) {
  fg_pool_free(&sink->pool);
  *sink = (fg_sink){.file = sink->file};
}

/* Files in memory, and text as editors save it. The one place that decodes input. */
#ifndef FG_FORMATS_BYTES_H
#define FG_FORMATS_BYTES_H

#include "base/text.h"

/* A zero follows the last byte, and there is room for one byte more. */
typedef struct fg_bytes {
  char *first;
  size_t size;
} fg_bytes;

/* Reads a file or a pipe into `pool`, and unpacks it if it is gzip. Then makes text plain: UTF-8
 * for UTF-16 and UTF-32, no byte-order mark, no DOS end mark, and newlines where lines end in a
 * carriage return alone. CRLF stays. An empty file is an error. Messages do not name the file. */
fg_status fg_bytes_load(const char *path, fg_pool *pool, fg_bytes *bytes, fg_context *context);
/* The same for a copy of what is in memory. */
fg_status fg_bytes_take(const void *source, size_t size, fg_pool *pool, fg_bytes *bytes,
                        fg_context *context);

/* In place, for formats whose own programs need it: text gets a newline alone at the end of each
 * line, and loses blank lines, indents, and tabs outside quotes. Binary data is left alone. */
fg_bytes fg_bytes_tidy(fg_bytes bytes);

bool fg_bytes_are_binary(fg_bytes bytes);
/* The line, from 1, that holds a byte. */
size_t fg_bytes_line(fg_bytes bytes, size_t offset);

/* Fails if `bytes` exceed what this process may use. `what` names the thing that needs them. */
fg_status fg_check_memory(double bytes, const char *what, fg_context *context);
/* Fails if `packed` bytes may not unpack to so many: past 64 MB, the limit is 200 times. */
fg_status fg_check_unpacking(double packed, double unpacked, fg_context *context);

#endif

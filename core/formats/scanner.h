/* A place in a file, and the numbers and words that stand there, as text or as bytes.
 *
 * The first failure sticks: after it every read gives 0, so only loops need to ask. */
#ifndef FG_FORMATS_SCANNER_H
#define FG_FORMATS_SCANNER_H

#include "formats/document.h"

enum { FG_HIGHEST_TAG = INT32_MAX - 1 };

/* Shared by the scanners of a file and of all that it includes. */
typedef struct fg_outcome {
  fg_status status;
  int includes; /* so far */
  fg_context *context;
} fg_outcome;

typedef struct fg_scanner {
  fg_bytes bytes;
  size_t at;
  size_t copied;        /* the copier has dealt with the bytes before this */
  bool binary, swapped; /* of the numbers now being read: binary files have parts that are text */
  int tag_offset;       /* 1 where the file counts nodes from 0 */
  const char *place;    /* for messages, such as "$Nodes"; or NULL */
  const char *name;     /* for messages: of an included file; or NULL */
  int depth;            /* of includes */
  fg_document *document;
  fg_outcome *outcome;
  struct fg_builder *builder; /* NULL unless the file is being read */
  struct fg_copier *copier;   /* NULL unless it is being copied */
} fg_scanner;

static inline bool fg_scan_ok(const fg_scanner *in) { return in->outcome->status == FG_OK; }
static inline const char *fg_scan_here(const fg_scanner *in) { return in->bytes.first + in->at; }
static inline size_t fg_scan_left(const fg_scanner *in) { return in->bytes.size - in->at; }

static inline size_t fg_scan_offset(const fg_scanner *in, const char *byte) {
  return (size_t)(byte - in->bytes.first);
}

/* Fails, with the line of the present place; in a binary file, with its byte. */
void fg_scan_fail(fg_scanner *in, const char *format, ...) FG_PRINTF(2);
/* Takes over the status of some other call, which has left its message. True if all is well. */
bool fg_scan_adopt(fg_scanner *in, fg_status status);
/* The same for a pool. */
bool fg_scan_check(fg_scanner *in, const fg_pool *pool);

static inline void fg_scan_space(fg_scanner *in) {
  while (fg_is_space(*fg_scan_here(in))) in->at++;
}

/* Passes the rest of the line and its end, and returns it without that end. */
fg_span fg_scan_line(fg_scanner *in);
/* Passes any space and the word after it. Empty at the end of the file. */
fg_span fg_scan_word(fg_scanner *in);
/* Passes any space, and then `text` if that comes next. */
bool fg_scan_accept(fg_scanner *in, const char *text);
/* Passes so many bytes, and returns the first; NULL if the file ends before. */
const char *fg_scan_bytes(fg_scanner *in, size_t count);

/* As text, space comes before a number and space, "<" or the end of the file after it. `width` is
 * its bytes in a binary file: 1, 2, 4 or 8, or for a real 4 or 8. */
int64_t fg_scan_integer(fg_scanner *in, int width);
double fg_scan_real(fg_scanner *in, int width);
/* A count of things that take at least a byte each, which the rest of the file must hold. */
size_t fg_scan_count(fg_scanner *in, int width, const char *things);

/* Notes something that only this format can hold, once. It is a noun: "materials". */
void fg_leave_behind(fg_scanner *in, const char *format, ...) FG_PRINTF(2);

/* A scanner at the start of a file that this one includes, by a path that is absolute or relative
 * to the document's folder. A copy takes in whatever is scanned, so end it with `fg_copy_rest`. */
bool fg_scan_include(fg_scanner *in, fg_span path, fg_scanner *included);

#endif

#include "formats/scanner.h"

#include <limits.h>
#include <sys/stat.h>

void fg_scan_fail(fg_scanner *in, const char *format, ...) {
  if (!fg_scan_ok(in)) return;
  fg_context *context = in->outcome->context;
  char cause[sizeof context->message];
  va_list arguments;
  va_start(arguments, format);
  fg_format_list(cause, sizeof cause, format, arguments);
  va_end(arguments);
  const bool by_byte = in->binary || fg_bytes_are_binary(in->bytes);
  in->outcome->status = fg_fail(
      context, FG_BAD_INPUT, "%s %zu%s%s%s%s: %s", by_byte ? "byte" : "line",
      by_byte ? in->at : fg_bytes_line(in->bytes, in->at), in->name ? " of " : "",
      in->name ? in->name : "", in->place ? ", in " : "", in->place ? in->place : "", cause);
}

bool fg_scan_adopt(fg_scanner *in, fg_status status) {
  if (fg_scan_ok(in)) in->outcome->status = status;
  return fg_scan_ok(in);
}

bool fg_scan_check(fg_scanner *in, const fg_pool *pool) {
  return fg_scan_ok(in) && fg_scan_adopt(in, fg_pool_check(pool, in->outcome->context));
}

fg_span fg_scan_line(fg_scanner *in) {
  const char *first = fg_scan_here(in), *end = memchr(first, '\n', fg_scan_left(in));
  size_t length = end ? (size_t)(end - first) : fg_scan_left(in);
  if (length > INT_MAX) fg_scan_fail(in, "the line is longer than %d bytes", INT_MAX);
  in->at += length + (end != NULL);
  if (length > 0 && first[length - 1] == '\r') length--;
  return (fg_span){first, length > INT_MAX ? 0 : (int)length};
}

fg_span fg_scan_word(fg_scanner *in) {
  fg_scan_space(in);
  fg_span word = {fg_scan_here(in), 0};
  for (; fg_scan_left(in) > 0 && !fg_is_space(*fg_scan_here(in)) && word.length < INT_MAX; in->at++)
    word.length++;
  return word;
}

bool fg_scan_accept(fg_scanner *in, const char *text) {
  fg_scan_space(in);
  if (strncmp(fg_scan_here(in), text, strlen(text)) != 0) return false;
  in->at += strlen(text);
  return true;
}

static void fail_at_end(fg_scanner *in) {
  fg_scan_fail(in, "the file ends too early: it is truncated");
}

const char *fg_scan_bytes(fg_scanner *in, size_t count) {
  if (fg_scan_left(in) < count) fail_at_end(in);
  if (!fg_scan_ok(in)) return NULL;
  in->at += count;
  return fg_scan_here(in) - count;
}

static uint64_t scan_bits(fg_scanner *in, int width) {
  const unsigned char *bytes = (const unsigned char *)fg_scan_bytes(in, (size_t)width);
  uint16_t two = 0;
  uint32_t four = 0;
  uint64_t eight = 0;
  if (!bytes) return 0;
  switch (width) {
  case 1: return *bytes;
  case 2: memcpy(&two, bytes, 2); return in->swapped ? __builtin_bswap16(two) : two;
  case 4: memcpy(&four, bytes, 4); return in->swapped ? __builtin_bswap32(four) : four;
  default: memcpy(&eight, bytes, 8); return in->swapped ? __builtin_bswap64(eight) : eight;
  }
}

/* Passes a number that was read up to `end`, if it ends there. */
static bool pass_number(fg_scanner *in, const char *end, const char *expected) {
  enum { MOST_SHOWN = 40 };
  if (end && (fg_is_space(*end) || *end == '<' || end == in->bytes.first + in->bytes.size)) {
    in->at = fg_scan_offset(in, end);
    return true;
  }
  const char *word = fg_scan_here(in);
  const int length = (int)FG_MIN(strcspn(word, " \t\r\n"), MOST_SHOWN);
  if (fg_scan_left(in) == 0)
    fail_at_end(in);
  else if (end && *end == ',')
    fg_scan_fail(in, "\"%.*s\" has a comma; numbers need a decimal point", length, word);
  else if (!end && (*word == '$' || *word == '<'))
    fg_scan_fail(in, "the section ends too early: it holds less than its counts say");
  else
    fg_scan_fail(in, "\"%.*s\" is not %s", length, word, expected);
  return false;
}

int64_t fg_scan_integer(fg_scanner *in, int width) {
  int64_t value = 0;
  if (in->binary) {
    const uint64_t sign = (uint64_t)1 << (8 * width - 1);
    return (int64_t)((scan_bits(in, width) ^ sign) - sign);
  }
  if (!fg_scan_ok(in)) return 0;
  fg_scan_space(in);
  return pass_number(in, fg_read_integer(fg_scan_here(in), &value), "a whole number") ? value : 0;
}

double fg_scan_real(fg_scanner *in, int width) {
  double value = 0;
  if (in->binary) {
    const uint64_t bits = scan_bits(in, width);
    const uint32_t low = (uint32_t)bits;
    float narrow;
    memcpy(&narrow, &low, sizeof narrow);
    memcpy(&value, &bits, sizeof value);
    return width == sizeof narrow ? narrow : value;
  }
  if (!fg_scan_ok(in)) return 0;
  fg_scan_space(in);
  return pass_number(in, fg_read_real(fg_scan_here(in), &value), "a number") ? value : 0;
}

size_t fg_scan_count(fg_scanner *in, int width, const char *things) {
  const int64_t count = fg_scan_integer(in, width);
  if (count < 0 || (size_t)count > fg_scan_left(in))
    fg_scan_fail(in,
                 "it counts %" PRId64
                 " %s, more than the file can hold: the count is false, or the file is truncated",
                 count, things);
  return fg_scan_ok(in) ? (size_t)count : 0;
}

void fg_leave_behind(fg_scanner *in, const char *format, ...) {
  enum { LONGEST_NOUN = 80, LONGEST_LIST = 600 };
  fg_text *list = &in->document->left_behind;
  char noun[LONGEST_NOUN];
  if (!in->builder) return;
  va_list arguments;
  va_start(arguments, format);
  fg_format_list(noun, sizeof noun, format, arguments);
  va_end(arguments);
  if (list->length > LONGEST_LIST) fg_format(noun, sizeof noun, "and more");
  const size_t length = strlen(noun);
  for (const char *at = list->letters; length > 0 && at && (at = strstr(at, noun)); at++)
    if ((at == list->letters || at[-1] == ' ') && (!at[length] || at[length] == ',')) return;
  fg_text_append(list, "%s%s", list->length > 0 ? ", " : "", noun);
}

/* Loads a file once, so that both scans see the same bytes. */
static const struct fg_include *load_include(fg_scanner *in, const char *path) {
  fg_document *document = in->document;
  for (fg_index k = 0; k < document->include_count; k++)
    if (strcmp(document->includes[k].path, path) == 0) return &document->includes[k];
  struct fg_include made = {
      .path = fg_take_copy(&document->pool, path, (fg_offset)strlen(path) + 1, 1)};
  fg_reserve(&document->pool, &document->includes, document->include_count + 1, sizeof made);
  if (!fg_scan_check(in, &document->pool)) return NULL;
  struct stat about;
  fg_context loading = {0};
  const fg_status status = stat(path, &about) == 0 && !S_ISREG(about.st_mode)
                               ? fg_fail(&loading, FG_BAD_INPUT, "it is not a regular file")
                               : fg_bytes_load(path, &document->pool, &made.bytes, &loading);
  if (!fg_scan_check(in, &document->pool)) return NULL;
  if (status != FG_OK) {
    fg_scan_fail(in, "cannot include \"%s\": %s", path, loading.message);
    return NULL;
  }
  document->includes[document->include_count] = made;
  return &document->includes[document->include_count++];
}

bool fg_scan_include(fg_scanner *in, fg_span path, fg_scanner *included) {
  enum { DEEPEST = 10, MOST_INCLUDES = 10000 };
  const char *own = in->document->path, *slash = own ? strrchr(own, '/') : NULL;
  const int folder = slash && path.length > 0 && *path.first != '/' ? (int)(slash + 1 - own) : 0;
  char whole[PATH_MAX];
  if (!own)
    fg_scan_fail(in, "only a file with a name can include another");
  else if (in->depth == DEEPEST)
    fg_scan_fail(in, "includes nest more than %d deep: does a file include itself?", DEEPEST);
  else if (++in->outcome->includes > MOST_INCLUDES)
    fg_scan_fail(in, "there are more than %d includes", MOST_INCLUDES);
  else if (fg_format(whole, sizeof whole, "%.*s%.*s", folder, own, path.length, path.first) >=
           PATH_MAX)
    fg_scan_fail(in, "the name of the included file is too long");
  const struct fg_include *file = fg_scan_ok(in) ? load_include(in, whole) : NULL;
  if (!file) return false;
  *included = *in;
  included->bytes = file->bytes;
  included->name = file->path;
  included->at = included->copied = 0;
  included->depth++;
  return true;
}

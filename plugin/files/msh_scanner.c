#include "files/msh_scanner.h"

#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

static const char *here(const scanner *in) { return in->file->contents->bytes + in->at; }

static size_t bytes_left(const scanner *in) { return in->file->contents->size - in->at; }

static bool is_space(char letter) { return letter == ' ' || (letter >= '\t' && letter <= '\r'); }

void scan_fail(scanner *in, const char *format, ...) {
  if (in->failed) return;
  in->failed = true;
  char cause[MESSAGE_SIZE / 2];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(cause, sizeof cause, format, arguments);
  va_end(arguments);
  const bool by_byte = in->file->binary;
  journal_error(in->log, false, "%s %zu, in $%s: %s", by_byte ? "byte" : "line",
                by_byte ? in->at : contents_line(in->file->contents, in->at), in->section, cause);
}

void scan_skip_space(scanner *in) {
  while (is_space(*here(in))) in->at++;
}

void scan_skip_line(scanner *in) {
  const char *end = memchr(here(in), '\n', bytes_left(in));
  in->at += end ? (size_t)(end - here(in)) + 1 : bytes_left(in);
}

bool scan_word(scanner *in, const char *word) {
  scan_skip_space(in);
  if (strncmp(here(in), word, strlen(word)) != 0) return false;
  in->at += strlen(word);
  return true;
}

static void fail_at_word(scanner *in, const char *expected) {
  const int length = (int)strcspn(here(in), " \t\r\n");
  if (bytes_left(in) == 0)
    scan_fail(in, "the file ends too early: it is truncated");
  else if (*here(in) == '$')
    scan_fail(in, "the section ends too early: it holds less than its counts say");
  else if (memchr(here(in), ',', (size_t)length))
    scan_fail(in, "\"%.*s\" has a comma; numbers need a decimal point", length, here(in));
  else
    scan_fail(in, "\"%.*s\" is not %s", length < 40 ? length : 40, here(in), expected);
}

static void read_bytes(scanner *in, void *value, size_t count) {
  if (bytes_left(in) < count) scan_fail(in, "the file ends too early: it is truncated");
  if (in->failed) return;
  for (size_t k = 0; k < count; k++)
    ((char *)value)[k] = here(in)[in->file->swapped ? count - 1 - k : k];
  in->at += count;
}

long long scan_integer(scanner *in, int bytes) {
  if (in->binary) {
    int32_t narrow = 0;
    int64_t wide = 0;
    read_bytes(in, bytes == INT_BYTES ? (void *)&narrow : &wide, (size_t)bytes);
    return wide + narrow;
  }
  if (in->failed) return 0;
  scan_skip_space(in);
  const char *first = here(in) + (*here(in) == '-' || *here(in) == '+'), *digit = first;
  long long value = 0;
  for (; *digit >= '0' && *digit <= '9'; digit++)
    value = value < LLONG_MAX / 16 ? 10 * value + (*digit - '0') : value;
  if (digit == first || (*digit && !is_space(*digit))) {
    fail_at_word(in, "a whole number");
    return 0;
  }
  if (*here(in) == '-') value = -value;
  in->at += (size_t)(digit - here(in));
  return value;
}

double scan_real(scanner *in) {
  double value = 0;
  if (in->binary) read_bytes(in, &value, sizeof value);
  if (in->binary || in->failed) return value;
  scan_skip_space(in);
  char *end = NULL;
  value = strtod(here(in), &end);
  if (end == here(in) || (*end && !is_space(*end))) {
    fail_at_word(in, "a number");
    return 0;
  }
  in->at += (size_t)(end - here(in));
  return value;
}

size_t scan_count(scanner *in, int bytes, const char *things) {
  const long long count = scan_integer(in, bytes);
  if (count < 0 || (size_t)count > bytes_left(in) / 2)
    scan_fail(in,
              "it counts %lld %s, more than the file can hold: the count is false, or the file "
              "is truncated",
              count, things);
  return in->failed ? 0 : (size_t)count;
}

/* Makes room for one more item in the array whose pointer is at `array_address`. */
static bool grow(scanner *in, void *array_address, size_t count, size_t *room, size_t size) {
  if (in->failed || count < *room) return !in->failed;
  void *array;
  memcpy(&array, array_address, sizeof array);
  /* A first guess as large as the file costs only the pages that are used, and spares copies. */
  *room += count > 0 ? *room / 2 : 2 * in->file->contents->size / size + 2;
  array = realloc(array, *room * size);
  if (array)
    memcpy(array_address, &array, sizeof array);
  else
    scan_fail(in, "out of memory");
  return array;
}

static void note_site(scanner *in, size_t begin, uint32_t tag, int space, msh_role role) {
  msh_file *file = in->file;
  if (in->at - begin > UINT16_MAX) scan_fail(in, "a number is too long");
  if (grow(in, &file->sites, file->site_count, &in->site_room, sizeof *file->sites))
    file->sites[file->site_count++] =
        (msh_site){begin, tag, (uint16_t)(in->at - begin), space, role, !in->binary};
}

uint32_t scan_tag(scanner *in, int bytes, int space, msh_role role) {
  if (!in->binary) scan_skip_space(in);
  const size_t begin = in->at;
  const long long tag = scan_integer(in, bytes);
  const bool in_range = tag >= 0 && tag < INT32_MAX;
  if (!in_range && role <= MSH_USED)
    scan_fail(in, "the tag %lld lies outside the limits, 1 to %d", tag, INT32_MAX - 1);
  if (in_range) note_site(in, begin, (uint32_t)tag, space, role);
  return in_range ? (uint32_t)tag : 0;
}

void scan_position(scanner *in, uint32_t node) {
  if (!in->binary) scan_skip_space(in);
  const size_t begin = in->at;
  for (int axis = 0; axis < 3; axis++)
    if (!isfinite(scan_real(in)))
      scan_fail(in, "node %u has a coordinate that is not a finite number", (unsigned)node);
  if (!in->binary) note_site(in, begin, node, MSH_NODES, MSH_POSITION);
}

void scan_end_view(scanner *in, size_t begin) {
  msh_file *file = in->file;
  if (!grow(in, &file->views, file->view_count, &in->view_room, sizeof *file->views)) return;
  msh_view *view = &file->views[file->view_count++];
  const char *title = file->contents->bytes + begin;
  title += strcspn(title, "\"");
  title += *title != '\0';
  snprintf(view->title, sizeof view->title, "%.*s", (int)strcspn(title, "\"\n"), title);
  view->begin = begin;
  view->end = in->at + strcspn(here(in), "\n");
  view->end += view->end < file->contents->size;
}

void scan_begin_run(scanner *in, int space) {
  msh_file *file = in->file;
  if (!in->binary) scan_skip_space(in);
  if (grow(in, &file->runs, file->run_count, &in->run_room, sizeof *file->runs))
    file->runs[file->run_count++] = (msh_run){in->at, file->record_count, 0, space};
}

void scan_begin_record(scanner *in) {
  msh_file *file = in->file;
  if (!in->binary) scan_skip_space(in);
  if (grow(in, &file->records, file->record_count, &in->record_room, sizeof *file->records))
    file->records[file->record_count] =
        (msh_record){.begin = in->at, .first_site = file->site_count};
}

void scan_end_record(scanner *in, uint32_t tag, size_t header) {
  if (in->failed) return;
  msh_record *record = &in->file->records[in->file->record_count++];
  record->end = in->at;
  record->tag = tag;
  record->header = header;
  in->file->runs[in->file->run_count - 1].count++;
}

#include "report.h"

#include "base/numbers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The bytes of the UTF-8 letter that starts the `room` bytes at `text`, or 0 if none does. */
static size_t utf8_length(const char *text, size_t room) {
  static const unsigned least[] = {0, 0, 0x80, 0x800, 0x10000};
  const unsigned char lead = (unsigned char)text[0];
  if (lead < 0x80) return 1;
  const size_t length = lead >= 0xf8   ? 0
                        : lead >= 0xf0 ? 4
                        : lead >= 0xe0 ? 3
                        : lead >= 0xc0 ? 2
                                       : 0;
  if (length == 0 || length > room) return 0;
  unsigned code = lead & (0x7fU >> length);
  for (size_t k = 1; k < length; k++) {
    if (((unsigned char)text[k] & 0xc0) != 0x80) return 0;
    code = code << 6 | ((unsigned char)text[k] & 0x3f);
  }
  const bool is_surrogate = code >= 0xd800 && code < 0xe000;
  return code < least[length] || code > 0x10ffff || is_surrogate ? 0 : length;
}

/* Bytes that are not UTF-8, as in names from old files, are taken as Latin-1. */
static void print_string(const char *text, size_t length, FILE *out) {
  fputc('"', out);
  for (const char *end = text + length; text < end;) {
    const unsigned char letter = (unsigned char)*text;
    const size_t bytes = utf8_length(text, (size_t)(end - text));
    if (letter == '"' || letter == '\\') fputc('\\', out);
    if (letter < ' ' || bytes == 0)
      fprintf(out, "\\u%04x", letter);
    else
      fwrite(text, 1, bytes, out);
    text += bytes > 0 ? bytes : 1;
  }
  fputc('"', out);
}

static void print_number(double number, FILE *out) {
  char text[FG_NUMBER_SIZE];
  if (isfinite(number))
    fwrite(text, 1, (size_t)(fg_print_real(text, number) - text), out);
  else
    fputs("null", out);
}

static const char *next_cell(const char *cell) {
  cell += strcspn(cell, "\t\n");
  return cell + (*cell != '\0');
}

static bool read_cell(const char *cell, double *number) {
  char *end = NULL;
  *number = strtod(cell, &end);
  return end != cell && end == cell + strcspn(cell, "\t\n") && isfinite(*number);
}

/* These columns hold names, whatever they look like. */
static bool holds_names(const char *column) {
  const fg_span title = {column, (int)strcspn(column, "\t\n")};
  return fg_span_is(title, "part") || fg_span_is(title, "group") || fg_span_is(title, "case") ||
         fg_span_is(title, "name");
}

/* A list with an object for each row. Any other cell that reads as a number is one. */
static void print_table(const char *text, int depth, FILE *out) {
  const char *body = text + strcspn(text, "\n"), *name = text;
  body += *body != '\0';
  fputc('[', out);
  for (const char *cell = body; *cell; cell = next_cell(cell)) {
    const size_t length = strcspn(cell, "\t\n");
    double number = 0;
    if (name == text)
      fprintf(out, "%s\n%*s{", cell == body ? "" : ",", 2 * depth + 2, "");
    else
      fputs(", ", out);
    print_string(name, strcspn(name, "\t\n"), out);
    fputs(": ", out);
    if (!holds_names(name) && read_cell(cell, &number))
      print_number(number, out);
    else
      print_string(cell, length, out);
    const bool ends_row = cell[length] != '\t' || !next_cell(cell)[0];
    if (ends_row) fputc('}', out);
    name = ends_row ? text : next_cell(name);
  }
  fputc(']', out);
}

static void print_value(const fg_item *item, int depth, FILE *out) {
  if (item->kind == FG_NUMBER) print_number(item->number, out);
  if (item->kind == FG_TEXT) print_string(item->text, strlen(item->text), out);
  if (item->kind == FG_REPORT_TABLE) print_table(item->text, depth, out);
  if (item->kind != FG_NUMBERS) return;
  fputc('[', out);
  for (fg_offset k = 0; k < item->rows; k++) {
    if (k > 0) fputs(", ", out);
    print_number(item->values[k], out);
  }
  fputc(']', out);
}

/* Whether the item is reported, and its key starts with the first `length` letters of `prefix`. */
static bool lies_under(const fg_item *item, const char *prefix, size_t length) {
  return item->kind <= FG_REPORT_TABLE && strncmp(item->key, prefix, length) == 0;
}

/* Prints each member of the object whose keys start with the prefix. Returns their number. */
static int print_members(const fg_result *result, const char *prefix, size_t length, int depth,
                         FILE *out) {
  int members = 0;
  const fg_item *item = NULL;
  for (size_t k = 0; (item = fg_result_item(result, k)); k++) {
    if (!lies_under(item, prefix, length)) continue;
    const size_t end = length + strcspn(item->key + length, ".");
    size_t first = 0;
    while (!lies_under(fg_result_item(result, first), item->key, end + 1)) first++;
    if (first < k) continue;
    fprintf(out, "%s\n%*s", members++ > 0 ? "," : "", 2 * depth, "");
    print_string(item->key + length, end - length, out);
    fputs(": ", out);
    if (item->key[end] == '.') {
      fputc('{', out);
      print_members(result, item->key, end + 1, depth + 1, out);
      fprintf(out, "\n%*s}", 2 * depth, "");
    } else {
      print_value(item, depth, out);
    }
  }
  return members;
}

void report_as_json(const fg_result *result, const journal *log, FILE *out) {
  fputc('{', out);
  if (print_members(result, "", 0, 1, out) > 0) fputc(',', out);
  fputs("\n  \"warnings\": [", out);
  for (int k = 0; k < log->warning_count; k++) {
    fputs(k > 0 ? ",\n    " : "\n    ", out);
    print_string(log->warnings[k], strlen(log->warnings[k]), out);
  }
  fputs("]\n}\n", out);
}

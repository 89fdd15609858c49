#include "report.h"

#include <math.h>
#include <string.h>

enum { NUMBER_SIZE = 32, KEY_SIZE = 128, MOST_COLUMNS = 32 };

static const char *spell(double number, char text[NUMBER_SIZE]) {
  const bool in_full = fabs(number) < 1e15 && number == floor(number);
  snprintf(text, NUMBER_SIZE, in_full ? "%.0f" : "%.6g", number);
  return text;
}

static bool is_figure(const fg_item *item) {
  return item->kind == FG_NUMBER || item->kind == FG_TEXT || item->kind == FG_NUMBERS;
}

/* For the number "before.x" or "y.before.x", the same after, and the other way round; else NULL. */
static const fg_item *partner(const fg_result *result, const fg_item *item, const char *own,
                              const char *other) {
  char key[KEY_SIZE];
  const char *word = strstr(item->key, own);
  if (item->kind != FG_NUMBER || !word) return NULL;
  snprintf(key, sizeof key, "%.*s%s%s", (int)(word - item->key), item->key, other,
           word + strlen(own));
  return fg_result_find(result, key);
}

/* The key without its "before.". */
static const char *label_of(const fg_item *item, char label[KEY_SIZE]) {
  const char *word = strstr(item->key, "before.");
  if (!word) return item->key;
  snprintf(label, KEY_SIZE, "%.*s%s", (int)(word - item->key), item->key, strchr(word, '.') + 1);
  return label;
}

static void print_label(const char *key, int width, FILE *out) {
  for (; *key; key++, width--) fputc(*key == '_' || *key == '.' ? ' ' : *key, out);
  fprintf(out, "%*s", width + 2, "");
}

static void print_comparison(const fg_item *before, const fg_item *after, int width, FILE *out) {
  char old[NUMBER_SIZE], new[NUMBER_SIZE], label[KEY_SIZE];
  print_label(label_of(before, label), width, out);
  fprintf(out, "%12s %12s", spell(before->number, old), spell(after->number, new));
  if (before->number > 0 && after->number != before->number)
    fprintf(out, " %+8.1f%%", 100 * (after->number / before->number - 1));
  fputc('\n', out);
}

static void print_figure(const fg_item *item, int width, FILE *out) {
  char text[NUMBER_SIZE];
  print_label(item->key, width, out);
  if (item->kind == FG_NUMBER) fputs(spell(item->number, text), out);
  if (item->kind == FG_TEXT) fputs(item->text, out);
  if (item->kind == FG_NUMBERS)
    for (fg_offset k = 0; k < item->rows; k++)
      fprintf(out, "%s%s", k > 0 ? " " : "", spell(item->values[k], text));
  fputc('\n', out);
}

/* The letters of a UTF-8 cell. */
static int cell_width(const char *cell, size_t bytes) {
  int width = 0;
  for (size_t k = 0; k < bytes; k++) width += ((unsigned char)cell[k] & 0xc0) != 0x80;
  return width;
}

static void print_table(const char *text, FILE *out) {
  int widths[MOST_COLUMNS] = {0};
  fputc('\n', out);
  for (int printing = 0; printing < 2; printing++) {
    int column = 0;
    for (const char *cell = text; *cell;) {
      const size_t bytes = strcspn(cell, "\t\n");
      const int width = cell_width(cell, bytes);
      const bool ends_row = cell[bytes] != '\t';
      if (width > widths[column]) widths[column] = width;
      if (printing)
        fprintf(out, "%.*s%*s", (int)bytes, cell, ends_row ? 0 : widths[column] - width + 2,
                ends_row ? "\n" : "");
      column = ends_row ? 0 : (column + 1) % MOST_COLUMNS;
      cell += bytes + (cell[bytes] != '\0');
    }
  }
}

void report_as_text(const fg_result *result, FILE *out) {
  const fg_item *item = NULL;
  int width = 0;
  for (size_t k = 0; (item = fg_result_item(result, k)); k++) {
    char label[KEY_SIZE];
    if (!is_figure(item) || partner(result, item, "after.", "before.")) continue;
    const int length = (int)strlen(label_of(item, label));
    if (length > width) width = length;
  }
  bool has_heading = false;
  for (size_t k = 0; (item = fg_result_item(result, k)); k++) {
    const fg_item *after = partner(result, item, "before.", "after.");
    if (after) {
      if (!has_heading) fprintf(out, "%*s%12s %12s\n", width + 2, "", "before", "after");
      has_heading = true;
      print_comparison(item, after, width, out);
    } else if (is_figure(item) && !partner(result, item, "after.", "before.")) {
      print_figure(item, width, out);
    }
  }
  for (size_t k = 0; (item = fg_result_item(result, k)); k++)
    if (item->kind == FG_REPORT_TABLE) print_table(item->text, out);
}

/* A page's summary is pieces between bars, of which each names at most one key: {key} is its value,
 * {%key} a percentage, and {>key} its change from before to after. A piece whose key the result
 * lacks is left out. {objective} is the change in what was made small, unless another piece has
 * it. */
#include "window/layout.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { PIECE_SIZE = 96 };

static bool spell_change(const fg_result *result, const char *key, char text[PIECE_SIZE]) {
  char name[PIECE_SIZE];
  snprintf(name, sizeof name, "before.%s", key);
  const fg_item *before = fg_result_find(result, name);
  snprintf(name, sizeof name, "after.%s", key);
  const fg_item *after = fg_result_find(result, name);
  if (!before || !after) return false;
  snprintf(text, PIECE_SIZE, "%.0f to %.0f (%+.0f%%)", before->number, after->number,
           before->number > 0 ? 100 * (after->number / before->number - 1) : 0);
  return true;
}

static bool spell_objective(const fg_result *result, const char *name, char text[PIECE_SIZE]) {
  static const char *const measures[][3] = {{"frontwidth", "max_frontwidth", "frontwidth"},
                                            {"fill", "factor_nonzeros", "factor"},
                                            {"locality", "row_misses", "cache misses"},
                                            {"cell-bandwidth", "cell_bandwidth", "cell bandwidth"}};
  char change[PIECE_SIZE];
  for (size_t k = 0; k < COUNT_OF(measures); k++)
    if (strcmp(name, measures[k][0]) == 0 && spell_change(result, measures[k][1], change))
      return snprintf(text, PIECE_SIZE, " %s %.64s,", measures[k][2], change) > 0;
  return false;
}

static bool spell(const fg_result *result, const char *key, char text[PIECE_SIZE]) {
  if (*key == '>') return spell_change(result, key + 1, text);
  const fg_item *item = fg_result_find(result, key + (*key == '%'));
  if (!item || (item->kind == FG_NUMBERS && item->rows == 0)) return false;
  if (strcmp(key, "objective") == 0) return spell_objective(result, item->text, text);
  const double value = item->kind == FG_NUMBERS ? item->values[0] : item->number;
  if (item->kind == FG_TEXT)
    snprintf(text, PIECE_SIZE, "%s", item->text);
  else if (*key == '%')
    snprintf(text, PIECE_SIZE, "%.1f%%", 100 * value);
  else
    snprintf(text, PIECE_SIZE, value == floor(value) && fabs(value) < 1e15 ? "%.0f" : "%.4g",
             value);
  return true;
}

static void summarise(const command *command, const fg_result *result, char line[SUMMARY_SIZE]) {
  *line = '\0';
  for (const char *piece = page_of(command).summary; *piece; piece += *piece == '|') {
    const int length = (int)strcspn(piece, "|"), open = (int)strcspn(piece, "{|");
    const int close = open < length ? (int)strcspn(piece, "}") + 1 : length;
    const size_t used = strlen(line);
    char key[NAME_SIZE] = "", value[PIECE_SIZE] = "";
    if (open < length) snprintf(key, sizeof key, "%.*s", close - open - 2, piece + open + 1);
    if (open == length || spell(result, key, value))
      snprintf(line + used, SUMMARY_SIZE - used, "%.*s%s%.*s", open, piece, value, length - close,
               piece + close);
    piece += length;
  }
  if (*line && line[strlen(line) - 1] == ',') line[strlen(line) - 1] = '\0';
  if (*line == ' ') memmove(line, line + 1, strlen(line));
  if (*line >= 'a' && *line <= 'z') *line += 'A' - 'a';
}

answer answer_of(const command *command, const fg_result *result, const journal *log,
                 const char *saved) {
  enum { IN_A_LINE = 80 }; /* letters */
  answer made = {"", ""};
  if (!result) {
    int cut = (int)strnlen(log->error, IN_A_LINE);
    while (cut > 0 && log->error[cut] && log->error[cut] != ' ') cut--;
    snprintf(made.said, SUMMARY_SIZE, "%.*s", cut, log->error);
    snprintf(made.detail, SUMMARY_SIZE, "%.190s", log->error + cut + (log->error[cut] == ' '));
    return made;
  }
  summarise(command, result, made.said);
  const char *slash = saved ? strrchr(saved, '/') : NULL;
  if (log->warning_count > 0)
    snprintf(made.detail, SUMMARY_SIZE, "Warning: %.*s%s", IN_A_LINE, log->warnings[0],
             strlen(log->warnings[0]) > IN_A_LINE ? "..." : "");
  else if (saved)
    snprintf(made.detail, SUMMARY_SIZE, "Saved as %.180s", slash ? slash + 1 : saved);
  else if (fg_result_find(result, "node_order"))
    snprintf(made.detail, SUMMARY_SIZE, "Not saved yet. File > Export may lose this numbering.");
  return made;
}

#include "program/arguments.h"

#include "formats/bytes.h"

#include <string.h>

/* Whether `word` is the flag --name, with or without "=value". */
static bool is_flag(const char *word, const char *name) {
  return strncmp(word, "--", 2) == 0 && strcspn(word + 2, "=") == strlen(name) &&
         strncmp(word + 2, name, strlen(name)) == 0;
}

/* The position of the option that a flag names, or -1. */
static int find_option(const command *command, const char *word) {
  const option *option = NULL;
  if (strcmp(word, "-o") == 0) word = "--output-file";
  for (int k = 0; (option = command_option(command, k)); k++)
    if (option_has_flag(option) && is_flag(word, option->flag)) return k;
  return -1;
}

static bool read_value(const char *value, arguments *read, settings *settings, journal *log) {
  const char *flag = read->flag;
  read->flag = NULL;
  if (strcmp(value, "-") == 0 && (strcmp(flag, "-o") == 0 || is_flag(flag, "output-file")))
    value = "/dev/stdout";
  if (!is_flag(flag, "set"))
    return settings_set(settings, find_option(settings->command, flag), value, log);
  if (read->assignment_count == MOST_ASSIGNMENTS)
    return misuse(log, "--set may be given %d times at most", MOST_ASSIGNMENTS);
  read->assignments[read->assignment_count++] = value;
  return true;
}

static bool read_flag(const char *word, arguments *read, settings *settings, journal *log) {
  bool *plain = strcmp(word, "--json") == 0                              ? &read->json
                : strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0 ? &read->help
                : strcmp(word, "--") == 0                                ? &read->only_operands
                                                                         : NULL;
  if (plain) return *plain = true;
  const command *command = settings->command;
  const int position = find_option(command, word);
  if (position < 0 && !is_flag(word, "set"))
    return misuse(log, "%s has no flag \"%s\"; see femgraph %s --help", command->name, word,
                  command->name);
  read->flag = word;
  if (strchr(word, '=')) return read_value(strchr(word, '=') + 1, read, settings, log);
  const bool is_switch = position >= 0 && command_option(command, position)->type == OPTION_SWITCH;
  return !is_switch || read_value("1", read, settings, log);
}

static bool read_word(const char *word, arguments *read, settings *settings, journal *log) {
  if (read->flag) return read_value(word, read, settings, log);
  if (strcmp(word, "-") == 0) word = "/dev/stdin";
  if (word[0] == '-' && !read->only_operands) return read_flag(word, read, settings, log);
  if (read->input)
    return misuse(log,
                  "there is one input, but both \"%s\" and \"%s\" are given; an output follows -o",
                  read->input, word);
  read->input = word;
  return true;
}

static bool read_file(const char *path, arguments *read, settings *settings, journal *log) {
  fg_context context = {0};
  fg_bytes text;
  if (read->has_file) return misuse(log, "only one @FILE may be given");
  read->has_file = true;
  if (fg_bytes_load(path, settings->inputs, &text, &context) != FG_OK)
    return refuse(log, "cannot read the arguments in \"%s\": %s", path, context.message);
  char *rest = NULL;
  for (char *line = strtok_r(text.first, "\r\n", &rest); line; line = strtok_r(NULL, "\r\n", &rest))
    if (!read_word(line, read, settings, log)) return false;
  return true;
}

bool arguments_read(int count, char **words, arguments *read, settings *settings, journal *log) {
  for (int k = 0; k < count; k++) {
    const bool is_file = words[k][0] == '@' && !read->flag && !read->only_operands;
    if (!(is_file ? read_file : read_word)(words[k] + is_file, read, settings, log)) return false;
  }
  if (read->help) return true;
  if (read->flag) return misuse(log, "%s needs a value", read->flag);
  return read->input || misuse(log, "no input is given; for example: femgraph %s %s",
                               settings->command->name, settings->command->example);
}

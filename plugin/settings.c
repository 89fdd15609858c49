#include "settings.h"

#include "formats/plan.h"
#include "gmsh_formats.h"

#include <ctype.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Their offsets are in `settings` itself. */
enum {
  OUTPUT,
  FORMAT,
  THREADS,
  VIEWS,
  TARGET,
  ELEMENT_TYPES,
  BINARY,
  GHOSTS,
  SPLIT,
  COMMON_OPTIONS
};
static const option common_options[COMMON_OPTIONS] = {
    [OUTPUT] = {"output-file", OPTION_TEXT, offsetof(settings, output),
                .help = "The file to write"},
    [FORMAT] = {"format", OPTION_CHOICE, offsetof(settings, format),
                .help = "Its format; auto goes by the target, or else by the extension",
                .choices = OUTPUT_FORMATS},
    [THREADS] = {"threads", OPTION_INTEGER, offsetof(settings, threads),
                 .help = "How many threads to use; 0 uses all"},
    [VIEWS] = {"views", OPTION_SWITCH, offsetof(settings, views),
               .help = "Show the result as views (in Gmsh only)", .fallback = "1"},
    [TARGET] = {"target", OPTION_CHOICE, offsetof(settings, target),
                .help =
                    "Who will read the file: sets its format and conventions, and the objective "
                    "of renumber unless one is given",
                .choices = FG_TARGETS},
    [ELEMENT_TYPES] = {"element-types", OPTION_TEXT, offsetof(settings, element_types),
                       .help = "The solver's element types to write in place of the usual ones"},
    [BINARY] = {"binary", OPTION_SWITCH, offsetof(settings, binary),
                .help = "Write the binary form of the format, if it has one, and matrices as .npz"},
    [GHOSTS] = {"ghosts", OPTION_SWITCH, offsetof(settings, ghosts),
                .help = "Give each part a layer of ghost cells"},
    [SPLIT] = {"split-files", OPTION_SWITCH, offsetof(settings, split),
               .help = "Write one MSH file a part, as NAME_1.msh, NAME_2.msh, ..."},
};

const option *command_option(const command *command, int position) {
  const int own = (int)command->option_count;
  if (position < own) return &command->options[position];
  const int common = command->output == OUTPUT_PARTS ? COMMON_OPTIONS : GHOSTS;
  return position - own < common ? &common_options[position - own] : NULL;
}

bool option_has_flag(const option *option) { return option != &common_options[VIEWS]; }

bool option_is_number(const option *option) {
  return option->type == OPTION_INTEGER || option->type == OPTION_SWITCH ||
         option->type == OPTION_REAL;
}

void option_plugin_name(const option *option, char name[NAME_SIZE]) {
  if (option->name) {
    snprintf(name, NAME_SIZE, "%s", option->name);
    return;
  }
  for (const char *letter = option->flag; *letter; letter++) {
    const bool begins_word = letter == option->flag || letter[-1] == '-';
    if (*letter != '-') *name++ = (char)(begins_word ? *letter - 'a' + 'A' : *letter);
  }
  *name = '\0';
}

void option_default(const option *option, char text[NAME_SIZE]) {
  const char *value = option->fallback           ? option->fallback
                      : option->choices          ? option->choices
                      : option_is_number(option) ? "0"
                                                 : "";
  snprintf(text, NAME_SIZE, "%.*s", (int)strcspn(value, "|"), value);
}

bool settings_start(settings *settings, const command *command, journal *log) {
  *settings = (struct settings){.command = command};
  settings->method_options = calloc(1, command->options_size);
  settings->inputs = calloc(1, sizeof *settings->inputs);
  if (!settings->method_options || !settings->inputs) return no_memory(log);
  *(size_t *)settings->method_options = command->options_size;
  for (int k = 0; command_option(command, k); k++)
    if (!settings_set(settings, k, "", log)) return false;
  return true;
}

/* Checks the choice, and spells it as it was declared. */
static bool read_choice(const option *option, char *text, journal *log) {
  for (const char *choice = option->choices; *choice; choice += *choice == '|') {
    const size_t length = strcspn(choice, "|");
    if (strlen(text) == length && strncasecmp(text, choice, length) == 0) {
      memcpy(text, choice, length);
      return true;
    }
    choice += length;
  }
  return misuse(log, "no %s \"%s\"; the choices are %s", option->flag, text, option->choices);
}

static bool read_number(const option *option, const char *text, int *number, journal *log) {
  const int most = option->type == OPTION_SWITCH ? 1 : INT_MAX;
  char *end = NULL;
  const double value = strtod(text, &end);
  if (*end == ',')
    return misuse(log,
                  "%s: \"%s\" has a comma; write a whole number, with no decimal comma and "
                  "no separators",
                  option->flag, text);
  if (*end || !(value >= 0 && value <= most) || value != (int)value)
    return misuse(log, "%s: \"%s\" is not a whole number from 0 to %d", option->flag, text, most);
  *number = (int)value;
  return true;
}

static bool read_real(const option *option, const char *text, double *number, journal *log) {
  char *end = NULL;
  *number = strtod(text, &end);
  if (*end == ',')
    return misuse(log, "%s: \"%s\" has a comma; write numbers with a decimal point", option->flag,
                  text);
  return (!*end && isfinite(*number)) ||
         misuse(log, "%s: \"%s\" is not a number", option->flag, text);
}

bool settings_set(settings *settings, int position, const char *text, journal *log) {
  const option *option = command_option(settings->command, position);
  char fallback[NAME_SIZE];
  option_default(option, fallback);
  while (isspace((unsigned char)*text)) text++;
  settings->is_given[position] = *text != '\0';
  if (!*text) text = fallback;
  size_t length = strlen(text);
  while (length > 0 && isspace((unsigned char)text[length - 1])) length--;
  free(settings->text[position]);
  char *kept = settings->text[position] = length > 0 ? strndup(text, length) : NULL;
  if (length > 0 && !kept) return no_memory(log);

  const bool is_own = position < (int)settings->command->option_count;
  void *field = (is_own ? (char *)settings->method_options : (char *)settings) + option->offset;
  if (option->type == OPTION_REAL) return read_real(option, kept ? kept : "0", field, log);
  if (option->type == OPTION_TEXT || option->type == OPTION_CHOICE ||
      option->type == OPTION_INPUT) {
    *(const char **)field = kept;
    return !kept || option->type != OPTION_CHOICE || read_choice(option, kept, log);
  }
  *(int *)field = kept != NULL;
  return !kept || !option_is_number(option) || read_number(option, kept, field, log);
}

static bool read_input(settings *settings, int position, journal *log) {
  const option *option = &settings->command->options[position];
  const char *path = settings->text[position];
  fg_context context = {0};
  fg_bytes bytes;
  if (fg_bytes_load(path, settings->inputs, &bytes, &context) != FG_OK)
    return refuse(log, "%s: cannot read \"%s\": %s", option->flag, path, context.message);
  *(const char **)((char *)settings->method_options + option->offset) = bytes.first;
  return !fg_bytes_are_binary(bytes) || refuse(log, "%s: \"%s\" is not text", option->flag, path);
}

bool settings_finish(settings *settings, journal *log) {
  const command *command = settings->command;
  const char *wanted = fg_target_objective(settings->target);
  for (int k = 0; k < (int)command->option_count; k++) {
    const option *option = &command->options[k];
    if (option->type == OPTION_INPUT && settings->text[k] && !read_input(settings, k, log))
      return false;
    const bool is_open = command->output == OUTPUT_MESH && !settings->is_given[k] &&
                         strcmp(option->flag, "objective") == 0;
    if (is_open && wanted && strstr(option->choices, wanted) &&
        !settings_set(settings, k, wanted, log))
      return false;
  }
  return true;
}

void settings_free(settings *settings) {
  if (settings->inputs) fg_pool_free(settings->inputs);
  free(settings->inputs);
  for (int k = 0; k < MOST_OPTIONS; k++) free(settings->text[k]);
  free(settings->method_options);
}

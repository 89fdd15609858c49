/* The values of a command's options, whether they come from flags or from Gmsh. */
#ifndef FEMGRAPH_PLUGIN_SETTINGS_H
#define FEMGRAPH_PLUGIN_SETTINGS_H

#include "command.h"
#include "journal.h"

#ifdef __cplusplus
extern "C" {
#endif

enum { MOST_OPTIONS = 48, NAME_SIZE = 48 };

typedef struct settings {
  const struct command *command;
  void *method_options;
  char *text[MOST_OPTIONS]; /* of each option that was set, trimmed; NULL if it is empty */
  /* The options that every command has. */
  const char *output, *format, *target, *element_types;
  int threads, views, binary, ghosts, split;
  bool is_given[MOST_OPTIONS];
  struct fg_pool *inputs; /* owns the text of each OPTION_INPUT */
} settings;

/* The command's own options and then the common ones, from 0; NULL past the end. */
const option *command_option(const command *command, int position);
/* False for an option that has no flag. */
bool option_has_flag(const option *option);
bool option_is_number(const option *option);
/* The option's name in Gmsh. */
void option_plugin_name(const option *option, char name[NAME_SIZE]);
/* Its default as a user would write it, which may be empty. */
void option_default(const option *option, char text[NAME_SIZE]);

/* Starts with the defaults. Free the settings whether or not this succeeds. */
bool settings_start(settings *settings, const command *command, journal *log);
bool settings_set(settings *settings, int position, const char *text, journal *log);
/* After the last option is set: reads the files that options name, and gives the method the
 * objective that the target asks for, unless one is given. */
bool settings_finish(settings *settings, journal *log);
void settings_free(settings *settings);

#ifdef __cplusplus
}
#endif

#endif

/* The command line. */
#ifndef FEMGRAPH_PLUGIN_PROGRAM_ARGUMENTS_H
#define FEMGRAPH_PLUGIN_PROGRAM_ARGUMENTS_H

#include "settings.h"

enum { MOST_ASSIGNMENTS = 64 };

/* Starts zeroed. */
typedef struct arguments {
  const char *input;
  bool json, help;
  int assignment_count;
  const char *assignments[MOST_ASSIGNMENTS];

  bool has_file;      /* @FILE was given; the settings own its text */
  const char *flag;   /* one that still awaits its value */
  bool only_operands; /* after "--" */
} arguments;

/* Reads the words that follow the command's name, into `read` and `settings`. */
bool arguments_read(int count, char **words, arguments *read, settings *settings, journal *log);

#endif

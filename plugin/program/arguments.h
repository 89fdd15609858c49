/* The command line. */
#ifndef FEMGRAPH_PLUGIN_PROGRAM_ARGUMENTS_H
#define FEMGRAPH_PLUGIN_PROGRAM_ARGUMENTS_H

#include "files/text.h"
#include "settings.h"

enum { MOST_ASSIGNMENTS = 64 };

/* Starts zeroed. */
typedef struct arguments {
  const char *input;
  bool json, help;
  int assignment_count;
  const char *assignments[MOST_ASSIGNMENTS];

  contents file;      /* of @FILE, which the strings above may point into */
  const char *flag;   /* one that still awaits its value */
  bool only_operands; /* after "--" */
} arguments;

/* Reads the words that follow the command's name, into `read` and `settings`. The caller frees
 * `read->file.bytes`. */
bool arguments_read(int count, char **words, arguments *read, settings *settings, journal *log);

#endif

/* A command is declared once, in a file of commands/. The Gmsh plugin, its dialog, the menu, the
 * command-line flags, --help and the option reference all come from that declaration. */
#ifndef FEMGRAPH_PLUGIN_COMMAND_H
#define FEMGRAPH_PLUGIN_COMMAND_H

#include "femgraph.h"

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Each says what the option puts at `offset` in the method's options struct. */
typedef enum option_type {
  OPTION_TEXT,    /* const char *: the text, or NULL if it is empty */
  OPTION_CHOICE,  /* const char *: one of `choices`, by default the first */
  OPTION_INTEGER, /* int: not negative */
  OPTION_SWITCH,  /* int: 0 or 1 */
  OPTION_FILE,    /* int: 1 if a file is named. It receives the result's table `key`. */
  OPTION_FOLDER,  /* int: 1 if a folder is named. It receives each matrix of the result as KEY.mtx,
                     and each table that no OPTION_FILE claims as KEY.tsv. */
  OPTION_REAL,    /* double: finite */
  OPTION_INPUT    /* const char *: the text of the file that is named, or NULL */
} option_type;

typedef struct option {
  const char *flag; /* "some-name" is the flag --some-name and the plugin option SomeName */
  option_type type;
  size_t offset;
  const char *help;     /* one line, with no full stop */
  const char *choices;  /* "a|b|c" */
  const char *fallback; /* the default of a text or a number; NULL is "" or 0 */
  const char *key;
  const char *name; /* in Gmsh, only if the usual one is a keyword of .geo */
} option;

/* What -o writes. */
typedef enum output_type {
  OUTPUT_VIEWS, /* the mesh with the result's views */
  OUTPUT_MESH,  /* the mesh alone, as the result changed it */
  OUTPUT_PARTS, /* the same, partitioned; adds the options --ghosts and --split-files */
  OUTPUT_GRAPH  /* the result's matrix "graph"; as a mesh, with its vertices at the columns of the
                   full matrix "positions", which has three rows */
} output_type;

/* Every command also gets the options that settings.c lists.
 *
 * A result changes the model by holding these items, all FG_INDICES:
 *   node_order, element_order: the index of the node, or element, that gets the tag k + 1;
 *   element_part: the part, from 0, of each element of every dimension. */
typedef struct command {
  const char *name;    /* femgraph NAME */
  const char *plugin;  /* Plugin(NAME) */
  const char *summary; /* one line, with no full stop */
  const char *help;    /* a paragraph or two */
  const char *example; /* what follows `femgraph NAME` */
  const option *options;
  size_t option_count;
  size_t options_size; /* of the method's options struct */
  size_t views_offset; /* of its int that asks for views */
  output_type output;
  bool takes_matrix; /* a Matrix Market file may stand for the mesh */
  fg_status (*run)(const fg_mesh *mesh, const void *options, fg_result **result,
                   fg_context *context);
} command;

/* Ends with NULL. */
extern const command *const all_commands[];

#ifdef __cplusplus
}
#endif

#endif

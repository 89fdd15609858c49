/* Where things stand in Gmsh's tree and what they are called, the same in both menus.
 *
 * The tree sorts by name and hides leading digits. So the names that scripts use, such as
 * "femgraph/Renumber/Objective", are hidden, and what shows has numbered names of its own. */
#ifndef FEMGRAPH_PLUGIN_WINDOW_LAYOUT_H
#define FEMGRAPH_PLUGIN_WINDOW_LAYOUT_H

#include "settings.h"

#ifdef __cplusplus
extern "C" {
#endif

enum { PLACE_SIZE = 160, SUMMARY_SIZE = 200 };

/* A command's folder. */
typedef struct page {
  const struct command *command;
  char folder[2 * NAME_SIZE]; /* with its last slash */
  const char *button;
  const char *shown;   /* the flags that are not folded away, in order, each between spaces */
  const char *summary; /* see summary.c */
} page;

/* Within a page's folder, after the options that are shown. */
#define PLACE_RUN "70Run"
#define PLACE_SAVE "71Save"
#define PLACE_REPORT "80Report/"
#define SAVE_LABEL "Renumber and save"
#define SAVE_HELP \
  "Write the renumbered mesh for the solver: to the output file, or beside the model"
#define SAVE_SUFFIX "-renumbered."
#define TREE_WIDTH 340 /* pixels: the longest label fits */

typedef struct field {
  char name[PLACE_SIZE];  /* that scripts use */
  char place[PLACE_SIZE]; /* of what shows */
  char label[NAME_SIZE];
  bool is_folded, is_file;
  /* For clauses: a folder with a row for each physical group, and what a row offers, as "a|b". */
  char rows[PLACE_SIZE];
  const char *offers; /* NULL if it has no rows */
  bool lists_groups;  /* its choices are the groups */
} field;

/* The buttons that serve every command, each with its script. Ends with a NULL place. */
typedef struct tool {
  const char *place, *label, *help, *script;
} tool;
extern const tool window_tools[];
/* The .geo files of this folder. The first runs before a command, and the next two after it. The
 * last is the work of the program's menu. */
extern const char remember_script[], answer_script[], fit_script[], press_script[];

page page_of(const command *command);
field field_of(const page *page, const option *option);
/* Of the file that the button Save writes. */
const char *saved_extension(const char *target);

/* The two lines above the model. */
typedef struct answer {
  char said[SUMMARY_SIZE], detail[SUMMARY_SIZE];
} answer;

/* summary.c. What was gained or found; or with no result, what went wrong. `saved` may be NULL. */
answer answer_of(const command *command, const fg_result *result, const journal *log,
                 const char *saved);

#ifdef __cplusplus
}
#endif

#endif

/* All that is written from the commands' declarations. */
#ifndef FEMGRAPH_PLUGIN_PROGRAM_MANUALS_H
#define FEMGRAPH_PLUGIN_PROGRAM_MANUALS_H

#include "settings.h"

#include <stdio.h>

/* help.c. With a NULL command, the program's own help. */
void write_help(const command *command, FILE *out);
void write_option_reference(FILE *out); /* docs/options.md */
void write_manual_page(FILE *out);      /* femgraph.1 */

/* completion.c */
void write_bash_completion(FILE *out);
void write_zsh_completion(FILE *out);

/* menu_script.c: a menu that calls the program, for a Gmsh that cannot load the plugins. */
void write_program_menu(FILE *out);

#endif

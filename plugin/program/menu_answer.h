/* The program's side of its menu, which names a folder in FEMGRAPH_MENU. Without that, each of
 * these does nothing. */
#ifndef FEMGRAPH_PLUGIN_PROGRAM_MENU_ANSWER_H
#define FEMGRAPH_PLUGIN_PROGRAM_MENU_ANSWER_H

#include "job.h"

/* Unless an output is named, names the file that the menu opens. */
bool menu_choose_output(job *work);
void menu_say_progress(const char *stage, double done);
void menu_say_answer(const job *work, bool ok);

#endif

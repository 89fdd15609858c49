/* The program under mpirun, or another launcher of ranks. */
#ifndef FEMGRAPH_PLUGIN_PROGRAM_LAUNCHER_H
#define FEMGRAPH_PLUGIN_PROGRAM_LAUNCHER_H

#include "settings.h"

/* Whether this process is to do the job and report on it. With the engine petsc only the first rank
 * is, and the others serve it within this call. `words` are the arguments if they could not be read
 * into `settings`, or else NULL. */
bool launcher_join(const settings *settings, char **words, journal *log);
/* Lets the other ranks go, if there are any. */
void launcher_dismiss(void);

#endif

/* How the program ends when it is not the one to decide. */
#ifndef FEMGRAPH_PLUGIN_PROGRAM_SIGNALS_H
#define FEMGRAPH_PLUGIN_PROGRAM_SIGNALS_H

#include "job.h"

/* From here on, an interruption or a crash removes the job's hidden files, and a crash or an exit
 * inside Gmsh's reader is a message and exit status 1. */
void signals_watch(job *work);

#endif

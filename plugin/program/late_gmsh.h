/* The program loads Gmsh only when a run needs it, which takes longer than most runs do. */
#ifndef FEMGRAPH_PLUGIN_PROGRAM_LATE_GMSH_H
#define FEMGRAPH_PLUGIN_PROGRAM_LATE_GMSH_H

#include "gmsh/host.h"

/* "with Gmsh 4.8.4", or "without Gmsh". */
extern const char late_gmsh_version[];

/* NULL on failure. `purpose` names what needs it. */
const host *late_gmsh_load(const char *purpose, journal *log);

#endif

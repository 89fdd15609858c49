/* Checks of the formats that only Gmsh reads, whose readers carry on when a file is cut short. */
#ifndef FEMGRAPH_PLUGIN_FILES_OTHER_MESH_H
#define FEMGRAPH_PLUGIN_FILES_OTHER_MESH_H

#include "files/text.h"

/* `extension` is in lower case, and `file` is plain. */
bool other_mesh_check(const char *extension, const contents *file, journal *log);

#endif

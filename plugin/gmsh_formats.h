/* The rare formats, which Gmsh writes for us. */
#ifndef FEMGRAPH_PLUGIN_GMSH_FORMATS_H
#define FEMGRAPH_PLUGIN_GMSH_FORMATS_H

#include "journal.h"

#ifdef __cplusplus
extern "C" {
#endif

#define OUTPUT_FORMATS                                                                        \
  "auto|msh|msh1|msh2|msh22|msh3|msh4|msh40|msh41|inp|vtk|mesh|unv|bdf|su2|key|med|cgns|neu|" \
  "diff|ir3|mail|celum|dat|m|p3d|stl|ply2|wrl|x3d|pos|mtx|vtu|npz"

/* What a format holds as Gmsh writes it, besides the mesh itself. */
enum {
  HOLDS_NODE_ORDER = 1,
  HOLDS_ELEMENT_TAGS = 2,
  HOLDS_GROUPS = 4,
  HOLDS_NAMES = 8,
  HOLDS_PERIODIC = 16,
  HOLDS_PARTITIONS = 32,
  HOLDS_VIEWS = 64,
  HOLDS_SURFACES_ONLY = 128,
  HOLDS_NO_MESH = 256
};

typedef struct gmsh_format {
  const char *name; /* Gmsh's name for it, which is also an extension */
  int holds;
} gmsh_format;

/* The one with this name, in any case; or NULL. */
const gmsh_format *gmsh_format_called(const char *name);

#ifdef __cplusplus
}
#endif

#endif

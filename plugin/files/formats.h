/* The file formats that a mesh can be read from and written to. */
#ifndef FEMGRAPH_PLUGIN_FILES_FORMATS_H
#define FEMGRAPH_PLUGIN_FILES_FORMATS_H

#include "journal.h"

#ifdef __cplusplus
extern "C" {
#endif

#define OUTPUT_FORMATS                                                                        \
  "auto|msh|msh1|msh2|msh22|msh3|msh4|msh40|msh41|inp|vtk|mesh|unv|bdf|su2|key|med|cgns|neu|" \
  "diff|ir3|mail|celum|dat|m|p3d|stl|ply2|wrl|x3d|pos|mtx|vtu"

/* What a format can hold, besides the mesh itself. */
enum {
  HOLDS_NODE_ORDER = 1,
  HOLDS_ELEMENT_TAGS = 2,
  HOLDS_GROUPS = 4,
  HOLDS_NAMES = 8,
  HOLDS_PERIODIC = 16,
  HOLDS_PARTITIONS = 32,
  HOLDS_VIEWS = 64,
  HOLDS_SURFACES_ONLY = 128
};

typedef enum format_kind {
  FORMAT_OF_MSH,
  FORMAT_OF_OTHER_MESH,
  FORMAT_OF_VIEWS,
  FORMAT_OF_MATRIX
} format_kind;

typedef struct file_format {
  const char *name; /* Gmsh's name for it, which is also an extension */
  format_kind kind;
  int holds;
  double version; /* of MSH; 0 if the name leaves it open */
} file_format;

/* What follows the last dot of the file's name, or "". */
const char *path_extension(const char *path);
const char *path_name(const char *path);

/* The format called `name`, or with "auto" the one that the path's extension names. */
bool format_choose(const char *name, const char *path, const file_format **format, journal *log);
/* The MSH format that is written for a version. */
const file_format *format_of_msh_version(double version);

#ifdef __cplusplus
}
#endif

#endif

#include "files/formats.h"

#include <string.h>
#include <strings.h>

enum {
  ORDERED = HOLDS_NODE_ORDER,
  TAGGED = ORDERED | HOLDS_ELEMENT_TAGS,
  NAMED = HOLDS_GROUPS | HOLDS_NAMES,
  EVERYTHING = TAGGED | NAMED | HOLDS_PERIODIC | HOLDS_PARTITIONS | HOLDS_VIEWS
};

/* What each holds as Gmsh writes it, which may be less than the format allows. */
static const file_format formats[] = {
    {"msh1", FORMAT_OF_MSH, TAGGED | HOLDS_GROUPS, 1},
    {"msh22", FORMAT_OF_MSH, EVERYTHING, 2.2},
    {"msh3", FORMAT_OF_MSH, EVERYTHING, 3},
    {"msh40", FORMAT_OF_MSH, EVERYTHING, 4},
    {"msh41", FORMAT_OF_MSH, EVERYTHING, 4.1},
    {"msh2", FORMAT_OF_MSH, EVERYTHING, 2.2},
    {"msh4", FORMAT_OF_MSH, EVERYTHING, 4.1},
    {"msh", FORMAT_OF_MSH, EVERYTHING, 0},
    {"inp", FORMAT_OF_OTHER_MESH, TAGGED | NAMED, 0},
    {"key", FORMAT_OF_OTHER_MESH, TAGGED | NAMED, 0},
    {"unv", FORMAT_OF_OTHER_MESH, TAGGED | NAMED, 0},
    {"med", FORMAT_OF_OTHER_MESH, TAGGED | NAMED, 0},
    {"vtk", FORMAT_OF_OTHER_MESH, ORDERED | HOLDS_GROUPS, 0},
    {"vtu", FORMAT_OF_OTHER_MESH, ORDERED, 0},
    {"su2", FORMAT_OF_OTHER_MESH, ORDERED | NAMED, 0},
    {"mesh", FORMAT_OF_OTHER_MESH, ORDERED, 0},
    {"bdf", FORMAT_OF_OTHER_MESH, TAGGED, 0},
    {"nas", FORMAT_OF_OTHER_MESH, TAGGED, 0},
    {"dat", FORMAT_OF_OTHER_MESH, TAGGED, 0},
    {"neu", FORMAT_OF_OTHER_MESH, ORDERED | NAMED, 0},
    {"diff", FORMAT_OF_OTHER_MESH, ORDERED | HOLDS_GROUPS, 0},
    {"ir3", FORMAT_OF_OTHER_MESH, ORDERED, 0},
    {"m", FORMAT_OF_OTHER_MESH, ORDERED | HOLDS_GROUPS, 0},
    {"cgns", FORMAT_OF_OTHER_MESH, NAMED | HOLDS_PERIODIC | HOLDS_PARTITIONS, 0},
    {"p3d", FORMAT_OF_OTHER_MESH, 0, 0},
    {"mail", FORMAT_OF_OTHER_MESH, ORDERED | HOLDS_SURFACES_ONLY, 0},
    {"ply2", FORMAT_OF_OTHER_MESH, ORDERED | HOLDS_SURFACES_ONLY, 0},
    {"wrl", FORMAT_OF_OTHER_MESH, ORDERED | HOLDS_SURFACES_ONLY, 0},
    {"celum", FORMAT_OF_OTHER_MESH, HOLDS_SURFACES_ONLY, 0},
    {"stl", FORMAT_OF_OTHER_MESH, HOLDS_SURFACES_ONLY, 0},
    {"x3d", FORMAT_OF_OTHER_MESH, HOLDS_SURFACES_ONLY, 0},
    {"pos", FORMAT_OF_VIEWS, HOLDS_VIEWS, 0},
    {"mtx", FORMAT_OF_MATRIX, HOLDS_NODE_ORDER, 0},
};

const char *path_name(const char *path) {
  const char *slash = strrchr(path, '/');
  return slash ? slash + 1 : path;
}

const char *path_extension(const char *path) {
  const char *dot = strrchr(path_name(path), '.');
  return dot ? dot + 1 : "";
}

bool format_choose(const char *name, const char *path, const file_format **format, journal *log) {
  const char *wanted = strcmp(name, "auto") == 0 ? path_extension(path) : name;
  for (*format = formats; *format != formats + COUNT_OF(formats); ++*format)
    if (strcasecmp((*format)->name, wanted) == 0) return true;
  return misuse(log, "the extension of \"%s\" names no format; change it, or choose a format: %s",
                path, strchr(OUTPUT_FORMATS, '|') + 1);
}

const file_format *format_of_msh_version(double version) {
  return &formats[version <= 1 ? 0 : version < 3 ? 1 : version < 4 ? 2 : version < 4.1 ? 3 : 4];
}

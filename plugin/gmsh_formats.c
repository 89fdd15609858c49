#include "gmsh_formats.h"

#include <strings.h>

enum {
  ORDERED = HOLDS_NODE_ORDER,
  TAGGED = ORDERED | HOLDS_ELEMENT_TAGS,
  NAMED = HOLDS_GROUPS | HOLDS_NAMES
};

static const gmsh_format formats[] = {
    {"msh3", TAGGED | NAMED | HOLDS_PERIODIC | HOLDS_PARTITIONS | HOLDS_VIEWS},
    {"med", TAGGED | NAMED},
    {"dat", TAGGED},
    {"neu", ORDERED | NAMED},
    {"diff", ORDERED | HOLDS_GROUPS},
    {"ir3", ORDERED},
    {"m", ORDERED | HOLDS_GROUPS},
    {"cgns", NAMED | HOLDS_PERIODIC | HOLDS_PARTITIONS},
    {"p3d", 0},
    {"mail", ORDERED | HOLDS_SURFACES_ONLY},
    {"ply2", ORDERED | HOLDS_SURFACES_ONLY},
    {"wrl", ORDERED | HOLDS_SURFACES_ONLY},
    {"celum", HOLDS_SURFACES_ONLY},
    {"stl", HOLDS_SURFACES_ONLY},
    {"x3d", HOLDS_SURFACES_ONLY},
    {"pos", HOLDS_VIEWS | HOLDS_NO_MESH},
};

const gmsh_format *gmsh_format_called(const char *name) {
  for (size_t k = 0; k < COUNT_OF(formats); k++)
    if (strcasecmp(formats[k].name, name) == 0) return &formats[k];
  return NULL;
}

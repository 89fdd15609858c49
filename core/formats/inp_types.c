/* Most names of element types are a series, a count of nodes, and letters for the variant. */
#include "formats/inp.h"

#include <stdlib.h>

static const unsigned char line3[] = {0, 2, 1};
static const unsigned char tetrahedron10[] = {0, 1, 2, 3, 4, 5, 6, 7, 9, 8};
static const unsigned char pyramid13[] = {0, 1, 2, 3, 4, 5, 8, 10, 6, 7, 9, 11, 12};
static const unsigned char prism15[] = {0, 1, 2, 3, 4, 5, 6, 9, 7, 12, 14, 13, 8, 10, 11};
static const unsigned char hexahedron27[] = {0,  1,  2,  3,  4,  5,  6,  7,  8,  11, 13, 9,  16, 18,
                                             19, 17, 10, 12, 14, 15, 26, 20, 25, 21, 23, 24, 22};

static const fg_element_type shapes[] = {
    {"", 0, FG_LINE, 1, 2, NULL},
    {"", 0, FG_LINE, 2, 3, line3},
    {"", 0, FG_TRIANGLE, 1, 3, NULL},
    {"", 0, FG_TRIANGLE, 2, 6, NULL},
    {"", 0, FG_QUADRANGLE, 1, 4, NULL},
    {"", 0, FG_QUADRANGLE, 2, 8, NULL},
    {"", 0, FG_QUADRANGLE, 2, 9, NULL},
    {"", 0, FG_TETRAHEDRON, 1, 4, NULL},
    {"", 0, FG_TETRAHEDRON, 2, 10, tetrahedron10},
    {"", 0, FG_PYRAMID, 1, 5, NULL},
    {"", 0, FG_PYRAMID, 2, 13, pyramid13},
    {"", 0, FG_PRISM, 1, 6, NULL},
    {"", 0, FG_PRISM, 2, 15, prism15},
    {"", 0, FG_HEXAHEDRON, 1, 8, NULL},
    {"", 0, FG_HEXAHEDRON, 2, 20, hexahedron27},
    {"", 0, FG_HEXAHEDRON, 2, 27, hexahedron27},
};

static const struct {
  const char *names;
  fg_inp_role role;
  int nodes; /* 0 for a series, which the count follows */
} series[] = {
    {"C3D|DC3D|DCC3D|AC3D|F3D|FC3D|EC3D|EMC3D|Q3D|COH3D|GK3D|SC|CSS", FG_INP_SOLID, 0},
    {"CPS|CPE|CPEG|CAX|CGAX|DC2D|DCC2D|DCAX|DCCAX|AC2D|ACAX|EMC2D|COH2D|COHAX|WARP2D", FG_INP_PLANE,
     0},
    {"S|DS|M3D|R3D|SFM3D", FG_INP_SHELL, 0},
    {"T2D|T3D|DC1D|DCC1D|AC1D|R2D|RB2D|RB3D|RAX", FG_INP_BEAM, 0},
    {"STRI3|US3", FG_INP_SHELL, 3},
    {"STRI65", FG_INP_SHELL, 6},
    {"B21|B21H|B23|B23H|B31|B31H|B31R|B31OS|B31OSH|B33|B33H|PIPE21|PIPE21H|PIPE31|PIPE31H|ELBOW31|"
     "FRAME2D|FRAME3D|SAX1|MAX1|MGAX1|DSAX1",
     FG_INP_BEAM, 2},
    {"B22|B22H|B32|B32H|B32R|B32OS|B32OSH|PIPE22|PIPE22H|PIPE32|PIPE32H|ELBOW32|SAX2|SAX2T|MAX2|"
     "MGAX2|DSAX2",
     FG_INP_BEAM, 3},
    {"D", FG_INP_NETWORK, 3},
    {"MASS|ROTARYI|HEATCAP|SPRING1|DASHPOT1|DCOUP2D|DCOUP3D", FG_INP_LINK, 1},
    {"SPRINGA|SPRING2|DASHPOTA|DASHPOT2|GAPUNI|GAPUNIT|GAPCYL|GAPSPHER|DGAP|JOINTC|CONN2D2|CONN3D2",
     FG_INP_LINK, 2},
};

static bool take_shape(const char *name, fg_inp_role role, long nodes, fg_inp_type *type) {
  static const int dimensions[] = {3, 2, 2, 1, 1, 0};
  *type = (fg_inp_type){{name, 0, FG_POINT, 1, (int)nodes, NULL}, role};
  for (size_t k = 0; k < FG_COUNT(shapes); k++) {
    if (shapes[k].nodes != nodes || fg_topology_of(shapes[k].family)->dimension != dimensions[role])
      continue;
    type->shape = shapes[k];
    type->shape.name = name;
    return true;
  }
  return role == FG_INP_LINK;
}

bool fg_inp_find_type(const char *name, fg_inp_type *type) {
  char start[FG_INP_LONGEST_WORD] = "";
  for (size_t k = 0; k < FG_COUNT(series); k++)
    if (series[k].nodes > 0 && fg_inp_is_among(name, series[k].names))
      return take_shape(name, series[k].role, series[k].nodes, type);
  for (size_t at = 1; at < FG_MIN(strlen(name), sizeof start); at++) {
    char *variant = NULL;
    start[at - 1] = name[at - 1];
    const long nodes = name[at] >= '1' && name[at] <= '9' ? strtol(name + at, &variant, 10) : 0;
    if (nodes == 0 || *variant == 'V') continue; /* V: the count of nodes varies */
    for (size_t k = 0; k < FG_COUNT(series); k++)
      if (series[k].nodes == 0 && fg_inp_is_among(start, series[k].names))
        return take_shape(name, series[k].role, nodes, type);
  }
  return false;
}

int fg_inp_facet(fg_family family, int face) {
  static const signed char facets[][FG_MOST_FACES] = {[FG_TETRAHEDRON] = {0, 1, 3, 2},
                                                      [FG_PYRAMID] = {4, 0, 2, 3, 1},
                                                      [FG_PRISM] = {0, 1, 2, 4, 3},
                                                      [FG_HEXAHEDRON] = {0, 5, 1, 3, 4, 2}};
  return face >= 1 && face <= fg_topology_of(family)->faces ? facets[family][face - 1] : FG_NONE;
}

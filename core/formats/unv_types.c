/* The element types of universal files. */
#include "formats/unv.h"

/* Nodes go round each end of an element, and those between the ends come between. */
static const unsigned char line[] = {0, 2, 1}, triangle[] = {0, 3, 1, 4, 2, 5},
                           quadrangle[] = {0, 4, 1, 5, 2, 6, 3, 7},
                           tetrahedron[] = {0, 4, 1, 5, 2, 6, 7, 9, 8, 3},
                           prism[] = {0, 6, 1, 9, 2, 7, 8, 10, 11, 3, 12, 4, 14, 5, 13},
                           hexahedron[] = {0,  8,  1, 11, 2, 13, 3, 9,  10, 12,
                                           14, 15, 4, 16, 5, 18, 6, 19, 7,  17};

const fg_element_type fg_unv_types[FG_UNV_TYPES] = {
    {NULL, 21, FG_LINE, 1, 2, NULL},         {NULL, 24, FG_LINE, 2, 3, line},
    {NULL, 91, FG_TRIANGLE, 1, 3, NULL},     {NULL, 92, FG_TRIANGLE, 2, 6, triangle},
    {NULL, 94, FG_QUADRANGLE, 1, 4, NULL},   {NULL, 95, FG_QUADRANGLE, 2, 8, quadrangle},
    {NULL, 111, FG_TETRAHEDRON, 1, 4, NULL}, {NULL, 118, FG_TETRAHEDRON, 2, 10, tetrahedron},
    {NULL, 112, FG_PRISM, 1, 6, NULL},       {NULL, 113, FG_PRISM, 2, 15, prism},
    {NULL, 115, FG_HEXAHEDRON, 1, 8, NULL},  {NULL, 116, FG_HEXAHEDRON, 2, 20, hexahedron}};

const fg_element_type *fg_unv_type_for(int64_t code, int64_t nodes) {
  enum { FIRST_SOLID = 100, FIRST_DISCRETE = 120, SHELL_OF_REVOLUTION = 171 };
  const bool is_line =
      code < FG_UNV_FIRST_PLANE || code == SHELL_OF_REVOLUTION || code == SHELL_OF_REVOLUTION + 1;
  const int dimension = is_line ? 1 : code < FIRST_SOLID ? 2 : code < FIRST_DISCRETE ? 3 : 0;
  for (int k = 0; k < FG_UNV_TYPES; k++)
    if (fg_unv_types[k].nodes == nodes &&
        fg_topology_of(fg_unv_types[k].family)->dimension == dimension)
      return &fg_unv_types[k];
  return NULL;
}

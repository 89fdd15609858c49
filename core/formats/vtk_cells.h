/* The one table of VTK's cell types, for its two formats and for SU2. */
#ifndef FG_FORMATS_VTK_CELLS_H
#define FG_FORMATS_VTK_CELLS_H

#include "formats/format.h"

enum {
  FG_VTK_LINEAR_TYPES = 8,
  FG_VTK_MOST_NODES = 256 /* of a Lagrange cell: a node's place is a byte */
};

/* The types of a fixed size. They begin with the linear ones, from the point up. */
extern const fg_element_type fg_vtk_fixed_types[];

typedef struct fg_vtk_types {
  size_t count;
  fg_element_type *rows; /* the fixed types, and a Lagrange cell of each family and order */
  unsigned char *places; /* of those cells; each one's are worked out when it is first found */
  bool old_hexahedra;
} fg_vtk_types;

/* VTK 9 swapped the last two edges of the Lagrange hexahedron. XML files before version 2.1, and
 * legacy ones before 5, have the `old_hexahedra`. The pool records any failure. */
fg_vtk_types fg_vtk_all_types(bool old_hexahedra, fg_pool *pool);

/* NULL if no type has this code and so many nodes. */
const fg_element_type *fg_vtk_find_type(fg_vtk_types *types, int64_t code, int64_t nodes);

#endif

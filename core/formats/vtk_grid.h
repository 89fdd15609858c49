/* What VTK's legacy and XML formats share: both are arrays of points, cells and data.
 *
 * The arrays come in any order and explain each other, so a format first lists where they stand.
 * From that list, which the document keeps, the mesh is built (vtk_build.c) and each array is
 * renumbered (vtk_grid.c). Point and cell k have the tag k + 1. */
#ifndef FG_FORMATS_VTK_GRID_H
#define FG_FORMATS_VTK_GRID_H

#include "formats/builder.h"
#include "formats/vtk_cells.h"
#include "formats/vtk_columns.h"

enum { FG_VTK_MOST_COMPONENTS = 1 << 16 };

/* The last two are places in the file, and have no values. */
typedef enum fg_vtk_role {
  FG_VTK_DATA,
  FG_VTK_POINTS,
  FG_VTK_OFFSETS,        /* where each cell ends */
  FG_VTK_CELLS,          /* their points */
  FG_VTK_TYPES,          /* their codes */
  FG_VTK_FIELD,          /* a legacy count of arrays, `components`; `tuples` are not null */
  FG_VTK_ROOM_FOR_ARRAYS /* where more data of its space may go */
} fg_vtk_role;

typedef struct fg_vtk_array {
  fg_vtk_role role;
  fg_space space; /* of the owners of its tuples; FG_SPACES for the file as a whole */
  const char *name;
  const fg_vtk_number *number;
  int components;
  fg_offset tuples;
  size_t begin, end; /* in the file, with its heading */

  fg_bytes bytes; /* the file's, or its own if it had to be decoded */
  size_t at, stop;
  bool binary;

  fg_index first_cell;     /* POLYDATA has a list of cells for each type, */
  int list, code;          /* counted from 1, and no array of types */
  bool is_counted;         /* each cell starts with its size, and there are no offsets */
  bool is_group;           /* it is one of a group's arrays (vtk_columns.h) */
  bool needs_heading;      /* of room: the file has no data of this space */
  size_t offset_at;        /* of an appended array: the digits that say where it is; else 0 */
  size_t coded, coded_end; /* in the file, of one that was decoded */
} fg_vtk_array;

typedef struct fg_vtk_grid {
  fg_list arrays; /* in the order of the file */
  fg_list sizes;  /* of the cells, as fg_index */
  fg_offset count[FG_SPACES];
  bool is_xml, swapped, old_hexahedra;
} fg_vtk_grid;

static inline fg_vtk_array *fg_vtk_array_at(const fg_vtk_grid *grid, fg_offset k) {
  return (fg_vtk_array *)grid->arrays.items + k;
}

/* The first array with this role, or NULL. */
const fg_vtk_array *fg_vtk_find_array(const fg_vtk_grid *grid, fg_vtk_role role);
void fg_vtk_add_array(fg_scanner *in, fg_vtk_grid *grid, const fg_vtk_array *array);
void fg_vtk_add_size(fg_scanner *in, fg_vtk_grid *grid, int64_t size);

/* ---- Values ---- */

/* A scanner at the array's first value, which copies nothing. */
fg_scanner fg_vtk_values(const fg_scanner *in, const fg_vtk_grid *grid, const fg_vtk_array *array);
int64_t fg_vtk_integer(fg_scanner *values, const fg_vtk_number *number);
double fg_vtk_real(fg_scanner *values, const fg_vtk_number *number);
/* Passes so many values of any type. */
void fg_vtk_pass(fg_scanner *values, const fg_vtk_grid *grid, const fg_vtk_number *number,
                 fg_offset count);
/* Fails if any of the array is left. */
void fg_vtk_end_values(fg_scanner *values, const fg_vtk_array *array);

/* Adds the sizes of the cells that an array of offsets tells of. It has one more value than cells
 * if it `starts_at_zero`. */
void fg_vtk_read_offsets(fg_scanner *in, fg_vtk_grid *grid, const fg_vtk_array *offsets,
                         bool starts_at_zero);

/* ---- The two uses of a scan ---- */

void fg_vtk_build(fg_scanner *in, fg_vtk_grid *grid);

/* Renumbers an array, with a scanner and a copier of the bytes that hold it. */
void fg_vtk_copy_array(fg_scanner *in, const fg_vtk_grid *grid, const fg_vtk_array *array);
/* The columns that a copy is to add, if any. The caller frees them. */
void fg_vtk_list_additions(fg_scanner *in, const fg_vtk_grid *grid, fg_vtk_columns *added);
/* Whether one of those takes the place of the array. If so, it warns. */
bool fg_vtk_is_replaced(fg_scanner *in, const fg_vtk_array *array, const fg_vtk_columns *added);

#endif

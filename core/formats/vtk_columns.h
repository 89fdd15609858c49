/* A mesh as the arrays that VTK's two formats write.
 *
 * The cell array FG_VTK_LABELS has the number of each cell's first group, or -1, as Gmsh writes it.
 * For each group the file's own data have an array of its number and dimension, under its name, as
 * meshio has them. A cell array of that name, its mask, is 1 on its members and 0 elsewhere. */
#ifndef FG_FORMATS_VTK_COLUMNS_H
#define FG_FORMATS_VTK_COLUMNS_H

#include "formats/builder.h"
#include "formats/groups.h"
#include "formats/vtk_cells.h"

#define FG_VTK_LABELS "CellEntityIds"

/* The type of an array's values. */
typedef struct fg_vtk_number {
  const char *legacy, *xml;
  enum { FG_VTK_SIGNED, FG_VTK_UNSIGNED, FG_VTK_REAL, FG_VTK_BIT, FG_VTK_STRING } kind;
  int width;
} fg_vtk_number;

/* By its name in either format; NULL if there is none. */
const fg_vtk_number *fg_vtk_number_called(fg_span name);

/* 0 unless some program keeps its materials or boundaries in an array of this name. */
int fg_vtk_label_priority(const char *name);

typedef enum fg_vtk_content {
  FG_VTK_OF_POINTS,
  FG_VTK_OF_CELLS,         /* their points */
  FG_VTK_OF_COUNTED_CELLS, /* the size of each, and then its points */
  FG_VTK_OF_OFFSETS,
  FG_VTK_OF_TYPES,
  FG_VTK_OF_LABELS,
  FG_VTK_OF_GROUP,
  FG_VTK_OF_MASK,
  FG_VTK_OF_PARTS,
  FG_VTK_OF_FIELD,
  FG_VTK_OF_TIME
} fg_vtk_content;

/* An array that is to be written. */
typedef struct fg_vtk_column {
  fg_vtk_content content;
  fg_space space; /* FG_SPACES for the file as a whole */
  const char *name;
  const fg_vtk_number *number;
  int components;
  fg_index source; /* the group or the field */
} fg_vtk_column;

typedef struct fg_vtk_columns {
  const fg_output *output;
  fg_list list;             /* of the data */
  fg_index rows[FG_SPACES]; /* a copy has none for implied elements */
  const fg_element_type **type_of_block;
  fg_sparse group_blocks;
  int *label_of_block;
  fg_namer namers[FG_SPACES]; /* the file's own arrays share the names of the cells' */
  fg_pool pool;               /* records any failure */
} fg_vtk_columns;

static inline const fg_vtk_column *fg_vtk_column_at(const fg_vtk_columns *columns, fg_offset k) {
  return (const fg_vtk_column *)columns->list.items + k;
}

fg_offset fg_vtk_count_columns(const fg_vtk_columns *columns, fg_space space);

/* Start, reserve any names, make one of the two lists, and free whether or not that succeeded. */
void fg_vtk_columns_start(const fg_output *output, fg_vtk_columns *columns);
void fg_vtk_reserve_name(fg_vtk_columns *columns, fg_space space, const char *name);
/* For a new file, of a version before VTK 9's: groups, parts and fields. Fails if VTK has no type
 * for some element. */
fg_status fg_vtk_list_all(fg_vtk_columns *columns, fg_context *context);
/* For a copy: parts and new fields. */
fg_status fg_vtk_list_results(fg_vtk_columns *columns, fg_context *context);
/* For a legacy file of version 5, in which meshio takes "int" to have 64 bits. */
void fg_vtk_widen_integers(fg_vtk_columns *columns);
void fg_vtk_columns_free(fg_vtk_columns *columns);

/* The column of the points, or one of those of the cells. */
fg_vtk_column fg_vtk_mesh_column(fg_vtk_content content);
fg_offset fg_vtk_tuples(const fg_vtk_columns *columns, const fg_vtk_column *column);

typedef enum fg_vtk_form {
  FG_VTK_TEXT,
  FG_VTK_FINITE_TEXT, /* VTK cannot read NaN from legacy text: 0 stands for it, with a warning */
  FG_VTK_BYTES,
  FG_VTK_SWAPPED_BYTES
} fg_vtk_form;

/* Text has a line for each tuple. The sink records any failure. */
void fg_vtk_put_values(const fg_vtk_columns *columns, const fg_vtk_column *column, fg_vtk_form form,
                       fg_sink *out, const fg_context *context);

#endif

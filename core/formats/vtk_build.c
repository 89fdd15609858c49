/* Makes a mesh of a VTK file's arrays. Labels become groups, and data become fields. */
#include "formats/vtk_grid.h"

#include <limits.h>
#include <math.h>

static bool is_numeric(const fg_vtk_array *array) {
  return array->role == FG_VTK_DATA && array->number->kind != FG_VTK_STRING &&
         (array->number->kind != FG_VTK_BIT || !array->binary);
}

/* The array of this space that has the most telling name for labels, or NULL. */
static fg_vtk_array *find_labels(const fg_vtk_grid *grid, fg_space space) {
  fg_vtk_array *best = NULL;
  for (fg_offset k = 0; k < grid->arrays.count; k++) {
    fg_vtk_array *array = fg_vtk_array_at(grid, k);
    if (is_numeric(array) && array->space == space && array->components == 1 &&
        fg_vtk_label_priority(array->name) > (best ? fg_vtk_label_priority(best->name) : 0))
      best = array;
  }
  return best;
}

/* 0 unless it is a whole number from 1 up. */
static int as_label(double value) {
  return value >= 1 && value <= INT_MAX && value == floor(value) ? (int)value : 0;
}

/* ---- Points and cells ---- */

static void build_points(fg_scanner *in, const fg_vtk_grid *grid, const fg_vtk_array *points) {
  fg_scanner values = fg_vtk_values(in, grid, points);
  for (fg_offset k = 0; k < points->tuples && fg_scan_ok(in); k++) {
    double xyz[3] = {0};
    for (int axis = 0; axis < points->components; axis++)
      xyz[axis] = fg_vtk_real(&values, points->number);
    fg_build_node(&values, (fg_tag)k + 1, xyz);
  }
  fg_vtk_end_values(&values, points);
}

static void refuse_cell(fg_scanner *in, fg_offset cell, int64_t code, fg_index size) {
  enum { POLY_VERTEX = 2, POLY_LINE = 4, STRIP = 6, POLYGON = 7, POLYHEDRON = 42 };
  const char *name = code == POLY_VERTEX  ? " (a poly vertex)"
                     : code == POLY_LINE  ? " (a poly line)"
                     : code == STRIP      ? " (a triangle strip)"
                     : code == POLYGON    ? " (a polygon)"
                     : code == POLYHEDRON ? " (a polyhedron)"
                                          : "";
  fg_scan_fail(in,
               "cell %" PRId64 " has %d points and the type %" PRId64
               "%s, and femgraph has no such element%s",
               (int64_t)cell, size, code, name,
               name[0] ? "; cut it into simple cells, as ParaView's Tetrahedralize does" : "");
}

/* The cells of a file. */
typedef struct cell_list {
  fg_vtk_types types;
  unsigned char *row; /* of each one's type */
  int *label;
  int section[4]; /* by dimension */
} cell_list;

static void find_types(fg_scanner *in, const fg_vtk_grid *grid, const fg_vtk_array *array,
                       cell_list *cells) {
  const fg_index *sizes = grid->sizes.items;
  const fg_element_type *type = NULL;
  fg_scanner values = fg_vtk_values(in, grid, array);
  for (fg_offset cell = array->first_cell; cell - array->first_cell < array->tuples; cell++) {
    const int64_t code = array->code ? array->code : fg_vtk_integer(&values, array->number);
    if (!type || type->code != code || type->nodes != sizes[cell])
      type = fg_vtk_find_type(&cells->types, code, sizes[cell]);
    if (!type) {
      refuse_cell(&values, cell, code, sizes[cell]);
      return;
    }
    cells->row[cell] = (unsigned char)(type - cells->types.rows);
  }
  if (!array->code) fg_vtk_end_values(&values, array);
}

static int dimension_of(const cell_list *cells, fg_offset cell) {
  return fg_topology_of(cells->types.rows[cells->row[cell]].family)->dimension;
}

/* A file that has the cells of each dimension together keeps them so: deal.II reads no other. */
static void find_sections(cell_list *cells, fg_offset count) {
  for (fg_offset cell = 0, sections = 0; cell < count; cell++) {
    const int dimension = dimension_of(cells, cell);
    if (cell > 0 && dimension == dimension_of(cells, cell - 1)) continue;
    if (cells->section[dimension]) {
      memset(cells->section, 0, sizeof cells->section);
      return;
    }
    cells->section[dimension] = (int)++sections;
  }
}

static void build_cells(fg_scanner *in, const fg_vtk_grid *grid, const fg_vtk_array *array,
                        const cell_list *cells) {
  fg_scanner values = fg_vtk_values(in, grid, array);
  fg_tag nodes[FG_VTK_MOST_NODES];
  for (fg_offset cell = array->first_cell;
       cell - array->first_cell < array->tuples && fg_scan_ok(in); cell++) {
    const fg_element_type *type = &cells->types.rows[cells->row[cell]];
    if (array->is_counted) fg_vtk_integer(&values, array->number);
    for (int k = 0; k < type->nodes; k++) {
      const int64_t point = fg_vtk_integer(&values, array->number);
      if (point < 0 || point >= grid->count[FG_NODES])
        fg_scan_fail(&values, "cell %" PRId64 " uses point %" PRId64 ", which does not exist",
                     (int64_t)cell, point);
      nodes[k] = (fg_tag)point + 1;
    }
    fg_build_element(&values, type, (fg_tag)cell + 1, nodes, cells->label[cell],
                     array->code ? array->list : cells->section[dimension_of(cells, cell)]);
  }
  fg_vtk_end_values(&values, array);
}

/* ---- Groups ---- */

static void build_mask(fg_scanner *in, const fg_vtk_grid *grid, fg_vtk_array *mask,
                       const cell_list *cells, int number, fg_index group) {
  fg_scanner values = fg_vtk_values(in, grid, mask);
  mask->is_group = true;
  for (fg_offset cell = 0; cell < mask->tuples && fg_scan_ok(in); cell++)
    if (fg_vtk_real(&values, mask->number) != 0 && cells->label[cell] != number)
      fg_build_member(in, group, FG_ELEMENTS, (fg_tag)cell + 1);
  fg_vtk_end_values(&values, mask);
}

/* The groups that the file's own data name, as vtk_columns.h tells. */
static void build_named_groups(fg_scanner *in, const fg_vtk_grid *grid, const cell_list *cells,
                               fg_pool *pool) {
  fg_map mask_of_name = {.pool = pool};
  for (fg_index k = 0; k < grid->arrays.count; k++) {
    const fg_vtk_array *array = fg_vtk_array_at(grid, k);
    if (is_numeric(array) && array->space == FG_ELEMENTS && array->components == 1)
      fg_map_enter(&mask_of_name, fg_name_key(fg_span_of(array->name)), k);
  }
  for (fg_offset k = 0; k < grid->arrays.count && fg_scan_check(in, pool); k++) {
    fg_vtk_array *array = fg_vtk_array_at(grid, k);
    if (!is_numeric(array) || array->space != FG_SPACES || array->number->kind == FG_VTK_REAL ||
        array->tuples * array->components != 2)
      continue;
    fg_scanner values = fg_vtk_values(in, grid, array);
    const int number = as_label(fg_vtk_real(&values, array->number));
    const double dimension = fg_vtk_real(&values, array->number);
    if (number == 0 || !(dimension >= 0 && dimension <= 3)) continue;
    array->is_group = true;
    const fg_index group = fg_build_group(in, (int)dimension, number, fg_span_of(array->name));
    const fg_index mask = fg_map_find(&mask_of_name, fg_name_key(fg_span_of(array->name)));
    if (mask != FG_NONE && strcmp(fg_vtk_array_at(grid, mask)->name, array->name) == 0 &&
        !fg_vtk_array_at(grid, mask)->is_group)
      build_mask(in, grid, fg_vtk_array_at(grid, mask), cells, number, group);
  }
}

static void build_cell_groups(fg_scanner *in, const cell_list *cells, fg_offset count) {
  for (fg_offset cell = 0; cell < count; cell++) {
    const int label = cells->label[cell], dimension = dimension_of(cells, cell);
    if (label == 0 ||
        (cell > 0 && label == cells->label[cell - 1] && dimension == dimension_of(cells, cell - 1)))
      continue;
    fg_build_entity_member(in, fg_build_group(in, dimension, label, fg_span_of("")), label);
  }
}

static void build_point_groups(fg_scanner *in, const fg_vtk_grid *grid,
                               const fg_vtk_array *labels) {
  fg_scanner values = fg_vtk_values(in, grid, labels);
  for (fg_offset k = 0; k < labels->tuples && fg_scan_ok(in); k++) {
    const int label = as_label(fg_vtk_real(&values, labels->number));
    if (label)
      fg_build_member(in, fg_build_group(in, 0, label, fg_span_of("")), FG_NODES, (fg_tag)k + 1);
  }
}

/* Femgraph's own labels say all there is of the groups, and are no data. Another program's stay
 * data too, so that it finds them again in VTK's other format. */
static void build_groups(fg_scanner *in, const fg_vtk_grid *grid, const cell_list *cells,
                         fg_pool *pool) {
  fg_vtk_array *labels = find_labels(grid, FG_ELEMENTS), *at_points = find_labels(grid, FG_NODES);
  if (labels) labels->is_group = strcmp(labels->name, FG_VTK_LABELS) == 0;
  if (labels && (labels->is_group || strcmp(labels->name, "gmsh:physical") == 0))
    build_named_groups(in, grid, cells, pool);
  else if (at_points)
    build_point_groups(in, grid, at_points);
  build_cell_groups(in, cells, grid->count[FG_ELEMENTS]);
}

/* ---- Data ---- */

/* A tuple that is all NaN stands for no value. */
static void build_field(fg_scanner *in, const fg_vtk_grid *grid, const fg_vtk_array *array,
                        double *row) {
  const double exact = 0x1p53;
  fg_scanner values = fg_vtk_values(in, grid, array);
  fg_build_field(in, fg_span_of(array->name), array->space, array->components, 0);
  for (fg_offset k = 0; k < array->tuples && fg_scan_ok(in); k++) {
    bool has_value = false;
    for (int j = 0; j < array->components; j++) {
      row[j] = fg_vtk_real(&values, array->number);
      has_value |= !isnan(row[j]);
      if (array->number->kind != FG_VTK_REAL && fabs(row[j]) >= exact)
        fg_leave_behind(in, "the last digits of \"%s\"", array->name);
    }
    if (has_value) fg_build_row(in, (fg_tag)k + 1, row);
  }
  fg_vtk_end_values(&values, array);
}

static void build_data(fg_scanner *in, const fg_vtk_grid *grid, const fg_vtk_array *array,
                       double *row) {
  fg_scanner values = fg_vtk_values(in, grid, array);
  if (array->space != FG_SPACES && is_numeric(array)) {
    build_field(in, grid, array, row);
    return;
  }
  fg_leave_behind(in, "the array \"%s\"", array->name);
  if (array->space == FG_SPACES) return;
  if (array->number->kind == FG_VTK_BIT)
    fg_scan_fail(&values, "packed bits cannot be renumbered; save them as UInt8, or as text");
  fg_vtk_pass(&values, grid, array->number, array->tuples * array->components);
  fg_vtk_end_values(&values, array);
}

/* ---- The whole ---- */

static void read_labels(fg_scanner *in, const fg_vtk_grid *grid, int *label) {
  const fg_vtk_array *labels = find_labels(grid, FG_ELEMENTS);
  if (!labels) return;
  fg_scanner values = fg_vtk_values(in, grid, labels);
  for (fg_offset cell = 0; cell < labels->tuples && fg_scan_ok(in); cell++)
    label[cell] = as_label(fg_vtk_real(&values, labels->number));
  fg_vtk_end_values(&values, labels);
}

void fg_vtk_build(fg_scanner *in, fg_vtk_grid *grid) {
  fg_pool pool = {0};
  const fg_offset count = grid->count[FG_ELEMENTS];
  if (!fg_scan_ok(in)) return;
  cell_list cells = {.types = fg_vtk_all_types(grid->old_hexahedra, &pool),
                     .row = fg_take_zeroed(&pool, count, sizeof *cells.row),
                     .label = fg_take_zeroed(&pool, count, sizeof *cells.label)};
  double *row = fg_take(&pool, FG_VTK_MOST_COMPONENTS, sizeof *row);
  for (fg_offset k = 0; k < grid->arrays.count && fg_scan_check(in, &pool); k++) {
    const fg_vtk_array *array = fg_vtk_array_at(grid, k);
    if (array->role == FG_VTK_POINTS) build_points(in, grid, array);
    if (array->role == FG_VTK_TYPES || array->code) find_types(in, grid, array, &cells);
  }
  if (fg_scan_check(in, &pool)) {
    find_sections(&cells, count);
    read_labels(in, grid, cells.label);
    build_groups(in, grid, &cells, &pool);
  }
  for (fg_offset k = 0; k < grid->arrays.count && fg_scan_ok(in); k++) {
    const fg_vtk_array *array = fg_vtk_array_at(grid, k);
    if (array->role == FG_VTK_CELLS) build_cells(in, grid, array, &cells);
    if (array->role == FG_VTK_DATA && !array->is_group) build_data(in, grid, array, row);
  }
  fg_pool_free(&pool);
}

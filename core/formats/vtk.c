/* VTK's legacy format up to version 5.1, as text or binary: unstructured grids and polygonal data.
 */
#include "formats/vtk.h"

#include "formats/copier.h"

static const char signature[] = "# vtk DataFile Version";

typedef struct legacy_file {
  fg_vtk_grid grid;
  bool binary, is_polygonal, is_version_5;
  fg_space space;               /* of the data now being read */
  bool has_room[FG_SPACES + 1]; /* for arrays, in the list */
  int last_list;                /* of cells, from 1 */
} legacy_file;

/* ---- Words ---- */

/* Passes the next word if it is this one. Binary values may come instead, so nothing else is. */
static bool accept_keyword(fg_scanner *in, const char *keyword) {
  const size_t at = in->at;
  if (fg_span_is(fg_scan_word(in), keyword)) return true;
  in->at = at;
  return false;
}

static int hex_digit(char letter) {
  static const char digits[] = "0123456789abcdef";
  const char *found = letter ? strchr(digits, fg_lower(letter)) : NULL;
  return found ? (int)(found - digits) : FG_NONE;
}

/* A name has "%20" for a space, and so on. */
static const char *decode_name(fg_scanner *in, fg_span word) {
  char *name = fg_take_zeroed(&in->document->pool, (fg_offset)word.length + 1, 1);
  for (int k = 0, length = 0; name && k < word.length; k++) {
    const char *at = word.first + k;
    const bool is_code = *at == '%' && hex_digit(at[1]) >= 0 && hex_digit(at[2]) >= 0;
    name[length++] = (char)(is_code ? 16 * hex_digit(at[1]) + hex_digit(at[2]) : *at);
    k += is_code ? 2 : 0;
  }
  return fg_scan_check(in, &in->document->pool) ? name : "";
}

static const fg_vtk_number *scan_number(fg_scanner *in) {
  const fg_span word = fg_scan_word(in);
  const fg_vtk_number *number = fg_vtk_number_called(word);
  if (!number)
    fg_scan_fail(in, "\"%.*s\" is not a type of VTK's that femgraph reads", FG_MIN(word.length, 40),
                 word.first);
  return number ? number : fg_vtk_number_called(fg_span_of("int"));
}

static int scan_components(fg_scanner *in) {
  const int64_t count = fg_scan_integer(in, 0);
  if (count < 1 || count > FG_VTK_MOST_COMPONENTS)
    fg_scan_fail(in, "an array has from 1 to %d components, not %" PRId64, FG_VTK_MOST_COMPONENTS,
                 count);
  return fg_scan_ok(in) ? (int)count : 1;
}

/* ---- Arrays ---- */

/* It ends at an empty line, but a component with no name has one too. */
static void pass_metadata(fg_scanner *in, int components) {
  if (!accept_keyword(in, "METADATA")) return;
  fg_scan_line(in);
  for (fg_span line; (line = fg_span_trim(fg_scan_line(in))).length > 0;)
    for (int k = 0; k < components && fg_span_is(line, "COMPONENT_NAMES"); k++) fg_scan_line(in);
}

/* Passes the rest of the heading's line, and notes that the values start there. */
static fg_scanner start_values(fg_scanner *in, const legacy_file *file, fg_vtk_array *array) {
  if (file->binary || array->number->kind == FG_VTK_STRING) fg_scan_line(in);
  array->bytes = in->bytes;
  array->at = in->at;
  array->binary = file->binary;
  return fg_vtk_values(in, &file->grid, array);
}

static void add_array(fg_scanner *in, legacy_file *file, fg_vtk_array *array, size_t stop) {
  in->at = array->stop = stop;
  pass_metadata(in, array->components);
  fg_scan_space(in);
  array->end = in->at;
  fg_vtk_add_array(in, &file->grid, array);
}

static void scan_values(fg_scanner *in, legacy_file *file, fg_vtk_array *array, fg_offset count) {
  fg_scanner values = start_values(in, file, array);
  fg_vtk_pass(&values, &file->grid, array->number, count);
  add_array(in, file, array, values.at);
}

static void scan_tuples(fg_scanner *in, legacy_file *file, fg_vtk_array array) {
  scan_values(in, file, &array, array.tuples * array.components);
}

/* ---- Points and cells ---- */

static void scan_points(fg_scanner *in, legacy_file *file, fg_vtk_array array) {
  if (fg_vtk_find_array(&file->grid, FG_VTK_POINTS)) fg_scan_fail(in, "POINTS come twice");
  array.role = FG_VTK_POINTS;
  array.space = FG_NODES;
  array.name = "POINTS";
  array.components = 3;
  array.tuples = file->grid.count[FG_NODES] = (fg_offset)fg_scan_count(in, 0, "points");
  array.number = scan_number(in);
  scan_tuples(in, file, array);
}

static void scan_counted_cells(fg_scanner *in, legacy_file *file, fg_vtk_array *array,
                               fg_offset total) {
  fg_scanner values = start_values(in, file, array);
  array->is_counted = true;
  for (fg_offset k = 0; k < array->tuples && fg_scan_ok(in); k++) {
    const int64_t size = fg_vtk_integer(&values, array->number);
    fg_vtk_add_size(&values, &file->grid, size);
    if (!fg_scan_ok(in)) return;
    fg_vtk_pass(&values, &file->grid, array->number, size);
    total -= size + 1;
  }
  if (total != 0) fg_scan_fail(in, "the cells do not hold as many numbers as their heading says");
  add_array(in, file, array, values.at);
}

/* Since version 5 the heading counts the offsets, which are one more than the cells. */
static void scan_offset_cells(fg_scanner *in, legacy_file *file, fg_vtk_array *array,
                              fg_offset total) {
  const fg_offset values = array->tuples;
  array->tuples = FG_MAX(values - 1, 0);
  fg_vtk_array offsets = *array;
  offsets.role = FG_VTK_OFFSETS;
  offsets.name = "OFFSETS";
  offsets.code = 0;
  offsets.number = scan_number(in);
  scan_values(in, file, &offsets, values);
  if (values == 0) file->grid.arrays.count -= fg_scan_ok(in);
  fg_vtk_read_offsets(in, &file->grid, &offsets, values > 0);
  if (!accept_keyword(in, "CONNECTIVITY")) fg_scan_fail(in, "CONNECTIVITY must follow the OFFSETS");
  array->number = scan_number(in);
  scan_values(in, file, array, total);
}

/* False if the keyword starts no list of cells. */
static bool scan_cells(fg_scanner *in, legacy_file *file, fg_span keyword, fg_vtk_array array) {
  static const struct {
    const char *keyword;
    int code;
  } lists[] = {
      {"CELLS", 0}, {"VERTICES", 2}, {"LINES", 4}, {"POLYGONS", 7}, {"TRIANGLE_STRIPS", 6}};
  int list = 0;
  while (list < (int)FG_COUNT(lists) && !fg_span_is(keyword, lists[list].keyword)) list++;
  if (list == FG_COUNT(lists) || file->is_polygonal != (list > 0)) return false;
  if (list < file->last_list)
    fg_scan_fail(in, "%s cannot come after %s", lists[list].keyword,
                 lists[file->last_list - 1].keyword);
  file->last_list = array.list = list + 1;
  array.role = FG_VTK_CELLS;
  array.space = FG_ELEMENTS;
  array.name = lists[list].keyword;
  array.code = lists[list].code;
  array.first_cell = (fg_index)file->grid.sizes.count;
  array.tuples = (fg_offset)fg_scan_count(in, 0, "cells");
  const fg_offset total = (fg_offset)fg_scan_count(in, 0, "numbers");
  if (accept_keyword(in, "OFFSETS"))
    scan_offset_cells(in, file, &array, total);
  else
    scan_counted_cells(in, file, &array, total);
  file->grid.count[FG_ELEMENTS] = file->grid.sizes.count;
  return true;
}

/* ---- Data ---- */

static void scan_field(fg_scanner *in, legacy_file *file, fg_vtk_array array) {
  fg_scan_word(in);
  fg_scan_space(in);
  fg_vtk_array heading = {.role = FG_VTK_FIELD, .begin = in->at};
  const size_t count = fg_scan_count(in, 0, "arrays");
  const fg_offset position = file->grid.arrays.count;
  heading.end = in->at;
  heading.components = (int)count;
  fg_vtk_add_array(in, &file->grid, &heading);
  for (size_t k = 0; k < count && fg_scan_ok(in); k++) {
    const fg_span name = fg_scan_word(in);
    if (fg_span_is(name, "NULL_ARRAY")) continue;
    array.begin = fg_scan_offset(in, name.first);
    array.name = decode_name(in, name);
    array.components = scan_components(in);
    array.tuples = (fg_offset)fg_scan_count(in, 0, "tuples");
    array.number = scan_number(in);
    fg_vtk_array_at(&file->grid, position)->tuples++;
    scan_tuples(in, file, array);
  }
}

/* False if the keyword starts no array of data. */
static bool scan_attribute(fg_scanner *in, legacy_file *file, fg_span keyword, fg_vtk_array array) {
  /* After the name: "t" is the type, "c" the components, "n" the tuples, and "s" as SCALARS have.
   */
  static const struct attribute {
    const char *keyword, *heading;
    int components;
  } attributes[] = {{"SCALARS", "ts", 1},      {"VECTORS", "t", 3},
                    {"NORMALS", "t", 3},       {"TENSORS", "t", 9},
                    {"TENSORS6", "t", 6},      {"GLOBAL_IDS", "t", 1},
                    {"PEDIGREE_IDS", "t", 1},  {"EDGE_FLAGS", "t", 1},
                    {"COLOR_SCALARS", "c", 1}, {"TEXTURE_COORDINATES", "ct", 1},
                    {"LOOKUP_TABLE", "n", 4}};
  const struct attribute *row = attributes, *end = attributes + FG_COUNT(attributes);
  while (row < end && !fg_span_is(keyword, row->keyword)) row++;
  if (row == end || file->space == FG_SPACES) return false;
  array.name = decode_name(in, fg_scan_word(in));
  array.components = row->components;
  array.tuples = file->grid.count[file->space];
  array.number = fg_vtk_number_called(fg_span_of(file->binary ? "unsigned_char" : "float"));
  for (const char *part = row->heading; *part; part++) {
    if (*part == 't') array.number = scan_number(in);
    if (*part == 'c') array.components = scan_components(in);
    if (*part == 'n') {
      array.tuples = (fg_offset)fg_scan_count(in, 0, "colours");
      array.space = FG_SPACES;
    }
    if (*part != 's') continue;
    in->at += strspn(fg_scan_here(in), " \t");
    if (*fg_scan_here(in) >= '0' && *fg_scan_here(in) <= '9')
      array.components = scan_components(in);
    if (accept_keyword(in, "LOOKUP_TABLE")) fg_scan_word(in);
  }
  scan_tuples(in, file, array);
  return true;
}

/* Notes the first place where more arrays of a space can go. */
static void add_room(fg_scanner *in, legacy_file *file, fg_space space, size_t at) {
  if (file->has_room[space]) return;
  file->has_room[space] = true;
  fg_vtk_add_array(in, &file->grid,
                   &(fg_vtk_array){.role = FG_VTK_ROOM_FOR_ARRAYS,
                                   .space = space,
                                   .begin = at,
                                   .end = at,
                                   .needs_heading = space != file->space});
}

static void start_data(fg_scanner *in, legacy_file *file, fg_space space, size_t at) {
  add_room(in, file, file->space, at);
  file->space = space;
  const int64_t count = fg_scan_integer(in, 0);
  if (count != file->grid.count[space])
    fg_scan_fail(in, "the data are for %" PRId64 " %s, but there are %" PRId64, count,
                 space == FG_NODES ? "points" : "cells", (int64_t)file->grid.count[space]);
}

/* ---- The file ---- */

static void scan_heading(fg_scanner *in, legacy_file *file) {
  fg_scan_space(in);
  const fg_span first = fg_scan_line(in), start = {first.first, (int)strlen("# vtk")};
  if (first.length < start.length || !fg_span_is(start, "# vtk")) {
    in->at = 0;
    fg_scan_fail(in, "a VTK file starts with \"%s\"", signature);
  }
  const int skipped = FG_MIN(first.length, (int)strlen(signature));
  file->is_version_5 =
      *fg_span_trim((fg_span){first.first + skipped, first.length - skipped}).first >= '5';
  file->grid.old_hexahedra = !file->is_version_5;
  fg_scan_line(in);
  file->binary = accept_keyword(in, "BINARY");
  if ((!file->binary && !accept_keyword(in, "ASCII")) || !accept_keyword(in, "DATASET"))
    fg_scan_fail(in, "ASCII or BINARY, and then DATASET, must follow the title");
  const fg_span kind = fg_scan_word(in);
  file->is_polygonal = fg_span_is(kind, "POLYDATA");
  if (!file->is_polygonal && !fg_span_is(kind, "UNSTRUCTURED_GRID"))
    fg_scan_fail(in,
                 "a DATASET \"%.*s\" lists no cells to number; save it as an UNSTRUCTURED_GRID, as "
                 "ParaView's Append Datasets does",
                 FG_MIN(kind.length, 40), kind.first);
}

static void scan_section(fg_scanner *in, legacy_file *file, fg_span keyword) {
  fg_vtk_array array = {.space = file->space,
                        .number = fg_vtk_number_called(fg_span_of("int")),
                        .components = 1,
                        .begin = fg_scan_offset(in, keyword.first)};
  if (fg_span_is(keyword, "POINTS")) {
    scan_points(in, file, array);
  } else if (fg_span_is(keyword, "CELL_TYPES") && !file->is_polygonal) {
    array.role = FG_VTK_TYPES;
    array.space = FG_ELEMENTS;
    array.name = "CELL_TYPES";
    array.tuples = (fg_offset)fg_scan_count(in, 0, "cells");
    scan_tuples(in, file, array);
  } else if (fg_span_is(keyword, "POINT_DATA") || fg_span_is(keyword, "CELL_DATA")) {
    start_data(in, file, fg_span_is(keyword, "POINT_DATA") ? FG_NODES : FG_ELEMENTS, array.begin);
  } else if (fg_span_is(keyword, "FIELD")) {
    scan_field(in, file, array);
  } else if (!scan_cells(in, file, keyword, array) && !scan_attribute(in, file, keyword, array)) {
    const bool is_number = *keyword.first >= '-' && *keyword.first <= '9';
    fg_scan_fail(in, "\"%.*s\" %s", FG_MIN(keyword.length, 40), keyword.first,
                 is_number ? "is one value more than the counts say"
                           : "is not a keyword that VTK has at this place");
  }
}

static void check_counts(fg_scanner *in, const legacy_file *file) {
  const fg_vtk_grid *grid = &file->grid;
  if (!file->is_polygonal && !fg_vtk_find_array(grid, FG_VTK_TYPES))
    fg_scan_fail(in, "the file ends before its CELL_TYPES: it is truncated");
  for (fg_offset k = 0; k < grid->arrays.count; k++) {
    const fg_vtk_array *array = fg_vtk_array_at(grid, k);
    if ((array->role != FG_VTK_DATA && array->role != FG_VTK_TYPES) || array->space == FG_SPACES ||
        array->tuples == grid->count[array->space])
      continue;
    in->at = array->begin;
    fg_scan_fail(in, "\"%s\" has %" PRId64 " tuples, not %" PRId64, array->name,
                 (int64_t)array->tuples, (int64_t)grid->count[array->space]);
  }
}

static void read_file(fg_scanner *in) {
  legacy_file *file = in->document->state = fg_take(&in->document->pool, 1, sizeof *file);
  if (!fg_scan_check(in, &in->document->pool)) return;
  *file = (legacy_file){.grid.swapped = FG_VTK_IS_SWAPPED, .space = FG_SPACES};
  scan_heading(in, file);
  for (fg_span word; fg_scan_ok(in) && (word = fg_scan_word(in)).length > 0;)
    scan_section(in, file, word);
  add_room(in, file, file->space, in->at);
  add_room(in, file, FG_ELEMENTS, in->at);
  add_room(in, file, FG_NODES, in->at);
  check_counts(in, file);
  fg_vtk_build(in, &file->grid);
}

static void recount_field(fg_scanner *in, const fg_vtk_array *field, const fg_vtk_columns *added) {
  int count = field->components;
  for (fg_offset k = 1; k <= field->tuples; k++) count -= fg_vtk_is_replaced(in, field + k, added);
  fg_sink *out = count < field->components ? fg_copy_replace(in, field->begin, field->end) : NULL;
  if (out) fg_put_integer(out, count);
}

static void fill_room(fg_scanner *in, const legacy_file *file, const fg_vtk_array *room,
                      const fg_vtk_columns *added) {
  if (fg_vtk_count_columns(added, room->space) == 0) return;
  fg_sink *out = fg_copy_replace(in, room->begin, room->end);
  if (!out) return;
  if (in->bytes.first[room->begin - 1] != '\n') fg_put_letter(out, '\n');
  fg_vtk_put_data(added, room->space, room->needs_heading, file->binary, out, in->outcome->context);
}

static void copy_file(fg_scanner *in, const legacy_file *file) {
  fg_vtk_columns added;
  fg_vtk_list_additions(in, &file->grid, &added);
  if (file->is_version_5) fg_vtk_widen_integers(&added);
  for (fg_offset k = 0; k < file->grid.arrays.count && fg_scan_ok(in); k++) {
    const fg_vtk_array *array = fg_vtk_array_at(&file->grid, k);
    if (array->role == FG_VTK_FIELD)
      recount_field(in, array, &added);
    else if (array->role == FG_VTK_ROOM_FOR_ARRAYS)
      fill_room(in, file, array, &added);
    else if (fg_vtk_is_replaced(in, array, &added))
      fg_copy_replace(in, array->begin, array->end);
    else
      fg_vtk_copy_array(in, &file->grid, array);
  }
  fg_vtk_columns_free(&added);
}

static void scan(fg_scanner *in) {
  if (in->copier)
    copy_file(in, in->document->state);
  else
    read_file(in);
}

static bool recognise(fg_bytes bytes) {
  return strncmp(bytes.first, signature, strlen(signature)) == 0;
}

const fg_file_format fg_vtk_format = {.name = "vtk",
                                      .extensions = "vtk",
                                      .holds = FG_HOLDS_GROUPS | FG_HOLDS_NAMES | FG_HOLDS_PARTS |
                                               FG_HOLDS_FIELDS | FG_HOLDS_BINARY,
                                      .recognise = recognise,
                                      .scan = scan,
                                      .write = fg_vtk_write};

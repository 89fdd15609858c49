#include "formats/vtk_grid.h"

#include "formats/copier.h"
#include "formats/lists.h"

const fg_vtk_array *fg_vtk_find_array(const fg_vtk_grid *grid, fg_vtk_role role) {
  for (fg_offset k = 0; k < grid->arrays.count; k++)
    if (fg_vtk_array_at(grid, k)->role == role) return fg_vtk_array_at(grid, k);
  return NULL;
}

void fg_vtk_add_array(fg_scanner *in, fg_vtk_grid *grid, const fg_vtk_array *array) {
  fg_vtk_array *added = fg_list_extend(&grid->arrays, &in->document->pool, 1, sizeof *added);
  if (added) *added = *array;
  fg_scan_check(in, &in->document->pool);
}

void fg_vtk_add_size(fg_scanner *in, fg_vtk_grid *grid, int64_t size) {
  if (size < 0 || size > INT32_MAX)
    fg_scan_fail(in, "cell %" PRId64 " cannot have %" PRId64 " points", (int64_t)grid->sizes.count,
                 size);
  fg_index *added = fg_list_extend(&grid->sizes, &in->document->pool, 1, sizeof *added);
  if (added) *added = (fg_index)size;
  if (!added) fg_scan_check(in, &in->document->pool);
}

/* ---- Values ---- */

static void go_to_values(fg_scanner *in, const fg_vtk_grid *grid, const fg_vtk_array *array) {
  if (array->bytes.first != in->bytes.first) in->name = "the decoded data";
  in->bytes = array->bytes;
  in->at = array->at;
  in->binary = array->binary;
  in->swapped = grid->swapped;
  in->place = array->name;
}

fg_scanner fg_vtk_values(const fg_scanner *in, const fg_vtk_grid *grid, const fg_vtk_array *array) {
  fg_scanner values = *in;
  values.copier = NULL;
  go_to_values(&values, grid, array);
  return values;
}

int64_t fg_vtk_integer(fg_scanner *values, const fg_vtk_number *number) {
  if (number->kind != FG_VTK_SIGNED && number->kind != FG_VTK_UNSIGNED) {
    fg_scan_fail(values, "its type is %s, but it must hold whole numbers", number->xml);
    return 0;
  }
  const int64_t value = fg_scan_integer(values, number->width);
  const bool has_wrapped =
      values->binary && value < 0 && number->kind == FG_VTK_UNSIGNED && number->width < 8;
  return has_wrapped ? value + ((int64_t)1 << 8 * number->width) : value;
}

double fg_vtk_real(fg_scanner *values, const fg_vtk_number *number) {
  if (!values->binary || number->kind == FG_VTK_REAL) return fg_scan_real(values, number->width);
  const int64_t value = fg_vtk_integer(values, number);
  return number->kind == FG_VTK_UNSIGNED ? (double)(uint64_t)value : (double)value;
}

/* In XML a string is the codes of its letters, and a zero. In a legacy file it is a line, or in a
 * binary one its length and its letters. The top two bits of the length say how wide that is. */
static void pass_string(fg_scanner *values, const fg_vtk_grid *grid) {
  if (grid->is_xml) {
    while (fg_scan_integer(values, 1) != 0) continue;
  } else if (values->binary) {
    const unsigned first = (unsigned char)fg_scan_integer(values, 1);
    size_t length = first & 0x3f;
    for (int k = 8 >> (first >> 6); k > 1; k--)
      length = length << 8 | (unsigned char)fg_scan_integer(values, 1);
    fg_scan_bytes(values, length);
  } else {
    values->at += strcspn(fg_scan_here(values), "\n");
    fg_scan_bytes(values, 1);
  }
}

/* A word that starts as a number does is left for whoever needs its value to check. */
static void pass_number(fg_scanner *values) {
  fg_scan_space(values);
  const char *at = fg_scan_here(values);
  if (*at != '-' && (*at < '0' || *at > '9')) {
    fg_scan_real(values, 0);
    return;
  }
  while (*at > ' ' && *at != '<') at++;
  values->at = fg_scan_offset(values, at);
}

void fg_vtk_pass(fg_scanner *values, const fg_vtk_grid *grid, const fg_vtk_number *number,
                 fg_offset count) {
  if (values->binary && number->kind != FG_VTK_STRING) {
    fg_scan_bytes(values,
                  (size_t)(number->kind == FG_VTK_BIT ? (count + 7) / 8 : count * number->width));
    return;
  }
  for (fg_offset k = 0; k < count && fg_scan_ok(values); k++)
    if (number->kind == FG_VTK_STRING)
      pass_string(values, grid);
    else
      pass_number(values);
}

void fg_vtk_end_values(fg_scanner *values, const fg_vtk_array *array) {
  if (!values->binary) fg_scan_space(values);
  if (values->at < array->stop) fg_scan_fail(values, "it holds more values than the counts say");
}

void fg_vtk_read_offsets(fg_scanner *in, fg_vtk_grid *grid, const fg_vtk_array *offsets,
                         bool starts_at_zero) {
  fg_scanner values = fg_vtk_values(in, grid, offsets);
  if (starts_at_zero && fg_vtk_integer(&values, offsets->number) != 0)
    fg_scan_fail(&values, "the first offset must be 0");
  for (int64_t k = 0, last = 0; k < offsets->tuples && fg_scan_ok(in); k++) {
    const int64_t next = fg_vtk_integer(&values, offsets->number);
    if (next < last) fg_scan_fail(&values, "the offsets must not fall");
    if (fg_scan_ok(in)) fg_vtk_add_size(&values, grid, next - last);
    last = next;
  }
  fg_vtk_end_values(&values, offsets);
}

/* ---- Renumbering ---- */

/* Passes any space, and returns the place of the next value. */
static size_t next_value(fg_scanner *in) {
  if (!in->binary) fg_scan_space(in);
  return in->at;
}

/* Puts a number in place of the one that was just read from `begin`. */
static void replace_integer(fg_scanner *in, const fg_vtk_number *number, size_t begin,
                            int64_t value) {
  const int bits = 8 * number->width - (number->kind == FG_VTK_SIGNED);
  if (bits < 32 && value >> bits)
    fg_scan_fail(in, "the new number %" PRId64 " does not fit the type %s", value, number->xml);
  fg_sink *out = fg_copy_replace(in, begin, in->at);
  if (out && in->binary) fg_put_binary(out, (uint64_t)value, number->width, in->swapped);
  if (out && !in->binary) fg_put_integer(out, value);
}

static void move_tuples(fg_scanner *in, const fg_vtk_grid *grid, const fg_vtk_array *array) {
  const bool is_lines = array->number->kind == FG_VTK_STRING && !grid->is_xml;
  for (fg_offset k = 0; k < array->tuples && fg_scan_ok(in); k++) {
    fg_record_begin(in, is_lines ? in->at : next_value(in));
    fg_vtk_pass(in, grid, array->number, array->components);
    fg_record_end(in, in->at, array->space, (fg_tag)k + 1, 0);
  }
  fg_sort_records(in);
}

static void move_cells(fg_scanner *in, const fg_vtk_grid *grid, const fg_vtk_array *array) {
  const fg_index *sizes = grid->sizes.items, first = array->first_cell;
  fg_require_section(in, (fg_tag)first + 1, (size_t)array->tuples);
  for (fg_index cell = first; cell - first < array->tuples && fg_scan_ok(in); cell++) {
    fg_record_begin(in, next_value(in));
    if (array->is_counted) fg_vtk_integer(in, array->number);
    for (fg_index k = 0; k < sizes[cell]; k++) {
      const size_t begin = next_value(in);
      const fg_tag node = (fg_tag)fg_vtk_integer(in, array->number) + 1;
      replace_integer(in, array->number, begin, (int64_t)fg_new_tag(in, FG_NODES, node) - 1);
    }
    fg_record_end(in, in->at, FG_ELEMENTS, (fg_tag)cell + 1, 0);
  }
  fg_sort_records(in);
}

static void sum_offsets(fg_scanner *in, const fg_vtk_grid *grid, const fg_vtk_array *array) {
  fg_pool pool = {0};
  const fg_index *old_sizes = grid->sizes.items;
  fg_index *sizes = fg_take(&pool, grid->sizes.count, sizeof *sizes);
  for (fg_index cell = 0; sizes && cell < grid->sizes.count; cell++)
    sizes[fg_new_tag(in, FG_ELEMENTS, (fg_tag)cell + 1) - 1] = old_sizes[cell];
  if (!grid->is_xml) fg_vtk_integer(in, array->number);
  fg_scan_check(in, &pool);
  for (int64_t k = 0, sum = 0; sizes && k < array->tuples && fg_scan_ok(in); k++) {
    const size_t begin = next_value(in);
    sum += sizes[array->first_cell + k];
    if (fg_vtk_integer(in, array->number) != sum) replace_integer(in, array->number, begin, sum);
  }
  fg_pool_free(&pool);
}

void fg_vtk_copy_array(fg_scanner *in, const fg_vtk_grid *grid, const fg_vtk_array *array) {
  const fg_renaming *names = in->copier->names;
  if (array->space == FG_SPACES || (names[FG_NODES].is_identity && names[FG_ELEMENTS].is_identity))
    return;
  go_to_values(in, grid, array);
  if (array->role == FG_VTK_CELLS)
    move_cells(in, grid, array);
  else if (array->role == FG_VTK_OFFSETS)
    sum_offsets(in, grid, array);
  else
    move_tuples(in, grid, array);
}

/* ---- Additions ---- */

void fg_vtk_list_additions(fg_scanner *in, const fg_vtk_grid *grid, fg_vtk_columns *added) {
  const fg_output *additions = in->copier->additions;
  *added = (fg_vtk_columns){0};
  if (!additions) return;
  fg_vtk_columns_start(additions, added);
  for (fg_offset k = 0; k < grid->arrays.count; k++)
    if (fg_vtk_array_at(grid, k)->is_group)
      fg_vtk_reserve_name(added, FG_ELEMENTS, fg_vtk_array_at(grid, k)->name);
  fg_scan_adopt(in, fg_vtk_list_results(added, in->outcome->context));
}

bool fg_vtk_is_replaced(fg_scanner *in, const fg_vtk_array *array, const fg_vtk_columns *added) {
  for (fg_offset k = 0; array->role == FG_VTK_DATA && k < added->list.count; k++) {
    const fg_vtk_column *column = fg_vtk_column_at(added, k);
    if (column->space != array->space || strcmp(column->name, array->name) != 0) continue;
    fg_warn(&in->document->warnings, "the result replaces the input's array \"%s\"", array->name);
    return true;
  }
  return false;
}

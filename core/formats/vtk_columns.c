#include "formats/vtk_columns.h"

#include <math.h>

enum { BYTE, INT, LONG, DOUBLE };

static const fg_vtk_number numbers[] = {[BYTE] = {"unsigned_char", "UInt8", FG_VTK_UNSIGNED, 1},
                                        [INT] = {"int", "Int32", FG_VTK_SIGNED, 4},
                                        [LONG] = {"vtktypeint64", "Int64", FG_VTK_SIGNED, 8},
                                        [DOUBLE] = {"double", "Float64", FG_VTK_REAL, 8},
                                        {"float", "Float32", FG_VTK_REAL, 4},
                                        {"char", "Int8", FG_VTK_SIGNED, 1},
                                        {"signed_char", "Int8", FG_VTK_SIGNED, 1},
                                        {"short", "Int16", FG_VTK_SIGNED, 2},
                                        {"unsigned_short", "UInt16", FG_VTK_UNSIGNED, 2},
                                        {"unsigned_int", "UInt32", FG_VTK_UNSIGNED, 4},
                                        {"long", "Int64", FG_VTK_SIGNED, 8},
                                        {"unsigned_long", "UInt64", FG_VTK_UNSIGNED, 8},
                                        {"vtkIdType", "Int32", FG_VTK_SIGNED, 4},
                                        {"bit", "Bit", FG_VTK_BIT, 1},
                                        {"string", "String", FG_VTK_STRING, 1},
                                        {"utf8_string", "String", FG_VTK_STRING, 1}};

const fg_vtk_number *fg_vtk_number_called(fg_span name) {
  const int prefix = (int)strlen("vtktype"); /* as in "vtktypeint64" */
  if (name.length > prefix && fg_span_is((fg_span){name.first, prefix}, "vtktype"))
    name = (fg_span){name.first + prefix, name.length - prefix};
  for (size_t k = 0; k < FG_COUNT(numbers); k++)
    if (fg_span_is(name, numbers[k].legacy) || fg_span_is(name, numbers[k].xml)) return &numbers[k];
  return NULL;
}

int fg_vtk_label_priority(const char *name) {
  /* Of Gmsh, meshio, MFEM, deal.II, OpenGeoSys and SfePy. */
  static const char *const names[] = {FG_VTK_LABELS, "gmsh:physical", "medit:ref",  "su2:tag",
                                      "material",    "attribute",     "MaterialID", "MaterialIDs",
                                      "mat_id",      "node_groups"};
  for (size_t k = 0; k < FG_COUNT(names); k++)
    if (fg_span_is(fg_span_of(name), names[k])) return (int)(FG_COUNT(names) - k);
  return 0;
}

/* ---- Listing ---- */

void fg_vtk_columns_start(const fg_output *output, fg_vtk_columns *columns) {
  enum { LONGEST = 80 }; /* VTK's legacy reader has 255 letters, and may need three for each */
  *columns = (fg_vtk_columns){.output = output,
                              .rows = {output->mesh->node_count, output->mesh->element_count}};
  for (fg_space space = FG_NODES; space < FG_SPACES; space++) {
    columns->namers[space] = (fg_namer){.longest = LONGEST,
                                        .also_legal = " !\"#$%&'()*+,-./:;<=>?@[\\]^`{|}~",
                                        .warnings = output->warnings};
    fg_vtk_reserve_name(columns, space, "METADATA"); /* keywords where a legacy name may stand */
    fg_vtk_reserve_name(columns, space, "NULL_ARRAY");
  }
}

void fg_vtk_reserve_name(fg_vtk_columns *columns, fg_space space, const char *name) {
  fg_namer *namer = &columns->namers[space];
  namer->taken.pool = &namer->pool;
  fg_map_enter(&namer->taken, fg_name_key(fg_span_of(name)), 0);
}

/* Whether XML can hold its letters: a name from an old file may be in Latin-1. */
static bool is_utf8(const char *name) {
  for (const unsigned char *at = (const unsigned char *)name; *at;) {
    const unsigned first = *at++;
    if (first >= 0x80 && (first < 0xc2 || first > 0xf4)) return false;
    for (int more = (first >= 0xc0) + (first >= 0xe0) + (first >= 0xf0); more > 0; more--)
      if ((*at++ & 0xc0) != 0x80) return false;
  }
  return true;
}

static fg_namer *namer_for(fg_vtk_columns *columns, fg_space space, const char *name) {
  columns->namers[space].allows_utf8 = is_utf8(name);
  return &columns->namers[space];
}

static void add(fg_vtk_columns *columns, fg_vtk_column column) {
  fg_vtk_column *added = fg_list_extend(&columns->list, &columns->pool, 1, sizeof column);
  if (added) *added = column;
}

/* Labels stay whole numbers, since their programs read no others. */
static bool holds_labels(const fg_mesh *mesh, const fg_field *field) {
  if (!fg_vtk_label_priority(field->name) || field->components != 1 ||
      field->count != fg_mesh_count(mesh, field->space))
    return false;
  for (fg_index k = 0; k < field->count; k++)
    if (field->values[k] != floor(field->values[k]) || fabs(field->values[k]) > INT32_MAX)
      return false;
  return true;
}

/* Each step of a field is an array: "Mode 1", "Mode 2". Its time, if any, is "Mode 1 time". */
static void list_field(fg_vtk_columns *columns, fg_index source, int step) {
  const fg_mesh *mesh = columns->output->mesh;
  const fg_field *field = &mesh->fields[source];
  fg_text text = {.pool = &columns->pool};
  fg_text_append(&text, "%s", field->name);
  if (step > 0) fg_text_append(&text, " %d", step);
  if (columns->pool.failed) return;
  const char *wanted = text.letters ? text.letters : "";
  add(columns, (fg_vtk_column){FG_VTK_OF_FIELD, field->space,
                               fg_legal_name(namer_for(columns, field->space, wanted), wanted),
                               &numbers[holds_labels(mesh, field) ? INT : DOUBLE],
                               field->components, source});
  if (field->time == 0) return;
  fg_text_append(&text, " time");
  if (columns->pool.failed) return;
  add(columns,
      (fg_vtk_column){FG_VTK_OF_TIME, FG_SPACES,
                      fg_legal_name(namer_for(columns, FG_ELEMENTS, text.letters), text.letters),
                      &numbers[DOUBLE], 1, source});
}

static bool are_steps(const fg_field *a, const fg_field *b) {
  return a->space == b->space && strcmp(a->name, b->name) == 0;
}

static fg_status list_data(fg_vtk_columns *columns, fg_index first, fg_context *context) {
  static const char parts[] = "Parts"; /* as the view that says the same */
  const fg_output *output = columns->output;
  const fg_field *fields = output->mesh->fields;
  const fg_index count = output->mesh->field_count;
  if (output->part)
    add(columns,
        (fg_vtk_column){FG_VTK_OF_PARTS, FG_ELEMENTS,
                        fg_legal_name(&columns->namers[FG_ELEMENTS], parts), &numbers[INT], 1, 0});
  for (fg_index k = first, step = 0; k < count; k++) {
    step = k > first && are_steps(&fields[k - 1], &fields[k])
               ? step + 1
               : k + 1 < count && are_steps(&fields[k], &fields[k + 1]);
    if (!output->part || strcmp(fields[k].name, parts) != 0) list_field(columns, k, step);
  }
  const bool failed = columns->pool.failed || columns->namers[FG_NODES].pool.failed ||
                      columns->namers[FG_ELEMENTS].pool.failed;
  return failed ? fg_no_memory(context) : FG_OK;
}

static void list_groups(fg_vtk_columns *columns) {
  /* With more groups, masks would dwarf the mesh: only those get one that the labels cannot tell.
   */
  enum { MOST_MASKS = 32 };
  const fg_mesh *mesh = columns->output->mesh;
  const fg_sparse *blocks = &columns->group_blocks;
  fg_vtk_reserve_name(columns, FG_ELEMENTS, FG_VTK_LABELS);
  add(columns, (fg_vtk_column){FG_VTK_OF_LABELS, FG_ELEMENTS, FG_VTK_LABELS, &numbers[INT], 1, 0});
  for (fg_index g = 0; g < mesh->group_count; g++) {
    const fg_group *group = &mesh->groups[g];
    const char *name = fg_legal_group_name(namer_for(columns, FG_ELEMENTS, group->name), group);
    bool has_mask = mesh->group_count <= MOST_MASKS;
    for (fg_offset k = blocks->start[g]; k < blocks->start[g + 1]; k++) {
      int *label = &columns->label_of_block[blocks->index[k]];
      if (*label == FG_NONE) *label = group->number;
      has_mask |= *label != group->number;
    }
    add(columns, (fg_vtk_column){FG_VTK_OF_GROUP, FG_SPACES, name, &numbers[INT], 1, g});
    if (has_mask)
      add(columns, (fg_vtk_column){FG_VTK_OF_MASK, FG_ELEMENTS, name, &numbers[BYTE], 1, g});
  }
}

fg_status fg_vtk_list_all(fg_vtk_columns *columns, fg_context *context) {
  fg_status status = FG_OK;
  const fg_mesh *mesh = columns->output->mesh;
  fg_vtk_types types = fg_vtk_all_types(true, &columns->pool);
  columns->type_of_block = fg_take(&columns->pool, mesh->block_count, sizeof(fg_element_type *));
  columns->label_of_block = fg_take_filled(&columns->pool, mesh->block_count, FG_NONE);
  FG_TRY(fg_pool_check(&columns->pool, context));
  FG_TRY(fg_require_types(mesh, types.rows, types.count, "VTK", context));
  for (fg_index k = 0; k < mesh->block_count; k++) {
    const fg_element_type *type = fg_type_for_block(types.rows, types.count, &mesh->blocks[k]);
    columns->type_of_block[k] =
        type ? fg_vtk_find_type(&types, type->code, type->nodes) : types.rows;
  }
  FG_TRY(fg_group_blocks(mesh, &columns->group_blocks, context));
  if (mesh->group_count > 0) list_groups(columns);
  status = list_data(columns, 0, context);
done:
  return status;
}

fg_status fg_vtk_list_results(fg_vtk_columns *columns, fg_context *context) {
  columns->rows[FG_ELEMENTS] -= columns->output->mesh->implied_count;
  return list_data(columns, columns->output->first_new_field, context);
}

void fg_vtk_columns_free(fg_vtk_columns *columns) {
  fg_sparse_free(&columns->group_blocks);
  for (fg_space space = FG_NODES; space < FG_SPACES; space++)
    fg_pool_free(&columns->namers[space].pool);
  fg_pool_free(&columns->pool);
}

void fg_vtk_widen_integers(fg_vtk_columns *columns) {
  fg_vtk_column *list = columns->list.items;
  for (fg_offset k = 0; k < columns->list.count; k++)
    if (list[k].number == &numbers[INT]) list[k].number = &numbers[LONG];
}

fg_offset fg_vtk_count_columns(const fg_vtk_columns *columns, fg_space space) {
  fg_offset count = 0;
  for (fg_offset k = 0; k < columns->list.count; k++)
    count += fg_vtk_column_at(columns, k)->space == space;
  return count;
}

fg_vtk_column fg_vtk_mesh_column(fg_vtk_content content) {
  static const fg_vtk_column of_mesh[] = {
      {FG_VTK_OF_POINTS, FG_NODES, "Points", &numbers[DOUBLE], 3, 0},
      {FG_VTK_OF_CELLS, FG_ELEMENTS, "connectivity", &numbers[INT], 1, 0},
      {FG_VTK_OF_COUNTED_CELLS, FG_ELEMENTS, "cells", &numbers[INT], 1, 0},
      {FG_VTK_OF_OFFSETS, FG_ELEMENTS, "offsets", &numbers[LONG], 1, 0},
      {FG_VTK_OF_TYPES, FG_ELEMENTS, "types", &numbers[BYTE], 1, 0}};
  return of_mesh[content];
}

fg_offset fg_vtk_tuples(const fg_vtk_columns *columns, const fg_vtk_column *column) {
  if (column->space != FG_SPACES) return columns->rows[column->space];
  return column->content == FG_VTK_OF_GROUP ? 2 : 1;
}

/* ---- Values ---- */

typedef struct printing {
  const fg_vtk_columns *columns;
  const fg_vtk_column *column;
  fg_vtk_form form;
  double *values; /* of a field, or of a mask for each block */
} printing;

static void put_value(const printing *p, double value, bool is_last, fg_sink *out) {
  const bool is_real = p->column->number->kind == FG_VTK_REAL;
  uint64_t bits = is_real ? 0 : (uint64_t)(int64_t)value;
  if (p->form >= FG_VTK_BYTES) {
    if (is_real) memcpy(&bits, &value, sizeof bits);
    fg_put_binary(out, bits, p->column->number->width, p->form == FG_VTK_SWAPPED_BYTES);
    return;
  }
  if (is_real)
    fg_put_real(out, value);
  else
    fg_put_integer(out, (int64_t)bits);
  fg_put_letter(out, is_last ? '\n' : ' ');
}

static double value_at(const printing *p, fg_offset row, int component) {
  const fg_vtk_columns *columns = p->columns;
  const fg_mesh *mesh = columns->output->mesh;
  const fg_index source = p->column->source;
  switch (p->column->content) {
  case FG_VTK_OF_POINTS: return mesh->xyz[row][component];
  case FG_VTK_OF_OFFSETS: return (double)mesh->element_nodes.start[row + 1];
  case FG_VTK_OF_TYPES: return columns->type_of_block[mesh->element_block[row]]->code;
  case FG_VTK_OF_LABELS: return columns->label_of_block[mesh->element_block[row]];
  case FG_VTK_OF_GROUP: return row ? mesh->groups[source].dimension : mesh->groups[source].number;
  case FG_VTK_OF_MASK: return p->values[mesh->element_block[row]];
  case FG_VTK_OF_PARTS: return columns->output->part[row] + 1;
  case FG_VTK_OF_TIME: return mesh->fields[source].time;
  default: return p->values[row * p->column->components + component];
  }
}

static void put_tuples(const void *data, fg_offset begin, fg_offset end, fg_sink *out) {
  const printing *p = data;
  const int components = p->column->components;
  for (fg_offset row = begin; row < end; row++)
    for (int k = 0; k < components; k++)
      put_value(p, value_at(p, row, k), k + 1 == components, out);
}

static void put_cells(const void *data, fg_offset begin, fg_offset end, fg_sink *out) {
  const printing *p = data;
  const fg_mesh *mesh = p->columns->output->mesh;
  for (fg_index cell = (fg_index)begin; cell < end; cell++) {
    const fg_element_type *type = p->columns->type_of_block[mesh->element_block[cell]];
    if (p->column->content == FG_VTK_OF_COUNTED_CELLS) put_value(p, type->nodes, false, out);
    for (int k = 0; k < type->nodes; k++)
      put_value(p, fg_typed_node(type, fg_element_nodes(mesh, cell), k), k + 1 == type->nodes, out);
  }
}

static double *spread_field(const printing *p, fg_pool *pool) {
  const fg_output *output = p->columns->output;
  const fg_field *field = &output->mesh->fields[p->column->source];
  const fg_offset width = field->components;
  double *values = fg_take(pool, width * fg_mesh_count(output->mesh, field->space), sizeof *values);
  bool has_gaps = false;
  if (!values) return NULL;
  fg_spread_field(output->mesh, field, values);
  for (fg_offset k = 0; k < width * p->columns->rows[field->space]; k++)
    if (p->form == FG_VTK_FINITE_TEXT && !isfinite(values[k])) {
      values[k] = 0;
      has_gaps = true;
    }
  if (has_gaps)
    fg_warn(
        output->warnings,
        "\"%s\" is written as 0 where it has no finite value; VTU and binary VTK have NaN there",
        p->column->name);
  return values;
}

static double *spread_mask(const printing *p, fg_pool *pool) {
  const fg_sparse *blocks = &p->columns->group_blocks;
  const fg_index group = p->column->source;
  double *values = fg_take_zeroed(pool, blocks->rows, sizeof *values);
  for (fg_offset k = blocks->start[group]; values && k < blocks->start[group + 1]; k++)
    values[blocks->index[k]] = 1;
  return values;
}

void fg_vtk_put_values(const fg_vtk_columns *columns, const fg_vtk_column *column, fg_vtk_form form,
                       fg_sink *out, const fg_context *context) {
  fg_pool pool = {0};
  const fg_vtk_content content = column->content;
  const bool of_cells = content == FG_VTK_OF_CELLS || content == FG_VTK_OF_COUNTED_CELLS;
  printing p = {columns, column, form, NULL};
  if (content == FG_VTK_OF_FIELD) p.values = spread_field(&p, &pool);
  if (content == FG_VTK_OF_MASK) p.values = spread_mask(&p, &pool);
  if (!pool.failed)
    fg_put_items(out, fg_vtk_tuples(columns, column), of_cells ? put_cells : put_tuples, &p,
                 context);
  out->pool.failed |= pool.failed;
  fg_pool_free(&pool);
}

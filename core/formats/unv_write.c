/* Writes the datasets of nodes (2411), elements (2412), groups (2477) and fields (2414). */
#include "formats/groups.h"
#include "formats/unv.h"

#include <limits.h>

enum { LONGEST_NAME = 40, ON_A_LINE = 8, NODE_COLOUR = 11, ELEMENT_COLOUR = 7 };

static void put_line(fg_sink *out, int count, const int64_t *numbers, const char *line_end) {
  for (int k = 0; k < count; k++) fg_put_in_field(out, numbers[k], FG_UNV_WIDTH);
  fg_put_text(out, line_end);
}

static void put_nodes(const void *data, fg_offset begin, fg_offset end, fg_sink *out) {
  const fg_mesh *mesh = data;
  for (fg_offset node = begin; node < end; node++) {
    const double *xyz = mesh->xyz[node];
    put_line(out, 4, (int64_t[]){(int64_t)mesh->node_tag[node], 1, 1, NODE_COLOUR}, "\n");
    fg_put(out, "%25.16E%25.16E%25.16E\n", xyz[0], xyz[1], xyz[2]);
  }
}

/* The entity is the physical property. Points have no type, and go into groups as nodes. */
static void put_elements(const void *data, fg_offset begin, fg_offset end, fg_sink *out) {
  const fg_mesh *mesh = data;
  for (fg_index element = (fg_index)begin; element < end; element++) {
    const fg_mesh_block *block = fg_element_block(mesh, element);
    const fg_element_type *type = fg_type_for_block(fg_unv_types, FG_UNV_TYPES, block);
    if (!type) continue;
    put_line(out, 6,
             (int64_t[]){(int64_t)mesh->element_tag[element], type->code, block->entity, 0,
                         ELEMENT_COLOUR, type->nodes},
             "\n");
    if (type->code < FG_UNV_FIRST_PLANE) put_line(out, 3, (int64_t[3]){0}, "\n");
    for (int k = 0; k < type->nodes; k++) {
      const fg_index node = fg_typed_node(type, fg_element_nodes(mesh, element), k);
      fg_put_in_field(out, (int64_t)mesh->node_tag[node], FG_UNV_WIDTH);
      if ((k + 1) % ON_A_LINE == 0 || k + 1 == type->nodes) fg_put_letter(out, '\n');
    }
  }
}

typedef struct group_printer {
  const fg_mesh *mesh;
  const char *line_end;
  fg_sink *out;
} group_printer;

static void put_group(const group_printer *printer, int64_t number, const char *name,
                      fg_space space, const fg_sparse *members, fg_index column) {
  const fg_index count = fg_sparse_length(members, column),
                 *index = members->index + members->start[column];
  const fg_tag *tags = fg_mesh_tags(printer->mesh, space);
  const int kind = space == FG_NODES ? FG_UNV_NODE : FG_UNV_ELEMENT;
  put_line(printer->out, ON_A_LINE, (int64_t[ON_A_LINE]){number, [ON_A_LINE - 1] = count},
           printer->line_end);
  fg_put(printer->out, "%s%s", name, printer->line_end);
  for (fg_index k = 0; k < count; k++)
    put_line(printer->out, 4, (int64_t[4]){kind, (int64_t)tags[index[k]]},
             k % 2 == 1 || k + 1 == count ? printer->line_end : "");
}

static fg_namer make_namer(fg_warnings *warnings) {
  fg_namer namer = {.longest = LONGEST_NAME,
                    .also_legal = "!\"#$%&'()*+,-./:;<=>?@[\\]^`{|}~",
                    .allows_utf8 = true};
  fg_legal_name(&namer, "-1"); /* which would end the dataset */
  namer.warnings = warnings;
  return namer;
}

static fg_status put_parts(const fg_output *output, int last_group, const group_printer *printer,
                           fg_namer *namer, fg_context *context) {
  fg_sparse parts;
  const fg_status status = fg_part_members(output, &parts, context);
  for (fg_index part = 0; part < output->parts && status == FG_OK; part++)
    put_group(printer, (int64_t)last_group + 1 + part, fg_legal_part_name(namer, part), FG_ELEMENTS,
              &parts, part);
  fg_sparse_free(&parts);
  return status == FG_OK ? fg_pool_check(&namer->pool, context) : status;
}

fg_status fg_unv_put_parts(const fg_output *output, int last_group, const char *line_end,
                           fg_sink *out, fg_context *context) {
  const group_printer printer = {output->mesh, line_end, out};
  fg_namer namer = make_namer(NULL);
  for (fg_index group = 0; group < output->mesh->group_count; group++)
    fg_legal_group_name(&namer, &output->mesh->groups[group]);
  fg_put(out, "    -1%s  2477%s", line_end, line_end);
  const fg_status status = put_parts(output, last_group, &printer, &namer, context);
  fg_put(out, "    -1%s", line_end);
  fg_pool_free(&namer.pool);
  return status;
}

static fg_status put_groups(const fg_output *output, fg_sink *out, fg_context *context) {
  fg_status status = FG_OK;
  const fg_mesh *mesh = output->mesh;
  const group_printer printer = {mesh, "\n", out};
  fg_sparse members[FG_SPACES] = {{0}};
  fg_namer namer = make_namer(output->warnings);
  int *numbers;
  const int highest = fg_distinct_group_numbers(mesh, INT_MAX / 4, &numbers, &namer.pool);
  FG_TRY(fg_pool_check(&namer.pool, context));
  for (fg_space space = FG_NODES; space < FG_SPACES; space++)
    FG_TRY(fg_group_members(mesh, space, &members[space], context));
  fg_put_text(out, "    -1\n  2477\n");
  for (fg_index k = 0; k < mesh->group_count; k++) {
    const fg_space space = mesh->groups[k].dimension == 0 ? FG_NODES : FG_ELEMENTS;
    put_group(&printer, numbers[k], fg_legal_group_name(&namer, &mesh->groups[k]), space,
              &members[space], k);
  }
  if (output->part) FG_TRY(put_parts(output, highest, &printer, &namer, context));
  fg_put_text(out, "    -1\n");
  status = fg_pool_check(&namer.pool, context);
done:
  for (int space = 0; space < FG_SPACES; space++) fg_sparse_free(&members[space]);
  fg_pool_free(&namer.pool);
  return status;
}

/* ---- Fields ---- */

static void put_reals(fg_sink *out, int count, const double *values, const char *line_end) {
  enum { REALS_ON_A_LINE = 6 };
  for (int k = 0; k < count; k++) {
    fg_put(out, "%13.5E%s", values[k],
           (k + 1) % REALS_ON_A_LINE == 0 || k + 1 == count ? line_end : "");
  }
}

static void put_field(const fg_output *output, const fg_field *field, int64_t label,
                      const char *line_end, fg_sink *out) {
  enum { SCALAR = 1, VECTOR = 2, SINGLE_PRECISION = 2, ID_LINES = 5, NAME = 80 };
  enum { UNKNOWN_SCALAR = 94, UNKNOWN_VECTOR = 95, UNKNOWN = 93 };
  const fg_mesh *mesh = output->mesh;
  const int count = field->components, on_elements = field->space == FG_ELEMENTS;
  const int shape = count == 1 ? SCALAR : count == 3 ? VECTOR : 0;
  const int meaning = count == 1 ? UNKNOWN_SCALAR : count == 3 ? UNKNOWN_VECTOR : UNKNOWN;
  const int length = (int)FG_MIN(strcspn(field->name, "\r\n"), NAME);
  const bool has_name =
      length > 0 && !fg_span_is(fg_span_trim((fg_span){field->name, length}), "-1");
  fg_put(out, "    -1%s  2414%s", line_end, line_end);
  put_line(out, 1, &label, line_end);
  fg_put(out, "%.*s%s", has_name ? length : NAME, has_name ? field->name : "NONE", line_end);
  put_line(out, 1, (int64_t[]){1 + on_elements}, line_end);
  for (int k = 0; k < ID_LINES; k++) fg_put(out, "NONE%s", line_end);
  put_line(out, 6, (int64_t[]){0, 0, shape, meaning, SINGLE_PRECISION, count}, line_end);
  put_line(out, ON_A_LINE, (int64_t[ON_A_LINE]){0}, line_end);
  put_line(out, 2, (int64_t[2]){0}, line_end);
  put_reals(out, 12, (double[12]){field->time}, line_end);
  for (fg_index row = 0; row < field->count; row++) {
    const fg_index owner = field->index[row];
    if (on_elements && fg_element_block(mesh, owner)->dimension == 0) continue;
    put_line(out, 1 + on_elements,
             (int64_t[]){(int64_t)fg_mesh_tags(mesh, field->space)[owner], count}, line_end);
    put_reals(out, count, field->values + (size_t)row * (size_t)count, line_end);
  }
  fg_put(out, "    -1%s", line_end);
  fg_warn(output->warnings, "UNV holds six digits of a field's values");
}

void fg_unv_put_fields(const fg_output *output, fg_index first, int last_label,
                       const char *line_end, fg_sink *out) {
  for (fg_index k = first; k < output->mesh->field_count; k++)
    put_field(output, &output->mesh->fields[k], (int64_t)last_label + 1 + k - first, line_end, out);
}

/* ---- The file ---- */

fg_status fg_unv_write(const fg_output *output, fg_sink *out, fg_context *context) {
  const fg_mesh *mesh = output->mesh;
  fg_status status = fg_require_types(mesh, fg_unv_types, FG_UNV_TYPES, "UNV", context);
  if (status != FG_OK) return status;
  fg_put_text(out, "    -1\n  2411\n");
  fg_put_items(out, mesh->node_count, put_nodes, mesh, context);
  fg_put_text(out, "    -1\n    -1\n  2412\n");
  fg_put_items(out, mesh->element_count, put_elements, mesh, context);
  fg_put_text(out, "    -1\n");
  if (mesh->group_count > 0 || output->part) status = put_groups(output, out, context);
  fg_unv_put_fields(output, 0, 0, "\n", out);
  return status;
}

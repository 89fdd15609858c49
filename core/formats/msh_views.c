/* The views of an MSH file, whose sections are the same in every version. */
#include "formats/msh.h"

#include "base/arrays.h"

enum { STEP, COMPONENTS, ROWS, PART, LABELS };

/* ---- Reading and copying ---- */

void fg_msh_put_new_views(fg_msh_file *file, size_t at) {
  fg_scanner *in = file->in;
  const fg_output *additions = in->copier ? in->copier->additions : NULL;
  fg_sink *sink = additions && !file->has_put_views ? fg_copy_replace(in, at, at) : NULL;
  if (!sink) return;
  file->has_put_views = true;
  const fg_mesh *mesh = additions->mesh;
  const fg_index first = additions->first_new_field;
  if (in->bytes.first[at - 1] != '\n') fg_put_letter(sink, '\n');
  fg_scan_adopt(in, fg_msh_put_views(mesh, mesh->fields + first, mesh->field_count - first, NULL,
                                     (fg_msh_sink){sink, file->binary, in->swapped, false},
                                     in->outcome->context));
}

static bool is_replaced(const fg_scanner *in, fg_span title) {
  const fg_output *additions = in->copier ? in->copier->additions : NULL;
  for (fg_index k = additions ? additions->first_new_field : 0;
       additions && k < additions->mesh->field_count; k++) {
    const char *name = additions->mesh->fields[k].name;
    if (strlen(name) == (size_t)title.length && memcmp(name, title.first, strlen(name)) == 0)
      return true;
  }
  return false;
}

/* Returns the number of rows. */
static int scan_heading(fg_msh_file *file, fg_field *field) {
  enum { MOST_STEPS = 10000000 };
  fg_scanner *in = file->in;
  const size_t names = fg_scan_count(in, 0, "names");
  for (size_t k = 0; k < names; k++) {
    fg_scan_space(in);
    const fg_span line = fg_scan_line(in);
    if (k == 0) file->drops_section = is_replaced(in, fg_msh_unquoted(line));
    if (k < 2) *(k == 0 ? &field->name : &field->scheme) = fg_msh_scan_name(file, line);
  }
  for (size_t k = 0, times = fg_scan_count(in, 0, "times"); k < times; k++) {
    const double time = fg_scan_real(in, 0);
    if (k == 0) field->time = time;
  }
  int label[LABELS + 1] = {0};
  for (size_t k = 0, labels = fg_scan_count(in, 0, "labels"); k < labels; k++)
    label[FG_MIN(k, LABELS)] = fg_msh_scan_int(in);
  if (label[STEP] < 0 || label[STEP] > MOST_STEPS)
    fg_scan_fail(in, "the step %d lies outside the limits, 0 to %d", label[STEP], MOST_STEPS);
  if (label[ROWS] > 0 && (label[COMPONENTS] < 1 || label[COMPONENTS] > INT16_MAX))
    fg_scan_fail(in, "a view cannot have %d components", label[COMPONENTS]);
  if (!fg_scan_ok(in)) return 0;
  field->step = label[STEP] + 1;
  field->components = label[COMPONENTS];
  field->part = label[PART];
  return label[ROWS];
}

static void keep_start(fg_msh_file *file, fg_msh_view *view) {
  fg_offset *start = fg_msh_extend(file, &view->starts, 1, sizeof *start);
  if (start) *start = view->values.count;
}

static void scan_row(fg_msh_file *file, fg_msh_view *view, bool is_nodal) {
  fg_scanner *in = file->in;
  if (!in->binary) fg_scan_space(in);
  fg_record_begin(in, in->at);
  const fg_tag tag = fg_msh_scan_cited(in, FG_MSH_INT, view->field.space);
  const size_t nodes = is_nodal ? fg_scan_count(in, FG_MSH_INT, "nodes") : 1;
  for (size_t left = nodes * (size_t)view->field.components; left > 0 && fg_scan_ok(in); left--) {
    const double value = fg_scan_real(in, FG_MSH_REAL);
    double *added = fg_msh_extend(file, &view->values, 1, sizeof value);
    if (added) *added = value;
  }
  fg_record_end(in, in->at, view->field.space, tag, 0);
  fg_tag *added = fg_msh_extend(file, &view->tags, 1, sizeof tag);
  if (added) *added = tag;
  if (is_nodal) keep_start(file, view);
}

void fg_msh_scan_view(fg_msh_file *file) {
  fg_scanner *in = file->in;
  fg_copier *copier = in->copier;
  const bool is_nodal = strcmp(in->place, "$ElementNodeData") == 0;
  fg_msh_view view = {.field.space = strcmp(in->place, "$NodeData") == 0 ? FG_NODES : FG_ELEMENTS};
  fg_msh_put_new_views(file, file->section_begin);
  const int rows = scan_heading(file, &view.field);
  fg_msh_begin_data(file);
  if (file->drops_section) in->copier = NULL;
  if (is_nodal) keep_start(file, &view);
  for (int k = 0; k < rows && fg_scan_ok(in); k++) scan_row(file, &view, is_nodal);
  fg_sort_records(in);
  in->copier = copier;
  fg_msh_view *added = rows > 0 ? fg_msh_extend(file, &file->views, 1, sizeof view) : NULL;
  if (added) *added = view;
}

/* ---- Writing ---- */

void fg_msh_put_name(fg_sink *sink, const char *name) {
  fg_put_letter(sink, '"');
  for (; *name; name++) fg_put_letter(sink, *name == '\n' || *name == '\r' ? ' ' : *name);
  fg_put_text(sink, "\"\n");
}

typedef struct rows {
  const fg_field *field;
  const fg_tag *tags;
  const fg_index *order;
  fg_msh_sink out;
} rows;

static void print_rows(const void *data, fg_offset begin, fg_offset end, fg_sink *sink) {
  const rows *all = data;
  const fg_field *field = all->field;
  fg_msh_sink out = all->out;
  out.sink = sink;
  for (fg_offset k = begin; k < end; k++) {
    const fg_index row = all->order[k];
    const fg_offset first = fg_field_row(field, row), length = fg_field_row(field, row + 1) - first;
    fg_msh_put(&out, (int64_t)all->tags[field->index[row]], FG_MSH_INT);
    if (field->start) fg_msh_put(&out, length / field->components, FG_MSH_INT);
    fg_msh_put_reals(&out, field->values + first, length);
    fg_msh_end_line(&out);
  }
}

/* The rows ascend, for readers that go by position. */
static fg_status put_step(const fg_mesh *mesh, const fg_field *field, int step, const bool *kept,
                          fg_msh_sink out, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const char *kind = field->start ? "ElementNode" : field->space == FG_NODES ? "Node" : "Element";
  uint64_t *keys = fg_take(&pool, field->count, sizeof *keys);
  fg_index *order = fg_take(&pool, field->count, sizeof *order), count = 0;
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index k = 0; k < field->count; k++) keys[k] = (uint64_t)field->index[k];
  FG_TRY(fg_order_by_key(keys, field->count, order, context));
  for (fg_index k = 0; k < field->count; k++)
    if (!kept || kept[field->index[order[k]]]) order[count++] = order[k];
  if (count == 0) goto done;
  fg_put(out.sink, "$%sData\n%d\n", kind, field->scheme ? 2 : 1);
  fg_msh_put_name(out.sink, field->name);
  if (field->scheme) fg_msh_put_name(out.sink, field->scheme);
  fg_put_text(out.sink, "1\n");
  fg_put_real(out.sink, field->time);
  fg_put(out.sink, "\n%d\n%d\n%d\n%d\n", field->part ? LABELS : PART, step, field->components,
         count);
  if (field->part) fg_put(out.sink, "%d\n", field->part);
  fg_put_items(out.sink, count, print_rows,
               &(rows){field, fg_mesh_tags(mesh, field->space), order, out}, context);
  fg_put(out.sink, "%s$End%sData\n", out.binary ? "\n" : "", kind);
done:
  fg_pool_free(&pool);
  return status;
}

fg_status fg_msh_put_views(const fg_mesh *mesh, const fg_field *fields, fg_index count,
                           bool *const *kept, fg_msh_sink out, fg_context *context) {
  fg_status status = FG_OK;
  for (fg_index k = 0, step = 0; k < count && status == FG_OK; k++) {
    const fg_field *field = &fields[k];
    const bool goes_on =
        k > 0 && strcmp(field->name, field[-1].name) == 0 && field->space == field[-1].space;
    step = field->step ? field->step - 1 : goes_on ? step + 1 : 0;
    status = put_step(mesh, field, step, kept ? kept[field->space] : NULL, out, context);
  }
  return status;
}

/* Values that a mesh carries on its nodes and elements. */
#include "mesh/mesh.h"

#include <math.h>
#include <string.h>

static const char *copy_text(fg_pool *pool, const char *text) {
  const fg_span span = fg_span_of(text);
  return fg_take_copy(pool, span.first, span.length + 1, 1);
}

fg_status fg_mesh_enter_field(fg_mesh *mesh, fg_field field, const fg_tag *tags,
                              fg_context *context) {
  fg_pool *pool = &mesh->pool;
  fg_field kept = field, **fields = field.start ? &mesh->geometry.nodal_fields : &mesh->fields;
  fg_index *count = field.start ? &mesh->geometry.nodal_field_count : &mesh->field_count;
  kept.count = 0;
  kept.name = copy_text(pool, field.name);
  if (field.scheme) kept.scheme = copy_text(pool, field.scheme);
  if (field.start) kept.start = fg_take_zeroed(pool, (fg_offset)field.count + 1, sizeof(fg_offset));
  kept.index = fg_take(pool, field.count, sizeof(fg_index));
  kept.values = fg_take(pool, fg_field_row(&field, field.count), sizeof(double));
  fg_reserve(pool, fields, *count + 1, sizeof kept);
  if (pool->failed) return fg_no_memory(context);
  for (fg_index k = 0; k < field.count; k++) {
    const fg_index found = fg_mesh_find(mesh, kept.space, tags[k]);
    const fg_offset from = fg_field_row(&field, k), to = fg_field_row(&kept, kept.count);
    const fg_offset length = fg_field_row(&field, k + 1) - from;
    if (found == FG_NONE) continue;
    if (length > 0) memcpy(kept.values + to, field.values + from, (size_t)length * sizeof(double));
    kept.index[kept.count++] = found;
    if (kept.start) kept.start[kept.count] = to + length;
  }
  (*fields)[(*count)++] = kept;
  return FG_OK;
}

fg_status fg_mesh_add_field(fg_mesh *mesh, const char *name, int on_elements, int components,
                            double time, size_t count, const fg_tag *tags, const double *values,
                            fg_context *context) {
  if (fg_mesh_require_finished(mesh, context) != FG_OK) return FG_BAD_INPUT;
  if (components < 1 || count >= INT32_MAX)
    return fg_fail(context, FG_BAD_INPUT, "the view \"%s\" cannot have %zu rows of %d values",
                   fg_span_of(name).first, count, components);
  const fg_field field = {.name = name,
                          .space = on_elements ? FG_ELEMENTS : FG_NODES,
                          .components = components,
                          .time = time,
                          .count = (fg_index)count,
                          .values = (double *)values};
  return fg_mesh_enter_field(mesh, field, tags, context);
}

/* Those with values at each node of each element come after the others. NULL past the end. */
static const fg_field *field_at(const fg_mesh *mesh, fg_index position) {
  if (position < mesh->field_count) return &mesh->fields[position];
  position -= mesh->field_count;
  return position < mesh->geometry.nodal_field_count ? &mesh->geometry.nodal_fields[position]
                                                     : NULL;
}

fg_status fg_find_field(const fg_mesh *mesh, fg_span name, const char *what, const fg_field **field,
                        fg_context *context) {
  const fg_field *each = NULL;
  *field = NULL;
  for (fg_index k = 0; (each = field_at(mesh, k)); k++)
    if (fg_span_is(name, each->name)) *field = each;
  if (*field) return FG_OK;
  fg_pool pool = {0};
  fg_text names = {.pool = &pool};
  for (fg_index k = 0; (each = field_at(mesh, k)); k++)
    if (k == 0 || strcmp(each->name, field_at(mesh, k - 1)->name) != 0)
      fg_text_append(&names, "%s%s", k ? ", " : "", each->name);
  const fg_status status =
      pool.failed ? fg_no_memory(context)
                  : fg_fail(context, FG_BAD_INPUT,
                            "%s: no view \"%.*s\" on nodes or elements; this mesh has: %s", what,
                            name.length, name.first, names.letters ? names.letters : "none");
  fg_pool_free(&pool);
  return status;
}

void fg_spread_field(const fg_mesh *mesh, const fg_field *field, double *values) {
  const fg_offset width = field->components;
  for (fg_offset k = 0; k < width * fg_mesh_count(mesh, field->space); k++) values[k] = NAN;
  for (fg_index row = 0; row < field->count; row++) {
    const fg_offset first = fg_field_row(field, row), end = fg_field_row(field, row + 1);
    for (fg_offset k = 0; k < width && first < end; k++) {
      double sum = 0;
      for (fg_offset at = first + k; at < end; at += width) sum += field->values[at];
      values[width * field->index[row] + k] = sum / ((double)(end - first) / (double)width);
    }
  }
}

/* Values that a mesh carries on its nodes and elements. */
#include "mesh/mesh.h"

#include <math.h>
#include <string.h>

fg_status fg_mesh_add_field(fg_mesh *mesh, const char *name, int on_elements, int components,
                            double time, size_t count, const fg_tag *tags, const double *values,
                            fg_context *context) {
  if (!mesh || !mesh->finished)
    return fg_fail(context, FG_BAD_INPUT, "the mesh is not finished: call fg_mesh_finish first");
  const fg_span title = fg_span_of(name);
  if (components < 1 || count >= INT32_MAX)
    return fg_fail(context, FG_BAD_INPUT, "the view \"%s\" cannot have %zu rows of %d values",
                   title.first, count, components);
  fg_pool *pool = &mesh->pool;
  const size_t row_bytes = (size_t)components * sizeof *values;
  fg_field field = {.name = fg_take_copy(pool, title.first, title.length + 1, 1),
                    .space = on_elements ? FG_ELEMENTS : FG_NODES,
                    .components = components,
                    .time = time,
                    .index = fg_take(pool, (fg_offset)count, sizeof(fg_index)),
                    .values = fg_take(pool, (fg_offset)count, row_bytes)};
  fg_reserve(pool, &mesh->fields, mesh->field_count + 1, sizeof field);
  if (pool->failed) return fg_no_memory(context);
  for (size_t k = 0; k < count; k++) {
    const fg_index found = fg_mesh_find(mesh, field.space, tags[k]);
    if (found == FG_NONE) continue;
    memcpy(field.values + (size_t)field.count * components, values + k * components, row_bytes);
    field.index[field.count++] = found;
  }
  mesh->fields[mesh->field_count++] = field;
  return FG_OK;
}

fg_status fg_find_field(const fg_mesh *mesh, fg_span name, const char *what, const fg_field **field,
                        fg_context *context) {
  *field = NULL;
  for (fg_index k = 0; k < mesh->field_count; k++)
    if (fg_span_is(name, mesh->fields[k].name)) *field = &mesh->fields[k];
  if (*field) return FG_OK;
  fg_pool pool = {0};
  fg_text names = {.pool = &pool};
  for (fg_index k = 0; k < mesh->field_count; k++)
    if (k == 0 || strcmp(mesh->fields[k].name, mesh->fields[k - 1].name) != 0)
      fg_text_append(&names, "%s%s", k ? ", " : "", mesh->fields[k].name);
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
  for (fg_index row = 0; row < field->count; row++)
    memcpy(values + width * field->index[row], field->values + width * row,
           (size_t)width * sizeof *values);
}

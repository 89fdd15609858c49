#include "support/round_trip.h"

#include "formats/groups.h"

void check_groups(const fg_mesh *mesh, const char *expected) {
  fg_sparse nodes;
  assert_ok(fg_group_members(mesh, FG_NODES, &nodes, &test_context));
  fg_text found = {.pool = &nodes.pool};
  for (fg_index g = 0; g < mesh->group_count; g++) {
    const fg_group *group = &mesh->groups[g];
    const bool has_name = strncmp(group->name, "Physical", strlen("Physical")) != 0;
    fg_text_append(&found, "%d %d %s:", group->dimension, group->number,
                   has_name ? group->name : "");
    for (fg_offset k = nodes.start[g]; k < nodes.start[g + 1]; k++)
      fg_text_append(&found, " %d", nodes.index[k] + 1);
    fg_text_append(&found, ";");
  }
  assert_string_equal(found.letters ? found.letters : "", expected);
  fg_sparse_free(&nodes);
}

fg_mesh *grouped_square(void) {
  fg_context *context = &test_context;
  fg_mesh *mesh = open_grid(FG_TRIANGLE, 1, 1, 0);
  assert_ok(
      fg_mesh_add_elements(mesh, 11, FG_LINE, 1, 2, 1, (fg_tag[]){3}, (fg_tag[]){1, 2}, context));
  assert_ok(
      fg_mesh_add_elements(mesh, 12, FG_LINE, 1, 2, 1, (fg_tag[]){4}, (fg_tag[]){2, 4}, context));
  assert_ok(
      fg_mesh_add_elements(mesh, 13, FG_POINT, 1, 1, 1, (fg_tag[]){5}, (fg_tag[]){4}, context));
  assert_ok(fg_mesh_add_group(mesh, 0, 1, "tip", 1, (int[]){13}, context));
  assert_ok(fg_mesh_add_group(mesh, 1, 1, "base", 1, (int[]){11}, context));
  assert_ok(fg_mesh_add_group(mesh, 1, 2, "rim, all", 2, (int[]){11, 12}, context));
  assert_ok(fg_mesh_add_group(mesh, 2, 1, "", 1, (int[]){1}, context));
  return finished(mesh);
}

typedef struct trip {
  const fg_file_format *format;
  fg_output output;
  const char *words, *groups;
} trip;

static fg_status make_trip(void *data) {
  trip *t = data;
  fg_status status = FG_OK;
  fg_sink out = {0};
  fg_document document = {.format = t->format};
  t->output.warnings = &document.warnings;
  FG_TRY(t->format->write(&t->output, &out, &test_context));
  FG_TRY(fg_sink_finish(&out, &test_context));
  FG_TRY(fg_bytes_take(out.bytes, out.size, &document.pool, &document.bytes, &test_context));
  FG_TRY(fg_document_read(&document, &test_context));
  if (!strstr(document.bytes.first, t->words)) fail_now("the file is %s", document.bytes.first);
  if (t->groups) check_groups(document.mesh, t->groups);
done:
  fg_sink_free(&out);
  fg_document_free(&document);
  return status;
}

void check_round_trip(const fg_file_format *format, fg_output output, const char *words,
                      const char *groups) {
  assert_ok(make_trip(&(trip){format, output, words, groups}));
  fail_each_allocation(make_trip, &(trip){format, output, words, NULL});
}

void check_writing_says(const fg_file_format *format, fg_output output, fg_status status,
                        const char *words) {
  fg_sink out = {0};
  fg_warnings warnings = {0};
  output.warnings = &warnings;
  assert_int_equal(format->write(&output, &out, &test_context), status);
  const char *said = warnings.count > 0 ? warnings.texts[0] : test_context.message;
  if (!strstr(said, words)) fail_now("it says \"%s\"", said);
  fg_pool_free(&warnings.pool);
  fg_sink_free(&out);
}

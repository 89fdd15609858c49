/* A file of the format EXTENSION that is refused has a message. One that is taken can be copied in
 * reverse order, and then has as many nodes and elements; and every writer takes or refuses it. */
#include "formats/document.h"
#include "formats/pieces.h"
#include "formats/plan.h"
#include "fuzz.h"

enum { MOST_NODES = 10000 }; /* a matrix may have many rows in few bytes */

/* Such rows may fit in the machine, but not under the fuzzer's own cap. */
// NOLINTBEGIN(bugprone-reserved-identifier): the linker's name
fg_status __wrap_fg_check_memory(double bytes, const char *what, fg_context *context);
fg_status __wrap_fg_check_memory(double bytes, const char *what, fg_context *context) {
  return bytes < 1e8 ? FG_OK : fg_fail(context, FG_NO_MEMORY, "%s is too large", what);
}
// NOLINTEND(bugprone-reserved-identifier)

static bool read_document(const void *data, size_t size, fg_document *document) {
  fg_context context = {0};
  const bool taken =
      fg_bytes_take(data, size, &document->pool, &document->bytes, &context) == FG_OK &&
      fg_document_read(document, &context) == FG_OK;
  require(taken || context.message[0]);
  return taken;
}

static void copy_in_reverse(fg_document *document) {
  fg_context context = {0};
  fg_sink out = {0};
  fg_document again = {.format = document->format};
  fg_index *order[FG_SPACES];
  for (fg_space space = FG_NODES; space < FG_SPACES; space++) {
    const fg_index count = fg_mesh_count(document->mesh, space);
    order[space] = fg_take(&again.pool, count, sizeof(fg_index));
    require(order[space]);
    for (fg_index k = 0; k < count; k++) order[space][k] = count - 1 - k;
  }
  const fg_mesh *mesh = document->mesh;
  bool has_sections = mesh->is_pattern; /* which no numbering mixes */
  for (fg_index k = 0; k < mesh->block_count; k++)
    has_sections |= mesh->blocks[k].section != 0 && mesh->blocks[k].section != FG_IMPLIED;
  if (fg_document_copy(document, order[FG_NODES], has_sections ? NULL : order[FG_ELEMENTS], NULL,
                       &out, &context) == FG_OK) {
    require(read_document(out.bytes, out.size, &again));
    for (fg_space space = FG_NODES; space < FG_SPACES; space++)
      require(fg_mesh_count(again.mesh, space) == fg_mesh_count(mesh, space));
  } else {
    require(context.message[0]);
  }
  fg_sink_free(&out);
  fg_document_free(&again);
}

/* One format a run, for speed: the size of the input chooses it. */
static void convert(const fg_mesh *given, size_t choice) {
  static const char *const names[] = {"msh22", "msh41", "inp", "key",  "bdf",
                                      "unv",   "vtk",   "vtu", "mesh", "su2"};
  const fg_write_options options = {.format = names[choice % FG_COUNT(names)],
                                    .binary = choice / FG_COUNT(names) % 2};
  fg_context context = {0};
  fg_warnings warnings = {0};
  fg_sink out = {0};
  fg_plan plan;
  require(fg_plan_output("", &options, &plan, &context) == FG_OK);
  fg_mesh *mesh = NULL;
  require(fg_mesh_renumbered(given, NULL, NULL, &mesh, &context) == FG_OK);
  if (mesh->part && mesh->geometry.parts <= MOST_NODES) { /* as they are, joined, or cut anew */
    if (choice % 3 > 0) require(fg_join_pieces(mesh, &context) == FG_OK);
    if (choice % 3 > 1 && plan.output.version == 41) fg_cut_pieces(mesh, true, &context);
    plan.output.part = mesh->part;
    plan.output.parts = mesh->geometry.parts;
    plan.output.ghosts = true;
  }
  plan.output.mesh = mesh;
  plan.output.first_new_field = mesh->field_count;
  plan.output.warnings = &warnings;
  if (plan.format->write)
    require(plan.format->write(&plan.output, &out, &context) == FG_OK || context.message[0]);
  fg_sink_free(&out);
  fg_mesh_destroy(mesh);
  fg_pool_free(&warnings.pool);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  fg_document document = {.format = fg_format_of_input("." EXTENSION, (fg_bytes){(char[]){""}, 0})};
  require(document.format && document.format->scan);
  if (read_document(data, size, &document) && document.mesh->node_count <= MOST_NODES) {
    copy_in_reverse(&document);
    if (!document.mesh->is_pattern) convert(document.mesh, size);
  }
  fg_document_free(&document);
  return 0;
}

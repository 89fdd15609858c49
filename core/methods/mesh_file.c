#include "methods/report/delivery.h"
#include "methods/report/result.h"

#include <stdlib.h>

static void pass_on(const fg_warnings *warnings, fg_result *out) {
  for (int k = 0; k < warnings->count; k++) fg_result_warn(out, "%s", warnings->texts[k]);
}

fg_status fg_file_read(const char *path, fg_file **file, fg_result **result, fg_context *context) {
  fg_status status = FG_OK;
  fg_result out = {0};
  fg_document *document = calloc(1, sizeof *document);
  *result = NULL;
  if (!document) FG_TRY(fg_no_memory(context));
  FG_TRY(fg_document_load(path, document, context));
  if (!document->format || !document->format->scan)
    FG_TRY(
        fg_fail(context, FG_BAD_INPUT,
                "neither its start nor its extension is that of a format that the library reads"));
  FG_TRY(fg_document_read(document, context));
  pass_on(&document->warnings, &out);
done:
  if (status == FG_BAD_INPUT) {
    const fg_context cause = *context;
    fg_set_message(context, "cannot read \"%s\": %s", path, cause.message);
  }
  status = fg_result_deliver(&out, status, result, context);
  if (status != FG_OK) fg_file_destroy(document);
  *file = status == FG_OK ? document : NULL;
  return status;
}

const fg_mesh *fg_file_mesh(const fg_file *file) { return file ? file->mesh : NULL; }

void fg_file_destroy(fg_file *file) {
  if (file) fg_document_free(file);
  free(file);
}

static fg_status check_changes(const fg_mesh *mesh, const fg_result *changes, fg_context *context) {
  const fg_item *item = NULL;
  for (size_t k = 0; changes && (item = fg_result_item(changes, k)); k++) {
    const bool is_order = item->kind == FG_INDICES;
    const bool on_nodes =
        item->kind == FG_NODE_FIELD || (is_order && !strcmp(item->key, "node_order"));
    const bool on_elements =
        item->kind == FG_ELEMENT_FIELD ||
        (is_order && (!strcmp(item->key, "element_order") || !strcmp(item->key, "element_part")));
    if ((on_nodes && item->rows != mesh->node_count) ||
        (on_elements && item->rows != mesh->element_count))
      return fg_fail(context, FG_BAD_INPUT,
                     "the result is not of this mesh: its \"%s\" has another length", item->key);
  }
  return FG_OK;
}

fg_status fg_mesh_write(const fg_mesh *mesh, const fg_result *changes, const char *path,
                        const fg_write_options *given, fg_result **result, fg_context *context) {
  fg_status status = FG_OK;
  fg_result out = {0};
  fg_write_options options;
  fg_warnings warnings = {0};
  fg_delivery delivery = {.mesh = mesh, .changes = changes, .warnings = &warnings};
  fg_stage *stage = NULL;
  fg_staging *staged = fg_take_zeroed(&warnings.pool, 1, sizeof *staged);
  FG_TRY(fg_method_begin(mesh, given, &options, sizeof options, result, context));
  FG_TRY(fg_pool_check(&warnings.pool, context));
  FG_TRY(check_changes(mesh, changes, context));
  FG_TRY(fg_plan_output(path, &options, &delivery.plan, context));
  if (!delivery.plan.format)
    FG_TRY(fg_fail(
        context, FG_BAD_OPTION,
        "\"%s\" names no format that the library writes; the formats are %s",
        options.format && !fg_span_is(fg_span_of(options.format), "auto") ? options.format : path,
        FG_FORMATS));
  if (options.source ? options.source->mesh != mesh : mesh->is_pattern)
    FG_TRY(fg_fail(context, FG_BAD_OPTION,
                   options.source ? "the mesh is not that of the source"
                                  : "a matrix is written only with its file as the source"));
  delivery.source = options.source;
  delivery.is_split = options.split_files;
  delivery.views = options.views && changes && delivery.plan.format->holds & FG_HOLDS_FIELDS &&
                   delivery.plan.output.version != 10;
  if (options.views && changes && !delivery.views)
    fg_warn(&warnings, "this format holds the mesh but not the result's views");
  delivery.replaces_source = options.source && fg_is_same_file(options.source->path, path);
  FG_TRY(fg_check_plan(
      &delivery, mesh->part || (changes && fg_result_find(changes, "element_part")), context));
  if (options.source) FG_TRY(fg_document_protect(options.source, path, context));
  FG_TRY(fg_stage_file(staged, path, &stage, context));
  FG_TRY(fg_deliver(&delivery, stage, context));
  pass_on(&warnings, &out);
done:
  status = fg_result_deliver(&out, status, result, context);
  if (status == FG_OK) status = fg_staging_commit(staged, context);
  if (status != FG_OK) {
    fg_result_destroy(*result);
    *result = NULL;
  }
  if (staged) fg_staging_discard(staged);
  fg_pool_free(&warnings.pool);
  return status;
}

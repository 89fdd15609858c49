#include "formats/document.h"

#include "formats/builder.h"
#include "formats/copier.h"
#include "formats/plan.h"
#include "formats/staging.h"

fg_status fg_document_load(const char *path, fg_document *document, fg_context *context) {
  document->path = fg_take_copy(&document->pool, path, (fg_offset)strlen(path) + 1, 1);
  if (!document->path) return fg_no_memory(context);
  const fg_status status = fg_bytes_load(path, &document->pool, &document->bytes, context);
  if (status == FG_OK) document->format = fg_format_of_input(path, document->bytes);
  return status;
}

fg_status fg_document_protect(const fg_document *document, const char *path, fg_context *context) {
  for (fg_index k = 0; k < document->include_count; k++)
    if (fg_is_same_file(document->includes[k].path, path))
      return fg_fail(context, FG_BAD_INPUT,
                     "the input includes \"%s\", so it cannot be an output; write another file",
                     path);
  return FG_OK;
}

static fg_status scan(fg_document *document, fg_builder *builder, fg_copier *copier,
                      fg_context *context) {
  fg_outcome outcome = {.context = context};
  fg_scanner in = {.bytes = document->bytes,
                   .document = document,
                   .outcome = &outcome,
                   .builder = builder,
                   .copier = copier};
  document->format->scan(&in);
  fg_copy_rest(&in);
  if (outcome.status == FG_OK && (document->pool.failed || document->warnings.pool.failed))
    return fg_no_memory(context);
  return outcome.status;
}

fg_status fg_document_read(fg_document *document, fg_context *context) {
  fg_status status = FG_OK;
  fg_builder builder = {0};
  document->left_behind.pool = &document->pool;
  FG_TRY(scan(document, &builder, NULL, context));
  if (!document->mesh) status = fg_builder_finish(&builder, document, context);
  if (status == FG_OK && document->format->finish)
    status = document->format->finish(document, &builder, context);
  if (builder.fault.cause[0]) { /* only now known: a second scan stops at its line */
    const fg_fault fault = builder.fault;
    fg_builder_free(&builder);
    builder.fault = fault;
    document->state = NULL;
    if (scan(document, &builder, NULL, context) == FG_NO_MEMORY) status = FG_NO_MEMORY;
  }
done:
  fg_builder_free(&builder);
  return status;
}

void fg_document_free(fg_document *document) {
  fg_mesh_destroy(document->mesh);
  fg_pool_free(&document->warnings.pool);
  fg_pool_free(&document->pool);
  *document = (fg_document){0};
}

fg_status fg_document_copy(fg_document *document, const fg_index *node_order,
                           const fg_index *element_order, const fg_output *additions, fg_sink *out,
                           fg_context *context) {
  fg_status status = FG_OK;
  fg_renaming names[FG_SPACES] = {{0}};
  fg_copier copier = {.names = names, .additions = additions, .destination = out};
  FG_TRY(fg_renaming_create(document, FG_NODES, node_order, &names[FG_NODES], context));
  FG_TRY(fg_renaming_create(document, FG_ELEMENTS, element_order, &names[FG_ELEMENTS], context));
  status = scan(document, NULL, &copier, context);
done:
  fg_copier_free(&copier);
  for (int space = 0; space < FG_SPACES; space++) fg_pool_free(&names[space].pool);
  return status;
}

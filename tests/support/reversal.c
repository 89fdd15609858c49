#include "support/reversal.h"

typedef struct reversal {
  const fg_file_format *format;
  const char *text, *expected, *warning;
} reversal;

fg_status read_text_as(const fg_file_format *format, const char *text, fg_document *document) {
  *document = (fg_document){.format = format};
  const fg_status status =
      fg_bytes_take(text, strlen(text), &document->pool, &document->bytes, &test_context);
  return status == FG_OK ? fg_document_read(document, &test_context) : status;
}

static fg_status reverse(void *data) {
  enum { MOST = 64 };
  const reversal *r = data;
  fg_status status = FG_OK;
  fg_document document;
  fg_sink out = {0};
  fg_index order[FG_SPACES][MOST];
  FG_TRY(read_text_as(r->format, r->text, &document));
  for (fg_space space = FG_NODES; space < FG_SPACES; space++) {
    const fg_index count = fg_mesh_count(document.mesh, space);
    assert_in_range(count, 0, MOST);
    for (fg_index k = 0; k < count; k++) order[space][k] = count - 1 - k;
  }
  const fg_mesh *mesh = document.mesh;
  for (fg_index first = 0, end = 0; !mesh->is_pattern && first < mesh->element_count; first = end) {
    const int section = fg_element_block(mesh, first)->section;
    while (end < mesh->element_count && fg_element_block(mesh, end)->section == section) end++;
    for (fg_index k = first; k < end; k++) order[FG_ELEMENTS][k] = first + end - 1 - k;
  }
  FG_TRY(
      fg_document_copy(&document, order[FG_NODES], order[FG_ELEMENTS], NULL, &out, &test_context));
  fg_put_letter(&out, '\0');
  FG_TRY(fg_sink_finish(&out, &test_context));
  assert_string_equal(out.bytes, r->expected);
  const char *warned = document.warnings.count > 0 ? document.warnings.texts[0] : "";
  if (r->warning ? !strstr(warned, r->warning) : *warned != '\0')
    fail_now("the warning is \"%s\"", warned);
done:
  fg_sink_free(&out);
  fg_document_free(&document);
  return status;
}

void check_reversal(const fg_file_format *format, const char *text, const char *expected,
                    const char *warning) {
  assert_ok(reverse(&(reversal){format, text, expected, warning}));
}

void check_reversal_without_memory(const fg_file_format *format, const char *text,
                                   const char *expected) {
  check_reversal(format, text, expected, NULL);
  fail_each_allocation(reverse, &(reversal){format, text, expected, NULL});
}

void check_reversal_fails(const fg_file_format *format, const char *text, const char *words) {
  assert_fails(reverse(&(reversal){format, text, "", NULL}), FG_BAD_INPUT, words);
}

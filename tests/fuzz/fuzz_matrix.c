/* A matrix that is taken can be permuted, and then taken again with as many entries. */
#include "files/matrix_market.h"
#include "fuzz.h"

enum { MOST_ROWS = 1000 };

static void reverse_and_read(const matrix_file *matrix, journal *log) {
  fg_index order[MOST_ROWS];
  for (size_t k = 0; k < matrix->size; k++) order[k] = (fg_index)(matrix->size - 1 - k);
  contents written = {0};
  matrix_file again;
  FILE *out = open_memstream(&written.bytes, &written.size);
  require(out && matrix_write_permuted(matrix, order, out, log) && fclose(out) == 0);
  require(matrix_read(&written, &again, log) && again.count == matrix->count);
  matrix_free(&again);
  free(written.bytes);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  journal *log = fresh_journal();
  contents text = contents_of(data, size);
  matrix_file matrix = {0};
  bool changed = false;
  if (contents_make_plain(&text, true, &changed, log) && matrix_recognise(&text)) {
    const bool taken = matrix_read(&text, &matrix, log);
    require(taken || log->error[0]);
    if (taken && matrix.size <= MOST_ROWS) reverse_and_read(&matrix, log);
  }
  matrix_free(&matrix);
  free(text.bytes);
  return 0;
}

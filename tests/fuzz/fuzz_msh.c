/* A file that is refused has a message. One that is taken can be renumbered, and then taken again
 * with as many nodes and elements. */
#include "files/msh.h"
#include "files/other_mesh.h"
#include "fuzz.h"

static int type_size(int type) {
  static const int sizes[] = {0, 2, 3, 4, 4, 8, 6, 5, 3, 6, 9, 10, 27, 18, 14, 1};
  return type < (int)COUNT_OF(sizes) ? sizes[type] : 0;
}

static void reverse_and_scan(const msh_file *file, journal *log) {
  msh_change changes[MSH_SPACES];
  fg_tag *tags[MSH_SPACES];
  for (int space = 0; space < MSH_SPACES; space++) {
    const size_t count = file->tag_count[space];
    tags[space] = malloc(2 * count * sizeof(fg_tag));
    require(tags[space]);
    for (size_t k = 0; k < count; k++) {
      tags[space][k] = file->tags[space][k];
      tags[space][count + k] = count - k;
    }
    changes[space] = (msh_change){count, tags[space], tags[space] + count, NULL};
  }
  contents written = {0};
  msh_file again;
  FILE *out = open_memstream(&written.bytes, &written.size);
  require(out && msh_write(file, changes, 0, file->contents->size, out, log) && fclose(out) == 0);
  require(msh_scan(&written, type_size, &again, log));
  for (int space = 0; space < MSH_SPACES; space++) {
    require(again.tag_count[space] == file->tag_count[space]);
    free(tags[space]);
  }
  msh_free(&again);
  free(written.bytes);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  journal *log = fresh_journal();
  contents text = contents_of(data, size);
  msh_file file = {0};
  bool changed = false;
  if (contents_make_plain(&text, true, &changed, log) && other_mesh_check("stl", &text, log))
    require(!log->error[0]);
  const bool taken = msh_scan(&text, type_size, &file, log);
  require(taken || log->error[0]);
  if (taken && msh_is_writable(&file)) reverse_and_scan(&file, log);
  msh_free(&file);
  free(text.bytes);
  return 0;
}

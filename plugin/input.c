#include "input.h"

#include "files/other_mesh.h"
#include "formats/document.h"
#include "formats/plan.h"
#include "gmsh/host.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { EXTENSION_SIZE = 16 };

static void lower_extension(const char *path, char extension[EXTENSION_SIZE]) {
  snprintf(extension, EXTENSION_SIZE, "%s", path_extension(path));
  for (; *extension; extension++) *extension = (char)tolower((unsigned char)*extension);
}

static bool cannot_read(const input *in, journal *log) {
  return refuse(log, "cannot read \"%s\": %s", in->path, log->error);
}

/* Gmsh takes the tag 0 for "none", and gives such a node or element a tag that is in use. */
static bool shift_tags_from_zero(input *in, journal *log) {
  msh_change changes[MSH_SPACES] = {{0}};
  const size_t most = in->msh.tag_count[MSH_NODES] + in->msh.tag_count[MSH_ELEMENTS];
  fg_tag *tags = malloc(2 * most * sizeof *tags), *from = tags;
  contents shifted = {0};
  FILE *out = tags ? open_memstream(&shifted.bytes, &shifted.size) : NULL;
  for (int space = 0; out && space < MSH_SPACES; space++) {
    const size_t count = in->msh.tags[space][0] == 0 ? in->msh.tag_count[space] : 0;
    for (size_t k = 0; k < count; k++) {
      from[k] = in->msh.tags[space][k];
      from[most + k] = from[k] + 1;
    }
    changes[space] = (msh_change){count, from, from + most, NULL};
    from += count;
    if (count > 0)
      warn(log, "the %s tags start at 0, which Gmsh does not allow: each is taken as one higher",
           space == MSH_NODES ? "node" : "element");
  }
  bool ok = out ? msh_write(&in->msh, changes, 0, in->contents.size, out, log) : no_memory(log);
  if (out && fclose(out) != 0) ok = no_memory(log);
  free(tags);
  free(in->contents.bytes);
  in->contents = shifted;
  in->changed = true;
  msh_free(&in->msh);
  return ok && msh_scan(&in->contents, host_type_size, &in->msh, log);
}

static bool read_msh(input *in, journal *log) {
  enum { BYTES_AN_ELEMENT = 250 }; /* the least that Gmsh's model and the mesh take */
  const msh_file *msh = &in->msh;
  if (!msh_scan(&in->contents, host_type_size, &in->msh, log)) return false;
  if (!msh_is_writable(msh)) return true;
  if (!check_memory((double)msh->tag_count[MSH_ELEMENTS] * BYTES_AN_ELEMENT, "the mesh", log))
    return false;
  return (msh->tags[MSH_NODES][0] > 0 && msh->tags[MSH_ELEMENTS][0] > 0) ||
         shift_tags_from_zero(in, log);
}

static bool read_and_check(input *in, journal *log) {
  char extension[EXTENSION_SIZE];
  lower_extension(in->path, extension);
  in->kind = strcmp(extension, "geo") == 0 ? INPUT_SCRIPT : INPUT_OTHER;
  const bool by_extension = in->kind == INPUT_SCRIPT || host_reads_extension(extension);
  if (!contents_read(in->path, &in->contents, log)) return false;
  /* Gmsh takes CRLF in a script, but no mark, and it drops most of a last line that is not ended.
   */
  const contents *raw = &in->contents;
  const bool suits_parser =
      (unsigned char)raw->bytes[0] < 0x80 && raw->size > 0 && raw->bytes[raw->size - 1] == '\n';
  if (!contents_make_plain(&in->contents, !by_extension, &in->changed, log)) return false;
  if (in->kind == INPUT_SCRIPT) {
    in->changed &= !suits_parser;
    return true;
  }
  if (msh_recognise(&in->contents)) {
    in->kind = INPUT_MSH;
    return read_msh(in, log);
  }
  if (matrix_recognise(&in->contents)) {
    in->kind = INPUT_MATRIX;
    return matrix_read(&in->contents, &in->matrix, log);
  }
  if (by_extension) return other_mesh_check(extension, &in->contents, log);
  if (strcmp(extension, "mtx") == 0)
    return refuse(log,
                  "it does not start with %%%%MatrixMarket, so it is not a Matrix Market file");
  if (strncmp(in->contents.bytes, "\x1f\x8b", 2) == 0)
    return refuse(log, "it is compressed; unpack it with gunzip first");
  return refuse(log,
                "it is not a mesh: it does not start with $MeshFormat, and its extension is not "
                "that of another format that Gmsh reads. Only a .geo file is run as a script");
}

/* Leaves the kind as it is if the file is left to Gmsh. */
static bool read_document(input *in, bool needs_gmsh, const fg_file_format *wanted, journal *log) {
  fg_context context = {0};
  fg_document *document = in->document = calloc(1, sizeof *document);
  if (!document) return no_memory(log);
  document->path = in->path;
  if (fg_span_is(fg_path_extension(in->path, false), "geo") ||
      fg_bytes_load(in->path, &document->pool, &document->bytes, &context) != FG_OK)
    return true;
  const fg_file_format *format = document->format = fg_format_of_input(in->path, document->bytes);
  if (!format || !format->scan || (needs_gmsh && format != wanted)) {
    fg_document_free(document);
    return true;
  }
  in->kind = INPUT_DOCUMENT;
  return succeeded(fg_document_read(document, &context), &context, log);
}

bool input_read(const char *path, bool needs_gmsh, const fg_file_format *wanted, input *in,
                journal *log) {
  *in = (input){.path = path};
  if (!read_document(in, needs_gmsh, wanted, log)) return cannot_read(in, log);
  if (in->kind == INPUT_DOCUMENT) return true;
  if (!read_and_check(in, log)) return cannot_read(in, log);
  msh_shrink(&in->msh);
  return true;
}

/* A plain copy of the input, or a link to it, alone in a folder and with a name that Gmsh knows. If
 * it can, a script stays beside the files that it includes. */
static bool make_stand_in(const input *in, staging *staged, stage **copy, journal *log) {
  char extension[EXTENSION_SIZE], name[2 * EXTENSION_SIZE], real[PATH_MAX];
  lower_extension(in->path, extension);
  snprintf(name, sizeof name, "input.%s", extension);
  const bool is_beside = in->kind == INPUT_SCRIPT && stage_beside(staged, in->path, copy, log);
  if (!is_beside && !stage_scratch(staged, name, copy, log)) return false;
  if (!in->changed && realpath(in->path, real) && symlink(real, (*copy)->file) == 0) return true;
  FILE *out = stage_open(*copy, (*copy)->file, "wb", log);
  if (out) fwrite(in->contents.bytes, 1, in->contents.size, out);
  return out && stage_close(*copy, out, true, log);
}

bool input_open(const input *in, bool whole, staging *staged, journal *log) {
  stage *copy = NULL;
  if ((in->changed || in->kind == INPUT_OTHER) && !make_stand_in(in, staged, &copy, log))
    return cannot_read(in, log);
  const char *path = copy ? copy->file : in->path;
  const bool opened = in->kind == INPUT_MSH      ? host_open_msh(path, whole, log)
                      : in->kind == INPUT_SCRIPT ? host_open_script(path, in->path, log)
                                                 : host_open_other(path, log);
  if (opened && host_mesh(log)) return true;
  journal_rename(log, path, in->path);
  return cannot_read(in, log);
}

void input_free(input *in) {
  if (in->document) fg_document_free(in->document);
  free(in->document);
  msh_free(&in->msh);
  matrix_free(&in->matrix);
  free(in->contents.bytes);
  *in = (input){0};
}

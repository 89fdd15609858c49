/* The file that the program is given. Only a .geo file is ever run as a script. */
#include "job.h"

#include "formats/msh.h"

#include <strings.h>
#include <sys/stat.h>

enum { EXTENSION_SIZE = 16 };

static void lower_extension(const job *work, char extension[EXTENSION_SIZE]) {
  const fg_span found = fg_path_extension(work->path, true);
  snprintf(extension, EXTENSION_SIZE, "%.*s", found.length, found.first);
  for (; *extension; extension++) *extension = (char)fg_lower(*extension);
}

static bool cannot_read(job *work) {
  return refuse(&work->log, "cannot read \"%s\": %s", work->path, work->log.error);
}

/* Gmsh takes an STL file that is cut short. A binary one has an 80-byte heading, a count, and 50
 * bytes a triangle. */
static bool check_stl(fg_bytes file, journal *log) {
  enum { HEADING = 80, START = 84, TRIANGLE = 50 };
  const char *last = file.first + file.size;
  uint32_t count = 0;
  if (fg_bytes_are_binary(file)) {
    if (file.size >= START) memcpy(&count, file.first + HEADING, sizeof count);
    return file.size >= START + (size_t)count * TRIANGLE ||
           refuse(log,
                  "it counts %u triangles, more than the file holds: the count is false, or "
                  "the file is truncated",
                  (unsigned)count);
  }
  while (last > file.first && fg_is_space(last[-1])) last--;
  while (last > file.first && last[-1] != '\n') last--;
  return strncasecmp(last + strspn(last, " \t"), "endsolid", strlen("endsolid")) == 0 ||
         refuse(log, "its last line is not \"endsolid\": it is truncated, or needs that line");
}

static bool read_and_check(job *work) {
  fg_document *document = &work->document;
  char extension[EXTENSION_SIZE];
  lower_extension(work, extension);
  if (!job_check(work, fg_document_load(work->path, document, &work->context))) return false;
  const bool is_script = fg_span_is(fg_path_extension(work->path, false), "geo");
  const bool is_ours =
      document->format && document->format->scan && !fg_msh_is_version_3(document->bytes);
  work->kind = is_script ? INPUT_SCRIPT : is_ours ? INPUT_DOCUMENT : INPUT_OTHER;
  if (work->kind == INPUT_DOCUMENT)
    return job_check(work, fg_document_read(document, &work->context));
  if (!job_load_gmsh(work, is_script ? "a .geo script"
                                     : "a file that is in none of femgraph's own formats"))
    return false;
  if (is_script || document->format == &fg_msh_format) return true;
  if (!work->gmsh->reads_extension(extension))
    return refuse(&work->log,
                  "it is not a mesh: neither its start nor its extension is that of a format that "
                  "femgraph or Gmsh reads. Only a .geo file is run as a script");
  return strcmp(extension, "stl") != 0 || check_stl(document->bytes, &work->log);
}

bool input_read(job *work) {
  if (!read_and_check(work)) return cannot_read(work);
  for (int k = 0; k < work->document.warnings.count; k++)
    warn(&work->log, "%s", work->document.warnings.texts[k]);
  return true;
}

/* Gmsh takes CRLF in a script, but no mark, and it drops most of a last line that is not ended. */
static bool suits_parser(const job *work) {
  const fg_bytes plain = work->document.bytes;
  struct stat about = {0};
  FILE *in =
      stat(work->path, &about) == 0 && S_ISREG(about.st_mode) ? fopen(work->path, "rb") : NULL;
  size_t same = 0;
  while (in && same < plain.size && getc(in) == (unsigned char)plain.first[same]) same++;
  if (in) fclose(in);
  return same == (size_t)about.st_size && same == plain.size && plain.first[same - 1] == '\n';
}

/* A plain copy of the input, alone in a folder and with a name that Gmsh knows. If it can, a script
 * stays beside the files that it includes. */
static bool make_stand_in(job *work, fg_stage **copy) {
  const fg_bytes plain = work->document.bytes;
  const bool is_text = !fg_bytes_are_binary(plain);
  char extension[EXTENSION_SIZE], name[2 * EXTENSION_SIZE];
  fg_sink out;
  lower_extension(work, extension);
  snprintf(name, sizeof name, "input.%s", extension);
  const bool is_beside = work->kind == INPUT_SCRIPT &&
                         fg_stage_beside(&work->staged, work->path, copy, &work->context) == FG_OK;
  if ((!is_beside &&
       !job_check(work, fg_stage_scratch(&work->staged, name, copy, &work->context))) ||
      !job_check(work, fg_stage_open(*copy, NULL, &out, &work->context)))
    return false;
  for (size_t k = 0; k < plain.size; k++)
    if (!is_text || plain.first[k] != '\r') fg_put_letter(&out, plain.first[k]);
  if (is_text && plain.first[plain.size - 1] != '\n') fg_put_letter(&out, '\n');
  return job_check(work, fg_stage_close(*copy, &out, FG_OK, &work->context));
}

bool input_open(job *work) {
  const host *gmsh = work->gmsh;
  fg_stage *copy = NULL;
  if ((work->kind != INPUT_SCRIPT || !suits_parser(work)) && !make_stand_in(work, &copy))
    return cannot_read(work);
  const char *path = copy ? copy->file : work->path;
  work->in_reader = true;
  const bool ok =
      (work->kind == INPUT_SCRIPT                ? gmsh->open_script(path, work->path, &work->log)
       : work->document.format == &fg_msh_format ? gmsh->open_msh(path, &work->log)
                                                 : gmsh->open_other(path, &work->log)) &&
      gmsh->mesh(&work->log);
  work->in_reader = false;
  if (!ok) journal_rename(&work->log, path, work->path);
  return ok || cannot_read(work);
}

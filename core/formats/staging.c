#ifndef _GNU_SOURCE
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier): for getdents64
#endif
#include "formats/staging.h"

#include "formats/plan.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdalign.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

static fg_status cannot_write(const char *path, fg_context *context) {
  return fg_fail(context, FG_FAILED, "cannot write \"%s\": %s", path,
                 strerror(errno ? errno : EIO));
}

static fg_status join(const char *folder, const char *name, char path[PATH_MAX],
                      fg_context *context) {
  if (fg_format(path, PATH_MAX, "%s/%s", folder, name) < PATH_MAX) return FG_OK;
  return fg_fail(context, FG_FAILED, "the path \"%.200s...\" is too long", folder);
}

static void folder_of(const char *path, char folder[PATH_MAX]) {
  fg_format(folder, PATH_MAX, "%.*s.", (int)(fg_path_name(path) - path), path);
}

static const char *scratch_folder(void) {
  const char *folder = getenv("TMPDIR");
  return folder && *folder ? folder : "/tmp";
}

/* Adds a stage whose hidden folder lies in `parent`, with `name` as its file unless that is NULL.
 */
static fg_status add_stage(fg_staging *staged, const char *shown, const char *parent,
                           const char *name, fg_stage **made, fg_context *context) {
  if (staged->count == FG_MOST_STAGES) return fg_fail(context, FG_BAD_OPTION, "too many outputs");
  fg_stage *added = *made = &staged->stages[staged->count];
  *added = (fg_stage){.shown = shown, .descriptor = FG_NONE};
  if (join(parent, ".femgraph-XXXXXX", added->folder, context) != FG_OK) return FG_FAILED;
  staged->count++; /* first, since a signal may come as soon as the folder is there */
  if (mkdtemp(added->folder)) return name ? join(added->folder, name, added->file, context) : FG_OK;
  staged->count--;
  return cannot_write(shown, context);
}

/* An existing file may be replaced if it may be written, and is no folder. */
static fg_status check_replaceable(const char *path, struct stat *about, fg_context *context) {
  *about = (struct stat){0};
  if (stat(path, about) != 0) return errno == ENOENT ? FG_OK : cannot_write(path, context);
  if (S_ISDIR(about->st_mode))
    return fg_fail(context, FG_FAILED, "cannot write \"%s\": it is a folder", path);
  return access(path, W_OK) == 0 ? FG_OK : cannot_write(path, context);
}

static int descriptor_of(const char *path) {
  static const char *const folders[] = {"/dev/fd/", "/proc/self/fd/"};
  int64_t number = 0;
  for (size_t k = 0; k < FG_COUNT(folders); k++) {
    const size_t length = strlen(folders[k]);
    const char *end =
        strncmp(path, folders[k], length) ? NULL : fg_read_integer(path + length, &number);
    if (end && !*end && number >= 0 && number <= INT_MAX) return (int)number;
  }
  return strcmp(path, "/dev/stdout") == 0 ? STDOUT_FILENO : FG_NONE;
}

/* Follows links, also to a file that is not there yet, but not past the name of a descriptor. */
static fg_status follow_links(const char *path, char target[PATH_MAX], fg_context *context) {
  enum { MOST_LINKS = 40 };
  char link[PATH_MAX], next[PATH_MAX];
  errno = ENAMETOOLONG;
  if (fg_format(target, PATH_MAX, "%s", path) >= PATH_MAX) return cannot_write(path, context);
  for (int k = 0; k < MOST_LINKS && descriptor_of(target) == FG_NONE; k++) {
    const ssize_t length = readlink(target, link, sizeof link);
    if (length <= 0) break;
    const int folder = *link == '/' ? 0 : (int)(fg_path_name(target) - target);
    errno = ENAMETOOLONG;
    if (fg_format(next, sizeof next, "%.*s%.*s", folder, target, (int)length, link) >= PATH_MAX)
      return cannot_write(path, context);
    memcpy(target, next, strlen(next) + 1);
  }
  return FG_OK;
}

fg_status fg_stage_file(fg_staging *staged, const char *path, fg_stage **made,
                        fg_context *context) {
  fg_status status = FG_OK;
  struct stat about = {0};
  char target[PATH_MAX], folder[PATH_MAX];
  FG_TRY(follow_links(path, target, context));
  int descriptor = descriptor_of(target);
  if (descriptor == STDOUT_FILENO && staged->standard_output) descriptor = staged->standard_output;
  if (descriptor == FG_NONE) FG_TRY(check_replaceable(path, &about, context));
  const bool is_stream = descriptor != FG_NONE || (about.st_mode != 0 && !S_ISREG(about.st_mode));
  const char *name = fg_path_name(target);
  if (!*name) FG_TRY(fg_fail(context, FG_FAILED, "cannot write \"%s\": it names a folder", path));
  folder_of(target, folder);
  FG_TRY(add_stage(staged, path, is_stream ? scratch_folder() : folder, name, made, context));
  memcpy((*made)->destination, folder, sizeof folder);
  (*made)->is_stream = is_stream;
  (*made)->descriptor = descriptor;
done:
  return status;
}

fg_status fg_stage_folder(fg_staging *staged, const char *path, fg_stage **made,
                          fg_context *context) {
  const bool is_new = mkdir(path, 0777) == 0;
  if (!is_new && errno != EEXIST) return cannot_write(path, context);
  const fg_status status = add_stage(staged, path, path, NULL, made, context);
  if (status != FG_OK && is_new) rmdir(path);
  if (status != FG_OK) return status;
  (*made)->made_destination = is_new;
  fg_format((*made)->destination, PATH_MAX, "%s", path);
  return FG_OK;
}

fg_status fg_stage_scratch(fg_staging *staged, const char *name, fg_stage **made,
                           fg_context *context) {
  return add_stage(staged, scratch_folder(), scratch_folder(), name, made, context);
}

fg_status fg_stage_beside(fg_staging *staged, const char *path, fg_stage **made,
                          fg_context *context) {
  char folder[PATH_MAX];
  const fg_span extension = fg_path_extension(path, false);
  folder_of(path, folder);
  const fg_status status = add_stage(staged, path, folder, NULL, made, context);
  if (status == FG_OK)
    fg_format((*made)->file, PATH_MAX, "%s.%.*s", (*made)->folder, extension.length,
              extension.first);
  return status;
}

bool fg_is_same_file(const char *path, const char *other) {
  struct stat first, second;
  return path && other && stat(path, &first) == 0 && stat(other, &second) == 0 &&
         first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

fg_status fg_staging_check_distinct(const fg_staging *staged, fg_context *context) {
  for (const fg_stage *a = staged->stages; a < staged->stages + staged->count; a++)
    for (const fg_stage *b = staged->stages; b < a; b++)
      if (a->file[0] && strcmp(fg_path_name(a->file), fg_path_name(b->file)) == 0 &&
          fg_is_same_file(a->destination, b->destination) && strcmp(a->shown, "/dev/null") != 0)
        return fg_fail(context, FG_BAD_OPTION, "two outputs are both \"%s\"", a->shown);
  return FG_OK;
}

fg_status fg_stage_open(const fg_stage *stage, const char *name, fg_sink *out,
                        fg_context *context) {
  char path[PATH_MAX];
  *out = (fg_sink){0};
  if (name && stage->is_stream)
    return fg_fail(context, FG_BAD_OPTION,
                   "\"%s\" can take only one file, and these are several; name a file",
                   stage->shown);
  if (name && join(stage->folder, name, path, context) != FG_OK) return FG_FAILED;
  out->file = fopen(name ? path : stage->file, "ab");
  return out->file ? FG_OK : cannot_write(stage->shown, context);
}

fg_status fg_stage_close(const fg_stage *stage, fg_sink *out, fg_status status,
                         fg_context *context) {
  if (out->file && status == FG_OK) status = fg_sink_finish(out, context);
  errno = out->error;
  if (out->error) status = cannot_write(stage->shown, context);
  if (out->file && fclose(out->file) != 0 && status == FG_OK)
    status = cannot_write(stage->shown, context);
  fg_sink_free(out);
  out->file = NULL;
  return status;
}

static int is_file(const struct dirent *entry) {
  return strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0;
}

fg_status fg_stage_each_file(const fg_stage *stage, fg_stage_visitor *visit, void *data,
                             fg_context *context) {
  struct dirent **entries = NULL;
  const int count = scandir(stage->folder, &entries, is_file, alphasort);
  fg_status status = count >= 0 ? FG_OK : cannot_write(stage->shown, context);
  for (int k = 0; k < count; k++) {
    char path[PATH_MAX];
    if (status == FG_OK) status = join(stage->folder, entries[k]->d_name, path, context);
    if (status == FG_OK) status = visit(stage, path, data, context);
    free(entries[k]);
  }
  free(entries);
  return status;
}

static fg_status pour(const fg_stage *stage, const char *path, const char *target,
                      fg_context *context) {
  char block[1 << 16];
  const int in = open(path, O_RDONLY);
  const int out =
      stage->descriptor != FG_NONE ? dup(stage->descriptor) : open(target, O_WRONLY | O_APPEND);
  ssize_t size = in >= 0 && out >= 0 ? 1 : -1;
  while (size > 0 && (size = read(in, block, sizeof block)) > 0)
    for (ssize_t at = 0, written = 0; at < size; at += written)
      if ((written = write(out, block + at, (size_t)(size - at))) < 0) size = -1;
  const fg_status status = size == 0 ? FG_OK : cannot_write(stage->shown, context);
  if (in >= 0) close(in);
  if (out >= 0) close(out);
  return status;
}

/* Replaces a staged file by its gzip. */
static fg_status pack(const fg_stage *stage, const char *path, fg_context *context) {
  char block[1 << 16];
  const int in = open(path, O_RDONLY);
  gzFile out = in >= 0 && unlink(path) == 0 ? gzopen(path, "wb") : NULL;
  ssize_t size = out ? 1 : -1;
  while (size > 0 && (size = read(in, block, sizeof block)) > 0)
    if (gzwrite(out, block, (unsigned)size) != size) size = -1;
  if (out && gzclose(out) != Z_OK) size = -1;
  const fg_status status = size == 0 ? FG_OK : cannot_write(stage->shown, context);
  if (in >= 0) close(in);
  return status;
}

/* The new file gets the old one's owner, or at least its group, as far as this user may give them.
 * It reaches the disk before the old one goes. */
static fg_status take_over(const char *path, const struct stat *old, const char *target,
                           fg_context *context) {
  const int file = open(path, O_RDONLY);
  if (file < 0) return cannot_write(target, context);
  const bool is_owned =
      fchown(file, old->st_uid, old->st_gid) == 0 || fchown(file, (uid_t)-1, old->st_gid) == 0;
  fchmod(file, old->st_mode & (is_owned ? 07777 : 0777));
  const fg_status status =
      fsync(file) == 0 || errno == EINVAL ? FG_OK : cannot_write(target, context);
  close(file);
  return status;
}

/* First every file is made ready, which may fail, and then every file is renamed. */
static fg_status commit_file(const fg_stage *stage, const char *path, void *data,
                             fg_context *context) {
  fg_status status = FG_OK;
  const bool is_renaming = *(const int *)data;
  char named[PATH_MAX], target[PATH_MAX];
  struct stat about = {0};
  FG_TRY(join(stage->destination, fg_path_name(path), named, context));
  if (!is_renaming && fg_span_is(fg_path_extension(path, false), "gz"))
    FG_TRY(pack(stage, path, context));
  FG_TRY(follow_links(named, target, context));
  if (stage->descriptor == FG_NONE) FG_TRY(check_replaceable(target, &about, context));
  if (stage->is_stream || (about.st_mode != 0 && !S_ISREG(about.st_mode)))
    return is_renaming ? FG_OK : pour(stage, path, target, context);
  if (is_renaming) return rename(path, target) == 0 ? FG_OK : cannot_write(target, context);
  if (about.st_mode != 0) status = take_over(path, &about, target, context);
done:
  return status;
}

fg_status fg_staging_commit(fg_staging *staged, fg_context *context) {
  fg_status status = FG_OK;
  for (int is_renaming = 0; is_renaming < 2; is_renaming++)
    for (fg_stage *each = staged->stages; each != staged->stages + staged->count; each++) {
      if (each->destination[0])
        FG_TRY(fg_stage_each_file(each, commit_file, &is_renaming, context));
      if (is_renaming) each->made_destination = false;
    }
done:
  return status;
}

void fg_staging_discard(fg_staging *staged) {
  for (; staged->count > 0; staged->count--) {
    const fg_stage *last = &staged->stages[staged->count - 1];
    const int folder = open(last->folder, O_RDONLY | O_DIRECTORY);
    alignas(struct dirent64) char entries[4096]; /* not readdir, which allocates */
    for (ssize_t size = 0; folder >= 0 && (size = getdents64(folder, entries, sizeof entries)) > 0;)
      for (ssize_t at = 0; at < size; at += ((struct dirent64 *)(entries + at))->d_reclen)
        unlinkat(folder, entries + at + offsetof(struct dirent64, d_name), 0);
    if (folder >= 0) close(folder);
    if (last->file[0]) unlink(last->file);
    rmdir(last->folder);
    if (last->made_destination) rmdir(last->destination);
  }
}

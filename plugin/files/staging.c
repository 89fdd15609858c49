#include "files/staging.h"

#include "files/formats.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdalign.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool cannot_write(const char *path, journal *log) {
  return refuse(log, "cannot write \"%s\": %s", path, strerror(errno ? errno : EIO));
}

bool path_join(const char *folder, const char *name, char path[PATH_MAX], journal *log) {
  if (strlen(folder) + strlen(name) + 2 > PATH_MAX)
    return refuse(log, "the path \"%.200s...\" is too long", folder);
  stpcpy(stpcpy(stpcpy(path, folder), "/"), name);
  return true;
}

static const char *scratch_folder(void) {
  const char *folder = getenv("TMPDIR");
  return folder && *folder ? folder : "/tmp";
}

/* Adds a stage whose hidden folder lies in `parent`, with `name` as its file unless that is NULL.
 */
static bool add_stage(staging *staged, const char *shown, const char *parent, const char *name,
                      stage **made, journal *log) {
  if (staged->count == MOST_STAGES) return refuse(log, "too many outputs");
  stage *added = *made = &staged->stages[staged->count];
  *added = (stage){.shown = shown};
  if (!path_join(parent, ".femgraph-XXXXXX", added->folder, log)) return false;
  if (!mkdtemp(added->folder)) return cannot_write(shown, log);
  staged->count++;
  return !name || path_join(added->folder, name, added->file, log);
}

/* An existing file may be replaced if it may be written, and is no folder. */
static bool check_replaceable(const char *path, struct stat *about, journal *log) {
  *about = (struct stat){0};
  if (stat(path, about) != 0) return errno == ENOENT || cannot_write(path, log);
  if (S_ISDIR(about->st_mode)) return refuse(log, "cannot write \"%s\": it is a folder", path);
  return access(path, W_OK) == 0 || cannot_write(path, log);
}

static bool is_special(const struct stat *about) {
  return about->st_mode != 0 && !S_ISREG(about->st_mode);
}

bool stage_file(staging *staged, const char *path, stage **made, journal *log) {
  struct stat about;
  char real[PATH_MAX], folder[PATH_MAX];
  if (!check_replaceable(path, &about, log)) return false;
  const char *target = !is_special(&about) && realpath(path, real) ? real : path; /* of a link */
  const char *name = path_name(target);
  if (!*name) return refuse(log, "cannot write \"%s\": it names a folder", path);
  snprintf(folder, sizeof folder, "%.*s.", (int)(name - target), target);
  if (!add_stage(staged, path, is_special(&about) ? scratch_folder() : folder, name, made, log))
    return false;
  memcpy((*made)->destination, folder, sizeof folder);
  return true;
}

bool stage_folder(staging *staged, const char *path, stage **made, journal *log) {
  const bool is_new = mkdir(path, 0777) == 0;
  if (!is_new && errno != EEXIST) return cannot_write(path, log);
  if (!add_stage(staged, path, path, NULL, made, log)) {
    if (is_new) rmdir(path);
    return false;
  }
  (*made)->made_destination = is_new;
  snprintf((*made)->destination, PATH_MAX, "%s", path);
  return true;
}

bool stage_scratch(staging *staged, const char *name, stage **made, journal *log) {
  return add_stage(staged, scratch_folder(), scratch_folder(), name, made, log);
}

bool stage_beside(staging *staged, const char *path, stage **made, journal *log) {
  char folder[PATH_MAX];
  snprintf(folder, sizeof folder, "%.*s.", (int)(path_name(path) - path), path);
  if (!add_stage(staged, path, folder, NULL, made, log)) return false;
  memcpy(folder, (*made)->folder, sizeof folder);
  return snprintf((*made)->file, PATH_MAX, "%s.%s", folder, path_extension(path)) < PATH_MAX;
}

static bool is_same_file(const stage *a, const stage *b) {
  struct stat first, second;
  return a->file[0] && strcmp(path_name(a->file), path_name(b->file)) == 0 &&
         stat(a->destination, &first) == 0 && stat(b->destination, &second) == 0 &&
         first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

bool staging_check_distinct(const staging *staged, journal *log) {
  for (int k = 0; k < staged->count; k++)
    for (int other = 0; other < k; other++)
      if (is_same_file(&staged->stages[k], &staged->stages[other]))
        return misuse(log, "two outputs are both \"%s\"", staged->stages[k].shown);
  return true;
}

FILE *stage_open(const stage *stage, const char *path, const char *mode, journal *log) {
  FILE *out = fopen(path, mode);
  if (!out) cannot_write(stage->shown, log);
  return out;
}

bool stage_close(const stage *stage, FILE *out, bool ok, journal *log) {
  if (ok && (fflush(out) != 0 || ferror(out))) ok = cannot_write(stage->shown, log);
  if (fclose(out) != 0 && ok) ok = cannot_write(stage->shown, log);
  return ok;
}

static int is_file(const struct dirent *entry) {
  return strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0;
}

bool stage_each_file(const stage *stage, stage_visitor visit, void *data, journal *log) {
  struct dirent **entries = NULL;
  const int count = scandir(stage->folder, &entries, is_file, alphasort);
  bool ok = count >= 0 || cannot_write(stage->shown, log);
  for (int k = 0; k < count; k++) {
    char path[PATH_MAX];
    ok = ok && path_join(stage->folder, entries[k]->d_name, path, log) &&
         visit(stage, path, data, log);
    free(entries[k]);
  }
  free(entries);
  return ok;
}

/* A device or a pipe is not replaced, but given the bytes. */
static bool pour(const stage *stage, const char *path, const char *target, journal *log) {
  FILE *in = stage_open(stage, path, "rb", log);
  FILE *out = in ? stage_open(stage, target, "ab", log) : NULL;
  char block[BUFSIZ];
  for (size_t size = 0; out && (size = fread(block, 1, sizeof block, in)) > 0;)
    fwrite(block, 1, size, out);
  if (in) fclose(in);
  return out && stage_close(stage, out, true, log);
}

/* First every file is made ready, which may fail, and then every file is renamed. */
static bool commit_file(const stage *stage, const char *path, void *renaming, journal *log) {
  char target[PATH_MAX];
  struct stat about;
  if (!path_join(stage->destination, path_name(path), target, log) ||
      !check_replaceable(target, &about, log))
    return false;
  if (is_special(&about)) return *(int *)renaming || pour(stage, path, target, log);
  if (*(int *)renaming) return rename(path, target) == 0 || cannot_write(target, log);
  const int file = open(path, O_RDONLY);
  if (file >= 0 && about.st_mode != 0) fchmod(file, about.st_mode & 0777);
  const bool ok = (file >= 0 && (fsync(file) == 0 || errno == EINVAL)) || cannot_write(target, log);
  if (file >= 0) close(file);
  return ok;
}

bool staging_commit(staging *staged, journal *log) {
  for (int renaming = 0; renaming < 2; renaming++)
    for (stage *each = staged->stages; each != staged->stages + staged->count; each++) {
      if (each->destination[0] && !stage_each_file(each, commit_file, &renaming, log)) return false;
      if (renaming) each->made_destination = false;
    }
  return true;
}

void staging_discard(staging *staged) {
  for (; staged->count > 0; staged->count--) {
    const stage *last = &staged->stages[staged->count - 1];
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

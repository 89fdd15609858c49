#include "files/other_mesh.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

/* The word that starts the last line of a whole file. */
static const struct {
  const char *extension, *word;
} endings[] = {
    {"mesh", "End"}, {"unv", "-1"}, {"stl", "endsolid"}, {"bdf", "ENDDATA"}, {"nas", "ENDDATA"}};

/* The last line that is neither blank nor a comment. */
static const char *last_line(const contents *file) {
  const char *at = file->bytes + file->size;
  do {
    while (at > file->bytes && isspace((unsigned char)at[-1])) at--;
    while (at > file->bytes && at[-1] != '\n') at--;
  } while (at > file->bytes && (*at == '#' || *at == '$'));
  return at + strspn(at, " \t");
}

/* An 80-byte heading, a count, and 50 bytes a triangle. */
static bool check_binary_stl(const contents *file, journal *log) {
  enum { HEADING = 80, START = 84, TRIANGLE = 50 };
  uint32_t count = 0;
  if (file->size >= START) memcpy(&count, file->bytes + HEADING, sizeof count);
  return file->size >= START + (size_t)count * TRIANGLE ||
         refuse(log,
                "it counts %u triangles, more than the file holds: the count is false, or the file "
                "is truncated",
                (unsigned)count);
}

bool other_mesh_check(const char *extension, const contents *file, journal *log) {
  if (contents_is_binary(file)) return strcmp(extension, "stl") != 0 || check_binary_stl(file, log);
  for (size_t k = 0; k < COUNT_OF(endings); k++)
    if (strcmp(extension, endings[k].extension) == 0 &&
        strncasecmp(last_line(file), endings[k].word, strlen(endings[k].word)) != 0)
      return refuse(log, "its last line is not \"%s\": it is truncated, or needs that line",
                    endings[k].word);
  return true;
}

#include "base/memory.h"

#include "base/text.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>

enum { LINE = 1024 };

/* What follows `key` on the first line of a file that has it; or NULL. */
static char *read_after(const char *folder, const char *name, const char *key, char line[LINE]) {
  char path[2 * LINE], *found = NULL;
  fg_format(path, sizeof path, "%s/%s", folder, name);
  FILE *file = fopen(path, "r");
  if (!file) return NULL;
  while (!found && fgets(line, LINE, file)) found = strstr(line, key);
  fclose(file);
  return found ? found + strlen(key) : NULL;
}

/* NaN if there is none, which fmin passes over. */
static double read_number(const char *folder, const char *name, const char *key) {
  char line[LINE], *end;
  const char *text = read_after(folder, name, key, line);
  const double number = text ? fg_strtod(text, &end) : NAN;
  return text && end > text ? number : NAN;
}

/* The cache of files can be given back, so only other pages count as used. */
static double left_in_groups(void) {
  static const struct {
    const char *marker, *root, *limit, *used;
  } versions[] = {{"0::", "/sys/fs/cgroup", "memory.max", "anon "},
                  {":memory:", "/sys/fs/cgroup/memory", "memory.limit_in_bytes", "total_rss "}};
  double left = INFINITY;
  for (size_t k = 0; k < FG_COUNT(versions); k++) {
    char line[LINE], folder[LINE];
    const char *own = read_after("/proc/self", "cgroup", versions[k].marker, line);
    if (!own) continue;
    fg_format(folder, sizeof folder, "%s%.*s", versions[k].root, (int)strcspn(own, "\n"), own);
    for (; strlen(folder) >= strlen(versions[k].root); *strrchr(folder, '/') = '\0')
      left = fmin(left, read_number(folder, versions[k].limit, "") -
                            read_number(folder, "memory.stat", versions[k].used));
  }
  return left;
}

fg_status fg_require_memory(double bytes, const char *what, const char *way_out,
                            fg_context *context) {
  const double worth_asking = 1e7, kilobyte = 1024;
  if (bytes < worth_asking) return FG_OK;
  struct rlimit space;
  double left = kilobyte * (read_number("/proc", "meminfo", "MemAvailable:") +
                            read_number("/proc", "meminfo", "SwapFree:"));
  left = fmin(left, left_in_groups());
  if (getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur != RLIM_INFINITY)
    left = fmin(left,
                (double)space.rlim_cur - kilobyte * read_number("/proc/self", "status", "VmSize:"));
  if (bytes <= left) return FG_OK;
  return fg_fail(context, FG_NO_MEMORY, "%s needs %.3g GB of memory, and %.3g GB are left; %s",
                 what, bytes / 1e9, fmax(left, 0) / 1e9, way_out);
}

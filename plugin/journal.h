/* What a run has to tell the user besides its report: warnings, and why it failed. */
#ifndef FEMGRAPH_PLUGIN_JOURNAL_H
#define FEMGRAPH_PLUGIN_JOURNAL_H

#include "femgraph.h"

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

#define PRINTF_LIKE(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))
#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

enum { MESSAGE_SIZE = 2048, MOST_WARNINGS = 24 };

/* Starts zeroed. It allocates nothing, so that it still works when memory has run out. */
typedef struct journal {
  char error[MESSAGE_SIZE];
  bool misused; /* the error lies in the options, not in the input */
  int warning_count;
  char warnings[MOST_WARNINGS][MESSAGE_SIZE];
} journal;

void journal_error(journal *log, bool misused, const char *format, ...) PRINTF_LIKE(3);
void warn(journal *log, const char *format, ...) PRINTF_LIKE(2);

/* A function that can fail returns false, as these do after leaving their message. */
#define refuse(log, ...) (journal_error(log, false, __VA_ARGS__), false)
#define misuse(log, ...) (journal_error(log, true, __VA_ARGS__), false)
#define no_memory(log) refuse(log, "out of memory")

/* Where the error names a hidden file, which the user has never seen, puts the name that they know.
 */
void journal_rename(journal *log, const char *hidden, const char *known);

/* True if a call to the library succeeded. Otherwise takes over its message. */
bool succeeded(fg_status status, const fg_context *context, journal *log);

#ifdef __cplusplus
}
#endif

#endif

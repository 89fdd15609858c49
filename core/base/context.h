/* Errors, progress, threads and time: what a method needs from its caller's context. */
#ifndef FG_BASE_CONTEXT_H
#define FG_BASE_CONTEXT_H

#include "femgraph.h"

#include <stdbool.h>

#define FG_PRINTF(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))
#define FG_MIN(a, b) ((a) < (b) ? (a) : (b))
#define FG_MAX(a, b) ((a) > (b) ? (a) : (b))
#define FG_COUNT(array) (sizeof(array) / sizeof *(array))

enum { FG_NONE = -1 }; /* an fg_index that names nothing */

/* A zeroed context on the stack serves a worker thread: see `fg_context_adopt`. */
struct fg_context {
  int threads;
  fg_progress_function progress;
  void *progress_data;
  char message[1024];
};

/* Leaves a message: the cause, the place and the way out. */
void fg_set_message(fg_context *context, const char *format, ...) FG_PRINTF(2);

/* Leaves a message and has the value `code`. */
#define fg_fail(context, code, ...) (fg_set_message(context, __VA_ARGS__), (code))
#define fg_no_memory(context) fg_fail(context, FG_NO_MEMORY, "out of memory")

/* For functions with a variable `status` and one exit, labelled `done`. */
#define FG_TRY(call)                \
  do {                              \
    status = (call);                \
    if (status != FG_OK) goto done; \
  } while (0)

/* Copies a worker's message if `status` is a failure. Returns `status`. */
fg_status fg_context_adopt(fg_context *context, const fg_context *worker, fg_status status);

/* Reports progress, and fails if the caller cancels. Only for the thread that made the call. */
fg_status fg_progress(fg_context *context, const char *stage, double done);

/* How many threads a parallel region may use: at least 1. */
int fg_threads(const fg_context *context);

/* Seconds on a monotonic clock. */
double fg_seconds(void);

#endif

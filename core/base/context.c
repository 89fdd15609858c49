#include "base/context.h"

#include "base/text.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

const char *fg_version(void) { return FG_VERSION; }

fg_context *fg_context_create(void) { return calloc(1, sizeof(fg_context)); }

void fg_context_destroy(fg_context *context) { free(context); }

void fg_context_set_threads(fg_context *context, int threads) { context->threads = threads; }

void fg_context_set_progress(fg_context *context, fg_progress_function function, void *data) {
  context->progress = function;
  context->progress_data = data;
}

const char *fg_context_message(const fg_context *context) { return context->message; }

void fg_set_message(fg_context *context, const char *format, ...) {
  char message[sizeof context->message]; /* an argument may be the old message */
  va_list arguments;
  va_start(arguments, format);
  fg_format_list(message, sizeof message, format, arguments);
  va_end(arguments);
  memcpy(context->message, message, strlen(message) + 1);
}

fg_status fg_context_adopt(fg_context *context, const fg_context *worker, fg_status status) {
  if (status != FG_OK) fg_set_message(context, "%s", worker->message);
  return status;
}

fg_status fg_progress(fg_context *context, const char *stage, double done) {
  if (context->progress && context->progress(stage, done, context->progress_data))
    return fg_fail(context, FG_CANCELLED, "cancelled");
  return FG_OK;
}

int fg_threads(const fg_context *context) {
  enum { MOST_THREADS = 256 }; /* OpenMP ends the process if it cannot start a thread */
  /* Not omp_get_max_threads, which Gmsh sets to 1 for its own sake. */
  const char *named = getenv("OMP_NUM_THREADS");
  const long wanted = context->threads > 0 ? context->threads : named ? strtol(named, NULL, 10) : 0;
  return wanted > 0 ? (int)FG_MIN(wanted, MOST_THREADS) : omp_get_num_procs();
}

double fg_seconds(void) { return omp_get_wtime(); }

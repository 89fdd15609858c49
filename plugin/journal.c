#include "journal.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void journal_error(journal *log, bool misused, const char *format, ...) {
  char message[MESSAGE_SIZE]; /* an argument may be the old message */
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(message, sizeof message, format, arguments);
  va_end(arguments);
  memcpy(log->error, message, strlen(message) + 1);
  log->misused = misused;
}

void warn(journal *log, const char *format, ...) {
  if (log->warning_count == MOST_WARNINGS) return;
  char *message = log->warnings[log->warning_count];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(message, MESSAGE_SIZE, format, arguments);
  va_end(arguments);
  for (int k = 0; k < log->warning_count; k++)
    if (strcmp(log->warnings[k], message) == 0) return;
  log->warning_count++;
}

void journal_rename(journal *log, const char *hidden, const char *known) {
  const char *found = strstr(log->error, hidden);
  if (found)
    journal_error(log, log->misused, "%.*s%s%s", (int)(found - log->error), log->error, known,
                  found + strlen(hidden));
}

bool succeeded(fg_status status, const fg_context *context, journal *log) {
  if (status != FG_OK)
    journal_error(log, status == FG_BAD_OPTION, "%s", fg_context_message(context));
  return status == FG_OK;
}

/* Text in and out, the same in every locale. */
#ifndef FG_BASE_TEXT_H
#define FG_BASE_TEXT_H

#include "base/pool.h"

#include <stdarg.h>

static inline bool fg_is_space(char letter) {
  return letter == ' ' || (letter >= '\t' && letter <= '\r');
}

static inline int fg_lower(char letter) {
  return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

/* Part of a string. */
typedef struct fg_span {
  const char *first;
  int length;
} fg_span;

fg_span fg_span_of(const char *text); /* NULL gives the empty span */
fg_span fg_span_trim(fg_span span);
bool fg_span_equals(fg_span span, fg_span other); /* ignoring ASCII case */
bool fg_span_is(fg_span span, const char *word);  /* likewise */

/* Reads the whole span as a finite number. `what` names it in the message. */
fg_status fg_parse_number(fg_span span, const char *what, double *value, fg_context *context);

/* Finds `word` among `choices` ("a|b|c"), ignoring case and spare spaces. NULL or an empty word is
 * the first choice. `what` names the option in the message. */
fg_status fg_choose(const char *word, const char *choices, const char *what, int *choice,
                    fg_context *context);
fg_span fg_choice_name(const char *choices, int choice); /* empty past the end */

/* strtod, snprintf and vsnprintf with a decimal point. */
double fg_strtod(const char *text, char **end);
int fg_format(char *buffer, size_t size, const char *format, ...) FG_PRINTF(3);
int fg_format_list(char *buffer, size_t size, const char *format, va_list arguments);

/* A growing string in a pool, which records any failure. `letters` is NULL until the first append.
 */
typedef struct fg_text {
  fg_pool *pool;
  char *letters;
  fg_offset length;
} fg_text;

void fg_text_append(fg_text *text, const char *format, ...) FG_PRINTF(2);
void fg_text_append_list(fg_text *text, const char *format, va_list arguments);

#endif

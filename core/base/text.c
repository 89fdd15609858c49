#include "base/text.h"

#include <limits.h>
#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

fg_span fg_span_of(const char *text) {
  return text ? (fg_span){text, (int)strnlen(text, INT_MAX)} : (fg_span){"", 0};
}

fg_span fg_span_trim(fg_span span) {
  while (span.length > 0 && fg_is_space(span.first[0])) span.first++, span.length--;
  while (span.length > 0 && fg_is_space(span.first[span.length - 1])) span.length--;
  return span;
}

bool fg_span_equals(fg_span span, fg_span other) {
  if (span.length != other.length) return false;
  for (int k = 0; k < span.length; k++)
    if (fg_lower(span.first[k]) != fg_lower(other.first[k])) return false;
  return true;
}

bool fg_span_is(fg_span span, const char *word) { return fg_span_equals(span, fg_span_of(word)); }

/* Puts this thread, and no other, in the C locale. Returns what `leave_c_locale` needs. */
static locale_t enter_c_locale(void) {
  const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
  return plain ? uselocale(plain) : (locale_t)0;
}

static void leave_c_locale(locale_t previous) {
  if (previous) freelocale(uselocale(previous));
}

double fg_strtod(const char *text, char **end) {
  const locale_t previous = enter_c_locale();
  const double value = strtod(text, end);
  leave_c_locale(previous);
  return value;
}

fg_status fg_parse_number(fg_span span, const char *what, double *value, fg_context *context) {
  span = fg_span_trim(span);
  if (span.length > 0 && memchr(span.first, ',', (size_t)span.length))
    return fg_fail(context, FG_BAD_OPTION,
                   "%s: \"%.*s\" has a comma; write numbers with a decimal point and no separators",
                   what, span.length, span.first);
  char digits[64] = "", *end = digits;
  if (span.length > 0 && span.length < (int)sizeof digits) {
    memcpy(digits, span.first, (size_t)span.length);
    *value = fg_strtod(digits, &end);
  }
  if (end == digits || *end || !isfinite(*value))
    return fg_fail(context, FG_BAD_OPTION, "%s: \"%.*s\" is not a number", what, span.length,
                   span.first);
  return FG_OK;
}

fg_span fg_choice_name(const char *choices, int choice) {
  for (; choice > 0; choice--) {
    choices = strchr(choices, '|');
    if (!choices) return fg_span_of(NULL);
    choices++;
  }
  return (fg_span){choices, (int)strcspn(choices, "|")};
}

fg_status fg_choose(const char *word, const char *choices, const char *what, int *choice,
                    fg_context *context) {
  const fg_span wanted = fg_span_trim(fg_span_of(word));
  *choice = 0;
  if (wanted.length == 0) return FG_OK;
  for (int k = 0; fg_choice_name(choices, k).length > 0; k++)
    if (fg_span_equals(wanted, fg_choice_name(choices, k))) {
      *choice = k;
      return FG_OK;
    }
  return fg_fail(context, FG_BAD_OPTION, "no %s \"%.*s\"; the choices are %s", what, wanted.length,
                 wanted.first, choices);
}

int fg_format_list(char *buffer, size_t size, const char *format, va_list arguments) {
  const locale_t previous = enter_c_locale();
  const int length = vsnprintf(buffer, size, format, arguments);
  leave_c_locale(previous);
  return length;
}

int fg_format(char *buffer, size_t size, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const int length = fg_format_list(buffer, size, format, arguments);
  va_end(arguments);
  return length;
}

void fg_text_append_list(fg_text *text, const char *format, va_list arguments) {
  for (size_t room = 128;;) {
    if (!fg_reserve(text->pool, &text->letters, text->length + (fg_offset)room, 1)) return;
    va_list copy;
    va_copy(copy, arguments);
    const int length = fg_format_list(text->letters + text->length, room, format, copy);
    va_end(copy);
    if (length < 0 || (size_t)length < room) {
      text->length += FG_MAX(length, 0);
      text->letters[text->length] = '\0';
      return;
    }
    text->letters[text->length] = '\0';
    room = (size_t)length + 1;
  }
}

void fg_text_append(fg_text *text, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  fg_text_append_list(text, format, arguments);
  va_end(arguments);
}

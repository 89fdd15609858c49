/* Nastran's fields, read and written. */
#include "formats/bdf.h"

#include <math.h>
#include <stdlib.h>

/* ---- Reading ---- */

fg_span fg_bdf_uncommented(fg_span line) {
  const char *comment = memchr(line.first, '$', (size_t)line.length);
  return comment ? (fg_span){line.first, (int)(comment - line.first)} : line;
}

bool fg_bdf_is_among(fg_span word, fg_span words) {
  for (int begin = 0, end = 0; begin <= words.length; begin = ++end) {
    while (end < words.length && words.first[end] != '|') end++;
    if (fg_span_equals(word, (fg_span){words.first + begin, end - begin})) return true;
  }
  return false;
}

static bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

/* Fields may touch, so neither of these reads past the text. */
bool fg_bdf_integer(fg_span text, int64_t *value) {
  enum { MOST_DIGITS = 18 };
  const int signs = text.length > 0 && (*text.first == '+' || *text.first == '-');
  int64_t size = 0;
  if (text.length == signs || text.length > MOST_DIGITS) return false;
  for (int k = signs; k < text.length; k++) {
    if (!is_digit(text.first[k])) return false;
    size = 10 * size + (text.first[k] - '0');
  }
  *value = *text.first == '-' ? -size : size;
  return true;
}

bool fg_bdf_real(fg_span text, double *value) {
  char plain[2 * FG_BDF_COLUMNS + 1], *end = plain;
  if (text.length == 0 || text.length > FG_BDF_COLUMNS) return false;
  for (int k = 0; k < text.length; k++) {
    const char letter = text.first[k];
    if ((letter == '+' || letter == '-') && k > 0 && (is_digit(end[-1]) || end[-1] == '.'))
      *end++ = 'E';
    *end++ = letter;
  }
  *end = '\0';
  return fg_read_real(plain, value) == end && isfinite(*value);
}

int fg_bdf_identifier_at(fg_scanner *in, const fg_bdf_card *card, int field) {
  const fg_span text = fg_bdf_text(card, field);
  int64_t value = 0;
  if (text.length == 0 || (fg_bdf_integer(text, &value) && value >= 0 && value <= FG_HIGHEST_TAG))
    return (int)value;
  fg_scan_fail(in, "\"%.*s\" is not a whole number from 0 to %d", text.length, text.first,
               FG_HIGHEST_TAG);
  return 0;
}

double fg_bdf_real_at(fg_scanner *in, const fg_bdf_card *card, int field) {
  const fg_span text = fg_bdf_text(card, field);
  double value = 0;
  if (text.length == 0 || fg_bdf_real(text, &value)) return value;
  fg_scan_fail(in, "\"%.*s\" is not a finite number", text.length, text.first);
  return 0;
}

/* ---- Reals in sixteen columns ---- */

/* d.ddd times ten to the exponent. */
typedef struct decimal {
  char digits[FG_NUMBER_SIZE];
  int count, exponent;
} decimal;

static decimal decimal_of(double size) {
  char text[FG_NUMBER_SIZE + 1];
  decimal number = {.exponent = -1};
  bool is_whole = true;
  const char *at = text;
  *fg_print_real(text, size) = '\0';
  for (; is_digit(*at) || *at == '.'; at++) {
    if (*at == '.') {
      is_whole = false;
    } else if (*at == '0' && number.count == 0) {
      number.exponent -= !is_whole;
    } else {
      number.digits[number.count++] = *at;
      number.exponent += is_whole;
    }
  }
  if (*at) number.exponent += (int)strtol(at + 1, NULL, 10);
  while (number.count > 0 && number.digits[number.count - 1] == '0') number.count--;
  return number;
}

static void round_to(decimal *number, int count) {
  enum { HIGHEST_EXPONENT = 308 }; /* rounding up may overflow there */
  const bool up = number->digits[count] >= '5' && number->exponent < HIGHEST_EXPONENT;
  while (count > 0 && number->digits[count - 1] == (up ? '9' : '0')) count--;
  if (count == 0) {
    *number = (decimal){"1", 1, number->exponent + 1};
    return;
  }
  if (up) number->digits[count - 1]++;
  number->count = count;
}

/* The digits that fit in so many columns: with the point in its place, and with an exponent. */
static int room_in_place(int exponent, int columns) {
  return exponent >= columns - 1 ? 0 : columns - 1 - FG_MAX(0, -exponent - 1);
}

static int room_with_exponent(int exponent, int columns) {
  return columns - 3 - (abs(exponent) >= 10) - (abs(exponent) >= 100);
}

static char *lay_out(char *at, decimal number, int columns) {
  const int exponent = number.exponent, room = room_in_place(exponent, columns);
  if (number.count <= room) {
    const int highest = exponent < 0 && number.count == room ? -1 : FG_MAX(exponent, 0);
    if (highest < 0) *at++ = '.';
    for (int power = highest; power >= 0 || exponent - power < number.count; power--) {
      const int k = exponent - power;
      *at++ = (char)(k >= 0 && k < number.count ? number.digits[k] : '0');
      if (power == 0) *at++ = '.';
    }
    return at;
  }
  for (int k = 0; k < number.count; k++) {
    *at++ = number.digits[k];
    if (k == 0) *at++ = '.';
  }
  if (number.count < room_with_exponent(exponent, columns)) *at++ = 'E';
  *at++ = exponent < 0 ? '-' : '+';
  return fg_print_integer(at, abs(exponent));
}

double fg_bdf_print_real(char field[FG_BDF_LARGE], double value) {
  char text[2 * FG_NUMBER_SIZE] = "-";
  const int signs = value < 0, columns = FG_BDF_LARGE - signs;
  decimal number = value == 0 ? (decimal){"0", 1, 0} : decimal_of(fabs(value));
  const int room =
      FG_MAX(room_in_place(number.exponent, columns), room_with_exponent(number.exponent, columns));
  const double error = number.count > room ? pow(10, number.exponent + 1 - room) / 2 : 0;
  if (number.count > room) round_to(&number, room);
  const char *end = lay_out(text + signs, number, columns);
  memset(field, ' ', FG_BDF_LARGE);
  memcpy(field, text, (size_t)(end - text));
  return error;
}

/* ---- Writing cards ---- */

void fg_bdf_begin(fg_bdf_printer *printer, const char *name) {
  const bool is_large = printer->width == FG_BDF_LARGE;
  fg_put_text(printer->out, name);
  if (is_large) fg_put_letter(printer->out, '*');
  printer->owed = FG_BDF_SMALL - (int)strlen(name) - is_large;
  printer->filled = 0;
}

static void pay_blanks(fg_bdf_printer *printer) {
  if (printer->owed > 0) fg_put_bytes(printer->out, "                ", (size_t)printer->owed);
}

void fg_bdf_put_text(fg_bdf_printer *printer, fg_span text) {
  const bool is_large = printer->width == FG_BDF_LARGE;
  pay_blanks(printer);
  if (printer->filled * printer->width == FG_BDF_ROW * FG_BDF_SMALL) {
    fg_put_letter(printer->out, is_large ? '*' : '+');
    fg_put_text(printer->out, printer->line_end);
    fg_bdf_begin(printer, is_large ? "" : "+");
    pay_blanks(printer);
  }
  if (text.length > 0) fg_put_bytes(printer->out, text.first, (size_t)text.length);
  printer->owed = printer->width - text.length;
  printer->filled++;
}

void fg_bdf_put_integer(fg_bdf_printer *printer, int64_t value) {
  char text[FG_NUMBER_SIZE];
  fg_bdf_put_text(printer, (fg_span){text, (int)(fg_print_integer(text, value) - text)});
}

void fg_bdf_put_comments(const fg_bdf_printer *printer, const char *first, const char *end) {
  while ((first = memchr(first, '$', (size_t)(end - first)))) {
    const char *last = first;
    while (last < end && *last != '\r' && *last != '\n') last++;
    fg_put_bytes(printer->out, first, (size_t)(last - first));
    fg_put_text(printer->out, printer->line_end);
    first = last;
  }
}

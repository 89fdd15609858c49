/* A power of five up to 5^27 fits in 64 bits, so for the numbers that meshes hold both directions
 * are exact in 128-bit integers. The rest go to the C library. */
#include "base/numbers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

__extension__ typedef unsigned __int128 wide;

enum { MOST_FIVES = 27, MANTISSA_BITS = 52, ROUND_TRIP_DIGITS = 17 };

static uint64_t power_of_five(int power) {
  static const uint64_t low[] = {1, 5, 25, 125, 625, 3125, 15625, 78125};
  static const uint64_t high[] = {1, 390625, 152587890625U, 59604644775390625U};
  return low[power % 8] * high[power / 8];
}

static bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

static void print_pair(char *out, unsigned value) {
  static const char pairs[] = "00010203040506070809101112131415161718192021222324"
                              "25262728293031323334353637383940414243444546474849"
                              "50515253545556575859606162636465666768697071727374"
                              "75767778798081828384858687888990919293949596979899";
  memcpy(out, pairs + 2 * (size_t)value, 2);
}

static char *print_digits(char *out, uint64_t value) {
  const int guess = (64 - __builtin_clzll(value | 1)) * 1233 >> 12; /* 1233 / 4096 is log10(2) */
  const int count = guess + ((value | 1) >= power_of_five(guess) << guess);
  char *at = out + count;
  for (; value >= 10000; value /= 10000) {
    const unsigned four = (unsigned)(value % 10000);
    print_pair(at -= 2, four % 100);
    print_pair(at -= 2, four / 100);
  }
  for (; value >= 10; value /= 100) print_pair(at -= 2, (unsigned)value % 100);
  if (at > out) *out = (char)('0' + value);
  return out + count;
}

char *fg_print_integer(char *out, int64_t value) {
  if (value < 0) *out++ = '-';
  return print_digits(out, value < 0 ? -(uint64_t)value : (uint64_t)value);
}

static char *print_slowly(char *out, double value) {
  char text[FG_NUMBER_SIZE];
  int length = 0;
  for (int digits = ROUND_TRIP_DIGITS - 2; digits <= ROUND_TRIP_DIGITS; digits++) {
    length = fg_format(text, sizeof text, "%.*g", digits, value);
    if (fg_strtod(text, NULL) == value) break;
  }
  memcpy(out, text, (size_t)length);
  return out + length;
}

/* Writes digits * 10^power. */
static char *lay_out(char *out, uint64_t digits, int power) {
  char text[2 * FG_NUMBER_SIZE];
  memset(text, '0', sizeof text);
  char *const first = text + 8; /* after room for "0.000" */
  const int count = (int)(print_digits(first, digits) - first), exponent = count + power - 1;
  const bool is_plain = exponent >= -4;
  const int point = is_plain ? exponent + 1 : 1; /* the digits before it */
  const char *begin = first;
  if (point <= 0) {
    begin = first + point - 2;
    first[point - 1] = '.';
  } else if (point < count) {
    memmove(first - 1, first, (size_t)point);
    first[point - 1] = '.';
    begin--;
  }
  const size_t length = (size_t)(first + FG_MAX(count, point) - begin);
  memcpy(out, begin, length);
  out += length;
  if (is_plain) return out;
  *out++ = 'e';
  *out++ = '-';
  if (exponent > -10) *out++ = '0';
  return print_digits(out, (uint64_t)-exponent);
}

/* Scales the interval that rounds to the value by a power of ten that leaves it 17 or 18 whole
 * digits, and drops digits while it still holds a whole number (Adams, 2018). */
char *fg_print_real(char *out, double value) {
  uint64_t bits;
  memcpy(&bits, &value, sizeof bits);
  const int exponent = (int)(bits >> MANTISSA_BITS & 0x7ff) - 1023;
  const int tens = ROUND_TRIP_DIGITS - 1 - (exponent * 78913 >> 18); /* floor(exponent log10(2)) */
  const int shift = MANTISSA_BITS + 2 - exponent - tens;
  if (value != 0 && (tens < 0 || tens > MOST_FIVES || shift < 1)) return print_slowly(out, value);
  if (signbit(value)) *out++ = '-';
  if (value == 0) return print_digits(out, 0);

  const uint64_t one = (uint64_t)1 << MANTISSA_BITS, fraction = bits & (one - 1);
  const wide unit = power_of_five(tens), exact = 4 * (wide)(one + fraction) * unit;
  const unsigned open = fraction & 1; /* a tie rounds to the even neighbour */
  uint64_t low = (uint64_t)((exact - (fraction ? 2 : 1) * unit - 1 + open) >> shift) + 1;
  uint64_t high = (uint64_t)((exact + 2 * unit - open) >> shift);
  uint64_t digits = (uint64_t)(exact >> shift);
  bool rounds_up = (exact >> (shift - 1)) & 1;
  int power = -tens;
  enum { MANY = 10000 }; /* short numbers have many digits to drop */
  for (; (low + MANY - 1) / MANY <= high / MANY; power += 4) {
    low = (low + MANY - 1) / MANY;
    high /= MANY;
    rounds_up = digits % MANY >= MANY / 2;
    digits /= MANY;
  }
  for (; (low + 9) / 10 <= high / 10; power++) {
    low = (low + 9) / 10;
    high /= 10;
    rounds_up = digits % 10 >= 5;
    digits /= 10;
  }
  digits += rounds_up;
  return lay_out(out, FG_MIN(FG_MAX(digits, low), high), power);
}

const char *fg_read_integer(const char *text, int64_t *value) {
  const char *first = text + (*text == '-' || *text == '+'), *at = first;
  int64_t sum = 0;
  for (; is_digit(*at); at++) sum = sum < INT64_MAX / 16 ? 10 * sum + (*at - '0') : sum;
  *value = *text == '-' ? -sum : sum;
  return at == first ? NULL : at;
}

static const char *read_slowly(const char *text, size_t length, double *value) {
  enum { LONGEST = 400 }; /* "%f" of the largest number */
  char copy[LONGEST + 1], *end = copy;
  if (length > LONGEST) return NULL;
  for (size_t k = 0; k < length; k++) copy[k] = (text[k] | ' ') == 'd' ? 'e' : text[k];
  copy[length] = '\0';
  *value = fg_strtod(copy, &end);
  return end == copy ? NULL : text + (end - copy);
}

/* digits * 10^power, rounded once. */
static double scale(uint64_t digits, int power) {
  const uint64_t fives = power_of_five(abs(power));
  if (digits >> (MANTISSA_BITS + 1) == 0 && abs(power) <= 22) { /* both are exact as doubles */
    const double tens = (double)fives * (double)(1 << abs(power));
    return power < 0 ? (double)digits / tens : (double)digits * tens;
  }
  if (power >= 0) return ldexp((double)((wide)digits * fives), power);
  const int shift = __builtin_clzll(digits) + 63 - __builtin_clzll(fives);
  const wide numerator = (wide)digits << shift;
  const uint64_t quotient = (uint64_t)(numerator / fives); /* of 63 or 64 bits */
  return ldexp((double)(quotient | ((wide)quotient * fives != numerator)), power - shift);
}

const char *fg_read_real(const char *text, double *value) {
  const char *first = text + (*text == '-' || *text == '+'), *at = first, *point = NULL;
  uint64_t digits = 0;
  bool fits = true;
  for (;; at++) {
    if (is_digit(*at)) {
      fits &= digits < UINT64_MAX / 10;
      digits = 10 * digits + (uint64_t)(*at - '0');
    } else if (*at == '.' && !point) {
      point = at;
    } else {
      break;
    }
  }
  if (at - first == (point != NULL))
    return read_slowly(text, (size_t)(first - text) + strspn(first, "nNaAiIfFtTyY"), value);
  int64_t power = 0;
  const bool has_exponent = (*at | ' ') == 'e' || (*at | ' ') == 'd';
  const char *end = has_exponent ? fg_read_integer(at + 1, &power) : NULL;
  if (!end) end = at;
  if (point) power -= at - point - 1;
  if (!fits || llabs(power) > MOST_FIVES) return read_slowly(text, (size_t)(end - text), value);
  *value = digits == 0 ? 0 : scale(digits, (int)power);
  if (*text == '-') *value = -*value;
  return end;
}

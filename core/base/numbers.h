/* Numbers to and from text: exact, the same in every locale, and many times as fast as stdio. */
#ifndef FG_BASE_NUMBERS_H
#define FG_BASE_NUMBERS_H

#include "base/text.h"

enum { FG_NUMBER_SIZE = 32 }; /* room for any printed number */

/* Each writes at `out`, adds no terminating zero, and returns the end. */
char *fg_print_integer(char *out, int64_t value);
/* With the fewest digits that read back as the same number, laid out as by "%.17g". */
char *fg_print_real(char *out, double value);

/* Each reads the number that starts at `text`, and returns its end, or NULL if none starts there.
 * Some letter that is no part of the number must follow it. An integer saturates at about 2^59. A
 * real may have its exponent after a D, and may be infinite or NaN. */
const char *fg_read_integer(const char *text, int64_t *value);
const char *fg_read_real(const char *text, double *value);

#endif

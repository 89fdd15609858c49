/* A mesh, written in a format and read again. */
#ifndef TESTS_SUPPORT_ROUND_TRIP_H
#define TESTS_SUPPORT_ROUND_TRIP_H

#include "support/reversal.h"

/* `expected` has "DIMENSION NUMBER NAME: NODE NODE ...;" for each group. */
void check_groups(const fg_mesh *mesh, const char *expected);

/* Two triangles, two edges on the entities 11 and 12, and a point; with these groups. */
fg_mesh *grouped_square(void);
#define SQUARE_GROUPS "0 1 tip: 4;1 1 base: 1 2;1 2 rim, all: 1 2 4;2 1 : 1 2 3 4;"

/* The file holds `words`, and gives these groups. Then each allocation fails in turn. */
void check_round_trip(const fg_file_format *format, fg_output output, const char *words,
                      const char *groups);
/* Writing ends with `status`, and its first warning or its message holds `words`. */
void check_writing_says(const fg_file_format *format, fg_output output, fg_status status,
                        const char *words);

#endif

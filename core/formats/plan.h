/* Which format a file has, or is to have, and what each solver asks of it. */
#ifndef FG_FORMATS_PLAN_H
#define FG_FORMATS_PLAN_H

#include "formats/format.h"

const char *fg_path_name(const char *path);
/* What follows the last dot of the file's name, which may be empty. With `under_gzip`, a ".gz" at
 * the end does not count. */
fg_span fg_path_extension(const char *path, bool under_gzip);

/* By the file's start, or else by its extension. NULL if it is none of ours. */
const fg_file_format *fg_format_of_input(const char *path, fg_bytes bytes);

typedef struct fg_plan {
  const fg_file_format *format; /* NULL if it is none of ours */
  fg_output output;             /* but for the mesh, its parts and the warnings */
} fg_plan;

/* Fails if the options contradict each other. */
fg_status fg_plan_output(const char *path, const fg_write_options *options, fg_plan *plan,
                         fg_context *context);

#endif

/* Output is written into hidden folders beside its places, and renamed into them once all of it is
 * whole. Until then, and after any failure, earlier files stay as they were. */
#ifndef FG_FORMATS_STAGING_H
#define FG_FORMATS_STAGING_H

#include "formats/sink.h"

#include <limits.h>

enum { FG_MOST_STAGES = 12 };

/* A hidden folder. Every file in it is bound for the folder `destination`. */
typedef struct fg_stage {
  char folder[PATH_MAX];
  char destination[PATH_MAX]; /* empty for scratch files, which go nowhere */
  char file[PATH_MAX];        /* for a single output, the path to write it to */
  const char *shown;          /* the output's name in messages */
  bool made_destination;
  bool is_stream; /* a device, a pipe or an open descriptor: it is not replaced, but given the bytes
                   */
  int descriptor; /* that the output's name stands for, or FG_NONE */
} fg_stage;

/* Starts zeroed. */
typedef struct fg_staging {
  int count;
  int standard_output; /* if the caller has moved it to another descriptor */
  fg_stage stages[FG_MOST_STAGES];
} fg_staging;

/* Each fails at once if the place cannot be written. `path` must outlive the staging. */
fg_status fg_stage_file(fg_staging *staged, const char *path, fg_stage **made, fg_context *context);
fg_status fg_stage_folder(fg_staging *staged, const char *path, fg_stage **made,
                          fg_context *context);
/* For one file that is never kept, called `name`, in the system's folder for those. */
fg_status fg_stage_scratch(fg_staging *staged, const char *name, fg_stage **made,
                           fg_context *context);
/* The same, but the file lies in the folder of `path`, and has that file's extension. */
fg_status fg_stage_beside(fg_staging *staged, const char *path, fg_stage **made,
                          fg_context *context);

bool fg_is_same_file(const char *path, const char *other);
/* Fails if two outputs are one file. */
fg_status fg_staging_check_distinct(const fg_staging *staged, fg_context *context);

/* Opens the stage's own file, or unless `name` is NULL another in its folder, to add to its end. */
fg_status fg_stage_open(const fg_stage *stage, const char *name, fg_sink *out, fg_context *context);
/* Closes it, if it is open. Returns `status`, or if that is FG_OK any failure to write. */
fg_status fg_stage_close(const fg_stage *stage, fg_sink *out, fg_status status,
                         fg_context *context);

/* Calls `visit` with the path of each file in the stage, until it fails. */
typedef fg_status fg_stage_visitor(const fg_stage *stage, const char *path, void *data,
                                   fg_context *context);
fg_status fg_stage_each_file(const fg_stage *stage, fg_stage_visitor *visit, void *data,
                             fg_context *context);

/* A file whose name ends in ".gz" is compressed on its way. */
fg_status fg_staging_commit(fg_staging *staged, fg_context *context);
/* Removes the hidden folders and whatever is left in them. Safe in a signal handler. */
void fg_staging_discard(fg_staging *staged);

#endif

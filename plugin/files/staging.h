/* Output is written into hidden folders beside its places, and renamed into them once all of it is
 * whole. Until then, and after any failure, earlier files stay as they were. */
#ifndef FEMGRAPH_PLUGIN_FILES_STAGING_H
#define FEMGRAPH_PLUGIN_FILES_STAGING_H

#include "journal.h"

#include <limits.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { MOST_STAGES = 8 };

/* A hidden folder. Every file in it is bound for the folder `destination`. */
typedef struct stage {
  char folder[PATH_MAX];
  char destination[PATH_MAX]; /* empty for scratch files, which go nowhere */
  char file[PATH_MAX];        /* for a single output, the path to write it to */
  const char *shown;          /* the output's name in messages */
  bool made_destination;
} stage;

/* Starts zeroed. */
typedef struct staging {
  int count;
  stage stages[MOST_STAGES];
} staging;

/* Each fails at once if the place cannot be written. `path` must outlive the staging. */
bool stage_file(staging *staged, const char *path, stage **made, journal *log);
bool stage_folder(staging *staged, const char *path, stage **made, journal *log);
/* For one file that is never kept, called `name`, in the system's folder for those. */
bool stage_scratch(staging *staged, const char *name, stage **made, journal *log);

/* The same, but the file lies in the folder of `path`, and has that file's extension. */
bool stage_beside(staging *staged, const char *path, stage **made, journal *log);

/* Fails if two outputs are one file. */
bool staging_check_distinct(const staging *staged, journal *log);

bool path_join(const char *folder, const char *name, char path[PATH_MAX], journal *log);

/* Opens a file of the stage: `mode` is as for fopen. NULL on failure. */
FILE *stage_open(const stage *stage, const char *path, const char *mode, journal *log);
/* Closes it. True if `ok` is, and all that was written has reached the disk. */
bool stage_close(const stage *stage, FILE *out, bool ok, journal *log);

/* Calls `visit` with the path of each file in the stage, until it fails. */
typedef bool (*stage_visitor)(const stage *stage, const char *path, void *data, journal *log);
bool stage_each_file(const stage *stage, stage_visitor visit, void *data, journal *log);

bool staging_commit(staging *staged, journal *log);
/* Removes the hidden folders and whatever is left in them. Safe in a signal handler. */
void staging_discard(staging *staged);

#ifdef __cplusplus
}
#endif

#endif

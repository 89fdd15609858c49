/* One run of a command, the same in Gmsh and in the program:
 * model or file -> fg_mesh -> result -> changed model, views and files. */
#ifndef FEMGRAPH_PLUGIN_JOB_H
#define FEMGRAPH_PLUGIN_JOB_H

#include "gmsh/host.h"
#include "input.h"
#include "settings.h"

#include <locale.h>

#ifdef __cplusplus
extern "C" {
#endif

struct fg_plan;

/* Starts zeroed, but for `progress`. */
typedef struct job {
  fg_progress_function progress;
  struct settings settings;
  journal log;
  fg_result *result;

  const struct input *source; /* NULL when the job is on Gmsh's live model */
  struct input input;
  host_model *model; /* NULL unless the mesh is Gmsh's */
  fg_mesh *mesh;     /* NULL if it is the input's */
  fg_context *context;
  bool is_native; /* the core writes the output */
  staging staged;
  stage *option_stages[MOST_OPTIONS], *output_stage;
  host_output output;
  bool writes;        /* any file */
  bool copies_source; /* the output is the input's own bytes, with new tags */
  bool in_reader;     /* Gmsh is reading the input */
  locale_t caller_locale;
} job;

/* Gives the settings their defaults. Numbers have a decimal point from here until `job_end`, which
 * must be called whether or not this succeeds. */
bool job_begin(job *work, const command *command);
/* Works on the file at `path`, or with NULL on Gmsh's current model. After a failure the model and
 * all files are as they were. */
bool job_run(job *work, const char *path);
/* Frees all but the journal. */
void job_end(job *work);

/* The two halves of the output (output.c). Planning fails early for a file that cannot be written.
 */
bool output_choose(const job *work, struct fg_plan *plan, journal *log);
bool output_plan(job *work);
bool output_wants_views(const job *work);
bool output_write(job *work);

#ifdef __cplusplus
}
#endif

#endif

/* One run of a command, the same in Gmsh and in the program:
 * model or file -> fg_mesh -> result -> changed model, views and files. */
#ifndef FEMGRAPH_PLUGIN_JOB_H
#define FEMGRAPH_PLUGIN_JOB_H

#include "gmsh/host.h"
#include "settings.h"

#include <locale.h>

#ifdef __cplusplus
extern "C" {
#endif

#include "methods/report/delivery.h"

typedef enum input_kind {
  INPUT_LIVE,     /* Gmsh's current model */
  INPUT_DOCUMENT, /* a file that the core has read */
  INPUT_SCRIPT,
  INPUT_OTHER /* a file for one of Gmsh's readers */
} input_kind;

/* Starts zeroed, but for `progress`, and `gmsh` or `load_gmsh`. */
typedef struct job {
  fg_progress_function progress;
  const host *gmsh; /* NULL until it is needed */
  const host *(*load_gmsh)(const char *purpose, journal *log);
  struct settings settings;
  journal log;
  fg_context context;
  fg_result *result;

  const char *path; /* of the input */
  input_kind kind;
  fg_document document; /* of any file, its bytes at least */
  bool in_reader;       /* Gmsh is reading it */
  host_model *model;    /* NULL unless Gmsh has the mesh */
  fg_mesh *mesh;        /* the model's */

  fg_staging staged;
  fg_stage *option_stages[MOST_OPTIONS], *output_stage;
  fg_delivery delivery;
  fg_warnings warnings;
  const gmsh_format *rare_format; /* if Gmsh writes the output */
  bool is_npz;                    /* the output, or the matrices, are for SciPy */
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

/* `purpose` names what needs Gmsh, for the message if there is none. */
bool job_load_gmsh(job *work, const char *purpose);

static inline bool job_check(job *work, fg_status status) {
  return succeeded(status, &work->context, &work->log);
}

static inline const fg_mesh *job_mesh(const job *work) {
  return work->kind == INPUT_DOCUMENT ? work->document.mesh : work->mesh;
}

/* input.c. Reads and checks the file, and runs nothing. Each message names it. */
bool input_read(job *work);
/* Makes it Gmsh's current model, meshed. */
bool input_open(job *work);

/* output.c. Planning fails early for a file that cannot be written. */
bool output_plan(job *work);
bool output_write(job *work);

#ifdef __cplusplus
}
#endif

#endif

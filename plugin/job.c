#include "job.h"

#include "methods/mesh_file.h"

#include <dlfcn.h>

bool job_begin(job *work, const command *command) {
  const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
  work->caller_locale = plain ? uselocale(plain) : (locale_t)0;
  return settings_start(&work->settings, command, &work->log);
}

/* A mesh file gives back all that it held. Otherwise the job is on what Gmsh saves, so that those
 * nodes get the tags from 1; but a structure is analysed whole. */
static host_scope choose_scope(const job *work) {
  const bool is_from_file = work->source ? work->source->kind != INPUT_SCRIPT
                                         : work->settings.output && host_is_discrete();
  if (is_from_file) return SCOPE_EVERYTHING;
  return work->settings.command->takes_matrix ? SCOPE_SAVED : SCOPE_SAVED_IF_WHOLE;
}

static bool open_source(job *work) {
  if (work->progress) work->progress("reading", 0, NULL);
  work->in_reader = true;
  const bool converts = work->settings.output && !work->copies_source;
  const bool ok = input_open(work->source, converts, &work->staged, &work->log);
  work->in_reader = false;
  return ok;
}

static bool read_mesh(job *work, fg_mesh **mesh, fg_context *context) {
  const input *source = work->source;
  journal *log = &work->log;
  if (source && source->kind == INPUT_DOCUMENT)
    return !source->document->mesh->is_pattern || work->settings.command->takes_matrix ||
           refuse(log, "%s needs a mesh, and \"%s\" is a matrix", work->settings.command->name,
                  source->path);
  if (source && source->kind == INPUT_MATRIX) {
    const matrix_file *matrix = &source->matrix;
    if (!work->settings.command->takes_matrix)
      return refuse(log, "%s needs a mesh, and \"%s\" is a matrix", work->settings.command->name,
                    source->path);
    return succeeded(fg_mesh_create_from_pattern(matrix->size, matrix->count, matrix->rows,
                                                 matrix->columns, mesh, context),
                     context, log);
  }
  if (source && !open_source(work)) return false;
  const msh_file *msh = source && source->kind == INPUT_MSH ? &source->msh : NULL;
  if (host_model_read(choose_scope(work), msh, &work->model, mesh, context, log)) return true;
  return source && refuse(log, "cannot use \"%s\": %s", source->path, log->error);
}

/* Sets the threads of OpenBLAS, if that is the BLAS and `threads` is not 0. Returns what they were.
 */
static int set_blas_threads(int threads) {
  int (*get)(void) = NULL;
  void (*set)(int) = NULL;
  *(void **)&get = dlsym(RTLD_DEFAULT, "openblas_get_num_threads");
  *(void **)&set = dlsym(RTLD_DEFAULT, "openblas_set_num_threads");
  const int before = get && set && threads > 0 ? get() : 0;
  if (before > 0) set(threads);
  return before;
}

static bool run_method(job *work, bool with_views) {
  settings *chosen = &work->settings;
  fg_context *context = work->context = fg_context_create();
  if (!context) return no_memory(&work->log);
  fg_context_set_threads(context, chosen->threads);
  fg_context_set_progress(context, work->progress, NULL);
  *(int *)((char *)chosen->method_options + chosen->command->views_offset) = with_views;
  const int blas_threads = set_blas_threads(chosen->threads);
  const bool ok =
      read_mesh(work, &work->mesh, context) &&
      succeeded(chosen->command->run(work->mesh ? work->mesh : work->input.document->mesh,
                                     chosen->method_options, &work->result, context),
                context, &work->log);
  set_blas_threads(blas_threads);
  const fg_item *item = NULL;
  for (size_t k = 0; ok && (item = fg_result_item(work->result, k)); k++)
    if (item->kind == FG_WARNING) warn(&work->log, "%s", item->text);
  return ok;
}

/* The program's model is thrown away, so it is changed only if something is to be written. */
static bool change_model(job *work, bool with_views) {
  if (!work->model ||
      (work->source &&
       (!work->writes || (work->is_native && !fg_result_find(work->result, "permutation")))))
    return true;
  if (work->copies_source && !with_views) host_drop_mesh();
  return host_model_change(work->model, work->result, work->settings.ghosts, &work->log) &&
         (!with_views || host_views_add(work->model, work->result, &work->log));
}

bool job_run(job *work, const char *path) {
  fg_plan plan = {0};
  if (!settings_finish(&work->settings, &work->log) || !output_choose(work, &plan, &work->log))
    return false;
  if (path) {
    const bool needs_gmsh = work->settings.output && !(plan.format && plan.format->write) &&
                            work->settings.command->output != OUTPUT_GRAPH;
    work->source = &work->input;
    if (!input_read(path, needs_gmsh, plan.format, &work->input, &work->log)) return false;
  }
  if (!output_plan(work)) return false;
  const bool shows_views = !path && work->settings.views;
  const bool with_views = shows_views || output_wants_views(work);
  if (!run_method(work, with_views)) return false;
  if (!change_model(work, with_views) || !output_write(work)) {
    if (!path) host_model_undo(work->model);
    return false;
  }
  if (path) return true;
  host_views_show(work->model, shows_views ? work->settings.command->name : NULL);
  if (fg_result_find(work->result, "node_order") && !work->settings.output)
    warn(&work->log, "Gmsh's own Save loses this numbering in MSH 2, VTK, SU2 and Medit files, and "
                     "meshing again resets it; to keep it, set OutputFile");
  return true;
}

void job_end(job *work) {
  staging_discard(&work->staged);
  host_model_destroy(work->model);
  fg_result_destroy(work->result);
  fg_mesh_destroy(work->mesh);
  fg_context_destroy(work->context);
  input_free(&work->input);
  settings_free(&work->settings);
  if (work->caller_locale) freelocale(uselocale(work->caller_locale));
}

#include "job.h"

#include "base/blas.h"
#include "formats/msh.h"

bool job_begin(job *work, const command *command) {
  const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
  work->caller_locale = plain ? uselocale(plain) : (locale_t)0;
  return settings_start(&work->settings, command, &work->log);
}

bool job_load_gmsh(job *work, const char *purpose) {
  if (!work->gmsh) work->gmsh = work->load_gmsh(purpose, &work->log);
  return work->gmsh != NULL;
}

/* A mesh file gives back all that it held. Otherwise the job is on what Gmsh saves, so that those
 * nodes get the tags from 1; but a structure is analysed whole. */
static host_scope choose_scope(const job *work) {
  const bool is_from_file = work->kind == INPUT_LIVE
                                ? work->settings.output && work->gmsh->is_discrete()
                                : work->kind != INPUT_SCRIPT;
  if (is_from_file) return SCOPE_EVERYTHING;
  return work->settings.command->takes_matrix ? SCOPE_SAVED : SCOPE_SAVED_IF_WHOLE;
}

static bool read_model(job *work) {
  const bool is_saved = work->settings.output && !work->rare_format;
  if (work->gmsh->model_read(choose_scope(work), is_saved, &work->model, &work->mesh,
                             &work->context, &work->log))
    return true;
  return work->path && refuse(&work->log, "cannot use \"%s\": %s", work->path, work->log.error);
}

static bool find_mesh(job *work) {
  const command *command = work->settings.command;
  if (work->kind != INPUT_DOCUMENT) return (!work->path || input_open(work)) && read_model(work);
  return !job_mesh(work)->is_pattern || command->takes_matrix ||
         refuse(&work->log, "%s needs a mesh, and \"%s\" is a matrix", command->name, work->path);
}

static bool run_method(job *work, bool with_views) {
  settings *chosen = &work->settings;
  *(int *)((char *)chosen->method_options + chosen->command->views_offset) = with_views;
  const int blas_threads = fg_set_blas_threads(chosen->threads);
  const bool ok = job_check(work, chosen->command->run(job_mesh(work), chosen->method_options,
                                                       &work->result, &work->context));
  fg_set_blas_threads(blas_threads);
  const fg_item *item = NULL;
  for (size_t k = 0; ok && (item = fg_result_item(work->result, k)); k++)
    if (item->kind == FG_WARNING) warn(&work->log, "%s", item->text);
  return ok;
}

/* Gives Gmsh a document's mesh, under the same tags, for one of its own writers. */
static bool hand_to_gmsh(job *work) {
  const fg_mesh *mesh = job_mesh(work);
  const fg_delivery delivery = {
      .plan = {&fg_msh_format, {.binary = true}}, .mesh = mesh, .warnings = &work->warnings};
  fg_stage *copy = NULL;
  if (!job_check(work, fg_stage_scratch(&work->staged, "input.msh", &copy, &work->context)) ||
      !job_check(work, fg_deliver(&delivery, copy, &work->context)))
    return refuse(&work->log, "\"%s\" needs a scratch file: %s", work->settings.output,
                  work->log.error);
  if (!work->gmsh->open_msh(copy->file, &work->log) || !read_model(work)) return false;
  return (work->mesh->node_count == mesh->node_count &&
          work->mesh->element_count == mesh->element_count) ||
         refuse(&work->log, "Gmsh, which writes this format, cannot hold the whole mesh");
}

/* The program's model is thrown away, so it is changed only if Gmsh is to write it. */
static bool change_model(job *work, bool with_views) {
  if (work->path && !work->rare_format) return true;
  return (work->model || hand_to_gmsh(work)) &&
         work->gmsh->model_change(work->model, work->result, work->settings.ghosts, &work->log) &&
         (!with_views || work->gmsh->views_add(work->model, work->result, &work->log));
}

bool job_run(job *work, const char *path) {
  work->path = path;
  fg_context_set_threads(&work->context, work->settings.threads);
  fg_context_set_progress(&work->context, work->progress, NULL);
  if (path && work->progress) work->progress("reading", 0, NULL);
  if (!settings_finish(&work->settings, &work->log) || (path && !input_read(work)) ||
      !output_plan(work))
    return false;
  const bool shows_views = !path && work->settings.views;
  const bool with_views = shows_views || work->delivery.views;
  if (!find_mesh(work) || !run_method(work, with_views)) return false;
  if (!change_model(work, with_views) || !output_write(work)) {
    if (!path) work->gmsh->model_undo(work->model);
    return false;
  }
  if (path) return true;
  work->gmsh->views_show(work->model, shows_views ? work->settings.command->name : NULL);
  return true;
}

void job_end(job *work) {
  fg_staging_discard(&work->staged);
  if (work->model) work->gmsh->model_destroy(work->model);
  fg_result_destroy(work->result);
  fg_mesh_destroy(work->mesh);
  fg_document_free(&work->document);
  fg_pool_free(&work->warnings.pool);
  settings_free(&work->settings);
  if (work->caller_locale) freelocale(uselocale(work->caller_locale));
}

/* The files of a job: which are to be written, in what format, and by whom. */
#include "job.h"

#include "files/graph_mesh.h"
#include "methods/mesh_file.h"

#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>

static bool source_is(const job *work, input_kind kind) {
  return work->source && work->source->kind == kind;
}

/* An MSH file keeps the input's version and encoding, unless the format names a version, or the
 * result needs a newer one: only 4.1 has all of Gmsh's partitions, and 1 has no views. */
static void plan_msh(job *work) {
  host_output *output = &work->output;
  const msh_file *source = source_is(work, INPUT_MSH) ? &work->source->msh : NULL;
  const output_type type = work->settings.command->output;
  double version = 0;
  host_msh_encoding(&version, &output->binary);
  if (source) version = source->version;
  output->binary |= work->settings.binary || (source && source->binary);
  if (type == OUTPUT_PARTS || (type == OUTPUT_VIEWS && version <= 1)) version = 4.1;
  if (output->format->version > 0) version = output->format->version;
  work->copies_source = source && msh_is_writable(source) && source->version == version &&
                        source->binary == output->binary && type != OUTPUT_PARTS;
  output->format = format_of_msh_version(version);
  output->version = output->format->version;
  if (output->version == 1 || output->version == 4) output->binary = false;
}

bool output_choose(const job *work, fg_plan *plan, journal *log) {
  const settings *chosen = &work->settings;
  const fg_write_options options = {.format = chosen->format,
                                    .target = chosen->target,
                                    .element_types = chosen->element_types,
                                    .binary = chosen->binary,
                                    .ghosts = chosen->ghosts};
  fg_context context = {0};
  return !chosen->output ||
         succeeded(fg_plan_output(chosen->output, &options, plan, &context), &context, log);
}

static bool plan_output(job *work) {
  const settings *chosen = &work->settings;
  const output_type type = chosen->command->output;
  host_output *output = &work->output;
  journal *log = &work->log;
  fg_plan plan;
  if (!output_choose(work, &plan, log)) return false;
  const fg_document *document = source_is(work, INPUT_DOCUMENT) ? work->source->document : NULL;
  work->is_native = plan.format && type != OUTPUT_GRAPH &&
                    (plan.format->write || (document && document->format == plan.format));
  if (document && document->mesh->is_pattern && document->format != plan.format)
    return misuse(log, "a matrix can only be renumbered into a file of its own format");
  if (work->is_native && chosen->split)
    return misuse(log, "only MSH is split into one file a part");
  if (work->is_native) return stage_file(&work->staged, chosen->output, &work->output_stage, log);
  const char *name = !plan.output.target         ? chosen->format
                     : plan.output.version == 22 ? "msh22"
                                                 : plan.format->name;
  if (!format_choose(name, chosen->output, &output->format, log)) return false;
  if (strcmp(output->format->name, "vtu") == 0) return misuse(log, "VTU cannot be written");
  const format_kind kind = output->format->kind;
  output->split = chosen->split;
  if (source_is(work, INPUT_MATRIX) && (kind != FORMAT_OF_MATRIX || type != OUTPUT_MESH))
    return misuse(log, "a matrix can only be renumbered into a Matrix Market file (.mtx)");
  if (kind == FORMAT_OF_MATRIX && type != OUTPUT_GRAPH && !source_is(work, INPUT_MATRIX))
    return misuse(log,
                  "a mesh cannot be written as a matrix; the graph command writes its pattern");
  if (kind == FORMAT_OF_OTHER_MESH && type == OUTPUT_GRAPH)
    return misuse(log, "a graph is written as .msh, .mtx or .pos, not as %s", output->format->name);
  if (output->split && kind != FORMAT_OF_MSH)
    return misuse(log, "only MSH is split into one file a part");
  if (kind == FORMAT_OF_MSH && type != OUTPUT_GRAPH) plan_msh(work);
  return stage_file(&work->staged, chosen->output, &work->output_stage, log);
}

bool output_plan(job *work) {
  const settings *chosen = &work->settings;
  if (chosen->output && !plan_output(work)) return false;
  if (!chosen->output && chosen->split)
    return misuse(&work->log, "split-files needs an output file");
  for (size_t k = 0; k < chosen->command->option_count; k++) {
    const option_type type = chosen->command->options[k].type;
    if (!chosen->text[k] || (type != OPTION_FILE && type != OPTION_FOLDER)) continue;
    if (!(type == OPTION_FILE ? stage_file : stage_folder)(&work->staged, chosen->text[k],
                                                           &work->option_stages[k], &work->log))
      return false;
  }
  work->writes = work->staged.count > 0;
  return staging_check_distinct(&work->staged, &work->log);
}

bool output_wants_views(const job *work) {
  const file_format *format = work->output.format;
  fg_plan plan;
  journal unheard;
  if (work->is_native && output_choose(work, &plan, &unheard))
    return work->settings.command->output == OUTPUT_VIEWS && plan.format->holds & FG_HOLDS_FIELDS;
  return format &&
         (format->kind == FORMAT_OF_VIEWS ||
          (work->settings.command->output == OUTPUT_VIEWS && format->holds & HOLDS_VIEWS));
}

/* A matrix or a table. */
static bool write_item(const stage *stage, const char *path, const fg_item *item, journal *log) {
  FILE *out = stage_open(stage, path, "w", log);
  if (!out) return false;
  if (item->kind == FG_MATRIX)
    matrix_write_item(item, false, out);
  else
    fputs(item->text, out);
  return stage_close(stage, out, true, log);
}

static bool is_claimed(const command *command, const char *key) {
  for (size_t k = 0; k < command->option_count; k++)
    if (command->options[k].type == OPTION_FILE && strcmp(command->options[k].key, key) == 0)
      return true;
  return false;
}

static bool write_folder(job *work, const stage *stage) {
  const fg_item *item = NULL;
  for (size_t k = 0; (item = fg_result_item(work->result, k)); k++) {
    char name[NAME_MAX], path[PATH_MAX];
    if (item->kind != FG_MATRIX && item->kind != FG_TABLE) continue;
    if (is_claimed(work->settings.command, item->key)) continue;
    snprintf(name, sizeof name, "%s.%s", item->key, item->kind == FG_MATRIX ? "mtx" : "tsv");
    if (!path_join(stage->folder, name, path, &work->log) ||
        !write_item(stage, path, item, &work->log))
      return false;
  }
  return true;
}

/* The nodes and elements that the method never saw, and that were numbered after the others. */
static bool complete_permutation(job *work, const stage *stage) {
  static const char *const kinds[] = {"node", "element"}, *const keys[] = {"node_order",
                                                                           "element_order"};
  msh_change changes[MSH_SPACES];
  if (!work->model || source_is(work, INPUT_SCRIPT)) return true;
  host_model_changes(work->model, changes);
  FILE *out = stage_open(stage, stage->file, "a", &work->log);
  for (int space = 0; out && space < MSH_SPACES; space++) {
    const msh_change *change = &changes[space];
    for (size_t k = (size_t)fg_result_find(work->result, keys[space])->rows; k < change->count; k++)
      fprintf(out, "%s\t%" PRIu64 "\t%" PRIu64 "\n", kinds[space], change->from[k], change->to[k]);
  }
  return out && stage_close(stage, out, true, &work->log);
}

static bool is_input(const job *work, const char *path) {
  struct stat first, second;
  return work->source && path && stat(work->source->path, &first) == 0 &&
         stat(path, &second) == 0 && first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

static bool prepare_delivery(job *work, fg_warnings *warnings, fg_delivery *delivery) {
  fg_document *source = source_is(work, INPUT_DOCUMENT) ? work->source->document : NULL;
  *delivery = (fg_delivery){.mesh = source ? source->mesh : work->mesh,
                            .changes = work->result,
                            .source = source,
                            .views = output_wants_views(work),
                            .replaces_source = is_input(work, work->settings.output),
                            .warnings = warnings};
  return output_choose(work, &delivery->plan, &work->log);
}

static void pass_on(const fg_warnings *warnings, journal *log) {
  for (int k = 0; k < warnings->count; k++) warn(log, "%s", warnings->texts[k]);
}

static bool write_natively(job *work) {
  fg_warnings warnings = {0};
  fg_delivery delivery;
  if (!prepare_delivery(work, &warnings, &delivery)) return false;
  double version = 0;
  bool binary = false;
  host_msh_encoding(&version, &binary);
  delivery.plan.output.binary |= binary && !source_is(work, INPUT_MSH);
  if (work->settings.command->output == OUTPUT_VIEWS && !delivery.views)
    warn(&work->log, "the %s format holds the mesh but not the result's views; .msh and .pos do",
         delivery.plan.format->name);
  const bool ok = succeeded(fg_deliver(&delivery, work->output_stage->file, work->context),
                            work->context, &work->log);
  pass_on(&warnings, &work->log);
  fg_pool_free(&warnings.pool);
  if (!ok)
    journal_error(&work->log, work->log.misused, "cannot write \"%s\": %s", work->settings.output,
                  work->log.error);
  return ok;
}

static bool write_permutation(job *work, const stage *stage) {
  fg_delivery delivery;
  fg_sink out = {.file = stage_open(stage, stage->file, "w", &work->log)};
  const bool ok =
      out.file && prepare_delivery(work, NULL, &delivery) &&
      succeeded(fg_put_permutation(&delivery, &out, work->context), work->context, &work->log) &&
      succeeded(fg_sink_finish(&out, work->context), work->context, &work->log);
  fg_sink_free(&out);
  return out.file && stage_close(stage, out.file, ok, &work->log);
}

static bool write_option(job *work, const option *option, const stage *stage) {
  if (option->type == OPTION_FOLDER) return write_folder(work, stage);
  const fg_item *item = fg_result_find(work->result, option->key);
  if (!item) return misuse(&work->log, "with these options there is no %s to write", option->flag);
  if (source_is(work, INPUT_DOCUMENT) && strcmp(option->key, "permutation") == 0)
    return write_permutation(work, stage);
  return write_item(stage, stage->file, item, &work->log) &&
         (strcmp(option->key, "permutation") != 0 || complete_permutation(work, stage));
}

static bool append_source(job *work, const msh_file *file, size_t begin, size_t end) {
  const stage *stage = work->output_stage;
  msh_change changes[MSH_SPACES];
  if (begin == end) return true;
  host_model_changes(work->model, changes);
  FILE *out = stage_open(stage, stage->file, "ab", &work->log);
  return out &&
         stage_close(stage, out, msh_write(file, changes, begin, end, out, &work->log), &work->log);
}

static bool has_field(const fg_result *result, const char *title) {
  const fg_item *item = fg_result_find(result, title);
  return item && (item->kind == FG_NODE_FIELD || item->kind == FG_ELEMENT_FIELD);
}

/* The input's views, but for those that the result's replace. */
static bool append_source_views(job *work, const msh_file *file, size_t begin) {
  for (size_t k = 0; k < file->view_count; k++) {
    const msh_view *view = &file->views[k];
    if (!has_field(work->result, view->title)) continue;
    if (!append_source(work, file, begin, view->begin)) return false;
    begin = view->end;
  }
  return append_source(work, file, begin, file->contents->size);
}

static bool copy_source(job *work) {
  msh_file file;
  bool ok = msh_scan(&work->source->contents, host_type_size, &file, &work->log);
  const bool with_views = output_wants_views(work);
  const size_t mesh_end =
      with_views && file.view_count > 0 ? file.views[0].begin : file.contents->size;
  ok = ok && append_source(work, &file, 0, mesh_end) &&
       (!with_views ||
        (host_write_added_views(work->model, file.binary, work->output_stage, &work->log) &&
         append_source_views(work, &file, mesh_end)));
  msh_free(&file);
  return ok;
}

static void warn_of_foreign_section(job *work) {
  const char *name = source_is(work, INPUT_MSH) ? work->source->msh.foreign_section : "";
  if (!*name) return;
  if (!work->copies_source)
    warn(&work->log, "the section $%s is not Gmsh's: it is left out, or keeps its old tags", name);
  else if (fg_result_find(work->result, "node_order"))
    warn(&work->log,
         "the section $%s is not Gmsh's, and is copied as it is: any tags in it are "
         "still the old ones",
         name);
}

/* The mesh, the result's views, and then the views that were there before. */
static bool write_mesh(job *work) {
  const host_output *output = &work->output;
  const stage *stage = work->output_stage;
  journal *log = &work->log;
  const bool with_views = output_wants_views(work);
  warn_of_foreign_section(work);
  if (work->copies_source) return copy_source(work);
  if (work->settings.command->output == OUTPUT_VIEWS && !with_views)
    warn(log, "the %s format holds the mesh but not the result's views; .msh and .pos do",
         output->format->name);
  if (!host_write_mesh(work->model, output, stage, log)) return false;
  return !(output->format->holds & HOLDS_VIEWS) || output->split ||
         ((!with_views || host_write_added_views(work->model, output->binary, stage, log)) &&
          host_write_older_views(work->model, output->binary, stage, log));
}

/* A renumbered matrix, or a graph. */
static bool write_without_gmsh(job *work) {
  const stage *stage = work->output_stage;
  const fg_item *graph = fg_result_find(work->result, "graph");
  FILE *out = stage_open(stage, stage->file, "w", &work->log);
  bool ok = true;
  if (!out) return false;
  if (source_is(work, INPUT_MATRIX))
    ok =
        matrix_write_permuted(&work->source->matrix,
                              fg_result_find(work->result, "node_order")->indices, out, &work->log);
  else if (work->output.format->kind == FORMAT_OF_MATRIX)
    matrix_write_item(graph, true, out);
  else
    ok = graph_mesh_write(graph, fg_result_find(work->result, "positions"),
                          work->output.format->version, out, &work->log);
  return stage_close(stage, out, ok, &work->log);
}

static bool write_output(job *work) {
  if (work->is_native) return write_natively(work);
  if (work->output.format->kind == FORMAT_OF_VIEWS && !work->model)
    return misuse(&work->log, "these views cannot be written as .pos");
  if (work->output.format->kind == FORMAT_OF_VIEWS)
    return host_write_pos(work->model, work->output_stage, &work->log);
  const bool is_model = work->model && work->settings.command->output != OUTPUT_GRAPH;
  return is_model ? write_mesh(work) : write_without_gmsh(work);
}

bool output_write(job *work) {
  const command *command = work->settings.command;
  if (work->progress && work->writes) work->progress("writing", 0, NULL);
  for (size_t k = 0; k < command->option_count; k++)
    if (work->option_stages[k] && !write_option(work, &command->options[k], work->option_stages[k]))
      return false;
  const bool ok = !work->output_stage || write_output(work);
  if (source_is(work, INPUT_DOCUMENT)) pass_on(&work->source->document->warnings, &work->log);
  if (ok) return staging_commit(&work->staged, &work->log);
  journal_rename(&work->log, work->output_stage->file, work->output_stage->shown);
  return false;
}

/* The files of a job: which are to be written, in what format, and by whom. */
#include "job.h"

#include "formats/matrix_market.h"

#include <strings.h>

/* ---- Planning ---- */

static fg_document *document_of(job *work) {
  return work->kind == INPUT_DOCUMENT ? &work->document : NULL;
}

/* A stream whose name says nothing gets the input's format. */
static bool choose_format(job *work) {
  const settings *chosen = &work->settings;
  const fg_write_options options = {.format = chosen->format,
                                    .target = chosen->target,
                                    .element_types = chosen->element_types,
                                    .binary = chosen->binary,
                                    .ghosts = chosen->ghosts};
  fg_plan *plan = &work->delivery.plan;
  const bool is_named = strcmp(chosen->format, "auto") != 0;
  const char *name = is_named ? chosen->format : fg_path_extension(chosen->output, false).first;
  if (!job_check(work, fg_plan_output(chosen->output, &options, plan, &work->context)))
    return false;
  if (!plan->format && !*name && work->output_stage->is_stream)
    plan->format = document_of(work) ? work->document.format : &fg_msh_format;
  if (!plan->format) work->rare_format = gmsh_format_called(name);
  work->is_npz = strcasecmp(name, "npz") == 0;
  return plan->format || work->rare_format || work->is_npz ||
         misuse(&work->log,
                "the extension of \"%s\" names no format; change it, or choose a format: %s",
                chosen->output, strchr(OUTPUT_FORMATS, '|') + 1);
}

/* Of a file that Gmsh reads or writes, nobody knows what is lost. */
static bool check_replacing(job *work) {
  const char *left = work->document.left_behind.letters;
  const fg_span extension = fg_path_extension(work->path ? work->path : "", true);
  const bool has_mesh = !work->rare_format || !(work->rare_format->holds & HOLDS_NO_MESH);
  if (work->delivery.replaces_source &&
      (!document_of(work) || work->rare_format || work->settings.command->output == OUTPUT_GRAPH))
    return refuse(&work->log,
                  "the output would replace the input \"%s\", and not keep all that it holds; "
                  "write another file",
                  work->path);
  if (work->rare_format && has_mesh && left)
    warn(&work->log, "the output, as %s, leaves behind: %s", work->rare_format->name, left);
  static const char *const rich[] = {"med", "mmed", "rmed", "cgns", "ply",
                                     "wrl", "vrml", "neu",  "diff", "dat"};
  for (size_t k = 0; work->kind == INPUT_OTHER && has_mesh && k < COUNT_OF(rich); k++)
    if (fg_span_is(extension, rich[k]))
      warn(&work->log,
           "Gmsh reads the mesh of a %s file, and the output leaves behind any fields, colours or "
           "conditions",
           rich[k]);
  return true;
}

static bool plan_output(job *work) {
  const settings *chosen = &work->settings;
  const output_type type = chosen->command->output;
  fg_delivery *delivery = &work->delivery;
  if (!job_check(work, fg_stage_file(&work->staged, chosen->output, &work->output_stage,
                                     &work->context)) ||
      !choose_format(work))
    return false;
  const gmsh_format *rare = work->rare_format;
  fg_delivery checked = *delivery;
  if (work->is_npz) checked.plan.format = &fg_matrix_market_format;
  if (type == OUTPUT_GRAPH && rare && !(rare->holds & HOLDS_NO_MESH))
    return misuse(&work->log, "a graph is written as .msh, .mtx, .npz or .pos, not as %s",
                  rare->name);
  if (delivery->source && delivery->source->mesh->is_pattern &&
      (type != OUTPUT_MESH || work->is_npz))
    return misuse(&work->log, "a matrix can only be renumbered, into a file of its own format");
  if (type != OUTPUT_GRAPH &&
      !job_check(work, fg_check_plan(&checked, type == OUTPUT_PARTS, &work->context)))
    return false;
  const bool holds_views =
      rare ? rare->holds & HOLDS_VIEWS
           : checked.plan.format->holds & FG_HOLDS_FIELDS && checked.plan.output.version != 10;
  delivery->views = holds_views && (type == OUTPUT_VIEWS || (rare && rare->holds & HOLDS_NO_MESH));
  delivery->replaces_source = !work->output_stage->is_stream && !chosen->split &&
                              fg_is_same_file(work->path, chosen->output);
  if (type == OUTPUT_VIEWS && !holds_views)
    warn(&work->log, "the %s format holds the mesh but not the result's views; .msh and .pos do",
         rare                                ? rare->name
         : checked.plan.output.version == 10 ? "msh1"
                                             : checked.plan.format->name);
  return check_replacing(work) && (!rare || job_load_gmsh(work, "this output's format"));
}

static bool plan_option(job *work, size_t position) {
  const option *option = &work->settings.command->options[position];
  const char *path = work->settings.text[position];
  if (!path || (option->type != OPTION_FILE && option->type != OPTION_FOLDER)) return true;
  fg_stage **stage = &work->option_stages[position];
  return job_check(work, (option->type == OPTION_FILE ? fg_stage_file : fg_stage_folder)(
                             &work->staged, path, stage, &work->context)) &&
         ((*stage)->is_stream || !fg_is_same_file(path, work->path) ||
          misuse(&work->log, "%s: \"%s\" is the input; name another file", option->flag, path));
}

bool output_plan(job *work) {
  const settings *chosen = &work->settings;
  work->delivery = (fg_delivery){
      .source = document_of(work), .is_split = chosen->split, .warnings = &work->warnings};
  if (chosen->output && !plan_output(work)) return false;
  if (!chosen->output && chosen->split)
    return misuse(&work->log, "split-files needs an output file");
  for (size_t k = 0; k < chosen->command->option_count; k++)
    if (!plan_option(work, k)) return false;
  for (int k = 0; k < work->staged.count; k++)
    if (!job_check(work, fg_document_protect(&work->document, work->staged.stages[k].shown,
                                             &work->context)))
      return false;
  return job_check(work, fg_staging_check_distinct(&work->staged, &work->context));
}

/* ---- Writing ---- */

/* A matrix or a table. `name` is as for `fg_stage_open`. */
static bool write_item(job *work, const fg_stage *stage, const char *name, const fg_item *item,
                       bool is_npz) {
  fg_sink out;
  if (!job_check(work, fg_stage_open(stage, name, &out, &work->context))) return false;
  if (item->kind != FG_MATRIX)
    fg_put_text(&out, item->text);
  else if (is_npz)
    fg_put_npz(item, &out);
  else
    fg_put_matrix_market(item, stage == work->output_stage, &out, &work->context);
  return job_check(work, fg_stage_close(stage, &out, FG_OK, &work->context));
}

static bool is_claimed(const command *command, const char *key) {
  for (size_t k = 0; k < command->option_count; k++)
    if (command->options[k].type == OPTION_FILE && strcmp(command->options[k].key, key) == 0)
      return true;
  return false;
}

static bool write_folder(job *work, const fg_stage *stage) {
  const bool is_npz = work->settings.binary || strcmp(work->settings.format, "npz") == 0;
  const fg_item *item = NULL;
  for (size_t k = 0; (item = fg_result_item(work->result, k)); k++) {
    char name[NAME_MAX];
    if (item->kind != FG_MATRIX && item->kind != FG_TABLE) continue;
    if (is_claimed(work->settings.command, item->key)) continue;
    snprintf(name, sizeof name, "%s.%s", item->key,
             item->kind == FG_TABLE ? "tsv"
             : is_npz               ? "npz"
                                    : "mtx");
    if (!write_item(work, stage, name, item, is_npz)) return false;
  }
  return true;
}

/* A file or the live model may have nodes and elements that the method never saw. */
static bool write_permutation(job *work, const fg_stage *stage, const fg_item *table) {
  fg_sink out;
  fg_status status = fg_stage_open(stage, NULL, &out, &work->context);
  if (status == FG_OK && document_of(work) && !work->rare_format)
    status = fg_put_permutation(&work->delivery, &out, &work->context);
  else if (status == FG_OK)
    fg_put_text(&out, table->text);
  for (fg_space space = FG_NODES; status == FG_OK && !work->path && space < FG_SPACES; space++) {
    const host_tags tags = work->gmsh->model_tags(work->model, space);
    for (size_t k = (size_t)fg_mesh_count(work->mesh, space); k < tags.count; k++)
      fg_put(&out, "%s\t" FG_TAG "\t" FG_TAG "\n", space == FG_NODES ? "node" : "element",
             tags.old[k], tags.current[k]);
  }
  return job_check(work, fg_stage_close(stage, &out, status, &work->context));
}

static bool write_option(job *work, const option *option, const fg_stage *stage) {
  if (option->type == OPTION_FOLDER) return write_folder(work, stage);
  const fg_item *item = fg_result_find(work->result, option->key);
  if (!item) return misuse(&work->log, "with these options there is no %s to write", option->flag);
  return strcmp(option->key, "permutation") == 0 ? write_permutation(work, stage, item)
                                                 : write_item(work, stage, NULL, item, false);
}

static bool deliver(job *work, const fg_delivery *delivery) {
  const fg_status status = fg_deliver(delivery, work->output_stage, &work->context);
  if (job_check(work, status)) return true;
  if (status != FG_FAILED)
    journal_error(&work->log, work->log.misused, "cannot write \"%s\": %s", work->settings.output,
                  work->log.error);
  return false;
}

/* As a matrix, or as a mesh of lines. */
static bool write_graph(job *work) {
  const fg_item *graph = fg_result_find(work->result, "graph");
  fg_delivery delivery = {.plan = work->delivery.plan, .warnings = &work->warnings};
  if (work->is_npz || !delivery.plan.format->write)
    return write_item(work, work->output_stage, NULL, graph, work->is_npz);
  const fg_offset count = graph->starts[graph->columns];
  fg_mesh *lines = NULL;
  fg_index *columns = fg_take(&work->warnings.pool, count, sizeof *columns);
  if (!columns) return no_memory(&work->log);
  for (fg_index column = 0; column < graph->columns; column++)
    for (fg_offset k = graph->starts[column]; k < graph->starts[column + 1]; k++)
      columns[k] = column;
  if (!job_check(work,
                 fg_mesh_create_from_pattern((size_t)graph->columns, (size_t)count, graph->indices,
                                             columns, &lines, &work->context)))
    return false;
  memcpy(lines->xyz, fg_result_find(work->result, "positions")->values,
         (size_t)graph->columns * sizeof *lines->xyz);
  lines->is_pattern = false;
  delivery.mesh = lines;
  const bool ok = deliver(work, &delivery);
  fg_mesh_destroy(lines);
  return ok;
}

/* Gmsh's options count wherever Gmsh is loaded, as it is for --set. */
static void complete_delivery(job *work) {
  fg_delivery *delivery = &work->delivery;
  fg_output *output = &delivery->plan.output;
  delivery->mesh = job_mesh(work);
  delivery->changes = work->result;
  if (!work->gmsh) return;
  const host_saving saving = work->gmsh->how_to_save();
  if (work->model) work->mesh->field_count = work->gmsh->own_fields(work->model);
  if (!output->target)
    output->binary |= delivery->plan.format == &fg_msh_format ? saving.msh_binary : saving.binary;
  if (saving.has_parametrizations && delivery->plan.format == &fg_msh_format &&
      output->version != 22)
    warn(&work->log, "the output leaves behind the parametrizations of the discrete surfaces, "
                     "which only meshing again needs");
  output->ghosts |= saving.ghosts;
  delivery->usual_version = saving.msh_version;
  delivery->omits_interfaces = saving.omits_interfaces;
  delivery->scale = saving.scale;
}

static bool write_output(job *work) {
  const fg_stage *stage = work->output_stage;
  if (!work->rare_format)
    return work->settings.command->output == OUTPUT_GRAPH ? write_graph(work)
                                                          : deliver(work, &work->delivery);
  if (work->gmsh->write(work->model, work->rare_format, work->settings.binary, work->delivery.views,
                        stage, &work->log))
    return true;
  journal_rename(&work->log, stage->file, stage->shown);
  return false;
}

bool output_write(job *work) {
  const command *command = work->settings.command;
  if (work->progress && work->staged.count > 0) work->progress("writing", 0, NULL);
  complete_delivery(work);
  for (size_t k = 0; k < command->option_count; k++)
    if (work->option_stages[k] && !write_option(work, &command->options[k], work->option_stages[k]))
      return false;
  if (work->output_stage && !write_output(work)) return false;
  for (int k = 0; k < work->warnings.count; k++) warn(&work->log, "%s", work->warnings.texts[k]);
  return job_check(work, fg_staging_commit(&work->staged, &work->context));
}

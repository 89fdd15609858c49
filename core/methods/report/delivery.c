#include "methods/report/delivery.h"

#include "base/arrays.h"
#include "formats/msh_layout.h"
#include "formats/pieces.h"

#include <math.h>

static const fg_index *indices_of(const fg_result *result, const char *key) {
  const fg_item *item = result ? fg_result_find(result, key) : NULL;
  return item ? item->indices : NULL;
}

/* The result's orders, each NULL if it has none. Implied elements come last, so that the others
 * have the same tags in a copy as in a new file. */
static void find_orders(const fg_delivery *delivery, const fg_index *order[FG_SPACES],
                        fg_pool *pool) {
  const fg_mesh *mesh = delivery->mesh;
  const fg_index *given = indices_of(delivery->changes, "element_order");
  order[FG_NODES] = indices_of(delivery->changes, "node_order");
  order[FG_ELEMENTS] = given;
  if (!given || mesh->implied_count == 0) return;
  const fg_index own = mesh->element_count - mesh->implied_count;
  fg_index *parted = fg_take(pool, mesh->element_count, sizeof *parted), next[2] = {0, own};
  for (fg_index k = 0; parted && k < mesh->element_count; k++)
    parted[next[given[k] >= own]++] = given[k];
  order[FG_ELEMENTS] = parted;
}

static bool is_msh(const fg_file_format *format) { return format == &fg_msh_format; }

/* MSH keeps the input's version and encoding, unless the result needs a newer version: only 4.1 has
 * all of Gmsh's partitions, and 1 has no views. */
static fg_output settle_output(const fg_delivery *delivery) {
  fg_output output = delivery->plan.output;
  const fg_document *source = delivery->source;
  const bool from_msh = source && is_msh(source->format);
  const int usual = from_msh ? source->version : delivery->usual_version;
  output.warnings = delivery->warnings;
  output.is_ordered = indices_of(delivery->changes, "element_order") != NULL;
  if (!is_msh(delivery->plan.format)) return output;
  if (from_msh && !output.target) output.binary |= fg_bytes_are_binary(source->bytes);
  if (output.version) return output;
  const bool is_newest =
      !usual || indices_of(delivery->changes, "element_part") || (delivery->views && usual < 20);
  output.version = is_newest ? 41 : usual;
  return output;
}

/* Whether the output is the source's own bytes, with new tags. */
static bool is_copy(const fg_delivery *delivery) {
  const fg_document *source = delivery->source;
  if (!source || source->format != delivery->plan.format) return false;
  const fg_output output = settle_output(delivery);
  const bool has_zero = !output.is_ordered && !source->mesh->is_pattern &&
                        (*source->mesh->node_tag == 0 || *source->mesh->element_tag == 0);
  if (is_msh(source->format) &&
      (output.version != source->version || output.target || has_zero || delivery->is_split ||
       indices_of(delivery->changes, "element_part")))
    return false;
  return !source->format->write || ((delivery->scale == 0 || delivery->scale == 1) &&
                                    (!output.binary || fg_bytes_are_binary(source->bytes) ||
                                     !(source->format->holds & FG_HOLDS_BINARY)));
}

fg_status fg_check_plan(const fg_delivery *delivery, bool has_parts, fg_context *context) {
  const fg_file_format *format = delivery->plan.format,
                       *own = delivery->source ? delivery->source->format : NULL;
  if (delivery->source && delivery->source->mesh->is_pattern && format != own)
    return fg_fail(context, FG_BAD_OPTION,
                   "a matrix can only be renumbered into a file of its own format, %s", own->name);
  if (format && format != own && !format->write)
    return fg_fail(context, FG_BAD_OPTION,
                   "a mesh cannot be written as a matrix; the graph command writes its pattern");
  if (delivery->plan.output.element_types &&
      ((format != &fg_inp_format && format != &fg_key_format) || is_copy(delivery)))
    return fg_fail(context, FG_BAD_OPTION,
                   "element types can be chosen only for a new INP or KEY file; in a copy of a "
                   "deck they stay as they are");
  if (delivery->is_split && (!is_msh(format) || delivery->plan.output.version == 10 || !has_parts))
    return fg_fail(context, FG_BAD_OPTION,
                   "only MSH with parts, from version 2 on, is split into one file a part");
  return FG_OK;
}

/* ---- The result's views as fields ---- */

static bool is_field(const fg_item *item) {
  return item->kind == FG_NODE_FIELD || item->kind == FG_ELEMENT_FIELD;
}

static bool has_view(const fg_result *result, const char *title) {
  const fg_item *item = fg_result_find(result, title);
  return item && is_field(item);
}

static void add_step(const fg_item *view, fg_offset step, const fg_index *order, fg_mesh *mesh) {
  const size_t row_bytes = (size_t)view->columns * sizeof(double);
  fg_field field = {.name = view->key,
                    .space = view->kind == FG_NODE_FIELD ? FG_NODES : FG_ELEMENTS,
                    .components = (int)view->columns,
                    .time = (double)step,
                    .index = fg_take(&mesh->pool, view->rows, sizeof(fg_index)),
                    .values = fg_take(&mesh->pool, view->rows, row_bytes)};
  fg_reserve(&mesh->pool, &mesh->fields, mesh->field_count + 1, sizeof field);
  if (mesh->pool.failed) return;
  for (fg_index k = 0; k < view->rows; k++) {
    const double *row = view->values + (step * view->rows + (order ? order[k] : k)) * view->columns;
    if (isnan(*row)) continue;
    memcpy(field.values + field.count * view->columns, row, row_bytes);
    field.index[field.count++] = k;
  }
  if (field.count > 0) mesh->fields[mesh->field_count++] = field;
}

/* They replace any of the same title. Returns the position of the first. */
static fg_index add_views(const fg_delivery *delivery, const fg_index *const order[FG_SPACES],
                          fg_mesh *mesh) {
  fg_text others = {.pool = &mesh->pool};
  fg_index kept = 0;
  for (fg_index k = 0; k < mesh->field_count; k++)
    if (!has_view(delivery->changes, mesh->fields[k].name)) mesh->fields[kept++] = mesh->fields[k];
  mesh->field_count = kept;
  const fg_item *item = NULL;
  for (size_t k = 0; (item = fg_result_item(delivery->changes, k)); k++) {
    for (fg_offset step = 0; is_field(item) && step < item->steps; step++)
      add_step(item, step, order[item->kind == FG_NODE_FIELD ? FG_NODES : FG_ELEMENTS], mesh);
    if (item->kind > FG_ELEMENT_FIELD && item->rows > 0)
      fg_text_append(&others, "%s%s", others.length > 0 ? ", " : "", item->key);
  }
  if (others.letters)
    fg_warn(delivery->warnings,
            "the %s format holds only views on the mesh; a .pos file also holds: %s",
            delivery->plan.format->name, others.letters);
  return kept;
}

/* ---- What is lost ---- */

static fg_status check_losses(const fg_delivery *delivery, const fg_output *output,
                              fg_context *context) {
  const fg_mesh *mesh = delivery->mesh;
  const fg_geometry *geometry = &mesh->geometry;
  const fg_file_format *format = delivery->plan.format;
  const int version = is_msh(format) ? output->version : 0;
  const unsigned holds = version == 10 ? FG_HOLDS_GROUPS : format->holds;
  fg_pool pool = {0};
  fg_text lost = {.pool = &pool};
  bool has_names = false;
  for (fg_index k = 0; k < mesh->group_count; k++) has_names |= mesh->groups[k].name[0] != '\0';
  const struct {
    bool is_held, is_present;
    const char *what;
  } features[] = {
      {holds & FG_HOLDS_GROUPS, mesh->group_count > 0, "physical groups"},
      {holds & FG_HOLDS_NAMES, has_names && holds & FG_HOLDS_GROUPS, "the groups' names"},
      {holds & FG_HOLDS_PERIODIC, mesh->periodic_count > 0, "periodic links"},
      {holds & FG_HOLDS_PARTS, output->part != NULL, "partitions"},
      {version > 10 && !output->target, output->part && output->ghosts, "which cells are ghosts"},
      {holds & FG_HOLDS_FIELDS, mesh->field_count > 0, "views"},
      {version > 10, geometry->nodal_field_count > 0, "views on the nodes of each element"},
      {version > 10, geometry->notes != NULL, "comments and interpolation schemes"},
      {output->mesh->geometry.parameters && version >= 40, geometry->parameters != NULL,
       "parametric coordinates"},
  };
  if (delivery->source && delivery->source->left_behind.letters)
    fg_text_append(&lost, "%s", delivery->source->left_behind.letters);
  for (size_t k = 0; k < FG_COUNT(features); k++)
    if (features[k].is_present && !features[k].is_held)
      fg_text_append(&lost, "%s%s", lost.length > 0 ? ", " : "", features[k].what);
  fg_status status = fg_pool_check(&pool, context);
  if (status == FG_OK && lost.letters && delivery->replaces_source)
    status = fg_fail(context, FG_BAD_INPUT,
                     "the output would replace the input, and leave behind: %s; write another file",
                     lost.letters);
  else if (lost.letters)
    fg_warn(delivery->warnings, "the output, as %s, leaves behind: %s", format->name, lost.letters);
  fg_pool_free(&pool);
  return status;
}

static fg_status check_piece(const fg_delivery *delivery, fg_context *context) {
  const fg_index pieces = delivery->mesh->geometry.parts;
  if (!delivery->source || !fg_mesh_piece(delivery->mesh)) return FG_OK;
  if (indices_of(delivery->changes, "element_part"))
    return fg_fail(context, FG_BAD_INPUT,
                   "this is one piece of a mesh split into %d; decompose the whole mesh", pieces);
  if (indices_of(delivery->changes, "node_order"))
    fg_warn(delivery->warnings,
            "this is one piece of a mesh split into %d: it shares its tags with the others, and "
            "new tags will not match theirs; renumber the whole mesh before splitting it",
            pieces);
  return FG_OK;
}

/* ---- The mesh as the file is to hold it ---- */

static void move_parts(const fg_index *part, const fg_index *order, fg_mesh *mesh) {
  mesh->part = fg_take(&mesh->pool, mesh->element_count, sizeof *part);
  mesh->geometry.parts = 0;
  mesh->geometry.has_ghosts = false;
  for (fg_index k = 0; mesh->part && k < mesh->element_count; k++) {
    mesh->part[k] = part[order ? order[k] : k];
    mesh->geometry.parts = FG_MAX(mesh->geometry.parts, mesh->part[k] + 1);
  }
}

static void rescale(double scale, fg_mesh *mesh) {
  fg_geometry *geometry = &mesh->geometry;
  if (scale == 0 || scale == 1) return;
  for (fg_index node = 0; node < mesh->node_count; node++)
    for (int axis = 0; axis < 3; axis++) mesh->xyz[node][axis] *= scale;
  geometry->entities =
      fg_take_copy(&mesh->pool, geometry->entities, geometry->entity_count, sizeof(fg_entity));
  geometry->links =
      fg_take_copy(&mesh->pool, geometry->links, geometry->link_count, sizeof(fg_link));
  for (fg_index k = 0; geometry->entities && k < geometry->entity_count; k++)
    for (int j = 0; j < 6; j++) geometry->entities[k].box[j] *= scale;
  for (fg_index k = 0; geometry->links && k < geometry->link_count; k++)
    for (int row = 0; row < 3; row++) geometry->links[k].transform[4 * row + 3] *= scale;
}

/* Gmsh's pieces stay only in an MSH 4 file that is for Gmsh, and only if they are the old parts. */
static fg_status suit_format(const fg_delivery *delivery, const fg_output *output, fg_mesh *mesh,
                             fg_context *context) {
  fg_status status = FG_OK;
  const bool wants_pieces =
      is_msh(delivery->plan.format) && output->version >= 40 && !output->target;
  for (fg_space space = FG_NODES; space < FG_SPACES; space++) {
    fg_tag *tags = space == FG_NODES ? mesh->node_tag : mesh->element_tag;
    for (fg_index k = fg_mesh_count(mesh, space) - 1; k >= 0 && *tags == 0; k--) tags[k]++;
  }
  rescale(delivery->scale, mesh);
  FG_TRY(fg_pool_check(&mesh->pool, context));
  if (fg_mesh_has_pieces(mesh) && (!wants_pieces || indices_of(delivery->changes, "element_part")))
    FG_TRY(fg_join_pieces(mesh, context));
  if (wants_pieces && mesh->part && !fg_mesh_has_pieces(mesh))
    status = fg_cut_pieces(
        mesh, indices_of(delivery->changes, "element_part") && !delivery->omits_interfaces,
        context);
done:
  return status;
}

/* ---- Writing ---- */

/* Opens a file beside the stage's own, whose name has this in place of the extension. */
static fg_status open_sibling(const fg_stage *stage, const char *ending, fg_sink *out,
                              fg_context *context) {
  char name[PATH_MAX];
  const char *own = fg_path_name(stage->file), *extension = fg_path_extension(own, true).first;
  const char *dot = *extension ? extension - 1 : NULL;
  fg_format(name, sizeof name, "%.*s%s", dot ? (int)(dot - own) : (int)strlen(own), own, ending);
  return fg_stage_open(stage, name, out, context);
}

static fg_status write_parts(const fg_output *output, const fg_stage *stage, fg_context *context) {
  fg_msh_layout layout;
  fg_status status = fg_msh_layout_create(output, true, &layout, context);
  for (fg_index part = 1; part <= output->parts && status == FG_OK; part++) {
    char ending[FG_NUMBER_SIZE];
    fg_sink out;
    fg_format(ending, sizeof ending, "_%d.msh", part);
    status = open_sibling(stage, ending, &out, context);
    if (status == FG_OK) status = fg_msh_put_file(&layout, part, &out, context);
    status = fg_stage_close(stage, &out, status, context);
  }
  fg_msh_layout_free(&layout);
  return status;
}

/* What decomposePar's method "manual" reads: the processor of each cell, in the file's order. */
static fg_status write_decomposition(const fg_output *output, const fg_stage *stage,
                                     fg_context *context) {
  const fg_mesh *mesh = output->mesh;
  fg_sink out;
  const fg_status status = open_sibling(stage, ".decomposition", &out, context);
  if (status != FG_OK) return status;
  fg_put(&out,
         "FoamFile\n{\n    version 2.0;\n    format ascii;\n    class labelList;\n"
         "    object decomposition;\n}\n\n%d\n(\n",
         mesh->top_count);
  for (fg_index k = 0; k < mesh->top_count; k++) {
    fg_put_integer(&out, output->part[mesh->top[k]]);
    fg_put_letter(&out, '\n');
  }
  fg_put_text(&out, ")\n");
  return fg_stage_close(stage, &out, FG_OK, context);
}

/* A writer's warning tells of something that the file has lost. */
static fg_status write_anew(const fg_delivery *delivery, fg_output output, const fg_stage *stage,
                            fg_context *context) {
  fg_status status = FG_OK;
  fg_sink out = {0};
  fg_warnings own = {0};
  FG_TRY(check_losses(delivery, &output, context));
  if (output.version)
    output.version = output.version < 20   ? 10
                     : output.version < 40 ? 22
                                           : FG_MIN(output.version, 41);
  output.warnings = &own;
  if (delivery->is_split) {
    FG_TRY(write_parts(&output, stage, context));
  } else {
    FG_TRY(fg_stage_open(stage, NULL, &out, context));
    FG_TRY(delivery->plan.format->write(&output, &out, context));
  }
  if (output.target == FG_OPENFOAM && output.part)
    FG_TRY(write_decomposition(&output, stage, context));
  FG_TRY(fg_pool_check(&own.pool, context));
  if (own.count > 0 && delivery->replaces_source)
    FG_TRY(fg_fail(context, FG_BAD_INPUT,
                   "the output would replace the input, but %s; write another file", *own.texts));
  for (int k = 0; k < own.count; k++) fg_warn(delivery->warnings, "%s", own.texts[k]);
done:
  fg_pool_free(&own.pool);
  return fg_stage_close(stage, &out, status, context);
}

static fg_status write_copy(const fg_delivery *delivery, const fg_index *const order[FG_SPACES],
                            const fg_output *additions, const fg_stage *stage,
                            fg_context *context) {
  fg_document *source = delivery->source;
  const int known = source->warnings.count;
  fg_sink out;
  fg_status status = fg_stage_open(stage, NULL, &out, context);
  if (status == FG_OK)
    status =
        fg_document_copy(source, order[FG_NODES], order[FG_ELEMENTS], additions, &out, context);
  for (int k = known; k < source->warnings.count; k++)
    fg_warn(delivery->warnings, "%s", source->warnings.texts[k]);
  source->warnings.count = known;
  return fg_stage_close(stage, &out, status, context);
}

fg_status fg_deliver(const fg_delivery *delivery, const fg_stage *stage, fg_context *context) {
  static const fg_index *const unchanged[FG_SPACES] = {NULL, NULL};
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_mesh *mesh = NULL;
  fg_output output = settle_output(delivery);
  const fg_index *order[FG_SPACES], *part = indices_of(delivery->changes, "element_part");
  const bool copies = is_copy(delivery);
  const fg_index *const *applied = copies && delivery->source->keeps_tags ? unchanged : order;
  find_orders(delivery, order, &pool);
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(check_piece(delivery, context));
  if (!copies || part || delivery->views) {
    FG_TRY(fg_mesh_renumbered(delivery->mesh, applied[FG_NODES], applied[FG_ELEMENTS], &mesh,
                              context));
    output.mesh = mesh;
    output.first_new_field =
        delivery->views ? add_views(delivery, applied, mesh) : mesh->field_count;
    if (part) move_parts(part, applied[FG_ELEMENTS], mesh);
    FG_TRY(fg_pool_check(&mesh->pool, context));
    if (!copies) FG_TRY(suit_format(delivery, &output, mesh, context));
    output.part = part || !copies ? mesh->part : NULL;
    output.parts = output.part ? mesh->geometry.parts : 0;
    output.ghosts |= mesh->geometry.has_ghosts;
  }
  FG_TRY(copies ? write_copy(delivery, order, mesh ? &output : NULL, stage, context)
                : write_anew(delivery, output, stage, context));
  status = fg_pool_check(&delivery->warnings->pool, context);
done:
  fg_mesh_destroy(mesh);
  fg_pool_free(&pool);
  return status;
}

/* ---- The permutation ---- */

static void put_pair(fg_space space, fg_tag old, fg_tag fresh, fg_sink *out) {
  fg_put_text(out, space == FG_NODES ? "node\t" : "element\t");
  fg_put_integer(out, (int64_t)old);
  fg_put_letter(out, '\t');
  fg_put_integer(out, (int64_t)fresh);
  fg_put_letter(out, '\n');
}

/* In a copy the file's other nodes and elements get tags too. */
static fg_status put_copied_tags(const fg_document *source, fg_space space, const fg_index *order,
                                 fg_sink *out, fg_context *context) {
  fg_renaming names;
  fg_status status = fg_renaming_create(source, space, order, &names, context);
  fg_index *old = fg_take(&names.pool, names.count, sizeof *old);
  if (status == FG_OK) status = fg_pool_check(&names.pool, context);
  for (fg_index k = 0; status == FG_OK && k < names.count; k++)
    old[names.fresh[k] - 1] = names.old[k];
  for (fg_index k = 0; status == FG_OK && k < names.count; k++)
    put_pair(space, (fg_tag)old[k],
             (fg_tag)(source->keeps_tags && space == FG_ELEMENTS ? old[k] : k + 1), out);
  fg_pool_free(&names.pool);
  return status;
}

fg_status fg_put_permutation(const fg_delivery *delivery, fg_sink *out, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_mesh *mesh = delivery->mesh;
  const bool copies = !delivery->plan.format || is_copy(delivery);
  const fg_index *order[FG_SPACES];
  find_orders(delivery, order, &pool);
  FG_TRY(fg_pool_check(&pool, context));
  fg_put_text(out, "kind\told\tnew\n");
  for (fg_space space = FG_NODES; space < FG_SPACES && order[space]; space++) {
    const fg_index own = fg_mesh_count(mesh, space) - (space == FG_NODES ? 0 : mesh->implied_count);
    if (copies) FG_TRY(put_copied_tags(delivery->source, space, order[space], out, context));
    for (fg_index k = 0; !copies && k < own; k++)
      put_pair(space, fg_mesh_tags(mesh, space)[order[space][k]], (fg_tag)k + 1, out);
  }
done:
  fg_pool_free(&pool);
  return status;
}

#include "methods/mesh_file.h"

#include "base/arrays.h"
#include "formats/copier.h"

#include <errno.h>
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

bool fg_delivery_is_copy(const fg_delivery *delivery) {
  const fg_document *source = delivery->source;
  if (!source || source->format != delivery->plan.format) return false;
  return !delivery->plan.output.binary || fg_bytes_are_binary(source->bytes) ||
         !(source->format->holds & FG_HOLDS_BINARY);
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

/* ---- Writing ---- */

static fg_status check_losses(const fg_delivery *delivery, bool has_parts, fg_context *context) {
  const fg_mesh *mesh = delivery->mesh;
  const fg_file_format *format = delivery->plan.format;
  fg_pool pool = {0};
  fg_text lost = {.pool = &pool};
  bool has_names = false;
  for (fg_index k = 0; k < mesh->group_count; k++) has_names |= mesh->groups[k].name[0] != '\0';
  const struct {
    unsigned needs;
    bool present;
    const char *what;
  } features[] = {
      {FG_HOLDS_GROUPS, mesh->group_count > 0, "physical groups"},
      {FG_HOLDS_NAMES, has_names && format->holds & FG_HOLDS_GROUPS, "the groups' names"},
      {FG_HOLDS_PERIODIC, mesh->periodic_count > 0, "periodic links"},
      {FG_HOLDS_PARTS, has_parts, "partitions"},
      {FG_HOLDS_FIELDS, mesh->field_count > 0, "views"},
  };
  if (delivery->source && delivery->source->left_behind.letters)
    fg_text_append(&lost, "%s", delivery->source->left_behind.letters);
  for (size_t k = 0; k < FG_COUNT(features); k++)
    if (features[k].present && !(format->holds & features[k].needs))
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

static fg_status put_mesh(const fg_delivery *delivery, fg_sink *out, fg_context *context) {
  static const fg_index *const unchanged[FG_SPACES] = {NULL, NULL};
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_mesh *mesh = NULL;
  fg_output output = delivery->plan.output;
  const fg_index *order[FG_SPACES], *part = indices_of(delivery->changes, "element_part");
  const bool is_copy = fg_delivery_is_copy(delivery);
  const fg_index *const *applied = is_copy && delivery->source->keeps_tags ? unchanged : order;
  find_orders(delivery, order, &pool);
  FG_TRY(fg_pool_check(&pool, context));
  output.warnings = delivery->warnings;
  if (!is_copy) FG_TRY(check_losses(delivery, part != NULL, context));
  if (!is_copy || part || delivery->views) {
    FG_TRY(fg_mesh_renumbered(delivery->mesh, applied[FG_NODES], applied[FG_ELEMENTS], &mesh,
                              context));
    output.mesh = mesh;
    output.first_new_field =
        delivery->views ? add_views(delivery, applied, mesh) : mesh->field_count;
    fg_index *moved = part ? fg_take(&mesh->pool, mesh->element_count, sizeof *moved) : NULL;
    FG_TRY(fg_pool_check(&mesh->pool, context));
    for (fg_index k = 0; moved && k < mesh->element_count; k++) {
      moved[k] = part[applied[FG_ELEMENTS] ? applied[FG_ELEMENTS][k] : k];
      output.parts = FG_MAX(output.parts, moved[k] + 1);
    }
    output.part = moved;
  }
  status = is_copy ? fg_document_copy(delivery->source, order[FG_NODES], order[FG_ELEMENTS],
                                      mesh ? &output : NULL, out, context)
                   : delivery->plan.format->write(&output, out, context);
done:
  fg_mesh_destroy(mesh);
  fg_pool_free(&pool);
  return status;
}

fg_status fg_deliver(const fg_delivery *delivery, const char *path, fg_context *context) {
  fg_sink out = {.file = fopen(path, "wb")};
  if (!out.file) return fg_fail(context, FG_FAILED, "%s", strerror(errno));
  fg_status status = put_mesh(delivery, &out, context);
  if (status == FG_OK) status = fg_sink_finish(&out, context);
  if (fclose(out.file) != 0 && status == FG_OK)
    status = fg_fail(context, FG_FAILED, "%s", strerror(errno));
  fg_sink_free(&out);
  return status == FG_OK ? fg_pool_check(&delivery->warnings->pool, context) : status;
}

/* ---- The permutation ---- */

static void put_pair(fg_space space, fg_tag old, fg_tag fresh, fg_sink *out) {
  fg_put_text(out, space == FG_NODES ? "node\t" : "element\t");
  fg_put_integer(out, (int64_t)old);
  fg_put_letter(out, '\t');
  fg_put_integer(out, (int64_t)fresh);
  fg_put_letter(out, '\n');
}

fg_status fg_put_permutation(const fg_delivery *delivery, fg_sink *out, fg_context *context) {
  fg_pool pool = {0};
  const fg_mesh *mesh = delivery->mesh;
  const fg_document *source = delivery->source;
  const bool is_copy = source && (!delivery->plan.format || fg_delivery_is_copy(delivery));
  const fg_index *order[FG_SPACES];
  find_orders(delivery, order, &pool);
  fg_put_text(out, "kind\told\tnew\n");
  for (fg_space space = FG_NODES; space < FG_SPACES && order[space]; space++) {
    const bool stays = is_copy && source->keeps_tags && space == FG_ELEMENTS;
    const fg_index own = fg_mesh_count(mesh, space) - (space == FG_NODES ? 0 : mesh->implied_count);
    const fg_index others = is_copy ? source->other_count[space] : 0;
    for (fg_index k = 0; k < own + others; k++) {
      const fg_tag old =
          k < own ? fg_mesh_tags(mesh, space)[order[space][k]] : source->others[space][k - own];
      put_pair(space, old, stays ? old : (fg_tag)k + 1, out);
    }
  }
  const fg_status status = fg_pool_check(&pool, context);
  fg_pool_free(&pool);
  return status;
}

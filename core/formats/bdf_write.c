/* Writes bulk data: grids in large fields, elements and sets in small ones.
 *
 * For Nastran itself the file is one to include in a deck. Its elements are those that carry load,
 * with a property for each group, and each group is also a set of grids. */
#include "base/vectors.h"
#include "formats/bdf.h"
#include "formats/inp_key_sets.h"

enum { LONGEST_NAME = 56 }; /* so that its comment fits a line */

typedef struct writer {
  const fg_output *output;
  const fg_mesh *mesh;
  bool for_nastran;
  char (*coordinates)[3][FG_BDF_LARGE];
  int *property;      /* of each block */
  const char **names; /* of each group */
  fg_deck_sets sets;
  fg_namer namer;
  fg_pool pool;
} writer;

/* ---- Coordinates ---- */

static fg_status refuse_merging(const writer *w, fg_context *context) {
  const fg_mesh *mesh = w->mesh;
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_map node_at = {.pool = &pool};
  for (fg_index node = 0; node < mesh->node_count && !pool.failed; node++) {
    const fg_span text = {(const char *)w->coordinates[node], sizeof *w->coordinates};
    fg_index first = FG_NONE;
    for (uint64_t key = fg_name_key(text); first == FG_NONE && !pool.failed; key++) {
      first = fg_map_enter(&node_at, key, node);
      if (first != FG_NONE && memcmp(w->coordinates[first], text.first, (size_t)text.length) != 0)
        first = FG_NONE;
    }
    if (first != FG_NONE && fg_distance(mesh->xyz[first], mesh->xyz[node]) > 0)
      FG_TRY(
          fg_fail(context, FG_BAD_INPUT,
                  "Nastran's 16 columns would put two nodes near (%g, %g, %g) at one place; move "
                  "the model nearer to the origin, or write another format",
                  mesh->xyz[node][0], mesh->xyz[node][1], mesh->xyz[node][2]));
  }
  status = fg_pool_check(&pool, context);
done:
  fg_pool_free(&pool);
  return status;
}

static void warn_of_rounding(const writer *w, const double *error) {
  const double harmless = 1e-6; /* of an element's size: a solver prints some six digits */
  const fg_mesh *mesh = w->mesh;
  double worst = 0;
  for (fg_index element = 0; element < mesh->element_count; element++) {
    const fg_topology *topology = fg_element_topology(mesh, element);
    const fg_index *nodes = fg_element_nodes(mesh, element);
    for (int k = 0; k < topology->edges; k++) {
      const fg_index a = nodes[topology->edge[k][0]], b = nodes[topology->edge[k][1]];
      const double length = fg_distance(mesh->xyz[a], mesh->xyz[b]);
      if (length > 0) worst = FG_MAX(worst, FG_MAX(error[a], error[b]) / length);
    }
  }
  if (worst > harmless)
    fg_warn(w->output->warnings,
            "Nastran's 16 columns round coordinates by up to %.0e of an element's edge; a model "
            "nearer to the origin keeps more digits",
            worst);
}

static fg_status print_coordinates(writer *w, fg_context *context) {
  const fg_mesh *mesh = w->mesh;
  double *error = fg_take_zeroed(&w->pool, mesh->node_count, sizeof *error);
  bool rounds = false;
  w->coordinates = fg_take(&w->pool, mesh->node_count, sizeof *w->coordinates);
  if (w->pool.failed) return fg_no_memory(context);
  for (fg_index node = 0; node < mesh->node_count; node++)
    for (int axis = 0; axis < 3; axis++) {
      const double bound = fg_bdf_print_real(w->coordinates[node][axis], mesh->xyz[node][axis]);
      error[node] = FG_MAX(error[node], bound);
      rounds |= bound > 0;
    }
  if (!rounds) return FG_OK;
  warn_of_rounding(w, error);
  return refuse_merging(w, context);
}

static void put_grids(const void *data, fg_offset begin, fg_offset end, fg_sink *out) {
  const writer *w = data;
  fg_bdf_printer printer = {.out = out, .line_end = "\n", .width = FG_BDF_LARGE};
  for (fg_offset node = begin; node < end; node++) {
    fg_bdf_begin(&printer, "GRID");
    fg_bdf_put_integer(&printer, (int64_t)w->mesh->node_tag[node]);
    fg_bdf_put_integer(&printer, 0);
    for (int axis = 0; axis < 3; axis++)
      fg_bdf_put_text(&printer, fg_span_trim((fg_span){w->coordinates[node][axis], FG_BDF_LARGE}));
    fg_put_letter(out, '\n');
  }
}

/* ---- Elements ---- */

/* The axis that a bar leans away from most: z, if that does as well as any. */
static void put_orientation(const fg_mesh *mesh, const fg_index *nodes, fg_bdf_printer *printer) {
  double along[3];
  int across = 2;
  fg_subtract(mesh->xyz[nodes[1]], mesh->xyz[nodes[0]], along);
  if (fabs(along[2]) > FG_MAX(fabs(along[0]), fabs(along[1]))) across = 0;
  for (int axis = 0; axis < 3; axis++)
    fg_bdf_put_text(printer, fg_span_of(axis == across ? "1." : "0."));
}

static void put_elements(const void *data, fg_offset begin, fg_offset end, fg_sink *out) {
  const writer *w = data;
  const fg_mesh *mesh = w->mesh;
  fg_bdf_printer printer = {.out = out, .line_end = "\n", .width = FG_BDF_SMALL};
  for (fg_index element = (fg_index)begin; element < end; element++) {
    if (w->sets.seats[element].is_mark) continue;
    const fg_element_type *type =
        fg_type_for_block(fg_bdf_types, FG_BDF_TYPES, fg_element_block(mesh, element));
    const fg_index *nodes = fg_element_nodes(mesh, element);
    fg_bdf_begin(&printer, type->name);
    fg_bdf_put_integer(&printer, (int64_t)mesh->element_tag[element]);
    fg_bdf_put_integer(&printer, w->property[mesh->element_block[element]]);
    for (int k = 0; k < type->nodes; k++)
      fg_bdf_put_integer(&printer, (int64_t)mesh->node_tag[fg_typed_node(type, nodes, k)]);
    if (type->family == FG_LINE) put_orientation(mesh, nodes, &printer);
    fg_put_letter(out, '\n');
  }
}

/* ---- Properties ---- */

static const char *name_with(writer *w, fg_index group, const char *suffix) {
  char name[2 * LONGEST_NAME];
  fg_format(name, sizeof name, "%s_%s", w->names[group], suffix);
  return fg_legal_name(&w->namer, name);
}

/* A block takes the property of the smallest group that holds it. Those in none take one for each
 * dimension. */
static fg_status give_properties(writer *w, fg_sink *out, fg_context *context) {
  const fg_mesh *mesh = w->mesh;
  const fg_sparse *elements = &w->sets.members[FG_ELEMENTS];
  fg_index *group_of = fg_take_filled(&w->pool, mesh->block_count, FG_NONE);
  bool *is_named = fg_take_zeroed(&w->pool, mesh->group_count, sizeof *is_named);
  int *number;
  const int highest = fg_distinct_group_numbers(mesh, FG_BDF_HIGHEST - 4, &number, &w->pool);
  if (w->pool.failed) return fg_no_memory(context);
  for (fg_index group = 0; group < mesh->group_count; group++)
    for (fg_offset k = elements->start[group]; k < elements->start[group + 1]; k++) {
      fg_index *best = &group_of[mesh->element_block[elements->index[k]]];
      if (!w->sets.seats[elements->index[k]].is_mark &&
          (*best == FG_NONE ||
           fg_sparse_length(elements, group) < fg_sparse_length(elements, *best)))
        *best = group;
    }
  for (fg_index block = 0; block < mesh->block_count; block++) {
    const fg_index group = group_of[block];
    w->property[block] = group == FG_NONE
                             ? highest + 1 + mesh->dimension - mesh->blocks[block].dimension
                             : number[group];
    if (group == FG_NONE || is_named[group]) continue;
    is_named[group] = true;
    fg_put(out, "$HMNAME PROP %8d\"%s\"\n", number[group], name_with(w, group, "property"));
  }
  return FG_OK;
}

/* ---- Sets ---- */

/* Puts a column of `members`, but for those whose `seats` are marks, unless there are none. */
static void put_set(const fg_mesh *mesh, fg_space space, const fg_sparse *members, fg_index column,
                    const fg_seat *seats, const char *name, int *last_set,
                    fg_bdf_printer *printer) {
  bool is_open = false;
  for (fg_offset k = members->start[column]; k < members->start[column + 1]; k++) {
    if (seats && seats[members->index[k]].is_mark) continue;
    if (!is_open) {
      fg_put(printer->out, "$HMSET %8d %8d \"%s\"%s", ++*last_set, space == FG_NODES ? 1 : 2, name,
             printer->line_end);
      fg_bdf_begin(printer, "SET3");
      fg_bdf_put_integer(printer, *last_set);
      fg_bdf_put_text(printer, fg_span_of(space == FG_NODES ? "GRID" : "ELEM"));
    }
    is_open = true;
    fg_bdf_put_integer(printer, (int64_t)fg_mesh_tags(mesh, space)[members->index[k]]);
  }
  if (is_open) fg_put_text(printer->out, printer->line_end);
}

static void put_groups(writer *w, int *last_set, fg_bdf_printer *printer) {
  const fg_mesh *mesh = w->mesh;
  for (fg_index group = 0; group < mesh->group_count; group++) {
    const int before = *last_set;
    put_set(mesh, FG_ELEMENTS, &w->sets.members[FG_ELEMENTS], group, w->sets.seats, w->names[group],
            last_set, printer);
    if (w->for_nastran || mesh->groups[group].dimension == 0)
      put_set(mesh, FG_NODES, &w->sets.members[FG_NODES], group, NULL,
              *last_set == before ? w->names[group] : name_with(w, group, "grids"), last_set,
              printer);
  }
}

fg_status fg_bdf_put_parts(const fg_output *output, int last_set, fg_bdf_printer *printer,
                           fg_context *context) {
  const fg_mesh *mesh = output->mesh;
  fg_namer namer = {.longest = LONGEST_NAME};
  fg_sparse parts;
  fg_status status = fg_part_members(output, &parts, context);
  if (last_set > FG_BDF_HIGHEST - output->parts ||
      mesh->element_tag[mesh->element_count - 1] > FG_BDF_HIGHEST)
    printer->width = FG_BDF_LARGE;
  for (fg_index group = 0; group < mesh->group_count; group++)
    fg_legal_group_name(&namer, &mesh->groups[group]);
  for (fg_index part = 0; part < output->parts && status == FG_OK; part++)
    put_set(mesh, FG_ELEMENTS, &parts, part, NULL, fg_legal_part_name(&namer, part), &last_set,
            printer);
  if (status == FG_OK) status = fg_pool_check(&namer.pool, context);
  fg_sparse_free(&parts);
  fg_pool_free(&namer.pool);
  return status;
}

/* ---- The file ---- */

static fg_status require_short_tags(const fg_mesh *mesh, fg_context *context) {
  for (fg_space space = FG_NODES; space < FG_SPACES; space++) {
    const fg_index count = fg_mesh_count(mesh, space);
    if (count > 0 && fg_mesh_tags(mesh, space)[count - 1] > FG_BDF_HIGHEST)
      return fg_fail(context, FG_BAD_INPUT,
                     "Nastran's numbers end at %d, and the mesh has " FG_TAG "; renumber it first",
                     FG_BDF_HIGHEST, fg_mesh_tags(mesh, space)[count - 1]);
  }
  return FG_OK;
}

static fg_status prepare(writer *w, fg_context *context) {
  const fg_mesh *mesh = w->mesh;
  fg_status status = FG_OK;
  FG_TRY(fg_require_types(mesh, fg_bdf_types, FG_BDF_TYPES - w->for_nastran, "Nastran", context));
  FG_TRY(require_short_tags(mesh, context));
  FG_TRY(print_coordinates(w, context));
  FG_TRY(fg_deck_sets_create(w->output, w->for_nastran ? 0 : ~0U, &w->sets, context));
  w->names = fg_take(&w->pool, mesh->group_count, sizeof *w->names);
  w->property = fg_take(&w->pool, mesh->block_count, sizeof *w->property);
  FG_TRY(fg_pool_check(&w->pool, context));
  for (fg_index group = 0; group < mesh->group_count; group++)
    w->names[group] = fg_legal_group_name(&w->namer, &mesh->groups[group]);
  for (fg_index block = 0; block < mesh->block_count; block++) {
    const int entity = mesh->blocks[block].entity;
    w->property[block] = entity >= 1 && entity <= FG_BDF_HIGHEST ? entity : FG_BDF_HIGHEST;
  }
done:
  return status;
}

fg_status fg_bdf_write(const fg_output *output, fg_sink *out, fg_context *context) {
  fg_status status = FG_OK;
  writer w = {.output = output,
              .mesh = output->mesh,
              .for_nastran = output->target == FG_NASTRAN,
              .namer = {.longest = LONGEST_NAME,
                        .also_legal = " !#%&'()*+-./:;<=>?@[]^{|}~",
                        .allows_utf8 = output->target != FG_NASTRAN,
                        .warnings = output->warnings}};
  fg_bdf_printer printer = {.out = out, .line_end = "\n", .width = FG_BDF_SMALL};
  int last_set = 0;
  FG_TRY(prepare(&w, context));
  fg_put_text(out, w.for_nastran ? "$ Bulk data from femgraph, to include in a deck\n"
                                 : "$ Written by femgraph\nBEGIN BULK\n");
  if (w.for_nastran) FG_TRY(give_properties(&w, out, context));
  fg_put_items(out, w.mesh->node_count, put_grids, &w, context);
  fg_put_items(out, w.mesh->element_count, put_elements, &w, context);
  put_groups(&w, &last_set, &printer);
  if (output->part) FG_TRY(fg_bdf_put_parts(output, last_set, &printer, context));
  if (!w.for_nastran) fg_put_text(out, "ENDDATA\n");
  status = fg_pool_check(&w.namer.pool, context);
done:
  fg_deck_sets_free(&w.sets);
  fg_pool_free(&w.namer.pool);
  fg_pool_free(&w.pool);
  return status;
}

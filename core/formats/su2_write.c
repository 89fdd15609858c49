/* Writes SU2's format: the cells, the points, and a marker for each group of facets. */
#include "formats/groups.h"
#include "formats/lists.h"
#include "formats/su2.h"
#include "mesh/sides.h"

typedef struct writing {
  const fg_output *output;
  fg_sparse members;
  fg_index points, *point_of_node; /* FG_NONE for a node that is left out */
  const fg_index *listed;          /* the elements that are being written */
  fg_pool pool;
} writing;

static bool is_marker(const writing *w, fg_index group) {
  const fg_mesh *mesh = w->output->mesh;
  return mesh->groups[group].dimension == mesh->dimension - 1 &&
         fg_sparse_length(&w->members, group) > 0;
}

/* ---- What the file cannot hold, and what SU2 cannot take ---- */

static fg_status check_mesh(const fg_mesh *mesh, fg_context *context) {
  if (mesh->dimension < 2)
    return fg_fail(context, FG_BAD_INPUT,
                   "SU2 has meshes of two and three dimensions, not of %d; write MSH or VTU",
                   mesh->dimension);
  if (mesh->dimension == 2 && !fg_lies_in_plane(mesh))
    return fg_fail(context, FG_BAD_INPUT,
                   "SU2 has no z in a mesh of surfaces, and this one is not in the plane z = 0; "
                   "move it there, or write MSH or VTU");
  return fg_require_types(mesh, fg_vtk_fixed_types, FG_VTK_LINEAR_TYPES, "SU2", context);
}

static void warn_of_losses(writing *w, const bool *is_kept) {
  const fg_mesh *mesh = w->output->mesh;
  fg_text groups = {.pool = &w->pool};
  fg_index lost = 0;
  for (fg_index g = 0; g < mesh->group_count; g++) {
    enum { LONGEST_LIST = 400 };
    const fg_group *group = &mesh->groups[g];
    if (is_marker(w, g) || groups.length > LONGEST_LIST) continue;
    fg_text_append(&groups, "%s%s", groups.length > 0 ? ", " : "", group->name);
    if (!group->name[0]) fg_text_append(&groups, "%d", group->number);
    if (groups.length > LONGEST_LIST) fg_text_append(&groups, ", ...");
  }
  for (fg_index k = 0; k < mesh->element_count - mesh->implied_count; k++) lost += !is_kept[k];
  if (groups.letters)
    fg_warn(w->output->warnings, "SU2 has only groups of facets, so the output leaves behind: %s",
            groups.letters);
  if (lost > 0)
    fg_warn(w->output->warnings,
            "the output leaves behind %d elements that are neither cells nor in a marker", lost);
}

/* SU2 stops at a point that is in no cell. Without a target, it is kept. */
static fg_status number_points(writing *w, const bool *is_kept, fg_context *context) {
  const fg_mesh *mesh = w->output->mesh;
  for (fg_index k = 0; k < mesh->top_count; k++)
    for (int j = 0; j < fg_element_size(mesh, mesh->top[k]); j++)
      w->point_of_node[fg_element_nodes(mesh, mesh->top[k])[j]] = 0;
  for (fg_index node = 0; node < mesh->node_count; node++)
    if (w->point_of_node[node] == 0 || w->output->target == FG_NO_TARGET)
      w->point_of_node[node] = w->points++;
  if (w->points == mesh->node_count) return FG_OK;
  fg_warn(w->output->warnings,
          "the output leaves behind %d nodes that are in no cell, as SU2 needs",
          mesh->node_count - w->points);
  for (fg_index element = 0; element < mesh->element_count; element++)
    for (int j = 0; is_kept[element] && j < fg_element_size(mesh, element); j++)
      if (w->point_of_node[fg_element_nodes(mesh, element)[j]] == FG_NONE)
        return fg_fail(context, FG_BAD_INPUT,
                       "a group of facets has a node that is in no cell, which SU2 cannot take; "
                       "join those facets to the cells, or take them out of the group");
  return FG_OK;
}

/* SU2 sets no condition on a boundary that has no marker, and says nothing. */
static fg_status warn_of_bare_facets(writing *w, const bool *is_kept, fg_context *context) {
  const fg_mesh *mesh = w->output->mesh;
  fg_sides sides = {0};
  fg_index *kept = fg_take(&w->pool, mesh->element_count, sizeof *kept), count = 0, bare = 0;
  if (!kept) return fg_no_memory(context);
  for (fg_index element = 0; element < mesh->element_count; element++)
    if (is_kept[element]) kept[count++] = element;
  const fg_status status = fg_match_sides(mesh, count, kept, mesh->dimension - 1, &sides, context);
  for (fg_index side = 0; status == FG_OK && side < sides.elements.columns; side++) {
    const fg_index holder = kept[sides.elements.index[sides.elements.start[side]]];
    bare += fg_sparse_length(&sides.elements, side) == 1 &&
            fg_element_block(mesh, holder)->dimension == mesh->dimension;
  }
  if (bare > 0)
    fg_warn(w->output->warnings,
            "%d facets of the boundary are in no group, so SU2 has no marker for them", bare);
  fg_sides_free(&sides);
  return status;
}

/* ---- Lines ---- */

static void put_elements(const void *data, fg_offset begin, fg_offset end, fg_sink *out) {
  const writing *w = data;
  const fg_mesh *mesh = w->output->mesh;
  for (fg_offset k = begin; k < end; k++) {
    const fg_index element = w->listed[k];
    const fg_element_type *type =
        fg_type_for_block(fg_vtk_fixed_types, FG_VTK_LINEAR_TYPES, fg_element_block(mesh, element));
    fg_put_integer(out, type->code);
    for (int j = 0; j < type->nodes; j++) {
      fg_put_letter(out, ' ');
      fg_put_integer(out,
                     w->point_of_node[fg_typed_node(type, fg_element_nodes(mesh, element), j)]);
    }
    if (w->listed == mesh->top) {
      fg_put_letter(out, ' ');
      fg_put_integer(out, k);
    }
    fg_put_letter(out, '\n');
  }
}

static void put_points(const void *data, fg_offset begin, fg_offset end, fg_sink *out) {
  const writing *w = data;
  const fg_mesh *mesh = w->output->mesh;
  for (fg_offset node = begin; node < end; node++) {
    if (w->point_of_node[node] == FG_NONE) continue;
    for (int axis = 0; axis < mesh->dimension; axis++) {
      fg_put_real(out, mesh->xyz[node][axis]);
      fg_put_letter(out, ' ');
    }
    fg_put_integer(out, w->point_of_node[node]);
    fg_put_letter(out, '\n');
  }
}

/* A name has none of the letters that part the words of SU2's configuration. */
static fg_status put_markers(writing *w, fg_sink *out, fg_context *context) {
  enum { LONGEST = 150 }; /* SU2's strings have 200 letters, and it adds to a marker's name */
  const fg_mesh *mesh = w->output->mesh;
  fg_namer namer = {.longest = LONGEST, .also_legal = "!#$&'*+-./<>?@[]^|~", .allows_utf8 = true};
  fg_index count = 0;
  fg_legal_name(&namer, FG_SU2_HALO);
  namer.warnings = w->output->warnings;
  for (fg_index g = 0; g < mesh->group_count; g++) count += is_marker(w, g);
  fg_put(out, "NMARK= %d\n", count);
  for (fg_index g = 0; g < mesh->group_count; g++) {
    if (!is_marker(w, g)) continue;
    const fg_index size = fg_sparse_length(&w->members, g);
    fg_put(out, "MARKER_TAG= %s\nMARKER_ELEMS= %d\n", fg_legal_group_name(&namer, &mesh->groups[g]),
           size);
    w->listed = w->members.index + w->members.start[g];
    fg_put_items(out, size, put_elements, w, context);
  }
  const fg_status status = fg_pool_check(&namer.pool, context);
  fg_pool_free(&namer.pool);
  return status;
}

fg_status fg_su2_write(const fg_output *output, fg_sink *out, fg_context *context) {
  fg_status status = FG_OK;
  const fg_mesh *mesh = output->mesh;
  writing w = {.output = output, .listed = mesh->top};
  bool *is_kept = fg_take_zeroed(&w.pool, mesh->element_count, sizeof *is_kept);
  w.point_of_node = fg_take_filled(&w.pool, mesh->node_count, FG_NONE);
  FG_TRY(fg_pool_check(&w.pool, context));
  FG_TRY(check_mesh(mesh, context));
  FG_TRY(fg_group_members(mesh, FG_ELEMENTS, &w.members, context));
  for (fg_index k = 0; k < mesh->top_count; k++) is_kept[mesh->top[k]] = true;
  for (fg_index g = 0; g < mesh->group_count; g++)
    for (fg_offset k = w.members.start[g]; is_marker(&w, g) && k < w.members.start[g + 1]; k++)
      is_kept[w.members.index[k]] = true;
  FG_TRY(number_points(&w, is_kept, context));
  if (output->target != FG_NO_TARGET) FG_TRY(warn_of_bare_facets(&w, is_kept, context));
  warn_of_losses(&w, is_kept);
  FG_TRY(fg_pool_check(&w.pool, context));
  fg_put(out, "NDIME= %d\nNELEM= %d\n", mesh->dimension, mesh->top_count);
  fg_put_items(out, mesh->top_count, put_elements, &w, context);
  fg_put(out, "NPOIN= %d\n", w.points);
  fg_put_items(out, mesh->node_count, put_points, &w, context);
  status = put_markers(&w, out, context);
done:
  fg_sparse_free(&w.members);
  fg_pool_free(&w.pool);
  return status;
}

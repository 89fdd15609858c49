/* Writes Medit's text format. Without a target it is as Gmsh writes it: three coordinates, and the
 * entities' numbers as labels. For FreeFEM the labels are the groups' numbers, and a plane mesh has
 * two coordinates. */
#include "formats/groups.h"
#include "formats/lists.h"
#include "formats/medit.h"

typedef struct writing {
  const fg_output *output;
  int dimension;
  fg_sparse group_blocks, group_elements;
  int *block_label, *node_label;
  const fg_element_type *type; /* of the list that is being written, */
  fg_index *listed;            /* and its elements */
  fg_pool pool;
} writing;

/* ---- Labels ---- */

/* Each set of groups that elements share gets a number that no group has. */
static void label_by_groups(writing *w) {
  const fg_mesh *mesh = w->output->mesh;
  const fg_sparse *blocks = &w->group_blocks;
  fg_map taken = {.pool = &w->pool}, joined = {.pool = &w->pool};
  int unused = 0;
  for (fg_index g = 0; g < mesh->group_count; g++)
    fg_map_enter(&taken, (uint32_t)mesh->groups[g].number, g);
  for (fg_index g = 0; g < mesh->group_count; g++)
    for (fg_offset k = blocks->start[g]; k < blocks->start[g + 1]; k++) {
      int *label = &w->block_label[blocks->index[k]];
      const uint64_t key = (uint64_t)g << 32 | (uint32_t)*label;
      if (*label != 0 && fg_map_find(&joined, key) == FG_NONE) {
        do unused++;
        while (fg_map_find(&taken, (uint32_t)unused) != FG_NONE);
        fg_map_enter(&joined, key, unused);
      }
      *label = *label == 0 ? mesh->groups[g].number : fg_map_find(&joined, key);
    }
  if (unused > 0)
    fg_warn(w->output->warnings, "an element has one label, so those in several groups get new "
                                 "ones; comments at the end of the file list each group's labels");
}

static void label_by_entities(writing *w) {
  const fg_mesh *mesh = w->output->mesh;
  bool differ = false;
  for (fg_index k = 0; k < mesh->block_count; k++) w->block_label[k] = mesh->blocks[k].entity;
  for (fg_index g = 0; g < mesh->group_count; g++)
    for (fg_offset k = w->group_blocks.start[g]; k < w->group_blocks.start[g + 1]; k++)
      differ |= w->block_label[w->group_blocks.index[k]] != mesh->groups[g].number;
  if (differ)
    fg_warn(w->output->warnings,
            "the labels are the numbers of entities, and comments at the end of the file list each "
            "group's; with the target freefem, they are the numbers of the groups");
}

/* A vertex has the label of its point, or else that of its entity. */
static void find_labels(writing *w) {
  const fg_mesh *mesh = w->output->mesh;
  const bool by_groups = w->output->target != FG_NO_TARGET && mesh->group_count > 0;
  const fg_geometry *geometry = &mesh->geometry;
  (by_groups ? label_by_groups : label_by_entities)(w);
  for (fg_index node = 0; !by_groups && geometry->node_entity && node < mesh->node_count; node++)
    if (geometry->node_entity[node] != FG_NONE)
      w->node_label[node] = geometry->entities[geometry->node_entity[node]].tag;
  for (fg_index element = 0; element < mesh->element_count; element++)
    if (fg_element_block(mesh, element)->dimension == 0)
      w->node_label[*fg_element_nodes(mesh, element)] =
          w->block_label[mesh->element_block[element]];
}

/* ---- Lists ---- */

static void put_vertices(const void *data, fg_offset begin, fg_offset end, fg_sink *out) {
  const writing *w = data;
  for (fg_offset node = begin; node < end; node++) {
    for (int axis = 0; axis < w->dimension; axis++) {
      fg_put_real(out, w->output->mesh->xyz[node][axis]);
      fg_put_letter(out, ' ');
    }
    fg_put_integer(out, w->node_label[node]);
    fg_put_letter(out, '\n');
  }
}

static void put_elements(const void *data, fg_offset begin, fg_offset end, fg_sink *out) {
  const writing *w = data;
  const fg_mesh *mesh = w->output->mesh;
  for (fg_offset k = begin; k < end; k++) {
    for (int j = 0; j < w->type->nodes; j++) {
      fg_put_integer(out, fg_typed_node(w->type, fg_element_nodes(mesh, w->listed[k]), j) + 1);
      fg_put_letter(out, ' ');
    }
    fg_put_integer(out, w->block_label[mesh->element_block[w->listed[k]]]);
    fg_put_letter(out, '\n');
  }
}

static void put_lists(writing *w, fg_sink *out, const fg_context *context) {
  const fg_mesh *mesh = w->output->mesh;
  fg_index last_top = FG_NONE;
  for (w->type = fg_medit_types; w->type < fg_medit_types + FG_MEDIT_WRITTEN_TYPES; w->type++) {
    fg_index count = 0;
    for (fg_index element = 0; element < mesh->element_count; element++) {
      const fg_mesh_block *block = fg_element_block(mesh, element);
      if (block->family == w->type->family && block->nodes_each == w->type->nodes)
        w->listed[count++] = element;
    }
    if (count == 0) continue;
    fg_put(out, "%s\n%d\n", w->type->name, count);
    fg_put_items(out, count, put_elements, w, context);
    if (fg_element_block(mesh, w->listed[0])->dimension < mesh->dimension) continue;
    if (w->listed[0] < last_top)
      fg_warn(w->output->warnings,
              "the mesh format lists elements by type, so their order holds only within each");
    last_top = w->listed[count - 1];
  }
}

/* Lines stay short, since readers have buffers of 256 letters. */
static void put_note(const writing *w, fg_index g, fg_map *noted, fg_sink *out) {
  enum { IN_A_LINE = 10, LONGEST_NAME = 200 };
  const fg_mesh *mesh = w->output->mesh;
  const fg_group *group = &mesh->groups[g];
  const bool of_points = group->dimension == 0;
  const fg_sparse *members = of_points ? &w->group_elements : &w->group_blocks;
  const int length = (int)FG_MIN(strcspn(group->name, "\r\n"), LONGEST_NAME);
  if (group->name[length])
    fg_warn(w->output->warnings, "the name of group %d is cut short", group->number);
  fg_put(out, FG_MEDIT_NOTE "group %d %d %.*s", group->dimension, group->number, length,
         group->name);
  for (fg_offset k = members->start[g], count = 0; k < members->start[g + 1]; k++) {
    const fg_index member = members->index[k];
    const int number = of_points ? *fg_element_nodes(mesh, member) + 1 : w->block_label[member];
    if (fg_map_enter(noted, (uint64_t)g << 32 | (uint32_t)number, member) != member) continue;
    if (count++ % IN_A_LINE == 0)
      fg_put(out, "\n" FG_MEDIT_NOTE "%s", of_points ? "points" : "labels");
    fg_put(out, " %d", number);
  }
  fg_put_letter(out, '\n');
}

fg_status fg_medit_write(const fg_output *output, fg_sink *out, fg_context *context) {
  fg_status status = FG_OK;
  const fg_mesh *mesh = output->mesh;
  writing w = {.output = output,
               .dimension = output->target != FG_NO_TARGET && fg_lies_in_plane(mesh) ? 2 : 3};
  fg_map noted = {.pool = &w.pool};
  w.block_label = fg_take_zeroed(&w.pool, mesh->block_count, sizeof *w.block_label);
  w.node_label = fg_take_zeroed(&w.pool, mesh->node_count, sizeof *w.node_label);
  w.listed = fg_take(&w.pool, mesh->element_count, sizeof *w.listed);
  FG_TRY(fg_pool_check(&w.pool, context));
  if (mesh->dimension == 0)
    FG_TRY(fg_fail(context, FG_BAD_INPUT, "Medit has no elements that are points; write MSH"));
  FG_TRY(fg_require_types(mesh, fg_medit_types, FG_MEDIT_WRITTEN_TYPES, "Medit", context));
  FG_TRY(fg_group_blocks(mesh, &w.group_blocks, context));
  FG_TRY(fg_group_members(mesh, FG_ELEMENTS, &w.group_elements, context));
  find_labels(&w);
  fg_put(out, "MeshVersionFormatted 2\nDimension\n%d\nVertices\n%d\n", w.dimension,
         mesh->node_count);
  fg_put_items(out, mesh->node_count, put_vertices, &w, context);
  put_lists(&w, out, context);
  for (fg_index g = 0; g < mesh->group_count; g++) put_note(&w, g, &noted, out);
  fg_put_text(out, "End\n");
  status = fg_pool_check(&w.pool, context);
done:
  fg_sparse_free(&w.group_blocks);
  fg_sparse_free(&w.group_elements);
  fg_pool_free(&w.pool);
  return status;
}

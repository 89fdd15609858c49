#include "formats/format.h"

void fg_warn(fg_warnings *warnings, const char *format, ...) {
  enum { MOST = 100 }; /* nobody reads more, and each is compared with all the others */
  if (warnings->count == MOST) return;
  fg_text text = {.pool = &warnings->pool};
  va_list arguments;
  va_start(arguments, format);
  fg_text_append_list(&text, format, arguments);
  va_end(arguments);
  fg_reserve(&warnings->pool, &warnings->texts, warnings->count + 1, sizeof *warnings->texts);
  if (warnings->pool.failed) return;
  for (int k = 0; k < warnings->count; k++)
    if (strcmp(warnings->texts[k], text.letters) == 0) {
      fg_give_back(&warnings->pool, text.letters);
      return;
    }
  warnings->texts[warnings->count++] = text.letters;
}

const fg_element_type *fg_type_for_block(const fg_element_type *types, size_t count,
                                         const fg_mesh_block *block) {
  for (size_t k = 0; k < count; k++)
    if (types[k].family == block->family && types[k].order == block->order &&
        types[k].nodes == block->nodes_each)
      return &types[k];
  return NULL;
}

static fg_status refuse_block(fg_mesh_block block, const fg_element_type *types, size_t count,
                              const char *format, fg_context *context) {
  fg_mesh_block other = block;
  char way[128] = "write MSH, which has them all";
  for (int order = 1; order <= FG_MIN(block.order, 2); order++)
    for (int complete = 0; complete <= 1; complete++) {
      other.order = order;
      other.nodes_each = (complete ? fg_complete_nodes : fg_serendipity_nodes)(block.family, order);
      if (!fg_type_for_block(types, count, &other)) continue;
      if (order < block.order)
        fg_format(way, sizeof way, "mesh with Mesh.ElementOrder=%d, or write MSH", order);
      else
        fg_format(way, sizeof way, "mesh with Mesh.SecondOrderIncomplete=%d, which gives %d nodes",
                  !complete, other.nodes_each);
    }
  return fg_fail(context, FG_BAD_INPUT, "%s has no %s of %d nodes; %s", format,
                 fg_topology_of(block.family)->name, block.nodes_each, way);
}

fg_status fg_require_types(const fg_mesh *mesh, const fg_element_type *types, size_t count,
                           const char *format, fg_context *context) {
  for (int dimension = mesh->dimension; dimension > 0; dimension--)
    for (fg_index k = 0; k < mesh->block_count; k++)
      if (mesh->blocks[k].dimension == dimension &&
          !fg_type_for_block(types, count, &mesh->blocks[k]))
        return refuse_block(mesh->blocks[k], types, count, format, context);
  return FG_OK;
}

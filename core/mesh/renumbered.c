/* A mesh under a new numbering, so that whoever writes it needs to know of no order. */
#include "mesh/mesh.h"

#include "base/arrays.h"

#include <stdlib.h>
#include <string.h>

/* Row k is row `order[k]` of `rows`; with a NULL order, row k. */
static void *gather(fg_pool *pool, const void *rows, const fg_index *order, fg_index count,
                    size_t size) {
  if (!rows) return NULL;
  if (!order) return fg_take_copy(pool, rows, count, size);
  char *gathered = fg_take(pool, count, size);
  for (size_t k = 0; gathered && k < (size_t)count; k++)
    memcpy(gathered + k * size, (const char *)rows + (size_t)order[k] * size, size);
  return gathered;
}

static fg_tag *new_tags(fg_pool *pool, const fg_tag *old, const fg_index *order, fg_index count) {
  fg_tag *tags = fg_take(pool, count, sizeof *tags);
  for (fg_index k = 0; tags && k < count; k++) tags[k] = order ? (fg_tag)k + 1 : old[k];
  return tags;
}

static fg_field *move_fields(fg_pool *pool, const fg_field *fields, fg_index count,
                             fg_index *const rank[FG_SPACES]) {
  fg_field *moved = fg_take_copy(pool, fields, count, sizeof *fields);
  for (fg_field *field = moved; moved && field < moved + count; field++)
    field->index = gather(pool, rank[field->space], field->index, field->count, sizeof(fg_index));
  return moved;
}

fg_status fg_mesh_renumbered(const fg_mesh *mesh, const fg_index *node_order,
                             const fg_index *element_order, fg_mesh **copy, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool scratch = {0};
  const fg_index nodes = mesh->node_count, elements = mesh->element_count;
  fg_mesh *made = calloc(1, sizeof *made);
  fg_index *rank[FG_SPACES] = {fg_take_identity(&scratch, nodes),
                               fg_take_identity(&scratch, elements)};
  if (!made || scratch.failed) FG_TRY(fg_no_memory(context));
  if (node_order) fg_invert(node_order, nodes, rank[FG_NODES]);
  if (element_order) fg_invert(element_order, elements, rank[FG_ELEMENTS]);

  *made = *mesh;
  made->pool = (fg_pool){0};
  made->element_nodes = made->couplings = (fg_sparse){0};
  fg_pool *pool = &made->pool;
  made->node_tag = new_tags(pool, mesh->node_tag, node_order, nodes);
  made->xyz = gather(pool, mesh->xyz, node_order, nodes, sizeof *mesh->xyz);
  made->element_tag = new_tags(pool, mesh->element_tag, element_order, elements);
  made->element_block =
      gather(pool, mesh->element_block, element_order, elements, sizeof(fg_index));
  made->periodic = gather(pool, rank[FG_NODES], (const fg_index *)mesh->periodic,
                          2 * mesh->periodic_count, sizeof(fg_index));
  made->top = fg_take(pool, mesh->top_count, sizeof *made->top);
  made->part = gather(pool, mesh->part, element_order, elements, sizeof *mesh->part);
  made->fields = move_fields(pool, mesh->fields, mesh->field_count, rank);
  fg_geometry *geometry = &made->geometry;
  geometry->nodal_fields =
      move_fields(pool, geometry->nodal_fields, geometry->nodal_field_count, rank);
  geometry->node_entity = gather(pool, geometry->node_entity, node_order, nodes, sizeof(fg_index));
  geometry->parameters =
      gather(pool, geometry->parameters, node_order, nodes, sizeof *geometry->parameters);
  FG_TRY(fg_pool_check(pool, context));
  for (fg_index element = 0, count = 0; element < elements; element++)
    if (fg_element_block(made, element)->dimension == made->dimension) made->top[count++] = element;
  FG_TRY(fg_sparse_select(&mesh->element_nodes, nodes, rank[FG_NODES], elements, element_order,
                          &made->element_nodes, context));
  if (mesh->couplings.columns > 0)
    status = fg_sparse_select(&mesh->couplings, nodes, rank[FG_NODES], mesh->couplings.columns,
                              NULL, &made->couplings, context);
done:
  if (status != FG_OK) fg_mesh_destroy(made);
  *copy = status == FG_OK ? made : NULL;
  fg_pool_free(&scratch);
  return status;
}

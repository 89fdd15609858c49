#include "mesh/mesh.h"

#include "base/arrays.h"
#include "graph/graph.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_ITEMS = INT32_MAX - 1, HIGHEST_ORDER = 10 };

static fg_status check_count(size_t had, size_t more, const char *what, fg_context *context) {
  if (more <= MOST_ITEMS - had) return FG_OK;
  return fg_fail(context, FG_BAD_INPUT, "too many %s: the limit is %d", what, MOST_ITEMS);
}

fg_status fg_mesh_require_open(const fg_mesh *mesh, fg_context *context) {
  if (mesh && !mesh->finished) return fg_pool_check(&mesh->pool, context);
  return fg_fail(context, FG_BAD_INPUT, "the mesh is finished or missing: nothing can be added");
}

fg_status fg_mesh_require_finished(const fg_mesh *mesh, fg_context *context) {
  if (mesh && mesh->finished) return FG_OK;
  return fg_fail(context, FG_BAD_INPUT, "the mesh is not finished: call fg_mesh_finish first");
}

static fg_status check_distinct(const fg_tag *ascending, fg_index count, const char *what,
                                fg_context *context) {
  for (fg_index k = 1; k < count; k++)
    if (ascending[k] == ascending[k - 1])
      return fg_fail(context, FG_BAD_INPUT, "two %s have the tag " FG_TAG, what, ascending[k]);
  return FG_OK;
}

fg_index fg_mesh_find(const fg_mesh *mesh, fg_space space, fg_tag tag) {
  const fg_tag *tags = fg_mesh_tags(mesh, space);
  fg_index low = 0, high = fg_mesh_count(mesh, space) - 1;
  if (high < 0 || tag < tags[low] || tag > tags[high]) return FG_NONE;
  if (tags[high] - tags[low] == (fg_tag)high) return (fg_index)(tag - tags[low]);
  if (space == FG_NODES && mesh->node_of_tag) return mesh->node_of_tag[tag - tags[low]];
  while (low < high) {
    const fg_index middle = low + (high - low) / 2;
    if (tags[middle] < tag)
      low = middle + 1;
    else
      high = middle;
  }
  return tags[low] == tag ? low : FG_NONE;
}

static fg_status set_nodes(fg_mesh *mesh, fg_index count, const fg_tag *tags, const double *xyz,
                           fg_context *context) {
  fg_status status = FG_OK;
  mesh->node_count = count;
  mesh->node_tag = fg_take(&mesh->pool, count, sizeof *mesh->node_tag);
  mesh->xyz = fg_take(&mesh->pool, count, sizeof *mesh->xyz);
  fg_index *order = fg_take(&mesh->pool, count, sizeof *order);
  FG_TRY(fg_pool_check(&mesh->pool, context));
  FG_TRY(fg_order_by_key(tags, count, order, context));
  for (fg_index k = 0; k < count; k++) {
    const double *point = xyz + 3 * (size_t)order[k];
    mesh->node_tag[k] = tags[order[k]];
    memcpy(mesh->xyz[k], point, sizeof mesh->xyz[k]);
    if (!isfinite(point[0]) || !isfinite(point[1]) || !isfinite(point[2]))
      FG_TRY(fg_fail(context, FG_BAD_INPUT, "node " FG_TAG " has a coordinate that is not finite",
                     mesh->node_tag[k]));
  }
  FG_TRY(check_distinct(mesh->node_tag, count, "nodes", context));

  const fg_tag spread = count > 0 ? mesh->node_tag[count - 1] - mesh->node_tag[0] : 0;
  if (spread < 8 * (fg_tag)count) {
    mesh->node_of_tag = fg_take_filled(&mesh->pool, (fg_offset)spread + 1, FG_NONE);
    FG_TRY(fg_pool_check(&mesh->pool, context));
    for (fg_index k = 0; k < count; k++)
      mesh->node_of_tag[mesh->node_tag[k] - mesh->node_tag[0]] = k;
  }
done:
  fg_give_back(&mesh->pool, order);
  return status;
}

fg_status fg_mesh_create(size_t count, const fg_tag *tags, const double *xyz, fg_mesh **mesh,
                         fg_context *context) {
  fg_status status = FG_OK;
  fg_mesh *made = calloc(1, sizeof *made);
  if (!made) FG_TRY(fg_no_memory(context));
  FG_TRY(check_count(0, count, "nodes", context));
  FG_TRY(set_nodes(made, (fg_index)count, tags, xyz, context));
  FG_TRY(fg_sparse_create(made->node_count, 0, 0, false, &made->element_nodes, context));
done:
  if (status != FG_OK) fg_mesh_destroy(made);
  *mesh = status == FG_OK ? made : NULL;
  return status;
}

static fg_status check_kind(fg_family family, int order, int nodes_each, fg_context *context) {
  if (family < FG_POINT || family > FG_HEXAHEDRON)
    return fg_fail(context, FG_BAD_INPUT,
                   "element family %d is not a point, line, triangle, quadrangle, tetrahedron, "
                   "pyramid, prism or hexahedron",
                   (int)family);
  if (order >= 1 && order <= HIGHEST_ORDER &&
      (nodes_each == fg_complete_nodes(family, order) ||
       nodes_each == fg_serendipity_nodes(family, order)))
    return FG_OK;
  return fg_fail(context, FG_BAD_INPUT, "there is no %s of order %d with %d nodes",
                 fg_topology_of(family)->name, order, nodes_each);
}

fg_status fg_mesh_add_elements(fg_mesh *mesh, int entity, fg_family family, int order,
                               int nodes_each, size_t count, const fg_tag *tags,
                               const fg_tag *node_tags, fg_context *context) {
  fg_status status = FG_OK;
  if (family == FG_POINT) order = 1;
  FG_TRY(fg_mesh_require_open(mesh, context));
  FG_TRY(check_kind(family, order, nodes_each, context));
  FG_TRY(check_count((size_t)mesh->element_count, count, "elements", context));
  if (count == 0) goto done;

  fg_sparse *nodes = &mesh->element_nodes;
  const fg_index total = mesh->element_count + (fg_index)count;
  fg_offset end = fg_sparse_count(nodes);
  fg_reserve(&mesh->pool, &mesh->blocks, mesh->block_count + 1, sizeof *mesh->blocks);
  fg_reserve(&mesh->pool, &mesh->element_tag, total, sizeof *mesh->element_tag);
  fg_reserve(&mesh->pool, &mesh->element_block, total, sizeof *mesh->element_block);
  fg_reserve(&nodes->pool, &nodes->start, total + 1, sizeof *nodes->start);
  FG_TRY(fg_pool_check(&mesh->pool, context));
  FG_TRY(fg_sparse_reserve(nodes, end + (fg_offset)count * nodes_each, context));
  for (fg_index element = mesh->element_count; element < total; element++, tags++) {
    for (int k = 0; k < nodes_each; k++, node_tags++, end++) {
      nodes->index[end] = fg_mesh_find(mesh, FG_NODES, *node_tags);
      if (nodes->index[end] == FG_NONE)
        FG_TRY(fg_fail(context, FG_BAD_INPUT,
                       "element " FG_TAG " uses node " FG_TAG ", which does not exist", *tags,
                       *node_tags));
    }
    nodes->start[element + 1] = end;
    mesh->element_tag[element] = *tags;
    mesh->element_block[element] = mesh->block_count;
  }
  mesh->blocks[mesh->block_count++] =
      (fg_mesh_block){family, fg_topology_of(family)->dimension, order, nodes_each, entity, 0};
  mesh->element_count = nodes->columns = total;
done:
  return status;
}

fg_status fg_mesh_add_group(fg_mesh *mesh, int dimension, int number, const char *name,
                            size_t count, const int *entities, fg_context *context) {
  fg_status status = FG_OK;
  FG_TRY(fg_mesh_require_open(mesh, context));
  FG_TRY(check_count(0, count, "entities", context));
  if (dimension < 0 || dimension > 3)
    FG_TRY(fg_fail(context, FG_BAD_INPUT, "group %d has dimension %d", number, dimension));
  const fg_span text = fg_span_of(name);
  const fg_group group = {
      dimension, number, fg_take_copy(&mesh->pool, text.first, text.length + 1, 1), (fg_index)count,
      fg_take_copy(&mesh->pool, entities, (fg_offset)count, sizeof *entities)};
  fg_reserve(&mesh->pool, &mesh->groups, mesh->group_count + 1, sizeof group);
  FG_TRY(fg_pool_check(&mesh->pool, context));
  mesh->groups[mesh->group_count++] = group;
done:
  return status;
}

fg_status fg_mesh_add_periodic(fg_mesh *mesh, size_t count, const fg_tag *copies,
                               const fg_tag *masters, fg_context *context) {
  fg_status status = FG_OK;
  FG_TRY(fg_mesh_require_open(mesh, context));
  FG_TRY(check_count((size_t)mesh->periodic_count, count, "periodic pairs", context));
  fg_reserve(&mesh->pool, &mesh->periodic, mesh->periodic_count + (fg_offset)count,
             sizeof *mesh->periodic);
  FG_TRY(fg_pool_check(&mesh->pool, context));
  for (size_t k = 0; k < count; k++) {
    fg_index *pair = mesh->periodic[(size_t)mesh->periodic_count + k];
    pair[0] = fg_mesh_find(mesh, FG_NODES, copies[k]);
    pair[1] = fg_mesh_find(mesh, FG_NODES, masters[k]);
    if (pair[0] == FG_NONE || pair[1] == FG_NONE)
      FG_TRY(fg_fail(context, FG_BAD_INPUT,
                     "a periodic pair uses node " FG_TAG ", which does not exist",
                     pair[0] == FG_NONE ? copies[k] : masters[k]));
  }
  mesh->periodic_count += (fg_index)count;
done:
  return status;
}

static fg_status sort_elements(fg_mesh *mesh, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_sparse sorted = {0};
  const fg_index count = mesh->element_count;
  fg_index ascending = 1;
  while (ascending < count && mesh->element_tag[ascending - 1] < mesh->element_tag[ascending])
    ascending++;
  if (ascending >= count) return FG_OK;
  fg_index *order = fg_take(&pool, count, sizeof *order);
  const fg_tag *tags = fg_take_copy(&pool, mesh->element_tag, count, sizeof *tags);
  const fg_index *blocks = fg_take_copy(&pool, mesh->element_block, count, sizeof *blocks);
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(fg_order_by_key(tags, count, order, context));
  FG_TRY(fg_mesh_incidence(mesh, count, order, &sorted, context));
  fg_sparse_free(&mesh->element_nodes);
  mesh->element_nodes = sorted;
  sorted = (fg_sparse){0};
  for (fg_index k = 0; k < count; k++) {
    mesh->element_tag[k] = tags[order[k]];
    mesh->element_block[k] = blocks[order[k]];
  }
  status = check_distinct(mesh->element_tag, count, "elements", context);
done:
  fg_sparse_free(&sorted);
  fg_pool_free(&pool);
  return status;
}

fg_status fg_mesh_finish(fg_mesh *mesh, fg_context *context) {
  fg_status status = FG_OK;
  FG_TRY(fg_mesh_require_open(mesh, context));
  if (mesh->element_count == 0 && !mesh->is_pattern)
    FG_TRY(fg_fail(context, FG_BAD_INPUT, "the mesh has no elements; mesh the model first"));
  FG_TRY(sort_elements(mesh, context));
  mesh->top = fg_take(&mesh->pool, mesh->element_count, sizeof *mesh->top);
  FG_TRY(fg_pool_check(&mesh->pool, context));
  for (fg_index block = 0; block < mesh->block_count; block++)
    mesh->dimension = FG_MAX(mesh->dimension, mesh->blocks[block].dimension);
  for (fg_index element = 0; element < mesh->element_count; element++)
    if (fg_element_block(mesh, element)->dimension == mesh->dimension)
      mesh->top[mesh->top_count++] = element;
  fg_give_back(&mesh->pool, mesh->node_of_tag);
  mesh->node_of_tag = NULL;
  mesh->finished = true;
done:
  return status;
}

static fg_status check_entries(size_t size, size_t count, const fg_index *rows,
                               const fg_index *columns, fg_context *context) {
  if (size == 0) return fg_fail(context, FG_BAD_INPUT, "the matrix has no rows");
  for (size_t k = 0; k < count; k++)
    if (rows[k] < 0 || columns[k] < 0 || (size_t)FG_MAX(rows[k], columns[k]) >= size)
      return fg_fail(context, FG_BAD_INPUT, "entry %zu lies outside the %zu by %zu matrix", k + 1,
                     size, size);
  return check_count(0, size, "rows", context);
}

fg_status fg_mesh_create_from_pattern(size_t size, size_t count, const fg_index *rows,
                                      const fg_index *columns, fg_mesh **mesh,
                                      fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_graph graph = {0};
  fg_mesh *made = NULL;
  FG_TRY(check_entries(size, count, rows, columns, context));
  FG_TRY(fg_graph_from_edges((fg_index)size, (fg_offset)count, rows, columns, &graph, context));
  const fg_offset edges = fg_graph_edges(&graph), most = FG_MAX(edges, (fg_offset)size);
  fg_tag *tags = fg_take(&pool, most, sizeof *tags);
  fg_tag *ends = fg_take(&pool, 2 * edges, sizeof *ends), *end = ends;
  const double *xyz = fg_take_zeroed(&pool, 3 * (fg_offset)size, sizeof *xyz);
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_offset k = 0; k < most; k++) tags[k] = (fg_tag)k + 1;
  for (fg_index vertex = 0; vertex < graph.columns; vertex++)
    for (fg_offset k = graph.start[vertex]; k < graph.start[vertex + 1]; k++)
      if (vertex < graph.index[k]) {
        *end++ = tags[vertex];
        *end++ = tags[graph.index[k]];
      }
  FG_TRY(fg_mesh_create(size, tags, xyz, &made, context));
  made->is_pattern = true;
  FG_TRY(fg_mesh_add_elements(made, 1, FG_LINE, 1, 2, (size_t)edges, tags, ends, context));
  FG_TRY(fg_mesh_finish(made, context));
done:
  if (status != FG_OK) fg_mesh_destroy(made);
  *mesh = status == FG_OK ? made : NULL;
  fg_sparse_free(&graph);
  fg_pool_free(&pool);
  return status;
}

void fg_mesh_destroy(fg_mesh *mesh) {
  if (!mesh) return;
  fg_sparse_free(&mesh->element_nodes);
  fg_sparse_free(&mesh->couplings);
  fg_pool_free(&mesh->pool);
  free(mesh);
}

void fg_element_centre(const fg_mesh *mesh, fg_index element, double centre[3]) {
  const int corners = fg_element_topology(mesh, element)->corners;
  const fg_index *nodes = fg_element_nodes(mesh, element);
  for (int axis = 0; axis < 3; axis++) {
    double sum = 0;
    for (int k = 0; k < corners; k++) sum += mesh->xyz[nodes[k]][axis];
    centre[axis] = sum / corners;
  }
}

fg_status fg_mesh_incidence(const fg_mesh *mesh, fg_index count, const fg_index *elements,
                            fg_sparse *nodes, fg_context *context) {
  return fg_sparse_select(&mesh->element_nodes, mesh->node_count, NULL, count, elements, nodes,
                          context);
}

fg_status fg_mesh_clique_graph(const fg_mesh *mesh, fg_sparse *graph, fg_context *context) {
  const fg_sparse *couplings = &mesh->couplings;
  if (couplings->columns == 0) return fg_graph_from_cliques(&mesh->element_nodes, graph, context);
  fg_status status = FG_OK;
  fg_sparse cliques = {0};
  *graph = (fg_sparse){0};
  FG_TRY(fg_mesh_incidence(mesh, mesh->element_count, NULL, &cliques, context));
  for (fg_index k = 0; k < couplings->columns; k++)
    FG_TRY(fg_sparse_append(&cliques, fg_sparse_length(couplings, k),
                            couplings->index + couplings->start[k], NULL, context));
  status = fg_graph_from_cliques(&cliques, graph, context);
done:
  fg_sparse_free(&cliques);
  return status;
}

fg_status fg_mesh_require_geometry(const fg_mesh *mesh, const char *method, fg_context *context) {
  if (!mesh->is_pattern) return FG_OK;
  return fg_fail(context, FG_BAD_INPUT, "%s needs a mesh, and this is a matrix", method);
}

/* How elements meet: which lie in others, and which share a facet. */
#include "mesh/mesh_graph.h"
#include "mesh/sides.h"

static int dimension_of(const fg_mesh *mesh, fg_index element) {
  return fg_element_block(mesh, element)->dimension;
}

static bool holds_all(const fg_mesh *mesh, fg_index holder, fg_index element) {
  const fg_index *held = fg_element_nodes(mesh, holder), *nodes = fg_element_nodes(mesh, element);
  for (int k = 0; k < fg_element_size(mesh, element); k++) {
    bool found = false;
    for (int j = 0; j < fg_element_size(mesh, holder); j++) found |= held[j] == nodes[k];
    if (!found) return false;
  }
  return true;
}

/* Looks among the elements at the node that has fewest. */
static fg_index find_host(const fg_mesh *mesh, const fg_sparse *at_node, fg_index element) {
  const fg_index *nodes = fg_element_nodes(mesh, element);
  fg_index node = nodes[0], host = FG_NONE;
  for (int k = 1; k < fg_element_size(mesh, element); k++)
    if (fg_sparse_length(at_node, nodes[k]) < fg_sparse_length(at_node, node)) node = nodes[k];
  int dimension = dimension_of(mesh, element);
  for (fg_offset k = at_node->start[node];
       k < at_node->start[node + 1] && dimension < mesh->dimension; k++) {
    const fg_index other = at_node->index[k];
    if (dimension_of(mesh, other) <= dimension || !holds_all(mesh, other, element)) continue;
    host = other;
    dimension = dimension_of(mesh, other);
  }
  return host;
}

fg_status fg_element_hosts(const fg_mesh *mesh, fg_index *host, fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse at_node = {0};
  for (fg_index element = 0; element < mesh->element_count; element++) {
    host[element] = FG_NONE;
    if (dimension_of(mesh, element) == mesh->dimension) continue;
    if (!at_node.start) FG_TRY(fg_sparse_transpose(&mesh->element_nodes, &at_node, context));
    host[element] = find_host(mesh, &at_node, element);
  }
done:
  fg_sparse_free(&at_node);
  return status;
}

fg_index fg_main_elements(const fg_mesh *mesh, const fg_index *host, fg_index *elements) {
  fg_index count = 0;
  for (fg_index element = 0; element < mesh->element_count; element++)
    if (host[element] == FG_NONE && (dimension_of(mesh, element) > 0 || mesh->dimension == 0))
      elements[count++] = element;
  return count;
}

/* Adds to `joined`, whose columns are sets to be joined in pairs, the facets of the elements of one
 * dimension. Higher elements that share such a side are joined to those, but not to each other. */
static fg_status add_facets(const fg_mesh *mesh, const fg_index *elements, int dimension,
                            fg_sparse *joined, fg_context *context) {
  fg_status status = FG_OK;
  fg_sides sides = {0};
  const fg_sparse *holders = &sides.elements;
  FG_TRY(fg_match_sides(mesh, joined->rows, elements, dimension - 1, &sides, context));
  for (fg_index side = 0; side < holders->columns; side++)
    for (fg_offset a = holders->start[side]; a < holders->start[side + 1]; a++) {
      if (dimension_of(mesh, elements[holders->index[a]]) != dimension) continue;
      for (fg_offset b = holders->start[side]; b < holders->start[side + 1]; b++) {
        const fg_index pair[2] = {holders->index[a], holders->index[b]};
        const int other = dimension_of(mesh, elements[pair[1]]);
        if (other > dimension || (other == dimension && a < b))
          FG_TRY(fg_sparse_append(joined, 2, pair, NULL, context));
      }
    }
done:
  fg_sides_free(&sides);
  return status;
}

fg_status fg_associate_graph(const fg_mesh *mesh, fg_index count, const fg_index *elements,
                             fg_graph *graph, fg_context *context) {
  fg_status status = FG_OK;
  fg_sides sides = {0};
  fg_sparse joined = {0};
  fg_index of_dimension[4] = {0};
  *graph = (fg_graph){0};
  for (fg_index k = 0; k < count; k++) of_dimension[dimension_of(mesh, elements[k])]++;
  FG_TRY(fg_sparse_create(count, 0, 0, false, &joined, context));
  for (int dimension = 1; dimension <= 3; dimension++) {
    if (of_dimension[dimension] == count)
      FG_TRY(fg_match_sides(mesh, count, elements, dimension - 1, &sides, context));
    else if (of_dimension[dimension] > 0)
      FG_TRY(add_facets(mesh, elements, dimension, &joined, context));
    if (sides.first) break;
  }
  status = fg_graph_from_cliques(sides.first ? &sides.elements : &joined, graph, context);
done:
  fg_sides_free(&sides);
  fg_sparse_free(&joined);
  return status;
}

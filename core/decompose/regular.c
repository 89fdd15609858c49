#include "decompose/regular.h"

#include "graph/spectral/generators.h"

enum {
  OF_LINES = 1 << FG_LINE,
  OF_BOXES = OF_LINES | 1 << FG_QUADRANGLE | 1 << FG_HEXAHEDRON,
  OF_SWEPT = OF_BOXES | 1 << FG_PRISM
};

static const struct {
  fg_status (*recognise)(const fg_graph *graph, fg_product *product, fg_context *context);
  unsigned families; /* of the elements that can make it */
} kinds[] = {{fg_product_recognise, OF_BOXES},
             {fg_product_recognise_strong, OF_LINES},
             {fg_product_recognise_direct, OF_LINES},
             {fg_product_factorise, OF_SWEPT}};

/* The skeleton on the corners, which `vertex_of` numbers. */
static fg_status corner_skeleton(const fg_mesh *mesh, fg_index *vertex_of, fg_graph *skeleton,
                                 fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_offset count = 0, edge = 0;
  for (fg_index k = 0; k < mesh->element_count; k++) count += fg_element_topology(mesh, k)->edges;
  fg_index *ends = fg_take(&pool, 2 * count, sizeof *ends), vertices = 0;
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index k = 0; k < mesh->element_count; k++) {
    const fg_topology *topology = fg_element_topology(mesh, k);
    const fg_index *nodes = fg_element_nodes(mesh, k);
    for (int j = 0; j < topology->corners; j++)
      if (vertex_of[nodes[j]] == FG_NONE) vertex_of[nodes[j]] = vertices++;
    for (int j = 0; j < topology->edges; j++, edge++) {
      ends[edge] = vertex_of[nodes[topology->edge[j][0]]];
      ends[count + edge] = vertex_of[nodes[topology->edge[j][1]]];
    }
  }
  status = fg_graph_from_edges(vertices, count, ends, ends + count, skeleton, context);
done:
  fg_pool_free(&pool);
  return status;
}

/* Twice the coordinate of an element's centre along one factor. */
static fg_index doubled_centre(const fg_mesh *mesh, const fg_product *product,
                               const fg_index *vertex_of, fg_index element, int factor) {
  fg_index low = INT32_MAX, high = 0;
  for (int k = 0; k < fg_element_topology(mesh, element)->corners; k++) {
    const fg_offset vertex = vertex_of[fg_element_nodes(mesh, element)[k]];
    low = FG_MIN(low, product->place[product->count * vertex + factor]);
    high = FG_MAX(high, product->place[product->count * vertex + factor]);
  }
  return high - low > 1 ? 2 * high + 1 : low + high; /* the first is where a cycle closes */
}

static fg_status move_to_centres(const fg_mesh *mesh, const fg_index *vertex_of,
                                 fg_product *product, fg_context *context) {
  const fg_offset count = mesh->element_count, places = product->count * count;
  fg_index *place = product->place ? fg_take(&product->pool, places, sizeof *place) : NULL;
  double *vector = product->vector ? fg_take_zeroed(&product->pool, count, sizeof *vector) : NULL;
  for (fg_offset k = 0; place && k < places; k++)
    place[k] = doubled_centre(mesh, product, vertex_of, (fg_index)(k / product->count),
                              (int)(k % product->count));
  for (fg_index element = 0; vector && element < count; element++) {
    const int corners = fg_element_topology(mesh, element)->corners;
    for (int k = 0; k < corners; k++)
      vector[element] += product->vector[vertex_of[fg_element_nodes(mesh, element)[k]]] / corners;
  }
  product->place = place;
  product->vector = vector;
  return fg_pool_check(&product->pool, context);
}

fg_status fg_recognise_regular(const fg_mesh *mesh, bool generators, fg_product *product,
                               fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_graph skeleton = {0};
  unsigned families = 0;
  *product = (fg_product){0};
  for (fg_index k = 0; k < mesh->element_count; k++)
    families |= 1U << fg_element_block(mesh, k)->family;
  if (families & ~(unsigned)(generators ? OF_SWEPT : OF_BOXES)) return FG_OK;
  fg_index *vertex_of = fg_take_filled(&pool, mesh->node_count, FG_NONE);
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(corner_skeleton(mesh, vertex_of, &skeleton, context));
  for (size_t k = 0; k < FG_COUNT(kinds) - !generators && product->count == 0; k++) {
    fg_pool_free(&product->pool);
    if (!(families & ~kinds[k].families)) FG_TRY(kinds[k].recognise(&skeleton, product, context));
  }
  if (product->count > 0) status = move_to_centres(mesh, vertex_of, product, context);
done:
  fg_sparse_free(&skeleton);
  fg_pool_free(&pool);
  return status;
}

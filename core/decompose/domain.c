#include "decompose/domain.h"

#include "mesh/mesh_graph.h"

#include <math.h>

/* The distinct nodes of each element, or its distinct corners. */
static fg_status list_nodes(const fg_domain *domain, bool corners_only, fg_sparse *list,
                            fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_mesh *mesh = domain->mesh;
  fg_index *seen_in = fg_take_filled(&pool, mesh->node_count, FG_NONE);
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(fg_sparse_create(mesh->node_count, domain->count, fg_sparse_count(&mesh->element_nodes),
                          false, list, context));
  fg_offset kept = 0;
  for (fg_index k = 0; k < domain->count; k++) {
    const fg_index element = domain->elements[k], *nodes = fg_element_nodes(mesh, element);
    const int size =
        corners_only ? fg_element_topology(mesh, element)->corners : fg_element_size(mesh, element);
    for (int j = 0; j < size; j++) {
      if (seen_in[nodes[j]] != k) list->index[kept++] = nodes[j];
      seen_in[nodes[j]] = k;
    }
    list->start[k + 1] = kept;
  }
done:
  fg_pool_free(&pool);
  return status;
}

static void weigh_elements(fg_domain *domain) {
  const fg_sparse *nodes = &domain->nodes;
  for (fg_index element = 0; element < domain->count; element++) {
    double weight = domain->by_unknowns ? 0 : 1;
    for (fg_offset k = nodes->start[element]; domain->by_unknowns && k < nodes->start[element + 1];
         k++)
      weight += 1.0 / fg_sparse_length(&domain->stars, nodes->index[k]);
    domain->weight[element] = weight;
    domain->total += weight;
  }
  domain->grain = ceil(domain->total / FG_MAX(domain->count, 1));
}

static fg_status find_bodies(fg_domain *domain, fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse body_of = {0};
  FG_TRY(fg_sparse_create(0, domain->count, domain->count, false, &body_of, context));
  FG_TRY(fg_graph_components(&domain->associate, body_of.index, &body_of.rows, context));
  for (fg_index element = 0; element <= domain->count; element++) body_of.start[element] = element;
  status = fg_sparse_transpose(&body_of, &domain->bodies, context);
done:
  fg_sparse_free(&body_of);
  return status;
}

/* The skeleton on the corners, which `vertex_of` numbers. It is left empty if the elements rule a
 * product out. */
static fg_status corner_skeleton(const fg_domain *domain, fg_index *vertex_of, fg_graph *skeleton,
                                 fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_offset count = 0;
  for (fg_index k = 0; k < domain->count; k++) {
    const fg_family family = fg_element_block(domain->mesh, domain->elements[k])->family;
    if (family != FG_LINE && family != FG_QUADRANGLE && family != FG_HEXAHEDRON) return FG_OK;
    count += fg_topology_of(family)->edges;
  }
  fg_index *ends = fg_take(&pool, 2 * count, sizeof *ends), vertices = 0;
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_offset k = 0, edge = 0; k < domain->count; k++) {
    const fg_topology *topology = fg_element_topology(domain->mesh, domain->elements[k]);
    const fg_index *nodes = fg_element_nodes(domain->mesh, domain->elements[k]);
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
static fg_index doubled_centre(const fg_domain *domain, const fg_index *vertex_of, fg_index element,
                               int factor) {
  const fg_product *product = &domain->product;
  fg_index low = INT32_MAX, high = 0;
  for (fg_offset k = domain->corners.start[element]; k < domain->corners.start[element + 1]; k++) {
    const fg_offset vertex = vertex_of[domain->corners.index[k]];
    low = FG_MIN(low, product->place[product->count * vertex + factor]);
    high = FG_MAX(high, product->place[product->count * vertex + factor]);
  }
  return high - low > 1 ? 2 * high + 1 : low + high; /* the first is where a cycle closes */
}

static fg_status recognise_product(fg_domain *domain, fg_context *context) {
  fg_status status = FG_OK;
  fg_graph skeleton = {0};
  fg_product *product = &domain->product;
  fg_index *vertex_of = fg_take_filled(&domain->pool, domain->mesh->node_count, FG_NONE);
  FG_TRY(fg_pool_check(&domain->pool, context));
  FG_TRY(corner_skeleton(domain, vertex_of, &skeleton, context));
  FG_TRY(fg_product_recognise(&skeleton, product, context));
  fg_index *centres =
      fg_take(&domain->pool, (fg_offset)product->count * domain->count, sizeof *centres);
  FG_TRY(fg_pool_check(&domain->pool, context));
  for (fg_offset k = 0; k < (fg_offset)product->count * domain->count; k++)
    centres[k] = doubled_centre(domain, vertex_of, (fg_index)(k / product->count),
                                (int)(k % product->count));
  product->place = centres;
done:
  fg_give_back(&domain->pool, vertex_of);
  fg_sparse_free(&skeleton);
  return status;
}

fg_status fg_domain_build(const fg_mesh *mesh, fg_index count, const fg_index *elements,
                          bool by_unknowns, fg_domain *domain, fg_context *context) {
  fg_status status = FG_OK;
  *domain =
      (fg_domain){.mesh = mesh, .count = count, .elements = elements, .by_unknowns = by_unknowns};
  domain->weight = fg_take(&domain->pool, count, sizeof *domain->weight);
  FG_TRY(fg_pool_check(&domain->pool, context));
  FG_TRY(fg_associate_graph(mesh, count, elements, &domain->associate, context));
  FG_TRY(find_bodies(domain, context));
  FG_TRY(list_nodes(domain, false, &domain->nodes, context));
  FG_TRY(list_nodes(domain, true, &domain->corners, context));
  FG_TRY(fg_sparse_transpose(&domain->nodes, &domain->stars, context));
  weigh_elements(domain);
  FG_TRY(recognise_product(domain, context));
done:
  return status;
}

void fg_domain_free(fg_domain *domain) {
  fg_sparse_free(&domain->nodes);
  fg_sparse_free(&domain->corners);
  fg_sparse_free(&domain->stars);
  fg_sparse_free(&domain->associate);
  fg_sparse_free(&domain->bodies);
  fg_pool_free(&domain->product.pool);
  fg_pool_free(&domain->pool);
}

fg_status fg_domain_incidence(const fg_domain *domain, fg_graph *graph, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_sparse *corners = &domain->corners, *stars = &domain->stars;
  fg_offset *place = fg_take_zeroed(&pool, domain->count, sizeof *place), count = 0; /* one past */
  FG_TRY(fg_sparse_create(domain->count, domain->count, 0, true, graph, context));
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index element = 0; element < domain->count; element++) {
    FG_TRY(fg_sparse_reserve(graph, count + domain->count, context));
    for (fg_offset c = corners->start[element]; c < corners->start[element + 1]; c++)
      for (fg_offset k = stars->start[corners->index[c]]; k < stars->start[corners->index[c] + 1];
           k++) {
        const fg_index other = stars->index[k];
        if (other == element) continue;
        if (place[other] <= graph->start[element]) {
          graph->index[count] = other;
          graph->value[count] = 0;
          place[other] = ++count;
        }
        graph->value[place[other] - 1]++;
      }
    graph->start[element + 1] = count;
  }
done:
  fg_pool_free(&pool);
  return status;
}

#include "decompose/domain.h"

#include "base/arrays.h"
#include "decompose/regular.h"
#include "mesh/mesh_graph.h"
#include "sparse/prefetch.h"

#include <math.h>

enum { MORTON_BITS = 16 }; /* for each axis: enough for a mesh graded by some hundreds to one */

/* Puts two zeros after each bit. */
static uint64_t spread_bits(uint64_t bits) {
  bits = (bits | bits << 16) & 0x1f0000ff0000ffU;
  bits = (bits | bits << 8) & 0x100f00f00f00f00fU;
  bits = (bits | bits << 4) & 0x10c30c30c30c30c3U;
  return (bits | bits << 2) & 0x1249249249249249U;
}

static void morton_keys(const fg_mesh *mesh, uint64_t *key) {
  const double last_cell = (1 << MORTON_BITS) - 1;
  double low[3] = {INFINITY, INFINITY, INFINITY}, size = 0;
  for (fg_index node = 0; node < mesh->node_count; node++)
    for (int axis = 0; axis < 3; axis++) low[axis] = FG_MIN(mesh->xyz[node][axis], low[axis]);
  for (fg_index node = 0; node < mesh->node_count; node++)
    for (int axis = 0; axis < 3; axis++) size = FG_MAX(mesh->xyz[node][axis] - low[axis], size);
  for (fg_index node = 0; node < mesh->node_count; node++) {
    key[node] = 0;
    for (int axis = 0; axis < 3; axis++) {
      const double along = (mesh->xyz[node][axis] - low[axis]) / size;
      if (along > 0) key[node] |= spread_bits((uint64_t)(along * last_cell)) << axis;
    }
  }
}

/* Puts the nodes along a Morton curve, and the elements in the order of their lowest nodes. */
static fg_status number_locally(fg_domain *domain, const fg_index *elements, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_mesh *mesh = domain->mesh;
  uint64_t *key = fg_take(&pool, FG_MAX(mesh->node_count, domain->count), sizeof *key);
  fg_index *order = fg_take(&pool, mesh->node_count, sizeof *order);
  FG_TRY(fg_pool_check(&pool, context));
  morton_keys(mesh, key);
  FG_TRY(fg_order_by_key(key, mesh->node_count, order, context));
  fg_invert(order, mesh->node_count, domain->node_rank);
  for (fg_index k = 0; k < domain->count; k++) {
    fg_index lowest = mesh->node_count;
    FG_EACH_ROW(node, &mesh->element_nodes, elements[k]) {
      lowest = FG_MIN(lowest, domain->node_rank[*node]);
    }
    key[k] = (uint64_t)lowest;
  }
  status = fg_order_by_key(key, domain->count, domain->given, context);
done:
  fg_pool_free(&pool);
  return status;
}

/* The elements of the domain alone, in its numbers, as a mesh that has only a topology. The caller
 * frees its `pool` and its `element_nodes`. */
static fg_status copy_topology(const fg_domain *domain, fg_mesh *own, fg_context *context) {
  fg_status status = FG_OK;
  const fg_mesh *mesh = domain->mesh;
  fg_sparse *nodes = &own->element_nodes;
  *own = (fg_mesh){.node_count = mesh->node_count,
                   .element_count = domain->count,
                   .block_count = mesh->block_count,
                   .blocks = mesh->blocks,
                   .dimension = mesh->dimension};
  own->element_block = fg_take(&own->pool, domain->count, sizeof *own->element_block);
  FG_TRY(fg_pool_check(&own->pool, context));
  FG_TRY(fg_sparse_create(mesh->node_count, domain->count, fg_sparse_count(&mesh->element_nodes),
                          false, nodes, context));
  fg_offset count = 0;
  for (fg_index k = 0; k < domain->count; k++) {
    fg_prefetch_column(&mesh->element_nodes, domain->elements, k, domain->count);
    FG_EACH_ROW(node, &mesh->element_nodes, domain->elements[k]) {
      nodes->index[count++] = domain->node_rank[*node];
    }
    nodes->start[k + 1] = count;
  }
  for (fg_index k = 0; k < domain->count; k++)
    own->element_block[k] = mesh->element_block[domain->elements[k]];
done:
  return status;
}

/* The distinct nodes of each element, or its distinct corners. */
static fg_status list_nodes(const fg_mesh *own, bool corners_only, fg_sparse *list,
                            fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_index *seen_in = fg_take_filled(&pool, own->node_count, FG_NONE);
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(fg_sparse_create(own->node_count, own->element_count, fg_sparse_count(&own->element_nodes),
                          false, list, context));
  fg_offset kept = 0;
  for (fg_index k = 0; k < own->element_count; k++) {
    const fg_index *nodes = fg_element_nodes(own, k);
    const int size = corners_only ? fg_element_topology(own, k)->corners : fg_element_size(own, k);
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

static bool has_only_corners(const fg_mesh *mesh) {
  for (const fg_mesh_block *block = mesh->blocks; block < mesh->blocks + mesh->block_count; block++)
    if (block->nodes_each > fg_topology_of(block->family)->corners) return false;
  return true;
}

/* Equal weights are no weights. */
static void take_weights(fg_domain *domain, const double *weights) {
  double heaviest = 0, lightest = INFINITY, mean = 0;
  for (fg_index k = 0; k < domain->count; k++) {
    heaviest = fmax(heaviest, weights[domain->elements[k]]);
    lightest = fmin(lightest, weights[domain->elements[k]]);
  }
  if (lightest == heaviest) domain->load = FG_LOAD_ELEMENTS;
  for (fg_index k = 0; k < domain->count; k++)
    mean += (domain->weight[k] = weights[domain->elements[k]] / heaviest) / domain->count;
  for (fg_index k = 0; k < domain->count; k++)
    domain->weight[k] = fmax(domain->weight[k], FG_LEAST_WEIGHT * mean);
}

static void weigh_elements(fg_domain *domain, const double *weights) {
  const bool by_unknowns = domain->load == FG_LOAD_UNKNOWNS;
  for (fg_index element = 0; element < domain->count; element++) {
    domain->weight[element] = !by_unknowns;
    if (!by_unknowns) continue;
    FG_EACH_ROW(node, &domain->nodes, element) {
      domain->weight[element] += 1.0 / fg_sparse_length(&domain->stars, *node);
    }
  }
  if (domain->load == FG_LOAD_WEIGHTS) take_weights(domain, weights);
  for (fg_index element = 0; element < domain->count; element++)
    domain->total += domain->weight[element];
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

fg_status fg_domain_build(const fg_mesh *mesh, fg_index count, const fg_index *elements,
                          const fg_domain_plan *plan, fg_domain *domain, fg_context *context) {
  fg_status status = FG_OK;
  fg_mesh own = {0};
  *domain = (fg_domain){.mesh = mesh, .count = count, .load = plan->load};
  domain->given = fg_take_identity(&domain->pool, count);
  domain->elements = fg_take(&domain->pool, count, sizeof *domain->elements);
  domain->node_rank = fg_take_identity(&domain->pool, mesh->node_count);
  domain->weight = fg_take(&domain->pool, count, sizeof *domain->weight);
  FG_TRY(fg_pool_check(&domain->pool, context));
  if (plan->local) FG_TRY(number_locally(domain, elements, context));
  for (fg_index k = 0; k < count; k++) domain->elements[k] = elements[domain->given[k]];
  FG_TRY(copy_topology(domain, &own, context));
  const fg_index *all = fg_take_identity(&own.pool, count);
  FG_TRY(fg_pool_check(&own.pool, context));
  FG_TRY(fg_associate_graph(&own, count, all, &domain->associate, context));
  FG_TRY(find_bodies(domain, context));
  FG_TRY(list_nodes(&own, false, &domain->nodes, context));
  domain->corners = domain->nodes;
  domain->corners.pool = (fg_pool){0}; /* it borrows */
  if (!has_only_corners(mesh)) FG_TRY(list_nodes(&own, true, &domain->corners, context));
  FG_TRY(fg_sparse_transpose(&domain->nodes, &domain->stars, context));
  weigh_elements(domain, plan->weights);
  FG_TRY(fg_recognise_regular(&own, plan->generators, &domain->product, context));
done:
  fg_sparse_free(&own.element_nodes);
  fg_pool_free(&own.pool);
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

fg_status fg_domain_incidence(const fg_domain *domain, bool by_corners, fg_graph *graph,
                              fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_sparse *nodes = by_corners ? &domain->corners : &domain->nodes, *stars = &domain->stars;
  fg_offset *place = fg_take_zeroed(&pool, domain->count, sizeof *place), count = 0; /* one past */
  FG_TRY(fg_sparse_create(domain->count, domain->count, 0, true, graph, context));
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index element = 0; element < domain->count; element++) {
    FG_TRY(fg_sparse_reserve(graph, count + domain->count, context));
    FG_EACH_ROW(node, nodes, element) {
      FG_EACH_ROW(holder, stars, *node) {
        const fg_index other = *holder;
        if (other == element) continue;
        if (place[other] <= graph->start[element]) {
          graph->index[count] = other;
          graph->value[count] = 0;
          place[other] = ++count;
        }
        graph->value[place[other] - 1]++;
      }
    }
    graph->start[element + 1] = count;
  }
  for (fg_offset k = 0; !by_corners && k < count; k++) graph->value[k] *= (graph->value[k] + 1) / 2;
done:
  fg_pool_free(&pool);
  return status;
}

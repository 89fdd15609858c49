#include "order/numbering.h"

#include "base/arrays.h"
#include "base/progress.h"
#include "graph/product.h"
#include "order/follow.h"

fg_numbering fg_numbering_take(const fg_mesh *mesh, fg_pool *pool) {
  fg_index *nodes = fg_take(pool, mesh->node_count, sizeof *nodes);
  return (fg_numbering){nodes, fg_take(pool, mesh->element_count, sizeof(fg_index))};
}

/* Sorts `order` by the class of each item, from 0 to 3, and otherwise keeps it. */
static fg_status sort_by_class(const uint8_t *class_of, fg_index count, fg_index *order,
                               fg_context *context) {
  enum { CLASSES = 4 }; /* as many as dimensions */
  fg_pool pool = {0};
  const fg_index *given = fg_take_copy(&pool, order, count, sizeof *given);
  if (!given) return fg_no_memory(context);
  fg_index next[CLASSES + 1] = {0};
  for (fg_index k = 0; k < count; k++) next[class_of[k] + 1]++;
  for (int k = 0; k < CLASSES; k++) next[k + 1] += next[k];
  for (fg_index k = 0; k < count; k++) order[next[class_of[given[k]]]++] = given[k];
  fg_pool_free(&pool);
  return FG_OK;
}

/* Puts elements in descending dimension. Nodes that are coupled to none go last, and of those, the
 * ones that are not even a point element go last of all. No figure of the numbering grows. */
static fg_status apply_rules(const fg_mesh *mesh, const fg_graph *clique, fg_numbering numbering,
                             fg_context *context) {
  enum { COUPLED, ALONE, UNUSED };
  fg_status status = FG_OK;
  fg_pool pool = {0};
  uint8_t *node_class = fg_take(&pool, mesh->node_count, sizeof *node_class);
  uint8_t *element_class = fg_take(&pool, mesh->element_count, sizeof *element_class);
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index node = 0; node < mesh->node_count; node++)
    node_class[node] = fg_graph_degree(clique, node) > 0 ? COUPLED : UNUSED;
  for (fg_index element = 0; element < mesh->element_count; element++) {
    const fg_index node = fg_element_nodes(mesh, element)[0];
    if (node_class[node] == UNUSED && fg_element_block(mesh, element)->section != FG_IMPLIED)
      node_class[node] = ALONE;
    element_class[element] = mesh->dimension - fg_element_block(mesh, element)->dimension;
  }
  FG_TRY(sort_by_class(node_class, mesh->node_count, numbering.nodes, context));
  status = sort_by_class(element_class, mesh->element_count, numbering.elements, context);
done:
  fg_pool_free(&pool);
  return status;
}

fg_status fg_sort_by_section(const fg_mesh *mesh, fg_index *elements, fg_context *context) {
  bool several = false;
  for (fg_index k = 1; k < mesh->block_count; k++)
    several |= mesh->blocks[k].section != mesh->blocks[0].section;
  if (!several) return FG_OK;
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_index count = mesh->element_count;
  const fg_index *given = fg_take_copy(&pool, elements, count, sizeof *given);
  uint64_t *keys = fg_take(&pool, count, sizeof *keys);
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index k = 0; k < count; k++)
    keys[k] = (uint64_t)fg_element_block(mesh, given[k])->section;
  FG_TRY(fg_order_by_key(keys, count, elements, context));
  for (fg_index k = 0; k < count; k++) elements[k] = given[elements[k]];
done:
  fg_pool_free(&pool);
  return status;
}

fg_status fg_number_as_given(const fg_mesh *mesh, const fg_graph *clique, fg_numbering numbering,
                             fg_context *context) {
  for (fg_index node = 0; node < mesh->node_count; node++) numbering.nodes[node] = node;
  for (fg_index k = 0; k < mesh->element_count; k++) numbering.elements[k] = k;
  const fg_status status = apply_rules(mesh, clique, numbering, context);
  return status == FG_OK ? fg_sort_by_section(mesh, numbering.elements, context) : status;
}

/* Gives each node a vertex: its own, or else that of an element or a node that it lies with. */
static void find_nearest_vertices(const fg_mesh *mesh, const fg_mesh_graph *built, fg_index *near) {
  for (fg_index vertex = built->node_vertices + built->element_vertices - 1; vertex >= 0; vertex--)
    if (vertex < built->node_vertices)
      near[built->item[vertex]] = vertex;
    else
      FG_EACH_ROW(node, &mesh->element_nodes, built->item[vertex]) near[*node] = vertex;
  for (fg_index element = 0; element < mesh->element_count; element++) {
    fg_index vertex = FG_NONE;
    FG_EACH_ROW(node, &mesh->element_nodes, element) vertex = FG_MAX(vertex, near[*node]);
    FG_EACH_ROW(node, &mesh->element_nodes, element)
    if (near[*node] == FG_NONE) near[*node] = vertex;
  }
}

/* The graphs of a mesh know its elements alone. This joins the ends of its couplings too, each to
 * the first, so that an order keeps them together. */
static fg_status add_couplings(const fg_mesh *mesh, fg_mesh_graph *built, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_graph given = built->graph;
  built->graph = (fg_graph){0};
  const fg_offset room = fg_graph_edges(&given) + fg_sparse_count(&mesh->couplings);
  fg_index *from = fg_take(&pool, room, sizeof *from), *to = fg_take(&pool, room, sizeof *to);
  fg_index *near = fg_take_filled(&pool, mesh->node_count, FG_NONE);
  FG_TRY(fg_pool_check(&pool, context));
  find_nearest_vertices(mesh, built, near);
  fg_offset count = 0;
  for (fg_index vertex = 0; vertex < given.columns; vertex++) FG_EACH_ROW(other, &given, vertex)
  if (*other < vertex) from[count] = vertex, to[count++] = *other;
  for (fg_index k = 0; k < mesh->couplings.columns; k++) {
    fg_index first = FG_NONE;
    FG_EACH_ROW(node, &mesh->couplings, k) {
      if (first == FG_NONE) first = near[*node];
      if (near[*node] != FG_NONE) from[count] = first, to[count++] = near[*node];
    }
  }
  status = fg_graph_from_edges(given.columns, count, from, to, &built->graph, context);
done:
  fg_sparse_free(&given);
  fg_pool_free(&pool);
  return status;
}

/* Gives the plan, as its hint, the number of elements of the top dimension at each vertex. */
static fg_status count_elements(const fg_mesh *mesh, fg_mesh_graph *built, fg_order_plan *plan,
                                fg_context *context) {
  double *count = fg_take_zeroed(&built->pool, mesh->node_count, sizeof *count);
  if (!count) return fg_no_memory(context);
  for (fg_index k = 0; k < mesh->top_count; k++)
    FG_EACH_ROW(node, &mesh->element_nodes, mesh->top[k]) count[*node]++;
  for (fg_index vertex = 0; vertex < built->node_vertices; vertex++)
    count[vertex] = count[built->item[vertex]];
  plan->hint_count = 1;
  plan->hints = count;
  return FG_OK;
}

static fg_status number_by_other_graph(const fg_mesh *mesh, fg_order_plan plan,
                                       fg_numbering numbering, fg_context *context) {
  fg_status status = FG_OK;
  fg_mesh_graph built = {0};
  FG_TRY(fg_mesh_graph_build(mesh, plan.kind, &built, context));
  if (mesh->couplings.columns > 0 && plan.objective != FG_OBJECTIVE_CELL_BANDWIDTH)
    FG_TRY(add_couplings(mesh, &built, context));
  fg_index *order = fg_take(&built.pool, built.graph.columns, sizeof *order);
  FG_TRY(fg_pool_check(&built.pool, context));
  /* A route tree means something only from its root, and Sloan's variants start there too. */
  if (plan.kind == FG_GRAPH_REPRESENTATIVE || plan.method == FG_ORDER_SLOAN) {
    plan.root_count = built.root_count;
    plan.roots = built.roots;
  }
  if (plan.kind == FG_GRAPH_REPRESENTATIVE && plan.method == FG_ORDER_SLOAN)
    FG_TRY(count_elements(mesh, &built, &plan, context));
  FG_TRY(fg_order_graph(&built.graph, &plan, order, context));
  const bool to_root = plan.method >= FG_ORDER_RCM && plan.method <= FG_ORDER_EIGENVECTOR;
  status = fg_follow_graph(mesh, &built, order, to_root, numbering, context);
done:
  fg_mesh_graph_free(&built);
  return status;
}

static void add_hint(fg_order_plan *plan, double *hints, const fg_index *order, fg_offset count) {
  double *place = hints + plan->hint_count++ * count;
  for (fg_index k = 0; k < count; k++) place[order ? order[k] : k] = k;
  plan->hints = hints;
}

/* Gives the search the input as a hint, and where they are cheap, orders from other graphs. The
 * best effort also starts from what the normal one finds, and so is never worse. */
static fg_status search_with_hints(const fg_mesh *mesh, const fg_graph *clique, fg_order_plan plan,
                                   fg_numbering numbering, fg_context *context) {
  enum { SMALL = 30000 }; /* nodes: above, other graphs would take longer than the search */
  const double normal_share = plan.effort == FG_EFFORT_BEST ? 0.1 : 0; /* of the progress */
  fg_stretch stretch;
  static const fg_order_plan others[] = {{.kind = FG_GRAPH_SKELETON, .method = FG_ORDER_FIEDLER},
                                         {.kind = FG_GRAPH_STAR, .method = FG_ORDER_SLOAN},
                                         {.kind = FG_GRAPH_WHEEL, .method = FG_ORDER_RCM}};
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_offset nodes = mesh->node_count;
  const bool try_others = plan.kind == FG_GRAPH_AUTO && !mesh->is_pattern && nodes < SMALL;
  double *hints = fg_take(&pool, (fg_offset)(2 + FG_COUNT(others)) * nodes, sizeof *hints);
  FG_TRY(fg_pool_check(&pool, context));
  add_hint(&plan, hints, NULL, nodes);
  for (size_t k = 0; try_others && k < FG_COUNT(others); k++) {
    fg_stretch_begin(&stretch, 0, 0, context);
    FG_TRY(fg_stretch_end(&stretch, number_by_other_graph(mesh, others[k], numbering, context)));
    add_hint(&plan, hints, numbering.nodes, nodes);
  }
  if (plan.effort == FG_EFFORT_BEST) {
    fg_order_plan normal = plan;
    normal.effort = FG_EFFORT_NORMAL;
    fg_stretch_begin(&stretch, 0, normal_share, context);
    FG_TRY(fg_stretch_end(&stretch, fg_order_graph(clique, &normal, numbering.nodes, context)));
    add_hint(&plan, hints, numbering.nodes, nodes);
  }
  fg_stretch_begin(&stretch, normal_share, 1, context);
  status = fg_stretch_end(&stretch, fg_order_graph(clique, &plan, numbering.nodes, context));
done:
  fg_pool_free(&pool);
  return status;
}

static fg_status number_by_clique(const fg_mesh *mesh, const fg_graph *clique, fg_order_plan plan,
                                  fg_numbering numbering, fg_context *context) {
  const bool hinted = plan.method == FG_ORDER_AUTO && plan.objective != FG_OBJECTIVE_FILL &&
                      plan.objective != FG_OBJECTIVE_LOCALITY && plan.effort != FG_EFFORT_FAST;
  const fg_status status = hinted ? search_with_hints(mesh, clique, plan, numbering, context)
                                  : fg_order_graph(clique, &plan, numbering.nodes, context);
  if (status != FG_OK) return status;
  return fg_elements_after_nodes(mesh, numbering.nodes, mesh->node_count, numbering.elements,
                                 context);
}

/* Methods for frontwidth or cells order the elements, and a structured mesh's skeleton has its
 * Fiedler vector in closed form. Otherwise the clique graph is best, being the matrix's own. */
static fg_status choose_graph(const fg_mesh *mesh, const fg_order_plan *plan, fg_graph_kind *kind,
                              fg_context *context) {
  fg_status status = FG_OK;
  fg_mesh_graph skeleton = {0};
  fg_product product = {0};
  *kind = FG_GRAPH_CLIQUE;
  if (mesh->is_pattern) return FG_OK;
  if (plan->method == FG_ORDER_HEELED ||
      (plan->method == FG_ORDER_SLOAN && plan->objective == FG_OBJECTIVE_FRONTWIDTH))
    *kind = FG_GRAPH_INCIDENCE;
  if (plan->objective == FG_OBJECTIVE_CELL_BANDWIDTH) *kind = FG_GRAPH_ASSOCIATE;
  if (plan->method != FG_ORDER_FIEDLER || *kind != FG_GRAPH_CLIQUE) return FG_OK;
  FG_TRY(fg_mesh_graph_build(mesh, FG_GRAPH_SKELETON, &skeleton, context));
  FG_TRY(fg_product_recognise(&skeleton.graph, &product, context));
  if (product.count > 0) *kind = FG_GRAPH_SKELETON;
done:
  fg_pool_free(&product.pool);
  fg_mesh_graph_free(&skeleton);
  return status;
}

fg_status fg_number_by_plan(const fg_mesh *mesh, const fg_graph *clique, fg_order_plan *plan,
                            fg_numbering numbering, fg_context *context) {
  fg_status status = FG_OK;
  const fg_order_plan asked = *plan;
  if (asked.kind == FG_GRAPH_AUTO) FG_TRY(choose_graph(mesh, &asked, &plan->kind, context));
  FG_TRY(plan->kind == FG_GRAPH_CLIQUE ? number_by_clique(mesh, clique, asked, numbering, context)
                                       : number_by_other_graph(mesh, *plan, numbering, context));
  FG_TRY(apply_rules(mesh, clique, numbering, context));
  if (asked.method == FG_ORDER_AUTO && asked.objective == FG_OBJECTIVE_FRONTWIDTH &&
      asked.effort != FG_EFFORT_FAST)
    FG_TRY(fg_tighten_front(mesh, numbering.elements, context));
  status = fg_sort_by_section(mesh, numbering.elements, context);
done:
  return status;
}

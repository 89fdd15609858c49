#include "mesh/mesh_graph.h"

#include "base/arrays.h"

#include <string.h>

/* What a graph is made from. A builder reads the mesh and its main elements, and fills `built`. */
typedef struct builder {
  const fg_mesh *mesh;
  fg_mesh_graph *built;
  fg_index main_count, *main;
  fg_offset edge_count; /* edges gathered so far; a failure to add one marks the pool */
  fg_index *from, *to;
  fg_pool pool;
} builder;

static void join(builder *b, fg_index from, fg_index to) {
  if (b->pool.failed || !fg_reserve(&b->pool, &b->from, b->edge_count + 1, sizeof from) ||
      !fg_reserve(&b->pool, &b->to, b->edge_count + 1, sizeof to))
    return;
  b->from[b->edge_count] = from;
  b->to[b->edge_count++] = to;
}

/* Makes a graph of the gathered edges, and starts gathering anew. */
static fg_status close_edges(builder *b, fg_index vertices, fg_graph *graph, fg_context *context) {
  const fg_offset count = b->edge_count;
  b->edge_count = 0;
  if (b->pool.failed) return fg_no_memory(context);
  return fg_graph_from_edges(vertices, count, b->from, b->to, graph, context);
}

/* An edge is a chain through its nodes. A node inside a face, or inside the element, lies on no
 * edge, and is joined to the corners around it so that the graph holds together. */
static void join_outline(builder *b, fg_index element) {
  const fg_topology *topology = fg_element_topology(b->mesh, element);
  const fg_index *corner = fg_element_nodes(b->mesh, element), *next = corner + topology->corners;
  const fg_index *end = corner + fg_element_size(b->mesh, element);
  const int along = fg_element_block(b->mesh, element)->order - 1;
  for (int edge = 0; edge < topology->edges; edge++) {
    fg_index last = corner[topology->edge[edge][0]];
    for (int k = 0; k < along; k++, last = *next++) join(b, last, *next);
    join(b, last, corner[topology->edge[edge][1]]);
  }
  for (int face = 0; face < topology->faces && next < end; face++) {
    const int corners = topology->face[face][3] == FG_NONE ? 3 : 4;
    const int inside = corners == 3 ? along * (along - 1) / 2 : along * along;
    for (int k = 0; k < inside; k++, next++)
      for (int j = 0; j < corners; j++) join(b, *next, corner[topology->face[face][j]]);
  }
  for (; next < end; next++)
    for (int j = 0; j < topology->corners; j++) join(b, *next, corner[j]);
}

static void join_outlines(builder *b) {
  for (fg_index element = 0; element < b->mesh->element_count; element++) join_outline(b, element);
}

static void join_to_nodes(builder *b, fg_index vertex, fg_index element) {
  const fg_index *nodes = fg_element_nodes(b->mesh, element);
  for (int k = 0; k < fg_element_size(b->mesh, element); k++) join(b, vertex, nodes[k]);
}

/* ---- The shortest route tree of the skeleton ---- */

typedef struct route_tree {
  fg_graph skeleton;
  fg_index *queue; /* the nodes in the order reached, a component at a time */
  fg_index *level, *rank;
} route_tree;

/* Searches from `root`, and clears the levels again. Returns the size of the component. `width`
 * receives the size of the largest level, and `far` a vertex of least degree in the last. */
static fg_index survey(route_tree *tree, fg_index *queue, fg_index root, fg_index *width,
                       fg_index *far) {
  queue[0] = *far = root;
  const fg_index size = fg_graph_search(&tree->skeleton, 1, queue, tree->level);
  *width = 1;
  for (fg_index k = 1, level_start = 0; k < size; k++) {
    if (tree->level[queue[k]] != tree->level[queue[level_start]]) level_start = k;
    *width = FG_MAX(*width, k - level_start + 1);
    if (level_start == k ||
        fg_graph_degree(&tree->skeleton, queue[k]) < fg_graph_degree(&tree->skeleton, *far))
      *far = queue[k];
  }
  for (fg_index k = 0; k < size; k++) tree->level[queue[k]] = FG_NONE;
  return size;
}

/* Goes from end to end of the component of `seed`, and takes the narrowest of three trees (Kaveh,
 * 5.6.5). `queue` is scratch. */
static fg_index good_root(route_tree *tree, fg_index *queue, fg_index seed) {
  fg_index root = seed, best = seed, least_width = INT32_MAX, width;
  survey(tree, queue, seed, &width, &root);
  for (int round = 0; round < 3; round++) {
    const fg_index tried = root;
    survey(tree, queue, tried, &width, &root);
    if (width < least_width) least_width = width, best = tried;
  }
  return best;
}

static fg_status grow_tree(builder *b, route_tree *tree, fg_context *context) {
  fg_status status = FG_OK;
  const fg_index nodes = b->mesh->node_count;
  tree->queue = fg_take(&b->pool, nodes, sizeof *tree->queue);
  tree->rank = fg_take(&b->pool, nodes, sizeof *tree->rank);
  tree->level = fg_take_filled(&b->pool, nodes, FG_NONE);
  b->built->roots = fg_take(&b->built->pool, nodes, sizeof *b->built->roots);
  FG_TRY(fg_pool_check(&b->pool, context));
  FG_TRY(fg_pool_check(&b->built->pool, context));
  join_outlines(b);
  FG_TRY(close_edges(b, nodes, &tree->skeleton, context));
  fg_index *queue = tree->queue;
  for (fg_index node = 0; node < nodes; node++) {
    if (tree->level[node] != FG_NONE) continue;
    queue[0] = b->built->roots[b->built->root_count++] = good_root(tree, queue, node);
    queue += fg_graph_search(&tree->skeleton, 1, queue, tree->level);
  }
  fg_invert(tree->queue, nodes, tree->rank);
done:
  return status;
}

static fg_index first_reached(const route_tree *tree, const fg_index *nodes, fg_index count) {
  fg_index first = nodes[0];
  for (fg_index k = 1; k < count; k++)
    if (tree->rank[nodes[k]] < tree->rank[first]) first = nodes[k];
  return first;
}

static fg_index representative(const fg_mesh *mesh, const route_tree *tree, fg_index element) {
  return first_reached(tree, fg_element_nodes(mesh, element),
                       fg_element_topology(mesh, element)->corners);
}

/* A root is its own parent. */
static fg_index parent(const route_tree *tree, fg_index node) {
  if (tree->level[node] == 0) return node;
  return first_reached(tree, tree->skeleton.index + tree->skeleton.start[node],
                       fg_graph_degree(&tree->skeleton, node));
}

/* ---- The graphs. `more` asks for the fuller of two that are built alike. ---- */

static fg_status build_clique(builder *b, __attribute__((unused)) bool more, fg_context *context) {
  return fg_mesh_clique_graph(b->mesh, &b->built->graph, context);
}

static fg_status build_skeleton(builder *b, __attribute__((unused)) bool more,
                                fg_context *context) {
  join_outlines(b);
  return close_edges(b, b->mesh->node_count, &b->built->graph, context);
}

static fg_status build_star(builder *b, bool more, fg_context *context) {
  if (more) join_outlines(b);
  for (fg_index k = 0; k < b->main_count; k++)
    join_to_nodes(b, b->mesh->node_count + k, b->main[k]);
  return close_edges(b, b->mesh->node_count + b->main_count, &b->built->graph, context);
}

static fg_status build_triangulated(builder *b, bool more, fg_context *context) {
  fg_status status = FG_OK;
  route_tree tree = {0};
  FG_TRY(grow_tree(b, &tree, context));
  if (more) join_outlines(b);
  for (fg_index k = 0; k < b->main_count; k++)
    join_to_nodes(b, representative(b->mesh, &tree, b->main[k]), b->main[k]);
  status = close_edges(b, b->mesh->node_count, &b->built->graph, context);
done:
  fg_sparse_free(&tree.skeleton);
  return status;
}

static fg_status build_associate(builder *b, bool more, fg_context *context) {
  if (!more) return fg_associate_graph(b->mesh, b->main_count, b->main, &b->built->graph, context);
  fg_status status = FG_OK;
  fg_sparse nodes = {0}, at_node = {0};
  FG_TRY(fg_mesh_incidence(b->mesh, b->main_count, b->main, &nodes, context));
  FG_TRY(fg_sparse_transpose(&nodes, &at_node, context));
  status = fg_graph_from_cliques(&at_node, &b->built->graph, context);
done:
  fg_sparse_free(&nodes);
  fg_sparse_free(&at_node);
  return status;
}

/* Keeps the nodes on the routes from the representatives to their roots, and numbers them. */
static void keep_routes(builder *b, const route_tree *tree, fg_index *vertex_of) {
  for (fg_index k = 0; k < b->main_count; k++)
    for (fg_index node = representative(b->mesh, tree, b->main[k]); vertex_of[node] == FG_NONE;
         node = parent(tree, node))
      vertex_of[node] = 0;
  b->built->node_vertices = b->built->root_count = 0;
  for (fg_index node = 0; node < b->mesh->node_count; node++) {
    if (vertex_of[node] == FG_NONE) continue;
    vertex_of[node] = b->built->node_vertices++;
    b->built->item[vertex_of[node]] = node;
    if (tree->level[node] == 0) b->built->roots[b->built->root_count++] = vertex_of[node];
  }
}

static fg_status build_representative(builder *b, bool more, fg_context *context) {
  fg_status status = FG_OK;
  route_tree tree = {0};
  fg_sparse kept = {0};
  fg_mesh_graph *built = b->built;
  fg_index *vertex_of = fg_take_filled(&b->pool, b->mesh->node_count, FG_NONE);
  FG_TRY(fg_pool_check(&b->pool, context));
  FG_TRY(grow_tree(b, &tree, context));
  keep_routes(b, &tree, vertex_of);
  if (more) {
    FG_TRY(fg_sparse_select(&b->mesh->element_nodes, built->node_vertices, vertex_of, b->main_count,
                            b->main, &kept, context));
    FG_TRY(fg_graph_from_cliques(&kept, &built->graph, context));
  } else {
    for (fg_index vertex = 0; vertex < built->node_vertices; vertex++)
      join(b, vertex, vertex_of[parent(&tree, built->item[vertex])]);
    FG_TRY(close_edges(b, built->node_vertices, &built->graph, context));
  }
done:
  fg_sparse_free(&kept);
  fg_sparse_free(&tree.skeleton);
  return status;
}

static fg_status build_k_total(builder *b, __attribute__((unused)) bool more, fg_context *context) {
  return fg_k_total_graph(b->mesh, b->built, context);
}

static const struct {
  fg_status (*build)(builder *b, bool more, fg_context *context);
  bool more, node_vertices, element_vertices;
} kinds[] = {[FG_GRAPH_AUTO] = {build_clique, false, true, false},
             [FG_GRAPH_CLIQUE] = {build_clique, false, true, false},
             [FG_GRAPH_SKELETON] = {build_skeleton, false, true, false},
             [FG_GRAPH_STAR] = {build_star, false, true, true},
             [FG_GRAPH_WHEEL] = {build_star, true, true, true},
             [FG_GRAPH_PARTIALLY_TRIANGULATED] = {build_triangulated, false, true, false},
             [FG_GRAPH_TRIANGULATED] = {build_triangulated, true, true, false},
             [FG_GRAPH_ASSOCIATE] = {build_associate, false, false, true},
             [FG_GRAPH_INCIDENCE] = {build_associate, true, false, true},
             [FG_GRAPH_REPRESENTATIVE] = {build_representative, false, true, false},
             [FG_GRAPH_COMPLETE_REPRESENTATIVE] = {build_representative, true, true, false},
             [FG_GRAPH_K_TOTAL] = {build_k_total, false, false, true}};

static fg_status list_main_elements(builder *b, fg_context *context) {
  fg_status status = FG_OK;
  const fg_mesh *mesh = b->mesh;
  fg_index *host = b->main = fg_take(&b->pool, mesh->element_count, sizeof *host);
  FG_TRY(fg_pool_check(&b->pool, context));
  FG_TRY(fg_element_hosts(mesh, host, context));
  b->main_count = fg_main_elements(mesh, host, b->main);
done:
  return status;
}

fg_status fg_mesh_graph_build(const fg_mesh *mesh, fg_graph_kind kind, fg_mesh_graph *built,
                              fg_context *context) {
  fg_status status = FG_OK;
  builder b = {.mesh = mesh, .built = built};
  *built = (fg_mesh_graph){.node_vertices = kinds[kind].node_vertices ? mesh->node_count : 0};
  if (kind == FG_GRAPH_K_TOTAL)
    b.main_count = mesh->top_count, b.main = mesh->top;
  else if (kind > FG_GRAPH_SKELETON)
    FG_TRY(list_main_elements(&b, context));
  const fg_index elements = built->element_vertices =
      kinds[kind].element_vertices ? b.main_count : 0;
  if (elements >= INT32_MAX - built->node_vertices)
    FG_TRY(fg_fail(context, FG_BAD_INPUT, "this graph would have over %d vertices", INT32_MAX - 1));
  built->item = fg_take_identity(&built->pool, built->node_vertices + elements);
  FG_TRY(fg_pool_check(&built->pool, context));
  for (fg_index k = 0; k < elements; k++) built->item[built->node_vertices + k] = b.main[k];
  status = kinds[kind].build(&b, kinds[kind].more, context);
done:
  fg_pool_free(&b.pool);
  return status;
}

void fg_mesh_graph_free(fg_mesh_graph *built) {
  fg_sparse_free(&built->graph);
  fg_sparse_free(&built->sides);
  fg_pool_free(&built->pool);
  *built = (fg_mesh_graph){0};
}

void fg_mesh_graph_position(const fg_mesh *mesh, const fg_mesh_graph *built, fg_index vertex,
                            double xyz[3]) {
  const fg_index side = vertex - built->node_vertices - built->element_vertices;
  if (vertex < built->node_vertices) {
    memcpy(xyz, mesh->xyz[built->item[vertex]], sizeof *mesh->xyz);
  } else if (side < 0) {
    fg_element_centre(mesh, built->item[vertex], xyz);
  } else {
    for (int axis = 0; axis < 3; axis++) {
      double sum = 0;
      FG_EACH_ROW(corner, &built->sides, side) sum += mesh->xyz[*corner][axis];
      xyz[axis] = sum / fg_sparse_length(&built->sides, side);
    }
  }
}

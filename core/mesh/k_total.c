/* The K-total graph of a mesh (Kaveh, Optimal Structural Analysis, 5.10.1 and 5.10.4): a vertex for
 * each element and each side. For members, whose sides are their ends, it is the total graph. */
#include "base/map.h"
#include "mesh/mesh_graph.h"
#include "mesh/sides.h"

/* Sets of vertices, each to be joined in pairs, as a list of who belongs to which. */
typedef struct gathering {
  const fg_mesh *mesh;
  fg_mesh_graph *built;
  fg_index element_count, set_count;
  fg_offset count;
  fg_index *vertex, *set;
  fg_map rims; /* the set of the sides at each corner, or along each edge */
  fg_pool pool;
} gathering;

static void enrol(gathering *g, fg_index vertex, fg_index set) {
  if (g->pool.failed || !fg_reserve(&g->pool, &g->vertex, g->count + 1, sizeof vertex) ||
      !fg_reserve(&g->pool, &g->set, g->count + 1, sizeof set))
    return;
  g->vertex[g->count] = vertex;
  g->set[g->count++] = set;
}

/* Gives a facet of an element the next vertex. Edges that share a corner are adjacent, and so are
 * faces that share an edge. */
static fg_status add_side(gathering *g, fg_index element, int facet, fg_context *context) {
  int places[4];
  fg_index corners[4];
  const int count = fg_facet_corners(fg_element_topology(g->mesh, element), facet, places);
  for (int k = 0; k < count; k++) corners[k] = fg_element_nodes(g->mesh, element)[places[k]];
  for (int k = 0; k < count && count > 1; k++) {
    const fg_index one = corners[k], other = corners[count > 2 ? (k + 1) % count : k];
    if (count > 2 && one == other) continue; /* a collapsed edge */
    const uint64_t key = (uint64_t)FG_MIN(one, other) << 32 | (uint64_t)FG_MAX(one, other);
    const fg_index set = fg_map_enter(&g->rims, key, g->set_count);
    g->set_count += set == g->set_count;
    enrol(g, g->element_count + g->built->sides.columns, set);
  }
  return fg_sparse_append(&g->built->sides, count, corners, NULL, context);
}

/* A side is joined to the elements that hold it, and they to each other. */
static fg_status add_sides(gathering *g, fg_context *context) {
  fg_status status = FG_OK;
  fg_sides sides = {0};
  const fg_mesh *mesh = g->mesh;
  FG_TRY(fg_match_sides(mesh, mesh->top_count, mesh->top, mesh->dimension - 1, &sides, context));
  if (mesh->top_count + 4 * (fg_offset)sides.elements.columns >= INT32_MAX)
    FG_TRY(fg_fail(context, FG_BAD_INPUT, "the mesh has too many sides for the graph k-total"));
  g->set_count = sides.elements.columns;
  for (fg_index k = 0; k < mesh->top_count; k++) {
    for (fg_index slot = sides.first[k]; slot < sides.first[k + 1]; slot++) {
      const fg_index side = sides.side[slot];
      if (side == FG_NONE) continue;
      if (side == g->built->sides.columns)
        FG_TRY(add_side(g, mesh->top[k], slot - sides.first[k], context));
      enrol(g, k, side);
      enrol(g, g->element_count + side, side);
      if (mesh->dimension == 1) enrol(g, g->element_count + side, g->set_count);
    }
    g->set_count += mesh->dimension == 1; /* the two ends of a member are adjacent */
  }
done:
  fg_sides_free(&sides);
  return status;
}

fg_status fg_k_total_graph(const fg_mesh *mesh, fg_mesh_graph *built, fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse sets = {0};
  gathering g = {.mesh = mesh, .built = built, .element_count = mesh->top_count};
  g.rims.pool = &g.pool;
  FG_TRY(fg_sparse_create(mesh->node_count, 0, 0, false, &built->sides, context));
  if (mesh->dimension > 0) FG_TRY(add_sides(&g, context));
  FG_TRY(fg_pool_check(&g.pool, context));
  FG_TRY(fg_sparse_from_entries(g.element_count + built->sides.columns, g.set_count, g.count,
                                g.vertex, g.set, NULL, &sets, context));
  fg_pool_free(&g.pool);
  status = fg_graph_from_cliques(&sets, &built->graph, context);
done:
  fg_sparse_free(&sets);
  fg_pool_free(&g.pool);
  return status;
}

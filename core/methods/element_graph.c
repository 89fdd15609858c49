/* The `graph` method: one of the graphs of a mesh, with its report and views. */
#include "mesh/mesh_graph.h"
#include "methods/report/result.h"

#include <string.h>

static fg_status add_report(const fg_graph *graph, fg_span name, fg_result *out,
                            fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_index *component = fg_take(&pool, graph->columns, sizeof *component), components = 0, most = 0;
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(fg_graph_components(graph, component, &components, context));
  for (fg_index vertex = 0; vertex < graph->columns; vertex++)
    most = FG_MAX(most, fg_graph_degree(graph, vertex));
  fg_result_text(out, "kind", "%.*s", name.length, name.first);
  fg_result_number(out, "vertices", graph->columns);
  fg_result_number(out, "edges", (double)fg_graph_edges(graph));
  fg_result_number(out, "components", components);
  fg_result_number(out, "max_degree", most);
done:
  fg_pool_free(&pool);
  return status;
}

static void add_vertex_table(const fg_mesh *mesh, const fg_mesh_graph *built, fg_result *out) {
  fg_text text = {.pool = &out->pool};
  fg_text_append(&text, "vertex\tkind\ttag\n");
  const fg_index first_side = built->node_vertices + built->element_vertices;
  for (fg_index vertex = 0; vertex < first_side; vertex++) {
    const bool is_node = vertex < built->node_vertices;
    fg_text_append(&text, "%d\t%s\t" FG_TAG "\n", vertex + 1, is_node ? "node" : "element",
                   (is_node ? mesh->node_tag : mesh->element_tag)[built->item[vertex]]);
  }
  for (fg_index side = 0; side < built->sides.columns; side++) {
    const char *separator = "\t";
    fg_text_append(&text, "%d\tside", first_side + side + 1);
    FG_EACH_ROW(corner, &built->sides, side) {
      fg_text_append(&text, "%s" FG_TAG, separator, mesh->node_tag[*corner]);
      separator = ",";
    }
    fg_text_append(&text, "\n");
  }
  fg_result_table(out, FG_TABLE, "vertex_table", &text);
}

static fg_status make_positions(const fg_mesh *mesh, const fg_mesh_graph *built,
                                fg_sparse *positions, fg_context *context) {
  fg_status status = FG_OK;
  const fg_index vertices = built->graph.columns, axes[3] = {0, 1, 2};
  FG_TRY(fg_sparse_create(3, 0, 3 * (fg_offset)vertices, true, positions, context));
  for (fg_index vertex = 0; vertex < vertices; vertex++) {
    double xyz[3];
    fg_mesh_graph_position(mesh, built, vertex, xyz);
    FG_TRY(fg_sparse_append(positions, 3, axes, xyz, context));
  }
done:
  return status;
}

static void add_views(const fg_graph *graph, const double *xyz, fg_span name, fg_result *out) {
  fg_text title = {.pool = &out->pool};
  fg_text_append(&title, "Graph: %.*s", name.length, name.first);
  if (!title.letters) return;
  double *segment =
      fg_result_view(out, FG_SEGMENTS, FG_STYLE_PLAIN, title.letters, fg_graph_edges(graph), 7, 1);
  double *point =
      fg_result_view(out, FG_POINTS, FG_STYLE_COLOURS, "Vertex degree", graph->columns, 4, 1);
  if (!segment || !point) return;
  for (fg_index vertex = 0; vertex < graph->columns; vertex++, point += 4) {
    memcpy(point, xyz + 3 * (fg_offset)vertex, 3 * sizeof *xyz);
    point[3] = fg_graph_degree(graph, vertex);
    for (fg_offset k = graph->start[vertex]; k < graph->start[vertex + 1]; k++) {
      if (graph->index[k] < vertex) continue;
      memcpy(segment, point, 3 * sizeof *xyz);
      memcpy(segment + 3, xyz + 3 * (fg_offset)graph->index[k], 3 * sizeof *xyz);
      segment[6] = 1;
      segment += 7;
    }
  }
}

fg_status fg_element_graph(const fg_mesh *mesh, const fg_element_graph_options *options,
                           fg_result **result, fg_context *context) {
  fg_status status = FG_OK;
  fg_element_graph_options chosen;
  fg_result out = {0};
  fg_mesh_graph built = {0};
  fg_sparse positions = {0};
  int kind = 0;
  FG_TRY(fg_method_begin(mesh, options, &chosen, sizeof chosen, result, context));
  FG_TRY(fg_choose(chosen.graph, FG_GRAPHS, "graph", &kind, context));
  if (kind == FG_GRAPH_AUTO) kind = FG_GRAPH_CLIQUE;
  const fg_span name = fg_choice_name(FG_GRAPHS, kind);
  const double began = fg_seconds();
  FG_TRY(fg_mesh_graph_build(mesh, (fg_graph_kind)kind, &built, context));
  const double seconds = fg_seconds() - began;
  FG_TRY(make_positions(mesh, &built, &positions, context));
  FG_TRY(add_report(&built.graph, name, &out, context));
  fg_result_number(&out, "seconds.graph", seconds);
  if (chosen.table) add_vertex_table(mesh, &built, &out);
  if (chosen.views) add_views(&built.graph, positions.value, name, &out);
  fg_result_indices(&out, "vertex_nodes", built.item, built.node_vertices);
  fg_result_indices(&out, "vertex_elements", built.item + built.node_vertices,
                    built.element_vertices);
  if (built.sides.start) fg_result_matrix(&out, "vertex_sides", &built.sides);
  fg_result_matrix(&out, "graph", &built.graph);
  fg_result_matrix(&out, "positions", &positions);
done:
  fg_mesh_graph_free(&built);
  fg_sparse_free(&positions);
  return fg_result_deliver(&out, status, result, context);
}

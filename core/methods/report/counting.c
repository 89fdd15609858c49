#include "methods/report/counting.h"

#include "graph/planarity.h"
#include "statics/rigidity/connectivity.h"
#include "statics/rigidity/counting.h"
#include "statics/rigidity/findings.h"
#include "structure/member_network.h"

static fg_status report_drawing(const fg_structure *structure, fg_result *out,
                                fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse members = {0};
  fg_graph graph = {0};
  fg_drawing drawing;
  fg_index components = 0;
  bool is_planar = false;
  FG_TRY(fg_mesh_incidence(structure->mesh, structure->element_count, structure->elements, &members,
                           context));
  FG_TRY(fg_graph_from_cliques(&members, &graph, context));
  FG_TRY(fg_graph_is_planar(&graph, &is_planar, context));
  fg_result_number(out, "planar", is_planar);
  fg_index *component = fg_take(&graph.pool, graph.columns, sizeof *component);
  FG_TRY(fg_pool_check(&graph.pool, context));
  FG_TRY(fg_graph_components(&graph, component, &components, context));
  const bool in_pieces = components - (graph.columns - structure->node_count) > 1;
  if (in_pieces || fg_graph_edges(&graph) < structure->element_count) {
    fg_result_warn(
        out,
        "the structure is not drawn, since %s; name groups that make a simple, connected graph",
        in_pieces ? "it is in several pieces" : "two members join the same nodes");
    goto done;
  }
  FG_TRY(fg_draw_structure(structure, &drawing, context));
  fg_result_number(out, "drawing.crossings", drawing.crossings);
  fg_result_number(out, "drawing.regions", drawing.regions);
  if (structure->kind == FG_TRUSS && structure->dimension == 2)
    fg_result_number(out, "drawing.inner_nodes", drawing.inner_nodes);
  if (structure->kind == FG_TRUSS) fg_result_number(out, "drawing.completion", drawing.completion);
  const fg_index spare = structure->held_count - fg_body_freedoms(structure);
  fg_result_number(out, "drawing.internal_indeterminacy", (double)drawing.indeterminacy);
  fg_result_number(out, "drawing.indeterminacy",
                   (double)(drawing.indeterminacy + (structure->held_count > 0 ? spare : 0)));
done:
  fg_sparse_free(&graph);
  fg_sparse_free(&members);
  return status;
}

static fg_status report_checks(const fg_structure *truss, fg_result *out, fg_context *context) {
  enum { MOST_BARS = 20000 }; /* which take some seconds */
  fg_status status = FG_OK;
  fg_structure unheld = {0};
  fg_index mechanisms = 0, by_matching = 0, by_forests = 0;
  if (truss->element_count > MOST_BARS)
    return fg_fail(
        context, FG_BAD_INPUT,
        "checks: their time is quadratic, and the limit is %d bars; check a part, by its groups",
        MOST_BARS);
  FG_TRY(fg_structure_part(truss, truss->element_count, truss->elements, &unheld, context));
  FG_TRY(fg_generic_mechanisms(&unheld, &mechanisms, context));
  FG_TRY(fg_rank_by_matching(truss, &by_matching, context));
  FG_TRY(fg_rank_by_forests(truss, &by_forests, context));
  const fg_index by_pebbles = 2 * truss->node_count - 3 - mechanisms;
  fg_result_number(out, "independent_bars.pebbles", by_pebbles);
  fg_result_number(out, "independent_bars.matching", by_matching);
  fg_result_number(out, "independent_bars.forests", by_forests);
  if (by_matching != by_pebbles || by_forests != by_pebbles)
    status =
        fg_fail(context, FG_FAILED,
                "checks: the pebble game finds %d independent bars, matching %d and two forests %d",
                by_pebbles, by_matching, by_forests);
done:
  fg_structure_free(&unheld);
  return status;
}

static fg_status report_bracing(const fg_structure *truss, fg_result *out, fg_context *context) {
  fg_grid grid;
  fg_text table = {.pool = &out->pool};
  const fg_status status = fg_brace_grid(truss, &grid, &table, context);
  if (status != FG_OK) return status;
  fg_result_number(out, "grid.rows", grid.rows);
  fg_result_number(out, "grid.columns", grid.columns);
  fg_result_number(out, "grid.diagonals", grid.diagonals);
  fg_result_number(out, "grid.redundant",
                   grid.diagonals + grid.needed + 1 - grid.rows - grid.columns);
  fg_result_number(out, "grid.needed", grid.needed);
  if (grid.needed > 0) fg_result_table(out, FG_REPORT_TABLE, "bracing", &table);
  return FG_OK;
}

static fg_status report_connectivity(const fg_structure *structure, fg_result *out,
                                     fg_context *context) {
  fg_status status = FG_OK;
  fg_network members = {0};
  FG_TRY(fg_network_of_members(structure, FG_NEVER_GROUNDED, &members, context));
  for (int of_nodes = 1; of_nodes >= 0; of_nodes--) {
    fg_index least = 0;
    FG_TRY(fg_network_connectivity(&members, of_nodes, &least, context));
    fg_result_number(out, of_nodes ? "connectivity.nodes" : "connectivity.members", least);
  }
done:
  fg_network_free(&members);
  return status;
}

/* By the paper's equation 7. */
static fg_status report_identified(const fg_structure *structure, fg_result *out,
                                   fg_context *context) {
  fg_identified left;
  const fg_status status = fg_identify(structure, &left, context);
  if (status != FG_OK) return status;
  const double kinematic = (double)structure->freedoms * left.nodes -
                           (double)fg_body_freedoms(structure) * left.components;
  const double forces = structure->kind == FG_TRUSS ? 1 : structure->freedoms;
  fg_result_number(out, "identified.nodes", left.nodes);
  fg_result_number(out, "identified.elements", left.members);
  fg_result_number(out, "identified.counted_indeterminacy", forces * left.members - kinematic);
  fg_result_number(out, "identified.kinematic_indeterminacy", kinematic);
  return FG_OK;
}

fg_status fg_report_counting(const fg_structure *structure, const fg_rigidity_options *options,
                             fg_result *out, fg_context *context) {
  enum { ANY_MEMBERS, NO_RELEASES, PLANE_TRUSS };
  static const char *const needs[] = {"a truss or frame", "a truss, or a frame with no releases",
                                      "a plane truss"};
  const bool skeletal = fg_structure_is_skeletal(structure);
  const bool suits[] = {skeletal, skeletal && structure->hinge_count == 0,
                        structure->kind == FG_TRUSS && structure->dimension == 2};
  const struct {
    const char *name;
    int is_asked, need;
    fg_status (*report)(const fg_structure *, fg_result *, fg_context *);
  } tests[] = {{"drawing", options->drawing, NO_RELEASES, report_drawing},
               {"checks", options->checks, PLANE_TRUSS, report_checks},
               {"bracing", options->bracing, PLANE_TRUSS, report_bracing},
               {"connectivity", options->connectivity, ANY_MEMBERS, report_connectivity},
               {"identify", options->identify, NO_RELEASES, report_identified}};
  fg_status status = FG_OK;
  for (size_t k = 0; k < FG_COUNT(tests) && status == FG_OK; k++) {
    if (!tests[k].is_asked) continue;
    status = suits[tests[k].need]
                 ? tests[k].report(structure, out, context)
                 : fg_fail(context, FG_BAD_INPUT,
                           "the option %s needs %s; choose that structure, or leave the option out",
                           tests[k].name, needs[tests[k].need]);
  }
  return status;
}

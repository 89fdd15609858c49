#include "command.h"

static const option options[] = {
    {.flag = "graph",
     .type = OPTION_CHOICE,
     .offset = offsetof(fg_element_graph_options, graph),
     .help = "The graph to build; auto is the clique graph",
     .choices = FG_GRAPHS},
    {.flag = "vertex-table",
     .type = OPTION_FILE,
     .offset = offsetof(fg_element_graph_options, table),
     .help = "A file for the node or element that each vertex stands for",
     .key = "vertex_table"},
};

static fg_status run(const fg_mesh *mesh, const void *given, fg_result **result,
                     fg_context *context) {
  return fg_element_graph(mesh, given, result, context);
}

const command graph_command = {
    .name = "graph",
    .plugin = "ElementGraph",
    .summary = "Build one of the graphs of a mesh",
    .help = "Builds a graph whose vertices stand for the nodes of the mesh, its elements or their "
            "sides, "
            "and reports its size. The graph is shown as a view, or written as a mesh of lines "
            "(.msh) or as a Matrix Market pattern (.mtx).",
    .example = "part.msh --graph associate -o dual.mtx",
    .options = options,
    .option_count = sizeof options / sizeof *options,
    .options_size = sizeof(fg_element_graph_options),
    .views_offset = offsetof(fg_element_graph_options, views),
    .output = OUTPUT_GRAPH,
    .run = run,
};

#include "command.h"

static const option options[] = {
    {.flag = "parts",
     .type = OPTION_INTEGER,
     .offset = offsetof(fg_decompose_options, parts),
     .help = "The number of parts",
     .fallback = "2"},
    {.flag = "method",
     .type = OPTION_CHOICE,
     .offset = offsetof(fg_decompose_options, method),
     .help = "How to split; auto tries several, then shortens the interface",
     .choices = FG_DECOMPOSE_METHODS},
    {.flag = "graph",
     .type = OPTION_CHOICE,
     .offset = offsetof(fg_decompose_options, graph),
     .help = "The graph of the elements that guides the method",
     .choices = FG_DECOMPOSE_GRAPHS},
    {.flag = "balance",
     .type = OPTION_CHOICE,
     .offset = offsetof(fg_decompose_options, balance),
     .help = "What the parts have equal numbers of",
     .choices = FG_DECOMPOSE_BALANCES},
    {.flag = "objective",
     .type = OPTION_CHOICE,
     .offset = offsetof(fg_decompose_options, objective),
     .help = "Also renumber: each part's interior for this objective, and the interface last",
     .choices = FG_DECOMPOSE_OBJECTIVES},
    {.flag = "assignment",
     .type = OPTION_FILE,
     .offset = offsetof(fg_decompose_options, assignment),
     .help = "A file for each element's input tag and its part, from 1",
     .key = "assignment"},
    {.flag = "weights",
     .type = OPTION_TEXT,
     .offset = offsetof(fg_decompose_options, weights),
     .help = "The work in each element: by group, as \"plastic: 8; elastic: 1\", or a view's name"},
};

static fg_status run(const fg_mesh *mesh, const void *given, fg_result **result,
                     fg_context *context) {
  fg_decompose_options chosen = *(const fg_decompose_options *)given;
  if (chosen.parts == 0) chosen.parts = -1; /* from a user it is a mistake, and not the default */
  return fg_decompose(mesh, &chosen, result, context);
}

const command decompose_command = {
    .name = "decompose",
    .plugin = "Decompose",
    .summary = "Split a mesh into parts for a parallel solver",
    .help =
        "Splits the elements into connected parts of equal load, with few nodes between them. "
        "The outcome is Gmsh's own partitioning of the model, so it can be saved as partitioned "
        "MSH 4, as one file a part, and with ghost cells.",
    .example = "part.msh --parts 8 -o parts.msh",
    .options = options,
    .option_count = sizeof options / sizeof *options,
    .options_size = sizeof(fg_decompose_options),
    .views_offset = offsetof(fg_decompose_options, views),
    .output = OUTPUT_PARTS,
    .run = run,
};

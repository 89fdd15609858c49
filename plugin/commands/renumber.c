#include "command.h"

static const option options[] = {
    {.flag = "objective",
     .type = OPTION_CHOICE,
     .offset = offsetof(fg_renumber_options, objective),
     .help = "What to make small: for a skyline, band, frontal, sparse Cholesky, iterative or "
             "finite-volume solver",
     .choices = FG_ORDER_OBJECTIVES},
    {.flag = "effort",
     .type = OPTION_CHOICE,
     .offset = offsetof(fg_renumber_options, effort),
     .help = "How much work the method auto does",
     .choices = FG_ORDER_EFFORTS},
    {.flag = "method",
     .type = OPTION_CHOICE,
     .offset = offsetof(fg_renumber_options, method),
     .help = "How to order; auto searches, and is never worse than the input",
     .choices = FG_ORDER_METHODS},
    {.flag = "graph",
     .type = OPTION_CHOICE,
     .offset = offsetof(fg_renumber_options, graph),
     .help = "The graph of the mesh that guides the ordering",
     .choices = FG_GRAPHS},
    {.flag = "periodic",
     .type = OPTION_CHOICE,
     .offset = offsetof(fg_renumber_options, periodic),
     .help = "Whether the solver keeps periodic nodes separate, or merges them into one unknown",
     .choices = FG_ORDER_PERIODIC,
     .name = "PeriodicNodes"},
    {.flag = "compare",
     .type = OPTION_SWITCH,
     .offset = offsetof(fg_renumber_options, compare),
     .help = "Also report the figures and the time of each method on the clique graph, and of the "
             "book's methods and rcm on nine other graphs"},
    {.flag = "permutation",
     .type = OPTION_FILE,
     .offset = offsetof(fg_renumber_options, permutation),
     .help = "A file for the old and new tag of each node and element",
     .key = "permutation"},
};

static fg_status run(const fg_mesh *mesh, const void *given, fg_result **result,
                     fg_context *context) {
  return fg_renumber(mesh, given, result, context);
}

const command renumber_command = {
    .name = "renumber",
    .plugin = "Renumber",
    .summary = "Renumber nodes and elements for a faster solver",
    .help = "Gives the nodes and the elements new tags from 1, so that the matrix has a small "
            "profile, bandwidth, frontwidth or Cholesky factor, loops miss the cache seldom, or "
            "neighbouring cells have close numbers. Elements of the highest dimension "
            "come first, unless the file lists kinds apart, and nodes in no element last. Nothing "
            "else in the mesh changes.",
    .example = "part.msh -o renumbered.msh --objective bandwidth",
    .options = options,
    .option_count = sizeof options / sizeof *options,
    .options_size = sizeof(fg_renumber_options),
    .views_offset = offsetof(fg_renumber_options, views),
    .output = OUTPUT_MESH,
    .takes_matrix = true,
    .run = run,
};

#include "command.h"

static const option options[] = {
    {.flag = "structure",
     .type = OPTION_CHOICE,
     .offset = offsetof(fg_rigidity_options, structure),
     .help = "What the mesh stands for; auto goes by its elements, and lines are a frame",
     .choices = FG_STRUCTURES},
    {.flag = "supports",
     .type = OPTION_TEXT,
     .offset = offsetof(fg_rigidity_options, supports),
     .help = "Held directions by physical group, as in \"pin: x y; roller: y\""},
    {.flag = "groups",
     .type = OPTION_TEXT,
     .offset = offsetof(fg_rigidity_options, groups),
     .help = "The physical groups that make the structure; by default the top-dimension elements"},
    {.flag = "expansion",
     .type = OPTION_CHOICE,
     .offset = offsetof(fg_rigidity_options, expansion),
     .help = "Show what each part and each interface adds to the indeterminacy",
     .choices = FG_EXPANSIONS},
    {.flag = "shown",
     .type = OPTION_INTEGER,
     .offset = offsetof(fg_rigidity_options, shown),
     .help = "The most mechanisms to name and draw; 0 is 50, or fewer on a large mesh"},
    {.flag = "element-table",
     .type = OPTION_FILE,
     .offset = offsetof(fg_rigidity_options, table),
     .help = "A file for the rigid cluster of each element, and whether it is critical",
     .key = "element_table"},
    {.flag = "tolerance",
     .type = OPTION_REAL,
     .offset = offsetof(fg_rigidity_options, tolerance),
     .help = "How far a node may be out of place; 0 goes by the digits of the coordinates"},
    {"releases", OPTION_TEXT, offsetof(fg_rigidity_options, releases),
     .help =
         "Of a frame, as \"crown: pinned; purlins: rz\": at points, or at both ends of each curve"},
};

static fg_status run(const fg_mesh *mesh, const void *given, fg_result **result,
                     fg_context *context) {
  return fg_rigidity(mesh, given, result, context);
}

const command rigidity_command = {
    .name = "rigidity",
    .plugin = "Rigidity",
    .summary = "Find the indeterminacy and the mechanisms of a structure",
    .help = "Tells whether a truss, a frame or a solid is stable, and if not, where it can move "
            "and why. The counts come from the rank of the equilibrium matrix, and the report says "
            "when the counting formula disagrees. The views show each mechanism, the rigid "
            "clusters, and the members whose loss would be fatal.",
    .example = "bridge.msh --structure truss --supports \"pin: x y; roller: y\"",
    .options = options,
    .option_count = sizeof options / sizeof *options,
    .options_size = sizeof(fg_rigidity_options),
    .views_offset = offsetof(fg_rigidity_options, views),
    .output = OUTPUT_VIEWS,
    .run = run,
};

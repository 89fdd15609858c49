#include "command.h"

static const option options[] = {
    {.flag = "structure",
     .type = OPTION_CHOICE,
     .offset = offsetof(fg_null_basis_options, structure),
     .help = "The kind of structure; auto goes by the top-dimension elements",
     .choices = FG_STRUCTURES},
    {.flag = "groups",
     .type = OPTION_TEXT,
     .offset = offsetof(fg_null_basis_options, groups),
     .help = "The physical groups that make the structure, as in \"deck; piers\""},
    {.flag = "supports",
     .type = OPTION_TEXT,
     .offset = offsetof(fg_null_basis_options, supports),
     .help = "What is held, as in \"wall: x y z; roller: z\""},
    {.flag = "method",
     .type = OPTION_CHOICE,
     .offset = offsetof(fg_null_basis_options, method),
     .help = "auto works from the topology; the others are the books' baselines, the last three "
             "for trusses",
     .choices = FG_NULL_BASIS_METHODS},
    {.flag = "condition",
     .type = OPTION_SWITCH,
     .offset = offsetof(fg_null_basis_options, condition),
     .help = "Estimate the condition of B1'B1, which takes a factorisation"},
    {.flag = "stress",
     .type = OPTION_INTEGER,
     .offset = offsetof(fg_null_basis_options, stress),
     .help = "The column of B1 to show as a view, from 1; 0 is the longest"},
    {.flag = "matrices",
     .type = OPTION_FOLDER,
     .offset = offsetof(fg_null_basis_options, tables),
     .help = "A folder for A.mtx, B1.mtx and the tables of their rows and columns"},
    {.flag = "tolerance",
     .type = OPTION_REAL,
     .offset = offsetof(fg_null_basis_options, tolerance),
     .help = "How far a node may be out of place; 0 goes by the digits of the coordinates"},
    {"releases", OPTION_TEXT, offsetof(fg_null_basis_options, releases),
     .help =
         "Of a frame, as \"crown: pinned; purlins: rz\": at points, or at both ends of each curve"},
};

static fg_status run(const fg_mesh *mesh, const void *given, fg_result **result,
                     fg_context *context) {
  return fg_null_basis(mesh, given, result, context);
}

const command nullbasis_command = {
    .name = "nullbasis",
    .plugin = "NullBasis",
    .summary = "Find a sparse basis of a structure's self-stresses",
    .help = "Forms the equilibrium matrix A of a solid, a plane body, a truss or a frame, and a "
            "sparse, well-conditioned basis B1 of its null space, as the force method needs. Both "
            "are ordered to be banded. The residual and the number of vectors are checked, and "
            "mechanisms are counted.",
    .example = "part.msh --supports \"wall: x y z\" --matrices out",
    .options = options,
    .option_count = sizeof options / sizeof *options,
    .options_size = sizeof(fg_null_basis_options),
    .views_offset = offsetof(fg_null_basis_options, views),
    .output = OUTPUT_VIEWS,
    .run = run,
};

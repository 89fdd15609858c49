#include "command.h"

static fg_status run(const fg_mesh *mesh, const void *given, fg_result **result,
                     fg_context *context) {
  return fg_stats(mesh, given, result, context);
}

const command stats_command = {
    .name = "stats",
    .plugin = "NumberingStats",
    .summary = "Measure a numbering: bandwidth, profile, frontwidth, fill and locality",
    .help = "Reports what the present numbering of nodes and elements costs a band, skyline, "
            "frontal, sparse Cholesky, iterative or finite-volume solver. The views show the "
            "numbers as colours, the "
            "wavefront and the pattern of the matrix. The mesh is not changed.",
    .example = "part.msh",
    .options_size = sizeof(fg_stats_options),
    .views_offset = offsetof(fg_stats_options, views),
    .output = OUTPUT_VIEWS,
    .takes_matrix = true,
    .run = run,
};

#include "command.h"

#define AT(field) offsetof(fg_solve_options, field)

static const option options[] = {
    {"structure", OPTION_CHOICE, AT(structure),
     "What the elements stand for; auto goes by their dimension", .choices = FG_STRUCTURES},
    {"groups", OPTION_TEXT, AT(groups),
     .help =
         "The groups that make the structure, as \"deck; piers\"; by default the top dimension"},
    {"materials", OPTION_TEXT, AT(materials),
     .help = "As \"steel: E=210e3 nu=0.3\", from E nu G rho alpha thickness A I Iy Iz J roll"},
    {"supports", OPTION_TEXT, AT(supports),
     .help = "As \"wall: fixed; roller: z=-0.5\", from x y z rx ry rz pinned fixed"},
    {"loads", OPTION_TEXT, AT(loads),
     .help = "As \"tip: fz=-1000\", from fx fy fz mx my mz pressure gx gy gz dT dTdy dTdz misfit"},
    {"method", OPTION_CHOICE, AT(method), "What the unknowns are; the last two are for frames",
     .choices = FG_SOLVE_METHODS},
    {"dissection", OPTION_TEXT, AT(dissection),
     .help = "The groups that a mixed method solves by displacements; by default the best choice"},
    {"modes", OPTION_INTEGER, AT(modes), .help = "How many of the lowest natural modes to find"},
    {"parts", OPTION_INTEGER, AT(parts), .help = "How many substructures to solve and condense"},
    {"node-table", OPTION_FILE, AT(node_table),
     "A file for the displacement, reaction and stress at each node", .key = "nodes"},
    {"member-table", OPTION_FILE, AT(member_table),
     "A file for the forces at each end of each member", .key = "members"},
    {"matrices", OPTION_FOLDER, AT(matrices),
     .help = "A folder for A, B1, F, G, K and, with modes, M"},
    {"formulation", OPTION_CHOICE, AT(formulation),
     "Of quadrangles and hexahedra of order 1; with an assumed stress one layer bends correctly",
     .choices = FG_FORMULATIONS},
};

static fg_status run(const fg_mesh *mesh, const void *given, fg_result **result,
                     fg_context *context) {
  return fg_solve(mesh, given, result, context);
}

const command solve_command = {
    .name = "solve",
    .plugin = "LinearAnalysis",
    .summary = "Find displacements, stresses and natural modes by linear elasticity",
    .help = "Solves a solid, a plane structure, a truss or a frame by the displacement method, the "
            "force method or, for a frame, one of Wiberg's mixed methods. Materials, supports and "
            "loads name physical groups, or * for every element, in any consistent units. A force "
            "or a moment is the total on its group.",
    .example = "part.msh --materials \"steel: E=210e3 nu=0.3\" --supports \"wall: x y z\" "
               "--loads \"tip: fz=-1000\" -o result.msh",
    .options = options,
    .option_count = sizeof options / sizeof *options,
    .options_size = sizeof(fg_solve_options),
    .views_offset = AT(views),
    .output = OUTPUT_VIEWS,
    .run = run,
};

#include "command.h"

#define AT(field) offsetof(fg_solve_options, field)

static const option options[] = {
    {"structure", OPTION_CHOICE, AT(structure),
     "What the elements stand for; auto goes by their dimension", .choices = FG_STRUCTURES},
    {"groups", OPTION_TEXT, AT(groups),
     .help =
         "The groups that make the structure, as \"deck; piers\"; by default the top dimension"},
    {"materials", OPTION_TEXT, AT(materials),
     .help = "As \"steel: E=210e3 nu=0.3\", from E nu G rho alpha thickness A I Iy Iz J As Ay Az "
             "roll refx refy refz"},
    {"supports", OPTION_TEXT, AT(supports),
     .help =
         "As \"wall: fixed; roller: z=-0.5\", from x y z rx ry rz pinned fixed nx ny nz sliding"},
    {"loads", OPTION_TEXT, AT(loads),
     .help = "As \"tip: fz=-1000\", from fx fy fz mx my mz qx qy qz qx1 ... qz2 pressure gx gy gz "
             "dT dTdy dTdz misfit; \"[case NAME]\" begins a load case"},
    {"method", OPTION_CHOICE, AT(method), "What the unknowns are; the last two are for frames",
     .choices = FG_SOLVE_METHODS},
    {"dissection", OPTION_TEXT, AT(dissection),
     .help = "The groups that a mixed method solves by displacements; by default the best choice"},
    {"modes", OPTION_INTEGER, AT(modes), .help = "How many of the lowest natural modes to find"},
    {"parts", OPTION_INTEGER, AT(parts), .help = "How many substructures to solve and condense"},
    {"node-table", OPTION_FILE, AT(node_table),
     "A file for the displacement, reaction and stress at each node", .key = "nodes"},
    {"member-table", OPTION_FILE, AT(member_table), "A file for the forces along each member",
     .key = "members"},
    {"matrices", OPTION_FOLDER, AT(matrices),
     .help = "A folder for A, B1, F, G, K and, with modes, M"},
    {"formulation", OPTION_CHOICE, AT(formulation),
     "Of quadrangles and hexahedra of order 1; with an assumed stress one layer bends correctly",
     .choices = FG_FORMULATIONS},
    {"model", OPTION_INPUT, AT(model),
     .help = "A text file of materials, supports, loads and the rest, to which the options add"},
    {"releases", OPTION_TEXT, AT(releases),
     .help = "As \"crown: pinned; purlins: rz\": at points, or at both ends of each curve"},
    {"springs", OPTION_TEXT, AT(springs),
     .help = "As \"tip: ky=500\", from kx ky kz krx kry krz: at each point, or for each unit of "
             "length or area"},
    {"masses", OPTION_TEXT, AT(masses),
     .help =
         "As \"tank: m=2000\", from m jx jy jz: at each point, or for each unit of length or area"},
    {"combinations", OPTION_TEXT, AT(combinations),
     .help = "Sums of the load cases, as \"storm: dead=1.35 wind=1.5\""},
    {"changes", OPTION_TEXT, AT(changes),
     .help = "As \"brace: remove; post: A=2e-3\": solved without a new factorisation"},
    {"stations", OPTION_INTEGER, AT(stations),
     .help = "How many points along each element the member table lists; by default its ends"},
    {"redundancy-table", OPTION_FILE, AT(redundancy),
     "A file for each element's share of the static indeterminacy, which is also a view",
     .key = "redundancy_table"},
    {"ranking-table", OPTION_FILE, AT(ranking),
     "A file that ranks the members by the displacement that the loss of each leads to",
     .key = "ranking"},
    {"tolerance", OPTION_REAL, AT(tolerance),
     .help = "How far a node may be out of place; 0 goes by the digits of the coordinates"},
    {"engine", OPTION_CHOICE, AT(engine),
     "What solves the equations; petsc is for large models, and runs under mpirun too",
     .choices = FG_ENGINES},
    {"solver", OPTION_CHOICE, AT(solver),
     "Of the engine petsc; auto is multigrid, and for trusses and frames mumps",
     .choices = FG_PETSC_SOLVERS},
    {"petsc-options", OPTION_TEXT, AT(petsc_options),
     .help = "PETSc's own options, as \"-ksp_monitor -pc_gamg_threshold 0.02\""},
    {"partitioner", OPTION_CHOICE, AT(partitioner),
     "The method of decompose that makes the parts, or those of the ranks",
     .choices = FG_DECOMPOSE_METHODS},
    {"condense", OPTION_TEXT, AT(condense),
     .help = "Groups to condense the structure onto; the matrices are then its super-element's"},
    {"part-modes", OPTION_INTEGER, AT(part_modes),
     .help = "How many of its own modes a part keeps; by default none with condense, and all with "
             "parts"},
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

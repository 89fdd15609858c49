/* femgraph: graph methods for finite element meshes.
 *
 * Describe a mesh, pass it to a method, and read the method's result by key.
 *
 * - A call that can fail returns a status and leaves a message in its context.
 * - The library copies what it keeps: the caller's arrays stay the caller's.
 * - An object made by a `_create` function or a method is the caller's to destroy. Every `_destroy`
 *   accepts NULL, and an output pointer is set to NULL on failure.
 * - An options struct starts with its own size, so that it can grow: set it up with `FG_OPTIONS`.
 *   A field left zero or NULL takes its default, and NULL in place of the struct takes them all.
 * - Choices are words. A macro beside the struct lists them, the default first.
 * - A context serves one call at a time. A finished mesh may be shared between threads.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef FEMGRAPH_H
#define FEMGRAPH_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define FG_API __attribute__((visibility("default")))

/* `fg_renumber_options options = FG_OPTIONS(fg_renumber_options);` */
#define FG_OPTIONS(type) \
  { .size = sizeof(type) }

typedef uint64_t fg_tag;   /* what the mesh's owner calls a node or an element */
typedef int32_t fg_index;  /* a position from 0; nodes and elements count by ascending tag */
typedef int64_t fg_offset; /* a position among the entries of a sparse matrix */

typedef enum fg_status {
  FG_OK = 0,
  FG_BAD_OPTION = 1, /* an option's value is malformed or unknown */
  FG_BAD_INPUT = 2,  /* the mesh does not allow what was asked */
  FG_NO_MEMORY = 3,
  FG_FAILED = 4, /* the method could not reach a result that passes its checks */
  FG_CANCELLED = 5
} fg_status;

/* The library's version, as "major.minor.patch". */
FG_API const char *fg_version(void);

/* ---- Context: threads, progress and the last error ---- */

typedef struct fg_context fg_context;

/* Told of long work on the thread that made the call; `done` runs from 0 to 1 within a stage.
 * Returns nonzero to cancel. */
typedef int (*fg_progress_function)(const char *stage, double done, void *data);

FG_API fg_context *fg_context_create(void); /* NULL if out of memory */
FG_API void fg_context_destroy(fg_context *context);
/* 0 is OMP_NUM_THREADS, or else all. The BLAS keeps its own count. */
FG_API void fg_context_set_threads(fg_context *context, int threads);
FG_API void fg_context_set_progress(fg_context *context, fg_progress_function function, void *data);
/* Why the last call failed. Valid until the context's next use. */
FG_API const char *fg_context_message(const fg_context *context);

/* ---- Mesh: create, add in any order, finish ---- */

typedef struct fg_mesh fg_mesh;

/* The values are those of Gmsh's parent element types. */
typedef enum fg_family {
  FG_POINT = 1,
  FG_LINE = 2,
  FG_TRIANGLE = 3,
  FG_QUADRANGLE = 4,
  FG_TETRAHEDRON = 5,
  FG_PYRAMID = 6,
  FG_PRISM = 7,
  FG_HEXAHEDRON = 8
} fg_family;

/* `xyz` holds three coordinates for each of the `count` nodes. */
FG_API fg_status fg_mesh_create(size_t count, const fg_tag *tags, const double *xyz, fg_mesh **mesh,
                                fg_context *context);
/* `count` elements of one kind on one geometric entity. `node_tags` holds `nodes_each` tags for
 * each element, in Gmsh's node order. */
FG_API fg_status fg_mesh_add_elements(fg_mesh *mesh, int entity, fg_family family, int order,
                                      int nodes_each, size_t count, const fg_tag *tags,
                                      const fg_tag *node_tags, fg_context *context);
/* A physical group: the elements on `count` entities of one dimension. `name` may be NULL. */
FG_API fg_status fg_mesh_add_group(fg_mesh *mesh, int dimension, int number, const char *name,
                                   size_t count, const int *entities, fg_context *context);
/* Node `copies[k]` is a periodic image of node `masters[k]`. */
FG_API fg_status fg_mesh_add_periodic(fg_mesh *mesh, size_t count, const fg_tag *copies,
                                      const fg_tag *masters, fg_context *context);
/* These two matter only to MSH output, which otherwise works out what it can from the elements.
 * The pairs that were added since the last link join `entity` to `master`, by a 4 by 4 `transform`
 * in rows, which may be NULL. */
FG_API fg_status fg_mesh_add_link(fg_mesh *mesh, int dimension, int entity, int master,
                                  const double *transform, fg_context *context);
/* An entity: its lowest and highest corner, the signed entities that bound it, and its nodes. */
FG_API fg_status fg_mesh_add_entity(fg_mesh *mesh, int dimension, int entity, const double box[6],
                                    size_t bound_count, const int *bounds, size_t node_count,
                                    const fg_tag *nodes, fg_context *context);
/* Ends the additions. Methods take finished meshes only. */
FG_API fg_status fg_mesh_finish(fg_mesh *mesh, fg_context *context);
/* Gives a finished mesh one step of a view, which options can name and files hold: `components`
 * values for each of `count` nodes, or elements. Tags that the mesh lacks are passed over. */
FG_API fg_status fg_mesh_add_field(fg_mesh *mesh, const char *name, int on_elements, int components,
                                   double time, size_t count, const fg_tag *tags,
                                   const double *values, fg_context *context);
/* Says that `count` elements of a finished mesh lie in these parts, from 0, which files keep. */
FG_API fg_status fg_mesh_add_parts(fg_mesh *mesh, size_t count, const fg_tag *tags,
                                   const fg_index *parts, fg_context *context);
/* A finished mesh that stands for the symmetrised pattern of a square matrix with `count` entries,
 * given from 0. It has no geometry, and suits `fg_stats` and `fg_renumber`. */
FG_API fg_status fg_mesh_create_from_pattern(size_t size, size_t count, const fg_index *rows,
                                             const fg_index *columns, fg_mesh **mesh,
                                             fg_context *context);
FG_API void fg_mesh_destroy(fg_mesh *mesh);

/* ---- Result: a list of items, each with a key ---- */

typedef struct fg_result fg_result;

/* Skip kinds that you do not know: later versions may add some. */
typedef enum fg_kind {
  /* The report. A dot in a key nests it, as in "after.bandwidth". */
  FG_NUMBER = 1,       /* `number` */
  FG_TEXT = 2,         /* `text` */
  FG_NUMBERS = 3,      /* `rows` values */
  FG_REPORT_TABLE = 4, /* `text`: lines of tab-separated cells, the first line naming the columns */
  FG_WARNING = 5,      /* `text` */
  /* Data. */
  FG_INDICES = 10, /* `rows` indices */
  FG_MATRIX = 11,  /* compressed columns: `starts`, row `indices`, `values` (NULL for a pattern) */
  FG_TABLE = 12,   /* `text`, as FG_REPORT_TABLE */
  /* Views, whose key is their title. `values` holds `steps` blocks of `rows` by `columns` values.
   * A field has 1, 3 or 9 columns; NaN in the first column of a row leaves that row out. */
  FG_NODE_FIELD = 20,    /* a row for each node */
  FG_ELEMENT_FIELD = 21, /* a row for each element */
  FG_POINTS = 22,        /* rows of x y z value */
  FG_SEGMENTS = 23,      /* rows of x y z x y z value */
  FG_PLOT = 24,          /* rows of x y */
  FG_PATTERN = 25        /* a binned matrix: entries in each bin, top row first */
} fg_kind;

/* How a view is best drawn. */
typedef enum fg_style {
  FG_STYLE_COLOURS = 0,
  FG_STYLE_DISPLACEMENT = 1, /* deforms the mesh */
  FG_STYLE_SIGNED = 2,       /* a scale that is symmetric about zero */
  FG_STYLE_CLASSES = 3,      /* whole numbers that name classes */
  FG_STYLE_PLAIN = 4         /* the values mean nothing: one colour, no scale */
} fg_style;

/* Owned by its result. Later versions may add fields at the end. */
typedef struct fg_item {
  const char *key;
  fg_kind kind;
  fg_style style;
  double number;
  const char *text;
  fg_offset rows, columns, steps;
  const fg_offset *starts;
  const fg_index *indices;
  const double *values;
} fg_item;

/* The item at a position from 0, or NULL past the end. */
FG_API const fg_item *fg_result_item(const fg_result *result, size_t position);
/* The first item with this key, or NULL. */
FG_API const fg_item *fg_result_find(const fg_result *result, const char *key);
FG_API void fg_result_destroy(fg_result *result);

/* ---- Files ---- */

typedef struct fg_document fg_file;

/* Reads a mesh, a deck or a matrix. `result` receives only warnings. */
FG_API fg_status fg_file_read(const char *path, fg_file **file, fg_result **result,
                              fg_context *context);
FG_API const fg_mesh *fg_file_mesh(const fg_file *file); /* the file's own */
FG_API void fg_file_destroy(fg_file *file);

#define FG_FORMATS "auto|msh|msh1|msh2|msh22|msh4|msh40|msh41|inp|vtk|mesh|unv|bdf|su2|key|mtx|vtu"
#define FG_TARGETS \
  "none|calculix|abaqus|nastran|lsdyna|openfoam|su2|petsc|getfem|getdp|freefem|paraview"

typedef struct fg_write_options {
  size_t size;
  const char *format;        /* FG_FORMATS; auto goes by the target, or else by the extension */
  const char *target;        /* FG_TARGETS: who will read the file */
  const char *element_types; /* the target's types to use in place of the usual ones */
  fg_file *source;           /* that the mesh came from; in its own format, only tags change */
  int binary;
  int ghosts, split_files; /* for parts in MSH: a layer of ghost cells; a file for each part */
  int views;               /* also writes the views of `changes` that lie on the mesh */
} fg_write_options;

/* Writes the mesh with the numbering and the parts of `changes`, a method's result or NULL. After a
 * failure all files are as they were. `result` receives only warnings. */
FG_API fg_status fg_mesh_write(const fg_mesh *mesh, const fg_result *changes, const char *path,
                               const fg_write_options *options, fg_result **result,
                               fg_context *context);
/* The objective of `fg_renumber` that suits one of FG_TARGETS, or NULL. */
FG_API const char *fg_target_objective(const char *target);

/* ---- Choices that several methods share ---- */

#define FG_GRAPHS                                                                            \
  "auto|clique|skeleton|star|wheel|partially-triangulated|triangulated|associate|incidence|" \
  "representative|complete-representative|k-total"
#define FG_STRUCTURES "auto|solid|plane-stress|plane-strain|truss|frame|space-frame"

/* ---- Measuring and improving a numbering ---- */

typedef struct fg_stats_options {
  size_t size;
  int views;
} fg_stats_options;

/* Report: nodes, elements, components, bandwidth, profile, max_wavefront, rms_wavefront,
 * max_frontwidth, rms_frontwidth, factor_nonzeros, row_misses, element_misses, cell_bandwidth.
 * A matrix has no elements, and none of their figures. */
FG_API fg_status fg_stats(const fg_mesh *mesh, const fg_stats_options *options, fg_result **result,
                          fg_context *context);

#define FG_ORDER_OBJECTIVES "profile|bandwidth|frontwidth|fill|locality|cell-bandwidth"
#define FG_ORDER_METHODS                                                                      \
  "auto|rcm|transversal-a|transversal-b|transversal-c|eigenvector|king|sloan|heeled|fiedler|" \
  "ritz|metis|amd"
#define FG_ORDER_EFFORTS "normal|fast|best"
#define FG_ORDER_PERIODIC "separate|merge"

typedef struct fg_renumber_options {
  size_t size;
  const char *objective; /* FG_ORDER_OBJECTIVES */
  const char *graph;     /* FG_GRAPHS */
  const char *method;    /* FG_ORDER_METHODS */
  const char *effort;    /* FG_ORDER_EFFORTS: how much work the method auto does */
  const char *periodic;  /* FG_ORDER_PERIODIC: merge takes periodic nodes as one unknown */
  int compare;           /* adds "comparison", a table of methods and graphs */
  int permutation;       /* adds "permutation", a table of old and new tags */
  int views;
} fg_renumber_options;

/* Report: objective, graph, method, effort, seconds.order; before.* and after.*, each as from
 * fg_stats; and merged.before.* and merged.after.* if periodic nodes were merged.
 * Data: "node_order" and, unless for a matrix, "element_order": the index of the node, or element,
 * that gets the tag k + 1. */
FG_API fg_status fg_renumber(const fg_mesh *mesh, const fg_renumber_options *options,
                             fg_result **result, fg_context *context);

/* ---- The graphs of a mesh ---- */

typedef struct fg_element_graph_options {
  size_t size;
  const char *graph; /* FG_GRAPHS; auto is the clique graph */
  int table;         /* adds "vertex_table" */
  int views;
} fg_element_graph_options;

/* Report: kind, vertices, edges, components, max_degree, seconds.graph.
 * Data: "graph", a symmetric pattern with no diagonal; "positions", a column x y z for each vertex;
 * "vertex_nodes" and "vertex_elements", which the vertices stand for, in that order; and
 * "vertex_table", the same by tag. */
FG_API fg_status fg_element_graph(const fg_mesh *mesh, const fg_element_graph_options *options,
                                  fg_result **result, fg_context *context);

/* ---- Null bases ---- */

#define FG_NULL_BASIS_METHODS "auto|lu|qr|turnback|matching|fundamental|generalised|associate"

typedef struct fg_null_basis_options {
  size_t size;
  const char *structure; /* FG_STRUCTURES */
  const char *groups;    /* "deck; piers"; by default the elements of the top dimension */
  const char *supports;  /* "wall: x y z; roller: z" */
  const char *method;    /* FG_NULL_BASIS_METHODS; auto works from the topology */
  int condition;         /* estimates the condition of B1'B1 */
  int stress;            /* the column of B1 to view, from 1; by default the longest */
  int tables;
  int views;
  const char *releases; /* "crown: pinned" */
  double tolerance;     /* how far a node may be out of place; by default, as its digits show */
} fg_null_basis_options;

/* Report: structure, method, lever, equations, forces, vectors, types.{I,II,III,ties}, loops,
 * nonzeros, dense_vectors, bandwidth.{A,B1}, mechanisms, near_mechanisms, tolerance, free_motions,
 * residual, condition, and seconds.{equilibrium,basis,order,check}.
 * Data: the equilibrium matrix "A"; its null basis "B1", with columns of unit length; and the
 * tables "equations", "forces" and "vectors", which say what each of their rows and columns is. */
FG_API fg_status fg_null_basis(const fg_mesh *mesh, const fg_null_basis_options *options,
                               fg_result **result, fg_context *context);

/* ---- Indeterminacy and mechanisms ---- */

#define FG_EXPANSIONS "none|group|entity|overlap"

typedef struct fg_rigidity_options {
  size_t size;
  const char *structure; /* FG_STRUCTURES */
  const char *groups;    /* "deck; piers"; by default the top-dimension elements */
  const char *supports;  /* "pin: x y; roller: y" */
  const char *expansion; /* FG_EXPANSIONS: the parts of the table "expansion" */
  int shown;             /* the most mechanisms to name and draw; by default 50 */
  int table;             /* adds "element_table" */
  int views;
  const char *releases; /* "crown: pinned" */
  double tolerance;     /* how far a node may be out of place; by default, as its digits show */
  int drawing;          /* adds planar and drawing.*: the indeterminacy from a planar drawing */
  int checks;           /* adds independent_bars.*: three counts for the graph of a plane truss */
  int bracing;          /* adds grid.* and the table "bracing": the panels of a grid to brace */
  int connectivity;     /* adds connectivity.{nodes,members} */
  int identify;         /* adds identified.*: the counts with periodic nodes taken as one */
} fg_rigidity_options;

/* Report: structure, dimension, nodes, elements, reactions, static_indeterminacy,
 * counted_indeterminacy, kinematic_indeterminacy, rigid_body_motions, mechanisms, near_mechanisms,
 * tolerance, nearest_mechanism, rigid_clusters;
 * for members, critical_members; for trusses, split_joints; for plane trusses, graph_mechanisms and
 * geometric_mechanisms; and the tables "motions" and "expansion".
 * Data: "element_table", the cluster of each element and whether it is critical. */
FG_API fg_status fg_rigidity(const fg_mesh *mesh, const fg_rigidity_options *options,
                             fg_result **result, fg_context *context);

/* ---- Cycle and cutset bases of a truss or frame ---- */

#define FG_CYCLE_OBJECTIVES "auto|length|overlap|conditioning"
#define FG_CYCLE_METHODS                                                               \
  "auto|horton|turnback|improved-turnback|admissible|incidence|spectral|cocycle|tree|" \
  "degree|stiff-turnback|stiff-incidence|short-overlap|light-overlap"
#define FG_CYCLE_ORDERINGS "auto|none|nodes|associate"
#define FG_CYCLE_DISTANCES "mean|nearest|furthest|middle|half-length"
#define FG_SKELETONS "auto|truss|frame"
#define FG_CYCLE_EXCHANGES "auto|none|normal|long"

typedef struct fg_cycle_basis_options {
  size_t size;
  const char *objective; /* FG_CYCLE_OBJECTIVES; auto is length, and for cutsets conditioning */
  const char *method;    /* FG_CYCLE_METHODS; cocycle, tree and the last two are for cutsets */
  const char *exchanges; /* FG_CYCLE_EXCHANGES */
  const char *structure; /* FG_SKELETONS; it matters to materials alone */
  const char *groups;    /* "deck; piers"; by default every line */
  const char *supports;  /* "base: fixed"; these nodes are joined as the ground */
  const char *weights;   /* "ring: 1; ties: 10", or "length"; for conditioning, stiffnesses */
  const char *materials; /* for conditioning, in place of weights */
  int cutsets;
  int list;     /* adds "list" */
  int matrices; /* adds "C", "members" and "list" */
  int views;
  const char *ordering; /* FG_CYCLE_ORDERINGS: of the cycles, for a narrow band */
  const char *distance; /* FG_CYCLE_DISTANCES: the distance number that those go by */
} fg_cycle_basis_options;

/* Report: members, cycles, cutsets (if asked for), objective, method, total_length, longest,
 * nonzeros, adjacency_nonzeros, adjacency_bandwidth, condition (for conditioning), seconds.basis.
 * Data: "C", a row for each cycle or cutset and a column for each member; "members", the tags of
 * its columns; "list", the members and nodes of each cycle in walking order. */
FG_API fg_status fg_cycle_basis(const fg_mesh *mesh, const fg_cycle_basis_options *options,
                                fg_result **result, fg_context *context);

/* ---- Linear elastic analysis ---- */

#define FG_SOLVE_METHODS "displacement|force|diacoptic|codiacoptic"
#define FG_FORMULATIONS "isoparametric|assumed-stress"
#define FG_ENGINES "cholmod|petsc"
#define FG_PETSC_SOLVERS "auto|multigrid|mumps|bddc"

typedef struct fg_solve_options {
  size_t size;
  const char *structure;  /* FG_STRUCTURES */
  const char *groups;     /* those that make the structure: "deck; piers" */
  const char *materials;  /* "steel: E=210e3 nu=0.3 rho=7.8e-9" */
  const char *supports;   /* "wall: x y z; roller: z=-0.5" */
  const char *loads;      /* "tip: fz=-1000; *: gz=-9810" */
  const char *method;     /* FG_SOLVE_METHODS */
  const char *dissection; /* the groups that a mixed method solves by displacements */
  int modes;              /* how many natural frequencies to find */
  int parts;              /* how many substructures to condense */
  int node_table;         /* adds "nodes" */
  int member_table;       /* adds "members" */
  int matrices;           /* adds the matrices and their tables */
  int views;
  const char *formulation; /* FG_FORMULATIONS: of quadrangles and hexahedra of order 1 */
  const char *model;       /* the text of a model file, to whose sections the other texts add */
  const char *releases;    /* "crown: pinned; purlins: rz" */
  const char *springs;     /* "tip: ky=500 krz=1e4" */
  const char *masses;      /* "tank: m=2000" */
  const char
      *combinations;   /* "storm: dead=1.35 wind=1.5", of loads after "[case dead]" and so on */
  const char *changes; /* "brace: remove; post: A=2e-3", made without a new factorisation */
  int stations;        /* rows of "members" for each element; by default its two ends */
  int redundancy;      /* adds "redundancy", its view, and "redundancy_table" */
  int ranking;         /* adds "ranking", a table of what the loss of each member does */
  double tolerance;    /* how far a node may be out of place; by default, as its digits show */
  const char *engine;  /* FG_ENGINES; petsc needs its optional module, and runs on one rank */
  const char *solver;  /* FG_PETSC_SOLVERS */
  const char *petsc_options; /* "-ksp_monitor -pc_gamg_threshold 0.02" */
  const char *partitioner;   /* FG_DECOMPOSE_METHODS: what makes the parts */
  const char *condense;      /* groups to condense onto; the matrices are then a super-element's */
  int part_modes;            /* how many of its own modes the super-element, or each part, keeps */
} fg_solve_options;

/* Report: structure, method, unknowns, factor_nonzeros, max_displacement, max_displacement_node,
 * max_von_mises or max_{axial_force,shear_force,bending_moment,torsion}, reaction, error_estimate,
 * frequencies, parts, interface_unknowns, approaches.{force,displacement,mixed},
 * dissection.{displacements,forces}, lever, seconds.{solve,modes}. Data: the tables "nodes" and
 * "members"; the matrices A, B1, F, G, K and M, with the tables "equations" and "forces". The first
 * view is "Displacement". With several load cases, each is a step of the views and a row of the
 * table "cases", and the greatest values are those of all. */
FG_API fg_status fg_solve(const fg_mesh *mesh, const fg_solve_options *options, fg_result **result,
                          fg_context *context);

/* ---- Decomposition for parallel solvers ---- */

#define FG_DECOMPOSE_METHODS                                                                  \
  "auto|metis|growth|genre|levels|spectral|sequential|weighted|trisection|mixed|ritz|greedy|" \
  "nodes|nodes-simplified|cover"
#define FG_DECOMPOSE_GRAPHS "auto|associate|incidence"
#define FG_DECOMPOSE_BALANCES "elements|unknowns"
#define FG_DECOMPOSE_OBJECTIVES "none|profile|bandwidth|frontwidth|fill"

typedef struct fg_decompose_options {
  size_t size;
  int parts;             /* by default 2 */
  const char *method;    /* FG_DECOMPOSE_METHODS */
  const char *graph;     /* FG_DECOMPOSE_GRAPHS */
  const char *balance;   /* FG_DECOMPOSE_BALANCES */
  const char *objective; /* FG_DECOMPOSE_OBJECTIVES: all but none ask for the bordered numbering */
  int assignment; /* adds "assignment", lines of element tag and part from 1, with no heading */
  int views;
  const char *weights; /* of the elements: "plastic: 8; elastic: 1", or the name of a field */
} fg_decompose_options;

/* Report: parts, interface_nodes, imbalance (the heaviest load over the mean, less 1), balance,
 * loads, disconnected_parts, method, graph, seconds.decompose; for a structured mesh, product and
 * second_eigenvalue; with an objective, interior_nodes.
 * Data: "element_part", the part from 0 of each element of every dimension; with an objective,
 * "node_order" and "element_order" as from fg_renumber. */
FG_API fg_status fg_decompose(const fg_mesh *mesh, const fg_decompose_options *options,
                              fg_result **result, fg_context *context);

#ifdef __cplusplus
}
#endif

#endif

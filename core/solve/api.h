#ifndef FG_SOLVE_API_H
#define FG_SOLVE_API_H

#include "femgraph.h"

/* ---- Linear elastic analysis ---- */

#define FG_SOLVE_METHODS "displacement|force|diacoptic|codiacoptic"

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
  int node_table, member_table, matrices, views; /* nonzero to make each */
} fg_solve_options;

/* Report: structure, method, unknowns, factor_nonzeros, max_displacement, max_displacement_node,
 * max_von_mises or max_{axial_force,shear_force,bending_moment,torsion}, reaction, error_estimate,
 * frequencies, parts, interface_unknowns, approaches.{force,displacement,mixed},
 * dissection.{displacements,forces}, lever, seconds.{solve,modes}. Data: the tables "nodes" and
 * "members"; the matrices A, B1, F, G, K and M, with the tables "equations" and "forces". The first
 * view is "Displacement". */
FG_API fg_status fg_solve(const fg_mesh *mesh, const fg_solve_options *options, fg_result **result,
                          fg_context *context);

#endif

/* The statics of a structure of any kind: its equilibrium matrix A, with A * forces = loads, and a
 * basis B1 of its self-stresses, with A * B1 = 0.
 *
 * A plane or solid element with N nodes has 2N - 3 or 3N - 6 forces, each the tension of a bar
 * between two of its nodes. The forces of members are those of structure/members.h. */
#ifndef FG_STATICS_STATICS_H
#define FG_STATICS_STATICS_H

#include "structure/structure.h"

typedef enum fg_stress_type {
  FG_TYPE_I,     /* two bars between the same nodes, or one bar between supports */
  FG_TYPE_II,    /* within two elements that share a facet */
  FG_TYPE_III,   /* round an edge (in the plane, a node) */
  FG_TYPE_LOOP,  /* of type III too: round a handle or a hole */
  FG_TYPE_TIE,   /* through supports, or through joints that are no facets */
  FG_TYPE_OTHER, /* of a truss or frame, or found by algebra alone */
  FG_STRESS_TYPES
} fg_stress_type;

typedef struct fg_statics {
  const fg_structure *structure;
  fg_index *first_force; /* element e of the structure has those from here up to that of e + 1 */
  fg_index (*ends)[2];   /* for each force: the nodes of its bar or member */
  fg_sparse equilibrium; /* A: a row for each equation of the structure */
  fg_sparse basis;       /* B1, once it is found */
  unsigned char *type;   /* the fg_stress_type of each of its columns */
  bool is_in_doubt;      /* B1 of a continuum may be ill-conditioned */
  /* Both are NULL unless the matrices are banded. */
  fg_index *equation_rank; /* the row of A for each equation */
  fg_index *force_order;   /* the force of each column of A, and of each row of B1 */
  fg_pool pool;
} fg_statics;

/* Choose the forces, and then form A; between the two, the orders may be set. The forces depend on
 * the elements alone, and not on the supports. A degenerate element is named. The caller frees
 * `statics`, whether or not the calls succeeded. */
fg_status fg_statics_choose_forces(const fg_structure *structure, fg_statics *statics,
                                   fg_context *context);
fg_status fg_statics_form_equilibrium(fg_statics *statics, fg_context *context);

void fg_statics_free(fg_statics *statics);

static inline fg_index fg_force_count(const fg_statics *statics) {
  return statics->first_force[statics->structure->element_count];
}

static inline fg_index fg_force_of_column(const fg_statics *statics, fg_index column) {
  return statics->force_order ? statics->force_order[column] : column;
}

/* The row of A for a place of the structure, or FG_NONE. */
static inline fg_index fg_row_of_place(const fg_statics *statics, fg_index place) {
  const fg_index equation = statics->structure->equation[place];
  return statics->equation_rank && equation != FG_NONE ? statics->equation_rank[equation]
                                                       : equation;
}

#endif

/* A mesh taken as a structure: which elements carry load, how its nodes move, and what is held. */
#ifndef FG_STRUCTURE_STRUCTURE_H
#define FG_STRUCTURE_STRUCTURE_H

#include "structure/texts.h"

/* In the order of FG_STRUCTURES, after "auto". */
typedef enum fg_structure_kind {
  FG_SOLID = 1,
  FG_PLANE_STRESS,
  FG_PLANE_STRAIN,
  FG_TRUSS,
  FG_FRAME
} fg_structure_kind;

typedef enum fg_direction { FG_X, FG_Y, FG_Z, FG_RX, FG_RY, FG_RZ, FG_DIRECTIONS } fg_direction;

/* Two bars that meet alone, with less of a bend than this, are meant to be in line. */
#define FG_SPLIT_BEND 1e-3

/* One release: an end of a member moves apart from its joint, along or about a section's axis. */
typedef struct fg_release {
  fg_index member;
  int end;
  fg_direction direction;
} fg_release;

/* A tie from a node to the ground: a spring, or a *guide*, which is an inclined support. A node's
 * guides are at right angles to each other and to its held freedoms. */
typedef struct fg_restraint {
  fg_index node, next;         /* the node's next link, or FG_NONE */
  double along[FG_DIRECTIONS]; /* a unit vector, by freedom */
  double flexibility;          /* 0 for a guide; a rotation counts times the lever */
} fg_restraint;

/* Freedom d of node i has the place i * freedoms + d, and the hinges have the places after those.
 * Each place of the structure that is not held is an equation: a row of the equilibrium matrix.
 * Equations ascend with their places. */
typedef struct fg_structure {
  const fg_mesh *mesh;
  fg_structure_kind kind;
  int dimension; /* 2 if plane, else 3 */
  int flat_axis; /* FG_X or FG_Y if just that coordinate is the same throughout; else FG_NONE */
  int freedoms;  /* of each node: 2, 3 or 6 */
  fg_direction direction[FG_DIRECTIONS]; /* of each freedom; a plane frame has x, y, rz */
  fg_index element_count, node_count, held_count, equation_count;
  fg_index *elements; /* of the mesh, ascending, all of one dimension */
  bool *has_node;     /* for each node of the mesh */
  bool *held;         /* for each place */
  double *settlement; /* for each place: where a support puts it */
  fg_index *equation; /* for each place, or FG_NONE */
  double size;        /* the diagonal of the box round its nodes: the scale for tolerances */
  double lever;       /* of a truss or frame: the mean length of a run between two junctions */
  double tolerance;   /* relative, for ranks: above what the rounding of its coordinates can do */
  double rounding;    /* how far a node may be from where it is meant to be: see precision.h */
  fg_index places, hinge_count, link_count; /* links count in `held_count` too */
  struct fg_on_curve *curves;               /* for each member */
  /* Each of these is NULL if the structure has no such thing. */
  unsigned *released;    /* for each member: the bits of fg_release_bit */
  fg_index *first_hinge; /* member e has those from here up to that of e + 1 */
  fg_release *hinges;
  bool *is_idle; /* for each place: held, though by no support, to stop a turn that moves no node */
  fg_index *first_link; /* for each node, or FG_NONE */
  fg_restraint *links;
  double *roll;        /* for each member: of its section about its axis, in radians */
  double *flexibility; /* for each member, if they are so far apart that cycles should heed them */
  fg_pool pool;
} fg_structure;

/* `kind` is one of FG_STRUCTURES. `groups` ("deck; piers") chooses the elements, by default those
 * of the top dimension. `supports` holds freedoms: "wall: x y z; roller: z=-0.5; base: fixed". Each
 * may be NULL. The caller frees the structure, whether or not the call succeeded. */
fg_status fg_structure_create(const fg_mesh *mesh, const char *kind, const char *groups,
                              const char *supports, fg_structure *structure, fg_context *context);
/* The same from all the texts of a model, which may not have links. */
fg_status fg_structure_from_texts(const fg_mesh *mesh, const fg_texts *texts,
                                  fg_structure *structure, fg_context *context);
/* Its two steps, which allow links. Between them, `roll` may be set and `released` added to. */
fg_status fg_structure_read(const fg_mesh *mesh, const fg_texts *texts, fg_structure *structure,
                            fg_context *context);
fg_status fg_structure_finish(fg_structure *structure, fg_context *context);
/* Some of the elements of `whole`, ascending, as a structure of the same kind and dimension with no
 * supports. The caller frees it likewise. */
fg_status fg_structure_part(const fg_structure *whole, fg_index count, const fg_index *elements,
                            fg_structure *part, fg_context *context);
void fg_structure_free(fg_structure *structure);

fg_span fg_structure_name(const fg_structure *structure); /* one of FG_STRUCTURES */
const char *fg_direction_name(fg_direction direction);    /* "x" ... "rz" */

static inline bool fg_structure_is_skeletal(const fg_structure *structure) {
  return structure->kind == FG_TRUSS || structure->kind == FG_FRAME;
}

/* The freedom of a direction, or FG_NONE if the structure does not move so. */
static inline int fg_freedom_of(const fg_structure *structure, int direction) {
  int d = structure->freedoms - 1;
  while (d >= 0 && (int)structure->direction[d] != direction) d--;
  return d;
}

static inline fg_index fg_node_places(const fg_structure *structure) {
  return structure->mesh->node_count * structure->freedoms;
}

/* The rigid motions of one body: 3 or 6. */
static inline int fg_body_freedoms(const fg_structure *structure) {
  return 3 * (structure->dimension - 1);
}

/* The mesh's nodes of the structure's element `e`. A member runs from the first to the second. */
static inline const fg_index *fg_structure_nodes(const fg_structure *structure, fg_index e) {
  return fg_element_nodes(structure->mesh, structure->elements[e]);
}

static inline fg_index fg_node_of_place(const fg_structure *structure, fg_index place) {
  if (place < fg_node_places(structure)) return place / structure->freedoms;
  const fg_release *hinge = &structure->hinges[place - fg_node_places(structure)];
  return fg_structure_nodes(structure, hinge->member)[hinge->end];
}

/* The position in the structure of one of the mesh's elements, or FG_NONE. */
fg_index fg_structure_position(const fg_structure *structure, fg_index element);

/* From the first node of element `e` to its second: the length of a member. */
double fg_first_edge_length(const fg_structure *structure, fg_index e);

/* Writes the places of element `e`: its nodes' in turn, and then its hinges'. Returns how many. */
int fg_element_places(const fg_structure *structure, fg_index e, fg_index *places);

/* How many of a node's freedoms are held. */
int fg_held_freedoms(const fg_structure *structure, fg_index node);

#endif

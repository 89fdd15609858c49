/* The free motions of any structure: those that strain no element and move no support.
 *
 * Each rigid body is reduced to three or six unknowns, and the motions are the null space of what
 * ties the bodies to each other and to the ground. So the cost is that of a sparse QR factorisation
 * with a column for each unknown: next to nothing for a frame or a sound solid. */
#ifndef FG_STATICS_MOTIONS_H
#define FG_STATICS_MOTIONS_H

#include "sparse/qr.h"
#include "statics/bodies.h"

/* Where a tie acts: `pull` on the first body at the first node, and its opposite on the second. A
 * support has no second body. Only a bar has two different nodes. */
typedef struct fg_tie {
  fg_index node[2], body[2];
  double pull[3];
} fg_tie;

typedef struct fg_motions {
  int rigid;           /* motions of the whole as one body; none are counted if it has supports */
  fg_index mechanisms; /* all the other free motions */
  fg_index near;       /* those of them that are mechanisms only to within the rounding */
  double nearest;      /* how far nodes must move to make a mechanism, if that has been found out */
  fg_index anchor[FG_DIRECTIONS]; /* the places at which the rigid motions are held */
  fg_bodies bodies;
  fg_sparse ties; /* a column for each: what the unknowns must satisfy */
  fg_tie *tie;
  fg_echelon echelon; /* of the ties, with the rigid motions held at the largest body */
  double *amount;     /* of each unknown in the selected mechanism */
} fg_motions;

/* The caller frees `motions`, whether or not the call succeeded. */
fg_status fg_find_motions(const fg_structure *structure, fg_motions *motions, fg_context *context);
void fg_motions_free(fg_motions *motions);

/* Of the mean element: about what a structure can be built to. */
#define FG_NEAR_ENOUGH_TO_WARN 1e-3

/* Sets `nearest`, to first order. It is infinite if rigid bodies are all that there is to see. */
fg_status fg_find_nearest_mechanism(fg_motions *motions, fg_context *context);

/* Selects a mechanism, from 0; or with FG_NONE a random blend of all, which moves all that can. */
void fg_select_mechanism(fg_motions *motions, fg_index which);

/* In the selected mechanism: the translation of a point that moves with a body, and the body's
 * rotation times the structure's size. */
void fg_motion_at(const fg_motions *motions, fg_index body, const double point[3],
                  double motion[FG_DIRECTIONS]);

static inline void fg_motion_of_node(const fg_motions *motions, fg_index node,
                                     double motion[FG_DIRECTIONS]) {
  fg_motion_at(motions, motions->bodies.of_node[node], motions->bodies.structure->mesh->xyz[node],
               motion);
}

/* Where the selected mechanism moves most. It is a rotation only if no node moves. */
typedef struct fg_peak {
  fg_index node;
  fg_direction direction;
  double amount;
} fg_peak;

fg_peak fg_mechanism_peak(const fg_motions *motions);

/* For a truss that moves along its `flat_axis`, whose name it takes. */
#define FG_FLAT_ADVICE \
  "a plane truss has one z throughout, so draw it that way, or hold it with \"*: %s\""

/* Fails, naming a node and a direction, if the structure has any free motion. */
fg_status fg_require_stable(const fg_structure *structure, fg_context *context);

#endif

#ifndef FG_RIGIDITY_API_H
#define FG_RIGIDITY_API_H

#include "femgraph.h"

/* ---- Indeterminacy and mechanisms ---- */

#define FG_EXPANSIONS "none|group|entity"

typedef struct fg_rigidity_options {
  size_t size;
  const char *structure; /* FG_STRUCTURES */
  const char *groups;    /* "deck; piers"; by default the top-dimension elements */
  const char *supports;  /* "pin: x y; roller: y" */
  const char *expansion; /* FG_EXPANSIONS: the parts of the table "expansion" */
  int shown;             /* the most mechanisms to name and draw; by default 50 */
  int table;             /* adds "element_table" */
  int views;
} fg_rigidity_options;

/* Report: structure, dimension, nodes, elements, reactions, static_indeterminacy,
 * counted_indeterminacy, kinematic_indeterminacy, rigid_body_motions, mechanisms, rigid_clusters;
 * for members, critical_members; for trusses, split_joints; for plane trusses, graph_mechanisms and
 * geometric_mechanisms; and the tables "motions" and "expansion".
 * Data: "element_table", the cluster of each element and whether it is critical. */
FG_API fg_status fg_rigidity(const fg_mesh *mesh, const fg_rigidity_options *options,
                             fg_result **result, fg_context *context);

#endif

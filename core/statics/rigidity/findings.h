/* What the rigidity report says beyond the free motions. */
#ifndef FG_STATICS_RIGIDITY_FINDINGS_H
#define FG_STATICS_RIGIDITY_FINDINGS_H

#include "base/text.h"
#include "statics/motions.h"

/* The independent forces in the elements: 2N - 3 or 3N - 6 for one that is no member. */
fg_offset fg_count_forces(const fg_structure *structure);

/* The number of independent self-stresses. */
static inline fg_offset fg_static_indeterminacy(const fg_motions *motions) {
  const fg_structure *structure = motions->bodies.structure;
  return fg_count_forces(structure) - structure->equation_count + motions->rigid +
         motions->mechanisms;
}

/* Sorts the structure's elements into clusters that move as one body in every free motion, numbered
 * from 0 by their first element. A bar on a hinge goes to one side. Selects another mechanism. */
fg_status fg_find_clusters(fg_motions *motions, fg_index *cluster, fg_index *count,
                           fg_context *context);

/* Marks with 1 the members that no self-stress reaches, and the others with 0. */
fg_status fg_find_critical(fg_motions *motions, fg_index *critical, fg_index *count,
                           fg_context *context);

/* The mechanisms that a plane truss would have with its joints in general position. */
fg_status fg_generic_mechanisms(const fg_structure *structure, fg_index *count,
                                fg_context *context);

/* In the order of FG_EXPANSIONS. Groups that overlap each keep the elements that they share. */
typedef enum fg_expansion {
  FG_NO_EXPANSION,
  FG_BY_GROUP,
  FG_BY_ENTITY,
  FG_BY_OVERLAP
} fg_expansion;

/* Rebuilds the structure a physical group, or else an entity, at a time (Kaveh 2.3), and appends a
 * table of what each part and each interface adds. */
fg_status fg_tabulate_expansion(const fg_motions *whole, fg_expansion parts, fg_text *table,
                                fg_context *context);

#endif

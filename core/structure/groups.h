/* The group of a clause, as the place where something acts on a structure. */
#ifndef FG_STRUCTURE_GROUPS_H
#define FG_STRUCTURE_GROUPS_H

#include "structure/shape.h"
#include "structure/structure.h"

/* Takes `*` as the structure's elements, and fails if any other group has a node that the
 * structure lacks. With `top_only`, a name that is used in several dimensions means the highest. */
fg_status fg_place_clause(const fg_structure *structure, bool top_only, fg_clause *clause,
                          fg_context *context);

/* Makes `*shape`, which starts zeroed, that of the element, unless it is already. `*of` remembers
 * the element that it was made for. */
fg_status fg_update_shape(const fg_mesh *mesh, fg_index element, fg_pool *pool, fg_shape *shape,
                          fg_index *of, fg_context *context);

/* The length, area or volume that a sample stands for. `normal` receives the unit normal of a
 * surface, or that of a curve within the xy plane. */
double fg_sample_measure(const fg_shape *shape, const fg_sample *sample, const fg_mesh *mesh,
                         fg_index element, double normal[3]);

/* Reads a section whose values are positive and add up, such as springs. Each of a group's points
 * gets the whole value. On curves, surfaces or volumes it is for each unit of their measure, and is
 * lumped at the nodes. Word w of node i is added to `(*values)[i * width + w]`; the array is taken
 * from `pool`, or is NULL if there are no clauses. */
fg_status fg_read_lumped(const fg_structure *structure, const fg_texts *texts, fg_section section,
                         const char *words, int width, fg_pool *pool, double **values,
                         fg_context *context);

#endif

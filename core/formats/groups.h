/* A mesh's groups as writers need them: lists of members, under names that a format allows. */
#ifndef FG_FORMATS_GROUPS_H
#define FG_FORMATS_GROUPS_H

#include "base/map.h"
#include "formats/format.h"

/* A column for each group: its blocks, its elements, or the nodes of those; ascending. */
fg_status fg_group_blocks(const fg_mesh *mesh, fg_sparse *blocks, fg_context *context);
fg_status fg_group_members(const fg_mesh *mesh, fg_space space, fg_sparse *members,
                           fg_context *context);

/* A column for each part: its elements of the highest dimension, ascending. */
fg_status fg_part_members(const fg_output *output, fg_sparse *members, fg_context *context);
/* A number from 1 for each group, distinct across dimensions: its own, unless that is above `limit`
 * or a group of a higher dimension has it. Returns the highest. The pool records any failure. */
int fg_distinct_group_numbers(const fg_mesh *mesh, int limit, int **numbers, fg_pool *pool);

/* Hands out names that are legal and distinct in any case. Starts zeroed, but for the rules. */
typedef struct fg_namer {
  int longest;            /* in bytes; at least 16 */
  const char *also_legal; /* besides ASCII letters, digits and "_", which replaces the rest */
  bool allows_utf8, starts_with_letter;
  fg_warnings *warnings; /* told of each name that had to change; may be NULL */
  fg_map taken;
  fg_pool pool; /* owns the names, and records any failure */
} fg_namer;

/* Each gives "" if out of memory. A group with no name is called as Gmsh calls it, such as
 * "PhysicalSurface7". */
const char *fg_legal_name(fg_namer *namer, const char *wanted);
const char *fg_legal_group_name(fg_namer *namer, const fg_group *group);
const char *fg_legal_part_name(fg_namer *namer, fg_index part); /* "part_1" for the first */

#endif

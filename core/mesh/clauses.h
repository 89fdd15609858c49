/* The little language of supports, loads and materials: "wall: x y z; tip: fz=-1000".
 *
 * A clause is a group, a colon, and terms; a term is a word, or word=number. The group is a
 * physical name, in double quotes if it holds a semicolon; a physical number, after "point",
 * "curve", "surface" or "volume" if several dimensions use it; or `*` for every element. */
#ifndef FG_MESH_CLAUSES_H
#define FG_MESH_CLAUSES_H

#include "mesh/mesh.h"

typedef struct fg_term {
  int word; /* its position among the words allowed */
  bool has_value;
  double value;
} fg_term;

typedef struct fg_clause {
  fg_span group; /* as written; points into the text that was parsed */
  bool is_everything;
  fg_index element_count, term_count;
  fg_index *elements; /* ascending; at least one */
  fg_term *terms;     /* at least one */
} fg_clause;

typedef struct fg_clauses {
  fg_index count;
  fg_clause *clause;
  fg_pool pool; /* the caller frees it, whether or not parsing succeeded */
} fg_clauses;

/* `text` may be NULL. `words` are those allowed ("x|y|z"), and `what` names the option. If only
 * one word is allowed, a number alone is its value. */
fg_status fg_parse_clauses(const fg_mesh *mesh, const char *text, const char *words,
                           const char *what, fg_clauses *clauses, fg_context *context);

/* The same for groups alone, with no terms: "deck; piers". */
fg_status fg_parse_groups(const fg_mesh *mesh, const char *text, const char *what,
                          fg_clauses *clauses, fg_context *context);

bool fg_group_holds(const fg_group *group, const fg_mesh_block *block);

/* An MSH 2 file repeats an element, under the next tag, for each further physical group that it is
 * in. Such copies are left out of clauses and structures. */
bool fg_is_copy(const fg_mesh *mesh, fg_index element);

const char *fg_entity_name(int dimension); /* "point" ... "volume" */
/* Appends "steel", or "surface 7" for a group with no name. */
void fg_name_group(const fg_group *group, fg_text *text);
/* Appends "steel, wall, surface 7", or "none". */
void fg_list_groups(const fg_mesh *mesh, fg_text *text);

#endif

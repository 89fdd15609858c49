/* The little language of supports, loads and materials: "wall: x y z; tip: fz=-1000".
 *
 * A clause is a group, a colon, and terms; a term is a word, or word=number. The group is a
 * physical name, in double quotes if it holds a semicolon; a physical number, after "point",
 * "curve", "surface" or "volume" if several dimensions use it; or `*` for every element.
 * Where views are allowed, word=@NAME or word=@"NAME" takes its values from one. */
#ifndef FG_MESH_CLAUSES_H
#define FG_MESH_CLAUSES_H

#include "mesh/mesh.h"

/* Each clause costs a pass over the elements, and may list them all. */
enum { FG_MOST_CLAUSES = 20000, FG_MOST_TERMS = 256, FG_LONGEST_TEXT = 1 << 24 };

typedef struct fg_term {
  int word; /* its position among the words allowed */
  bool has_value;
  double value;
  fg_span view; /* empty unless one is named, in place of a value */
} fg_term;

typedef struct fg_clause {
  fg_span group;     /* as written; points into the text that was parsed */
  const char *what;  /* for messages: the option, or the line of a file */
  const char *words; /* those allowed */
  fg_span heading;   /* that it stands under, if the reader sets it */
  bool is_everything;
  fg_index element_count, term_count;
  fg_index *elements; /* ascending; at least one */
  fg_term *terms;     /* at least one */
} fg_clause;

typedef struct fg_clauses {
  fg_index count;
  fg_clause *clause;
  bool takes_views;
  fg_pool pool; /* the caller frees it, whether or not parsing succeeded */
} fg_clauses;

/* `text` may be NULL. `words` are those allowed ("x|y|z"), and `what` names the option. If only
 * one word is allowed, a number alone is its value. */
fg_status fg_parse_clauses(const fg_mesh *mesh, const char *text, const char *words,
                           const char *what, fg_clauses *clauses, fg_context *context);

/* The same for groups alone, with no terms: "deck; piers". */
fg_status fg_parse_groups(const fg_mesh *mesh, const char *text, const char *what,
                          fg_clauses *clauses, fg_context *context);

/* The steps of parsing. The first cuts `*rest` at the first `stop` that is not within double
 * quotes, and returns what came before, trimmed. The second adds one clause: a group alone if
 * `words` is NULL. With no `mesh`, any name stands for the group, and has no elements. `what` must
 * last. */
fg_span fg_cut_at(fg_span *rest, char stop);
fg_status fg_add_clause(const fg_mesh *mesh, fg_span text, const char *words, const char *what,
                        fg_clauses *clauses, fg_context *context);
fg_status fg_check_text_length(fg_span text, const char *what, fg_context *context);

#define FG_EACH_CLAUSE(one, clauses)          \
  for (fg_clause * (one) = (clauses)->clause; \
       (one) && (one) < (clauses)->clause + (clauses)->count; (one)++)
#define FG_EACH_TERM(term, clause)                                                               \
  for (const fg_term *(term) = (clause)->terms; (term) < (clause)->terms + (clause)->term_count; \
       (term)++)

static inline fg_span fg_term_word(const fg_clause *clause, const fg_term *term) {
  return fg_choice_name(clause->words, term->word);
}

/* As fg_fail, with a message that begins by naming the clause. */
#define fg_refuse(clause, context, code, ...) (fg_blame(clause, context, __VA_ARGS__), (code))
void fg_blame(const fg_clause *clause, fg_context *context, const char *format, ...) FG_PRINTF(3);

/* Fails unless each of the clause's terms has a value or a view. */
fg_status fg_require_values(const fg_clause *clause, fg_context *context);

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

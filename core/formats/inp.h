/* The keyword decks of Abaqus and CalculiX. inp.c walks through a deck, inp_keywords.c says which
 * fields are numbers of nodes and elements, and inp_lines.c deals with those. inp_write.c writes a
 * new deck. */
#ifndef FG_FORMATS_INP_H
#define FG_FORMATS_INP_H

#include "formats/builder.h"
#include "formats/copier.h"

/* ---- Element types (inp_types.c) ---- */

typedef enum fg_inp_role {
  FG_INP_SOLID,
  FG_INP_PLANE,
  FG_INP_SHELL,
  FG_INP_BEAM,
  FG_INP_NETWORK, /* a line of three nodes, of which an end may be 0 */
  FG_INP_LINK     /* springs, masses and the like, which only couple their nodes */
} fg_inp_role;

typedef struct fg_inp_type {
  fg_element_type shape; /* of a link, only the count of nodes */
  fg_inp_role role;
} fg_inp_type;

/* `name` is in capitals, and becomes that of the shape. False if there is no such type. */
bool fg_inp_find_type(const char *name, fg_inp_type *type);
/* The facet in fg_topology of the face S1, S2, ... of a solid, or FG_NONE. */
int fg_inp_facet(fg_family family, int face);

fg_status fg_inp_write(const fg_output *output, fg_sink *out, fg_context *context);

/* ---- Keywords (inp_keywords.c) ---- */

typedef enum fg_inp_kind {
  FG_INP_PLAIN, /* `fields` says all */
  FG_INP_NODE,
  FG_INP_ELEMENT,
  FG_INP_SET,
  FG_INP_SURFACE,
  FG_INP_EQUATION,
  FG_INP_MPC,
  FG_INP_COUPLING,  /* of the nodes that its parameters and its lines name */
  FG_INP_LOAD,      /* the label in the second field may make nodes of later ones */
  FG_INP_CONSTANTS, /* `fields` runs on over all lines, and numbers may be written as reals */
  FG_INP_FIRST_LINE,
  FG_INP_CONTINUED, /* a full line may go on in the next, which then starts with no number of ours
                     */
  FG_INP_SYSTEM,
  FG_INP_USER_ELEMENT,
  FG_INP_PART,
  FG_INP_INSTANCE,
  FG_INP_END_SCOPE,
  FG_INP_MODES,      /* finds them */
  FG_INP_USES_MODES, /* which may be those of another job */
  FG_INP_USER,       /* calls on code of the user's */
  FG_INP_PINNED,     /* holds numbers that cannot be changed */
  FG_INP_GENERATOR   /* makes nodes or elements by a rule */
} fg_inp_kind;

typedef struct fg_inp_keyword {
  const char *names;     /* "A|B": in capitals, without blanks */
  const char *condition; /* "" or "P" or "P=A|B": P is given, with a value that starts as A or B */
  fg_inp_kind kind;
  /* Of a data line: n is a node or a set of them, e an element or a set, "." neither. A "*" repeats
   * the letter before it. For FG_INP_PINNED it is the cause. */
  const char *fields;
} fg_inp_keyword;

enum { FG_INP_LONGEST_WORD = 96, FG_INP_MOST_PARAMETERS = 32, FG_INP_MOST_NODES = 1000 };
enum { FG_INP_PER_LINE = 16 }; /* the most fields that the solvers take */

/* A keyword line. */
typedef struct fg_inp_card {
  char name[FG_INP_LONGEST_WORD];
  int count;
  struct fg_inp_parameter {
    fg_span name, value; /* trimmed */
    const char *comma;   /* before it */
  } parameters[FG_INP_MOST_PARAMETERS];
} fg_inp_card;

/* Copies in capitals, without blanks and quotes, and cuts what is too long. */
void fg_inp_squeeze(fg_span text, char word[FG_INP_LONGEST_WORD]);
fg_span fg_inp_unquoted(fg_span text);
bool fg_inp_is_among(const char *word, const char *choices);
/* The first of "A|B" that is given, or NULL. */
const struct fg_inp_parameter *fg_inp_parameter(const fg_inp_card *card, const char *names);
fg_span fg_inp_value(const fg_inp_card *card, const char *names); /* empty if it is not given */
const fg_inp_keyword *fg_inp_find_keyword(const fg_inp_card *card);

/* ---- What reading learns, and copying uses ---- */

/* A part or an instance with a mesh has numbers of its own. Scope 0 is all that lies outside. */
typedef struct fg_inp_scope {
  const char *instance;                         /* the name of its first, or NULL */
  fg_tag highest[FG_SPACES], offset[FG_SPACES]; /* offsets keep the tags of scopes apart */
  int last_block;                               /* its last *ELEMENT, counted in keywords */
  double placing[10]; /* a shift, two points of an axis, and degrees about that */
} fg_inp_scope;

typedef struct fg_inp_node {
  fg_index tag, scope;
  double xyz[3];
} fg_inp_node;

typedef struct fg_inp_element {
  fg_index tag, scope;
  fg_offset start; /* of its nodes: among the builder's, or for a link in `link_nodes` */
  short nodes;
  unsigned char family, role;
} fg_inp_element;

enum { FG_INP_SURFACES = FG_SPACES, FG_INP_NODE_SURFACES, FG_INP_SET_KINDS };
enum { FG_INP_WHOLE = -1, FG_INP_NO_FACE = -2 };

typedef struct fg_inp_member {
  fg_index place; /* among the deck's nodes or elements, once sorted; until then its tag */
  int facet;      /* in fg_topology, or FG_INP_WHOLE */
} fg_inp_member;

typedef struct fg_inp_set {
  const char *name;
  int kind, scope; /* a kind is a space, or one of the surfaces above */
  fg_space space;  /* of its members */
  fg_index size;
  bool is_defined, is_unsorted; /* the second: it has that parameter */
  bool is_printed;              /* by *NODE PRINT */
  bool is_ordered;              /* a constraint goes by the order of its members */
  fg_list members;
} fg_inp_set;

/* A field that gives members to a set or nodes to a coupling: a range of tags, or another set. */
typedef struct fg_inp_entry {
  fg_index owner; /* the set, or the coupling */
  fg_index set;   /* or FG_NONE */
  fg_index first, last, step, scope;
  fg_space space;
  char face[6]; /* the label of a surface's */
} fg_inp_entry;

typedef struct fg_inp_deck {
  fg_list scopes, sets;
  fg_list foreseen;        /* the scopes as a first reading found them, if they need offsets */
  fg_list nodes, elements; /* by tag, once all is read */
  fg_list link_nodes;      /* of fg_tag */
  fg_list entries, couplings;
  fg_list numbered; /* of bool: whether each include holds numbers of nodes or elements */
  fg_map set_of_name, scope_of_name, nodes_of_type;
  bool has_offsets, repeats_nodes;
  size_t bytes; /* with those of includes */
  fg_pool *pool;
} fg_inp_deck;

/* One pass through a deck. */
typedef struct fg_inp_pass {
  fg_inp_deck *deck;
  fg_pool pool;
  fg_map list_of_card;          /* records trade places only among keyword lines that agree */
  double origin[3], axes[3][3]; /* of *SYSTEM */
  size_t next_line;
  size_t tags;            /* so far */
  int keywords, includes; /* likewise */
  int scope;              /* of the present place */
  bool is_reading;        /* or else it copies */
  bool renumbers, has_modes, has_system;

  const fg_inp_keyword *keyword; /* the present one, or NULL */
  fg_inp_type type;
  fg_tag element, nodes[FG_INP_MOST_NODES];
  int lines, fields; /* of its data, so far */
  int data_scope, list;
  fg_index set, coupling; /* which it adds to */
  int wanted;             /* nodes of an element, or terms of an equation, that are still to come */
  fg_index paired;        /* the last set of several nodes in this constraint */
  bool generates, places, sorts; /* its lines are ranges; place an instance; may trade places */
  bool may_be_grounded;          /* its elements may lack their second node */
  char coordinates;              /* R, C or S */
  char place[FG_INP_LONGEST_WORD + 1];
} fg_inp_pass;

static inline fg_inp_scope *fg_inp_scope_at(const fg_inp_deck *deck, int scope) {
  return (fg_inp_scope *)deck->scopes.items + scope;
}

static inline fg_inp_set *fg_inp_set_at(const fg_inp_deck *deck, fg_index set) {
  return (fg_inp_set *)deck->sets.items + set;
}

static inline const fg_inp_element *fg_inp_element_at(const fg_inp_deck *deck, fg_index place) {
  return (const fg_inp_element *)deck->elements.items + place;
}

static inline const fg_inp_node *fg_inp_node_at(const fg_inp_deck *deck, fg_index place) {
  return (const fg_inp_node *)deck->nodes.items + place;
}

/* ---- Fields (inp_fields.c) and data lines (inp_lines.c) ---- */

/* Takes the next field off `rest`, with its blanks. False when there is none. */
bool fg_inp_next_field(fg_span *rest, fg_span *field);
bool fg_inp_read_whole(fg_span text, int64_t *value);
void fg_inp_refuse_field(fg_scanner *in, fg_span field, const char *expected);
/* Returns how many there were, up to `most`. */
int fg_inp_scan_reals(fg_scanner *in, fg_span *rest, double *values, int most);
/* Refuses a copy with new numbers. */
void fg_inp_pin(fg_scanner *in, const fg_inp_pass *pass, const char *cause);
/* Takes the "instance." off a field, if there is such an instance. Returns the field's scope. */
int fg_inp_take_instance(const fg_inp_pass *pass, fg_span *text);
/* Each changes the field in the copy. For the first it is a plain number of the present scope. For
 * the second it may be of any instance, or name a set. */
fg_index fg_inp_scan_tag(fg_scanner *in, fg_inp_pass *pass, fg_space space, fg_span field);
fg_inp_entry fg_inp_note(fg_scanner *in, fg_inp_pass *pass, fg_space space, fg_span field);
/* While reading, each keeps an entry that names something: for `owner`, or the present coupling. */
void fg_inp_add_entry(fg_scanner *in, fg_inp_pass *pass, fg_list *list, fg_index owner,
                      fg_inp_entry entry);
void fg_inp_couple(fg_scanner *in, fg_inp_pass *pass, fg_inp_entry entry);
void fg_inp_scan_data(fg_scanner *in, fg_inp_pass *pass, fg_span line);

/* ---- Parts (inp_parts.c) ---- */

bool fg_inp_add_scope(fg_scanner *in, fg_inp_deck *deck);
/* The scope of a part or an instance. A new name gets `wanted`, which may be the next to add. */
int fg_inp_scope_called(fg_scanner *in, fg_inp_deck *deck, fg_span name, fg_inp_kind kind,
                        fg_index wanted);
void fg_inp_start_instance(fg_scanner *in, fg_inp_pass *pass, const fg_inp_card *card);
/* A keyword ends `at` this byte. After a scope's last *ELEMENT, inserts the sets of a partition. */
void fg_inp_put_parts(fg_scanner *in, fg_inp_pass *pass, int scope, int keyword, size_t at);

/* ---- The mesh (inp_mesh.c) and its sets (inp_sets.c) ---- */

/* Adds an item to one of the deck's lists. NULL after a failure. */
void *fg_inp_add(fg_scanner *in, fg_inp_deck *deck, fg_list *list, const void *item, size_t size);
/* A key for a name within some `space` of names, as the solvers compare them. */
uint64_t fg_inp_key(fg_span name, uint64_t space);
/* Finds or adds a set. FG_NONE after a failure. */
fg_index fg_inp_set_called(fg_scanner *in, fg_inp_deck *deck, int kind, int scope, fg_span name);
/* The position of the first node or element whose tag is at least this; and that tag, or FG_NONE.
 */
fg_index fg_inp_place(const fg_inp_deck *deck, fg_space space, fg_index tag);
fg_index fg_inp_tag_at(const fg_inp_deck *deck, fg_space space, fg_index place);
/* The next member of a range, from `*place` on, which starts as FG_NONE. False at the end. */
bool fg_inp_next_member(const fg_inp_deck *deck, const fg_inp_entry *range, fg_index *place);
/* Whether a tag may be a member of a range: one of a part takes only that part's. */
bool fg_inp_is_in_scope(const fg_inp_deck *deck, const fg_inp_entry *range, fg_index tag);
/* Sorts the nodes and the elements. True if two scopes have a tag in common. */
bool fg_inp_sort(fg_scanner *in, fg_inp_deck *deck);
void fg_inp_build_nodes(fg_scanner *in, fg_inp_deck *deck);
void fg_inp_build_links(fg_scanner *in, const fg_inp_deck *deck);
/* Hands the builder the nodes, the links, the couplings and the groups. */
void fg_inp_finish(fg_scanner *in, fg_inp_deck *deck);

#endif

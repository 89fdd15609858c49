/* What the files of the Nastran format share. docs/formats/bdf.md tells what they do. */
#ifndef FG_FORMATS_BDF_H
#define FG_FORMATS_BDF_H

#include "formats/builder.h"
#include "formats/copier.h"

enum {
  FG_BDF_SMALL = 8, /* columns of a field */
  FG_BDF_LARGE = 16,
  FG_BDF_ROW = 8,      /* data fields on a line of small ones */
  FG_BDF_COLUMNS = 72, /* of a line, without its continuation mark */
  FG_BDF_HIGHEST = 99999999,
  /* The numbers that all ranges together may stand for: so many, and so many more for each byte. */
  FG_BDF_FREE_ALLOWANCE = 1 << 20,
  FG_BDF_RANGE_ALLOWANCE = 4
};

/* ---- Lines into cards (bdf_lines.c) ---- */

typedef struct fg_bdf_field {
  fg_span text, cell; /* without and with the blanks around it */
  int width;          /* 0 if commas bound it */
} fg_bdf_field;

typedef struct fg_bdf_card {
  char name[FG_BDF_SMALL + 1]; /* in capitals, padded with zeros */
  fg_list fields;              /* the data: from field 2, and without continuation marks */
  size_t begin, end;           /* without the last line end */
  const char *obstacle;        /* to changing its numbers where they stand; or NULL */
  bool is_garbled, replicates;
} fg_bdf_card;

/* Of one file. Starts zeroed, but for the scanner. */
typedef struct fg_bdf_reader {
  fg_scanner *in;
  fg_bdf_card next, card, replicator;
  fg_map continuations, marks; /* by name, once a continuation is found astray */
  fg_list offsets;             /* of the continuations, as size_t; 0 once taken */
  fg_offset replicas;
  fg_pool pool;
} fg_bdf_reader;

/* Passes the next entry, and returns the number of cards that it stands for. Call `fg_bdf_take`
 * for each; its card lasts until the next call of either. */
int fg_bdf_read(fg_bdf_reader *reader);
const fg_bdf_card *fg_bdf_take(fg_bdf_reader *reader);

static inline fg_span fg_bdf_text(const fg_bdf_card *card, fg_offset field) {
  return field < card->fields.count ? ((const fg_bdf_field *)card->fields.items)[field].text
                                    : (fg_span){"", 0};
}

/* ---- Single fields (bdf_fields.c) ---- */

fg_span fg_bdf_uncommented(fg_span line);
/* Is it one of "a|b|c", in any case? */
bool fg_bdf_is_among(fg_span word, fg_span words);
/* False if the text is no such number. A real may be whole, and its exponent may lack the E. */
bool fg_bdf_integer(fg_span text, int64_t *value);
bool fg_bdf_real(fg_span text, double *value);
/* These fail the scan instead. A blank is 0, and an identifier is not negative. */
int fg_bdf_identifier_at(fg_scanner *in, const fg_bdf_card *card, int field);
double fg_bdf_real_at(fg_scanner *in, const fg_bdf_card *card, int field);
/* Fills a large field with as many digits as fit. Returns a bound on the error; 0 if all fit. */
double fg_bdf_print_real(char field[FG_BDF_LARGE], double value);

/* A card being written in fixed fields. */
typedef struct fg_bdf_printer {
  fg_sink *out;
  const char *line_end;
  int width, filled, owed; /* the line's fields so far, and the blanks that the last one lacks */
} fg_bdf_printer;

void fg_bdf_begin(fg_bdf_printer *printer, const char *name);
void fg_bdf_put_text(fg_bdf_printer *printer, fg_span text);
void fg_bdf_put_integer(fg_bdf_printer *printer, int64_t value);
/* Puts the comments that stand in some text, each on a line of its own. */
void fg_bdf_put_comments(const fg_bdf_printer *printer, const char *first, const char *end);

/* ---- The table of cards (bdf_cards.c) ---- */

typedef struct fg_bdf_rule {
  const char *names;           /* "FORCE|MOMENT" */
  const char *pattern;         /* a letter for each field; NULL if this form is not understood */
  const char *when;            /* "1=0 2=1|6": what some fields must be; "*=" is any; or NULL */
  const fg_element_type *type; /* with all its nodes, if it is an element of the mesh */
} fg_bdf_rule;

/* Enters each name into a map. */
void fg_bdf_index_rules(fg_map *map);
/* NULL if the card is not understood. */
const fg_bdf_rule *fg_bdf_rule_for(const fg_map *map, const fg_bdf_card *card);

/* The types that are written. Nastran itself lacks the last. */
enum { FG_BDF_TYPES = 15 };
extern const fg_element_type fg_bdf_types[FG_BDF_TYPES];

/* ---- Coordinate systems (bdf_systems.c) ---- */

/* Starts zeroed, but for the pools of the maps. */
typedef struct fg_bdf_systems {
  fg_map system_of_number, grid_of_tag;
  fg_list systems, grids;
  int usual;       /* for grids that name none, from GRDSET */
  bool need_grids; /* some are defined by grids */
} fg_bdf_systems;

/* Notes a CORD1x, CORD2x or GRDSET card, and passes over any other. */
void fg_bdf_note_system(fg_scanner *in, fg_bdf_systems *all, const fg_bdf_card *card);
void fg_bdf_note_grid(fg_scanner *in, fg_bdf_systems *all, const fg_bdf_card *card);
/* Where a GRID card's point lies in the basic system. */
void fg_bdf_locate(fg_scanner *in, fg_bdf_systems *all, const fg_bdf_card *card, double xyz[3]);

/* ---- A deck ---- */

/* What is known of the whole deck before its mesh is built: the document's state. */
typedef struct fg_bdf_deck {
  fg_map rules;
  fg_map set_uses;     /* holds `fg_bdf_use_key` for each use of a case control's SET */
  fg_map name_of_item; /* sets and properties, as places in `names` */
  fg_list names;       /* of fg_span */
  fg_bdf_systems systems;
  bool has_elements, has_properties;
  bool goes_by_position;  /* it has matrices whose rows no card names */
  bool comments_on_tags;  /* as a preprocessor's comments do */
  bool includes_sequence; /* an included file has SEQGP cards */
  int highest_set;
  char unread[FG_BDF_SMALL + 1]; /* the first card that may be an element, and is not understood */
  char cause[256];               /* of keeping the tags */
} fg_bdf_deck;

/* What a SET lists may also be no tags, but frequencies, modes or the like. */
static inline uint64_t fg_bdf_use_key(int64_t set, fg_space space) {
  return (uint64_t)set << 2 | (unsigned)space;
}

/* What bdf_mesh.c remembers from card to card. */
typedef struct fg_bdf_building {
  fg_map properties, stand_ins; /* that have groups; the springs and points taken into the mesh */
  char last_left[FG_BDF_SMALL + 1];
  int run; /* of elements between two comments */
} fg_bdf_building;

/* One pass over a deck and its includes. */
typedef struct fg_bdf_walk {
  fg_scanner *in; /* of the file that it is in */
  fg_bdf_deck *deck;
  enum { FG_BDF_SURVEY, FG_BDF_SURVEY_GRIDS, FG_BDF_SCAN } job;
  enum { FG_BDF_EXECUTIVE, FG_BDF_CASES, FG_BDF_PLOTS, FG_BDF_BULK, FG_BDF_ENDED } section;
  const char *line_end;
  fg_offset allowance; /* of numbers that ranges may still stand for */
  fg_list joined;      /* of fg_tag: the points that the last card joins, 0 where it has none */
  fg_list listed;      /* of fg_tag: the new tags of a list */
  fg_bdf_building building;
  size_t last_place; /* for new cards, in the main file; 0 while there is none */
  fg_pool pool;
} fg_bdf_walk;

/* Is this a copy that gives an order, as new tags or as SEQGP cards? */
static inline bool fg_bdf_orders(const fg_copier *copier) {
  return copier && !(copier->names[FG_NODES].is_identity && copier->names[FG_ELEMENTS].is_identity);
}

/* ---- Cards into the mesh (bdf_mesh.c) ---- */

/* Notes the names that comments give to sets and properties, in HyperMesh's way. */
void fg_bdf_survey_comment(fg_bdf_walk *walk, fg_span comment);
void fg_bdf_survey_card(fg_bdf_walk *walk, const fg_bdf_card *card);
void fg_bdf_scan_card(fg_bdf_walk *walk, const fg_bdf_card *card);

/* ---- Tags in cards (bdf_tags.c) ---- */

/* Notes that a copy must leave every tag, since something here is not understood. */
void fg_bdf_keep_tags(fg_bdf_walk *walk, const char *format, ...) FG_PRINTF(2);
/* Is this a copy that changes tags? */
bool fg_bdf_renumbers(const fg_bdf_walk *walk);

typedef struct fg_bdf_range {
  int64_t first, last, step;
} fg_bdf_range;

/* Adds to `listed` the new tags of those in a range that exist. */
void fg_bdf_list_range(fg_bdf_walk *walk, fg_space space, fg_bdf_range range);
/* Are those listed all that lie in some range? None lie in one past the last tag. */
bool fg_bdf_listed_run(const fg_bdf_walk *walk, fg_space space, fg_bdf_range *run);
void fg_bdf_add_members(fg_bdf_walk *walk, fg_index group, fg_space space, fg_bdf_range range);
/* Reads or changes the tags in a card, and fills `joined`. Its list goes to `group`, if any. */
void fg_bdf_scan_tags(fg_bdf_walk *walk, const fg_bdf_card *card, const char *pattern,
                      fg_index group);

/* ---- Executive and case control (bdf_control.c) ---- */

/* Passes one statement. */
void fg_bdf_scan_control(fg_bdf_walk *walk);

/* ---- Writing (bdf_write.c) ---- */

fg_status fg_bdf_write(const fg_output *output, fg_sink *out, fg_context *context);
/* Puts a set for each part, with the numbers after `last_set`. */
fg_status fg_bdf_put_parts(const fg_output *output, int last_set, fg_bdf_printer *printer,
                           fg_context *context);

#endif

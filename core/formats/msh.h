/* Gmsh's MSH 1, 2, 4.0 and 4.1, as its reference manual and its readers define them. */
#ifndef FG_FORMATS_MSH_H
#define FG_FORMATS_MSH_H

#include "formats/builder.h"
#include "formats/copier.h"

enum { FG_MSH_INT = 4, FG_MSH_SIZE = 8, FG_MSH_REAL = 8 }; /* bytes in a binary file */
enum { FG_MSH_MOST_NODES = 1000 };                         /* of an element */

/* False for a code that is no Lagrange element. */
bool fg_msh_type(int64_t code, fg_element_type *type);
/* 0 if there is none. */
int fg_msh_code(fg_family family, int order, int nodes);

/* Version 3 was never more than a trial of Gmsh's, and is left to it. */
bool fg_msh_is_version_3(fg_bytes bytes);

/* Numbers as text or as bytes. */
typedef struct fg_msh_sink {
  fg_sink *sink;
  bool binary, swapped;
  bool in_line; /* a number stands on this line */
} fg_msh_sink;

static inline void fg_msh_put(fg_msh_sink *out, int64_t value, int width) {
  if (out->binary) {
    fg_put_binary(out->sink, (uint64_t)value, width, out->swapped);
    return;
  }
  if (out->in_line) fg_put_letter(out->sink, ' ');
  fg_put_integer(out->sink, value);
  out->in_line = true;
}

void fg_msh_put_reals(fg_msh_sink *out, const double *values, fg_offset count);

static inline void fg_msh_end_line(fg_msh_sink *out) {
  if (!out->binary) fg_put_letter(out->sink, '\n');
  out->in_line = false;
}

/* The start of $Nodes or $Elements from version 4 on, and of each of its blocks. `kind` is the type
 * of elements, or whether nodes have parameters. */
void fg_msh_put_totals(fg_msh_sink *out, int version, fg_index blocks, fg_index count,
                       fg_tag lowest, fg_tag highest);
void fg_msh_put_heading(fg_msh_sink *out, int version, int dimension, int entity, int kind,
                        fg_index count);

/* ---- Reading and copying ---- */

/* What the scan of an element before version 4 finds besides its nodes. */
typedef struct fg_msh_labels {
  int group, entity, part;
} fg_msh_labels;

/* One scan. Its lists are filled only while the file is read, and lie in the builder's pool. */
typedef struct fg_msh_file {
  fg_scanner *in;
  int version; /* in tenths */
  bool binary;
  int element_sections;
  size_t section_begin;
  size_t elements_begin, elements_end; /* the lines inside $Elements */
  bool is_unusual;    /* that section says more than the mesh does, as by an empty block */
  bool drops_section; /* a copy leaves it out */
  bool has_put_views; /* the result's, in a copy */

  fg_geometry geometry; /* its counts and flags; the arrays come from the lists */
  fg_list entities;     /* of fg_entity */
  fg_map entity_of_key;
  fg_list node_entities, parameters; /* of fg_index and double[2], for each node */
  fg_list links, pairs;              /* of fg_link, and fg_tag[2] */
  fg_list part_tags, parts;          /* of fg_tag and fg_index */
  fg_list views;                     /* of fg_msh_view */
  fg_list names;                     /* of fg_built_group, whose dimension may be FG_NONE */
  fg_text notes;

  /* Before version 4, a group belongs to the element, which is repeated for each of its groups. */
  fg_list element_groups; /* of int, for each element */
  fg_list first_groups;   /* for each entity */
  fg_list sightings;      /* for each element once any may be a repeat */
  fg_map first_group_of_key, element_of_nodes;
  fg_list repeats; /* of fg_tag[2]: the tag of a repeat, and that of its element */
} fg_msh_file;

typedef struct fg_msh_view {
  fg_field field; /* without its arrays */
  fg_list tags, starts, values;
} fg_msh_view;

/* Room for `count` more items while the file is read; otherwise, or after a failure, NULL. */
void *fg_msh_extend(fg_msh_file *file, fg_list *list, fg_offset count, size_t size);
/* Where the numbers of a section turn from text to bytes, if the file is binary. */
void fg_msh_begin_data(fg_msh_file *file);
int fg_msh_scan_int(fg_scanner *in);
int fg_msh_scan_dimension(fg_scanner *in);
/* A tag that may name nothing, or even be negative. Then it stays, and this gives FG_HIGHEST_TAG
 * + 1. */
fg_tag fg_msh_scan_cited(fg_scanner *in, int width, fg_space space);

/* What stands between the outermost double quotes of a line; and a copy of it, while reading. */
fg_span fg_msh_unquoted(fg_span line);
const char *fg_msh_scan_name(fg_msh_file *file, fg_span line);

void fg_msh_scan(fg_scanner *in); /* msh_scan.c */

void fg_msh_scan_nodes(fg_msh_file *file); /* msh_lists.c */
void fg_msh_scan_elements(fg_msh_file *file);

/* msh_bulk.c. False if the elements of this block must be read one by one, as for a message. */
bool fg_msh_read_block(fg_msh_file *file, const fg_element_type *type, int entity, size_t count);
void fg_msh_free_elements(const fg_msh_file *file, fg_document *document);
void fg_msh_copy_elements(fg_msh_file *file);

void fg_msh_scan_view(fg_msh_file *file); /* msh_views.c */
/* In a copy, puts the result's views at this place, unless that was done. */
void fg_msh_put_new_views(fg_msh_file *file, size_t at);
/* In double quotes, as a line. */
void fg_msh_put_name(fg_sink *sink, const char *name);
/* Puts `count` steps of views. Only rows on nodes and elements that are `kept`, unless that is
 * NULL.
 */
fg_status fg_msh_put_views(const fg_mesh *mesh, const fg_field *fields, fg_index count,
                           bool *const *kept, fg_msh_sink out, fg_context *context);

/* msh_mesh.c. The position of an entity, which is added if it is new; FG_NONE unless reading. */
fg_index fg_msh_entity(fg_msh_file *file, int dimension, int tag);
void fg_msh_build_old_element(fg_msh_file *file, const fg_element_type *type, fg_tag tag,
                              const fg_tag *nodes, fg_msh_labels labels);
void fg_msh_build_part(fg_msh_file *file, fg_tag element, int part);
void fg_msh_build_groups(fg_msh_file *file);
fg_status fg_msh_finish(fg_document *document, const fg_builder *builder, fg_context *context);

#endif

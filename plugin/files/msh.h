/* MSH 1, 2 and 4 files, checked and renumbered without Gmsh.
 *
 * Gmsh's reader trusts counts, and its writer rounds coordinates and drops what its model does not
 * hold. So a scan checks the file and notes where each tag stands, and the writer copies the file's
 * bytes with only the tags changed and the records sorted by them. */
#ifndef FEMGRAPH_PLUGIN_FILES_MSH_H
#define FEMGRAPH_PLUGIN_FILES_MSH_H

#include "files/text.h"

#ifdef __cplusplus
extern "C" {
#endif

enum { MSH_NODES, MSH_ELEMENTS, MSH_SPACES }; /* the two spaces of tags */

typedef enum msh_role {
  MSH_OWN,     /* the tag of the node or element that is defined here */
  MSH_USED,    /* a tag that must be defined */
  MSH_CITED,   /* a tag that may be defined in another file */
  MSH_COPY,    /* likewise, a periodic node */
  MSH_MASTER,  /* and the node that it copies */
  MSH_LOWEST,  /* the lowest tag of the section */
  MSH_HIGHEST, /* and its highest */
  MSH_POSITION /* the three coordinates of the node with this tag */
} msh_role;

/* A stretch of the file that the writer may replace. */
typedef struct msh_site {
  size_t offset;
  uint32_t tag;
  uint16_t length;
  uint8_t space : 1, role : 3, is_text : 1;
} msh_site;

/* A stretch that moves as one: the line of a node, an element or a datum. */
typedef struct msh_record {
  size_t begin, end, first_site;
  size_t header; /* in a binary MSH 2 file, where an element's type and number of labels stand */
  uint32_t tag;
} msh_record;

/* Consecutive records, which the writer sorts. */
typedef struct msh_run {
  size_t begin, first_record, count;
  int space;
} msh_run;

/* A section of view data. */
typedef struct msh_view {
  size_t begin, end;
  char title[128];
} msh_view;

typedef struct msh_file {
  const struct contents *contents;
  double version;
  bool binary, swapped;

  char foreign_section[64]; /* the first section that is not Gmsh's, or empty */
  size_t site_count, record_count, run_count, view_count, tag_count[MSH_SPACES];
  msh_site *sites;
  msh_record *records;
  msh_run *runs;
  msh_view *views;
  uint32_t *tags[MSH_SPACES]; /* those defined: ascending, without repeats */
} msh_file;

/* The nodes of an element type, or 0 if the type is unknown. */
typedef int (*msh_type_size)(int type);

/* Whether the contents begin as an MSH file does. */
bool msh_recognise(const contents *file);

/* `contents` must outlive `file`, which the caller frees whether or not this succeeds. Of an MSH 3
 * file, only the version is read. */
bool msh_scan(const contents *contents, msh_type_size type_size, msh_file *file, journal *log);
void msh_free(msh_file *file);
/* Gives back most of the memory: keeps the tags, and of the sites the periodic ones. The file must
 * be scanned again to be written. */
void msh_shrink(msh_file *file);

/* The position of a tag among those defined, or -1. */
ptrdiff_t msh_find(const msh_file *file, int space, fg_tag tag);

static inline bool msh_is_writable(const msh_file *file) {
  return !file->swapped && (file->version < 3 || file->version >= 4);
}

/* Tag `from[k]` becomes `to[k]`. Tags that are not listed follow the highest new one, unless none
 * is listed: then all stay. `xyz`, if not NULL, replaces the nodes' coordinates in a text file. */
typedef struct msh_change {
  size_t count;
  const fg_tag *from, *to;
  const double *xyz;
} msh_change;

/* Writes the bytes from `begin` up to `end`, which must not cut a section. */
bool msh_write(const msh_file *file, const msh_change changes[MSH_SPACES], size_t begin, size_t end,
               FILE *out, journal *log);

#ifdef __cplusplus
}
#endif

#endif

/* A file that has been read: its bytes, its mesh, and what else renumbering it needs. */
#ifndef FG_FORMATS_DOCUMENT_H
#define FG_FORMATS_DOCUMENT_H

#include "formats/format.h"

/* Starts zeroed, but for `path`, `format` and `bytes`, which lie in its pool. It must not move. */
typedef struct fg_document {
  const char *path; /* NULL if it has none: then it can include nothing */
  const fg_file_format *format;
  fg_bytes bytes;

  fg_mesh *mesh; /* the builder's; a scan may instead make it by itself, as for a matrix */
  /* The file's nodes and elements that the mesh does not have, such as scalar points, springs and
   * masses. They are numbered after the mesh's own. Their tags ascend. */
  fg_index other_count[FG_SPACES];
  fg_tag *others[FG_SPACES];
  bool other_nodes_lead; /* those are numbered before the mesh's instead */
  /* For each other element, the mesh's element that it repeats and is to follow, or FG_NONE. NULL
   * if there are no repeats. */
  fg_index *repeated;
  int version;             /* of MSH, in tenths */
  bool has_freed_elements; /* `bytes` lacks them, and a copy prints them from the mesh */
  bool keeps_tags;         /* the scan found that a copy must leave every tag as it is */
  fg_text left_behind;     /* what another format would not get, as "a, b, c"; or NULL letters */
  void *state; /* for the format, from the reading scan to the copying one; in the pool */

  fg_index include_count;
  struct fg_include {
    const char *path;
    fg_bytes bytes;
  } * includes;
  fg_warnings warnings; /* from reading, and from copying */
  fg_pool pool;
} fg_document;

/* Gives a zeroed document its path, its bytes, and its format if that is one of ours. */
fg_status fg_document_load(const char *path, fg_document *document, fg_context *context);
/* Fails if an output at `path` would replace a file that the document includes. */
fg_status fg_document_protect(const fg_document *document, const char *path, fg_context *context);

/* Scans the bytes, and builds the mesh. Messages give the line, but do not name the file. */
fg_status fg_document_read(fg_document *document, fg_context *context);
void fg_document_free(fg_document *document);

/* Writes the file again, with the tag k + 1 for node and element `order[k]` of its mesh. With a
 * NULL order they keep their tags. `additions` is NULL, or has parts or new fields for the file to
 * hold too. The caller finishes the sink. */
fg_status fg_document_copy(fg_document *document, const fg_index *node_order,
                           const fg_index *element_order, const fg_output *additions, fg_sink *out,
                           fg_context *context);

#endif

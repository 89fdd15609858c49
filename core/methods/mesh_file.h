/* A mesh and a method's result, as a file. */
#ifndef FG_METHODS_MESH_FILE_H
#define FG_METHODS_MESH_FILE_H

#include "formats/document.h"
#include "formats/plan.h"

/* What is to be written, and where. */
typedef struct fg_delivery {
  fg_plan plan;
  const fg_mesh *mesh;
  const fg_result *changes; /* or NULL */
  fg_document *source;      /* that the mesh came from, or NULL */
  bool views;               /* those of `changes` are to be written */
  bool replaces_source;     /* then nothing may be lost */
  fg_warnings *warnings;
} fg_delivery;

/* Whether the output is the source's own bytes, with new tags. */
bool fg_delivery_is_copy(const fg_delivery *delivery);
fg_status fg_deliver(const fg_delivery *delivery, const char *path, fg_context *context);

/* The table of old and new tags, as they are in the output; or with no plan, in a copy. */
fg_status fg_put_permutation(const fg_delivery *delivery, fg_sink *out, fg_context *context);

#endif

/* All that the C code asks of Gmsh. No exception crosses this interface. */
#ifndef FEMGRAPH_PLUGIN_GMSH_HOST_H
#define FEMGRAPH_PLUGIN_GMSH_HOST_H

#include "files/formats.h"
#include "files/msh.h"
#include "files/staging.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- For the program, which owns its Gmsh (session.cpp) ---- */

const char *host_version(void);
bool host_start(journal *log);
/* "h=2" sets a variable for scripts, and "Mesh.ElementOrder=2" one of Gmsh's options. */
bool host_assign(const char *assignment, journal *log);
/* Runs a .geo file, as the model called `name`. */
bool host_open_script(const char *path, const char *name, journal *log);
/* Without `whole`, leaves out what only a conversion needs: views, and the links of MSH 2. */
bool host_open_msh(const char *path, bool whole, journal *log);
/* Gmsh chooses the reader by the extension, which must be one that it knows. */
bool host_open_other(const char *path, journal *log);
bool host_reads_extension(const char *extension);
/* Meshes the geometry, unless that was done. */
bool host_mesh(journal *log);
/* Frees the mesh, when only its tags are still needed. */
void host_drop_mesh(void);
/* Gmsh's own main function, with the plugins added. */
int host_main(int count, char **arguments);

/* Adds a plugin to Gmsh for each command (plugins.cpp). */
FG_API void femgraph_register_plugins(void);

/* ---- The current model (model.cpp, changes.cpp) ---- */

typedef struct host_model host_model;

/* If there are physical groups, Gmsh saves only their elements, unless Mesh.SaveAll is set. */
typedef enum host_scope {
  SCOPE_EVERYTHING,
  SCOPE_SAVED,
  SCOPE_SAVED_IF_WHOLE /* what Gmsh saves, if that has every top-dimension element */
} host_scope;

int host_type_size(int type);
/* Whether the mesh came from a file or from arrays, with no geometry behind it. */
bool host_is_discrete(void);

/* `source`, which may be NULL, is the file that the model came from. The caller destroys `*model`
 * and `*mesh` whether or not this succeeds. */
bool host_model_read(host_scope scope, const msh_file *source, host_model **model, fg_mesh **mesh,
                     fg_context *context, journal *log);
/* Renumbers and partitions as the result says. Nodes and elements out of scope come last. */
bool host_model_change(host_model *model, const fg_result *result, bool ghosts, journal *log);
/* From the tags that were read to those of now. Valid until the model is destroyed. */
void host_model_changes(const host_model *model, msh_change changes[MSH_SPACES]);
/* Puts back the tags and partitions that were read, and removes the views that were added. */
void host_model_undo(host_model *model);
void host_model_destroy(host_model *model);

/* ---- Views (views.cpp) ---- */

bool host_views_add(host_model *model, const fg_result *result, journal *log);
/* Brings the added views to the front, in place of those that `owner` added before. With
 * no owner, removes them. */
void host_views_show(host_model *model, const char *owner);

/* ---- Output (writing*.cpp) ---- */

typedef struct host_output {
  const file_format *format;
  double version; /* of MSH */
  bool binary, split;
} host_output;

/* The MSH version and encoding of the file that the model came from, or else Gmsh's options. */
void host_msh_encoding(double *version, bool *binary);
/* Writes the mesh in scope, and warns of what the format cannot hold. */
bool host_write_mesh(host_model *model, const host_output *output, const stage *stage,
                     journal *log);
/* Each appends to the stage's file: an MSH file, or for `host_write_pos` a script. */
bool host_write_added_views(host_model *model, bool binary, const stage *stage, journal *log);
bool host_write_older_views(host_model *model, bool binary, const stage *stage, journal *log);
bool host_write_pos(host_model *model, const stage *stage, journal *log);

#ifdef __cplusplus
}
#endif

#endif

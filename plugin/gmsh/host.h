/* All that the C code asks of Gmsh, as one table, so that the program can load it late or never.
 * No exception crosses it. */
#ifndef FEMGRAPH_PLUGIN_GMSH_HOST_H
#define FEMGRAPH_PLUGIN_GMSH_HOST_H

#include "gmsh_formats.h"

#ifdef __cplusplus
extern "C" {
#endif

#include "formats/staging.h"
#include "mesh/mesh.h"

typedef struct host_model host_model;

/* If there are physical groups, Gmsh saves only their elements, unless Mesh.SaveAll is set. */
typedef enum host_scope {
  SCOPE_EVERYTHING,
  SCOPE_SAVED,
  SCOPE_SAVED_IF_WHOLE /* what Gmsh saves, if that has every top-dimension element */
} host_scope;

/* How Gmsh's options, or the file that the model came from, would have a mesh saved. */
typedef struct host_saving {
  int msh_version; /* in tenths */
  bool msh_binary, binary, ghosts, omits_interfaces;
  bool has_parametrizations; /* of discrete surfaces, which Gmsh would put into MSH 4 */
  double scale;
} host_saving;

/* The tags that were read and those of now, first for what is in scope. The model's own. */
typedef struct host_tags {
  size_t count;
  const fg_tag *old, *current;
} host_tags;

/* ---- For the program, which owns its Gmsh (session.cpp) ---- */

bool host_start(journal *log);
/* "h=2" sets a variable for scripts, and "Mesh.ElementOrder=2" one of Gmsh's options. */
bool host_assign(const char *assignment, journal *log);
/* Runs a .geo file, as the model called `name`. */
bool host_open_script(const char *path, const char *name, journal *log);
bool host_open_msh(const char *path, journal *log);
/* Gmsh chooses the reader by the extension, which must be one that it knows. */
bool host_open_other(const char *path, journal *log);
bool host_reads_extension(const char *extension);
/* Meshes the geometry, unless that was done. */
bool host_mesh(journal *log);
/* Gmsh's own main function, with the plugins added. */
int host_main(int count, char **arguments);

/* ---- The current model (model.cpp, changes.cpp) ---- */

/* Whether the mesh came from a file or from arrays, with no geometry behind it. */
bool host_is_discrete(void);
/* The caller destroys `*model` and `*mesh` whether or not this succeeds. With `is_saved` the mesh
 * also gets what only a file needs. */
bool host_model_read(host_scope scope, bool is_saved, host_model **model, fg_mesh **mesh,
                     fg_context *context, journal *log);
/* Renumbers and partitions as the result says. Nodes and elements out of scope come last. */
bool host_model_change(host_model *model, const fg_result *result, bool ghosts, journal *log);
host_tags host_model_tags(const host_model *model, fg_space space);
/* Puts back the tags and partitions that were read, and removes the views that were added. */
void host_model_undo(host_model *model);
void host_model_destroy(host_model *model);

/* ---- Views (fields.cpp, views.cpp) ---- */

/* The mesh's first fields are so many of the user's own. The rest are those of earlier results. */
fg_index host_own_fields(const host_model *model);
bool host_views_add(host_model *model, const fg_result *result, journal *log);
/* Brings the added views to the front, in place of those that `owner` added before. With
 * no owner, removes them. */
void host_views_show(host_model *model, const char *owner);

/* ---- Output (writing.cpp) ---- */

host_saving host_how_to_save(void);
/* Writes the mesh in scope or the added views, and warns of what the format cannot hold. */
bool host_write(host_model *model, const gmsh_format *format, bool binary, bool views,
                const fg_stage *stage, journal *log);

#define HOST_FUNCTIONS(each)                                                                       \
  each(start) each(assign) each(open_script) each(open_msh) each(open_other) each(reads_extension) \
      each(mesh) each(main) each(is_discrete) each(model_read) each(model_change) each(model_tags) \
          each(model_undo) each(model_destroy) each(own_fields) each(views_add) each(views_show)   \
              each(how_to_save) each(write)

typedef struct host {
#define HOST_MEMBER(name) __typeof__(host_##name) *name; // NOLINT(bugprone-macro-parentheses)
  HOST_FUNCTIONS(HOST_MEMBER)
} host;

/* plugins.cpp. The second adds a plugin to Gmsh for each command. */
FG_API extern const host femgraph_host;
FG_API void femgraph_register_plugins(void);

#ifdef __cplusplus
}
#endif

#endif

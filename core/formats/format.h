/* What a file format is. Each has a file of its own, and a place in the list in plan.c.
 *
 * A format's one `scan` function serves twice. When a file is read, it hands what it finds to the
 * builder (builder.h). When the file is renumbered, it runs again over the same bytes and tells the
 * copier where the tags and records stand (copier.h); all else is copied as it is. So nothing is
 * stored for each tag, and the reader and the copier cannot disagree.
 *
 * `write` makes a new file from a mesh that came from elsewhere. */
#ifndef FG_FORMATS_FORMAT_H
#define FG_FORMATS_FORMAT_H

#include "formats/bytes.h"
#include "formats/sink.h"
#include "mesh/mesh.h"

/* Starts zeroed. */
typedef struct fg_warnings {
  int count;
  const char **texts;
  fg_pool pool; /* records any failure */
} fg_warnings;

/* A repeat of an earlier warning is dropped. */
void fg_warn(fg_warnings *warnings, const char *format, ...) FG_PRINTF(2);

/* Who will read the file, in the order of FG_TARGETS. */
typedef enum fg_target {
  FG_NO_TARGET,
  FG_CALCULIX,
  FG_ABAQUS,
  FG_NASTRAN,
  FG_LSDYNA,
  FG_OPENFOAM,
  FG_SU2,
  FG_PETSC,
  FG_GETFEM,
  FG_GETDP,
  FG_FREEFEM,
  FG_PARAVIEW
} fg_target;

/* What is to be written. */
typedef struct fg_output {
  /* Already renumbered: write its nodes and elements in their order, and under their tags. Its
   * implied elements are elements like any other, unless the format has sets that say the same. */
  const fg_mesh *mesh;
  fg_index first_new_field; /* the fields from here on are the result's, and not the input's */
  const fg_index *part;     /* from 0, for each element; or NULL */
  fg_index parts;
  fg_target target;
  const char *element_types; /* the user's choice among the solver's types; or NULL */
  bool binary;
  int version;           /* of MSH, in tenths; 0 leaves it open */
  bool is_ordered;       /* the order of the elements was asked for */
  bool ghosts;           /* each part gets a layer of ghost cells */
  fg_warnings *warnings; /* of anything that the file leaves out, beyond what `holds` says */
} fg_output;

/* What a format's writer can hold, besides the mesh itself. */
enum {
  FG_HOLDS_GROUPS = 1,
  FG_HOLDS_NAMES = 2, /* of groups */
  FG_HOLDS_PERIODIC = 4,
  FG_HOLDS_PARTS = 8,
  FG_HOLDS_FIELDS = 16,
  FG_HOLDS_BINARY = 32 /* it heeds `binary` */
};

struct fg_builder;
struct fg_document;
struct fg_scanner;

typedef struct fg_file_format {
  const char *name;
  const char *extensions; /* "bdf|nas" */
  unsigned holds;
  bool (*recognise)(fg_bytes bytes);   /* by its start, if that leaves no doubt; or NULL */
  void (*scan)(struct fg_scanner *in); /* NULL if it cannot be read */
  fg_status (*write)(const fg_output *output, fg_sink *out, fg_context *context);
  /* Gives the built mesh what the builder has no words for; or NULL. */
  fg_status (*finish)(struct fg_document *document, const struct fg_builder *builder,
                      fg_context *context);
} fg_file_format;

extern const fg_file_format fg_msh_format, fg_inp_format, fg_key_format, fg_bdf_format,
    fg_unv_format, fg_vtk_format, fg_vtu_format, fg_medit_format, fg_su2_format,
    fg_matrix_market_format, fg_harwell_boeing_format;

/* A row of a format's table of element types. */
typedef struct fg_element_type {
  const char *name; /* the format's word for it, */
  int code;         /* or its number */
  fg_family family;
  int order, nodes;
  const unsigned char *place; /* in Gmsh's order, of the format's node k; NULL if they agree */
} fg_element_type;

/* The first of `count` types that suits a block, or NULL. */
const fg_element_type *fg_type_for_block(const fg_element_type *types, size_t count,
                                         const fg_mesh_block *block);
/* Fails, with the way out, if some element has no type. Points are not looked at. */
fg_status fg_require_types(const fg_mesh *mesh, const fg_element_type *types, size_t count,
                           const char *format, fg_context *context);

/* The element's node that the format lists in place k. */
static inline fg_index fg_typed_node(const fg_element_type *type, const fg_index *nodes, int k) {
  return nodes[type->place ? type->place[k] : k];
}

#endif

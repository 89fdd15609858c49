/* femgraph: graph methods for finite element meshes.
 *
 * Describe a mesh, pass it to a method, and read the method's result by key.
 *
 * - A call that can fail returns a status and leaves a message in its context.
 * - The library copies what it keeps: the caller's arrays stay the caller's.
 * - An object made by a `_create` function or a method is the caller's to destroy. Every `_destroy`
 *   accepts NULL, and an output pointer is set to NULL on failure.
 * - An options struct starts with its own size, so that it can grow: set it up with `FG_OPTIONS`.
 *   A field left zero or NULL takes its default, and NULL in place of the struct takes them all.
 * - Choices are words. A macro beside the struct lists them, the default first.
 * - A context serves one call at a time. A finished mesh may be shared between threads.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef FEMGRAPH_H
#define FEMGRAPH_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define FG_API __attribute__((visibility("default")))

/* `fg_renumber_options options = FG_OPTIONS(fg_renumber_options);` */
#define FG_OPTIONS(type) \
  { .size = sizeof(type) }

typedef uint64_t fg_tag;   /* what the mesh's owner calls a node or an element */
typedef int32_t fg_index;  /* a position from 0; nodes and elements count by ascending tag */
typedef int64_t fg_offset; /* a position among the entries of a sparse matrix */

typedef enum fg_status {
  FG_OK = 0,
  FG_BAD_OPTION = 1, /* an option's value is malformed or unknown */
  FG_BAD_INPUT = 2,  /* the mesh does not allow what was asked */
  FG_NO_MEMORY = 3,
  FG_FAILED = 4, /* the method could not reach a result that passes its checks */
  FG_CANCELLED = 5
} fg_status;

/* The library's version, as "major.minor.patch". */
FG_API const char *fg_version(void);

/* ---- Context: threads, progress and the last error ---- */

typedef struct fg_context fg_context;

/* Told of long work on the thread that made the call; `done` runs from 0 to 1 within a stage.
 * Returns nonzero to cancel. */
typedef int (*fg_progress_function)(const char *stage, double done, void *data);

FG_API fg_context *fg_context_create(void); /* NULL if out of memory */
FG_API void fg_context_destroy(fg_context *context);
/* 0 is OMP_NUM_THREADS, or else all. The BLAS keeps its own count. */
FG_API void fg_context_set_threads(fg_context *context, int threads);
FG_API void fg_context_set_progress(fg_context *context, fg_progress_function function, void *data);
/* Why the last call failed. Valid until the context's next use. */
FG_API const char *fg_context_message(const fg_context *context);

/* ---- Mesh: create, add in any order, finish ---- */

typedef struct fg_mesh fg_mesh;

/* The values are those of Gmsh's parent element types. */
typedef enum fg_family {
  FG_POINT = 1,
  FG_LINE = 2,
  FG_TRIANGLE = 3,
  FG_QUADRANGLE = 4,
  FG_TETRAHEDRON = 5,
  FG_PYRAMID = 6,
  FG_PRISM = 7,
  FG_HEXAHEDRON = 8
} fg_family;

/* `xyz` holds three coordinates for each of the `count` nodes. */
FG_API fg_status fg_mesh_create(size_t count, const fg_tag *tags, const double *xyz, fg_mesh **mesh,
                                fg_context *context);
/* `count` elements of one kind on one geometric entity. `node_tags` holds `nodes_each` tags for
 * each element, in Gmsh's node order. */
FG_API fg_status fg_mesh_add_elements(fg_mesh *mesh, int entity, fg_family family, int order,
                                      int nodes_each, size_t count, const fg_tag *tags,
                                      const fg_tag *node_tags, fg_context *context);
/* A physical group: the elements on `count` entities of one dimension. `name` may be NULL. */
FG_API fg_status fg_mesh_add_group(fg_mesh *mesh, int dimension, int number, const char *name,
                                   size_t count, const int *entities, fg_context *context);
/* Node `copies[k]` is a periodic image of node `masters[k]`. */
FG_API fg_status fg_mesh_add_periodic(fg_mesh *mesh, size_t count, const fg_tag *copies,
                                      const fg_tag *masters, fg_context *context);
/* Ends the additions. Methods take finished meshes only. */
FG_API fg_status fg_mesh_finish(fg_mesh *mesh, fg_context *context);
/* A finished mesh that stands for the symmetrised pattern of a square matrix with `count` entries,
 * given from 0. It has no geometry, and suits `fg_stats` and `fg_renumber`. */
FG_API fg_status fg_mesh_create_from_pattern(size_t size, size_t count, const fg_index *rows,
                                             const fg_index *columns, fg_mesh **mesh,
                                             fg_context *context);
FG_API void fg_mesh_destroy(fg_mesh *mesh);

/* ---- Result: a list of items, each with a key ---- */

typedef struct fg_result fg_result;

/* Skip kinds that you do not know: later versions may add some. */
typedef enum fg_kind {
  /* The report. A dot in a key nests it, as in "after.bandwidth". */
  FG_NUMBER = 1,       /* `number` */
  FG_TEXT = 2,         /* `text` */
  FG_NUMBERS = 3,      /* `rows` values */
  FG_REPORT_TABLE = 4, /* `text`: lines of tab-separated cells, the first line naming the columns */
  FG_WARNING = 5,      /* `text` */
  /* Data. */
  FG_INDICES = 10, /* `rows` indices */
  FG_MATRIX = 11,  /* compressed columns: `starts`, row `indices`, `values` (NULL for a pattern) */
  FG_TABLE = 12,   /* `text`, as FG_REPORT_TABLE */
  /* Views, whose key is their title. `values` holds `steps` blocks of `rows` by `columns` values.
   * A field has 1, 3 or 9 columns; NaN in the first column of a row leaves that row out. */
  FG_NODE_FIELD = 20,    /* a row for each node */
  FG_ELEMENT_FIELD = 21, /* a row for each element */
  FG_POINTS = 22,        /* rows of x y z value */
  FG_SEGMENTS = 23,      /* rows of x y z x y z value */
  FG_PLOT = 24,          /* rows of x y */
  FG_PATTERN = 25        /* a binned matrix: entries in each bin, top row first */
} fg_kind;

/* How a view is best drawn. */
typedef enum fg_style {
  FG_STYLE_COLOURS = 0,
  FG_STYLE_DISPLACEMENT = 1, /* deforms the mesh */
  FG_STYLE_SIGNED = 2,       /* a scale that is symmetric about zero */
  FG_STYLE_CLASSES = 3,      /* whole numbers that name classes */
  FG_STYLE_PLAIN = 4         /* the values mean nothing: one colour, no scale */
} fg_style;

/* Owned by its result. Later versions may add fields at the end. */
typedef struct fg_item {
  const char *key;
  fg_kind kind;
  fg_style style;
  double number;
  const char *text;
  fg_offset rows, columns, steps;
  const fg_offset *starts;
  const fg_index *indices;
  const double *values;
} fg_item;

/* The item at a position from 0, or NULL past the end. */
FG_API const fg_item *fg_result_item(const fg_result *result, size_t position);
/* The first item with this key, or NULL. */
FG_API const fg_item *fg_result_find(const fg_result *result, const char *key);
FG_API void fg_result_destroy(fg_result *result);

/* ---- Choices that several methods share ---- */

#define FG_GRAPHS                                                                            \
  "auto|clique|skeleton|star|wheel|partially-triangulated|triangulated|associate|incidence|" \
  "representative|complete-representative"
#define FG_STRUCTURES "auto|solid|plane-stress|plane-strain|truss|frame"

#ifdef __cplusplus
}
#endif

#endif

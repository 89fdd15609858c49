/* The file that the program is given: read, checked, and opened without running anything but a .geo
 * script. Each message names the file. */
#ifndef FEMGRAPH_PLUGIN_INPUT_H
#define FEMGRAPH_PLUGIN_INPUT_H

#include "files/matrix_market.h"
#include "files/msh.h"
#include "files/staging.h"

#ifdef __cplusplus
extern "C" {
#endif

struct fg_file_format;
struct fg_document;

typedef enum input_kind {
  INPUT_MSH,
  INPUT_MATRIX,
  INPUT_SCRIPT,
  INPUT_OTHER,
  INPUT_DOCUMENT
} input_kind;

typedef struct input {
  const char *path;
  input_kind kind;
  struct contents contents; /* made plain */
  bool changed;             /* the contents differ from the file's */
  msh_file msh;             /* shrunk */
  matrix_file matrix;
  struct fg_document *document;
} input;

/* The caller frees the input whether or not this succeeds. `needs_gmsh` says that the output is one
 * that only Gmsh writes. */
bool input_read(const char *path, bool needs_gmsh, const struct fg_file_format *wanted, input *in,
                journal *log);
/* Makes it Gmsh's current model, meshed. `whole` is as for `host_open_msh`. */
bool input_open(const input *in, bool whole, staging *staged, journal *log);
void input_free(input *in);

#ifdef __cplusplus
}
#endif

#endif

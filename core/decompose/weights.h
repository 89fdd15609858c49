/* The work in each element, by group or from a view (Kaveh, Optimal Structural Analysis, 8.4). */
#ifndef FG_DECOMPOSE_WEIGHTS_H
#define FG_DECOMPOSE_WEIGHTS_H

#include "mesh/mesh.h"

/* `text` is the name of a field, or clauses such as "plastic: 8; elastic: 1". `weights` has room
 * for every element of the mesh. Those of the `count` elements to be split are checked: none is
 * negative, and their sum is positive and finite. */
fg_status fg_read_weights(const fg_mesh *mesh, const char *text, fg_index count,
                          const fg_index *elements, double *weights, fg_context *context);

#endif

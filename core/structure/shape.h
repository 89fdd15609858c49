/* Lagrange and serendipity shape functions of every family, sampled on the reference element. */
#ifndef FG_STRUCTURE_SHAPE_H
#define FG_STRUCTURE_SHAPE_H

#include "mesh/mesh.h"

enum { FG_HIGHEST_ORDER = 4, FG_MOST_NODES = 125 };

/* The shape functions at one point. */
typedef struct fg_sample {
  double weight;
  double *value;      /* for each node */
  double (*slope)[3]; /* for each node, along the reference axes */
} fg_sample;

/* The value at a sample of what is given at each node. */
static inline double fg_interpolate(const fg_sample *sample, int nodes, const double *at_nodes) {
  double sum = 0;
  for (int k = 0; k < nodes; k++) sum += sample->value[k] * at_nodes[k];
  return sum;
}

/* The gradient of each shape function at a sample of an element, and the volume that it stands for.
 */
typedef struct fg_gradients {
  int nodes;
  double volume, of[FG_MOST_NODES][3];
} fg_gradients;

typedef struct fg_rule {
  int count;
  fg_sample *sample;
} fg_rule;

/* Both Gauss rules pass the patch test on curved elements, and are exact on undistorted ones: the
 * first for stiffness and the second for mass. The third rule is the nodes, without weights. */
typedef struct fg_shape {
  int dimension, nodes;
  fg_rule for_stiffness, for_mass, at_nodes;
} fg_shape;

/* The shape of a mesh's element, in `pool`. Fails, naming the element, if it is not covered. */
fg_status fg_shape_create(const fg_mesh *mesh, fg_index element, fg_pool *pool, fg_shape *shape,
                          fg_context *context);

/* The derivatives of position along the reference axes, for an element with these `nodes`. */
void fg_shape_tangents(const fg_shape *shape, const fg_sample *sample, const fg_mesh *mesh,
                       const fg_index *nodes, double tangent[3][3]);

#endif

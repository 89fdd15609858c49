/* Each node contributes one function to a spanning set, and inverting the set's values at the nodes
 * gives the shape functions. Every family but the pyramid is a product of simplices, and has one
 * rule for complete and serendipity elements alike. Pyramids use the rational space of Bergot,
 * Cohen and Duruflé (2010). O(nodes³ + points * nodes²). */
#include "structure/shape.h"

#include "mesh/reference.h"

#include <complex.h>
#include <lapacke.h>
#include <math.h>

enum { MOST_POINTS = (3 * FG_HIGHEST_ORDER + 1) / 2 }; /* along one axis */

/* The dimensions of the simplices whose product is each family. */
static const int factors[][3] = {
    [FG_LINE] = {1},        [FG_TRIANGLE] = {2}, [FG_QUADRANGLE] = {1, 1},
    [FG_TETRAHEDRON] = {3}, [FG_PRISM] = {2, 1}, [FG_HEXAHEDRON] = {1, 1, 1}};

typedef struct space {
  const fg_mesh_block *kind;
  double node[FG_MOST_NODES][3];
  double *lu; /* of the functions' values at the nodes */
  lapack_int pivots[FG_MOST_NODES];
} space;

static double complex power(double complex base, long exponent) {
  double complex product = 1;
  while (exponent-- > 0) product *= base;
  return product;
}

/* The Bernstein monomial that peaks at `node`, or the linear function if that is a corner. */
static double complex simplex_function(int dimension, int order, const double *node,
                                       const double complex *at) {
  double complex product = 1, remainder = 1;
  long steps_left = order;
  for (int axis = 0; axis < dimension; axis++) {
    const long steps = lround(order * (dimension == 1 ? (node[axis] + 1) / 2 : node[axis]));
    const double complex share = dimension == 1 ? (at[axis] + 1) / 2 : at[axis];
    if (steps == order) return share;
    product *= power(share, steps);
    remainder -= share;
    steps_left -= steps;
  }
  return steps_left == order ? remainder : product * power(remainder, steps_left);
}

/* The last of the complete space is the one that the 13-node pyramid lacks. */
static double complex pyramid_function(int order, int function, const double complex at[3]) {
  const double complex depth = 1 - at[2];
  for (int i = 0; i <= order; i++)
    for (int j = 0; j <= order; j++)
      for (int k = 0; k <= order - FG_MAX(i, j); k++)
        if (function-- == 0)
          return power(at[0], i) * power(at[1], j) * power(at[2], k) /
                 (depth == 0 ? 1 : power(depth, FG_MIN(i, j)));
  return 0;
}

static double complex spanning_function(const space *s, int function, const double complex at[3]) {
  if (s->kind->family == FG_PYRAMID) return pyramid_function(s->kind->order, function, at);
  double complex product = 1;
  const int *factor = factors[s->kind->family];
  for (int axis = 0; axis < s->kind->dimension; axis += *factor++)
    product *= simplex_function(*factor, s->kind->order, s->node[function] + axis, at + axis);
  return product;
}

/* Slopes are taken by an imaginary step, which is exact to rounding (Squire and Trapp, 1998). */
static void take_sample(const space *s, const double at[3], fg_pool *pool, fg_sample *sample) {
  const double step = 0x1p-100;
  const int nodes = s->kind->nodes_each;
  double sides[4][FG_MOST_NODES];
  sample->value = fg_take(pool, nodes, sizeof *sample->value);
  sample->slope = fg_take(pool, nodes, sizeof *sample->slope);
  if (pool->failed) return;
  for (int axis = 0; axis <= 3; axis++) { /* the last gives the values */
    double complex moved[4] = {at[0], at[1], at[2]};
    moved[axis] += step * I;
    for (int k = 0; k < nodes; k++) {
      const double complex value = spanning_function(s, k, moved);
      sides[axis][k] = axis < 3 ? cimag(value) / step : creal(value);
    }
  }
  LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, 'N', nodes, 4, s->lu, nodes, s->pivots, sides[0],
                      FG_MOST_NODES);
  for (int k = 0; k < nodes; k++) {
    sample->value[k] = sides[3][k];
    for (int axis = 0; axis < 3; axis++) sample->slope[k][axis] = sides[axis][k];
  }
}

/* The Gauss rule on [0, 1] for the weight (1 - x)^taper (Golub and Welsch, 1969). */
static void gauss_rule(int count, int taper, double *points, double *weights) {
  double beside[MOST_POINTS], vectors[MOST_POINTS * MOST_POINTS], work[2 * MOST_POINTS];
  for (int k = 0; k < count; k++) {
    const double sum = 2 * k + taper, next = sum + 2;
    points[k] = (1 - (taper > 0 ? taper * taper / (sum * next) : 0)) / 2;
    beside[k] = (k + 1) * (k + 1 + taper) / (next * sqrt(next * next - 1));
  }
  LAPACKE_dstev_work(LAPACK_COL_MAJOR, 'V', count, points, beside, vectors, count, work);
  for (int k = 0; k < count; k++) weights[k] = pow(vectors[k * count], 2) / (taper + 1);
}

/* How many of the axes before this one shrink to a point along it. */
static int taper_of(fg_family family, int axis) {
  if (family == FG_PYRAMID) return axis == 2 ? 2 : 0;
  return axis < factors[family][0] ? axis : 0;
}

/* A product of Gauss rules on a cube that is collapsed onto the element. */
static void sample_gauss(const space *s, int per_axis, fg_pool *pool, fg_rule *rule) {
  const fg_topology *topology = fg_topology_of(s->kind->family);
  double points[3][MOST_POINTS] = {{0}}, weights[3][MOST_POINTS] = {{0}};
  rule->count = 1;
  for (int axis = 0; axis < topology->dimension; axis++) {
    gauss_rule(per_axis, taper_of(s->kind->family, axis), points[axis], weights[axis]);
    rule->count *= per_axis;
  }
  rule->sample = fg_take(pool, rule->count, sizeof *rule->sample);
  for (int q = 0; !pool->failed && q < rule->count; q++) {
    double at[3] = {0}, weight = 1;
    for (int axis = 0, rest = q; axis < topology->dimension; axis++, rest /= per_axis) {
      const double low = topology->corner[0][axis];
      at[axis] = low + (1 - low) * points[axis][rest % per_axis];
      weight *= (1 - low) * weights[axis][rest % per_axis];
      for (int k = 0; k < taper_of(s->kind->family, axis); k++) at[k] *= 1 - at[axis];
    }
    rule->sample[q].weight = weight;
    take_sample(s, at, pool, &rule->sample[q]);
  }
}

static bool is_covered(const fg_mesh_block *kind) {
  if (kind->family == FG_POINT) return kind->nodes_each == 1;
  if (kind->order < 1 || kind->order > FG_HIGHEST_ORDER) return false;
  if (kind->nodes_each == fg_complete_nodes(kind->family, kind->order)) return true;
  return kind->nodes_each == fg_serendipity_nodes(kind->family, kind->order) &&
         (kind->family != FG_PYRAMID || kind->order == 2);
}

fg_status fg_shape_create(const fg_mesh *mesh, fg_index element, fg_pool *pool, fg_shape *shape,
                          fg_context *context) {
  const fg_mesh_block *kind = fg_element_block(mesh, element);
  const int nodes = kind->nodes_each, order = kind->order, dimension = kind->dimension;
  if (!is_covered(kind))
    return fg_fail(context, FG_BAD_INPUT,
                   "element " FG_TAG ", a %s of order %d with %d nodes, is not covered; use "
                   "complete elements of order %d or less",
                   mesh->element_tag[element], fg_topology_of(kind->family)->name, order, nodes,
                   FG_HIGHEST_ORDER);
  space s = {.kind = kind, .lu = fg_take(pool, nodes * nodes, sizeof *s.lu)};
  *shape = (fg_shape){dimension, nodes,
                      .at_nodes = {nodes, fg_take_zeroed(pool, nodes, sizeof(fg_sample))}};
  if (pool->failed) return fg_no_memory(context);
  fg_reference_nodes(kind->family, order, nodes, s.node);
  for (int node = 0; node < nodes; node++) {
    const double complex at[3] = {s.node[node][0], s.node[node][1], s.node[node][2]};
    for (int k = 0; k < nodes; k++) s.lu[node * nodes + k] = creal(spanning_function(&s, k, at));
  }
  LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, nodes, nodes, s.lu, nodes, s.pivots);

  const int fine = FG_MAX(order + 1, (3 * order + 1) / 2);
  const int coarse = FG_MAX(order, (dimension * (order - 1) + 2) / 2);
  sample_gauss(&s, factors[kind->family][0] == dimension ? coarse : fine, pool,
               &shape->for_stiffness);
  sample_gauss(&s, fine, pool, &shape->for_mass);
  for (int k = 0; k < nodes; k++) take_sample(&s, s.node[k], pool, &shape->at_nodes.sample[k]);
  return fg_pool_check(pool, context);
}

void fg_shape_tangents(const fg_shape *shape, const fg_sample *sample, const fg_mesh *mesh,
                       const fg_index *nodes, double tangent[3][3]) {
  const double *origin = mesh->xyz[nodes[0]]; /* so that a far-away model loses no digits */
  for (int along = 0; along < 3; along++)
    for (int axis = 0; axis < 3; axis++) {
      double sum = 0;
      for (int k = 1; k < shape->nodes; k++)
        sum += sample->slope[k][along] * (mesh->xyz[nodes[k]][axis] - origin[axis]);
      tangent[along][axis] = sum;
    }
}

/* Gmsh lists the nodes inside a face or a volume as a smaller element of the same family. */
#include "mesh/reference.h"

#include <string.h>

/* The nodes written so far. Those of a serendipity element begin the list of a complete one. */
typedef struct node_list {
  double (*coordinates)[3];
  int count, wanted;
} node_list;

typedef struct corner_set {
  double at[FG_MOST_CORNERS][3];
} corner_set;

static void add_between(node_list *list, const double from[3], const double to[3], double part) {
  if (list->count == list->wanted) return;
  for (int axis = 0; axis < 3; axis++)
    list->coordinates[list->count][axis] = from[axis] + part * (to[axis] - from[axis]);
  list->count++;
}

/* Moves each corner by one node along each of its edges. */
static corner_set step_inwards(fg_family family, int order, const corner_set *corners) {
  const fg_topology *topology = fg_topology_of(family);
  corner_set inner = *corners;
  for (int edge = 0; edge < topology->edges; edge++)
    for (int end = 0; end < 2; end++) {
      const int from = topology->edge[edge][end], to = topology->edge[edge][1 - end];
      const double share = family == FG_PYRAMID && from == 4 ? 0.5 : 1; /* the apex has 4 edges */
      for (int axis = 0; axis < 3; axis++)
        inner.at[from][axis] += share * (corners->at[to][axis] - corners->at[from][axis]) / order;
    }
  return inner;
}

static void add_element(node_list *list, fg_family family, int order, const corner_set *corners);

/* A column of nodes over each node of the lowest inner triangle. */
static void add_inner_prism(node_list *list, int order, const corner_set *inner) {
  const int first = list->count, height = order - 1;
  add_element(list, FG_TRIANGLE, order - 3, inner);
  for (int column = list->count - first - 1; column >= 0; column--) {
    double foot[3], head[3];
    memcpy(foot, list->coordinates[first + column], sizeof foot);
    memcpy(head, foot, sizeof head);
    head[2] = inner->at[3][2];
    list->count = first + column * height;
    for (int k = 0; k < height; k++)
      add_between(list, foot, head, k < 2 ? k : (k - 1.0) / (height - 1));
  }
  list->count = list->wanted;
}

static void add_inside(node_list *list, fg_family family, int order, const corner_set *corners) {
  static const int orders_lost[] = {[FG_TRIANGLE] = 3, [FG_QUADRANGLE] = 2, [FG_TETRAHEDRON] = 4,
                                    [FG_PYRAMID] = 3,  [FG_PRISM] = 3,      [FG_HEXAHEDRON] = 2};
  if (order < orders_lost[family]) return;
  const corner_set inner = step_inwards(family, order, corners);
  if (family == FG_PRISM)
    add_inner_prism(list, order, &inner);
  else
    add_element(list, family, order - orders_lost[family], &inner);
}

static void add_element(node_list *list, fg_family family, int order, const corner_set *corners) {
  const fg_topology *topology = fg_topology_of(family);
  for (int corner = 0; corner < (order == 0 ? 1 : topology->corners); corner++)
    add_between(list, corners->at[corner], corners->at[corner], 0);
  for (int edge = 0; edge < topology->edges; edge++)
    for (int k = 1; k < order; k++)
      add_between(list, corners->at[topology->edge[edge][0]], corners->at[topology->edge[edge][1]],
                  (double)k / order);
  for (int face = 0; face < topology->faces; face++) {
    const int count = topology->face[face][3] == FG_NONE ? 3 : 4;
    corner_set around = {0};
    for (int k = 0; k < count; k++)
      memcpy(around.at[k], corners->at[topology->face[face][k]], sizeof around.at[k]);
    add_inside(list, count == 3 ? FG_TRIANGLE : FG_QUADRANGLE, order, &around);
  }
  if (topology->dimension == 3) add_inside(list, family, order, corners);
}

void fg_reference_nodes(fg_family family, int order, int count, double (*coordinates)[3]) {
  node_list list = {coordinates, 0, count};
  corner_set corners;
  memcpy(corners.at, fg_topology_of(family)->corner, sizeof corners.at);
  add_element(&list, family, order, &corners);
}

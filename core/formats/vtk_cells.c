#include "formats/vtk_cells.h"

#include "mesh/reference.h"

#include <math.h>

#define PLACES(...) ((const unsigned char[]){__VA_ARGS__})
#define HEXAHEDRON_20 0, 1, 2, 3, 4, 5, 6, 7, 8, 11, 13, 9, 16, 18, 19, 17, 10, 12, 14, 15
#define WEDGE_15 0, 1, 2, 3, 4, 5, 6, 9, 7, 12, 14, 13, 8, 10, 11

/* The first triangle of a linear wedge faces outwards, and that of every other wedge inwards. A
 * writer takes the first row that suits, so the rows from the pixel on are only read. */
const fg_element_type fg_vtk_fixed_types[] = {
    {"vertex", 1, FG_POINT, 1, 1, NULL},
    {"line", 3, FG_LINE, 1, 2, NULL},
    {"triangle", 5, FG_TRIANGLE, 1, 3, NULL},
    {"quad", 9, FG_QUADRANGLE, 1, 4, NULL},
    {"tetra", 10, FG_TETRAHEDRON, 1, 4, NULL},
    {"hexahedron", 12, FG_HEXAHEDRON, 1, 8, NULL},
    {"wedge", 13, FG_PRISM, 1, 6, PLACES(0, 2, 1, 3, 5, 4)},
    {"pyramid", 14, FG_PYRAMID, 1, 5, NULL},
    {"quadratic edge", 21, FG_LINE, 2, 3, NULL},
    {"quadratic triangle", 22, FG_TRIANGLE, 2, 6, NULL},
    {"quadratic quad", 23, FG_QUADRANGLE, 2, 8, NULL},
    {"quadratic tetra", 24, FG_TETRAHEDRON, 2, 10, PLACES(0, 1, 2, 3, 4, 5, 6, 7, 9, 8)},
    {"quadratic hexahedron", 25, FG_HEXAHEDRON, 2, 20, PLACES(HEXAHEDRON_20)},
    {"quadratic wedge", 26, FG_PRISM, 2, 15, PLACES(WEDGE_15)},
    {"quadratic pyramid", 27, FG_PYRAMID, 2, 13, PLACES(0, 1, 2, 3, 4, 5, 8, 10, 6, 7, 9, 11, 12)},
    {"biquadratic quad", 28, FG_QUADRANGLE, 2, 9, NULL},
    {"triquadratic hexahedron", 29, FG_HEXAHEDRON, 2, 27,
     PLACES(HEXAHEDRON_20, 22, 23, 21, 24, 20, 25, 26)},
    {"biquadratic wedge", 32, FG_PRISM, 2, 18, PLACES(WEDGE_15, 15, 17, 16)},
    {"cubic line", 35, FG_LINE, 3, 4, NULL},
    {"pixel", 8, FG_QUADRANGLE, 1, 4, PLACES(0, 1, 3, 2)},
    {"voxel", 11, FG_HEXAHEDRON, 1, 8, PLACES(0, 1, 3, 2, 4, 5, 7, 6)},
    {"poly vertex", 2, FG_POINT, 1, 1, NULL},
    {"poly line", 4, FG_LINE, 1, 2, NULL},
    {"triangle strip", 6, FG_TRIANGLE, 1, 3, NULL},
    {"polygon", 7, FG_TRIANGLE, 1, 3, NULL},
    {"polygon", 7, FG_QUADRANGLE, 1, 4, NULL}};

/* ---- Lagrange cells ---- */

/* After its corners, a Lagrange cell lists the nodes inside each of these parts. A part is given by
 * a corner and by those at the ends of its axes, and its first axis runs fastest. After "t" the
 * first two axes span a triangle. After "s" the nodes are listed as those of a smaller simplex. */
static const struct lagrange_cell {
  int code;
  const char *parts;
} lagrange_cells[FG_HEXAHEDRON + 1] = {
    [FG_LINE] = {68, "01"},
    [FG_TRIANGLE] = {69, "01 12 20 s012"},
    [FG_QUADRANGLE] = {70, "01 12 32 03 013"},
    [FG_TETRAHEDRON] = {71, "01 12 20 03 13 23 s013 s231 s032 s021 s0123"},
    [FG_HEXAHEDRON] = {72, "01 12 32 03 45 56 76 47 04 15 26 37 034 125 014 327 013 457 0134"},
    [FG_PRISM] = {73, "01 12 20 34 45 53 03 14 25 t012 t345 013 124 205 t0123"}};

typedef struct points {
  int count;
  double (*at)[3];
} points;

/* Adds the point so many steps along each axis, from the first of `corners` towards the others. */
static void add_point(points *list, const points *corners, const int *steps, int order) {
  double *added = list->at[list->count++];
  for (int axis = 0; axis < 3; axis++) {
    added[axis] = corners->at[0][axis];
    for (int k = 1; k < corners->count; k++)
      added[axis] += (corners->at[k][axis] - corners->at[0][axis]) * steps[k - 1] / order;
  }
}

static void add_lattice(points *list, const points *corners, int order, bool is_triangular) {
  for (int k = 1; k < (corners->count > 3 ? order : 2); k++)
    for (int j = 1; j < (corners->count > 2 ? order : 2); j++)
      for (int i = 1; i < order - (is_triangular ? j : 0); i++)
        add_point(list, corners, (int[]){i, j, k}, order);
}

static void add_cell(points *list, fg_family family, int order, const points *corners);

static void add_inner_simplex(points *list, const points *corners, int order) {
  const int inner_order = order - corners->count;
  double at[4][3] = {{0}};
  points inner = {0, at};
  if (inner_order < 0) return;
  for (int corner = 0; corner < corners->count; corner++) {
    int steps[3] = {1, 1, 1};
    if (corner > 0) steps[corner - 1] += inner_order;
    add_point(&inner, corners, steps, order);
  }
  add_cell(list, corners->count == 3 ? FG_TRIANGLE : FG_TETRAHEDRON, inner_order, &inner);
}

static void add_cell(points *list, fg_family family, int order, const points *corners) {
  for (int k = 0; k < (order == 0 ? 1 : corners->count); k++)
    memcpy(list->at[list->count++], corners->at[k], sizeof *list->at);
  for (const char *part = lagrange_cells[family].parts; *part; part += *part == ' ') {
    const int kind = *part == 's' || *part == 't' ? *part++ : 0;
    double at[4][3] = {{0}};
    points span = {0, at};
    for (; *part > ' '; part++) memcpy(at[span.count++], corners->at[*part - '0'], sizeof *at);
    if (kind == 's')
      add_inner_simplex(list, &span, order);
    else
      add_lattice(list, &span, order, kind == 't');
  }
}

static bool coincide(const double a[3], const double b[3]) {
  const double near = 1e-6; /* far above rounding, and far below the spacing of any order */
  return fabs(a[0] - b[0]) < near && fabs(a[1] - b[1]) < near && fabs(a[2] - b[2]) < near;
}

/* Lays out the nodes in both orders, and matches them by where they lie. */
static void find_places(const fg_element_type *type, bool old_hexahedra, unsigned char *place) {
  const fg_topology *topology = fg_topology_of(type->family);
  double corners[FG_MOST_CORNERS][3], gmsh[FG_VTK_MOST_NODES][3], vtk[FG_VTK_MOST_NODES][3] = {{0}};
  memcpy(corners, topology->corner, sizeof corners);
  add_cell(&(points){0, vtk}, type->family, type->order, &(points){topology->corners, corners});
  fg_reference_nodes(type->family, type->order, type->nodes, gmsh);
  const int along = type->order - 1, last_edge = topology->corners + (topology->edges - 1) * along;
  for (int k = 0; k < type->nodes; k++) {
    int node = k;
    if (old_hexahedra && type->family == FG_HEXAHEDRON && k >= last_edge - along &&
        k < last_edge + along)
      node += k < last_edge ? along : -along;
    place[k] = 0;
    while (place[k] + 1 < type->nodes && !coincide(vtk[node], gmsh[place[k]])) place[k]++;
  }
}

fg_vtk_types fg_vtk_all_types(bool old_hexahedra, fg_pool *pool) {
  enum { HIGHEST_ORDER = 10, MOST_ROWS = FG_COUNT(lagrange_cells) * HIGHEST_ORDER };
  fg_vtk_types types = {.count = FG_COUNT(fg_vtk_fixed_types), .old_hexahedra = old_hexahedra};
  types.rows = fg_take(pool, (fg_offset)types.count + MOST_ROWS, sizeof *types.rows);
  unsigned char *places = types.places = fg_take_zeroed(pool, MOST_ROWS, FG_VTK_MOST_NODES);
  if (!types.rows || !places) return (fg_vtk_types){0};
  memcpy(types.rows, fg_vtk_fixed_types, sizeof fg_vtk_fixed_types);
  for (fg_family family = FG_LINE; family <= FG_HEXAHEDRON; family++)
    for (int order = 1; lagrange_cells[family].parts && order <= HIGHEST_ORDER; order++) {
      const fg_element_type type = {"Lagrange cell", lagrange_cells[family].code,      family,
                                    order,           fg_complete_nodes(family, order), places};
      if (type.nodes > FG_VTK_MOST_NODES) break;
      places += type.nodes;
      types.rows[types.count++] = type;
    }
  return types;
}

const fg_element_type *fg_vtk_find_type(fg_vtk_types *types, int64_t code, int64_t nodes) {
  for (size_t k = 0; k < types->count; k++) {
    const fg_element_type *type = &types->rows[k];
    if (type->code != code || type->nodes != nodes) continue;
    if (k >= FG_COUNT(fg_vtk_fixed_types) && type->place[1] == 0)
      find_places(type, types->old_hexahedra, types->places + (type->place - types->places));
    return type;
  }
  return NULL;
}

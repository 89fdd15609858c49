/* Coordinate systems: rectangular, cylindrical and spherical, each given by three points in another
 * (CORD2x) or by three grids (CORD1x). The points are its origin, one on its z axis, and one in its
 * x-z plane. */
#include "base/vectors.h"
#include "formats/bdf.h"

enum { DEEPEST = 200 }; /* of systems that rest on each other */

typedef struct point {
  int system;
  double at[3];
} point;

typedef struct coordinate_system {
  char kind; /* 'R', 'C' or 'S' */
  int grids[3];
  point points[3]; /* unless it has grids */
  bool is_placed;
  double origin[3], axes[3][3];
} coordinate_system;

static void *add(fg_scanner *in, fg_map *map, fg_list *list, int number, size_t size) {
  fg_map_enter(map, (uint64_t)number, (fg_index)list->count);
  void *added = fg_list_extend(list, map->pool, 1, size);
  return fg_scan_check(in, map->pool) ? added : NULL;
}

static point point_at(fg_scanner *in, const fg_bdf_card *card, int system, int field) {
  point found = {.system = system};
  for (int k = 0; k < 3; k++) found.at[k] = fg_bdf_real_at(in, card, field + k);
  return found;
}

void fg_bdf_note_system(fg_scanner *in, fg_bdf_systems *all, const fg_bdf_card *card) {
  if (strcmp(card->name, "GRDSET") == 0) all->usual = fg_bdf_identifier_at(in, card, 1);
  if (strncmp(card->name, "CORD", 4) != 0) return;
  const bool by_grids = card->name[4] == '1';
  all->need_grids |= by_grids;
  for (int first = 0; first <= 4 * by_grids; first += 4) { /* a CORD1x may define two */
    const int number = fg_bdf_identifier_at(in, card, first);
    coordinate_system made = {.kind = card->name[5]};
    for (int k = 0; k < 3; k++)
      if (by_grids)
        made.grids[k] = fg_bdf_identifier_at(in, card, first + 1 + k);
      else
        made.points[k] = point_at(in, card, fg_bdf_identifier_at(in, card, 1), 2 + 3 * k);
    coordinate_system *added = add(in, &all->system_of_number, &all->systems, number, sizeof made);
    if (added) *added = made;
  }
}

static point grid_point(fg_scanner *in, const fg_bdf_systems *all, const fg_bdf_card *card) {
  const bool is_blank = fg_bdf_text(card, 1).length == 0;
  return point_at(in, card, is_blank ? all->usual : fg_bdf_identifier_at(in, card, 1), 2);
}

void fg_bdf_note_grid(fg_scanner *in, fg_bdf_systems *all, const fg_bdf_card *card) {
  point *added =
      add(in, &all->grid_of_tag, &all->grids, fg_bdf_identifier_at(in, card, 0), sizeof *added);
  if (added) *added = grid_point(in, all, card);
}

static void to_basic(fg_scanner *in, fg_bdf_systems *all, point given, int depth, double xyz[3]);

static void place(fg_scanner *in, fg_bdf_systems *all, int number, coordinate_system *system,
                  int depth) {
  double at[3][3] = {{0}}, (*axes)[3] = system->axes;
  if (depth == DEEPEST)
    fg_scan_fail(in, "coordinate system %d rests on itself, or on more than %d", number, DEEPEST);
  for (int k = 0; k < 3 && fg_scan_ok(in); k++) {
    const fg_index grid = fg_map_find(&all->grid_of_tag, (uint64_t)system->grids[k]);
    if (system->grids[k] && grid == FG_NONE)
      fg_scan_fail(in, "coordinate system %d uses grid %d, which does not exist", number,
                   system->grids[k]);
    else
      to_basic(in, all, system->grids[k] ? ((point *)all->grids.items)[grid] : system->points[k],
               depth + 1, at[k]);
  }
  memcpy(system->origin, at[0], sizeof at[0]);
  fg_subtract(at[1], at[0], axes[2]);
  fg_subtract(at[2], at[0], axes[0]);
  fg_cross(axes[2], axes[0], axes[1]);
  if (fg_normalise(axes[2]) == 0 || fg_normalise(axes[1]) == 0)
    fg_scan_fail(in, "the three points of coordinate system %d lie on one line", number);
  fg_cross(axes[1], axes[2], axes[0]);
  system->is_placed = true;
}

static void to_basic(fg_scanner *in, fg_bdf_systems *all, point given, int depth, double xyz[3]) {
  const double degree = M_PI / 180, *at = given.at;
  memcpy(xyz, at, sizeof given.at);
  if (given.system == 0) return;
  const fg_index found = fg_map_find(&all->system_of_number, (uint64_t)given.system);
  if (found == FG_NONE) {
    fg_scan_fail(in, "no CORD1 or CORD2 card defines coordinate system %d", given.system);
    return;
  }
  coordinate_system *system = (coordinate_system *)all->systems.items + found;
  if (!system->is_placed) place(in, all, given.system, system, depth);
  double local[3] = {at[0], at[1], at[2]};
  if (system->kind != 'R') {
    const bool is_spherical = system->kind == 'S';
    const double radius = is_spherical ? at[0] * sin(at[1] * degree) : at[0];
    local[0] = radius * cos(at[1 + is_spherical] * degree);
    local[1] = radius * sin(at[1 + is_spherical] * degree);
    if (is_spherical) local[2] = at[0] * cos(at[1] * degree);
  }
  memcpy(xyz, system->origin, sizeof system->origin);
  for (int axis = 0; axis < 3; axis++) fg_add_scaled(xyz, local[axis], system->axes[axis]);
}

void fg_bdf_locate(fg_scanner *in, fg_bdf_systems *all, const fg_bdf_card *card, double xyz[3]) {
  to_basic(in, all, grid_point(in, all, card), 0, xyz);
}

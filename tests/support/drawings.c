#include "support/drawings.h"

enum { MOST_NODES = 400 };

fg_mesh *drawn(fg_index points, const double *xyz, fg_index curves, const fg_index *ends,
               int pieces) {
  double at[MOST_NODES][3];
  fg_tag tags[MOST_NODES], nodes[MOST_NODES][2];
  fg_index count = points;
  fg_mesh *mesh = NULL;
  char name[16];
  assert_true(points + curves * pieces <= MOST_NODES);
  memcpy(at, xyz, (size_t)points * sizeof *at);
  for (fg_index k = 0; k < MOST_NODES; k++) tags[k] = (fg_tag)k + 1;
  for (fg_index e = 0; e < curves * pieces; e++) {
    const fg_index *curve = ends + 2 * (e / pieces), piece = e % pieces;
    const double t = (piece + 1.0) / pieces;
    nodes[e][0] = piece ? nodes[e - 1][1] : tags[curve[0]];
    nodes[e][1] = tags[piece < pieces - 1 ? count : curve[1]];
    for (int axis = 0; axis < 3; axis++)
      at[count][axis] = at[curve[0]][axis] + t * (at[curve[1]][axis] - at[curve[0]][axis]);
    count += piece < pieces - 1;
  }
  assert_ok(fg_mesh_create((size_t)count, tags, at[0], &mesh, &test_context));
  for (int k = 0; k < curves + points; k++) {
    const bool is_curve = k < curves;
    const int entity = k + 1, own = is_curve ? k : k - curves;
    assert_ok(fg_mesh_add_elements(mesh, entity, is_curve ? FG_LINE : FG_POINT, 1, 1 + is_curve,
                                   is_curve ? (size_t)pieces : 1,
                                   tags + (is_curve ? k * pieces : curves * pieces + own),
                                   is_curve ? nodes[k * pieces] : tags + own, &test_context));
    fg_format(name, sizeof name, "%c%d", is_curve ? 'c' : 'p', own);
    assert_ok(fg_mesh_add_group(mesh, is_curve, entity, name, 1, &entity, &test_context));
  }
  return finished(mesh);
}

fg_mesh *one_span(double length, int pieces) {
  return drawn(2, (const double[]){0, 0, 0, length, 0, 0}, 1, (const fg_index[]){0, 1}, pieces);
}

fg_mesh *two_spans(double first, double length, int pieces) {
  return drawn(3, (const double[]){0, 0, 0, first, 0, 0, length, 0, 0}, 2,
               (const fg_index[]){0, 1, 1, 2}, pieces);
}

bool warns(const fg_result *result, const char *words) {
  for (const fg_item *item = result->items; item < result->items + result->count; item++)
    if (item->kind == FG_WARNING && strstr(item->text, words)) return true;
  return false;
}

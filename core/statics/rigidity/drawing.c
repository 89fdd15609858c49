/* The indeterminacy from a planar drawing (Kaveh 2.4 and 2.5). The structure is seen from a slanted
 * direction, and its nodes are shaken, so that no three members meet in a point and none runs
 * through a node. The regions are found by walking round them. */
#include "base/arrays.h"
#include "base/vectors.h"
#include "statics/rigidity/counting.h"
#include "statics/skeletal/panels.h"

enum { MOST_CROSSINGS = 2000000 };

typedef struct sheet {
  const fg_structure *structure;
  fg_index points;  /* the mesh's nodes, then the crossings */
  double (*xyz)[3]; /* of those */
  /* Crossing k cuts two members, at the stops 2k and 2k + 1: the member, plus how far along. */
  double *stop;
  fg_pool pool;
} sheet;

static void place_nodes(sheet *page) {
  const fg_structure *structure = page->structure;
  const double *origin = structure->mesh->xyz[fg_structure_nodes(structure, 0)[0]];
  const double slant[2] = {0.2137, 0.3419}; /* no simple ratio, so that lattices do not line up */
  double shake = INFINITY;
  uint64_t seed = 0;
  for (fg_index e = 0; e < structure->element_count; e++)
    shake = fmin(shake, 1e-2 * fg_first_edge_length(structure, e));
  for (fg_index node = 0; node < page->points; node++) {
    double *point = page->xyz[node];
    fg_subtract(structure->mesh->xyz[node], origin, point);
    for (int axis = 0; axis < 2; axis++)
      point[axis] += slant[axis] * point[2] + shake * (fg_random_unit(&seed) - 0.5);
    point[2] = 0;
  }
}

static double turn(const double *from, const double *to, const double *point) {
  return (to[0] - from[0]) * (point[1] - from[1]) - (to[1] - from[1]) * (point[0] - from[0]);
}

static fg_status cross(sheet *page, const fg_index pair[2], fg_context *context) {
  const fg_index *ends[2] = {fg_structure_nodes(page->structure, pair[0]),
                             fg_structure_nodes(page->structure, pair[1])};
  double along[2];
  for (int k = 0; k < 2; k++) {
    if (ends[0][k] == ends[1][0] || ends[0][k] == ends[1][1]) return FG_OK;
    const double *from = page->xyz[ends[!k][0]], *to = page->xyz[ends[!k][1]];
    const double before = turn(from, to, page->xyz[ends[k][0]]);
    const double after = turn(from, to, page->xyz[ends[k][1]]);
    if ((before < 0) == (after < 0)) return FG_OK;
    along[k] = before / (before - after);
  }
  const fg_index crossing = page->points - page->structure->mesh->node_count;
  if (crossing == MOST_CROSSINGS)
    return fg_fail(context, FG_BAD_INPUT,
                   "drawing: there are more than %d crossings; draw a part, by its groups",
                   MOST_CROSSINGS);
  if (!fg_reserve(&page->pool, &page->xyz, page->points + 1, sizeof *page->xyz) ||
      !fg_reserve(&page->pool, &page->stop, 2 * crossing + 2, sizeof *page->stop))
    return fg_no_memory(context);
  for (int axis = 0; axis < 3; axis++)
    page->xyz[page->points][axis] =
        (1 - along[0]) * page->xyz[ends[0][0]][axis] + along[0] * page->xyz[ends[0][1]][axis];
  page->points++;
  for (int k = 0; k < 2; k++) page->stop[2 * crossing + k] = pair[k] + along[k] / 2;
  return FG_OK;
}

/* Sweeps along x, and tries the pairs of members that overlap there. */
static fg_status find_crossings(sheet *page, fg_context *context) {
  fg_status status = FG_OK;
  const fg_index members = page->structure->element_count;
  double *low = fg_take(&page->pool, members, sizeof *low);
  double *high = fg_take(&page->pool, members, sizeof *high);
  fg_index *order = fg_take(&page->pool, members, sizeof *order);
  FG_TRY(fg_pool_check(&page->pool, context));
  for (fg_index e = 0; e < members; e++) {
    const fg_index *ends = fg_structure_nodes(page->structure, e);
    low[e] = fmin(page->xyz[ends[0]][0], page->xyz[ends[1]][0]);
    high[e] = fmax(page->xyz[ends[0]][0], page->xyz[ends[1]][0]);
  }
  FG_TRY(fg_order_by_value(low, members, order, context));
  for (fg_index k = 0; k < members; k++) {
    if (k % 1024 == 0) FG_TRY(fg_progress(context, "drawing", (double)k / members));
    for (fg_index j = k + 1; j < members && low[order[j]] <= high[order[k]]; j++)
      FG_TRY(cross(page, (fg_index[]){order[k], order[j]}, context));
  }
done:
  return status;
}

static fg_status cut_members(sheet *page, fg_network *pieces, fg_context *context) {
  fg_status status = FG_OK;
  const fg_structure *structure = page->structure;
  const fg_index nodes = structure->mesh->node_count, stops = 2 * (page->points - nodes);
  fg_index *order = fg_take(&page->pool, stops, sizeof *order);
  FG_TRY(fg_pool_check(&page->pool, context));
  if (stops > 0) FG_TRY(fg_order_by_value(page->stop, stops, order, context));
  FG_TRY(fg_network_create(page->points + 1, structure->element_count + stops, pieces, context));
  for (fg_index e = 0, k = 0; e < structure->element_count; e++) {
    fg_index from = fg_structure_nodes(structure, e)[0];
    for (; k < stops && page->stop[order[k]] < e + 1; from = nodes + order[k++] / 2)
      fg_network_add(pieces, from + 1, nodes + order[k] / 2 + 1, 1);
    fg_network_add(pieces, from + 1, fg_structure_nodes(structure, e)[1] + 1, 1);
  }
  status = fg_network_finish(pieces, context);
done:
  return status;
}

fg_status fg_draw_structure(const fg_structure *structure, fg_drawing *drawing,
                            fg_context *context) {
  fg_status status = FG_OK;
  fg_panels panels = {0};
  sheet page = {structure, .points = structure->mesh->node_count};
  page.xyz = fg_take(&page.pool, page.points, sizeof *page.xyz);
  FG_TRY(fg_pool_check(&page.pool, context));
  place_nodes(&page);
  FG_TRY(find_crossings(&page, context));
  FG_TRY(cut_members(&page, &panels.members, context));
  FG_TRY(fg_find_panels(page.xyz, &panels, context));
  if (panels.has_crossings)
    FG_TRY(fg_fail(context, FG_FAILED,
                   "drawing: some members lie too close together to be told apart"));
  fg_index outside = 0;
  for (fg_index region = 1; region < panels.sides.columns; region++)
    if (panels.area[region] < panels.area[outside]) outside = region;
  const bool space_truss = structure->kind == FG_TRUSS && structure->dimension == 3;
  *drawing =
      (fg_drawing){page.points - structure->mesh->node_count, .regions = panels.sides.columns - 1};
  drawing->inner_nodes =
      structure->node_count + drawing->crossings - fg_sparse_length(&panels.sides, outside);
  for (fg_index region = 0; region < panels.sides.columns; region++)
    if (region != outside || space_truss)
      drawing->completion += fg_sparse_length(&panels.sides, region) - 3;
  if (structure->kind == FG_FRAME)
    drawing->indeterminacy =
        (fg_offset)structure->freedoms * (drawing->regions - drawing->crossings);
  else
    drawing->indeterminacy =
        (space_truss ? drawing->crossings : drawing->inner_nodes) - drawing->completion;
done:
  fg_panels_free(&panels);
  fg_pool_free(&page.pool);
  return status;
}

#include "statics/skeletal/panels.h"

#include "base/arrays.h"
#include "base/vectors.h"

/* `next[side]` receives the side that follows it round its region: the next clockwise at its end
 * from the way back. Returns the nodes less the members less twice the components. */
static fg_index link_sides(const fg_panels *panels, const fg_index *by_angle, fg_index *latest,
                           fg_index *parent, fg_index *next) {
  const fg_index sides = 2 * panels->members.edges;
  fg_index euler = 0;
  for (int lap = 0; lap < 2; lap++)
    for (const fg_index *side = by_angle; side < by_angle + sides; side++) {
      const fg_index node = fg_side_start(panels, *side);
      euler -= latest[node] == FG_NONE;
      next[*side ^ 1] = latest[node];
      latest[node] = *side;
      if (lap == 0 && *side % 2)
        euler += 2 * fg_set_join(parent, node, fg_side_start(panels, *side ^ 1)) - 1;
    }
  return euler;
}

/* The area that a region's sides enclose, counted anticlockwise. */
static double area_of(double (*xyz)[3], const fg_panels *panels, fg_index region) {
  double area = 0;
  const double *origin =
      xyz[fg_side_start(panels, panels->sides.index[panels->sides.start[region]])];
  FG_EACH_ROW(side, &panels->sides, region) {
    double from[3], to[3];
    fg_subtract(xyz[fg_side_start(panels, *side)], origin, from);
    fg_subtract(xyz[fg_side_start(panels, *side ^ 1)], origin, to);
    area += from[0] * to[1] - from[1] * to[0];
  }
  return area / 2;
}

fg_status fg_find_panels(double (*xyz)[3], fg_panels *panels, fg_context *context) {
  fg_status status = FG_OK;
  const fg_index sides = 2 * panels->members.edges, nodes = panels->members.vertices - 1;
  fg_pool *pool = &panels->members.pool;
  double *angle = fg_take(pool, sides, sizeof *angle);
  fg_index *walk = fg_take(pool, sides, sizeof *walk), *next = fg_take(pool, sides, sizeof *next);
  fg_index *latest = fg_take_filled(pool, nodes, FG_NONE), *parent = fg_take_identity(pool, nodes);
  panels->region = fg_take_filled(pool, sides, FG_NONE);
  panels->area = fg_take(pool, sides, sizeof *panels->area);
  FG_TRY(fg_pool_check(pool, context));
  for (fg_index side = 0; side < sides; side++) {
    double along[3];
    fg_subtract(xyz[fg_side_start(panels, side ^ 1)], xyz[fg_side_start(panels, side)], along);
    angle[side] = atan2(along[1], along[0]);
  }
  FG_TRY(fg_order_by_value(angle, sides, walk, context));
  const fg_index euler = link_sides(panels, walk, latest, parent, next);
  FG_TRY(fg_sparse_create(sides, 0, sides, false, &panels->sides, context));
  for (fg_index first = 0; first < sides; first++) {
    if (panels->region[first] != FG_NONE) continue;
    const fg_index region = panels->sides.columns;
    fg_index length = 0;
    for (fg_index side = first; panels->region[side] == FG_NONE; side = next[side])
      panels->region[walk[length++] = side] = region;
    FG_TRY(fg_sparse_append(&panels->sides, length, walk, NULL, context));
    panels->area[region] = area_of(xyz, panels, region);
  }
  panels->has_crossings = euler + panels->sides.columns != 0; /* Euler's formula */
done:
  return status;
}

void fg_panels_free(fg_panels *panels) {
  fg_sparse_free(&panels->sides);
  fg_network_free(&panels->members);
}

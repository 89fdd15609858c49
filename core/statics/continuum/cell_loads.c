#include "statics/continuum/cell_loads.h"

void fg_wrench_loads(const fg_cells *cells, const fg_cell *cell, int facet, const fg_wrench *given,
                     double factor, fg_corner_loads *loads) {
  const int *corners = cell->shape->facet[facet];
  const fg_index first = cell->node[corners[0]];
  double moment[3], u[3], v[3] = {0}, normal[3] = {0, 0, 1}, sideways[3], force[3][3] = {{0}};
  fg_node_offset(cells->mesh, cells->dimension, first, given->about, u);
  fg_cross(u, given->force, moment);
  fg_add_scaled(moment, 1, given->moment);
  fg_node_offset(cells->mesh, cells->dimension, first, cell->node[corners[1]], u);
  if (cells->dimension == 3) {
    fg_node_offset(cells->mesh, 3, first, cell->node[corners[2]], v);
    fg_cross(u, v, normal);
  }
  const double scale = 1 / fg_dot(normal, normal);
  fg_cross(normal, u, sideways);
  fg_add_scaled(force[1], scale * fg_dot(moment, normal) / fg_dot(u, u), sideways);
  fg_add_scaled(force[1], -scale * fg_dot(moment, v), normal);
  fg_add_scaled(force[2], scale * fg_dot(moment, u), normal);
  for (int axis = 0; axis < 3; axis++)
    force[0][axis] = given->force[axis] - force[1][axis] - force[2][axis];
  for (int k = 0; k < cells->dimension; k++) fg_add_scaled(loads->at[corners[k]], factor, force[k]);
}

/* Adds `factor` times a moment about a hinge, as forces on the hinge and on a third corner. */
static inline void twist(const fg_cells *cells, const fg_cell *cell, const int ends[2], int third,
                         double factor, fg_corner_loads *loads) {
  double axis[3] = {0, 0, 1}, arm[3], force[3];
  if (cells->dimension == 3)
    fg_node_offset(cells->mesh, 3, cell->node[ends[0]], cell->node[ends[1]], axis);
  fg_node_offset(cells->mesh, cells->dimension, cell->node[ends[0]], cell->node[third], arm);
  fg_cross(axis, arm, force);
  const double scale = factor / fg_dot(force, force), along = scale * fg_dot(arm, axis);
  const double whole = scale * fg_dot(axis, axis);
  fg_add_scaled(loads->at[third], whole, force);
  fg_add_scaled(loads->at[ends[1]], -along, force);
  fg_add_scaled(loads->at[ends[0]], along - whole, force);
}

/* The moment comes in by one triangle at the hinge and leaves by the other. Across a diagonal, it
 * enters the ring's first cell by the triangle with the lower third node. */
void fg_ring_loads(const fg_cells *cells, fg_ring_step step, double factor,
                   fg_corner_loads *loads) {
  const fg_cell *cell = &cells->cell[step.cell];
  const fg_hinge *hinge = &cells->hinge[cell->hinge[step.hinge]];
  const int *ends = cell->shape->hinge[step.hinge], *third = cell->shape->hinge_third[step.hinge];
  bool forwards = step.entry == cell->shape->hinge_facet[step.hinge][0];
  if (fg_is_diagonal(cell->shape, step.hinge))
    forwards = (cell->node[third[0]] < cell->node[third[1]]) == (step.cell == hinge->start.cell);
  const double sense = forwards == (cell->node[ends[0]] == hinge->node[0]) ? factor : -factor;
  twist(cells, cell, ends, third[0], sense, loads);
  twist(cells, cell, ends, third[1], -sense, loads);
}

void fg_loop_loads(const fg_cells *cells, const fg_cell *cell, int facet, int corner, int axis,
                   fg_corner_loads *loads) {
  fg_wrench pull = {.about = cell->node[corner]};
  pull.force[axis] = 1;
  loads->at[corner][axis] += 1;
  fg_wrench_loads(cells, cell, facet, &pull, -1, loads);
}

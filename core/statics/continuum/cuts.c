#include "statics/continuum/cuts.h"

/* Neighbours that turn the same way run along their facet in opposite directions. */
void fg_find_folds(const fg_cells *cells, bool *is_plain) {
  for (fg_index c = 0; c < cells->count; c++) {
    const fg_cell *cell = &cells->cell[c];
    const bool turns_left = fg_twice_area(cells, cell) > 0;
    for (int facet = 0; facet < cell->shape->facets; facet++) {
      if (cell->across[facet] < c) continue;
      const fg_cell *other = &cells->cell[cell->across[facet]];
      const int *ends = cell->shape->facet[facet];
      const bool opposite =
          cell->node[ends[0]] != other->node[other->shape->facet[cell->back[facet]][0]];
      if (opposite != (turns_left == (fg_twice_area(cells, other) > 0)))
        is_plain[cell->hinge[ends[0]]] = is_plain[cell->hinge[ends[1]]] = false;
    }
  }
}

/* Each facet takes a couple: the stress function's gradient, turned by a right angle. Only its part
 * along the facet matters, since the rest is a twin. Within the set the whole gradient is taken, so
 * that the cell beyond has no load. */
void fg_load_cut(fg_writer *writer, fg_index c, unsigned inside, const fg_linear *function) {
  if (writer->load_of_cell[c] != 0) return;
  const fg_mesh *mesh = writer->cells->mesh;
  const fg_cell *cell = &writer->cells->cell[c];
  const double sense = fg_twice_area(writer->cells, cell) > 0 ? 1 : -1;
  fg_corner_loads *loads = fg_writer_loads_on(writer, c);
  for (int facet = 0; facet < cell->shape->facets; facet++) {
    const int from = cell->shape->facet[facet][0], to = cell->shape->facet[facet][1];
    const bool leaves = inside >> from & 1, enters = inside >> to & 1;
    if (!leaves && !enters) continue;
    double slope[3] = {function->slope[0], function->slope[1], 0}, size = sense;
    if (leaves != enters) {
      const double value = fg_linear_value(function, mesh->xyz[cell->node[leaves ? from : to]]);
      fg_node_offset(mesh, 2, cell->node[from], cell->node[to], slope);
      size *= (leaves ? -value : value) / fg_dot(slope, slope);
    }
    const double force[3] = {-slope[1], slope[0], 0};
    fg_add_scaled(loads->at[to], size, force);
    fg_add_scaled(loads->at[from], -size, force);
  }
}

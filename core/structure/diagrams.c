#include "structure/diagrams.h"

#include "base/vectors.h"
#include "structure/releases.h"

#include <string.h>

/* sum += factor * the integral of `slope` from 0. */
static void add_integral(fg_polynomial *sum, double factor, const fg_polynomial *slope) {
  for (int k = 1; k < FG_TERMS; k++) sum->term[k] += factor * slope->term[k - 1] / k;
}

/* From the forces at the first end, which stands still. The axes are known, and the rest zero. */
static void integrate(const fg_model *model, fg_index e, const fg_element_load *load,
                      fg_diagrams *d) {
  const double length = d->length, alpha = model->material[e].expansion;
  const double growth = isnan(alpha) ? 0 : alpha * length;
  double flexibility[FG_DIRECTIONS];
  fg_section_flexibility(model, e, flexibility);
  for (int i = 0; i < 3; i++) {
    d->force[i].term[1] = -length * fg_dot(d->axes[i], load->spread);
    d->force[i].term[2] = -length * fg_dot(d->axes[i], load->rise) / 2;
    d->force[FG_RX + i].term[1] = -length * fg_dot(d->axes[i], load->spread + FG_RX);
  }
  add_integral(&d->force[FG_RY], length, &d->force[FG_Z]);
  add_integral(&d->force[FG_RZ], -length, &d->force[FG_Y]);
  d->moved[FG_X].term[1] = growth * load->heat[0] + load->misfit;
  d->moved[FG_RY].term[1] = growth * load->heat[2];
  d->moved[FG_RZ].term[1] = -growth * load->heat[1];
  for (int i = 0; i < FG_DIRECTIONS; i++)
    add_integral(&d->moved[i], length * flexibility[i], &d->force[i]);
  add_integral(&d->moved[FG_Y], length, &d->moved[FG_RZ]);
  add_integral(&d->moved[FG_Z], -length, &d->moved[FG_RY]);
}

/* Freedom `f`, in global axes, of six polynomials at the second end. */
static double at_second_end(const fg_model *model, const fg_diagrams *d, const fg_polynomial *six,
                            int f) {
  const int direction = (int)model->structure.direction[f];
  double sum = 0;
  for (int i = 0; i < 3; i++)
    sum += d->axes[i][direction % 3] * fg_value_at(&six[direction / 3 * 3 + i], 1);
  return sum;
}

/* Component `i`, in the section's axes, of a value for each freedom. */
static double in_section(const fg_model *model, const fg_diagrams *d, const double *values, int i) {
  double sum = 0;
  for (int f = 0; f < model->structure.freedoms; f++) {
    const int direction = (int)model->structure.direction[f];
    if (direction / 3 == i / 3) sum += d->axes[i % 3][direction % 3] * values[f];
  }
  return sum;
}

/* Let the first end carry nothing and stand still. The stiffness times that state's displacements
 * is the wanted loads plus the forces at the second end. */
void fg_beam_end_loads(const fg_model *model, fg_index e, const fg_element_load *load,
                       double *loads) {
  const fg_structure *structure = &model->structure;
  fg_diagrams d = {0};
  double moved[FG_MEMBER_PLACES] = {0}, forces[FG_DIRECTIONS];
  d.length = fg_section_axes(structure, e, d.axes);
  integrate(model, e, load, &d);
  for (int f = 0; f < structure->freedoms; f++)
    moved[structure->freedoms + f] =
        at_second_end(model, &d, d.moved, f) * fg_model_scale(model, f);
  fg_beam_forces(model, e, moved, forces);
  fg_beam_resist(model, e, forces, loads);
  for (int f = 0; f < structure->freedoms; f++)
    loads[structure->freedoms + f] -=
        at_second_end(model, &d, d.force, f) / fg_model_scale(model, f);
  fg_load_hinges(structure, e, loads, 1);
}

void fg_find_diagrams(const fg_model *model, fg_index e, const fg_element_load *load,
                      const double *forces, const double *moved, fg_diagrams *d) {
  const fg_structure *structure = &model->structure;
  fg_index places[FG_MEMBER_PLACES];
  double resisted[FG_MEMBER_PLACES], applied[FG_MEMBER_PLACES], own[FG_MEMBER_PLACES] = {0};
  double ends[2 * FG_DIRECTIONS];
  *d = (fg_diagrams){0};
  d->length = fg_section_axes(structure, e, d->axes);
  fg_beam_resist(model, e, forces, resisted);
  fg_beam_end_loads(model, e, load, applied);
  for (int f = 0; f < structure->freedoms; f++)
    applied[f] = (applied[f] - resisted[f]) * fg_model_scale(model, f);
  for (int i = 0; i < (model->material[e].is_bar ? 1 : FG_DIRECTIONS); i++)
    d->force[i].term[0] = in_section(model, d, applied, i);
  if (model->material[e].is_bar && !model->material[e].lacks_torsion)
    d->force[FG_RX].term[0] = in_section(model, d, applied, FG_RX);
  integrate(model, e, load, d);
  for (int i = fg_model_places(model, e, places) - 1; i >= 0; i--) own[i] = moved[places[i]];
  fg_move_ends(structure, e, own, ends);
  for (int i = 0; i < 3; i++) { /* the rigid motion that brings both ends to where they are */
    d->moved[i].term[0] = in_section(model, d, ends, i);
    d->moved[i].term[1] +=
        in_section(model, d, ends + structure->freedoms, i) - fg_value_at(&d->moved[i], 1);
  }
}

static double length_at(const fg_polynomial *parts, int count, double t) {
  double length = 0;
  for (int i = 0; i < count; i++) length = hypot(length, fg_value_at(&parts[i], t));
  return length;
}

static bool grows_at(const fg_polynomial *parts, int count, double t) {
  double growth = 0;
  for (int i = 0; i < count; i++) {
    double slope = 0;
    for (int k = FG_TERMS - 1; k > 0; k--) slope = slope * t + k * parts[i].term[k];
    growth += slope * fg_value_at(&parts[i], t);
  }
  return growth >= 0;
}

/* The square has at most five peaks. Each is bracketed on a grid, and then found by bisection. */
double fg_greatest_along(const fg_polynomial *parts, int count, double *at) {
  enum { GRID = 24, HALVINGS = 30 };
  const double first = length_at(parts, count, 0), last = length_at(parts, count, 1);
  double most = fmax(first, last), bulge = 0;
  *at = last > first;
  for (int i = 0; i < count; i++)
    for (int k = 2; k < FG_TERMS; k++) bulge += fabs(parts[i].term[k]);
  bool grew = bulge > 0 && grows_at(parts, count, 0);
  for (int step = 1; bulge > 0 && step <= GRID; step++) {
    double low = (step - 1.0) / GRID, high = (double)step / GRID;
    const bool grows = step < GRID && grows_at(parts, count, high);
    if (grew && !grows) {
      for (int k = 0; k < HALVINGS; k++)
        *(grows_at(parts, count, (low + high) / 2) ? &low : &high) = (low + high) / 2;
      if (length_at(parts, count, low) > most) most = length_at(parts, count, *at = low);
    }
    grew = grows;
  }
  return most;
}

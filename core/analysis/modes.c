/* Any solver is a flexibility, and the lowest modes are the largest eigenvectors of the flexibility
 * times the mass (Kaveh and Massoudi, equation 14). Only the places that have mass take part. With
 * free motions Z, the inertia of Z first balances each load, and Z is then taken out of the result.
 */
#include "analysis/modes.h"

#include "sparse/eigen.h"
#include "statics/motions.h"
#include "structure/supports.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

enum { MOST_ANCHORS = 100 }; /* each costs a search for mechanisms */

/* As stiff as the first element's first node, so that the factors lose no digits to it. */
static fg_status find_anchor_stiffness(const fg_model *model, double *stiffness,
                                       fg_context *context) {
  fg_pool pool = {0};
  fg_index places[FG_MOST_FREEDOMS];
  const int size = fg_model_places(model, 0, places);
  double *matrix = fg_take(&pool, size * size, sizeof *matrix);
  if (!matrix) return fg_no_memory(context);
  fg_element_stiffness(model, 0, matrix);
  *stiffness = 0;
  for (int d = 0; d < model->structure.dimension; d++) *stiffness += matrix[d * size + d];
  fg_pool_free(&pool);
  return FG_OK;
}

fg_status fg_anchor_free_motions(fg_model *model, fg_context *context) {
  fg_status status = FG_OK;
  fg_structure *structure = &model->structure;
  fg_motions motions = {0};
  double stiffness = 0;
  FG_TRY(find_anchor_stiffness(model, &stiffness, context));
  for (;; model->anchor_count++) {
    fg_peak peak = {fg_structure_nodes(structure, 0)[0], FG_X, 1};
    if (structure->held_count > 0) {
      fg_motions_free(&motions);
      FG_TRY(fg_find_motions(structure, &motions, context));
      if (motions.mechanisms == 0) break;
      fg_select_mechanism(&motions, 0);
      peak = fg_mechanism_peak(&motions);
    }
    if (model->anchor_count + motions.mechanisms > MOST_ANCHORS)
      FG_TRY(fg_fail(context, FG_BAD_INPUT,
                     "the structure has over %d free motions, too many for its modes; add supports "
                     "or connections (the rigidity command shows where)",
                     MOST_ANCHORS));
    fg_restraint anchor = {.node = peak.node, .flexibility = 1 / stiffness};
    anchor.along[fg_freedom_of(structure, (int)peak.direction)] = 1;
    FG_TRY(fg_add_link(structure, anchor, context));
  }
done:
  fg_motions_free(&motions);
  return status;
}

typedef struct vibration {
  fg_solver *solver;
  fg_components *reduced;   /* or NULL */
  fg_sparse mass;           /* on the places that have any */
  fg_index size, *place_of; /* those places */
  fg_index free_count;
  double *motions, *inertia; /* Z, by place and orthonormal under M; and M Z, on those places */
  double *loads;
  int steps, calls;
  fg_pool pool;
} vibration;

/* Takes the first `count` free motions out of a value for each place. */
static void take_out_motions(const vibration *v, fg_index count, double *moved) {
  const fg_index places = v->solver->model->places;
  for (fg_offset k = 0; k < count; k++) {
    double share = 0;
    for (fg_index i = 0; i < v->size; i++)
      share += v->inertia[k * v->size + i] * moved[v->place_of[i]];
    cblas_daxpy(places, -share, v->motions + k * places, 1, moved, 1);
  }
}

/* The first call learns how many steps of refinement the others need. */
static fg_status deflect(void *data, const double *x, double *y, fg_context *context) {
  fg_status status = FG_OK;
  vibration *v = data;
  const fg_index places = v->solver->model->places;
  memset(v->loads, 0, (size_t)places * sizeof *v->loads);
  for (fg_index i = 0; i < v->size; i++) v->loads[v->place_of[i]] = x[i];
  for (fg_offset k = 0; k < v->free_count; k++) {
    const double share = cblas_ddot(places, v->motions + k * places, 1, v->loads, 1);
    for (fg_index i = 0; i < v->size; i++)
      v->loads[v->place_of[i]] -= share * v->inertia[k * v->size + i];
  }
  FG_TRY(fg_progress(context, "modes", 1 - 50.0 / (50 + v->calls++)));
  FG_TRY(fg_solver_apply(v->solver, v->loads, NULL, v->steps, context));
  if (v->steps == 0) v->steps = v->solver->steps - 1;
  if (v->reduced) FG_TRY(fg_components_reduce(v->reduced, v->loads, v->solver->moved, context));
  take_out_motions(v, v->free_count, v->solver->moved);
  for (fg_index i = 0; i < v->size; i++) y[i] = v->solver->moved[v->place_of[i]];
done:
  return status;
}

static fg_status weigh(void *data, const double *x, double *y, fg_context *context) {
  (void)context;
  const vibration *v = data;
  memset(y, 0, (size_t)v->size * sizeof *y);
  fg_sparse_apply_transpose(&v->mass, 1, x, y);
  return FG_OK;
}

/* A joint and its hinges can turn against each other without moving any mass, so they get a trace.
 */
static fg_status gather_mass(vibration *v, double *heaviest, fg_context *context) {
  const double trace = 1e-14;
  fg_status status = FG_OK;
  fg_sparse whole = {0};
  const fg_structure *structure = &v->solver->model->structure;
  fg_index *kept = fg_take(&v->pool, structure->equation_count, sizeof *kept);
  fg_index *rank = fg_take_filled(&v->pool, structure->equation_count, FG_NONE);
  v->place_of = fg_take(&v->pool, structure->equation_count, sizeof *v->place_of);
  FG_TRY(fg_pool_check(&v->pool, context));
  FG_TRY(fg_assemble(v->solver->model, fg_model_mass, &whole, context));
  for (fg_index place = 0; place < structure->places; place++) {
    const fg_index equation = structure->equation[place];
    if (equation == FG_NONE || !(*fg_diagonal_of(&whole, equation) > 0)) continue;
    if (place < fg_node_places(structure) && !structure->has_node[place / structure->freedoms])
      continue;
    *heaviest = fmax(*heaviest, *fg_diagonal_of(&whole, equation));
    v->place_of[v->size] = place;
    kept[rank[equation] = v->size++] = equation;
  }
  FG_TRY(fg_sparse_select(&whole, v->size, rank, v->size, kept, &v->mass, context));
  for (fg_index i = 0; structure->hinge_count > 0 && i < v->size; i++)
    *fg_diagonal_of(&v->mass, i) += trace * *heaviest;
done:
  fg_sparse_free(&whole);
  return status;
}

/* A load on an anchor moves the structure without straining it. */
static fg_status find_free_motions(vibration *v, double heaviest, double *x, fg_context *context) {
  const double massless = 1e-12;
  fg_status status = FG_OK;
  const fg_structure *structure = &v->solver->model->structure;
  const fg_index places = structure->places;
  for (fg_offset k = 0; k < v->free_count; k++) {
    const fg_restraint *anchor = &structure->links[structure->link_count - v->free_count + k];
    double *motion = v->motions + k * places, *inertia = v->inertia + k * v->size;
    memset(v->loads, 0, (size_t)places * sizeof *v->loads);
    cblas_daxpy(structure->freedoms, 1 / anchor->flexibility, anchor->along, 1,
                v->loads + anchor->node * structure->freedoms, 1);
    FG_TRY(fg_solver_apply(v->solver, v->loads, NULL, 0, context));
    memcpy(motion, v->solver->moved, (size_t)places * sizeof *motion);
    for (int pass = 0; pass < 2; pass++) take_out_motions(v, (fg_index)k, motion);
    for (fg_index i = 0; i < v->size; i++) x[i] = motion[v->place_of[i]];
    FG_TRY(weigh(v, x, inertia, context));
    const double mass = cblas_ddot(v->size, x, 1, inertia, 1);
    if (!(mass > massless * heaviest))
      return fg_fail(context, FG_BAD_INPUT,
                     "node " FG_TAG " can move freely with no mass; hold it, or give it a density",
                     structure->mesh->node_tag[anchor->node]);
    cblas_dscal(places, 1 / sqrt(mass), motion, 1);
    cblas_dscal(v->size, 1 / sqrt(mass), inertia, 1);
  }
done:
  return status;
}

fg_status fg_find_modes(fg_solver *solver, fg_components *reduced, fg_index count,
                        double *frequencies, double *shapes, fg_context *context) {
  fg_status status = FG_OK;
  const fg_model *model = solver->model;
  const fg_offset places = model->places;
  vibration v = {solver, reduced, .free_count = model->anchor_count};
  const fg_index still = FG_MIN(count, v.free_count), elastic = count - still;
  double heaviest = 0, *values = frequencies + still;
  FG_TRY(gather_mass(&v, &heaviest, context));
  if (count > v.size)
    FG_TRY(fg_fail(context, FG_BAD_INPUT,
                   "only %d free directions have mass, and so there are no more modes; ask for "
                   "fewer, or give the elements a small density",
                   v.size));
  double *vectors = fg_take(&v.pool, (fg_offset)elastic * v.size, sizeof *vectors);
  double *x = fg_take(&v.pool, v.size, sizeof *x);
  v.loads = fg_take(&v.pool, places, sizeof *v.loads);
  v.motions = fg_take(&v.pool, v.free_count * places, sizeof *v.motions);
  v.inertia = fg_take(&v.pool, (fg_offset)v.free_count * v.size, sizeof *v.inertia);
  FG_TRY(fg_pool_check(&v.pool, context));
  FG_TRY(find_free_motions(&v, heaviest, x, context));
  memset(frequencies, 0, (size_t)still * sizeof *frequencies);
  memcpy(shapes, v.motions, (size_t)(still * places) * sizeof *shapes);

  const fg_eigenproblem problem = {v.size, deflect, weigh, &v, .tolerance = 1e-9};
  FG_TRY(fg_eigenpairs(&problem, elastic, values, vectors, context));
  if (elastic > 0 && !(values[elastic - 1] > 1e-14 * values[0]))
    FG_TRY(fg_fail(context, FG_FAILED, "the highest modes are lost in rounding; ask for fewer"));
  for (fg_offset k = 0; k < elastic; k++) { /* the places without mass follow by statics */
    double *shape = shapes + (still + k) * places;
    FG_TRY(weigh(&v, vectors + k * v.size, x, context));
    FG_TRY(deflect(&v, x, x, context));
    for (fg_index place = 0; place < places; place++)
      shape[place] = solver->moved[place] / values[k];
    for (fg_index i = 0; model->structure.hinge_count == 0 && i < v.size; i++)
      shape[v.place_of[i]] = vectors[k * v.size + i];
    values[k] = 1 / (2 * M_PI * sqrt(values[k]));
  }
done:
  fg_sparse_free(&v.mass);
  fg_pool_free(&v.pool);
  return status;
}

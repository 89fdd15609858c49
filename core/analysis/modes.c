/* Any solver is a flexibility, and the lowest modes are the largest eigenvectors of the flexibility
 * times the mass (Kaveh and Massoudi, equation 14). */
#include "analysis/solver.h"

#include "sparse/eigen.h"

#include <math.h>
#include <string.h>

typedef struct vibration {
  fg_solver *solver;
  fg_sparse mass;
  double *loads;
  int steps, calls;
} vibration;

/* The first call learns how many steps of refinement the others need. */
static fg_status deflect(void *data, const double *x, double *y, fg_context *context) {
  fg_status status = FG_OK;
  vibration *v = data;
  const fg_model *model = v->solver->model;
  fg_model_unpack(model, x, v->loads);
  FG_TRY(fg_progress(context, "modes", 1 - 50.0 / (50 + v->calls++)));
  FG_TRY(fg_solver_apply(v->solver, v->loads, NULL, v->steps, context));
  if (v->steps == 0) v->steps = v->solver->steps - 1;
  fg_model_pack(model, v->solver->moved, y);
done:
  return status;
}

static fg_status weigh(void *data, const double *x, double *y, fg_context *context) {
  (void)context;
  const vibration *v = data;
  memset(y, 0, (size_t)v->mass.rows * sizeof *y);
  fg_sparse_apply_transpose(&v->mass, 1, x, y);
  return FG_OK;
}

fg_status fg_find_modes(fg_solver *solver, fg_index count, double *frequencies, double *shapes,
                        fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_model *model = solver->model;
  const fg_index size = model->structure.equation_count;
  vibration v = {solver, .loads = fg_take(&pool, model->places, sizeof(double))};
  double *vectors = fg_take(&pool, (fg_offset)count * size, sizeof *vectors);
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(fg_assemble(model, fg_model_mass, &v.mass, context));
  const fg_eigenproblem problem = {size, deflect, weigh, &v, .tolerance = 1e-9};
  FG_TRY(fg_eigenpairs(&problem, count, frequencies, vectors, context));
  if (!(frequencies[count - 1] > 1e-14 * frequencies[0]))
    FG_TRY(fg_fail(context, FG_FAILED, "the highest modes are lost in rounding; ask for fewer"));
  for (fg_offset k = 0; k < count; k++) {
    frequencies[k] = 1 / (2 * M_PI * sqrt(frequencies[k]));
    fg_model_unpack(model, vectors + k * size, shapes + k * model->places);
  }
done:
  fg_sparse_free(&v.mass);
  fg_pool_free(&pool);
  return status;
}

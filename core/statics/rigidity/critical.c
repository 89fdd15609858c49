/* Critical members: those that no self-stress reaches. */
#include "base/arrays.h"
#include "sparse/projector.h"
#include "statics/rigidity/findings.h"
#include "statics/skeletal/stresses.h"
#include "statics/steady.h"
#include "structure/members.h"
#include "structure/precision.h"

#include <math.h>
#include <string.h>

static fg_status reach_in_frame(const fg_structure *structure, double *force, fg_context *context) {
  fg_sparse stresses = {0};
  const fg_status status = fg_skeletal_null_basis(structure, &stresses, context);
  for (fg_offset k = 0; status == FG_OK && k < fg_sparse_count(&stresses); k++)
    force[stresses.index[k] / structure->freedoms] += fabs(stresses.value[k]);
  fg_sparse_free(&stresses);
  return status;
}

/* The holds that `steady` adds to the structure take up the rounding of a near mechanism. Clears
 * the forces that are no more than the way in of those reactions. */
static void discount_holds(const fg_structure *structure, const fg_structure *steady,
                           double *reaction, double *force) {
  const double leverage = 10; /* of the bars at a joint */
  const int freedoms = structure->freedoms;
  memset(reaction, 0, sizeof *reaction * (size_t)structure->places);
  for (int pass = 0; pass < 2; pass++)
    for (fg_index bar = 0; bar < structure->element_count; bar++) {
      const fg_index *ends = fg_element_nodes(structure->mesh, structure->elements[bar]);
      double loads[FG_DIRECTIONS][2 * FG_DIRECTIONS], taken = 0;
      fg_member_equilibrium(structure, bar, loads);
      for (int k = 0; k < 2 * freedoms; k++) {
        const fg_index place = ends[k / freedoms] * freedoms + k % freedoms;
        if (!steady->held[place] || structure->held[place]) continue;
        if (pass == 0) reaction[place] += loads[0][k] * force[bar];
        taken = hypot(taken, reaction[place]);
      }
      if (pass == 1 && fabs(force[bar]) <= leverage * taken) force[bar] = 0;
    }
}

/* One random self-stress reaches every bar that any does. It costs a sparse QR factorisation, which
 * is surer than a null basis. What the last projection changes shows the rounding `noise`. A force
 * may fall below a coarse threshold by chance, so `force` is the root mean square of several. */
static fg_status reach_at_random(const fg_motions *motions, const fg_structure *structure,
                                 double *force, double *noise, fg_context *context) {
  enum { PROJECTIONS = 4 };
  const int draws = motions->near > 0 ? 4 : 1; /* then chance errs on one bar in 1e12 or so */
  fg_status status = FG_OK;
  fg_sparse a = {0};
  fg_projector projector = {0};
  uint64_t seed = 0;
  FG_TRY(fg_skeletal_equilibrium(structure, &a, context));
  FG_TRY(fg_projector_create(&a, structure->tolerance, &projector, context));
  double *drawn = fg_take(&a.pool, a.columns, sizeof *drawn);
  double *reaction = fg_take(&a.pool, structure->places, sizeof *reaction);
  FG_TRY(fg_pool_check(&a.pool, context));
  for (int draw = 0; draw < draws; draw++) {
    for (fg_index bar = 0; bar < a.columns; bar++) drawn[bar] = 2 * fg_random_unit(&seed) - 1;
    for (int step = 0; step < PROJECTIONS; step++) *noise = fg_project_to_null(&projector, drawn);
    if (motions->near > 0) discount_holds(motions->bodies.structure, structure, reaction, drawn);
    for (fg_index bar = 0; bar < a.columns; bar++)
      force[bar] = hypot(draw > 0 ? force[bar] : 0, drawn[bar] / sqrt(draws));
  }
done:
  fg_projector_free(&projector);
  fg_sparse_free(&a);
  return status;
}

/* That factorisation is dear for a large solid lattice, where local self-stresses mostly settle it:
 * either they are all that there are, or they leave no bar in doubt. */
static fg_status reach_in_truss(const fg_motions *motions, const fg_structure *structure,
                                double *force, double *noise, fg_context *context) {
  enum { FEWEST_BARS = 3000 };
  const double clear = 1e-6; /* a force in a unit self-stress that is no rounding */
  const fg_index bars = structure->element_count,
                 stresses = (fg_index)fg_static_indeterminacy(motions);
  if (fg_is_solid_lattice(structure) && bars > FEWEST_BARS) {
    bool complete = false;
    const fg_status status = fg_reach_by_patches(structure, stresses, force, &complete, context);
    fg_index bar = 0;
    while (bar < bars && (force[bar] > clear || (complete && force[bar] == 0))) bar++;
    if (status != FG_OK || bar == bars) return status;
  }
  return reach_at_random(motions, structure, force, noise, context);
}

fg_status fg_find_critical(fg_motions *motions, fg_index *critical, fg_index *count,
                           fg_context *context) {
  fg_status status = FG_OK;
  const fg_structure *structure = motions->bodies.structure;
  fg_pool pool = {0};
  fg_structure steady = {0};
  double *force = fg_take_zeroed(&pool, structure->element_count, sizeof *force), noise = 0;
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(fg_progress(context, "finding critical members", 0));
  FG_TRY(fg_steady_structure(motions, &steady, context));
  if (structure->kind == FG_TRUSS && fg_is_slender(structure))
    FG_TRY(fg_anchor_structure(motions, &steady, context));
  if (fg_static_indeterminacy(motions) > 0)
    FG_TRY(structure->kind == FG_TRUSS ? reach_in_truss(motions, &steady, force, &noise, context)
                                       : reach_in_frame(&steady, force, context));
  noise *= 30;
  if (motions->near > 0) noise += structure->rounding / fg_typical_length(structure);
  *count = 0;
  for (fg_index member = 0; member < structure->element_count; member++) {
    critical[member] = fabs(force[member]) <= structure->tolerance + noise;
    *count += critical[member];
  }
done:
  fg_structure_free(&steady);
  fg_pool_free(&pool);
  return status;
}

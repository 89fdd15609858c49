/* Dynamic substructuring (Kaveh 7.6) by fixed-interface modes (Craig and Bampton, 1968): a part
 * moves as its boundary makes it by statics, and in the lowest modes that it has with that held. */
#ifndef FG_ANALYSIS_COMPONENTS_H
#define FG_ANALYSIS_COMPONENTS_H

#include "analysis/system.h"
#include "structure/model.h"

/* Fails if there is an inclined support, along which K and M are not a part's true ones. */
fg_status fg_refuse_guides(const fg_structure *structure, const char *option, fg_context *context);

typedef struct fg_held_modes {
  fg_index count;
  double *flexibility; /* 1 / ω² of each, descending */
  double *shapes;      /* one after another, each with a unit generalised mass */
} fg_held_modes;

/* The `most` lowest modes of a factorised stiffness, or all that there are. The mass may be
 * singular. The arrays are taken from `pool`. */
fg_status fg_find_held_modes(fg_cholesky *stiffness, const fg_sparse *mass, fg_index most,
                             fg_pool *pool, fg_held_modes *modes, fg_context *context);

/* The modes of each piece of a condensed stiffness. */
typedef struct fg_components {
  const fg_model *model;
  fg_system *system;
  fg_held_modes *modes;
  fg_index size;      /* of the reduced model: the interface and all the modes */
  fg_index *place_of; /* for each unknown, in the system's order */
  double *own;
  fg_pool pool;
} fg_components;

/* The caller frees the pool, whether or not the call succeeded. */
fg_status fg_components_create(const fg_model *model, fg_system *system, fg_index most,
                               fg_components *components, fg_context *context);

/* Turns the displacements that `loads` give the whole model into those of the reduced one, whose
 * flexibility differs only in having Φ Λ⁻¹ Φᵀ for each piece's K⁻¹. Both are by place. */
fg_status fg_components_reduce(fg_components *components, const double *loads, double *moved,
                               fg_context *context);

#endif

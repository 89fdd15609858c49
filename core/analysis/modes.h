/* Natural modes, of held and of free structures. */
#ifndef FG_ANALYSIS_MODES_H
#define FG_ANALYSIS_MODES_H

#include "analysis/components.h"
#include "analysis/solver.h"

/* Makes the model stable, with an *anchor* for each free motion: a spring that statics alone gives
 * its force. The modes do not depend on them. */
fg_status fg_anchor_free_motions(fg_model *model, fg_context *context);

/* The lowest `count` natural frequencies, in cycles for each unit of time, and their shapes, each
 * with a value for each place and a unit generalised mass. Free motions come first, at 0.
 * They are those of `reduced`, unless that is NULL. Overwrites the last solution. */
fg_status fg_find_modes(fg_solver *solver, fg_components *reduced, fg_index count,
                        double *frequencies, double *shapes, fg_context *context);

#endif

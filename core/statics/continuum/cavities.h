/* The closed voids of a solid. Six of the rings that leave each depend on the others. */
#ifndef FG_STATICS_CONTINUUM_CAVITIES_H
#define FG_STATICS_CONTINUUM_CAVITIES_H

#include "statics/continuum/tripods.h"

typedef struct fg_cavities {
  fg_index count;
  fg_index *of_node; /* the cavity on whose wall each node lies, or FG_NONE */
  fg_pool pool;
} fg_cavities;

/* The caller frees the pool, whether or not the call succeeded. O(hinges). */
fg_status fg_find_cavities(const fg_cells *cells, fg_cavities *cavities, fg_context *context);

/* Takes six rings for each cavity out of `keep_ring`, which already lacks those of the tripods. */
fg_status fg_hold_cavities(const fg_cells *cells, const fg_ring_weights *weights,
                           const fg_tripods *tripods, const fg_cavities *cavities, bool *keep_ring,
                           fg_context *context);

#endif

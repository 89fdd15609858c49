/* The self-stresses of a step of the expansion process that is not regular, chosen by rank. Each
 * is known by its loads on the new cell, so the matrix has at most 24 rows. */
#ifndef FG_STATICS_CONTINUUM_IRREGULAR_STEP_H
#define FG_STATICS_CONTINUUM_IRREGULAR_STEP_H

#include "statics/continuum/cells.h"

/* What a cell shares with a body, and the rings that it closes, as bit masks. */
typedef struct fg_contact {
  unsigned facets, corners, bars, rings;
} fg_contact;

typedef struct fg_step_choice {
  unsigned rings; /* those of the contact that are independent */
  int loop_count;
  struct {
    int corner, axis;
  } loop[3 * FG_MOST_CORNERS]; /* each passes through the contact's first facet */
} fg_step_choice;

/* Chooses as many self-stresses as the step adds: all the equal bars, then rings, then loops. */
fg_step_choice fg_choose_by_rank(const fg_cells *cells, fg_index cell, fg_contact met);

#endif

/* Lists the short cycles on an edge, depth first. Their number may be exponential, so a listing
 * ends after a fixed number of steps. */
#ifndef FG_GRAPH_CYCLES_LISTING_H
#define FG_GRAPH_CYCLES_LISTING_H

#include "graph/cycles/network.h"

/* Enough for every cycle of six edges in a cubic lattice, or of three at a degree of 100. */
enum { FG_LISTING_STEPS = 20000, FG_LONGEST_LISTED = 32 };

typedef struct fg_listing {
  const fg_network *network;
  const double *cost;
  void (*visit)(struct fg_listing *listing); /* it may lower `bound` */
  void *data;
  double bound;
  /* The cycle that is visited, and the steps so far. */
  fg_index cycle[FG_LONGEST_LISTED], length;
  double total;
  int steps;
} fg_listing;

/* Visits each simple cycle on `generator` that costs at most `bound`, but for rounding. */
void fg_list_cycles(fg_listing *listing, fg_index generator, double bound);

#endif

/* Steps 3 and 4 of the improved turn-back method (Kaveh 3.3.6). Before a longer cycle is taken, the
 * cycles of the present length that have several unused chords are listed. Shared chords join them
 * into clusters. If just one cycle of a cluster has a chord of its own, it is peeled off: that
 * chord is promised that cycle, and takes no longer one.
 *
 * The book lets such a chord join the tree at once, after which another chord of the cycle may get
 * the same cycle again. Here it waits until the others have joined. */
#ifndef FG_GRAPH_CYCLES_PEELING_H
#define FG_GRAPH_CYCLES_PEELING_H

#include "graph/cycles/subgraph.h"

typedef struct fg_peeling {
  const fg_subgraph *used;
  double *promise;                 /* for each edge: the most that its cycle costs, or INFINITY */
  double length;                   /* up to which cycles are listed */
  fg_sparse chords_of, cycles_of;  /* the listed cycles' unused chords, and the transpose */
  fg_index *changed, change_count; /* chords whose clusters are to be looked at */
  fg_index *seen, *queue, visits;  /* of listed cycles */
  double steps_left;               /* after which nothing more is peeled */
  fg_pool pool;
} fg_peeling;

/* The caller checks the pool. */
void fg_peeling_begin(fg_peeling *peeling, const fg_subgraph *used);
/* Says that a chord has joined the tree. */
void fg_peeling_note(fg_peeling *peeling, fg_index chord);
/* Peels what it can, if a cycle that costs `next` is longer than those listed or to be listed.
 * `longest` is the cost of the longest that has been taken. */
fg_status fg_peel(fg_peeling *peeling, double longest, double next, fg_context *context);
void fg_peeling_free(fg_peeling *peeling);

#endif

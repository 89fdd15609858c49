/* The elements of a large domain in small clusters, on which a first split is nearly as good and
 * many times quicker. Annealing smooths the interface afterwards. */
#ifndef FG_DECOMPOSE_COARSE_H
#define FG_DECOMPOSE_COARSE_H

#include "decompose/methods.h"

typedef struct fg_coarse {
  fg_index *cluster; /* of each element, and no higher than it; NULL if the parts are too small */
  fg_task task;      /* the graph and the weights of the clusters */
  fg_sparse bodies;  /* a column for each body: its clusters */
} fg_coarse;

/* Each cluster is connected across facets. `graph` is the graph of the elements to contract. The
 * caller frees `coarse` whether or not the call succeeded. O(edges). */
fg_status fg_coarsen(const fg_domain *domain, const fg_graph *graph, fg_index parts,
                     fg_coarse *coarse, fg_context *context);
void fg_coarse_free(fg_coarse *coarse);

#endif

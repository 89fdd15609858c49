/* Splitting elements into parts with few nodes between them.
 *
 * No part is empty. A part is connected across facets within each body, and within 3% of the mean
 * load, as far as the mesh allows both. The outcome does not depend on the thread count. */
#ifndef FG_DECOMPOSE_PARTITION_H
#define FG_DECOMPOSE_PARTITION_H

#include "decompose/methods.h"
#include "mesh/mesh_graph.h"

typedef struct fg_partition_plan {
  fg_index parts;
  fg_split_method method; /* auto is replaced by the method that it started from */
  fg_graph_kind graph;    /* auto, associate or incidence; auto is replaced too */
} fg_partition_plan;

/* `part[k]` receives the part, from 0, of the domain's element k. Fails if there are too few. */
fg_status fg_partition_domain(const fg_domain *domain, fg_partition_plan *plan, fg_index *part,
                              fg_context *context);

#endif

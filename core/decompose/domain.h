/* The elements to be split into parts, and how they hang together. */
#ifndef FG_DECOMPOSE_DOMAIN_H
#define FG_DECOMPOSE_DOMAIN_H

#include "graph/product.h"
#include "mesh/mesh.h"

/* Within a domain, an element is named by its position in `elements`. Nodes keep their indices. */
typedef struct fg_domain {
  const fg_mesh *mesh;
  fg_index count;
  const fg_index *elements; /* the caller's */
  bool by_unknowns;         /* a part's load is the nodes that it holds, and not its elements */
  double *weight, total;    /* what each element adds to a load: 1, or its share of its nodes */
  double grain;             /* the mean weight, rounded up: the steps in which loads change */
  fg_sparse nodes;          /* a column for each element: its distinct nodes, corners first */
  fg_sparse corners;        /* likewise, the corners alone */
  fg_sparse stars;          /* a column for each node: its elements */
  fg_graph associate;       /* "connected" always means in this graph */
  fg_sparse bodies;         /* a column for each component of it: its elements */
  /* If the skeleton of the corners is a product of paths and cycles. Its places are those of the
   * elements' centres, doubled. */
  fg_product product;
  fg_pool pool;
} fg_domain;

/* The caller frees the domain whether or not the call succeeded. O(mesh). */
fg_status fg_domain_build(const fg_mesh *mesh, fg_index count, const fg_index *elements,
                          bool by_unknowns, fg_domain *domain, fg_context *context);
void fg_domain_free(fg_domain *domain);

/* The incidence graph. An edge weighs the corners that its elements share (Kaveh, 8.5.2). */
fg_status fg_domain_incidence(const fg_domain *domain, fg_graph *graph, fg_context *context);

/* The part that holds all of a node's elements; FG_NONE on the interface, or if it has none. */
static inline fg_index fg_node_part(const fg_domain *domain, const fg_index *part, fg_index node) {
  const fg_sparse *stars = &domain->stars;
  if (fg_sparse_length(stars, node) == 0) return FG_NONE;
  const fg_index first = part[stars->index[stars->start[node]]];
  for (fg_offset k = stars->start[node] + 1; k < stars->start[node + 1]; k++)
    if (part[stars->index[k]] != first) return FG_NONE;
  return first;
}

static inline bool fg_on_interface(const fg_domain *domain, const fg_index *part, fg_index node) {
  return fg_sparse_length(&domain->stars, node) > 0 && fg_node_part(domain, part, node) == FG_NONE;
}

#endif

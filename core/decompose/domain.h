/* The elements to be split into parts, and how they hang together. */
#ifndef FG_DECOMPOSE_DOMAIN_H
#define FG_DECOMPOSE_DOMAIN_H

#include "graph/product.h"
#include "mesh/mesh.h"

/* No element weighs less than this times the mean: eigenvectors need positive weights. */
#define FG_LEAST_WEIGHT 1e-4

/* What a part's load counts. */
typedef enum fg_load { FG_LOAD_ELEMENTS, FG_LOAD_UNKNOWNS, FG_LOAD_WEIGHTS } fg_load;

typedef struct fg_domain_plan {
  fg_load load;
  const double *weights; /* for FG_LOAD_WEIGHTS: of each element of the mesh; not all 0 */
  bool local;            /* renumber for the cache, where the order of the input does not matter */
  bool generators;       /* also look for a product of graphs other than paths and cycles */
} fg_domain_plan;

/* A domain has its own numbers for its elements and for the nodes. */
typedef struct fg_domain {
  const fg_mesh *mesh;
  fg_index count;
  fg_index *given;     /* the position of each element in the caller's list */
  fg_index *elements;  /* and its index in the mesh */
  fg_index *node_rank; /* the number here of each node of the mesh */
  fg_load load;
  double *weight, total; /* what each element adds to a load: 1, its share of its nodes, or its
                            weight over the greatest */
  double grain;          /* the steps in which loads change: 1, or the mean share, rounded up */
  fg_sparse nodes;       /* a column for each element: its distinct nodes, corners first */
  fg_sparse corners;     /* likewise, the corners alone */
  fg_sparse stars;       /* a column for each node: its elements */
  fg_graph associate;    /* "connected" always means in this graph */
  fg_sparse bodies;      /* a column for each component of it: its elements */
  /* If the skeleton of the corners is a product. Its places and its vector are those of the
   * elements' centres, and the places are doubled. */
  fg_product product;
  fg_pool pool;
} fg_domain;

/* The caller frees the domain whether or not the call succeeded. O(mesh). */
fg_status fg_domain_build(const fg_mesh *mesh, fg_index count, const fg_index *elements,
                          const fg_domain_plan *plan, fg_domain *domain, fg_context *context);
void fg_domain_free(fg_domain *domain);

/* The incidence graph. An edge between elements with n nodes in common weighs their communication
 * number n (n + 1) / 2 (Kaveh, 8.5.1), or with `by_corners` the corners that they share. */
fg_status fg_domain_incidence(const fg_domain *domain, bool by_corners, fg_graph *graph,
                              fg_context *context);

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

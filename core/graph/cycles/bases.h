/* Cycle and cutset bases of a network. Section numbers are those of Kaveh's Optimal Structural
 * Analysis (2nd edition). Every basis is independent modulo 2, and so over the reals. */
#ifndef FG_GRAPH_CYCLES_BASES_H
#define FG_GRAPH_CYCLES_BASES_H

#include "graph/cycles/network.h"

/* In the order of FG_CYCLE_METHODS. */
typedef enum fg_basis_method {
  FG_BASIS_AUTO,
  FG_BASIS_HORTON,
  FG_BASIS_TURNBACK,
  FG_BASIS_IMPROVED_TURNBACK,
  FG_BASIS_ADMISSIBLE,
  FG_BASIS_INCIDENCE,
  FG_BASIS_SPECTRAL,
  FG_BASIS_COCYCLE,
  FG_BASIS_TREE,
  FG_BASIS_DEGREE,
  FG_BASIS_STIFF_TURNBACK,
  FG_BASIS_STIFF_INCIDENCE,
  FG_BASIS_SHORT_OVERLAP,
  FG_BASIS_LIGHT_OVERLAP,
  FG_BASIS_METHODS
} fg_basis_method;

bool fg_finds_cutsets(fg_basis_method method);
bool fg_needs_stiffness(fg_basis_method method); /* and so the objective conditioning */

/* In the order of FG_CYCLE_OBJECTIVES, after "auto". For conditioning, an edge's weight is its
 * flexibility among cycles and its stiffness among cutsets. */
typedef enum fg_basis_objective { FG_LENGTH = 1, FG_OVERLAP, FG_CONDITIONING } fg_basis_objective;

typedef struct fg_basis_plan {
  bool cutsets;
  fg_basis_objective objective;
  fg_basis_method method; /* receives the method that was used */
  int sweeps;             /* of exchanges, at most; large networks get fewer */
  bool in_space;          /* of a structure that is not plane */
} fg_basis_plan;

/* A column for each cycle, with its edges in walking order and the value -1 for those walked
 * backwards; or for each cutset, with -1 for the edges that leave the side away from the ground. */
fg_status fg_network_basis(const fg_network *network, fg_basis_plan *plan, fg_sparse *basis,
                           fg_context *context);

/* What the objectives ask to be small. C has a row for each set, with 1 for each of its edges. */
typedef struct fg_basis_figures {
  double length, weight; /* the sums over all sets */
  double nonzeros;       /* of C Cᵀ */
  double bandwidth;      /* the greatest difference in number between two sets that overlap */
  double coupling; /* the sum of squares above the diagonal of C W Cᵀ scaled to a unit diagonal */
  double condition; /* of that matrix, for conditioning on a small network; else 0 */
} fg_basis_figures;

fg_status fg_measure_basis(const fg_network *network, fg_basis_objective objective,
                           const fg_sparse *basis, fg_basis_figures *figures, fg_context *context);

/* ---- The steps of fg_network_basis. They make patterns, with the edges in any order. ---- */

enum {
  FG_STEPS_A_REPORT = 4096, /* of progress */
  FG_LEAST_CYCLE = 3        /* times its edge's weight: the first guess at what a cycle costs */
};
/* How far past that guess a search goes. More repeats fewer searches, and makes each dearer. */
#define FG_SEARCH_MARGIN 1.5

typedef struct fg_basis_start {
  const fg_network *network;
  fg_basis_method method;
  bool in_space;
  double most_steps; /* after which horton gives up, and leaves its basis zeroed */
  /* For the methods that need it, else NULL: that of each edge's weakest member, over half the
   * mean. Below 1 the edge is weak, or not F-admissible (3.4.2). The weights then count members. */
  const double *stiffness;
} fg_basis_start;

typedef fg_status fg_basis_finder(const fg_basis_start *start, fg_sparse *basis,
                                  fg_context *context);
fg_basis_finder fg_greedy_cycles, fg_chord_cycles, fg_admissible_cycles, fg_first_cutsets;

/* The order in which the spectral method takes candidates: the admissible ones, and then the rest.
 */
fg_status fg_order_by_overlap(const fg_network *network, const fg_sparse *cycles, fg_index *order,
                              fg_context *context);
/* Fills the values of cutsets with their signs. */
fg_status fg_orient_cutsets(const fg_network *network, fg_sparse *cutsets, fg_context *context);

/* Replaces sets by their ring sums with others. `*better` is a new basis, which by bad luck may be
 * worse. */
fg_status fg_exchange_sets(const fg_network *network, const fg_basis_plan *plan,
                           const fg_sparse *basis, fg_sparse *better, fg_context *context);

/* Algorithms B and C of 4.7.3: each set in turn is added to every other that it makes shorter, or
 * at the same length lighter; or, `by_weight`, the other way round. */
fg_status fg_combine_sets(const fg_network *network, bool by_weight, fg_sparse *basis,
                          fg_context *context);

/* How much worse one basis is than another, in pairs of overlapping sets. For length, it is
 * infinite either way unless their weights are equal. */
double fg_basis_excess(fg_basis_objective objective, const fg_basis_figures *one,
                       const fg_basis_figures *other);

#endif

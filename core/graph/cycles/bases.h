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
  FG_BASIS_METHODS
} fg_basis_method;

/* In the order of FG_CYCLE_OBJECTIVES, after "auto". For conditioning, an edge's weight is its
 * flexibility among cycles and its stiffness among cutsets. */
typedef enum fg_basis_objective { FG_LENGTH = 1, FG_OVERLAP, FG_CONDITIONING } fg_basis_objective;

typedef struct fg_basis_plan {
  bool cutsets;
  fg_basis_objective objective;
  fg_basis_method method; /* receives the method that was used */
  int sweeps;             /* of exchanges, at most; large networks get fewer */
} fg_basis_plan;

/* A column for each cycle, with its edges in walking order and the value -1 for those walked
 * backwards; or for each cutset, with -1 for the edges that leave the side away from the ground. */
fg_status fg_network_basis(const fg_network *network, fg_basis_plan *plan, fg_sparse *basis,
                           fg_context *context);

/* What the objectives ask to be small. C has a row for each set, with 1 for each of its edges. */
typedef struct fg_basis_figures {
  double length, weight; /* the sums over all sets */
  double nonzeros;       /* of C Cᵀ */
  double coupling; /* the sum of squares above the diagonal of C W Cᵀ scaled to a unit diagonal */
  double condition; /* of that matrix, for conditioning on a small network; else 0 */
} fg_basis_figures;

fg_status fg_measure_basis(const fg_network *network, fg_basis_objective objective,
                           const fg_sparse *basis, fg_basis_figures *figures, fg_context *context);

/* ---- The steps of fg_network_basis. They make patterns, with the edges in any order. ---- */

/* The horton and spectral methods. After about `most_steps` steps it gives up, and leaves `*cycles`
 * zeroed. */
fg_status fg_greedy_cycles(const fg_network *network, bool spectral, double most_steps,
                           fg_sparse *cycles, fg_context *context);
/* The turnback, improved turnback, admissible and incidence methods. */
fg_status fg_expansion_cycles(const fg_network *network, fg_basis_method method, fg_sparse *cycles,
                              fg_context *context);
/* The cocycle and tree methods. */
fg_status fg_first_cutsets(const fg_network *network, fg_basis_method method, fg_sparse *cutsets,
                           fg_context *context);
/* Fills the values of cutsets with their signs. */
fg_status fg_orient_cutsets(const fg_network *network, fg_sparse *cutsets, fg_context *context);

/* Replaces sets by their ring sums with others. `*better` is a new basis, which by bad luck may be
 * worse. */
fg_status fg_exchange_sets(const fg_network *network, const fg_basis_plan *plan,
                           const fg_sparse *basis, fg_sparse *better, fg_context *context);

/* How much worse one basis is than another, in pairs of overlapping sets. For length, it is
 * infinite either way unless their weights are equal. */
double fg_basis_excess(fg_basis_objective objective, const fg_basis_figures *one,
                       const fg_basis_figures *other);

#endif

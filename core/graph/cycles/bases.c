/* Chooses among the methods, improves the best start by exchanges, and gives it its signs. */
#include "graph/cycles/bases.h"

#include "sparse/null_checks.h"

#include <math.h>

enum { SMALL = 50000 }; /* edges: what costs more than linear time is done up to here */

static const struct {
  fg_basis_finder *find;
  bool needs_stiffness;
} methods[FG_BASIS_METHODS] = {
    [FG_BASIS_HORTON] = {fg_greedy_cycles, false},
    [FG_BASIS_SPECTRAL] = {fg_greedy_cycles, false},
    [FG_BASIS_TURNBACK] = {fg_chord_cycles, false},
    [FG_BASIS_IMPROVED_TURNBACK] = {fg_chord_cycles, false},
    [FG_BASIS_STIFF_TURNBACK] = {fg_chord_cycles, true},
    [FG_BASIS_ADMISSIBLE] = {fg_admissible_cycles, false},
    [FG_BASIS_DEGREE] = {fg_admissible_cycles, false},
    [FG_BASIS_INCIDENCE] = {fg_admissible_cycles, false},
    [FG_BASIS_STIFF_INCIDENCE] = {fg_admissible_cycles, true},
    [FG_BASIS_COCYCLE] = {fg_first_cutsets, false},
    [FG_BASIS_TREE] = {fg_first_cutsets, false},
    [FG_BASIS_SHORT_OVERLAP] = {fg_first_cutsets, false},
    [FG_BASIS_LIGHT_OVERLAP] = {fg_first_cutsets, false},
};

bool fg_finds_cutsets(fg_basis_method method) { return methods[method].find == fg_first_cutsets; }
bool fg_needs_stiffness(fg_basis_method method) { return methods[method].needs_stiffness; }

static fg_status find_condition(const fg_network *network, const fg_sparse *basis,
                                double *condition, fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse scaled = {0};
  FG_TRY(fg_sparse_select(basis, basis->rows, NULL, basis->columns, NULL, &scaled, context));
  for (fg_index set = 0; set < scaled.columns; set++) {
    double total = 0;
    FG_EACH_ROW(edge, &scaled, set) { total += network->weight[*edge]; }
    for (fg_offset k = scaled.start[set]; k < scaled.start[set + 1]; k++)
      scaled.value[k] *= sqrt(network->weight[scaled.index[k]] / total);
  }
  status = fg_gram_condition(&scaled, condition, context);
done:
  fg_sparse_free(&scaled);
  return status;
}

fg_status fg_measure_basis(const fg_network *network, fg_basis_objective objective,
                           const fg_sparse *basis, fg_basis_figures *figures, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_sparse pattern = *basis, sets_of = {0};
  double *weight = fg_take_zeroed(&pool, basis->columns, sizeof *weight);
  double *shared = fg_take_zeroed(&pool, basis->columns, sizeof *shared);
  fg_index *touched = fg_take(&pool, basis->columns, sizeof *touched);
  *figures =
      (fg_basis_figures){.length = (double)fg_sparse_count(basis), .nonzeros = basis->columns};
  pattern.value = NULL;
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(fg_sparse_transpose(&pattern, &sets_of, context));
  for (fg_index set = 0; set < basis->columns; set++) {
    if (set % FG_STEPS_A_REPORT == 0)
      FG_TRY(fg_progress(context, "measuring", (double)set / basis->columns));
    fg_index count = 0;
    FG_EACH_ROW(edge, basis, set) {
      weight[set] += network->weight[*edge];
      for (const fg_index *other = sets_of.index + sets_of.start[*edge]; *other < set; other++) {
        if (shared[*other] == 0) touched[count++] = *other;
        shared[*other] += network->weight[*edge];
      }
    }
    figures->weight += weight[set];
    figures->nonzeros += 2.0 * count;
    for (const fg_index *other = touched; other < touched + count; other++) {
      figures->coupling += shared[*other] / weight[*other] * shared[*other] / weight[set];
      figures->bandwidth = fmax(figures->bandwidth, set - *other);
      shared[*other] = 0;
    }
  }
  if (objective == FG_CONDITIONING && basis->columns > 0 && network->edges <= SMALL)
    FG_TRY(find_condition(network, basis, &figures->condition, context));
done:
  fg_sparse_free(&sets_of);
  fg_pool_free(&pool);
  return status;
}

static fg_status orient_cycles(const fg_network *network, fg_sparse *cycles, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_index *slots = fg_take_filled(&pool, 2 * (fg_offset)network->vertices, FG_NONE);
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index cycle = 0; cycle < cycles->columns; cycle++) {
    const fg_offset first = cycles->start[cycle];
    if (!fg_walk_cycle(network, fg_sparse_length(cycles, cycle), cycles->index + first,
                       cycles->value + first, slots))
      FG_TRY(fg_fail(context, FG_FAILED, "a cycle fails its check; try another method"));
  }
done:
  fg_pool_free(&pool);
  return status;
}

/* The best basis so far. */
typedef struct choice {
  fg_sparse basis; /* zeroed while there is none */
  fg_basis_method method;
  fg_basis_figures figures; /* zeroed until it has a rival */
} choice;

/* Where the condition is known, a gain in it must outweigh the square of the loss in sparsity. */
static bool is_better(fg_basis_objective objective, const fg_basis_figures *one,
                      const fg_basis_figures *other) {
  if (one->condition == 0) return fg_basis_excess(objective, one, other) < 0;
  const double fill = one->nonzeros / other->nonzeros;
  return one->condition * fill * fill < other->condition;
}

/* Gives the rival its signs, leaves the better of the two in `best`, and frees the other. */
static fg_status compete(const fg_network *network, const fg_basis_plan *plan, choice *best,
                         choice *rival, fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse *basis = &rival->basis;
  basis->value = fg_take(&basis->pool, fg_sparse_count(basis), sizeof *basis->value);
  FG_TRY(fg_pool_check(&basis->pool, context));
  FG_TRY(plan->cutsets ? fg_orient_cutsets(network, basis, context)
                       : orient_cycles(network, basis, context));
  if (best->basis.start) {
    if (best->figures.length == 0)
      FG_TRY(fg_measure_basis(network, plan->objective, &best->basis, &best->figures, context));
    FG_TRY(fg_measure_basis(network, plan->objective, &rival->basis, &rival->figures, context));
    if (!is_better(plan->objective, &rival->figures, &best->figures)) goto done;
  }
  const choice loser = *best;
  *best = *rival;
  *rival = loser;
done:
  fg_sparse_free(&rival->basis);
  return status;
}

/* Whether a method is to be tried, given the basis that those before it found. */
static bool is_wanted(const fg_network *network, const fg_basis_plan *plan, const choice *best,
                      fg_basis_method method) {
  const bool small = network->edges <= SMALL;
  if (plan->method != FG_BASIS_AUTO) return method == plan->method;
  if (plan->cutsets) return method == FG_BASIS_COCYCLE || (method == FG_BASIS_TREE && small);
  if (method == FG_BASIS_HORTON || method == FG_BASIS_IMPROVED_TURNBACK) return !best->basis.start;
  return plan->objective == FG_OVERLAP && small &&
         (method == FG_BASIS_INCIDENCE || method == FG_BASIS_SPECTRAL);
}

static fg_status improve(const fg_network *network, const fg_basis_plan *plan,
                         fg_basis_objective aim, choice *best, fg_context *context) {
  const fg_basis_plan aimed = {plan->cutsets, aim, plan->method, plan->sweeps, plan->in_space};
  choice rival = {.method = best->method};
  fg_status status = fg_exchange_sets(network, &aimed, &best->basis, &rival.basis, context);
  if (status == FG_OK) status = compete(network, plan, best, &rival, context);
  fg_sparse_free(&rival.basis);
  return status;
}

/* `start` has what the methods see of the network. */
static fg_status choose_basis(const fg_network *network, fg_basis_start start, fg_basis_plan *plan,
                              fg_sparse *basis, fg_context *context) {
  enum { LEAST_STEPS = 200000000, STEPS_AN_EDGE = 200 }; /* a second or so, and then linear */
  fg_status status = FG_OK;
  start.in_space = plan->in_space;
  start.most_steps = plan->method ? INFINITY : LEAST_STEPS + (double)STEPS_AN_EDGE * network->edges;
  choice best = {0}, rival = {0};
  for (fg_basis_method method = FG_BASIS_HORTON; method < FG_BASIS_METHODS; method++) {
    if (!is_wanted(network, plan, &best, method)) continue;
    rival = (choice){.method = start.method = method};
    FG_TRY(methods[method].find(&start, &rival.basis, context));
    if (rival.basis.start) FG_TRY(compete(network, plan, &best, &rival, context));
    /* The sparsest basis is often among the shortest, where the search is easier. */
    if (method == FG_BASIS_HORTON && plan->objective == FG_OVERLAP && plan->sweeps > 0 &&
        best.basis.start)
      FG_TRY(improve(network, plan, FG_LENGTH, &best, context));
  }
  if (plan->sweeps > 0) FG_TRY(improve(network, plan, plan->objective, &best, context));
  plan->method = best.method;
done:
  *basis = best.basis;
  fg_sparse_free(&rival.basis);
  return status;
}

/* Equation 3-63, with α = 2. */
static void weigh_runs(const fg_network *network, const fg_sparse *runs, double *members,
                       double *stiffness) {
  double half_mean = 0;
  for (fg_index edge = 0; edge < network->edges; edge++)
    half_mean += 0.5 / network->weight[edge] / network->edges;
  for (fg_index run = 0; run < runs->columns; run++) {
    double softest = 0;
    FG_EACH_ROW(edge, runs, run) { softest = fmax(softest, network->weight[*edge]); }
    members[run] = fg_sparse_length(runs, run);
    stiffness[run] = 1 / softest / half_mean;
  }
}

fg_status fg_network_basis(const fg_network *network, fg_basis_plan *plan, fg_sparse *basis,
                           fg_context *context) {
  fg_status status = FG_OK;
  fg_network contracted = {0};
  fg_sparse runs = {0}, of_runs = {0};
  *basis = (fg_sparse){0};
  if (plan->cutsets)
    return choose_basis(network, (fg_basis_start){.network = network}, plan, basis, context);
  FG_TRY(fg_network_contract(network, NULL, &contracted, &runs, context));
  for (fg_index run = 0; run < contracted.edges && plan->objective == FG_OVERLAP; run++)
    contracted.weight[run] = 1;
  fg_network seen = contracted;
  fg_basis_start start = {.network = &seen};
  if (fg_needs_stiffness(plan->method)) {
    double *stiffness = fg_take(&contracted.pool, seen.edges, sizeof *stiffness);
    seen.weight = fg_take(&contracted.pool, seen.edges, sizeof *seen.weight);
    FG_TRY(fg_pool_check(&contracted.pool, context));
    weigh_runs(network, &runs, seen.weight, stiffness);
    start.stiffness = stiffness;
  }
  FG_TRY(choose_basis(&contracted, start, plan, &of_runs, context));
  FG_TRY(fg_sparse_multiply(&runs, &of_runs, basis, context));
  status = orient_cycles(network, basis, context);
done:
  fg_sparse_free(&of_runs);
  fg_sparse_free(&runs);
  fg_network_free(&contracted);
  return status;
}

/* Orderings for a sparse Cholesky factor: nested dissection by METIS and minimum degree by AMD.
 * The method auto runs several settings, the defaults among them, and counts each factor. */
#include "base/candidates.h"
#include "order/figures.h"
#include "order/methods.h"
#include "sparse/cholesky.h"

#include <amd.h>
#include <metis.h>
#include <string.h>

_Static_assert(sizeof(idx_t) >= sizeof(fg_index), "METIS must index every vertex");

enum { SMALL = 30000 }; /* vertices: below, a dissection is quick enough to be repeated */

/* METIS options; -1 is its default. */
typedef struct dissection {
  int first_cut, separators, imbalance;
} dissection;

/* The library's defaults, those of the ndmetis program, and then slower ones, which repeat with new
 * seeds. Separators are smaller where the halves need not be equal. */
static const dissection dissections[] = {{-1, -1, -1},
                                         {METIS_IPTYPE_NODE, -1, -1},
                                         {METIS_IPTYPE_NODE, 3, 400},
                                         {METIS_IPTYPE_EDGE, 3, 300}};
enum { DEFAULT_DISSECTIONS = 2 };

static fg_status call_metis(idx_t size, idx_t *start, idx_t *index, int trial, idx_t *order,
                            fg_context *context) {
  const bool plain = trial < DEFAULT_DISSECTIONS;
  const dissection *chosen = &dissections[plain ? trial : DEFAULT_DISSECTIONS + trial % 2];
  idx_t options[METIS_NOPTIONS];
  METIS_SetDefaultOptions(options);
  options[METIS_OPTION_IPTYPE] = chosen->first_cut;
  options[METIS_OPTION_NSEPS] = chosen->separators;
  options[METIS_OPTION_UFACTOR] = chosen->imbalance;
  if (!plain) options[METIS_OPTION_SEED] = trial;
  int outcome;
#pragma omp critical(fg_metis) /* METIS draws on the C library's one random sequence */
  outcome = METIS_NodeND(&size, start, index, NULL, options, order, order + size);
  if (outcome == METIS_OK) return FG_OK;
  if (outcome == METIS_ERROR_MEMORY) return fg_no_memory(context);
  return fg_fail(context, FG_FAILED, "METIS could not order the graph: try the method amd");
}

static fg_status dissect(const fg_graph *graph, int trial, fg_index *order, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_offset size = graph->columns, entries = fg_sparse_count(graph);
  idx_t *start = fg_take(&pool, size + 1, sizeof *start);
  idx_t *index = fg_take(&pool, entries, sizeof *index);
  idx_t *order_and_rank = fg_take(&pool, 2 * size, sizeof *order_and_rank);
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_offset k = 0; k <= size; k++) start[k] = (idx_t)graph->start[k];
  for (fg_offset k = 0; k < entries; k++) index[k] = graph->index[k];
  FG_TRY(call_metis(graph->columns, start, index, trial, order_and_rank, context));
  for (fg_offset k = 0; k < size; k++) order[k] = (fg_index)order_and_rank[k];
done:
  fg_pool_free(&pool);
  return status;
}

static fg_status minimum_degree(const fg_graph *graph, fg_index *order, fg_context *context) {
  fg_pool pool = {0};
  int32_t *start = fg_take(&pool, (fg_offset)graph->columns + 1, sizeof *start);
  for (fg_offset k = 0; start && k <= graph->columns; k++) start[k] = (int32_t)graph->start[k];
  const bool ordered =
      start && amd_order(graph->columns, start, graph->index, order, NULL, NULL) >= AMD_OK;
  fg_pool_free(&pool);
  return ordered ? FG_OK : fg_no_memory(context);
}

/* CHOLMOD's dissection, which takes METIS's separators and orders the rest by minimum degree. */
static fg_status dissect_by_cholmod(const fg_graph *graph, fg_index *order, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  cholmod_sparse view;
  cholmod_common common;
  const fg_offset size = graph->columns;
  int64_t *found = fg_take(&pool, 3 * size, sizeof *found); /* the order, and a tree of parts */
  fg_cholmod_start(&common);
  FG_TRY(fg_cholmod_view(graph, &pool, &view, context));
  FG_TRY(fg_pool_check(&pool, context));
  view.stype = 1;
#pragma omp critical(fg_metis)
  cholmod_l_nested_dissection(&view, NULL, 0, found, found + size, found + 2 * size, &common);
  FG_TRY(fg_cholmod_status(&common, context));
  for (fg_offset k = 0; k < size; k++) order[k] = (fg_index)found[k];
done:
  cholmod_l_finish(&common);
  fg_pool_free(&pool);
  return status;
}

static fg_status run_trial(const void *graph, int which, fg_candidate *candidate,
                           fg_context *context) {
  const double usual_trials = 4;       /* only for reports of progress */
  enum { BY_AMD = 1, BY_CHOLMOD = 3 }; /* AMD runs beside the first dissection */
  fg_status status = FG_OK;
  FG_TRY(fg_progress(context, "ordering for fill", which / (which + usual_trials)));
  FG_TRY(which == BY_AMD       ? minimum_degree(graph, candidate->order, context)
         : which == BY_CHOLMOD ? dissect_by_cholmod(graph, candidate->order, context)
                               : dissect(graph, FG_MAX(which - 1, 0), candidate->order, context));
  status = fg_measure_factor(graph, candidate->order, &candidate->cost, context);
done:
  return status;
}

/* The first two trials are the default dissection and AMD, and the third is ndmetis's. */
static int trial_count(const fg_order_plan *plan) {
  static const struct {
    int small, large;
  } trials[] = {[FG_EFFORT_FAST] = {2, 2}, [FG_EFFORT_NORMAL] = {6, 3}, [FG_EFFORT_BEST] = {19, 8}};
  return plan->whole_size < SMALL ? trials[plan->effort].small : trials[plan->effort].large;
}

fg_status fg_order_for_fill(const fg_graph *graph, const fg_order_plan *plan, fg_index *order,
                            fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_graph sorted = {0}; /* as anyone else would hand it to the libraries */
  if (fg_sparse_count(graph) > INT32_MAX / 2)
    return fg_fail(context, FG_BAD_INPUT,
                   "the graph has too many edges for METIS and AMD: use the objective profile");
  FG_TRY(fg_sparse_transpose(graph, &sorted, context));
  if (plan->method == FG_ORDER_METIS) {
    status = dissect(&sorted, 0, order, context);
  } else if (plan->method == FG_ORDER_AMD) {
    status = minimum_degree(&sorted, order, context);
  } else {
    const int count = trial_count(plan);
    fg_candidate *candidates = fg_candidates_take(&pool, count, graph->columns);
    FG_TRY(fg_pool_check(&pool, context));
    /* A large graph's trials take turns: dissections must, and AMD beside one saves little time
     * for much memory. That is worth it only when there is but one. */
    const bool side_by_side = plan->whole_size < SMALL || plan->effort == FG_EFFORT_FAST;
    FG_TRY(fg_rank_candidates(run_trial, &sorted, side_by_side ? graph->columns : 0, candidates,
                              count, context));
    memcpy(order, candidates[0].order, (size_t)graph->columns * sizeof *order);
  }
done:
  fg_sparse_free(&sorted);
  fg_pool_free(&pool);
  return status;
}

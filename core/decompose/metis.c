/* METIS (Karypis and Kumar, 1998): the k-way method, and on odd attempts recursive bisection. */
#include "decompose/methods.h"
#include "graph/hierarchy.h"

#include <math.h>
#include <metis.h>

/* METIS takes whole weights, and adds them up in 32 bits. */
static const double MOST_SUM = 5e8, MEAN_WEIGHT = 64;

/* METIS prints a complaint when a part is left without vertices. */
static bool suits_metis(const fg_task *task) {
  enum { FEWEST_VERTICES = 4 }; /* for a part, with which that has not been seen */
  double heaviest = 0, least = task->total;
  for (fg_index k = 0; k < task->graph.columns; k++) heaviest = fmax(heaviest, task->weight[k]);
  for (fg_index k = 0; k < task->parts; k++) least = fmin(least, task->share[k]);
  double edges = 0;
  for (fg_offset k = 0; k < fg_sparse_count(&task->graph); k++)
    edges += fg_edge_weight(&task->graph, k);
  return least >= FEWEST_VERTICES * heaviest && edges < MOST_SUM;
}

static fg_status run_metis(const fg_task *task, fg_index *part, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_graph *graph = &task->graph;
  const fg_offset entries = fg_sparse_count(graph);
  idx_t count = graph->columns, parts = task->parts, constraints = 1, cut, options[METIS_NOPTIONS];
  idx_t *start = fg_take(&pool, count + 1, sizeof *start);
  idx_t *index = fg_take(&pool, entries, sizeof *index);
  idx_t *strength = graph->value ? fg_take(&pool, entries, sizeof *strength) : NULL;
  idx_t *weight = fg_take(&pool, count, sizeof *weight);
  idx_t *found = fg_take(&pool, count, sizeof *found);
  real_t *share = fg_take(&pool, parts, sizeof *share);
  FG_TRY(fg_pool_check(&pool, context));
  const double unit = task->domain->load == FG_LOAD_ELEMENTS
                          ? 1
                          : fmin(MEAN_WEIGHT * count, MOST_SUM) / task->total;
  for (fg_index k = 0; k <= count; k++) start[k] = (idx_t)graph->start[k];
  for (fg_offset k = 0; k < entries; k++) index[k] = graph->index[k];
  for (fg_offset k = 0; strength && k < entries; k++) strength[k] = (idx_t)graph->value[k];
  for (fg_index k = 0; k < count; k++) weight[k] = (idx_t)ceil(unit * task->weight[k]);
  for (fg_index k = 0; k < parts; k++) share[k] = (real_t)(task->share[k] / task->total);
  METIS_SetDefaultOptions(options);
  if (task->attempt > 0) options[METIS_OPTION_SEED] = task->attempt;
  int outcome;
#pragma omp critical(fg_metis)
  outcome = (task->attempt % 2 ? METIS_PartGraphRecursive : METIS_PartGraphKway)(
      &count, &constraints, start, index, weight, NULL, strength, &parts, share, NULL, options,
      &cut, found);
  if (outcome == METIS_ERROR_MEMORY) FG_TRY(fg_no_memory(context));
  if (outcome != METIS_OK)
    FG_TRY(fg_fail(context, FG_FAILED, "METIS failed on %d elements; try another method",
                   graph->columns));
  for (fg_index k = 0; k < count; k++) part[k] = (fg_index)found[k];
done:
  fg_pool_free(&pool);
  return status;
}

fg_status fg_split_by_metis(const fg_task *task, fg_index *part, fg_context *context) {
  if (suits_metis(task)) return run_metis(task, part, context);
  fg_task other = *task;
  other.method = FG_SPLIT_LEVELS;
  return fg_split_by_cuts(&other, part, context);
}

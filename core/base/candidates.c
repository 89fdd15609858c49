#include "base/candidates.h"

#include <omp.h>

fg_candidate *fg_candidates_take(fg_pool *pool, int count, fg_index size) {
  fg_candidate *candidates = fg_take_zeroed(pool, count, sizeof *candidates);
  for (int k = 0; candidates && k < count; k++)
    candidates[k].order = fg_take(pool, size, sizeof(fg_index));
  return candidates;
}

static void sort_by_cost(fg_candidate *candidates, int count) {
  for (int k = 1; k < count; k++) {
    const fg_candidate candidate = candidates[k];
    int place = k;
    for (; place > 0 && candidates[place - 1].cost > candidate.cost; place--)
      candidates[place] = candidates[place - 1];
    candidates[place] = candidate;
  }
}

int fg_threads_for(fg_index size, int tasks, const fg_context *context) {
  enum { WORTH_THREADS = 50 };
  return size < WORTH_THREADS ? 1 : FG_MIN(fg_threads(context), FG_MAX(tasks, 1));
}

fg_status fg_rank_candidates(fg_trial *trial, const void *data, fg_index size,
                             fg_candidate *candidates, int count, fg_context *context) {
  fg_status status = FG_OK;
#pragma omp parallel for schedule(dynamic) num_threads(fg_threads_for(size, count, context))
  for (int k = 0; k < count; k++) {
    fg_context worker = {.threads = 1};
    if (omp_get_thread_num() == 0) { /* the caller's thread, which alone may report progress */
      worker.progress = context->progress;
      worker.progress_data = context->progress_data;
    }
    fg_status outcome;
#pragma omp atomic read
    outcome = status;
    if (outcome != FG_OK) continue;
    outcome = trial(data, k, &candidates[k], &worker);
    if (outcome == FG_OK) continue;
#pragma omp critical(fg_rank_candidates)
    {
      fg_context_adopt(context, &worker, outcome);
#pragma omp atomic write
      status = outcome;
    }
  }
  if (status == FG_OK) sort_by_cost(candidates, count);
  return status;
}

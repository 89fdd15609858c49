#include "base/candidates.h"

#include <omp.h>

fg_entrant *fg_entrants_take(fg_pool *pool, int count, fg_index size) {
  fg_entrant *entrants = fg_take_zeroed(pool, count, sizeof *entrants);
  for (int k = 0; entrants && k < count; k++)
    entrants[k].order = fg_take(pool, size, sizeof(fg_index));
  return entrants;
}

static void sort_by_cost(fg_entrant *entrants, int count) {
  for (int k = 1; k < count; k++) {
    const fg_entrant entrant = entrants[k];
    int place = k;
    for (; place > 0 && entrants[place - 1].cost > entrant.cost; place--)
      entrants[place] = entrants[place - 1];
    entrants[place] = entrant;
  }
}

int fg_threads_for(fg_index size, int tasks, const fg_context *context) {
  enum { WORTH_THREADS = 50 };
  return size < WORTH_THREADS ? 1 : FG_MIN(fg_threads(context), FG_MAX(tasks, 1));
}

fg_status fg_contest(fg_heat *heat, const void *data, fg_index size, fg_entrant *entrants,
                     int count, fg_context *context) {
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
    outcome = heat(data, k, &entrants[k], &worker);
    if (outcome == FG_OK) continue;
#pragma omp critical(fg_contest)
    {
      fg_context_adopt(context, &worker, outcome);
#pragma omp atomic write
      status = outcome;
    }
  }
  if (status == FG_OK) sort_by_cost(entrants, count);
  return status;
}

/* Narrows a band by pulling the order taut.
 *
 * Positions at which no edge is longer than some limit are a Lipschitz function on the graph. A
 * pass finds the greatest such function below the present positions and the least above them
 * (McShane's and Whitney's envelopes), for a limit a little under the best bandwidth so far, and
 * moves each vertex towards their mean. Sorting then restores one vertex to each position. Moving a
 * vertex between its farthest neighbours (Lim, Rodrigues and Xiao, 2004) spreads a change by one
 * edge a pass; the envelopes spread it across the graph at once. */
#include "base/arrays.h"
#include "order/line.h"
#include "order/refine.h"

#include <math.h>

/* The limit is a share of the best band. It starts lower by `first_squeeze`, which moves more. */
static const float last_limit = 0.97F, first_squeeze = 0.2F;
/* Overshooting the mean, and shaking by a share of the band, find better orders, but only if there
 * are passes left to settle. A run of `half_bold_passes` does half as much of either. */
static const float most_overshoot = 0.6F, most_shake = 0.4F, half_bold_passes = 100;

/* Returns the longest edge. `norm` receives the 16-norm of the rows' widths, which also tells how
 * many come near it. */
static float measure(const fg_line *line, double *norm) {
  float band = 0;
  double sum = 0;
  for (fg_index vertex = 0; vertex < line->size; vertex++) {
    const float width = line->position[vertex] - fg_line_least(line, line->position, vertex);
    double power = width;
    for (int k = 0; k < 4; k++) power *= power;
    sum += power;
    band = FG_MAX(band, width);
  }
  *norm = sqrt(sqrt(sqrt(sqrt(sum / line->size))));
  return band;
}

/* Both envelopes, the upper one negated, so that one rule serves both. */
static void find_envelopes(const fg_line *line, float limit, float *lower, float *upper) {
  for (fg_index vertex = 0; vertex < line->size; vertex++) {
    lower[vertex] = line->position[vertex];
    upper[vertex] = -line->position[vertex];
  }
  for (fg_index k = 0; k < line->size; k++) {
    const fg_index rising = line->order[k], falling = line->order[line->size - 1 - k];
    const float below = fg_line_least(line, lower, rising) + limit;
    const float above = fg_line_least(line, upper, falling) + limit;
    lower[rising] = FG_MIN(lower[rising], below);
    upper[falling] = FG_MIN(upper[falling], above);
  }
}

fg_status fg_narrow_band(const fg_layer *layer, fg_schedule schedule, fg_candidate *candidate,
                         fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_line line = fg_line_take(layer, candidate->order, &pool);
  float *lower = fg_take(&pool, line.size, sizeof *lower), least = INFINITY;
  float *upper = fg_take(&pool, line.size, sizeof *upper);
  FG_TRY(fg_pool_check(&pool, context));
  const float boldness = (float)schedule.passes / ((float)schedule.passes + half_bold_passes);
  candidate->cost = INFINITY;
  for (int pass = 0;; pass++) {
    double norm;
    const float band = measure(&line, &norm);
    least = FG_MIN(least, band);
    fg_line_offer(&line, schedule.exact ? band + norm / (band + 1) : norm, candidate);
    if (pass == schedule.passes) break;
    FG_TRY(fg_schedule_progress(schedule, pass, context));
    const float left = 1 - (float)(pass + 1) / (float)schedule.passes;
    const float step = 1 + most_overshoot * boldness, shake = most_shake * boldness * left * least;
    find_envelopes(&line, least * (last_limit - first_squeeze * left), lower, upper);
    for (fg_index vertex = 0; vertex < line.size; vertex++)
      line.position[vertex] +=
          step * ((lower[vertex] - upper[vertex]) / 2 - line.position[vertex]) +
          shake * ((float)fg_random_unit(&schedule.seed) - 0.5F);
    fg_line_sort(&line);
  }
done:
  fg_pool_free(&pool);
  return status;
}

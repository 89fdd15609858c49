/* Reduces a profile by annealing moves of single vertices (the moves of Hager, 2002).
 *
 * Let first(u) be the least position among u and its neighbours, leaving out the vertex v that is
 * to move. With v at x, the profile is, but for a constant,
 *
 *   wavefront(x) + x + the sum of max(first(u) - x, 0) over v and its neighbours u.
 *
 * The wavefront changes slowly, so it is taken from the end of the last pass. That makes a move
 * O(degree), where finding its exact cost would take a step for each vertex passed. */
#include "base/arrays.h"
#include "order/line.h"
#include "order/refine.h"

#include <math.h>
#include <string.h>

enum {
  HUB_DEGREE = 2000, /* a hub's neighbours stay put, since each move would search them all */
  PROPOSALS = 4,     /* places that one move weighs, side by side */
  DRAWS = 256        /* random numbers are read from tables, at a random offset */
};

/* Temperatures are shares of the front around a vertex. A hotter start escapes more, but leaves
 * more disorder to undo, so a run of `half_heat_passes` starts at half the greatest. */
static const float greatest_heat = 0.35F, half_heat_passes = 30;
static const float spread = 2;    /* temperatures beyond the best places: farther ones seldom win */
static const double tail = 0.001; /* cut from each end of the noise, to keep it finite */

typedef struct annealer {
  fg_line line;
  float *first; /* of each vertex */
  float *wave;  /* at each whole position */
  bool *fixed;
  float uniform[DRAWS + PROPOSALS], gumbel[DRAWS + PROPOSALS];
  uint64_t seed;
} annealer;

/* Sets `first` and `wave`, and returns the profile less the diagonal. */
static double survey(annealer *a) {
  const fg_line *line = &a->line;
  double profile = 0, wave = 0;
  memset(a->wave, 0, (size_t)line->size * sizeof *a->wave);
  for (fg_index vertex = 0; vertex < line->size; vertex++) {
    a->first[vertex] = fg_line_least(line, line->position, vertex);
    a->wave[fg_line_slot(line, a->first[vertex])] += line->length[vertex];
    a->wave[fg_line_slot(line, line->position[vertex])] -= line->length[vertex];
    profile += (double)line->length[vertex] * (line->position[vertex] - a->first[vertex]);
  }
  for (fg_index slot = 0; slot < line->size; slot++) a->wave[slot] = (float)(wave += a->wave[slot]);
  return profile;
}

/* Takes the vertex off the line. `latest` receives the two greatest firsts around it: between them
 * it brings one vertex into the front as it leaves, so its best places lie near there. */
static void lift(annealer *a, fg_index vertex, float latest[2]) {
  fg_line *line = &a->line;
  const fg_graph *graph = line->graph;
  const float from = line->position[vertex];
  line->position[vertex] = INFINITY;
  if (a->first[vertex] == from) a->first[vertex] = fg_line_least(line, line->position, vertex);
  float last = a->first[vertex], second = 0;
  for (fg_offset k = graph->start[vertex]; k < graph->start[vertex + 1]; k++) {
    const fg_index other = graph->index[k];
    if (a->first[other] == from) a->first[other] = fg_line_least(line, line->position, other);
    const float lesser = FG_MIN(last, a->first[other]);
    second = FG_MAX(second, lesser);
    last = FG_MAX(last, a->first[other]);
  }
  latest[0] = second;
  latest[1] = last;
}

static void put_down(annealer *a, fg_index vertex, float place) {
  const fg_graph *graph = a->line.graph;
  a->line.position[vertex] = place;
  a->first[vertex] = FG_MIN(a->first[vertex], place);
  for (fg_offset k = graph->start[vertex]; k < graph->start[vertex + 1]; k++)
    a->first[graph->index[k]] = FG_MIN(a->first[graph->index[k]], place);
}

/* The terms of the cost that come from the vertex's own row and from the front that it crosses. */
static inline float own_cost(const annealer *a, fg_index vertex, float place) {
  return a->line.length[vertex] *
         (FG_MAX(a->first[vertex], place) + a->wave[fg_line_slot(&a->line, place)]);
}

/* Draws the vertex's place from its present one and a few near the best, each as likely as its
 * Boltzmann weight: that is the cheapest once Gumbel noise is added. The temperature goes with the
 * front around the vertex, which is about how far a move must reach to change anything. */
static void move(annealer *a, fg_index vertex, float trial) {
  const fg_line *line = &a->line;
  const fg_graph *graph = line->graph;
  float chosen = line->position[vertex], least = 0, latest[2], place[PROPOSALS], cost[PROPOSALS];
  const float temperature = trial * (a->wave[fg_line_slot(line, chosen)] + 1);
  const uint64_t bits = fg_random(&a->seed);
  const float *uniform = a->uniform + bits % DRAWS, *gumbel = a->gumbel + (bits >> 32) % DRAWS;
  lift(a, vertex, latest);
  const float low = FG_MAX(latest[0] - spread * temperature, 0);
  const float high = FG_MIN(latest[1] + spread * temperature, (float)line->size);
#pragma omp simd
  for (int j = 0; j < PROPOSALS; j++) {
    place[j] = low + (high - low) * uniform[j];
    cost[j] = -temperature * gumbel[j];
  }
  for (fg_offset k = graph->start[vertex]; k < graph->start[vertex + 1]; k++) {
    const float first = a->first[graph->index[k]], length = line->length[graph->index[k]];
    least += length * (FG_MAX(first, chosen) - chosen);
#pragma omp simd
    for (int j = 0; j < PROPOSALS; j++) cost[j] += length * (FG_MAX(first, place[j]) - place[j]);
  }
  least += own_cost(a, vertex, chosen) - temperature * gumbel[PROPOSALS];
  for (int j = 0; j < PROPOSALS; j++) {
    const float total = cost[j] + own_cost(a, vertex, place[j]), options[] = {chosen, place[j]};
    chosen = options[total < least]; /* a branch here would be mispredicted half the time */
    least = FG_MIN(total, least);
  }
  put_down(a, vertex, chosen);
}

static void fix_around_hubs(const fg_graph *graph, bool *fixed) {
  for (fg_index vertex = 0; vertex < graph->columns; vertex++)
    if (fg_graph_degree(graph, vertex) > HUB_DEGREE)
      for (fg_offset k = graph->start[vertex]; k < graph->start[vertex + 1]; k++)
        fixed[graph->index[k]] = true;
}

fg_status fg_anneal_profile(const fg_layer *layer, fg_schedule schedule, fg_candidate *candidate,
                            fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_index size = layer->graph.columns;
  annealer a = {.line = fg_line_take(layer, candidate->order, &pool), .seed = schedule.seed};
  a.first = fg_take(&pool, size, sizeof *a.first);
  a.wave = fg_take(&pool, size, sizeof *a.wave);
  a.fixed = fg_take_zeroed(&pool, size, sizeof *a.fixed);
  FG_TRY(fg_pool_check(&pool, context));
  fix_around_hubs(&layer->graph, a.fixed);
  for (int k = 0; k < DRAWS + PROPOSALS; k++) {
    a.uniform[k] = (float)fg_random_unit(&a.seed);
    a.gumbel[k] = (float)-log(-log(tail + (1 - 2 * tail) * fg_random_unit(&a.seed)));
  }
  const float hottest =
      greatest_heat * (float)schedule.passes / ((float)schedule.passes + half_heat_passes);
  candidate->cost = survey(&a);
  for (int pass = 0; pass < schedule.passes; pass++) {
    FG_TRY(fg_schedule_progress(schedule, pass, context));
    const float left = 1 - (float)(pass + 1) / (float)schedule.passes;
    for (fg_index vertex = 0; vertex < size; vertex++)
      if (!a.fixed[vertex]) move(&a, vertex, hottest * left * left);
    fg_line_sort(&a.line);
    fg_line_offer(&a.line, survey(&a), candidate);
  }
done:
  fg_pool_free(&pool);
  return status;
}

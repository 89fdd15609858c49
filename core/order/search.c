/* The method auto for profile and bandwidth: a race down a hierarchy of coarser graphs.
 *
 * Which way the front travels matters more than any local change, and a coarse graph shows it
 * cheaply. So many guides are tried and refined on the coarsest layer, the better orders guide a
 * finer one, and so on. On the graph itself, orders by levels and the caller's hints join in, and
 * the best two get the rest of the work. Work is counted in passes, never in seconds. */
#include "base/arrays.h"
#include "graph/spectral/spectral.h"
#include "order/guides.h"
#include "order/levels.h"
#include "order/methods.h"
#include "order/refine.h"

#include <string.h>

static const struct allowance {
  double passes;        /* over a large graph, where each more gains under 0.1% */
  double small_work;    /* what a small graph gets instead, in the units of `pass_work`, */
  double most_passes;   /* but only up to this many passes for each of its vertices */
  double middle_passes; /* what one between gets, up to `middle_work` */
  fg_index coarsest;    /* the vertices of the first round's layer */
  int finalists, level_orders;
} allowances[] = {[FG_EFFORT_FAST] = {2, 1e6, 0.1, 2, 200, 1, 1},
                  [FG_EFFORT_NORMAL] = {32, 2.5e7, 4, 55, 300, 2, 6},
                  [FG_EFFORT_BEST] = {500, 5e8, 100, 500, 400, 2, FG_LEVEL_ORDERS}};

static const double middle_work = 5e7; /* about a quarter of a second */

/* Candidates on one layer. The first `inherited` descend from the round before, or in the first
 * round from eigenvectors. The rest are `fresh`: orders by levels, then hints. */
typedef struct race_round {
  int depth, inherited, count;
  fg_candidate *candidates;
  fg_schedule schedule;
} race_round;

typedef struct search {
  const fg_order_plan *plan;
  const struct allowance *allowed;
  bool band;
  double work;
  fg_hierarchy hierarchy;
  double *axes;     /* eigenvectors of the coarsest layer */
  fg_index ends[2]; /* of a pseudo-diameter */
  race_round before, now;
  fg_pool pool;
} search;

/* Fresh candidates start out smooth, so they show their worth in a fraction of the passes. */
static const double fresh_share = 0.25;

/* What a pass costs, in visits to a neighbour. */
static double pass_work(const fg_graph *graph) {
  const double vertex_work = 10; /* to move and sort a vertex */
  return (double)fg_sparse_count(graph) + vertex_work * graph->columns;
}

static fg_status start_inherited(const search *s, int which, fg_index *order, fg_context *context) {
  /* Which gain suits a mesh cannot be foretold, so candidates take these in turn. */
  static const double gains[] = {2, 0.5, 8, 1, 4};
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_layer *layer = &s->hierarchy.layers[s->now.depth];
  double *guide = fg_take(&pool, layer->graph.columns, sizeof *guide), gain = 0;
  FG_TRY(fg_pool_check(&pool, context));
  if (s->before.count == 0) {
    gain = gains[which / 2 % FG_COUNT(gains)];
    FG_TRY(fg_spectral_guide(layer, s->axes, which, guide, context));
  } else {
    if (s->now.depth == 0) gain = gains[which % 2];
    FG_TRY(fg_inherited_guide(&s->hierarchy, s->before.depth, s->now.depth,
                              s->before.candidates[which % s->before.count].order, guide, context));
  }
  status = fg_follow_guide(layer, guide, s->band ? 0 : gain, order, context);
done:
  fg_pool_free(&pool);
  return status;
}

static fg_status start_candidate(const search *s, int which, fg_index *order, fg_context *context) {
  const fg_layer *layer = &s->hierarchy.layers[s->now.depth];
  const fg_offset size = layer->graph.columns;
  const int fresh = which - s->now.inherited, hint = fresh - s->allowed->level_orders;
  if (hint >= 0) return fg_follow_guide(layer, s->plan->hints + hint * size, 0, order, context);
  if (fresh >= 0) return fg_level_order(&layer->graph, s->ends, fresh, s->band, order, context);
  if (s->before.count == 0 || s->before.depth > s->now.depth)
    return start_inherited(s, which, order, context);
  memcpy(order, s->before.candidates[which % s->before.count].order, (size_t)size * sizeof *order);
  return FG_OK;
}

static fg_status run_candidate(const void *data, int which, fg_candidate *candidate,
                               fg_context *context) {
  const search *s = data;
  const fg_status status = start_candidate(s, which, candidate->order, context);
  if (status != FG_OK) return status;
  fg_schedule schedule = s->now.schedule;
  if (which >= s->now.inherited) schedule.passes = (int)(fresh_share * schedule.passes);
  schedule.seed += (uint64_t)which << 32;
  schedule.span /= s->now.count;
  schedule.from += which * schedule.span;
  fg_refinement *const refine = s->band ? fg_narrow_band : fg_anneal_profile;
  return refine(&s->hierarchy.layers[s->now.depth], schedule, candidate, context);
}

/* Spends `share` of the work on a layer: on `fresh` candidates, and on as many inherited ones, up
 * to `most`, as can have enough passes to be told apart. */
static fg_status run_round(search *s, int depth, double share, int most, int fresh,
                           fg_context *context) {
  const double enough_passes = 30;     /* with fewer, the better start need not be ahead */
  const double starting_passes = 1.25; /* what it costs to make a candidate */
  const fg_graph *graph = &s->hierarchy.layers[depth].graph;
  const double passes = share * s->work / pass_work(graph);
  const double affordable =
      FG_MAX(passes / enough_passes - fresh_share * fresh, s->allowed->finalists);
  const int inherited = (int)FG_MIN(affordable, most), count = inherited + fresh;
  const double each = (passes - starting_passes * count) / (inherited + fresh_share * fresh);
  s->before = s->now;
  s->now = (race_round){depth,
                        inherited,
                        count,
                        fg_candidates_take(&s->pool, count, graph->columns),
                        {.passes = (int)FG_MAX(each, 0),
                         .seed = s->before.schedule.seed + 1,
                         .exact = depth == 0,
                         .from = s->before.schedule.from + s->before.schedule.span,
                         .span = share}};
  if (s->pool.failed) return fg_no_memory(context);
  return fg_rank_candidates(run_candidate, s, graph->columns, s->now.candidates, count, context);
}

/* The next layer to race on has about four times the vertices. */
static int next_depth(const fg_hierarchy *hierarchy, int depth) {
  const double most_growth = 6; /* layers double, so this passes over every other */
  const double wanted = most_growth * hierarchy->layers[depth].graph.columns;
  do depth--;
  while (depth > 0 && hierarchy->layers[depth - 1].graph.columns < wanted);
  return depth;
}

static fg_status race(search *s, fg_context *context) {
  enum {
    MOST_INHERITED = 128, /* more directions among three axes would be alike */
    FINAL_PASSES = 5      /* a budget of fewer leaves the final nothing to refine with */
  };
  fg_status status = FG_OK;
  /* Shares of the work. An inherited band starts ragged, and needs longer to catch up. */
  const double coarse = s->band ? 0.15 : 0.25, final = s->band ? 0.3 : 0.5;
  const int top = s->hierarchy.count - 1;
  int rounds = 0,
      most = s->axes ? FG_MIN(MOST_INHERITED, s->hierarchy.layers[top].graph.columns) : 0;
  for (int depth = top; depth > 0; depth = next_depth(&s->hierarchy, depth)) rounds++;
  for (int depth = top; depth > 0; depth = next_depth(&s->hierarchy, depth)) {
    FG_TRY(run_round(s, depth, coarse / rounds, most, 0, context));
    most = FG_MAX(s->now.count / 2, s->allowed->finalists);
  }
  FG_TRY(run_round(s, 0, 1 - final - (rounds ? coarse : 0), most,
                   s->allowed->level_orders + s->plan->hint_count, context));
  if (s->work > FINAL_PASSES * pass_work(&s->hierarchy.layers[0].graph))
    status = run_round(s, 0, final, s->allowed->finalists, 0, context);
done:
  return status;
}

/* Builds the hierarchy and the eigenvectors, unless there is too little work for inherited orders
 * to compete: a band that comes from a coarse graph needs many passes. */
static fg_status coarsen(search *s, const fg_graph *graph, fg_context *context) {
  enum {
    LARGE = 30000, /* vertices: above, the layers that haste skips are too dear to race on */
    WORTH_EIGENVECTORS = 100000 /* work: about what finding them costs */
  };
  const double tolerance = 0.03; /* they only point the way */
  fg_status status = FG_OK;
  const bool fast = s->plan->effort == FG_EFFORT_FAST;
  if (s->work < WORTH_EIGENVECTORS || (fast && s->band))
    return fg_hierarchy_build(graph, NULL, graph->columns, &s->hierarchy, context);
  FG_TRY(fast || graph->columns > LARGE
             ? fg_hierarchy_build_hasty(graph, s->allowed->coarsest, &s->hierarchy, context)
             : fg_hierarchy_build(graph, NULL, s->allowed->coarsest, &s->hierarchy, context));
  const fg_layer *top = &s->hierarchy.layers[s->hierarchy.count - 1];
  s->axes = fg_take(&s->pool, FG_AXES * (fg_offset)top->graph.columns, sizeof *s->axes);
  FG_TRY(fg_pool_check(&s->pool, context));
  status =
      fg_laplacian_vectors(&top->graph, top->weight, FG_AXES, tolerance, NULL, s->axes, context);
done:
  return status;
}

/* Finds what inherited and fresh candidates start from, side by side. */
static fg_status prepare(search *s, const fg_graph *graph, fg_context *context) {
  fg_status status = FG_OK;
  fg_context worker = {0};
  fg_levels levels = fg_levels_take(graph, &s->pool);
  if (s->pool.failed) return fg_no_memory(context);
#pragma omp parallel sections num_threads(fg_threads_for(graph->columns, 2, context))
  {
#pragma omp section
    status = coarsen(s, graph, &worker);
#pragma omp section
    s->ends[1] = fg_diameter_ends(&levels, &s->ends[0]);
  }
  return fg_context_adopt(context, &worker, status);
}

/* The pieces of one problem share the allowances of a small and of a middling graph. */
static double allowed_work(const search *s, const fg_graph *graph) {
  enum { BEYOND_CACHE = 400000 }; /* vertices, above which a pass waits for memory, */
  const double slower = 1.5;      /* and takes this much longer */
  const double band_passes = 2;   /* in the time of one for the profile */
  const struct allowance *allowed = s->allowed;
  const double pass = pass_work(graph), share = (double)graph->columns / s->plan->whole_size;
  const double if_small =
      FG_MIN(allowed->small_work * share, allowed->most_passes * graph->columns * pass);
  const double if_middling = FG_MIN(middle_work * share, allowed->middle_passes * pass);
  /* Cells have few neighbours and many levels, so their band settles slowly. */
  const double cell_passes = s->plan->objective == FG_OBJECTIVE_CELL_BANDWIDTH ? 4 : 1;
  const double if_large =
      cell_passes * allowed->passes * pass / (graph->columns > BEYOND_CACHE ? slower : 1);
  return FG_MAX(FG_MAX(if_small, if_middling), if_large) * (s->band ? band_passes : 1);
}

fg_status fg_order_by_search(const fg_graph *graph, const fg_order_plan *plan, fg_index *order,
                             fg_context *context) {
  fg_status status = FG_OK;
  search s = {.plan = plan,
              .allowed = &allowances[plan->effort],
              .band = plan->objective == FG_OBJECTIVE_BANDWIDTH ||
                      plan->objective == FG_OBJECTIVE_CELL_BANDWIDTH};
  s.work = allowed_work(&s, graph);
  FG_TRY(prepare(&s, graph, context));
  FG_TRY(race(&s, context));
  memcpy(order, s.now.candidates[0].order, (size_t)graph->columns * sizeof *order);
  if (s.band) status = fg_orient(graph, order, context);
done:
  fg_hierarchy_free(&s.hierarchy);
  fg_pool_free(&s.pool);
  return status;
}

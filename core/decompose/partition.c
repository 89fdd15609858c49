/* Runs one method, or for auto several: first splits are each repaired and annealed a little, and
 * the best is annealed at length. */
#include "decompose/partition.h"

#include "base/candidates.h"
#include "base/progress.h"
#include "decompose/coarse.h"
#include "decompose/split.h"

#include <math.h>
#include <string.h>

static const struct {
  fg_splitter *run;
  fg_graph_kind graph; /* the book's choice */
} methods[] = {[FG_SPLIT_AUTO] = {NULL, FG_GRAPH_ASSOCIATE},
               [FG_SPLIT_METIS] = {fg_split_by_metis, FG_GRAPH_ASSOCIATE},
               [FG_SPLIT_GROWTH] = {fg_split_by_growth, FG_GRAPH_ASSOCIATE},
               [FG_SPLIT_GENRE] = {fg_split_by_genres, FG_GRAPH_INCIDENCE},
               [FG_SPLIT_LEVELS] = {fg_split_by_cuts, FG_GRAPH_ASSOCIATE},
               [FG_SPLIT_SPECTRAL] = {fg_split_by_cuts, FG_GRAPH_ASSOCIATE},
               [FG_SPLIT_SEQUENTIAL] = {fg_split_by_cuts, FG_GRAPH_ASSOCIATE},
               [FG_SPLIT_WEIGHTED] = {fg_split_by_cuts, FG_GRAPH_ASSOCIATE},
               [FG_SPLIT_TRISECTION] = {fg_split_by_cuts, FG_GRAPH_INCIDENCE},
               [FG_SPLIT_MIXED] = {fg_split_by_cuts, FG_GRAPH_ASSOCIATE},
               [FG_SPLIT_RITZ] = {fg_split_by_cuts, FG_GRAPH_INCIDENCE},
               [FG_SPLIT_GREEDY] = {fg_split_greedily, FG_GRAPH_CLIQUE},
               [FG_SPLIT_NODES] = {fg_split_by_nodes, FG_GRAPH_CLIQUE},
               [FG_SPLIT_NODES_SIMPLIFIED] = {fg_split_by_nodes, FG_GRAPH_CLIQUE},
               [FG_SPLIT_COVER] = {fg_split_by_cuts, FG_GRAPH_CLIQUE}};

/* What every attempt shares. */
typedef struct problem {
  const fg_domain *domain;
  fg_index parts;
  fg_task whole;    /* all the elements; it borrows its graph and weights */
  fg_coarse coarse; /* the same in clusters, for auto on a large mesh */
  fg_graph coupled; /* of the corners, for annealing */
  fg_sparse shares;
} problem;

typedef struct attempt {
  fg_split_method method;
  int number;
} attempt;

/* Splits each body of the whole or of its coarsened copy. */
static fg_status split_bodies(const problem *p, attempt tried, const fg_task *whole,
                              const fg_sparse *bodies, fg_index *part, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_index all = whole->graph.columns;
  fg_index *found = fg_take(&pool, all, sizeof *found), *rank = fg_take_filled(&pool, all, FG_NONE);
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index body = 0; body < bodies->columns && status == FG_OK; body++) {
    const fg_index *vertices = bodies->index + bodies->start[body];
    const fg_index count = fg_sparse_length(bodies, body);
    const fg_offset first = p->shares.start[body];
    fg_task task = {p->domain, tried.method, tried.number, fg_sparse_length(&p->shares, body),
                    .share = p->shares.value + first};
    fg_stretch step;
    fg_stretch_begin(&step, (double)bodies->start[body] / all,
                     (double)bodies->start[body + 1] / all, context);
    memset(found, 0, (size_t)count * sizeof *found);
    if (task.parts > 1 && count > 1) {
      status = fg_task_select(&task, whole, count, vertices, rank, context);
      if (status == FG_OK) status = methods[tried.method].run(&task, found, context);
    }
    fg_stretch_end(&step, status);
    fg_task_free(&task);
    for (fg_index k = 0; k < count && status == FG_OK; k++)
      part[vertices[k]] = p->shares.index[first + found[k]];
  }
done:
  fg_pool_free(&pool);
  return status;
}

/* The closed form needs the places of elements, and a limb may be no wider than a cluster. */
static bool is_coarse(const problem *p, attempt tried) {
  return p->coarse.cluster && tried.method == FG_SPLIT_METIS;
}

static fg_status split_first(const problem *p, attempt tried, fg_index *part, fg_context *context) {
  if (!is_coarse(p, tried))
    return split_bodies(p, tried, &p->whole, &p->domain->bodies, part, context);
  const fg_status status =
      split_bodies(p, tried, &p->coarse.task, &p->coarse.bodies, part, context);
  /* Backwards, since no cluster has a higher number than its elements. */
  for (fg_index k = p->domain->count - 1; k >= 0 && status == FG_OK; k--)
    part[k] = part[p->coarse.cluster[k]];
  return status;
}

static fg_status repair(const problem *p, fg_candidate *candidate, fg_context *context) {
  fg_status status = FG_OK;
  fg_split split;
  FG_TRY(fg_split_create(p->domain, p->parts, candidate->order, &split, context));
  FG_TRY(fg_split_repair(&split, context));
  candidate->cost = split.cost;
done:
  fg_pool_free(&split.pool);
  return status;
}

/* ---- The method auto ---- */

/* Units of annealing. A trial has enough to tell splits apart. */
enum { TRIAL_EFFORT = 2, FINAL_EFFORT = 16 };

/* The steps of annealing for a unit of effort. They keep in proportion to the time that METIS
 * takes, which grows with both the elements and the parts, until more would do little for the
 * interface. */
static int64_t unit_of_effort(const fg_split *split) {
  enum { A_PART = 450, AN_INTERFACE_NODE = 120 };
  return FG_MIN(split->domain->count + (int64_t)A_PART * split->parts,
                (int64_t)AN_INTERFACE_NODE * split->interface_nodes);
}

/* Anneals and repairs a copy of the candidate, and keeps it if it is no worse. `*fragile` says
 * whether the repair gave back much of the gain. */
static fg_status anneal_copy(fg_split *split, const fg_annealing *plan, int effort,
                             fg_candidate *candidate, bool *fragile, fg_context *context) {
  const double tolerated = 1.02; /* less than guarded annealing is likely to win back */
  fg_status status = FG_OK;
  const size_t bytes = (size_t)split->domain->count * sizeof *split->part;
  memcpy(split->part, candidate->order, bytes);
  FG_TRY(fg_split_anneal(split, plan, context));
  const fg_index annealed = split->interface_nodes;
  FG_TRY(fg_split_repair(split, context));
  if (effort == FINAL_EFFORT) fg_split_smooth(split);
  *fragile |= split->cost > tolerated * annealed;
  if (split->cost > candidate->cost) goto done;
  candidate->cost = split->cost;
  memcpy(candidate->order, split->part, bytes);
done:
  return status;
}

/* Moves that may break parts are much quicker, and do no harm in a bulky mesh. So guarded ones are
 * kept for a split that is, or turns out to be, `*fragile`. */
static fg_status improve(const problem *p, int effort, uint64_t seed, fg_candidate *candidate,
                         bool *fragile, fg_context *context) {
  enum { SMALL_PART = 32 }; /* elements, which a move or two could take away */
  fg_status status = FG_OK;
  fg_split split;
  FG_TRY(fg_split_create(p->domain, p->parts, candidate->order, &split, context));
  fg_split_count_interface(&split);
  *fragile |= p->domain->count / p->parts < SMALL_PART;
  split.part = fg_take(&split.pool, p->domain->count, sizeof *split.part);
  FG_TRY(fg_pool_check(&split.pool, context));
  fg_annealing plan = {&p->coupled, effort * unit_of_effort(&split), seed, false};
  for (int round = *fragile; round <= *fragile; round++) {
    fg_stretch step;
    plan.guarded = round > 0;
    fg_stretch_begin(&step, round / 2.0, (round + 1) / 2.0, context);
    FG_TRY(fg_stretch_end(&step, anneal_copy(&split, &plan, effort, candidate, fragile, context)));
  }
done:
  fg_pool_free(&split.pool);
  return status;
}

/* The first enters only where its vector has a closed form. METIS is at its best on compact meshes,
 * and the levels on meshes with limbs. */
static const attempt attempts[] = {
    {FG_SPLIT_SPECTRAL, 0}, {FG_SPLIT_METIS, 0}, {FG_SPLIT_METIS, 1}, {FG_SPLIT_LEVELS, 0},
    {FG_SPLIT_LEVELS, 1},   {FG_SPLIT_METIS, 2}, {FG_SPLIT_METIS, 3}};
enum { FOR_LIMBS = 3, FOR_LUCK = 5 }; /* where a pair of them starts */

/* Some attempts in a row, which run side by side. */
typedef struct batch {
  const problem *p;
  const attempt *first;
  int count;
  bool *fragile; /* for each */
} batch;

static fg_status run_attempt(const void *data, int which, fg_candidate *candidate,
                             fg_context *context) {
  fg_status status = FG_OK;
  fg_stretch step;
  const batch *b = data;
  const attempt *tried = b->first + which;
  const double length = 1.0 / b->count, middle = (which + 0.5) * length;
  fg_stretch_begin(&step, which * length, middle, context);
  FG_TRY(fg_stretch_end(&step, split_first(b->p, *tried, candidate->order, context)));
  candidate->cost = INFINITY; /* annealing always betters a split of clusters */
  if (!is_coarse(b->p, *tried)) FG_TRY(repair(b->p, candidate, context));
  fg_stretch_begin(&step, middle, (which + 1) * length, context);
  status = fg_stretch_end(&step, improve(b->p, TRIAL_EFFORT, 1 + (uint64_t)(tried - attempts),
                                         candidate, &b->fragile[which], context));
done:
  return status;
}

/* The best split so far. */
typedef struct winner {
  fg_candidate split;
  fg_split_method method;
  bool fragile;
} winner;

static fg_status run_batch(const problem *p, int first, int count, winner *best,
                           fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  bool fragile[FG_COUNT(attempts)] = {0};
  const fg_index *entered[FG_COUNT(attempts)];
  fg_candidate *candidates = fg_candidates_take(&pool, count, p->domain->count);
  FG_TRY(fg_pool_check(&pool, context));
  for (int k = 0; k < count; k++) entered[k] = candidates[k].order;
  FG_TRY(fg_rank_candidates(run_attempt, &(batch){p, attempts + first, count, fragile},
                            p->domain->count, candidates, count, context));
  for (int k = 0; k < count; k++) {
    if (entered[k] != candidates[0].order || candidates[0].cost >= best->split.cost) continue;
    *best =
        (winner){{best->split.order, candidates[0].cost}, attempts[first + k].method, fragile[k]};
    memcpy(best->split.order, entered[k], (size_t)p->domain->count * sizeof *entered[k]);
  }
done:
  fg_pool_free(&pool);
  return status;
}

/* Many parts even out the luck of an attempt. A large mesh, in which one costs most, gets a pair,
 * and another only for limbs or for luck. */
static fg_status try_several(const problem *p, fg_split_method *method, fg_index *part,
                             fg_context *context) {
  enum { MANY_PARTS = 16, LARGE_MESH = 50000, BATCH = 2 };
  static const double reached[] = {0, 0.3, 0.4, 1}; /* the progress after each step */
  fg_status status = FG_OK;
  fg_stretch step;
  winner best = {.split = {part, INFINITY}};
  const bool large = p->domain->count > LARGE_MESH;
  const int first = p->domain->product.place == NULL;
  const int count = p->parts == 1 ? 1 : large ? BATCH : p->parts > MANY_PARTS ? 4 : 5;
  fg_stretch_begin(&step, reached[0], reached[1], context);
  FG_TRY(fg_stretch_end(&step, run_batch(p, first, count, &best, context)));
  fg_stretch_begin(&step, reached[1], reached[2], context);
  if (large && p->parts > 1 && (best.fragile || p->parts <= MANY_PARTS))
    status = run_batch(p, best.fragile ? FOR_LIMBS : FOR_LUCK, BATCH, &best, context);
  FG_TRY(fg_stretch_end(&step, status));
  *method = best.method;
  fg_stretch_begin(&step, reached[2], reached[3], context);
  status = fg_stretch_end(&step, improve(p, FINAL_EFFORT, 0, &best.split, &best.fragile, context));
done:
  return status;
}

fg_status fg_partition_domain(const fg_domain *domain, fg_partition_plan *plan, fg_index *part,
                              fg_context *context) {
  fg_status status = FG_OK;
  fg_graph incidence = {0};
  problem p = {.domain = domain,
               .parts = plan->parts,
               .whole = {.graph = domain->associate, .weight = domain->weight}};
  fg_pool pool = {0};
  if (plan->parts < 1) FG_TRY(fg_fail(context, FG_BAD_OPTION, "ask for at least one part"));
  if (plan->parts > domain->count)
    FG_TRY(fg_fail(context, FG_BAD_INPUT,
                   "there are more parts (%d) than elements to share out (%d); ask for at most %d",
                   plan->parts, domain->count, domain->count));
  p.whole.elements = fg_take_identity(&pool, domain->count);
  FG_TRY(fg_pool_check(&pool, context));
  const fg_graph_kind usual = methods[plan->method].graph;
  if (plan->graph != FG_GRAPH_AUTO && plan->graph != usual &&
      (plan->method == FG_SPLIT_GENRE || usual == FG_GRAPH_CLIQUE)) {
    const fg_span name = fg_choice_name(FG_DECOMPOSE_METHODS, (int)plan->method);
    FG_TRY(fg_fail(context, FG_BAD_OPTION,
                   "the method %.*s works on the %s only; leave the graph at auto", name.length,
                   name.first,
                   usual == FG_GRAPH_CLIQUE ? "graph of the corners" : "incidence graph"));
  }
  if (plan->graph == FG_GRAPH_AUTO) plan->graph = usual;
  if (plan->graph == FG_GRAPH_INCIDENCE) {
    FG_TRY(fg_domain_incidence(domain, plan->method == FG_SPLIT_GENRE, &incidence, context));
    p.whole.graph = incidence;
  }
  FG_TRY(fg_share_bodies(domain, plan->parts, &p.shares, context));
  if (plan->method == FG_SPLIT_AUTO) {
    FG_TRY(fg_graph_from_cliques(&domain->corners, &p.coupled, context));
    FG_TRY(fg_coarsen(domain, &p.whole.graph, plan->parts, &p.coarse, context));
    FG_TRY(try_several(&p, &plan->method, part, context));
  } else {
    FG_TRY(split_first(&p, (attempt){plan->method, 0}, part, context));
    FG_TRY(repair(&p, &(fg_candidate){.order = part}, context));
  }
done:
  fg_pool_free(&pool);
  fg_coarse_free(&p.coarse);
  fg_sparse_free(&incidence);
  fg_sparse_free(&p.coupled);
  fg_sparse_free(&p.shares);
  return status;
}

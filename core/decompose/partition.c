/* Runs one method, or for auto several: first splits are each repaired and annealed a
 * little, and the best is annealed at length. */
#include "decompose/partition.h"

#include "base/candidates.h"
#include "decompose/split.h"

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
               [FG_SPLIT_WEIGHTED] = {fg_split_by_cuts, FG_GRAPH_INCIDENCE},
               [FG_SPLIT_TRISECTION] = {fg_split_by_cuts, FG_GRAPH_INCIDENCE},
               [FG_SPLIT_MIXED] = {fg_split_by_cuts, FG_GRAPH_ASSOCIATE},
               [FG_SPLIT_RITZ] = {fg_split_by_cuts, FG_GRAPH_INCIDENCE}};

/* What every attempt shares. */
typedef struct problem {
  const fg_domain *domain;
  fg_index parts;
  const fg_graph *graph; /* of the elements, for the methods */
  fg_graph coupled;      /* of the corners, for annealing */
  fg_sparse shares;
} problem;

typedef struct attempt {
  fg_split_method method;
  int number;
} attempt;

/* `found` and `rank` are scratch for the elements. */
static fg_status split_body(const problem *p, attempt tried, fg_index body, fg_index *found,
                            fg_index *rank, fg_index *part, fg_context *context) {
  fg_status status = FG_OK;
  const fg_sparse *bodies = &p->domain->bodies;
  const fg_index *elements = bodies->index + bodies->start[body];
  const fg_index count = fg_sparse_length(bodies, body);
  const fg_offset first = p->shares.start[body];
  fg_task task = {p->domain, tried.method, tried.number, fg_sparse_length(&p->shares, body),
                  .share = p->shares.value + first};
  memset(found, 0, (size_t)count * sizeof *found);
  if (task.parts > 1 && count > 1) {
    FG_TRY(fg_task_select(&task, p->graph, NULL, count, elements, rank, context));
    FG_TRY(methods[tried.method].run(&task, found, context));
  }
  for (fg_index k = 0; k < count; k++) part[elements[k]] = p->shares.index[first + found[k]];
done:
  fg_task_free(&task);
  return status;
}

static fg_status split_bodies(const problem *p, attempt tried, fg_index *part,
                              fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_index *found = fg_take(&pool, p->domain->count, sizeof *found);
  fg_index *rank = fg_take_filled(&pool, p->domain->count, FG_NONE);
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index body = 0; body < p->domain->bodies.columns; body++)
    FG_TRY(split_body(p, tried, body, found, rank, part, context));
done:
  fg_pool_free(&pool);
  return status;
}

enum { NO_EFFORT = 0, TRIAL_EFFORT = 2, FINAL_EFFORT = 14 };

/* The steps of annealing for a unit of effort. They keep in proportion to the time that METIS
 * takes, which grows with both the elements and the parts, until more would do little for the
 * interface. */
static int64_t unit_of_effort(const fg_split *split) {
  enum { A_PART = 450, AN_INTERFACE_NODE = 60 };
  return FG_MIN(split->domain->count + (int64_t)A_PART * split->parts,
                (int64_t)AN_INTERFACE_NODE * split->interface_nodes);
}

/* Repairs a split, anneals it, and keeps the better of the two. */
static fg_status improve(const problem *p, int effort, uint64_t seed, fg_candidate *candidate,
                         fg_context *context) {
  fg_status status = FG_OK;
  fg_split split;
  FG_TRY(fg_split_create(p->domain, p->parts, candidate->order, &split, context));
  FG_TRY(fg_split_repair(&split, context));
  candidate->cost = split.cost;
  if (effort == NO_EFFORT) goto done;
  split.part = fg_take_copy(&split.pool, candidate->order, p->domain->count, sizeof *split.part);
  FG_TRY(fg_pool_check(&split.pool, context));
  FG_TRY(fg_split_anneal(&split, &p->coupled, effort * unit_of_effort(&split), seed, context));
  FG_TRY(fg_split_repair(&split, context));
  if (effort == FINAL_EFFORT) fg_split_smooth(&split);
  if (split.cost > candidate->cost) goto done;
  candidate->cost = split.cost;
  memcpy(candidate->order, split.part, (size_t)p->domain->count * sizeof *split.part);
done:
  fg_pool_free(&split.pool);
  return status;
}

/* ---- The method auto ---- */

/* The first enters only where its vector has a closed form. METIS is at its best on compact meshes,
 * and the levels on meshes with limbs. */
static const attempt attempts[] = {{FG_SPLIT_SPECTRAL, 0}, {FG_SPLIT_METIS, 0},
                                   {FG_SPLIT_METIS, 1},    {FG_SPLIT_LEVELS, 0},
                                   {FG_SPLIT_LEVELS, 1},   {FG_SPLIT_METIS, 2}};

static attempt attempt_of(const problem *p, int which) {
  return attempts[which + (p->domain->product.count == 0)];
}

/* Against one run of METIS, an attempt costs more when there are many parts, or when the mesh
 * outgrows the cache. */
static int attempt_count(const problem *p) {
  enum { MANY_PARTS = 8, LARGE_MESH = 50000 };
  if (p->parts == 1) return 1;
  return p->domain->count > LARGE_MESH ? 3 : p->parts > MANY_PARTS ? 4 : 5;
}

static fg_status run_attempt(const void *p, int which, fg_candidate *candidate,
                             fg_context *context) {
  const fg_status status = split_bodies(p, attempt_of(p, which), candidate->order, context);
  return status == FG_OK ? improve(p, TRIAL_EFFORT, 1 + (uint64_t)which, candidate, context)
                         : status;
}

static fg_status try_several(const problem *p, fg_split_method *winner, fg_index *part,
                             fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const int count = attempt_count(p);
  const fg_index *entered[FG_COUNT(attempts)];
  fg_candidate *candidates = fg_candidates_take(&pool, count, p->domain->count);
  FG_TRY(fg_pool_check(&pool, context));
  for (int k = 0; k < count; k++) entered[k] = candidates[k].order;
  FG_TRY(fg_rank_candidates(run_attempt, p, p->domain->count, candidates, count, context));
  for (int k = 0; k < count; k++)
    if (entered[k] == candidates[0].order) *winner = attempt_of(p, k).method;
  FG_TRY(improve(p, FINAL_EFFORT, 0, &candidates[0], context));
  memcpy(part, candidates[0].order, (size_t)p->domain->count * sizeof *part);
done:
  fg_pool_free(&pool);
  return status;
}

fg_status fg_partition_domain(const fg_domain *domain, fg_partition_plan *plan, fg_index *part,
                              fg_context *context) {
  fg_status status = FG_OK;
  fg_graph incidence = {0};
  problem p = {.domain = domain, .parts = plan->parts, .graph = &domain->associate};
  if (plan->parts < 1) FG_TRY(fg_fail(context, FG_BAD_OPTION, "ask for at least one part"));
  if (plan->parts > domain->count)
    FG_TRY(fg_fail(context, FG_BAD_INPUT,
                   "there are more parts (%d) than elements to share out (%d); ask for at most %d",
                   plan->parts, domain->count, domain->count));
  if (plan->graph == FG_GRAPH_AUTO || plan->method == FG_SPLIT_GENRE)
    plan->graph = methods[plan->method].graph;
  if (plan->graph == FG_GRAPH_INCIDENCE) {
    FG_TRY(fg_domain_incidence(domain, &incidence, context));
    p.graph = &incidence;
  }
  FG_TRY(fg_share_bodies(domain, plan->parts, &p.shares, context));
  if (plan->method == FG_SPLIT_AUTO) {
    FG_TRY(fg_graph_from_cliques(&domain->corners, &p.coupled, context));
    FG_TRY(try_several(&p, &plan->method, part, context));
  } else {
    FG_TRY(split_bodies(&p, (attempt){plan->method, 0}, part, context));
    FG_TRY(improve(&p, NO_EFFORT, 0, &(fg_candidate){.order = part}, context));
  }
done:
  fg_sparse_free(&incidence);
  fg_sparse_free(&p.coupled);
  fg_sparse_free(&p.shares);
  return status;
}

fg_status fg_partition(const fg_mesh *mesh, fg_index count, const fg_index *elements,
                       fg_index parts, fg_index *part, fg_context *context) {
  fg_status status = FG_OK;
  fg_domain domain;
  FG_TRY(fg_domain_build(mesh, count, elements, false, &domain, context));
  status = fg_partition_domain(&domain, &(fg_partition_plan){.parts = parts}, part, context);
done:
  fg_domain_free(&domain);
  return status;
}

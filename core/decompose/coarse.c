#include "decompose/coarse.h"

#include "graph/hierarchy.h"

enum {
  MOST_ELEMENTS = 32,      /* of a cluster: about a star, which one move of annealing can mend */
  FEWEST_ELEMENTS = 4,     /* smaller clusters save less than they cost */
  CLUSTERS_A_PART = 200,   /* keep the ragged interface a small share of a part */
  FEWEST_CLUSTERS = 10000, /* take METIS some milliseconds */
  REMNANT_SHARE = 3        /* a cluster this many times too small joins a neighbour */
};

/* Grows a cluster breadth first from `queue[0]`. Returns its size, and writes a cluster beside it.
 */
static fg_index grow_cluster(const fg_graph *graph, fg_index most, fg_index number,
                             fg_index *cluster, fg_index *queue, fg_index *beside) {
  fg_index size = 1;
  cluster[queue[0]] = number;
  for (fg_index head = 0; head < size && size < most; head++)
    FG_EACH_ROW(other, graph, queue[head]) {
      if (cluster[*other] == FG_NONE && size < most) cluster[queue[size++] = *other] = number;
      if (cluster[*other] != FG_NONE && cluster[*other] != number) *beside = cluster[*other];
    }
  return size;
}

/* Returns the number of clusters. */
static fg_index gather_clusters(const fg_graph *graph, fg_index most, fg_index *cluster) {
  fg_index count = 0, queue[MOST_ELEMENTS];
  for (fg_index element = 0; element < graph->columns; element++) {
    if (cluster[element] != FG_NONE) continue;
    fg_index beside = FG_NONE;
    queue[0] = element;
    const fg_index size = grow_cluster(graph, most, count, cluster, queue, &beside);
    const bool remnant = REMNANT_SHARE * size <= most && beside != FG_NONE;
    for (fg_index k = 0; remnant && k < size; k++) cluster[queue[k]] = beside;
    count += !remnant;
  }
  return count;
}

fg_status fg_coarsen(const fg_domain *domain, const fg_graph *graph, fg_index parts,
                     fg_coarse *coarse, fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse body_of = {0};
  fg_task *task = &coarse->task;
  *coarse = (fg_coarse){0};
  const double heavy_elements = domain->load == FG_LOAD_WEIGHTS ? domain->total : domain->count;
  const double wanted = FG_MAX((double)CLUSTERS_A_PART * parts, FEWEST_CLUSTERS);
  const fg_index most = (fg_index)FG_MIN(heavy_elements / wanted, MOST_ELEMENTS);
  if (most < FEWEST_ELEMENTS) return FG_OK;
  coarse->cluster = fg_take_filled(&task->pool, domain->count, FG_NONE);
  FG_TRY(fg_pool_check(&task->pool, context));
  const fg_index count = gather_clusters(&domain->associate, most, coarse->cluster);
  task->weight = fg_take_zeroed(&task->pool, count, sizeof *task->weight);
  FG_TRY(fg_pool_check(&task->pool, context));
  FG_TRY(fg_graph_contract(graph, coarse->cluster, count, &task->graph, context));
  FG_TRY(fg_sparse_create(domain->bodies.columns, count, count, false, &body_of, context));
  for (fg_index k = 0; k <= count; k++) body_of.start[k] = k;
  for (fg_index body = 0; body < domain->bodies.columns; body++)
    FG_EACH_ROW(element, &domain->bodies, body) {
      body_of.index[coarse->cluster[*element]] = body;
      task->weight[coarse->cluster[*element]] += domain->weight[*element];
    }
  status = fg_sparse_transpose(&body_of, &coarse->bodies, context);
done:
  fg_sparse_free(&body_of);
  return status;
}

void fg_coarse_free(fg_coarse *coarse) {
  fg_task_free(&coarse->task);
  fg_sparse_free(&coarse->bodies);
}

/* Recursive cuts. A method is a guide, which gives each vertex a value, and a rule, which cuts the
 * graph into two or three sides by it. */
#include "base/arrays.h"
#include "base/progress.h"
#include "decompose/methods.h"
#include "decompose/split.h"
#include "graph/hierarchy.h"

#include <math.h>
#include <string.h>

/* The best cut of a task so far, and room to try others. */
typedef struct cutter {
  const fg_task *task;
  int guides;
  double *vectors;
  fg_index parts[3]; /* for each side; the third may be 0 */
  fg_index *side;    /* of each vertex */
  double cost;
  fg_index *order, *trial; /* the vertices by a guide, and their sides in the cut being tried */
  fg_index *leader, *size; /* scratch for sets of vertices */
} cutter;

typedef fg_status cutting_rule(cutter *c, fg_context *context);

/* The weight of the edges that the trial cuts, and more for each vertex that it parts from the
 * largest piece of its side: those are dear to mend. */
static double trial_cost(cutter *c) {
  const double stray_cost = 20; /* times the cut, if all vertices were strays */
  const fg_graph *graph = &c->task->graph;
  fg_index largest[3] = {0};
  double cut = 0;
  for (fg_index vertex = 0; vertex < graph->columns; vertex++) {
    c->leader[vertex] = vertex;
    c->size[vertex] = 0;
    for (fg_offset k = graph->start[vertex]; k < graph->start[vertex + 1]; k++) {
      if (graph->index[k] > vertex) continue;
      if (c->trial[graph->index[k]] == c->trial[vertex])
        fg_set_join(c->leader, vertex, graph->index[k]);
      else
        cut += fg_edge_weight(graph, k);
    }
  }
  for (fg_index vertex = 0; vertex < graph->columns; vertex++) {
    const fg_index size = ++c->size[fg_set_find(c->leader, vertex)];
    largest[c->trial[vertex]] = FG_MAX(largest[c->trial[vertex]], size);
  }
  const fg_index strays = graph->columns - largest[0] - largest[1] - largest[2];
  return cut * (1 + stray_cost * strays / graph->columns);
}

/* Deals the vertices to the sides, round `order` from `start`, and keeps the cut if it is best. */
static void try_slices(cutter *c, fg_index start, const fg_index parts[3]) {
  const fg_graph *graph = &c->task->graph;
  const double due[2] = {fg_task_due(c->task, parts[0]), fg_task_due(c->task, parts[0] + parts[1])};
  double dealt = 0;
  for (fg_offset k = start; k < (fg_offset)start + graph->columns; k++) {
    const fg_index vertex = c->order[k % graph->columns];
    const double middle = dealt + c->task->weight[vertex] / 2;
    c->trial[vertex] = (middle > due[0]) + (middle > due[1] && parts[2] > 0);
    dealt += c->task->weight[vertex];
  }
  const double cost = trial_cost(c);
  if (cost >= c->cost) return;
  c->cost = cost;
  memcpy(c->parts, parts, sizeof c->parts);
  memcpy(c->side, c->trial, (size_t)graph->columns * sizeof *c->side);
}

/* Takes `some` parts from either end of each guide in turn. */
static fg_status cut_off(cutter *c, fg_index some, fg_context *context) {
  fg_status status = FG_OK;
  const fg_index count = c->task->graph.columns, rest = c->task->parts - some;
  for (int guide = 0; guide < c->guides; guide++) {
    FG_TRY(fg_order_by_value(c->vectors + (fg_offset)guide * count, count, c->order, context));
    try_slices(c, 0, (fg_index[]){some, rest, 0});
    if (some != rest) try_slices(c, 0, (fg_index[]){rest, some, 0});
  }
done:
  return status;
}

/* Bisection (8.2.3), and the two-way cut for any number of parts (8.2.5). */
static fg_status cut_in_two(cutter *c, fg_context *context) {
  return cut_off(c, c->task->parts / 2, context);
}

/* The sequential cut (8.2.4). */
static fg_status cut_one_off(cutter *c, fg_context *context) { return cut_off(c, 1, context); }

/* Three sectors of the plane of two guides, turned to the best of some angles (8.5.3). The first
 * starts after the widest empty sector, which in a long mesh lies between its ends. */
static fg_status cut_in_three(cutter *c, fg_context *context) {
  enum { TURNS = 25 }; /* no multiple of 3, so that equal thirds fall every 5 degrees */
  fg_status status = FG_OK;
  const fg_index count = c->task->graph.columns, parts = c->task->parts;
  const fg_index thirds[3] = {parts / 3, (parts + 1) / 3, (parts + 2) / 3};
  double *angle = c->vectors;
  if (parts == 2) return cut_in_two(c, context);
  for (fg_index k = 0; k < count; k++) angle[k] = atan2(c->vectors[count + k], c->vectors[k]);
  FG_TRY(fg_order_by_value(angle, count, c->order, context));
  fg_index first = 0;
  double widest = angle[c->order[0]] + 2 * M_PI - angle[c->order[count - 1]];
  for (fg_index k = 1; k < count; k++) {
    const double gap = angle[c->order[k]] - angle[c->order[k - 1]];
    if (gap > widest) widest = gap, first = k;
  }
  for (int turn = 0; turn < TURNS; turn++)
    try_slices(c, (fg_index)((first + (fg_offset)count * turn / TURNS) % count), thirds);
done:
  return status;
}

/* For a guide that has chosen the sides itself, for half of the parts and for the rest. */
static fg_status cut_at_zero(cutter *c, __attribute__((unused)) fg_context *context) {
  c->parts[0] = c->task->parts / 2;
  c->parts[1] = c->task->parts - c->parts[0];
  for (fg_index k = 0; k < c->task->graph.columns; k++) c->side[k] = c->vectors[k] > 0;
  return FG_OK;
}

/* ---- Branches ---- */

/* A connected set of vertices that lie beyond some level of a search. */
typedef struct branch {
  double weight, cut;
} branch;

/* How bad it is to cut a branch off; `*parts` receives the parts that it would make. `due[k]` is
 * the sum of the first k shares. A side that is too heavy leaves elements to be pushed through the
 * interface later, and one that only just fits leaves no slack for later cuts. */
static double branch_cost(const fg_task *task, const double *due, branch limb, fg_index *parts) {
  const double excess_cost = 2, misfit_cost = 0.4; /* in cut edges, for each element */
  const fg_index all = task->parts, fewest = FG_MAX(all / 4, 1); /* which bounds the recursion */
  const double scale = task->total / due[all], near = 2 * limb.weight / scale;
  fg_index k = FG_MIN(FG_MAX((fg_index)(limb.weight / task->total * all), fewest), all - fewest);
  while (k > fewest && near < due[k - 1] + due[k]) k--;
  while (k < all - fewest && near > due[k] + due[k + 1]) k++;
  *parts = k;
  const double over = limb.weight - (1 + FG_IMBALANCE) * due[k];
  const double rest_over = task->total - limb.weight - (1 + FG_IMBALANCE) * (due[all] - due[k]);
  const double misfit = excess_cost * FG_MAX(FG_MAX(over, rest_over), 0) +
                        misfit_cost * fabs(limb.weight - scale * due[k]);
  return (limb.cut + misfit * task->graph.columns / task->total) / sqrt((double)k * (all - k));
}

/* Adds the vertices from the last of `order` back to `order[stop]`, joining them into branches in
 * `leader`. Returns the position at which the best branch appears. */
static fg_index gather_branches(cutter *c, const double *due, branch *limbs, fg_index stop) {
  const fg_graph *graph = &c->task->graph;
  fg_index best = stop, *leader = c->leader;
  for (fg_index vertex = 0; vertex < graph->columns; vertex++) leader[vertex] = FG_NONE;
  for (fg_index position = graph->columns - 1; position >= stop; position--) {
    const fg_index vertex = c->order[position];
    branch limb = {c->task->weight[vertex], 0};
    leader[vertex] = vertex;
    for (fg_offset k = graph->start[vertex]; k < graph->start[vertex + 1]; k++) {
      const bool inner = leader[graph->index[k]] != FG_NONE;
      limb.cut += inner ? -fg_edge_weight(graph, k) : fg_edge_weight(graph, k);
      const fg_index root = inner ? fg_set_find(leader, graph->index[k]) : vertex;
      if (root == vertex) continue;
      limb.weight += limbs[root].weight;
      limb.cut += limbs[root].cut;
      leader[root] = vertex;
    }
    limbs[vertex] = limb;
    if (2 * limb.cut >= c->cost * c->task->parts) continue; /* its cost can be no less */
    fg_index parts;
    const double cost = branch_cost(c->task, due, limb, &parts);
    if (cost >= c->cost) continue;
    c->cost = cost;
    c->parts[0] = parts;
    c->parts[1] = c->task->parts - parts;
    best = position;
  }
  return best;
}

/* The level separator of 7.2.2, but of one branch only, and with as many parts on each side as suit
 * it. Both sides are connected, which is hard to mend afterwards in a mesh with limbs. */
static fg_status cut_branch_off(cutter *c, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_task *task = c->task;
  const fg_index count = task->graph.columns;
  branch *limbs = fg_take(&pool, count, sizeof *limbs);
  double *due = fg_take_zeroed(&pool, task->parts + 1, sizeof *due);
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index k = 0; k < task->parts; k++) due[k + 1] = due[k] + task->share[k];
  FG_TRY(fg_order_by_value(c->vectors, count, c->order, context));
  const fg_index best = gather_branches(c, due, limbs, 1);
  gather_branches(c, due, limbs, best); /* again, to the state in which it appeared */
  for (fg_index k = 0; k < count; k++)
    c->side[c->order[k]] = k < best || fg_set_find(c->leader, c->order[k]) != c->order[best];
done:
  fg_pool_free(&pool);
  return status;
}

/* ---- The recursion ---- */

static const struct {
  fg_guide *guide;
  int guides;
  cutting_rule *rule;
} methods[] = {[FG_SPLIT_LEVELS] = {fg_guide_distance, 1, cut_branch_off},
               [FG_SPLIT_SPECTRAL] = {fg_guide_fiedler, 1, cut_in_two},
               [FG_SPLIT_SEQUENTIAL] = {fg_guide_fiedler, 1, cut_one_off},
               [FG_SPLIT_WEIGHTED] = {fg_guide_weighted, FG_MOST_GUIDES, cut_in_two},
               [FG_SPLIT_TRISECTION] = {fg_guide_weighted, 2, cut_in_three},
               [FG_SPLIT_MIXED] = {fg_guide_mixed, 1, cut_in_two},
               [FG_SPLIT_RITZ] = {fg_guide_ritz, 1, cut_in_two},
               [FG_SPLIT_COVER] = {fg_guide_cover, 1, cut_at_zero}};

/* A range of `recursion.vertices` that is still to be cut. */
typedef struct subdomain {
  fg_index first, count, first_part, parts;
} subdomain;

typedef struct recursion {
  const fg_task *whole;
  fg_index *vertices, *rank;
  subdomain *stack;
  fg_index height;
  cutter c;
} recursion;

/* Sorts a subdomain by a key from 0 to 2, and counts the vertices of each. */
static void sort_subdomain(recursion *r, subdomain s, const fg_index *key, fg_index sizes[3]) {
  fg_index *sorted = r->c.order, length = 0;
  for (int wanted = 0; wanted < 3; wanted++) {
    sizes[wanted] = 0;
    for (fg_index k = 0; k < s.count; k++)
      if (key[k] == wanted) sorted[length++] = r->vertices[s.first + k], sizes[wanted]++;
  }
  memcpy(r->vertices + s.first, sorted, (size_t)s.count * sizeof *sorted);
}

/* Makes a task of the subdomain. Guides need a connected graph, so of a subdomain that an earlier
 * cut has broken only the largest piece is taken; the rest keep the part that they have. */
static fg_status select_subdomain(recursion *r, subdomain *s, fg_task *task, fg_context *context) {
  fg_status status = FG_OK;
  const fg_task *whole = r->whole;
  fg_index *piece = r->c.trial, *size = r->c.size, pieces = 0, largest = 0, sizes[3];
  FG_TRY(fg_task_select(task, whole, s->count, r->vertices + s->first, r->rank, context));
  if (whole->method == FG_SPLIT_LEVELS) goto done;
  FG_TRY(fg_graph_components(&task->graph, piece, &pieces, context));
  if (pieces == 1) goto done;
  memset(size, 0, (size_t)pieces * sizeof *size);
  for (fg_index k = 0; k < s->count; k++)
    if (++size[piece[k]] > size[largest]) largest = piece[k];
  for (fg_index k = 0; k < s->count; k++) piece[k] = piece[k] != largest;
  sort_subdomain(r, *s, piece, sizes);
  s->count = sizes[0];
  fg_task_free(task);
  FG_TRY(fg_task_select(task, whole, s->count, r->vertices + s->first, r->rank, context));
done:
  return status;
}

static fg_status cut_subdomain(recursion *r, subdomain s, fg_index *part, fg_context *context) {
  fg_status status = FG_OK;
  cutter *c = &r->c;
  fg_task task = *r->whole;
  task.parts = s.parts;
  task.share += s.first_part;
  FG_TRY(select_subdomain(r, &s, &task, context));
  if (s.count == 1) goto done;
  c->task = &task;
  c->cost = INFINITY;
  c->parts[2] = 0;
  FG_TRY(methods[task.method].guide(&task, c->guides, c->vectors, context));
  FG_TRY(methods[task.method].rule(c, context));
  fg_index sizes[3];
  sort_subdomain(r, s, c->side, sizes);
  for (int side = 0; side < 3; s.first += sizes[side], s.first_part += c->parts[side++]) {
    for (fg_index k = 0; k < sizes[side]; k++) part[r->vertices[s.first + k]] = s.first_part;
    if (sizes[side] > 1 && c->parts[side] > 1)
      r->stack[r->height++] = (subdomain){s.first, sizes[side], s.first_part, c->parts[side]};
  }
done:
  c->task = NULL;
  fg_task_free(&task);
  return status;
}

fg_status fg_split_by_cuts(const fg_task *task, fg_index *part, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_index count = task->graph.columns;
  recursion r = {.whole = task, .height = 1, .c = {.guides = methods[task->method].guides}};
  r.vertices = fg_take_identity(&pool, count);
  r.rank = fg_take_filled(&pool, count, FG_NONE);
  r.stack = fg_take(&pool, task->parts, sizeof *r.stack);
  r.c.vectors = fg_take(&pool, (fg_offset)r.c.guides * count, sizeof *r.c.vectors);
  r.c.side = fg_take(&pool, count, sizeof *r.c.side);
  r.c.order = fg_take(&pool, count, sizeof *r.c.order);
  r.c.leader = fg_take(&pool, count, sizeof *r.c.leader);
  r.c.size = fg_take(&pool, count, sizeof *r.c.size);
  r.c.trial = fg_take(&pool, count, sizeof *r.c.trial);
  FG_TRY(fg_pool_check(&pool, context));
  memset(part, 0, (size_t)count * sizeof *part);
  r.stack[0] = (subdomain){0, count, 0, task->parts};
  for (fg_index cuts = 0; r.height > 0; cuts++) {
    FG_TRY(fg_progress(context, "cutting", (double)cuts / task->parts));
    fg_stretch step;
    fg_stretch_begin(&step, (double)cuts / task->parts, (cuts + 1.0) / task->parts, context);
    FG_TRY(fg_stretch_end(&step, cut_subdomain(&r, r.stack[--r.height], part, context)));
  }
done:
  fg_pool_free(&pool);
  return status;
}

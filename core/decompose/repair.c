/* Makes any split fit for use. Stray pieces go to their neighbours. Then load flows from the heavy
 * parts along shortest routes of neighbouring parts to those with room, one element at a time: the
 * one that lengthens the interface least, and whose going leaves its part in one piece. */
#include "base/heap.h"
#include "decompose/split.h"

#include <math.h>
#include <string.h>

/* ---- Pieces ---- */

/* Keeps the largest piece of each part in each body. The other elements get the part FG_NONE. */
static void drop_stray_pieces(fg_split *split) {
  const fg_sparse *bodies = &split->domain->bodies;
  const fg_index *piece = split->leader, *size = split->queue;
  fg_index *largest = split->part_mark;
  fg_split_find_pieces(split);
  for (fg_index body = 0; body < bodies->columns; body++) {
    FG_EACH_ROW(element, bodies, body) { largest[split->part[*element]] = FG_NONE; }
    FG_EACH_ROW(element, bodies, body) {
      fg_index *best = &largest[split->part[*element]];
      if (piece[*element] == *element && (*best == FG_NONE || size[*element] > size[*best]))
        *best = *element;
    }
    FG_EACH_ROW(element, bodies, body) {
      if (piece[*element] != largest[split->part[*element]]) split->part[*element] = FG_NONE;
    }
  }
}

static void absorb_stray_pieces(fg_split *split) {
  const fg_graph *graph = &split->domain->associate;
  drop_stray_pieces(split);
  fg_index length = 0;
  for (fg_index element = 0; element < graph->columns; element++) {
    if (split->part[element] != FG_NONE) continue;
    FG_EACH_ROW(other, graph, element) {
      if (split->part[*other] != FG_NONE && split->mark[*other] == FG_NONE)
        split->mark[split->queue[length++] = *other] = element;
    }
  }
  for (fg_index k = 0; k < length; k++) split->mark[split->queue[k]] = FG_NONE;
  for (fg_index head = 0; head < length; head++) {
    const fg_index element = split->queue[head];
    for (fg_offset k = graph->start[element]; k < graph->start[element + 1]; k++) {
      if (split->part[graph->index[k]] != FG_NONE) continue;
      split->part[graph->index[k]] = split->part[element];
      split->queue[length++] = graph->index[k];
    }
  }
}

/* Gives each empty part an element. Taken from the far end of a search, they break no piece. */
static void fill_empty_parts(fg_split *split) {
  const fg_index count = split->domain->count;
  fg_index empty = 0, length = 0;
  while (empty < split->parts && split->size[empty] > 0) empty++;
  if (empty == split->parts) return;
  for (fg_index element = 0; element < count; element++) {
    if (split->mark[element] != FG_NONE) continue;
    split->queue[length] = element;
    length += fg_split_piece(split, split->queue + length);
  }
  for (fg_index k = 0; k < count; k++) split->mark[k] = FG_NONE;
  /* The parts of more than the mean size always have enough to spare. */
  for (fg_index k = count - 1; k >= 0 && empty < split->parts; k--) {
    fg_index *part = &split->part[split->queue[k]];
    if (split->size[*part] <= count / split->parts) continue;
    split->size[*part]--;
    split->size[empty]++;
    *part = empty;
    while (empty < split->parts && split->size[empty] > 0) empty++;
  }
}

/* ---- Single moves ---- */

typedef struct move {
  fg_index element, to;
  double lost, gained; /* the load that its part loses, and that the other gains */
  double cost;         /* in interface nodes; the facets between parts break ties */
} move;

static move price_move(const fg_split *split, fg_index element, fg_index to) {
  const fg_domain *domain = split->domain;
  const fg_index from = split->part[element];
  const double facet_cost = 1.0 / 64; /* so small that all the facets are less than a node */
  move priced = {element, to, 0, 0, 0};
  for (fg_offset j = domain->nodes.start[element]; j < domain->nodes.start[element + 1]; j++) {
    const fg_index node = domain->nodes.index[j], all = fg_sparse_length(&domain->stars, node);
    fg_index in_from = 0, in_to = 0;
    for (fg_offset k = domain->stars.start[node]; k < domain->stars.start[node + 1]; k++) {
      in_from += split->part[domain->stars.index[k]] == from;
      in_to += split->part[domain->stars.index[k]] == to;
    }
    priced.lost += in_from == 1;
    priced.gained += in_to == 0;
    priced.cost += (in_from == all) - (in_to == all - 1);
  }
  for (fg_offset k = domain->associate.start[element]; k < domain->associate.start[element + 1];
       k++) {
    const fg_index other = split->part[domain->associate.index[k]];
    priced.cost += facet_cost * ((other == from) - (other == to));
  }
  if (domain->load != FG_LOAD_UNKNOWNS) priced.lost = priced.gained = domain->weight[element];
  return priced;
}

static void make_move(fg_split *split, move chosen) {
  const fg_index from = split->part[chosen.element];
  split->part[chosen.element] = chosen.to;
  split->size[from]--, split->load[from] -= chosen.lost;
  split->size[chosen.to]++, split->load[chosen.to] += chosen.gained;
}

static bool may_leave(fg_split *split, fg_index element, bool guarded) {
  enum { REACH = 200 }; /* elements: a longer way round is a thin neck, which is worth keeping */
  const fg_index from = split->part[element];
  if (split->size[from] == 1) return false;
  split->part[element] = FG_NONE;
  const bool may = !guarded || fg_split_holds(split, from, 1, &element, REACH);
  split->part[element] = from;
  return may;
}

void fg_split_smooth(fg_split *split) {
  enum { MOST_PASSES = 4 }; /* later ones find next to nothing */
  const fg_graph *graph = &split->domain->associate;
  bool moved = true;
  for (int pass = 0; moved && pass < MOST_PASSES; pass++) {
    moved = false;
    for (fg_index element = 0; element < graph->columns; element++)
      for (fg_offset k = graph->start[element]; k < graph->start[element + 1]; k++) {
        const fg_index to = split->part[graph->index[k]];
        if (to == split->part[element] || split->load[to] > split->limit) continue;
        const move priced = price_move(split, element, to);
        if (priced.cost >= 0 || split->load[to] + priced.gained > split->limit ||
            !may_leave(split, element, true))
          continue;
        make_move(split, priced);
        moved = true;
      }
  }
  fg_split_judge(split);
}

/* ---- Balance ---- */

typedef struct flow {
  fg_split *split;
  bool guarded;       /* parts stay in one piece */
  bool by_own_weight; /* a part has room if one of its own elements would fit, not the heaviest */
  fg_sparse border;   /* a column for each part: its elements that had a neighbour in another */
  fg_index *distance; /* of each part from one with room, or FG_NONE */
  fg_index *reached;  /* the parts by ascending distance */
  double delay;       /* added to costs, and growing, so that the front moves as a whole */
  fg_heap frontier;   /* the elements that can move downhill, by cost */
} flow;

static fg_status list_borders(flow *f, fg_context *context) {
  fg_status status = FG_OK;
  const fg_graph *graph = &f->split->domain->associate;
  const fg_index *part = f->split->part;
  fg_sparse part_of = {0};
  fg_sparse_free(&f->border);
  FG_TRY(
      fg_sparse_create(f->split->parts, graph->columns, graph->columns, false, &part_of, context));
  fg_offset count = 0;
  for (fg_index element = 0; element < graph->columns; element++) {
    bool on_border = false;
    for (fg_offset k = graph->start[element]; k < graph->start[element + 1]; k++)
      on_border |= part[graph->index[k]] != part[element];
    if (on_border) part_of.index[count++] = part[element];
    part_of.start[element + 1] = count;
  }
  status = fg_sparse_transpose(&part_of, &f->border, context);
done:
  fg_sparse_free(&part_of);
  return status;
}

/* Searches outwards from the parts with room, against the way that elements can move. Returns the
 * number of parts reached. */
static fg_index find_routes(flow *f) {
  fg_split *split = f->split;
  const fg_graph *graph = &split->domain->associate;
  fg_index count = 0;
  for (fg_index part = 0; part < split->parts; part++) {
    const double step =
        f->by_own_weight ? split->load[part] / split->size[part] : split->domain->grain;
    f->distance[part] = split->load[part] + step <= split->limit ? 0 : FG_NONE;
    if (f->distance[part] == 0) f->reached[count++] = part;
  }
  for (fg_index head = 0; head < count; head++) {
    const fg_index to = f->reached[head];
    for (fg_offset j = f->border.start[to]; j < f->border.start[to + 1]; j++)
      for (fg_offset k = graph->start[f->border.index[j]]; k < graph->start[f->border.index[j] + 1];
           k++) {
        const fg_index from = split->part[graph->index[k]];
        if (f->distance[from] != FG_NONE || !may_leave(split, graph->index[k], f->guarded))
          continue;
        f->distance[from] = f->distance[to] + 1;
        f->reached[count++] = from;
      }
  }
  return count;
}

/* The element's cheapest move to a neighbouring part nearer to room; `to` is FG_NONE if none. */
static move move_downhill(const flow *f, fg_index element) {
  const fg_graph *graph = &f->split->domain->associate;
  const fg_index *part = f->split->part;
  move best = {.to = FG_NONE, .cost = INFINITY};
  for (fg_offset k = graph->start[element]; k < graph->start[element + 1]; k++) {
    const fg_index to = part[graph->index[k]];
    if (to == best.to || f->distance[to] == FG_NONE ||
        f->distance[to] >= f->distance[part[element]])
      continue;
    const move priced = price_move(f->split, element, to);
    if (priced.cost < best.cost) best = priced;
  }
  return best;
}

static void offer(flow *f, fg_index element, fg_index from) {
  if (f->split->part[element] != from) return;
  const move best = move_downhill(f, element);
  if (best.to != FG_NONE) fg_heap_put(&f->frontier, element, best.cost + f->delay);
}

static void shed_load(flow *f, fg_index from) {
  const double layer_delay = 0.1; /* in interface nodes, for each layer of elements moved */
  fg_split *split = f->split;
  const fg_graph *graph = &split->domain->associate;
  fg_heap_clear(&f->frontier);
  f->delay = 0;
  for (fg_offset k = f->border.start[from]; k < f->border.start[from + 1]; k++)
    offer(f, f->border.index[k], from);
  while (split->load[from] > split->limit && f->frontier.count > 0) {
    const fg_index element = fg_heap_pop(&f->frontier);
    if (!may_leave(split, element, f->guarded)) continue;
    make_move(split, move_downhill(f, element));
    f->delay += layer_delay / (f->frontier.count + 1);
    for (fg_offset k = graph->start[element]; k < graph->start[element + 1]; k++)
      offer(f, graph->index[k], from);
  }
}

static double overload(const fg_split *split) {
  double sum = 0;
  for (fg_index part = 0; part < split->parts; part++)
    sum += fmax(split->load[part] - split->limit, 0);
  return sum;
}

/* Aims at the limit, or at `slack` over the mean if that is more. Each round costs O(mesh). It
 * gives up after some rounds without progress. */
static fg_status let_load_flow(fg_split *split, bool guarded, double slack, fg_context *context) {
  enum { PATIENCE = 12 }; /* load may cross that many parts before the overload falls */
  fg_status status = FG_OK;
  fg_pool pool = {0};
  flow f = {
      .split = split, .guarded = guarded, .frontier = fg_heap_take(&pool, split->domain->count)};
  f.by_own_weight = slack > 0 && slack < split->domain->grain;
  f.distance = fg_take(&pool, split->parts, sizeof *f.distance);
  f.reached = fg_take(&pool, split->parts, sizeof *f.reached);
  FG_TRY(fg_pool_check(&pool, context));
  double least = INFINITY;
  for (int idle = 0; idle < PATIENCE; idle++) {
    fg_split_recount(split);
    if (slack > 0) split->limit = fmax(split->limit, split->domain->total / split->parts + slack);
    const double over = overload(split);
    if (over == 0) break;
    if (over < least - FG_LEAST_WEIGHT) least = over, idle = 0;
    FG_TRY(list_borders(&f, context));
    for (fg_index k = find_routes(&f) - 1; k >= 0; k--)
      if (split->load[f.reached[k]] > split->limit) shed_load(&f, f.reached[k]);
  }
done:
  fg_sparse_free(&f.border);
  fg_pool_free(&pool);
  return status;
}

/* Weights can always be balanced to within the heaviest, so that comes first. Then the slack is cut
 * again and again, and each outcome is kept if it is better. Judges the split. */
static fg_status balance(fg_split *split, bool guarded, fg_context *context) {
  const double cut = 0.5; /* a smaller one saves rounds, but more of them fail */
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_domain *domain = split->domain;
  const bool weighted = domain->load == FG_LOAD_WEIGHTS;
  FG_TRY(let_load_flow(split, guarded, weighted ? domain->grain : 0, context));
  fg_split_judge(split);
  if (!weighted || split->excess == 0) goto done;
  fg_index *best = fg_take(&pool, domain->count, sizeof *best);
  FG_TRY(fg_pool_check(&pool, context));
  const double least_slack = split->limit - domain->total / split->parts;
  for (double slack = domain->grain; slack > least_slack && split->excess > 0;) {
    const double excess = split->excess;
    slack *= cut;
    memcpy(best, split->part, (size_t)domain->count * sizeof *best);
    FG_TRY(let_load_flow(split, guarded, slack, context));
    fg_split_judge(split);
    if (split->excess < excess) continue;
    memcpy(split->part, best, (size_t)domain->count * sizeof *best);
    fg_split_judge(split);
  }
done:
  fg_pool_free(&pool);
  return status;
}

/* Lets parts come apart, and keeps the outcome if it is better. */
static fg_status balance_at_any_price(fg_split *split, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const double cost = split->cost;
  const fg_index count = split->domain->count;
  const fg_index *before = fg_take_copy(&pool, split->part, count, sizeof *before);
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(balance(split, false, context));
  fg_split_count_pieces(split);
  fg_split_judge(split);
  if (split->cost < cost) goto done;
  memcpy(split->part, before, (size_t)count * sizeof *before);
  split->broken = 0;
  fg_split_judge(split);
done:
  fg_pool_free(&pool);
  return status;
}

fg_status fg_split_repair(fg_split *split, fg_context *context) {
  fg_status status = FG_OK;
  absorb_stray_pieces(split);
  split->broken = 0;
  fg_split_recount(split);
  fill_empty_parts(split);
  FG_TRY(balance(split, true, context));
  if (split->excess > 0) FG_TRY(balance_at_any_price(split, context));
done:
  return status;
}

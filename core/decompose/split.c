#include "decompose/split.h"

#include "base/arrays.h"

#include <math.h>

fg_status fg_split_create(const fg_domain *domain, fg_index parts, fg_index *part, fg_split *split,
                          fg_context *context) {
  *split = (fg_split){.domain = domain, .parts = parts, .part = part};
  split->queue = fg_take(&split->pool, domain->count, sizeof *split->queue);
  split->mark = fg_take_filled(&split->pool, domain->count, FG_NONE);
  split->leader = fg_take(&split->pool, domain->count, sizeof *split->leader);
  split->size = fg_take(&split->pool, parts, sizeof *split->size);
  split->load = fg_take(&split->pool, parts, sizeof *split->load);
  split->part_mark = fg_take(&split->pool, parts, sizeof *split->part_mark);
  return fg_pool_check(&split->pool, context);
}

double fg_load_limit(const fg_domain *domain, double total, fg_index parts) {
  const double mean = total / parts, rounding = 1e-12;
  if (domain->load == FG_LOAD_WEIGHTS)
    return fmax((1 + FG_IMBALANCE - 2 * FG_LEAST_WEIGHT) * mean, domain->grain);
  return fmax(floor((1 + FG_IMBALANCE - rounding) * mean), ceil(mean) + domain->grain - 1);
}

static double total_load(const fg_split *split) {
  double total = 0;
  for (fg_index part = 0; part < split->parts; part++) total += split->load[part];
  return total;
}

void fg_split_recount(fg_split *split) {
  const fg_domain *domain = split->domain;
  const bool by_unknowns = domain->load == FG_LOAD_UNKNOWNS;
  for (fg_index part = 0; part < split->parts; part++) split->size[part] = 0;
  for (fg_index element = 0; element < domain->count; element++)
    split->size[split->part[element]]++;
  for (fg_index part = 0; part < split->parts; part++) {
    split->load[part] = domain->load == FG_LOAD_ELEMENTS ? split->size[part] : 0;
    split->part_mark[part] = FG_NONE;
  }
  for (fg_index element = 0; domain->load == FG_LOAD_WEIGHTS && element < domain->count; element++)
    split->load[split->part[element]] += domain->weight[element];
  for (fg_index node = 0; by_unknowns && node < domain->stars.columns; node++)
    for (fg_offset k = domain->stars.start[node]; k < domain->stars.start[node + 1]; k++) {
      const fg_index part = split->part[domain->stars.index[k]];
      split->load[part] += split->part_mark[part] != node;
      split->part_mark[part] = node;
    }
  split->limit = fg_load_limit(domain, total_load(split), split->parts);
}

fg_index fg_split_piece(fg_split *split, fg_index *queue) {
  const fg_graph *graph = &split->domain->associate;
  const fg_index first = queue[0], part = split->part[first];
  fg_index size = 1;
  split->mark[first] = first;
  for (fg_index head = 0; head < size; head++)
    for (fg_offset k = graph->start[queue[head]]; k < graph->start[queue[head] + 1]; k++) {
      const fg_index other = graph->index[k];
      if (split->mark[other] != FG_NONE || split->part[other] != part) continue;
      split->mark[other] = first;
      queue[size++] = other;
    }
  return size;
}

void fg_split_find_pieces(fg_split *split) {
  const fg_graph *graph = &split->domain->associate;
  fg_index *leader = split->leader, *size = split->queue;
  for (fg_index element = 0; element < graph->columns; element++) {
    fg_index root = leader[element] = element;
    FG_EACH_ROW(other, graph, element) {
      if (*other > element || split->part[*other] != split->part[element]) continue;
      const fg_index found = fg_set_find(leader, *other), lower = FG_MIN(root, found);
      root = leader[root] = leader[found] = lower;
    }
  }
  for (fg_index element = 0; element < graph->columns; element++) {
    size[element] = 0;
    size[leader[element] = leader[leader[element]]]++;
  }
}

void fg_split_count_pieces(fg_split *split) {
  enum { BROKEN = -2 };
  const fg_sparse *bodies = &split->domain->bodies;
  fg_index *last_body = split->part_mark;
  split->disconnected = split->broken = 0;
  for (fg_index part = 0; part < split->parts; part++) last_body[part] = FG_NONE;
  fg_split_find_pieces(split);
  for (fg_index body = 0; body < bodies->columns; body++) FG_EACH_ROW(element, bodies, body) {
      const fg_index part = split->part[*element];
      if (split->leader[*element] != *element || last_body[part] == BROKEN) continue;
      split->disconnected +=
          last_body[part] == FG_NONE && split->queue[*element] < split->size[part];
      split->broken += last_body[part] == body;
      last_body[part] = last_body[part] == body ? BROKEN : body;
    }
}

/* Parts so small that one element is more than the imbalance are not worth breaking for one. */
static double faults(const fg_split *split) {
  enum {
    FOR_SLIGHT_EXCESS = 1,
    FOR_BREAKING = 2,
    FOR_EXCESS = 4
  }; /* each outweighs those before */
  const fg_domain *domain = split->domain;
  const double elements = domain->load == FG_LOAD_WEIGHTS ? domain->total : domain->count;
  const bool slight = FG_IMBALANCE * elements < split->parts && split->excess <= domain->grain;
  const double excess = ceil(split->excess);
  return (slight ? FOR_SLIGHT_EXCESS * split->excess / domain->grain : FOR_EXCESS * excess) +
         FOR_BREAKING * (split->broken > 0);
}

void fg_split_count_interface(fg_split *split) {
  split->interface_nodes = 0;
  for (fg_index node = 0; node < split->domain->stars.columns; node++)
    split->interface_nodes += fg_on_interface(split->domain, split->part, node);
}

void fg_split_judge(fg_split *split) {
  const fg_domain *domain = split->domain;
  fg_split_recount(split);
  double heaviest = 0;
  for (fg_index part = 0; part < split->parts; part++) heaviest = fmax(heaviest, split->load[part]);
  split->excess = fmax(heaviest - split->limit, 0);
  fg_split_count_interface(split);
  split->cost = split->interface_nodes + (domain->stars.columns + 1.0) * faults(split);
}

/* A search from many sources at once, whose sets merge as they meet. */
typedef struct meeting {
  fg_index part, length, sets;
} meeting;

/* `set` is that of the element from which this one is reached, or FG_NONE for a source. */
static inline void visit(fg_split *split, meeting *search, fg_index element, fg_index set) {
  if (split->part[element] != search->part) return;
  if (split->mark[element] != FG_NONE) {
    if (set != FG_NONE) search->sets -= fg_set_join(split->leader, set, split->mark[element]);
    return;
  }
  if (set == FG_NONE) set = split->leader[search->sets] = search->sets, search->sets++;
  split->mark[element] = set;
  split->queue[search->length++] = element;
}

bool fg_split_holds(fg_split *split, fg_index part, fg_index count, const fg_index *elements,
                    fg_index reach) {
  const fg_graph *graph = &split->domain->associate;
  meeting search = {.part = part};
  for (fg_index j = 0; j < count; j++)
    for (fg_offset k = graph->start[elements[j]]; k < graph->start[elements[j] + 1]; k++)
      visit(split, &search, graph->index[k], FG_NONE);
  const fg_offset last = (fg_offset)search.length + reach;
  for (fg_index head = 0; search.sets > 1 && head < FG_MIN(search.length, last); head++) {
    const fg_index element = split->queue[head];
    for (fg_offset k = graph->start[element]; k < graph->start[element + 1]; k++)
      visit(split, &search, graph->index[k], split->mark[element]);
  }
  for (fg_index k = 0; k < search.length; k++) split->mark[split->queue[k]] = FG_NONE;
  return search.sets == 1;
}

/* Kaveh's expansion process: each body grows a cell at a time, always across a facet, and so stays
 * rigid. A cell that shares s corners with the body adds 3s - 6 self-stresses (in the plane,
 * 2s - 3), one for each way to load those corners in equilibrium.
 *
 * In a *regular* step, the cell meets the body in one patch of facets without holes. Then its equal
 * bars and closed rings span what it adds, with three to spare for each corner that it
 * buries. No arithmetic is needed, and the choice of the three is left for later.
 *
 * Other steps wait until no regular one is left. They are few: they close a handle, a hole or a
 * cavity, or meet the body at a pinch. They choose among their local self-stresses by rank, and
 * make up the number with loops. So the count is right on any topology.
 *
 * O(elements), and a search for each loop. */
#include "statics/continuum/local_basis.h"

#include "base/vectors.h"

/* Cells wait in queues, the first of which is served first. Once a loop has been closed round an
 * opening, steps that need only one or two more finish it. Otherwise such a step is a mere pinch,
 * which is likely to become regular later. Steps that need no loops come last of all, since they
 * settle which rings are dropped near them. */
enum { REGULAR, ONE_LOOP, TWO_LOOPS, OPENING, PINCH, LAST, QUEUES };

typedef struct queue {
  fg_index *cell, head, tail;
} queue;

typedef struct hinge_state {
  fg_index missing; /* cells */
  fg_index member;  /* the latest on it, in a solid */
} hinge_state;

typedef struct node_state {
  fg_index body, holder; /* the latest body to hold it as a corner, and a cell of that body */
  fg_index open;         /* its hinges whose rings are not kept */
} node_state;

typedef struct expansion {
  fg_cells *cells;
  fg_stress *stress;
  fg_ledger *ledger;
  fg_index body, first_member, added;
  int owed; /* the loops that the latest opening still lacks */
  hinge_state *hinge;
  node_state *node;
  queue queues[QUEUES];
  fg_pool pool;
} expansion;

/* How a cell meets the body. Sets are bit masks. */
typedef struct contact {
  unsigned facets, corners, bars, rings, buried;
  fg_index member[FG_MOST_CORNER_BARS];
  int added, loops; /* self-stresses: all of them, and those that are not local, by count */
  int queue;
} contact;

static int size_of(unsigned set) { return __builtin_popcount(set); }

/* The member that a cell's bar would join, or FG_NONE. In a solid it is known by its hinge. */
static fg_index find_member(const expansion *process, const fg_cell *cell, unsigned facets,
                            int bar) {
  const fg_cells *cells = process->cells;
  if (cells->dimension == 3) {
    if (process->body == FG_GROUND_BODY && cells->hinge[cell->hinge[bar]].on_ground)
      return FG_GROUND_MEMBER;
    const fg_index member = process->hinge[cell->hinge[bar]].member;
    return member >= process->first_member ? member : FG_NONE;
  }
  if (!(facets & cell->shape->facets_at_bar[bar])) return FG_NONE;
  if (cell->across[bar] == FG_GROUND) return FG_GROUND_MEMBER;
  return cells->member[cells->cell[cell->across[bar]].first_bar + cell->back[bar]];
}

/* Whether a corner's hinges to corners that are not `loose` span space. */
static bool has_tripod(const fg_cells *cells, const fg_cell *cell, int corner, unsigned loose) {
  double spread[3][3] = {{0}}, inverse[3][3], along[3];
  for (unsigned set = cell->shape->hinges_at_corner[corner]; set; set &= set - 1) {
    const int *ends = cell->shape->hinge[__builtin_ctz(set)], other = ends[ends[0] == corner];
    if (loose >> other & 1) continue;
    fg_node_offset(cells->mesh, 3, cell->node[corner], cell->node[other], along);
    fg_normalise(along);
    for (int axis = 0; axis < 3; axis++) fg_add_scaled(spread[axis], along[axis], along);
  }
  return fg_invert_columns(spread, inverse) > 1e-13;
}

/* Whether the corners that a cell buries can be fixed one by one from its other corners. If every
 * step allows that, `fg_expand_solid` cannot get stuck. */
static bool can_fix_in_turn(const fg_cells *cells, const fg_cell *cell, unsigned loose) {
  for (unsigned untried = loose; untried;) {
    const int corner = __builtin_ctz(untried);
    untried &= untried - 1;
    if (has_tripod(cells, cell, corner, loose)) untried = loose &= ~(1U << corner);
  }
  return loose == 0;
}

static contact find_contact(const expansion *process, const fg_cell *cell) {
  const fg_cells *cells = process->cells;
  const fg_shape *shape = cell->shape;
  contact met = {0};
  bool regular = true;
  for (int facet = 0; facet < shape->facets; facet++) {
    const fg_index other = cell->across[facet];
    if (other == FG_NONE || (other != FG_GROUND && cells->cell[other].body == FG_NONE)) continue;
    met.facets |= 1U << facet;
  }
  for (int bar = 0; bar < shape->bars; bar++) {
    met.member[bar] = find_member(process, cell, met.facets, bar);
    if (met.member[bar] == FG_NONE) continue;
    met.bars |= 1U << bar;
    regular &= (shape->facets_at_bar[bar] & met.facets) != 0;
  }
  for (int local = 0; local < shape->hinges; local++) {
    const int *facets = shape->hinge_facet[local];
    if (!(met.facets >> facets[0] & met.facets >> facets[1] & 1)) continue;
    const fg_index hinge = cell->hinge[local];
    if (cells->hinge[hinge].is_ring && process->hinge[hinge].missing == 1)
      met.rings |= 1U << local;
    else
      regular = false;
  }
  for (int corner = 0; corner < shape->topology->corners; corner++) {
    const node_state *node = &process->node[cell->node[corner]];
    if (node->body != process->body) continue;
    met.corners |= 1U << corner;
    regular &= (shape->facets_at_corner[corner] & met.facets) != 0;
    if (cells->dimension == 2 || shape->hinges_at_corner[corner] & ~met.rings) continue;
    met.buried |= 1U << corner;
    regular &= node->open == size_of(shape->hinges_at_corner[corner]);
  }
  regular &= can_fix_in_turn(cells, cell, met.buried);
  met.added = met.facets ? fg_bar_count(cells->dimension, size_of(met.corners)) : 0;
  met.loops = met.added - size_of(met.bars) - size_of(met.rings) + 3 * size_of(met.buried);
  if (met.loops <= 0)
    met.queue = regular && met.loops == 0 ? REGULAR : LAST;
  else if (met.loops >= cells->dimension)
    met.queue = OPENING;
  else
    met.queue = met.loops <= process->owed ? met.loops : PINCH;
  return met;
}

/* ---- Steps that are not regular ---- */

enum { MOST_CANDIDATES = 2 * FG_MOST_CORNER_BARS + 3 * FG_MOST_CORNERS };
typedef enum candidate_kind { BAR, RING, LOOP } candidate_kind;

/* A self-stress that the step could add, known by its loads on the cell. */
typedef struct candidate {
  candidate_kind kind;
  int which;            /* a bar or a hinge; for a loop, 3 * corner + axis */
  fg_corner_loads rest; /* the part that those chosen so far do not span */
} candidate;

static double inner_product(const fg_corner_loads *a, const fg_corner_loads *b) {
  double sum = 0;
  for (int corner = 0; corner < FG_MOST_CORNERS; corner++)
    sum += fg_dot(a->at[corner], b->at[corner]);
  return sum;
}

static void add_loads(fg_corner_loads *sum, double factor, const fg_corner_loads *loads) {
  for (int corner = 0; corner < FG_MOST_CORNERS; corner++)
    fg_add_scaled(sum->at[corner], factor, loads->at[corner]);
}

static candidate make_candidate(const fg_cells *cells, fg_index c, int base, candidate_kind kind,
                                int which) {
  const fg_cell *cell = &cells->cell[c];
  fg_corner_loads loads = {0};
  if (kind == BAR) {
    const fg_index *ends = cells->statics->ends[cell->first_force + which];
    for (int end = 0; end < 2; end++)
      fg_node_offset(cells->mesh, cells->dimension, ends[1 - end], ends[end],
                     loads.at[fg_corner_of(cell, ends[end])]);
  } else if (kind == RING) {
    const int entry = cell->shape->hinge_facet[which][0];
    fg_ring_loads(cells, (fg_ring_step){c, (unsigned char)which, (unsigned char)entry}, 1, &loads);
  } else {
    fg_loop_loads(cells, cell, base, which / 3, which % 3, &loads);
  }
  candidate made = {kind, which, {{{0}}}};
  add_loads(&made.rest, 1 / sqrt(inner_product(&loads, &loads)), &loads);
  return made;
}

static int list_candidates(const fg_cells *cells, fg_index c, const contact *met, candidate *list) {
  const int base = __builtin_ctz(met->facets);
  unsigned sets[] = {[BAR] = met->bars, [RING] = met->rings, [LOOP] = 0};
  for (int corner = 0; corner < FG_MOST_CORNERS; corner++)
    if (met->corners >> corner & ~(cells->cell[c].shape->facets_at_corner[corner] >> base) & 1)
      sets[LOOP] |= ((1U << cells->dimension) - 1) << 3 * corner;
  int count = 0;
  for (candidate_kind kind = BAR; kind <= LOOP; kind++)
    for (unsigned set = sets[kind]; set; set &= set - 1)
      list[count++] = make_candidate(cells, c, base, kind, __builtin_ctz(set));
  return count;
}

/* Gram-Schmidt with pivoting, which brings the chosen to the front. Equal bars are all taken; after
 * them, a wider kind must be much more independent than a narrower one to be preferred. */
static void choose_candidates(candidate *list, int count, int wanted) {
  static const double preference[] = {[BAR] = 1e40, [RING] = 1e5, [LOOP] = 1};
  for (int k = 0; k < wanted; k++) {
    int best = k;
    double most = 0;
    for (int j = k; j < count; j++) {
      const double merit = preference[list[j].kind] * inner_product(&list[j].rest, &list[j].rest);
      if (merit > most * (1 + 1e-6)) most = merit, best = j;
    }
    const candidate chosen = list[best];
    list[best] = list[k], list[k] = chosen;
    const double square = inner_product(&chosen.rest, &chosen.rest);
    for (int j = k + 1; j < count; j++)
      add_loads(&list[j].rest, -inner_product(&list[j].rest, &chosen.rest) / square, &chosen.rest);
  }
}

/* Writes the step's loops, and leaves in `met` only the rings that are independent. */
static fg_status settle_by_rank(expansion *process, fg_index c, contact *met, fg_context *context) {
  fg_status status = FG_OK;
  candidate list[MOST_CANDIDATES];
  const int count = list_candidates(process->cells, c, met, list);
  choose_candidates(list, count, met->added);
  if (met->queue == OPENING) process->owed = process->cells->dimension == 3 ? 6 : 3;
  process->owed -= FG_MAX(met->loops, 0);
  if (!can_fix_in_turn(process->cells, &process->cells->cell[c], met->buried))
    process->ledger->lacks_tripods = true;
  met->rings = met->buried = 0;
  for (const candidate *chosen = list; chosen < list + met->added; chosen++) {
    if (chosen->kind == RING) met->rings |= 1U << chosen->which;
    if (chosen->kind != LOOP) continue;
    const int corner = chosen->which / 3;
    fg_stress_loop(process->stress, c, __builtin_ctz(met->facets), corner, chosen->which % 3,
                   process->node[process->cells->cell[c].node[corner]].holder);
    FG_TRY(fg_stress_finish(process->stress, FG_TYPE_LOOP, context));
  }
done:
  return status;
}

/* ---- The process ---- */

static fg_status enqueue(expansion *process, int which, fg_index cell, fg_context *context) {
  queue *line = &process->queues[which];
  if (!fg_reserve(&process->pool, &line->cell, (fg_offset)line->tail + 1, sizeof *line->cell))
    return fg_no_memory(context);
  line->cell[line->tail++] = cell;
  return FG_OK;
}

static void join_members(expansion *process, const fg_cell *cell, const contact *met) {
  fg_cells *cells = process->cells;
  for (int bar = 0; bar < cell->shape->bars; bar++) {
    const fg_index member = met->bars >> bar & 1 ? met->member[bar] : cells->member_count++;
    cells->member[cell->first_bar + bar] = member;
    if (bar < cell->shape->hinges) process->hinge[cell->hinge[bar]].member = member;
  }
}

static fg_status add_cell(expansion *process, fg_index c, contact *met, fg_context *context) {
  fg_status status = FG_OK;
  fg_cell *cell = &process->cells->cell[c];
  const fg_shape *shape = cell->shape;
  join_members(process, cell, met);
  if (met->queue != REGULAR) FG_TRY(settle_by_rank(process, c, met, context));
  cell->body = process->body;
  for (int local = 0; local < shape->hinges; local++) {
    process->hinge[cell->hinge[local]].missing--;
    if (met->rings >> local & 1) process->ledger->keep_ring[cell->hinge[local]] = true;
  }
  for (int corner = 0; corner < shape->topology->corners; corner++) {
    node_state *node = &process->node[cell->node[corner]];
    node->open -= size_of(met->rings & shape->hinges_at_corner[corner]);
    if (met->buried >> corner & 1) process->ledger->is_inner[cell->node[corner]] = true;
    if (node->body == process->body) continue;
    node->body = process->body, node->holder = c;
    FG_TRY(fg_ledger_add_hold(process->ledger, cell->node[corner], c, context));
  }
  for (int facet = 0; facet < shape->facets; facet++)
    if (cell->across[facet] >= 0 && process->cells->cell[cell->across[facet]].body == FG_NONE)
      FG_TRY(enqueue(process, REGULAR, cell->across[facet], context));
  if (++process->added % 65536 == 0)
    status = fg_progress(context, "expansion", (double)process->added / process->cells->count);
done:
  return status;
}

/* Grows the body from the cells in its queues. */
static fg_status grow_body(expansion *process, fg_context *context) {
  fg_status status = FG_OK;
  enum { AHEAD = 8 };
  process->first_member = process->cells->member_count;
  for (int which = REGULAR; which < QUEUES; which++) {
    queue *line = &process->queues[which];
    while (line->head < line->tail) {
      if (line->head + AHEAD < line->tail)
        fg_prefetch_cell(&process->cells->cell[line->cell[line->head + AHEAD]]);
      const fg_index c = line->cell[line->head++];
      if (process->cells->cell[c].body != FG_NONE) continue;
      contact met = find_contact(process, &process->cells->cell[c]);
      if (met.queue > which) {
        FG_TRY(enqueue(process, met.queue, c, context));
        continue;
      }
      FG_TRY(add_cell(process, c, &met, context));
      which = REGULAR;
      line = &process->queues[which];
    }
    line->head = line->tail = 0;
  }
done:
  return status;
}

static fg_status start_from_ground(expansion *process, fg_context *context) {
  fg_status status = FG_OK;
  const fg_cells *cells = process->cells;
  for (fg_index node = 0; node < cells->mesh->node_count; node++) {
    process->node[node] =
        (node_state){cells->on_ground[node] ? FG_GROUND_BODY : FG_NONE, FG_GROUND, 0};
    if (cells->on_ground[node])
      FG_TRY(fg_ledger_add_hold(process->ledger, node, FG_GROUND, context));
  }
  for (fg_index h = 0; h < cells->hinge_count; h++) {
    process->hinge[h] = (hinge_state){cells->hinge[h].cells, FG_NONE};
    for (int end = 0; end < 2; end++) process->node[cells->hinge[h].node[end]].open++;
  }
  for (fg_index c = 0; c < cells->count; c++)
    for (int facet = 0; facet < cells->cell[c].shape->facets; facet++)
      if (cells->cell[c].across[facet] == FG_GROUND) FG_TRY(enqueue(process, REGULAR, c, context));
done:
  return status;
}

fg_status fg_expand(fg_cells *cells, fg_stress *stress, fg_ledger *ledger, fg_context *context) {
  fg_status status = FG_OK;
  expansion process = {cells, stress, ledger, .body = FG_GROUND_BODY};
  process.hinge = fg_take(&process.pool, cells->hinge_count, sizeof *process.hinge);
  process.node = fg_take(&process.pool, cells->mesh->node_count, sizeof *process.node);
  FG_TRY(fg_pool_check(&process.pool, context));
  FG_TRY(start_from_ground(&process, context));
  FG_TRY(grow_body(&process, context));
  for (fg_index c = 0; c < cells->count; c++) {
    if (cells->cell[c].body != FG_NONE) continue;
    process.body = cells->body_count++;
    FG_TRY(enqueue(&process, REGULAR, c, context));
    FG_TRY(grow_body(&process, context));
  }
done:
  fg_pool_free(&process.pool);
  return status;
}

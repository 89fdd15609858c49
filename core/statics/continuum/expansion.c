/* Each body grows a cell at a time, always across a facet, and so stays
 * rigid. A cell that shares s corners with the body adds 3s - 6 self-stresses (in the plane,
 * 2s - 3), one for each way to load those corners in equilibrium.
 *
 * In a *regular* step, the cell meets the body in one patch of facets without holes. Then its equal
 * bars and closed rings span what it adds, with three to spare for each corner that it
 * buries. No arithmetic is needed, and the choice of the three is left for later.
 *
 * Other steps wait until no regular one is left. They are few: they close a handle, a hole or a
 * cavity, or meet the body at a pinch. They choose among their local self-stresses by rank, and
 * make up the number with loops. So the count is right on any topology. */
#include "statics/continuum/expansion.h"

#include "statics/continuum/irregular_step.h"

/* Cells wait in queues, the first of which is served first. Once a loop has been closed round an
 * opening, steps that need only one or two more finish it. Otherwise such a step is a mere pinch,
 * which is likely to become regular later. A step that needs no loop plugs the way to a cavity, and
 * comes before both, which would close loops that rings span. */
enum { REGULAR, ONE_LOOP, TWO_LOOPS, PLUG, OPENING, PINCH, QUEUES };

enum { STEPS_BETWEEN_REPORTS = 65536 };

/* Unit vectors whose outer products sum to a smaller determinant lie in a plane but for rounding.
 */
static const double coplanar = 1e-13;

typedef struct queue {
  fg_index *cell, head, tail;
} queue;

typedef struct hinge_state {
  fg_index missing; /* cells */
  fg_index body;    /* the latest to have it */
} hinge_state;

typedef struct node_state {
  fg_index body, holder; /* the latest body to hold it as a corner, and a cell of that body */
  fg_index open;         /* its hinges whose rings are not kept */
} node_state;

typedef struct growth {
  const fg_cells *cells;
  fg_expansion *found;
  fg_index body, added;
  int owed; /* the loops that the latest opening still lacks */
  hinge_state *hinge;
  node_state *node;
  queue queues[QUEUES];
  fg_pool pool;
} growth;

/* The step that would add a cell. */
typedef struct step {
  fg_contact met;
  unsigned buried; /* the corners at which it closes the last ring */
  int loops;       /* by count, the self-stresses that it adds which are not local */
  int queue;
} step;

static int size_of(unsigned set) { return __builtin_popcount(set); }

/* Whether the body has a bar equal to one of a cell's. In a solid a bar is known by its hinge. */
static bool has_bar(const growth *process, const fg_cell *cell, unsigned facets, int bar) {
  if (process->cells->dimension == 2) return (facets & cell->shape->facets_at_bar[bar]) != 0;
  return process->hinge[cell->hinge[bar]].body == process->body;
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
  return fg_invert_columns(spread, inverse) > coplanar;
}

/* Whether the corners that a cell buries can be fixed one by one from its other corners. If every
 * step allows that, the search for tripods cannot get stuck. */
static bool can_fix_in_turn(const fg_cells *cells, const fg_cell *cell, unsigned loose) {
  for (unsigned untried = loose; untried;) {
    const int corner = __builtin_ctz(untried);
    untried &= untried - 1;
    if (has_tripod(cells, cell, corner, loose)) untried = loose &= ~(1U << corner);
  }
  return loose == 0;
}

static int queue_for(const growth *process, int loops, bool regular) {
  if (loops <= 0) return regular && loops == 0 ? REGULAR : PLUG;
  if (loops >= process->cells->dimension) return OPENING;
  return loops <= process->owed ? loops : PINCH;
}

static step plan_step(const growth *process, const fg_cell *cell) {
  const fg_cells *cells = process->cells;
  const fg_cell_shape *shape = cell->shape;
  fg_contact met = {0};
  unsigned buried = 0;
  bool regular = true;
  for (int facet = 0; facet < shape->facets; facet++) {
    const fg_index other = cell->across[facet];
    if (other == FG_NONE || (other != FG_GROUND && process->found->body[other] == FG_NONE))
      continue;
    met.facets |= 1U << facet;
  }
  for (int bar = 0; bar < shape->bars; bar++) {
    if (!has_bar(process, cell, met.facets, bar)) continue;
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
    buried |= 1U << corner;
    regular &= node->open == size_of(shape->hinges_at_corner[corner]);
  }
  regular &= can_fix_in_turn(cells, cell, buried);
  const int added = met.facets ? fg_bar_count(cells->dimension, size_of(met.corners)) : 0;
  const int loops = added - size_of(met.bars) - size_of(met.rings) + 3 * size_of(buried);
  return (step){met, buried, loops, queue_for(process, loops, regular)};
}

/* Notes the loops of a step that is not regular, and leaves it only the independent rings. */
static fg_status settle_by_rank(growth *process, fg_index c, step *planned, fg_context *context) {
  const fg_cell *cell = &process->cells->cell[c];
  fg_expansion *found = process->found;
  const fg_step_choice choice = fg_choose_by_rank(process->cells, c, planned->met);
  if (planned->queue == OPENING)
    process->owed = fg_body_freedoms(process->cells->statics->structure);
  process->owed -= FG_MAX(planned->loops, 0);
  planned->met.rings = choice.rings;
  planned->buried = 0;
  for (int k = 0; k < choice.loop_count; k++) {
    if (!fg_reserve(&found->pool, &found->loops, found->loop_count + 1, sizeof *found->loops))
      return fg_no_memory(context);
    const int corner = choice.loop[k].corner;
    found->loops[found->loop_count++] =
        (fg_loop){c, process->node[cell->node[corner]].holder, __builtin_ctz(planned->met.facets),
                  corner, choice.loop[k].axis};
  }
  return FG_OK;
}

static fg_status enqueue(growth *process, int which, fg_index cell, fg_context *context) {
  queue *line = &process->queues[which];
  if (!fg_reserve(&process->pool, &line->cell, (fg_offset)line->tail + 1, sizeof *line->cell))
    return fg_no_memory(context);
  line->cell[line->tail++] = cell;
  return FG_OK;
}

fg_status fg_add_hold(fg_pool *pool, fg_holds *holds, fg_index node, fg_index cell,
                      fg_context *context) {
  if (!fg_reserve(pool, &holds->hold, holds->count + 1, sizeof *holds->hold))
    return fg_no_memory(context);
  holds->hold[holds->count++] = (struct fg_hold){node, cell};
  return FG_OK;
}

static fg_status add_cell(growth *process, fg_index c, step planned, fg_context *context) {
  fg_status status = FG_OK;
  fg_expansion *found = process->found;
  const fg_cell *cell = &process->cells->cell[c];
  const fg_cell_shape *shape = cell->shape;
  if (planned.queue != REGULAR) FG_TRY(settle_by_rank(process, c, &planned, context));
  found->body[c] = process->body;
  found->step[c] = process->added++;
  for (int local = 0; local < shape->hinges; local++) {
    hinge_state *hinge = &process->hinge[cell->hinge[local]];
    hinge->missing--, hinge->body = process->body;
    if (planned.met.rings >> local & 1) found->keep_ring[cell->hinge[local]] = true;
  }
  for (int corner = 0; corner < shape->topology->corners; corner++) {
    node_state *node = &process->node[cell->node[corner]];
    node->open -= size_of(planned.met.rings & shape->hinges_at_corner[corner]);
    if (planned.buried >> corner & 1) found->is_inner[cell->node[corner]] = true;
    if (node->body == process->body) continue;
    node->body = process->body, node->holder = c;
    FG_TRY(fg_add_hold(&found->pool, &found->holds, cell->node[corner], c, context));
  }
  for (int facet = 0; facet < shape->facets; facet++)
    if (cell->across[facet] >= 0 && found->body[cell->across[facet]] == FG_NONE)
      FG_TRY(enqueue(process, REGULAR, cell->across[facet], context));
  if (process->added % STEPS_BETWEEN_REPORTS == 0)
    status = fg_progress(context, "expansion", (double)process->added / process->cells->count);
done:
  return status;
}

/* Grows the body from the cells in its queues. */
static fg_status grow_body(growth *process, fg_context *context) {
  fg_status status = FG_OK;
  enum { AHEAD = 8 }; /* steps, which take about as long as a fetch from memory */
  for (int which = REGULAR; which < QUEUES; which++) {
    queue *line = &process->queues[which];
    while (line->head < line->tail) {
      if (line->head + AHEAD < line->tail)
        fg_prefetch_cell(&process->cells->cell[line->cell[line->head + AHEAD]]);
      const fg_index c = line->cell[line->head++];
      if (process->found->body[c] != FG_NONE) continue;
      const step planned = plan_step(process, &process->cells->cell[c]);
      if (planned.queue > which) {
        FG_TRY(enqueue(process, planned.queue, c, context));
        continue;
      }
      FG_TRY(add_cell(process, c, planned, context));
      which = REGULAR;
      line = &process->queues[which];
    }
    line->head = line->tail = 0;
  }
done:
  return status;
}

static fg_status start_from_ground(growth *process, fg_context *context) {
  fg_status status = FG_OK;
  const fg_cells *cells = process->cells;
  for (fg_index node = 0; node < cells->mesh->node_count; node++)
    process->node[node] =
        (node_state){cells->on_ground[node] ? FG_GROUND_BODY : FG_NONE, FG_GROUND, 0};
  for (fg_index h = 0; h < cells->hinge_count; h++) {
    process->hinge[h] =
        (hinge_state){cells->hinge[h].cells, cells->hinge[h].on_ground ? FG_GROUND_BODY : FG_NONE};
    for (int end = 0; end < 2; end++) process->node[cells->hinge[h].node[end]].open++;
  }
  for (fg_index c = 0; c < cells->count; c++)
    for (int facet = 0; facet < cells->cell[c].shape->facets; facet++)
      if (cells->cell[c].across[facet] == FG_GROUND) FG_TRY(enqueue(process, REGULAR, c, context));
done:
  return status;
}

fg_status fg_expand(const fg_cells *cells, fg_expansion *expansion, fg_context *context) {
  fg_status status = FG_OK;
  growth process = {cells, expansion, .body = FG_GROUND_BODY};
  *expansion = (fg_expansion){.body_count = FG_GROUND_BODY + 1};
  expansion->body = fg_take_filled(&expansion->pool, cells->count, FG_NONE);
  expansion->step = fg_take(&expansion->pool, cells->count, sizeof *expansion->step);
  expansion->keep_ring = fg_take_zeroed(&expansion->pool, cells->hinge_count, sizeof(bool));
  expansion->is_inner = fg_take_zeroed(&expansion->pool, cells->mesh->node_count, sizeof(bool));
  FG_TRY(fg_pool_check(&expansion->pool, context));
  process.hinge = fg_take(&process.pool, cells->hinge_count, sizeof *process.hinge);
  process.node = fg_take(&process.pool, cells->mesh->node_count, sizeof *process.node);
  FG_TRY(fg_pool_check(&process.pool, context));
  FG_TRY(start_from_ground(&process, context));
  FG_TRY(grow_body(&process, context));
  for (fg_index c = 0; c < cells->count; c++) {
    if (expansion->body[c] != FG_NONE) continue;
    process.body = expansion->body_count++;
    FG_TRY(enqueue(&process, REGULAR, c, context));
    FG_TRY(grow_body(&process, context));
  }
done:
  fg_pool_free(&process.pool);
  return status;
}

#include "statics/continuum/irregular_step.h"

#include "statics/continuum/cell_loads.h"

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

static int list_candidates(const fg_cells *cells, fg_index c, const fg_contact *met,
                           candidate *list) {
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

/* Multiplies a candidate's squared length. Equal bars are all taken, since type I is always in the
 * basis. A loop, which is long, must be 300 times as independent as a ring to be preferred. */
static const double preference[] = {[BAR] = 1e40, [RING] = 1e5, [LOOP] = 1};

/* Gram-Schmidt with pivoting, which brings the chosen to the front. */
static void choose_candidates(candidate *list, int count, int wanted) {
  for (int k = 0; k < wanted; k++) {
    int best = k;
    double most = 0;
    for (int j = k; j < count; j++) {
      const double merit = preference[list[j].kind] * inner_product(&list[j].rest, &list[j].rest);
      if (merit > most * (1 + FG_MARGIN)) most = merit, best = j;
    }
    const candidate chosen = list[best];
    list[best] = list[k], list[k] = chosen;
    const double square = inner_product(&chosen.rest, &chosen.rest);
    for (int j = k + 1; j < count; j++)
      add_loads(&list[j].rest, -inner_product(&list[j].rest, &chosen.rest) / square, &chosen.rest);
  }
}

fg_step_choice fg_choose_by_rank(const fg_cells *cells, fg_index cell, fg_contact met) {
  candidate list[MOST_CANDIDATES];
  const int added = fg_bar_count(cells->dimension, __builtin_popcount(met.corners));
  choose_candidates(list, list_candidates(cells, cell, &met, list), added);
  fg_step_choice choice = {0};
  for (const candidate *chosen = list; chosen < list + added; chosen++) {
    if (chosen->kind == RING) choice.rings |= 1U << chosen->which;
    if (chosen->kind != LOOP) continue;
    choice.loop[choice.loop_count].corner = chosen->which / 3;
    choice.loop[choice.loop_count++].axis = chosen->which % 3;
  }
  return choice;
}

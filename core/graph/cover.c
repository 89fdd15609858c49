#include "graph/cover.h"

typedef struct matching {
  const fg_graph *graph;
  const fg_index *side;
  fg_index *mate, *queue;
  fg_index *from; /* the vertex that each was reached from in this round, or FG_NONE */
} matching;

/* Searches the alternating paths from a free vertex of side 0, and takes the first that augments.
 */
static bool augment(matching *m, fg_index root) {
  m->queue[0] = m->from[root] = root;
  for (fg_index head = 0, length = 1; head < length; head++)
    FG_EACH_ROW(other, m->graph, m->queue[head]) {
      if (m->side[*other] == 0 || m->from[*other] != FG_NONE) continue;
      m->from[*other] = m->queue[head];
      if (m->mate[*other] != FG_NONE) {
        m->from[m->queue[length++] = m->mate[*other]] = *other;
        continue;
      }
      for (fg_index end = *other, next; end != FG_NONE; end = next) {
        next = m->mate[m->from[end]];
        m->mate[m->mate[end] = m->from[end]] = end;
      }
      return true;
    }
  return false;
}

fg_status fg_cover_cut(const fg_graph *graph, const fg_index *side, bool *covers,
                       fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_index count = graph->columns;
  matching m = {graph, side, .mate = fg_take_filled(&pool, count, FG_NONE)};
  m.queue = fg_take(&pool, count, sizeof *m.queue);
  m.from = fg_take(&pool, count, sizeof *m.from);
  FG_TRY(fg_pool_check(&pool, context));
  for (bool grown = true; grown;) {
    grown = false;
    for (fg_index vertex = 0; vertex < count; vertex++) m.from[vertex] = FG_NONE;
    for (fg_index vertex = 0; vertex < count; vertex++)
      if (side[vertex] == 0 && m.mate[vertex] == FG_NONE) grown |= augment(&m, vertex);
  }
  for (fg_index vertex = 0; vertex < count; vertex++)
    covers[vertex] = (m.from[vertex] != FG_NONE) == (side[vertex] == 1);
done:
  fg_pool_free(&pool);
  return status;
}

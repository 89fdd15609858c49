/* Vertices at real positions on a line. The refinements move one vertex at a time in O(degree),
 * without shifting those that it passes, and space them all out again after each pass. */
#ifndef FG_ORDER_LINE_H
#define FG_ORDER_LINE_H

#include "base/candidates.h"
#include "graph/hierarchy.h"

typedef struct fg_line {
  const fg_graph *graph;
  fg_index size;
  float *length;   /* the room that each vertex takes: its weight, scaled to a mean of 1 */
  float *position; /* of each vertex's middle, from 0 to `size` */
  fg_index *order;
  fg_index *bucket, *spare;
} fg_line;

/* Lays the layer's vertices out in `order`. The caller checks the pool. */
fg_line fg_line_take(const fg_layer *layer, const fg_index *order, fg_pool *pool);

/* Sets the positions from the order. */
void fg_line_space(fg_line *line);
/* Sets the order from the positions, ties staying as they were, and spaces it. O(size). */
void fg_line_sort(fg_line *line);

/* Gives the candidate this order if `cost` is below its own. */
void fg_line_offer(const fg_line *line, double cost, fg_candidate *candidate);

/* The least of `values` at a vertex and its neighbours. */
static inline float fg_line_least(const fg_line *line, const float *values, fg_index vertex) {
  const fg_graph *graph = line->graph;
  float least = values[vertex];
  for (fg_offset k = graph->start[vertex]; k < graph->start[vertex + 1]; k++)
    least = FG_MIN(least, values[graph->index[k]]);
  return least;
}

/* The whole position, from 0, that holds this one or is nearest to it. */
static inline fg_index fg_line_slot(const fg_line *line, float position) {
  const int64_t whole = (int64_t)position, within = FG_MIN(whole, line->size - 1);
  return (fg_index)FG_MAX(within, 0);
}

#endif

#include "order/line.h"

#include <string.h>

fg_line fg_line_take(const fg_layer *layer, const fg_index *order, fg_pool *pool) {
  const fg_index size = layer->graph.columns;
  fg_line line = {.graph = &layer->graph, .size = size};
  line.length = fg_take(pool, size, sizeof *line.length);
  line.position = fg_take(pool, size, sizeof *line.position);
  line.order = fg_take_copy(pool, order, size, sizeof *order);
  line.bucket = fg_take(pool, (fg_offset)size + 1, sizeof *line.bucket);
  line.spare = fg_take(pool, size, sizeof *line.spare);
  if (pool->failed) return line;
  double total = 0;
  for (fg_index vertex = 0; vertex < size; vertex++) total += layer->weight[vertex];
  for (fg_index vertex = 0; vertex < size; vertex++)
    line.length[vertex] = (float)(layer->weight[vertex] * size / total);
  fg_line_space(&line);
  return line;
}

void fg_line_space(fg_line *line) {
  double end = 0;
  for (fg_index k = 0; k < line->size; k++) {
    const fg_index vertex = line->order[k];
    line->position[vertex] = (float)(end + line->length[vertex] / 2);
    end += line->length[vertex];
  }
}

/* A counting sort by whole positions, and insertion within them. A crowd at one position, which
 * only a hub causes, is left roughly sorted, since sorting it would cost its size squared. */
void fg_line_sort(fg_line *line) {
  enum { FARTHEST = 32 }; /* more vertices than a pass leaves at one position of a mesh */
  fg_index *next = line->bucket, *sorted = line->spare;
  const float *position = line->position;
  memset(next, 0, ((size_t)line->size + 1) * sizeof *next);
  for (fg_index vertex = 0; vertex < line->size; vertex++)
    next[fg_line_slot(line, position[vertex]) + 1]++;
  for (fg_index slot = 0; slot < line->size; slot++) next[slot + 1] += next[slot];
  for (fg_index k = 0; k < line->size; k++)
    sorted[next[fg_line_slot(line, position[line->order[k]])]++] = line->order[k];
  for (fg_index k = 1; k < line->size; k++) {
    const fg_index vertex = sorted[k], limit = FG_MAX(k - FARTHEST, 0);
    fg_index place = k;
    for (; place > limit && position[sorted[place - 1]] > position[vertex]; place--)
      sorted[place] = sorted[place - 1];
    sorted[place] = vertex;
  }
  line->spare = line->order;
  line->order = sorted;
  fg_line_space(line);
}

void fg_line_offer(const fg_line *line, double cost, fg_candidate *candidate) {
  if (cost >= candidate->cost) return;
  candidate->cost = cost;
  memcpy(candidate->order, line->order, (size_t)line->size * sizeof *line->order);
}

#include "sparse/matching.h"

fg_matching fg_matching_create(const fg_sparse *pattern, fg_pool *pool) {
  return (fg_matching){pattern, fg_take_filled(pool, pattern->columns, FG_NONE),
                       fg_take_filled(pool, pattern->rows, FG_NONE),
                       fg_take_filled(pool, pattern->rows, FG_NONE),
                       fg_take(pool, pattern->rows, sizeof(fg_index))};
}

bool fg_matching_add(fg_matching *matching, fg_index column) {
  fg_index length = 0, exposed = FG_NONE;
  for (fg_index head = -1; head < length && exposed == FG_NONE; head++) {
    const fg_index from = head < 0 ? column : matching->column_of[matching->queue[head]];
    FG_EACH_ROW(row, matching->pattern, from) {
      if (matching->came_from[*row] != FG_NONE) continue;
      matching->came_from[*row] = from;
      matching->queue[length++] = *row;
      if (exposed == FG_NONE && matching->column_of[*row] == FG_NONE) exposed = *row;
    }
  }
  for (fg_index row = exposed; row != FG_NONE;) {
    const fg_index taker = matching->came_from[row], given_up = matching->row_of[taker];
    matching->row_of[taker] = row;
    matching->column_of[row] = taker;
    row = given_up;
  }
  while (length > 0) matching->came_from[matching->queue[--length]] = FG_NONE;
  return exposed != FG_NONE;
}

void fg_matching_remove(fg_matching *matching, fg_index column) {
  if (matching->row_of[column] != FG_NONE) matching->column_of[matching->row_of[column]] = FG_NONE;
  matching->row_of[column] = FG_NONE;
}

/* A mesher leaves nodes and elements in no useful order, so a loop over them waits for memory. */
#ifndef FG_SPARSE_PREFETCH_H
#define FG_SPARSE_PREFETCH_H

#include "sparse/sparse.h"

/* In a loop over the columns `list[k]`, for k below `count`, fetches those that are soon due. */
static inline __attribute__((always_inline)) void
fg_prefetch_column(const fg_sparse *matrix, const fg_index *list, fg_offset k, fg_offset count) {
  const fg_offset ahead = 16; /* short columns that take as long as a read from memory */
  if (k + 2 * ahead >= count) return;
  __builtin_prefetch(&matrix->start[list[k + 2 * ahead]]);
  __builtin_prefetch(&matrix->index[matrix->start[list[k + ahead]]]);
}

#endif

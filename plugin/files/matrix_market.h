/* Matrix Market files (Boisvert, Pozo and Remington, 1996). */
#ifndef FEMGRAPH_PLUGIN_FILES_MATRIX_MARKET_H
#define FEMGRAPH_PLUGIN_FILES_MATRIX_MARKET_H

#include "files/text.h"

/* A square matrix in coordinate form. Its values stay the text that they were. */
typedef struct matrix_file {
  const struct contents *contents;
  size_t size, count;
  size_t heading; /* the length of the banner, the comments and the line of sizes */
  int values_each;
  int symmetry;
  fg_index *rows, *columns; /* from 0 */
  const char **values;      /* where each entry's values start */
} matrix_file;

bool matrix_recognise(const contents *file);

/* `contents` must be plain and tidy, and outlive `matrix`, which the caller frees in any case. */
bool matrix_read(const contents *contents, matrix_file *matrix, journal *log);
void matrix_free(matrix_file *matrix);

/* Row and column `order[k]` become row and column k. */
bool matrix_write_permuted(const matrix_file *matrix, const fg_index *order, FILE *out,
                           journal *log);

/* Writes an FG_MATRIX; if it is `symmetric`, its lower triangle alone. */
void matrix_write_item(const fg_item *matrix, bool symmetric, FILE *out);

#endif

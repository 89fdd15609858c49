/* The statics of a structure as `nullbasis` presents them: with the rows and columns of A and B1 in
 * orders that make them banded. */
#ifndef FG_NULLBASIS_BANDED_H
#define FG_NULLBASIS_BANDED_H

#include "base/result.h"
#include "nullbasis/statics.h"

typedef struct fg_banded {
  fg_statics statics;    /* its matrices and types are reordered, but not its forces' own arrays */
  fg_index *place;       /* for each row of A: a node times the freedoms, plus a freedom */
  fg_index *force_order; /* for each column of A, and row of B1: its force */
  fg_index *force_rank;
} fg_banded;

/* Reorders A by the K-total graph (Kaveh 5.10). */
fg_status fg_band_equilibrium(fg_banded *banded, fg_context *context);
/* Reorders the columns of B1 for a banded flexibility matrix (Kaveh 5.9), and, with `move_rows`,
 * gives its rows the order of A's columns. */
fg_status fg_band_basis(fg_banded *banded, bool move_rows, fg_context *context);
/* Kaveh's bandwidth of a rectangular matrix (5.10.1), counted along its rows. */
fg_offset fg_rectangular_bandwidth(const fg_sparse *matrix);

void fg_add_basis_tables(const fg_banded *banded, fg_result *out);
/* `column` counts from 0, and is FG_NONE for the longest. */
fg_status fg_add_basis_views(const fg_banded *banded, fg_index column, fg_result *out,
                             fg_context *context);

#endif

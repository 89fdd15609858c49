/* Building a result. No addition reports a failure by itself: `fg_result_deliver` does, once.
 *
 *   fg_result out = {0};
 *   fg_result_number(&out, "vectors", count);
 * done:
 *   return fg_result_deliver(&out, status, result, context);
 *
 * The report lists items in the order in which they were added. The first view is the one shown. */
#ifndef FG_METHODS_REPORT_RESULT_H
#define FG_METHODS_REPORT_RESULT_H

#include "base/text.h"
#include "sparse/sparse.h"

struct fg_result {
  fg_pool pool; /* owns the items and all that they point at */
  fg_item *items;
  size_t count;
};

/* Begins a method: clears `*result`, checks that `mesh` is finished, and copies the caller's
 * options, which may be NULL or of an older size, to the `size` bytes at `options`. */
fg_status fg_method_begin(const fg_mesh *mesh, const void *given, void *options, size_t size,
                          fg_result **result, fg_context *context);

/* Adds an item as it is. Its key is copied; its text and arrays must be in `result->pool`. */
void fg_result_add(fg_result *result, fg_item item);

void fg_result_number(fg_result *result, const char *key, double number);
void fg_result_text(fg_result *result, const char *key, const char *format, ...) FG_PRINTF(3);
void fg_result_choice(fg_result *result, const char *key, const char *choices, int choice);
void fg_result_warn(fg_result *result, const char *format, ...) FG_PRINTF(2);
/* These two copy their arrays. */
void fg_result_numbers(fg_result *result, const char *key, const double *values, fg_index count);
void fg_result_indices(fg_result *result, const char *key, const fg_index *indices, fg_index count);
/* Takes over the matrix's arrays and leaves it empty. */
void fg_result_matrix(fg_result *result, const char *key, fg_sparse *matrix);
/* `text` must grow in `result->pool`. `kind` is FG_TABLE or FG_REPORT_TABLE. */
void fg_result_table(fg_result *result, fg_kind kind, const char *key, const fg_text *text);

/* Adds a view and returns its values to fill, all NaN at first; NULL if out of memory. */
double *fg_result_view(fg_result *result, fg_kind kind, fg_style style, const char *title,
                       fg_offset rows, int columns, int steps);
/* Adds the binned pattern of a matrix whose rows and columns are moved to the given ranks, each of
 * which may be NULL. With `diagonal`, the diagonal counts as full: a graph does not store it. */
void fg_result_pattern(fg_result *result, const char *title, const fg_sparse *matrix,
                       const fg_index *row_rank, const fg_index *column_rank, bool diagonal);

/* Ends a method. If `status` is FG_OK and every addition worked, moves `built` to a new `*result`.
 * Otherwise frees it. Returns the method's status. */
fg_status fg_result_deliver(fg_result *built, fg_status status, fg_result **result,
                            fg_context *context);

#endif

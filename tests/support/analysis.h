/* Running an analysis in a test, and reading its tables. */
#ifndef TESTS_SUPPORT_ANALYSIS_H
#define TESTS_SUPPORT_ANALYSIS_H

#include "support/testing.h"

/* FG_SOLVE_METHODS, one by one: the two pure methods come first. */
enum { PURE_METHODS = 2, ALL_METHODS = 4 };
extern const char *const solve_methods[ALL_METHODS];

/* The status of an analysis whose result is of no interest. */
fg_status try_solve(const fg_mesh *mesh, fg_solve_options options);
/* An analysis that must succeed, with its views and its table of nodes. */
fg_result *solved(const fg_mesh *mesh, fg_solve_options options, const char *method);

/* The number in a table's named column, in a row that counts from 0 below the names. */
double table_cell(const fg_result *result, const char *table, fg_index row, const char *column);

/* The largest difference between two results in one view, over the largest value in the first. */
double view_difference(const fg_result *first, const fg_result *second, const char *title);

/* Both pure methods and, for a frame, the mixed ones agree on every view that the first has. */
void assert_methods_agree(const fg_mesh *mesh, fg_solve_options options, int methods);

/* Runs `fail_each_allocation` on an analysis that makes everything that it can. */
void assert_survives_no_memory(const fg_mesh *mesh, fg_solve_options options, int methods);

#endif

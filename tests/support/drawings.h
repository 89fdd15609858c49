/* Frames as they are drawn and meshed, and assertions on their solutions. */
#ifndef TESTS_SUPPORT_DRAWINGS_H
#define TESTS_SUPPORT_DRAWINGS_H

#include "support/analysis.h"

/* Point k is node k, and the group "pk". Curve k is the group "ck", and the elements from
 * k * `pieces` on. The mesh is finished. */
fg_mesh *drawn(fg_index points, const double *xyz, fg_index curves, const fg_index *ends,
               int pieces);
/* One curve along x; or two, the second ending at `length`. */
fg_mesh *one_span(double length, int pieces);
fg_mesh *two_spans(double first, double length, int pieces);

bool warns(const fg_result *result, const char *words);

/* The macros work on a variable `result`. */
#define BY_METHODS(count, mesh, ...)                                                              \
  for (int m = 0;                                                                                 \
       m < (count) && (result = solved(mesh, (fg_solve_options){__VA_ARGS__}, solve_methods[m])); \
       m++, fg_result_destroy(result))
#define EACH_METHOD(mesh, ...) BY_METHODS(ALL_METHODS, mesh, __VA_ARGS__)
#define REFUSED(mesh, status, words, ...) \
  assert_fails(try_solve(mesh, (fg_solve_options){__VA_ARGS__}), status, words)
#define assert_close(actual, expected) \
  assert_near(actual, expected, 1e-10 * fabs(1.0 * (expected)) + 1e-13)
#define FIGURE(key) result_number(result, key)
#define FREQUENCY(k) result_item(result, "frequencies")->values[k]
#define AT_NODE(node, column) table_cell(result, "nodes", node, column)
#define AT_END(member, end, column) table_cell(result, "members", 2 * (member) + (end), column)

#endif

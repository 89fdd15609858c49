/* What every unit test includes: cmocka, assertions on statuses and results, and small meshes. */
#ifndef TESTS_SUPPORT_TESTING_H
#define TESTS_SUPPORT_TESTING_H

#include "base/arrays.h"
#include "mesh/mesh.h"
#include "methods/report/result.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#define TEST(name) static void name(__attribute__((unused)) void **state)

/* A context for any test to use. */
extern fg_context test_context;

/* Fails the test. Unlike cmocka's own, it is known not to return. */
#define fail_now(...)      \
  do {                     \
    fail_msg(__VA_ARGS__); \
    abort();               \
  } while (0)

#define assert_ok(call)                                        \
  do {                                                         \
    if ((call) != FG_OK) fail_now("%s", test_context.message); \
  } while (0)

/* The call fails with `code`, and its message holds `words`. */
#define assert_fails(call, code, words)                                     \
  do {                                                                      \
    assert_int_equal((call), (code));                                       \
    if (!strstr(test_context.message, words))                               \
      fail_now("\"%s\" does not hold \"%s\"", test_context.message, words); \
  } while (0)

#define assert_near(actual, expected, tolerance)                  \
  do {                                                            \
    const double got_ = (actual), wanted_ = (expected);           \
    if (!(fabs(got_ - wanted_) <= (tolerance)))                   \
      fail_now("%s is %.17g, not %.17g", #actual, got_, wanted_); \
  } while (0)

/* Each fails the test if the key is missing. */
const fg_item *result_item(const fg_result *result, const char *key);
double result_number(const fg_result *result, const char *key);

/* Runs `attempt` with the core's first allocation failing, then its second, and so on until none is
 * refused. Each such run must return FG_NO_MEMORY; leaks show under AddressSanitizer. */
void fail_each_allocation(fg_status (*attempt)(void *data), void *data);

/* A mesh of linear elements of one family on entity 1, with tags from 1. `nodes` counts from 0.
 * It is not finished. */
fg_mesh *open_mesh(fg_index node_count, const double *xyz, fg_family family, fg_index element_count,
                   const fg_index *nodes);
/* Adds a point element at each of these nodes, as a new physical group. */
void add_point_group(fg_mesh *mesh, const char *name, fg_index count, const fg_index *nodes);
fg_mesh *finished(fg_mesh *mesh);

/* Unit cells, each one line, quadrangle or hexahedron, two triangles or prisms, or six tetrahedra.
 * Node (i, j, k) has the index i + (nx + 1) * (j + (ny + 1) * k). Pass 0 for the sizes that the
 * family does not have. It is not finished. */
fg_mesh *open_grid(fg_family family, int nx, int ny, int nz);

#endif

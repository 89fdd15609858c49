/* Super-elements and reduced parts, against closed forms and the whole model. */
#include "sparse/cholesky.h"
#include "support/analysis.h"
#include "support/blocks.h"

#include <lapacke.h>

#define MATERIAL "*: E=100 nu=0.3 rho=2 alpha=1e-3"

static double *full(const fg_result *result, const char *key, fg_pool *pool) {
  const fg_item *matrix = result_item(result, key);
  double *values = fg_take_zeroed(pool, matrix->rows * matrix->columns, sizeof *values);
  for (fg_offset j = 0; j < matrix->columns; j++)
    for (fg_offset k = matrix->starts[j]; k < matrix->starts[j + 1]; k++)
      values[j * matrix->rows + matrix->indices[k]] = matrix->values[k];
  return values;
}

static fg_result *condensed(const fg_mesh *mesh, fg_solve_options options, int modes) {
  fg_result *result;
  options.size = sizeof options, options.matrices = true, options.part_modes = modes;
  assert_ok(fg_solve(mesh, &options, &result, &test_context));
  return result;
}

static fg_mesh *beam(void) {
  fg_mesh *mesh = open_grid(FG_LINE, 6, 0, 0);
  for (int node = 0; node < 7; node++) mesh->xyz[node][0] /= 2;
  add_point_group(mesh, "ends", 2, (fg_index[]){0, 6});
  add_point_group(mesh, "last", 1, (fg_index[]){6});
  return finished(mesh);
}

/* The freedoms are x, y and rz at each end of a length of 3. */
TEST(a_free_beam_condenses_to_one_element) {
  fg_pool pool = {0};
  fg_mesh *mesh = beam();
  fg_result *result = condensed(mesh,
                                (fg_solve_options){.materials = "*: E=9 A=2 I=5 rho=70",
                                                   .springs = "last: ky=7 krz=2",
                                                   .loads = "*: qy=4",
                                                   .condense = "ends"},
                                0);
  const double *k = full(result, "K", &pool), *m = full(result, "M", &pool);
  const double *p = full(result, "P", &pool);
  const double stiffness[] = {0, 20, 30, 0, -20, 30}, mass[] = {0, 156, 66, 0, 54, -39};
  const double load[] = {0, 6, 3, 0, 6, -3};
  for (int i = 0; i < 6; i++) {
    assert_near(k[6 + i], stiffness[i], 1e-9);
    assert_near(m[6 + i], mass[i], 1e-9);
    assert_near(p[i], load[i], 1e-9);
  }
  assert_near(k[4 * 6 + 4], 20 + 7, 1e-9);
  assert_near(k[5 * 6 + 5], 60 + 2, 1e-9);
  assert_near(table_cell(result, "freedoms", 3, "node"), 7, 0);
  fg_result_destroy(result);
  fg_mesh_destroy(mesh);
  fg_pool_free(&pool);
}

TEST(a_condensed_solid_moves_as_the_whole) {
  fg_pool pool = {0};
  fg_mesh *mesh = block_mesh((block_plan){"TTTT/T.TT/TTTT", .bend = 0.1});
  fg_solve_options options = {.materials = MATERIAL,
                              .supports = "left: x y z=0.01",
                              .loads = "*: gy=0.01 dT=3; right: fz=0.1"};
  fg_result *whole = solved(mesh, options, NULL);
  options.condense = "right";
  fg_result *part = condensed(mesh, options, 3);
  const int size = (int)result_number(part, "reduced_unknowns");
  double *moved = full(part, "P", &pool);
  assert_int_equal(
      LAPACKE_dposv(LAPACK_COL_MAJOR, 'L', size, 1, full(part, "K", &pool), size, moved, size), 0);
  const double *wanted = result_item(whole, "Displacement")->values;
  for (int j = 0; j < size - 3; j++) {
    const fg_index node = fg_mesh_find(mesh, FG_NODES, table_cell(part, "freedoms", j, "node"));
    assert_near(moved[j], wanted[3 * node + j % 3],
                1e-11 * result_number(whole, "max_displacement"));
  }
  fg_result_destroy(part);
  fg_result_destroy(whole);
  fg_mesh_destroy(mesh);
  fg_pool_free(&pool);
}

enum { MODES = 5, ALL = 1000 };

static void assert_falls(const double *found, double *before, const double *exact, bool is_exact) {
  for (int k = 0; k < MODES; k++) {
    const double rounding = 1e-8 * exact[MODES - 1];
    assert_true(found[k] <= before[k] + rounding && found[k] >= exact[k] - rounding);
    if (is_exact) assert_near(found[k], exact[k], rounding);
    before[k] = found[k];
  }
  assert_true(is_exact || found[MODES - 1] > exact[MODES - 1] * (1 + 1e-7));
}

TEST(frequencies_fall_to_those_of_the_whole) {
  static const int kept[] = {1, 3, 12, ALL};
  fg_pool pool = {0};
  fg_mesh *mesh = block_mesh((block_plan){"qqttqqqq/qq.ttqqq/qqtttqqq", .bend = 0.1});
  for (int is_free = 0; is_free < 2; is_free++) {
    fg_solve_options options = {.materials = MATERIAL, .supports = is_free ? "" : "left: fixed"};
    fg_solve_options parts = options;
    parts.modes = MODES, parts.parts = 3, options.condense = "right";
    fg_result *whole = solved(mesh, parts, NULL);
    const double *exact = result_item(whole, "frequencies")->values;
    double before[2][MODES];
    for (int k = 0; k < MODES; k++) before[0][k] = before[1][k] = INFINITY;
    for (size_t k = 0; k < FG_COUNT(kept); k++) {
      parts.part_modes = kept[k];
      fg_result *reduced = solved(mesh, parts, NULL), *part = condensed(mesh, options, kept[k]);
      assert_falls(result_item(reduced, "frequencies")->values, before[0], exact, kept[k] == ALL);
      const int size = (int)result_number(part, "reduced_unknowns");
      double *found = fg_take(&pool, size, sizeof *found);
      assert_int_equal(LAPACKE_dsygv(LAPACK_COL_MAJOR, 1, 'N', 'L', size, full(part, "K", &pool),
                                     size, full(part, "M", &pool), size, found),
                       0);
      for (int j = 0; j < MODES; j++) found[j] = found[j] < 1e-9 ? 0 : sqrt(found[j]) / (2 * M_PI);
      assert_falls(found, before[1], exact, kept[k] == ALL);
      fg_result_destroy(reduced);
      fg_result_destroy(part);
    }
    fg_result_destroy(whole);
  }
  fg_mesh_destroy(mesh);
  fg_pool_free(&pool);
}

TEST(what_cannot_be_condensed_is_refused) {
  const struct {
    fg_solve_options options;
    fg_status status;
    const char *words;
  } rows[] = {
      {{.condense = "right"}, FG_BAD_OPTION, "ask for those too"},
      {{.condense = "right", .matrices = 1, .modes = 1}, FG_BAD_OPTION, "part-modes"},
      {{.condense = "first", .matrices = 1}, FG_BAD_INPUT, "mechanism"},
      {{.condense = "left", .matrices = 1, .supports = "left: fixed"}, FG_BAD_INPUT, "hold all"},
      {{.condense = "left", .matrices = 1, .supports = "left: nx=1 ny=1"},
       FG_BAD_INPUT,
       "inclined"},
      {{.part_modes = 1}, FG_BAD_OPTION, "goes with"},
      {{.parts = 2, .modes = 12, .part_modes = 1}, FG_BAD_OPTION, "reduced model has only"}};
  fg_mesh *mesh = block_mesh((block_plan){.cells = "qqqq"});
  for (size_t k = 0; k < FG_COUNT(rows); k++) {
    fg_solve_options options = rows[k].options;
    options.materials = MATERIAL;
    assert_fails(try_solve(mesh, options), rows[k].status, rows[k].words);
  }
  fg_mesh_destroy(mesh);
}

static fg_status reduce_both_ways(void *mesh) {
  fg_solve_options options = {.materials = "*: E=9 A=2 I=5 rho=70", .part_modes = 1};
  fg_solve_options parts = options;
  options.condense = "ends", options.matrices = true;
  parts.supports = "last: fixed", parts.parts = 2, parts.modes = 1;
  const fg_status status = try_solve(mesh, options);
  return status == FG_OK ? try_solve(mesh, parts) : status;
}

TEST(running_out_of_memory_is_survived) {
  fg_mesh *mesh = beam();
  fail_each_allocation(reduce_both_ways, mesh);
  fg_mesh_destroy(mesh);
}

/* An arrow with its point first fills completely: 2 TB. */
TEST(a_factor_that_cannot_fit_is_not_begun) {
  enum { SIZE = 500000 };
  fg_pool pool = {0};
  fg_sparse arrow;
  fg_cholesky factor;
  assert_ok(fg_sparse_create(SIZE, 0, (fg_offset)2 * SIZE, true, &arrow, &test_context));
  for (fg_index j = 0; j < SIZE; j++)
    assert_ok(fg_sparse_append(&arrow, 1 + (j > 0), (fg_index[]){j, 0}, (double[]){SIZE, 1},
                               &test_context));
  assert_fails(fg_cholesky_create(&arrow, fg_take_identity(&pool, SIZE), &factor, &test_context),
               FG_NO_MEMORY, "the factor needs");
  fg_cholesky_free(&factor);
  fg_sparse_free(&arrow);
  fg_pool_free(&pool);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(a_free_beam_condenses_to_one_element),
                                     cmocka_unit_test(a_condensed_solid_moves_as_the_whole),
                                     cmocka_unit_test(frequencies_fall_to_those_of_the_whole),
                                     cmocka_unit_test(what_cannot_be_condensed_is_refused),
                                     cmocka_unit_test(running_out_of_memory_is_survived),
                                     cmocka_unit_test(a_factor_that_cannot_fit_is_not_begun)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

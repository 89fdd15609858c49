/* The force method where G is nearly singular: in thin layers, which may lie askew of the axes. */
#include "support/analysis.h"
#include "support/blocks.h"

#include <stdio.h>

enum { LAYERS = 4 };

static const block_plan plans[] = {{.cells = "HHH/HHH/HHH/HHH|HHH/HHH/HHH/HHH"},
                                   {.cells = "TTT/TTT/TTT/TTT"},
                                   {.cells = "WWW/WWW/WWW/WWW"},
                                   {.cells = "qqq/qqq/qqq/qqq", .order = 2}};

/* Each layer across y is `ratio` times as thick as the one before, and the whole is 1 high. */
static fg_mesh *graded_block(block_plan plan, double ratio, double turn) {
  fg_mesh *mesh = block_mesh(plan);
  for (fg_index node = 0; node < mesh->node_count; node++) {
    double *at = mesh->xyz[node];
    const double below = floor(at[1]), x = at[0];
    const double y =
        (pow(ratio, below) * (1 + (at[1] - below) * (ratio - 1)) - 1) / (pow(ratio, LAYERS) - 1);
    at[0] = cos(turn) * x - sin(turn) * y;
    at[1] = sin(turn) * x + cos(turn) * y;
  }
  return mesh;
}

/* Without Poisson's effect, a unit strain along a bar of length 3 is exact on any mesh. */
static double error_of_stretch(const fg_mesh *mesh, double turn, const fg_result *result) {
  const double *moved = result_item(result, "Displacement")->values;
  const double along[] = {cos(turn), sin(turn), 0};
  double error = 0;
  for (fg_index node = 0; node < mesh->node_count; node++) {
    const double x = along[0] * mesh->xyz[node][0] + along[1] * mesh->xyz[node][1];
    for (int i = 0; i < 3; i++) error = fmax(error, fabs(moved[3 * node + i] - x * along[i]) / 3);
  }
  return error;
}

TEST(the_estimate_covers_the_true_error_or_the_run_fails) {
  for (size_t k = 0; k < 2 * FG_COUNT(plans); k++)
    for (int ratio = 3; ratio < 200; ratio *= 2) {
      const double turn = 0.7 * (double)(k % 2);
      char supports[99];
      snprintf(supports, sizeof supports, "left: fixed; right: fixed x=%.17g y=%.17g",
               3 * cos(turn), 3 * sin(turn));
      fg_mesh *mesh = graded_block(plans[k / 2], ratio, turn);
      const fg_solve_options options = {sizeof options, .materials = "*: E=7 nu=0",
                                        .supports = supports, .method = "force", .views = 1};
      fg_result *result = NULL;
      const fg_status status = fg_solve(mesh, &options, &result, &test_context);
      const double error = status == FG_OK ? error_of_stretch(mesh, turn, result) : 1;
      if (status == FG_OK) assert_true(error <= 10 * result_number(result, "error_estimate"));
      if (ratio < (plans[k / 2].order == 2 ? 10 : 30)) assert_true(error < 1e-6);
      fg_result_destroy(result);
      fg_mesh_destroy(mesh);
    }
}

/* At order 1 the thinnest layer is 14,000 times as wide as it is thick. */
TEST(thin_layers_bend_and_twist_as_by_displacements) {
  fg_solve_options options = {.materials = "*: E=2e11 nu=0.3", .supports = "left: fixed"};
  for (size_t k = 0; k < FG_COUNT(plans); k++) {
    fg_mesh *mesh = graded_block(plans[k], plans[k].order == 2 ? 4 : 24, 0);
    options.loads = mesh->dimension == 3 ? "right: fy=-1 fz=1 mx=3" : "right: fy=-1";
    options.parts = 0;
    fg_result *direct = solved(mesh, options, "displacement");
    for (; options.parts < 4; options.parts += 3) {
      fg_result *result = solved(mesh, options, "force");
      assert_true(view_difference(direct, result, "Displacement") < 1e-7);
      fg_result_destroy(result);
    }
    fg_result_destroy(direct);
    fg_mesh_destroy(mesh);
  }
}

TEST(supports_that_move_as_one_raise_no_doubt) {
  fg_mesh *mesh = block_mesh((block_plan){.cells = "TTT/TTT", .bend = 0.1});
  const fg_solve_options options = {.materials = "*: E=7 nu=0.3", .supports = "left: x=2 y=-1 z"};
  fg_result *result = solved(mesh, options, "force");
  assert_near(result_number(result, "max_displacement"), sqrt(5), 1e-12);
  assert_true(result_number(result, "error_estimate") < 1e-11);
  fg_result_destroy(result);
  fg_mesh_destroy(mesh);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_estimate_covers_the_true_error_or_the_run_fails),
      cmocka_unit_test(thin_layers_bend_and_twist_as_by_displacements),
      cmocka_unit_test(supports_that_move_as_one_raise_no_doubt)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

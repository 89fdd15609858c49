/* Quadrangles and hexahedra with an assumed stress, against the theory of elasticity. */
#include "support/analysis.h"
#include "support/blocks.h"

#define ASSUMED .formulation = "assumed-stress"

/* A cantilever of five unit cells, held so that its section is free to change shape. */
static fg_mesh *cantilever(fg_family family) {
  const bool solid = family == FG_HEXAHEDRON;
  fg_mesh *mesh = open_grid(family, 5, 1, solid);
  add_point_group(mesh, "wall", solid ? 4 : 2, (const fg_index[]){0, 6, 12, 18});
  add_point_group(mesh, "tip", solid ? 4 : 2, (const fg_index[]){5, 11, 17, 23});
  add_point_group(mesh, "sill", solid ? 2 : 1, (const fg_index[]){0, 12});
  add_point_group(mesh, "corner", 1, (const fg_index[]){0});
  return finished(mesh);
}

/* A unit couple bends it to the curvature M / E I = 12, which lifts the end by 150, and the stress
 * in its faces is M y / I = 6. */
TEST(one_layer_bends_exactly) {
  const char *const structures[] = {"plane-stress", "plane-strain", "solid"};
  for (int k = 0; k < 3; k++) {
    fg_mesh *mesh = cantilever(k == 2 ? FG_HEXAHEDRON : FG_QUADRANGLE);
    fg_solve_options options = {.structure = structures[k],
                                .materials = "*: E=1 nu=0.3",
                                .supports = "wall: x; sill: y; corner: fixed",
                                .loads = "tip: mz=1",
                                ASSUMED};
    for (int run = 0; run < 2 * PURE_METHODS; run++) {
      options.parts = run / PURE_METHODS * 2;
      fg_result *result = solved(mesh, options, solve_methods[run % PURE_METHODS]);
      assert_near(table_cell(result, "nodes", 5, "uy"), k == 1 ? 150 * (1 - 0.3 * 0.3) : 150, 1e-9);
      for (fg_index node = 0; node < mesh->node_count; node++) {
        assert_near(table_cell(result, "nodes", node, "sxx"), 6 - 12 * mesh->xyz[node][1], 1e-10);
        assert_near(table_cell(result, "nodes", node, "sxy"), 0, 1e-10);
      }
      fg_result_destroy(result);
    }
    fg_mesh_destroy(mesh);
  }
}

/* Shifts the inner nodes of a block, and turns it about z. */
static fg_mesh *distorted_block(const char *cells, double turn) {
  fg_mesh *mesh = block_mesh((block_plan){.cells = cells});
  uint64_t seed = 3;
  for (fg_index node = 0; node < mesh->node_count; node++) {
    double *at = mesh->xyz[node];
    for (int i = 0; at[0] > 0.5 && at[0] < 2.5 && i < mesh->dimension; i++)
      if (at[i] > 0.5 && at[i] < (i == 0 ? 2.5 : 1.5)) at[i] += 0.4 * (fg_random_unit(&seed) - 0.5);
    const double x = at[0];
    at[0] = cos(turn) * x - sin(turn) * at[1];
    at[1] = sin(turn) * x + cos(turn) * at[1];
  }
  return mesh;
}

/* The patch test: a block that is heated between two walls has one stress throughout, -E α ΔT. */
TEST(distorted_elements_keep_a_constant_stress) {
  const char *const blocks[] = {"qqq/qqq", "qtq/qqt", "HHH/HHH|HHH/HHH"};
  const fg_solve_options options = {.materials = "*: E=200 nu=0.3 alpha=0.01 thickness=2",
                                    .supports = "left: x; right: x; first: y z; *: z",
                                    .loads = "*: dT=3",
                                    ASSUMED};
  for (size_t k = 0; k < PURE_METHODS * FG_COUNT(blocks); k++) {
    fg_mesh *mesh = distorted_block(blocks[k / PURE_METHODS], 0);
    fg_result *result = solved(mesh, options, solve_methods[k % PURE_METHODS]);
    const double stress = mesh->dimension == 2 ? -6 : -6 / (1 - 0.3); /* the solid is held in z */
    for (fg_index node = 0; node < mesh->node_count; node++) {
      assert_near(table_cell(result, "nodes", node, "sxx"), stress, 1e-10);
      assert_near(table_cell(result, "nodes", node, "syy"), 0, 1e-10);
      assert_near(table_cell(result, "nodes", node, "sxy"), 0, 1e-10);
    }
    fg_result_destroy(result);
    fg_mesh_destroy(mesh);
  }
}

TEST(turning_a_distorted_block_changes_no_frequency) {
  const char *const blocks[] = {"qqq/qqq", "HHH/HHH|HHH/HHH"};
  const fg_solve_options options = {
      .materials = "*: E=200 nu=0.3 rho=1", .supports = "left: fixed", .modes = 3, ASSUMED};
  for (size_t k = 0; k < FG_COUNT(blocks); k++) {
    fg_mesh *mesh[] = {distorted_block(blocks[k], 0), distorted_block(blocks[k], 0.6)};
    fg_result *result[] = {solved(mesh[0], options, "displacement"),
                           solved(mesh[1], options, "force")};
    for (int mode = 0; mode < 3; mode++)
      assert_near(result_item(result[0], "frequencies")->values[mode],
                  result_item(result[1], "frequencies")->values[mode], 1e-9);
    for (int run = 0; run < 2; run++) fg_result_destroy(result[run]), fg_mesh_destroy(mesh[run]);
  }
}

TEST(a_structure_with_no_such_element_is_refused) {
  fg_mesh *mesh = block_mesh((block_plan){.cells = "qq", .order = 2});
  fg_solve_options options = {.materials = "*: E=1 nu=0", .supports = "left: fixed", ASSUMED};
  assert_fails(try_solve(mesh, options), FG_BAD_INPUT, "of order 1");
  options.formulation = "hybrid";
  assert_fails(try_solve(mesh, options), FG_BAD_OPTION, "assumed-stress");
  fg_mesh_destroy(mesh);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(one_layer_bends_exactly),
      cmocka_unit_test(distorted_elements_keep_a_constant_stress),
      cmocka_unit_test(turning_a_distorted_block_changes_no_frequency),
      cmocka_unit_test(a_structure_with_no_such_element_is_refused)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

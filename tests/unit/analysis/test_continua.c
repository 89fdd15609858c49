/* Patch tests of every family, on meshes whose sides are all curved. */
#include "base/vectors.h"
#include "support/analysis.h"
#include "support/blocks.h"

#define MATERIAL "*: E=260 nu=0.3 rho=2 alpha=0.01 thickness=0.5"

static const double MU = 100, LAMBDA = 150;
static const double gradient[3][3] = {{3, -1, 2}, {4, 1, -2}, {1, 5, -3}};

/* The same elements as in `flat`, with each node moved smoothly and then at random. */
static fg_mesh *distort(const fg_mesh *flat, int order) {
  fg_pool pool = {0};
  fg_mesh *mesh = NULL;
  uint64_t seed = 5;
  double(*xyz)[3] = fg_take_copy(&pool, flat->xyz, flat->node_count, sizeof *xyz);
  assert_ok(fg_pool_check(&pool, &test_context));
  for (fg_index k = 0; k < flat->node_count; k++)
    for (int i = 0; i < flat->dimension; i++)
      xyz[k][i] += 0.1 * sin(2 * flat->xyz[k][(i + 1) % flat->dimension] + flat->xyz[k][i]) +
                   0.1 * (fg_random_unit(&seed) - 0.5) / (order * order * order);
  assert_ok(fg_mesh_create((size_t)flat->node_count, flat->node_tag, xyz[0], &mesh, &test_context));
  for (fg_index e = 0; e < flat->top_count; e++) {
    const fg_mesh_block *kind = fg_element_block(flat, flat->top[e]);
    fg_tag nodes[64], tag = (fg_tag)e + 1;
    for (int k = 0; k < kind->nodes_each; k++)
      nodes[k] = flat->node_tag[fg_element_nodes(flat, flat->top[e])[k]];
    assert_ok(fg_mesh_add_elements(mesh, 1, kind->family, order, kind->nodes_each, 1, &tag, nodes,
                                   &test_context));
  }
  fg_pool_free(&pool);
  return mesh;
}

static double linear_field(const fg_mesh *mesh, int dimension, fg_index node, int i) {
  return i < dimension ? 1 + fg_dot(gradient[i], mesh->xyz[node]) : 0;
}

/* Each node on the sides of the flat box becomes a group, which supports move with the field. */
static void hold_boundary(const fg_mesh *flat, fg_mesh *mesh, fg_text *supports) {
  double high[3] = {0};
  for (fg_index k = 0; k < 3 * flat->node_count; k++)
    high[k % 3] = fmax(high[k % 3], flat->xyz[k / 3][k % 3]);
  for (fg_index node = 0; node < flat->node_count; node++) {
    bool outside = false;
    for (int i = 0; i < flat->dimension; i++)
      outside |= fmin(flat->xyz[node][i], high[i] - flat->xyz[node][i]) < 1e-9;
    if (!outside) continue;
    add_point_group(mesh, NULL, 1, &node);
    fg_text_append(supports, "; %d:", mesh->group_count);
    for (int i = 0; i < flat->dimension; i++)
      fg_text_append(supports, " %c=%.17g", "xyz"[i], linear_field(mesh, flat->dimension, node, i));
  }
  finished(mesh);
}

/* Hooke's law for the field and a thermal strain of 1. */
static double exact_stress(const char *structure, int i, int j) {
  const bool solid = !strcmp(structure, "solid"), thin = !strcmp(structure, "plane-stress");
  const double area = gradient[0][0] + gradient[1][1] - 2;
  const double depth = solid ? gradient[2][2] - 1 : thin ? -LAMBDA / (LAMBDA + 2 * MU) * area : -1;
  if (i == 2 && j == 2) return LAMBDA * (area + depth) + 2 * MU * depth;
  if (!solid && (i == 2 || j == 2)) return 0;
  return MU * (gradient[i][j] + gradient[j][i]) + (i == j) * (LAMBDA * (area + depth) - 2 * MU);
}

static void run_patch_test(block_plan plan, const char *structure) {
  fg_pool pool = {0};
  fg_text supports = {.pool = &pool};
  fg_mesh *flat = block_mesh(plan), *mesh = distort(flat, plan.order);
  hold_boundary(flat, mesh, &supports);
  const fg_solve_options options = {.structure = structure,
                                    .materials = MATERIAL,
                                    .supports = supports.letters,
                                    .loads = "*: dT=100"};
  for (int m = 0; m < PURE_METHODS; m++) {
    fg_result *result = solved(mesh, options, solve_methods[m]);
    const double *moved = result_item(result, "Displacement")->values;
    const double *stress = result_item(result, "Stress")->values;
    assert_true(result_number(result, "unknowns") > 0);
    for (fg_index k = 0; k < 3 * mesh->node_count; k++)
      assert_near(moved[k], linear_field(mesh, mesh->dimension, k / 3, k % 3), 1e-9);
    for (fg_index k = 0; k < 9 * mesh->node_count; k++)
      assert_near(stress[k], exact_stress(structure, k / 3 % 3, k % 3), 1e-9 * MU);
    fg_result_destroy(result);
  }
  fg_mesh_destroy(flat);
  fg_mesh_destroy(mesh);
  fg_pool_free(&pool);
}

TEST(every_family_passes_the_patch_test) {
  static const char *const planes[] = {"tt/tt", "qq/qq", "qtq/tqt"};
  static const char *const solids[] = {"TT/TT|TT/TT", "HH/HH|HH/HH", "WW/WW|WW/WW", "PP",
                                       "HW/PH|HW/HP"};
  for (block_plan plan = {.order = 1}; plan.order <= 3; plan.order += !(plan.serendipity ^= true)) {
    for (size_t k = 0; k < FG_COUNT(planes); k++) {
      plan.cells = planes[k];
      run_patch_test(plan, "plane-stress");
      run_patch_test(plan, "plane-strain");
    }
    for (size_t k = 0; k < (plan.order < 3 ? FG_COUNT(solids) : 1); k++) {
      plan.cells = solids[k];
      run_patch_test(plan, "solid");
    }
  }
  run_patch_test((block_plan){.cells = "X", .order = 4}, "solid");
}

TEST(substructures_give_the_direct_solution) {
  const block_plan plans[] = {{"TTTT/T.TT/TTTT", .bend = 0.1},
                              {"qqttqq/qq.ttq/qqtttq", .order = 2}};
  for (size_t k = 0; k < FG_COUNT(plans); k++) {
    fg_mesh *mesh = block_mesh(plans[k]);
    fg_solve_options options = {
        .materials = MATERIAL, .supports = "left: fixed", .loads = "*: gy=1 mz=9"};
    for (options.parts = 0; options.parts < 14; options.parts += 1 + 2 * options.parts)
      assert_methods_agree(mesh, options, PURE_METHODS);
    fg_mesh_destroy(mesh);
  }
}

/* Without Poisson's effect, linear elements with consistent mass have an exact dispersion law. */
TEST(a_rod_vibrates_along_its_length) {
  const fg_solve_options options = {
      .materials = "*: E=9 nu=0 rho=1", .supports = "left: x; *: y z", .modes = 2};
  fg_mesh *mesh = block_mesh((block_plan){.cells = "HHHHHHHHHHHHHHHHHHHH"});
  for (int m = 0; m < PURE_METHODS; m++) {
    fg_result *result = solved(mesh, options, solve_methods[m]);
    for (int k = 0; k < 2; k++) {
      const double phase = cos((2 * k + 1) * M_PI / 40);
      assert_near(result_item(result, "frequencies")->values[k] * 2 * M_PI,
                  3 * sqrt(6 * (1 - phase) / (2 + phase)), 1e-10);
    }
    fg_result_destroy(result);
  }
  fg_mesh_destroy(mesh);
}

/* Two triangles that meet at one node are a three-hinged arch. */
TEST(bodies_that_share_a_node_hold_each_other) {
  const double xyz[] = {0, 0, 0, 2, 2, 0, 0, 1, 0, 4, 0, 0, 4, 1, 0, 9, 9, 0};
  fg_mesh *mesh = open_mesh(6, xyz, FG_TRIANGLE, 2, (const fg_index[]){0, 1, 2, 1, 3, 4});
  add_point_group(mesh, "left", 1, &(fg_index){0});
  add_point_group(mesh, "right", 1, &(fg_index){3});
  add_point_group(mesh, "crown", 1, &(fg_index){1});
  add_point_group(mesh, "stray", 1, &(fg_index){5});
  fg_solve_options options = {
      .materials = MATERIAL, .supports = "left: x y; right: x y", .loads = "crown: fy=-2"};
  finished(mesh);
  for (int m = 0; m < PURE_METHODS; m++) {
    fg_result *result = solved(mesh, options, solve_methods[m]);
    assert_near(table_cell(result, "nodes", 0, "fx"), 1, 1e-12);
    fg_result_destroy(result);
  }
  assert_survives_no_memory(mesh, options, PURE_METHODS);
  options.supports = "left: x y; right: y";
  assert_fails(try_solve(mesh, options), FG_BAD_INPUT, "node 4");
  options.loads = "crown: mz=1";
  assert_fails(try_solve(mesh, options), FG_BAD_INPUT, "a wider group");
  options.loads = "crown: pressure=1";
  assert_fails(try_solve(mesh, options), FG_BAD_INPUT, "boundary curves");
  options.loads = "stray: fx=1";
  assert_fails(try_solve(mesh, options), FG_BAD_INPUT, "node 6 is not in the structure");
  fg_mesh_destroy(mesh);
}

TEST(inverted_elements_are_named) {
  const double xyz[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 2, 2, 0, 2, 0, 0};
  const struct {
    fg_family family;
    fg_index nodes[8];
    const char *words;
  } cases[] = {{FG_TETRAHEDRON, {0, 1, 2, 3, 1, 2, 4, 3}, "element 2 is inverted"},
               {FG_TETRAHEDRON, {0, 1, 2, 3, 0, 1, 4, 2}, "element 2 is degenerate"},
               {FG_TRIANGLE, {0, 1, 2, 1, 2, 4}, "element 1 is inverted"},
               {FG_TRIANGLE, {0, 2, 1, 1, 2, 4}, "node"}}; /* all clockwise, and only unsupported */
  for (size_t k = 0; k < FG_COUNT(cases); k++) {
    fg_mesh *mesh = finished(open_mesh(6, xyz, cases[k].family, 2, cases[k].nodes));
    assert_fails(try_solve(mesh, (fg_solve_options){.materials = MATERIAL}), FG_BAD_INPUT,
                 cases[k].words);
    assert_int_equal(strstr(test_context.message, "Jacobian") != NULL, k < 3);
    fg_mesh_destroy(mesh);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(every_family_passes_the_patch_test),
                                     cmocka_unit_test(substructures_give_the_direct_solution),
                                     cmocka_unit_test(a_rod_vibrates_along_its_length),
                                     cmocka_unit_test(bodies_that_share_a_node_hold_each_other),
                                     cmocka_unit_test(inverted_elements_are_named)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

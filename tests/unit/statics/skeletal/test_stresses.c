#include "statics/skeletal/stresses.h"
#include "structure/members.h"
#include "support/skeletons.h"

/* Checks that B1 is a basis of the null space of A. The caller frees it. */
static fg_sparse checked_basis(const fg_structure *structure) {
  fg_sparse a, b1, product;
  assert_ok(fg_skeletal_equilibrium(structure, &a, &test_context));
  assert_ok(fg_skeletal_null_basis(structure, &b1, &test_context));
  assert_true(fg_sparse_is_valid(&b1));
  assert_ok(fg_sparse_multiply(&a, &b1, &product, &test_context));
  for (fg_index j = 0; j < b1.columns; j++) {
    double largest = 0;
    for (fg_offset k = b1.start[j]; k < b1.start[j + 1]; k++)
      largest = fmax(largest, fabs(b1.value[k]));
    for (fg_offset k = product.start[j]; k < product.start[j + 1]; k++)
      assert_near(product.value[k], 0, 1e-12 * largest);
  }
  assert_int_equal(b1.columns, a.columns - rank_by_svd(&a, 0, 0));
  assert_int_equal(rank_by_svd(&b1, 0, 0), b1.columns);
  fg_sparse_free(&product);
  fg_sparse_free(&a);
  return b1;
}

static void assert_basis(fg_mesh *mesh, const char *kind, const char *supports, int vectors,
                         int longest) {
  fg_structure structure;
  assert_ok(fg_structure_create(finished(mesh), kind, NULL, supports, &structure, &test_context));
  fg_sparse b1 = checked_basis(&structure);
  assert_int_equal(b1.columns, vectors);
  for (fg_index j = 0; j < b1.columns; j++) assert_in_range(fg_sparse_length(&b1, j), 1, longest);
  fg_sparse_free(&b1);
  free_skeleton(&structure);
}

TEST(one_member_is_stressed_only_by_its_supports) {
  assert_basis(open_grid(FG_LINE, 1, 0, 0), "frame", NULL, 0, 0);
  assert_basis(open_grid(FG_LINE, 1, 0, 0), "truss", NULL, 0, 0);
  assert_basis(open_grid(FG_LINE, 1, 0, 0), "frame", "*: fixed", 3, 1);
  assert_basis(open_grid(FG_LINE, 1, 0, 0), "frame", "*: pinned", 1, 1);
  assert_basis(open_grid(FG_LINE, 1, 0, 0), "truss", "*: pinned", 1, 1);
}

TEST(a_cantilever_carries_its_tip_load_as_shear_and_moment) {
  fg_mesh *mesh = open_mesh(2, (double[]){0, 0, 0, 0, 4, 0}, FG_LINE, 1, (fg_index[]){0, 1});
  add_point_group(mesh, "root", 1, (fg_index[]){0});
  fg_structure structure;
  fg_sparse a;
  assert_ok(
      fg_structure_create(finished(mesh), NULL, NULL, "root: fixed", &structure, &test_context));
  assert_ok(fg_skeletal_equilibrium(&structure, &a, &test_context));
  double loads[3] = {0}; /* local y is global -x; the moment at the middle is 5 * 2 */
  fg_sparse_apply(&a, 1, (double[]){7, 5, 10 / structure.lever}, loads);
  assert_near(loads[0], -5, 1e-14);
  assert_near(loads[1], 7, 1e-14);
  assert_near(loads[2], 0, 1e-14);
  fg_sparse_free(&a);
  free_skeleton(&structure);
}

TEST(a_continuous_beam_gives_the_three_moment_pattern) {
  assert_basis(open_grid(FG_LINE, 30, 0, 0), "frame", "*: y", 29, 4);
}

TEST(frames_have_three_or_six_local_vectors_a_cycle) {
  assert_basis(open_lattice(4, 3, 0, false), "frame", NULL, 3 * 12, 6);
  assert_basis(open_lattice(2, 2, 1, false), "frame", NULL, 6 * 16, 8);
}

TEST(each_braced_panel_has_its_own_stress) {
  enum { PANELS = 12 };
  double xyz[2 * PANELS + 2][3] = {{0}};
  fg_index ends[5 * PANELS + 1][2] = {{0, 1}};
  for (int node = 0; node < 2 * PANELS + 2; node++) {
    xyz[node][0] = node - node % 2;
    xyz[node][1] = node % 2;
  }
  for (int k = 0; k < 5 * PANELS; k++) {
    ends[k + 1][0] = 2 * (k / 5) + k % 5 / 2;
    ends[k + 1][1] = 2 * (k / 5) + 2 + (k % 5 % 2 || k % 5 == 4);
  }
  assert_basis(open_mesh(2 * PANELS + 2, *xyz, FG_LINE, 5 * PANELS + 1, *ends), "truss", NULL,
               PANELS, 6);
}

TEST(a_split_bar_has_one_force_throughout) {
  fg_mesh *mesh = open_grid(FG_LINE, 100, 0, 0);
  add_point_group(mesh, "ends", 2, (fg_index[]){0, 100});
  assert_basis(mesh, "truss", "ends: pinned", 1, 100);
}

TEST(random_structures_agree_with_a_dense_rank) {
  for (uint64_t seed = 0; seed < 600; seed++) {
    const bool frame = seed % 3 == 0;
    fg_structure structure;
    const char *supports;
    random_skeleton(seed, frame ? "frame" : "truss", 2 + seed / 2 % 2, frame ? 8 : 24,
                    pow(1e3, (double)(seed % 5) - 2), &structure, &supports);
    fg_sparse b1 = checked_basis(&structure);
    fg_sparse_free(&b1);
    free_skeleton(&structure);
  }
}

static fg_status attempt(void *structure) {
  fg_sparse b1;
  const fg_status status = fg_skeletal_null_basis(structure, &b1, &test_context);
  fg_sparse_free(&b1);
  return status;
}

/* The ring of a wheel is too long for a patch, so LU factors find its self-stress. */
TEST(any_allocation_may_fail_on_a_large_wheel) {
  enum { SPOKES = 70 };
  double xyz[SPOKES + 1][3] = {{0}};
  fg_index ends[SPOKES][4];
  for (int k = 0; k < SPOKES; k++) {
    xyz[k][0] = cos(2 * M_PI * k / SPOKES);
    xyz[k][1] = sin(2 * M_PI * k / SPOKES);
    memcpy(ends[k], (fg_index[]){k, (k + 1) % SPOKES, k, SPOKES}, sizeof *ends);
  }
  fg_mesh *mesh = finished(open_mesh(SPOKES + 1, *xyz, FG_LINE, 2 * SPOKES, *ends));
  fg_structure structure;
  assert_ok(fg_structure_create(mesh, "truss", NULL, NULL, &structure, &test_context));
  fg_sparse b1 = checked_basis(&structure);
  assert_int_equal(fg_sparse_count(&b1), 2 * SPOKES);
  fg_sparse_free(&b1);
  fail_each_allocation(attempt, &structure);
  free_skeleton(&structure);
}

TEST(a_member_with_no_length_is_named) {
  fg_mesh *mesh =
      open_mesh(3, (double[]){0, 0, 0, 1, 0, 0, 1, 0, 0}, FG_LINE, 2, (fg_index[]){0, 1, 1, 2});
  fg_structure structure;
  fg_sparse b1;
  assert_ok(fg_structure_create(finished(mesh), NULL, NULL, NULL, &structure, &test_context));
  assert_fails(fg_skeletal_null_basis(&structure, &b1, &test_context), FG_BAD_INPUT,
               "element 2 has no length");
  fg_sparse_free(&b1);
  free_skeleton(&structure);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(one_member_is_stressed_only_by_its_supports),
      cmocka_unit_test(a_cantilever_carries_its_tip_load_as_shear_and_moment),
      cmocka_unit_test(a_continuous_beam_gives_the_three_moment_pattern),
      cmocka_unit_test(frames_have_three_or_six_local_vectors_a_cycle),
      cmocka_unit_test(each_braced_panel_has_its_own_stress),
      cmocka_unit_test(a_split_bar_has_one_force_throughout),
      cmocka_unit_test(random_structures_agree_with_a_dense_rank),
      cmocka_unit_test(any_allocation_may_fail_on_a_large_wheel),
      cmocka_unit_test(a_member_with_no_length_is_named),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

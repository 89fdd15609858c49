/* Seeded frames with everything at once: the methods, the counts and the changes must agree. */
#include "structure/members.h"
#include "support/drawings.h"
#include "support/skeletons.h"

enum { POINTS = 7, CURVES = 13, SEEDS = 60 };

static fg_result *result;

typedef struct frame {
  fg_mesh *mesh;
  fg_solve_options options;
  fg_text releases, others; /* the second lists every curve but the last */
  fg_pool pool;
} frame;

/* Odd seeds are in space. Every third has its points on a grid, where many members are square. */
static void make_frame(uint64_t seed, frame *f) {
  static const char *const plane[] = {"pinned", "rz"}, *const space[] = {"pinned", "rx", "ry",
                                                                         "rx ry rz"};
  const bool in_space = seed % 2, on_grid = seed % 3 == 0;
  const int pieces = 1 + (int)(seed / 2 % 2);
  double xyz[POINTS][3] = {{0}};
  fg_index ends[CURVES][2];
  *f = (frame){.releases = {.pool = &f->pool}, .others = {.pool = &f->pool}};
  for (int k = 0; k < POINTS; k++) {
    const int corner[] = {k % 2, in_space ? k / 2 % 2 : k / 2, k / 4};
    for (int axis = 0; axis < 2 + in_space; axis++)
      xyz[k][axis] = 4 * corner[axis] + (on_grid ? 0 : 2 * fg_random_unit(&seed));
  }
  for (int k = 0; k < CURVES; k++) {
    ends[k][1] = k < POINTS - 1 ? k + 1 : 1 + fg_random_below(&seed, POINTS - 1);
    ends[k][0] = fg_random_below(&seed, ends[k][1]);
    const char *word = in_space ? space[fg_random_below(&seed, 4)] : plane[k % 2];
    if (fg_random_below(&seed, 3) == 0) fg_text_append(&f->releases, "c%d: %s;", k, word);
    if (k < CURVES - 1) fg_text_append(&f->others, "c%d;", k);
  }
  fg_text_append(&f->releases, "p%d: pinned", 3 + fg_random_below(&seed, 4));
  f->mesh = drawn(POINTS, xyz[0], CURVES, ends[0], pieces);
  f->options = (fg_solve_options){
      .materials = "*: E=200 G=80 rho=3 alpha=0.01 A=5 Iy=0.7 Iz=0.2 J=0.4; c2: As=1; c3: E=2e4",
      .supports = "p0: fixed; p1: pinned y=0.01; p2: nx=1 ny=2",
      .springs = "p2: kx=30 krz=50; p5: ky=10",
      .masses = "p4: m=9",
      .releases = f->releases.letters,
      .loads =
          "[case dead] *: gy=-1; [case live] p6: fx=2; c1: qy1=1 qx2=3; [case sun] *: dT=1 dTdy=1",
      .combinations = "all: default dead=1.35 live=1.5 sun=-1"};
}

static void free_frame(frame *f) {
  fg_mesh_destroy(f->mesh);
  fg_pool_free(&f->pool);
}

/* In every step of the views on the mesh. */
static void assert_alike(const fg_result *first, const fg_result *second) {
  static const char *const titles[] = {"Displacement", "Bending moment", "Shear force", "Reaction"};
  for (size_t t = 0; t < FG_COUNT(titles); t++) {
    const fg_item *a = result_item(first, titles[t]), *b = result_item(second, titles[t]);
    double size = 0, difference = 0;
    for (fg_offset k = 0; k < a->steps * a->rows * a->columns; k++) {
      assert_int_equal(isnan(a->values[k]), isnan(b->values[k]));
      size = fmax(size, fabs(a->values[k]));
      difference = fmax(difference, fabs(a->values[k] - b->values[k]));
    }
    if (!(difference <= 1e-8 * size)) fail_now("%s differs by %g", titles[t], difference / size);
  }
  if (!fg_result_find(second, "frequencies")) return;
  assert_near(result_item(first, "frequencies")->values[0] /
                  result_item(second, "frequencies")->values[0],
              1, 1e-8);
}

static bool is_stable(const frame *f) {
  if (try_solve(f->mesh, f->options) == FG_OK) return true;
  if (!strstr(test_context.message, "mechanism")) fail_now("%s", test_context.message);
  return false;
}

TEST(the_four_methods_agree_and_the_redundancies_add_up) {
  int stable = 0;
  for (uint64_t seed = 0; seed < SEEDS; seed++) {
    frame f;
    make_frame(seed, &f);
    f.options.modes = f.options.redundancy = 1;
    if (is_stable(&f)) {
      fg_result *first = solved(f.mesh, f.options, NULL);
      stable++;
      assert_near(result_number(first, "redundancy"), result_number(first, "approaches.force"),
                  1e-6);
      for (int m = 1; m <= ALL_METHODS; m++, fg_result_destroy(result)) {
        f.options.dissection =
            m > 1 && m < ALL_METHODS && seed % 4 < 2 ? "c0; c1; c4; c7; c9" : NULL;
        f.options.parts = m == ALL_METHODS ? 2 : 0;
        assert_alike(first, result = solved(f.mesh, f.options,
                                            solve_methods[m < ALL_METHODS ? m : (int)(seed % 2)]));
      }
      fg_result_destroy(first);
    }
    free_frame(&f);
  }
  assert_true(stable > SEEDS / 2);
}

/* Two cells share a rung. If that is very soft, both short cycles would be all but the same to G.
 */
TEST(cycles_avoid_a_member_that_is_far_softer_than_the_rest) {
  const double xyz[] = {0, 0, 0, 1, 0, 0, 2, 0, 0, 0, 1, 0, 1, 1, 0, 2, 1, 0};
  fg_mesh *mesh = drawn(6, xyz, 7, (const fg_index[]){1, 4, 0, 1, 1, 2, 3, 4, 4, 5, 0, 3, 2, 5}, 1);
  const char *materials[] = {"*: E=1 A=1 I=1", "*: E=1 A=1 I=1; c0: E=1e-12"};
  for (int is_soft = 0; is_soft < 2; is_soft++)
    BY_METHODS(1, mesh, .materials = materials[is_soft], .supports = "p0: fixed", .matrices = 1) {
      const fg_item *basis = result_item(result, "B1");
      int through_rung = 0;
      for (fg_index j = 0; j < basis->columns; j++) {
        bool passes = false;
        for (fg_offset k = basis->starts[j]; k < basis->starts[j + 1]; k++)
          passes |= basis->indices[k] < 3;
        through_rung += passes;
      }
      assert_int_equal(through_rung, is_soft ? 3 : 6);
    }
  fg_mesh_destroy(mesh);
}

TEST(counts_with_releases_are_those_of_a_dense_rank) {
  static const char *const methods[] = {"auto", "lu", "qr", "turnback"};
  for (uint64_t seed = 0; seed < SEEDS; seed++) {
    frame f;
    make_frame(seed, &f);
    const char *supports = seed % 5 < 2 ? NULL : "p0: fixed; p1: pinned";
    const char *releases = seed % 7 == 0 ? "*: pinned" : f.options.releases;
    fg_null_basis_options basis = {
        sizeof basis,         .supports = supports,
        .releases = releases, .method = methods[seed % 8 < 4 ? 0 : seed % 4],
        .tables = 1,          .views = 1};
    const fg_rigidity_options counts = {sizeof counts, .supports = supports, .releases = releases};
    fg_structure structure;
    fg_sparse a;
    assert_ok(fg_structure_from_texts(f.mesh,
                                      &(fg_texts){.supports = supports, .releases = releases},
                                      &structure, &test_context));
    assert_ok(fg_skeletal_equilibrium(&structure, &a, &test_context));
    const int rank = rank_by_svd(&a, 0, 0);
    assert_ok(fg_null_basis(f.mesh, &basis, &result, &test_context));
    assert_int_equal(FIGURE("vectors"), a.columns - rank);
    fg_result *other = NULL;
    basis.method = "lu";
    assert_ok(fg_null_basis(f.mesh, &basis, &other, &test_context));
    assert_true(view_difference(result, other, "Redundancy") < 1e-7);
    fg_result_destroy(other);
    fg_result_destroy(result);
    assert_ok(fg_rigidity(f.mesh, &counts, &result, &test_context));
    assert_int_equal(FIGURE("mechanisms") + FIGURE("rigid_body_motions"), a.rows - rank);
    assert_int_equal(FIGURE("rigid_body_motions"), supports ? 0 : fg_body_freedoms(&structure));
    fg_result_destroy(result);
    fg_sparse_free(&a);
    fg_structure_free(&structure);
    free_frame(&f);
  }
}

TEST(a_changed_member_gives_what_a_fresh_analysis_gives) {
  int compared = 0, refused = 0;
  for (uint64_t seed = 0; seed < SEEDS; seed++) {
    frame f;
    make_frame(seed, &f);
    fg_text materials = {.pool = &f.pool};
    fg_text_append(&materials, "%s; c4: A=1 I=2", f.options.materials);
    f.options.modes = 1;
    fg_solve_options changed = f.options;
    changed.changes = "c12: remove; c4: A=1 I=2";
    if (!strstr(f.options.releases, "c12") && is_stable(&f)) {
      f.options.groups = f.others.letters, f.options.materials = materials.letters;
      if (is_stable(&f)) {
        if (try_solve(f.mesh, changed) != FG_OK) {
          assert_non_null(strstr(test_context.message, "free to turn"));
          changed.modes = 0;
        }
        fg_result *fresh = solved(f.mesh, f.options, NULL);
        assert_alike(fresh,
                     result = solved(f.mesh, changed, solve_methods[compared++ % ALL_METHODS]));
        fg_result_destroy(fresh);
        fg_result_destroy(result);
      } else {
        assert_fails(try_solve(f.mesh, changed), FG_BAD_INPUT, "they leave a mechanism");
        refused++;
      }
    }
    free_frame(&f);
  }
  assert_true(compared > SEEDS / 4 && refused > 0);
}

/* Three bars hold a hook, from which a fourth and a fifth hold a second. With one redundant, a
 * bar's share is its part of the flexibility: its length times the square of its self-stress. */
TEST(three_bars_share_one_redundancy_and_are_ranked) {
  const double xyz[] = {0, 0, 0, -3, 4, 0, 0, 4, 0, 3, 4, 0, 4, 0, 0}, side = 5 / (1.6 * 1.6);
  fg_mesh *mesh = drawn(5, xyz, 5, (const fg_index[]){0, 1, 0, 2, 0, 3, 0, 4, 3, 4}, 1);
  BY_METHODS(PURE_METHODS, mesh, .structure = "truss", .materials = "*: E=1e3 A=1", .ranking = 1,
             .supports = "p1: pinned; p2: pinned; p3: pinned", .loads = "p0: fy=-1",
             .redundancy = 1) {
    assert_close(FIGURE("redundancy"), 1);
    assert_close(table_cell(result, "redundancy_table", 1, "redundancy"), 4 / (4 + 2 * side));
    assert_true(table_cell(result, "redundancy_table", 3, "redundancy") == 0);
    for (int k = 0; k < 5; k++)
      assert_int_equal(table_cell(result, "ranking", k, "critical"), k < 2);
    assert_int_equal(table_cell(result, "ranking", 4, "element"), 2);
    assert_close(table_cell(result, "ranking", 4, "max_displacement"), 5e-3 / (2 * 0.64));
  }
  fg_mesh_destroy(mesh);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_four_methods_agree_and_the_redundancies_add_up),
      cmocka_unit_test(cycles_avoid_a_member_that_is_far_softer_than_the_rest),
      cmocka_unit_test(counts_with_releases_are_those_of_a_dense_rank),
      cmocka_unit_test(a_changed_member_gives_what_a_fresh_analysis_gives),
      cmocka_unit_test(three_bars_share_one_redundancy_and_are_ranked)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
